//! Bases ordered by pole order at one place.

use std::sync::Arc;

use agcodes_field::{Field, Matrix};
use agcodes_polymat::{Poly, add_product};
use itertools::{Itertools, iproduct};

use super::OnePointModel;
use crate::one_point::semigroup::fewest_sums;
use crate::{Curve, CurveError, Divisor, Function, Place, ReducedBasis};

/// A basis of the union of all L(D + sQ), for a [`OnePointModel`] at Q, with one function of each
/// degree that occurs.
///
/// The *degree* of a function is that of the least D + sQ whose space holds it; for D = 0 it is the
/// pole order. The basis functions of degree at most deg D + s span L(D + sQ). Exactly g degrees
/// are missing.
///
/// This is a cheap handle, from [`OnePointModel::ring`] or [`OnePointModel::basis`].
#[derive(Clone, Debug)]
pub struct OnePointBasis<F: Field> {
    model: OnePointModel<F>,
    divisor: Divisor<F>,
    /// A basis ψ₀, …, ψ_(a−1) over F\[z\]. The degree of ψᵢ is congruent to i modulo a, and z adds
    /// a to it. So the *monomials* z^k ψᵢ have distinct degrees, which name them.
    generators: Arc<Generators<F>>,
}

/// Functions of known degrees, in terms of a reduced basis.
#[derive(Debug)]
pub(super) struct Generators<F: Field> {
    space: ReducedBasis<F>,
    degrees: Vec<usize>,
    source: Source<F>,
}

#[derive(Debug)]
enum Source<F: Field> {
    /// Members of the reduced basis, by index: Q is the only pole of the separating variable.
    Members(Vec<usize>),
    Combinations(Vec<Combination<F>>),
}

#[derive(Clone, Debug)]
pub(super) struct Combination<F: Field> {
    pub(super) coordinates: Vec<Poly<F>>,
    /// The expansion at Q, from its leading coefficient 1 on.
    pub(super) series: Vec<F::Element>,
}

/// Monomials, each named by its degree, with their nonzero coefficients; the highest comes first.
type Terms<F> = Vec<(usize, <F as Field>::Element)>;

impl<F: Field> OnePointBasis<F> {
    pub(super) fn new(
        model: &OnePointModel<F>,
        divisor: Divisor<F>,
        generators: Arc<Generators<F>>,
    ) -> Self {
        Self { model: model.clone(), divisor, generators }
    }

    /// The model that this basis belongs to.
    pub fn model(&self) -> &OnePointModel<F> {
        &self.model
    }

    /// The divisor D.
    pub fn divisor(&self) -> &Divisor<F> {
        &self.divisor
    }

    /// The degrees of ψ₀, …, ψ_(a−1).
    #[doc(hidden)]
    pub fn degrees(&self) -> &[usize] {
        self.generators.degrees()
    }

    /// Whether some function has this degree.
    pub fn has_degree(&self, degree: usize) -> bool {
        degree >= self.degrees()[degree % self.model.rank()]
    }

    /// The basis function of this degree, if there is one. It is written out, at a cost of up to
    /// `degree` products of functions.
    pub fn function(&self, degree: usize) -> Option<Function<F>> {
        self.combination(&[(degree, self.model.curve().field().one())])
    }

    /// The sum of the monomials of the given degrees times their coefficients, if all of them
    /// exist.
    #[doc(hidden)]
    pub fn combination(&self, terms: &[(usize, F::Element)]) -> Option<Function<F>> {
        let (field, rank, z) =
            (self.model.curve().field(), self.model.rank(), self.model.parameter());
        let mut factors = vec![Poly::zero(field); rank];
        for &(degree, coefficient) in terms {
            let power = degree.checked_sub(self.degrees()[degree % rank])? / rank;
            factors[degree % rank] += &Poly::monomial(field, coefficient, power);
        }
        let zero = Function::zero(z.algebra());
        let summands = factors.iter().enumerate().filter(|(_, factor)| !factor.is_zero()).map(
            |(class, factor)| {
                let psi = self.generators.function(class);
                factor
                    .coefficients()
                    .iter()
                    .rev()
                    .fold(zero.clone(), |sum, &c| &(&sum * &z) + &psi.scaled(c))
            },
        );
        Some(summands.fold(zero.clone(), |sum, summand| &sum + &summand))
    }

