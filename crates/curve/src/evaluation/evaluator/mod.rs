//! The evaluation map from a Riemann–Roch space to the values at rational places.

mod fibres;
mod interpolation;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use agcodes_field::{Field, Matrix, Rows, RowsMut};
use agcodes_polymat::{Poly, WeakPopov};

use self::fibres::Fibres;
use self::interpolation::Section;
use crate::error::check_limit;
use crate::{Curve, CurveError, Divisor, MAX_EVALUATED_DIMENSION, Place, ReducedBasis};

/// Up to this many entries, one product with the map's whole matrix is the quickest way.
const DENSE_ENTRIES: usize = 1 << 17;

/// The linear map L(D) → Fⁿ that takes f to the values of t^(v_P(D))·f at n rational places P, where
/// t is the local parameter of P. Away from the support of D, these are just the values of f.
///
/// A function is Σ f_i(x)·b_i over a reduced basis b of D. The f_i are its *coordinates*, and their
/// coefficients, listed by [`monomials`](Self::monomials), are its *coefficients*. The map evaluates
/// the N coordinates at the distinct values of x, and combines them on each fibre. It costs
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
    fibres: Arc<Fibres<F>>,
    basis: ReducedBasis<F>,
    monomials: Vec<(usize, usize)>,
    table: Matrix<F>,
    /// The table's columns fibre after fibre, unless they come so.
    regrouped: Option<Matrix<F>>,
    /// The values of the b_i at each finite place, fibre after fibre.
    by_place: OnceLock<Matrix<F>>,
    dense: [OnceLock<Matrix<F>>; 2],
    fibre_inverses: OnceLock<Vec<F::Element>>,
    kernel: OnceLock<WeakPopov<F>>,
    section: OnceLock<Section<F>>,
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
        Self::on_fibres(curve, divisor, Arc::new(Fibres::new(curve.field(), places)?))
    }

    /// The map for another divisor at the same places, sharing what depends on them alone.
    ///
    /// # Errors
    /// If the divisor belongs to another curve or is past the limits.
    #[doc(hidden)]
    pub fn with_divisor(&self, divisor: &Divisor<F>) -> Result<Self, CurveError> {
        Self::on_fibres(&self.curve, divisor, Arc::clone(&self.fibres))
    }

    fn on_fibres(
        curve: &Curve<F>,
        divisor: &Divisor<F>,
        fibres: Arc<Fibres<F>>,
    ) -> Result<Self, CurveError> {
        let basis = curve.reduced_basis(divisor)?;
        check_limit("the dimension of L(G)", basis.dimension(), MAX_EVALUATED_DIMENSION)?;
        let table = curve.expand_basis(&basis, &fibres.places, 1)?.swap_remove(0);
        Ok(Self {
            curve: curve.clone(),
            monomials: basis.monomials(),
            regrouped: (!fibres.in_order).then(|| table.select_columns(&fibres.finite)),
            fibres,
            basis,
            table,
            by_place: OnceLock::new(),
            dense: Default::default(),
            fibre_inverses: OnceLock::new(),
            kernel: OnceLock::new(),
            section: OnceLock::new(),
        })
    }

    /// The places, in their order.
    pub fn places(&self) -> &[Place<F>] {
        &self.fibres.places
    }

    /// The reduced basis b of the divisor.
    pub fn basis(&self) -> &ReducedBasis<F> {
        &self.basis
    }

    /// The N × n matrix of the values of the b_i, as [`Curve::expand_basis`] defines them.
    #[doc(hidden)]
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
        self.polynomials(&self.coefficient_rows(coefficients))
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
        let (field, fibres, degree) = (self.field(), &self.fibres, self.degree());
        let rows = self.coefficient_rows(coefficients);
        let mut grouped = fibres.abscissas.evaluate_rows(&rows, degree);
        let table = self.grouped_table();
        if degree == 1 {
            field.mul_assign(&mut grouped, &table.row(0)[..fibres.finite.len()]);
        } else {
            let at_abscissas = std::mem::replace(&mut grouped, self.zeros(fibres.finite.len()));
            for (range, at_x) in fibres.ranges().zip(at_abscissas.chunks_exact(degree)) {
                let columns = &table.as_slice()[range.start..];
                field.add_matrix_product(
                    RowsMut::new(&mut grouped[range.clone()], 1, range.len()),
                    Rows::new(at_x, 1, degree),
                    Rows::strided(columns, degree, range.len(), table.column_count()),
                );
            }
        }
        let mut values = self.zeros(fibres.places.len());
        fibres.finite.iter().zip(grouped).for_each(|(&p, value)| values[p] = value);
        for (&p, value) in fibres.infinite.iter().zip(self.values_at_infinity(coefficients)) {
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
        let (field, fibres, degree) = (self.field(), &self.fibres, self.degree());
        let by_place = self.by_place.get_or_init(|| self.grouped_table().transpose());
        let on_fibres = self.combine_on_fibres(weights, by_place.as_slice());
        let rows = fibres.abscissas.power_sums_rows(&on_fibres, degree, self.longest());
        let mut sums: Vec<_> = self.monomials.iter().map(|&(i, k)| rows[k * degree + i]).collect();
        for &p in &fibres.infinite {
            for (m, i) in self.top_monomials() {
                sums[m] = field.add(sums[m], field.mul(weights[p], self.table[(i, p)]));
            }
        }
        sums
    }

    /// The map's matrix: a row for each monomial, a column for each place.
    #[doc(hidden)]
    pub fn matrix(&self) -> Matrix<F> {
        self.matrix_of(&(0..self.monomials.len()).collect::<Vec<_>>())
    }

    /// The rows of [`matrix`](Self::matrix) for the monomials with these indices.
    ///
    /// # Panics
    /// Unless the indices are in range and increase.
    #[doc(hidden)]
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
            for &p in &self.fibres.infinite {
                let is_top = k + 1 == self.basis.length(i);
                matrix[(row, p)] = if is_top { self.table[(i, p)] } else { field.zero() };
            }
        }
        matrix
    }

    /// For each fibre, the sum of its places' `rows` of N entries times their `values`.
    fn combine_on_fibres(&self, values: &[F::Element], rows: &[F::Element]) -> Vec<F::Element> {
        let (field, degree) = (self.field(), self.degree());
        let mut values = self.fibres.grouped(values);
        if degree == 1 {
            field.mul_assign(&mut values, &rows[..self.fibres.finite.len()]);
            return values;
        }
        let mut sums = self.zeros(self.fibres.abscissas.points().len() * degree);
        for (range, sum) in self.fibres.ranges().zip(sums.chunks_exact_mut(degree)) {
            field.add_matrix_product(
                RowsMut::new(sum, 1, degree),
                Rows::new(&values[range.clone()], 1, range.len()),
                Rows::new(&rows[range.start * degree..range.end * degree], range.len(), degree),
            );
        }
        sums
    }

    /// At infinity only the highest monomial of each coordinate counts.
    fn values_at_infinity(&self, coefficients: &[F::Element]) -> Vec<F::Element> {
        let field = self.field();
        let value = |&p: &usize| {
            let terms =
                self.top_monomials().map(|(m, i)| field.mul(coefficients[m], self.table[(i, p)]));
            terms.fold(field.zero(), |sum, term| field.add(sum, term))
        };
        self.fibres.infinite.iter().map(value).collect()
    }

    /// The index and the coordinate of each coordinate's highest monomial.
    fn top_monomials(&self) -> impl Iterator<Item = (usize, usize)> {
        let last = self.monomials.iter().enumerate().rev().take(self.degree());
        last.filter(|&(_, &(i, k))| k + 1 == self.basis.length(i)).map(|(m, &(i, _))| (m, i))
    }

    /// Row k holds the coefficients of x^k in all coordinates.
    fn coefficient_rows(&self, coefficients: &[F::Element]) -> Vec<F::Element> {
        assert_eq!(coefficients.len(), self.monomials.len(), "each monomial needs one coefficient");
        let degree = self.degree();
        let mut rows = self.zeros(self.longest() * degree);
        self.monomials.iter().zip(coefficients).for_each(|(&(i, k), &c)| rows[k * degree + i] = c);
        rows
    }

    fn polynomials(&self, rows: &[F::Element]) -> Vec<Poly<F>> {
        let column = |i| rows.chunks_exact(self.degree()).map(|row| row[i]).collect();
        (0..self.degree()).map(|i| Poly::new(self.field(), column(i))).collect()
    }

    fn grouped_table(&self) -> &Matrix<F> {
        self.regrouped.as_ref().unwrap_or(&self.table)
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
