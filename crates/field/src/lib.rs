//! Finite fields with vector kernels and dense linear algebra.

mod conway;
mod embedding;
mod error;
mod expression;
mod field;
mod finite;
mod group;
mod integer;
mod kernel;
mod laws;
mod matrix;
mod plain;
mod quotient;
mod random;
mod rows;

pub use embedding::Embedding;
pub use error::FieldError;
pub use expression::{
    Expression, Interpreter, MAX_EXPRESSION_BYTES, MAX_EXPRESSION_DEPTH, ParseError,
    format_element, named_element, parse_element, parse_modulus,
};
pub use field::Field;
pub use finite::{
    Element, Field8, Field16, Field32, Field64, FiniteField, MAX_CHARACTERISTIC, MAX_ORDER, Word,
};
pub use group::MAX_LOG_FACTOR;
pub use integer::prime_power;
pub use kernel::KernelPath;
pub use laws::{BrokenLaw, check_field_laws};
pub use matrix::Matrix;
pub use random::Random;
pub use rows::{Rows, RowsMut};
