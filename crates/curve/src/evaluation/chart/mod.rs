//! Between coordinates on a reduced basis and power series at one rational place.

mod hermitian;
mod taylor;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use agcodes_field::{Field, Matrix};
use agcodes_polymat::{Poly, add_product};

use crate::{Curve, CurveError, Place, ReducedBasis};

/// A series is kept as a list of terms if at most one coefficient in this many is not zero.
const SPARSITY: usize = 8;
/// Past this many terms a fast product is cheaper, however sparse the series.
const MAX_SPARSE_TERMS: usize = 512;

/// Conversions between the functions of L(D) and their power series at a rational place P.
///
/// The series of f is that of t^(v_P(D))·f in the local parameter t, and its first deg D + 1 terms
/// determine f. On the line both ways are quasi-linear. On a Hermitian curve, for a multiple of the
/// place at infinity and P = (0, 0), they cost O(q⁴) as in appendix B of Nielsen and Beelen.
/// Elsewhere the way back is a product with a dense matrix of dim L(D) rows, built on first use.
#[derive(Debug)]
pub struct LocalChart<F: Field> {
    field: F,
    basis: ReducedBasis<F>,
    place: Place<F>,
    precision: usize,
    /// The series of the b_i.
    series: Vec<Series<F::Element>>,
    /// The series of x − x(P), or of 1/x, where that is not t itself.
    base: Option<Vec<F::Element>>,
    /// The parameter q, if the chart is the Hermitian one of the paper.
    hermitian: Option<usize>,
    /// The pivots and the echelon form of the monomials' series beside an identity matrix.
    echelon: OnceLock<(Vec<usize>, Matrix<F>)>,
}

#[derive(Debug)]
enum Series<E> {
    Dense(Vec<E>),
    Sparse(Vec<(usize, E)>),
}

impl<F: Field> LocalChart<F> {
    /// Prepares series of up to `precision` terms, and at least deg D + 1.
    ///
    /// # Errors
    /// If the place is not rational, if it or the basis belongs to another curve, or if the
    /// precision is past [`MAX_EXPANSION_TERMS`](crate::MAX_EXPANSION_TERMS).
    pub fn new(
        curve: &Curve<F>,
        basis: &ReducedBasis<F>,
        place: &Place<F>,
        precision: usize,
    ) -> Result<Self, CurveError> {
        let field = curve.field();
        let precision = precision.max(basis.divisor().degree().max(0) as usize + 1);
        let terms = curve.expand_basis(basis, std::slice::from_ref(place), precision)?;
        let series = |i| {
            let dense: Vec<_> = terms.iter().map(|term| term[(i, 0)]).collect();
            let nonzero = dense.iter().copied().enumerate().filter(|&(_, c)| !field.is_zero(c));
            if nonzero.clone().count() <= MAX_SPARSE_TERMS.min(precision / SPARSITY) {
                Series::Sparse(nonzero.collect())
            } else {
                Series::Dense(dense)
            }
        };
        let is_ramified = place.ramification() > 1;
        Ok(Self {
            field: field.clone(),
            basis: basis.clone(),
            place: place.clone(),
            precision,
            series: (0..curve.degree()).map(series).collect(),
            base: is_ramified.then(|| taylor::base_series(curve, place, precision)).transpose()?,
            hermitian: hermitian::applies(curve, basis, place),
            echelon: OnceLock::new(),
        })
    }

    /// The greatest number of terms that [`series`](Self::series) gives.
    pub fn precision(&self) -> usize {
        self.precision
    }

    /// The first `terms` terms of the function of L(D + `excess`·(x)_∞) with these coordinates.
    ///
    /// # Panics
    /// If `terms` is past the precision, or unless there are N coordinates over the field of the
    /// curve. At an infinite place, also if the function does not lie in that space.
    pub fn series(&self, coordinates: &[Poly<F>], excess: i64, terms: usize) -> Vec<F::Element> {
        assert!(terms <= self.precision, "the chart has only {} terms", self.precision);
        self.basis.assert_coordinates(coordinates);
        let field = &self.field;
        let mut sum = vec![field.zero(); terms];
        for (i, f) in coordinates.iter().enumerate().filter(|(_, f)| !f.is_zero()) {
            match self.place.base_value() {
                Some(alpha) if field.is_zero(alpha) => self.add_term(&mut sum, i, f.coefficients()),
                Some(alpha) => self.add_term(&mut sum, i, f.taylor_shift(alpha).coefficients()),
                None => {
                    let top =
                        (-self.basis.weights()[i]).div_euclid(self.series.len() as i64) + excess;
                    assert!(f.coefficients().len() as i64 <= top + 1, "the function has a pole");
                    self.add_term(&mut sum, i, f.reversed(top as usize + 1).coefficients());
                }
            }
        }
        sum
    }

