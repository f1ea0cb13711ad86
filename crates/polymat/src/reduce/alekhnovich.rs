use std::ops::Range;

use agcodes_field::Field;

use super::Reducer;
use crate::matrix::order::{Position, Shift};
use crate::matrix::product_window;
use crate::matrix::sweep::{Lead, SimpleRows, sweep};
use crate::poly::deinterleave;
use crate::product::Estimator;
use crate::tuning::LEAST_LEAF;
use crate::{PolyError, PolyMatrix, TermOrder, WeakPopov};

/// Alekhnovich's divide-and-conquer form of [`MuldersStorjohann`](super::MuldersStorjohann).
///
/// The first simple transformations depend only on the top terms of each row. They are found
/// recursively from those, gathered in a matrix, and applied by one fast product, as in the
/// half-gcd. An `n x n` matrix of degree `d`, whose row degrees exceed the degree of its
/// determinant by `Δ` in all, takes `Õ(n^ω (Δ + d))` field operations. Since all rows descend
/// together, that is `Õ(n^ω d)` when they fall by similar amounts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Alekhnovich;

impl<F: Field> Reducer<F> for Alekhnovich {
    fn name(&self) -> &str {
        "alekhnovich"
    }

    fn reduce(&self, basis: &PolyMatrix<F>, order: &TermOrder) -> Result<WeakPopov<F>, PolyError> {
        order.check(basis)?;
        WeakPopov::new(with_distinct_pivots(basis, &order.shift()), order)
    }
}

/// The number of levels at which the recursion ends, for this many rows or columns.
pub(super) fn leaf_levels(costs: &Estimator, size: usize) -> usize {
    LEAST_LEAF.max(3 * costs.crossover() / size.max(1))
}

pub(super) fn with_distinct_pivots<F: Field>(
    matrix: &PolyMatrix<F>,
    shift: &Shift,
) -> PolyMatrix<F> {
    let leaf = leaf_levels(&Estimator::new(matrix.field()), matrix.row_count().max(shift.len()));
    reduce_with_leaf(matrix, shift, leaf)
}

pub(super) fn reduce_with_leaf<F: Field>(
    matrix: &PolyMatrix<F>,
    shift: &Shift,
    leaf: usize,
) -> PolyMatrix<F> {
    let (field, rows) = (matrix.field(), matrix.row_count());
    let mut descent =
        Descent { ranks: &shift.ranks, leaf, levels: Vec::new(), growth: vec![0; rows] };
    let mut current = None;
    let mut len = 0;
    loop {
        let matrix: &PolyMatrix<F> = current.as_ref().unwrap_or(matrix);
        if shift.has_distinct_pivots(matrix) {
            break;
        }
        let longest = matrix.column_lens().into_iter().take(shift.len()).max().unwrap_or(0);
        len = len.max(longest / 2 + 1).max(leaf.min(longest + longest / 8));
        let leads: Vec<_> = matrix.rows().map(|row| shift.lead(row)).collect();
        let before: Vec<_> = leads.iter().map(|lead| lead.map_or(0, |lead| lead.level)).collect();
        let heads = PolyMatrix::from_fn(field, rows, shift.len(), |i, j| {
            matrix[(i, j)].moved(len as i64 - 1 + shift.levels[j] - before[i])
        });
        descent.levels.clone_from(&before);
        let precisions: Vec<_> = leads.iter().map(|lead| lead.map_or(0, |_| len)).collect();
        let step = descent.descend(&heads, len, &precisions).expect("two rows share a pivot");
        let transformation = PolyMatrix::from_fn(field, rows, rows, |i, k| {
            step[(i, k)].moved(descent.levels[i] - before[k])
        });
        current = Some(&transformation * matrix);
    }
    current.unwrap_or_else(|| matrix.clone())
}

/// The state of the rows during the recursion.
///
/// A row is seen through its leading coefficients, or *heads*: `len` coefficients in each column, moved so that the terms on
/// the row's level have degree `len - 1`. Of these only the highest, as many as the row's
/// *precision*, are sure to be right. A simple transformation is then a combination of heads with
/// constant factors, and a row that loses a level is multiplied by x. So the degrees depend on
/// `len` alone, however far apart the levels are.
struct Descent<'a> {
    ranks: &'a [usize],
    leaf: usize,
    /// No row has a term above its level.
    levels: Vec<i64>,
    growth: Vec<usize>,
}

