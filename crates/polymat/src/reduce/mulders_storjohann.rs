use agcodes_field::Field;

use super::Reducer;
use crate::matrix::PackedRows;
use crate::matrix::order::Shift;
use crate::matrix::sweep::sweep;
use crate::{PolyError, PolyMatrix, TermOrder, WeakPopov};

/// The algorithm of Mulders and Storjohann: while two rows lead in the same column, cancel the
/// greater leading term by a multiple of the other row.
///
/// An `n x n` matrix of degree `d`, whose row degrees exceed the degree of its determinant by `Δ`
/// in all, takes `O(n^2 d (Δ + n))` field operations. Each row is one buffer in the order of its
/// terms, so that a row operation is one call of the field's vector kernel.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct MuldersStorjohann;

impl<F: Field> Reducer<F> for MuldersStorjohann {
    fn name(&self) -> &str {
        "mulders-storjohann"
    }

    fn reduce(&self, basis: &PolyMatrix<F>, order: &TermOrder) -> Result<WeakPopov<F>, PolyError> {
        order.check(basis)?;
        WeakPopov::new(with_distinct_pivots(basis, &order.shift()), order)
    }
}

pub(super) fn with_distinct_pivots<F: Field>(
    matrix: &PolyMatrix<F>,
    shift: &Shift,
) -> PolyMatrix<F> {
    if shift.has_distinct_pivots(matrix) {
        return matrix.clone();
    }
    let mut rows = PackedRows::new(matrix, shift);
    sweep(matrix.field(), &mut rows, &mut vec![0; matrix.row_count()], shift.len());
    rows.unpack(0..matrix.row_count())
}
