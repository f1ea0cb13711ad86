//! Decoders that work on the syndromes of a word.

mod division;
mod genus_zero;
mod ideal;
mod layout;
mod locator;
mod sakata;

pub use division::{Division, DivisionOutcome, Fallback, KeySolution, LocatorTest};
pub(crate) use genus_zero::prefers_half_gcd;
pub use genus_zero::{BerlekampMassey, BinaryAlternant, Euclid, shortest_recurrence};
pub use ideal::{
    GroebnerBasis, LocatorIdeal, MAX_IDEAL_CONDITIONS, MultiPoly, interpolation_ideal,
};
pub use locator::{Basic, Extended, Modified};
pub use sakata::Sakata;
