//! Gaussian elimination, and what follows from it: rank, kernels, solutions and inverses.

use super::Matrix;
use crate::Field;

impl<F: Field> Matrix<F> {
    /// Gauss–Jordan elimination. Returns the pivot columns and the signed product of the pivots.
    fn eliminate(&mut self) -> (Vec<usize>, F::Element) {
        let field = self.field.clone();
        let (mut pivots, mut determinant) = (Vec::new(), field.one());
        for j in 0..self.columns {
            let top = pivots.len();
            let found = (top..self.rows).find_map(|i| Some((i, field.inv(self[(i, j)])?)));
            let Some((i, inverse)) = found else { continue };
            determinant = field.mul(determinant, self[(i, j)]);
            field.scale(&mut self.row_mut(i)[j..], inverse);
            let pivot = self.row(i).to_vec();
            if i != top {
                determinant = field.neg(determinant);
                let range = self.row_range(top);
                self.entries.copy_within(range, i * self.columns);
                self.row_mut(top).copy_from_slice(&pivot);
            }
            for i in (0..self.rows).filter(|&i| i != top) {
                let row = &mut self.row_mut(i)[j..];
                field.add_scaled(row, field.neg(row[0]), &pivot[j..]);
            }
            pivots.push(j);
        }
        (pivots, determinant)
    }

    /// Brings the matrix to reduced row echelon form, and returns the pivot columns in order.
    /// Zero rows end up last. Costs O(rows · columns · rank).
    pub fn echelonize(&mut self) -> Vec<usize> {
        self.eliminate().0
    }

    /// The rank. Costs O(rows · columns · rank).
    pub fn rank(&self) -> usize {
        self.clone().eliminate().0.len()
    }

    /// The determinant. Panics unless the matrix is square.
    pub fn determinant(&self) -> F::Element {
        let (rows, columns) = (self.rows, self.columns);
        assert!(rows == columns, "a {rows} by {columns} matrix has no determinant");
        let (pivots, determinant) = self.clone().eliminate();
        if pivots.len() == rows { determinant } else { self.field.zero() }
    }

    /// The inverse, or `None` if the matrix is singular or not square.
    pub fn inverse(&self) -> Option<Self> {
        if self.rows != self.columns {
            return None;
        }
        self.solve(&Self::identity(&self.field, self.rows))
    }

    /// A basis, as rows, of the vectors x with A·x = 0. Each has a 1 in its own non-pivot column
    /// of A, and 0 in the other such columns.
    pub fn right_kernel(&self) -> Self {
        let mut echelon = self.clone();
        let pivots = echelon.echelonize();
        let free = (0..self.columns).filter(|j| pivots.binary_search(j).is_err());
        let mut kernel = Self::zero(&self.field, self.columns - pivots.len(), self.columns);
        for (k, j) in free.enumerate() {
            let row = kernel.row_mut(k);
            row[j] = self.field.one();
            for (i, &pivot) in pivots.iter().enumerate() {
                row[pivot] = self.field.neg(echelon[(i, j)]);
            }
        }
        kernel
    }

    /// A basis, as rows, of the vectors x with x·A = 0.
    pub fn left_kernel(&self) -> Self {
        self.transpose().right_kernel()
    }

    /// Some x with A·x = b, if there is one. Panics unless `b` has one entry for each row.
    pub fn solve_right(&self, b: &[F::Element]) -> Option<Vec<F::Element>> {
        let (len, rows) = (b.len(), self.rows);
        assert!(len == rows, "{len} values were given for {rows} equations");
        Some(self.solve(&Self::from_fn(&self.field, len, 1, |i, _| b[i]))?.entries)
    }

    /// Some x with x·A = b, if there is one. Panics unless `b` has one entry for each column.
    pub fn solve_left(&self, b: &[F::Element]) -> Option<Vec<F::Element>> {
        self.transpose().solve_right(b)
    }

    /// The X with A·X = B whose free variables are 0.
    fn solve(&self, b: &Self) -> Option<Self> {
        let mut system = Self::zero(&self.field, self.rows, self.columns + b.columns);
        for i in 0..self.rows {
            let (left, right) = system.row_mut(i).split_at_mut(self.columns);
            left.copy_from_slice(self.row(i));
            right.copy_from_slice(b.row(i));
        }
        let pivots = system.echelonize();
        if pivots.last().is_some_and(|&j| j >= self.columns) {
            return None;
        }
        let mut x = Self::zero(&self.field, self.columns, b.columns);
        for (i, &j) in pivots.iter().enumerate() {
            x.row_mut(j).copy_from_slice(&system.row(i)[self.columns..]);
        }
        Some(x)
    }
}
