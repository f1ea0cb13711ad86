//! Unique, list and soft decoders for algebraic-geometry codes.
//!
//! A decoder is built once for a code, which does the precomputation and may fail. Decoding then
//! takes `&self`, so one decoder serves many threads. Failing to decode is an ordinary outcome,
//! and whatever a decoder returns is a codeword. [`DefaultDecoder`] takes any code to half its
//! distance by the fastest method.
//!
//! [`module`] and [`roots`] are the layer on which the interpolation decoders are built, and on
//! which others can be.

// Each folder uses only those above it.
mod api;

mod compound;
mod lanes;
pub mod module;
pub mod roots;

mod interpolation;
mod syndrome;

mod default;
#[cfg(test)]
mod testing;

pub use api::{
    Candidate, Decoder, DecoderError, Likelihoods, ListDecoder, MAX_DECODER_BYTES, Observer,
    Radius, Received, Step, Trace, Value, check_decoder, check_list_decoder, check_memory,
    with_scratch,
};
pub use compound::{
    Chase, Covering, Gmd, MAX_CHASE_BITS, MAX_COVERING_DECODINGS, RowByRow, SubfieldDecoder,
    covering_decodings,
};
pub use default::DefaultDecoder;
pub use interpolation::{
    GuruswamiSudan, KoetterVardy, MAX_LIST_SIZE, MAX_MULTIPLICITY, Multiplicities, Power,
    RootFinder, Voting,
};
pub use syndrome::{
    Basic, BerlekampMassey, BinaryAlternant, Division, DivisionOutcome, Euclid, Extended, Fallback,
    GroebnerBasis, KeySolution, LocatorIdeal, LocatorTest, MAX_IDEAL_CONDITIONS, Modified,
    MultiPoly, Sakata, interpolation_ideal, shortest_recurrence,
};
