//! Linear codes given by a matrix, and the constructions that apply to every code.

mod distance;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use agcodes_field::{Field, Matrix};

pub use distance::MAX_DISTANCE_WORK;

use crate::error::{check_length, check_matrix, split_positions};
use crate::{Code, CodeError};

/// Any linear code, held as a dense generator matrix.
///
/// Two are equal when they have the same words. The designed distance is the lower bound that
/// the construction carries over, and otherwise 1. Building one costs `O(k² n)` operations, and
/// encoding `O(k n)`.
///
/// ```
/// use agcodes_codes::{AgCode, Code, LinearCode};
/// use agcodes_field::Field8;
///
/// let field = Field8::new(4)?;
/// let code = LinearCode::from_code(&AgCode::hermitian(&field, 4)?)?;
/// assert_eq!(code.dual()?, code);
/// assert_eq!(code.shortened(&[0])?.minimum_distance()?, Some(4));
/// assert_eq!(code.schur_product(&code)?.dimension(), 7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct LinearCode<F: Field> {
    matrices: Arc<Matrices<F>>,
    bound: i64,
}

#[derive(Debug)]
struct Matrices<F: Field> {
    generator: Matrix<F>,
    /// The reduced echelon form of `generator`, with its `pivots`.
    echelon: Matrix<F>,
    pivots: Vec<usize>,
    /// From a codeword's symbols at the pivots to its message.
    recovery: OnceLock<Matrix<F>>,
}

impl<F: Field> LinearCode<F> {
    /// The span of the rows of `generator`. Messages are coordinates in those rows, without any
    /// row that depends on the ones before it.
    pub fn new(generator: &Matrix<F>) -> Self {
        let (echelon, pivots) = row_space(generator.clone());
        let generator = if pivots.len() == generator.row_count() {
            generator.clone()
        } else {
            generator.select_rows(&generator.select_columns(&pivots).transpose().echelonize())
        };
        let matrices = Matrices { generator, echelon, pivots, recovery: OnceLock::new() };
        Self { matrices: Arc::new(matrices), bound: 1 }
    }

    /// The words orthogonal to every row of `checks`.
    ///
    /// # Errors
    /// If the generator matrix would be too large.
    pub fn from_parity_checks(checks: &Matrix<F>) -> Result<Self, CodeError> {
        Self::new(checks).dual()
    }

    /// The same words, messages and designed distance as `code`.
    ///
    /// # Errors
    /// If the generator matrix would be too large.
    pub fn from_code(code: &dyn Code<F>) -> Result<Self, CodeError> {
        Ok(Self::new(&code.generator_matrix()?).with_bound(code.designed_distance()))
    }

    /// The words orthogonal to this code.
    ///
    /// # Errors
    /// If its generator matrix would be too large.
    pub fn dual(&self) -> Result<Self, CodeError> {
        Ok(Self::new(&self.parity_check_matrix()?))
    }

    /// The words with the symbols at `positions` deleted.
    ///
    /// # Errors
    /// If a position is out of range, or none remains.
    pub fn punctured(&self, positions: &[usize]) -> Result<Self, CodeError> {
        let (kept, dropped) = split_positions(self.length(), positions)?;
        let code = Self::new(&self.matrices.generator.select_columns(&kept));
        Ok(code.with_bound(self.bound - dropped.len() as i64))
    }

    /// The words that are zero at `positions`, with those symbols deleted.
    ///
    /// # Errors
    /// As [`Self::punctured`].
    pub fn shortened(&self, positions: &[usize]) -> Result<Self, CodeError> {
        let (kept, dropped) = split_positions(self.length(), positions)?;
        let generator = &self.matrices.generator;
        let messages = generator.select_columns(&dropped).left_kernel();
        Ok(Self::new(&(&messages * &generator.select_columns(&kept))).with_bound(self.bound))
    }

    /// The span of the symbol-by-symbol products of a word of this code and a word of `other`.
    /// Costs `O(k k′ n²)` operations at most.
    ///
    /// # Errors
    /// If the fields or the lengths differ, or a matrix would be too large.
    pub fn schur_product(&self, other: &dyn Code<F>) -> Result<Self, CodeError> {
        let (field, n) = (self.field(), self.length());
        if other.field() != field || other.length() != n {
            return Err(CodeError::Parameter(format!(
                "a Schur product needs one field and one length, not {n} over {field:?} and {} \
                 over {:?}",
                other.length(),
                other.field()
            )));
        }
        let factor = other.generator_matrix()?;
        let mut span = Matrix::zero(field, 0, n);
        for i in 0..self.dimension() {
            let count = span.row_count() + factor.row_count();
            check_matrix(count, n)?;
            let mut rows =
                Matrix::new(field, count, n, [span.as_slice(), factor.as_slice()].concat())?;
            for row in span.row_count()..count {
                field.mul_assign(rows.row_mut(row), self.matrices.generator.row(i));
            }
            span = row_space(rows).0;
            if span.row_count() == n {
                break;
            }
        }
        Ok(Self::new(&span))
    }

