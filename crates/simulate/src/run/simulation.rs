//! The experiment: a code, decoders, channels and a stopping rule.

use std::fmt;
use std::time::Duration;

use agcodes_codes::Code;
use agcodes_decoders::{Decoder, ListDecoder, Received};
use agcodes_field::Field;

use super::options::RunOptions;
use super::runner;
use super::trials::Plan;
use crate::channel::{Channel, Setting};
use crate::error::SimulationError;
use crate::report::Report;
use crate::report::definition::Definition;

/// An estimate of failure rates: every decoder on the same random words, for each channel.
///
/// Trial `i` of a setting encodes a uniform message and sends it through the channel, with a
/// random stream of its own that depends on the seed, the setting and `i` alone. Memory does not
/// grow with the number of trials.
///
/// A channel with a [depth](Channel::depth) gets that many codewords for each trial. A decoder that
/// refuses the interleaved word is given its rows one by one. A decoder that has
/// [lanes](Decoder::lanes) is given batches of the hard decisions.
///
/// ```
/// use agcodes_codes::AgCode;
/// use agcodes_decoders::Power;
/// use agcodes_field::Field8;
/// use agcodes_simulate::{Noise, Simulation};
///
/// let code = AgCode::hermitian(&Field8::new(16)?, 15)?;
/// let power = Power::new(&code, 2)?;
/// let report = Simulation::new(&code)
///     .decoder("power", &power)
///     .channels((26..=28).map(Noise::errors))
///     .trials(100)
///     .run()?;
/// println!("{report}");
/// assert!(report.rows()[2].tally().failure_rate() > 0.8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Simulation<'a, F: Field> {
    pub(super) code: &'a dyn Code<F>,
    pub(super) entrants: Vec<Entrant<'a, F>>,
    pub(super) channels: Vec<Box<dyn Channel<F> + 'a>>,
    pub(super) plan: Plan,
}

pub(super) enum Entrant<'a, F: Field> {
    Unique(&'a dyn Decoder<F>),
    List(&'a dyn ListDecoder<F>),
}

impl<F: Field> fmt::Debug for Simulation<'_, F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Simulation").field(&self.plan.definition).finish()
    }
}

/// The words of one trial.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trial<F: Field> {
    /// The codeword that was sent, or the rows of an interleaved one.
    pub sent: Vec<F::Element>,
    /// What the decoders were given.
    pub received: Received<F>,
}

impl<'a, F: Field> Simulation<'a, F> {
    /// A simulation of `code` with 1,000 trials and seed 0, as yet without decoders or channels.
    pub fn new(code: &'a dyn Code<F>) -> Self {
        let definition = Definition::new(code.field().order(), code.length(), code.dimension());
        let plan = Plan { definition, decoders: Vec::new() };
        Self { code, entrants: Vec::new(), channels: Vec::new(), plan }
    }

    /// Adds a unique decoder, under a name that no other has.
    #[must_use]
    pub fn decoder(self, name: impl Into<String>, decoder: &'a dyn Decoder<F>) -> Self {
        self.enter(name.into(), decoder.radius().guaranteed(), Entrant::Unique(decoder))
    }

    /// Adds a list decoder, under a name that no other has.
    #[must_use]
    pub fn list_decoder(self, name: impl Into<String>, decoder: &'a dyn ListDecoder<F>) -> Self {
        self.enter(name.into(), decoder.radius().guaranteed(), Entrant::List(decoder))
    }

    fn enter(mut self, name: String, radius: Option<usize>, decoder: Entrant<'a, F>) -> Self {
        self.plan.definition.decoders.push(name);
        self.plan.decoders.push((radius, Duration::ZERO));
        self.entrants.push(decoder);
        self
    }

    /// Records how long it took to build the decoder that was added last.
    ///
    /// # Panics
    /// If there is no decoder yet.
    #[must_use]
    pub fn setup_time(mut self, time: Duration) -> Self {
        self.plan.decoders.last_mut().expect("setup_time follows the decoder that it is about").1 =
            time;
        self
    }

    /// Adds a channel to the sweep.
    #[must_use]
    pub fn channel(mut self, channel: impl Channel<F> + 'a) -> Self {
        self.plan.definition.channels.push(channel.setting());
        self.channels.push(Box::new(channel));
        self
    }

    /// Adds several channels to the sweep.
    #[must_use]
    pub fn channels(self, channels: impl IntoIterator<Item = impl Channel<F> + 'a>) -> Self {
        channels.into_iter().fold(self, Self::channel)
    }

    /// Sets the number of trials for each channel; with a failure limit, the most.
    #[must_use]
    pub fn trials(mut self, trials: u64) -> Self {
        self.plan.definition.trials = trials;
        self
    }

    /// Stops a channel's trials once every decoder has this many unsuccessful ones.
    ///
    /// The limit is tested after 10, 12, 16, 20, 25, 32, 40, 50, 64, 80, 100, 120, … trials, so
    /// that threads, shards and interruptions cannot move the stopping point. Rates and intervals
    /// [allow for](crate::Tally::estimate) this rule.
    #[must_use]
    pub fn max_failures(mut self, failures: u64) -> Self {
        self.plan.definition.max_failures = Some(failures);
        self
    }

    /// Sets the seed from which all words follow.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.plan.definition.seed = seed;
        self
    }

    /// Sets how many [`failed_trials`](crate::Row::failed_trials) are remembered. The default is 20.
    #[must_use]
    pub fn keep_failures(mut self, count: usize) -> Self {
        self.plan.definition.kept_failures = count;
        self
    }

    /// Names the code in reports. The name is part of what defines the run.
    #[must_use]
    pub fn code_name(mut self, name: impl Into<String>) -> Self {
        self.plan.definition.code = name.into();
        self
    }

    /// Records anything else that defines the run, such as a decoder's options. Runs with
    /// different notes neither resume from nor merge with each other.
    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.plan.definition.note = note.into();
        self
    }

    /// Runs all the trials, on rayon's current threads.
    ///
    /// # Errors
    /// No decoder or channel, one given twice, a parameter past its limit, or a decoder's error.
    pub fn run(&self) -> Result<Report, SimulationError> {
        self.run_with(RunOptions::new())
    }

    /// Runs the trials as `options` say.
    ///
    /// # Errors
    /// Those of [`run`](Self::run), and a checkpoint that cannot be written or is not this run's.
    pub fn run_with(&self, options: RunOptions<'_>) -> Result<Report, SimulationError> {
        Ok(runner::run(&[self], options)?.into_reports().remove(0))
    }

    /// The words of any one trial again, such as the [failed](crate::Row::failed_trials) ones.
    ///
    /// # Errors
    /// No channel has this setting, or the channel refuses the code.
    pub fn trial(&self, setting: &Setting, number: u64) -> Result<Trial<F>, SimulationError> {
        let index = self.plan.definition.index_of(setting)?;
        self.draw(index, self.plan.definition.key(index), number)
    }
}
