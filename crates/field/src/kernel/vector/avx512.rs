//! 512-bit vectors on x86-64, with masked access to short blocks and GFNI for linear maps.

use std::arch::x86_64::*;

use super::{Block, Vector};
use crate::kernel::{Context, Kernels, Product, ProductKernel, SliceKernel};
use crate::{Element, Word};

#[derive(Clone, Copy)]
pub(in crate::kernel) struct Avx512(pub(in crate::kernel) __m512i);

instructions!("avx512bw", zmm_reg, __m512i, mul_high16 = "vpmulhuw", mul_even32 = "vpmuludq");

impl Avx512 {
    binary_intrinsics! {
        zip_low8 = _mm512_unpacklo_epi8, zip_high8 = _mm512_unpackhi_epi8,
        zip_low16 = _mm512_unpacklo_epi16, zip_high16 = _mm512_unpackhi_epi16,
        zip_low64 = _mm512_unpacklo_epi64, zip_high64 = _mm512_unpackhi_epi64,
    }
}

impl Block for Avx512 {
    const BYTES: usize = 64;

    binary_intrinsics!(and = _mm512_and_si512);

    intrinsics! {
        zero() = _mm512_setzero_si512();
        second_piece(self: Self, width: usize) = match width {
            32 => _mm512_alignr_epi64::<4>(self.0, self.0),
            16 => _mm512_alignr_epi64::<2>(self.0, self.0),
            8 => _mm512_alignr_epi64::<1>(self.0, self.0),
            _ => _mm512_srl_epi64(self.0, _mm_cvtsi32_si128(8 * width as i32)),
        };
    }

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: promised by the caller.
        Self(unsafe { _mm512_loadu_si512(from.cast()) })
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: promised by the caller.
        unsafe { _mm512_storeu_si512(to.cast(), self.0) }
    }

    #[inline(always)]
    unsafe fn load_short(from: *const u8, len: usize) -> Self {
        // SAFETY: bytes outside the mask are not read.
        Self(unsafe { _mm512_maskz_loadu_epi8((1 << len) - 1, from.cast()) })
    }

    #[inline(always)]
    unsafe fn store_short(self, to: *mut u8, len: usize) {
        // SAFETY: bytes outside the mask are not written.
        unsafe { _mm512_mask_storeu_epi8(to.cast(), (1 << len) - 1, self.0) }
    }

    #[inline(always)]
    fn repeats(_: usize) -> usize {
        0
    }
}

impl Vector for Avx512 {
    const LINEAR_BITS: usize = 8;

    entries!("avx512f,avx512bw,avx512vbmi,avx512ifma,gfni,bmi1,bmi2");

    binary_intrinsics! {
        lookup = _mm512_shuffle_epi8, or = _mm512_or_si512, xor = _mm512_xor_si512,
        add8 = _mm512_add_epi8, sub8 = _mm512_sub_epi8, min8 = _mm512_min_epu8,
        saturating_add8 = _mm512_adds_epu8,
        add16 = _mm512_add_epi16, sub16 = _mm512_sub_epi16, min16 = _mm512_min_epu16,
        mul_low16 = _mm512_mullo_epi16, mul_high16 = mul_high16,
        add32 = _mm512_add_epi32, sub32 = _mm512_sub_epi32, min32 = _mm512_min_epu32,
        add64 = _mm512_add_epi64, mul_even32 = mul_even32,
        dot8 = _mm512_maddubs_epi16, dot16 = _mm512_madd_epi16, narrow = _mm512_packus_epi16,
    }

    intrinsics! {
        splat8(value: u8) = _mm512_set1_epi8(value as i8);
        splat16(value: u16) = _mm512_set1_epi16(value as i16);
        splat32(value: u32) = _mm512_set1_epi32(value as i32);
        table(bytes: &[u8; 16]) = _mm512_broadcast_i32x4(_mm_loadu_si128(bytes.as_ptr().cast()));
        linear(self: Self, pieces: Self) = _mm512_gf2p8affine_epi64_epi8::<0>(pieces.0, self.0);
        where_top_bit8(self: Self, test: Self) =
            _mm512_maskz_mov_epi8(_mm512_movepi8_mask(test.0), self.0);
        where_less8(self: Self, a: Self, b: Self) =
            _mm512_maskz_mov_epi8(_mm512_cmplt_epu8_mask(a.0, b.0), self.0);
        where_less16(self: Self, a: Self, b: Self) =
            _mm512_maskz_mov_epi16(_mm512_cmplt_epu16_mask(a.0, b.0), self.0);
        shift_left16(self: Self, bits: u32) =
            _mm512_sll_epi16(self.0, _mm_cvtsi32_si128(bits as i32));
        shift_right16(self: Self, bits: u32) =
            _mm512_srl_epi16(self.0, _mm_cvtsi32_si128(bits as i32));
        shift_right32(self: Self, bits: u32) =
            _mm512_srl_epi32(self.0, _mm_cvtsi32_si128(bits as i32));
        where_less32(self: Self, a: Self, b: Self) =
            _mm512_maskz_mov_epi32(_mm512_cmplt_epu32_mask(a.0, b.0), self.0);
        odd32(self: Self) = _mm512_shuffle_epi32::<0b11_11_01_01>(self.0);
        blend32(self: Self, other: Self) = _mm512_mask_blend_epi32(0xaaaa, self.0, other.0);
    }

    #[inline(always)]
    unsafe fn linear_map(from: *const u8) -> Self {
        // SAFETY: promised by the caller.
        Self(unsafe { _mm512_set1_epi64(from.cast::<i64>().read_unaligned()) })
    }

    zips_within_lanes!();
}
