//! Reduction of module bases to weak Popov form.

mod auto;
mod mulders_storjohann;
mod packed;
mod sweep;
#[cfg(test)]
mod tests;

use std::fmt::Debug;

use agcodes_field::Field;

pub use auto::Auto;
pub(crate) use auto::reduce_in_place;
pub use mulders_storjohann::MuldersStorjohann;
pub(crate) use packed::PackedRows;

use crate::{PolyError, PolyMatrix, TermOrder, WeakPopov};

/// An algorithm that brings the rows of a matrix to weak Popov form.
///
/// The result must span the same module over `F[x]` as the input and carry the given order.
/// Rectangular, singular and zero matrices are ordinary input.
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
