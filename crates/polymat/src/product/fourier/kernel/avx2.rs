//! Kernels for AVX2, with PCLMULQDQ or its 256-bit form.
//!
//! The types here are built only inside functions that enable the features they use, so holding
//! one proves that the processor has them.

use std::arch::x86_64::*;

use super::super::conversion::{Division, convert};
use super::{Kernels, Lanes, Prime, Step, Twiddles, run};

pub(super) fn detect() -> Vec<Kernels> {
    let mut found = Vec::new();
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("pclmulqdq") {
        let narrow = Kernels {
            // SAFETY: AVX2 has been detected.
            prime: |prime, step| unsafe { run_prime(prime, step) },
            // SAFETY: AVX2 and PCLMULQDQ have been detected.
            binary: |step| unsafe { run_binary(step) },
            // SAFETY: AVX2 has been detected.
            convert: |data, divisions, undo| unsafe { run_conversion(data, divisions, undo) },
            wide_prime: None,
            real_prime: super::fma::detect(),
            slowdown: [1.0, 1.6],
        };
        found.push(narrow);
        if is_x86_feature_detected!("vpclmulqdq") {
            // SAFETY: AVX2, PCLMULQDQ and VPCLMULQDQ have been detected.
            let binary = |step: Step<'_, u64>| unsafe { run_wide_binary(step) };
            found.push(Kernels { binary, slowdown: [1.0, 1.0], ..narrow });
        }
    }
    found
}

#[target_feature(enable = "avx2")]
fn run_prime(prime: Prime<u32>, step: Step<'_, u32>) {
    let lanes = PrimeLanes {
        prime,
        p: _mm256_set1_epi32(prime.p as i32),
        twice_p: _mm256_set1_epi32(2 * prime.p as i32),
    };
    run(lanes, step);
}

#[target_feature(enable = "avx2")]
fn run_conversion(data: &mut [u64], divisions: &[Division], undo: bool) {
    convert(data, divisions, undo);
}

#[target_feature(enable = "avx2,pclmulqdq")]
fn run_binary(step: Step<'_, u64>) {
    run(BinaryLanes::<false>, step);
}

#[target_feature(enable = "avx2,pclmulqdq,vpclmulqdq")]
fn run_wide_binary(step: Step<'_, u64>) {
    run(BinaryLanes::<true>, step);
}

/// The part of [`Lanes`] that only moves words.
macro_rules! vector_lanes {
    ($word:ty, $unpack_low:ident, $unpack_high:ident) => {
        type Word = $word;
        type Vector = __m256i;
        const WIDTH: usize = 32 / size_of::<$word>();

        #[inline(always)]
        fn load(self, words: &[$word]) -> __m256i {
            // SAFETY: `self` vouches for AVX2, and the slice holds 32 bytes.
            unsafe { _mm256_loadu_si256(words[..Self::WIDTH].as_ptr().cast()) }
        }

        #[inline(always)]
        fn store(self, words: &mut [$word], v: __m256i) {
            // SAFETY: `self` vouches for AVX2, and the slice holds 32 bytes.
            unsafe { _mm256_storeu_si256(words[..Self::WIDTH].as_mut_ptr().cast(), v) }
        }

        #[inline(always)]
        fn zip(self, [a, b]: [__m256i; 2]) -> [__m256i; 2] {
            // SAFETY: `self` vouches for AVX2.
            unsafe { exchange_halves([$unpack_low(a, b), $unpack_high(a, b)]) }
        }
    };
}

/// The low halves of both vectors, and the high halves.
#[inline]
#[target_feature(enable = "avx2")]
fn exchange_halves([a, b]: [__m256i; 2]) -> [__m256i; 2] {
    [_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)]
}

/// Fills a vector with copies of `words`, which are 4, 8, 16 or 32 bytes.
#[inline]
#[target_feature(enable = "avx2")]
fn repeated<W>(words: &[W]) -> __m256i {
    let start = words.as_ptr();
    // SAFETY: each arm reads as many bytes as the slice has, at any alignment.
    unsafe {
        match size_of_val(words) {
            4 => _mm256_set1_epi32(start.cast::<i32>().read_unaligned()),
            8 => _mm256_set1_epi64x(start.cast::<i64>().read_unaligned()),
            16 => _mm256_broadcastsi128_si256(_mm_loadu_si128(start.cast())),
            32 => _mm256_loadu_si256(start.cast()),
            _ => unreachable!("the words divide a vector"),
        }
    }
}

