//! A few rows of a basis, from the steps that would have built it all.

use std::ops::Range;

use agcodes_field::{Field, Rows, RowsMut};

use super::dense::DenseRows;
use super::pivoting::Pivoting;
use super::{Interpolants, LANES};
use crate::parallel::{self, for_each_chunk};
use crate::tuning::{REPLAYED_BASIS_STEPS, REPLAYED_STEPS};
use crate::workspace::Buffer;

/// Long rows are cut into pieces of at most this many elements, which stay in the cache and can go
/// to any thread...
const PIECE: usize = 704;
/// ...for as many steps as let them grow by this many.
const GROWTH: usize = 63;

/// The steps taken so far, from which rows of the basis can be rebuilt.
pub(super) struct Log<E> {
    size: usize,
    /// Whether it is given the steps of the dual problem.
    is_dual: bool,
    /// For each step, the point, the number of pivots, and where its multiples start.
    steps: Vec<(E, usize, usize)>,
    /// For each step, the pivots and then the other rows.
    rows: Vec<usize>,
    /// For each step, the multiples of each pivot that the other rows took.
    multiples: Vec<E>,
}

/// Some rows, with column j in one slice, by degree and then by row.
struct Columns<E: 'static> {
    entries: Buffer<E>,
    stride: usize,
    /// Each column is zero from here on.
    used: usize,
}

impl<E: Copy> Columns<E> {
    fn zero(zero: E, size: usize, used: usize, growth: usize) -> Self {
        let stride = (used + growth).next_multiple_of(LANES);
        Self { entries: Buffer::filled(zero, size * stride), stride, used }
    }

    fn columns(&mut self) -> impl Iterator<Item = &mut [E]> {
        self.entries.chunks_exact_mut(self.stride)
    }
}

