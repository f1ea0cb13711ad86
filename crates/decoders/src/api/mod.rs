//! What all decoders share: their traits, words, candidates, traces and errors.

mod decoder;
mod error;
mod scratch;
mod subfield;
mod trace;
mod word;

pub use decoder::{Decoder, ListDecoder, Radius};
pub(crate) use error::check_memory;
pub use error::{DecoderError, MAX_DECODER_BYTES};
pub(crate) use scratch::with_scratch;
pub use subfield::SubfieldDecoder;
pub use trace::{Observer, Step, Trace, Value};
pub use word::{Candidate, Received};
