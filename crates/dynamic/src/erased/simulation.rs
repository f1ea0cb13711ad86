//! Simulations over any field.

use agcodes_field::Field;
use agcodes_simulate::{Noise, Report, RunOptions, Simulation};

use super::width::labels;
use super::{AnyCode, AnyDecoder, AnyError, AnyWord};
use crate::spec::NamedCode;

/// A simulation, apart from its code.
#[derive(Debug)]
pub struct Experiment {
    /// What else decides the counts.
    pub note: String,
    /// The decoders, each with its name in the results.
    pub decoders: Vec<(String, AnyDecoder)>,
    /// The settings of the channel.
    pub channels: Vec<Noise>,
    /// The seed.
    pub seed: u64,
    /// The trials for each setting.
    pub trials: u64,
    /// The unsuccessful trials after which a setting ends.
    pub max_failures: Option<u64>,
    /// How many unsuccessful trials to remember.
    pub keep_failures: Option<usize>,
}

impl AnyCode {
    /// Runs `experiment` on this code.
    ///
    /// # Errors
    /// Those of [`Simulation::run_with`], or a decoder of a code over another field.
    pub fn simulate(
        &self,
        experiment: &Experiment,
        options: RunOptions<'_>,
    ) -> Result<Report, AnyError> {
        let mut simulation = map_width!(&self.named, named => self.simulation(named, experiment));
        for (name, decoder) in &experiment.decoders {
            simulation = map_width!(zip_width!(simulation, &decoder.named)?, (simulation, named) => {
                simulation.list_decoder(name, named).setup_time(decoder.setup_time())
            });
        }
        Ok(with_width!(simulation, simulation => simulation.run_with(options))?)
    }

    /// The sent and the received word of one trial of `experiment`.
    ///
    /// # Errors
    /// The experiment has no such setting.
    pub fn replay(
        &self,
        experiment: &Experiment,
        setting: &agcodes_simulate::Setting,
        number: u64,
    ) -> Result<(Vec<u64>, AnyWord), AnyError> {
        with_width!(&self.named, named => {
            let trial = self.simulation(named, experiment).trial(setting, number)?;
            let field = named.code().field();
            Ok((labels(field, &trial.sent), AnyWord::of(field, &trial.received)))
        })
    }

    fn simulation<'a, F: Field>(
        &self,
        named: &'a NamedCode<F>,
        experiment: &Experiment,
    ) -> Simulation<'a, F> {
        let mut simulation = Simulation::new(named.code())
            .code_name(self.spec().to_string())
            .note(&experiment.note)
            .channels(experiment.channels.iter().copied())
            .seed(experiment.seed)
            .trials(experiment.trials);
        if let Some(failures) = experiment.max_failures {
            simulation = simulation.max_failures(failures);
        }
        if let Some(count) = experiment.keep_failures {
            simulation = simulation.keep_failures(count);
        }
        simulation
    }
}
