//! Listing points and places.

use agcodes_field::{Field, Matrix};
use agcodes_polymat::Poly;

use crate::algebra::Algebra;
use crate::algebra::equation::y_derivative;
use crate::divisor::place::{BasePlace, Place, with_infinity};
use crate::error::{CurveError, check_limit};
use crate::limits::{MAX_ENUMERATED_FIBRES, MAX_ENUMERATED_PLACES};
use crate::local::residue::Flat;
use crate::model::curve::Curve;
use crate::progress::Task;
use crate::support::{degree, nonzero, prime_factors};

/// Up to this order, trying every `y` on the vector kernels is quicker than finding roots.
const EXHAUSTIVE_SEARCH_ORDER: usize = 4096;

/// The nonsingular affine rational points, sorted.
pub(crate) fn affine_points<F: Field>(algebra: &Algebra<F>) -> Result<Vec<Place<F>>, CurveError> {
    let (field, model) = (algebra.field(), algebra.model());
    check_limit(
        "the order of a field whose points are all listed",
        field.order(),
        MAX_ENUMERATED_FIBRES,
    )?;
    let elements: Flat<F> = field.elements().collect();
    let solver = Solver::new(algebra, &elements)?;
    let by_y = y_derivative(model.coefficients());
    let by_y: Vec<_> = nonzero(&by_y).collect();
    let is_never_ramified = matches!(by_y[..], [(0, c)] if degree(c) == 0);
    let mut points = Vec::with_capacity(solver.known_count().unwrap_or(0));
    let mut ys = Vec::new();
    let task = Task::new("finding points", field.order());
    for (label, &x) in elements.iter().enumerate() {
        task.advance(1);
        solver.solve(algebra, &elements, label, &mut ys);
        for y in ys.drain(..) {
            let term =
                |&(j, c): &(usize, &Poly<F>)| field.mul(c.evaluate(x), field.pow(y, j as u64));
            if is_never_ramified
                || !field.is_zero(by_y.iter().map(term).fold(field.zero(), |a, b| field.add(a, b)))
            {
                points.push(Place::smooth(algebra, x, y, 1));
            } else {
                points.extend(Place::on_model(algebra, x, y));
            }
        }
    }
    if algebra.is_swapped() {
        points.sort();
    }
    Ok(points)
}

/// A way to find the `y` above each `x`.
enum Solver<F: Field> {
    /// For `A(y) = B(x)`: the elements grouped by the label of `A`, and the label of `B` at each `x`.
    Separated {
        ys: Flat<F>,
        starts: Vec<usize>,
        groups: Vec<usize>,
    },
    /// The powers of every `y`.
    Exhaustive(Matrix<F>),
    Roots,
}

