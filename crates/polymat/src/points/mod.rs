//! Multipoint evaluation, its transpose, and interpolation.

mod by_row;
mod powers;
mod subproduct;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use agcodes_field::{Field, Matrix, Rows, RowsMut};

use self::powers::Powers;
use self::subproduct::SubproductTree;
use crate::transform::SubspaceTransform;
use crate::tuning::{
    LEAST_TABLE_POWERS, MAX_SPARSITY, MOST_TABLE_POWERS, TABLE_ENTRIES, TABLE_POINTS,
    TABLE_POINTS_WITHOUT_TRANSFORM,
};
use crate::{Poly, PolyError, add_product};

/// Distinct points of a field, prepared for evaluation and interpolation in quasi-linear time.
///
/// The methods ending in `_rows` treat `width` polynomials at once. Their buffers hold rows of
/// `width` entries: row k has coefficient k of each polynomial, or each one's value at point k.
/// The methods that start with `add_` have one polynomial in each row instead.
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
    /// A table, and the most powers for which it beats the transforms.
    table: Option<(Powers<F>, usize)>,
    transform: OnceLock<Transform<F>>,
    vanishing: OnceLock<Poly<F>>,
    weights: OnceLock<Vec<F::Element>>,
    lagrange: OnceLock<Matrix<F>>,
}

#[derive(Debug)]
enum Transform<F: Field> {
    Subspace { transform: SubspaceTransform<F>, labels: Vec<usize> },
    Tree(SubproductTree<F>),
}

impl<F: Field> PointSet<F> {
    /// Prepares `points`, in their order.
    ///
    /// # Errors
    /// [`PolyError::RepeatedPoint`] if a point occurs twice.
    pub fn new(field: &F, points: &[F::Element]) -> Result<Self, PolyError> {
        Self::with_powers(field, points, 0)
    }

