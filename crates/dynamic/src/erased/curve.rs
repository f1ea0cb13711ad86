//! A curve over any field, with its places, divisors and functions.

use std::fmt;

use agcodes_codes::BigUint;
use agcodes_curve::{Curve, Divisor, Function, Place, Semigroup, ZetaFunction};

use super::{AnyError, AnyField};
use crate::spec::CurveSpec;

/// A curve. Clones share their tables.
#[derive(Clone, Debug)]
pub struct AnyCurve(pub(super) by_width!(Curve));

/// A place of an [`AnyCurve`]. It prints as divisors name it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnyPlace(pub(super) by_width!(Place));

/// A divisor of an [`AnyCurve`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnyDivisor(pub(super) by_width!(Divisor));

/// A function on an [`AnyCurve`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnyFunction(pub(super) by_width!(Function));

impl AnyCurve {
    /// The curve with these equations over `field`.
    ///
    /// # Errors
    /// Those of [`Curve::from_equations`].
    pub fn new(field: &AnyField, equations: &[String]) -> Result<Self, AnyError> {
        Ok(Self(map_width!(&field.0, field => Curve::from_equations(field, equations)?)))
    }

    /// The curve that `spec` names.
    ///
    /// # Errors
    /// Those of [`CurveSpec::build`].
    pub fn from_spec(spec: &CurveSpec) -> Result<Self, AnyError> {
        Ok(Self(at_width!(spec.field().order(), W => spec.build::<W>()?)))
    }

    /// The field of constants.
    pub fn field(&self) -> AnyField {
        AnyField(map_width!(&self.0, curve => curve.field().clone()))
    }

    /// The equations, in a form that reads back as this curve.
    pub fn equations(&self) -> Vec<String> {
        with_width!(&self.0, curve => curve.equations())
    }

    /// The genus.
    pub fn genus(&self) -> usize {
        with_width!(&self.0, curve => curve.genus())
    }

    /// The places of degree one.
    ///
    /// # Errors
    /// They are too many to list.
    pub fn rational_places(&self) -> Result<Vec<AnyPlace>, AnyError> {
        Ok(erase_each!(map_width!(&self.0, curve => curve.rational_places()?), AnyPlace))
    }

    /// The number of places of degree one, or `None` if they are too many to count in a moment.
    ///
    /// # Errors
    /// A singular point is past the limits of the general algorithms.
    pub fn rational_place_count(&self) -> Result<Option<BigUint>, AnyError> {
        Ok(with_width!(&self.0, curve => curve.quick_point_count())?)
    }

    /// The poles of x.
    pub fn infinite_places(&self) -> Vec<AnyPlace> {
        erase_each!(map_width!(&self.0, curve => curve.infinite_places().to_vec()), AnyPlace)
    }

    /// The zeta function, which holds the L-polynomial and the counts of places.
    ///
    /// # Errors
    /// Those of [`Curve::zeta_function`].
    pub fn zeta_function(&self) -> Result<ZetaFunction, AnyError> {
        Ok(with_width!(&self.0, curve => curve.zeta_function())?)
    }

    /// The pole orders of the functions whose only pole is `place`.
    ///
    /// # Errors
    /// The place is not rational, or lies on another curve.
    pub fn semigroup(&self, place: &AnyPlace) -> Result<Semigroup, AnyError> {
        let pair = zip_width!(&self.0, &place.0)?;
        Ok(with_width!(pair, (curve, place) => curve.weierstrass_semigroup(place))?)
    }

    /// The place that `text` names, such as `inf` or `(0,0)`.
    ///
    /// # Errors
    /// Those of [`Curve::parse_place`].
    pub fn parse_place(&self, text: &str) -> Result<AnyPlace, AnyError> {
        Ok(AnyPlace(map_width!(&self.0, curve => curve.parse_place(text)?)))
    }

    /// The divisor that `text` spells, such as `5*inf - (0,0)`.
    ///
    /// # Errors
    /// Those of [`Curve::parse_divisor`].
    pub fn parse_divisor(&self, text: &str) -> Result<AnyDivisor, AnyError> {
        Ok(AnyDivisor(map_width!(&self.0, curve => curve.parse_divisor(text)?)))
    }

    /// A basis of L(`divisor`).
    ///
    /// # Errors
    /// The divisor belongs to another curve, or its space is past a limit.
    pub fn riemann_roch_basis(&self, divisor: &AnyDivisor) -> Result<Vec<AnyFunction>, AnyError> {
        let pair = zip_width!(&self.0, &divisor.0)?;
        Ok(erase_each!(
            map_width!(pair, (curve, divisor) => curve.riemann_roch_basis(divisor)?),
            AnyFunction
        ))
    }
}

impl AnyPlace {
    /// The degree of the residue field.
    pub fn degree(&self) -> usize {
        with_width!(&self.0, place => place.degree())
    }
}

impl AnyDivisor {
    /// The sum of the coefficients, each times its place's degree.
    pub fn degree(&self) -> i64 {
        with_width!(&self.0, divisor => divisor.degree())
    }
}

macro_rules! display_inside {
    ($($erased:ty),*) => {$(
        impl fmt::Display for $erased {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                with_width!(&self.0, inner => fmt::Display::fmt(inner, formatter))
            }
        }
    )*};
}

display_inside!(AnyPlace, AnyDivisor, AnyFunction);
