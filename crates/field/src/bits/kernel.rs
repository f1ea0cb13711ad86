//! The inner loops on packed bits, written once over [`Lanes`] and compiled for each instruction set.

use std::sync::LazyLock;

use super::echelon::{Block, Tables};
use super::{add, word_at};
use crate::KernelPath;

/// The words in the widest vector.
pub(super) const GROUP: usize = 8;
/// The most words in the second factor of [`Kernels::product`].
pub(super) const BASE_WORDS: usize = 64;

/// The words in each factor of [`Kernels::block`].
pub(super) const BLOCK_WORDS: usize = 16;

/// Gives the product of two blocks.
type BlockFn = fn(&[u64; BLOCK_WORDS], &[u64; BLOCK_WORDS]) -> [u64; 2 * BLOCK_WORDS];

/// The parts of a [`BitModulus`](super::BitModulus).
pub(super) struct Division<'a> {
    pub(super) divisor: &'a [u64],
    pub(super) degree: usize,
    pub(super) reciprocal: u64,
    pub(super) table: &'a [u64],
    pub(super) reach: usize,
}

/// The kernels of one instruction set. A value exists only where the processor has it.
#[derive(Debug)]
pub(crate) struct Kernels {
    /// Adds a product to the first operand, as far as that goes.
    pub(super) product: fn(&mut [u64], &[u64], &[u64]),
    /// Karatsuba's method unrolled, where that beats `product`.
    pub(super) block: Option<BlockFn>,
    /// Above this many words in the shorter factor, three half products beat four.
    pub(super) karatsuba_words: usize,
    /// Replaces a polynomial by its remainder.
    pub(super) divide: fn(&Division<'_>, &mut [u64]),
    /// Writes the remainder of a polynomial that the table reaches.
    pub(super) remainder: fn(&Division<'_>, &[u64], &mut [u64]),
    /// Adds to each row the combination of some rows that its mask selects.
    pub(super) combine: fn(&mut Tables, &[Block], &[u64], &mut [Block]),
    /// Sets a bit for each of 64 bytes that is not 0, for as many words as both have.
    pub(crate) pack: fn(&[[u8; 64]], &mut [u64]),
    /// Writes a byte 0 or 1 for each bit.
    pub(crate) unpack: fn(&[u64], &mut [[u8; 64]]),
}

impl Kernels {
    pub(crate) fn on(path: KernelPath) -> &'static Self {
        match path.checked() {
            #[cfg(target_arch = "x86_64")]
            Ok(KernelPath::Avx512) => &x86::AVX512,
            #[cfg(target_arch = "x86_64")]
            Ok(KernelPath::Avx2) if is_x86_feature_detected!("pclmulqdq") => &x86::AVX2,
            #[cfg(target_arch = "aarch64")]
            Ok(KernelPath::Neon) if std::arch::is_aarch64_feature_detected!("aes") => &arm::PMULL,
            _ => &PORTABLE,
        }
    }

    pub(super) fn active() -> &'static Self {
        static ACTIVE: LazyLock<&Kernels> =
            LazyLock::new(|| Kernels::on(KernelPath::active().unwrap_or(KernelPath::Portable)));
        &ACTIVE
    }
}

/// The product of two polynomials of one word each, on any processor.
pub fn word_product(a: u64, b: u64) -> u128 {
    // Integer products of every fifth bit leave room for their carries.
    const FIFTHS: u128 = ((1 << 125) - 1) / 31 + (1 << 125);
    let part = |x: u64, i: usize| u128::from(x & (FIFTHS as u64) << i);
    (0..5).fold(0, |product, k| {
        let sum = (0..5).fold(0, |sum, i| sum ^ (part(a, i) * part(b, (5 + k - i) % 5)));
        product | sum & FIFTHS << k
    })
}

/// Carry-less products on vectors of `N` words. The methods of an instruction set assume it, and are
/// called only beneath the entries of `kernels!`, which enable it.
trait Lanes<const N: usize> {
    type Vector: Copy;

    fn load(words: &[u64; N]) -> Self::Vector;
    fn words(vector: Self::Vector) -> [u64; N];
    /// Adds the two-word products of the even words to the first sum, and of the odd ones to the
    /// second.
    fn add_products(sums: &mut [Self::Vector; 2], a: Self::Vector, b: Self::Vector);
    fn product(a: u64, b: u64) -> u128;

    #[inline(always)]
    fn pack(bytes: &[u8; 64]) -> u64 {
        let mut word = 0;
        for (i, bytes) in bytes.as_chunks::<8>().0.iter().enumerate() {
            let ones = u64::from_le_bytes(bytes.map(|byte| byte.min(1)));
            word |= ones.wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * i);
        }
        word
    }

    #[inline(always)]
    fn unpack(word: u64, bytes: &mut [u8; 64]) {
        for (bytes, byte) in bytes.as_chunks_mut::<8>().0.iter_mut().zip(word.to_le_bytes()) {
            let spread = (u64::from(byte) * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
            *bytes = spread.to_le_bytes().map(|bit| bit.min(1));
        }
    }
}

