//! The function field of any plane equation.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use agcodes_field::Field;

use crate::algebra::Algebra;
use crate::divisor::place::{BasePlace, Place, Pole, with_infinity};
use crate::error::CurveError;
use crate::local::Parametrization;
use crate::local::branch::Branch;
use crate::local::residue::{Flat, ResidueField};
use crate::local::resolution::{branches_above, branches_at};
use crate::model::FunctionField;
use crate::support::prime_factors;

/// The cache is emptied at this many fibres, so that listing places takes bounded memory.
const CACHED_FIBRES: usize = 4096;

/// The general [`FunctionField`]: its places are the branches of the plane curve.
///
/// Branches are found by Newton polygons when first needed, in any characteristic, and expanded by
/// Newton's method in quasi-linear time. At a nonsingular affine point the local parameter is
/// `x - x(P)` if that is one, and otherwise `y - y(P)`.
#[derive(Debug)]
pub struct PlaneModel<F: Field> {
    algebra: Algebra<F>,
    fibres: Mutex<HashMap<BasePlace<F>, Fibre<F>>>,
}

type Fibre<F> = Arc<[Entry<F>]>;

#[derive(Debug)]
struct Entry<F: Field> {
    place: Place<F>,
    branch: Branch<F>,
    /// The longest expansion of the branch so far.
    graph: Mutex<Flat<F>>,
}

/// A cache stays valid whatever happened to another thread.
fn lock<T>(cache: &Mutex<T>) -> MutexGuard<'_, T> {
    cache.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<F: Field> PlaneModel<F> {
    /// The function field of `algebra`, at no cost.
    pub fn new(algebra: &Algebra<F>) -> Self {
        Self { algebra: algebra.clone(), fibres: Mutex::default() }
    }

    fn sorted_branches(&self, base: &BasePlace<F>) -> Vec<Branch<F>> {
        let mut branches = branches_above(self.algebra.model(), base);
        branches.sort_by_key(|branch| (branch.residue.degree(), branch.ramification()));
        branches
    }

    fn fibre(&self, base: &BasePlace<F>) -> Fibre<F> {
        if let Some(fibre) = lock(&self.fibres).get(base) {
            return fibre.clone();
        }
        let entry = |(index, branch): (usize, Branch<F>)| {
            let place = self.place(base, index, &branch);
            Entry { place, branch, graph: Mutex::default() }
        };
        let fibre: Arc<[_]> =
            self.sorted_branches(base).into_iter().enumerate().map(entry).collect();
        let mut fibres = lock(&self.fibres);
        if fibres.len() >= CACHED_FIBRES {
            fibres.clear();
        }
        fibres.insert(base.clone(), fibre.clone());
        fibre
    }

    fn place(&self, base: &BasePlace<F>, index: usize, branch: &Branch<F>) -> Place<F> {
        let (algebra, degree) = (&self.algebra, branch.residue.degree());
        if let (1, Some(x), Some(y)) = (degree, &branch.x, &branch.y) {
            if branch.steps.is_empty() {
                return Place::smooth(algebra, x[0], y[0], 1);
            }
            if let Some(point) = Place::on_model(algebra, x[0], y[0]) {
                return point;
            }
        }
        let mut place =
            Place::numbered(algebra, base.clone(), index, degree, branch.ramification());
        if algebra.is_swapped() && branch.y.is_none() {
            let poles = self.poles_of_y();
            let position = poles.iter().position(|pole| (&pole.0, pole.1) == (base, index));
            let is_only = poles.len() == 1 && degree == 1;
            place.name_as_pole(if is_only {
                Pole::Only
            } else {
                Pole::Among(position.expect("it is a pole"))
            });
        }
        place
    }

    /// The bases and indices of the poles of the model's `y`.
    fn poles_of_y(&self) -> Vec<(BasePlace<F>, usize)> {
        let mut poles = Vec::new();
        for base in with_infinity(prime_factors(self.algebra.leading_coefficient())) {
            let branches = self.sorted_branches(&base).into_iter().enumerate();
            poles.extend(
                branches.filter(|(_, branch)| branch.y.is_none()).map(|(i, _)| (base.clone(), i)),
            );
        }
        poles
    }
}

impl<F: Field> FunctionField<F> for PlaneModel<F> {
    fn algebra(&self) -> &Algebra<F> {
        &self.algebra
    }

    fn places_above(&self, base: &BasePlace<F>) -> Result<Vec<Place<F>>, CurveError> {
        Ok(self.fibre(base).iter().map(|entry| entry.place.clone()).collect())
    }

    fn parametrize(
        &self,
        place: &Place<F>,
        terms: usize,
    ) -> Result<Parametrization<F>, CurveError> {
        let model = self.algebra.model();
        let foreign = || CurveError::Foreign(format!("the place {place}"));
        if *place.algebra() != self.algebra {
            return Err(foreign());
        }
        if let Some((x, y)) = place.model_point() {
            let mut branch = Branch::centred(
                ResidueField::rational(model.field()),
                Some(vec![x]),
                Some(vec![y]),
            );
            if place.ramification() > 1 {
                branch = branches_at(model, &branch).remove(0);
            }
            return Ok(branch.parametrize(model, &mut Vec::new(), terms));
        }
        let fibre = self.fibre(&place.base());
        let entry = fibre.iter().find(|entry| entry.place == *place).ok_or_else(foreign)?;
        Ok(entry.branch.parametrize(model, &mut lock(&entry.graph), terms))
    }
}
