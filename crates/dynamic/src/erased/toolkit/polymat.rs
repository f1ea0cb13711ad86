//! A matrix of polynomials over any field.

use agcodes_field::Field;
use agcodes_polymat::{PolyError, PolyMatrix, TermOrder};

use super::arithmetic::{check_entries, check_product};
use super::{AnyPoly, Operation, invalid, require, require_same_field};
use crate::erased::{AnyError, AnyField};
use crate::spec::ReducerSpec;

/// A matrix over F\[x\].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnyPolyMatrix(pub(super) by_width!(PolyMatrix));

/// A normal form of a module's basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The rows have different pivots.
    WeakPopov,
    /// Also the pivots are monic, and of higher degree than the rest of their columns.
    Popov,
    /// The upper echelon form with such pivots. It ignores the order of terms.
    Hermite,
}

impl AnyPolyMatrix {
    /// The matrix with these `entries`, row after row.
    ///
    /// # Errors
    /// They do not fill the shape, or one lies over another field.
    pub fn new(
        field: &AnyField,
        [rows, columns]: [usize; 2],
        entries: Vec<AnyPoly>,
    ) -> Result<Self, AnyError> {
        require(rows.checked_mul(columns) == Some(entries.len()), || {
            format!("{} entries do not fill a {rows}x{columns} matrix", entries.len())
        })?;
        let mut matrix = map_width!(&field.0, field => PolyMatrix::zero(field, rows, columns));
        for (index, entry) in entries.into_iter().enumerate() {
            require_same_field(field, &entry.field())?;
            with_width!(zip_width!(&mut matrix, entry.0)?, (matrix, entry) => {
                matrix[(index / columns, index % columns)] = entry;
            });
        }
        Ok(Self(matrix))
    }

    /// The field of the coefficients.
    pub fn field(&self) -> AnyField {
        AnyField(map_width!(&self.0, matrix => matrix.field().clone()))
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> [usize; 2] {
        with_width!(&self.0, matrix => [matrix.row_count(), matrix.column_count()])
    }

    /// The greatest degree of an entry, or `None` for a zero matrix.
    pub fn degree(&self) -> Option<usize> {
        with_width!(&self.0, matrix => matrix.degree())
    }

    /// The entry, if there is one at that place.
    pub fn entry(&self, row: usize, column: usize) -> Option<AnyPoly> {
        let [rows, columns] = self.shape();
        (row < rows && column < columns)
            .then(|| AnyPoly(map_width!(&self.0, matrix => matrix[(row, column)].clone())))
    }

    /// The sum, difference or product.
    ///
    /// # Errors
    /// The fields differ, or the shapes do not fit.
    pub fn combine(&self, operation: Operation, other: &Self) -> Result<Self, AnyError> {
        require_same_field(&self.field(), &other.field())?;
        let (left, right) = (self.shape(), other.shape());
        match operation {
            Operation::Multiply => check_product(left, right),
            _ => require(left == right, || {
                format!("the shapes {}x{} and {}x{} differ", left[0], left[1], right[0], right[1])
            }),
        }?;
        Ok(Self(map_width!(zip_width!(&self.0, &other.0)?, (a, b) => match operation {
            Operation::Add => a + b,
            Operation::Subtract => a - b,
            Operation::Multiply => a * b,
        })))
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        with_width!(&self.0, matrix => matrix.rank())
    }

    /// The determinant.
    ///
    /// # Errors
    /// The matrix is not square.
    pub fn determinant(&self) -> Result<AnyPoly, AnyError> {
        Ok(AnyPoly(map_width!(&self.0, matrix => matrix.determinant().map_err(invalid)?)))
    }

    /// A basis of the rows in this form, with zero rows last so that the shape stays.
    ///
    /// # Errors
    /// The order does not have a weight for each column, or the reducer does not apply.
    pub fn form(
        &self,
        form: Form,
        order: &TermOrder,
        reducer: ReducerSpec,
    ) -> Result<Self, AnyError> {
        Ok(Self(map_width!(&self.0, matrix => {
            reduced(matrix, form, order, reducer).map_err(invalid)?
        })))
    }

    /// The [`form`](Self::form) R, and a unimodular U with U·`self` = R.
    ///
    /// # Errors
    /// The order does not have a weight for each column.
    pub fn form_with_transformation(
        &self,
        form: Form,
        order: &TermOrder,
    ) -> Result<Vec<Self>, AnyError> {
        check_entries([self.shape()[0]; 2])?;
        let pair = map_width!(&self.0, matrix => <[_; 2]>::from(match form {
            Form::WeakPopov => matrix.weak_popov_form_with_transformation(order).map_err(invalid)?,
            Form::Popov => matrix.popov_form_with_transformation(order).map_err(invalid)?,
            Form::Hermite => matrix.hermite_form_with_transformation(),
        }));
        Ok(erase_each!(pair, AnyPolyMatrix))
    }

    /// A weak Popov basis of the rows p with p·`self` = 0, modulo x^`precision` if one is given.
    ///
    /// # Errors
    /// The order does not have a weight for each row, or the precision is past the limit.
    pub fn relations(&self, precision: Option<usize>, order: &TermOrder) -> Result<Self, AnyError> {
        check_entries([self.shape()[0]; 2])?;
        Ok(Self(map_width!(&self.0, matrix => match precision {
            Some(precision) => matrix.approximant_basis(precision, order),
            None => matrix.kernel_basis(order),
        }.map_err(invalid)?.into_matrix())))
    }
}

fn reduced<F: Field>(
    matrix: &PolyMatrix<F>,
    form: Form,
    order: &TermOrder,
    reducer: ReducerSpec,
) -> Result<PolyMatrix<F>, PolyError> {
    if form == Form::Hermite {
        return Ok(matrix.hermite_form());
    }
    let basis = reducer.build().reduce(matrix, order)?;
    let basis = if form == Form::Popov { basis.into_popov() } else { basis };
    let mut padded = PolyMatrix::zero(matrix.field(), matrix.row_count(), matrix.column_count());
    for (i, row) in basis.matrix().rows().enumerate() {
        for (j, entry) in row.iter().enumerate() {
            padded[(i, j)] = entry.clone();
        }
    }
    Ok(padded)
}
