//! Local expansions of functions, from the parametrization of a place.

use std::collections::HashMap;

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::algebra::Algebra;
use crate::algebra::function::Function;
use crate::divisor::place::Place;
use crate::error::{CurveError, check_limit};
use crate::limits::MAX_EXPANSION_TERMS;
use crate::local::Parametrization;
use crate::local::residue::Flat;
use crate::local::series::LaurentSeries;
use crate::local::substitution::{Lengths, Substitution};
use crate::model::curve::Curve;
use crate::support::{degree, nonzero};

/// From this degree on, the power of `x - x(P)` that divides a polynomial is split off, since the
/// expansion would otherwise need as many terms as that power has zeros.
const SPLIT_DEGREE: usize = 32;

const SHARED_POWERS: usize = 16;

/// Substitutes one parametrization into functions. Cancellation may cost precision.
struct Local<F: Field> {
    /// `x` at infinity, and `x - centre` elsewhere.
    base: LaurentSeries<F>,
    /// The value of `x`, if it lies in `F` and the polynomials are long.
    centre: Option<F::Element>,
    /// Of `base`, or of `1 / x` at infinity.
    substitution: Substitution<F>,
    base_powers: HashMap<usize, LaurentSeries<F>>,
    /// The expansions of the algebra's monomials, as far as they were needed.
    monomials: Vec<Option<LaurentSeries<F>>>,
}

impl<F: Field> Local<F> {
    fn new(
        at: &Parametrization<F>,
        place: &Place<F>,
        functions: &[Function<F>],
        terms: usize,
    ) -> Result<Self, CurveError> {
        let (algebra, residue) = (place.algebra(), at.x().residue());
        let mut lengths = Lengths::default();
        for f in functions {
            lengths = lengths.and(f.coordinates()).and(std::slice::from_ref(f.denominator()));
        }
        let centre = place.base_value().filter(|_| lengths.longest() > SPLIT_DEGREE);
        let (mut variable, mut base) = (regular_variable(at, terms)?, at.x().clone());
        if centre.is_some() {
            variable[0] = algebra.field().zero();
            base = LaurentSeries::over(residue, 0, variable.clone());
        }
        let mut local = Self {
            base,
            centre,
            substitution: Substitution::new(residue, &variable, terms, lengths),
            base_powers: HashMap::new(),
            monomials: vec![None; algebra.degree()],
        };
        for (level, y) in algebra.levels().iter().zip(&at.variables()[1..]) {
            if level.degree > 1 {
                let is_plain = level.scale.is_one();
                let theta = if is_plain { y.clone() } else { &local.polynomial(&level.scale) * y };
                local.monomials[level.stride] = Some(theta);
            }
        }
        Ok(local)
    }

    fn polynomial(&mut self, poly: &Poly<F>) -> LaurentSeries<F> {
        let (power, rest) = match self.centre {
            _ if self.base.valuation() < 0 => (degree(poly), poly.reversed(degree(poly) + 1)),
            None => (0, poly.clone()),
            Some(centre) => {
                let shifted = poly.taylor_shift(centre);
                let order = self.base.residue().order(shifted.coefficients()).unwrap_or(0);
                // The higher terms vanish to this precision.
                (order, shifted.shifted_down(order).truncated(self.base.precision() as usize))
            }
        };
        let rest = self.substitution.apply(rest.coefficients());
        let rest = LaurentSeries::over(self.base.residue(), 0, rest);
        if power == 0 {
            return rest;
        }
        &rest * self.base_power(power)
    }

    /// A positive power of `base`. Large ones that lie close together share most of their work.
    fn base_power(&mut self, exponent: usize) -> &LaurentSeries<F> {
        if !self.base_powers.contains_key(&exponent) {
            let power = match exponent % SHARED_POWERS {
                low if low == 0 || low == exponent => self.base.pow(exponent as u64),
                low => &self.base_power(low).clone() * self.base_power(exponent - low),
            };
            self.base_powers.insert(exponent, power);
        }
        &self.base_powers[&exponent]
    }

    /// The expansion of a monomial other than 1.
    fn monomial(&mut self, algebra: &Algebra<F>, index: usize) -> &LaurentSeries<F> {
        let strides = || algebra.levels().iter().map(|level| level.stride);
        let mut missing = vec![index];
        while let Some(&next) = missing.last() {
            let step = strides().rfind(|&stride| stride <= next).expect("the first stride is 1");
            match (&self.monomials[next], &self.monomials[next - step], &self.monomials[step]) {
                (Some(_), ..) => drop(missing.pop()),
                (None, Some(lower), Some(theta)) => self.monomials[next] = Some(lower * theta),
                _ => missing.push(next - step),
            }
        }
        self.monomials[index].as_ref().expect("it is no longer missing")
    }

