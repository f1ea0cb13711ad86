//! Products of polynomial matrices whose entries differ widely in degree.
//!
//! The inner index is split into classes of similar degrees, and each class is one product. In
//! that, the rows of the left factor and the columns of the right lose their common power of x,
//! and the long ones are cut into pieces that act as further rows and columns.

use std::ops::Range;
use std::sync::Mutex;

use agcodes_field::Field;

use super::cost::Costs;
use super::plan::{self, Side};
use super::{add_product_window, execute, parallel};
use crate::{Poly, PolyMatrix};

/// Inner indices share a class if their degrees are within this factor.
const CLASS_RATIO: usize = 4;

/// The rows of the left factor, or the columns of the right one, within one class.
struct Lines<'a, E> {
    /// Line after line.
    entries: Vec<&'a [E]>,
    spans: Vec<Range<usize>>,
    /// For each index of the class, the number of nonzero entries and of their coefficients.
    totals: Vec<(usize, usize)>,
}

impl<'a, E: Copy + Eq> Lines<'a, E> {
    fn new(
        count: usize,
        class: &[usize],
        zero: E,
        entry: impl Fn(usize, usize) -> &'a [E],
    ) -> Self {
        let mut entries = Vec::with_capacity(count * class.len());
        let mut totals = vec![(0, 0); class.len()];
        let line = |i| {
            let (mut low, mut high) = (usize::MAX, 0);
            for (&k, total) in class.iter().zip(&mut totals) {
                let coefficients = entry(i, k);
                entries.push(coefficients);
                if let Some(first) = coefficients.iter().position(|&c| c != zero) {
                    (low, high) = (low.min(first), high.max(coefficients.len()));
                    *total = (total.0 + 1, total.1 + coefficients.len() - first);
                }
            }
            low.min(high)..high
        };
        let spans = (0..count).map(line).collect();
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

/// The coefficients in `window` of the product `a b`, moved down to start at `x^0`.
pub(crate) fn product_window<F: Field>(
    a: &PolyMatrix<F>,
    b: &PolyMatrix<F>,
    window: Range<usize>,
) -> PolyMatrix<F> {
    let (field, rows, columns) = (a.field(), a.row_count(), b.column_count());
    assert_eq!(a.column_count(), b.row_count(), "the inner dimensions of the product differ");
    assert!(field == b.field(), "the matrices lie over different fields");
    a.assert_field(field);
    b.assert_field(field);

    let lens: Vec<_> =
        a.column_lens().into_iter().zip(b.row_lens()).map(<[usize; 2]>::from).collect();
    let longest = lens.iter().fold([0; 2], |most, len| [0, 1].map(|s| len[s].max(most[s])));
    let class_of = |k: usize| [0, 1].map(|s| (longest[s] / lens[k][s]).ilog(CLASS_RATIO));
    let mut inner: Vec<_> = (0..lens.len()).filter(|&k| !lens[k].contains(&0)).collect();
    inner.sort_unstable_by_key(|&k| (class_of(k), k));

    let costs = Costs::new(field);
    let sums: Vec<_> = (0..rows * columns).map(|_| Mutex::new(Vec::new())).collect();
    let sum = |i: usize, j: usize| sums[i * columns + j].lock().expect("no sum panics");
    for class in inner.chunk_by(|&k, &l| class_of(k) == class_of(l)) {
        let mut left = Lines::new(rows, class, field.zero(), |i, k| below(&a[(i, k)], window.end));
        let mut right =
            Lines::new(columns, class, field.zero(), |j, k| below(&b[(k, j)], window.end));
        left.clip(&right, &window);
        right.clip(&left, &window);
        let (Some(row_side), Some(column_side)) = (left.side(), right.side()) else { continue };
        let pairs: usize = left.totals.iter().zip(&right.totals).map(|(l, r)| l.0 * r.0).sum();
        let full_mean = |side: &Side<'_>| {
            side.mean_len
                + side.spans.iter().map(|span| span.start).sum::<usize>() / side.spans.len()
        };
        let lens = [full_mean(&row_side), full_mean(&column_side)];
        let entrywise = pairs as f64 * (plan::choose_scalar(&costs, lens, &window).0 + Costs::CALL);
        let sides = [row_side, column_side];
        let Some(plan) = plan::choose(&costs, sides, class.len(), &window, entrywise) else {
            parallel::for_each_index(rows, parallel::is_worthwhile(entrywise), &|i| {
                let factors = left.entries[i * class.len()..][..class.len()].iter().enumerate();
                for (k, f) in factors.filter(|(_, f)| !f.is_empty()) {
                    let row = right.entries[k..].iter().step_by(class.len()).enumerate();
                    for (j, g) in row.filter(|(_, g)| !g.is_empty()) {
                        let len =
                            (f.len() + g.len() - 1).min(window.end).saturating_sub(window.start);
                        add_product_window(
                            field,
                            grown(field, &mut sum(i, j), len),
                            window.start,
                            f,
                            g,
                        );
                    }
                }
            });
            continue;
        };
        let entries = [&left.entries[..], &right.entries[..]];
        execute(field, &plan, sides, entries, &window, &|i, j, start, terms| {
            let mut sum = sum(i, j);
            if sum.is_empty() && start == 0 {
                *sum = terms;
            } else {
                field.add_assign(&mut grown(field, &mut sum, start + terms.len())[start..], &terms);
            }
        });
    }
    let entry = |sum: Mutex<_>| Poly::new(field, sum.into_inner().expect("no sum panics"));
    PolyMatrix::from_entries(field, rows, columns, sums.into_iter().map(entry).collect())
}

fn below<F: Field>(f: &Poly<F>, end: usize) -> &[F::Element] {
    &f.coefficients()[..f.len().min(end)]
}

/// The first `len` coefficients, after padding with zeros.
fn grown<'a, F: Field>(
    field: &F,
    sum: &'a mut Vec<F::Element>,
    len: usize,
) -> &'a mut [F::Element] {
    if sum.len() < len {
        sum.resize(len, field.zero());
    }
    &mut sum[..len]
}
