//! Kernels modulo primes below 2^50, on AVX-512's products of 52 bits.
//!
//! The type here is built only inside a function that enables the features it uses, so holding one
//! proves that the processor has them.

use std::arch::x86_64::*;

use super::{Lanes, Prime, PrimeKernel, Step, Twiddles, run};

pub(super) fn detect() -> Option<PrimeKernel<u64>> {
    let is_present = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma");
    // SAFETY: this kernel is handed out only once the features have been detected.
    is_present.then_some(|prime, step| unsafe { run_prime(prime, step) })
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn run_prime(prime: Prime<u64>, step: Step<'_, u64>) {
    let splat = |word: u64| _mm512_set1_epi64(word as i64);
    let (p, twice_p, minus_p) = (splat(prime.p), splat(2 * prime.p), splat(prime.p.wrapping_neg()));
    run(WideLanes { prime, p, twice_p, minus_p, zero: splat(0) }, step);
}

#[derive(Clone, Copy)]
struct WideLanes {
    prime: Prime<u64>,
    p: __m512i,
    twice_p: __m512i,
    minus_p: __m512i,
    zero: __m512i,
}

impl WideLanes {
    /// Fills a vector with copies of one, two, four or eight words.
    #[inline(always)]
    fn repeated(self, words: &[u64]) -> __m512i {
        // SAFETY: `self` vouches for AVX-512, and each arm reads as many words as the slice has.
        unsafe {
            match *words {
                [word] => _mm512_set1_epi64(word as i64),
                [_, _] => _mm512_broadcast_i32x4(_mm_loadu_si128(words.as_ptr().cast())),
                [_, _, _, _] => _mm512_broadcast_i64x4(_mm256_loadu_si256(words.as_ptr().cast())),
                _ => self.load(words),
            }
        }
    }

    /// Subtracts `bound` where that leaves a number that is not negative.
    #[inline(always)]
    fn below(self, v: __m512i, bound: __m512i) -> __m512i {
        // SAFETY: `self` vouches for AVX-512.
        unsafe { _mm512_min_epu64(v, _mm512_sub_epi64(v, bound)) }
    }

    /// The words of `pair` at these places.
    #[inline(always)]
    fn select(self, [a, b]: [__m512i; 2], places: [u64; 8]) -> __m512i {
        // SAFETY: `self` vouches for AVX-512.
        unsafe { _mm512_permutex2var_epi64(a, self.load(&places), b) }
    }
}

impl Lanes for WideLanes {
    type Word = u64;
    type Vector = __m512i;
    /// The factors and their quotients.
    type Factor = [__m512i; 2];
    /// The low and the high halves of the products.
    type Sum = [__m512i; 2];
    const WIDTH: usize = 8;

    #[inline(always)]
    fn load(self, words: &[u64]) -> __m512i {
        // SAFETY: `self` vouches for AVX-512, and the slice holds 64 bytes.
        unsafe { _mm512_loadu_si512(words[..Self::WIDTH].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, words: &mut [u64], v: __m512i) {
        // SAFETY: `self` vouches for AVX-512, and the slice holds 64 bytes.
        unsafe { _mm512_storeu_si512(words[..Self::WIDTH].as_mut_ptr().cast(), v) }
    }

    #[inline(always)]
    fn factor(self, c: u64) -> Self::Factor {
        [self.repeated(&[c]), self.repeated(&[self.prime.quotient(c)])]
    }

    #[inline(always)]
    fn twiddles(self, table: &Twiddles<u64>, node: usize, count: usize) -> Self::Factor {
        [
            self.repeated(&table.factors[node..][..count]),
            self.repeated(&table.quotients[node..][..count]),
        ]
    }

    #[inline(always)]
    fn zip(self, pair: [__m512i; 2]) -> [__m512i; 2] {
        [
            self.select(pair, [0, 8, 1, 9, 2, 10, 3, 11]),
            self.select(pair, [4, 12, 5, 13, 6, 14, 7, 15]),
        ]
    }

    #[inline(always)]
    fn unzip(self, pair: [__m512i; 2]) -> [__m512i; 2] {
        [
            self.select(pair, [0, 2, 4, 6, 8, 10, 12, 14]),
            self.select(pair, [1, 3, 5, 7, 9, 11, 13, 15]),
        ]
    }

    #[inline(always)]
    fn split(self, [x, y]: [__m512i; 2], twiddle: Self::Factor) -> [__m512i; 2] {
        let (x, t) = (self.below(x, self.twice_p), self.scale(y, twiddle));
        // SAFETY: `self` vouches for AVX-512.
        unsafe { [_mm512_add_epi64(x, t), _mm512_sub_epi64(_mm512_add_epi64(x, self.twice_p), t)] }
    }

    #[inline(always)]
    fn merge(self, [x, y]: [__m512i; 2], twiddle: Self::Factor) -> [__m512i; 2] {
        // SAFETY: `self` vouches for AVX-512.
        let difference = unsafe { _mm512_sub_epi64(_mm512_add_epi64(x, self.twice_p), y) };
        [self.add(x, y), self.scale(difference, twiddle)]
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` vouches for AVX-512.
        self.below(unsafe { _mm512_add_epi64(a, b) }, self.twice_p)
    }

    /// Shoup's product, below `2 p` for any `v` of 52 bits.
    #[inline(always)]
    fn scale(self, v: __m512i, [c, quotient]: Self::Factor) -> __m512i {
        // SAFETY: `self` vouches for AVX-512 and IFMA.
        unsafe {
            let estimate = _mm512_madd52hi_epu64(self.zero, v, quotient);
            let product = _mm512_madd52lo_epu64(self.zero, v, c);
            let rest = _mm512_madd52lo_epu64(product, estimate, self.minus_p);
            _mm512_and_si512(rest, _mm512_set1_epi64((1 << 52) - 1))
        }
    }

    #[inline(always)]
    fn normalize(self, v: __m512i) -> __m512i {
        self.below(self.below(v, self.twice_p), self.p)
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [self.zero; 2]
    }

    #[inline(always)]
    fn add_product(self, [low, high]: Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
        // SAFETY: `self` vouches for IFMA.
        unsafe { [_mm512_madd52lo_epu64(low, a, b), _mm512_madd52hi_epu64(high, a, b)] }
    }

    /// Eight products stay below `2^53 p`, so Montgomery's reduction leaves less than `3 p`.
    #[inline(always)]
    fn total(self, sum: Self::Sum) -> __m512i {
        // SAFETY: `self` vouches for AVX-512 and IFMA.
        unsafe {
            let inverse = self.repeated(&[self.prime.negated_inverse]);
            let multiple = _mm512_madd52lo_epu64(self.zero, sum[0], inverse);
            let [low, high] = self.add_product(sum, multiple, self.p);
            self.add(high, _mm512_srli_epi64::<52>(low))
        }
    }
}