/// The schoolbook product, one vector of the target after another.
#[inline(always)]
fn product<const N: usize, L: Lanes<N>>(target: &mut [u64], a: &[u64], b: &[u64]) {
    let mut padded = [0; BASE_WORDS + 2 * GROUP];
    padded[N..][..b.len()].copy_from_slice(b);
    let (zero, mut carry) = (L::load(&[0; N]), 0);
    let len = target.len().min(a.len() + b.len());
    for (block, target) in target[..len].chunks_mut(N).enumerate() {
        let (start, mut sums) = (block * N, [zero; 2]);
        for i in (start + 1).saturating_sub(b.len())..a.len().min(start + N) {
            let words = padded[N + start - i..].first_chunk().expect("it is padded");
            L::add_products(&mut sums, L::load(&[a[i]; N]), L::load(words));
        }
        let (mut even, odd) = (L::words(sums[0]), L::words(sums[1]));
        even[0] ^= std::mem::replace(&mut carry, odd[N - 1]);
        add(&mut even[1..], &odd);
        match <&mut [u64; N]>::try_from(&mut *target) {
            Ok(whole) => add(whole, &even),
            Err(_) => add(target, &even),
        }
    }
}

/// Adds `quotient` times the divisor, as far as `work` goes.
#[inline(always)]
fn add_multiple<const N: usize, L: Lanes<N>>(division: &Division<'_>, top: u64, work: &mut [u64]) {
    // Barrett's estimate is exact for polynomials.
    let quotient = top ^ (L::product(top, division.reciprocal) >> 64) as u64;
    let mut carry = 0;
    for (y, &x) in work.iter_mut().zip(division.divisor) {
        let product = L::product(quotient, x);
        *y ^= product as u64 ^ std::mem::replace(&mut carry, (product >> 64) as u64);
    }
    if let Some(y) = work.get_mut(division.divisor.len()) {
        *y ^= carry;
    }
}

#[inline(always)]
fn divide<const N: usize, L: Lanes<N>>(division: &Division<'_>, work: &mut [u64]) {
    for i in (0..work.len().saturating_sub(division.degree / 64)).rev() {
        add_multiple::<N, L>(division, word_at(&work[i..], division.degree), &mut work[i..]);
    }
}

#[inline(always)]
fn remainder<const N: usize, L: Lanes<N>>(
    division: &Division<'_>,
    dividend: &[u64],
    rest: &mut [u64],
) {
    let ((whole, tail), mut last) = (dividend.as_chunks::<N>(), [0; N]);
    add(&mut last, tail);
    let (zero, last, mut carry) = (L::load(&[0; N]), L::load(&last), 0);
    for (word, row) in rest.iter_mut().zip(division.table.chunks_exact(division.reach)) {
        let (mut sums, row) = ([zero; 2], row.as_chunks::<N>().0);
        for (x, power) in whole.iter().zip(row) {
            L::add_products(&mut sums, L::load(x), L::load(power));
        }
        if let Some(power) = row.get(whole.len()) {
            L::add_products(&mut sums, last, L::load(power));
        }
        let (mut lanes, mut sum) = (L::words(sums[0]), [0; 2]);
        add(&mut lanes, &L::words(sums[1]));
        for pair in lanes.as_chunks::<2>().0 {
            add(&mut sum, pair);
        }
        *word = sum[0] ^ std::mem::replace(&mut carry, sum[1]);
    }
    // The sum has fewer than 64 terms from the divisor's degree on.
    let top = word_at(&[rest[rest.len() - 1], carry], division.degree - 64 * (rest.len() - 1));
    add_multiple::<N, L>(division, top, rest);
}

