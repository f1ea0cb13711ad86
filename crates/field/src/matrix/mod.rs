//! Dense matrices over a field.

mod elimination;

use std::fmt;
use std::ops::{Index, IndexMut, Mul};

use ndarray::{Array2, ArrayRef2};

use crate::{Field, FieldError, Rows, RowsMut};

/// A dense matrix over a finite field, stored row by row.
///
/// ```
/// use agcodes_field::{Field8, Matrix};
///
/// let matrix = Matrix::from_labels(&Field8::new(7)?, &[[1, 2, 3], [2, 4, 6]])?;
/// assert_eq!(matrix.rank(), 1);
/// assert_eq!(matrix.left_kernel().labels(), [[5, 1]]);
/// # Ok::<(), agcodes_field::FieldError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Matrix<F: Field> {
    field: F,
    rows: usize,
    columns: usize,
    entries: Vec<F::Element>,
}

impl<F: Field> Matrix<F> {
    /// The matrix with these entries, row by row, or an error if their number is wrong.
    pub fn new(
        field: &F,
        rows: usize,
        columns: usize,
        entries: Vec<F::Element>,
    ) -> Result<Self, FieldError> {
        if rows.checked_mul(columns) != Some(entries.len()) {
            return Err(FieldError::Shape { rows, columns, entries: entries.len() });
        }
        Ok(Self { field: field.clone(), rows, columns, entries })
    }

    /// The zero matrix.
    pub fn zero(field: &F, rows: usize, columns: usize) -> Self {
        let entries = vec![field.zero(); rows.saturating_mul(columns)];
        Self { field: field.clone(), rows, columns, entries }
    }

    /// The identity matrix with `size` rows and columns.
    pub fn identity(field: &F, size: usize) -> Self {
        let mut matrix = Self::zero(field, size, size);
        (0..size).for_each(|i| matrix[(i, i)] = field.one());
        matrix
    }

    /// The matrix whose entry (i, j) is `entry(i, j)`, called row by row.
    pub fn from_fn(
        field: &F,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> F::Element,
    ) -> Self {
        let mut entries = Vec::with_capacity(rows.saturating_mul(columns));
        (0..rows).for_each(|i| entries.extend((0..columns).map(|j| entry(i, j))));
        Self { field: field.clone(), rows, columns, entries }
    }

    /// The matrix with these rows of labels, or an error for a bad label or ragged rows.
    pub fn from_labels(field: &F, rows: &[impl AsRef<[u64]>]) -> Result<Self, FieldError> {
        let expected = rows.first().map_or(0, |row| row.as_ref().len());
        let mut entries = Vec::new();
        for (row, labels) in rows.iter().map(AsRef::as_ref).enumerate() {
            if labels.len() != expected {
                return Err(FieldError::RaggedRows { row, found: labels.len(), expected });
            }
            for &label in labels {
                entries.push(field.element(label)?);
            }
        }
        Self::new(field, rows.len(), expected, entries)
    }

    /// The matrix with the entries of an array or a view, in any memory order.
    pub fn from_array(field: &F, array: &ArrayRef2<F::Element>) -> Self {
        let ((rows, columns), entries) = (array.dim(), array.iter().copied().collect());
        Self { field: field.clone(), rows, columns, entries }
    }

    /// The entries as an array.
    pub fn to_array(&self) -> Array2<F::Element> {
        Array2::from_shape_fn((self.rows, self.columns), |index| self[index])
    }

    /// The labels of the entries, row by row.
    pub fn labels(&self) -> Vec<Vec<u64>> {
        self.rows().map(|row| row.iter().map(|&a| self.field.label(a)).collect()).collect()
    }

