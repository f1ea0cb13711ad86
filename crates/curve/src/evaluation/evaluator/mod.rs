//! The evaluation map from a Riemann–Roch space to the values at rational places.

mod interpolation;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use agcodes_field::{Field, Matrix, sort_by};
use agcodes_polymat::{Poly, WeakPopov};

use self::interpolation::Section;
use super::fibres::Fibres;
use super::transform::{FibreTransform, InverseFibreTransform};
use crate::error::check_limit;
use crate::{Curve, CurveError, Divisor, MAX_EVALUATED_DIMENSION, Place, ReducedBasis};

/// Up to this many entries, one product with the map's whole matrix is the quickest way.
const DENSE_ENTRIES: usize = 1 << 17;

/// The linear map L(D) → Fⁿ that takes f to the values of t^(v_P(D))·f at n rational places P, where
/// t is the local parameter of P. Away from the support of D, these are just the values of f.
///
/// A function is Σ f_i(x)·b_i over a reduced basis b of D. The f_i are its *coordinates*, and their
/// coefficients, listed by [`monomials`](Self::monomials), are its *coefficients*. The map is a
/// [`FibreTransform`] for the values of x. It costs
/// Õ(N·n) and stores N·n elements, as do its transpose and, on whole fibres, its inverse.
///
/// ```
/// use agcodes_curve::{Curve, Divisor, Evaluator};
/// use agcodes_field::{Field8, Random};
///
/// let field = Field8::new(16)?;
/// let curve = Curve::hermitian(&field)?;
/// let divisor = Divisor::from(curve.infinity()?) * 15;
/// let evaluator = Evaluator::new(&curve, &divisor, &curve.affine_points()?)?;
/// let coefficients = Random::new(1).elements(&field, evaluator.monomials().len());
/// let values = evaluator.evaluate(&coefficients);
/// assert_eq!(evaluator.preimage(&values), Some(coefficients));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Evaluator<F: Field> {
    curve: Curve<F>,
    positions: Arc<Positions<F>>,
    basis: ReducedBasis<F>,
    monomials: Vec<(usize, usize)>,
    table: Matrix<F>,
    transform: OnceLock<FibreTransform<F>>,
    inverse: OnceLock<InverseFibreTransform<F>>,
    dense: [OnceLock<Matrix<F>>; 2],
    kernel: OnceLock<WeakPopov<F>>,
    section: OnceLock<Section<F>>,
}

/// Distinct rational places. The finite ones fall into fibres, one for each value of x.
#[derive(Debug)]
struct Positions<F: Field> {
    places: Vec<Place<F>>,
    finite: Arc<Fibres<F>>,
    infinite: Vec<usize>,
}

impl<F: Field> Positions<F> {
    fn new(curve: &Curve<F>, places: &[Place<F>]) -> Result<Self, CurveError> {
        let (mut finite, mut infinite) = (Vec::with_capacity(places.len()), Vec::new());
        for (p, place) in places.iter().enumerate() {
            curve.check_rational(place)?;
            match place.base_value() {
                Some(x) => finite.push((curve.field().label(x), p)),
                None => infinite.push(p),
            }
        }
        if !places.is_sorted_by(|a, b| a < b) {
            let mut sorted = places.to_vec();
            sort_by(&mut sorted, Place::cmp);
            if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
                return Err(CurveError::RepeatedPlace { place: pair[0].to_string() });
            }
        }
        let finite = Arc::new(Fibres::new(curve.field(), finite, 0));
        Ok(Self { places: places.to_vec(), finite, infinite })
    }
}

impl<F: Field> Evaluator<F> {
    /// Prepares the map for L(`divisor`) and `places`, in their order.
    ///
    /// # Errors
    /// If a place is not rational or occurs twice, if a place or the divisor belongs to another
    /// curve, or if the divisor is past the limits.
    pub fn new(
        curve: &Curve<F>,
        divisor: &Divisor<F>,
        places: &[Place<F>],
    ) -> Result<Self, CurveError> {
        let positions = Arc::new(Positions::new(curve, places)?);
        Self::at(curve, curve.reduced_basis(divisor)?, positions)
    }

    /// The map for another divisor at the same places, sharing what depends on them alone.
    ///
    /// # Errors
    /// If the divisor belongs to another curve or is past the limits.
    pub fn with_divisor(&self, divisor: &Divisor<F>) -> Result<Self, CurveError> {
        self.with_basis(self.curve.reduced_basis(divisor)?)
    }

