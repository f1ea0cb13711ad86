//! The tree of a recursion, and the residues at its leaves.

use std::ops::Range;

use agcodes_field::{Field, Matrix};

use super::{Interpolants, LANES};
use crate::tuning::MONOMIAL_DELAY;

/// Residues are copied to the leaves in pieces of about this many, each of which is then freed.
const MOVED_AT_ONCE: usize = 1 << 22;

/// What is wanted of the basis for some points.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Basis,
    FewRows,
    /// Only the steps of the dual problem.
    DualSteps,
}

impl Goal {
    /// Where `points` are split. The first part needs its whole basis.
    pub(super) fn middle(self, points: &Range<usize>) -> usize {
        // A basis that only updates residues should be smaller than the part that it serves.
        points.start
            + match self {
                Self::DualSteps => 1 << (points.len() / 3).max(1).ilog2(),
                _ => points.len().div_ceil(2),
            }
    }
}

/// Points that are taken one by one, with their residues in the first columns of a matrix. Those
/// lie together in the cache, can go to any thread, and are freed once the leaf is done.
pub(super) struct Leaf<F: Field> {
    pub(super) points: Range<usize>,
    pub(super) residues: Matrix<F>,
}

/// The length of a row of so many residues. An odd number of vectors keeps the rows out of each
/// other's cache sets.
pub(super) fn stride(columns: usize) -> usize {
    columns.next_multiple_of(LANES) | LANES
}

/// The leaves, the first one last.
pub(super) fn cut<F: Field>(
    problem: &Interpolants<F>,
    residues: Matrix<F>,
    goal: Goal,
) -> Vec<Leaf<F>> {
    let (size, total, cutoffs) = (residues.row_count(), residues.column_count(), problem.cutoffs);
    let is_leaf = |points: &Range<usize>, own: Goal| {
        let (mut columns, mut cutoff) = (problem.columns(points).len(), cutoffs.whole_basis);
        if goal == Goal::DualSteps {
            columns = (size * points.len()).saturating_sub(columns).max(points.len());
            cutoff = cutoffs.dual_basis;
        }
        if own != Goal::Basis {
            cutoff = cutoffs.few_rows;
        }
        let fits = |delay| columns <= delay * cutoff * size.max(cutoffs.least_rows);
        points.len() <= 1 || fits(1) || (fits(MONOMIAL_DELAY) && problem.transform().is_none())
    };
    let points = 0..problem.points.len();
    if is_leaf(&points, goal) {
        return vec![Leaf { points, residues }];
    }
    let (mut pending, mut leaves) = (vec![(points, goal)], Vec::new());
    while let Some((points, own)) = pending.pop() {
        if is_leaf(&points, own) {
            let stride = stride(problem.columns(&points).len());
            leaves.push((points, stride, Vec::with_capacity(size * stride)));
        } else {
            let middle = own.middle(&points);
            pending.extend([(points.start..middle, Goal::Basis), (middle..points.end, own)]);
        }
    }
    // Going from the last row up lets the matrix shrink while the leaves grow.
    let mut entries = residues.into_entries();
    for i in (0..size).rev() {
        for (points, stride, rows) in &mut leaves {
            rows.extend_from_slice(&entries[i * total..][problem.columns(points)]);
            rows.resize((size - i) * *stride, problem.field.zero());
        }
        entries.truncate(i * total);
        if entries.capacity() - entries.len() >= MOVED_AT_ONCE {
            entries.shrink_to_fit();
        }
    }
    let turned = |(points, stride, mut rows): (_, usize, Vec<_>)| {
        for i in 0..size / 2 {
            let (above, below) = rows.split_at_mut((size - 1 - i) * stride);
            above[i * stride..][..stride].swap_with_slice(&mut below[..stride]);
        }
        let residues = Matrix::new(&problem.field, size, stride, rows).expect("a row for each");
        Leaf { points, residues }
    };
    leaves.into_iter().map(turned).collect()
}
