//! How a run is carried out.

use std::fmt;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use crate::report::shard::Shard;

/// The most threads that a run may ask for.
pub const MAX_THREADS: usize = 1024;

/// How far a run has come, in trials over all codes and settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The trials done, those of a resumed checkpoint included.
    pub done: u64,
    /// The trials expected in all. With a failure limit this is an estimate, which changes.
    pub expected: u64,
}

/// How a run is carried out. None of it changes the merged counts.
#[derive(Default)]
pub struct RunOptions<'a> {
    pub(super) threads: Option<usize>,
    pub(super) shard: Shard,
    pub(super) checkpoint: Option<PathBuf>,
    pub(super) interrupt: Option<&'a AtomicBool>,
    pub(super) progress: Option<Box<dyn FnMut(Progress) + 'a>>,
}

impl fmt::Debug for RunOptions<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("RunOptions")
            .field("threads", &self.threads)
            .field("shard", &self.shard)
            .field("checkpoint", &self.checkpoint)
            .finish_non_exhaustive()
    }
}

impl<'a> RunOptions<'a> {
    /// The whole run, on rayon's current threads, without a checkpoint.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this many threads, for the trials and within the decoders.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Runs this share of the trials only.
    #[must_use]
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// Resumes from this file if it exists, and saves to it atomically as the run goes on.
    /// A file that holds anything but this shard of this run is refused and left alone.
    #[must_use]
    pub fn checkpoint(self, path: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(path.into()), ..self }
    }

    /// Ends the run, with an incomplete report and a last save, soon after `flag` is set.
    #[must_use]
    pub fn interrupt(self, flag: &'a AtomicBool) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Calls `observer` at the start, and then after every round of trials.
    #[must_use]
    pub fn progress(self, observer: impl FnMut(Progress) + 'a) -> Self {
        Self { progress: Some(Box::new(observer)), ..self }
    }
}