    /// Adds b_i times a polynomial in the base parameter.
    fn add_term(&self, sum: &mut [F::Element], i: usize, polynomial: &[F::Element]) {
        let (field, terms) = (&self.field, sum.len());
        let polynomial = &polynomial[..polynomial.len().min(terms)];
        let composed = self.base.as_ref().map(|base| {
            polynomial.iter().rev().fold(Vec::new(), |higher, &c| {
                let mut lower = vec![field.zero(); terms];
                lower[0] = c;
                add_product(field, &mut lower, &higher, &base[..terms]);
                lower
            })
        });
        let factor = composed.as_deref().unwrap_or(polynomial);
        match &self.series[i] {
            Series::Dense(series) => add_product(field, sum, factor, &series[..terms]),
            Series::Sparse(series) => {
                for &(k, c) in series.iter().take_while(|&&(k, _)| k < terms) {
                    let count = factor.len().min(terms - k);
                    field.add_scaled(&mut sum[k..k + count], c, &factor[..count]);
                }
            }
        }
    }

    /// The coordinates of the function of L(D) whose series starts with these deg D + 1 terms, if
    /// there is one. Further terms are ignored.
    ///
    /// # Panics
    /// If there are fewer terms.
    pub fn function(&self, series: &[F::Element]) -> Option<Vec<Poly<F>>> {
        let field = &self.field;
        let series = &series[..(self.basis.divisor().degree() + 1).max(0) as usize];
        if let Some(q) = self.hermitian.filter(|q| series.len() <= q.pow(3)) {
            return hermitian::function(field, q, series);
        }
        if let (1, Some(alpha)) = (self.series.len(), self.place.base_value()) {
            let unit = Poly::new(field, self.series(&[Poly::one(field)], 0, series.len()));
            let mut f = Poly::new(field, series.to_vec());
            if unit != Poly::one(field) && !series.is_empty() {
                f = f.mul_truncated(&unit.series_inverse(series.len())?, series.len());
            }
            return Some(vec![f.taylor_shift(field.neg(alpha))]);
        }
        let (pivots, echelon) = self.echelon.get_or_init(|| self.echelon_form(series.len()));
        let row = echelon.left_apply(&pivots.iter().map(|&k| series[k]).collect::<Vec<_>>());
        let mut rest = row.strip_prefix(series)?;
        let coordinate = |i| {
            let own = rest.split_off(..self.basis.length(i)).expect("one entry for each monomial");
            Poly::new(field, own.to_vec())
        };
        Some((0..self.series.len()).map(coordinate).collect())
    }

    fn echelon_form(&self, terms: usize) -> (Vec<usize>, Matrix<F>) {
        let (field, dimension) = (&self.field, self.basis.dimension());
        // At a finite place each monomial is x times the last. At infinity they run downwards.
        let mut step = self.base.clone().unwrap_or_else(|| vec![field.zero(), field.one()]);
        step[0] = self.place.base_value().unwrap_or(field.zero());
        let mut matrix = Matrix::zero(field, dimension, terms + dimension);
        let mut first = 0;
        for i in 0..self.series.len() {
            let count = self.basis.length(i);
            let mut series = vec![field.zero(); terms];
            self.add_term(&mut series, i, &[field.one()]);
            for k in 0..count {
                let row = first + if self.place.is_infinite() { count - 1 - k } else { k };
                matrix.row_mut(row)[..terms].copy_from_slice(&series);
                matrix[(row, terms + row)] = field.one();
                series.fill(field.zero());
                add_product(field, &mut series, &matrix.row(row)[..terms], &step);
            }
            first += count;
        }
        (matrix.echelonize(), matrix)
    }
}
