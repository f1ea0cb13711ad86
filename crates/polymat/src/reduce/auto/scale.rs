//! The units in which the thresholds for one matrix are stated.

use agcodes_field::Field;

use crate::PolyMatrix;
use crate::product::Estimator;
use crate::tuning::{
    ALEKHNOVICH_FALL, ALEKHNOVICH_GROWTH, LEAST_CROSSOVER, SHORT_ROW_TIME, STEP_TIME,
};

#[derive(Debug)]
pub(super) struct Scale {
    /// The number of rows or of columns, whichever is greater.
    pub(super) size: f64,
    /// The sum of the columns' lengths, and the greatest.
    pub(super) row_len: f64,
    pub(super) longest: f64,
    /// In nanoseconds: one element of a row operation and of a dot product, and one product of
    /// matrices of half the greatest length.
    pub(super) update: f64,
    pub(super) dot: f64,
    pub(super) product: f64,
}

impl Scale {
    /// `None` if the rows are short.
    pub(super) fn new<F: Field>(matrix: &PolyMatrix<F>) -> Option<Self> {
        let (costs, longest) = (Estimator::new(matrix.field()), matrix.len());
        let is_long = |len: usize| len as f64 * costs.field.update > SHORT_ROW_TIME;
        if longest < LEAST_CROSSOVER || !is_long(longest * matrix.column_count()) {
            return None;
        }
        let row_len = Some(matrix.column_lens().iter().sum()).filter(|&len| is_long(len))?;
        let size = matrix.row_count().max(matrix.column_count());
        Some(Self {
            size: size as f64,
            row_len: row_len as f64,
            longest: longest as f64,
            update: costs.field.update,
            dot: costs.field.dot,
            product: costs.square_product(size, longest / 2),
        })
    }

    /// One simple transformation on rows of this length, in products.
    pub(super) fn plain_step(&self, len: f64) -> f64 {
        (STEP_TIME + len * self.update) / self.product
    }

    /// The products that Alekhnovich's recursion spends on so many simple transformations, and on
    /// multipliers of this degree.
    pub(super) fn recursion(&self, steps: f64, growth: f64) -> f64 {
        let fall = steps / (self.size * self.size);
        (ALEKHNOVICH_FALL * fall + ALEKHNOVICH_GROWTH * growth) / self.longest
    }
}
