//! Counts of outcomes.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use super::estimate::{Bursts, Estimate, Stopping};
use crate::error::SimulationError;

/// What a rate counts.
///
/// A decoder's *output* is its first candidate, or the received symbols if it has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The trials in which the sent word was no candidate.
    Failure,
    /// The trials in which the sent word was not the first candidate.
    Frame,
    /// The wrong or erased symbols of the output, among all symbols sent.
    Symbol,
    /// The wrong bits of the output's labels, among all bits sent; in characteristic 2.
    Bit,
    /// The trials in which a candidate was likelier than the sent word; for soft words. A
    /// maximum-likelihood decoder errs on these too, so they bound its frame errors from below.
    MaximumLikelihood,
}

impl fmt::Display for Measure {
    /// The name of the rate, as on the axis of a figure.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Failure => "failure rate",
            Self::Frame => "frame error rate",
            Self::Symbol => "symbol error rate",
            Self::Bit => "bit error rate",
            Self::MaximumLikelihood => "maximum-likelihood bound",
        })
    }
}

impl FromStr for Measure {
    type Err = SimulationError;

    /// Reads `failure`, `frame`, `symbol` or `bit`, and `fer`, `ser` or `ber`.
    fn from_str(text: &str) -> Result<Self, SimulationError> {
        match text.trim().to_lowercase().as_str() {
            "failure" => Ok(Self::Failure),
            "frame" | "fer" => Ok(Self::Frame),
            "symbol" | "ser" => Ok(Self::Symbol),
            "bit" | "ber" => Ok(Self::Bit),
            _ => Err(SimulationError::Parameter(format!(
                "the rates are failure, frame, symbol and bit, not {text:?}"
            ))),
        }
    }
}

/// How often a decoder reported one of its named events.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EventCount {
    /// The trials in which it occurred.
    pub trials: u64,
    /// Those among them that did not succeed.
    pub unsuccessful: u64,
}

/// The outcomes of one decoder on one channel.
///
/// Every trial is a success, a failure or a miscorrection. Tallies hold no timings, so those of
/// one seed are equal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub(super) trials: u64,
    pub(super) successes: u64,
    pub(super) failures: u64,
    pub(super) miscorrections: u64,
    pub(super) list_sizes: Vec<u64>,
    pub(super) wins: Vec<u64>,
    pub(super) events: BTreeMap<String, EventCount>,
    /// These three are `None` once they would include trials of format 1, which did not count them.
    pub(super) frame_errors: Option<u64>,
    pub(super) symbol_errors: Option<Bursts>,
    pub(super) bit_errors: Option<Bursts>,
    /// `None` until a word is soft.
    pub(super) ml_errors: Option<u64>,
    pub(super) sampling: Sampling,
}

/// What it takes to turn counts into rates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Sampling {
    /// The symbols of a word.
    pub(super) symbols: u64,
    /// The bits of a symbol, in characteristic 2.
    pub(super) bits: Option<u32>,
    pub(super) stopping: Option<Stopping>,
}

/// What one decoder did with one word.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outcome {
    pub(crate) success: bool,
    pub(crate) list_size: usize,
    /// The wrong symbols and bits of the output, unless the sent word came first.
    pub(crate) frame_error: Option<(u64, u64)>,
    /// For a soft word, whether a candidate was likelier than the sent word.
    pub(crate) ml_error: Option<bool>,
    pub(crate) events: Vec<&'static str>,
}

impl Tally {
    pub(crate) fn new(decoders: usize) -> Self {
        Self {
            wins: vec![0; decoders],
            frame_errors: Some(0),
            symbol_errors: Some(Bursts::default()),
            bit_errors: Some(Bursts::default()),
            ..Self::default()
        }
    }

    /// The number of words decoded.
    pub fn trials(&self) -> u64 {
        self.trials
    }

    /// Trials in which the sent word was a candidate.
    pub fn successes(&self) -> u64 {
        self.successes
    }

    /// Trials without a candidate.
    pub fn failures(&self) -> u64 {
        self.failures
    }

    /// Trials whose candidates were all other codewords.
    pub fn miscorrections(&self) -> u64 {
        self.miscorrections
    }

    /// Failures and miscorrections together.
    pub fn unsuccessful(&self) -> u64 {
        self.trials - self.successes
    }

    /// The [`estimate`](Self::estimate) of the probability that a trial does not succeed; NaN
    /// without trials.
    pub fn failure_rate(&self) -> f64 {
        self.estimate(Measure::Failure).map_or(f64::NAN, |estimate| estimate.rate)
    }

    /// The 95% interval of the failure rate.
    pub fn interval(&self) -> (f64, f64) {
        self.estimate(Measure::Failure).map_or((0.0, 1.0), |Estimate { low, high, .. }| (low, high))
    }

    /// The number of trials, symbols or bits that `measure` counts. It is `None` where the measure
    /// does not apply, and where results of format 1 do not determine it.
    pub fn count(&self, measure: Measure) -> Option<u64> {
        match measure {
            Measure::Failure => Some(self.unsuccessful()),
            Measure::Frame => self.frame_errors,
            Measure::Symbol => Some(self.symbol_errors?.sum),
            Measure::Bit => self.sampling.bits.and(Some(self.bit_errors?.sum)),
            Measure::MaximumLikelihood => self.ml_errors,
        }
    }

