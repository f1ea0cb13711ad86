//! Algebraic-geometry, Reed–Solomon, cyclic and BCH codes.
//!
//! Every code implements [`Code`]. [`AgCode`] is the evaluation code of any divisor on any curve,
//! with column multipliers, so that duals and generalized Reed–Solomon codes are `AgCode`s too.

mod ag;
mod code;
mod error;

pub use ag::{AgCode, MAX_TABLE_ENTRIES};
pub use code::{Code, MAX_LENGTH, MAX_MATRIX_ENTRIES};
pub use error::CodeError;