/// Copies each odd word over the even one below it.
#[inline]
#[target_feature(enable = "avx2")]
fn odd_words(v: __m256i) -> __m256i {
    _mm256_shuffle_epi32::<0xf5>(v)
}

/// The high words of the 64-bit results for the even and for the odd lanes.
#[inline]
#[target_feature(enable = "avx2")]
fn high_words(even: __m256i, odd: __m256i) -> __m256i {
    _mm256_blend_epi32::<0xaa>(odd_words(even), odd)
}

/// Subtracts `bound` where that leaves a number that is not negative.
#[inline]
#[target_feature(enable = "avx2")]
fn reduce(v: __m256i, bound: __m256i) -> __m256i {
    _mm256_min_epu32(v, _mm256_sub_epi32(v, bound))
}

#[derive(Clone, Copy)]
struct PrimeLanes {
    prime: Prime<u32>,
    p: __m256i,
    twice_p: __m256i,
}

impl Lanes for PrimeLanes {
    vector_lanes!(u32, _mm256_unpacklo_epi32, _mm256_unpackhi_epi32);
    /// The factors, their quotients, and the quotients of the odd lanes moved down.
    type Factor = [__m256i; 3];
    /// For the even lanes and the odd ones.
    type Sum = [__m256i; 2];

    #[inline(always)]
    fn factor(self, c: u32) -> Self::Factor {
        // SAFETY: `self` vouches for AVX2.
        unsafe {
            let quotient = repeated(&[self.prime.quotient(c)]);
            [repeated(&[c]), quotient, quotient]
        }
    }

    #[inline(always)]
    fn twiddles(self, table: &Twiddles<u32>, node: usize, count: usize) -> Self::Factor {
        // SAFETY: `self` vouches for AVX2.
        unsafe {
            let quotients = repeated(&table.quotients[node..][..count]);
            let odd = if count == 1 { quotients } else { odd_words(quotients) };
            [repeated(&table.factors[node..][..count]), quotients, odd]
        }
    }

    #[inline(always)]
    fn unzip(self, pair: [__m256i; 2]) -> [__m256i; 2] {
        // SAFETY: `self` vouches for AVX2.
        unsafe {
            let [a, b] = exchange_halves(pair);
            let (a, b) = (_mm256_castsi256_ps(a), _mm256_castsi256_ps(b));
            let (even, odd) = (_mm256_shuffle_ps::<0x88>(a, b), _mm256_shuffle_ps::<0xdd>(a, b));
            [_mm256_castps_si256(even), _mm256_castps_si256(odd)]
        }
    }

    #[inline(always)]
    fn split(self, [x, y]: [__m256i; 2], twiddle: Self::Factor) -> [__m256i; 2] {
        // SAFETY: `self` vouches for AVX2.
        unsafe {
            let (x, t) = (reduce(x, self.twice_p), self.scale(y, twiddle));
            [_mm256_add_epi32(x, t), _mm256_sub_epi32(_mm256_add_epi32(x, self.twice_p), t)]
        }
    }

