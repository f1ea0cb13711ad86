use agcodes_field::Field;

use super::{Reducer, by_way_of_mild_shift};
use crate::kernel::left_kernel;
use crate::order::Shift;
use crate::{PolyError, PolyMatrix, TermOrder, WeakPopov};

/// Reduction by the minimal kernel bases of Zhou and Labahn, which are built from approximant
/// bases. It is deterministic, needs no point of expansion, and takes any shape and rank.
///
/// The relations `R = U M` are the kernel of `I` stacked on `M`. Under a shift that makes `U`
/// light enough, a minimal basis of them has `R` in weak Popov form; the allowance for `U` is
/// doubled until it has. An `n x n` matrix of degree `d` takes `Õ(n^ω (d + deg U))` field
/// operations, and `deg U = O(d)` for the decoders' matrices.
///
/// A shift that spreads over several times `d` is approached from a milder one by simple
/// transformations.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct ZhouLabahn;

impl<F: Field> Reducer<F> for ZhouLabahn {
    fn name(&self) -> &str {
        "zhou-labahn"
    }

    fn reduce(&self, basis: &PolyMatrix<F>, order: &TermOrder) -> Result<WeakPopov<F>, PolyError> {
        order.check(basis)?;
        let reduced = by_way_of_mild_shift(basis.len(), &order.shift(), |shift| {
            Some(row_basis(basis, shift))
        });
        WeakPopov::new(reduced.expect("every matrix has a row basis"), order)
    }
}

pub(super) fn row_basis<F: Field>(matrix: &PolyMatrix<F>, shift: &Shift) -> PolyMatrix<F> {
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
        let relations = left_kernel(&stacked, &shift.followed_by(lightened));
        let basis = relations.block(0..relations.row_count(), 0..columns);
        if shift.has_distinct_pivots(&basis) {
            return basis;
        }
        allowance *= 2;
    }
}
