//! What a binding to another language needs beyond the command: arrays of words, arithmetic,
//! polynomial matrices, the module layer, and decoders and channels that call back.
//!
//! Operands come from a user at run time, so where the typed layers would panic on a mismatch,
//! these calls return an error.

mod arithmetic;
mod batch;
mod callback;
mod geometry;
mod labels;
mod module;
mod poly;
mod polymat;
mod words;

pub use arithmetic::{LabelMatrix, Operation};
pub use batch::WordMap;
pub use callback::{ChannelCallback, DecoderCallback};
pub use geometry::Expansion;
pub use labels::Labels;
pub use module::{AnyConditions, AnyFactor, AnyModule, AnySolution};
pub use poly::AnyPoly;
pub use polymat::{AnyPolyMatrix, Form};
pub use words::{Soft, Words};

use super::{AnyError, AnyField};

/// `Ok` if `holds`, and otherwise an error with the message.
fn require(holds: bool, message: impl FnOnce() -> String) -> Result<(), AnyError> {
    if holds { Ok(()) } else { Err(AnyError::Invalid(message())) }
}

fn require_same_field(left: &AnyField, right: &AnyField) -> Result<(), AnyError> {
    require(left == right, || format!("the fields differ: {left}, and {right}"))
}

fn invalid(error: impl ToString) -> AnyError {
    AnyError::Invalid(error.to_string())
}
