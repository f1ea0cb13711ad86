//! Interpolant bases point by point.
//!
//! One step clears the conditions of one depth at one point α. The least rows whose residues there
//! are independent are the pivots. Every other row takes a combination of smaller pivots, which
//! leaves its leading term alone, and each pivot is multiplied by x − α.

use std::ops::Range;

use agcodes_field::{Field, Matrix, Rows, RowsMut};

use super::Interpolants;
use super::dense::DenseRows;

/// Slices start and end on multiples of this, so that the kernels see no tails.
const LANES: usize = 32;

/// The weights of the leading terms of a basis whose row i has its pivot in column i.
#[derive(Debug)]
pub(super) struct Ranking {
    x_weight: i128,
    /// Wide, so that no order's weights can overflow.
    pub(super) weights: Vec<i128>,
    /// The rows, least first.
    rows: Vec<usize>,
}

impl Ranking {
    pub(super) fn new(x_weight: i128, weights: &[i64]) -> Self {
        let mut rows: Vec<usize> = (0..weights.len()).collect();
        rows.sort_by_key(|&i| (weights[i], i));
        Self { x_weight, weights: weights.iter().map(|&w| w.into()).collect(), rows }
    }

    /// The number of coefficients that an entry of weight at most `weight` can have, in a product
    /// with the basis whose weights were `start`.
    pub(super) fn length_bound(&self, weight: i128, start: &[i128]) -> usize {
        let lightest = start.iter().copied().min().unwrap_or(0);
        usize::try_from((weight - lightest) / self.x_weight)
            .map_or(usize::MAX, |degree| degree.saturating_add(1))
    }

    /// The rows up to the least one among `pivots`.
    pub(super) fn least(&self, pivots: &Range<usize>) -> &[usize] {
        let count = self.rows.iter().position(|i| pivots.contains(i)).map_or(0, |at| at + 1);
        &self.rows[..count]
    }

    fn raise(&mut self, pivots: &[usize]) {
        pivots.iter().for_each(|&i| self.weights[i] += self.x_weight);
        self.rows.sort_unstable_by_key(|&i| (self.weights[i], i));
    }
}

/// The steps taken so far, from which rows of the basis can be rebuilt.
struct Log<E> {
    /// For each step, the point and the number of pivots.
    steps: Vec<(E, usize)>,
    /// For each step, the pivots and then the other rows.
    rows: Vec<usize>,
    /// For each step, the multiples of each pivot that the other rows took.
    multiples: Vec<E>,
}

