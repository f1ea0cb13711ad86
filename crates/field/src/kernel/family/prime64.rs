//! Odd primes in eight-byte words, on AVX-512's products of 52 bits. A word is its residue.

use std::arch::x86_64::*;

use super::{Accumulate, Elementwise, Family, Sums};
use crate::integer::{self, Barrett};
use crate::kernel::vector::{Avx512, Block};
use crate::kernel::{Context, Scalar, Tables, Word};

/// The bits of a limb. A product reads no more of its operands.
pub(super) const LIMB_BITS: u32 = 52;

/// Defines functions that are one expression in intrinsics each.
macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident($($argument:ident: $type:ty),*) = $body:expr;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        fn $name($($argument: $type),*) -> Avx512 {
            // SAFETY: a family runs only beneath the entries of its vector type.
            Avx512(unsafe { $body })
        }
    )*};
}

operations! {
    splat(word: u64) = _mm512_set1_epi64(word as i64);
    add_low(sum: Avx512, a: Avx512, b: Avx512) = _mm512_madd52lo_epu64(sum.0, a.0, b.0);
    add_high(sum: Avx512, a: Avx512, b: Avx512) = _mm512_madd52hi_epu64(sum.0, a.0, b.0);
    plus(a: Avx512, b: Avx512) = _mm512_add_epi64(a.0, b.0);
    minus(a: Avx512, b: Avx512) = _mm512_sub_epi64(a.0, b.0);
    upper_limb(a: Avx512) = _mm512_srli_epi64::<LIMB_BITS>(a.0);
    signed_upper_limb(a: Avx512) = _mm512_srai_epi64::<LIMB_BITS>(a.0);
    as_upper_limb(a: Avx512) = _mm512_slli_epi64::<LIMB_BITS>(a.0);
    /// `x + p` where a < b, and `x` elsewhere.
    add_where_less(x: Avx512, p: Avx512, a: Avx512, b: Avx512) =
        _mm512_mask_add_epi64(x.0, _mm512_cmplt_epu64_mask(a.0, b.0), x.0, p.0);
    /// `x − p` where `test` is not negative, and `x` elsewhere.
    sub_unless_negative(x: Avx512, p: Avx512, test: Avx512) =
        _mm512_mask_sub_epi64(x.0, _mm512_cmpge_epi64_mask(test.0, _mm512_setzero_si512()), x.0, p.0);
}

/// Montgomery reduction by R = 2^104. Unless `WIDE`, the prime has one limb.
#[derive(Clone, Copy)]
pub(super) struct Prime64<const WIDE: bool> {
    p: Avx512,
    /// −1/p modulo 2^52.
    negated_inverse: Avx512,
    r: u64,
    r_squared: Avx512,
    by_p: Barrett,
}

impl<const WIDE: bool> Prime64<WIDE> {
    /// Adds a product to the sums of weight 1, 2^52 and 2^104.
    #[inline(always)]
    fn add_limbs([t0, t1, t2]: [Avx512; 3], a: Avx512, b: Avx512) -> [Avx512; 3] {
        let (t0, t1) = (add_low(t0, a, b), add_high(t1, a, b));
        if !WIDE {
            return [t0, t1, t2];
        }
        let (a1, b1) = (upper_limb(a), upper_limb(b));
        let t2 = add_high(add_high(add_low(t2, a1, b1), a, b1), a1, b);
        [t0, add_low(add_low(t1, a, b1), a1, b), t2]
    }

    /// Divides by 2^52 modulo p.
    #[inline(always)]
    fn drop_limb(&self, [t0, t1, t2]: [Avx512; 3]) -> [Avx512; 3] {
        let (zero, p1) = (Avx512::zero(), upper_limb(self.p));
        let m = add_low(zero, t0, self.negated_inverse);
        let t1 = plus(add_high(t1, m, self.p), upper_limb(add_low(t0, m, self.p)));
        if WIDE { [add_low(t1, m, p1), add_high(t2, m, p1), zero] } else { [t1, zero, zero] }
    }

    /// The residue of a sum below p R, divided by R.
    #[inline(always)]
    fn reduce(&self, sum: [Avx512; 3]) -> Avx512 {
        // The value is below 2p, which may pass 2^64, so it is compared with p limb by limb.
        let [low, high, _] = self.drop_limb(self.drop_limb(sum));
        let p1 = upper_limb(self.p);
        let borrow = signed_upper_limb(minus(low, minus(self.p, as_upper_limb(p1))));
        sub_unless_negative(plus(low, as_upper_limb(high)), self.p, plus(minus(high, p1), borrow))
    }

    /// a b / R.
    #[inline(always)]
    fn mul(&self, a: Avx512, b: Avx512) -> Avx512 {
        self.reduce(Self::add_limbs(self.start(), a, b))
    }
}

impl<const WIDE: bool> Family for Prime64<WIDE> {
    type Block = Avx512;

    #[inline(always)]
    fn new<W: Word>(Context { scalar, tables }: &Context<W>) -> Self {
        let [negated_inverse, r, r_squared] = tables.wide_constants;
        let (p, by_p) = (splat(scalar.p), scalar.by_p);
        Self { p, negated_inverse: splat(negated_inverse), r, r_squared: splat(r_squared), by_p }
    }
}

impl<const WIDE: bool> Sums for Prime64<WIDE> {
    #[inline(always)]
    fn add(&self, a: Avx512, b: Avx512) -> Avx512 {
        self.sub(a, minus(self.p, b))
    }

    #[inline(always)]
    fn sub(&self, a: Avx512, b: Avx512) -> Avx512 {
        add_where_less(minus(a, b), self.p, a, b)
    }
}

impl<const WIDE: bool> Elementwise for Prime64<WIDE> {
    /// c R.
    type Factor = Avx512;

    fn tabulate<W: Word>(scalar: &Scalar<W>) -> Tables {
        let (p, limb) = (scalar.p, 1 << LIMB_BITS);
        let [r, r_squared] = [2, 4].map(|limbs| integer::pow_mod(limb, limbs, p));
        let wide_constants = [limb - integer::inverse_mod(p % limb, limb), r, r_squared];
        Tables { wide_constants, ..Tables::default() }
    }

    #[inline(always)]
    fn factor(&self, word: usize) -> Avx512 {
        splat(self.by_p.mul(word as u64, self.r))
    }

    #[inline(always)]
    fn add_scaled(&self, y: Avx512, &c: &Avx512, x: Avx512) -> Avx512 {
        self.add(y, self.mul(x, c))
    }

    #[inline(always)]
    fn add_product(&self, y: Avx512, a: Avx512, b: Avx512) -> Avx512 {
        self.add_scaled(y, &self.r_squared, self.mul(a, b))
    }
}

impl<const WIDE: bool> Accumulate for Prime64<WIDE> {
    type Split = Avx512;
    type Sum = [Avx512; 3];

    /// A step adds less than 3 · 2^52 to a sum.
    #[inline(always)]
    fn depth(&self) -> usize {
        1024
    }

    #[inline(always)]
    fn start(&self) -> Self::Sum {
        [Avx512::zero(); 3]
    }

    #[inline(always)]
    fn split(&self, [x, _]: [Avx512; 2]) -> Avx512 {
        x
    }

    #[inline(always)]
    fn accumulate(&self, sum: &mut Self::Sum, [word, _]: [usize; 2], &x: &Avx512, _: usize) {
        *sum = Self::add_limbs(*sum, x, splat(word as u64));
    }

    #[inline(always)]
    fn finish(&self, y: Avx512, sum: Self::Sum) -> Avx512 {
        self.add_scaled(y, &self.r_squared, self.reduce(sum))
    }
}
