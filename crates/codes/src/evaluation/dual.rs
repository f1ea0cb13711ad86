//! The dual of an evaluation code, as an evaluation code.
//!
//! For any differential ω, the residue theorem makes the codes of G and of div(ω) + D − G dual, once
//! each position is weighted by the leading coefficient of ω there. We take ω = dx / (h·Z). The
//! curve chooses h so that dx/h has a small divisor, and Z(x) vanishes on the fibres that D mostly
//! fills, so that D cancels as far as it can.

use std::collections::HashMap;
use std::sync::Arc;

use agcodes_curve::{BasePlace, Curve, Divisor, Function, Place};
use agcodes_field::Field;
use agcodes_polymat::{PointSet, Poly};

use super::Side;
use crate::CodeError;

pub(super) fn of<F: Field>(curve: &Curve<F>, code: &Side<F>) -> Result<Side<F>, CodeError> {
    let (field, degree, places) = (curve.field(), curve.degree(), code.evaluator.places());
    let mut filled: HashMap<F::Element, (usize, usize)> = HashMap::new();
    for place in places {
        if let Some(x) = place.base_value() {
            let (count, weight) = filled.entry(x).or_default();
            (*count, *weight) = (*count + 1, *weight + place.ramification());
        }
    }
    let mut abscissas: Vec<_> = filled.keys().copied().collect();
    agcodes_field::sort_by_key(&mut abscissas, |&x| field.label(x));
    let is_root = |x: &F::Element| 2 * filled[x].1 > degree;
    let roots: Vec<_> = abscissas.iter().copied().filter(is_root).collect();

    // The divisor D − div(Z), in which whole fibres cancel.
    let is_whole = |x: F::Element| filled[&x].0 == degree;
    let left_over = places.iter().filter(|place| !place.base_value().is_some_and(is_whole));
    let mut terms: Vec<_> = left_over.map(|place| (place.clone(), 1)).collect();
    let partial = roots.iter().filter(|&&x| !is_whole(x)).map(|&x| (BasePlace::at(field, x), -1));
    for (base, order) in partial.chain([(BasePlace::Infinity, roots.len() as i64)]) {
        for place in curve.places_above(&base)? {
            terms.push((place.clone(), order * place.ramification() as i64));
        }
    }
    let (canonical, h) = curve.adjoint_divisor();
    let divisor = &(&canonical + &terms.into_iter().collect::<Divisor<F>>())
        - code.evaluator.basis().divisor();

    // The leading coefficient of Z in x − α: its slope at a root, and its value elsewhere.
    let set = PointSet::new(field, &abscissas)?;
    let own_z = (roots.len() < abscissas.len()).then(|| Poly::from_roots(field, &roots));
    let z = own_z.as_ref().unwrap_or_else(|| set.vanishing_polynomial());
    let slopes = set.evaluate(&z.derivative());
    let values = own_z.as_ref().map(|z| set.evaluate(z));
    let lead_at = |(at, x): (usize, &F::Element)| match &values {
        Some(values) if !is_root(x) => (*x, (values[at], false)),
        _ => (*x, (slopes[at], true)),
    };
    let z_leads: HashMap<_, _> = abscissas.iter().enumerate().map(lead_at).collect();

    let h_is_one = h == Function::one(curve.algebra());
    let mut multipliers = Vec::with_capacity(places.len());
    for (place, &own) in places.iter().zip(&code.multipliers) {
        let (z_lead, z_order) = match place.base_value() {
            Some(x) => (z_leads[&x].0, u64::from(z_leads[&x].1)),
            None => (field.one(), roots.len() as u64),
        };
        let (x_lead, dx_lead) = leading_coefficients(curve, place, &canonical, &h)?;
        let h_lead =
            if h_is_one { field.one() } else { curve.expand(&h, place, 1)?.coefficients()[0] };
        let below = [z_lead, field.pow(x_lead, z_order), h_lead];
        let below = below.into_iter().fold(own, |product, a| field.mul(product, a));
        multipliers.push(field.div(dx_lead, below).expect("leading coefficients are not zero"));
    }
    // Any common factor gives the same code. This one leaves a Hermitian dual without multipliers.
    let scale = field.inv(multipliers[0]).expect("a multiplier is not zero");
    field.scale(&mut multipliers, scale);
    Side::new(field, Arc::new(code.evaluator.with_divisor(&divisor)?), multipliers)
}

/// The leading coefficients at `place` of x − x(P), or of x at infinity, and of dx/dt.
fn leading_coefficients<F: Field>(
    curve: &Curve<F>,
    place: &Place<F>,
    canonical: &Divisor<F>,
    h: &Function<F>,
) -> Result<(F::Element, F::Element), CodeError> {
    let (field, e) = (curve.field(), place.ramification() as i64);
    if e == 1 && !place.is_infinite() {
        return Ok((field.one(), field.one()));
    }
    // The first term of x that differentiation does not kill.
    let exponent = canonical.coefficient(place) + curve.expand(h, place, 1)?.valuation() + 1;
    let x =
        curve.expand(&curve.separating_variable(), place, (exponent + e).max(0) as usize + 1)?;
    let x_lead = x.coefficient(if place.is_infinite() { -e } else { e });
    Ok((x_lead, field.mul(field.integer(exponent), x.coefficient(exponent))))
}
