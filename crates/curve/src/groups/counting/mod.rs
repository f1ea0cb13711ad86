//! Counting the rational places of a curve over an extension of its field.
//!
//! Above a value of x that is not special, the places are the distinct roots y of the equation,
//! and their number is the degree of a gcd with y^Q − y. Conjugate values have equally many, so one
//! of each orbit is enough. The same operations serve a whole batch of values at once.

mod digits;
mod lanes;
mod orbits;
mod roots;

use agcodes_field::{Embedding, Field, Field8, Field16, Field32};
use agcodes_polymat::Poly;
use rayon::iter::{ParallelBridge, ParallelIterator};

use self::digits::{Bits, Digits, Residues};
use self::lanes::{Extension, Sparse};
use self::orbits::{Batch, Orbits};
use crate::algebra::equation::Equation;
use crate::divisor::place::BasePlace;
use crate::error::CurveError;
use crate::limits::{MAX_COUNTED_FIBRES, MAX_ENUMERATED_FIBRES};
use crate::model::curve::Curve;
use crate::progress::Task;
use crate::support::{degree, insert_sorted, nonzero, prime_factors};

/// The largest extension over which the points of a plane curve are counted, for its zeta function.
pub const MAX_COUNTED_ORDER: u64 = 1 << 30;

/// Counts the rational places of one curve over its extensions.
pub(super) struct Counter<F: Field> {
    curve: Curve<F>,
    /// Above these primes of F\[x\] the equation does not tell the places.
    special: Vec<Poly<F>>,
    /// The degrees of the places above them, and at infinity.
    special_degrees: Vec<usize>,
}

impl<F: Field> Counter<F> {
    pub(super) fn new(curve: &Curve<F>) -> Result<Self, CurveError> {
        let (mut curve, mut special, mut special_degrees) = (curve.clone(), Vec::new(), Vec::new());
        if curve.plane_equation().is_none() {
            return Ok(Self { curve, special, special_degrees });
        }
        let model = curve.algebra().model();
        if !model.is_line()
            && fibre_work(&model.transposed()) < fibre_work(model)
            && let Ok(other) = Curve::plane(model.transposed())
        {
            curve = other;
        }
        let algebra = curve.algebra();
        special = prime_factors(&algebra.model().coefficients()[algebra.degree()]);
        for prime in algebra.singular_primes() {
            insert_sorted(&mut special, prime.clone());
        }
        let mut places = curve.infinite_places();
        for prime in &special {
            places.append(&mut curve.places_above(&BasePlace::Finite(prime.clone()))?);
        }
        for place in &places {
            special_degrees.push(place.degree());
        }
        Ok(Self { curve, special, special_degrees })
    }

    /// The largest extension that [`count`](Self::count) may take for a zeta function.
    pub(super) fn limit(&self) -> u64 {
        match self.curve.plane_equation() {
            Some(_) => MAX_COUNTED_ORDER,
            None => MAX_COUNTED_FIBRES,
        }
    }

    /// The largest extension that takes no more than a moment.
    pub(super) fn quick_limit(&self) -> u64 {
        /// Products of a lane in one step of the Frobenius map, times the order of the field.
        const QUICK_WORK: u64 = 1 << 27;
        match self.curve.plane_equation() {
            Some(_) => (QUICK_WORK / fibre_work(self.curve.algebra().model())).min(1 << 22),
            None => MAX_ENUMERATED_FIBRES >> 4,
        }
    }

