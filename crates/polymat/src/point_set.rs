//! Multipoint evaluation, its transpose, and interpolation.

use std::collections::HashSet;
use std::sync::OnceLock;

use agcodes_field::{Field, Rows, RowsMut};

use crate::subproduct::SubproductTree;
use crate::transform::SubspaceTransform;
use crate::{Poly, PolyError, add_product};

/// Up to this many points, a table of their powers beats every transform.
const TABLE_POINTS: usize = 256;
/// Where no additive transform applies, the table beats the subproduct tree up to here.
const TABLE_POINTS_WITHOUT_TRANSFORM: usize = 768;
/// An additive transform is used while it has at most this many labels for each point.
const MAX_SPARSITY: u64 = 6;

/// Distinct points of a field, prepared for evaluation and interpolation in quasi-linear time.
///
/// The methods ending in `_rows` treat `width` polynomials at once. Their buffers hold rows of
/// `width` entries: row k has coefficient k of each polynomial, or each one's value at point k.
///
/// ```
/// use agcodes_field::{Field, Field8};
/// use agcodes_polymat::{PointSet, Poly};
///
/// let field = Field8::new(7)?;
/// let points = PointSet::new(&field, &field.elements().collect::<Vec<_>>())?;
/// let f = Poly::from_labels(&field, &[1, 2, 3])?;
/// assert_eq!(points.interpolate(&points.evaluate(&f)), f);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct PointSet<F: Field> {
    field: F,
    points: Vec<F::Element>,
    method: Method<F>,
    vanishing: OnceLock<Poly<F>>,
    /// The inverse of the vanishing polynomial's derivative at each point.
    weights: OnceLock<Vec<F::Element>>,
}

#[derive(Debug)]
enum Method<F: Field> {
    Table { by_power: Vec<F::Element>, by_point: OnceLock<Vec<F::Element>> },
    Subspace { transform: SubspaceTransform<F>, labels: Vec<usize> },
    Tree(SubproductTree<F>),
}

impl<F: Field> PointSet<F> {
    /// Prepares `points`, in their order.
    ///
    /// # Errors
    /// [`PolyError::RepeatedPoint`] if a point occurs twice.
    pub fn new(field: &F, points: &[F::Element]) -> Result<Self, PolyError> {
        if !points.is_sorted_by(|&a, &b| field.label(a) < field.label(b)) {
            let mut seen = HashSet::with_capacity(points.len());
            if let Some(&point) = points.iter().find(|&&point| !seen.insert(point)) {
                return Err(PolyError::RepeatedPoint { label: field.label(point) });
            }
        }
        let count = points.len();
        let span = points.iter().map(|&a| field.label(a) + 1).max().unwrap_or(0);
        let transform = (count > TABLE_POINTS && span <= MAX_SPARSITY * count as u64)
            .then(|| SubspaceTransform::new(field, span as usize))
            .flatten();
        let method = if let Some(transform) = transform {
            let labels = points.iter().map(|&a| field.label(a) as usize).collect();
            Method::Subspace { transform, labels }
        } else if count <= TABLE_POINTS_WITHOUT_TRANSFORM {
            let mut by_power = vec![field.one(); count];
            for k in 1..count {
                by_power.extend_from_within((k - 1) * count..);
                field.mul_assign(&mut by_power[k * count..], points);
            }
            Method::Table { by_power, by_point: OnceLock::new() }
        } else {
            Method::Tree(SubproductTree::new(field, points))
        };
        let (vanishing, weights) = (OnceLock::new(), OnceLock::new());
        Ok(Self { field: field.clone(), points: points.to_vec(), method, vanishing, weights })
    }

    /// The points, in their order.
    pub fn points(&self) -> &[F::Element] {
        &self.points
    }

    /// The monic polynomial whose roots are the points.
    pub fn vanishing_polynomial(&self) -> &Poly<F> {
        let field = &self.field;
        match &self.method {
            Method::Tree(tree) => tree.root(),
            // With few points missing from a subspace, dividing them out is the shorter way.
            Method::Subspace { transform, labels } if 2 * labels.len() > transform.size() => {
                self.vanishing.get_or_init(|| {
                    let mut all = vec![field.zero(); transform.size() + 1];
                    transform.vanishing_terms().for_each(|(k, c)| all[k] = c);
                    let mut absent = vec![true; transform.size()];
                    labels.iter().for_each(|&label| absent[label] = false);
                    let missing = field.elements().zip(absent).filter(|pair| pair.1);
                    let missing: Vec<_> = missing.map(|(point, _)| point).collect();
                    let missing = Poly::from_roots(field, &missing);
                    Poly::new(field, all).div_exact(&missing).expect("a subspace's own points")
                })
            }
            _ => self.vanishing.get_or_init(|| Poly::from_roots(field, &self.points)),
        }
    }

