//! The choice of a reducer.

use agcodes_field::Field;

use super::{Reducer, mulders_storjohann};
use crate::order::Shift;
use crate::{PolyError, PolyMatrix, TermOrder, WeakPopov};

/// Chooses a reducer from the shape and the degrees of the matrix.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Auto;

impl<F: Field> Reducer<F> for Auto {
    fn name(&self) -> &str {
        "auto"
    }

    fn reduce(&self, basis: &PolyMatrix<F>, order: &TermOrder) -> Result<WeakPopov<F>, PolyError> {
        order.check(basis)?;
        WeakPopov::new(reduce_in_place(basis, &order.shift()), order)
    }

    fn prefers_conditions(&self) -> bool {
        true
    }
}

/// Gives the rows distinct pivots by a transformation of determinant 1. Zero rows stay.
pub(crate) fn reduce_in_place<F: Field>(matrix: &PolyMatrix<F>, shift: &Shift) -> PolyMatrix<F> {
    if matrix.len() * size_of::<F::Element>() > 4096 {
        return super::alekhnovich::reduce_in_place(matrix, shift);
    }
    mulders_storjohann::reduce_in_place(matrix, shift)
}
