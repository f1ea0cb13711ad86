//! Plain steps that give way to Alekhnovich's algorithm once it would have made them faster.

use agcodes_field::Field;

use super::scale::Scale;
use crate::PolyMatrix;
use crate::matrix::PackedRows;
use crate::matrix::order::Shift;
use crate::matrix::sweep::{Lead, SimpleRows, sweep};
use crate::reduce::alekhnovich;
use crate::tuning::{ALEKHNOVICH_START, UNFORESEEN_GROWTH, UNFORESEEN_LENGTH, UNFORESEEN_STAKE};

pub(super) fn with_distinct_pivots<F: Field>(
    matrix: &PolyMatrix<F>,
    shift: &Shift,
    scale: &Scale,
) -> PolyMatrix<F> {
    let count = matrix.row_count();
    let mut rows = Metered {
        rows: PackedRows::new(matrix, shift),
        scale,
        recursive_step: scale.recursion(1.0, 0.0),
        recursive_growth: scale.recursion(0.0, UNFORESEEN_GROWTH / scale.size),
        growth: vec![0; count],
        saving: -UNFORESEEN_STAKE * ALEKHNOVICH_START,
    };
    sweep(matrix.field(), &mut rows, &mut vec![0; count], shift.len());
    let reduced = rows.rows.unpack(0..count);
    if rows.is_stopped() { alekhnovich::with_distinct_pivots(&reduced, shift) } else { reduced }
}

struct Metered<'a, F: Field> {
    rows: PackedRows<F>,
    scale: &'a Scale,
    recursive_step: f64,
    recursive_growth: f64,
    growth: Vec<usize>,
    /// The products that the recursion would have saved so far.
    saving: f64,
}

impl<F: Field> Metered<'_, F> {
    fn is_stopped(&self) -> bool {
        self.saving > 0.0
    }
}

impl<F: Field> SimpleRows<F::Element> for Metered<'_, F> {
    fn lead(&mut self, row: usize) -> Option<Lead<F::Element>> {
        self.rows.lead(row).filter(|_| !self.is_stopped())
    }

    fn cancel(&mut self, row: usize, c: F::Element, k: usize, pivot: usize) {
        self.rows.cancel(row, c, k, pivot);
        let gain = (self.growth[pivot] + k).saturating_sub(self.growth[row]);
        self.growth[row] += gain;
        self.saving +=
            self.scale.plain_step(UNFORESEEN_LENGTH * self.rows.stored_len(pivot) as f64)
                - (self.recursive_step + gain as f64 * self.recursive_growth);
    }
}
