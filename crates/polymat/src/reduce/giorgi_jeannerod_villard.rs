use agcodes_field::Field;

use super::Reducer;
use super::fraction::Fraction;
use super::relations::by_relations;
use crate::basis::approximant::approximants;
use crate::{PolyError, PolyMatrix, TermOrder, WeakPopov};

/// The algorithm of Giorgi, Jeannerod and Villard: find a strictly proper fraction `R M^-1` whose
/// denominators are the module, then reconstruct its least denominator by an approximant basis.
///
/// `R` is a residue far out in the expansion of `M^-1`, reached by Storjohann's high-order lifting
/// in `3 log n` products. The expansion is in powers of an irreducible polynomial that does not
/// divide the determinant, since that of a decoder's matrix vanishes at every point of the field.
/// An `n x n` matrix of degree `d` takes `Õ(n^ω d)` field operations.
///
/// A singular or rectangular matrix has no such fraction. Its reduced basis `U M` comes from the
/// kernel of `I` stacked on `M`, in `Õ(n^ω (d + deg U))` field operations. A shift that spreads
/// over several times `d` is approached from a capped one by simple transformations.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct GiorgiJeannerodVillard;

impl<F: Field> Reducer<F> for GiorgiJeannerodVillard {
    fn name(&self) -> &str {
        "gjv"
    }

    fn reduce(&self, basis: &PolyMatrix<F>, order: &TermOrder) -> Result<WeakPopov<F>, PolyError> {
        by_relations(basis, order, Fraction::by_lifting, approximants)
    }
}
