//! What all decoders share: their traits, words, candidates, traces and errors.

mod decoder;
mod error;
mod laws;
mod likelihoods;
mod scratch;
mod soft;
#[cfg(test)]
mod tests;
mod trace;
mod word;

pub(crate) use decoder::decode_columns;
pub use decoder::{Decoder, ListDecoder, Radius};
pub use error::{DecoderError, MAX_DECODER_BYTES, check_memory};
pub use laws::{check_decoder, check_list_decoder};
pub use likelihoods::Likelihoods;
pub use scratch::with_scratch;
pub use trace::{Observer, Step, Trace, Value};
pub use word::{Candidate, Received};