    /// The rate of `measure` with its 95% interval; `None` without trials or a
    /// [`count`](Self::count).
    ///
    /// After a fixed number of trials, a rate of trials is their share, with
    /// [Wilson's interval](crate::wilson_interval). Under a failure limit the share would be too
    /// high, and both allow for the stopping rule. The intervals of symbols and bits allow for
    /// their coming in bursts.
    pub fn estimate(&self, measure: Measure) -> Option<Estimate> {
        let count = self.count(measure).filter(|_| self.trials > 0)?;
        let Sampling { symbols, bits, stopping } = self.sampling;
        let of_trials = |count, stopping: Option<Stopping>| match stopping {
            None => Estimate::fixed(count, self.trials),
            Some(stopping) => stopping.estimate(count, self.trials),
        };
        let (bursts, size) = match measure {
            Measure::Failure | Measure::Frame => return Some(of_trials(count, stopping)),
            Measure::MaximumLikelihood => (Bursts { sum: count, squares: count.into() }, 1.0),
            Measure::Symbol => (self.symbol_errors?, symbols as f64),
            Measure::Bit => (self.bit_errors?, symbols as f64 * f64::from(bits?)),
        };
        if measure == Measure::MaximumLikelihood && (stopping.is_none() || count == 0) {
            return Some(Estimate::fixed(count, self.trials));
        }
        let frames = self.frame_errors?;
        Some(of_trials(frames, stopping).of_bursts(frames, bursts, size))
    }

    /// Entry `i` is the number of trials with exactly `i` candidates.
    pub fn list_sizes(&self) -> &[u64] {
        &self.list_sizes
    }

    /// Entry `j` is the number of words on which this decoder succeeded and the `j`-th did not.
    pub fn wins(&self) -> &[u64] {
        &self.wins
    }

    /// The events that the decoder reported, by name.
    pub fn events(&self) -> impl Iterator<Item = (&str, EventCount)> {
        self.events.iter().map(|(name, count)| (name.as_str(), *count))
    }

    /// Counts `own`, which is one of `all` the outcomes on a word.
    pub(crate) fn record(&mut self, own: &Outcome, all: &[Outcome]) {
        match (own.success, own.list_size) {
            (true, _) => self.successes += 1,
            (false, 0) => self.failures += 1,
            (false, _) => self.miscorrections += 1,
        }
        self.add_lists(own.list_size, 1);
        for (wins, other) in self.wins.iter_mut().zip(all) {
            *wins += u64::from(own.success && !other.success);
        }
        if let Some((symbols, bits)) = own.frame_error {
            self.add_errors(Some(1), Some(Bursts::of(symbols)), Some(Bursts::of(bits)));
        }
        if let Some(is_error) = own.ml_error {
            *self.ml_errors.get_or_insert(0) += u64::from(is_error);
        }
        for (index, name) in own.events.iter().enumerate() {
            if !own.events[..index].contains(name) {
                self.add_event(name, EventCount { trials: 1, unsuccessful: (!own.success).into() });
            }
        }
    }

    /// Counts hard words for which every decoder gave the sent word alone.
    pub(crate) fn record_successes(&mut self, trials: u64) {
        self.successes += trials;
        self.add_lists(1, trials);
    }

    fn add_lists(&mut self, size: usize, trials: u64) {
        if self.list_sizes.len() <= size {
            self.list_sizes.resize(size + 1, 0);
        }
        self.list_sizes[size] += trials;
        self.trials += trials;
    }

    fn add_errors(&mut self, frames: Option<u64>, symbols: Option<Bursts>, bits: Option<Bursts>) {
        self.frame_errors = self.frame_errors.zip(frames).map(|(own, more)| own + more);
        for (total, more) in [(&mut self.symbol_errors, symbols), (&mut self.bit_errors, bits)] {
            match (total.as_mut(), more) {
                (Some(total), Some(more)) => total.add(more),
                _ => *total = None,
            }
        }
    }

    fn add_event(&mut self, name: &str, count: EventCount) {
        if let Some(total) = self.events.get_mut(name) {
            total.trials += count.trials;
            total.unsuccessful += count.unsuccessful;
        } else {
            self.events.insert(name.to_owned(), count);
        }
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.trials += other.trials;
        self.successes += other.successes;
        self.failures += other.failures;
        self.miscorrections += other.miscorrections;
        for (totals, counts) in
            [(&mut self.list_sizes, &other.list_sizes), (&mut self.wins, &other.wins)]
        {
            totals.resize(totals.len().max(counts.len()), 0);
            for (total, count) in totals.iter_mut().zip(counts) {
                *total += count;
            }
        }
        self.add_errors(other.frame_errors, other.symbol_errors, other.bit_errors);
        if let Some(count) = other.ml_errors {
            *self.ml_errors.get_or_insert(0) += count;
        }
        for (name, count) in other.events() {
            self.add_event(name, count);
        }
    }

    /// Whether counts read from a file can be those of `trials` words and `decoders` decoders.
    pub(super) fn is_consistent(&self, trials: u64, decoders: usize) -> bool {
        let total =
            |counts: &[u64]| counts.iter().try_fold(0_u64, |sum, &count| sum.checked_add(count));
        self.trials == trials
            && total(&[self.successes, self.failures, self.miscorrections]) == Some(trials)
            && total(&self.list_sizes) == Some(trials)
            && self.list_sizes.first().copied().unwrap_or(0) == self.failures
            && self.wins.len() == decoders
            && self.wins.iter().all(|&wins| wins <= self.successes)
            && self.frame_errors.is_none_or(|count| (self.unsuccessful()..=trials).contains(&count))
            && self.ml_errors.is_none_or(|count| count <= trials)
            && self
                .events()
                .all(|(_, event)| event.unsuccessful <= event.trials && event.trials <= trials)
    }
}
