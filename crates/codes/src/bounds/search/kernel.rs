//! The distances from one sliced word to a table of them, on the processor's vector instructions.

#![allow(unsafe_code)]

use agcodes_field::KernelPath;

use super::planes::{LANES, Lanes};

/// The instructions that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kernel(Instructions);

#[derive(Clone, Copy, Debug)]
enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Kernel {
    pub(super) fn active() -> Self {
        Self::on(KernelPath::active().unwrap_or(KernelPath::Portable))
    }

    /// The portable code has vector population counts on AArch64 as it is.
    pub(super) fn on(path: KernelPath) -> Self {
        Self(match path {
            #[cfg(target_arch = "x86_64")]
            KernelPath::Avx512 if is_x86_feature_detected!("avx512vpopcntdq") => {
                Instructions::Avx512
            }
            #[cfg(target_arch = "x86_64")]
            KernelPath::Avx2 | KernelPath::Avx512 if is_x86_feature_detected!("avx2") => {
                Instructions::Avx2
            }
            _ => Instructions::Portable,
        })
    }

    /// The index of the first block with a word at a distance below `bound` from `word`.
    #[inline]
    pub(super) fn first_within(
        self,
        blocks: &[Lanes],
        word: &[u64],
        planes: usize,
        bound: usize,
    ) -> Option<usize> {
        self.scan(blocks, word, planes, Job::FirstWithin(bound as u64))
    }

    /// The distance from `word` to each word of `blocks`.
    #[inline]
    pub(super) fn distances(self, blocks: &[Lanes], word: &[u64], planes: usize, out: &mut [u32]) {
        self.scan(blocks, word, planes, Job::Store(out.as_chunks_mut().0));
    }

    #[inline]
    fn scan(self, blocks: &[Lanes], word: &[u64], planes: usize, job: Job<'_>) -> Option<usize> {
        match self.0 {
            Instructions::Portable => portable::scan(blocks, word, planes, job),
            // SAFETY: `Kernel::on` chose this variant because the processor has AVX2.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { avx2::scan(blocks, word, planes, job) },
            // SAFETY: `Kernel::on` chose this variant because the processor has AVX-512 VPOPCNTDQ,
            // which extends AVX-512F.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => unsafe { avx512::scan(blocks, word, planes, job) },
        }
    }
}

enum Job<'a> {
    FirstWithin(u64),
    Store(&'a mut [[u32; LANES]]),
}

