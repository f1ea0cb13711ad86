//! The least interpolants of many simple conditions at each point, by way of the dual problem.
//!
//! With c conditions on ρ rows, an interpolant's value lies in a space of dimension ρ − c. Taken as
//! conditions, under the opposite order, those spaces give the dual problem. If S is its step at α,
//! the original step is (x − α) S^(−T). Where c is well above ρ/2, the dual has far fewer residues
//! and shorter bases, and a few rows are quickly multiplied out from the steps.

use std::ops::Range;
use std::sync::OnceLock;

use agcodes_field::{Field, Matrix};

use super::Interpolants;
use super::dense::DenseRows;
use super::leaves::{self, Goal, Leaf};
use super::log::Log;
use super::pivoting::{Pivoting, sort_pairs};
use super::ranking::Ranking;
use super::recursive::Recursion;
use crate::parallel::{self, for_each_chunk};
use crate::tuning::{DUAL_CONDITIONS, DUAL_LEAST_ROWS, REPLAYED_STEPS};

/// The number of columns that are read to see how many are zero.
const SAMPLE: usize = 127;

/// Whether the dual is likely to be quicker.
pub(super) fn pays<F: Field>(
    problem: &Interpolants<F>,
    residues: &Matrix<F>,
    ranking: &Ranking,
    pivots: &Range<usize>,
) -> bool {
    let (size, points, columns) =
        (residues.row_count(), problem.points.len(), residues.column_count());
    let is_enough = |columns: usize| columns as f64 >= DUAL_CONDITIONS * (size * points) as f64;
    let is_short = (1..=REPLAYED_STEPS / 2 * size).contains(&points);
    if !problem.carries.is_empty() || size < DUAL_LEAST_ROWS || !is_short || !is_enough(columns) {
        return false;
    }
    let is_used = |j: &usize| residues.rows().any(|row| !problem.field.is_zero(row[*j]));
    let used = columns / SAMPLE * (0..SAMPLE).map(|k| k * columns / SAMPLE).filter(is_used).count();
    is_enough(used) && ranking.ends_balanced(used, points, pivots)
}

/// The rows of the basis up to the least with a pivot among `pivots`.
pub(super) fn least_rows<F: Field>(
    problem: &Interpolants<F>,
    residues: Matrix<F>,
    ranking: &Ranking,
    pivots: &Range<usize>,
) -> DenseRows<F> {
    let (field, size) = (&problem.field, residues.row_count());
    let time = (size * size * residues.column_count()) as f64 * field.costs().product;
    let leaves = leaves::cut(problem, residues, Goal::DualSteps);
    let mut parts: Vec<_> = leaves.into_iter().map(|leaf| (leaf, Vec::new())).collect();
    for_each_chunk(&mut parts, 1, parallel::is_worthwhile(time), &|_, parts| {
        parts[0].1 = dualize(problem, &mut parts[0].0, ranking.rows());
    });
    let dual = with_columns(problem, parts.iter().rev().flat_map(|part| &part.1));
    let log = Log::new(size, dual.points.len(), dual.column_count(), true);
    let leaves = parts.into_iter().map(|part| part.0).collect();
    let mut recursion =
        Recursion { problem: &dual, leaves, ranking: ranking.opposite(), log: Some(log) };
    recursion.take_steps();
    let log = recursion.log.expect("it was given one");
    log.rows(&dual, 0..log.len(), recursion.ranking.opposite().least(pivots))
}

/// Replaces the residues at each point by a basis of their left kernel, as columns, and gives the
/// numbers of those. A zero column stands for an empty basis.
fn dualize<F: Field>(
    problem: &Interpolants<F>,
    leaf: &mut Leaf<F>,
    ranked: &[usize],
) -> Vec<usize> {
    let (field, size, offset) = (&problem.field, ranked.len(), problem.starts[leaf.points.start]);
    let (mut pivoting, mut keys, mut layer) = (Pivoting::new(field), Vec::new(), Vec::new());
    let (mut counts, mut rows, mut multiples) = (Vec::new(), Vec::new(), Vec::new());
    for point in leaf.points.clone() {
        // Sorted so, conditions on different blocks of rows meet only as blocks of zeros.
        let first_row = |j| ranked.iter().position(|&i| !field.is_zero(leaf.residues[(i, j)]));
        let columns = problem.columns(&(point..point + 1)).map(|j| j - offset);
        keys.clear();
        keys.extend(columns.map(|j| (first_row(j).unwrap_or(size), j)));
        sort_pairs(&mut keys);
        layer.clear();
        layer.extend(keys.iter().map(|key| key.1));
        pivoting.choose(
            field,
            leaf.residues.as_slice(),
            leaf.residues.column_count(),
            &layer,
            ranked,
        );
        let (pivots, others) = pivoting.rows();
        counts.push(others.len());
        rows.extend(pivots.iter().chain(others));
        pivoting.extend_by_pivot(&mut multiples);
    }
    let stride = leaves::stride(counts.iter().map(|&count| count.max(1)).sum());
    leaf.residues = Matrix::zero(field, size, stride);
    let (mut start, mut multiples) = (0, &multiples[..]);
    for (count, rows) in counts.iter_mut().zip(rows.chunks_exact(size)) {
        let (pivots, others): (&[usize], _) = rows.split_at(size - *count);
        for &i in pivots {
            let own = multiples.split_off(..*count).expect("each pivot has its multiples");
            leaf.residues.row_mut(i)[start..start + *count].copy_from_slice(own);
        }
        for (k, &i) in others.iter().enumerate() {
            leaf.residues[(i, start + k)] = field.one();
        }
        *count = others.len().max(1);
        start += *count;
    }
    counts
}

/// The problem with these numbers of simple conditions at the same points.
fn with_columns<'a, F: Field>(
    problem: &Interpolants<F>,
    counts: impl Iterator<Item = &'a usize>,
) -> Interpolants<F> {
    let (mut starts, mut column_points) = (vec![0], Vec::new());
    for (&point, count) in problem.points.iter().zip(counts) {
        column_points.resize(column_points.len() + count, point);
        starts.push(column_points.len());
    }
    Interpolants {
        field: problem.field.clone(),
        points: problem.points.clone(),
        starts,
        depths: vec![0; column_points.len()],
        column_points,
        carries: Vec::new(),
        permutation: Vec::new(),
        transform: OnceLock::from(problem.transform().cloned()),
        cutoffs: problem.cutoffs,
    }
}
