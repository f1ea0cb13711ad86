//! Between coordinates on a reduced basis and power series at one rational place.

mod taylor;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::OnceLock;

use agcodes_field::Field;
use agcodes_polymat::{Poly, add_product};

use crate::local::residue::ResidueField;
use crate::local::substitution::{Lengths, Substitution};
use crate::model::expansion::regular_variable;
use crate::riemann_roch::conditions::{Conditions, solve};
use crate::{Curve, CurveError, Flag, Place, ReducedBasis, SeriesInverse};

/// A series is kept as a list of terms if at most one coefficient in this many is not zero.
const SPARSITY: usize = 8;
/// Past this many terms a fast product is cheaper, however sparse the series.
const MAX_SPARSE_TERMS: usize = 512;
/// Up to this many terms, the way back is a product with a stored matrix.
const MAX_TABLE_TERMS: usize = if cfg!(test) { 8 } else { 2048 };

const EXPANDED: &str = "the chart has expanded this basis there";

/// Conversions between the functions of L(D) and their power series at a rational place P.
///
/// The series of f is that of t^(v_P(D))·f in the local parameter t, and its first deg D + 1 terms
/// determine f. The way there is quasi-linear. The way back is a Taylor shift on the line, or the
/// curve's [own](crate::FunctionField::series_inverse) where it has one. Otherwise it is a product
/// with the matrix of a [`Flag`], built on first use, or past 2,048 terms an approximant basis of
/// N + 1 rows.
pub struct LocalChart<F: Field> {
    curve: Curve<F>,
    basis: ReducedBasis<F>,
    place: Place<F>,
    precision: usize,
    /// The series of the b_i.
    series: Vec<Series<F::Element>>,
    /// The series of x − x(P), or of 1/x, where that is not t itself.
    base: Option<Vec<F::Element>>,
    closed_form: Option<SeriesInverse<F>>,
    flag: OnceLock<Flag<F>>,
}

impl<F: Field> fmt::Debug for LocalChart<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "L({}) at {} to {} terms",
            self.basis.divisor(),
            self.place,
            self.precision
        )
    }
}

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
            curve: curve.clone(),
            basis: basis.clone(),
            place: place.clone(),
            precision,
            series: (0..curve.degree()).map(series).collect(),
            base: is_ramified.then(|| taylor::base_series(curve, place, precision)).transpose()?,
            closed_form: curve.implementation().series_inverse(basis, place),
            flag: OnceLock::new(),
        })
    }

    /// The basis that is expanded.
    pub fn basis(&self) -> &ReducedBasis<F> {
        &self.basis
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
        let field = self.curve.field();
        let mut sum = vec![field.zero(); terms];
        let base = self.base.as_ref().filter(|_| terms > 0).map(|base| {
            let lengths =
                Lengths::equal(coordinates.len(), terms.div_ceil(self.place.ramification()));
            Substitution::new(&ResidueField::rational(field), &base[..terms], terms, lengths)
        });
        let mut add_term = |i: usize, polynomial: &[F::Element]| match &base {
            Some(base) => {
                let head = polynomial.len().min(terms.div_ceil(self.place.ramification()));
                self.add_term(&mut sum, i, &base.apply(&polynomial[..head]));
            }
            None => self.add_term(&mut sum, i, polynomial),
        };
        for (i, f) in coordinates.iter().enumerate().filter(|(_, f)| !f.is_zero()) {
            match self.place.base_value() {
                Some(alpha) if field.is_zero(alpha) => add_term(i, f.coefficients()),
                Some(alpha) => add_term(i, f.taylor_shift(alpha).coefficients()),
                None => {
                    let top =
                        (-self.basis.weights()[i]).div_euclid(self.series.len() as i64) + excess;
                    assert!(f.coefficients().len() as i64 <= top + 1, "the function has a pole");
                    add_term(i, f.reversed(top as usize + 1).coefficients());
                }
            }
        }
        sum
    }

    /// Adds b_i times a series.
    fn add_term(&self, sum: &mut [F::Element], i: usize, factor: &[F::Element]) {
        let (field, terms) = (self.curve.field(), sum.len());
        let factor = &factor[..factor.len().min(terms)];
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
        let field = self.curve.field();
        let series = &series[..(self.basis.divisor().degree() + 1).max(0) as usize];
        if series.is_empty() {
            return Some(vec![Poly::zero(field); self.series.len()]);
        }
        if let Some(closed_form) = &self.closed_form {
            return closed_form(series);
        }
        if let (1, Some(alpha)) = (self.series.len(), self.place.base_value()) {
            let unit = Poly::new(field, self.series(&[Poly::one(field)], 0, series.len()));
            let mut f = Poly::new(field, series.to_vec());
            if unit != Poly::one(field) {
                f = f.mul_truncated(&unit.series_inverse(series.len())?, series.len());
            }
            return Some(vec![f.taylor_shift(field.neg(alpha))]);
        }
        if series.len() > MAX_TABLE_TERMS {
            return self.approximant(series);
        }
        let new = || Flag::new(&self.curve, &self.basis, &self.place, 0).expect(EXPANDED);
        self.flag.get_or_init(new).function(series)
    }

    /// The least relation between the b_i and −f that holds to all terms. It has the coefficient 1
    /// beside f exactly if f lies in L(D).
    fn approximant(&self, series: &[F::Element]) -> Option<Vec<Poly<F>>> {
        let (field, terms, rank) = (self.curve.field(), series.len(), self.series.len());
        let (mut generators, mut weights) = (Vec::new(), Vec::new());
        for (i, degree) in self.basis.degrees().into_iter().enumerate() {
            generators.push(vec![field.zero(); terms]);
            self.add_term(&mut generators[i], i, &[field.one()]);
            weights.push(2 * degree);
        }
        generators.push(series.iter().map(|&c| field.neg(c)).collect());
        weights.push(1);
        let at = self.curve.implementation().parametrize(&self.place, terms).expect(EXPANDED);
        let variable = regular_variable(&at, terms).expect(EXPANDED);
        let conditions =
            Conditions { residue: ResidueField::rational(field), variable, generators };
        let mut row =
            solve(field, &[conditions], &weights, 2).pop().filter(|row| row.weight == 1)?;
        let scale = field.inv(row.coordinates[rank].coefficient(0))?;
        row.coordinates.truncate(rank);
        for (i, coordinate) in row.coordinates.iter_mut().enumerate() {
            *coordinate = coordinate.scaled(scale);
            if self.place.is_infinite() {
                *coordinate = coordinate.reversed(self.basis.length(i));
            }
        }
        Some(row.coordinates)
    }
}