    /// The values of `f` at the points.
    ///
    /// # Panics
    /// If `f` belongs to another field.
    pub fn evaluate(&self, f: &Poly<F>) -> Vec<F::Element> {
        assert!(*f.field() == self.field, "the polynomial and the points have different fields");
        self.evaluate_rows(f.coefficients(), 1)
    }

    /// The polynomial of least degree that takes `values` at the points.
    ///
    /// # Panics
    /// Unless there is one value for each point.
    pub fn interpolate(&self, values: &[F::Element]) -> Poly<F> {
        Poly::new(&self.field, self.interpolate_rows(values, 1))
    }

    /// The sums Σ `values[j]` · `point[j]`^k for k below `count`: the transpose of evaluation, and
    /// the syndromes of a Reed–Solomon code.
    ///
    /// # Panics
    /// Unless there is one value for each point.
    pub fn power_sums(&self, values: &[F::Element], count: usize) -> Vec<F::Element> {
        self.power_sums_rows(values, 1, count)
    }

    /// [`evaluate`](Self::evaluate) for `width` polynomials.
    ///
    /// # Panics
    /// Unless `coefficients` is a whole number of rows.
    pub fn evaluate_rows(&self, coefficients: &[F::Element], width: usize) -> Vec<F::Element> {
        assert!(coefficients.len().is_multiple_of(width), "the last row is incomplete");
        let count = self.points.len();
        if coefficients.is_empty() || count == 0 {
            return vec![self.field.zero(); count * width];
        }
        // Horner's rule in x^count keeps every piece within the method's reach.
        let mut pieces = coefficients.chunks(count * width).rev();
        let mut values = self.evaluate_short(pieces.next().unwrap_or(&[]), width);
        for piece in pieces {
            self.scale_rows(&mut values, width, &self.top_powers());
            self.field.add_assign(&mut values, &self.evaluate_short(piece, width));
        }
        values
    }

    /// [`power_sums`](Self::power_sums) for `width` lists of values.
    ///
    /// # Panics
    /// Unless there is one row for each point.
    pub fn power_sums_rows(
        &self,
        values: &[F::Element],
        width: usize,
        count: usize,
    ) -> Vec<F::Element> {
        let points = self.points.len();
        assert_eq!(values.len(), points * width, "each point needs one row of values");
        if values.is_empty() || count == 0 {
            return vec![self.field.zero(); count * width];
        }
        let mut sums = self.power_sums_short(values, width, count.min(points));
        if count > points {
            let (mut values, top_powers) = (values.to_vec(), self.top_powers());
            for start in (points..count).step_by(points) {
                self.scale_rows(&mut values, width, &top_powers);
                sums.extend(self.power_sums_short(&values, width, points.min(count - start)));
            }
        }
        sums
    }

    /// [`interpolate`](Self::interpolate) for `width` lists of values. The answer has one row for
    /// each point.
    ///
    /// # Panics
    /// Unless there is one row for each point.
    pub fn interpolate_rows(&self, values: &[F::Element], width: usize) -> Vec<F::Element> {
        let (field, count) = (&self.field, self.points.len());
        assert_eq!(values.len(), count * width, "each point needs one row of values");
        match &self.method {
            Method::Tree(tree) => {
                self.by_column(values, width, count, |v| tree.interpolate(&v).into_coefficients())
            }
            Method::Subspace { transform, labels } if labels.iter().all(|&label| label < count) => {
                self.interpolate_on_labels(transform, labels, count, values, width)
            }
            // Lagrange's f / Z = Σ w_j v_j / (x − α_j) expands at infinity into power sums.
            _ => {
                let mut weighted = values.to_vec();
                self.scale_rows(&mut weighted, width, self.weights());
                let sums = self.power_sums_rows(&weighted, width, count);
                let reversed = self.vanishing_polynomial().reversed(count + 1);
                self.by_column(&sums, width, count, |sums| {
                    let mut product = vec![field.zero(); count];
                    add_product(field, &mut product, &sums, reversed.coefficients());
                    product.reverse();
                    product
                })
            }
        }
    }

