//! Duals for the Euclidean and the Hermitian form.

use agcodes_field::{Field, Matrix};

use super::{LinearCode, StandardForm};
use crate::{Code, CodeError};

impl<F: Field> LinearCode<F> {
    /// The words orthogonal to this code.
    ///
    /// # Errors
    /// If the length is past [`MAX_LENGTH`](crate::MAX_LENGTH).
    pub fn dual(&self) -> Result<Self, CodeError> {
        Self::orthogonal_to(self.form())
    }

    /// The words y with Σ xᵢ·yᵢ^r = 0 for every codeword x, over a field of order r².
    ///
    /// ```
    /// use agcodes_codes::{AgCode, Code, LinearCode};
    ///
    /// // A Hermitian code lies in its Hermitian dual up to m = q² − 2.
    /// let field = agcodes_field::Field8::new(9)?;
    /// let code = LinearCode::from_code(&AgCode::hermitian(&field, 7)?)?;
    /// assert!(code.is_hermitian_self_orthogonal()?);
    /// assert_eq!(code.hermitian_dual()?.dimension(), 22);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the field's order is not a square, or the generator matrix would be too large.
    pub fn hermitian_dual(&self) -> Result<Self, CodeError> {
        Self::from_parity_checks(&conjugate(self.generator_matrix()?)?)
    }

    /// Whether the code lies in its [`dual`](Self::dual).
    pub fn is_self_orthogonal(&self) -> bool {
        self.form().is_self_orthogonal()
    }

    /// Whether the code lies in its [`hermitian_dual`](Self::hermitian_dual).
    ///
    /// # Errors
    /// If the field's order is not a square.
    pub fn is_hermitian_self_orthogonal(&self) -> Result<bool, CodeError> {
        self.form().is_hermitian_self_orthogonal()
    }
}

impl<F: Field> StandardForm<F> {
    pub(crate) fn is_self_orthogonal(&self) -> bool {
        self.is_orthogonal_to(self.parity())
    }

    pub(crate) fn is_hermitian_self_orthogonal(&self) -> Result<bool, CodeError> {
        Ok(self.is_orthogonal_to(&conjugate(self.parity().clone())?))
    }

    /// Whether it is orthogonal to the code with the same information set and another `parity`.
    fn is_orthogonal_to(&self, parity: &Matrix<F>) -> bool {
        let (field, k) = (self.field(), parity.row_count());
        if k > parity.column_count() {
            return false;
        }
        let mut gram = Matrix::identity(field, k);
        let transposed = parity.transpose();
        field.add_matrix_product(gram.as_rows_mut(), self.parity().as_rows(), transposed.as_rows());
        gram.is_zero()
    }
}

fn conjugate<F: Field>(mut matrix: Matrix<F>) -> Result<Matrix<F>, CodeError> {
    let field = matrix.field().clone();
    let q = field.order();
    if !field.degree().is_multiple_of(2) {
        let reason = format!("GF({q}) has no Hermitian form, since {q} is not a square");
        return Err(CodeError::Parameter(reason));
    }
    let root = q.isqrt();
    for entry in matrix.as_mut_slice() {
        *entry = field.pow(*entry, root);
    }
    Ok(matrix)
}
