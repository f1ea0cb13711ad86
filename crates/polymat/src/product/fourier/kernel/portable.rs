//! Kernels in plain Rust, on arrays that a compiler can vectorize.

use agcodes_field::bits::word_product;

use super::super::conversion::convert;
use super::{Kernels, Lanes, Prime, Twiddles, run};

pub(super) const KERNELS: Kernels = Kernels {
    prime: |prime, step| run(prime, step),
    binary: |step| run(Binary(word_product), step),
    wide_prime: None,
    real_prime: None,
    convert,
    slowdown: [8.0, 21.0],
};

const WIDTH: usize = 4;

/// Far less to compile than the standard one.
#[inline(always)]
fn from_fn<T>(lane: impl Fn(usize) -> T) -> [T; WIDTH] {
    [lane(0), lane(1), lane(2), lane(3)]
}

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

impl Lanes for Prime<u32> {
    array_lanes!(u32);
    type Factor = [Self::Vector; 2];
    type Sum = [u64; WIDTH];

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
    fn empty_sum(self) -> Self::Sum {
        [0; WIDTH]
    }

    #[inline(always)]
    fn add_product(self, sums: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum {
        from_fn(|i| sums[i] + u64::from(a[i]) * u64::from(b[i]))
    }

    #[inline(always)]
    fn total(self, sums: Self::Sum) -> Self::Vector {
        let montgomery = |sum: u64| {
            let multiple = (sum as u32).wrapping_mul(self.negated_inverse);
            ((sum + u64::from(multiple) * u64::from(self.p)) >> 32) as u32
        };
        reduce(from_fn(|i| montgomery(sums[i])), 2 * self.p)
    }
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
    binary_remainder(word_product(a, b))
}

/// GF(2^64), over a carry-less product of words.
#[derive(Clone, Copy)]
pub(super) struct Binary<M>(pub(super) M);

impl<M: Copy + Fn(u64, u64) -> u128> Lanes for Binary<M> {
    array_lanes!(u64);
    type Factor = Self::Vector;
    type Sum = [u128; WIDTH];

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
    fn empty_sum(self) -> Self::Sum {
        [0; WIDTH]
    }

    #[inline(always)]
    fn add_product(self, sums: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum {
        from_fn(|i| sums[i] ^ self.0(a[i], b[i]))
    }

    #[inline(always)]
    fn total(self, sums: Self::Sum) -> Self::Vector {
        from_fn(|i| binary_remainder(sums[i]))
    }
}
