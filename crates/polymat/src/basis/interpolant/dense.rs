//! Polynomial matrices stored one coefficient matrix after another, as the recursion needs them.

use std::ops::Range;

use agcodes_field::{Field, Rows, RowsMut};

use super::Interpolants;
use crate::parallel::{self, for_each_chunk};
use crate::transform::SubspaceTransform;
use crate::workspace::Buffer;
use crate::{PointSet, Poly, PolyMatrix};

/// A polynomial matrix with its coefficients in the monomial basis, or in the graded basis of the
/// problem's transform.
pub(super) struct DenseRows<F: Field> {
    rows: usize,
    columns: usize,
    /// The columns that are stored. The others are those of the identity, in a square matrix.
    active: Range<usize>,
    entries: Buffer<F::Element>,
    graded: bool,
}

/// A product with few rows takes this many rows of its right factor at a time, so that their values
/// need little memory.
const ROW_GROUP: usize = 16;

/// The Taylor coefficients of a matrix at a range of points.
pub(super) struct Expansions<E: 'static> {
    /// For each power of x − α, one matrix after another.
    terms: Vec<Buffer<E>>,
    /// For each point from the `first`, the number of its matrix.
    places: Vec<usize>,
    first: usize,
    /// The columns that are held.
    pub(super) columns: Range<usize>,
    width: usize,
}

impl<E> Expansions<E> {
    pub(super) fn at(&self, point: usize) -> impl Iterator<Item = &[E]> {
        self.terms
            .iter()
            .map(move |term| &term[self.places[point - self.first] * self.width..][..self.width])
    }
}

impl<F: Field> DenseRows<F> {
    /// From monomial coefficients.
    pub(super) fn new(
        field: &F,
        rows: usize,
        columns: usize,
        active: Range<usize>,
        entries: Buffer<F::Element>,
    ) -> Self {
        Self { rows, columns, active, entries, graded: false }.trimmed(field)
    }

    fn trimmed(mut self, field: &F) -> Self {
        let used = self.entries.iter().rposition(|&c| !field.is_zero(c));
        let len = used.map_or(0, |last| (last + 1).next_multiple_of(self.width()));
        self.entries.truncate(len);
        self
    }

    /// The number of entries that are stored.
    pub(super) fn width(&self) -> usize {
        self.rows * self.active.len()
    }

    pub(super) fn length(&self) -> usize {
        self.entries.len().checked_div(self.width()).unwrap_or(0)
    }

    /// Adds a multiple of the identity to a nonzero matrix. Both bases start with 1.
    pub(super) fn add_to_diagonal(&mut self, field: &F, c: F::Element) {
        let count = self.active.len();
        let diagonal =
            self.entries.iter_mut().skip(self.active.start * count).step_by(count + 1).take(count);
        diagonal.for_each(|entry| *entry = field.add(*entry, c));
    }

    /// Stores these columns, which include those stored so far.
    fn widen(&mut self, field: &F, active: Range<usize>) {
        if active == self.active {
            return;
        }
        let (old, count) = (self.active.clone(), active.len());
        let mut entries = Buffer::filled(field.zero(), self.length().max(1) * self.rows * count);
        active.clone().for_each(|j| entries[j * count + j - active.start] = field.one());
        for (to, from) in entries.chunks_exact_mut(count).zip(self.entries.chunks_exact(old.len()))
        {
            to[old.start - active.start..][..old.len()].copy_from_slice(from);
        }
        (self.active, self.entries) = (active, entries);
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
        self.widen(&problem.field, 0..self.columns);
        let (field, width) = (&problem.field, self.width());
        PolyMatrix::from_fn(field, self.rows, self.columns, |i, j| {
            let entry = self.entries.chunks_exact(width).map(|matrix| matrix[i * self.columns + j]);
            Poly::new(field, entry.collect())
        })
    }

    fn from_matrix(field: &F, matrix: &PolyMatrix<F>) -> Self {
        let (rows, columns) = (matrix.row_count(), matrix.column_count());
        let length = matrix.degree().map_or(0, |degree| degree + 1);
        let mut entries = Buffer::filled(field.zero(), length * rows * columns);
        for at in 0..rows * columns {
            let slots = entries.iter_mut().skip(at).step_by(rows * columns);
            let entry = matrix[(at / columns, at % columns)].coefficients();
            slots.zip(entry).for_each(|(slot, &c)| *slot = c);
        }
        Self { rows, columns, active: 0..columns, entries, graded: false }
    }

