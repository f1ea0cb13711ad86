//! Interpolant bases by divide and conquer.
//!
//! A basis P for the first half of the points turns the residues E of the second half into P · E.
//! A basis for those, under the weights that P reached, times P is a basis for all.

use std::ops::Range;

use agcodes_field::{Field, Rows, RowsMut};

use super::Interpolants;
use super::dense::{DenseRows, Expansions};
use super::iterative::Elimination;
use super::leaves::{Goal, Leaf};
use super::log::Log;
use super::ranking::Ranking;
use crate::parallel::{self, for_each_chunk};
use crate::workspace::Buffer;

/// A short basis is expanded at as many points at once as give about this many elements.
const EXPANDED_AT_ONCE: usize = 1 << 22;

pub(super) struct Recursion<'a, F: Field> {
    pub(super) problem: &'a Interpolants<F>,
    /// Those still to do, the next one last.
    pub(super) leaves: Vec<Leaf<F>>,
    pub(super) ranking: Ranking,
    /// Takes every step, if this is a dual problem.
    pub(super) log: Option<Log<F::Element>>,
}

impl<F: Field> Recursion<'_, F> {
    /// The basis, or its rows up to the least with a pivot among `pivots`.
    pub(super) fn solve(
        &mut self,
        points: Range<usize>,
        pivots: Option<&Range<usize>>,
    ) -> DenseRows<F> {
        let (problem, size) = (self.problem, self.ranking.weights.len());
        if let Some(leaf) = self.leaves.pop_if(|leaf| leaf.points == points) {
            let Some(pivots) = pivots else {
                return Elimination::run(problem, leaf, &mut self.ranking, self.log.as_mut(), true)
                    .basis();
            };
            let mut log =
                Log::new(size, problem.step_count(&points), problem.columns(&points).len(), false);
            Elimination::run(problem, leaf, &mut self.ranking, Some(&mut log), false);
            return log.replay(&problem.field, 0..log.len(), self.ranking.least(pivots));
        }
        let (start, middle) = (self.ranking.weights.clone(), Goal::Basis.middle(&points));
        let first = self.solve_first(points.clone(), middle);
        let second = self.solve(middle..points.end, pivots);

        let weights = &self.ranking.weights;
        let heaviest = match pivots {
            Some(pivots) => self.ranking.least(pivots).last().map(|&i| weights[i]),
            None => weights.iter().copied().max(),
        };
        let bound = heaviest.map_or(0, |weight| self.ranking.length_bound(weight, &start));
        second.times(first, bound, problem)
    }

    /// Takes all steps, and forms only the bases that update residues.
    pub(super) fn take_steps(&mut self) {
        let mut points = 0..self.problem.points.len();
        while self.leaves.len() > 1 {
            let middle = Goal::DualSteps.middle(&points);
            self.solve_first(points.clone(), middle);
            points.start = middle;
        }
        let leaf = self.leaves.pop().expect("the last leaf needs no basis");
        Elimination::run(self.problem, leaf, &mut self.ranking, self.log.as_mut(), false);
    }

    /// The basis for the `points` before `middle`, by which the residues at the rest are multiplied.
    fn solve_first(&mut self, points: Range<usize>, middle: usize) -> DenseRows<F> {
        let (problem, field) = (self.problem, &self.problem.field);
        let mut basis = self.solve(points.start..middle, None);
        // The kernel adds to its target, which holds the old residues.
        basis.add_to_diagonal(field, field.neg(field.one()));
        let at_once = basis.length().max(EXPANDED_AT_ONCE / basis.width()).next_power_of_two();
        let later = self.leaves.partition_point(|leaf| leaf.points.start >= points.end);
        let group_of = |leaf: &Leaf<F>| (leaf.points.start - middle) / at_once;
        for group in self.leaves[later..].chunk_by_mut(|a, b| group_of(a) == group_of(b)) {
            let points = group[group.len() - 1].points.start..group[0].points.end;
            let time =
                (basis.width() * problem.columns(&points).len()) as f64 * field.costs().product;
            let expansions = basis.expand_at(problem, points);
            for_each_chunk(group, 1, parallel::is_worthwhile(time), &|_, leaves| {
                add_multiples(problem, &mut leaves[0], &expansions);
            });
        }
        basis.add_to_diagonal(field, field.one());
        basis
    }
}

/// Adds to a leaf's residues their product with the expanded matrix.
fn add_multiples<F: Field>(
    problem: &Interpolants<F>,
    leaf: &mut Leaf<F>,
    expansions: &Expansions<F::Element>,
) {
    let (field, Leaf { points, residues }, active) = (&problem.field, leaf, &expansions.columns);
    let (size, stride) = (residues.row_count(), residues.column_count());
    let mut old = Buffer::stale(field.zero(), active.len() * stride);
    for point in points.clone() {
        let columns = problem.columns(&(point..point + 1));
        let new = &mut residues.as_mut_slice()[columns.start - problem.starts[points.start]..];
        let count = columns.len();
        let old = &mut old[..active.len() * count];
        for (i, row) in active.clone().zip(old.chunks_exact_mut(count)) {
            row.copy_from_slice(&new[i * stride..][..count]);
        }
        for (d, coefficient) in expansions.at(point).enumerate() {
            if d > 0 {
                old.rotate_right(1);
                for row in old.chunks_exact_mut(count) {
                    field.mul_assign(row, &problem.carries[columns.clone()]);
                }
            }
            field.add_matrix_product(
                RowsMut::strided(new, size, count, stride),
                Rows::new(coefficient, size, active.len()),
                Rows::new(old, active.len(), count),
            );
        }
    }
}
