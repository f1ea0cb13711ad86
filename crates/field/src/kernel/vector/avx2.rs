//! 256-bit vectors on x86-64.

use std::arch::x86_64::*;

use super::block::{read_short, write_short};
use super::{Block, Vector};
use crate::kernel::{Context, Kernels, Product, ProductKernel, SliceKernel};
use crate::{Element, Word};

#[derive(Clone, Copy)]
pub(in crate::kernel) struct Avx2(__m256i);

instructions!("avx2", ymm_reg, __m256i, mul_high16 = "vpmulhuw", mul_even32 = "vpmuludq");

#[inline]
#[target_feature(enable = "avx2")]
fn opaque(mut value: __m256i) -> __m256i {
    // SAFETY: the assembly is empty.
    unsafe {
        std::arch::asm!("/* {} */", inout(ymm_reg) value, options(pure, nomem, nostack, preserves_flags));
    }
    value
}

impl Avx2 {
    binary_intrinsics! {
        zip_low8 = _mm256_unpacklo_epi8, zip_high8 = _mm256_unpackhi_epi8,
        zip_low16 = _mm256_unpacklo_epi16, zip_high16 = _mm256_unpackhi_epi16,
        zip_low64 = _mm256_unpacklo_epi64, zip_high64 = _mm256_unpackhi_epi64,
    }
}

impl Block for Avx2 {
    const BYTES: usize = 32;

    binary_intrinsics!(and = _mm256_and_si256);

    intrinsics! {
        zero() = _mm256_setzero_si256();
        second_piece(self: Self, width: usize) = match width {
            16 => _mm256_permute2x128_si256::<1>(self.0, self.0),
            8 => _mm256_bsrli_epi128::<8>(self.0),
            _ => _mm256_srl_epi64(self.0, _mm_cvtsi32_si128(8 * width as i32)),
        };
    }

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: promised by the caller.
        Self(unsafe { _mm256_loadu_si256(from.cast()) })
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: promised by the caller.
        unsafe { _mm256_storeu_si256(to.cast(), self.0) }
    }

    #[inline(always)]
    unsafe fn load_short(from: *const u8, len: usize) -> Self {
        // SAFETY: every load ends within `len` bytes.
        Self(unsafe {
            if len >= 16 {
                _mm256_loadu2_m128i(from.cast(), from.add(len - 16).cast())
            } else {
                let [low, high] = read_short(from, len);
                _mm256_zextsi128_si256(_mm_set_epi64x(high as i64, low as i64))
            }
        })
    }

    #[inline(always)]
    unsafe fn store_short(self, to: *mut u8, len: usize) {
        // SAFETY: every store ends within `len` bytes.
        unsafe {
            if len >= 16 {
                _mm256_storeu2_m128i(to.cast(), to.add(len - 16).cast(), self.0);
            } else {
                let (low, high) =
                    (_mm256_extract_epi64::<0>(self.0), _mm256_extract_epi64::<1>(self.0));
                write_short([low as u64, high as u64], to, len);
            }
        }
    }
}

impl Vector for Avx2 {
    entries!("avx2,bmi1,bmi2");

    binary_intrinsics! {
        lookup = _mm256_shuffle_epi8, or = _mm256_or_si256, xor = _mm256_xor_si256,
        add8 = _mm256_add_epi8, sub8 = _mm256_sub_epi8, min8 = _mm256_min_epu8,
        saturating_add8 = _mm256_adds_epu8,
        add16 = _mm256_add_epi16, sub16 = _mm256_sub_epi16, min16 = _mm256_min_epu16,
        mul_low16 = _mm256_mullo_epi16, mul_high16 = mul_high16,
        add32 = _mm256_add_epi32, sub32 = _mm256_sub_epi32, min32 = _mm256_min_epu32,
        add64 = _mm256_add_epi64, mul_even32 = mul_even32,
        dot8 = _mm256_maddubs_epi16, dot16 = _mm256_madd_epi16, narrow = _mm256_packus_epi16,
    }

    intrinsics! {
        splat8(value: u8) = _mm256_set1_epi8(value as i8);
        splat16(value: u16) = _mm256_set1_epi16(value as i16);
        splat32(value: u32) = _mm256_set1_epi32(value as i32);
        table(bytes: &[u8; 16]) =
            _mm256_broadcastsi128_si256(_mm_loadu_si128(bytes.as_ptr().cast()));
        where_top_bit8(self: Self, test: Self) =
            _mm256_blendv_epi8(_mm256_setzero_si256(), self.0, test.0);
        where_less8(self: Self, a: Self, b: Self) =
            _mm256_andnot_si256(_mm256_cmpeq_epi8(_mm256_max_epu8(a.0, b.0), a.0), self.0);
        where_less16(self: Self, a: Self, b: Self) =
            _mm256_andnot_si256(_mm256_cmpeq_epi16(_mm256_max_epu16(a.0, b.0), a.0), self.0);
        shift_left16(self: Self, bits: u32) =
            _mm256_sll_epi16(self.0, _mm_cvtsi32_si128(bits as i32));
        shift_right16(self: Self, bits: u32) =
            _mm256_srl_epi16(self.0, _mm_cvtsi32_si128(bits as i32));
        opaque(self: Self) = opaque(self.0);
        shift_right32(self: Self, bits: u32) =
            _mm256_srl_epi32(self.0, _mm_cvtsi32_si128(bits as i32));
        where_less32(self: Self, a: Self, b: Self) =
            _mm256_andnot_si256(_mm256_cmpeq_epi32(_mm256_max_epu32(a.0, b.0), a.0), self.0);
        odd32(self: Self) = _mm256_shuffle_epi32::<0b11_11_01_01>(self.0);
        blend32(self: Self, other: Self) = _mm256_blend_epi32::<0b1010_1010>(self.0, other.0);
    }

    zips_within_lanes!();
}
