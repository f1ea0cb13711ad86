//! Gaussian elimination, and what follows from it: rank, kernels, solutions and inverses.

use super::Matrix;
use crate::bits::BitMatrix;
use crate::{Field, FieldError, Rows, RowsMut};

/// Over GF(2), a matrix with this many rows and columns is eliminated in packed bits.
const LEAST_PACKED_SIZE: usize = 96;

/// Elimination that halves the rows, so that nearly all of its work is matrix products.
struct Elimination<'a, F: Field> {
    field: &'a F,
    columns: usize,
    /// The leading column of each independent row so far, in the order of the rows.
    pivots: Vec<usize>,
    /// For each column, one more than its index in `pivots`, or 0.
    places: Vec<usize>,
    /// The product of the leading entries before they were scaled to 1.
    product: F::Element,
    multipliers: Vec<F::Element>,
}

impl<'a, F: Field> Elimination<'a, F> {
    fn run(field: &'a F, entries: &mut [F::Element], columns: usize, reduced: bool) -> Self {
        let (pivots, multipliers) = (Vec::new(), Vec::new());
        let places = vec![0; columns.min(entries.len())];
        let mut elimination =
            Self { field, columns, pivots, places, product: field.one(), multipliers };
        elimination.eliminate(entries, reduced);
        elimination
    }

    /// Leaves a basis of these rows at their start, with leading entries 1, and records its
    /// pivots. If `reduced`, each pivot column is 0 in the other rows of that basis.
    fn eliminate(&mut self, rows: &mut [F::Element], reduced: bool) {
        let (field, columns, first) = (self.field, self.columns, self.pivots.len());
        if rows.is_empty() || first == columns {
            return;
        }
        if rows.len() == columns {
            let mut entries = rows.iter().enumerate();
            if let Some((j, inverse)) = entries.find_map(|(j, &a)| Some((j, field.inv(a)?))) {
                self.product = field.mul(self.product, rows[j]);
                field.scale(&mut rows[j..], inverse);
                self.pivots.push(j);
                self.places[j] = self.pivots.len();
            }
            return;
        }
        let half = rows.len() / columns / 2 * columns;
        self.eliminate(&mut rows[..half], true);
        let middle = self.pivots.len();
        let (top_len, bottom_len) = ((middle - first) * columns, rows.len() - half);
        if top_len < half {
            rows.copy_within(half.., top_len);
        }
        let (top, bottom) = rows[..top_len + bottom_len].split_at_mut(top_len);
        self.clear(bottom, top, first);
        self.eliminate(bottom, reduced);
        if reduced {
            self.clear(top, &bottom[..(self.pivots.len() - middle) * columns], middle);
        }
    }

    /// Clears from `rows` the pivot columns of a reduced basis, whose pivots start at `first`.
    fn clear(&mut self, rows: &mut [F::Element], basis: &[F::Element], first: usize) {
        let (field, columns, pivots) = (self.field, self.columns, &self.pivots[first..]);
        let Some(&left) = pivots.iter().min().filter(|_| !rows.is_empty()) else { return };
        // The basis is zero on the left. Consecutive pivots from there need no product either.
        let run = self.places[left..].iter().take_while(|&&place| place > first).count();
        let in_order = pivots.iter().zip(left..).take_while(|&(&pivot, j)| pivot == j).count();
        self.multipliers.clear();
        for row in rows.chunks_exact_mut(columns) {
            self.multipliers.extend_from_slice(&row[left..left + in_order]);
            self.multipliers.extend(pivots[in_order..].iter().map(|&j| row[j]));
            row[left..left + run].fill(field.zero());
        }
        if self.multipliers.iter().all(|&c| field.is_zero(c)) {
            return;
        }
        if field.characteristic() != 2 {
            field.scale(&mut self.multipliers, field.neg(field.one()));
        }
        let (count, start) = (rows.len() / columns, left + run);
        field.add_matrix_product(
            RowsMut::strided(&mut rows[start..], count, columns - start, columns),
            Rows::new(&self.multipliers, count, pivots.len()),
            Rows::strided(&basis[start..], pivots.len(), columns - start, columns),
        );
    }
}

/// Sorts distinct pivots, and reports each exchange of two positions.
fn sort_pivots(pivots: &mut [usize], mut exchange: impl FnMut(usize, usize)) {
    let mut sorted = pivots.to_vec();
    sorted.sort_unstable();
    for i in 0..pivots.len() {
        while pivots[i] != sorted[i] {
            let place = sorted.partition_point(|&j| j < pivots[i]);
            pivots.swap(i, place);
            exchange(i, place);
        }
    }
}

impl<F: Field> Matrix<F> {
    /// Brings the matrix to reduced row echelon form, and returns the pivot columns in order.
    /// Zero rows end up last. Costs O(rows · columns · rank).
    pub fn echelonize(&mut self) -> Vec<usize> {
        if let Some(mut packed) = self.packed() {
            let (field, pivots) =
                (self.field.clone(), packed.echelonize(true, self.field.costs().path));
            packed.for_each_row(&mut |i, bits| field.unpack_bits(bits, self.row_mut(i)));
            return pivots;
        }
        let Self { field, columns, entries, .. } = self;
        let mut pivots = Elimination::run(field, entries, *columns, true).pivots;
        entries[pivots.len() * *columns..].fill(field.zero());
        sort_pivots(&mut pivots, |i, later| {
            let (above, below) = entries.split_at_mut(later * *columns);
            above[i * *columns..][..*columns].swap_with_slice(&mut below[..*columns]);
        });
        pivots
    }

    /// The rank. Costs O(rows · columns · rank).
    pub fn rank(&self) -> usize {
        if let Some(mut packed) = self.packed() {
            return packed.echelonize(false, self.field.costs().path).len();
        }
        Elimination::run(&self.field, &mut self.entries.clone(), self.columns, false).pivots.len()
    }

    /// The determinant.
    ///
    /// # Errors
    /// If the matrix is not square.
    pub fn determinant(&self) -> Result<F::Element, FieldError> {
        let (field, rows, columns) = (&self.field, self.rows, self.columns);
        if rows != columns {
            return Err(FieldError::NotSquare { rows, columns });
        }
        if field.order() == 2 {
            return Ok(if self.rank() == rows { field.one() } else { field.zero() });
        }
        let Elimination { mut pivots, mut product, .. } =
            Elimination::run(field, &mut self.entries.clone(), columns, false);
        sort_pivots(&mut pivots, |_, _| product = field.neg(product));
        Ok(if pivots.len() == rows { product } else { field.zero() })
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

    fn packed(&self) -> Option<BitMatrix> {
        let Self { ref field, rows, columns, .. } = *self;
        (field.order() == 2 && rows.min(columns) >= LEAST_PACKED_SIZE)
            .then(|| BitMatrix::new(rows, columns, &|i, bits| field.pack_bits(self.row(i), bits)))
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
