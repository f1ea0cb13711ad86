//! Interpolant bases point by point.
//!
//! One step clears the conditions of one depth at one point α. The least rows whose residues there
//! are independent are the pivots. Every other row takes a combination of smaller pivots, which
//! leaves its leading term alone, and each pivot is multiplied by x − α.

use std::ops::Range;

use agcodes_field::{Field, Matrix, Rows, RowsMut};

use super::dense::DenseRows;
use super::leaves::{self, Leaf};
use super::log::Log;
use super::pivoting::Pivoting;
use super::ranking::Ranking;
use super::{Interpolants, LANES};
use crate::workspace::Buffer;

/// With this many bytes for each point, scaling point by point beats one pointwise product.
const SCALED_BYTES: usize = 16;

/// Inverting the values of x − α takes about as long as scaling this many rows.
const INVERSION_ROWS: usize = 4;

/// That holds in fields up to this order, all of which invert by a table.
const TABLE_ORDER: u64 = 1 << 13;

/// The residues of the current basis on a range of points, and perhaps the basis itself.
pub(super) struct Elimination<'a, F: Field> {
    problem: &'a Interpolants<F>,
    ranking: &'a mut Ranking,
    /// The points still to do, the current one first.
    points: Range<usize>,
    /// The problem's index of the first column held.
    offset: usize,
    /// The padded number of residues in a row. The row's coefficients follow, by degree.
    residues: usize,
    stride: usize,
    work: Buffer<F::Element>,
    /// Where each row's coefficients end.
    ends: Vec<usize>,
    /// Holds every row that has been a pivot.
    active: Range<usize>,
    /// The value of x − α at each column's point. Empty if rows are scaled point by point.
    factors: Vec<F::Element>,
    ones: Vec<F::Element>,
    carries: Vec<F::Element>,
    pivoting: Pivoting<F>,
    starts: Vec<usize>,
    pivot_copies: Vec<F::Element>,
}

impl<'a, F: Field> Elimination<'a, F> {
    /// Takes the steps of a leaf. The basis is built only if it `is_wanted`.
    pub(super) fn run(
        problem: &'a Interpolants<F>,
        leaf: Leaf<F>,
        ranking: &'a mut Ranking,
        mut log: Option<&mut Log<F::Element>>,
        is_wanted: bool,
    ) -> Self {
        let Leaf { points, residues } = leaf;
        let mut state = Self::new(problem, &residues, ranking, &points, is_wanted);
        drop(residues);
        let mut layer = Vec::new();
        for point in points {
            let (alpha, columns) = (problem.points[point], problem.columns(&(point..point + 1)));
            state.move_to(point);
            for depth in 0..problem.order_at(point) {
                layer.clear();
                let at_depth = columns.clone().filter(|&j| problem.depths[j] == depth);
                layer.extend(at_depth.map(|j| j - state.offset));
                state.step(alpha, &layer);
                if let Some(log) = &mut log {
                    log.push(&problem.field, alpha, &state.pivoting);
                }
            }
        }
        state
    }

    fn new(
        problem: &'a Interpolants<F>,
        residues: &Matrix<F>,
        ranking: &'a mut Ranking,
        points: &Range<usize>,
        has_basis: bool,
    ) -> Self {
        let (field, size, columns) =
            (&problem.field, residues.row_count(), problem.columns(points));
        let padded = columns.len().next_multiple_of(LANES);
        let coefficients = if has_basis { (problem.step_count(points) + 1) * size } else { 0 };
        let stride = leaves::stride(padded + coefficients);
        let mut work = Buffer::filled(field.zero(), size * stride);
        for (i, row) in work.chunks_exact_mut(stride).enumerate() {
            row[..columns.len()].copy_from_slice(&residues.row(i)[..columns.len()]);
            if has_basis {
                row[padded + i] = field.one();
            }
        }
        let is_wide = size_of::<F::Element>() * columns.len() >= SCALED_BYTES * points.len();
        let pointwise = if is_wide { 0 } else { padded };
        let pad = |list: &[F::Element]| {
            let mut list = list.get(columns.clone()).unwrap_or(&[]).to_vec();
            list.resize(padded, field.zero());
            list
        };
        Self {
            problem,
            ranking,
            points: points.clone(),
            offset: columns.start,
            residues: padded,
            stride,
            work,
            ends: vec![if has_basis { padded + size } else { padded }; size],
            active: size..0,
            factors: vec![field.zero(); pointwise],
            ones: vec![field.one(); pointwise],
            carries: if problem.carries.is_empty() { Vec::new() } else { pad(&problem.carries) },
            pivoting: Pivoting::new(field),
            starts: Vec::with_capacity(size),
            pivot_copies: Vec::new(),
        }
    }

    /// Where the slices that hold the current point start.
    fn first_column(&self) -> usize {
        (self.problem.starts[self.points.start] - self.offset) / LANES * LANES
    }

