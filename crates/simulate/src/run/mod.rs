//! Running trials: the experiment, its threads, and its files.
//!
//! Only `simulation` and `trials` are generic in the field.

mod checkpoint;
pub(crate) mod comparison;
pub(crate) mod failures;
mod file;
pub(crate) mod options;
mod runner;
pub(crate) mod scheduler;
pub(crate) mod simulation;
mod trials;
