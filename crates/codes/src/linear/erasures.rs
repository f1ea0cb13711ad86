//! Filling the same erased positions in many words.

use agcodes_field::{Field, Matrix, Rows, RowsMut};

use super::StandardForm;
use crate::batch::check_batch;
use crate::error::mark_positions;
use crate::{Code, CodeError};

/// The most symbols that are computed before they are copied to their rows, so that they stay in
/// the first-level cache.
const STRIP_SYMBOLS: usize = 1 << 14;

/// A set of erased positions, with the linear map that restores them from k of the others.
///
/// This is the work of a storage system: a lost disk erases one position of every word. To make the
/// parities in place, fill the positions outside the information set.
///
/// ```
/// use agcodes_codes::{Code, Conventions, ErasurePattern, ReedSolomonCode};
/// use agcodes_field::{Field, Field8, Matrix, Random};
///
/// let field = Field8::new(256)?;
/// let code = ReedSolomonCode::new(&field, 14, 10, &Conventions::default())?;
/// let data = Matrix::new(&field, 10, 1000, Random::new(1).elements(&field, 10_000))?;
/// let stored = code.encode_systematic_batch(&data)?;
///
/// let mut damaged = stored.clone();
/// damaged.row_mut(3).fill(field.zero());
/// damaged.row_mut(12).fill(field.zero());
/// ErasurePattern::new(&code, &[3, 12])?.fill(&mut damaged)?;
/// assert_eq!(damaged, stored);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ErasurePattern<F: Field> {
    length: usize,
    sources: Vec<usize>,
    erased: Vec<usize>,
    /// A row for each erased position, and a column for each source.
    coefficients: Matrix<F>,
}

impl<F: Field> ErasurePattern<F> {
    /// Prepares to fill the positions `erased`, counted from 0, by one elimination in the smaller of
    /// the code's two matrices.
    ///
    /// # Errors
    /// [`CodeError::Unfillable`] if the other positions do not determine a codeword; if a position
    /// is out of range, or the matrix would be too large.
    pub fn new(code: &dyn Code<F>, erased: &[usize]) -> Result<Self, CodeError> {
        let (length, k) = (code.length(), code.dimension());
        let (order, known) = known_first(length, erased)?;
        let erased = order[known..].to_vec();
        let unfillable = CodeError::Unfillable { erased: erased.len(), redundancy: length - k };
        if known < k {
            return Err(unfillable);
        }
        let form = StandardForm::of(code, &order)?;
        if !form.redundant().ends_with(&erased) {
            return Err(unfillable);
        }
        let last: Vec<usize> = (known - k..length - k).collect();
        let coefficients = form.parity().transpose().select_rows(&last);
        Ok(Self { length, sources: form.information().to_vec(), erased, coefficients })
    }

    /// The erased positions, in increasing order.
    pub fn erased(&self) -> &[usize] {
        &self.erased
    }

    /// The k positions that [`fill`](Self::fill) reads, in increasing order.
    pub fn sources(&self) -> &[usize] {
        &self.sources
    }

    /// Overwrites the erased rows of a batch, which has a row for each position and a column for
    /// each word. Costs e·k operations a word for e erasures, in one matrix product.
    ///
    /// The other symbols are taken to be right. With fewer than n − k erasures,
    /// [`Code::syndrome_batch`] can then detect that some are not.
    ///
    /// # Errors
    /// If the batch does not have n rows, or has another field.
    pub fn fill(&self, words: &mut Matrix<F>) -> Result<(), CodeError> {
        let (field, count, rows) =
            (self.coefficients.field(), words.column_count(), self.erased.len());
        check_batch(field, "word", self.length, words)?;
        if rows == 0 {
            return Ok(());
        }
        let width = (STRIP_SYMBOLS / rows).next_power_of_two().max(256);
        let starts: Vec<usize> = self.sources.iter().map(|&p| p * count).collect();
        let mut strip = Vec::new();
        for first in (0..count).step_by(width) {
            let width = width.min(count - first);
            strip.clear();
            strip.resize(rows * width, field.zero());
            field.add_matrix_product(
                RowsMut::new(&mut strip, rows, width),
                self.coefficients.as_rows(),
                Rows::at(&words.as_slice()[first..], &starts, width),
            );
            for (&position, symbols) in self.erased.iter().zip(strip.chunks_exact(width)) {
                words.row_mut(position)[first..first + width].copy_from_slice(symbols);
            }
        }
        Ok(())
    }
}

/// All positions, the erased ones last, and the number of the others.
fn known_first(n: usize, erased: &[usize]) -> Result<(Vec<usize>, usize), CodeError> {
    let marks = mark_positions(n, erased)?;
    let (erased, mut order): (Vec<usize>, Vec<usize>) = (0..n).partition(|&p| marks[p]);
    let known = order.len();
    order.extend(erased);
    Ok((order, known))
}
