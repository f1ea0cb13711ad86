//! Simulations of any number of codes, over any fields.

use std::fmt;
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;
use std::sync::Arc;

use agcodes_decoders::ListDecoder;
use agcodes_field::Field;
use agcodes_simulate::{
    Channel, Comparison, Gaussian, Merger, Noise, Report, Results, RunOptions, Setting, Simulation,
};

use super::width::labels;
use super::{AnyCode, AnyDecoder, AnyError, AnyWord};
use crate::spec::{DecoderSpec, NamedCode, ReducerSpec};
use crate::text::decoded;

/// The decoders that some release has chosen by default, apart from Guruswami–Sudan.
const FORMER_DEFAULTS: [&str; 4] = ["berlekamp-massey", "sakata", "power:l=1", "extended"];

pub(super) type SharedDecoder<F> = Arc<dyn ListDecoder<F>>;
pub(super) type SharedChannel<F> = Arc<dyn Channel<F>>;
pub(super) type AnySimulation<'a> = super::width::ByWidth<
    Simulation<'a, agcodes_field::Field8>,
    Simulation<'a, agcodes_field::Field16>,
    Simulation<'a, agcodes_field::Field32>,
    Simulation<'a, agcodes_field::Field64>,
>;

/// A decoder that has no spec.
#[derive(Clone)]
pub struct OwnDecoder(pub(super) by_width!(SharedDecoder));

/// A channel that is not built in.
#[derive(Clone)]
pub struct OwnChannel(pub(super) by_width!(SharedChannel));

impl fmt::Debug for OwnDecoder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("OwnDecoder").finish_non_exhaustive()
    }
}

impl fmt::Debug for OwnChannel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("OwnChannel").finish_non_exhaustive()
    }
}

/// A decoder in a simulation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Entrant {
    /// One of ours.
    Named(Arc<AnyDecoder>),
    /// Any other.
    Own(OwnDecoder),
}

/// A setting of the channel, for any code.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyChannel {
    /// Errors and erasures.
    Noise(Noise),
    /// BPSK over a [`Gaussian`] channel at this Eb/N0 in decibels, and each code's own rate.
    Gaussian(f64),
    /// Any other, which has its own depth.
    Own(OwnChannel),
}

/// A simulation of one or more codes on the same channels.
///
/// ```
/// use agcodes_dynamic::erased::{AnyChannel, AnyCode, Experiment};
///
/// let mut experiment = Experiment::new(vec![AnyChannel::Gaussian(5.0)]);
/// for name in ["hermitian:q=2,m=4", "rs:q=8,n=7,k=3"] {
///     experiment.add_code(AnyCode::new(&name.parse()?)?, &["sakata", "gmd"], None)?;
/// }
/// let results = experiment.comparison()?.run()?;
/// assert_eq!(results.reports()[1].rows()[1].decoder(), "gmd");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Experiment {
    /// The codes, each with its decoders under their names in the results.
    pub codes: Vec<(AnyCode, Vec<(String, Entrant)>)>,
    /// The settings of the channel.
    pub channels: Vec<AnyChannel>,
    /// The depth of interleaving, for the built-in channels and the decoders added by name.
    pub depth: usize,
    /// The reducer of the decoders added by name.
    pub reducer: ReducerSpec,
    /// Anything else that decides the counts, such as the version of an outside decoder.
    pub note: String,
    /// The seed.
    pub seed: u64,
    /// The trials for each setting.
    pub trials: u64,
    /// The unsuccessful trials after which a setting ends.
    pub max_failures: Option<u64>,
    /// How many unsuccessful trials to remember.
    pub keep_failures: Option<usize>,
}

impl Experiment {
    /// An experiment of 1,000 trials with seed 0, as yet without a code.
    pub fn new(channels: Vec<AnyChannel>) -> Self {
        Self {
            codes: Vec::new(),
            channels,
            depth: 1,
            reducer: ReducerSpec::default(),
            note: String::new(),
            seed: 0,
            trials: 1000,
            max_failures: None,
            keep_failures: None,
        }
    }

    /// Adds `code` and builds the named decoders for it.
    ///
    /// Without a name it gets the default decoder. That can change between releases, so a run that
    /// is resumed from `saved` results keeps the default with which it began.
    ///
    /// # Errors
    /// A channel does not suit the code, or a decoder the code or the channels.
    pub fn add_code(
        &mut self,
        code: AnyCode,
        names: &[&str],
        saved: Option<&Results>,
    ) -> Result<(), AnyError> {
        self.check_channels(&code)?;
        let mut decoders = Vec::new();
        let former =
            saved.filter(|_| names.is_empty()).and_then(|saved| former_default(&code, saved));
        for name in names.iter().map(|name| name.trim()).chain(former) {
            let named = name.parse::<DecoderSpec>()?.with_depth(self.depth);
            let spec = code.choose_decoder(Some(&named), None)?;
            decoders.push((name.to_owned(), self.entrant(&code, spec)?));
        }
        if decoders.is_empty() {
            let spec = code.choose_decoder(None, None)?;
            decoders.push((spec.to_string(), self.entrant(&code, spec)?));
        }
        self.codes.push((code, decoders));
        Ok(())
    }

    fn check_channels(&self, code: &AnyCode) -> Result<(), AnyError> {
        for channel in &self.channels {
            match *channel {
                AnyChannel::Noise(noise) => {
                    noise.interleaved(self.depth).check_length(code.length())?
                }
                AnyChannel::Gaussian(ebn0) => {
                    self.gaussian(code, ebn0).check(code.field().order())?
                }
                AnyChannel::Own(_) => {}
            }
        }
        Ok(())
    }

