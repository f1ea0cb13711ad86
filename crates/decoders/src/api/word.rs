//! What goes into a decoder, and what comes out.

use std::hash::{Hash, Hasher};

use agcodes_field::Field;

use crate::DecoderError;

/// A received word: symbols, some of which may be erased.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Received<F: Field> {
    symbols: Vec<F::Element>,
    erasures: Vec<usize>,
}

impl<F: Field> Received<F> {
    /// A word without erasures.
    pub fn new(symbols: Vec<F::Element>) -> Self {
        Self { symbols, erasures: Vec::new() }
    }

    /// A word whose symbols at `positions`, counted from 0, are unknown and ignored.
    ///
    /// # Errors
    /// [`DecoderError::ErasurePosition`] if a position lies outside the word.
    pub fn with_erasures(
        symbols: Vec<F::Element>,
        positions: impl IntoIterator<Item = usize>,
    ) -> Result<Self, DecoderError> {
        let mut erasures: Vec<usize> = positions.into_iter().collect();
        erasures.sort_unstable();
        erasures.dedup();
        match erasures.last() {
            Some(&position) if position >= symbols.len() => {
                Err(DecoderError::ErasurePosition { position, length: symbols.len() })
            }
            _ => Ok(Self { symbols, erasures }),
        }
    }

    /// A word in which `None` is an erasure.
    pub fn from_options(field: &F, symbols: &[Option<F::Element>]) -> Self {
        Self {
            symbols: symbols.iter().map(|symbol| symbol.unwrap_or(field.zero())).collect(),
            erasures: (0..symbols.len()).filter(|&i| symbols[i].is_none()).collect(),
        }
    }

    /// The symbols. An erased position holds an arbitrary one.
    pub fn symbols(&self) -> &[F::Element] {
        &self.symbols
    }

    /// The erased positions, in increasing order.
    pub fn erasures(&self) -> &[usize] {
        &self.erasures
    }

    /// The number of positions, erased ones included.
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Whether the word has no position.
    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    /// The Hamming distance to `word`, erased positions not counted.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn distance(&self, word: &[F::Element]) -> usize {
        assert_eq!(self.len(), word.len(), "words of different lengths have no distance");
        // Counting in bytes lets the comparison fill whole vectors.
        let blocks = self.symbols.chunks(128).zip(word.chunks(128));
        let differing: usize = blocks
            .map(|(a, b)| {
                a.iter().zip(b).fold(0u8, |sum, (a, b)| sum.wrapping_add((a != b).into()))
            })
            .map(usize::from)
            .sum();
        differing - self.erasures.iter().filter(|&&i| self.symbols[i] != word[i]).count()
    }

    pub(crate) fn check_length(&self, expected: usize) -> Result<(), DecoderError> {
        if self.len() == expected {
            Ok(())
        } else {
            Err(DecoderError::WordLength { expected, found: self.len() })
        }
    }
}

/// A codeword that a decoder proposes. The code's `message` method gives its message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate<F: Field> {
    codeword: Vec<F::Element>,
    distance: usize,
}

impl<F: Field> Hash for Candidate<F> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.codeword.hash(state);
    }
}

impl<F: Field> Candidate<F> {
    /// Proposes `codeword` for the word `received`.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn new(codeword: Vec<F::Element>, received: &Received<F>) -> Self {
        Self { distance: received.distance(&codeword), codeword }
    }

    /// The codeword.
    pub fn codeword(&self) -> &[F::Element] {
        &self.codeword
    }

    /// The codeword, by value.
    pub fn into_codeword(self) -> Vec<F::Element> {
        self.codeword
    }

    /// The Hamming distance from the received word, erased positions not counted.
    pub fn distance(&self) -> usize {
        self.distance
    }
}
