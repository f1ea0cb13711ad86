//! A comparison, and the turns in which its two sides are measured.

use std::collections::{BTreeMap, HashMap};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::command::{Metric, Simulate, Usage};
use crate::peer::{Driver, Peer};
use crate::{Options, Result};

/// No further round starts after this many seconds.
const ROW_SECONDS: f64 = 5.0;

/// Marks a row that goes through the general function field, against the same work of the peer.
pub(crate) const GENERAL: &str = "/general";

/// Gives seconds of CPU time.
type Work = Box<dyn Fn() -> Result<f64>>;

pub(crate) enum Side {
    /// Calls of the library in this process.
    Library(Work),
    /// The same in a new process, for work that starts from nothing.
    Fresh(Work),
    /// The fastest of these drivers, which know the work by the row's name.
    Peers(&'static [Peer]),
    /// Our command, with what the table calls it as a peer.
    Command(Simulate, Metric, String),
    /// The command of the first release.
    Release(Simulate, Metric),
}

pub(crate) struct Row {
    pub(crate) name: String,
    pub(crate) ours: Side,
    pub(crate) theirs: Side,
    /// The most that our figure over theirs should be.
    pub(crate) target: Option<f64>,
}

impl Row {
    /// The library beside the fastest of `peers`.
    pub(crate) fn beside(
        name: impl Into<String>,
        peers: &'static [Peer],
        target: impl Into<Option<f64>>,
        work: impl Fn() -> Result<f64> + 'static,
    ) -> Self {
        let (ours, theirs) = (Side::Library(Box::new(work)), Side::Peers(peers));
        Self { name: name.into(), ours, theirs, target: target.into() }
    }

    /// Our command beside the first release. Rows with equal runs share them.
    pub(crate) fn beside_release(name: &str, run: Simulate, metric: Metric, target: f64) -> Self {
        let ours = Side::Command(run.clone(), metric, String::new());
        Self { name: name.into(), ours, theirs: Side::Release(run, metric), target: Some(target) }
    }

    /// A word of our command beside a word of another run of it, which the table calls `label`.
    pub(crate) fn beside_ourselves(
        name: &str,
        run: Simulate,
        label: &str,
        other: Simulate,
        target: f64,
    ) -> Self {
        let side = |run| Side::Command(run, Metric::Word, label.into());
        Self { name: name.into(), ours: side(run), theirs: side(other), target: Some(target) }
    }
}

/// Seconds, or bytes in a row of memory.
#[derive(Clone)]
pub(crate) struct Figure {
    pub(crate) by: String,
    pub(crate) value: f64,
    /// The work was stopped before its end.
    pub(crate) at_least: bool,
}

impl Figure {
    fn new(by: &str, value: f64) -> Self {
        Self { by: by.into(), value, at_least: false }
    }
}

fn least(figures: Vec<Figure>) -> Option<Figure> {
    figures.into_iter().min_by(|a, b| a.value.total_cmp(&b.value))
}

/// The drivers that were built, and the slow measurements that two rows share.
pub(crate) struct Bench<'a> {
    options: &'a Options,
    drivers: BTreeMap<Peer, Option<Driver>>,
    figures: HashMap<(Peer, String, u32), Figure>,
    usages: HashMap<(Simulate, bool, u32), Usage>,
    /// The seconds that the current row has saved by them.
    reused: f64,
}

impl<'a> Bench<'a> {
    pub(crate) fn new(options: &'a Options) -> Self {
        let (drivers, figures, usages) = Default::default();
        Self { options, drivers, figures, usages, reused: 0.0 }
    }

    /// The best figure of each side. They take turns, so that both meet the same machine.
    pub(crate) fn race(&mut self, row: &Row) -> Result<(Figure, Option<Figure>)> {
        let (mut ours, mut theirs, start) = (Vec::new(), Vec::new(), Instant::now());
        self.reused = 0.0;
        for round in 0..self.options.rounds {
            ours.extend(self.measure(&row.name, &row.ours, round)?);
            if !self.options.ours {
                theirs.extend(self.measure(&row.name, &row.theirs, round)?);
            }
            // A run that an earlier row made still counts, or this row would add rounds to it.
            if start.elapsed().as_secs_f64() + self.reused > ROW_SECONDS {
                break;
            }
        }
        Ok((least(ours).ok_or("our side gave no figure")?, least(theirs)))
    }

    /// The version and build of each peer that ran.
    pub(crate) fn builds(&self) -> impl Iterator<Item = (Peer, &str)> {
        self.drivers.iter().filter_map(|(&peer, driver)| Some((peer, &*driver.as_ref()?.build)))
    }

    fn measure(&mut self, name: &str, side: &Side, round: u32) -> Result<Option<Figure>> {
        Ok(match side {
            Side::Library(work) => Some(Figure::new("", work()?)),
            Side::Fresh(_) => {
                let mut child = Command::new(std::env::current_exe()?);
                let output = child.args(["--fresh", name]).stderr(Stdio::inherit()).output()?;
                Some(Figure::new("", String::from_utf8(output.stdout)?.trim().parse()?))
            }
            Side::Peers(peers) => {
                let case = name.strip_suffix(GENERAL).unwrap_or(name);
                least(peers.iter().filter_map(|&peer| self.drive(peer, case, round)).collect())
            }
            Side::Command(run, metric, label) => {
                Some(Figure::new(label, self.usage(run, false, round)?.of(*metric)))
            }
            Side::Release(..) if self.options.release.is_none() => None,
            Side::Release(run, metric) => {
                Some(Figure::new("`436547e`", self.usage(run, true, round)?.of(*metric)))
            }
        })
    }

    fn drive(&mut self, peer: Peer, case: &str, round: u32) -> Option<Figure> {
        let left_out = |error: &_| eprintln!("{peer} is left out of {case}: {error}");
        let key = (peer, case.to_owned(), round);
        if let Some(figure) = self.figures.get(&key) {
            self.reused += figure.value;
            return Some(figure.clone());
        }
        let build = || Driver::new(peer, self.options).inspect_err(left_out).ok();
        let driver = self.drivers.entry(peer).or_insert_with(build).as_ref()?;
        let figure = driver.measure(case).inspect_err(left_out).ok()?;
        Some(self.figures.entry(key).or_insert(figure).clone())
    }

    fn usage(&mut self, run: &Simulate, of_release: bool, round: u32) -> Result<Usage> {
        let key = (run.clone(), of_release, round);
        if let Some(usage) = self.usages.get(&key) {
            self.reused += usage.seconds;
            return Ok(*usage);
        }
        let given = if of_release { &self.options.release } else { &self.options.command };
        let beside = std::env::current_exe()?.with_file_name("agcodes");
        Ok(*self.usages.entry(key).or_insert(run.measure(given.as_ref().unwrap_or(&beside))?))
    }
}
