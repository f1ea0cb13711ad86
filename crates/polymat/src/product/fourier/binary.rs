//! Products in characteristic 2, by the additive FFT of Lin, Chung and Han over GF(2^64).
//!
//! Kronecker substitution turns a polynomial over GF(2^m) into a string of bits, with `2m - 1` for
//! each coefficient. Its 32-bit pieces are the coefficients of a polynomial over GF(2^64), in
//! which their products need no reduction. So one transform serves every field and modulus.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::kernel::{BinaryKernel, GRAIN, Step, Twiddles, binary_product};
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

/// Lists the divisions that take `2^bits` coefficients, of `width` words each, to the basis of the
/// transform. `(half, low)` divides each block of `2 half` words by `x^half + x^low`.
fn conversion(bits: u32, width: usize, divisions: &mut Vec<(usize, usize)>) {
    if bits > 1 {
        // The subspace polynomial of dimension k is x^(2^k) + x when k is a power of two.
        let k = 1 << (bits - 1).ilog2();
        divisions.extend((k..bits).rev().map(|level| (width << level, width << (level - k))));
        conversion(bits - k, width << k, divisions);
        conversion(k, width, divisions);
    }
}

/// Carries out one division of a [`conversion`], or undoes it. The data is a multiple of 16 words.
fn divide<const UNDO: bool>(data: &mut [u64], (half, low): (usize, usize)) {
    #[inline(always)]
    fn block<const UNDO: bool>(block: &mut [u64], half: usize, low: usize) {
        let (remainder, quotient) = block.split_at_mut(half.min(block.len()));
        let (bottom, top) = quotient.split_at_mut((half - low).min(quotient.len()));
        let add = |y: &mut [u64], x: &[u64]| y.iter_mut().zip(x).for_each(|(y, x)| *y ^= x);
        if !UNDO {
            add(bottom, top);
        }
        add(remainder.get_mut(low..).unwrap_or_default(), bottom);
        if UNDO {
            add(bottom, top);
        }
    }
    #[inline(always)]
    fn short<const UNDO: bool, const LEN: usize>(data: &mut [u64], low: usize) {
        for words in data.as_chunks_mut::<LEN>().0 {
            block::<UNDO>(words, LEN / 2, low);
        }
    }
    match (half, low) {
        (2, 1) => short::<UNDO, 4>(data, 1),
        (4, 1) => short::<UNDO, 8>(data, 1),
        (8, 2) => short::<UNDO, 16>(data, 2),
        (8, 4) => short::<UNDO, 16>(data, 4),
        _ => data.chunks_mut(2 * half).for_each(|words| block::<UNDO>(words, half, low)),
    }
}

/// The number of words that a polynomial with `len > 0` coefficients in GF(2^degree) fills.
pub(super) fn word_count(degree: usize, len: usize) -> usize {
    ((len - 1) * (2 * degree - 1) + degree).div_ceil(PIECE_BITS)
}

pub(super) struct BinaryScheme {
    kernel: BinaryKernel,
    twiddles: Arc<Twiddles<u64>>,
    divisions: Vec<(usize, usize)>,
    degree: usize,
    points: usize,
}

impl BinaryScheme {
    pub(super) fn new(kernel: BinaryKernel, degree: usize, points: usize) -> Self {
        let size = points.next_power_of_two();
        let mut divisions = Vec::new();
        conversion(size.ilog2(), 1, &mut divisions);
        Self { kernel, twiddles: twiddles(size / 2), divisions, degree, points }
    }
}

impl Tree for BinaryScheme {
    type Word = u64;

    fn run(&self, step: Step<'_, u64>) {
        (self.kernel)(step);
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
        for &division in &self.divisions {
            divide::<false>(&mut data[..filled.next_multiple_of(GRAIN)], division);
        }
        self.forward(&mut data, 0, filled, self.points);
        vec![data]
    }

    fn dot(&self, pairs: &[[&Image<u64>; 2]], window: Range<usize>) -> Labels {
        let pairs: Vec<_> = pairs.iter().map(|[a, b]| [&a[0][..], &b[0][..]]).collect();
        let mut sum = self.sum_of_products(&pairs, self.points);
        let words = &mut sum[..self.points];
        for &division in self.divisions.iter().rev() {
            divide::<true>(words, division);
        }
        let slot = 2 * self.degree - 1;
        let mut bits = vec![0; (window.end * slot / 64).max(self.points / 2) + 2];
        for (i, &[even, odd]) in words.as_chunks().0.iter().enumerate() {
            bits[i] ^= even ^ odd << PIECE_BITS;
            bits[i + 1] = odd >> PIECE_BITS;
        }
        let extract = |offset: usize, width: usize| {
            let mask = (1 << width) - 1;
            let label = |k: usize| {
                let start = k * slot + offset;
                let pair = u128::from(bits[start / 64]) | u128::from(bits[start / 64 + 1]) << 64;
                (pair >> (start % 64)) as u64 & mask
            };
            if width == 0 { Vec::new() } else { window.clone().map(label).collect() }
        };
        [extract(0, self.degree), extract(self.degree, self.degree - 1)]
    }
}