    fn move_to(&mut self, point: usize) {
        let (problem, field) = (self.problem, &self.problem.field);
        self.points.start = point;
        if self.factors.is_empty() {
            return;
        }
        let start = self.first_column();
        let points = &problem.column_points[self.offset + start..];
        let count = points.len().min(self.residues - start);
        self.factors[start..start + count].copy_from_slice(&points[..count]);
        let alpha = field.neg(problem.points[point]);
        field.add_scaled(&mut self.factors[start..], alpha, &self.ones[start..]);
    }

    /// Multiplies the pivots' residues by the values of x − α. A simple condition keeps its meaning
    /// when its column is scaled, so the other rows can be divided instead, if they are fewer.
    fn scale_residues(&mut self, alpha: F::Element) {
        let (problem, field, start) = (self.problem, &self.problem.field, self.first_column());
        let (pivots, others) = self.pivoting.rows();
        let divides = self.carries.is_empty()
            && others.len() + INVERSION_ROWS <= pivots.len()
            && field.order() <= TABLE_ORDER;
        let rows = if divides { others } else { pivots };
        if divides || self.factors.is_empty() {
            for point in self.points.clone() {
                let value = field.sub(problem.points[point], alpha);
                let value = if divides { field.inv(value).unwrap_or(value) } else { value };
                let columns = problem.columns(&(point..point + 1));
                let own = columns.start - self.offset..columns.end - self.offset;
                match self.factors.get_mut(own.clone()) {
                    Some(factors) => factors.fill(value),
                    None => rows.iter().for_each(|&i| {
                        field.scale(&mut self.work[i * self.stride..][own.clone()], value);
                    }),
                }
            }
        }
        if let Some(factors) = self.factors.get(start..).filter(|factors| !factors.is_empty()) {
            for &i in rows {
                field.mul_assign(&mut self.work[i * self.stride..][start..self.residues], factors);
            }
        }
    }

    /// Clears the columns `layer`. Those of earlier points are never read again.
    fn step(&mut self, alpha: F::Element, layer: &[usize]) {
        let (field, size, stride) = (&self.problem.field, self.ends.len(), self.stride);
        self.pivoting.choose(field, &self.work, stride, layer, self.ranking.rows());
        let (pivots, others) = self.pivoting.rows();
        let rank = pivots.len();
        if rank == 0 {
            return;
        }
        for &i in pivots {
            let coefficients = &self.work[i * stride..][self.residues..self.ends[i]];
            let zeros = coefficients.iter().rev().take_while(|&&c| field.is_zero(c)).count();
            self.ends[i] -= zeros;
            self.active = self.active.start.min(i)..self.active.end.max(i + 1);
        }
        let start = self.first_column();
        let end = pivots.iter().fold(0, |end, &i| end.max(self.ends[i]));
        let length = end.next_multiple_of(LANES) - start;
        self.pivot_copies.clear();
        for &i in pivots {
            self.pivot_copies.extend_from_slice(&self.work[i * stride + start..][..length]);
        }
        self.starts.clear();
        self.starts.extend(others.iter().map(|&i| i * stride + start));
        field.add_matrix_product(
            RowsMut::at(&mut self.work, &self.starts, length),
            self.pivoting.multiples(),
            Rows::new(&self.pivot_copies, rank, length),
        );
        others.iter().for_each(|&i| self.ends[i] = self.ends[i].max(end));

        self.scale_residues(alpha);
        let (pivots, others) = self.pivoting.rows();
        for (k, &i) in pivots.iter().enumerate() {
            let old = &self.pivot_copies[k * length..][..length];
            let (residues, coefficients) = self.work[i * stride..].split_at_mut(self.residues);
            let (old_residues, old) = old.split_at(self.residues - start);
            if let Some(carries) = self.carries.get(start + 1..) {
                let carried = &old_residues[..carries.len()];
                field.add_products(&mut residues[start + 1..], carries, carried);
            }
            let used = self.ends[i] - self.residues;
            if used > 0 {
                coefficients[..size].fill(field.zero());
                coefficients[size..size + used].copy_from_slice(&old[..used]);
                field.add_scaled(&mut coefficients[..old.len()], field.neg(alpha), old);
                self.ends[i] += size;
            }
        }
        self.ranking.raise(pivots, others);
    }

    pub(super) fn basis(&self) -> DenseRows<F> {
        let (field, size) = (&self.problem.field, self.ends.len());
        let length = self.ends.iter().map(|end| (end - self.residues).div_ceil(size)).max();
        let active = if self.active.is_empty() { 0..1 } else { self.active.clone() };
        let mut entries = Buffer::stale(field.zero(), length.unwrap_or(0) * size * active.len());
        for (k, matrix) in entries.chunks_exact_mut(size * active.len()).enumerate() {
            for (to, row) in
                matrix.chunks_exact_mut(active.len()).zip(self.work.chunks_exact(self.stride))
            {
                to.copy_from_slice(&row[self.residues + k * size..][active.clone()]);
            }
        }
        DenseRows::new(field, size, size, active, entries)
    }
}
