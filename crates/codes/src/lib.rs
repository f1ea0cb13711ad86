//! Algebraic-geometry, Reed–Solomon, cyclic, BCH and Goppa codes, and their distances.
//!
//! Every code implements [`Code`]. [`AgCode`] is the evaluation code of any divisor on any curve,
//! with column multipliers, so that duals and generalized Reed–Solomon codes are `AgCode`s too.
//! A [`Subcode`] lies inside one, and is decoded through it. [`DistanceSearch`] finds the true
//! minimum distance and the weight distribution of any code.

mod batch;
mod bounds;
mod code;
mod cyclic;
mod delegate;
mod derived;
mod error;
mod evaluation;
mod laws;
mod linear;

pub use batch::BatchTables;
pub use bounds::{DistanceSearch, MAX_DISTANCE_WORK, MAX_WEIGHT_BITS, OrderBound, Progress};
pub use code::{Code, MAX_LENGTH, MAX_MATRIX_ENTRIES};
pub use cyclic::{
    BchCode, Conventions, CyclicCode, ReedSolomonCode, SymbolOrder, cyclotomic_cosets,
    splitting_order,
};
pub use derived::{GoppaCode, ImprovedCode, MAX_GOPPA_DEGREE, SubfieldSubcode};
pub use error::CodeError;
pub use evaluation::{AgCode, ErasurePattern, MAX_TABLE_ENTRIES, Subcode};
pub use laws::{check_code, check_subcode};
pub use linear::LinearCode;
pub use num_bigint::BigUint;
