//! Matrices over `F[x]`.

mod ops;
pub(crate) mod order;
mod packed;
pub(crate) mod sweep;
pub(crate) mod weak_popov;

use std::ops::Range;

use agcodes_field::{Field, Matrix};

pub(crate) use ops::product_window;
pub(crate) use packed::PackedRows;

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
        Self::from_dyn(field, rows, columns, &mut entry)
    }

    /// One copy of the loop for all callers.
    #[inline(never)]
    fn from_dyn(
        field: &F,
        rows: usize,
        columns: usize,
        entry: &mut dyn FnMut(usize, usize) -> Poly<F>,
    ) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            for j in 0..columns {
                entries.push(entry(i, j));
            }
        }
        let matrix = Self::from_entries(field, rows, columns, entries);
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

    /// Whether the value at one of a few points has full rank, which the matrix then has too.
    pub(crate) fn has_full_rank_somewhere(&self) -> bool {
        let field = &self.field;
        let constant =
            Matrix::from_fn(field, self.rows, self.columns, |i, j| self[(i, j)].coefficient(0));
        self.assert_field(field);
        let full = self.rows.min(self.columns);
        constant.rank() == full || self.evaluate(field.generator()).rank() == full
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

    #[cfg(test)]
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

    /// The largest number of coefficients in each row.
    pub(crate) fn row_lens(&self) -> Vec<usize> {
        self.rows().map(|row| row.iter().map(Poly::len).max().unwrap_or(0)).collect()
    }

    pub(crate) fn row_mut(&mut self, i: usize) -> &mut [Poly<F>] {
        &mut self.entries[i * self.columns..][..self.columns]
    }

    pub(crate) fn map(&self, image: &dyn Fn(&Poly<F>) -> Poly<F>) -> Self {
        Self::from_entries(
            &self.field,
            self.rows,
            self.columns,
            self.entries.iter().map(image).collect(),
        )
    }

    pub(crate) fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let mut entries = Vec::with_capacity(rows.len() * columns.len());
        rows.clone().for_each(|i| entries.extend_from_slice(&self.row(i)[columns.clone()]));
        Self::from_entries(&self.field, rows.len(), columns.len(), entries)
    }

    pub(crate) fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        Self::from_fn(&self.field, rows.len(), columns.len(), |i, j| {
            self[(rows[i], columns[j])].clone()
        })
    }

    /// The given rows, which must be distinct, in the given order.
    pub(crate) fn into_rows(self, rows: &[usize]) -> Self {
        self.into_parts(rows, &[]).0
    }

    /// Two matrices of the given rows, which must all be distinct.
    pub(crate) fn into_parts(self, first: &[usize], second: &[usize]) -> (Self, Self) {
        let Self { field, columns, entries, .. } = self;
        let mut entries: Vec<_> = entries.into_iter().map(Some).collect();
        let mut part = |rows: &[usize]| {
            let mut taken = Vec::with_capacity(rows.len() * columns);
            for i in rows {
                taken.extend(entries[i * columns..][..columns].iter_mut().filter_map(Option::take));
            }
            Self::from_entries(&field, rows.len(), columns, taken)
        };
        (part(first), part(second))
    }

    /// This matrix to the left of another.
    pub(crate) fn beside(self, right: Self) -> Self {
        debug_assert_eq!(self.rows, right.rows);
        let columns = self.columns + right.columns;
        let mut entries = Vec::with_capacity(self.rows * columns);
        let (mut own, mut other) = (self.entries.into_iter(), right.entries.into_iter());
        for _ in 0..self.rows {
            entries
                .extend(own.by_ref().take(self.columns).chain(other.by_ref().take(right.columns)));
        }
        Self::from_entries(&self.field, self.rows, columns, entries)
    }

    pub(crate) fn check_square(&self) -> Result<(), PolyError> {
        let Self { rows, columns, .. } = *self;
        if rows == columns { Ok(()) } else { Err(PolyError::NotSquare { rows, columns }) }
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
