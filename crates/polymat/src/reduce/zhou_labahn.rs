use agcodes_field::Field;

use super::Reducer;
use super::fraction::Fraction;
use super::relations::by_relations;
use crate::basis::approximant::zhou_labahn::approximants;
use crate::{PolyError, PolyMatrix, TermOrder, WeakPopov};

/// Reduction by the order bases of Zhou and Labahn, whose cost falls with the number of columns.
///
/// A module of rank `n` is often given by `r < n` congruences: up to permutations its matrix is
/// `[[U, T], [0, B]]`, with `U` unit triangular and `B` diagonal of size `r`. So are those of Power
/// decoding and of Sudan's algorithm, when all fibres are whole. The congruences are then solved by
/// an order basis of `n + r` rows and `r` columns, in `Õ(n^ω ⌈r d / n⌉)` field operations for degree
/// `d` and a balanced shift.
///
/// Other matrices take the route of [`GiorgiJeannerodVillard`](super::GiorgiJeannerodVillard), with
/// these order bases in place of theirs. Zhou and Labahn's own step needs four rows to a column, or
/// `n >= 3r`: among the decoders, Guruswami–Sudan with `s = 1` and `l >= 2`. Elsewhere the order bases
/// are those of `gjv`, and what is saved, as in Power decoding, is its lifting.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct ZhouLabahn;

impl<F: Field> Reducer<F> for ZhouLabahn {
    fn name(&self) -> &str {
        "zhou-labahn"
    }

    fn reduce(&self, basis: &PolyMatrix<F>, order: &TermOrder) -> Result<WeakPopov<F>, PolyError> {
        let describe = |m: &_| Fraction::by_congruences(m).or_else(|| Fraction::by_lifting(m));
        by_relations(basis, order, describe, approximants)
    }
}
