//! A received word over any field.

use std::io::Read;

use agcodes_decoders::Received;
use agcodes_field::Field;

use super::width::{elements, labels};
use super::{AnyCode, AnyError};
use crate::words::{ParsedWord, WordReader};

/// A received word, by the labels of its symbols.
#[derive(Clone, Debug, PartialEq)]
pub struct AnyWord {
    labels: Vec<u64>,
    erasures: Vec<usize>,
}

impl AnyWord {
    /// The word with these labels, of which those at `erasures` are unknown.
    pub fn new(labels: Vec<u64>, erasures: Vec<usize>) -> Self {
        Self { labels, erasures }
    }

    /// The labels. An erased position holds an arbitrary one.
    pub fn labels(&self) -> &[u64] {
        &self.labels
    }

    /// The erased positions.
    pub fn erasures(&self) -> &[usize] {
        &self.erasures
    }

    pub(super) fn of<F: Field>(field: &F, word: &Received<F>) -> Self {
        Self::new(labels(field, word.symbols()), word.erasures().to_vec())
    }

    pub(super) fn to_received<F: Field>(&self, field: &F) -> Result<Received<F>, AnyError> {
        Ok(Received::with_erasures(elements(field, &self.labels)?, self.erasures.clone())?)
    }
}

impl From<&ParsedWord> for AnyWord {
    fn from(word: &ParsedWord) -> Self {
        Self::new(word.labels().to_vec(), word.erasures().to_vec())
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
}
