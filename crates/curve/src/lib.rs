//! Function fields of curves over finite fields: places, divisors and Riemann-Roch spaces.
//!
//! Start at [`Curve`], which takes any absolutely irreducible plane equation. To supply a curve's
//! arithmetic yourself, implement [`FunctionField`].

mod algebra;
mod basis;
mod branch;
mod cab;
mod chart;
mod conditions;
mod curve;
mod differential;
mod divisor;
mod elliptic;
mod elliptic_order;
mod equation;
mod error;
mod evaluator;
mod expansion;
mod families;
mod function;
mod function_field;
mod interpret;
mod jacobian;
mod laws;
mod limits;
mod names;
mod one_point;
mod place;
mod plane;
mod points;
mod residue;
mod resolution;
mod riemann_roch;
mod semigroup;
mod series;
mod splitting;
mod support;
mod table;
#[cfg(test)]
mod tests;
mod zeta;

pub use algebra::Algebra;
pub use basis::ReducedBasis;
pub use chart::LocalChart;
pub use curve::Curve;
pub use differential::Differential;
pub use divisor::Divisor;
pub use elliptic::EllipticCurve;
pub use equation::Equation;
pub use error::CurveError;
pub use evaluator::Evaluator;
pub use function::Function;
pub use function_field::{FunctionField, Parametrization};
pub use jacobian::{DivisorClass, Jacobian};
pub use laws::check_function_field;
pub use limits::{
    MAX_BASIS_DIMENSION, MAX_DIVISOR_COEFFICIENT, MAX_DIVISOR_DEGREE, MAX_ENUMERATED_FIBRES,
    MAX_ENUMERATED_PLACES, MAX_EQUATION_DEGREE, MAX_EVALUATED_DIMENSION, MAX_EXPANSION_TERMS,
    MAX_FUNCTION_DEGREE, MAX_GENERAL_DEGREE_PRODUCT, MAX_GENERAL_MODEL_SIZE, MAX_LOCAL_CONDITIONS,
    MAX_PLACE_DEGREE,
};
pub use one_point::{OnePointBasis, OnePointModel};
pub use place::{BasePlace, Place};
pub use plane::PlaneModel;
pub use semigroup::{MAX_SEMIGROUP_GENERATOR, Semigroup};
pub use series::LaurentSeries;