    /// The field of the entries.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.columns
    }

    /// Row `i`. Panics if there is none.
    #[inline]
    #[track_caller]
    pub fn row(&self, i: usize) -> &[F::Element] {
        &self.entries[self.row_range(i)]
    }

    /// Row `i`, to change. Panics if there is none.
    #[inline]
    #[track_caller]
    pub fn row_mut(&mut self, i: usize) -> &mut [F::Element] {
        let range = self.row_range(i);
        &mut self.entries[range]
    }

    #[inline]
    #[track_caller]
    fn row_range(&self, i: usize) -> std::ops::Range<usize> {
        assert!(i < self.rows, "row index out of range");
        i * self.columns..(i + 1) * self.columns
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[F::Element]> {
        (0..self.rows).map(|i| self.row(i))
    }

    /// All entries, row by row.
    pub fn as_slice(&self) -> &[F::Element] {
        &self.entries
    }

    /// All entries, row by row, to change.
    pub fn as_mut_slice(&mut self) -> &mut [F::Element] {
        &mut self.entries
    }

    /// All entries, row by row, without a copy.
    pub fn into_entries(self) -> Vec<F::Element> {
        self.entries
    }

    /// The matrix as an operand of [`Field::add_matrix_product`].
    pub fn as_rows(&self) -> Rows<'_, F::Element> {
        Rows::new(&self.entries, self.rows, self.columns)
    }

    /// The matrix as the target of [`Field::add_matrix_product`].
    pub fn as_rows_mut(&mut self) -> RowsMut<'_, F::Element> {
        RowsMut::new(&mut self.entries, self.rows, self.columns)
    }

    /// Whether every entry is 0.
    pub fn is_zero(&self) -> bool {
        self.entries.iter().all(|&a| self.field.is_zero(a))
    }

    /// The matrix of the given rows, in that order. Panics if one is out of range.
    pub fn select_rows(&self, rows: &[usize]) -> Self {
        let entries = rows.iter().map(|&i| self.row(i)).collect::<Vec<_>>().concat();
        Self { field: self.field.clone(), rows: rows.len(), columns: self.columns, entries }
    }

    /// The matrix of the given columns, in that order. Panics if one is out of range.
    pub fn select_columns(&self, columns: &[usize]) -> Self {
        Self::from_fn(&self.field, self.rows, columns.len(), |i, j| self[(i, columns[j])])
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        /// Rows read together, so that writes fill cache lines.
        const BAND: usize = 32;
        let mut result = Self::zero(&self.field, self.columns, self.rows);
        for top in (0..self.rows).step_by(BAND) {
            let band = &self.entries[top * self.columns..];
            for j in 0..self.columns {
                let piece = &mut result.row_mut(j)[top..self.rows.min(top + BAND)];
                piece.iter_mut().enumerate().for_each(|(i, to)| *to = band[i * self.columns + j]);
            }
        }
        result
    }

    /// The row vector x·A. Panics unless `x` has one entry for each row.
    pub fn left_apply(&self, x: &[F::Element]) -> Vec<F::Element> {
        let mut y = vec![self.field.zero(); self.columns];
        let target = RowsMut::new(&mut y, 1, self.columns);
        self.field.add_matrix_product(target, Rows::new(x, 1, x.len()), self.as_rows());
        y
    }

    /// The column vector A·x. Panics unless `x` has one entry for each column.
    pub fn right_apply(&self, x: &[F::Element]) -> Vec<F::Element> {
        crate::field::plain::check_lengths(self.columns, x.len());
        self.rows().map(|row| self.field.dot(row, x)).collect()
    }
}

impl<F: Field> Index<(usize, usize)> for Matrix<F> {
    type Output = F::Element;

    #[inline]
    #[track_caller]
    fn index(&self, (i, j): (usize, usize)) -> &F::Element {
        &self.row(i)[j]
    }
}

impl<F: Field> IndexMut<(usize, usize)> for Matrix<F> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut F::Element {
        &mut self.row_mut(i)[j]
    }
}

/// The matrix product. Panics if the fields or the inner dimensions differ.
impl<F: Field> Mul for &Matrix<F> {
    type Output = Matrix<F>;

    fn mul(self, other: Self) -> Matrix<F> {
        let field = &self.field;
        assert!(*field == other.field, "matrices over {field:?} and {:?}", other.field);
        let mut product = Matrix::zero(field, self.rows, other.columns);
        field.add_matrix_product(product.as_rows_mut(), self.as_rows(), other.as_rows());
        product
    }
}

impl<F: Field> fmt::Debug for Matrix<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} by {} over {:?}: {:?}", self.rows, self.columns, self.field, self.labels())
    }
}

/// One line of labels for each row, in aligned columns.
impl<F: Field> fmt::Display for Matrix<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels = self.labels();
        let width = labels.iter().flatten().max().map_or(0, |label| label.to_string().len());
        let line = |row: &Vec<u64>| {
            let cells: Vec<_> = row.iter().map(|label| format!("{label:width$}")).collect();
            format!("[{}]", cells.join(" "))
        };
        f.write_str(&labels.iter().map(line).collect::<Vec<_>>().join("\n"))
    }
}
