//! Kernels modulo primes below 2^50, in floating point on AVX2 with fused products.
//!
//! A word is an integer of either sign. A fused product gives the rounding error of a plain one, so
//! every result is exact. Sizes are at most 2p on the way to values, and p on the way back.
//!
//! The type here is built only inside a function that enables the features it uses, so holding one
//! proves that the processor has them.

use std::arch::x86_64::*;

use super::{Lanes, Prime, PrimeKernel, Real, Step, Twiddles, run};

/// Added to this, eight products of residues are rounded to multiples of 2^51, and their errors
/// have an exact sum.
const OFFSET: f64 = (1u128 << 103) as f64;

pub(super) fn detect() -> Option<PrimeKernel<Real>> {
    let is_present = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    // SAFETY: this kernel is handed out only once the features have been detected.
    is_present.then_some(|prime, step| unsafe { run_prime(prime, step) })
}

#[target_feature(enable = "avx2,fma")]
fn run_prime(prime: Prime<Real>, step: Step<'_, Real>) {
    let (p, reciprocal) = (_mm256_set1_pd(prime.p.0), _mm256_set1_pd(prime.p.0.recip()));
    run(RealLanes { prime, p, reciprocal }, step);
}

#[derive(Clone, Copy)]
struct RealLanes {
    prime: Prime<Real>,
    p: __m256d,
    reciprocal: __m256d,
}

impl RealLanes {
    /// Fills a vector with copies of one, two or four words.
    #[inline(always)]
    fn repeated(self, words: &[Real]) -> __m256d {
        // SAFETY: `self` vouches for AVX2.
        unsafe {
            match *words {
                [Real(a)] => _mm256_set1_pd(a),
                [Real(a), Real(b)] => _mm256_setr_pd(a, b, a, b),
                _ => self.load(words),
            }
        }
    }

    /// Subtracts p times the integer nearest to `a b`.
    #[inline(always)]
    fn less_multiple(self, v: __m256d, a: __m256d, b: __m256d) -> __m256d {
        const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;
        // SAFETY: `self` vouches for AVX2 and FMA.
        unsafe { _mm256_fnmadd_pd(_mm256_round_pd::<NEAREST>(_mm256_mul_pd(a, b)), self.p, v) }
    }

    /// A congruent number of size about p/2 at most.
    #[inline(always)]
    fn reduce(self, v: __m256d) -> __m256d {
        self.less_multiple(v, v, self.reciprocal)
    }

    /// The low halves of both vectors, and the high halves.
    #[inline(always)]
    fn exchange_halves(self, [a, b]: [__m256d; 2]) -> [__m256d; 2] {
        // SAFETY: `self` vouches for AVX2.
        unsafe { [_mm256_permute2f128_pd::<0x20>(a, b), _mm256_permute2f128_pd::<0x31>(a, b)] }
    }

    /// The even words of both vectors in turn, and the odd ones.
    #[inline(always)]
    fn exchange_words(self, [a, b]: [__m256d; 2]) -> [__m256d; 2] {
        // SAFETY: `self` vouches for AVX2.
        unsafe { [_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b)] }
    }
}

impl Lanes for RealLanes {
    type Word = Real;
    type Vector = __m256d;
    /// The factors, and the same over p.
    type Factor = [__m256d; 2];
    /// The rounded sum with its [`OFFSET`], and the errors.
    type Sum = [__m256d; 2];
    const WIDTH: usize = 4;

    #[inline(always)]
    fn load(self, words: &[Real]) -> __m256d {
        // SAFETY: `self` vouches for AVX2, and the slice holds 32 bytes.
        unsafe { _mm256_loadu_pd(words[..Self::WIDTH].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, words: &mut [Real], v: __m256d) {
        // SAFETY: `self` vouches for AVX2, and the slice holds 32 bytes.
        unsafe { _mm256_storeu_pd(words[..Self::WIDTH].as_mut_ptr().cast(), v) }
    }

    #[inline(always)]
    fn factor(self, c: Real) -> Self::Factor {
        [self.repeated(&[c]), self.repeated(&[self.prime.quotient(c)])]
    }

    #[inline(always)]
    fn twiddles(self, table: &Twiddles<Real>, node: usize, count: usize) -> Self::Factor {
        [
            self.repeated(&table.factors[node..][..count]),
            self.repeated(&table.quotients[node..][..count]),
        ]
    }

    #[inline(always)]
    fn zip(self, pair: [__m256d; 2]) -> [__m256d; 2] {
        self.exchange_halves(self.exchange_words(pair))
    }

    #[inline(always)]
    fn unzip(self, pair: [__m256d; 2]) -> [__m256d; 2] {
        self.exchange_words(self.exchange_halves(pair))
    }

    #[inline(always)]
    fn split(self, [x, y]: [__m256d; 2], twiddle: Self::Factor) -> [__m256d; 2] {
        let (x, t) = (self.reduce(x), self.scale(y, twiddle));
        // SAFETY: `self` vouches for AVX2.
        unsafe { [_mm256_add_pd(x, t), _mm256_sub_pd(x, t)] }
    }

    #[inline(always)]
    fn merge(self, [x, y]: [__m256d; 2], twiddle: Self::Factor) -> [__m256d; 2] {
        // SAFETY: `self` vouches for AVX2.
        [self.add(x, y), self.scale(unsafe { _mm256_sub_pd(x, y) }, twiddle)]
    }

    #[inline(always)]
    fn add(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` vouches for AVX2.
        self.reduce(unsafe { _mm256_add_pd(a, b) })
    }

    /// Of size at most p/2 + |v|/4, as the estimate of the quotient is rounded twice.
    #[inline(always)]
    fn scale(self, v: __m256d, [c, quotient]: Self::Factor) -> __m256d {
        // SAFETY: `self` vouches for AVX2 and FMA.
        unsafe {
            let product = _mm256_mul_pd(v, c);
            _mm256_add_pd(self.less_multiple(product, v, quotient), _mm256_fmsub_pd(v, c, product))
        }
    }

    #[inline(always)]
    fn normalize(self, v: __m256d) -> __m256d {
        let v = self.reduce(v);
        // SAFETY: `self` vouches for AVX2.
        unsafe {
            let is_negative = _mm256_cmp_pd::<_CMP_LT_OQ>(v, _mm256_setzero_pd());
            _mm256_add_pd(v, _mm256_and_pd(is_negative, self.p))
        }
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [self.repeated(&[Real(OFFSET)]), self.repeated(&[Real(0.0)])]
    }

    #[inline(always)]
    fn add_product(self, [high, low]: Self::Sum, a: __m256d, b: __m256d) -> Self::Sum {
        // SAFETY: `self` vouches for AVX2 and FMA.
        unsafe {
            let sum = _mm256_fmadd_pd(a, b, high);
            [sum, _mm256_add_pd(low, _mm256_fmadd_pd(a, b, _mm256_sub_pd(high, sum)))]
        }
    }

    /// Of size at most 3p, since a quotient near 2^53 may be off by two.
    #[inline(always)]
    fn total(self, [high, low]: Self::Sum) -> __m256d {
        // SAFETY: `self` vouches for AVX2.
        unsafe {
            let high = _mm256_sub_pd(high, _mm256_set1_pd(OFFSET));
            _mm256_add_pd(self.reduce(high), self.reduce(low))
        }
    }
}
