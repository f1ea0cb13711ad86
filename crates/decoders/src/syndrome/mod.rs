//! Decoders that work on the syndromes of a word.

mod division;
mod genus_zero;
mod ideal;
mod locator;
mod sakata;

pub use division::{Division, DivisionOutcome, Fallback, KeySolution, LocatorTest};
pub use genus_zero::{BerlekampMassey, Euclid, shortest_recurrence};
pub use ideal::{
    GroebnerBasis, LocatorIdeal, MAX_IDEAL_CONDITIONS, MultiPoly, interpolation_ideal,
};
pub use locator::{Basic, Extended, Modified};
pub use sakata::Sakata;
