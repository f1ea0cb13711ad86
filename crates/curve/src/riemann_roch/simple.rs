//! Simple zeros or simple poles at very many points, as in the divisor of a dual code.
//!
//! They are linear conditions on the values of the coordinates at each `x`, so one interpolant basis
//! meets them all, and the other places of those fibres are never found. Where the basis is an
//! encoder, the fibres go one by one instead.

use agcodes_field::{Field, Matrix};
use agcodes_polymat::{Interpolants, PointSet, Poly, TermOrder};

use super::conditions::Conditions;
use crate::algebra::Algebra;
use crate::algebra::function::Function;
use crate::divisor::basis::ReducedBasis;
use crate::divisor::place::{BasePlace, Place};
use crate::error::CurveError;
use crate::local::residue::{Flat, ResidueField};
use crate::support::nonzero;

/// Up to this length, Horner's rule at all points is quicker than fast multipoint evaluation.
const HORNER_LENGTH: usize = 256;

/// Some, but not all, of the places above one `x`: unramified points that all have the coefficient
/// 1, or all -1.
pub(super) struct SimpleFibre<'a, F: Field> {
    x: F::Element,
    terms: &'a [(Place<F>, i64)],
}

impl<'a, F: Field> SimpleFibre<'a, F> {
    pub(super) fn recognize(base: &BasePlace<F>, terms: &'a [(Place<F>, i64)]) -> Option<Self> {
        let (algebra, sign) = (terms[0].0.algebra(), terms[0].1);
        let is_simple = sign.abs() == 1
            && terms.len() < algebra.degree()
            && terms.iter().all(|(p, c)| *c == sign && p.is_point() && p.ramification() == 1)
            && algebra.special_primes().binary_search(base.prime()?).is_err();
        is_simple.then_some(Self { x: base.value()?, terms })
    }

    /// The value of `x`, if the functions are to be divided by its prime.
    pub(super) fn pole(&self) -> Option<F::Element> {
        (self.terms[0].1 > 0).then_some(self.x)
    }

    /// For poles on a plane curve, the primes in `y` of the other places, if all are unramified.
    pub(super) fn cofactors(&self) -> Option<Vec<Poly<F>>> {
        let (algebra, x) = (self.terms[0].0.algebra(), self.pole()?);
        algebra.plane_equation()?;
        let ys: Flat<F> = self.terms.iter().map(|(place, _)| place.model_point()[1]).collect();
        let rest = algebra.model().fibre(x).div_exact(&Poly::from_roots(algebra.field(), &ys))?;
        rest.factor().into_iter().map(|(prime, power)| (power == 1).then_some(prime)).collect()
    }

    /// Rows that must annihilate the values at `x` of a function's coordinates in the monomials.
    fn conditions(&self, algebra: &Algebra<F>) -> Matrix<F> {
        let mut rows = Matrix::zero(algebra.field(), self.terms.len(), algebra.degree());
        for (i, (place, _)) in self.terms.iter().enumerate() {
            let (values, idempotent) = at_point(algebra, place.model_point());
            rows.row_mut(i).copy_from_slice(if self.pole().is_some() {
                &idempotent
            } else {
                &values
            });
        }
        if self.pole().is_some() { rows.right_kernel() } else { rows }
    }
}

/// The condition that `start` vanishes at the place of a plane curve with this `x` and this prime in
/// `y`, without that place's branch.
pub(super) fn vanishing_at<F: Field>(
    start: &ReducedBasis<F>,
    x: F::Element,
    prime: &Poly<F>,
) -> Conditions<F> {
    let (field, residue) = (prime.field(), ResidueField::new(prime.clone()));
    let (numerators, denominator) = start.fractions();
    let unit = field.inv(denominator.evaluate(x)).expect("only singular primes divide it");
    let (scale, mut generators) = (start.algebra().levels()[0].scale.evaluate(x), Vec::new());
    for numerator in numerators {
        let (mut in_y, mut factor) = (Vec::new(), unit);
        for coordinate in numerator {
            in_y.push(field.mul(coordinate.evaluate(x), factor));
            factor = field.mul(factor, scale);
        }
        generators.push(residue.element(&Poly::new(field, in_y)));
    }
    Conditions { variable: residue.lift(&[x]), generators, residue }
}

