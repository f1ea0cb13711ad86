//! Formal sums of places.

pub(crate) mod basis;
pub(crate) mod place;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg};

use agcodes_field::{Field, sort_by};

use crate::divisor::place::Place;
use crate::support::{additive_group, debug_as_display};

const OVERFLOW: &str = "a coefficient of a divisor overflows";

/// A finite sum of places with integer coefficients.
///
/// ```
/// use agcodes_curve::{Curve, Divisor};
/// use agcodes_field::Field8;
///
/// let curve = Curve::hermitian(&Field8::new(16)?)?;
/// let divisor = Divisor::from(curve.infinity()?) * 15 - curve.parse_divisor("2*(0,0)")?;
/// assert_eq!((divisor.to_string().as_str(), divisor.degree()), ("15*inf - 2*(0,0)", 13));
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
///
/// # Panics
/// The operators panic if a coefficient overflows.
#[derive(Clone, PartialEq, Eq)]
pub struct Divisor<F: Field> {
    /// Sorted, with distinct places and nonzero coefficients.
    terms: Vec<(Place<F>, i64)>,
}

impl<F: Field> Divisor<F> {
    /// The empty sum.
    pub fn zero() -> Self {
        Self { terms: Vec::new() }
    }

    /// Whether every coefficient is zero.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether no coefficient is negative.
    pub fn is_effective(&self) -> bool {
        self.terms.iter().all(|term| term.1 > 0)
    }

    /// The sum of the coefficients times the degrees of their places, clamped to `i64`.
    pub fn degree(&self) -> i64 {
        let sum: i128 = self.iter().map(|(place, c)| i128::from(c) * place.degree() as i128).sum();
        sum.clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// The coefficient of `place`.
    pub fn coefficient(&self, place: &Place<F>) -> i64 {
        self.terms.binary_search_by(|term| term.0.cmp(place)).map_or(0, |i| self.terms[i].1)
    }

    /// The places of the support in order, with their coefficients.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Place<F>, i64)> + Clone {
        self.terms.iter().map(|(place, coefficient)| (place, *coefficient))
    }

    /// The sum of any terms.
    pub(crate) fn sum(mut terms: Vec<(Place<F>, i64)>) -> Self {
        sort_by(&mut terms, |a, b| a.0.cmp(&b.0));
        terms.dedup_by(|later, first| {
            let is_repeated = later.0 == first.0;
            if is_repeated {
                first.1 = first.1.checked_add(later.1).expect(OVERFLOW);
            }
            is_repeated
        });
        terms.retain(|term| term.1 != 0);
        Self { terms }
    }
}

impl<F: Field> Default for Divisor<F> {
    fn default() -> Self {
        Self::zero()
    }
}

impl<F: Field> From<Place<F>> for Divisor<F> {
    fn from(place: Place<F>) -> Self {
        Self { terms: vec![(place, 1)] }
    }
}

impl<F: Field> FromIterator<(Place<F>, i64)> for Divisor<F> {
    fn from_iter<I: IntoIterator<Item = (Place<F>, i64)>>(terms: I) -> Self {
        Self::sum(terms.into_iter().collect())
    }
}

impl<F: Field> Add for &Divisor<F> {
    type Output = Divisor<F>;

    fn add(self, other: Self) -> Divisor<F> {
        Divisor::sum([&self.terms[..], &other.terms].concat())
    }
}

impl<F: Field> Neg for &Divisor<F> {
    type Output = Divisor<F>;

    fn neg(self) -> Divisor<F> {
        self * -1
    }
}

impl<F: Field> Mul<i64> for &Divisor<F> {
    type Output = Divisor<F>;

    fn mul(self, factor: i64) -> Divisor<F> {
        let mut terms = if factor == 0 { Vec::new() } else { self.terms.clone() };
        for (_, coefficient) in &mut terms {
            *coefficient = coefficient.checked_mul(factor).expect(OVERFLOW);
        }
        Divisor { terms }
    }
}

impl<F: Field> Mul<i64> for Divisor<F> {
    type Output = Self;

    fn mul(self, factor: i64) -> Self {
        &self * factor
    }
}

additive_group!(Divisor);

impl<F: Field> Hash for Divisor<F> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.terms.hash(state);
    }
}

impl<F: Field> fmt::Display for Divisor<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return formatter.write_str("0");
        }
        let mut signs = ["", "-"];
        for group in [(false, true), (false, false), (true, true), (true, false)] {
            for (place, coefficient) in self.iter() {
                if (coefficient < 0, place.is_infinite()) == group {
                    formatter.write_str(signs[usize::from(coefficient < 0)])?;
                    match coefficient.unsigned_abs() {
                        1 => write!(formatter, "{place}")?,
                        size => write!(formatter, "{size}*{place}")?,
                    }
                    signs = [" + ", " - "];
                }
            }
        }
        Ok(())
    }
}
debug_as_display!(Divisor);