    /// The number of rational places over GF(q^k), which has at most 2^31 elements.
    pub(super) fn count(&self, k: u32) -> Result<u64, CurveError> {
        let (curve, field) = (&self.curve, self.curve.field());
        let large = Field32::new(field.order().pow(k))?;
        let embedding = Embedding::new(field, &large)?;
        if curve.plane_equation().is_none() {
            return match k {
                1 => curve.count_rational_places(),
                _ => curve.extend_constants(&embedding)?.count_rational_places(),
            };
        }
        let embed = |poly: &Poly<F>| {
            let mut terms = Vec::new();
            for (exponent, &c) in poly.coefficients().iter().enumerate() {
                if !field.is_zero(c) {
                    terms.push((exponent, embedding.apply(c)));
                }
            }
            terms
        };
        let mut excluded = Poly::one(field);
        for prime in &self.special {
            excluded = &excluded * prime;
        }
        let mut polynomials = vec![embed(&excluded)];
        polynomials.extend(curve.algebra().model().coefficients().iter().map(embed));
        let basis = embedding.apply(field.generator());
        let (p, problem) =
            (field.characteristic(), Problem { large: &large, k, basis, polynomials });
        let ordinary = match p {
            2 => problem.solve(Bits),
            3..=0xff => problem.solve(Residues(Field8::new(p)?)),
            0x100..=0xffff => problem.solve(Residues(Field16::new(p)?)),
            _ => problem.solve(Residues(Field32::new(p)?)),
        };
        let split = self.special_degrees.iter().filter(|&&d| (k as usize).is_multiple_of(d));
        Ok(ordinary + split.sum::<usize>() as u64)
    }
}

/// The products in one step of the Frobenius map modulo the equation. The powers y^(p^i) stay
/// sparse modulo a binomial, and modulo an additive polynomial plus a constant.
fn fibre_work<F: Field>(equation: &Equation<F>) -> u64 {
    let (p, n) = (equation.field().characteristic(), equation.y_degree() as u64);
    let (mut is_binomial, mut is_additive) = (true, true);
    for (j, _) in nonzero(equation.coefficients()).filter(|&(j, _)| j > 0) {
        is_binomial &= j as u64 == n;
        is_additive &= p.pow((j as u64).ilog(p)) == j as u64;
    }
    let width = if is_binomial || is_additive { u64::from(n.ilog2()) + 1 } else { n };
    // A leading coefficient that is not constant costs a little.
    width * width + n / 8 + u64::from(degree(&equation.coefficients()[n as usize]) > 0)
}

type Element = <Field32 as Field>::Element;

/// The count above the values of x that are not special.
struct Problem<'a> {
    large: &'a Field32,
    /// The degree of `large` over the curve's field.
    k: u32,
    /// The generator of that field.
    basis: Element,
    /// The terms of the polynomial of the special values, and then of each coefficient in y.
    polynomials: Vec<Vec<(usize, Element)>>,
}

impl Problem<'_> {
    fn solve<D: Digits>(&self, digits: D) -> u64 {
        let extension = Extension::new(digits, self.large);
        let coordinates = extension.normal_coordinates(self.basis, self.k);
        let polynomials = Sparse::new(&extension, &self.polynomials);
        let order = self.large.order();
        let task = Task::new("counting points", order);
        let count = |mut batch: Batch| {
            let (size, mut total) = (batch.iter().map(|orbit| u64::from(orbit.size)).sum(), 0);
            // A lane whose gcd takes an unusual course waits for a batch of its like.
            while !batch.is_empty() {
                let mut values = polynomials.at(&extension, extension.load(&coordinates, &batch));
                let is_ordinary = extension.nonzero_lanes(&values.remove(0), batch.len());
                let counts = roots::count(&extension, values, &is_ordinary);
                let mut lane = counts.into_iter();
                batch.retain(|orbit| {
                    let roots = lane.next().flatten();
                    total += roots.unwrap_or(0) as u64 * u64::from(orbit.size);
                    roots.is_none()
                });
            }
            task.advance(size);
            total
        };
        let q = self.large.characteristic().pow(self.large.degree() / self.k);
        let batches = Orbits::new(q, self.k, D::LANES);
        if order <= 16 * D::LANES as u64 {
            batches.map(count).sum()
        } else {
            batches.par_bridge().map(count).sum()
        }
    }
}
