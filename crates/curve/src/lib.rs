//! Function fields of curves over finite fields: places, divisors and Riemann-Roch spaces.
//!
//! Start at [`Curve`], which takes a plane equation or a triangular set of equations. To supply a curve's
//! arithmetic yourself, implement [`FunctionField`].

mod algebra;
mod divisor;
mod error;
mod evaluation;
mod families;
mod groups;
mod limits;
mod local;
mod model;
mod one_point;
mod progress;
mod riemann_roch;
mod support;
#[cfg(test)]
mod tests;

pub use algebra::Algebra;
pub use algebra::equation::Equation;
pub use algebra::function::Function;
pub use divisor::Divisor;
pub use divisor::basis::ReducedBasis;
pub use divisor::place::{BasePlace, Place};
pub use error::CurveError;
pub use evaluation::chart::LocalChart;
pub use evaluation::evaluator::Evaluator;
pub use evaluation::flag::Flag;
pub use evaluation::transform::{FibreTransform, InverseFibreTransform};
pub use groups::{
    DivisorClass, EllipticCurve, Jacobian, MAX_COUNTED_ORDER, MAX_JACOBIAN_FIELD_ORDERS,
    MAX_ZETA_BITS, ZetaFunction,
};
pub use limits::{
    MAX_BASIS_DIMENSION, MAX_COUNTED_FIBRES, MAX_DIVISOR_COEFFICIENT, MAX_DIVISOR_DEGREE,
    MAX_ENUMERATED_FIBRES, MAX_ENUMERATED_PLACES, MAX_EQUATION_DEGREE, MAX_EQUATIONS,
    MAX_EVALUATED_DIMENSION, MAX_EXPANSION_TERMS, MAX_FUNCTION_DEGREE, MAX_GENERAL_DEGREE_PRODUCT,
    MAX_GENERAL_MODEL_SIZE, MAX_LOCAL_CONDITIONS, MAX_PLACE_DEGREE, MAX_SMOOTH_TOWER_DEGREE,
    MAX_SMOOTH_TOWER_SIZE, MAX_TOWER_DEGREE,
};
pub use local::Parametrization;
pub use local::series::LaurentSeries;
pub use model::curve::Curve;
pub use model::plane::PlaneModel;
pub use model::{FunctionField, SeriesInverse};
pub use one_point::semigroup::{MAX_SEMIGROUP_GENERATOR, Semigroup};
pub use one_point::{OnePointBasis, OnePointModel};
pub use progress::{Progress, Task, watch_progress};
pub use riemann_roch::differential::Differential;
pub use riemann_roch::laws::check_function_field;
