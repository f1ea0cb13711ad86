//! The results of a run: counts, rates, and the forms in which they are kept and shown.

mod csv;
pub(crate) mod definition;
pub(crate) mod estimate;
pub(crate) mod json;
pub(crate) mod merge;
#[cfg(feature = "plot")]
pub(crate) mod plot;
pub(crate) mod shard;
mod sum;
mod table;
pub(crate) mod tally;

use definition::Definition;
use estimate::Stopping;
use shard::Shard;
use tally::{Outcome, Sampling, Tally};

use crate::channel::Setting;
use crate::channel::setting::INTERLEAVE;

/// Ends the note of a merge that lacks shards or trials.
const PARTIAL: &str = "(partial merge)";

/// The results of one decoder on one channel.
#[derive(Clone, Debug)]
pub struct Row {
    pub(crate) decoder: String,
    pub(crate) setting: Setting,
    pub(crate) radius: Option<usize>,
    pub(crate) setup_seconds: f64,
    pub(crate) counts: Counts,
    /// In a shard, the tally at each stage of the stopping rule that has been passed.
    pub(crate) stages: Vec<Tally>,
    /// In a partial merge, the trials at the previous test of the failure limit, which do not
    /// follow from the stages.
    pub(crate) tested: Option<u64>,
}

/// The part of a row that adds up over threads and shards.
#[derive(Clone, Debug)]
pub(crate) struct Counts {
    pub(crate) tally: Tally,
    pub(crate) seconds: f64,
    pub(crate) failed_trials: Vec<u64>,
}

impl Counts {
    pub(crate) fn new(decoders: usize) -> Self {
        Self { tally: Tally::new(decoders), seconds: 0.0, failed_trials: Vec::new() }
    }

    /// Counts one trial. A thread's trials come in increasing order.
    pub(crate) fn record(&mut self, trial: u64, own: &Outcome, all: &[Outcome], kept: usize) {
        self.tally.record(own, all);
        if !own.success && self.failed_trials.len() < kept {
            self.failed_trials.push(trial);
        }
    }

    pub(crate) fn add(&mut self, other: &Self, kept: usize) {
        self.tally.add(&other.tally);
        self.seconds += other.seconds;
        self.failed_trials.extend(&other.failed_trials);
        self.failed_trials.sort_unstable();
        self.failed_trials.truncate(kept);
    }
}

impl Row {
    /// The decoder's name.
    pub fn decoder(&self) -> &str {
        &self.decoder
    }

    /// The channel's setting.
    pub fn setting(&self) -> &Setting {
        &self.setting
    }

    /// The counts of outcomes.
    pub fn tally(&self) -> &Tally {
        &self.counts.tally
    }

    /// The number of errors that the decoder is certain to correct, without erasures.
    pub fn guaranteed_radius(&self) -> Option<usize> {
        self.radius
    }

    /// The time that building the decoder took, where the caller gave it.
    pub fn setup_seconds(&self) -> f64 {
        self.setup_seconds
    }

    /// The mean wall time for a word, in the decoder alone.
    pub fn decode_seconds(&self) -> f64 {
        self.counts.seconds / self.tally().trials().max(1) as f64
    }

    /// The numbers of the first unsuccessful trials, for [`Simulation::trial`](crate::Simulation::trial).
    pub fn failed_trials(&self) -> &[u64] {
        &self.counts.failed_trials
    }
}

/// The results of a run, or of one shard of it, finished or not.
///
/// `Display` gives a table; [`to_json_lines`](Self::to_json_lines) gives the form that
/// checkpoints have and that [`Merger`](crate::Merger) reads.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) definition: Definition,
    pub(crate) shard: Shard,
    pub(crate) rows: Vec<Row>,
    pub(crate) part: Option<Part>,
}

/// Which of the several codes of a comparison a report is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    /// A digest of the definitions of all its runs.
    pub(crate) id: String,
    pub(crate) index: usize,
    pub(crate) codes: usize,
}

/// The reports of one or more codes, which print and save as one.
#[derive(Clone, Debug)]
pub struct Results {
    /// There is at least one.
    pub(crate) reports: Vec<Report>,
}

impl Results {
    /// One report for each code, in the order given.
    pub fn reports(&self) -> &[Report] {
        &self.reports
    }

    /// The reports, by value.
    pub fn into_reports(self) -> Vec<Report> {
        self.reports
    }

    /// Whether every report is complete.
    pub fn is_complete(&self) -> bool {
        self.reports.iter().all(Report::is_complete)
    }
}

impl From<Report> for Results {
    fn from(report: Report) -> Self {
        Self { reports: vec![report] }
    }
}