    /// The same for a given basis, such as a [`Curve::working_basis`].
    ///
    /// # Errors
    /// If the basis belongs to another curve or is past the limits.
    pub fn with_basis(&self, basis: ReducedBasis<F>) -> Result<Self, CurveError> {
        Self::at(&self.curve, basis, Arc::clone(&self.positions))
    }

    fn at(
        curve: &Curve<F>,
        basis: ReducedBasis<F>,
        positions: Arc<Positions<F>>,
    ) -> Result<Self, CurveError> {
        check_limit("the dimension of L(G)", basis.dimension(), MAX_EVALUATED_DIMENSION)?;
        let table = curve.expand_basis(&basis, &positions.places, 1)?.swap_remove(0);
        Ok(Self {
            curve: curve.clone(),
            monomials: basis.monomials(),
            positions,
            basis,
            table,
            transform: OnceLock::new(),
            inverse: OnceLock::new(),
            dense: Default::default(),
            kernel: OnceLock::new(),
            section: OnceLock::new(),
        })
    }

    /// The places, in their order.
    pub fn places(&self) -> &[Place<F>] {
        &self.positions.places
    }

    /// The values of x at the finite places, by label, each with the positions of its places.
    pub fn fibres(&self) -> impl Iterator<Item = (F::Element, &[usize])> {
        let x = |p: usize| self.places()[p].base_value().expect("the place is finite");
        self.positions.finite.layers.fibres().map(move |positions| (x(positions[0]), positions))
    }

    /// The reduced basis b of the divisor.
    pub fn basis(&self) -> &ReducedBasis<F> {
        &self.basis
    }

    /// The N × n matrix of the values of the b_i, as [`Curve::expand_basis`] defines them.
    pub fn table(&self) -> &Matrix<F> {
        &self.table
    }

    /// The pairs (i, k) of the basis x^k·b_i of L(D), by increasing weight.
    pub fn monomials(&self) -> &[(usize, usize)] {
        &self.monomials
    }

    /// The coordinates of the function with these coefficients.
    ///
    /// # Panics
    /// Unless there is one coefficient for each monomial.
    pub fn coordinates(&self, coefficients: &[F::Element]) -> Vec<Poly<F>> {
        let rows = self.coefficient_rows(coefficients);
        (0..self.degree()).map(|i| Poly::new(self.field(), rows.row(i).to_vec())).collect()
    }

    /// The coefficients of the function with these coordinates, if it lies in L(D).
    ///
    /// # Panics
    /// Unless there are N coordinates over the field of the curve.
    pub fn coefficients(&self, coordinates: &[Poly<F>]) -> Option<Vec<F::Element>> {
        self.basis.assert_coordinates(coordinates);
        let fits = |(i, f): (usize, &Poly<F>)| f.coefficients().len() <= self.basis.length(i);
        let read = |&(i, k): &(usize, usize)| coordinates[i].coefficient(k);
        coordinates.iter().enumerate().all(fits).then(|| self.monomials.iter().map(read).collect())
    }

    /// The values of the function with these coefficients.
    ///
    /// # Panics
    /// Unless there is one coefficient for each monomial.
    pub fn evaluate(&self, coefficients: &[F::Element]) -> Vec<F::Element> {
        if self.is_small() {
            return self.dense[0].get_or_init(|| self.matrix()).left_apply(coefficients);
        }
        let (transform, rows) = (self.transform(), self.coefficient_rows(coefficients));
        let (mut layered, mut values) =
            (self.zeros(transform.order().len()), self.zeros(self.places().len()));
        transform.add_values(&mut layered, rows.as_rows(), &mut Vec::new());
        for (&p, value) in transform.order().iter().zip(layered) {
            values[p] = value;
        }
        for (&p, value) in self.positions.infinite.iter().zip(self.values_at_infinity(coefficients))
        {
            values[p] = value;
        }
        values
    }

