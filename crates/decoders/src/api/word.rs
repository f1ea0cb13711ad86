//! What goes into a decoder, and what comes out.

use std::hash::{Hash, Hasher};

use agcodes_codes::Code;
use agcodes_field::Field;

use super::{DecoderError, Likelihoods};

/// A received word: symbols, some of which may be erased.
///
/// A *soft* word also has [`Likelihoods`], and its symbols are the hard decisions, so every decoder
/// can read it. An *interleaved* word is several words of one code, its rows, stored one after
/// another. Its errors and erasures are counted in columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Received<F: Field> {
    symbols: Vec<F::Element>,
    pub(super) erasures: Vec<usize>,
    pub(super) likelihoods: Option<Likelihoods>,
    depth: usize,
    /// With several rows, the erased symbols, so that a row loses none for another's sake.
    erased_symbols: Vec<usize>,
}

impl<F: Field> Received<F> {
    /// A word without erasures.
    pub fn new(symbols: Vec<F::Element>) -> Self {
        Self {
            symbols,
            erasures: Vec::new(),
            likelihoods: None,
            depth: 1,
            erased_symbols: Vec::new(),
        }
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
            _ => Ok(Self { erasures, ..Self::new(symbols) }),
        }
    }

    /// A word in which `None` is an erasure.
    pub fn from_options(field: &F, symbols: &[Option<F::Element>]) -> Self {
        Self {
            erasures: (0..symbols.len()).filter(|&i| symbols[i].is_none()).collect(),
            ..Self::new(symbols.iter().map(|symbol| symbol.unwrap_or(field.zero())).collect())
        }
    }

    /// The same symbols, erasures and likelihoods, cut into `depth` rows.
    ///
    /// # Errors
    /// [`DecoderError::Rows`] if the depth is zero or does not divide the number of symbols.
    pub fn with_depth(mut self, depth: usize) -> Result<Self, DecoderError> {
        if depth == 0 || !self.len().is_multiple_of(depth) {
            return Err(DecoderError::Rows { symbols: self.len(), depth });
        }
        if self.depth > 1 {
            self.erasures = std::mem::take(&mut self.erased_symbols);
        }
        self.depth = depth;
        if depth > 1 {
            let columns = columns_of(&self.erasures, self.columns());
            self.erased_symbols = std::mem::replace(&mut self.erasures, columns);
        }
        Ok(self)
    }

    /// The interleaved word with these rows. It is soft if they all have likelihoods of one kind.
    ///
    /// # Errors
    /// If there is no row, their lengths differ, or one is itself interleaved.
    pub fn from_rows(rows: &[Self]) -> Result<Self, DecoderError> {
        let mut word = Self::new(Vec::new());
        for (index, row) in rows.iter().enumerate() {
            row.check_length(rows[0].len())?;
            word.erasures.extend(row.erasures.iter().map(|position| index * row.len() + position));
            word.symbols.extend_from_slice(&row.symbols);
            word.likelihoods = match (word.likelihoods, &row.likelihoods) {
                (Some(mut all), Some(more)) => all.append(more).then_some(all),
                (_, first) if index == 0 => first.clone(),
                _ => None,
            };
        }
        word.with_depth(rows.len())
    }

    /// The number of rows: 1 unless the word is interleaved.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The length of a row, which is that of the code.
    pub fn columns(&self) -> usize {
        self.len() / self.depth
    }

    /// A row as a word of its own, with its own erasures and likelihoods.
    ///
    /// # Panics
    /// If `index` is not below the depth.
    pub fn row(&self, index: usize) -> Self {
        assert!(index < self.depth, "a word of depth {} has no row {index}", self.depth);
        let (start, n) = (index * self.columns(), self.columns());
        let erased = self.erased_symbols().iter().filter(|&&i| (start..start + n).contains(&i));
        Self {
            erasures: erased.map(|i| i - start).collect(),
            likelihoods: self.likelihoods.as_ref().map(|all| all.part(start, n)),
            ..Self::new(self.symbols[start..][..n].to_vec())
        }
    }

    /// The symbols, row after row. An erased position holds an arbitrary one.
    pub fn symbols(&self) -> &[F::Element] {
        &self.symbols
    }

    /// The erased positions, in increasing order: the columns in which any row is erased.
    pub fn erasures(&self) -> &[usize] {
        &self.erasures
    }

    /// The indices of the erased [`symbols`](Self::symbols), in increasing order. With one row they
    /// are the [`erasures`](Self::erasures).
    pub fn erased_symbols(&self) -> &[usize] {
        if self.depth == 1 { &self.erasures } else { &self.erased_symbols }
    }

    /// The number of symbols in all rows, erased ones included.
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Whether the word has no position.
    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    /// The Hamming distance to `word`, erased positions not counted. With several rows it is the
    /// number of columns that differ.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn distance(&self, word: &[F::Element]) -> usize {
        assert_eq!(self.len(), word.len(), "words of different lengths have no distance");
        if self.depth > 1 {
            let n = self.columns();
            let mut differs = vec![false; n];
            for (i, (a, b)) in (0..n).cycle().zip(self.symbols.iter().zip(word)) {
                differs[i] |= a != b;
            }
            return count_outside(differs, &self.erasures);
        }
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

    /// Checks that this is a single word of length `expected`, as a decoder should first.
    ///
    /// # Errors
    /// [`DecoderError::Depth`] or [`DecoderError::WordLength`].
    pub fn check_length(&self, expected: usize) -> Result<(), DecoderError> {
        self.check_shape(1, expected)
    }

    /// Checks that the word has `depth` rows of `length` symbols.
    ///
    /// # Errors
    /// [`DecoderError::Depth`] or [`DecoderError::WordLength`].
    pub fn check_shape(&self, depth: usize, length: usize) -> Result<(), DecoderError> {
        if self.depth != depth {
            Err(DecoderError::Depth { expected: depth, found: self.depth })
        } else if Some(self.len()) != depth.checked_mul(length) {
            Err(DecoderError::WordLength { expected: length, found: self.columns() })
        } else {
            Ok(())
        }
    }

    /// Checks that `code` is sure to fill this many erasures. It explains a failure to decode: a
    /// word that is refused here may still decode, if its erasures fall well.
    ///
    /// # Errors
    /// [`DecoderError::TooManyErasures`] if some row has as many as the designed distance.
    pub fn check_erasures(&self, code: &dyn Code<F>) -> Result<(), DecoderError> {
        let n = self.columns();
        let rows = self.erased_symbols().chunk_by(|a, b| a / n == b / n);
        let erasures = rows.map(<[usize]>::len).max().unwrap_or(0);
        let checks = code.length() - code.dimension();
        let certain = usize::try_from(code.designed_distance() - 1).unwrap_or(0).min(checks);
        if erasures > certain {
            return Err(DecoderError::TooManyErasures { erasures, certain, checks });
        }
        Ok(())
    }
}

/// The distinct columns of `symbols` in rows of length `n`, in increasing order.
fn columns_of(symbols: &[usize], n: usize) -> Vec<usize> {
    let mut columns: Vec<_> = symbols.iter().map(|symbol| symbol % n).collect();
    columns.sort_unstable();
    columns.dedup();
    columns
}

fn count_outside(mut marks: Vec<bool>, excluded: &[usize]) -> usize {
    for &position in excluded {
        marks[position] = false;
    }
    marks.iter().filter(|&&mark| mark).count()
}

/// A codeword that a decoder proposes. The code's `message` method gives its message.
///
/// For an interleaved word it holds a codeword for each row, one after another.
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

    /// A codeword whose distance from the received word is known.
    pub fn at_distance(codeword: Vec<F::Element>, distance: usize) -> Self {
        Self { codeword, distance }
    }

    /// The codeword.
    pub fn codeword(&self) -> &[F::Element] {
        &self.codeword
    }

    /// The codeword, by value.
    pub fn into_codeword(self) -> Vec<F::Element> {
        self.codeword
    }

    /// The Hamming distance from the received word, in columns, erased positions not counted.
    pub fn distance(&self) -> usize {
        self.distance
    }
}
