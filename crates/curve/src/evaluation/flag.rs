//! A Riemann–Roch space in echelon form by the order of vanishing at one place.

use agcodes_field::{Field, Matrix};
use agcodes_polymat::{Poly, add_product};

use crate::model::expansion::regular_variable;
use crate::{Curve, CurveError, Place, ReducedBasis};

/// A basis of L(D) whose functions vanish to distinct orders at a rational place P, so that its
/// tails span the spaces L(D − jP).
///
/// As in [`Curve::expand_basis`], the series of f is that of t^(v_P(D))·f. These series are in
/// reduced echelon form: each starts with 1, and the others have 0 there. For k = dim L(D) and s
/// terms, that takes k products of series and O(k²·s) field operations.
///
/// ```
/// use agcodes_curve::{Curve, Flag};
/// use agcodes_field::Field8;
///
/// let curve = Curve::hermitian(&Field8::new(9)?)?;
/// let basis = curve.reduced_basis(&curve.parse_divisor("7*inf")?)?;
/// let flag = Flag::new(&curve, &basis, &curve.parse_place("(0,0)")?, 0)?;
/// assert_eq!(flag.orders(), [0, 1, 2, 4, 5]);
/// assert_eq!(basis.function(&flag.coordinates(3)), curve.y());
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Flag<F: Field> {
    orders: Vec<usize>,
    monomials: Vec<(usize, usize)>,
    rank: usize,
    /// For each function, its series and then its coefficients.
    rows: Matrix<F>,
}

impl<F: Field> Flag<F> {
    /// Sorts the space of `basis`, and keeps `terms` terms of each series, or deg D + 1 if that is
    /// more.
    ///
    /// # Errors
    /// As for [`Curve::expand_basis`].
    pub fn new(
        curve: &Curve<F>,
        basis: &ReducedBasis<F>,
        place: &Place<F>,
        terms: usize,
    ) -> Result<Self, CurveError> {
        let (field, monomials) = (curve.field(), basis.monomials());
        // A function has no more zeros than the divisor's degree, so every pivot is an order.
        let (terms, count) =
            (terms.max(basis.divisor().degree().max(0) as usize + 1), monomials.len());
        let expansions = curve.expand_basis(basis, std::slice::from_ref(place), terms)?;
        let step = regular_variable(&curve.implementation().parametrize(place, terms)?, terms)?;
        let mut next: Vec<Vec<_>> = (0..curve.degree())
            .map(|i| expansions.iter().map(|term| term[(i, 0)]).collect())
            .collect();
        let mut rows = Matrix::zero(field, count, terms + count);
        for index in 0..count {
            // At infinity the expansion is of the highest x^k b_i, and 1/x leads to the others.
            let row = if place.is_infinite() { count - 1 - index } else { index };
            let (series, target) = (&mut next[monomials[row].0], rows.row_mut(row));
            target[..terms].copy_from_slice(series);
            target[terms + row] = field.one();
            series.fill(field.zero());
            add_product(field, series, &target[..terms], &step);
        }
        Ok(Self { orders: rows.echelonize(), monomials, rank: curve.degree(), rows })
    }

    /// The order of each function's series. They increase.
    pub fn orders(&self) -> &[usize] {
        &self.orders
    }

    fn terms(&self) -> usize {
        self.rows.column_count() - self.monomials.len()
    }

    /// The series of a function, from t⁰ on.
    ///
    /// # Panics
    /// Unless `index` is below the dimension, as in the next two methods.
    pub fn series(&self, index: usize) -> &[F::Element] {
        &self.rows.row(index)[..self.terms()]
    }

    /// The coefficients of a function on the [`monomials`](crate::Evaluator::monomials).
    pub fn coefficients(&self, index: usize) -> &[F::Element] {
        &self.rows.row(index)[self.terms()..]
    }

    /// The coordinates of a function in the reduced basis.
    pub fn coordinates(&self, index: usize) -> Vec<Poly<F>> {
        self.gather(self.coefficients(index))
    }

    /// The matrix whose rows are the [`coefficients`](Self::coefficients).
    pub fn change(&self) -> Matrix<F> {
        self.rows.select_columns(&(self.terms()..self.rows.column_count()).collect::<Vec<_>>())
    }

    /// The coordinates of the function whose series is `series`, which has all the terms kept.
    pub(super) fn function(&self, series: &[F::Element]) -> Option<Vec<Poly<F>>> {
        let row = self.rows.left_apply(&self.orders.iter().map(|&k| series[k]).collect::<Vec<_>>());
        Some(self.gather(row.strip_prefix(series)?))
    }

    fn gather(&self, coefficients: &[F::Element]) -> Vec<Poly<F>> {
        let mut coordinates = vec![Vec::new(); self.rank];
        for (&(i, _), &c) in self.monomials.iter().zip(coefficients) {
            coordinates[i].push(c);
        }
        coordinates.into_iter().map(|c| Poly::new(self.rows.field(), c)).collect()
    }
}
