//! Splitting a run among processes.

use std::fmt;
use std::str::FromStr;

use crate::error::{SimulationError, require};

/// The most shards into which a run may be split.
pub const MAX_SHARDS: u64 = 1 << 20;

/// One of `count` shares of a run: the trials whose number is `index` modulo `count`.
///
/// It is written `index/count`, and indices count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shard {
    count: u64,
    index: u64,
}

impl Shard {
    /// The only shard of a run that is not split.
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// Shard `index` of `count`.
    ///
    /// # Errors
    /// Unless `index < count <= MAX_SHARDS`.
    pub fn new(index: u64, count: u64) -> Result<Self, SimulationError> {
        require((1..=MAX_SHARDS).contains(&count), || {
            format!("a run has from 1 to {MAX_SHARDS} shards, not {count}")
        })?;
        require(index < count, || {
            format!("there is no shard {index}/{count}: shards count from 0 to {}", count - 1)
        })?;
        Ok(Self { index, count })
    }

    /// Which shard this is, counting from 0.
    pub fn index(self) -> u64 {
        self.index
    }

    /// How many shards the run has.
    pub fn count(self) -> u64 {
        self.count
    }

    /// How many of the first `trials` trials are this shard's.
    pub(crate) fn share(self, trials: u64) -> u64 {
        trials.saturating_sub(self.index).div_ceil(self.count)
    }

    /// The number of this shard's `nth` trial.
    pub(crate) fn trial(self, nth: u64) -> u64 {
        nth * self.count + self.index
    }
}

impl Default for Shard {
    fn default() -> Self {
        Self::WHOLE
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = SimulationError;

    fn from_str(text: &str) -> Result<Self, SimulationError> {
        let numbers =
            text.split_once('/').map(|(index, count)| (index.trim().parse(), count.trim().parse()));
        let Some((Ok(index), Ok(count))) = numbers else {
            return Err(SimulationError::Parameter(format!(
                "a shard is written I/N, such as 0/4, not {text:?}"
            )));
        };
        Self::new(index, count)
    }
}
