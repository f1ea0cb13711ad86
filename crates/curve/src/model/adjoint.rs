//! The two canonical divisors that the equations give.

use agcodes_field::Field;

use super::curve::Curve;
use super::expansion::{leading_terms, with_enough_terms};
use crate::algebra::function::Function;
use crate::divisor::Divisor;
use crate::divisor::place::Place;
use crate::error::CurveError;
use crate::local::series::LaurentSeries;
use crate::support::prime_factors;

/// The first `terms` coefficients of `dx / dt`.
pub(crate) fn expand_dx<F: Field>(
    curve: &Curve<F>,
    place: &Place<F>,
    terms: usize,
) -> Result<LaurentSeries<F>, CurveError> {
    let mut derivative = None;
    with_enough_terms(curve, place, terms + place.ramification(), &mut |at, tried| {
        let known = derivative.insert(at.x().derivative()).terms();
        Ok(if known < terms.max(1) { tried } else { 0 })
    })?;
    Ok(derivative.expect("there was an attempt").truncated(terms))
}

fn valuation_of_dx<F: Field>(curve: &Curve<F>, place: &Place<F>) -> Result<i64, CurveError> {
    let e = place.ramification() as i64;
    if (e as u64).is_multiple_of(curve.field().characteristic()) {
        return Ok(expand_dx(curve, place, 1)?.valuation());
    }
    Ok(if place.is_infinite() { -e - 1 } else { e - 1 })
}

pub(crate) fn divisor_of_dx<F: Field>(curve: &Curve<F>) -> Result<Divisor<F>, CurveError> {
    let discriminant = curve.algebra().norm(Function::different(curve.algebra()).coordinates());
    curve.divisor_above(prime_factors(&discriminant), &|place| valuation_of_dx(curve, place))
}

/// The divisor of `dx` over the algebra's different, which has no zero or pole at a nonsingular affine point.
pub(crate) fn adjoint_divisor<F: Field>(curve: &Curve<F>) -> Result<Divisor<F>, CurveError> {
    let different = Function::different(curve.algebra());
    curve.divisor_above(curve.algebra().singular_primes().to_vec(), &|place| {
        Ok(valuation_of_dx(curve, place)? - leading_terms(curve, &different, place, 1)?.valuation())
    })
}

/// The genus, if `x` has one pole and it is rational. That shows that there is one component, so the
/// degree of a differential is `2g - 2`.
pub(super) fn genus_by_single_pole<F: Field>(
    curve: &Curve<F>,
) -> Result<Option<usize>, CurveError> {
    if !curve.has_single_pole() {
        return Ok(None);
    }
    Ok(Some((curve.try_adjoint_divisor()?.degree() / 2 + 1) as usize))
}
