//! What reduction gives: normal forms, kernels, rank and determinant.

use agcodes_field::{Field, sort_by_key};

use crate::basis::approximant::approximants;
use crate::basis::kernel::left_kernel;
use crate::matrix::order::Shift;
use crate::matrix::weak_popov::normalized;
use crate::reduce::{by_way_of_capped_shift, with_distinct_pivots};
use crate::{Auto, Poly, PolyError, PolyMatrix, Reducer, TermOrder, WeakPopov};

impl<F: Field> PolyMatrix<F> {
    /// The rank over `F(x)`. It costs at most one reduction.
    pub fn rank(&self) -> usize {
        if self.has_full_rank_somewhere() {
            return self.row_count().min(self.column_count());
        }
        self.balanced(self.column_count()).row_lens().into_iter().filter(|&len| len > 0).count()
    }

    /// The determinant, by recursive block triangularization.
    ///
    /// # Errors
    /// If the matrix is not square.
    pub fn determinant(&self) -> Result<Poly<F>, PolyError> {
        let (field, n) = (self.field(), self.row_count());
        self.check_square()?;
        self.check_field(field)?;
        let m = |i, j| &self[(i, j)];
        match n {
            0 => return Ok(Poly::one(field)),
            1 => return Ok(m(0, 0).clone()),
            2 => return Ok(m(0, 0) * m(1, 1) - m(0, 1) * m(1, 0)),
            _ => {}
        }
        let half = n / 2;
        let (upper, lower, is_odd) = self.balanced(n).clear_below(half);
        if upper.row_count() < half {
            return Ok(Poly::zero(field));
        }
        let product = upper.block(0..half, 0..half).determinant()?
            * lower.block(0..n - half, half..n).determinant()?;
        Ok(if is_odd { -product } else { product })
    }

    /// The Popov form for this order: the rows of [`WeakPopov::into_popov`], then as many zero
    /// rows as keep the shape.
    ///
    /// # Errors
    /// If the order does not have one weight for each column.
    ///
    /// [`WeakPopov::into_popov`]: crate::WeakPopov::into_popov
    pub fn popov_form(&self, order: &TermOrder) -> Result<Self, PolyError> {
        let popov = Auto.reduce(self, order)?.into_popov().into_matrix();
        let zeros =
            Self::zero(self.field(), self.row_count() - popov.row_count(), self.column_count());
        Ok(popov.above(zeros))
    }

    /// The Hermite form: the upper row echelon form with monic pivots, entries of lower degree
    /// above them, and zero rows last. It is found by recursive block triangularization.
    pub fn hermite_form(&self) -> Self {
        self.assert_field(self.field());
        self.echelon(self.column_count()).normalized_echelon(self.column_count())
    }

    /// A weak Popov form `W` and a unimodular `U` with `U self = W`, as `(W, U)`.
    ///
    /// The rows of `W` are sorted by their leading columns, with zero rows last. The rows of `U`
    /// beside those are a basis of the left kernel.
    ///
    /// # Errors
    /// If the order does not have one weight for each column.
    pub fn weak_popov_form_with_transformation(
        &self,
        order: &TermOrder,
    ) -> Result<(Self, Self), PolyError> {
        Ok(self.reduced_beside_identity(order)?.split_columns(self.column_count()))
    }

    /// The [Popov form](Self::popov_form) `P` and a unimodular `U` with `U self = P`, as `(P, U)`.
    ///
    /// # Errors
    /// If the order does not have one weight for each column.
    pub fn popov_form_with_transformation(
        &self,
        order: &TermOrder,
    ) -> Result<(Self, Self), PolyError> {
        Ok(normalized(&self.reduced_beside_identity(order)?, &order.shift())
            .split_columns(self.column_count()))
    }

    /// The [Hermite form](Self::hermite_form) `H` and a unimodular `U` with `U self = H`, as
    /// `(H, U)`.
    pub fn hermite_form_with_transformation(&self) -> (Self, Self) {
        self.assert_field(self.field());
        let echelon = self.beside_identity().echelon(self.column_count());
        echelon.normalized_echelon(self.column_count()).split_columns(self.column_count())
    }

    /// A basis in weak Popov form of the rows `p` with `p self = 0`. The order has one weight for
    /// each row of `self`.
    ///
    /// This is the algorithm of Zhou, Labahn and Storjohann, which takes `Õ(m^ω d)` field
    /// operations for `m` rows of degree `d` and at most as many columns. A shift that spreads
    /// over several times `d` is approached from a capped one by simple transformations.
    ///
    /// # Errors
    /// If the order has the wrong length.
    pub fn kernel_basis(&self, order: &TermOrder) -> Result<WeakPopov<F>, PolyError> {
        order.check_len(self.row_count())?;
        self.check_field(self.field())?;
        let basis = by_way_of_capped_shift(self.len(), &order.shift(), |shift| {
            Some(left_kernel(self, shift, approximants))
        });
        WeakPopov::new(basis.expect("every matrix has a kernel"), order)
    }

