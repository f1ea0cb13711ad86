//! Interpolant bases point by point.
//!
//! One step clears the conditions of one depth at one point α. The least rows whose residues there
//! are independent are the pivots. Every other row takes a combination of smaller pivots, which
//! leaves its leading term alone, and each pivot is multiplied by x − α.

use std::ops::Range;

use agcodes_field::{Field, Matrix, Rows, RowsMut};

use super::dense::DenseRows;
use super::log::Log;
use super::pivoting::Pivoting;
use super::ranking::Ranking;
use super::{Interpolants, LANES};

/// With this many bytes for each point, scaling point by point beats one pointwise product.
const SCALED_BYTES: usize = 16;

/// Inverting the values of x − α takes about as long as scaling this many rows.
const INVERSION_ROWS: usize = 4;

/// That holds in fields up to this order, all of which invert by a table.
const TABLE_ORDER: u64 = 1 << 13;

/// The residues of the current basis on a range of points, and perhaps the basis itself.
struct Elimination<'a, F: Field> {
    problem: &'a Interpolants<F>,
    ranking: &'a mut Ranking,
    /// The points still to do, the current one first.
    points: Range<usize>,
    /// The problem's index of the first column held.
    offset: usize,
    /// The padded number of residues in a row. The row's coefficients follow, by degree.
    residues: usize,
    stride: usize,
    work: Vec<F::Element>,
    /// Where each row's coefficients end.
    ends: Vec<usize>,
    log: Option<Log<F::Element>>,
    /// The value of x − α at each column's point. Empty if rows are scaled point by point.
    factors: Vec<F::Element>,
    ones: Vec<F::Element>,
    carries: Vec<F::Element>,
    pivoting: Pivoting<F>,
    starts: Vec<usize>,
    pivot_copies: Vec<F::Element>,
}

/// The whole basis for `points`, or its rows up to the least with a pivot among `pivots`.
pub(super) fn solve<F: Field>(
    problem: &Interpolants<F>,
    residues: &Matrix<F>,
    ranking: &mut Ranking,
    points: Range<usize>,
    pivots: Option<&Range<usize>>,
) -> DenseRows<F> {
    let steps: usize = points.clone().map(|point| problem.order_at(point) as usize).sum();
    let size = residues.row_count();
    let mut state = Elimination::new(problem, residues, ranking, &points, steps, pivots.is_some());
    let mut layer = Vec::new();
    for point in points {
        let columns = problem.columns(&(point..point + 1));
        state.move_to(point);
        for depth in 0..problem.order_at(point) {
            layer.clear();
            let at_depth = columns.clone().filter(|&j| problem.depths[j] == depth);
            layer.extend(at_depth.map(|j| j - state.offset));
            state.step(problem.points[point], &layer);
        }
    }
    match (&state.log, pivots) {
        (Some(log), Some(pivots)) => log.replay(&problem.field, size, state.ranking.least(pivots)),
        _ => state.basis(),
    }
}

impl<'a, F: Field> Elimination<'a, F> {
    fn new(
        problem: &'a Interpolants<F>,
        residues: &Matrix<F>,
        ranking: &'a mut Ranking,
        points: &Range<usize>,
        steps: usize,
        logged: bool,
    ) -> Self {
        let (field, size, columns) =
            (&problem.field, residues.row_count(), problem.columns(points));
        let padded = columns.len().next_multiple_of(LANES);
        let coefficients = if logged { 0 } else { ((steps + 1) * size).next_multiple_of(LANES) };
        // An odd number of vectors a row keeps the rows out of each other's cache sets.
        let stride = (padded + coefficients) | LANES;
        let mut work = vec![field.zero(); size * stride];
        for (i, row) in work.chunks_exact_mut(stride).enumerate() {
            row[..columns.len()].copy_from_slice(&residues.row(i)[columns.clone()]);
            if !logged {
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
            ends: vec![if logged { padded } else { padded + size }; size],
            log: logged.then(|| Log::with_capacity(steps, size, columns.len())),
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
        if let Some(log) = &mut self.log {
            log.push(alpha, &self.pivoting);
        }
        self.ranking.raise(pivots, others);
    }

    fn basis(&self) -> DenseRows<F> {
        let size = self.ends.len();
        let length = self.ends.iter().map(|end| (end - self.residues).div_ceil(size)).max();
        let mut entries = Vec::with_capacity(length.unwrap_or(0) * size * size);
        for k in 0..length.unwrap_or(0) {
            for row in self.work.chunks_exact(self.stride) {
                entries.extend_from_slice(&row[self.residues + k * size..][..size]);
            }
        }
        DenseRows::new(&self.problem.field, size, size, entries)
    }
}