impl<F: Field> Solver<F> {
    fn new(algebra: &Algebra<F>, elements: &[F::Element]) -> Result<Self, CurveError> {
        let (field, coefficients) = (algebra.field(), algebra.model().coefficients());
        if coefficients[1..].iter().any(|c| degree(c) > 0) {
            if elements.len() > EXHAUSTIVE_SEARCH_ORDER {
                return Ok(Self::Roots);
            }
            let power = |j: usize, y: usize| field.pow(elements[y], j as u64);
            return Ok(Self::Exhaustive(Matrix::from_fn(
                field,
                coefficients.len(),
                elements.len(),
                power,
            )));
        }
        let mut in_y: Flat<F> = coefficients.iter().map(|c| c.coefficient(0)).collect();
        in_y[0] = field.zero();
        let keys = value_labels(field, &in_y, elements);
        let mut starts = vec![0; elements.len() + 1];
        keys.iter().for_each(|&key| starts[key + 1] += 1);
        (1..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        let (mut ys, mut next) = (elements.to_vec(), starts.clone());
        for (&key, &y) in keys.iter().zip(elements) {
            ys[next[key]] = y;
            next[key] += 1;
        }
        let groups = value_labels(field, (-&coefficients[0]).coefficients(), elements);
        let solver = Self::Separated { ys, starts, groups };
        check_limit(
            "the number of points",
            solver.known_count().unwrap_or(0),
            MAX_ENUMERATED_PLACES,
        )?;
        Ok(solver)
    }

    fn known_count(&self) -> Option<usize> {
        let Self::Separated { starts, groups, .. } = self else { return None };
        Some(groups.iter().map(|&group| starts[group + 1] - starts[group]).sum())
    }

    /// Appends the solutions above the `x` with this label, sorted by label.
    fn solve(
        &self,
        algebra: &Algebra<F>,
        elements: &[F::Element],
        label: usize,
        solutions: &mut Flat<F>,
    ) {
        let (field, fibre) = (algebra.field(), || algebra.model().fibre(elements[label]));
        match self {
            Self::Separated { ys, starts, groups } => {
                solutions.extend_from_slice(&ys[starts[groups[label]]..starts[groups[label] + 1]]);
            }
            Self::Exhaustive(powers) => {
                let mut values = vec![field.zero(); elements.len()];
                for (j, &c) in
                    fibre().coefficients().iter().enumerate().filter(|&(_, &c)| !field.is_zero(c))
                {
                    field.add_scaled(&mut values, c, powers.row(j));
                }
                solutions.extend(
                    elements.iter().zip(values).filter(|&(_, v)| field.is_zero(v)).map(|(&y, _)| y),
                );
            }
            Self::Roots => solutions.extend(fibre().roots().into_iter().map(|(y, _)| y)),
        }
    }
}

/// The labels of the values of a polynomial at `points`, by Horner's rule on all of them at once.
fn value_labels<F: Field>(
    field: &F,
    coefficients: &[F::Element],
    points: &[F::Element],
) -> Vec<usize> {
    let (mut values, ones) = (vec![field.zero(); points.len()], vec![field.one(); points.len()]);
    for &coefficient in coefficients.iter().rev() {
        field.mul_assign(&mut values, points);
        if !field.is_zero(coefficient) {
            field.add_scaled(&mut values, coefficient, &ones);
        }
    }
    values.into_iter().map(|value| field.label(value) as usize).collect()
}

impl<F: Field> Curve<F> {
    /// The nonsingular affine rational points, sorted by the labels `(x, y)`.
    ///
    /// An equation `A(y) = B(x)` costs one pass over the field, and any other one search for
    /// roots at each `x`.
    ///
    /// # Errors
    /// The field is past [`MAX_ENUMERATED_FIBRES`], or the list past [`MAX_ENUMERATED_PLACES`].
    pub fn affine_points(&self) -> Result<Vec<Place<F>>, CurveError> {
        self.implementation().affine_points()
    }

    /// All places of degree one, sorted: the affine points, then the places over singular points
    /// and at infinity.
    ///
    /// # Errors
    /// As for [`Curve::affine_points`].
    pub fn rational_places(&self) -> Result<Vec<Place<F>>, CurveError> {
        let (algebra, mut places) = (self.algebra(), self.affine_points()?);
        let mut special = prime_factors(algebra.leading_coefficient());
        special.extend_from_slice(algebra.singular_primes());
        special.sort();
        special.dedup();
        for base in with_infinity(special).filter(|base| base.degree() == 1) {
            let above = self.implementation().places_above(&base)?;
            places.extend(
                above.into_iter().filter(|place| place.degree() == 1 && place.point().is_none()),
            );
        }
        Ok(places)
    }

    /// The number of places of degree one.
    ///
    /// # Errors
    /// As for [`Curve::affine_points`].
    pub fn count_rational_places(&self) -> Result<u64, CurveError> {
        Ok(self.rational_places()?.len() as u64)
    }

    /// All places of the given degree, sorted. This tries every polynomial in `x` of that degree.
    ///
    /// # Errors
    /// The order of the field to that degree is past [`MAX_ENUMERATED_FIBRES`].
    pub fn places_of_degree(&self, degree: usize) -> Result<Vec<Place<F>>, CurveError> {
        if degree <= 1 {
            return if degree == 1 { self.rational_places() } else { Ok(Vec::new()) };
        }
        let (field, order) = (self.field(), self.field().order());
        let count = u128::from(order).saturating_pow(degree.try_into().unwrap_or(u32::MAX));
        check_limit(
            "the number of polynomials to try for places of this degree",
            count,
            MAX_ENUMERATED_FIBRES,
        )?;
        let mut places = self.infinite_places();
        places.retain(|place| place.degree() == degree);
        for base_degree in (1..=degree as u32).filter(|&d| degree.is_multiple_of(d as usize)) {
            for number in 0..order.pow(base_degree) {
                let digits = (0..base_degree).map(|i| number / order.pow(i) % order);
                let prime = Poly::from_labels(field, &digits.chain([1]).collect::<Vec<_>>())?;
                if prime.is_irreducible() {
                    let above = self.implementation().places_above(&BasePlace::Finite(prime))?;
                    places.extend(above.into_iter().filter(|place| place.degree() == degree));
                }
            }
        }
        places.sort();
        Ok(places)
    }
}