    /// The Taylor coefficients at `points`, as many as the conditions at any of them are deep.
    pub(super) fn expand_at(
        &mut self,
        problem: &Interpolants<F>,
        points: Range<usize>,
    ) -> Expansions<F::Element> {
        let (field, width) = (&problem.field, self.width());
        let (first, columns) = (points.start, self.active.clone());
        if let Some(transform) = problem.transform() {
            let label = |point: usize| field.label(problem.points[point]) as usize;
            let labels = label(points.start)..label(points.end - 1) + 1;
            let places = points.map(|point| label(point) - labels.start).collect();
            self.use_basis(transform, true);
            return Expansions {
                terms: vec![self.values(field, transform, 0..self.rows, labels)],
                places,
                first,
                columns,
                width,
            };
        }
        let set = PointSet::new(field, &problem.points[points.clone()]).expect("distinct points");
        let depth = points.clone().map(|point| problem.order_at(point)).max().unwrap_or(0) as usize;
        let mut binomials = vec![field.one(); self.length()];
        let mut expansions = vec![set.evaluate_rows(&self.entries, width).into()];
        for d in 1..depth {
            // Entry k becomes the binomial coefficient (k + d choose d).
            for k in 1..binomials.len() {
                binomials[k] = field.add(binomials[k], binomials[k - 1]);
            }
            let mut derivative = self.entries.get(d * width..).unwrap_or(&[]).to_vec();
            derivative.chunks_mut(width).zip(&binomials).for_each(|(row, &c)| field.scale(row, c));
            expansions.push(set.evaluate_rows(&derivative, width).into());
        }
        Expansions { terms: expansions, places: (0..points.len()).collect(), first, columns, width }
    }

    /// The values of some rows at these labels. The basis must be graded.
    fn values(
        &self,
        field: &F,
        transform: &SubspaceTransform<F>,
        rows: Range<usize>,
        labels: Range<usize>,
    ) -> Buffer<F::Element> {
        let entries = rows.start * self.active.len()..rows.end * self.active.len();
        let mut values = Buffer::stale(field.zero(), labels.len() * entries.len());
        let all = Rows::new(&self.entries, self.length(), self.width());
        transform.evaluate_rows(all.columns(entries), labels, &mut values);
        values
    }

    /// The product with the square `right`, which is known to have at most `bound` coefficients.
    pub(super) fn times(
        mut self,
        mut right: Self,
        bound: usize,
        problem: &Interpolants<F>,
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
        let active =
            self.active.start.min(right.active.start)..self.active.end.max(right.active.end);
        for factor in [&mut self, &mut right] {
            factor.use_basis(transform, true);
            factor.widen(field, active.clone());
        }
        let (rows, columns, size) = (self.rows, self.columns, active.len());
        let mut values = self.values(field, transform, 0..rows, 0..length);
        drop(self);
        let parallel =
            parallel::is_worthwhile((length * rows * size * size) as f64 * field.costs().product);
        if rows <= ROW_GROUP && size == columns {
            let left =
                std::mem::replace(&mut values, Buffer::filled(field.zero(), length * rows * size));
            for top in (0..size).step_by(ROW_GROUP) {
                let group = top..size.min(top + ROW_GROUP);
                let right = right.values(field, transform, group.clone(), 0..length);
                for_each_chunk(&mut values, rows * size, parallel, &|point, product| {
                    field.add_matrix_product(
                        RowsMut::new(product, rows, size),
                        Rows::new(&left[point * rows * size..], rows, size).columns(group.clone()),
                        Rows::new(&right[point * group.len() * size..], group.len(), size),
                    );
                });
            }
        } else {
            let right = { right }.values(field, transform, 0..columns, 0..length);
            for_each_chunk(&mut values, rows * size, parallel, &|point, product| {
                // The product takes the place of the left factor.
                let mut left = Buffer::stale(field.zero(), product.len());
                left.copy_from_slice(product);
                let right = &right[point * columns * size..][..columns * size];
                let inner = active.start * size..active.end * size;
                product.fill(field.zero());
                if size < columns {
                    product[..inner.start].copy_from_slice(&right[..inner.start]);
                    product[inner.end..].copy_from_slice(&right[inner.end..]);
                }
                field.add_matrix_product(
                    RowsMut::new(product, rows, size),
                    Rows::new(&left, rows, size),
                    Rows::new(&right[inner], size, size),
                );
            });
        }
        transform.interpolate(&mut values, rows * size);
        Self { rows, columns, active, entries: values, graded: true }.trimmed(field)
    }
}
