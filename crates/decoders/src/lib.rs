//! Unique and list decoders for algebraic-geometry codes.
//!
//! A decoder is built once for a code, which does the precomputation and may fail. Decoding then
//! takes `&self`, so one decoder serves many threads. Failing to decode is an ordinary outcome,
//! and whatever a decoder returns is a codeword.

mod decoder;
mod error;
mod gs;
mod locator;
mod module;
mod power;
mod roots;
mod subfield;
mod syndrome;
#[cfg(test)]
mod testing;
mod trace;
mod word;

pub use decoder::{Decoder, ListDecoder, Radius};
pub use error::{DecoderError, MAX_DECODER_BYTES};
pub use gs::{GuruswamiSudan, MAX_LIST_SIZE, MAX_MULTIPLICITY};
pub use locator::{Basic, Extended, Modified};
pub use power::Power;
pub use roots::RootFinder;
pub use subfield::SubfieldDecoder;
pub use syndrome::{BerlekampMassey, Euclid, shortest_recurrence};
pub use trace::{Observer, Step, Trace, Value};
pub use word::{Candidate, Received};