/// Defines `scan` from the module's `Vector` of [`LANES`] integers and its operations.
macro_rules! scan {
    ($(#[$features:meta])?) => {
        $(#[$features])?
        pub(super) fn scan(
            blocks: &[Lanes],
            word: &[u64],
            planes: usize,
            job: Job<'_>,
        ) -> Option<usize> {
            // With a constant shape the word stays in registers.
            match (planes, word.len()) {
                (1, 1) => of_shape::<1, 1>(blocks, word, planes, job),
                (1, 2) => of_shape::<1, 2>(blocks, word, planes, job),
                (2, 2) => of_shape::<2, 2>(blocks, word, planes, job),
                (3, 3) => of_shape::<3, 3>(blocks, word, planes, job),
                (4, 4) => of_shape::<4, 4>(blocks, word, planes, job),
                _ => of_shape::<0, 0>(blocks, word, planes, job),
            }
        }

        $(#[$features])?
        #[inline]
        fn of_shape<const PLANES: usize, const SIZE: usize>(
            blocks: &[Lanes],
            word: &[u64],
            planes: usize,
            job: Job<'_>,
        ) -> Option<usize> {
            let (planes, word) = if SIZE == 0 { (planes, word) } else { (PLANES, &word[..SIZE]) };
            let distances = |block: &[Lanes]| {
                let (mut total, mut differ, mut left) = (zero(), zero(), planes);
                for (lanes, &plane) in block.iter().zip(word) {
                    (differ, left) = (or_difference(differ, lanes, plane), left - 1);
                    if left == 0 {
                        (total, differ, left) = (add_ones(total, differ), zero(), planes);
                    }
                }
                total
            };
            match job {
                Job::FirstWithin(bound) => {
                    for (index, block) in blocks.chunks_exact(word.len()).enumerate() {
                        if any_below(distances(block), bound) {
                            return Some(index);
                        }
                    }
                }
                Job::Store(out) => {
                    for (out, block) in out.iter_mut().zip(blocks.chunks_exact(word.len())) {
                        *out = narrow(distances(block));
                    }
                }
            }
            None
        }
    };
}

mod portable {
    use std::array::from_fn;

    use super::{Job, LANES, Lanes};

    type Vector = [u64; LANES];

    scan!();

    #[inline(always)]
    fn zero() -> Vector {
        [0; LANES]
    }

    #[inline(always)]
    fn or_difference(differ: Vector, lanes: &Lanes, plane: u64) -> Vector {
        from_fn(|i| differ[i] | lanes.0[i] ^ plane)
    }

    #[inline(always)]
    fn add_ones(total: Vector, bits: Vector) -> Vector {
        from_fn(|i| total[i] + u64::from(bits[i].count_ones()))
    }

    #[inline(always)]
    fn any_below(total: Vector, bound: u64) -> bool {
        total.iter().fold(0, |signs, &count| signs | count.wrapping_sub(bound)) >> 63 == 1
    }

    #[inline(always)]
    fn narrow(total: Vector) -> [u32; LANES] {
        total.map(|count| count as u32)
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Job, LANES, Lanes};

    type Vector = [__m256i; 2];

    scan!(#[target_feature(enable = "avx2")]);

    #[target_feature(enable = "avx2")]
    #[inline]
    fn zero() -> Vector {
        [_mm256_setzero_si256(); 2]
    }

    #[target_feature(enable = "avx2")]
    #[inline]
    fn or_difference([low, high]: Vector, lanes: &Lanes, plane: u64) -> Vector {
        // SAFETY: both types are 64 bytes, and take any bits.
        let [a, b] = unsafe { transmute::<[u64; LANES], Vector>(lanes.0) };
        let plane = _mm256_set1_epi64x(plane as i64);
        [
            _mm256_or_si256(low, _mm256_xor_si256(a, plane)),
            _mm256_or_si256(high, _mm256_xor_si256(b, plane)),
        ]
    }

    #[target_feature(enable = "avx2")]
    #[inline]
    fn add_ones(total: Vector, bits: Vector) -> Vector {
        [_mm256_add_epi64(total[0], ones(bits[0])), _mm256_add_epi64(total[1], ones(bits[1]))]
    }

    /// Looks up each half of a byte, and sums the bytes of a lane.
    #[target_feature(enable = "avx2")]
    #[inline]
    fn ones(bits: __m256i) -> __m256i {
        let counts = _mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);
        let (counts, half) = (_mm256_broadcastsi128_si256(counts), _mm256_set1_epi8(15));
        let low = _mm256_shuffle_epi8(counts, _mm256_and_si256(bits, half));
        let high = _mm256_shuffle_epi8(counts, _mm256_and_si256(_mm256_srli_epi16(bits, 4), half));
        _mm256_sad_epu8(_mm256_add_epi8(low, high), _mm256_setzero_si256())
    }

    #[target_feature(enable = "avx2")]
    #[inline]
    fn any_below([low, high]: Vector, bound: u64) -> bool {
        // The counts fit in the lower half of a lane.
        let signs = _mm256_sub_epi64(_mm256_min_epu32(low, high), _mm256_set1_epi64x(bound as i64));
        _mm256_movemask_pd(_mm256_castsi256_pd(signs)) != 0
    }

    #[target_feature(enable = "avx2")]
    #[inline]
    fn narrow([low, high]: Vector) -> [u32; LANES] {
        let mixed = _mm256_or_si256(low, _mm256_slli_epi64(high, 32));
        let sorted = _mm256_permutevar8x32_epi32(mixed, _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7));
        // SAFETY: both types are 32 bytes, and take any bits.
        unsafe { transmute::<__m256i, [u32; LANES]>(sorted) }
    }
}

#[cfg(target_arch = "x86_64")]
mod avx512 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Job, LANES, Lanes};

    type Vector = __m512i;

    scan!(#[target_feature(enable = "avx512f,avx512vpopcntdq")]);

    #[target_feature(enable = "avx512f")]
    #[inline]
    fn zero() -> Vector {
        _mm512_setzero_si512()
    }

    #[target_feature(enable = "avx512f")]
    #[inline]
    fn or_difference(differ: Vector, lanes: &Lanes, plane: u64) -> Vector {
        // SAFETY: both types are 64 bytes, and take any bits.
        let lanes = unsafe { transmute::<[u64; LANES], Vector>(lanes.0) };
        _mm512_or_si512(differ, _mm512_xor_si512(lanes, _mm512_set1_epi64(plane as i64)))
    }

    #[target_feature(enable = "avx512f,avx512vpopcntdq")]
    #[inline]
    fn add_ones(total: Vector, bits: Vector) -> Vector {
        _mm512_add_epi64(total, _mm512_popcnt_epi64(bits))
    }

    #[target_feature(enable = "avx512f")]
    #[inline]
    fn any_below(total: Vector, bound: u64) -> bool {
        _mm512_cmplt_epu64_mask(total, _mm512_set1_epi64(bound as i64)) != 0
    }

    #[target_feature(enable = "avx512f")]
    #[inline]
    fn narrow(total: Vector) -> [u32; LANES] {
        // SAFETY: both types are 32 bytes, and take any bits.
        unsafe { transmute::<__m256i, [u32; LANES]>(_mm512_cvtepi64_epi32(total)) }
    }
}
