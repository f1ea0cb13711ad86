//! The function field of one more equation over a curve.

use std::sync::{Arc, Mutex};

use agcodes_field::{Field, sort_by_key};

use super::FunctionField;
use super::adjoint::genus_by_single_pole;
use super::cache::FibreCache;
use super::curve::Curve;
use crate::algebra::Algebra;
use crate::algebra::polynomial::Polynomial;
use crate::divisor::place::{BasePlace, Place, is_smooth};
use crate::error::{CurveError, check_limit};
use crate::limits::MAX_EXPANSION_TERMS;
use crate::local::Parametrization;
use crate::local::branch::{Branch, LocalEquation};
use crate::local::residue::{Flat, ResidueField};
use crate::local::resolution::branches_over;
use crate::support::lock;

/// The terms of the equation's coefficients with which the search for branches starts.
const FIRST_PRECISION: usize = 4;

/// The last level of a triangular set. Its places are the branches of the last equation, whose
/// coefficients are series at each place of the curve below. So no plane model is ever formed.
#[derive(Debug)]
pub(crate) struct Tower<F: Field> {
    algebra: Algebra<F>,
    below: Curve<F>,
    /// The coefficients of the last equation in its new variable, lowest first.
    coefficients: Vec<Polynomial>,
    /// The genus, if a family has a formula for it.
    genus: Option<usize>,
    fibres: FibreCache<Entry<F>>,
}

#[derive(Debug)]
struct Entry<F: Field> {
    place: Place<F>,
    below: Place<F>,
    branch: Branch<F>,
    known: Mutex<Known<F>>,
}

/// The longest expansion of a branch so far.
#[derive(Debug)]
struct Known<F: Field> {
    graph: Flat<F>,
    terms: usize,
    variables: Option<Parametrization<F>>,
}

impl<F: Field> Tower<F> {
    /// `algebra` has the equations of `below`, and one more.
    pub(crate) fn new(below: Curve<F>, algebra: Algebra<F>, genus: Option<usize>) -> Self {
        let count = algebra.relations().len();
        let coefficients = algebra.relations()[count - 1].coefficients_of(count);
        Self { algebra, below, coefficients, genus, fibres: FibreCache::default() }
    }

    /// The last equation at a place of the curve below, to `precision` terms.
    fn local_equation(
        &self,
        below: &Place<F>,
        precision: usize,
    ) -> Result<LocalEquation<F>, CurveError> {
        let mut terms = precision;
        loop {
            check_limit("the number of terms of the expansion", terms, MAX_EXPANSION_TERMS)?;
            let at = self.below.implementation().parametrize(below, terms)?;
            let (mut values, mut start, mut end) = (Vec::new(), i64::MAX, i64::MAX);
            for (j, coefficient) in self.coefficients.iter().enumerate() {
                if !coefficient.is_zero() {
                    let value = at.value(coefficient, terms);
                    (start, end) = (start.min(value.valuation()), end.min(value.precision()));
                    values.push((j, value));
                }
            }
            match (end - start) as usize {
                0 => terms *= 2,
                known if known < precision => terms += precision - known,
                _ => {
                    let zero = at.x().residue().zeros(precision);
                    let mut coefficients = vec![zero; self.coefficients.len()];
                    for (j, value) in values {
                        coefficients[j] = value.window(start, precision);
                    }
                    return Ok(LocalEquation { at, coefficients });
                }
            }
        }
    }

    fn branches_above(&self, below: &Place<F>) -> Result<Vec<Branch<F>>, CurveError> {
        let mut precision = FIRST_PRECISION;
        loop {
            let LocalEquation { at, coefficients } = self.local_equation(below, precision)?;
            match branches_over(at.x().residue(), coefficients) {
                Some(branches) => return Ok(branches),
                None => precision *= 2,
            }
        }
    }

    fn fibre(&self, base: &BasePlace<F>) -> Result<Arc<[Entry<F>]>, CurveError> {
        if let Some(fibre) = self.fibres.get(base) {
            return Ok(fibre);
        }
        let mut found = Vec::new();
        for below in self.below.implementation().places_above(base)? {
            for branch in self.branches_above(&below)? {
                found.push((below.ramification() * branch.ramification(), below.clone(), branch));
            }
        }
        sort_by_key(&mut found, |(ramification, _, branch)| {
            (branch.residue.degree(), *ramification)
        });
        let mut fibre = Vec::new();
        for (index, (ramification, below, branch)) in found.into_iter().enumerate() {
            let degree = branch.residue.degree();
            let centre = branch.y.as_ref().filter(|_| degree == 1 && below.is_point());
            let place = match centre.map(|y| [below.model_point(), y].concat()) {
                Some(point) if is_smooth(&self.algebra, &point) => {
                    Place::smooth(&self.algebra, &point, ramification)
                }
                _ => Place::numbered(&self.algebra, base.clone(), index, degree, ramification),
            };
            let known = Mutex::new(Known { graph: Vec::new(), terms: 0, variables: None });
            fibre.push(Entry { place, below, branch, known });
        }
        Ok(self.fibres.insert(base, fibre))
    }
}

impl<F: Field> FunctionField<F> for Tower<F> {
    fn algebra(&self) -> &Algebra<F> {
        &self.algebra
    }

    fn places_above(&self, base: &BasePlace<F>) -> Result<Vec<Place<F>>, CurveError> {
        Ok(self.fibre(base)?.iter().map(|entry| entry.place.clone()).collect())
    }

    fn parametrize(
        &self,
        place: &Place<F>,
        terms: usize,
    ) -> Result<Parametrization<F>, CurveError> {
        if let (1, [lower @ .., last]) = (place.ramification(), place.model_point()) {
            let below = Place::smooth(self.below.algebra(), lower, 1);
            let k = ResidueField::rational(self.algebra.field());
            let branch = Branch::centred(k.clone(), Some(k.zeros(1)), Some(vec![*last]));
            let equation = |precision| self.local_equation(&below, precision);
            return branch.parametrize_over(&equation, &mut Vec::new(), terms);
        }
        let fibre = self.fibre(&place.base())?;
        let entry = fibre.iter().find(|entry| entry.place == *place);
        let entry = entry.ok_or_else(|| CurveError::Foreign(format!("the place {place}")))?;
        let (mut known, terms) = (lock(&entry.known), terms.max(1));
        if known.terms < terms {
            // Callers ask for a few more terms at a time.
            let more = terms.max(known.terms + known.terms / 4);
            let equation = |precision| self.local_equation(&entry.below, precision);
            let variables = entry.branch.parametrize_over(&equation, &mut known.graph, more)?;
            (known.terms, known.variables) = (more, Some(variables));
        }
        Ok(known.variables.as_ref().expect("some terms are known").truncated(terms))
    }

    fn genus(&self, curve: &Curve<F>) -> Result<Option<usize>, CurveError> {
        if self.genus.is_some() { Ok(self.genus) } else { genus_by_single_pole(curve) }
    }
}
