//! What can go wrong with a curve.

use agcodes_field::{FieldError, ParseError};
use agcodes_polymat::PolyError;

/// Why an equation, a place, a divisor or a function was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CurveError {
    /// A text could not be read.
    #[error(transparent)]
    Parse(#[from] ParseError),
    /// A field or an element was refused.
    #[error(transparent)]
    Field(#[from] FieldError),
    /// A polynomial or a matrix was refused.
    #[error(transparent)]
    Poly(#[from] PolyError),
    /// The equation is constant.
    #[error("the equation is constant, so it defines no curve")]
    ConstantEquation,
    /// The equation has only one variable, and is not linear.
    #[error("the equation has no {missing}: a curve needs both x and y, or the word `line`")]
    #[non_exhaustive]
    UnivariateEquation {
        /// The variable that does not occur.
        missing: char,
    },
    /// An equation has the wrong variables, is inseparable, or makes its curve too large.
    #[error("the equation `{equation}` {fault}")]
    #[non_exhaustive]
    UnfitEquation {
        /// The equation.
        equation: String,
        /// What is wrong with it.
        fault: String,
    },
    /// The equation is divisible by a square.
    #[error("the equation `{0}` is not squarefree: it is reducible, with a repeated factor")]
    NotSquarefree(String),
    /// The equation factors over its field.
    #[error("the equation `{equation}` is reducible over GF({order}), so it is not one curve")]
    #[non_exhaustive]
    Reducible {
        /// The equation.
        equation: String,
        /// The order of the field.
        order: u64,
    },
    /// The equation is irreducible over its field but factors over an extension.
    #[error(
        "the equation `{equation}` is not absolutely irreducible: it splits over the extension of \
         GF({order}) of degree {degree}, which is its field of constants"
    )]
    #[non_exhaustive]
    ExtendsConstants {
        /// The equation.
        equation: String,
        /// The order of the field.
        order: u64,
        /// The degree of the field of constants over the given field.
        degree: usize,
    },
    /// A field, an equation or a parameter does not fit a family of curves.
    #[error("no {family} curve: {reason}")]
    #[non_exhaustive]
    NotInFamily {
        /// The name of the family.
        family: &'static str,
        /// The requirement that is not met.
        reason: String,
    },
    /// A point does not satisfy the equation.
    #[error("the point {0} is not on the curve")]
    NotOnCurve(String),
    /// A description fits no place, or several, or one that is not rational.
    #[error("{description} is not the name of one rational place; write one of: {places}")]
    #[non_exhaustive]
    AmbiguousPlace {
        /// What was asked for.
        description: String,
        /// The names of the places that come into question, with their degrees.
        places: String,
    },
    /// A place of higher degree was given where a rational one is needed.
    #[error("the place {place} has degree {degree}, but a rational place is needed")]
    NotRational {
        /// The name of the place.
        place: String,
        /// Its degree.
        degree: usize,
    },
    /// A place occurs twice where places must be distinct.
    #[error("the place {place} occurs twice")]
    RepeatedPlace {
        /// The name of the place.
        place: String,
    },
    /// A polynomial was given as a place of `F(x)`, but is not monic and irreducible.
    #[error("{0} is not a monic irreducible polynomial")]
    NotPrime(String),
    /// A value belongs to another curve or another field.
    #[error("{0} belongs to another curve or field")]
    Foreign(String),
    /// The zero function or differential has no divisor.
    #[error("zero has no divisor")]
    ZeroFunction,
    /// The parts of a value do not fit together.
    #[error("{0}")]
    Malformed(String),
    /// An implementation of [`FunctionField`](crate::FunctionField) breaks one of its laws.
    #[error("a law of function fields is broken: {0}")]
    BrokenLaw(String),
    /// Points would have to be counted over too large a field.
    #[error(
        "this needs the points over the field of order {order}^{degree}{}; the limit is 2^{}, and the \
         curve is neither maximal nor minimal over a small extension",
        if degree == genus { ", where the exponent is the genus" } else { "" },
        limit.ilog2()
    )]
    #[non_exhaustive]
    OutOfReach {
        /// The order of the least field that holds the equations' coefficients.
        order: u64,
        /// The degree of the extension.
        degree: usize,
        /// The genus of the curve.
        genus: usize,
        /// The order of the largest field over which points are counted.
        limit: u64,
    },
    /// A size is past one of the `MAX_` constants of this crate.
    #[error("{what} is {value}; the limit is {limit}")]
    TooLarge {
        /// What was measured.
        what: &'static str,
        /// Its size.
        value: u128,
        /// The largest size accepted.
        limit: u128,
    },
}

/// Refuses a `value` above `limit`.
pub(crate) fn check_limit(
    what: &'static str,
    value: impl TryInto<u128>,
    limit: impl TryInto<u128>,
) -> Result<(), CurveError> {
    let (value, limit) = (value.try_into().unwrap_or(0), limit.try_into().unwrap_or(0));
    if value > limit { Err(CurveError::TooLarge { what, value, limit }) } else { Ok(()) }
}
