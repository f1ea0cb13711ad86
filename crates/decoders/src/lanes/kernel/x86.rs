//! AVX2 and AVX-512.

use std::arch::x86_64::*;

use agcodes_field::KernelPath;

use crate::lanes::arithmetic::{Arithmetic, Bitwise, Job, Logarithms, Vectors, Zech};
use crate::lanes::tables::{LaneField, Table};

/// Runs `job` in the fastest arithmetic that the field's path allows.
///
/// # Panics
/// If the processor lacks even AVX2, so that the field reported a path that it cannot take.
pub(in crate::lanes) fn run(field: &LaneField, job: impl Job) {
    let has_avx512 = is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("gfni");
    if has_avx512 && field.path == KernelPath::Avx512 {
        // SAFETY: the features were just detected.
        unsafe { run_avx512(field, job) }
    } else {
        assert!(is_x86_feature_detected!("avx2"), "this processor has no path {}", field.path);
        // SAFETY: the feature was just detected.
        unsafe { run_avx2(field, job) }
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,gfni")]
fn run_avx512(field: &LaneField, job: impl Job) {
    let vectors = Avx512(());
    match &field.aes {
        Some(embedding) => job.run(Gfni(vectors, embedding)),
        None if field.order.is_multiple_of(2) => job.run(Logarithms::<_, false>(vectors, field)),
        None => job.run(Zech(vectors, field)),
    }
}

#[target_feature(enable = "avx2")]
fn run_avx2(field: &LaneField, job: impl Job) {
    let vectors = Avx2(());
    match field.order {
        2 | 4 | 8 | 16 => job.run(Logarithms::<_, true>(vectors, field)),
        32 | 64 => job.run(Logarithms::<_, false>(vectors, field)),
        128 | 256 => job.run(Bitwise(vectors, field)),
        _ => job.run(Zech(vectors, field)),
    }
}

/// Made only by [`run_avx2`].
#[derive(Clone, Copy)]
struct Avx2(());

impl Avx2 {
    /// Sixteen entries of a table, in each half of a vector.
    #[inline(always)]
    fn entries(self, table: &Table, start: usize) -> __m256i {
        let bytes = &table.bytes[start..start + 16];
        // SAFETY: `self` proves AVX2, and the slice has the 16 bytes that are read.
        unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(bytes.as_ptr().cast())) }
    }
}

impl Vectors for Avx2 {
    type Vector = __m256i;
    type Mask = __m256i;
    const LANES: usize = 32;