/// The table of an instruction set with vectors of `N` words.
macro_rules! kernels {
    ($(#[$features:meta])? $lanes:ty, $n:literal, karatsuba $words:literal, $block:expr) => {
        Kernels {
            product: kernels!(@entry $(#[$features])? (y: &mut [u64], a: &[u64], b: &[u64]) {
                product::<$n, $lanes>(y, a, b)
            }),
            block: $block,
            karatsuba_words: $words,
            divide: kernels!(@entry $(#[$features])? (by: &Division<'_>, work: &mut [u64]) {
                divide::<$n, $lanes>(by, work)
            }),
            remainder: kernels!(@entry $(#[$features])? (by: &Division<'_>, x: &[u64], y: &mut [u64]) {
                remainder::<$n, $lanes>(by, x, y)
            }),
            combine: kernels!(@entry $(#[$features])?
                (tables: &mut Tables, sources: &[Block], masks: &[u64], rows: &mut [Block]) {
                tables.combine(sources, masks, rows)
            }),
            pack: kernels!(@entry $(#[$features])? (bytes: &[[u8; 64]], words: &mut [u64]) {
                for (word, bytes) in words.iter_mut().zip(bytes) {
                    *word = <$lanes as Lanes<$n>>::pack(bytes);
                }
            }),
            unpack: kernels!(@entry $(#[$features])? (words: &[u64], bytes: &mut [[u8; 64]]) {
                for (&word, bytes) in words.iter().zip(bytes) {
                    <$lanes as Lanes<$n>>::unpack(word, bytes);
                }
            }),
        }
    };
    (@entry $(#[$features:meta])? ($($name:ident: $type:ty),*) $body:block) => {{
        $(#[$features])?
        unsafe fn entry($($name: $type),*) $body
        // SAFETY: `Kernels::on` hands out a table only where the processor has its features.
        |$($name),*| unsafe { entry($($name),*) }
    }};
}

/// Implements [`Lanes`] from a product of two words.
macro_rules! pairs_of_words {
    ($a:ident, $b:ident => $product:expr) => {
        type Vector = [u64; 2];

        #[inline(always)]
        fn load(words: &[u64; 2]) -> [u64; 2] {
            *words
        }

        #[inline(always)]
        fn words(vector: [u64; 2]) -> [u64; 2] {
            vector
        }

        #[inline(always)]
        fn add_products(sums: &mut [[u64; 2]; 2], a: [u64; 2], b: [u64; 2]) {
            for ((sum, a), b) in sums.iter_mut().zip(a).zip(b) {
                let product = Self::product(a, b);
                add(sum, &[product as u64, (product >> 64) as u64]);
            }
        }

        #[inline(always)]
        fn product($a: u64, $b: u64) -> u128 {
            $product
        }
    };
}

struct Portable;

impl Lanes<2> for Portable {
    pairs_of_words!(a, b => word_product(a, b));
}

static PORTABLE: Kernels = kernels!(Portable, 2, karatsuba 4, None);

#[cfg(target_arch = "aarch64")]
mod arm {
    use super::*;

    struct Pmull;

    impl Lanes<2> for Pmull {
        // SAFETY: the entries enable the instruction.
        pairs_of_words!(a, b => unsafe { std::arch::aarch64::vmull_p64(a, b) });
    }

    pub(super) static PMULL: Kernels =
        kernels!(#[target_feature(enable = "neon,aes")] Pmull, 2, karatsuba 16, None);
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::*;

    /// Implements the products of [`Lanes`].
    macro_rules! vector_products {
        ($vector:ty, $n:literal, $multiply:ident, $xor:ident) => {
            type Vector = $vector;

            #[inline(always)]
            fn load(words: &[u64; $n]) -> $vector {
                // SAFETY: any bits are a vector.
                unsafe { transmute::<[u64; $n], $vector>(*words) }
            }

            #[inline(always)]
            fn words(vector: $vector) -> [u64; $n] {
                // SAFETY: any bits are words.
                unsafe { transmute::<$vector, [u64; $n]>(vector) }
            }

            #[inline(always)]
            fn add_products([even, odd]: &mut [$vector; 2], a: $vector, b: $vector) {
                // SAFETY: the entries enable the instructions.
                unsafe {
                    *even = $xor(*even, $multiply::<0x00>(a, b));
                    *odd = $xor(*odd, $multiply::<0x11>(a, b));
                }
            }

            #[inline(always)]
            fn product(a: u64, b: u64) -> u128 {
                // SAFETY: the entries enable the instruction, and any bits are an integer.
                unsafe {
                    let (a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
                    transmute::<__m128i, u128>(_mm_clmulepi64_si128::<0>(a, b))
                }
            }
        };
    }

    struct Avx2;

    impl Lanes<2> for Avx2 {
        vector_products!(__m128i, 2, _mm_clmulepi64_si128, _mm_xor_si128);

        #[inline(always)]
        fn pack(bytes: &[u8; 64]) -> u64 {
            // SAFETY: the entries enable AVX2, and any bits are vectors.
            unsafe {
                let [low, high] = transmute::<[u8; 64], [__m256i; 2]>(*bytes);
                let low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(low, _mm256_setzero_si256()));
                let high = _mm256_movemask_epi8(_mm256_cmpeq_epi8(high, _mm256_setzero_si256()));
                !(u64::from(low as u32) | u64::from(high as u32) << 32)
            }
        }

        #[inline(always)]
        fn unpack(word: u64, bytes: &mut [u8; 64]) {
            const ONES: i64 = 0x0101_0101_0101_0101;
            for (i, half) in bytes.as_chunks_mut::<32>().0.iter_mut().enumerate() {
                // SAFETY: the entries enable AVX2, and any bits are bytes.
                *half = unsafe {
                    let copies = _mm256_set1_epi32((word >> (32 * i)) as i32);
                    let spread = _mm256_shuffle_epi8(
                        copies,
                        _mm256_setr_epi64x(0, ONES, 2 * ONES, 3 * ONES),
                    );
                    let bits = _mm256_and_si256(
                        spread,
                        _mm256_set1_epi64x(0x8040_2010_0804_0201u64 as i64),
                    );
                    transmute::<__m256i, [u8; 32]>(_mm256_min_epu8(bits, _mm256_set1_epi8(1)))
                };
            }
        }
    }

    /// The product of two words by two.
    #[inline]
    #[target_feature(enable = "avx2,pclmulqdq")]
    fn one_vector([a]: [__m128i; 1], [b]: [__m128i; 1]) -> [__m128i; 2] {
        let (low, high) = (_mm_clmulepi64_si128::<0x00>(a, b), _mm_clmulepi64_si128::<0x11>(a, b));
        let sums = _mm_xor_si128(_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b));
        let middle =
            _mm_xor_si128(_mm_clmulepi64_si128::<0x01>(sums, sums), _mm_xor_si128(low, high));
        [
            _mm_xor_si128(low, _mm_bslli_si128::<8>(middle)),
            _mm_xor_si128(high, _mm_bsrli_si128::<8>(middle)),
        ]
    }

    /// Defines each product by three that are half as long.
    macro_rules! halvings {
        ($($name:ident = $half:ident of $n:literal),*) => {$(
            #[inline]
            #[target_feature(enable = "avx2,pclmulqdq")]
            fn $name(a: [__m128i; 2 * $n], b: [__m128i; 2 * $n]) -> [__m128i; 4 * $n] {
                let mut parts = [[[_mm_setzero_si128(); $n]; 2]; 3];
                for (side, factor) in [a, b].into_iter().enumerate() {
                    for i in 0..$n {
                        (parts[0][side][i], parts[1][side][i]) = (factor[i], factor[$n + i]);
                        parts[2][side][i] = _mm_xor_si128(factor[i], factor[$n + i]);
                    }
                }
                let (low, high) = ($half(parts[0][0], parts[0][1]), $half(parts[1][0], parts[1][1]));
                let (middle, mut product) = ($half(parts[2][0], parts[2][1]), [low[0]; 4 * $n]);
                for i in 0..$n {
                    let shared = _mm_xor_si128(low[$n + i], high[i]);
                    (product[i], product[3 * $n + i]) = (low[i], high[$n + i]);
                    product[$n + i] = _mm_xor_si128(shared, _mm_xor_si128(middle[i], low[i]));
                    product[2 * $n + i] = _mm_xor_si128(shared, _mm_xor_si128(middle[$n + i], high[$n + i]));
                }
                product
            }
        )*};
    }

    halvings!(two_vectors = one_vector of 1, four_vectors = two_vectors of 2, eight_vectors = four_vectors of 4);

    struct Avx512;

    impl Lanes<8> for Avx512 {
        vector_products!(__m512i, 8, _mm512_clmulepi64_epi128, _mm512_xor_si512);

        #[inline(always)]
        fn pack(bytes: &[u8; 64]) -> u64 {
            // SAFETY: the entries enable AVX-512, and any bits are a vector.
            unsafe {
                let bytes = transmute::<[u8; 64], __m512i>(*bytes);
                _mm512_test_epi8_mask(bytes, bytes)
            }
        }

        #[inline(always)]
        fn unpack(word: u64, bytes: &mut [u8; 64]) {
            // SAFETY: the entries enable AVX-512, and any bits are bytes.
            *bytes = unsafe { transmute::<__m512i, [u8; 64]>(_mm512_maskz_set1_epi8(word, 1)) };
        }
    }

    pub(super) static AVX2: Kernels =
        kernels!(#[target_feature(enable = "avx2,pclmulqdq")] Avx2, 2, karatsuba 16, Some(BLOCK));
    // SAFETY: it is part of a table that needs the same features, and any bits are words or vectors.
    const BLOCK: BlockFn = |a, b| unsafe {
        let [a, b] = transmute::<[[u64; BLOCK_WORDS]; 2], [[__m128i; 8]; 2]>([*a, *b]);
        transmute::<[__m128i; 16], [u64; 2 * BLOCK_WORDS]>(eight_vectors(a, b))
    };
    pub(super) static AVX512: Kernels = kernels!(#[target_feature(enable = "avx512f,avx512bw,vpclmulqdq")] Avx512, 8, karatsuba 48, None);
}
