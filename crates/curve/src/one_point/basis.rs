//! Bases ordered by pole order at one place.

use std::sync::Arc;

use agcodes_field::{Field, Matrix};
use agcodes_polymat::{Poly, add_product};

use super::OnePointModel;
use super::generators::Generators;
use super::semigroup::fewest_sums;
use crate::support::nonzero;
use crate::{CurveError, Divisor, Function, MAX_DIVISOR_DEGREE, MAX_FUNCTION_DEGREE, Place};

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
    pub fn degrees(&self) -> &[usize] {
        self.generators.degrees()
    }

    /// Whether some function has this degree.
    pub fn has_degree(&self, degree: usize) -> bool {
        degree >= self.degrees()[degree % self.model.rank()]
    }

    /// The basis function of this degree, if there is one and it can be written out: its power of z
    /// is at most [`MAX_FUNCTION_DEGREE`], or
    /// [`MAX_DIVISOR_DEGREE`] if z is the separating variable.
    pub fn function(&self, degree: usize) -> Option<Function<F>> {
        self.combination(&[(degree, self.model.curve().field().one())])
    }

    /// The sum of the monomials of the given degrees times their coefficients, if
    /// [`function`](Self::function) gives all of them.
    pub fn combination(&self, terms: &[(usize, F::Element)]) -> Option<Function<F>> {
        let (field, rank, z) =
            (self.model.curve().field(), self.model.rank(), self.model.parameter());
        let is_x = self.model.0.parameter.is_none();
        let mut factors = vec![Poly::zero(field); rank];
        for &(degree, coefficient) in terms {
            let power = degree.checked_sub(self.degrees()[degree % rank])? / rank;
            if power > if is_x { MAX_DIVISOR_DEGREE } else { MAX_FUNCTION_DEGREE } {
                return None;
            }
            factors[degree % rank] += &Poly::monomial(field, coefficient, power);
        }
        let mut sum = Function::zero(z.algebra());
        for (class, factor) in nonzero(&factors) {
            let psi = self.generators.function(class);
            if is_x {
                sum = &sum + &psi.times(factor);
                continue;
            }
            let (mut part, mut exponent) =
                (Function::zero(z.algebra()), factor.coefficients().len() - 1);
            for (k, &c) in factor.coefficients().iter().enumerate().rev() {
                if k == 0 || !field.is_zero(c) {
                    part = &(&part * &z.pow((exponent - k) as u64)) + &psi.scaled(c);
                    exponent = k;
                }
            }
            sum = &sum + &part;
        }
        Some(sum)
    }

    /// The matrix whose entry (i, p) is the value of t^v ψᵢ at `places[p]`, where t is that place's
    /// local parameter and v its coefficient in D.
    ///
    /// # Errors
    /// If a place is Q, is not rational, or lies on another curve.
    pub fn values(&self, places: &[Place<F>]) -> Result<Matrix<F>, CurveError> {
        self.model.check_away(places)?;
        self.generators.values(self.model.curve(), places)
    }

    /// The value at Q, scaled as in [`values`](Self::values), of the monomial of degree deg D, if
    /// there is one. The other monomials of L(D) give 0 there.
    ///
    /// # Errors
    /// If the curve cannot expand functions at Q.
    pub fn value_at_pole(&self) -> Result<Option<F::Element>, CurveError> {
        let Some(degree) =
            usize::try_from(self.divisor.degree()).ok().filter(|&degree| self.has_degree(degree))
        else {
            return Ok(None);
        };
        let curve = self.model.curve();
        if !self.generators.are_members() {
            return Ok(Some(curve.field().one()));
        }
        let values = self.generators.values(curve, std::slice::from_ref(self.model.place()))?;
        Ok(Some(values[(degree % self.model.rank(), 0)]))
    }

    /// The order bound from a degree on: the least number of ways in which a degree s ≥ `from` of
    /// this basis is another such degree plus a pole order.
    ///
    /// A nonzero word that is orthogonal to all functions of degree below `from` has at least this
    /// weight.
    pub fn order_bound(&self, from: usize) -> usize {
        fewest_sums(self.degrees(), self.model.0.ring.degrees(), from)
    }

    /// How the ring acts: entry i·a + j is ψᵢ times the ring's j-th basis function, as a list of
    /// degrees of monomials and their nonzero coefficients, highest first.
    ///
    /// Costs a² products of functions if z is the separating variable, D is a multiple of Q and
    /// the functions are sparse, and else O(a² g²) field operations.
    ///
    /// # Errors
    /// If the expansions at Q would be past the limits.
    pub fn products(&self) -> Result<Vec<Terms<F>>, CurveError> {
        let (model, place) = (&self.model.0, self.model.place());
        if self.is_sparse() {
            return Ok(self.products_of_functions());
        }
        let largest = |degrees: &[usize]| degrees.iter().copied().max().unwrap_or(0);
        let highest = largest(self.degrees()) + largest(model.ring.degrees());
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
        let ring = series(&model.ring)?;
        let is_ring = self.generators.are_members() && self.divisor.iter().all(|(p, _)| p == place);
        let module = if is_ring { ring.clone() } else { series(&self.generators)? };
        Ok(self.products_of_series(&module, &ring, &z, highest))
    }

    /// About how many terms an entry of [`products`](Self::products) has, at most.
    pub fn product_terms(&self) -> usize {
        let (algebra, rank) = (self.model.curve().algebra(), self.model.rank());
        let dense = 3 * self.model.curve().genus() + 2 * rank;
        if !self.is_sparse() || !self.generators.space().is_power_basis() {
            return dense;
        }
        let top = algebra.reduce(algebra.unit_vector(rank - 1));
        let mut terms = 0;
        for coordinate in algebra.multiply(&top, &top) {
            terms +=
                coordinate.coefficients().iter().filter(|&&c| !algebra.field().is_zero(c)).count();
        }
        dense.min(terms)
    }

    /// Whether the generators are those of the ring, and have few coordinates.
    fn is_sparse(&self) -> bool {
        let (model, rank) = (&self.model.0, self.model.rank());
        let coordinates = |f: &Function<F>| nonzero(f.coordinates()).count();
        model.parameter.is_none()
            && self.divisor.iter().all(|(other, _)| *other == model.place)
            && self.generators.space().functions().iter().map(coordinates).sum::<usize>()
                <= 2 * rank
    }

    fn products_of_functions(&self) -> Vec<Terms<F>> {
        let (field, rank, space) =
            (self.model.curve().field(), self.model.rank(), self.generators.space());
        let functions = |generators: &Generators<F>| {
            (0..rank).map(|class| generators.function(class)).collect::<Vec<_>>()
        };
        let product = |psi: &Function<F>, phi: &Function<F>| {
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
            agcodes_field::sort_by_key(&mut terms, |&(degree, _)| std::cmp::Reverse(degree));
            terms
        };
        let (module, ring) = (functions(&self.generators), functions(&self.model.0.ring));
        (0..rank * rank).map(|index| product(&module[index / rank], &ring[index % rank])).collect()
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
        let product = |i: usize, j: usize| {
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
        (0..rank * rank).map(|index| product(index / rank, index % rank)).collect()
    }
}