    /// Prepares `points` for many polynomials of about `count` terms, or as many power sums. Other
    /// lengths work too.
    ///
    /// # Errors
    /// [`PolyError::RepeatedPoint`] if a point occurs twice.
    pub fn with_powers(field: &F, points: &[F::Element], count: usize) -> Result<Self, PolyError> {
        let span = distinct_span(points.iter().map(|&a| field.label(a)).collect())?;
        let len = points.len();
        let is_short = len <= TABLE_POINTS
            || (len <= TABLE_POINTS_WITHOUT_TRANSFORM && !has_transform(field, span, len));
        let block = count.min((TABLE_ENTRIES / len.max(1)).max(LEAST_TABLE_POWERS));
        let table = if is_short {
            Some((
                Powers::new(field, points, if count == 0 { len.max(1) } else { block }),
                usize::MAX,
            ))
        } else {
            let is_repaid = (1..=block.max(MOST_TABLE_POWERS)).contains(&count);
            is_repaid.then(|| (Powers::new(field, points, block), MOST_TABLE_POWERS.max(count + 1)))
        };
        let (transform, vanishing, weights, lagrange) = Default::default();
        let (field, points) = (field.clone(), points.to_vec());
        Ok(Self { field, points, table, transform, vanishing, weights, lagrange })
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The table, if it is the best way to this many powers.
    fn table_for(&self, count: usize) -> Option<&Powers<F>> {
        self.table.as_ref().filter(|(_, reach)| count <= *reach).map(|(table, _)| table)
    }

    fn transform(&self) -> &Transform<F> {
        self.transform.get_or_init(|| {
            let field = &self.field;
            let span = self.points.iter().map(|&a| field.label(a) + 1).max().unwrap_or(0);
            if !has_transform(field, span, self.len()) {
                return Transform::Tree(SubproductTree::new(field, &self.points));
            }
            Transform::Subspace {
                transform: SubspaceTransform::new(field, span as usize).expect("it has one"),
                labels: self.points.iter().map(|&a| field.label(a) as usize).collect(),
            }
        })
    }

    /// The transform, unless a table serves as many powers as there are points.
    fn full_transform(&self) -> Option<&Transform<F>> {
        self.table_for(self.len()).is_none().then(|| self.transform())
    }

    /// The points, in their order.
    pub fn points(&self) -> &[F::Element] {
        &self.points
    }

    /// The monic polynomial whose roots are the points.
    pub fn vanishing_polynomial(&self) -> &Poly<F> {
        let field = &self.field;
        match self.full_transform() {
            Some(Transform::Tree(tree)) => tree.root(),
            // With few points missing from a subspace, dividing them out is the shorter way.
            Some(Transform::Subspace { transform, labels })
                if 2 * labels.len() > transform.size() =>
            {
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
        // Horner's rule in x^block keeps every piece within the method's reach.
        let table = self.table_for(coefficients.len() / width);
        let block = table.map_or(count, Powers::block);
        let mut pieces = coefficients.chunks(block * width).rev();
        let mut values = self.evaluate_short(table, pieces.next().unwrap_or(&[]), width);
        let powers = if pieces.len() > 0 { self.powers(block) } else { Vec::new() };
        for piece in pieces {
            self.scale_rows(&mut values, width, &powers);
            self.field.add_assign(&mut values, &self.evaluate_short(table, piece, width));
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
        let table = self.table_for(count);
        let block = table.map_or(points, Powers::block);
        let mut sums = self.power_sums_short(table, values, width, count.min(block));
        if count > block {
            let (mut values, powers) = (values.to_vec(), self.powers(block));
            for start in (block..count).step_by(block) {
                self.scale_rows(&mut values, width, &powers);
                sums.extend_from_slice(&self.power_sums_short(
                    table,
                    &values,
                    width,
                    block.min(count - start),
                ));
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
        match self.full_transform() {
            Some(Transform::Tree(tree)) => {
                self.by_column(values, width, count, &|v| tree.interpolate(&v).into_coefficients())
            }
            Some(Transform::Subspace { transform, labels })
                if labels.iter().all(|&label| label < count) =>
            {
                self.interpolate_on_labels(transform, labels, count, values, width)
            }
            // Lagrange's f / Z = Σ w_j v_j / (x − α_j) expands at infinity into power sums.
            _ => {
                let mut weighted = values.to_vec();
                self.scale_rows(&mut weighted, width, self.lagrange_weights());
                let sums = self.power_sums_rows(&weighted, width, count);
                let reversed = self.vanishing_polynomial().reversed(count + 1);
                self.by_column(&sums, width, count, &|sums| {
                    let mut product = vec![field.zero(); count];
                    add_product(field, &mut product, &sums, reversed.coefficients());
                    product.reverse();
                    product
                })
            }
        }
    }

    /// Evaluates polynomials that have at least one coefficient, and no more than a block.
    fn evaluate_short(
        &self,
        table: Option<&Powers<F>>,
        coefficients: &[F::Element],
        width: usize,
    ) -> Vec<F::Element> {
        let (field, count) = (&self.field, self.points.len());
        if let Some(table) = table {
            let terms = coefficients.len() / width;
            let powers = if is_wide::<F>(width) {
                table.by_point(terms)
            } else {
                table.by_power(terms, count)
            };
            return self.table_product(powers, coefficients, width);
        }
        match self.transform() {
            Transform::Subspace { transform, labels } => {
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
                select_rows(&all, width, &mut labels.iter().map(|label| label - first))
            }
            Transform::Tree(tree) => {
                self.by_column(coefficients, width, count, &|f| tree.evaluate(&Poly::new(field, f)))
            }
        }
    }

    /// At most a block of power sums.
    fn power_sums_short(
        &self,
        table: Option<&Powers<F>>,
        values: &[F::Element],
        width: usize,
        count: usize,
    ) -> Vec<F::Element> {
        let field = &self.field;
        if let Some(table) = table {
            let powers = if is_wide::<F>(width) {
                table.by_power(count, self.len())
            } else {
                table.by_point(count)
            };
            return self.table_product(powers, values, width);
        }
        match self.transform() {
            // Divide the interpolant on the whole subspace by its sparse vanishing polynomial,
            // whose derivative is the constant coefficient of x.
            Transform::Subspace { transform, labels } => {
                let size = transform.size();
                let interpolant =
                    self.interpolate_on_labels(transform, labels, size, values, width);
                let mut sums = select_rows(&interpolant, width, &mut (size - count..size).rev());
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
            Transform::Tree(tree) => {
                self.by_column(values, width, count, &|values| tree.power_sums(&values, count))
            }
        }
    }

    /// Multiplies `rows` by a matrix, which is `powers` if they are [wide](is_wide) and else its
    /// transpose.
    fn table_product(
        &self,
        powers: Rows<'_, F::Element>,
        rows: &[F::Element],
        width: usize,
    ) -> Vec<F::Element> {
        let (field, length) = (&self.field, rows.len() / width);
        let count = if is_wide::<F>(width) { powers.count() } else { powers.row_len() };
        let mut product = vec![field.zero(); count * width];
        if is_wide::<F>(width) {
            let target = RowsMut::new(&mut product, count, width);
            field.add_matrix_product(target, powers, Rows::new(rows, length, width));
            return product;
        }
        let (target, columns) = (RowsMut::new(&mut product, width, count), transpose(rows, width));
        field.add_matrix_product(target, Rows::new(&columns, width, length), powers);
        transpose(&product, count)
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
        map: &dyn Fn(Vec<F::Element>) -> Vec<F::Element>,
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

    fn powers(&self, exponent: usize) -> Vec<F::Element> {
        self.points.iter().map(|&a| self.field.pow(a, exponent as u64)).collect()
    }

    /// At each point α, 1 / Z′(α) for the [vanishing polynomial](Self::vanishing_polynomial) Z.
    pub fn lagrange_weights(&self) -> &[F::Element] {
        self.weights.get_or_init(|| {
            let slopes = self.evaluate(&self.vanishing_polynomial().derivative());
            slopes.iter().map(|&a| self.field.inv(a).expect("simple roots")).collect()
        })
    }
}

/// One more than the greatest of the labels, which must be distinct.
fn distinct_span(mut labels: Vec<u64>) -> Result<u64, PolyError> {
    labels.sort_unstable();
    match labels.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(PolyError::RepeatedPoint { label: pair[0] }),
        None => Ok(labels.last().map_or(0, |last| last + 1)),
    }
}

/// Whether `count` points with labels below `span` are dense in a subspace that has a transform.
fn has_transform<F: Field>(field: &F, span: u64, count: usize) -> bool {
    SubspaceTransform::exists(field) && span <= MAX_SPARSITY * count as u64
}

/// Whether rows of this width fill a vector. Narrower ones are transposed, to keep the slices long.
fn is_wide<F: Field>(width: usize) -> bool {
    width * size_of::<F::Element>() >= 16
}

fn select_rows<E: Copy>(
    rows: &[E],
    width: usize,
    numbers: &mut dyn ExactSizeIterator<Item = usize>,
) -> Vec<E> {
    let mut selected = Vec::with_capacity(numbers.len() * width);
    for number in numbers {
        match &rows[number * width..][..width] {
            &[entry] => selected.push(entry),
            row => selected.extend_from_slice(row),
        }
    }
    selected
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
