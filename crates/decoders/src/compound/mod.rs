//! Decoders that are built from any other decoders.

mod chase;
mod covering;
mod gmd;
mod rows;
mod shortlist;
mod subfield;
#[cfg(test)]
mod tests;
mod turan;

pub use chase::{Chase, MAX_CHASE_BITS};
pub use covering::{Covering, MAX_COVERING_DECODINGS, covering_decodings};
pub use gmd::Gmd;
pub use rows::RowByRow;
pub use subfield::SubfieldDecoder;

use agcodes_codes::Code;
use agcodes_field::Field;

use crate::Decoder;

/// The bound on 2t + e of a decoder of `code`. One that states none is taken to be a
/// bounded-distance decoder.
fn errata_radius<F: Field>(code: &dyn Code<F>, decoder: &dyn Decoder<F>) -> usize {
    decoder.errata_radius().unwrap_or_else(|| {
        let twice = 2 * decoder.radius().guaranteed().unwrap_or(0);
        twice + usize::from(code.designed_distance() == twice as i64 + 2)
    })
}
