//! Unique and list decoders for algebraic-geometry codes.
//!
//! A decoder is built once for a code, which does the precomputation and may fail. Decoding then
//! takes `&self`, so one decoder serves many threads. Failing to decode is an ordinary outcome,
//! and whatever a decoder returns is a codeword.

mod decoder;
mod division;
mod error;
mod fibres;
mod gs;
mod ideal;
mod locator;
mod module;
mod power;
mod roots;
mod sakata;
mod scratch;
mod subfield;
mod syndrome;
#[cfg(test)]
mod testing;
mod trace;
mod word;

pub use decoder::{Decoder, ListDecoder, Radius};
pub use division::{Division, DivisionOutcome, Fallback, KeySolution, LocatorTest};
pub use error::{DecoderError, MAX_DECODER_BYTES};
pub use gs::{GuruswamiSudan, MAX_LIST_SIZE, MAX_MULTIPLICITY};
pub use ideal::{
    GroebnerBasis, LocatorIdeal, MAX_IDEAL_CONDITIONS, MultiPoly, interpolation_ideal,
};
pub use locator::{Basic, Extended, Modified};
pub use power::Power;
pub use roots::RootFinder;
pub use sakata::Sakata;
pub use subfield::SubfieldDecoder;
pub use syndrome::{BerlekampMassey, Euclid, shortest_recurrence};
pub use trace::{Observer, Step, Trace, Value};
pub use word::{Candidate, Received};
