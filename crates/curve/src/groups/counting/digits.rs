//! Rows of elements of a prime field, one for each lane of a batch.

use agcodes_field::{Field, Rows, RowsMut};

/// Arithmetic on rows of a fixed length. Slices hold several rows, one after another.
pub(super) trait Digits: Sync {
    type Word: Copy + PartialEq + Send + Sync;

    /// The lanes in a full batch.
    const LANES: usize;

    /// The words in a row of this many lanes.
    fn width(lanes: usize) -> usize;

    /// The word that has `digit` in every lane.
    fn repeat(&self, digit: u64) -> Self::Word;

    /// The rows of the lowest `count` digits of `numbers`.
    fn split(&self, numbers: Vec<u32>, count: usize) -> Vec<Self::Word>;

    /// `target[i] += a[i] * b[i]`, on one row.
    fn add_products(&self, target: &mut [Self::Word], a: &[Self::Word], b: &[Self::Word]);

    /// Adds to each row of `target` the rows of `source` times a row of repeated `coefficients`.
    fn add_combinations(
        &self,
        target: &mut [Self::Word],
        coefficients: &[Self::Word],
        source: &[Self::Word],
        width: usize,
    );

    /// For each of the first lanes, whether any of the rows is nonzero there.
    fn nonzero_lanes(&self, rows: &[Self::Word], lanes: usize) -> Vec<bool>;
}

/// GF(2), with 64 lanes in a word.
pub(super) struct Bits;

impl Digits for Bits {
    type Word = u64;

    const LANES: usize = 2048;

    fn width(lanes: usize) -> usize {
        lanes.div_ceil(64)
    }

    fn repeat(&self, digit: u64) -> u64 {
        digit.wrapping_neg()
    }

    fn split(&self, numbers: Vec<u32>, count: usize) -> Vec<u64> {
        let width = Self::width(numbers.len());
        let mut rows = vec![0; count * width];
        for (lane, &number) in numbers.iter().enumerate() {
            let mut rest = number;
            while rest != 0 {
                rows[rest.trailing_zeros() as usize * width + lane / 64] |= 1 << (lane % 64);
                rest &= rest - 1;
            }
        }
        rows
    }

    #[inline]
    fn add_products(&self, target: &mut [u64], a: &[u64], b: &[u64]) {
        for (sum, (a, b)) in target.iter_mut().zip(a.iter().zip(b)) {
            *sum ^= a & b;
        }
    }

    fn add_combinations(
        &self,
        target: &mut [u64],
        coefficients: &[u64],
        source: &[u64],
        width: usize,
    ) {
        let inputs = source.len() / width;
        for (sums, coefficients) in target.chunks_exact_mut(width).zip(coefficients.chunks(inputs))
        {
            for (row, &coefficient) in source.chunks_exact(width).zip(coefficients) {
                if coefficient != 0 {
                    for (sum, word) in sums.iter_mut().zip(row) {
                        *sum ^= word;
                    }
                }
            }
        }
    }

    fn nonzero_lanes(&self, rows: &[u64], lanes: usize) -> Vec<bool> {
        let mut any = vec![0; Self::width(lanes)];
        for row in rows.chunks_exact(any.len()) {
            for (any, word) in any.iter_mut().zip(row) {
                *any |= word;
            }
        }
        (0..lanes).map(|lane| any[lane / 64] >> (lane % 64) & 1 == 1).collect()
    }
}

/// An odd prime field, on its vector kernels.
pub(super) struct Residues<F>(pub(super) F);

impl<F: Field> Digits for Residues<F> {
    type Word = F::Element;

    const LANES: usize = 1024;

    fn width(lanes: usize) -> usize {
        lanes
    }

    fn repeat(&self, digit: u64) -> F::Element {
        self.0.element(digit).expect("a digit is below the prime")
    }

    fn split(&self, mut numbers: Vec<u32>, count: usize) -> Vec<F::Element> {
        let (p, mut rows) = (self.0.order() as u32, Vec::with_capacity(count * numbers.len()));
        for _ in 1..count {
            for number in &mut numbers {
                rows.push(self.repeat((*number % p).into()));
                *number /= p;
            }
        }
        rows.extend(numbers.iter().map(|&number| self.repeat(number.into())));
        rows
    }

    fn add_products(&self, target: &mut [F::Element], a: &[F::Element], b: &[F::Element]) {
        self.0.add_products(target, a, b);
    }

    fn add_combinations(
        &self,
        target: &mut [F::Element],
        coefficients: &[F::Element],
        source: &[F::Element],
        width: usize,
    ) {
        let (outputs, inputs) = (target.len() / width, source.len() / width);
        self.0.add_matrix_product(
            RowsMut::new(target, outputs, width),
            Rows::new(coefficients, outputs, inputs),
            Rows::new(source, inputs, width),
        );
    }

    fn nonzero_lanes(&self, rows: &[F::Element], lanes: usize) -> Vec<bool> {
        let (zero, mut any) = (self.0.zero(), vec![false; lanes]);
        for row in rows.chunks_exact(lanes) {
            for (any, &digit) in any.iter_mut().zip(row) {
                *any |= digit != zero;
            }
        }
        any
    }
}