    intrinsics! {
        splat(byte: u8) -> __m256i = _mm256_set1_epi8(byte as i8);
        add(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi8(a, b);
        sub(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi8(a, b);
        saturating_add(a: __m256i, b: __m256i) -> __m256i = _mm256_adds_epu8(a, b);
        saturating_sub(a: __m256i, b: __m256i) -> __m256i = _mm256_subs_epu8(a, b);
        min(a: __m256i, b: __m256i) -> __m256i = _mm256_min_epu8(a, b);
        max(a: __m256i, b: __m256i) -> __m256i = _mm256_max_epu8(a, b);
        xor(a: __m256i, b: __m256i) -> __m256i = _mm256_xor_si256(a, b);
        equal(a: __m256i, b: __m256i) -> __m256i = _mm256_cmpeq_epi8(a, b);
        is_high(a: __m256i) -> __m256i = _mm256_cmpgt_epi8(_mm256_setzero_si256(), a);
        all(mask: __m256i) -> bool = _mm256_movemask_epi8(mask) == -1;
        select(mask: __m256i, a: __m256i, b: __m256i) -> __m256i = _mm256_blendv_epi8(b, a, mask);
        keep(mask: __m256i, a: __m256i) -> __m256i = _mm256_and_si256(mask, a);
    }

    inlined! {
        fn load(self, bytes: &[u8]) -> __m256i {
            // SAFETY: `self` proves AVX2, and the slice is cut to the 32 bytes that are read.
            unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
        }

        fn store(self, bytes: &mut [u8], a: __m256i) {
            // SAFETY: `self` proves AVX2, and the slice is cut to the 32 bytes that are written.
            unsafe { _mm256_storeu_si256(bytes[..32].as_mut_ptr().cast(), a) }
        }

        fn look_up(self, table: &Table, index: __m256i) -> __m256i {
            let (mut index, mut value) = (index, self.splat(0));
            for part in 0..table.len.div_ceil(16).min(16) {
                // An index outside these 16 entries gains its highest bit, and then reads zero.
                let within = self.saturating_add(index, self.splat(0x70));
                // SAFETY: `self` proves AVX2.
                let entry = unsafe { _mm256_shuffle_epi8(self.entries(table, 16 * part), within) };
                (index, value) = (self.sub(index, self.splat(16)), self.xor(value, entry));
            }
            value
        }

        fn look_up_small(self, table: &Table, index: __m256i) -> __m256i {
            // SAFETY: `self` proves AVX2.
            unsafe { _mm256_shuffle_epi8(self.entries(table, 0), index) }
        }
    }
}

/// Made only by [`run_avx512`], and so a proof of VBMI and GFNI too.
#[derive(Clone, Copy)]
struct Avx512(());

impl Vectors for Avx512 {
    type Vector = __m512i;
    type Mask = __mmask64;
    const LANES: usize = 64;

    intrinsics! {
        splat(byte: u8) -> __m512i = _mm512_set1_epi8(byte as i8);
        add(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi8(a, b);
        sub(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi8(a, b);
        saturating_add(a: __m512i, b: __m512i) -> __m512i = _mm512_adds_epu8(a, b);
        saturating_sub(a: __m512i, b: __m512i) -> __m512i = _mm512_subs_epu8(a, b);
        min(a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu8(a, b);
        max(a: __m512i, b: __m512i) -> __m512i = _mm512_max_epu8(a, b);
        xor(a: __m512i, b: __m512i) -> __m512i = _mm512_xor_si512(a, b);
        equal(a: __m512i, b: __m512i) -> u64 = _mm512_cmpeq_epi8_mask(a, b);
        at_most(a: __m512i, b: __m512i) -> u64 = _mm512_cmple_epu8_mask(a, b);
        is_high(a: __m512i) -> u64 = _mm512_movepi8_mask(a);
        select(mask: u64, a: __m512i, b: __m512i) -> __m512i = _mm512_mask_blend_epi8(mask, b, a);
        keep(mask: u64, a: __m512i) -> __m512i = _mm512_maskz_mov_epi8(mask, a);
    }

    inlined! {
        fn all(self, mask: u64) -> bool {
            mask == u64::MAX
        }

        fn load(self, bytes: &[u8]) -> __m512i {
            // SAFETY: `self` proves AVX-512, and the slice is cut to the 64 bytes that are read.
            unsafe { _mm512_loadu_si512(bytes[..64].as_ptr().cast()) }
        }

        fn store(self, bytes: &mut [u8], a: __m512i) {
            // SAFETY: `self` proves AVX-512, and the slice is cut to the 64 bytes that are written.
            unsafe { _mm512_storeu_si512(bytes[..64].as_mut_ptr().cast(), a) }
        }

        fn look_up(self, table: &Table, index: __m512i) -> __m512i {
            let (low, high) = (&table.bytes[..128], &table.bytes[128..]);
            // SAFETY: `self` proves VBMI.
            let [low, high] = unsafe {
                [
                    _mm512_permutex2var_epi8(self.load(low), index, self.load(&low[64..])),
                    _mm512_permutex2var_epi8(self.load(high), index, self.load(&high[64..])),
                ]
            };
            self.select(self.is_high(index), high, low)
        }
    }
}

/// The subfields of GF(256), carried into the field of AES, whose product is one instruction.
#[derive(Clone, Copy)]
struct Gfni<'a>(Avx512, &'a [Table; 2]);

impl Arithmetic for Gfni<'_> {
    type Vectors = Avx512;
    type Factor = __m512i;

    inlined! {
        fn vectors(self) -> Avx512 {
            self.0
        }

        fn constant(self, label: u8) -> __m512i {
            self.0.splat(self.1[0].bytes[usize::from(label)])
        }

        fn read_labels(self, labels: __m512i) -> __m512i {
            self.0.look_up(&self.1[0], labels)
        }

        fn labels(self, a: __m512i) -> __m512i {
            self.0.look_up(&self.1[1], a)
        }

        fn invert(self, a: __m512i) -> __m512i {
            const IDENTITY: i64 = 0x0102_0408_1020_4080;
            // SAFETY: `self.0` proves GFNI.
            unsafe { _mm512_gf2p8affineinv_epi64_epi8::<0>(a, _mm512_set1_epi64(IDENTITY)) }
        }

        fn factor(self, a: __m512i) -> __m512i {
            a
        }

        fn times(self, factor: &__m512i, a: __m512i) -> __m512i {
            // SAFETY: `self.0` proves GFNI.
            unsafe { _mm512_gf2p8mul_epi8(*factor, a) }
        }
    }
}
