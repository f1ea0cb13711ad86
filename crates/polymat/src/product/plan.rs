//! The choice of a method for a product, and of the pieces into which long entries are cut.

use std::ops::Range;

use super::cost::Estimator;
use super::{Shape, evaluation, fourier};
use crate::tuning::{CALL_TIME, DELIVERY_TIME, LEAST_FOURIER_TIME};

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
    fn scalars(spans: &'a [Range<usize>; 2]) -> [Self; 2] {
        [0, 1].map(|s| Self { spans: &spans[s..=s], density: 1.0, mean_len: spans[s].len() })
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

/// The rows and columns that a plan multiplies.
pub(super) struct Pieces {
    /// As the method sees it, which may be transposed.
    pub(super) shape: Shape,
    is_transposed: bool,
    /// For each factor, the line that each piece comes from, and the powers of x that it covers.
    sides: [Vec<(usize, Range<usize>)>; 2],
}

impl Pieces {
    pub(super) fn new(plan: &Plan, spans: [&[Range<usize>]; 2]) -> Self {
        let mut sides = [Vec::new(), Vec::new()];
        for ((pieces, spans), len) in sides.iter_mut().zip(spans).zip(plan.shape.lens) {
            for (line, span) in spans.iter().enumerate() {
                for start in span.clone().step_by(len) {
                    pieces.push((line, start..span.end.min(start + len)));
                }
            }
        }
        let is_transposed = matches!(plan.method, Method::TransposedEvaluation);
        let shape = if is_transposed { plan.shape.transposed() } else { plan.shape.clone() };
        Self { shape, is_transposed, sides }
    }

    /// Visits the operands in their order, each as a number from `lines` and a range of powers.
    pub(super) fn for_each_entry(
        &self,
        lines: [&[usize]; 2],
        visit: &mut dyn FnMut(usize, &Range<usize>),
    ) {
        let (inner, left) = (self.shape.inner, usize::from(self.is_transposed));
        for (line, span) in &self.sides[left] {
            for k in 0..inner {
                visit(lines[left][line * inner + k], span);
            }
        }
        for k in 0..inner {
            for (line, span) in &self.sides[1 - left] {
                visit(lines[1 - left][line * inner + k], span);
            }
        }
    }

    /// The row, the column and the powers of x to which an entry of the pieces' product belongs.
    pub(super) fn destination(&self, i: usize, j: usize) -> (usize, usize, Range<usize>) {
        let (i, j) = if self.is_transposed { (j, i) } else { (i, j) };
        let ((row, low), (column, high)) = (&self.sides[0][i], &self.sides[1][j]);
        (*row, *column, low.start + high.start..low.end + high.end - 1)
    }
}

/// The cheapest plan that costs less than `budget`, for a product of which `window` is wanted.
pub(super) fn choose(
    costs: &Estimator,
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
                (rows * columns) as f64 * (2.0 * CALL_TIME + DELIVERY_TIME * (end - start) as f64);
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
    costs: &Estimator,
    lens: [usize; 2],
    window: &Range<usize>,
) -> (f64, Option<Plan>) {
    let karatsuba = costs.karatsuba(lens);
    if karatsuba < LEAST_FOURIER_TIME {
        return (karatsuba, None);
    }
    let plan = choose(costs, Side::scalars(&lens.map(|len| 0..len)), 1, window, karatsuba);
    (plan.as_ref().map_or(karatsuba, |plan| plan.cost), plan)
}