    /// The expansion of a nonzero function, or `None` if its denominator vanishes to this precision.
    fn function(&mut self, function: &Function<F>) -> Option<LaurentSeries<F>> {
        let scale = match degree(function.denominator()) {
            0 => None,
            _ => Some(self.polynomial(function.denominator()).inverse()?),
        };
        let mut sum = None;
        for (index, coordinate) in nonzero(function.coordinates()) {
            let mut term = self.polynomial(coordinate);
            if index > 0 {
                term = &term * self.monomial(function.algebra(), index);
            }
            sum = Some(match sum {
                Some(sum) => &sum + &term,
                None => term,
            });
        }
        match scale {
            Some(scale) => Some(&sum? * &scale),
            None => sum,
        }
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

/// Given a parametrization and its terms, the number of terms that it lacks.
type Attempt<'a, F> = &'a mut dyn FnMut(&Parametrization<F>, usize) -> Result<usize, CurveError>;

/// Repeats `attempt` with more terms until it lacks none.
pub(crate) fn with_enough_terms<F: Field>(
    curve: &Curve<F>,
    place: &Place<F>,
    mut terms: usize,
    attempt: Attempt<'_, F>,
) -> Result<(), CurveError> {
    loop {
        check_limit("the number of terms of the expansion", terms, MAX_EXPANSION_TERMS)?;
        match attempt(&curve.implementation().parametrize(place, terms)?, terms)? {
            0 => return Ok(()),
            lacking => terms += lacking,
        }
    }
}

/// The expansions of nonzero functions, to a precision at which `lacking` is zero for each. That
/// closure receives the index of the function, its series and the number of terms that was tried.
fn expansions<F: Field>(
    curve: &Curve<F>,
    functions: &[Function<F>],
    place: &Place<F>,
    first_terms: usize,
    lacking: &dyn Fn(usize, &LaurentSeries<F>, usize) -> usize,
) -> Result<Vec<LaurentSeries<F>>, CurveError> {
    let mut all = Vec::new();
    with_enough_terms(curve, place, first_terms.max(1), &mut |at, terms| {
        let (mut local, mut worst) = (Local::new(at, place, functions, terms)?, 0);
        all.clear();
        for (i, function) in functions.iter().enumerate() {
            let Some(series) = local.function(function) else { return Ok(terms) };
            worst = worst.max(lacking(i, &series, terms));
            all.push(series);
        }
        Ok(worst)
    })?;
    Ok(all)
}

/// The first `terms` coefficients, at least one, of a nonzero function from its valuation on.
pub(crate) fn leading_terms<F: Field>(
    curve: &Curve<F>,
    function: &Function<F>,
    place: &Place<F>,
    terms: usize,
) -> Result<LaurentSeries<F>, CurveError> {
    let lacking = |_, series: &LaurentSeries<F>, tried| match series.terms() {
        0 => tried,
        known => terms.saturating_sub(known),
    };
    let mut all = expansions(curve, std::slice::from_ref(function), place, terms, &lacking)?;
    Ok(all.remove(0).truncated(terms))
}

/// For each of some nonzero functions, its `count` coefficients from `t^start` on.
pub(crate) fn windows<F: Field>(
    curve: &Curve<F>,
    functions: &[Function<F>],
    place: &Place<F>,
    start: i64,
    count: usize,
) -> Result<Vec<Flat<F>>, CurveError> {
    windows_from(curve, functions, place, &vec![start; functions.len()], count)
}

/// [`windows`] with a start for each function.
pub(crate) fn windows_from<F: Field>(
    curve: &Curve<F>,
    functions: &[Function<F>],
    place: &Place<F>,
    starts: &[i64],
    count: usize,
) -> Result<Vec<Flat<F>>, CurveError> {
    // Until a term is known, a power of x - x(P) says little of its own precision.
    let lacking = |i: usize, series: &LaurentSeries<F>, tried: usize| {
        let lacking = (starts[i] + count as i64 - series.precision()).max(0) as usize;
        if tried <= place.ramification() { lacking.min(place.ramification()) } else { lacking }
    };
    let all = expansions(curve, functions, place, count, &lacking)?;
    Ok(all.iter().zip(starts).map(|(series, &start)| series.window(start, count)).collect())
}
