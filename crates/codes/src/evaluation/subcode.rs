//! Codes that lie inside an evaluation code.

use agcodes_field::{Embedding, Field};

use crate::{AgCode, Code};

/// A code whose words, carried into a field that holds its own, are words of an [`AgCode`].
///
/// Any decoder of that supercode then serves it, through the decoders' `SubfieldDecoder`.
/// [`check_subcode`](crate::check_subcode) checks an implementation.
pub trait Subcode<F: Field>: Code<F> {
    /// The code over the larger field, of the same length.
    fn supercode(&self) -> &AgCode<F>;

    /// The embedding of this code's field in the supercode's.
    fn embedding(&self) -> &Embedding<F, F>;

    /// The n − k positions at which the parity-check matrix is the identity, if it has such.
    ///
    /// A word differs by a codeword from the one that has its [`syndrome`](Code::syndrome) at these
    /// positions and is zero elsewhere. So a decoder needs to carry only n − k symbols into the
    /// larger field.
    fn check_positions(&self) -> Option<Vec<usize>> {
        None
    }
}
