//! Fields, curves, codes and decoders whose element type is chosen at run time.
//!
//! The generic layers are compiled here, once for each width of element, behind types and functions
//! that are not generic. Whole codes and words are erased, never single elements, so a call costs
//! one branch and then runs the same code as a typed program. Elements cross as labels.

#[macro_use]
mod width;

mod code;
mod curve;
mod decoder;
mod error;
mod field;
mod simulation;
#[cfg(feature = "toolkit")]
pub mod toolkit;
mod transmit;
mod word;

pub use code::{AnyCode, CodePoint, WatchSearch};
pub use curve::{AnyCurve, AnyDivisor, AnyFunction, AnyPlace};
pub use decoder::{AnyCandidate, AnyDecoder, Messages};
pub use error::AnyError;
pub use field::AnyField;
pub use simulation::{
    AnyChannel, Entrant, Experiment, OwnChannel, OwnDecoder, read_results, saved_results,
};
pub use word::AnyWord;
