//! Arithmetic on labels, and constant matrices.

use agcodes_field::{ElementReader, Field, Matrix};

use super::{Labels, invalid, require};
use crate::erased::{AnyError, AnyField};

/// A binary operation of a field or a ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// The sum.
    Add,
    /// The difference.
    Subtract,
    /// The product.
    Multiply,
}

/// A constant matrix, row after row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LabelMatrix {
    /// The numbers of rows and columns.
    pub shape: [usize; 2],
    /// The entries.
    pub labels: Labels,
}

impl LabelMatrix {
    pub(super) fn of<F: Field>(matrix: &Matrix<F>) -> Self {
        let shape = [matrix.row_count(), matrix.column_count()];
        Self { shape, labels: Labels::of(matrix.field(), matrix.as_slice()) }
    }

    fn over<F: Field>(&self, field: &F) -> Result<Matrix<F>, AnyError> {
        Ok(Matrix::new(field, self.shape[0], self.shape[1], self.labels.elements(field)?)?)
    }
}

impl AnyField {
    /// The labels of `a` and of the least element that generates the multiplicative group.
    pub fn generators(&self) -> (u64, u64) {
        with_width!(&self.0, field => {
            (field.label(field.generator()), field.label(field.primitive_element()))
        })
    }

    /// The label of the element that `text` spells, as a word file would.
    ///
    /// # Errors
    /// It spells none.
    pub fn read_element(&self, text: &str) -> Result<u64, AnyError> {
        with_width!(&self.0, field => ElementReader::new(field)).read(text).map_err(invalid)
    }

    /// The operation on two elements.
    ///
    /// # Errors
    /// A label lies outside the field.
    pub fn combine_two(&self, operation: Operation, a: u64, b: u64) -> Result<u64, AnyError> {
        with_width!(&self.0, field => {
            let (a, b) = (field.element(a)?, field.element(b)?);
            Ok(field.label(match operation {
                Operation::Add => field.add(a, b),
                Operation::Subtract => field.sub(a, b),
                Operation::Multiply => field.mul(a, b),
            }))
        })
    }

    /// The operation, entry by entry.
    ///
    /// # Errors
    /// The lengths differ, or a label lies outside the field.
    pub fn combine(
        &self,
        operation: Operation,
        a: &Labels,
        b: &Labels,
    ) -> Result<Labels, AnyError> {
        require(a.len() == b.len(), || format!("the lengths {} and {} differ", a.len(), b.len()))?;
        with_width!(&self.0, field => {
            let (mut a, b) = (a.elements(field)?, b.elements(field)?);
            match operation {
                Operation::Add => field.add_assign(&mut a, &b),
                Operation::Subtract => field.sub_assign(&mut a, &b),
                Operation::Multiply => field.mul_assign(&mut a, &b),
            }
            Ok(Labels::of(field, &a))
        })
    }

    /// The power of each entry, with 0^0 = 1.
    ///
    /// # Errors
    /// A label lies outside the field.
    pub fn powers(&self, bases: &Labels, exponent: u64) -> Result<Labels, AnyError> {
        with_width!(&self.0, field => {
            let mut elements = bases.elements(field)?;
            for element in &mut elements {
                *element = field.pow(*element, exponent);
            }
            Ok(Labels::of(field, &elements))
        })
    }

    /// The logarithm to the primitive element, or `None` for zero and where it is out of reach.
    ///
    /// # Errors
    /// The label lies outside the field.
    pub fn logarithm(&self, label: u64) -> Result<Option<u64>, AnyError> {
        Ok(with_width!(&self.0, field => field.log(field.element(label)?)))
    }

    /// The product of two matrices.
    ///
    /// # Errors
    /// The shapes do not fit, or a label lies outside the field.
    pub fn matrix_product(
        &self,
        a: &LabelMatrix,
        b: &LabelMatrix,
    ) -> Result<LabelMatrix, AnyError> {
        check_product(a.shape, b.shape)?;
        Ok(with_width!(&self.0, field => LabelMatrix::of(&(&a.over(field)? * &b.over(field)?))))
    }

    /// The reduced row echelon form.
    ///
    /// # Errors
    /// A label lies outside the field.
    pub fn echelon_form(&self, matrix: &LabelMatrix) -> Result<LabelMatrix, AnyError> {
        with_width!(&self.0, field => {
            let mut matrix = matrix.over(field)?;
            matrix.echelonize();
            Ok(LabelMatrix::of(&matrix))
        })
    }

    /// A basis, in rows, of the vectors v with `matrix`·v = 0.
    ///
    /// # Errors
    /// A label lies outside the field.
    pub fn right_kernel(&self, matrix: &LabelMatrix) -> Result<LabelMatrix, AnyError> {
        check_entries([matrix.shape[1]; 2])?;
        Ok(with_width!(&self.0, field => LabelMatrix::of(&matrix.over(field)?.right_kernel())))
    }
}

/// The most entries of a result that can be far larger than the arguments.
const MAX_ENTRIES: usize = 1 << 30;

pub(super) fn check_entries([rows, columns]: [usize; 2]) -> Result<(), AnyError> {
    require(rows.saturating_mul(columns) <= MAX_ENTRIES, || {
        format!("a {rows}x{columns} matrix is past the limit of {MAX_ENTRIES} entries")
    })
}

pub(super) fn check_product(a: [usize; 2], b: [usize; 2]) -> Result<(), AnyError> {
    require(a[1] == b[0], || {
        format!("a {}x{} matrix cannot multiply a {}x{} matrix", a[0], a[1], b[0], b[1])
    })?;
    check_entries([a[0], b[1]])
}
