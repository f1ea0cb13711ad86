//! Polynomial matrices stored one coefficient matrix after another, as the recursion needs them.

use std::ops::Range;

use agcodes_field::{Field, Rows, RowsMut};

use super::Interpolants;
use crate::transform::SubspaceTransform;
use crate::{PointSet, Poly, PolyMatrix};

/// A polynomial matrix with its coefficients in the monomial basis, or in the graded basis of the
/// problem's transform.
pub(super) struct DenseRows<F: Field> {
    rows: usize,
    columns: usize,
    entries: Vec<F::Element>,
    graded: bool,
}

/// Buffers for values at many points, kept because fresh pages cost more than the arithmetic.
pub(super) type Scratch<F> = [Vec<<F as Field>::Element>; 2];

impl<F: Field> DenseRows<F> {
    /// From monomial coefficients.
    pub(super) fn new(field: &F, rows: usize, columns: usize, entries: Vec<F::Element>) -> Self {
        Self { rows, columns, entries, graded: false }.trimmed(field)
    }

    fn trimmed(mut self, field: &F) -> Self {
        let used = self.entries.iter().rposition(|&c| !field.is_zero(c));
        self.entries.truncate(used.map_or(0, |last| (last + 1).next_multiple_of(self.width())));
        self
    }

    fn width(&self) -> usize {
        self.rows * self.columns
    }

    fn length(&self) -> usize {
        self.entries.len().checked_div(self.width()).unwrap_or(0)
    }

    /// Adds a multiple of the identity to a nonzero matrix. Both bases start with 1.
    pub(super) fn add_to_diagonal(&mut self, field: &F, c: F::Element) {
        let diagonal = self.entries.iter_mut().step_by(self.columns + 1).take(self.rows);
        diagonal.for_each(|entry| *entry = field.add(*entry, c));
    }

    fn use_basis(&mut self, transform: &SubspaceTransform<F>, graded: bool) {
        let width = self.width();
        match (self.graded, graded) {
            (false, true) => transform.monomial_to_graded(&mut self.entries, width),
            (true, false) => transform.graded_to_monomial(&mut self.entries, width),
            _ => {}
        }
        self.graded = graded;
    }

    pub(super) fn into_matrix(mut self, problem: &Interpolants<F>) -> PolyMatrix<F> {
        if self.graded {
            self.use_basis(problem.transform().expect("only a transform grades"), false);
        }
        let (field, width) = (&problem.field, self.width());
        PolyMatrix::from_fn(field, self.rows, self.columns, |i, j| {
            let entry = self.entries.chunks_exact(width).map(|matrix| matrix[i * self.columns + j]);
            Poly::new(field, entry.collect())
        })
    }

    fn from_matrix(field: &F, matrix: &PolyMatrix<F>) -> Self {
        let (rows, columns) = (matrix.row_count(), matrix.column_count());
        let length = matrix.degree().map_or(0, |degree| degree + 1);
        let mut entries = vec![field.zero(); length * rows * columns];
        for at in 0..rows * columns {
            let slots = entries.iter_mut().skip(at).step_by(rows * columns);
            let entry = matrix[(at / columns, at % columns)].coefficients();
            slots.zip(entry).for_each(|(slot, &c)| *slot = c);
        }
        Self { rows, columns, entries, graded: false }
    }

    /// Calls `visit` with each of `points` and the matrix's Taylor coefficients there, as many as
    /// the conditions at any of the points are deep.
    pub(super) fn expand_at(
        &mut self,
        problem: &Interpolants<F>,
        points: Range<usize>,
        scratch: &mut Scratch<F>,
        mut visit: impl FnMut(usize, &[&[F::Element]]),
    ) {
        let (field, width) = (&problem.field, self.width());
        if let Some(transform) = problem.transform() {
            self.use_basis(transform, true);
            let label = |point: usize| field.label(problem.points[point]) as usize;
            let labels = label(points.start)..label(points.end - 1) + 1;
            let values = sized(field, &mut scratch[0], labels.len() * width);
            transform.evaluate(&self.entries, width, labels.clone(), values);
            return points.for_each(|point| {
                visit(point, &[&values[(label(point) - labels.start) * width..][..width]]);
            });
        }
        let set = PointSet::new(field, &problem.points[points.clone()]).expect("distinct points");
        let depth = points.clone().map(|point| problem.order_at(point)).max().unwrap_or(0) as usize;
        let mut binomials = vec![field.one(); self.length()];
        let mut expansions = vec![set.evaluate_rows(&self.entries, width)];
        for d in 1..depth {
            // Entry k becomes the binomial coefficient (k + d choose d).
            for k in 1..binomials.len() {
                binomials[k] = field.add(binomials[k], binomials[k - 1]);
            }
            let mut derivative = self.entries.get(d * width..).unwrap_or(&[]).to_vec();
            derivative.chunks_mut(width).zip(&binomials).for_each(|(row, &c)| field.scale(row, c));
            expansions.push(set.evaluate_rows(&derivative, width));
        }
        let mut taylor = Vec::with_capacity(depth);
        for (at, point) in points.enumerate() {
            taylor.clear();
            taylor.extend(expansions.iter().map(|values| &values[at * width..][..width]));
            visit(point, &taylor);
        }
    }

    /// The product with `right`, which is known to have at most `bound` coefficients.
    pub(super) fn times(
        mut self,
        mut right: Self,
        bound: usize,
        problem: &Interpolants<F>,
        scratch: &mut Scratch<F>,
    ) -> Self {
        let field = &problem.field;
        let length = bound.min((self.length() + right.length()).saturating_sub(1));
        let fits = |t: &&SubspaceTransform<F>| self.length().max(length) <= t.size();
        let Some(transform) = problem.transform().filter(fits).filter(|_| self.rows > 0) else {
            return Self::from_matrix(
                field,
                &(&self.into_matrix(problem) * &right.into_matrix(problem)),
            );
        };
        let (rows, inner, columns) = (self.rows, self.columns, right.columns);
        for (factor, values) in [&mut self, &mut right].into_iter().zip(scratch.iter_mut()) {
            factor.use_basis(transform, true);
            let values = sized(field, values, length * factor.width());
            transform.evaluate(&factor.entries, factor.width(), 0..length, values);
        }
        let mut entries = self.entries;
        entries.clear();
        entries.resize(length * rows * columns, field.zero());
        let factors = scratch[0].chunks(rows * inner).zip(scratch[1].chunks(inner * columns));
        for (product, (a, b)) in entries.chunks_exact_mut(rows * columns).zip(factors) {
            field.add_matrix_product(
                RowsMut::new(product, rows, columns),
                Rows::new(a, rows, inner),
                Rows::new(b, inner, columns),
            );
        }
        transform.interpolate(&mut entries, rows * columns);
        Self { rows, columns, entries, graded: true }.trimmed(field)
    }
}

/// The first `length` entries of `buffer`, which grows if it must.
fn sized<'a, F: Field>(
    field: &F,
    buffer: &'a mut Vec<F::Element>,
    length: usize,
) -> &'a mut [F::Element] {
    if buffer.len() < length {
        buffer.resize(length, field.zero());
    }
    &mut buffer[..length]
}
