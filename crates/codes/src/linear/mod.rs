//! Linear codes given by a matrix, and the constructions that apply to every code.

mod duality;
mod form;
mod packed;
mod subfield;
#[cfg(test)]
pub(crate) mod tests;

use std::sync::{Arc, OnceLock};

use agcodes_field::{Field, Matrix};

pub(crate) use self::form::StandardForm;
pub(crate) use self::packed::{pack, unpack};
use crate::error::{check_length, check_matrix, check_size, split_positions};
use crate::{BatchTables, Code, CodeError, MAX_LENGTH};

/// Any linear code, held as dense matrices.
///
/// Two are equal when they have the same words. The designed distance is the lower bound that
/// the construction carries over, and otherwise 1. Building one from r rows costs `O(r² n)`
/// operations, and encoding `O(k n)`.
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
    /// On the first independent positions, so that it depends on the words alone.
    form: StandardForm<F>,
    encoder: Encoder<F>,
    tables: BatchTables<F>,
}

#[derive(Debug)]
enum Encoder<F: Field> {
    /// `recovery` takes a codeword's symbols at the information set to its message.
    Rows { generator: Matrix<F>, recovery: OnceLock<Matrix<F>> },
    /// A code that came from its checks needs no k × n matrix.
    Form(StandardForm<F>),
}

impl<F: Field> LinearCode<F> {
    /// The span of the rows of `generator`. Messages are coordinates in those rows, without any
    /// row that depends on the ones before it.
    pub fn new(generator: &Matrix<F>) -> Self {
        let form = StandardForm::spanned_by(generator.clone());
        let pivots = form.information();
        let generator = if pivots.len() == generator.row_count() {
            generator.clone()
        } else {
            generator.select_rows(&generator.select_columns(pivots).transpose().echelonize())
        };
        Self::from_parts(form, Encoder::Rows { generator, recovery: OnceLock::new() })
    }

    /// The words orthogonal to every row of `checks`.
    ///
    /// # Errors
    /// If the length is past [`MAX_LENGTH`](crate::MAX_LENGTH).
    pub fn from_parity_checks(checks: &Matrix<F>) -> Result<Self, CodeError> {
        Self::orthogonal_to(&StandardForm::spanned_by(checks.clone()))
    }

    /// The same words, messages and designed distance as `code`.
    ///
    /// # Errors
    /// If the generator matrix would be too large.
    pub fn from_code(code: &dyn Code<F>) -> Result<Self, CodeError> {
        Ok(Self::new(&code.generator_matrix()?).with_bound(code.designed_distance()))
    }

    fn orthogonal_to(checks: &StandardForm<F>) -> Result<Self, CodeError> {
        let n = checks.length();
        check_size("the length of the code", n as u128, MAX_LENGTH)?;
        let encoder = checks.dual();
        Ok(Self::from_parts(encoder.reordered(&in_order(n)), Encoder::Form(encoder)))
    }

    fn from_parts(form: StandardForm<F>, encoder: Encoder<F>) -> Self {
        let matrices = Matrices { form, encoder, tables: BatchTables::default() };
        Self { matrices: Arc::new(matrices), bound: 1 }
    }

    /// The words with the symbols at `positions` deleted.
    ///
    /// # Errors
    /// If a position is out of range, or none remains.
    pub fn punctured(&self, positions: &[usize]) -> Result<Self, CodeError> {
        let (kept, dropped) = split_positions(self.length(), positions)?;
        let code = Self::new(&self.generator_matrix()?.select_columns(&kept));
        Ok(code.with_bound(self.bound - dropped.len() as i64))
    }

    /// The words that are zero at `positions`, with those symbols deleted.
    ///
    /// # Errors
    /// As [`Self::punctured`].
    pub fn shortened(&self, positions: &[usize]) -> Result<Self, CodeError> {
        let (kept, dropped) = split_positions(self.length(), positions)?;
        let generator = self.generator_matrix()?;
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
        let (generator, factor) = (self.generator_matrix()?, other.generator_matrix()?);
        let mut span = Matrix::zero(field, 0, n);
        for i in 0..self.dimension() {
            let count = span.row_count() + factor.row_count();
            check_matrix(count, n)?;
            let mut rows =
                Matrix::new(field, count, n, [span.as_slice(), factor.as_slice()].concat())?;
            for row in span.row_count()..count {
                field.mul_assign(rows.row_mut(row), generator.row(i));
            }
            let independent = in_order(rows.echelonize().len());
            span = rows.select_rows(&independent);
            if span.row_count() == n {
                break;
            }
        }
        Ok(Self::new(&span))
    }

    /// Records a known lower bound on the distance.
    pub(crate) fn with_bound(self, bound: i64) -> Self {
        Self { bound: bound.max(1), ..self }
    }

    pub(crate) fn form(&self) -> &StandardForm<F> {
        &self.matrices.form
    }
}

impl<F: Field> PartialEq for LinearCode<F> {
    fn eq(&self, other: &Self) -> bool {
        self.form().information() == other.form().information()
            && self.form().parity() == other.form().parity()
    }
}

impl<F: Field> Eq for LinearCode<F> {}

impl<F: Field> Code<F> for LinearCode<F> {
    fn field(&self) -> &F {
        self.form().field()
    }

    fn length(&self) -> usize {
        self.form().length()
    }

    fn dimension(&self) -> usize {
        self.form().information().len()
    }

    fn designed_distance(&self) -> i64 {
        self.bound
    }

    fn encode(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("message", self.dimension(), message.len())?;
        Ok(match &self.matrices.encoder {
            Encoder::Rows { generator, .. } => generator.left_apply(message),
            Encoder::Form(form) => form.encode(message),
        })
    }

    fn message(&self, codeword: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("word", self.length(), codeword.len())?;
        if !self.contains(codeword) {
            return Err(CodeError::NotACodeword);
        }
        Ok(match &self.matrices.encoder {
            Encoder::Rows { generator, recovery } => {
                let pivots = self.form().information();
                let invert = || generator.select_columns(pivots).inverse().expect("independent");
                recovery.get_or_init(invert).left_apply(&self.form().message(codeword))
            }
            Encoder::Form(form) => form.message(codeword),
        })
    }

    fn encode_systematic(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("message", self.dimension(), message.len())?;
        Ok(self.form().encode(message))
    }

    fn information_set(&self) -> Result<Vec<usize>, CodeError> {
        Ok(self.form().information().to_vec())
    }

    fn syndrome(&self, word: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("word", self.length(), word.len())?;
        Ok(self.form().syndrome(word))
    }

    fn generator_matrix(&self) -> Result<Matrix<F>, CodeError> {
        match &self.matrices.encoder {
            Encoder::Rows { generator, .. } => Ok(generator.clone()),
            Encoder::Form(form) => {
                check_matrix(self.dimension(), self.length())?;
                Ok(form.generator())
            }
        }
    }

    fn parity_check_matrix(&self) -> Result<Matrix<F>, CodeError> {
        check_matrix(self.length() - self.dimension(), self.length())?;
        Ok(self.form().dual().generator())
    }

    fn batch_tables(&self) -> Option<&BatchTables<F>> {
        Some(&self.matrices.tables)
    }
}

pub(crate) fn in_order(n: usize) -> Vec<usize> {
    (0..n).collect()
}
