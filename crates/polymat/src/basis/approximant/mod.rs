//! Shifted approximant bases, also called order bases or σ-bases.

mod iterative;
pub(crate) mod zhou_labahn;

use agcodes_field::Field;

use self::iterative::iterate;
use crate::matrix::order::Shift;
use crate::matrix::product_window;
use crate::product::Estimator;
use crate::tuning::{APPROXIMANT_LEAF, SLOW_APPROXIMANT_LEAF, SLOW_PRODUCT_TIME};
use crate::{MAX_APPROXIMANT_SIZE, PolyError, PolyMatrix, TermOrder, WeakPopov};

impl<F: Field> PolyMatrix<F> {
    /// A basis in weak Popov form of the rows `p` with `p self ≡ 0 mod x^precision`. The order
    /// has one weight for each row of `self`.
    ///
    /// This is the divide-and-conquer algorithm of Giorgi, Jeannerod and Villard, which takes
    /// `Õ(m^ω precision)` field operations for `m` rows and at most as many columns, whatever the
    /// shift.
    ///
    /// ```
    /// use agcodes_field::Field8;
    /// use agcodes_polymat::{PolyMatrix, TermOrder};
    ///
    /// // Padé approximation: (1 - x - x^2) times the Fibonacci series is 1.
    /// let field = Field8::new(101)?;
    /// let series = PolyMatrix::from_labels(&field, &[[vec![1, 1, 2, 3, 5, 8]], [vec![100]]])?;
    /// let basis = series.approximant_basis(6, &TermOrder::unshifted(2))?.into_popov();
    /// assert_eq!(basis.matrix().labels()[0], [vec![100, 1, 1], vec![100]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the order has the wrong length, or the problem exceeds [`MAX_APPROXIMANT_SIZE`].
    pub fn approximant_basis(
        &self,
        precision: usize,
        order: &TermOrder,
    ) -> Result<WeakPopov<F>, PolyError> {
        self.check_approximant_problem(precision, order)?;
        WeakPopov::new(approximants(self, precision, &mut order.shift()), order)
    }

    /// The same as [`approximant_basis`](Self::approximant_basis), one power of `x` at a time, in
    /// `O(m^2 n precision^2)` field operations for `m` rows and `n <= m` columns.
    ///
    /// # Errors
    /// If the order has the wrong length, or the problem exceeds [`MAX_APPROXIMANT_SIZE`].
    pub fn iterative_approximant_basis(
        &self,
        precision: usize,
        order: &TermOrder,
    ) -> Result<WeakPopov<F>, PolyError> {
        self.check_approximant_problem(precision, order)?;
        WeakPopov::new(iterate(self, precision, &mut order.shift()), order)
    }

    pub(crate) fn check_approximant_problem(
        &self,
        precision: usize,
        order: &TermOrder,
    ) -> Result<(), PolyError> {
        order.check_len(self.row_count())?;
        let (rows, columns) = (self.row_count(), self.column_count());
        if (precision as u64).saturating_mul((rows * columns).max(1) as u64) > MAX_APPROXIMANT_SIZE
        {
            return Err(PolyError::PrecisionTooLarge { precision, rows, columns });
        }
        self.check_field(self.field())
    }
}

/// An algorithm with the contract of [`approximants`].
pub(crate) type Approximator<F> = fn(&PolyMatrix<F>, usize, &mut Shift) -> PolyMatrix<F>;

/// A basis whose row `i` leads in column `i`. The shift is raised to the levels of the rows.
pub(crate) fn approximants<F: Field>(
    series: &PolyMatrix<F>,
    precision: usize,
    shift: &mut Shift,
) -> PolyMatrix<F> {
    let (rows, columns) = (series.row_count(), series.column_count().max(1));
    // The degree of the basis is about precision * columns / rows.
    let stretch = rows.div_ceil(2 * columns).max(1);
    let costs = Estimator::new(series.field());
    let is_slow = costs.field.product > SLOW_PRODUCT_TIME;
    let least = if is_slow { SLOW_APPROXIMANT_LEAF } else { APPROXIMANT_LEAF };
    let leaf = (least * stretch).max(costs.crossover() / columns);
    divide(series, precision, shift, leaf)
}

fn divide<F: Field>(
    series: &PolyMatrix<F>,
    precision: usize,
    shift: &mut Shift,
    leaf: usize,
) -> PolyMatrix<F> {
    if precision <= leaf {
        return iterate(series, precision, shift);
    }
    if series.is_zero() {
        return PolyMatrix::identity(series.field(), series.row_count());
    }
    let half = precision.div_ceil(2);
    let first = divide(series, half, shift, leaf);
    let residual = product_window(&first, series, half..precision);
    &divide(&residual, precision - half, shift, leaf) * &first
}

#[cfg(test)]
mod tests {
    use agcodes_field::Random;

    use super::*;
    use crate::check;
    use crate::testing::{awkward_matrix, awkward_order, below, field};

    #[test]
    fn both_algorithms_give_certified_bases() {
        let mut random = Random::new(1);
        for _ in 0..200 {
            let series = awkward_matrix(&mut random);
            let (order, precision) =
                (awkward_order(series.row_count(), &mut random), below(&mut random, 50));
            let iterative = series.iterative_approximant_basis(precision, &order).unwrap();
            check::approximant_basis(&series, precision, iterative.matrix(), &order).unwrap();
            let recursive =
                divide(&series, precision, &mut order.shift(), 1 + below(&mut random, 5));
            assert_eq!(
                WeakPopov::new(recursive, &order).unwrap().into_popov(),
                iterative.into_popov()
            );
        }
    }

    #[test]
    fn a_huge_precision_is_refused() {
        let error = PolyMatrix::identity(&field(2), 2)
            .approximant_basis(usize::MAX, &TermOrder::unshifted(2));
        assert!(matches!(error, Err(PolyError::PrecisionTooLarge { .. })));
    }
}