    /// The matrix whose entry (i, p) is the value of t^v ψᵢ at `places[p]`, where t is that place's
    /// local parameter and v its coefficient in D.
    ///
    /// # Errors
    /// If a place is Q, is not rational, or lies on another curve.
    #[doc(hidden)]
    pub fn values(&self, places: &[Place<F>]) -> Result<Matrix<F>, CurveError> {
        self.model.check_away(places)?;
        self.generators.values(self.model.curve(), places)
    }

    /// The value at Q, scaled as in [`values`](Self::values), of the monomial of degree deg D, if
    /// there is one. The other monomials of L(D) give 0 there.
    ///
    /// # Errors
    /// If the curve cannot expand functions at Q.
    #[doc(hidden)]
    pub fn value_at_pole(&self) -> Result<Option<F::Element>, CurveError> {
        let Some(degree) =
            usize::try_from(self.divisor.degree()).ok().filter(|&degree| self.has_degree(degree))
        else {
            return Ok(None);
        };
        let curve = self.model.curve();
        Ok(Some(match self.generators.source {
            Source::Members(_) => {
                let values =
                    self.generators.values(curve, std::slice::from_ref(self.model.place()))?;
                values[(degree % self.model.rank(), 0)]
            }
            Source::Combinations(_) => curve.field().one(),
        }))
    }

    /// The order bound from a degree on: the least number of ways in which a degree s ≥ `from` of
    /// this basis is another such degree plus a pole order.
    ///
    /// A nonzero word that is orthogonal to all functions of degree below `from` has at least this
    /// weight.
    #[doc(hidden)]
    pub fn order_bound(&self, from: usize) -> usize {
        fewest_sums(self.degrees(), self.model.0.ring.degrees(), from)
    }

    /// How the ring acts: entry i·a + j is ψᵢ times the ring's j-th basis function, as a list of
    /// degrees of monomials and their nonzero coefficients, highest first.
    ///
    /// Costs a² products of functions if z is the separating variable and D a multiple of Q, where
    /// they are sparse, and else O(a² g²) field operations.
    ///
    /// # Errors
    /// If the expansions at Q would be past the limits.
    #[doc(hidden)]
    pub fn products(&self) -> Result<Vec<Terms<F>>, CurveError> {
        let (model, place) = (&self.model.0, self.model.place());
        if model.parameter.is_none() && self.divisor.iter().all(|(other, _)| other == place) {
            return Ok(self.products_of_functions());
        }
        let highest = iproduct!(self.degrees(), model.ring.degrees())
            .map(|(degree, order)| degree + order)
            .max()
            .unwrap_or(0);
        let series =
            |generators: &Generators<F>| generators.series(&model.curve, place, highest + 1);
        let z = match &model.parameter {
            Some(z) => series(z)?.swap_remove(0),
            None => model
                .curve
                .expand(&self.model.parameter(), place, highest + 1)?
                .coefficients()
                .to_vec(),
        };
        Ok(self.products_of_series(&series(&self.generators)?, &series(&model.ring)?, &z, highest))
    }

    fn products_of_functions(&self) -> Vec<Terms<F>> {
        let (field, rank, space) =
            (self.model.curve().field(), self.model.rank(), &self.generators.space);
        let functions = |generators: &Generators<F>| {
            (0..rank).map(|class| generators.function(class)).collect_vec()
        };
        let product = |(psi, phi): (&Function<F>, &Function<F>)| {
            let coordinates =
                space.coordinates(&(psi * phi)).expect("the ring maps the module into itself");
            let mut terms = Vec::new();
            for (factor, weight) in coordinates.iter().zip(space.weights()) {
                let degrees = ((weight + self.divisor.degree()) as usize..).step_by(rank);
                terms.extend(
                    degrees
                        .zip(factor.coefficients().iter().copied())
                        .filter(|&(_, c)| !field.is_zero(c)),
                );
            }
            terms.sort_unstable_by_key(|&(degree, _)| std::cmp::Reverse(degree));
            terms
        };
        iproduct!(&functions(&self.generators), &functions(&self.model.0.ring))
            .map(product)
            .collect()
    }

