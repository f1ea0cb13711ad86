//! A received word over any field.

use std::io::Read;

use agcodes_decoders::Received;
use agcodes_field::Field;

use super::width::{elements, labels};
use super::{AnyCode, AnyError};
use crate::words::{ParsedWord, WordReader};

/// A received word, by the labels of its symbols. The rows of an interleaved one follow one another.
#[derive(Clone, Debug, PartialEq)]
pub struct AnyWord {
    labels: Vec<u64>,
    erasures: Vec<usize>,
    depth: usize,
    soft: Option<Soft>,
}

#[derive(Clone, Debug, PartialEq)]
enum Soft {
    BitRatios(Vec<f64>),
    Likelihoods(Vec<f64>),
}

impl AnyWord {
    /// The word with these labels, of which those at `erasures` are unknown.
    pub fn new(labels: Vec<u64>, erasures: Vec<usize>) -> Self {
        Self { labels, erasures, depth: 1, soft: None }
    }

    /// The same symbols, cut into `depth` rows. A decoder refuses a depth that does not divide them.
    #[must_use]
    pub fn with_depth(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// The labels, which for a soft word are the likeliest. An erased position holds an arbitrary one.
    pub fn labels(&self) -> &[u64] {
        &self.labels
    }

    /// The erased symbols, as indices into the labels.
    pub fn erasures(&self) -> &[usize] {
        &self.erasures
    }

    /// The number of rows.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The columns in which some row is erased, in increasing order.
    pub fn erased_columns(&self) -> Vec<usize> {
        let length = (self.labels.len() / self.depth.max(1)).max(1);
        let mut columns: Vec<_> = self.erasures.iter().map(|symbol| symbol % length).collect();
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// The ratios log(P(0)/P(1)) of the bits, if the word was made from such.
    pub fn bit_ratios(&self) -> Option<&[f64]> {
        match &self.soft {
            Some(Soft::BitRatios(ratios)) => Some(ratios),
            _ => None,
        }
    }

    /// The logarithm of how many times likelier the labels are than `codeword`, if the word has
    /// [bit ratios](Self::bit_ratios). It is infinite if `codeword` contradicts a certain bit.
    pub fn cost(&self, codeword: &[u64]) -> Option<f64> {
        let ratios = self.bit_ratios()?;
        let symbols = ratios.chunks((ratios.len() / self.labels.len().max(1)).max(1));
        let mut cost = 0.0;
        for (symbol, (label, sent)) in symbols.zip(self.labels.iter().zip(codeword)) {
            for (bit, ratio) in symbol.iter().enumerate() {
                cost += if (label ^ sent) >> bit & 1 == 1 { ratio.abs() } else { 0.0 };
            }
        }
        Some(cost)
    }

    /// Whether it is one row of hard symbols, none of them erased.
    pub(super) fn is_plain(&self) -> bool {
        self.depth == 1 && self.erasures.is_empty() && self.soft.is_none()
    }

    pub(super) fn of<F: Field>(field: &F, word: &Received<F>) -> Self {
        let ratios = word.likelihoods().and_then(|likelihoods| likelihoods.bit_ratios());
        Self {
            labels: labels(field, word.symbols()),
            erasures: word.erased_symbols().to_vec(),
            depth: word.depth(),
            soft: ratios.map(|ratios| Soft::BitRatios(ratios.to_vec())),
        }
    }

    pub(super) fn to_received<F: Field>(&self, field: &F) -> Result<Received<F>, AnyError> {
        let word = match &self.soft {
            None => Received::with_erasures(elements(field, &self.labels)?, self.erasures.clone()),
            Some(Soft::BitRatios(ratios)) => Received::from_bit_ratios(field, ratios.clone()),
            Some(Soft::Likelihoods(all)) => Received::from_likelihoods(field, all.clone()),
        }?;
        Ok(if self.depth == 1 { word } else { word.with_depth(self.depth)? })
    }
}

impl From<ParsedWord> for AnyWord {
    fn from(word: ParsedWord) -> Self {
        let (labels, erasures) = word.into_parts();
        Self::new(labels, erasures)
    }
}

impl AnyCode {
    /// A reader of words of `length` symbols over the code's field.
    pub fn reader(
        &self,
        input: Box<dyn Read + Send>,
        length: usize,
    ) -> WordReader<Box<dyn Read + Send>> {
        with_width!(&self.named, named => WordReader::new(input, named.code().field(), length))
    }

    /// The soft word with these ratios log(P(0)/P(1)), each label's lowest bit first.
    ///
    /// # Errors
    /// Those of [`Received::from_bit_ratios`].
    pub fn word_from_bit_ratios(&self, ratios: Vec<f64>) -> Result<AnyWord, AnyError> {
        with_width!(&self.named, named => {
            let field = named.code().field();
            Ok(AnyWord::of(field, &Received::from_bit_ratios(field, ratios)?))
        })
    }

    /// The soft word with these likelihoods: for each position, one for each label.
    ///
    /// # Errors
    /// Those of [`Received::from_likelihoods`].
    pub fn word_from_likelihoods(&self, likelihoods: Vec<f64>) -> Result<AnyWord, AnyError> {
        let word = with_width!(&self.named, named => {
            let field = named.code().field();
            AnyWord::of(field, &Received::from_likelihoods(field, likelihoods.clone())?)
        });
        Ok(AnyWord { soft: Some(Soft::Likelihoods(likelihoods)), ..word })
    }

    /// Explains a failure to decode, if erasures are its cause.
    ///
    /// # Errors
    /// Those of [`Received::check_erasures`].
    pub fn check_erasures(&self, word: &AnyWord) -> Result<(), AnyError> {
        with_width!(&self.named, named => {
            Ok(word.to_received(named.code().field())?.check_erasures(named.code())?)
        })
    }
}