/// The residues of the current basis on a range of points, and perhaps the basis itself.
struct Elimination<'a, F: Field> {
    problem: &'a Interpolants<F>,
    ranking: &'a mut Ranking,
    /// The problem's index of the first column held.
    offset: usize,
    /// The padded number of residues in a row. The row's coefficients follow, by degree.
    residues: usize,
    stride: usize,
    work: Vec<F::Element>,
    /// Where each row's coefficients end.
    ends: Vec<usize>,
    log: Option<Log<F::Element>>,
    /// The value of x − α at each column's point.
    factors: Vec<F::Element>,
    ones: Vec<F::Element>,
    carries: Vec<F::Element>,
    block: Matrix<F>,
    rows: Vec<usize>,
    starts: Vec<usize>,
    multiples: Vec<F::Element>,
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
            state.step(problem.points[point], &layer, columns.start - state.offset);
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
        let pad = |list: &[F::Element]| {
            let mut list = list.get(columns.clone()).unwrap_or(&[]).to_vec();
            list.resize(padded, field.zero());
            list
        };
        let log = logged.then(|| Log {
            steps: Vec::with_capacity(steps),
            rows: Vec::with_capacity(steps * size),
            multiples: Vec::with_capacity(columns.len() * size),
        });
        Self {
            problem,
            ranking,
            offset: columns.start,
            residues: padded,
            stride,
            work,
            ends: vec![if logged { padded } else { padded + size }; size],
            log,
            factors: vec![field.zero(); padded],
            ones: vec![field.one(); padded],
            carries: if problem.carries.is_empty() { Vec::new() } else { pad(&problem.carries) },
            block: Matrix::zero(field, 0, size),
            rows: Vec::with_capacity(size),
            starts: Vec::with_capacity(size),
            multiples: Vec::new(),
            pivot_copies: Vec::new(),
        }
    }

    fn move_to(&mut self, point: usize) {
        let (problem, field) = (self.problem, &self.problem.field);
        let start = (problem.starts[point] - self.offset) / LANES * LANES;
        let points = &problem.column_points[self.offset + start..];
        let count = points.len().min(self.residues - start);
        self.factors[start..start + count].copy_from_slice(&points[..count]);
        let alpha = field.neg(problem.points[point]);
        field.add_scaled(&mut self.factors[start..], alpha, &self.ones[start..]);
    }

    /// Clears the columns `layer`. Those before `first` are zero already.
    fn step(&mut self, alpha: F::Element, layer: &[usize], first: usize) {
        let (field, size, stride) = (&self.problem.field, self.ends.len(), self.stride);
        let rank = self.find_multiples(layer);
        if rank == 0 {
            return;
        }
        let (pivots, others) = self.rows.split_at(rank);
        for &i in pivots {
            let coefficients = &self.work[i * stride..][self.residues..self.ends[i]];
            let zeros = coefficients.iter().rev().take_while(|&&c| field.is_zero(c)).count();
            self.ends[i] -= zeros;
        }
        let start = first / LANES * LANES;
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
            Rows::new(&self.multiples, size - rank, rank),
            Rows::new(&self.pivot_copies, rank, length),
        );
        others.iter().for_each(|&i| self.ends[i] = self.ends[i].max(end));

        for (&i, old) in pivots.iter().zip(self.pivot_copies.chunks_exact(length)) {
            let (residues, coefficients) = self.work[i * stride..].split_at_mut(self.residues);
            let (old_residues, old) = old.split_at(self.residues - start);
            field.mul_assign(&mut residues[start..], &self.factors[start..]);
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
            log.steps.push((alpha, rank));
            log.rows.extend_from_slice(&self.rows);
            for k in 0..rank {
                log.multiples.extend(self.multiples.chunks_exact(rank).map(|row| row[k]));
            }
        }
        self.ranking.raise(pivots);
    }

    /// Sets `rows` to the pivots and then the others, and `multiples` to what each of the others
    /// must take of each pivot. Gives the number of pivots.
    fn find_multiples(&mut self, layer: &[usize]) -> usize {
        let (field, ranked) = (&self.problem.field, &self.ranking.rows);
        if self.block.row_count() != layer.len() {
            self.block = Matrix::zero(field, layer.len(), ranked.len());
        }
        for (k, &column) in layer.iter().enumerate() {
            for (slot, &i) in self.block.row_mut(k).iter_mut().zip(ranked) {
                *slot = self.work[i * self.stride + column];
            }
        }
        // The pivot columns of the transposed block are the least independent rows, and its other
        // columns are their coordinates.
        let pivots = self.block.echelonize();
        let rank = pivots.len();
        self.rows.clear();
        self.rows.extend(pivots.iter().map(|&at| ranked[at]));
        self.multiples.clear();
        let mut pivots = pivots.into_iter().peekable();
        let echelon = self.block.as_slice();
        for (at, &i) in ranked.iter().enumerate() {
            if pivots.next_if_eq(&at).is_none() {
                self.rows.push(i);
                self.multiples
                    .extend(echelon.chunks_exact(ranked.len()).take(rank).map(|row| row[at]));
            }
        }
        if field.characteristic() != 2 {
            field.scale(&mut self.multiples, field.neg(field.one()));
        }
        rank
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

impl<E: Copy> Log<E> {
    /// The rows `wanted` of the product of all steps, multiplied out from the last step backwards.
    fn replay<F: Field<Element = E>>(
        &self,
        field: &F,
        size: usize,
        wanted: &[usize],
    ) -> DenseRows<F> {
        let count = wanted.len();
        // Column j of the wanted rows lies in one slice, by degree and then by row.
        let stride = ((self.steps.len() + 1) * count).next_multiple_of(LANES);
        let mut columns = vec![field.zero(); size * stride];
        wanted.iter().enumerate().for_each(|(r, &j)| columns[j * stride + r] = field.one());
        let (mut old, mut new, mut starts) = (Vec::new(), Vec::new(), Vec::new());
        let (mut used, mut multiples) = (count, &self.multiples[..]);
        for (&(alpha, rank), rows) in self.steps.iter().zip(self.rows.chunks_exact(size)).rev() {
            let (pivots, others) = rows.split_at(rank);
            let length = (used + count).next_multiple_of(LANES);
            old.clear();
            pivots.iter().for_each(|&j| old.extend_from_slice(&columns[j * stride..][..length]));
            // Each column ends in zeros, so one shift of them all multiplies each by x.
            new.clear();
            new.resize(count, field.zero());
            new.extend_from_slice(&old[..old.len() - count]);
            field.add_scaled(&mut new, field.neg(alpha), &old);
            let (earlier, own) = multiples.split_at(multiples.len() - rank * others.len());
            multiples = earlier;
            starts.clear();
            starts.extend(others.iter().map(|&j| j * stride));
            field.add_matrix_product(
                RowsMut::new(&mut new, rank, length),
                Rows::new(own, rank, others.len()),
                Rows::at(&columns, &starts, length),
            );
            let mut grew = false;
            for (&j, column) in pivots.iter().zip(new.chunks_exact(length.max(1))) {
                columns[j * stride..][..length].copy_from_slice(column);
                grew |= column[used..used + count].iter().any(|&c| !field.is_zero(c));
            }
            used += if grew { count } else { 0 };
        }
        let entries = (0..used).flat_map(|at| columns[at..].iter().step_by(stride).copied());
        DenseRows::new(field, count, size, entries.collect())
    }
}
