//! Products with a Vandermonde matrix, its transpose and its inverse, on several rows at once.

use agcodes_field::{Field, Matrix, Rows, RowsMut};
use agcodes_polymat::{PointSet, Poly, add_product};

use crate::DecoderError;

/// A matrix of up to this many entries is stored, and a larger one applied by quasi-linear
/// algorithms.
const MAX_STORED_ENTRIES: usize = 1 << 20;

/// The powers of distinct points.
pub(super) struct Powers<F: Field> {
    field: F,
    points: Vec<F::Element>,
    method: Method<F>,
}

enum Method<F: Field> {
    Stored { by_power: Matrix<F>, by_point: Matrix<F> },
    Fast(PointSet<F>),
}

impl<F: Field> Powers<F> {
    /// Prepares the powers below `count`.
    pub(super) fn new(
        field: &F,
        points: Vec<F::Element>,
        count: usize,
    ) -> Result<Self, DecoderError> {
        let method = if points.len().saturating_mul(count) <= MAX_STORED_ENTRIES {
            let mut by_power = Matrix::zero(field, count, points.len());
            let mut power = vec![field.one(); points.len()];
            for k in 0..count {
                by_power.row_mut(k).copy_from_slice(&power);
                field.mul_assign(&mut power, &points);
            }
            Method::Stored { by_point: by_power.transpose(), by_power }
        } else {
            Method::Fast(PointSet::new(field, &points)?)
        };
        Ok(Self { field: field.clone(), points, method })
    }

    pub(super) fn points(&self) -> &[F::Element] {
        &self.points
    }

    /// Adds to entry k of each row the sum of its `values` times the k-th powers of the points.
    pub(super) fn add_sums(&self, target: RowsMut<'_, F::Element>, values: Rows<'_, F::Element>) {
        let count = target.row_len();
        match &self.method {
            Method::Stored { by_point, .. } => {
                let powers = Rows::strided(
                    by_point.as_slice(),
                    self.points.len(),
                    count,
                    by_point.column_count(),
                );
                self.field.add_matrix_product(target, values, powers);
            }
            Method::Fast(points) => {
                add_columns(
                    &self.field,
                    target,
                    &points.power_sums_rows(&columns(values), values.count(), count),
                );
            }
        }
    }

    /// Adds to each row the values of its polynomial at the points.
    pub(super) fn add_values(
        &self,
        target: RowsMut<'_, F::Element>,
        polynomials: Rows<'_, F::Element>,
    ) {
        match &self.method {
            Method::Stored { by_power, .. } => {
                let powers =
                    Rows::new(by_power.as_slice(), polynomials.row_len(), self.points.len());
                self.field.add_matrix_product(target, polynomials, powers);
            }
            Method::Fast(points) => {
                add_columns(
                    &self.field,
                    target,
                    &points.evaluate_rows(&columns(polynomials), polynomials.count()),
                );
            }
        }
    }
}

/// Recovers values at distinct points from as many power sums: each is the sums' dot product with
/// the coefficients of its Lagrange polynomial G(x) / ((x − α) G′(α)), where G vanishes at all the
/// points.
pub(super) enum Unmixer<F: Field> {
    /// One Lagrange polynomial in each column.
    Stored(Matrix<F>),
    Fast {
        points: PointSet<F>,
        /// 1 / G′(α).
        weights: Vec<F::Element>,
    },
}

impl<F: Field> Unmixer<F> {
    pub(super) fn new(field: &F, points: &[F::Element]) -> Result<Self, DecoderError> {
        let (set, len) = (PointSet::new(field, points)?, points.len());
        let vanishing = set.vanishing_polynomial();
        let slopes = set.evaluate(&vanishing.derivative());
        let weights: Vec<_> = slopes
            .iter()
            .map(|&slope| field.inv(slope).expect("the points are distinct"))
            .collect();
        if len.saturating_mul(len) > MAX_STORED_ENTRIES {
            return Ok(Self::Fast { points: set, weights });
        }
        // Synthetic division by every x − α at once.
        let mut lagrange = Matrix::zero(field, len, len);
        let mut row = weights.clone();
        for k in (0..len).rev() {
            lagrange.row_mut(k).copy_from_slice(&row);
            field.mul_assign(&mut row, points);
            field.add_scaled(&mut row, vanishing.coefficient(k), &weights);
        }
        Ok(Self::Stored(lagrange))
    }

    /// The number of points.
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Stored(lagrange) => lagrange.row_count(),
            Self::Fast { weights, .. } => weights.len(),
        }
    }

    /// Adds to each row the values that have its power `sums`.
    pub(super) fn add_solutions(
        &self,
        mut target: RowsMut<'_, F::Element>,
        sums: Rows<'_, F::Element>,
    ) {
        match self {
            Self::Stored(lagrange) => {
                lagrange.field().add_matrix_product(target, sums, lagrange.as_rows())
            }
            Self::Fast { points, weights } => {
                let (vanishing, len) = (points.vanishing_polynomial(), weights.len());
                let (field, reversed) = (vanishing.field(), vanishing.reversed(len + 1));
                for row in 0..sums.count() {
                    // The polynomial part of G(x) Σ sum_k x^(−k−1) is Σ value_α G(x) / (x − α).
                    let mut numerator = vec![field.zero(); len];
                    add_product(field, &mut numerator, reversed.coefficients(), sums.row(row));
                    numerator.reverse();
                    field.add_products(
                        target.row_mut(row),
                        weights,
                        &points.evaluate(&Poly::new(field, numerator)),
                    );
                }
            }
        }
    }
}

/// The entries of `rows`, column after column.
fn columns<E: Copy>(rows: Rows<'_, E>) -> Vec<E> {
    (0..rows.row_len()).flat_map(|k| (0..rows.count()).map(move |j| rows.row(j)[k])).collect()
}

fn add_columns<F: Field>(field: &F, mut target: RowsMut<'_, F::Element>, columns: &[F::Element]) {
    let count = target.count();
    for j in 0..count {
        let row = target.row_mut(j).iter_mut().zip(columns.iter().skip(j).step_by(count));
        row.for_each(|(entry, &summand)| *entry = field.add(*entry, summand));
    }
}
