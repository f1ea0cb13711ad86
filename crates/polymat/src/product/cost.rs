//! Estimates, in nanoseconds, of the field's own bulk operations.
//!
//! Only their ratios to the costs of the transforms matter. They were fitted on AVX2 to the
//! `poly_mul` and `poly_mat_mul` benchmarks.

use agcodes_field::Field;

/// What the choice of an algorithm needs to know about a field.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Costs {
    pub(super) characteristic: u64,
    pub(super) degree: usize,
    pub(super) order: u64,
    /// One product and sum inside a large matrix product.
    pub(super) multiply_add: f64,
    /// The elements in a vector register.
    lanes: usize,
}

impl Costs {
    /// One call of a bulk operation.
    pub(super) const CALL: f64 = 30.0;

    pub(crate) fn new<F: Field>(field: &F) -> Self {
        let (characteristic, degree, order) =
            (field.characteristic(), field.degree(), field.order());
        let bytes = size_of::<F::Element>().max(1);
        let multiply_add = match (bytes, characteristic, degree) {
            (1, 2, _) => 0.025,
            (1, ..) => 0.04,
            (2, 2, _) => 0.1,
            (2, _, 1) => 0.06,
            (2, ..) => 0.3,
            (4, _, 1) => 0.15,
            (_, _, 1) => 1.0,
            _ if order <= 1 << 20 => 2.0,
            (_, 2, _) => 5.0,
            _ => 3.0 * f64::from(degree * degree),
        };
        let lanes = if multiply_add < 1.0 { 32 / bytes } else { 1 };
        Self { characteristic, degree: degree as usize, order, multiply_add, lanes }
    }

    /// One `add_matrix_product`. Each coefficient costs about one more vector to prepare.
    pub(super) fn matrix_product(&self, rows: usize, inner: usize, columns: usize) -> f64 {
        let padded = (columns.next_multiple_of(self.lanes) + self.lanes) as f64;
        Self::CALL + rows as f64 * (inner + 1) as f64 * padded * self.multiply_add
    }

    /// One product of polynomials by [Karatsuba's method](super::karatsuba).
    pub(super) fn karatsuba(&self, lens: [usize; 2]) -> f64 {
        let (mut short, long) = (lens[0].min(lens[1]), lens[0].max(lens[1]));
        if short < self.karatsuba_cutoff() {
            return self.matrix_product(1, short, long + short);
        }
        let (mut products, mut sums) = (long as f64 / short as f64, 0.0);
        while short >= self.karatsuba_cutoff() {
            sums += products * self.matrix_product(4, 0, 2 * short);
            (products, short) = (3.0 * products, short.div_ceil(2));
        }
        sums + products * self.matrix_product(1, short, 2 * short)
    }

    /// The length of the shorter factor from which three half products beat four.
    pub(super) fn karatsuba_cutoff(&self) -> usize {
        (8 * self.lanes).max(16)
    }
}
