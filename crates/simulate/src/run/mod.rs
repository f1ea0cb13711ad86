//! Running trials: the experiment, its threads, and its files.
//!
//! Only `simulation`, `trials` and `lanes` are generic in the field.

mod checkpoint;
pub(crate) mod comparison;
pub(crate) mod failures;
mod file;
mod lanes;
pub(crate) mod options;
mod runner;
pub(crate) mod scheduler;
pub(crate) mod simulation;
mod trials;
