//! Channels, seeded trials and statistics for decoders.
//!
//! A [`Simulation`] sends random codewords through each [`Channel`] of a sweep and gives every
//! decoder the same words. Its [`Report`] depends on the seed alone: not on the number of threads,
//! on how the work is split into [`Shard`]s, or on where it was interrupted. A [`Comparison`] runs
//! the simulations of several codes as one, and gives their [`Results`].

mod channel;
mod error;
mod report;
mod run;
#[cfg(test)]
mod tests;

pub use channel::{Amount, Channel, Gaussian, MAX_DEPTH, Noise, Setting, check_channel};
pub use error::SimulationError;
pub use report::definition::{
    MAX_CODES, MAX_DECODERS, MAX_KEPT_FAILURES, MAX_SETTINGS, MAX_TRIALS,
};
pub use report::estimate::{Estimate, wilson_interval};
pub use report::json::FORMAT_VERSION;
pub use report::merge::Merger;
#[cfg(feature = "plot")]
pub use report::plot::{ImageFormat, Plot};
pub use report::shard::{MAX_SHARDS, Shard};
pub use report::tally::{EventCount, Measure, Tally};
pub use report::{Report, Results, Row};
pub use run::comparison::Comparison;
pub use run::failures::FailureFiles;
pub use run::options::{MAX_THREADS, Progress, RunOptions};
pub use run::scheduler::output_launcher;
pub use run::simulation::{Simulation, Trial};
