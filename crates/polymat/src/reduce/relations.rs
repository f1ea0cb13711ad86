//! Reduction by minimal bases of relations, which are found from approximant bases.

use agcodes_field::Field;

use super::by_way_of_capped_shift;
use super::fraction::Fraction;
use crate::basis::approximant::Approximator;
use crate::basis::kernel::left_kernel;
use crate::matrix::order::Shift;
use crate::{PolyError, PolyMatrix, TermOrder, WeakPopov};

/// Reduces by way of a fraction, if `describe` finds one.
pub(super) fn by_relations<F: Field>(
    matrix: &PolyMatrix<F>,
    order: &TermOrder,
    describe: fn(&PolyMatrix<F>) -> Option<Fraction<F>>,
    approximator: Approximator<F>,
) -> Result<WeakPopov<F>, PolyError> {
    order.check(matrix)?;
    let reduced = by_way_of_capped_shift(matrix.len(), &order.shift(), |shift| {
        Some(match describe(matrix) {
            Some(fraction) => least_denominator(fraction, shift, approximator),
            None => row_basis(matrix, shift, approximator),
        })
    });
    WeakPopov::new(reduced.expect("every matrix has a row basis"), order)
}

/// A reduced basis of the `v` for which `w = v R B^-1` is a polynomial. As `w` has lower degree
/// than `v`, it never leads in the relations `v R = w B`.
fn least_denominator<F: Field>(
    Fraction { numerator, denominator }: Fraction<F>,
    shift: &Shift,
    approximator: Approximator<F>,
) -> PolyMatrix<F> {
    let lowest = shift.levels.iter().copied().min().unwrap_or(0);
    let order = shift.followed_by(vec![lowest; denominator.row_count()]);
    left_kernel(&numerator.above(denominator), &order, approximator)
        .block(0..shift.len(), 0..shift.len())
}

/// The relations `R = U M` are the kernel of `I` stacked on `M`. Under a shift that makes `U` light
/// enough, a minimal basis of them has `R` in weak Popov form; the allowance for `U` is doubled
/// until it has.
fn row_basis<F: Field>(
    matrix: &PolyMatrix<F>,
    shift: &Shift,
    approximator: Approximator<F>,
) -> PolyMatrix<F> {
    if shift.has_distinct_pivots(matrix) {
        return matrix.clone();
    }
    let columns = matrix.column_count();
    let stacked = PolyMatrix::identity(matrix.field(), columns).above(matrix.clone());
    let levels: Vec<_> =
        matrix.rows().map(|row| shift.lead(row).map_or(0, |lead| lead.level)).collect();
    let mut allowance = matrix.len() as i64 * 9 / 8 + 1;
    loop {
        let lightened = levels.iter().map(|level| level - allowance).collect();
        let relations = left_kernel(&stacked, &shift.followed_by(lightened), approximator);
        let basis = relations.block(0..relations.row_count(), 0..columns);
        if shift.has_distinct_pivots(&basis) {
            return basis;
        }
        allowance *= 2;
    }
}
