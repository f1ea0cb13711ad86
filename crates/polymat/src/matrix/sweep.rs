//! The order in which simple transformations are applied.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use agcodes_field::Field;

use crate::matrix::order::Position;

/// The leading term of a row.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Lead<E> {
    pub(crate) position: Position,
    pub(crate) coefficient: E,
}

/// Rows in some representation that allows simple transformations.
pub(crate) trait SimpleRows<E> {
    /// The leading term of a row, or `None` if it has none that is known.
    fn lead(&mut self, row: usize) -> Option<Lead<E>>;

    /// Rows of greater urgency are reduced first.
    fn urgency(&self, _row: usize, lead: Position) -> i64 {
        lead.level
    }

    /// Adds `c x^k` times the row `pivot` to `row`, which cancels the leading term of `row`.
    fn cancel(&mut self, row: usize, c: E, k: usize, pivot: usize);
}

/// The row that holds a column.
#[derive(Clone, Copy)]
struct Pivot<E> {
    row: usize,
    lead: Lead<E>,
    /// Minus the inverse of the leading coefficient, once it has been needed.
    factor: Option<E>,
}

/// Applies simple transformations until no two rows lead in the same column.
///
/// The rows descend together, one level at a time. `growth` bounds the degree of the multipliers
/// that went into each row, and among rows on one level the least grown serves as the pivot. That
/// spreads the growth evenly, where reducing one row after another lets the degrees in the lighter
/// columns grow exponentially under a steep shift.
pub(crate) fn sweep<F: Field>(
    field: &F,
    rows: &mut impl SimpleRows<F::Element>,
    growth: &mut [usize],
    columns: usize,
) {
    let mut pivots: Vec<Option<Pivot<F::Element>>> = vec![None; columns];
    let mut waiting = BinaryHeap::with_capacity(growth.len());
    for (row, &growth) in growth.iter().enumerate() {
        if let Some(lead) = rows.lead(row) {
            waiting.push((rows.urgency(row, lead.position), Reverse((growth, row))));
        }
    }
    while let Some((_, Reverse((_, mut row)))) = waiting.pop() {
        let next =
            waiting.peek().map(|&(urgency, Reverse((growth, _)))| (urgency, Reverse(growth)));
        while let Some(mut lead) = rows.lead(row) {
            let urgency = rows.urgency(row, lead.position);
            if Some((urgency, Reverse(growth[row]))) < next {
                waiting.push((urgency, Reverse((growth[row], row))));
                break;
            }
            let candidate = Pivot { row, lead, factor: None };
            let slot = &mut pivots[lead.position.rank];
            let Some(pivot) = slot else {
                *slot = Some(candidate);
                break;
            };
            if (lead.position.level, growth[row]) < (pivot.lead.position.level, growth[pivot.row]) {
                Pivot { row, lead, .. } = std::mem::replace(pivot, candidate);
            }
            let factor = *pivot.factor.get_or_insert_with(|| cancelling_factor(field, pivot.lead));
            let k = (lead.position.level - pivot.lead.position.level) as usize;
            rows.cancel(row, field.mul(factor, lead.coefficient), k, pivot.row);
            growth[row] = growth[row].max(growth[pivot.row] + k);
        }
    }
}

/// Minus the inverse of a leading coefficient.
pub(crate) fn cancelling_factor<F: Field>(field: &F, lead: Lead<F::Element>) -> F::Element {
    field.neg(field.inv(lead.coefficient).expect("a leading coefficient is nonzero"))
}