    fn gaussian(&self, code: &AnyCode, ebn0: f64) -> Gaussian {
        Gaussian::new(ebn0, code.length(), code.dimension()).interleaved(self.depth)
    }

    fn entrant(&self, code: &AnyCode, spec: DecoderSpec) -> Result<Entrant, AnyError> {
        let is_hard = |channel: &AnyChannel| matches!(channel, AnyChannel::Noise(_));
        if spec.is_soft() && self.channels.iter().any(is_hard) {
            return Err(AnyError::Invalid(format!(
                "{spec} is a soft decoder, and a channel of errors and erasures gives no \
                 likelihoods; use ebn0"
            )));
        }
        let spec = spec.with_reducer(self.reducer).with_depth(self.depth);
        Ok(Entrant::Named(Arc::new(code.decoder(&spec)?)))
    }

    /// The simulations of all codes, ready to run.
    ///
    /// # Errors
    /// A decoder or channel lies over another field than its code.
    pub fn comparison(&self) -> Result<Comparison<'_>, AnyError> {
        let mut comparison = Comparison::new();
        for index in 0..self.codes.len() {
            comparison = with_width!(self.simulation(index)?, own => comparison.with(own));
        }
        Ok(comparison)
    }

    /// Runs the trials as `options` say.
    ///
    /// # Errors
    /// Those of [`comparison`](Self::comparison) and [`Comparison::run_with`].
    pub fn run(&self, options: RunOptions<'_>) -> Result<Results, AnyError> {
        Ok(self.comparison()?.run_with(options)?)
    }

    /// The sent and the received word of one trial of the code with this index.
    ///
    /// # Errors
    /// The experiment has no such code or setting.
    pub fn replay(
        &self,
        code: usize,
        setting: &Setting,
        number: u64,
    ) -> Result<(Vec<u64>, AnyWord), AnyError> {
        let simulation = self.simulation(code)?;
        with_width!(zip_width!(simulation, &self.codes[code].0.named)?, (simulation, named) => {
            let (trial, field) = (simulation.trial(setting, number)?, named.code().field());
            Ok((labels(field, &trial.sent), AnyWord::of(field, &trial.received)))
        })
    }

    pub(super) fn simulation(&self, index: usize) -> Result<AnySimulation<'_>, AnyError> {
        let absent = || AnyError::Invalid(format!("the experiment has no code {index}"));
        let (code, decoders) = self.codes.get(index).ok_or_else(absent)?;
        let name = code.spec().to_string();
        let note = match self.reducer == ReducerSpec::default() {
            true => self.note.clone(),
            false => format!("reducer {} {}", self.reducer, self.note).trim_end().to_owned(),
        };
        let mut simulation =
            map_width!(&code.named, named => self.start(named).code_name(name).note(note));
        for channel in &self.channels {
            simulation = match channel {
                AnyChannel::Noise(noise) => {
                    map_width!(simulation, own => own.channel(noise.interleaved(self.depth)))
                }
                AnyChannel::Gaussian(ebn0) => {
                    map_width!(simulation, own => own.channel(self.gaussian(code, *ebn0)))
                }
                AnyChannel::Own(OwnChannel(channel)) => {
                    map_width!(zip_width!(simulation, channel)?, (own, channel) => own.channel(Arc::clone(channel)))
                }
            };
        }
        for (name, entrant) in decoders {
            simulation = match entrant {
                Entrant::Named(decoder) => {
                    map_width!(zip_width!(simulation, &decoder.named)?, (own, named) => {
                        own.list_decoder(name, named).setup_time(decoder.setup_time())
                    })
                }
                Entrant::Own(OwnDecoder(decoder)) => {
                    map_width!(zip_width!(simulation, decoder)?, (own, decoder) => own.list_decoder(name, &**decoder))
                }
            };
        }
        Ok(simulation)
    }

    fn start<'a, F: Field>(&self, named: &'a NamedCode<F>) -> Simulation<'a, F> {
        let mut simulation = Simulation::new(named.code()).seed(self.seed).trials(self.trials);
        if let Some(failures) = self.max_failures {
            simulation = simulation.max_failures(failures);
        }
        if let Some(count) = self.keep_failures {
            simulation = simulation.keep_failures(count);
        }
        simulation
    }
}

/// The decoder of `code` in `saved`, if a run that named none could have had it.
fn former_default<'a>(code: &AnyCode, saved: &'a Results) -> Option<&'a str> {
    let own = code.spec().to_string();
    let [name] =
        saved.reports().iter().find(|report| report.code_name() == own).map(Report::decoders)?
    else {
        return None;
    };
    // Guruswami–Sudan was the last resort, on curves without a place to vote at.
    let can_vote = || "sakata".parse().is_ok_and(|spec| code.decoder(&spec).is_ok());
    (FORMER_DEFAULTS.contains(&name.as_str()) || name.starts_with("gs:") && !can_vote())
        .then_some(name)
}

/// The results in a checkpoint, for [`Experiment::add_code`]; `None` if there are none to read. A
/// run that is given the file says what is wrong with it.
pub fn saved_results(checkpoint: &Path) -> Option<Results> {
    let (mut file, mut merger) =
        (checkpoint.is_file().then(|| File::open(checkpoint))?.ok()?, Merger::new());
    read_results(&mut merger, "", &mut file).ok()?;
    merger.into_shard().ok()
}

/// Like [`Merger::read`], for text as shells and editors save it: UTF-8, or UTF-16 with a
/// byte-order mark.
///
/// # Errors
/// Those of [`Merger::read`].
pub fn read_results(
    merger: &mut Merger,
    origin: &str,
    input: &mut dyn Read,
) -> Result<(), AnyError> {
    Ok(merger.read(origin, &mut BufReader::new(decoded(input)))?)
}
