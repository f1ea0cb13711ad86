//! Files of soft words: a log-likelihood ratio for each bit.

use std::io::Read;

use super::draft::Size;
use super::reader::Reader;
use super::symbols::Symbols;
use super::{Item, Note, ReadOptions, WordError, WordReader, decoded, faulty};

/// The ratios log(P(0)/P(1)) of the bits of one word.
#[derive(Clone, Debug, PartialEq)]
pub struct ParsedRatios {
    line: usize,
    ratios: Vec<f64>,
}

impl ParsedRatios {
    /// The line on which the word starts, counting from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The ratios. None is NaN, and an infinite one is a certain bit.
    pub fn ratios(&self) -> &[f64] {
        &self.ratios
    }
}

/// Reads lines of log-likelihood ratios, in every layout that a [`WordReader`] reads.
///
/// `?` is the ratio 0. A line of zeros and ones is refused, since those are bits and would all be
/// taken for zeros.
///
/// ```
/// use agcodes_dynamic::words::RatioReader;
///
/// let mut words = RatioReader::new("[2.5e+00 -Inf ?; 1 NaN 3]".as_bytes(), 3);
/// assert_eq!(words.next().unwrap()?.ratios(), [2.5, f64::NEG_INFINITY, 0.0]);
/// assert!(words.next().unwrap().is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct RatioReader<R>(WordReader<R>);

impl<R: Read> RatioReader<R> {
    /// A reader of words that have `bits` ratios. It does its own buffering.
    pub fn new(input: R, bits: usize) -> Self {
        let reader = Reader::new(Symbols::Ratios, Size { length: bits, noun: "ratio" });
        Self(WordReader { input: decoded(input), reader })
    }

    /// See [`WordReader::with_options`]. The notation has no effect.
    #[must_use]
    pub fn with_options(self, options: ReadOptions) -> Self {
        Self(self.0.with_options(options))
    }

    /// See [`WordReader::take_notes`].
    pub fn take_notes(&mut self) -> Vec<Note> {
        self.0.take_notes()
    }

    /// See [`WordReader::next_batch`].
    pub fn next_batch(&mut self) -> Vec<Result<ParsedRatios, WordError>> {
        self.0.next_batch().into_iter().map(ratios).collect()
    }
}

impl<R: Read> Iterator for RatioReader<R> {
    type Item = Result<ParsedRatios, WordError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(ratios)
    }
}

fn ratios(item: Item) -> Result<ParsedRatios, WordError> {
    let word = item?;
    let ones = word.labels.iter().filter(|&&bits| bits == 1_f64.to_bits()).count();
    let zeros = word.labels.iter().filter(|&&bits| bits == 0).count();
    if ones > 0 && zeros > word.erasures.len() && ones + zeros == word.labels.len() {
        let message = "these are bits, not ratios, which are positive for 0 and negative for 1";
        return Err(faulty(word.line, None, message));
    }
    Ok(ParsedRatios {
        line: word.line,
        ratios: word.labels.into_iter().map(f64::from_bits).collect(),
    })
}
