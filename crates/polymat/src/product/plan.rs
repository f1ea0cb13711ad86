//! The choice of a method for a product, and of the pieces into which long entries are cut.

use std::ops::Range;

use super::cost::Costs;
use super::{Shape, evaluation, fourier};

/// The rows of the left factor, or the columns of the right one, as the planner sees them.
#[derive(Debug, Clone, Copy)]
pub(super) struct Side<'a> {
    /// For each, the powers of x that occur in it.
    pub(super) spans: &'a [Range<usize>],
    /// The fraction of the entries that are nonzero.
    pub(super) density: f64,
    /// The mean number of coefficients in those.
    pub(super) mean_len: usize,
}

impl<'a> Side<'a> {
    /// The two factors of a product of polynomials.
    pub(super) fn scalars(spans: &'a [Range<usize>; 2]) -> [Self; 2] {
        [0, 1].map(|s| Self { spans: &spans[s..=s], density: 1.0, mean_len: spans[s].len() })
    }

    /// Each row or column with the part of its span that one piece covers.
    pub(super) fn pieces(&self, len: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
        self.spans.iter().enumerate().flat_map(move |(i, span)| {
            span.clone().step_by(len).map(move |start| (i, start..span.end.min(start + len)))
        })
    }

    /// The number of pieces, and the lowest and highest power at which one starts.
    fn extent(&self, len: usize) -> (usize, usize, usize) {
        let spans = self.spans.iter().filter(|span| !span.is_empty());
        spans.fold((0, usize::MAX, 0), |(total, lowest, highest), span| {
            let count = if span.len() <= len { 1 } else { span.len().div_ceil(len) };
            (total + count, lowest.min(span.start), highest.max(span.start + (count - 1) * len))
        })
    }

    /// The longest span and its halves, quarters and so on, down to about `floor`.
    fn piece_lens(&self, floor: usize) -> impl Iterator<Item = usize> + Clone {
        let longest = self.spans.iter().map(Range::len).max();
        std::iter::successors(longest, move |&len| (len > floor).then(|| len.div_ceil(2)))
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Method {
    Evaluation,
    /// Evaluation of the transposed product, which has the longer rows.
    TransposedEvaluation,
    Fourier(fourier::Plan),
}

#[derive(Debug, Clone)]
pub(super) struct Plan {
    pub(super) method: Method,
    /// The product of the pieces.
    pub(super) shape: Shape,
    /// In nanoseconds.
    pub(super) cost: f64,
}

/// The cheapest plan that costs less than `budget`, for a product of which `window` is wanted.
pub(super) fn choose(
    costs: &Costs,
    [left, right]: [Side<'_>; 2],
    inner: usize,
    window: &Range<usize>,
    mut budget: f64,
) -> Option<Plan> {
    let limit = fourier::Plan::natural_limit(costs.characteristic);
    let floor = (2 * left.mean_len.min(right.mean_len)).min(limit / 2).max(1);
    let is_scalar = inner == 1 && left.spans.len() == 1 && right.spans.len() == 1;
    let mut best = None;
    for left_len in left.piece_lens(floor) {
        let (rows, left_low, left_high) = left.extent(left_len);
        for right_len in right.piece_lens(floor) {
            let (columns, right_low, right_high) = right.extent(right_len);
            let end = window.end.saturating_sub(left_low + right_low).min(left_len + right_len - 1);
            let start = window.start.saturating_sub(left_high + right_high).min(end);
            let shape =
                Shape { rows, inner, columns, lens: [left_len, right_len], window: start..end };
            let delivery =
                (rows * columns) as f64 * (2.0 * Costs::CALL + 0.1 * (end - start) as f64);
            let mut consider = |method, cost: f64| {
                if cost + delivery < budget {
                    budget = cost + delivery;
                    best = Some(Plan { method, shape: shape.clone(), cost: budget });
                }
            };
            if let Some(plan) = fourier::Plan::new(costs, &shape) {
                consider(Method::Fourier(plan), plan.cost(&shape, [left.density, right.density]));
            }
            if is_scalar {
                continue;
            }
            if (columns, right_len) >= (rows, left_len) {
                consider(Method::Evaluation, evaluation::cost(costs, &shape));
            } else {
                consider(
                    Method::TransposedEvaluation,
                    evaluation::cost(costs, &shape.transposed()),
                );
            }
        }
    }
    best
}

/// The cost of a product of two polynomials, and the plan if that beats Karatsuba's method.
pub(super) fn choose_scalar(
    costs: &Costs,
    lens: [usize; 2],
    window: &Range<usize>,
) -> (f64, Option<Plan>) {
    let karatsuba = costs.karatsuba(lens);
    if karatsuba < fourier::LEAST_COST {
        return (karatsuba, None);
    }
    let plan = choose(costs, Side::scalars(&lens.map(|len| 0..len)), 1, window, karatsuba);
    (plan.as_ref().map_or(karatsuba, |plan| plan.cost), plan)
}
