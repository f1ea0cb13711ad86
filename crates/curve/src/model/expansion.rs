//! Local expansions of functions, from the parametrization of a place.

use std::collections::HashMap;

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::algebra::function::Function;
use crate::divisor::place::Place;
use crate::error::{CurveError, check_limit};
use crate::limits::MAX_EXPANSION_TERMS;
use crate::local::Parametrization;
use crate::local::residue::{Flat, Substitution};
use crate::local::series::LaurentSeries;
use crate::model::curve::Curve;
use crate::support::{degree, nonzero};

/// Substitutes one parametrization into functions. Cancellation may cost precision.
struct Local<'a, F: Field> {
    x: &'a LaurentSeries<F>,
    /// Of `x`, or of `1 / x` at infinity.
    substitution: Substitution<F>,
    x_powers: HashMap<usize, LaurentSeries<F>>,
    /// `θ, θ², …`
    theta_powers: Vec<LaurentSeries<F>>,
}

impl<'a, F: Field> Local<'a, F> {
    fn new(
        at: &'a Parametrization<F>,
        functions: &[Function<F>],
        terms: usize,
    ) -> Result<Self, CurveError> {
        let leading = functions[0].algebra().leading_coefficient();
        let polys = functions.iter().flat_map(|f| f.coordinates().iter().chain([f.denominator()]));
        let substitution =
            Substitution::new(at.x().residue(), &regular_variable(at, terms)?, terms, polys);
        let mut local =
            Self { x: at.x(), substitution, x_powers: HashMap::new(), theta_powers: Vec::new() };
        let theta =
            if degree(leading) == 0 { at.y().clone() } else { local.polynomial(leading) * at.y() };
        local.theta_powers.push(theta);
        Ok(local)
    }

    fn polynomial(&mut self, poly: &Poly<F>) -> LaurentSeries<F> {
        let (residue, degree) = (self.x.residue(), degree(poly));
        if self.x.valuation() >= 0 || degree == 0 {
            return LaurentSeries::over(residue, 0, self.substitution.apply(poly));
        }
        let unit =
            LaurentSeries::over(residue, 0, self.substitution.apply(&poly.reversed(degree + 1)));
        unit * &*self.x_powers.entry(degree).or_insert_with(|| self.x.pow(degree as u64))
    }

    /// The expansion of a nonzero function, or `None` if its denominator vanishes to this precision.
    fn function(&mut self, function: &Function<F>) -> Option<LaurentSeries<F>> {
        let denominator = function.denominator();
        let scale = if degree(denominator) == 0 {
            None
        } else {
            Some(self.polynomial(denominator).inverse()?)
        };
        let terms = nonzero(function.coordinates()).map(|(j, coordinate)| {
            while self.theta_powers.len() < j {
                self.theta_powers
                    .push(&self.theta_powers[self.theta_powers.len() - 1] * &self.theta_powers[0]);
            }
            let coordinate = self.polynomial(coordinate);
            if j == 0 { coordinate } else { coordinate * &self.theta_powers[j - 1] }
        });
        terms
            .reduce(|sum, term| sum + term)
            .map(|numerator| scale.into_iter().fold(numerator, |a, b| a * b))
    }
}

/// The first `terms` coefficients of `x`, or of `1 / x` at a pole of `x`.
pub(crate) fn regular_variable<F: Field>(
    at: &Parametrization<F>,
    terms: usize,
) -> Result<Flat<F>, CurveError> {
    let inverse = if at.x().valuation() < 0 { at.x().inverse() } else { None };
    let variable = inverse.as_ref().unwrap_or(at.x());
    if variable.precision() < terms as i64 {
        return Err(CurveError::Malformed(format!(
            "the parametrization has fewer than the {terms} terms asked for"
        )));
    }
    Ok(variable.window(0, terms))
}

/// Repeats `attempt` with more terms until it succeeds. A failure says how many terms it lacked.
pub(crate) fn with_enough_terms<F: Field, T>(
    curve: &Curve<F>,
    place: &Place<F>,
    mut terms: usize,
    attempt: impl Fn(&Parametrization<F>, usize) -> Result<Result<T, usize>, CurveError>,
) -> Result<T, CurveError> {
    loop {
        check_limit("the number of terms of the expansion", terms, MAX_EXPANSION_TERMS)?;
        match attempt(&curve.implementation().parametrize(place, terms)?, terms)? {
            Ok(result) => return Ok(result),
            Err(lacking) => terms += lacking.max(1),
        }
    }
}

/// The expansions of nonzero functions, to a precision at which `lacking` is zero for each.
/// That closure also receives the number of terms that was tried.
fn expansions<F: Field>(
    curve: &Curve<F>,
    functions: &[Function<F>],
    place: &Place<F>,
    first_terms: usize,
    lacking: impl Fn(&LaurentSeries<F>, usize) -> usize,
) -> Result<Vec<LaurentSeries<F>>, CurveError> {
    with_enough_terms(curve, place, first_terms.max(1), |at, terms| {
        let mut local = Local::new(at, functions, terms)?;
        let all: Option<Vec<_>> =
            functions.iter().map(|function| local.function(function)).collect();
        let Some(all) = all else { return Ok(Err(terms)) };
        let worst = all.iter().map(|series| lacking(series, terms)).max().unwrap_or(0);
        Ok(if worst == 0 { Ok(all) } else { Err(worst) })
    })
}

/// The first `terms` coefficients, at least one, of a nonzero function from its valuation on.
pub(crate) fn leading_terms<F: Field>(
    curve: &Curve<F>,
    function: &Function<F>,
    place: &Place<F>,
    terms: usize,
) -> Result<LaurentSeries<F>, CurveError> {
    let lacking = |series: &LaurentSeries<F>, tried| match series.terms() {
        0 => tried,
        known => terms.saturating_sub(known),
    };
    Ok(expansions(curve, std::slice::from_ref(function), place, terms, lacking)?
        .remove(0)
        .truncated(terms))
}

/// For each of some nonzero functions, its `count` coefficients from `t^start` on.
pub(crate) fn windows<F: Field>(
    curve: &Curve<F>,
    functions: &[Function<F>],
    place: &Place<F>,
    start: i64,
    count: usize,
) -> Result<Vec<Flat<F>>, CurveError> {
    let lacking =
        |series: &LaurentSeries<F>, _| (start + count as i64 - series.precision()).max(0) as usize;
    let all = expansions(curve, functions, place, count, lacking)?;
    Ok(all.iter().map(|series| series.window(start, count)).collect())
}
