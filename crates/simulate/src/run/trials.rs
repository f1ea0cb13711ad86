//! Drawing, decoding and judging words: all that a run does over the field.

use std::time::{Duration, Instant};

use agcodes_decoders::{Candidate, DecoderError, Received, Trace};
use agcodes_field::{Field, Random};

use super::simulation::{Entrant, Simulation, Trial};
use crate::error::{SimulationError, require};
use crate::report::Counts;
use crate::report::definition::Definition;
use crate::report::tally::Outcome;

/// A batch fills the lanes up to this many times, which spreads the cost of a call.
const FILLS: usize = 4;

/// A simulation, as far as it does not depend on the field.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub(super) definition: Definition,
    /// Each decoder's guaranteed radius, and the time that building it took.
    pub(super) decoders: Vec<(Option<usize>, Duration)>,
}

/// The words of a trial, by their labels.
pub(super) struct Words {
    pub(super) sent: Vec<u64>,
    pub(super) received: Vec<u64>,
    pub(super) erased: Vec<usize>,
    pub(super) ratios: Option<Vec<f64>>,
    pub(super) depth: usize,
}

/// Some trials of one setting.
pub(super) struct Batch<'a> {
    pub(super) setting: usize,
    /// The seed of the setting's streams.
    pub(super) key: u64,
    /// In increasing order.
    pub(super) numbers: &'a [u64],
}

/// A [`Simulation`] with its field erased.
pub(super) trait Trials: Sync {
    fn plan(&self) -> &Plan;

    fn words(&self, setting: usize, number: u64) -> Result<Words, SimulationError>;

    /// The most words that any decoder takes at once.
    fn lanes(&self) -> usize;

    /// Adds the outcomes of `batch` to the counts of each decoder.
    fn run(&self, batch: &Batch<'_>, counts: &mut [Counts]) -> Result<(), SimulationError>;
}

impl Plan {
    pub(super) fn decoder_error(
        &self,
        decoder: usize,
        setting: usize,
        trial: u64,
        error: DecoderError,
    ) -> SimulationError {
        SimulationError::Decoder {
            decoder: self.definition.decoders[decoder].clone(),
            setting: self.definition.channels[setting].to_string(),
            trial,
            error: Box::new(error),
        }
    }

    /// Checks what a channel made of a word, given the symbols and rows before and after.
    pub(super) fn check_shape(
        &self,
        setting: usize,
        sent: (usize, usize),
        received: (usize, usize),
    ) -> Result<(), SimulationError> {
        require(sent == received, || {
            let setting = &self.definition.channels[setting];
            match sent.0 == received.0 {
                true => format!("the channel {setting} turned {} rows into {}", sent.1, received.1),
                false => {
                    format!("the channel {setting} turned {} symbols into {}", sent.0, received.0)
                }
            }
        })
    }

    /// Counts trials whose hard word every decoder took to the sent one alone.
    pub(super) fn record_successes(&self, trials: u64, counts: &mut [Counts]) {
        if trials > 0 {
            for counts in counts {
                counts.tally.record_successes(trials);
            }
        }
    }

    pub(super) fn record(&self, trial: u64, outcomes: &[Outcome], counts: &mut [Counts]) {
        for (counts, own) in counts.iter_mut().zip(outcomes) {
            counts.record(trial, own, outcomes, self.definition.kept_failures);
        }
    }
}

impl<F: Field> Trials for Simulation<'_, F> {
    fn plan(&self) -> &Plan {
        &self.plan
    }

    fn words(&self, setting: usize, number: u64) -> Result<Words, SimulationError> {
        let Trial { sent, received } =
            self.draw(setting, self.plan.definition.key(setting), number)?;
        let field = self.code.field();
        let labels = |word: &[F::Element]| word.iter().map(|&symbol| field.label(symbol)).collect();
        Ok(Words {
            sent: labels(&sent),
            received: labels(received.symbols()),
            erased: received.erased_symbols().to_vec(),
            ratios: received.likelihoods().and_then(|soft| soft.bit_ratios()).map(<[f64]>::to_vec),
            depth: received.depth(),
        })
    }

    fn lanes(&self) -> usize {
        self.entrants.iter().map(Entrant::lanes).max().unwrap_or(1)
    }