    /// A function is known by its expansion down to degree 0, so products need no arithmetic of
    /// functions.
    fn products_of_series(
        &self,
        module: &[Vec<F::Element>],
        ring: &[Vec<F::Element>],
        z: &[F::Element],
        highest: usize,
    ) -> Vec<Terms<F>> {
        let (field, rank, orders) =
            (self.model.curve().field(), self.model.rank(), self.model.0.ring.degrees());
        let times = |a: &[F::Element], b: &[F::Element], terms: usize| {
            let mut product = vec![field.zero(); terms];
            add_product(field, &mut product, &a[..terms.min(a.len())], &b[..terms.min(b.len())]);
            product
        };
        let mut monomials: Vec<Vec<F::Element>> = Vec::with_capacity(highest + 1);
        for degree in 0..=highest {
            monomials.push(match degree.checked_sub(self.degrees()[degree % rank]) {
                None => Vec::new(),
                Some(0) => module[degree % rank].clone(),
                Some(_) => times(&monomials[degree - rank], z, highest + 1),
            });
        }
        let product = |(i, j): (usize, usize)| {
            let top = self.degrees()[i] + orders[j];
            let mut rest = times(&module[i], &ring[j], top + 1);
            let mut terms = Vec::new();
            for degree in (0..=top).rev() {
                if !field.is_zero(rest[top - degree]) {
                    let coefficient = field
                        .div(rest[top - degree], monomials[degree][0])
                        .expect("a series starts at its valuation");
                    field.add_scaled(
                        &mut rest[top - degree..],
                        field.neg(coefficient),
                        &monomials[degree][..=degree],
                    );
                    terms.push((degree, coefficient));
                }
            }
            terms
        };
        iproduct!(0..rank, 0..rank).map(product).collect()
    }
}

impl<F: Field> Generators<F> {
    /// The reduced basis of `divisor`, by class. The separating variable must have one pole, a
    /// rational one.
    pub(super) fn reduced(curve: &Curve<F>, divisor: &Divisor<F>) -> Result<Self, CurveError> {
        let space = curve.reduced_basis(divisor)?;
        let degree = |index: usize| (space.weights()[index] + divisor.degree()) as usize;
        let members = (0..curve.degree())
            .sorted_unstable_by_key(|&index| degree(index) % curve.degree())
            .collect_vec();
        let degrees = members.iter().map(|&index| degree(index)).collect();
        Ok(Self { space, degrees, source: Source::Members(members) })
    }

    pub(super) fn combined(
        space: &ReducedBasis<F>,
        list: impl IntoIterator<Item = (usize, Combination<F>)>,
    ) -> Self {
        let (degrees, combinations) = list.into_iter().unzip();
        Self { space: space.clone(), degrees, source: Source::Combinations(combinations) }
    }

    pub(super) fn degrees(&self) -> &[usize] {
        &self.degrees
    }

    pub(super) fn function(&self, index: usize) -> Function<F> {
        match &self.source {
            Source::Members(members) => self.space.functions()[members[index]].clone(),
            Source::Combinations(combinations) => {
                self.space.function(&combinations[index].coordinates)
            }
        }
    }

    /// The expansions at Q from their valuations on, far enough to cancel a product of degree below
    /// `terms`.
    fn series(
        &self,
        curve: &Curve<F>,
        place: &Place<F>,
        terms: usize,
    ) -> Result<Vec<Vec<F::Element>>, CurveError> {
        let series = |index: usize| match &self.source {
            Source::Members(_) => {
                Ok(curve.expand(&self.function(index), place, terms)?.coefficients().to_vec())
            }
            Source::Combinations(combinations) => Ok(combinations[index].series.clone()),
        };
        (0..self.degrees.len()).map(series).collect()
    }

    pub(super) fn values(
        &self,
        curve: &Curve<F>,
        places: &[Place<F>],
    ) -> Result<Matrix<F>, CurveError> {
        let field = curve.field();
        let table = curve.expand_basis(&self.space, places, 1)?.swap_remove(0);
        let mut values = Matrix::zero(field, self.degrees.len(), places.len());
        match &self.source {
            Source::Members(members) => {
                members.iter().enumerate().for_each(|(row, &index)| {
                    values.row_mut(row).copy_from_slice(table.row(index))
                });
            }
            Source::Combinations(combinations) => {
                for (row, combination) in combinations.iter().enumerate() {
                    for (i, factor) in
                        combination.coordinates.iter().enumerate().filter(|(_, f)| !f.is_zero())
                    {
                        // At infinity the table has the highest x^k b_i of the space, and the lower
                        // ones vanish.
                        let top =
                            factor.coefficient(-self.space.weights()[i] as usize / curve.degree());
                        let at = |place: &Place<F>| {
                            place.base_value().map_or(top, |x| factor.evaluate(x))
                        };
                        field.add_products(
                            values.row_mut(row),
                            &places.iter().map(at).collect_vec(),
                            table.row(i),
                        );
                    }
                }
            }
        }
        Ok(values)
    }
}
