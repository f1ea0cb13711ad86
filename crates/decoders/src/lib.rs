//! Unique and list decoders for algebraic-geometry codes.
//!
//! A decoder is built once for a code, which does the precomputation and may fail. Decoding then
//! takes `&self`, so one decoder serves many threads. Failing to decode is an ordinary outcome,
//! and whatever a decoder returns is a codeword.

mod api;
mod compound;
mod fibres;
mod interpolation;
pub mod module;
pub mod roots;
mod syndrome;
#[cfg(test)]
mod testing;

// BRIDGE: name the items once the folders have settled.
pub use api::*;
pub use compound::*;
pub use interpolation::*;
pub use syndrome::*;
