//! Finite fields with vector kernels and dense linear algebra.
//!
//! - [`Field`] is the trait that algorithms are written against, and [`check_field`] tests an
//!   implementation of it.
//! - [`FiniteField`] is any finite field, chosen at run time; [`with_field!`] picks its width.
//! - [`Gf`] is an element of a field known at compile time, with operators.
//! - [`Matrix`] has rank, kernels and solving, and [`Embedding`] puts one field inside another.
//! - [`bits`] has polynomials over GF(2), 64 coefficients to a word.
//!
//! ```
//! use agcodes_field::{Field, Field8, Matrix, Random};
//!
//! let field = Field8::new(49)?;
//! let mut random = Random::new(1);
//! let matrix = Matrix::from_fn(&field, 3, 5, |_, _| random.element(&field));
//! assert!((&matrix * &matrix.right_kernel().transpose()).is_zero());
//! assert_eq!(field.pow(field.generator(), 24), field.integer(-1));
//! # Ok::<(), agcodes_field::FieldError>(())
//! ```

// Each module uses only those of the groups above it.
mod error;
mod integer;
mod sort;

mod field;

pub mod bits;

mod kernel;
mod matrix;
mod random;

mod finite;

mod embedding;
mod expression;
mod gf;
mod laws;

pub use embedding::Embedding;
pub use error::FieldError;
pub use expression::{
    Doubt, ElementReader, Expression, Interpreter, MAX_EXPRESSION_BYTES, MAX_EXPRESSION_DEPTH,
    Notation, ParseError, format_element, is_constant_name, named_element, parse_element,
    parse_modulus,
};
pub use field::{Costs, Field, KernelPath, MAX_LOG_FACTOR, Rows, RowsMut};
pub use finite::{Field8, Field16, Field32, Field64, FiniteField};
pub use gf::{Gf, GfField};
pub use integer::{Barrett, MAX_CHARACTERISTIC, MAX_ORDER, prime_power};
pub use kernel::{Element, Word};
pub use laws::{BrokenLaw, check_field};
pub use matrix::Matrix;
pub use random::Random;
pub use sort::{sort_by, sort_by_key};
pub use {ndarray, num_traits};
