//! Matrices over `F[x]`.

mod forms;
mod ops;

use agcodes_field::{Field, Matrix};

use crate::{Poly, PolyError};

/// A matrix of polynomials, whose rows span a module over `F[x]`.
///
/// `m[(i, j)]` is the entry in row `i` and column `j`. The operators `+`, `-` and `*` work on
/// references, and panic if the shapes or the fields do not match.
///
/// ```
/// use agcodes_field::Field8;
/// use agcodes_polymat::PolyMatrix;
///
/// let field = Field8::new(5)?;
/// let m = PolyMatrix::from_labels(&field, &[[vec![0, 1], vec![1]], [vec![1], vec![0, 1]]])?;
/// assert_eq!((&m * &m).to_string(), "[x^2 + 1, 2*x]\n[2*x, x^2 + 1]");
/// assert_eq!(m.determinant()?.to_string(), "x^2 + 4");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct PolyMatrix<F: Field> {
    field: F,
    rows: usize,
    columns: usize,
    entries: Vec<Poly<F>>,
}

impl<F: Field> PolyMatrix<F> {
    /// The zero matrix.
    pub fn zero(field: &F, rows: usize, columns: usize) -> Self {
        Self::from_fn(field, rows, columns, |_, _| Poly::zero(field))
    }

    /// The identity matrix.
    pub fn identity(field: &F, size: usize) -> Self {
        Self::from_fn(
            field,
            size,
            size,
            |i, j| if i == j { Poly::one(field) } else { Poly::zero(field) },
        )
    }

    /// The matrix with `entry(i, j)` in row `i` and column `j`, filled row by row.
    ///
    /// # Panics
    /// If an entry lies over another field.
    pub fn from_fn(
        field: &F,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Poly<F>,
    ) -> Self {
        let entries = (0..rows * columns).map(|k| entry(k / columns, k % columns));
        let matrix = Self::from_entries(field, rows, columns, entries.collect());
        matrix.assert_field(field);
        matrix
    }

    /// The matrix with these rows. Without rows it has no columns either.
    ///
    /// # Errors
    /// If the rows differ in length, or an entry lies over another field.
    pub fn from_rows(field: &F, rows: Vec<Vec<Poly<F>>>) -> Result<Self, PolyError> {
        let (count, expected) = (rows.len(), rows.first().map_or(0, Vec::len));
        if let Some(row) = rows.iter().position(|row| row.len() != expected) {
            return Err(PolyError::RaggedRows { row, found: rows[row].len(), expected });
        }
        let matrix =
            Self::from_entries(field, count, expected, rows.into_iter().flatten().collect());
        matrix.check_field(field)?;
        Ok(matrix)
    }

    /// The matrix with these rows, each entry being the labels of its coefficients, low degree
    /// first.
    ///
    /// # Errors
    /// If the rows differ in length, or a label is not below the order of the field.
    pub fn from_labels<R: AsRef<[Vec<u64>]>>(field: &F, rows: &[R]) -> Result<Self, PolyError> {
        let row = |row: &R| row.as_ref().iter().map(|f| Poly::from_labels(field, f)).collect();
        Self::from_rows(field, rows.iter().map(row).collect::<Result<_, _>>()?)
    }

    /// The field of the coefficients.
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

    /// The entries of row `i`.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, i: usize) -> &[Poly<F>] {
        assert!(i < self.rows, "row {i} is outside a matrix of {} rows", self.rows);
        &self.entries[i * self.columns..][..self.columns]
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Poly<F>]> {
        (0..self.rows).map(|i| self.row(i))
    }

    /// The labels of the entries, as [`from_labels`](Self::from_labels) takes them.
    pub fn labels(&self) -> Vec<Vec<Vec<u64>>> {
        self.rows().map(|row| row.iter().map(Poly::labels).collect()).collect()
    }

    /// The largest degree of an entry, or `None` for a zero matrix.
    pub fn degree(&self) -> Option<usize> {
        self.len().checked_sub(1)
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.entries.iter().all(Poly::is_zero)
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        Self::from_fn(&self.field, self.columns, self.rows, |i, j| self[(j, i)].clone())
    }

    /// The matrix of the values at `a`.
    pub fn evaluate(&self, a: F::Element) -> Matrix<F> {
        self.assert_field(&self.field);
        Matrix::from_fn(&self.field, self.rows, self.columns, |i, j| self[(i, j)].evaluate(a))
    }

    /// The entries are given row by row.
    pub(crate) fn from_entries(
        field: &F,
        rows: usize,
        columns: usize,
        entries: Vec<Poly<F>>,
    ) -> Self {
        debug_assert_eq!(entries.len(), rows * columns);
        Self { field: field.clone(), rows, columns, entries }
    }

    pub(crate) fn entries(&self) -> &[Poly<F>] {
        &self.entries
    }

    pub(crate) fn into_entries(self) -> Vec<Poly<F>> {
        self.entries
    }

    /// The largest number of coefficients in an entry.
    pub(crate) fn len(&self) -> usize {
        self.entries.iter().map(Poly::len).max().unwrap_or(0)
    }

    /// The largest number of coefficients in each column.
    pub(crate) fn column_lens(&self) -> Vec<usize> {
        let mut lens = vec![0; self.columns];
        for row in self.rows() {
            lens.iter_mut().zip(row).for_each(|(len, entry)| *len = entry.len().max(*len));
        }
        lens
    }

    /// The given rows, which must be distinct, in the given order.
    pub(crate) fn into_rows(mut self, rows: &[usize]) -> Self {
        let mut entries = Vec::with_capacity(rows.len() * self.columns);
        for &i in rows {
            let row = &mut self.entries[i * self.columns..][..self.columns];
            entries.extend(row.iter_mut().map(|f| std::mem::replace(f, Poly::zero(&self.field))));
        }
        Self { rows: rows.len(), entries, ..self }
    }

    /// This matrix on top of another.
    pub(crate) fn above(mut self, lower: Self) -> Self {
        debug_assert_eq!(self.columns, lower.columns);
        self.rows += lower.rows;
        self.entries.extend(lower.entries);
        self
    }

    /// Entries can be assigned freely, so operations check their field.
    pub(crate) fn check_field(&self, field: &F) -> Result<(), PolyError> {
        match self.entries.iter().position(|entry| entry.field() != field) {
            Some(k) => {
                Err(PolyError::MixedFields { row: k / self.columns, column: k % self.columns })
            }
            None => Ok(()),
        }
    }

    #[track_caller]
    pub(crate) fn assert_field(&self, field: &F) {
        if let Err(error) = self.check_field(field) {
            panic!("{error}");
        }
    }
}
