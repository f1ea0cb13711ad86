//! Products in characteristic 2, by the additive FFT of Lin, Chung and Han over GF(2^64).
//!
//! Kronecker substitution turns a polynomial over GF(2^m) into a string of bits, with `2m - 1` for
//! each coefficient. Its 32-bit pieces are the coefficients of a polynomial over GF(2^64), in
//! which their products need no reduction. So one transform serves every field and modulus.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::conversion::{Division, list_divisions};
use super::kernel::{Kernels, Step, Twiddles, binary_product};
use super::truncated::{Aligned, Relation, Tree};
use super::{Image, Labels, Scheme};

const PIECE_BITS: usize = 32;

/// The twiddle of node `j` is the point `2j` of the span of Cantor's basis, `b_0 = 1` and
/// `b_i^2 + b_i = b_(i-1)`.
fn twiddles(nodes: usize) -> Arc<Twiddles<u64>> {
    static CACHE: Mutex<Option<Arc<Twiddles<u64>>>> = Mutex::new(None);
    let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(table) = cache.as_ref().filter(|table| table.factors.len() >= nodes) {
        return Arc::clone(table);
    }
    // x^61 has trace 1, so it can serve as b_63.
    let chain = std::iter::successors(Some(1 << 61), |&b| Some(binary_product(b, b) ^ b));
    let basis: Vec<u64> = chain.take(63).collect();
    let mut factors = vec![0];
    for &b in basis.iter().rev().take(nodes.ilog2() as usize) {
        (0..factors.len()).for_each(|j| factors.push(factors[j] ^ b));
    }
    Arc::clone(cache.insert(Arc::new(Twiddles { factors, quotients: Vec::new() })))
}

/// The number of words that a polynomial with `len > 0` coefficients in GF(2^degree) fills.
pub(super) fn word_count(degree: usize, len: usize) -> usize {
    ((len - 1) * (2 * degree - 1) + degree).div_ceil(PIECE_BITS)
}

pub(super) struct BinaryScheme {
    kernels: Kernels,
    twiddles: Arc<Twiddles<u64>>,
    divisions: Vec<Division>,
    degree: usize,
    points: usize,
}

impl BinaryScheme {
    pub(super) fn new(kernels: Kernels, degree: usize, points: usize) -> Self {
        let size = points.next_power_of_two();
        let mut divisions = Vec::new();
        list_divisions(size.ilog2(), 1, &mut divisions);
        Self { kernels, twiddles: twiddles(size / 2), divisions, degree, points }
    }
}

impl Tree for BinaryScheme {
    type Word = u64;

    fn run(&self, step: Step<'_, u64>) {
        (self.kernels.binary)(step);
    }

    fn twiddles(&self) -> [&Twiddles<u64>; 2] {
        [&self.twiddles; 2]
    }

    fn factors(&self, relation: Relation, node: usize) -> [u64; 2] {
        match relation {
            Relation::HighToRight => [1, 1],
            Relation::LowToLeft | Relation::LeftToLow => [1, self.twiddles.factors[node]],
        }
    }
}

impl Scheme for BinaryScheme {
    type Word = u64;

    fn image(&self, labels: &[u64]) -> Image<u64> {
        let mut data = Aligned::zeros(self.points.next_power_of_two());
        let filled = word_count(self.degree, labels.len());
        let slot = 2 * self.degree - 1;
        let (mut pending, mut bits, mut labels) = (0u128, 0, labels.iter());
        for word in &mut data[..filled] {
            while bits < PIECE_BITS {
                pending |= u128::from(labels.next().copied().unwrap_or(0)) << (bits % PIECE_BITS);
                bits += slot;
            }
            *word = u64::from(pending as u32);
            (pending, bits) = (pending >> PIECE_BITS, bits - PIECE_BITS);
        }
        (self.kernels.convert)(&mut data[..filled], &self.divisions, false);
        self.forward(&mut data, 0, filled, self.points);
        vec![data]
    }

    fn dot(&self, pairs: &[[&Image<u64>; 2]], window: Range<usize>) -> Labels {
        let pairs: Vec<_> = pairs.iter().map(|[a, b]| [&a[0][..], &b[0][..]]).collect();
        let mut sum = self.sum_of_products(&pairs, self.points);
        let words = &mut sum[..self.points];
        (self.kernels.convert)(words, &self.divisions, true);
        let slot = 2 * self.degree - 1;
        let mut bits = vec![[0; 8]; (window.end * slot / 64).max(self.points / 2) + 3];
        let mut carry = 0;
        for (bytes, &[even, odd]) in bits.iter_mut().zip(words.as_chunks().0) {
            *bytes = (carry ^ even ^ odd << PIECE_BITS).to_le_bytes();
            carry = odd >> PIECE_BITS;
        }
        bits[self.points / 2] = carry.to_le_bytes();
        let starts = |offset: usize| window.clone().map(move |k| k * slot + offset);
        [
            bit_fields(bits.as_flattened(), starts(0), self.degree),
            bit_fields(bits.as_flattened(), starts(self.degree), self.degree - 1),
        ]
    }
}

/// The numbers of `width` bits that begin at `starts`; none if the width is 0. Sixteen bytes must
/// follow each start.
fn bit_fields(bytes: &[u8], starts: impl Iterator<Item = usize>, width: usize) -> Vec<u64> {
    let from =
        |start: usize| -> [u8; 16] { *bytes[start / 8..].first_chunk().expect("it is padded") };
    let mask = (1 << width) - 1;
    match width {
        0 => Vec::new(),
        // One word holds these at any offset within a byte.
        1..=57 => {
            starts.map(|at| u128::from_le_bytes(from(at)) as u64 >> (at % 8) & mask).collect()
        }
        _ => starts.map(|at| (u128::from_le_bytes(from(at)) >> (at % 8)) as u64 & mask).collect(),
    }
}