    /// The least weight of a nonzero word, or `None` for the zero code.
    ///
    /// It is the search of Brouwer and Zimmermann through the messages of low weight on disjoint
    /// information sets, so its cost is exponential. It stops at a word that meets the designed
    /// distance.
    ///
    /// # Errors
    /// If the search would need more than [`MAX_DISTANCE_WORK`] symbol operations. The message
    /// has the bounds found so far.
    pub fn minimum_distance(&self) -> Result<Option<usize>, CodeError> {
        if self.dimension() == 0 {
            return Ok(None);
        }
        distance::minimum_distance(&self.matrices.echelon, self.bound as usize).map(Some)
    }

    /// Records a known lower bound on the distance.
    pub(crate) fn with_bound(self, bound: i64) -> Self {
        Self { bound: bound.max(1), ..self }
    }

    fn information(&self, word: &[F::Element]) -> Vec<F::Element> {
        self.matrices.pivots.iter().map(|&position| word[position]).collect()
    }

    fn redundant_positions(&self) -> Vec<usize> {
        (0..self.length()).filter(|j| self.matrices.pivots.binary_search(j).is_err()).collect()
    }
}

impl<F: Field> PartialEq for LinearCode<F> {
    fn eq(&self, other: &Self) -> bool {
        self.matrices.echelon == other.matrices.echelon
    }
}

impl<F: Field> Eq for LinearCode<F> {}

impl<F: Field> Code<F> for LinearCode<F> {
    fn field(&self) -> &F {
        self.matrices.generator.field()
    }

    fn length(&self) -> usize {
        self.matrices.generator.column_count()
    }

    fn dimension(&self) -> usize {
        self.matrices.pivots.len()
    }

    fn designed_distance(&self) -> i64 {
        self.bound
    }

    fn encode(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("message", self.dimension(), message.len())?;
        Ok(self.matrices.generator.left_apply(message))
    }

    fn message(&self, codeword: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("word", self.length(), codeword.len())?;
        if !self.contains(codeword) {
            return Err(CodeError::NotACodeword);
        }
        let Matrices { generator, pivots, recovery, .. } = &*self.matrices;
        let recovery = recovery.get_or_init(|| {
            generator.select_columns(pivots).inverse().expect("an information set")
        });
        Ok(recovery.left_apply(&self.information(codeword)))
    }

    fn encode_systematic(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("message", self.dimension(), message.len())?;
        Ok(self.matrices.echelon.left_apply(message))
    }

    fn information_set(&self) -> Result<Vec<usize>, CodeError> {
        Ok(self.matrices.pivots.clone())
    }

    fn syndrome(&self, word: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("word", self.length(), word.len())?;
        let expected = self.encode_systematic(&self.information(word))?;
        let difference = |j: usize| self.field().sub(word[j], expected[j]);
        Ok(self.redundant_positions().into_iter().map(difference).collect())
    }

    fn generator_matrix(&self) -> Result<Matrix<F>, CodeError> {
        Ok(self.matrices.generator.clone())
    }

    fn parity_check_matrix(&self) -> Result<Matrix<F>, CodeError> {
        let (field, redundant) = (self.field(), self.redundant_positions());
        check_matrix(redundant.len(), self.length())?;
        let mut checks = Matrix::zero(field, redundant.len(), self.length());
        for (i, &position) in redundant.iter().enumerate() {
            checks[(i, position)] = field.one();
            for (row, &pivot) in self.matrices.pivots.iter().enumerate() {
                checks[(i, pivot)] = field.neg(self.matrices.echelon[(row, position)]);
            }
        }
        Ok(checks)
    }
}

/// The nonzero rows of the reduced echelon form, and their pivots.
fn row_space<F: Field>(mut matrix: Matrix<F>) -> (Matrix<F>, Vec<usize>) {
    let pivots = matrix.echelonize();
    (matrix.select_rows(&(0..pivots.len()).collect::<Vec<_>>()), pivots)
}
