//! Running trials on threads, in rounds that end with the first so many trials done.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::checkpoint::{Checkpoint, LONGEST_WAIT};
use super::options::{MAX_THREADS, Progress, RunOptions};
use super::trials::{Batch, Plan, Trials};
use crate::error::{SimulationError, require};
use crate::report::definition::{MAX_CODES, digest};
use crate::report::shard::Shard;
use crate::report::{Counts, Part, Report, Results, Row};

/// Threads meet this often, to report progress and to save.
const ROUND: Duration = Duration::from_millis(200);
/// With slow decoders a round lasts this many trials a thread, so that little of it is waiting.
const TRIALS_PER_ROUND: f64 = 20.0;
/// A thread claims as many trials at a time as take about this long.
const CLAIM: Duration = Duration::from_micros(250);
/// To fill a decoder's lanes, it claims up to this much.
const CLAIM_OF_LANES: Duration = Duration::from_millis(20);

/// Runs the simulations of one or more codes.
pub(super) fn run(
    runs: &[&dyn Trials],
    options: RunOptions<'_>,
) -> Result<Results, SimulationError> {
    let mut results = empty_results(runs, options.shard)?;
    let pool = options.threads.map(thread_pool).transpose()?;
    let checkpoint =
        options.checkpoint.map(|path| Checkpoint::open(&path, &mut results)).transpose()?;
    let never = AtomicBool::new(false);
    let interrupt = options.interrupt.unwrap_or(&never);
    let shares = results.reports.iter().map(progress).collect();
    let mut runner =
        Runner { results, pool, checkpoint, interrupt, shares, observer: options.progress };
    runner.notify();
    for (code, &trials) in runs.iter().enumerate() {
        if let Err(error) = runner.run_code(code, trials) {
            if let Some(checkpoint) = runner.checkpoint {
                checkpoint.abandon(&runner.results);
            }
            return Err(error);
        }
    }
    if let Some(checkpoint) = &mut runner.checkpoint {
        checkpoint.save(&runner.results)?;
    }
    Ok(runner.results)
}

fn empty_results(runs: &[&dyn Trials], shard: Shard) -> Result<Results, SimulationError> {
    let codes = runs.len();
    require((1..=MAX_CODES).contains(&codes), || {
        format!("a run takes from 1 to {MAX_CODES} codes, not {codes}")
    })?;
    let mut reports: Vec<Report> = Vec::new();
    for &trials in runs {
        let name = &trials.plan().definition.code;
        require(reports.iter().all(|other| other.code_name() != name), || {
            format!("{name} is given twice")
        })?;
        reports.push(empty_report(trials, shard)?);
    }
    if codes > 1 {
        let ids: String = reports.iter().map(|report| report.definition.id()).collect();
        let id = format!("{:016x}", digest(ids.as_bytes()));
        for (index, report) in reports.iter_mut().enumerate() {
            report.part = Some(Part { id: id.clone(), index, codes });
        }
    }
    Ok(Results { reports })
}

fn empty_report(trials: &dyn Trials, shard: Shard) -> Result<Report, SimulationError> {
    let Plan { mut definition, decoders } = trials.plan().clone();
    definition.validate()?;
    let (mut first_words, mut rows) = (0_u64, Vec::new());
    for (index, setting) in definition.channels.iter().enumerate() {
        // Trying every channel now refuses a bad one before hours go into the others.
        let words = trials.words(index, 0)?;
        // Rounding hides the last digits of far tails, which depend on the system's logarithm.
        let rounded = |&ratio: &f64| u64::from((ratio as f32).to_bits());
        let ratios = words.ratios.iter().flatten().map(rounded).collect();
        let numbers = [words.sent, words.received, ratios, vec![first_words]].concat();
        first_words = digest(&numbers.into_iter().flat_map(u64::to_le_bytes).collect::<Vec<_>>());
        for (name, &(radius, setup)) in definition.decoders.iter().zip(&decoders) {
            rows.push(Row {
                decoder: name.clone(),
                setting: setting.clone(),
                radius,
                setup_seconds: setup.as_secs_f64(),
                counts: Counts::new(decoders.len()),
                stages: Vec::new(),
                tested: None,
            });
        }
    }
    definition.first_trial = format!("{first_words:016x}");
    let mut report = Report { definition, shard, rows, part: None };
    // A shard's share of the first stages can be no trial at all.
    let stages = report.definition.stages();
    for setting in 0..report.definition.channels.len() {
        close_round(&mut report, setting, &stages);
    }
    Ok(report)
}

/// Brings what follows from a setting's counts up to date with them.
fn close_round(report: &mut Report, setting: usize, stages: &[u64]) {
    let decoders = report.definition.decoders.len();
    let passed = report.stages_passed(report.rows[setting * decoders].tally().trials(), stages);
    for row in &mut report.rows[setting * decoders..][..decoders] {
        row.stages.resize(passed, row.counts.tally.clone());
    }
    report.settle(setting, stages);
}

struct Runner<'a> {
    results: Results,
    pool: Option<rayon::ThreadPool>,
    checkpoint: Option<Checkpoint>,
    interrupt: &'a AtomicBool,
    /// The progress of each code.
    shares: Vec<Progress>,
    observer: Option<Box<dyn FnMut(Progress) + 'a>>,
}

