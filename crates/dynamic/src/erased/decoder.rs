//! A decoder over any field.

use std::time::{Duration, Instant};

use agcodes_decoders::{ListDecoder, Radius, Trace};
use agcodes_field::Field;

use super::width::labels;
use super::{AnyCode, AnyError, AnyWord};
use crate::spec::{DecoderSpec, NamedCode, NamedDecoder};

/// A decoder of an [`AnyCode`]. One serves any number of threads.
#[derive(Debug)]
pub struct AnyDecoder {
    code: AnyCode,
    spec: DecoderSpec,
    setup_time: Duration,
    pub(super) named: by_width!(NamedDecoder),
}

/// A codeword that a decoder proposes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AnyCandidate {
    /// Its labels.
    pub codeword: Vec<u64>,
    /// The message that was [asked for](Messages); otherwise empty.
    pub message: Vec<u64>,
    /// The distance from the received word, erased positions not counted.
    pub distance: usize,
}

/// Which message to give with each candidate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Messages {
    /// None, which saves the time to find it.
    None,
    /// The one that [`AnyCode::encode`] takes to the codeword.
    Encoded,
    /// The symbols at these positions, such as an information set.
    At(Vec<usize>),
}

impl AnyCode {
    /// Each decoder that applies, with its radius; see [`DecoderSpec::applicable`].
    pub fn applicable_decoders(&self) -> Vec<(DecoderSpec, Radius)> {
        with_width!(&self.named, named => DecoderSpec::applicable(named))
    }

    /// The `named` decoder with all its parameters, or else the default one for `radius`.
    ///
    /// # Errors
    /// Those of [`DecoderSpec::completed`] and [`DecoderSpec::default_for`].
    pub fn choose_decoder(
        &self,
        named: Option<&DecoderSpec>,
        radius: Option<usize>,
    ) -> Result<DecoderSpec, AnyError> {
        Ok(with_width!(&self.named, code => match named {
            Some(spec) => spec.completed(code, radius),
            None => DecoderSpec::default_for(code, radius),
        })?)
    }

    /// Builds the decoder that `spec` names.
    ///
    /// # Errors
    /// Those of [`DecoderSpec::build`].
    pub fn decoder(&self, spec: &DecoderSpec) -> Result<AnyDecoder, AnyError> {
        let start = Instant::now();
        let named = map_width!(&self.named, code => spec.build(code)?);
        Ok(AnyDecoder {
            code: self.clone(),
            spec: spec.clone(),
            setup_time: start.elapsed(),
            named,
        })
    }
}

impl AnyDecoder {
    /// The code.
    pub fn code(&self) -> &AnyCode {
        &self.code
    }

    /// What the decoder was built from. It prints as the decoder's name.
    pub fn spec(&self) -> &DecoderSpec {
        &self.spec
    }

    /// The time that building it took.
    pub fn setup_time(&self) -> Duration {
        self.setup_time
    }

    /// The number of errors corrected.
    pub fn radius(&self) -> Radius {
        with_width!(&self.named, decoder => decoder.radius())
    }

    /// See [`NamedDecoder::is_complete_within_radius`].
    pub fn is_complete_within_radius(&self, erasures: usize) -> bool {
        with_width!(&self.named, decoder => decoder.is_complete_within_radius(erasures))
    }

    /// The candidates for `word`, best first.
    ///
    /// # Errors
    /// The word has another length than the code or a label outside its field, or is of a kind
    /// that this decoder does not take.
    pub fn decode(
        &self,
        word: &AnyWord,
        messages: &Messages,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<AnyCandidate>, AnyError> {
        with_width!(zip_width!(&self.code.named, &self.named)?, (code, decoder) => {
            decode(code, decoder, word, messages, trace)
        })
    }
}

fn decode<F: Field>(
    named: &NamedCode<F>,
    decoder: &NamedDecoder<F>,
    word: &AnyWord,
    messages: &Messages,
    trace: &mut Trace<'_>,
) -> Result<Vec<AnyCandidate>, AnyError> {
    let (code, field) = (named.code(), named.code().field());
    let mut list = Vec::new();
    for candidate in decoder.list_decode_traced(&word.to_received(field)?, trace)? {
        let mut message = Vec::new();
        // The rows of an interleaved word follow one another, and so do their messages.
        for row in candidate.codeword().chunks(code.length().max(1)) {
            match messages {
                Messages::None => {}
                Messages::Encoded => message.extend(labels(field, &code.message(row)?)),
                Messages::At(positions) => {
                    message.extend(positions.iter().map(|&position| field.label(row[position])));
                }
            }
        }
        let codeword = labels(field, candidate.codeword());
        list.push(AnyCandidate { codeword, message, distance: candidate.distance() });
    }
    Ok(list)
}
