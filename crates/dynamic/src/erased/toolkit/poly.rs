//! A polynomial over any field.

use std::fmt;

use agcodes_field::Field;
use agcodes_polymat::{PointSet, Poly};

use super::{Labels, Operation, invalid, require, require_same_field};
use crate::erased::{AnyError, AnyField};

/// The greatest degree of a power.
const MAX_POWER_DEGREE: u64 = 1 << 26;

/// Up to this many points, Horner's rule costs less than a tree of products.
const FEW_POINTS: usize = 32;

/// A polynomial in x.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnyPoly(pub(super) by_width!(Poly));

impl AnyPoly {
    /// The polynomial with these coefficients, the lowest first.
    ///
    /// # Errors
    /// A label lies outside the field.
    pub fn new(field: &AnyField, coefficients: &Labels) -> Result<Self, AnyError> {
        Ok(Self(map_width!(&field.0, field => Poly::new(field, coefficients.elements(field)?))))
    }

    /// The monic polynomial with these roots.
    ///
    /// # Errors
    /// A label lies outside the field.
    pub fn from_roots(field: &AnyField, roots: &Labels) -> Result<Self, AnyError> {
        Ok(Self(map_width!(&field.0, field => Poly::from_roots(field, &roots.elements(field)?))))
    }

    /// The polynomial of least degree that takes these `values` at the `points`.
    ///
    /// # Errors
    /// A point is repeated, the lengths differ, or a label lies outside the field.
    pub fn interpolate(
        field: &AnyField,
        points: &Labels,
        values: &Labels,
    ) -> Result<Self, AnyError> {
        require(points.len() == values.len(), || {
            format!("{} values for {} points", values.len(), points.len())
        })?;
        Ok(Self(map_width!(&field.0, field => {
            let points = PointSet::new(field, &points.elements(field)?).map_err(invalid)?;
            points.interpolate(&values.elements(field)?)
        })))
    }

    /// The field of the coefficients.
    pub fn field(&self) -> AnyField {
        AnyField(map_width!(&self.0, poly => poly.field().clone()))
    }

    /// The coefficients, the lowest first.
    pub fn coefficients(&self) -> Labels {
        with_width!(&self.0, poly => Labels::of(poly.field(), poly.coefficients()))
    }

    /// The degree, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        with_width!(&self.0, poly => poly.degree())
    }

    /// The sum, difference or product.
    ///
    /// # Errors
    /// The fields differ.
    pub fn combine(&self, operation: Operation, other: &Self) -> Result<Self, AnyError> {
        require_same_field(&self.field(), &other.field())?;
        Ok(Self(map_width!(zip_width!(&self.0, &other.0)?, (a, b) => match operation {
            Operation::Add => a + b,
            Operation::Subtract => a - b,
            Operation::Multiply => a * b,
        })))
    }

    /// The quotient and the remainder.
    ///
    /// # Errors
    /// The fields differ, or the divisor is zero.
    pub fn div_rem(&self, divisor: &Self) -> Result<Vec<Self>, AnyError> {
        require_same_field(&self.field(), &divisor.field())?;
        let pair = zip_width!(&self.0, &divisor.0)?;
        let results = map_width!(pair, (a, b) => <[_; 2]>::from(a.div_rem(b).map_err(invalid)?));
        Ok(erase_each!(results, AnyPoly))
    }

    /// The monic greatest common divisor g, and s and t with g = s·`self` + t·`other`.
    ///
    /// # Errors
    /// The fields differ.
    pub fn xgcd(&self, other: &Self) -> Result<Vec<Self>, AnyError> {
        require_same_field(&self.field(), &other.field())?;
        let pair = zip_width!(&self.0, &other.0)?;
        Ok(erase_each!(map_width!(pair, (a, b) => <[_; 3]>::from(a.xgcd(b))), AnyPoly))
    }

    /// The power.
    ///
    /// # Errors
    /// Its degree would pass 2^26.
    pub fn pow(&self, exponent: u64) -> Result<Self, AnyError> {
        let degree = self.degree().unwrap_or(0) as u128 * u128::from(exponent);
        require(degree <= MAX_POWER_DEGREE.into(), || {
            format!("the power has degree {degree}, and the limit is {MAX_POWER_DEGREE}")
        })?;
        Ok(Self(map_width!(&self.0, poly => poly.pow(exponent))))
    }

    /// The derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        Self(map_width!(&self.0, poly => poly.derivative()))
    }

    /// The values at `points`.
    ///
    /// # Errors
    /// A label lies outside the field.
    pub fn evaluate(&self, points: &Labels) -> Result<Labels, AnyError> {
        with_width!(&self.0, poly => evaluate(poly, points))
    }

    /// The labels of the roots in the field, each with its multiplicity.
    ///
    /// # Errors
    /// The polynomial is zero.
    pub fn roots(&self) -> Result<Vec<(u64, usize)>, AnyError> {
        require(self.degree().is_some(), || "every element is a root of zero".to_owned())?;
        Ok(with_width!(&self.0, poly => {
            poly.roots().into_iter().map(|(root, count)| (poly.field().label(root), count)).collect()
        }))
    }

    /// The monic irreducible factors, and their multiplicities.
    ///
    /// # Errors
    /// The polynomial is zero.
    pub fn factor(&self) -> Result<(Vec<Self>, Vec<usize>), AnyError> {
        require(self.degree().is_some(), || "zero has no factorisation".to_owned())?;
        let mut counts = Vec::new();
        let factors = map_width!(&self.0, poly => {
            let mut factors = Vec::new();
            for (factor, count) in poly.factor() {
                factors.push(factor);
                counts.push(count);
            }
            factors
        });
        Ok((erase_each!(factors, AnyPoly), counts))
    }
}

fn evaluate<F: Field>(poly: &Poly<F>, points: &Labels) -> Result<Labels, AnyError> {
    let (field, mut points) = (poly.field(), points.elements(poly.field())?);
    if points.len().min(poly.coefficients().len()) > FEW_POINTS
        && let Ok(distinct) = PointSet::new(field, &points)
    {
        return Ok(Labels::of(field, &distinct.evaluate(poly)));
    }
    for point in &mut points {
        *point = poly.evaluate(*point);
    }
    Ok(Labels::of(field, &points))
}

impl fmt::Display for AnyPoly {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_width!(&self.0, poly => fmt::Display::fmt(poly, formatter))
    }
}