impl Runner<'_> {
    fn run_code(&mut self, code: usize, trials: &dyn Trials) -> Result<(), SimulationError> {
        let definition = &trials.plan().definition;
        let (stages, decoders) = (definition.stages(), definition.decoders.len());
        for setting in 0..definition.channels.len() {
            let own = setting * decoders..(setting + 1) * decoders;
            while !self.interrupt.load(Ordering::Relaxed) {
                let report = &mut self.results.reports[code];
                let rows = &report.rows[own.clone()];
                let Some(goal) = report.next_goal(rows, &stages) else { break };
                let since_save = self.checkpoint.as_ref().map(Checkpoint::since_save);
                let trial_seconds = rows.iter().map(Row::decode_seconds).sum();
                let done = rows[0].tally().trials();
                let round = Round {
                    trials,
                    setting,
                    key: definition.key(setting),
                    shard: report.shard,
                    next: AtomicU64::new(done),
                    goal,
                    start: Instant::now(),
                    seconds: round_seconds(trial_seconds, since_save.unwrap_or_default()),
                    interrupt: self.interrupt,
                };
                let shares = match &self.pool {
                    Some(pool) => pool.broadcast(|_| round.work()),
                    // A lone trial stays on this thread, from which a decoder can use all the others.
                    None if done + 1 == goal => vec![round.work()],
                    None => rayon::broadcast(|_| round.work()),
                };
                // A round with an error has gaps, so none of it counts.
                for share in shares.into_iter().collect::<Result<Vec<_>, _>>()? {
                    for (row, counts) in report.rows[own.clone()].iter_mut().zip(&share) {
                        row.counts.add(counts, definition.kept_failures);
                    }
                }
                close_round(report, setting, &stages);
                if self.observer.is_some() {
                    self.shares[code] = progress(report);
                }
                if let Some(checkpoint) = &mut self.checkpoint {
                    checkpoint.save_if_due(&self.results)?;
                }
                self.notify();
            }
        }
        Ok(())
    }

    fn notify(&mut self) {
        if let Some(observer) = &mut self.observer {
            let mut total = Progress { done: 0, expected: 0 };
            for share in &self.shares {
                total.done = total.done.saturating_add(share.done);
                total.expected = total.expected.saturating_add(share.expected);
            }
            observer(total);
        }
    }
}

/// How long threads go on claiming trials: never past the time for a save.
fn round_seconds(trial_seconds: f64, since_save: Duration) -> f64 {
    let wanted = ROUND.as_secs_f64().max(TRIALS_PER_ROUND * trial_seconds);
    wanted.min(LONGEST_WAIT.saturating_sub(since_save).as_secs_f64())
}

fn thread_pool(threads: usize) -> Result<rayon::ThreadPool, SimulationError> {
    require((1..=MAX_THREADS).contains(&threads), || {
        format!("a run takes from 1 to {MAX_THREADS} threads, not {threads}")
    })?;
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(|error| {
        SimulationError::Parameter(format!("cannot start {threads} threads: {error}"))
    })
}

fn progress(report: &Report) -> Progress {
    let stages = &report.definition.stages();
    let most = report.shard.share(report.definition.trials);
    let mut progress = Progress { done: 0, expected: 0 };
    for rows in report.by_setting() {
        let done = rows[0].tally().trials();
        let fewest_failures = rows.iter().map(|row| row.tally().unsuccessful()).min().unwrap_or(0);
        progress.done += done;
        progress.expected += match (report.next_goal(rows, stages), report.definition.max_failures)
        {
            (None, _) => done,
            (Some(goal), Some(limit)) if fewest_failures > 0 => {
                (done.saturating_mul(limit) / fewest_failures).clamp(goal, most)
            }
            (Some(_), _) => most,
        };
    }
    progress
}

/// One stretch of a setting's trials. Threads claim them in order and finish all that they claim.
struct Round<'a> {
    trials: &'a dyn Trials,
    setting: usize,
    key: u64,
    shard: Shard,
    next: AtomicU64,
    goal: u64,
    start: Instant,
    seconds: f64,
    interrupt: &'a AtomicBool,
}

impl Round<'_> {
    fn work(&self) -> Result<Vec<Counts>, SimulationError> {
        let decoders = self.trials.plan().decoders.len();
        let (mut counts, mut numbers) = (vec![Counts::new(decoders); decoders], Vec::new());
        let (mut claim, mut elapsed) = (1, self.start.elapsed());
        let lanes = self.trials.lanes() as u64;
        loop {
            let first = self.next.fetch_add(claim, Ordering::Relaxed);
            numbers.clear();
            numbers.extend((first..self.goal.min(first + claim)).map(|nth| self.shard.trial(nth)));
            let batch = Batch { setting: self.setting, key: self.key, numbers: &numbers };
            self.trials
                .run(&batch, &mut counts)
                .inspect_err(|_| self.next.store(self.goal, Ordering::Relaxed))?;
            let before = std::mem::replace(&mut elapsed, self.start.elapsed());
            let is_over =
                elapsed.as_secs_f64() >= self.seconds || self.interrupt.load(Ordering::Relaxed);
            if is_over || first + claim >= self.goal {
                return Ok(counts);
            }
            if elapsed - before < if claim < lanes { CLAIM_OF_LANES } else { CLAIM } {
                claim *= 2;
            } else if elapsed - before > ROUND {
                claim = 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::checkpoint::is_due;
    use super::*;

    /// Plays the schedule of a long run through, on a clock of its own.
    #[test]
    fn saves_are_at_most_a_minute_or_one_trial_apart() {
        for trial in [0.01, 0.9, 1.4, 2.9, 7.5, 14.0, 29.0, 31.0, 59.0, 200.0] {
            let (mut now, mut saved) = (0.0, 0.0);
            while now < 10_000.0 {
                let seconds = round_seconds(trial, Duration::from_secs_f64(now - saved));
                now += trial * (seconds / trial).ceil().max(1.0);
                assert!(now - saved <= trial.max(60.0), "{trial} s a trial, at {now} s");
                if is_due(Duration::from_secs_f64(now), Duration::from_secs_f64(now - saved)) {
                    saved = now;
                }
            }
        }
    }
}
