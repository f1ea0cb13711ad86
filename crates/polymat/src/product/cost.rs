//! The times of products over one field, in nanoseconds.

use agcodes_field::{Costs, Field, KernelPath};

use super::plan::{self, Side};
use super::{Shape, fourier};
use crate::tuning::{
    CALL_TIME, KARATSUBA_VECTORS, LEAST_CROSSOVER, LEAST_PACKED_FACTOR, MOST_CROSSOVER,
    PACKING_TIME, WORD_PRODUCT_TIME,
};

/// The seconds that one thread is expected to take for a product of two dense `size` by `size`
/// matrices whose entries have `len` coefficients. The choice of a method rests on such estimates.
pub fn product_time<F: Field>(field: &F, size: usize, len: usize) -> f64 {
    if size == 0 || len == 0 { 0.0 } else { 1e-9 * Estimator::new(field).square_product(size, len) }
}

/// What the choice of an algorithm needs to know about a field.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Estimator {
    pub(super) characteristic: u64,
    pub(super) degree: usize,
    pub(super) order: u64,
    pub(crate) field: Costs,
}

impl Estimator {
    pub(crate) fn new<F: Field>(field: &F) -> Self {
        let (characteristic, degree) = (field.characteristic(), field.degree() as usize);
        let costs = field.costs();
        Self {
            characteristic,
            degree,
            order: field.order(),
            field: Costs { lanes: costs.lanes.max(1), ..costs },
        }
    }

    /// About the length at which the quadratic kernel costs as much as transforms. The recursive
    /// algorithms end at multiples of it.
    pub(crate) fn crossover(&self) -> usize {
        const LEN: usize = 1024;
        let shape = Shape { rows: 1, inner: 1, columns: 1, lens: [LEN; 2], window: 0..2 * LEN - 1 };
        let cost = fourier::Plan::new(self, &shape)
            .map_or(f64::INFINITY, |plan| plan.cost(&shape, [1.0; 2]));
        ((cost / LEN as f64 / self.field.product) as usize).clamp(LEAST_CROSSOVER, MOST_CROSSOVER)
    }

    /// One product of dense square polynomial matrices.
    pub(crate) fn square_product(&self, size: usize, len: usize) -> f64 {
        let spans = vec![0..len; size];
        let side = Side { spans: &spans, density: 1.0, mean_len: len };
        let entrywise = (size as f64).powi(3) * self.karatsuba([len; 2]);
        plan::choose(self, [side; 2], size, &(0..usize::MAX), entrywise)
            .map_or(entrywise, |plan| plan.cost)
    }

    /// One `add_matrix_product`. Each coefficient costs about one more vector to prepare.
    pub(super) fn matrix_product(&self, rows: usize, inner: usize, columns: usize) -> f64 {
        let padded = (columns.next_multiple_of(self.field.lanes) + self.field.lanes) as f64;
        CALL_TIME + rows as f64 * (inner + 1) as f64 * padded * self.field.product
    }

    /// Whether Karatsuba's method runs on packed bits, for a shorter factor of this length.
    pub(super) fn packs(&self, len: usize) -> bool {
        self.order == 2 && len >= LEAST_PACKED_FACTOR
    }

    /// One product of polynomials by [Karatsuba's method](super::karatsuba).
    pub(super) fn karatsuba(&self, lens: [usize; 2]) -> f64 {
        let (mut short, long) = (lens[0].min(lens[1]), lens[0].max(lens[1]));
        if self.packs(short) {
            let words = short.div_ceil(64) as f64;
            let products = long.div_ceil(64) as f64 * words.min(32.0 * (words / 32.0).powf(0.585));
            let price = WORD_PRODUCT_TIME
                * if self.field.path == KernelPath::Portable { 30.0 } else { 1.0 };
            return PACKING_TIME[0] + PACKING_TIME[1] * (short + long) as f64 + price * products;
        }
        if short < self.karatsuba_cutoff() {
            return self.matrix_product(1, short, long + self.field.lanes);
        }
        let (mut products, mut sums) = (long as f64 / short as f64, 0.0);
        while short >= self.karatsuba_cutoff() {
            sums += products * self.matrix_product(4, 0, 2 * short);
            (products, short) = (3.0 * products, short.div_ceil(2));
        }
        sums + products * self.matrix_product(1, short, short + self.field.lanes)
    }

    /// The length of the shorter factor from which three half products beat four.
    pub(super) fn karatsuba_cutoff(&self) -> usize {
        KARATSUBA_VECTORS * self.field.lanes
    }
}