impl<E: Copy + Send + Sync + 'static> Log<E> {
    pub(super) fn new(size: usize, steps: usize, columns: usize, is_dual: bool) -> Self {
        Self {
            size,
            is_dual,
            steps: Vec::with_capacity(steps),
            rows: Vec::with_capacity(steps * size),
            multiples: Vec::with_capacity(columns * size),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn push<F: Field<Element = E>>(&mut self, field: &F, alpha: E, step: &Pivoting<F>) {
        let ((mut pivots, mut others), start) = (step.rows(), self.multiples.len());
        if self.is_dual {
            (pivots, others) = (others, pivots);
            let multiples = step.multiples();
            (0..pivots.len()).for_each(|k| self.multiples.extend_from_slice(multiples.row(k)));
            field.scale(&mut self.multiples[start..], field.neg(field.one()));
        } else {
            step.extend_by_pivot(&mut self.multiples);
        }
        if !pivots.is_empty() {
            self.steps.push((alpha, pivots.len(), start));
            self.rows.extend_from_slice(pivots);
            self.rows.extend_from_slice(others);
        }
    }

    /// The rows `wanted` of the product of these steps. Many rows go by a tree of products.
    pub(super) fn rows<F: Field<Element = E>>(
        &self,
        problem: &Interpolants<F>,
        steps: Range<usize>,
        wanted: &[usize],
    ) -> DenseRows<F> {
        let limit = if wanted.len() == self.size { REPLAYED_BASIS_STEPS } else { REPLAYED_STEPS };
        if steps.len() * wanted.len() <= limit * self.size {
            return self.replay(&problem.field, steps, wanted);
        }
        let (middle, all) = (steps.start.midpoint(steps.end), Vec::from_iter(0..self.size));
        let second = self.rows(problem, middle..steps.end, wanted);
        second.times(self.rows(problem, steps.start..middle, &all), usize::MAX, problem)
    }

    /// The same rows, multiplied out from the last step backwards.
    pub(super) fn replay<F: Field<Element = E>>(
        &self,
        field: &F,
        steps: Range<usize>,
        wanted: &[usize],
    ) -> DenseRows<F> {
        let (size, count) = (self.size, wanted.len());
        if count == 0 {
            return DenseRows::new(field, 0, size, 0..size, Vec::new().into());
        }
        let mut rows = Columns::zero(field.zero(), size, count, steps.len() * count);
        wanted
            .iter()
            .enumerate()
            .for_each(|(r, &j)| rows.entries[j * rows.stride + r] = field.one());
        if rows.stride <= PIECE || count > GROWTH / 4 {
            self.multiply(field, &mut rows, count, steps);
        } else {
            for end in (steps.start + 1..=steps.end).rev().step_by(GROWTH / count) {
                let start = end.saturating_sub(GROWTH / count).max(steps.start);
                self.multiply_in_pieces(field, &mut rows, count, start..end);
            }
        }
        let mut entries = Vec::with_capacity(rows.used * size);
        for at in 0..rows.used {
            entries.extend((0..size).map(|j| rows.entries[j * rows.stride + at]));
        }
        DenseRows::new(field, count, size, 0..size, entries.into())
    }

    /// Cuts the rows by degree, multiplies each piece, and adds up the results.
    fn multiply_in_pieces<F: Field<Element = E>>(
        &self,
        field: &F,
        rows: &mut Columns<E>,
        count: usize,
        steps: Range<usize>,
    ) {
        let terms = self.steps[steps.clone()].iter().map(|step| step.1 * (self.size - step.1));
        let time = (terms.sum::<usize>() * rows.used) as f64 * field.costs().product;
        let threads = if parallel::is_worthwhile(time) { rayon::current_num_threads() } else { 1 };
        let shares = rows.used.div_ceil(PIECE).next_multiple_of(threads);
        let len = rows.used.div_ceil(shares).max(2 * GROWTH).next_multiple_of(count);
        let mut pieces = Vec::new();
        for start in (0..rows.used).step_by(len) {
            let own = start..rows.used.min(start + len);
            let mut piece = Columns::zero(field.zero(), self.size, own.len(), steps.len() * count);
            for (to, from) in piece.columns().zip(rows.columns()) {
                to[..own.len()].swap_with_slice(&mut from[own.clone()]);
            }
            pieces.push(piece);
        }
        for_each_chunk(&mut pieces, 1, threads > 1, &|_, piece| {
            self.multiply(field, &mut piece[0], count, steps.clone());
        });
        for (start, mut piece) in (0..).step_by(len).zip(pieces) {
            let used = piece.used;
            for (from, to) in piece.columns().zip(rows.columns()) {
                field.add_assign(&mut to[start..start + used], &from[..used]);
            }
            rows.used = rows.used.max(start + used);
        }
    }

    /// Multiplies `count` rows by these steps, the last one first.
    fn multiply<F: Field<Element = E>>(
        &self,
        field: &F,
        rows: &mut Columns<E>,
        count: usize,
        steps: Range<usize>,
    ) {
        let Columns { entries: columns, stride, used } = rows;
        let (size, stride) = (self.size, *stride);
        let most = self.steps[steps.clone()].iter().map(|step| step.1).max().unwrap_or(0);
        let (mut scratch, mut starts) =
            (Buffer::stale(field.zero(), most * stride), Vec::with_capacity(size));
        for step in steps.rev() {
            let (alpha, rank, start) = self.steps[step];
            let (pivots, others) = self.rows[step * size..][..size].split_at(rank);
            let length = (*used + count).next_multiple_of(LANES);
            let new = &mut scratch[..rank * length];
            for (new, &j) in new.chunks_exact_mut(length).zip(pivots) {
                let old = &columns[j * stride..][..length];
                new[..count].fill(field.zero());
                new[count..].copy_from_slice(&old[..length - count]);
                field.add_scaled(new, field.neg(alpha), old);
            }
            starts.clear();
            starts.extend(others.iter().map(|&j| j * stride));
            field.add_matrix_product(
                RowsMut::new(new, rank, length),
                Rows::new(&self.multiples[start..], rank, others.len()),
                Rows::at(columns, &starts, length),
            );
            let mut grew = false;
            for (k, &j) in pivots.iter().enumerate() {
                let column = &new[k * length..][..length];
                columns[j * stride..][..length].copy_from_slice(column);
                grew |= column[*used..*used + count].iter().any(|&c| !field.is_zero(c));
            }
            *used += if grew { count } else { 0 };
        }
    }
}