    /// Evaluates polynomials that have at least one coefficient, and no more than there are points.
    fn evaluate_short(&self, coefficients: &[F::Element], width: usize) -> Vec<F::Element> {
        let (field, count) = (&self.field, self.points.len());
        match &self.method {
            Method::Table { by_power, by_point } => {
                let by_point = || self.transposed(by_power, by_point);
                self.table_product(coefficients, width, count, by_point, || by_power)
            }
            Method::Subspace { transform, labels } => {
                let mut graded = coefficients.to_vec();
                transform.monomial_to_graded(&mut graded, width);
                let (first, last) = labels
                    .iter()
                    .fold((usize::MAX, 0), |(low, high), &label| (low.min(label), high.max(label)));
                let mut all = vec![field.zero(); (last + 1 - first) * width];
                transform.evaluate(&graded, width, first..last + 1, &mut all);
                if labels.iter().copied().eq(first..=last) {
                    return all;
                }
                let rows = labels.iter().map(|label| &all[(label - first) * width..][..width]);
                rows.flatten().copied().collect()
            }
            Method::Tree(tree) => {
                self.by_column(coefficients, width, count, |f| tree.evaluate(&Poly::new(field, f)))
            }
        }
    }

    /// At most as many power sums as there are points.
    fn power_sums_short(
        &self,
        values: &[F::Element],
        width: usize,
        count: usize,
    ) -> Vec<F::Element> {
        let field = &self.field;
        match &self.method {
            Method::Table { by_power, by_point } => {
                let by_point = || self.transposed(by_power, by_point);
                self.table_product(values, width, count, || by_power, by_point)
            }
            // Divide the interpolant on the whole subspace by its sparse vanishing polynomial,
            // whose derivative is the constant coefficient of x.
            Method::Subspace { transform, labels } => {
                let size = transform.size();
                let interpolant =
                    self.interpolate_on_labels(transform, labels, size, values, width);
                let top = interpolant.chunks_exact(width).rev().take(count);
                let mut sums: Vec<_> = top.flatten().copied().collect();
                let lower: Vec<_> = transform.vanishing_terms().filter(|t| t.0 < size).collect();
                field.scale(&mut sums, lower[0].1);
                let gap = (size - lower[lower.len() - 1].0) * width;
                for start in (0..sums.len()).step_by(gap) {
                    let (done, rest) = sums.split_at_mut((start + gap).min(count * width));
                    for &(exponent, c) in &lower {
                        let skip = (size - exponent) * width - gap;
                        if let Some(target) = rest.get_mut(skip..) {
                            let length = target.len().min(gap);
                            let source = &done[start..start + length];
                            field.add_scaled(&mut target[..length], field.neg(c), source);
                        }
                    }
                }
                sums
            }
            Method::Tree(tree) => {
                self.by_column(values, width, count, |values| tree.power_sums(&values, count))
            }
        }
    }

