//! A decoder over any field.

use std::time::{Duration, Instant};

use agcodes_decoders::{Candidate, ListDecoder, Radius, Trace};
use agcodes_field::{Field, Matrix};

use super::width::{elements, labels};
use super::{AnyCode, AnyError, AnyWord};
use crate::spec::{DecoderSpec, NamedDecoder};

/// Fewer words than this are quicker one by one than transposed into the lanes.
pub(super) const LEAST_BATCH: usize = 8;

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
            let field = code.code().field();
            let list = decoder.list_decode_traced(&word.to_received(field)?, trace)?;
            let erase = |found: &Candidate<_>| {
                self.candidate(labels(field, found.codeword()), found.distance(), messages)
            };
            list.iter().map(erase).collect()
        })
    }

    /// The number of words that [`decode_many`](Self::decode_many) takes at once, or 1.
    pub fn lanes(&self) -> usize {
        with_width!(&self.named, decoder => decoder.lanes())
    }

    /// What [`decode`](Self::decode) gives for each word. Hard words without erasures share the
    /// vector lanes.
    pub fn decode_many(
        &self,
        words: &[&AnyWord],
        messages: &Messages,
    ) -> Vec<Result<Vec<AnyCandidate>, AnyError>> {
        let is_plain =
            |word: &AnyWord| word.is_plain() && word.labels().len() == self.code.length();
        let plain: Vec<_> =
            words.iter().filter(|word| is_plain(word)).map(|word| word.labels()).collect();
        let is_batch = self.lanes() > 1 && plain.len() >= LEAST_BATCH;
        // If the batch fails, each word gets its own error below.
        let batch = is_batch.then(|| self.decode_in_lanes(&plain).ok()).flatten();
        let mut batch = batch.unwrap_or_default().into_iter();
        let decode = |word: &&AnyWord| match is_plain(word).then(|| batch.next()).flatten() {
            None => self.decode(word, messages, &mut Trace::off()),
            Some(None) => Ok(Vec::new()),
            Some(Some(codeword)) => {
                let distance = codeword.iter().zip(word.labels()).filter(|(a, b)| a != b).count();
                Ok(vec![self.candidate(codeword, distance, messages)?])
            }
        };
        words.iter().map(decode).collect()
    }

    fn decode_in_lanes(&self, words: &[&[u64]]) -> Result<Vec<Option<Vec<u64>>>, AnyError> {
        with_width!(zip_width!(&self.code.named, &self.named)?, (code, decoder) => {
            decode_in_lanes(code.code().field(), decoder, words)
        })
    }

    fn candidate(
        &self,
        codeword: Vec<u64>,
        distance: usize,
        messages: &Messages,
    ) -> Result<AnyCandidate, AnyError> {
        let mut message = Vec::new();
        // The rows of an interleaved word follow one another, and so do their messages.
        for row in codeword.chunks(self.code.length().max(1)) {
            match messages {
                Messages::None => {}
                Messages::Encoded => message.extend(self.code.message(row)?),
                Messages::At(positions) => message.extend(positions.iter().map(|&at| row[at])),
            }
        }
        Ok(AnyCandidate { codeword, message, distance })
    }
}

fn decode_in_lanes<F: Field>(
    field: &F,
    decoder: &NamedDecoder<F>,
    words: &[&[u64]],
) -> Result<Vec<Option<Vec<u64>>>, AnyError> {
    let rows = Matrix::new(field, words.len(), words[0].len(), elements(field, &words.concat())?)?;
    let mut columns = rows.transpose();
    let found = decoder.list_decode_batch(&mut columns)?;
    let rows = columns.transpose();
    Ok((0..words.len()).map(|i| found[i].then(|| labels(field, rows.row(i)))).collect())
}