    fn beside_identity(&self) -> Self {
        self.clone().beside(Self::identity(self.field(), self.row_count()))
    }

    fn split_columns(self, count: usize) -> (Self, Self) {
        (
            self.block(0..self.row_count(), 0..count),
            self.block(0..self.row_count(), count..self.column_count()),
        )
    }

    fn reduced_beside_identity(&self, order: &TermOrder) -> Result<Self, PolyError> {
        order.check(self)?;
        let reduced = with_distinct_pivots(&self.beside_identity(), &order.shift());
        let mut rows: Vec<_> = (0..self.row_count()).collect();
        let pivot =
            |i| order.leading_term(&reduced.row(i)[..self.column_count()]).map(|term| term.column);
        let pivots: Vec<_> =
            (0..self.row_count()).map(|i| pivot(i).unwrap_or(usize::MAX)).collect();
        sort_by_key(&mut rows, |&i| pivots[i]);
        Ok(reduced.into_rows(&rows))
    }

    /// Makes the degrees in the first `count` columns minimal, by a transformation of determinant 1.
    fn balanced(&self, count: usize) -> Self {
        with_distinct_pivots(self, &Shift::unshifted(count))
    }

    /// Transforms to rows that are independent in the first `count` columns and rows that are zero
    /// there, and tells whether the transformation has determinant -1 and not 1.
    fn clear_below(&self, count: usize) -> (Self, Self, bool) {
        let reduced = self.balanced(count);
        let (lower, upper): (Vec<_>, Vec<_>) =
            (0..self.row_count()).partition(|&i| reduced.row(i)[..count].iter().all(Poly::is_zero));
        let exchanges: usize = upper.iter().enumerate().map(|(place, i)| i - place).sum();
        let (upper, lower) = reduced.into_parts(&upper, &lower);
        (upper, lower, exchanges % 2 == 1)
    }

    /// An echelon form in the first `count` columns.
    fn echelon(&self, count: usize) -> Self {
        if self.row_count() <= 1 || count == 0 {
            return self.clone();
        }
        let half = count.div_ceil(2);
        let (upper, lower, _) = self.balanced(count).clear_below(half);
        let (zeros, rest) = lower.split_columns(half);
        upper.echelon(half).above(zeros.beside(rest.echelon(count - half)))
    }

    /// Takes an echelon form in the first `count` columns to Hermite form.
    fn normalized_echelon(mut self, count: usize) -> Self {
        let pivots: Vec<_> =
            self.rows().map_while(|row| row[..count].iter().position(|f| !f.is_zero())).collect();
        for (i, &own) in pivots.iter().enumerate().rev() {
            let unit = self[(i, own)].leading_inverse().expect("a pivot is nonzero");
            let mut row: Vec<_> = self.row(i).iter().map(|f| f.scaled(unit)).collect();
            for (k, &column) in pivots.iter().enumerate().skip(i + 1) {
                let (quotient, _) =
                    row[column].div_rem(&self[(k, column)]).expect("a pivot is nonzero");
                for (f, g) in row.iter_mut().zip(self.row(k)).filter(|(_, g)| !g.is_zero()) {
                    *f -= &quotient * g;
                }
            }
            self.row_mut(i).swap_with_slice(&mut row);
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use agcodes_field::Random;

    use crate::check;
    use crate::testing::{awkward_matrix, awkward_order};

    #[test]
    fn every_form_passes_its_check() {
        let mut random = Random::new(1);
        for _ in 0..200 {
            let matrix = awkward_matrix(&mut random);
            let order = awkward_order(matrix.column_count(), &mut random);
            check::rank(&matrix, matrix.rank()).unwrap();
            match matrix.determinant() {
                Ok(determinant) => check::determinant(&matrix, &determinant).unwrap(),
                Err(_) => assert_ne!(matrix.row_count(), matrix.column_count()),
            }
            let weak = matrix.weak_popov_form_with_transformation(&order).unwrap();
            let popov = matrix.popov_form_with_transformation(&order).unwrap();
            let hermite = matrix.hermite_form_with_transformation();
            check::weak_popov_form(&matrix, &weak.0, &order).unwrap();
            check::popov_form(&matrix, &popov.0, &order).unwrap();
            check::hermite_form(&matrix, &hermite.0).unwrap();
            assert_eq!(
                (&popov.0, &hermite.0),
                (&matrix.popov_form(&order).unwrap(), &matrix.hermite_form())
            );
            for (form, transformation) in [weak, popov, hermite] {
                check::transformation(&matrix, &form, &transformation).unwrap();
            }
        }
    }
}
