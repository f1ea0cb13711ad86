//! Primes between 2^31 and 2^32, which leave a four-byte word no spare bit.

use super::prime::montgomery_tables;
use super::{Accumulate, Elementwise, Family, Sums};
use crate::kernel::vector::Vector;
use crate::kernel::{Context, Scalar, Tables, Word};

/// Montgomery reduction by R = 2^32.
#[derive(Clone, Copy)]
pub(super) struct FullPrime32<V> {
    p: V,
    inverse: V,
    r_squared: V,
    /// 2^16 R².
    shifted_r_squared: V,
}

impl<V: Vector> FullPrime32<V> {
    /// 64-bit numbers below p R, for the even and the odd lanes, divided by R.
    #[inline(always)]
    fn reduce(&self, [even, odd]: [V; 2]) -> V {
        let multiples = [even.mul_even32(self.inverse), odd.mul_even32(self.inverse)];
        let multiples =
            multiples[0].mul_even32(self.p).odd32().blend32(multiples[1].mul_even32(self.p));
        self.sub(even.odd32().blend32(odd), multiples)
    }

    /// a b / R.
    #[inline(always)]
    fn mul(&self, a: V, b: V) -> V {
        self.reduce([a.mul_even32(b), a.odd32().mul_even32(b.odd32())])
    }
}

impl<V: Vector> Family for FullPrime32<V> {
    type Block = V;

    #[inline(always)]
    fn new<W: Word>(Context { scalar, tables }: &Context<W>) -> Self {
        Self {
            p: V::splat32(scalar.p as u32),
            inverse: V::splat32(tables.constants[0]),
            r_squared: V::splat32(tables.constants[1]),
            shifted_r_squared: V::splat32(tables.constants[2]),
        }
    }
}

impl<V: Vector> Sums for FullPrime32<V> {
    #[inline(always)]
    fn add(&self, a: V, b: V) -> V {
        self.sub(a, self.p.sub32(b))
    }

    #[inline(always)]
    fn sub(&self, a: V, b: V) -> V {
        a.sub32(b).add32(self.p.where_less32(a, b))
    }
}

impl<V: Vector> Elementwise for FullPrime32<V> {
    /// c R.
    type Factor = V;

    fn tabulate<W: Word>(scalar: &Scalar<W>) -> Tables {
        let mut tables = montgomery_tables(scalar.p, 32);
        tables.constants[2] = scalar.by_p.rem(u64::from(tables.constants[1]) << 16) as u32;
        tables
    }

    #[inline(always)]
    fn factor(&self, word: usize) -> V {
        self.mul(V::splat32(word as u32), self.r_squared)
    }

    #[inline(always)]
    fn add_scaled(&self, y: V, &c: &V, x: V) -> V {
        self.add(y, self.reduce([x.mul_even32(c), x.odd32().mul_even32(c)]))
    }

    #[inline(always)]
    fn add_product(&self, y: V, a: V, b: V) -> V {
        self.add_scaled(y, &self.r_squared, self.mul(a, b))
    }
}

/// The two halves of the source have sums of their own, each for the even and the odd lanes.
impl<V: Vector> Accumulate for FullPrime32<V> {
    type Split = [V; 4];
    type Sum = [V; 4];

    /// A step adds less than 2^16 p.
    #[inline(always)]
    fn depth(&self) -> usize {
        1 << 16
    }

    #[inline(always)]
    fn start(&self) -> [V; 4] {
        [V::zero(); 4]
    }

    #[inline(always)]
    fn split(&self, [x, _]: [V; 2]) -> [V; 4] {
        let low = x.and(V::splat32(0xffff));
        let high = x.shift_right32(16);
        [low, low.odd32(), high, high.odd32()]
    }

    #[inline(always)]
    fn accumulate(&self, sum: &mut [V; 4], [word, _]: [usize; 2], x: &[V; 4], _: usize) {
        let c = V::splat32(word as u32);
        for i in 0..4 {
            sum[i] = sum[i].add64(x[i].mul_even32(c));
        }
    }

    #[inline(always)]
    fn finish(&self, y: V, sum: [V; 4]) -> V {
        let y = self.add_scaled(y, &self.r_squared, self.reduce([sum[0], sum[1]]));
        self.add_scaled(y, &self.shifted_r_squared, self.reduce([sum[2], sum[3]]))
    }
}