impl Report {
    /// One row for each setting and decoder, those of a setting together, in the order given.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The name of the code.
    pub fn code_name(&self) -> &str {
        &self.definition.code
    }

    /// The share of the run that these results cover.
    pub fn shard(&self) -> Shard {
        self.shard
    }

    /// Whether every setting has met the stopping rule.
    pub fn is_complete(&self) -> bool {
        let stages = self.definition.stages();
        !self.is_partial() && self.by_setting().all(|rows| self.next_goal(rows, &stages).is_none())
    }

    /// Whether this is a merge that lacks shards or trials.
    pub fn is_partial(&self) -> bool {
        self.definition.note.ends_with(PARTIAL)
    }

    /// The names of the decoders, in the order given.
    pub fn decoders(&self) -> &[String] {
        &self.definition.decoders
    }

    /// Tells the tallies of a setting how their trials were sampled, once their counts change.
    pub(crate) fn settle(&mut self, setting: usize, stages: &[u64]) {
        let (definition, decoders) = (&self.definition, self.definition.decoders.len());
        let rows = &mut self.rows[setting * decoders..][..decoders];
        let trials = rows[0].tally().trials();
        let tests = stages.iter().map(|&stage| self.shard.share(stage));
        let tested = rows[0].tested.or(tests.take_while(|&test| test < trials).last());
        let unsuccessful: Vec<_> = rows.iter().map(|row| row.tally().unsuccessful()).collect();
        let fewest = unsuccessful.iter().copied().min().unwrap_or(0);
        // Counts that could not have passed the test, as in an edited file, were not tested.
        let limit = definition.max_failures;
        let has_passed =
            |&tested: &u64| tested < trials && fewest < limit.unwrap_or(0) + trials - tested;
        let tested = tested.filter(has_passed).unwrap_or(0);
        for (index, row) in rows.iter_mut().enumerate() {
            let (tally, others) = (&mut row.counts.tally, (0..decoders).filter(|&i| i != index));
            let other = others.min_by_key(|&other| unsuccessful[other]).unwrap_or(index);
            let (own, rival) = (unsuccessful[index], unsuccessful[other]);
            let both = rival.saturating_sub(tally.wins[other]).min(own);
            let stopping = limit.map(|limit| Stopping { limit, tested, own, rival, both });
            let symbols = (definition.n as f64 * row.setting.value(INTERLEAVE)) as u64;
            tally.sampling = Sampling { symbols, bits: definition.bits(), stopping };
        }
    }

    pub(crate) fn settle_all(&mut self) {
        let stages = self.definition.stages();
        for setting in 0..self.definition.channels.len() {
            self.settle(setting, &stages);
        }
    }

    pub(crate) fn by_setting(&self) -> std::slice::Chunks<'_, Row> {
        self.rows.chunks(self.definition.decoders.len())
    }

    /// The number of trials at which this shard next consults the stopping rule, for the setting
    /// with these rows; `None` if it has stopped.
    ///
    /// A shard applies the whole run's failure limit to its own counts, so it never stops before
    /// the undivided run would.
    pub(crate) fn next_goal(&self, rows: &[Row], stages: &[u64]) -> Option<u64> {
        let done = rows[0].tally().trials();
        let mut goals = stages.iter().map(|&stage| self.shard.share(stage));
        let at_stage = goals.clone().any(|goal| goal == done);
        if at_stage && self.has_enough_failures(rows.iter().map(Row::tally)) {
            return None;
        }
        goals.find(|&goal| goal > done)
    }

    pub(crate) fn has_enough_failures<'a>(
        &self,
        mut tallies: impl Iterator<Item = &'a Tally>,
    ) -> bool {
        self.definition
            .max_failures
            .is_some_and(|limit| tallies.all(|tally| tally.unsuccessful() >= limit))
    }

    /// How many stage tallies a row of this shard holds after `done` trials.
    pub(crate) fn stages_passed(&self, done: u64, stages: &[u64]) -> usize {
        if self.shard == Shard::WHOLE || self.definition.max_failures.is_none() {
            return 0;
        }
        stages.iter().take_while(|&&stage| self.shard.share(stage) <= done).count()
    }
}

/// The names of the channels' parameters, in order of first appearance.
fn parameter_names(reports: &[Report]) -> Vec<&str> {
    let mut names = Vec::new();
    for setting in reports.iter().flat_map(|report| &report.definition.channels) {
        for (name, _) in setting.parameters() {
            if !names.contains(&name) {
                names.push(name);
            }
        }
    }
    names
}
