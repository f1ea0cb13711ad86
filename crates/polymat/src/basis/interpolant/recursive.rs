//! Interpolant bases by divide and conquer.
//!
//! A basis P for the first half of the points turns the residues E of the second half into P · E.
//! A basis for those, under the weights that P reached, times P is a basis for all.

use std::ops::Range;

use agcodes_field::{Field, Matrix, Rows, RowsMut};

use super::Interpolants;
use super::dense::{DenseRows, Scratch};
use super::iterative;
use super::ranking::Ranking;
use crate::TermOrder;
use crate::tuning::MONOMIAL_DELAY;

pub(super) struct Recursion<'a, F: Field> {
    problem: &'a Interpolants<F>,
    residues: Matrix<F>,
    ranking: Ranking,
    scratch: Scratch<F>,
}

impl<'a, F: Field> Recursion<'a, F> {
    pub(super) fn new(
        problem: &'a Interpolants<F>,
        residues: Matrix<F>,
        order: &TermOrder,
    ) -> Self {
        let ranking = Ranking::new(order.x_weight().into(), order.weights());
        Self { problem, residues, ranking, scratch: Default::default() }
    }

    /// The basis for `points`, or its rows up to the least with a pivot among `pivots`.
    pub(super) fn solve(
        &mut self,
        points: Range<usize>,
        pivots: Option<&Range<usize>>,
    ) -> DenseRows<F> {
        let (problem, cutoffs) = (self.problem, self.problem.cutoffs);
        let cutoff = if pivots.is_some() { cutoffs.few_rows } else { cutoffs.whole_basis };
        let rows = self.residues.row_count().max(cutoffs.least_rows);
        let fits = |delay| problem.columns(&points).len() <= delay * cutoff * rows;
        if points.len() <= 1 || fits(1) || (fits(MONOMIAL_DELAY) && problem.transform().is_none()) {
            return iterative::solve(problem, &self.residues, &mut self.ranking, points, pivots);
        }
        let start = self.ranking.weights.clone();
        let middle = points.start + points.len().div_ceil(2);
        let mut first = self.solve(points.start..middle, None);
        self.update_residues(&mut first, middle..points.end);
        let second = self.solve(middle..points.end, pivots);

        let weights = &self.ranking.weights;
        let heaviest = match pivots {
            Some(pivots) => self.ranking.least(pivots).last().map(|&i| weights[i]),
            None => weights.iter().copied().max(),
        };
        let bound = heaviest.map_or(0, |weight| self.ranking.length_bound(weight, &start));
        second.times(first, bound, problem, &mut self.scratch)
    }

    fn update_residues(&mut self, basis: &mut DenseRows<F>, points: Range<usize>) {
        let (problem, field, size) = (self.problem, &self.problem.field, self.residues.row_count());
        // The kernel adds to its target, which holds the old residues.
        basis.add_to_diagonal(field, field.neg(field.one()));
        let (mut old, stride) = (Vec::new(), self.residues.column_count());
        basis.expand_at(problem, points, &mut self.scratch, |point, taylor| {
            let columns = problem.columns(&(point..point + 1));
            let count = columns.len();
            old.clear();
            (0..size).for_each(|i| old.extend_from_slice(&self.residues.row(i)[columns.clone()]));
            let new = &mut self.residues.as_mut_slice()[columns.start..];
            for (d, coefficient) in taylor.iter().enumerate() {
                if d > 0 {
                    old.rotate_right(1);
                    let carries = &problem.carries[columns.clone()];
                    old.chunks_exact_mut(count).for_each(|row| field.mul_assign(row, carries));
                }
                field.add_matrix_product(
                    RowsMut::strided(new, size, count, stride),
                    Rows::new(coefficient, size, size),
                    Rows::new(&old, size, count),
                );
            }
        });
        basis.add_to_diagonal(field, field.one());
    }
}
