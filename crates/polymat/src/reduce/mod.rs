//! Reduction of module bases to weak Popov form.

mod alekhnovich;
mod auto;
mod demand_driven;
mod fraction;
mod giorgi_jeannerod_villard;
mod high_order;
mod lifting;
mod mulders_storjohann;
mod relations;
#[cfg(test)]
mod tests;
mod zhou_labahn;

use std::fmt::Debug;

use agcodes_field::Field;

pub use alekhnovich::Alekhnovich;
pub use auto::Auto;
pub(crate) use auto::with_distinct_pivots;
pub use demand_driven::DemandDriven;
pub use giorgi_jeannerod_villard::GiorgiJeannerodVillard;
pub use mulders_storjohann::MuldersStorjohann;
pub use zhou_labahn::ZhouLabahn;

use crate::matrix::order::Shift;
use crate::{PolyError, PolyMatrix, TermOrder, WeakPopov};

/// The levels of a shift are capped at this many times the length of the entries.
const SHIFT_CAP: i64 = 4;

/// An algorithm that brings the rows of a matrix to weak Popov form.
///
/// The result must span the same module over `F[x]` as the input and carry the given order.
/// Rectangular, singular and zero matrices are ordinary input.
/// [`check_reducer`](crate::check_reducer) tries an implementation.
pub trait Reducer<F: Field>: Debug + Send + Sync {
    /// A short name for messages and reports.
    fn name(&self) -> &str;

    /// A basis in weak Popov form of the module that the rows of `basis` span.
    ///
    /// # Errors
    /// If the order does not have one weight for each column, or with
    /// [`PolyError::NotApplicable`] if the algorithm handles only matrices of another shape.
    fn reduce(&self, basis: &PolyMatrix<F>, order: &TermOrder) -> Result<WeakPopov<F>, PolyError>;

    /// Whether a caller who knows the module by vanishing conditions may solve those directly,
    /// and never build a basis to reduce. Only [`Auto`] allows it.
    fn prefers_conditions(&self) -> bool {
        false
    }
}

/// Serves any shift with an algorithm whose cost grows with the spread of the shift. `solve` gives
/// a basis with distinct pivots for the shift with its levels capped, where the entries of the problem have
/// at most `len` coefficients, and simple transformations do the rest.
pub(crate) fn by_way_of_capped_shift<F: Field>(
    len: usize,
    shift: &Shift,
    solve: impl FnOnce(&Shift) -> Option<PolyMatrix<F>>,
) -> Option<PolyMatrix<F>> {
    let levels = shift.levels.iter().map(|&level| level.min(SHIFT_CAP * len as i64));
    let capped = Shift { levels: levels.collect(), ranks: shift.ranks.clone() };
    let basis = solve(&capped)?;
    Some(if capped.levels == shift.levels { basis } else { with_distinct_pivots(&basis, shift) })
}
