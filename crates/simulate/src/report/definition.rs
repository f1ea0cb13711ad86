//! All that defines a run, and its stopping rule.

use std::collections::HashSet;

use crate::channel::Setting;
use crate::error::{SimulationError, require};

/// The most trials for one setting.
pub const MAX_TRIALS: u64 = 1_000_000_000_000_000;
/// The most channel settings in one sweep.
pub const MAX_SETTINGS: usize = 10_000;
/// The most codes in one comparison.
pub const MAX_CODES: usize = 1024;
/// The most decoders in one run.
pub const MAX_DECODERS: usize = 64;
/// The most unsuccessful trials that are remembered for one decoder and setting.
pub const MAX_KEPT_FAILURES: usize = 1_000_000;

/// Runs with equal definitions have equal counts.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Definition {
    pub(crate) code: String,
    pub(crate) field: u64,
    pub(crate) n: usize,
    pub(crate) k: usize,
    pub(crate) decoders: Vec<String>,
    pub(crate) channels: Vec<Setting>,
    pub(crate) seed: u64,
    pub(crate) trials: u64,
    pub(crate) max_failures: Option<u64>,
    pub(crate) kept_failures: usize,
    pub(crate) note: String,
    /// A digest of the first trial's words, which tells apart codes that share a name.
    pub(crate) first_trial: String,
}

impl Definition {
    /// A run of 1,000 trials with seed 0, as yet without decoders or channels.
    pub(crate) fn new(field: u64, n: usize, k: usize) -> Self {
        let mut definition =
            Self { field, n, k, trials: 1000, kept_failures: 20, ..Self::default() };
        definition.code = definition.parameters();
        definition
    }

    /// The code, by its parameters alone.
    pub(crate) fn parameters(&self) -> String {
        format!("[{}, {}] code over GF({})", self.n, self.k, self.field)
    }

    /// The bits of a symbol, in characteristic 2.
    pub(crate) fn bits(&self) -> Option<u32> {
        self.field.is_power_of_two().then(|| self.field.ilog2())
    }

    pub(crate) fn index_of(&self, setting: &Setting) -> Result<usize, SimulationError> {
        let unknown =
            || SimulationError::Parameter(format!("no channel has the setting {setting}"));
        self.channels.iter().position(|own| own == setting).ok_or_else(unknown)
    }

    /// The seed of a setting's streams.
    pub(crate) fn key(&self, setting: usize) -> u64 {
        digest(&[&self.seed.to_le_bytes(), self.channels[setting].to_string().as_bytes()].concat())
    }

    pub(crate) fn validate(&self) -> Result<(), SimulationError> {
        let within = |what: &str, value: u64, limit: u64| {
            require((1..=limit).contains(&value), || {
                format!("a run takes from 1 to {limit} {what}, not {value}")
            })
        };
        within("trials", self.trials, MAX_TRIALS)?;
        within("failures", self.max_failures.unwrap_or(1), MAX_TRIALS)?;
        within("decoders", self.decoders.len() as u64, MAX_DECODERS as u64)?;
        within("channel settings", self.channels.len() as u64, MAX_SETTINGS as u64)?;
        require(self.kept_failures <= MAX_KEPT_FAILURES, || {
            format!(
                "at most {MAX_KEPT_FAILURES} failing trials can be kept, not {}",
                self.kept_failures
            )
        })?;
        for setting in &self.channels {
            require(setting.parameters().all(|(_, value)| value.is_finite()), || {
                format!("the setting {setting} is not finite")
            })?;
        }
        for names in [self.decoders.clone(), self.channels.iter().map(Setting::to_string).collect()]
        {
            let mut seen = HashSet::new();
            names.iter().try_for_each(|name| {
                require(seen.insert(name), || format!("{name} is given twice"))
            })?;
        }
        Ok(())
    }

    /// The first way in which `self` departs from `expected`, for a message.
    pub(crate) fn difference(&self, expected: &Self) -> String {
        const SHOWN: usize = 100;
        let parts = |run: &Self| {
            let channels: Vec<_> = run.channels.iter().map(Setting::to_string).collect();
            [
                ("code", run.code.clone()),
                ("seed", run.seed.to_string()),
                ("decoders", run.decoders.join(" ")),
                ("channels", channels.join(" ")),
                ("trials", run.trials.to_string()),
                (
                    "failure limit",
                    run.max_failures.map_or("none".to_owned(), |limit| limit.to_string()),
                ),
                ("kept failures", run.kept_failures.to_string()),
                ("note", format!("{:?}", run.note)),
            ]
        };
        let short = |text: &str| match text.char_indices().nth(SHOWN) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.to_owned(),
        };
        match parts(self).into_iter().zip(parts(expected)).find(|(own, other)| own != other) {
            Some(((what, own), (_, other))) => {
                let has_default = what == "decoders" && (own == "auto" || other == "auto");
                let hint = if has_default {
                    "; the default may differ by release, so name one"
                } else {
                    ""
                };
                format!("{what} {} instead of {}{hint}", short(&own), short(&other))
            }
            None => "other random words".to_owned(),
        }
    }

    /// The numbers of trials after which the stopping rule is consulted, ending with `trials`.
    ///
    /// They are fixed in advance, ten to a decade, so that a shard can keep its counts at each
    /// one and a merge can find where the undivided run would have stopped.
    pub(crate) fn stages(&self) -> Vec<u64> {
        const STEPS: [u64; 10] = [10, 12, 16, 20, 25, 32, 40, 50, 64, 80];
        let decades = if self.max_failures.is_some() { MAX_TRIALS.ilog10() } else { 0 };
        let early = (0..decades).flat_map(|decade| STEPS.map(|step| step * 10_u64.pow(decade)));
        early.take_while(|&stage| stage < self.trials).chain([self.trials]).collect()
    }
}

/// The 64-bit FNV-1a hash, which unlike the standard library's is the same in every release.
pub(crate) fn digest(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}
