//! Kernels in plain Rust, on arrays that a compiler can vectorize.

use std::array::from_fn;

use super::super::conversion::convert;
use super::{Kernels, Lanes, Prime, Twiddles, run};

pub(super) const KERNELS: Kernels = Kernels {
    prime: |prime, step| run(prime, step),
    binary: |step| run(Binary(carryless_product), step),
    convert,
    slowdown: [8.0, 21.0],
};

const WIDTH: usize = 4;

#[inline(always)]
fn zip<W: Copy>(pair: [[W; WIDTH]; 2]) -> [[W; WIDTH]; 2] {
    let [[a0, a1, a2, a3], [b0, b1, b2, b3]] = pair;
    [[a0, b0, a1, b1], [a2, b2, a3, b3]]
}

/// The part of [`Lanes`] that only moves words.
macro_rules! array_lanes {
    ($word:ty) => {
        type Word = $word;
        type Vector = [$word; WIDTH];
        const WIDTH: usize = WIDTH;

        #[inline(always)]
        fn load(self, words: &[$word]) -> Self::Vector {
            *words.first_chunk().expect("a whole vector")
        }

        #[inline(always)]
        fn store(self, words: &mut [$word], v: Self::Vector) {
            words[..WIDTH].copy_from_slice(&v);
        }

        #[inline(always)]
        fn zip(self, pair: [Self::Vector; 2]) -> [Self::Vector; 2] {
            zip(pair)
        }

        /// A perfect shuffle of eight words has order 3.
        #[inline(always)]
        fn unzip(self, pair: [Self::Vector; 2]) -> [Self::Vector; 2] {
            zip(zip(pair))
        }
    };
}

#[inline(always)]
fn repeated<W: Copy>(table: &[W], node: usize, count: usize) -> [W; WIDTH] {
    from_fn(|i| table[node + i % count])
}

/// Subtracts `bound` where that leaves a number that is not negative.
#[inline(always)]
fn reduce(v: [u32; WIDTH], bound: u32) -> [u32; WIDTH] {
    from_fn(|i| v[i].min(v[i].wrapping_sub(bound)))
}

impl Lanes for Prime {
    array_lanes!(u32);
    type Factor = [Self::Vector; 2];

    #[inline(always)]
    fn factor(self, c: u32) -> Self::Factor {
        [[c; WIDTH], [self.quotient(c); WIDTH]]
    }

    #[inline(always)]
    fn twiddles(self, table: &Twiddles<u32>, node: usize, count: usize) -> Self::Factor {
        [repeated(&table.factors, node, count), repeated(&table.quotients, node, count)]
    }

    #[inline(always)]
    fn split(self, [x, y]: [Self::Vector; 2], twiddle: Self::Factor) -> [Self::Vector; 2] {
        let (x, t) = (reduce(x, 2 * self.p), self.scale(y, twiddle));
        [from_fn(|i| x[i] + t[i]), from_fn(|i| x[i] + 2 * self.p - t[i])]
    }

    #[inline(always)]
    fn merge(self, [x, y]: [Self::Vector; 2], twiddle: Self::Factor) -> [Self::Vector; 2] {
        [self.add(x, y), self.scale(from_fn(|i| x[i] + 2 * self.p - y[i]), twiddle)]
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        reduce(from_fn(|i| a[i] + b[i]), 2 * self.p)
    }

    #[inline(always)]
    fn scale(self, v: Self::Vector, [c, quotient]: Self::Factor) -> Self::Vector {
        from_fn(|i| {
            let estimate = ((u64::from(v[i]) * u64::from(quotient[i])) >> 32) as u32;
            v[i].wrapping_mul(c[i]).wrapping_sub(estimate.wrapping_mul(self.p))
        })
    }

    #[inline(always)]
    fn normalize(self, v: Self::Vector) -> Self::Vector {
        reduce(reduce(v, 2 * self.p), self.p)
    }

    #[inline(always)]
    fn dot(self, pairs: &[[&[u32]; 2]], start: usize) -> Self::Vector {
        let mut sums = [0; WIDTH];
        for [a, b] in pairs {
            let (a, b) = (self.load(&a[start..]), self.load(&b[start..]));
            sums = from_fn(|i| sums[i] + u64::from(a[i]) * u64::from(b[i]));
        }
        let montgomery = |sum: u64| {
            let multiple = (sum as u32).wrapping_mul(self.negated_inverse);
            ((sum + u64::from(multiple) * u64::from(self.p)) >> 32) as u32
        };
        reduce(sums.map(montgomery), 2 * self.p)
    }
}

/// The product of two polynomials over GF(2). Integer products of every fifth bit leave room for
/// their carries.
fn carryless_product(a: u64, b: u64) -> u128 {
    const FIFTHS: u128 = ((1 << 125) - 1) / 31 + (1 << 125);
    let part = |x: u64, i: usize| u128::from(x & (FIFTHS as u64) << i);
    (0..5).fold(0, |product, k| {
        let sum = (0..5).fold(0, |sum, i| sum ^ (part(a, i) * part(b, (5 + k - i) % 5)));
        product | sum & FIFTHS << k
    })
}

/// The remainder modulo `x^64 + x^4 + x^3 + x + 1`.
#[inline(always)]
fn binary_remainder(product: u128) -> u64 {
    let high = (product >> 64) as u64;
    let high = high ^ high >> 60 ^ high >> 61;
    product as u64 ^ high ^ high << 1 ^ high << 3 ^ high << 4
}

/// The product in GF(2^64).
pub(in super::super) fn binary_product(a: u64, b: u64) -> u64 {
    binary_remainder(carryless_product(a, b))
}

/// GF(2^64), over a carry-less product of words.
#[derive(Clone, Copy)]
pub(super) struct Binary<M>(pub(super) M);

impl<M: Copy + Fn(u64, u64) -> u128> Lanes for Binary<M> {
    array_lanes!(u64);
    type Factor = Self::Vector;

    #[inline(always)]
    fn factor(self, c: u64) -> Self::Factor {
        [c; WIDTH]
    }

    #[inline(always)]
    fn twiddles(self, table: &Twiddles<u64>, node: usize, count: usize) -> Self::Factor {
        repeated(&table.factors, node, count)
    }

    binary_butterflies!();

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|i| a[i] ^ b[i])
    }

    #[inline(always)]
    fn scale(self, mut v: Self::Vector, c: Self::Factor) -> Self::Vector {
        for (word, c) in v.iter_mut().zip(c) {
            *word = binary_remainder(self.0(*word, c));
        }
        v
    }

    #[inline(always)]
    fn dot(self, pairs: &[[&[u64]; 2]], start: usize) -> Self::Vector {
        let mut sums = [0; WIDTH];
        for [a, b] in pairs {
            for (i, sum) in sums.iter_mut().enumerate() {
                *sum ^= self.0(a[start + i], b[start + i]);
            }
        }
        sums.map(binary_remainder)
    }
}