    #[inline(always)]
    fn merge(self, [x, y]: [__m256i; 2], twiddle: Self::Factor) -> [__m256i; 2] {
        // SAFETY: `self` vouches for AVX2.
        let difference = unsafe { _mm256_sub_epi32(_mm256_add_epi32(x, self.twice_p), y) };
        [self.add(x, y), self.scale(difference, twiddle)]
    }

    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` vouches for AVX2.
        unsafe { reduce(_mm256_add_epi32(a, b), self.twice_p) }
    }

    /// Shoup's product, below `2 p` for any word `v`.
    #[inline(always)]
    fn scale(self, v: __m256i, [c, even, odd]: Self::Factor) -> __m256i {
        // SAFETY: `self` vouches for AVX2.
        unsafe {
            let estimate =
                high_words(_mm256_mul_epu32(v, even), _mm256_mul_epu32(odd_words(v), odd));
            _mm256_sub_epi32(_mm256_mullo_epi32(v, c), _mm256_mullo_epi32(estimate, self.p))
        }
    }

    #[inline(always)]
    fn normalize(self, v: __m256i) -> __m256i {
        // SAFETY: `self` vouches for AVX2.
        unsafe { reduce(reduce(v, self.twice_p), self.p) }
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        // SAFETY: `self` vouches for AVX2.
        [unsafe { _mm256_setzero_si256() }; 2]
    }

    #[inline(always)]
    fn add_product(self, [even, odd]: Self::Sum, a: __m256i, b: __m256i) -> Self::Sum {
        // SAFETY: `self` vouches for AVX2.
        unsafe {
            let odd_products = _mm256_mul_epu32(odd_words(a), odd_words(b));
            [_mm256_add_epi64(even, _mm256_mul_epu32(a, b)), _mm256_add_epi64(odd, odd_products)]
        }
    }

    /// Eight products stay below `2^33 p`, so Montgomery's reduction leaves less than `3 p`.
    #[inline(always)]
    fn total(self, mut sums: Self::Sum) -> __m256i {
        // SAFETY: `self` vouches for AVX2.
        unsafe {
            for sum in &mut sums {
                let multiple = _mm256_mul_epu32(*sum, repeated(&[self.prime.negated_inverse]));
                *sum = _mm256_add_epi64(*sum, _mm256_mul_epu32(multiple, self.p));
            }
            reduce(high_words(sums[0], sums[1]), self.twice_p)
        }
    }
}

/// `WIDE` vouches for VPCLMULQDQ as well.
#[derive(Clone, Copy)]
struct BinaryLanes<const WIDE: bool>;

impl<const WIDE: bool> BinaryLanes<WIDE> {
    /// The 128-bit products of the even lanes (`LANES = 0`) or of the odd ones (`0x11`).
    #[inline(always)]
    fn products<const LANES: i32>(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` vouches for AVX2 and PCLMULQDQ, and for VPCLMULQDQ if `WIDE`.
        unsafe {
            if WIDE {
                return _mm256_clmulepi64_epi128::<LANES>(a, b);
            }
            let (a1, b1) = (_mm256_extracti128_si256::<1>(a), _mm256_extracti128_si256::<1>(b));
            let (a0, b0) = (_mm256_castsi256_si128(a), _mm256_castsi256_si128(b));
            _mm256_set_m128i(
                _mm_clmulepi64_si128::<LANES>(a1, b1),
                _mm_clmulepi64_si128::<LANES>(a0, b0),
            )
        }
    }

    /// Reduces products modulo `x^64 + (x + 1)(x^3 + 1)`.
    #[inline(always)]
    fn remainders(self, even: __m256i, odd: __m256i) -> __m256i {
        // SAFETY: `self` vouches for AVX2.
        unsafe {
            let (low, high) = (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd));
            // Bit 63 of `high` is clear, so the product with x + 1 loses nothing.
            let folded = self.add(high, _mm256_add_epi64(high, high));
            let multiples = repeated(&[0x415a_776c_2d36_1b00u64]);
            let overflow = _mm256_shuffle_epi8(multiples, _mm256_srli_epi64::<61>(folded));
            self.add(self.add(low, folded), self.add(_mm256_slli_epi64::<3>(folded), overflow))
        }
    }
}

impl<const WIDE: bool> Lanes for BinaryLanes<WIDE> {
    vector_lanes!(u64, _mm256_unpacklo_epi64, _mm256_unpackhi_epi64);
    type Factor = __m256i;
    /// For the even lanes and the odd ones.
    type Sum = [__m256i; 2];

    #[inline(always)]
    fn factor(self, c: u64) -> __m256i {
        // SAFETY: `self` vouches for AVX2.
        unsafe { repeated(&[c]) }
    }

    #[inline(always)]
    fn twiddles(self, table: &Twiddles<u64>, node: usize, count: usize) -> __m256i {
        // SAFETY: `self` vouches for AVX2.
        unsafe { repeated(&table.factors[node..][..count]) }
    }

    #[inline(always)]
    fn unzip(self, pair: [__m256i; 2]) -> [__m256i; 2] {
        // SAFETY: `self` vouches for AVX2.
        unsafe {
            let [a, b] = exchange_halves(pair);
            [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)]
        }
    }

    binary_butterflies!();

    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` vouches for AVX2.
        unsafe { _mm256_xor_si256(a, b) }
    }

    #[inline(always)]
    fn scale(self, v: __m256i, c: __m256i) -> __m256i {
        self.remainders(self.products::<0>(v, c), self.products::<0x11>(v, c))
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [self.factor(0); 2]
    }

    #[inline(always)]
    fn add_product(self, [even, odd]: Self::Sum, a: __m256i, b: __m256i) -> Self::Sum {
        [self.add(even, self.products::<0>(a, b)), self.add(odd, self.products::<0x11>(a, b))]
    }

    #[inline(always)]
    fn total(self, [even, odd]: Self::Sum) -> __m256i {
        self.remainders(even, odd)
    }
}