    /// For each monomial, the sum of its values times `weights`: the transposed map.
    ///
    /// # Panics
    /// Unless there is one weight for each place.
    pub fn evaluate_transposed(&self, weights: &[F::Element]) -> Vec<F::Element> {
        assert_eq!(weights.len(), self.places().len(), "each place needs one weight");
        if self.is_small() {
            return self.dense[1].get_or_init(|| self.matrix().transpose()).left_apply(weights);
        }
        let (field, mut rows) =
            (self.field(), Matrix::zero(self.field(), self.degree(), self.longest()));
        self.transform().add_syndromes(rows.as_rows_mut(), &self.layered(weights), &mut Vec::new());
        let mut sums: Vec<_> = self.monomials.iter().map(|&entry| rows[entry]).collect();
        for &p in &self.positions.infinite {
            for (m, i) in self.top_monomials() {
                sums[m] = field.add(sums[m], field.mul(weights[p], self.table[(i, p)]));
            }
        }
        sums
    }

    /// The map's matrix: a row for each monomial, a column for each place.
    pub fn matrix(&self) -> Matrix<F> {
        self.matrix_of(&(0..self.monomials.len()).collect::<Vec<_>>())
    }

    /// The rows of [`matrix`](Self::matrix) for the monomials with these indices.
    ///
    /// # Panics
    /// Unless the indices are in range and increase.
    pub fn matrix_of(&self, indices: &[usize]) -> Matrix<F> {
        assert!(indices.is_sorted(), "the monomials must come in increasing order");
        let (field, places) = (self.field(), self.places());
        let xs: Vec<_> =
            places.iter().map(|place| place.base_value().unwrap_or(field.zero())).collect();
        let mut matrix = Matrix::zero(field, indices.len(), places.len());
        let (mut latest, mut exponents) = (self.table.clone(), vec![0; self.degree()]);
        for (row, &index) in indices.iter().enumerate() {
            let (i, k) = self.monomials[index];
            (exponents[i]..k).for_each(|_| field.mul_assign(latest.row_mut(i), &xs));
            exponents[i] = k;
            matrix.row_mut(row).copy_from_slice(latest.row(i));
            for &p in &self.positions.infinite {
                let is_top = k + 1 == self.basis.length(i);
                matrix[(row, p)] = if is_top { self.table[(i, p)] } else { field.zero() };
            }
        }
        matrix
    }

    fn transform(&self) -> &FibreTransform<F> {
        self.transform
            .get_or_init(|| FibreTransform::on(self.positions.finite.clone(), &self.table))
    }

    /// The entries at the finite places, in the order of the transform.
    fn layered(&self, values: &[F::Element]) -> Vec<F::Element> {
        self.transform().order().iter().map(|&p| values[p]).collect()
    }

    /// At infinity only the highest monomial of each coordinate counts.
    fn values_at_infinity(&self, coefficients: &[F::Element]) -> Vec<F::Element> {
        let field = self.field();
        let value = |&p: &usize| {
            let terms =
                self.top_monomials().map(|(m, i)| field.mul(coefficients[m], self.table[(i, p)]));
            terms.fold(field.zero(), |sum, term| field.add(sum, term))
        };
        self.positions.infinite.iter().map(value).collect()
    }

    /// The index and the coordinate of each coordinate's highest monomial.
    fn top_monomials(&self) -> impl Iterator<Item = (usize, usize)> {
        let last = self.monomials.iter().enumerate().rev().take(self.degree());
        last.filter(|&(_, &(i, k))| k + 1 == self.basis.length(i)).map(|(m, &(i, _))| (m, i))
    }

    /// A row of coefficients for each coordinate.
    fn coefficient_rows(&self, coefficients: &[F::Element]) -> Matrix<F> {
        assert_eq!(coefficients.len(), self.monomials.len(), "each monomial needs one coefficient");
        let mut rows = Matrix::zero(self.field(), self.degree(), self.longest());
        for (&entry, &c) in self.monomials.iter().zip(coefficients) {
            rows[entry] = c;
        }
        rows
    }

    fn is_small(&self) -> bool {
        // The other tests' curves are all small, and must reach the fast method too.
        let limit = if cfg!(test) { 0 } else { DENSE_ENTRIES };
        self.monomials.len().saturating_mul(self.places().len()) <= limit
    }

    fn longest(&self) -> usize {
        (0..self.degree()).map(|i| self.basis.length(i)).max().unwrap_or(0)
    }

    fn degree(&self) -> usize {
        self.table.row_count()
    }

    fn field(&self) -> &F {
        self.curve.field()
    }

    fn zeros(&self, count: usize) -> Vec<F::Element> {
        vec![self.field().zero(); count]
    }
}
