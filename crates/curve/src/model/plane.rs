//! The function field of any plane equation.

use std::sync::{Arc, Mutex};

use agcodes_field::{Field, sort_by_key};

use super::FunctionField;
use super::adjoint::genus_by_single_pole;
use super::cache::FibreCache;
use super::curve::Curve;
use crate::algebra::Algebra;
use crate::divisor::place::{BasePlace, Place, Pole, with_infinity};
use crate::error::CurveError;
use crate::local::Parametrization;
use crate::local::branch::Branch;
use crate::local::residue::{Flat, ResidueField};
use crate::local::resolution::{branches_above, branches_at};
use crate::support::{lock, prime_factors};

/// The general [`FunctionField`]: its places are the branches of the plane curve.
///
/// Branches are found by Newton polygons when first needed, in any characteristic, and expanded by
/// Newton's method in quasi-linear time. At a nonsingular affine point the local parameter is
/// `x - x(P)` if that is one, and otherwise `y - y(P)`.
#[derive(Debug)]
pub struct PlaneModel<F: Field> {
    algebra: Algebra<F>,
    fibres: FibreCache<Entry<F>>,
}

#[derive(Debug)]
struct Entry<F: Field> {
    place: Place<F>,
    branch: Branch<F>,
    /// The longest expansion of the branch so far.
    graph: Mutex<Flat<F>>,
}

impl<F: Field> PlaneModel<F> {
    /// The function field of `algebra`, at no cost.
    ///
    /// # Panics
    /// The algebra has several equations.
    pub fn new(algebra: &Algebra<F>) -> Self {
        assert!(algebra.plane_equation().is_some(), "{algebra} is not a plane curve");
        Self { algebra: algebra.clone(), fibres: FibreCache::default() }
    }

    fn sorted_branches(&self, base: &BasePlace<F>) -> Vec<Branch<F>> {
        let mut branches = branches_above(self.algebra.model(), base.prime());
        sort_by_key(&mut branches, |branch| (branch.residue.degree(), branch.ramification()));
        branches
    }

    fn fibre(&self, base: &BasePlace<F>) -> Arc<[Entry<F>]> {
        if let Some(fibre) = self.fibres.get(base) {
            return fibre;
        }
        let mut fibre = Vec::new();
        for (index, branch) in self.sorted_branches(base).into_iter().enumerate() {
            let place = self.place(base, index, &branch);
            fibre.push(Entry { place, branch, graph: Mutex::default() });
        }
        self.fibres.insert(base, fibre)
    }

    fn place(&self, base: &BasePlace<F>, index: usize, branch: &Branch<F>) -> Place<F> {
        let (algebra, degree) = (&self.algebra, branch.residue.degree());
        if let (1, Some(x), Some(y)) = (degree, &branch.x, &branch.y) {
            if branch.steps.is_empty() {
                return Place::smooth(algebra, &[x[0], y[0]], 1);
            }
            if let Some(point) = Place::on_model(algebra, [x[0], y[0]]) {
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
        for base in with_infinity(prime_factors(&self.algebra.levels()[0].scale)) {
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
        if let &[x, y] = place.model_point() {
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

    fn genus(&self, curve: &Curve<F>) -> Result<Option<usize>, CurveError> {
        self.algebra.check_size()?;
        genus_by_single_pole(curve)
    }
}