impl Descent<'_> {
    /// Applies the simple transformations that the heads determine, and returns the matrix that
    /// takes the heads to the new ones. `None` stands for the identity.
    fn descend<F: Field>(
        &mut self,
        heads: &PolyMatrix<F>,
        len: usize,
        precisions: &[usize],
    ) -> Option<PolyMatrix<F>> {
        if self.is_settled(heads, len, precisions) {
            return None;
        }
        if len <= self.leaf {
            let mut rows = Leaf::new(heads, len, precisions, self.ranks, &self.levels);
            sweep(heads.field(), &mut rows, &mut self.growth, self.ranks.len());
            return Some(rows.finish(&mut self.levels));
        }
        let (upper, lower) = (len.div_ceil(2), len / 2);
        let capped: Vec<_> = precisions.iter().map(|&precision| precision.min(upper)).collect();
        let first = self.descend(&heads.map(&|f| f.shifted_down(lower)), upper, &capped)?;
        let remaining = first.rows().map(|row| {
            let used = row.iter().zip(precisions);
            let left =
                used.filter_map(|(f, precision)| Some(precision.saturating_sub(f.degree()?)));
            left.fold(lower, usize::min)
        });
        let remaining: Vec<_> = remaining.collect();
        let second = self.descend(&product_window(&first, heads, upper..len), lower, &remaining);
        Some(match second {
            Some(second) => &second * &first,
            None => first,
        })
    }

    /// Whether the rows with some precision lead on their levels, in different columns.
    fn is_settled<F: Field>(
        &self,
        heads: &PolyMatrix<F>,
        len: usize,
        precisions: &[usize],
    ) -> bool {
        let mut taken = vec![false; self.ranks.len()];
        heads.rows().zip(precisions).filter(|&(_, &precision)| precision > 0).all(|(row, _)| {
            let on_level = row.iter().zip(self.ranks).filter(|(f, _)| f.len() == len);
            let lead = on_level.map(|(_, &rank)| rank).max();
            lead.is_some_and(|rank| !std::mem::replace(&mut taken[rank], true))
        })
    }
}

/// One row at the end of the recursion.
struct LeafRow<E> {
    /// The terms of the heads, greatest first.
    terms: Vec<E>,
    /// Those that are right and not yet known to be zero.
    known: Range<usize>,
    level: i64,
    /// The row of the transformation, power after power of x. It is not moved as the row loses
    /// levels; its constant term lies that many powers below the middle.
    multipliers: Vec<E>,
    /// Where those may be nonzero.
    used: Range<usize>,
}

struct Leaf<'a, F: Field> {
    field: &'a F,
    len: usize,
    columns: usize,
    rows: Vec<LeafRow<F::Element>>,
}

impl<'a, F: Field> Leaf<'a, F> {
    fn new(
        heads: &'a PolyMatrix<F>,
        len: usize,
        precisions: &[usize],
        ranks: &[usize],
        levels: &[i64],
    ) -> Self {
        let (field, count, columns) = (heads.field(), heads.row_count(), ranks.len());
        let rows = heads.rows().enumerate().map(|(i, row)| {
            let mut terms = vec![field.zero(); len * columns];
            for (f, rank) in row.iter().zip(ranks) {
                for (k, &c) in f.coefficients().iter().enumerate() {
                    terms[(len - k) * columns - 1 - rank] = c;
                }
            }
            let mut multipliers = vec![field.zero(); (2 * len + 1) * count];
            let one = len * count + i;
            multipliers[one] = field.one();
            LeafRow {
                terms,
                known: 0..precisions[i] * columns,
                level: levels[i],
                multipliers,
                used: one..one + 1,
            }
        });
        Self { field, len, columns, rows: rows.collect() }
    }

    /// Lowers the levels, and returns the transformation.
    fn finish(self, levels: &mut [i64]) -> PolyMatrix<F> {
        let count = self.rows.len();
        let mut entries = Vec::with_capacity(count * count);
        for (row, level) in self.rows.iter().zip(levels) {
            let lost = row.known.start / self.columns;
            *level -= lost as i64;
            let powers = &row.multipliers[(self.len - lost) * count..row.used.end];
            deinterleave(self.field, powers, count, &mut entries);
        }
        PolyMatrix::from_entries(self.field, count, count, entries)
    }
}

impl<F: Field> SimpleRows<F::Element> for Leaf<'_, F> {
    fn lead(&mut self, row: usize) -> Option<Lead<F::Element>> {
        let (row, zero) = (&mut self.rows[row], self.field.zero());
        row.known.start += row.terms[row.known.clone()].iter().take_while(|&&c| c == zero).count();
        let index = row.known.clone().next()?;
        let level = row.level - (index / self.columns) as i64;
        let position = Position { level, rank: self.columns - 1 - index % self.columns };
        Some(Lead { position, coefficient: row.terms[index] })
    }

    /// Rows take turns by their precision, so that all get as far as it allows.
    fn urgency(&self, row: usize, _: Position) -> i64 {
        self.rows[row].known.len().div_ceil(self.columns) as i64
    }

    fn cancel(&mut self, row: usize, c: F::Element, k: usize, pivot: usize) {
        let count = self.rows.len();
        let [row, pivot] =
            self.rows.get_disjoint_mut([row, pivot]).expect("a row is not its own pivot");
        let len = row.known.len().min(pivot.known.len());
        row.known.end = row.known.start + len;
        self.field.add_scaled(
            &mut row.terms[row.known.clone()],
            c,
            &pivot.terms[pivot.known.start..][..len],
        );
        // The power by which the pivot has lost more levels than the row.
        let power = k as i64 - (row.level - pivot.level);
        let start = (pivot.used.start as i64 + power * count as i64) as usize;
        let end = start + pivot.used.len();
        self.field.add_scaled(
            &mut row.multipliers[start..end],
            c,
            &pivot.multipliers[pivot.used.clone()],
        );
        row.used = row.used.start.min(start)..row.used.end.max(end);
    }
}