/// The values of the monomials at an unramified point, and the constant coordinates of a function
/// that vanishes on the rest of its fibre: the product of the minimal polynomials at the point, each
/// divided by its root there.
fn at_point<F: Field>(algebra: &Algebra<F>, point: &[F::Element]) -> (Flat<F>, Flat<F>) {
    let (field, x) = (algebra.field(), point[0]);
    let (mut values, mut product) = (vec![field.one()], vec![field.one()]);
    for (level, &y) in algebra.levels().iter().zip(&point[1..]) {
        let (theta, stride) = (field.mul(level.scale.evaluate(x), y), level.stride);
        let (mut next, mut quotient) = (vec![field.zero(); stride * level.degree], field.zero());
        for j in (0..level.degree).rev() {
            quotient = field.mul(quotient, theta);
            for (index, c) in nonzero(&level.minimal[(j + 1) * stride..][..stride]) {
                quotient = field.add(quotient, field.mul(c.evaluate(x), values[index]));
            }
            field.add_scaled(&mut next[j * stride..][..stride], quotient, &product);
        }
        for index in 0..stride * (level.degree - 1) {
            values.push(field.mul(values[index], theta));
        }
        product = next;
    }
    (values, product)
}

/// A reduced basis, with its weights, of the functions of `start` that vanish at the zeros of
/// `fibres`, and on the rest of each fibre of poles. `start` must have neither there.
pub(super) fn impose_simple<F: Field>(
    start: &ReducedBasis<F>,
    fibres: &[SimpleFibre<'_, F>],
) -> Result<Vec<(i64, Function<F>)>, CurveError> {
    let (algebra, n) = (start.algebra(), start.algebra().degree());
    let (field, mut moduli, mut conditions) = (algebra.field(), Vec::new(), vec![Vec::new(); n]);
    let (xs, mut owners): (Flat<F>, _) = (fibres.iter().map(|fibre| fibre.x).collect(), Vec::new());
    for (index, fibre) in fibres.iter().enumerate() {
        for row in fibre.conditions(algebra).rows() {
            moduli.push((fibre.x, 1));
            owners.push(index);
            for (column, &c) in conditions.iter_mut().zip(row) {
                column.push(c);
            }
        }
    }
    let (mut residues, mut set) = (Matrix::zero(field, n, moduli.len()), None);
    for (i, numerator) in start.fractions().0.iter().enumerate() {
        for (j, coordinate) in nonzero(numerator) {
            let values = match &set {
                _ if coordinate.coefficients().len() <= HORNER_LENGTH => horner(coordinate, &xs),
                Some(set) => PointSet::evaluate(set, coordinate),
                None => set.insert(PointSet::new(field, &xs)?).evaluate(coordinate),
            };
            let values: Flat<F> = owners.iter().map(|&owner| values[owner]).collect();
            field.add_products(residues.row_mut(i), &values, &conditions[j]);
        }
    }
    let order = TermOrder::weighted(n as u32, start.weights());
    let basis = Interpolants::new(field, &moduli).basis(residues, &order)?;
    let rows = basis.leading_terms().iter().enumerate();
    Ok(rows.map(|(i, term)| (term.weight, start.function(basis.matrix().row(i)))).collect())
}

fn horner<F: Field>(poly: &Poly<F>, xs: &[F::Element]) -> Flat<F> {
    let (field, count) = (poly.field(), xs.len());
    let (mut values, ones) = (vec![field.zero(); count], vec![field.one(); count]);
    for &coefficient in poly.coefficients().iter().rev() {
        field.mul_assign(&mut values, xs);
        field.add_scaled(&mut values, coefficient, &ones);
    }
    values
}
