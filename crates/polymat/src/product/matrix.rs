//! Products of polynomial matrices whose entries differ widely in degree.
//!
//! The inner index is split into classes of similar degrees, and each class is one product. In
//! that, the rows of the left factor and the columns of the right lose their common power of x,
//! and the long ones are cut into pieces that act as further rows and columns.

use std::ops::Range;
use std::sync::Mutex;

use agcodes_field::{Field, sort_by_key};

use super::cost::Estimator;
use super::plan::{self, Plan, Side};
use super::{add_product_window, execute};
use crate::parallel;
use crate::tuning::CALL_TIME;

/// Inner indices share a class if their degrees are within this factor.
const CLASS_RATIO: usize = 4;

/// The rows of the left factor, or the columns of the right one, within one class.
struct Lines {
    /// The numbers of the entries, line after line.
    entries: Vec<usize>,
    spans: Vec<Range<usize>>,
    /// For each index of the class, the number of nonzero entries and of their coefficients.
    totals: Vec<(usize, usize)>,
}

impl Lines {
    /// `supports` has the powers of x that occur in each entry, and `entry` finds one by its line
    /// and inner index.
    fn new(
        count: usize,
        class: &[usize],
        supports: &[Range<usize>],
        entry: &dyn Fn(usize, usize) -> usize,
    ) -> Self {
        let (mut entries, mut spans) = (Vec::with_capacity(count * class.len()), Vec::new());
        let mut totals = vec![(0, 0); class.len()];
        for line in 0..count {
            let (mut low, mut high) = (usize::MAX, 0);
            for (&k, total) in class.iter().zip(&mut totals) {
                let number = entry(line, k);
                entries.push(number);
                let support = &supports[number];
                if !support.is_empty() {
                    (low, high) = (low.min(support.start), high.max(support.end));
                    *total = (total.0 + 1, total.1 + support.len());
                }
            }
            spans.push(low.min(high)..high);
        }
        Self { entries, spans, totals }
    }

    /// Leaves out the powers that no term of the other factor takes into the window.
    fn clip(&mut self, other: &Self, window: &Range<usize>) {
        let spans = other.spans.iter().filter(|span| !span.is_empty());
        let (low, high) = spans
            .fold((usize::MAX, 0), |(low, high), span| (span.start.min(low), span.end.max(high)));
        for span in &mut self.spans {
            *span = span.start.max((window.start + 1).saturating_sub(high))
                ..span.end.min(window.end.saturating_sub(low));
        }
    }

    /// `None` if all is zero.
    fn side(&self) -> Option<Side<'_>> {
        let (nonzero, coefficients) =
            self.totals.iter().fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1));
        let lines = self.spans.iter().filter(|span| !span.is_empty()).count();
        let density = (nonzero as f64 / (lines * self.totals.len()) as f64).min(1.0);
        let coefficients = (lines > 0).then_some(coefficients)?;
        Some(Side { spans: &self.spans, density, mean_len: coefficients.checked_div(nonzero)? })
    }
}

/// The part of a product that one class of inner indices gives.
struct Class {
    lines: [Lines; 2],
    size: usize,
    /// The plan, or else the time of multiplying entry by entry.
    plan: Result<Plan, f64>,
}

