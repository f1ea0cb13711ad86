//! Channels, seeded trials and statistics for decoders.
//!
//! A [`Simulation`] sends random codewords through each [`Channel`] of a sweep and gives every
//! decoder the same words. Its [`Report`] depends on the seed alone: not on the number of threads,
//! on how the work is split into [`Shard`]s, or on where it was interrupted.

mod channel;
mod checkpoint;
mod definition;
mod error;
mod json;
mod merge;
#[cfg(feature = "plot")]
mod plot;
mod report;
mod runner;
mod shard;
mod simulation;
mod table;
mod tally;
#[cfg(test)]
mod tests;

pub use channel::{Amount, Channel, Noise, Setting, check_channel};
pub use definition::{MAX_DECODERS, MAX_KEPT_FAILURES, MAX_SETTINGS, MAX_TRIALS};
pub use error::SimulationError;
pub use json::FORMAT_VERSION;
pub use merge::Merger;
#[cfg(feature = "plot")]
pub use plot::Plot;
pub use report::{Report, Row};
pub use runner::{MAX_THREADS, Progress, RunOptions};
pub use shard::{MAX_SHARDS, Shard};
pub use simulation::{Simulation, Trial};
pub use tally::{EventCount, Tally, wilson_interval};
