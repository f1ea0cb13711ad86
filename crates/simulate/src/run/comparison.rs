//! The simulations of several codes, run as one.

use std::fmt;

use agcodes_field::Field;

use super::options::RunOptions;
use super::runner;
use super::simulation::Simulation;
use super::trials::Trials;
use crate::error::SimulationError;
use crate::report::Results;

/// Simulations of several codes, over any fields, with one checkpoint and one count of progress.
///
/// Each code has the counts that it would have alone.
///
/// ```
/// use agcodes_codes::AgCode;
/// use agcodes_decoders::Power;
/// use agcodes_field::Field8;
/// use agcodes_simulate::{Comparison, Gaussian, Simulation};
///
/// let (field, mut parts) = (Field8::new(4)?, Vec::new());
/// for m in [2, 4] {
///     let code = AgCode::hermitian(&field, m)?;
///     parts.push((Power::new(&code, 1)?, code));
/// }
/// let mut comparison = Comparison::new();
/// for (decoder, code) in &parts {
///     let channel = Gaussian::new(6.0, code.length(), code.dimension());
///     comparison = comparison.with(Simulation::new(code).decoder("power", decoder).channel(channel));
/// }
/// let results = comparison.run()?;
/// assert_eq!(results.reports()[1].code_name(), "[8, 4] code over GF(4)");
/// # use agcodes_codes::Code;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct Comparison<'a> {
    pub(super) runs: Vec<Box<dyn Trials + 'a>>,
}

impl fmt::Debug for Comparison<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.runs.iter().map(|run| run.plan())).finish()
    }
}

impl<'a> Comparison<'a> {
    /// A comparison that has no code yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the simulation of a code, whose [name](Simulation::code_name) no other has.
    #[must_use]
    pub fn with<F: Field>(mut self, simulation: Simulation<'a, F>) -> Self {
        self.runs.push(Box::new(simulation));
        self
    }

    /// Runs all the trials, on rayon's current threads.
    ///
    /// # Errors
    /// Those of [`Simulation::run`]; no code, too many, or one given twice.
    pub fn run(&self) -> Result<Results, SimulationError> {
        self.run_with(RunOptions::new())
    }

    /// Runs the trials as `options` say.
    ///
    /// # Errors
    /// Those of [`run`](Self::run), and a checkpoint that cannot be written or is not this run's.
    pub fn run_with(&self, options: RunOptions<'_>) -> Result<Results, SimulationError> {
        let runs: Vec<&dyn Trials> = self.runs.iter().map(|run| &**run as _).collect();
        runner::run(&runs, options)
    }
}