fn classes(
    costs: &Estimator,
    [rows, inner, columns]: [usize; 3],
    supports: &[Range<usize>],
    window: &Range<usize>,
) -> Vec<Class> {
    let left = |i: usize, k: usize| i * inner + k;
    let right = |j: usize, k: usize| rows * inner + k * columns + j;
    let lens_at = |k: usize| {
        let longest = (0..rows).map(|i| supports[left(i, k)].end).max();
        [longest, (0..columns).map(|j| supports[right(j, k)].end).max()].map(|len| len.unwrap_or(0))
    };
    let lens: Vec<_> = (0..inner).map(lens_at).collect();
    let longest = lens.iter().fold([0; 2], |most, len| [0, 1].map(|s| len[s].max(most[s])));
    let class_of = |k: usize| [0, 1].map(|s| (longest[s] / lens[k][s]).ilog(CLASS_RATIO));
    let mut indices: Vec<_> = (0..inner).filter(|&k| !lens[k].contains(&0)).collect();
    sort_by_key(&mut indices, |&k| class_of(k));

    let mut classes = Vec::new();
    for class in indices.chunk_by(|&k, &l| class_of(k) == class_of(l)) {
        let mut left = Lines::new(rows, class, supports, &left);
        let mut right = Lines::new(columns, class, supports, &right);
        left.clip(&right, window);
        right.clip(&left, window);
        let (Some(row_side), Some(column_side)) = (left.side(), right.side()) else { continue };
        let pairs: usize = left.totals.iter().zip(&right.totals).map(|(l, r)| l.0 * r.0).sum();
        let full_mean = |side: &Side<'_>| {
            side.mean_len
                + side.spans.iter().map(|span| span.start).sum::<usize>() / side.spans.len()
        };
        let lens = [full_mean(&row_side), full_mean(&column_side)];
        let entrywise = pairs as f64 * (plan::choose_scalar(costs, lens, window).0 + CALL_TIME);
        let plan = plan::choose(costs, [row_side, column_side], class.len(), window, entrywise);
        classes.push(Class {
            plan: plan.ok_or(entrywise),
            lines: [left, right],
            size: class.len(),
        });
    }
    classes
}

/// The coefficients in `window` of a product with these numbers of rows, inner indices and columns,
/// moved down to start at `x^0`. `entries` has both factors row by row, with no zeros on top.
pub(crate) fn matrix_product<F: Field>(
    field: &F,
    shape @ [rows, _, columns]: [usize; 3],
    entries: &[&[F::Element]],
    window: &Range<usize>,
) -> Vec<Vec<F::Element>> {
    let (zero, mut supports) = (field.zero(), Vec::with_capacity(entries.len()));
    for entry in entries {
        let entry = &entry[..entry.len().min(window.end)];
        supports.push(entry.iter().position(|&c| c != zero).map_or(0..0, |low| low..entry.len()));
    }
    let sums: Vec<_> = (0..rows * columns).map(|_| Mutex::new(Vec::new())).collect();
    let grown = |i: usize, j: usize, len: usize| {
        let mut sum = sums[i * columns + j].lock().expect("no sum panics");
        if sum.len() < len {
            sum.resize(len, zero);
        }
        sum
    };
    for Class { lines: [left, right], size, plan } in
        &classes(&Estimator::new(field), shape, &supports, window)
    {
        match plan {
            Ok(plan) => {
                let lines = [left, right].map(|lines| (&lines.entries[..], &lines.spans[..]));
                execute(field, plan, entries, lines, window, &|i, j, start, terms| {
                    let mut sum = grown(i, j, 0);
                    if sum.is_empty() && start == 0 {
                        *sum = terms;
                    } else {
                        drop(sum);
                        let end = start + terms.len();
                        field.add_assign(&mut grown(i, j, end)[start..end], &terms);
                    }
                });
            }
            Err(time) => parallel::for_each_index(rows, parallel::is_worthwhile(*time), &|i| {
                for k in 0..*size {
                    let f = entries[left.entries[i * size + k]];
                    for j in 0..if f.is_empty() { 0 } else { columns } {
                        let g = entries[right.entries[j * size + k]];
                        let end = if g.is_empty() { 0 } else { f.len() + g.len() - 1 };
                        if let Some(len @ 1..) = end.min(window.end).checked_sub(window.start) {
                            add_product_window(
                                field,
                                &mut grown(i, j, len)[..len],
                                window.start,
                                f,
                                g,
                            );
                        }
                    }
                }
            }),
        }
    }
    sums.into_iter().map(|sum| sum.into_inner().expect("no sum panics")).collect()
}