    /// Multiplies `rows` by the top left corner of the square `table`, giving `count` rows. One
    /// column is multiplied by the transpose from the other side, to keep the slices long.
    fn table_product<'a>(
        &self,
        rows: &[F::Element],
        width: usize,
        count: usize,
        table: impl FnOnce() -> &'a [F::Element],
        transposed: impl FnOnce() -> &'a [F::Element],
    ) -> Vec<F::Element> {
        let (field, size, length) = (&self.field, self.points.len(), rows.len() / width);
        if width * size_of::<F::Element>() >= 16 {
            let mut product = vec![field.zero(); count * width];
            field.add_matrix_product(
                RowsMut::new(&mut product, count, width),
                Rows::strided(table(), count, length, size),
                Rows::new(rows, length, width),
            );
            return product;
        }
        let mut product = vec![field.zero(); count * width];
        field.add_matrix_product(
            RowsMut::new(&mut product, width, count),
            Rows::new(&transpose(rows, width), width, length),
            Rows::strided(transposed(), length, count, size),
        );
        transpose(&product, count)
    }

    fn transposed<'a>(
        &self,
        table: &[F::Element],
        cache: &'a OnceLock<Vec<F::Element>>,
    ) -> &'a [F::Element] {
        cache.get_or_init(|| transpose(table, self.points.len()))
    }

    /// The interpolant on the first `size` labels that is zero away from the points.
    fn interpolate_on_labels(
        &self,
        transform: &SubspaceTransform<F>,
        labels: &[usize],
        size: usize,
        values: &[F::Element],
        width: usize,
    ) -> Vec<F::Element> {
        let mut rows = vec![self.field.zero(); size * width];
        for (label, row) in labels.iter().zip(values.chunks_exact(width)) {
            rows[label * width..][..width].copy_from_slice(row);
        }
        transform.interpolate(&mut rows, width);
        transform.graded_to_monomial(&mut rows, width);
        rows
    }

    /// Maps each column of `rows` to a column of `count` entries, padded with zeros.
    fn by_column(
        &self,
        rows: &[F::Element],
        width: usize,
        count: usize,
        map: impl Fn(Vec<F::Element>) -> Vec<F::Element>,
    ) -> Vec<F::Element> {
        let mut mapped = vec![self.field.zero(); count * width];
        for j in 0..width {
            let column = map(rows.iter().skip(j).step_by(width).copied().collect());
            mapped.iter_mut().skip(j).step_by(width).zip(column).for_each(|(slot, a)| *slot = a);
        }
        mapped
    }

    fn scale_rows(&self, rows: &mut [F::Element], width: usize, factors: &[F::Element]) {
        if width == 1 {
            return self.field.mul_assign(rows, factors);
        }
        rows.chunks_mut(width).zip(factors).for_each(|(row, &c)| self.field.scale(row, c));
    }

    /// Each point to the power of their number.
    fn top_powers(&self) -> Vec<F::Element> {
        self.points.iter().map(|&a| self.field.pow(a, self.points.len() as u64)).collect()
    }

    fn weights(&self) -> &[F::Element] {
        self.weights.get_or_init(|| {
            let slopes = self.evaluate(&self.vanishing_polynomial().derivative());
            slopes.iter().map(|&a| self.field.inv(a).expect("simple roots")).collect()
        })
    }
}

/// The transpose of a matrix whose rows have `width` entries.
fn transpose<E: Copy>(rows: &[E], width: usize) -> Vec<E> {
    if width == 1 || width == rows.len() {
        return rows.to_vec();
    }
    let mut columns = Vec::with_capacity(rows.len());
    (0..width).for_each(|j| columns.extend(rows.chunks_exact(width).map(|row| row[j])));
    columns
}

#[cfg(test)]
mod tests {
    use agcodes_field::{Field16, Random};

    use super::*;

    #[test]
    fn every_method_agrees_with_the_definitions() {
        let mut random = Random::new(2);
        let cases = [
            (7, 0),
            (7, 5),
            (256, 256),
            (512, 512),
            (1024, 300),
            (729, 700),
            (625, 625),
            (997, 800),
        ];
        for (order, count) in cases {
            let field = Field16::new(order).unwrap();
            let labels = random.positions(order as usize, count).into_iter().rev();
            let points: Vec<_> = labels.map(|label| field.element(label as u64).unwrap()).collect();
            let set = PointSet::new(&field, &points).unwrap();
            assert_eq!(*set.vanishing_polynomial(), Poly::from_roots(&field, &points));
            for (length, width) in [(count / 3, 1), (count, 9), (2 * count + 1, 2)] {
                let last = |rows: &[_]| -> Vec<_> {
                    rows.iter().skip(width - 1).step_by(width).copied().collect()
                };
                let coefficients = random.elements(&field, length * width);
                let f = Poly::new(&field, last(&coefficients));
                let values = set.evaluate_rows(&coefficients, width);
                assert_eq!(
                    last(&values),
                    points.iter().map(|&a| f.evaluate(a)).collect::<Vec<_>>()
                );

                let interpolant = Poly::new(&field, last(&set.interpolate_rows(&values, width)));
                assert_eq!(interpolant, f.rem(set.vanishing_polynomial()).unwrap());

                let values = random.elements(&field, count * width);
                let mut terms = last(&values);
                for sum in last(&set.power_sums_rows(&values, width, length)) {
                    assert_eq!(sum, terms.iter().fold(field.zero(), |s, &a| field.add(s, a)));
                    field.mul_assign(&mut terms, &points);
                }
            }
        }
    }

    #[test]
    fn a_repeated_point_is_named() {
        let field = Field16::new(7).unwrap();
        let error = PointSet::new(&field, &[1, 3, 3].map(|a| field.integer(a))).unwrap_err();
        assert_eq!(error, PolyError::RepeatedPoint { label: 3 });
    }
}