    fn run(&self, batch: &Batch<'_>, counts: &mut [Counts]) -> Result<(), SimulationError> {
        let (lanes, mut rest) = (self.lanes(), batch.numbers);
        // A few words are decoded sooner one by one.
        while lanes > 1 && rest.len() > lanes / 8 && self.channels[batch.setting].depth() == 1 {
            let numbers;
            (numbers, rest) = rest.split_at(rest.len().min(lanes.saturating_mul(FILLS)));
            self.run_in_lanes(&Batch { numbers, ..*batch }, counts)?;
        }
        let mut outcomes = vec![Outcome::default(); counts.len()];
        for &number in rest {
            let trial = self.draw(batch.setting, batch.key, number)?;
            for (index, outcome) in outcomes.iter_mut().enumerate() {
                counts[index].seconds +=
                    self.try_decoder(index, &trial, outcome).map_err(|error| {
                        self.plan.decoder_error(index, batch.setting, number, error)
                    })?;
            }
            self.plan.record(number, &outcomes, counts);
        }
        Ok(())
    }
}

impl<F: Field> Simulation<'_, F> {
    pub(super) fn draw(
        &self,
        setting: usize,
        key: u64,
        number: u64,
    ) -> Result<Trial<F>, SimulationError> {
        let (field, channel) = (self.code.field(), &self.channels[setting]);
        crate::channel::check_depth(channel.depth())?;
        let mut random = Random::with_stream(key, number);
        let mut row = || self.code.encode(&random.elements(field, self.plan.definition.k));
        let mut sent = row()?;
        for _ in 1..channel.depth() {
            sent.extend_from_slice(&row()?);
        }
        let received = channel.transmit(field, &sent, &mut random)?;
        let shape = (received.len(), received.depth());
        self.plan.check_shape(setting, (sent.len(), channel.depth()), shape)?;
        Ok(Trial { sent, received })
    }

    /// Writes the outcome of one decoder, and returns the seconds that it took.
    pub(super) fn try_decoder(
        &self,
        index: usize,
        trial: &Trial<F>,
        outcome: &mut Outcome,
    ) -> Result<f64, DecoderError> {
        outcome.events.clear();
        let start = Instant::now();
        let list = self.entrants[index]
            .decode(&trial.received, &mut Trace::events(&mut outcome.events))?;
        let seconds = start.elapsed().as_secs_f64();
        judge(self.code.field(), trial, &list, outcome)?;
        Ok(seconds)
    }
}

impl<F: Field> Entrant<'_, F> {
    pub(super) fn lanes(&self) -> usize {
        match self {
            Self::Unique(decoder) => decoder.lanes(),
            Self::List(decoder) => decoder.lanes(),
        }
    }

    /// A decoder that refuses an interleaved word gets its rows one by one. Their first candidates
    /// together make the one candidate.
    fn decode(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        let whole = match self {
            Self::Unique(decoder) => decoder.decode_traced(word, trace).map(Vec::from_iter),
            Self::List(decoder) => decoder.list_decode_traced(word, trace),
        };
        let is_refused =
            matches!(whole, Err(DecoderError::Depth { .. } | DecoderError::WordLength { .. }));
        if word.depth() == 1 || !is_refused {
            return whole;
        }
        let mut rows = Vec::with_capacity(word.len());
        for row in 0..word.depth() {
            match self.decode(&word.row(row), trace)?.first() {
                Some(candidate) => rows.extend_from_slice(candidate.codeword()),
                None => return Ok(Vec::new()),
            }
        }
        Ok(vec![Candidate::new(rows, word)])
    }
}

pub(super) fn judge<F: Field>(
    field: &F,
    Trial { sent, received }: &Trial<F>,
    list: &[Candidate<F>],
    outcome: &mut Outcome,
) -> Result<(), DecoderError> {
    let rank = list.iter().position(|candidate| candidate.codeword() == sent);
    (outcome.success, outcome.list_size) = (rank.is_some(), list.len());
    outcome.ml_error = received.likelihoods().map(|_| false);
    for other in list.iter().map(Candidate::codeword).filter(|other| other != sent) {
        if other.len() != sent.len() {
            return Err(DecoderError::WordLength { expected: sent.len(), found: other.len() });
        }
        if outcome.ml_error == Some(false) {
            outcome.ml_error = Some(received.cost(field, other) < received.cost(field, sent));
        }
    }
    outcome.frame_error = (rank != Some(0)).then(|| {
        let output = list.first().map_or(received.symbols(), Candidate::codeword);
        let (mut symbols, mut bits) = (0, 0);
        for (&found, &right) in output.iter().zip(sent) {
            symbols += u64::from(found != right);
            bits += u64::from((field.label(found) ^ field.label(right)).count_ones());
        }
        if list.is_empty() {
            let erased = received.erased_symbols().iter();
            symbols += erased.filter(|&&index| output[index] == sent[index]).count() as u64;
        }
        (symbols, if field.characteristic() == 2 { bits } else { 0 })
    });
    Ok(())
}
