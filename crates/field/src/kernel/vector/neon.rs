//! 128-bit vectors on little-endian AArch64.

use std::arch::aarch64::*;

use super::block::{read_short, write_short};
use super::{Block, Vector};
use crate::kernel::{Context, Kernels, Product, ProductKernel, SliceKernel};
use crate::{Element, Word};

#[derive(Clone, Copy)]
pub(in crate::kernel) struct Neon(uint8x16_t);

/// Implements methods that apply one intrinsic to two vectors of wider lanes.
macro_rules! wide_intrinsics {
    ($to:ident, $from:ident: $($name:ident = $intrinsic:ident),* $(,)?) => {
        intrinsics! {
            $($name(self: Self, other: Self) = $from($intrinsic($to(self.0), $to(other.0)));)*
        }
    };
}

impl Neon {
    binary_intrinsics! {
        zip_low8 = vzip1q_u8, zip_high8 = vzip2q_u8, evens8 = vuzp1q_u8, odds8 = vuzp2q_u8,
    }

    wide_intrinsics! {
        vreinterpretq_u16_u8, vreinterpretq_u8_u16:
        zip_low16 = vzip1q_u16, zip_high16 = vzip2q_u16, evens16 = vuzp1q_u16, odds16 = vuzp2q_u16,
    }

    intrinsics! {
        shift16(self: Self, left: i16) =
            vreinterpretq_u8_u16(vshlq_u16(vreinterpretq_u16_u8(self.0), vdupq_n_s16(left)));
    }
}

impl Block for Neon {
    const BYTES: usize = 16;

    binary_intrinsics!(and = vandq_u8);

    intrinsics! {
        zero() = vdupq_n_u8(0);
        second_piece(self: Self, width: usize) = match width {
            8 => vextq_u8::<8>(self.0, self.0),
            4 => vextq_u8::<4>(self.0, self.0),
            2 => vextq_u8::<2>(self.0, self.0),
            _ => vextq_u8::<1>(self.0, self.0),
        };
    }

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: promised by the caller.
        Self(unsafe { vld1q_u8(from) })
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: promised by the caller.
        unsafe { vst1q_u8(to, self.0) }
    }

    #[inline(always)]
    unsafe fn load_short(from: *const u8, len: usize) -> Self {
        // SAFETY: promised by the caller.
        Self(unsafe {
            let [low, high] = read_short(from, len);
            vcombine_u8(vcreate_u8(low), vcreate_u8(high))
        })
    }

    #[inline(always)]
    unsafe fn store_short(self, to: *mut u8, len: usize) {
        // SAFETY: promised by the caller.
        unsafe {
            let halves = vreinterpretq_u64_u8(self.0);
            write_short([vgetq_lane_u64::<0>(halves), vgetq_lane_u64::<1>(halves)], to, len);
        }
    }
}

impl Vector for Neon {
    entries!("neon");

    binary_intrinsics! {
        lookup = vqtbl1q_u8, or = vorrq_u8, xor = veorq_u8, narrow = vuzp1q_u8,
        add8 = vaddq_u8, sub8 = vsubq_u8, min8 = vminq_u8, saturating_add8 = vqaddq_u8,
    }

    wide_intrinsics! {
        vreinterpretq_u16_u8, vreinterpretq_u8_u16:
        add16 = vaddq_u16, sub16 = vsubq_u16, min16 = vminq_u16, mul_low16 = vmulq_u16,
    }

    wide_intrinsics! {
        vreinterpretq_u32_u8, vreinterpretq_u8_u32:
        add32 = vaddq_u32, sub32 = vsubq_u32, min32 = vminq_u32,
    }

    wide_intrinsics!(vreinterpretq_u64_u8, vreinterpretq_u8_u64: add64 = vaddq_u64);

    intrinsics! {
        splat8(value: u8) = vdupq_n_u8(value);
        splat16(value: u16) = vreinterpretq_u8_u16(vdupq_n_u16(value));
        splat32(value: u32) = vreinterpretq_u8_u32(vdupq_n_u32(value));
        table(bytes: &[u8; 16]) = vld1q_u8(bytes.as_ptr());
        lookup_low(self: Self, indices: Self) =
            vqtbl1q_u8(self.0, vandq_u8(indices.0, vdupq_n_u8(0x0f)));
        where_top_bit8(self: Self, test: Self) =
            vandq_u8(self.0, vcltzq_s8(vreinterpretq_s8_u8(test.0)));
        where_less8(self: Self, a: Self, b: Self) = vandq_u8(self.0, vcltq_u8(a.0, b.0));
        where_less16(self: Self, a: Self, b: Self) = {
            let less = vcltq_u16(vreinterpretq_u16_u8(a.0), vreinterpretq_u16_u8(b.0));
            vandq_u8(self.0, vreinterpretq_u8_u16(less))
        };
        mul_high16(self: Self, other: Self) = {
            let (a, b) = (vreinterpretq_u16_u8(self.0), vreinterpretq_u16_u8(other.0));
            let low = vreinterpretq_u16_u32(vmull_u16(vget_low_u16(a), vget_low_u16(b)));
            vreinterpretq_u8_u16(vuzp2q_u16(low, vreinterpretq_u16_u32(vmull_high_u16(a, b))))
        };
        mul_even32(self: Self, other: Self) = {
            let (a, b) = (vreinterpretq_u64_u8(self.0), vreinterpretq_u64_u8(other.0));
            vreinterpretq_u8_u64(vmull_u32(vmovn_u64(a), vmovn_u64(b)))
        };
        shift_right32(self: Self, bits: u32) = vreinterpretq_u8_u32(
            vshlq_u32(vreinterpretq_u32_u8(self.0), vdupq_n_s32(-(bits as i32))),
        );
        where_less32(self: Self, a: Self, b: Self) = {
            let less = vcltq_u32(vreinterpretq_u32_u8(a.0), vreinterpretq_u32_u8(b.0));
            vandq_u8(self.0, vreinterpretq_u8_u32(less))
        };
        odd32(self: Self) = {
            let lanes = vreinterpretq_u32_u8(self.0);
            vreinterpretq_u8_u32(vtrn2q_u32(lanes, lanes))
        };
        blend32(self: Self, other: Self) =
            vbslq_u8(vreinterpretq_u8_u64(vdupq_n_u64(0xffff_ffff)), self.0, other.0);
        dot8(self: Self, other: Self) = {
            let low = vmull_u8(vget_low_u8(self.0), vget_low_u8(other.0));
            vreinterpretq_u8_u16(vpaddq_u16(low, vmull_high_u8(self.0, other.0)))
        };
        dot16(self: Self, other: Self) = {
            let (a, b) = (vreinterpretq_s16_u8(self.0), vreinterpretq_s16_u8(other.0));
            let low = vmull_s16(vget_low_s16(a), vget_low_s16(b));
            vreinterpretq_u8_s32(vpaddq_s32(low, vmull_high_s16(a, b)))
        };
    }

    #[inline(always)]
    fn shift_left16(self, bits: u32) -> Self {
        self.shift16(bits as i16)
    }

    #[inline(always)]
    fn shift_right16(self, bits: u32) -> Self {
        self.shift16(-(bits as i16))
    }

    #[inline(always)]
    fn zip8(self, high: Self) -> [Self; 2] {
        [self.zip_low8(high), self.zip_high8(high)]
    }

    #[inline(always)]
    fn unzip8([a, b]: [Self; 2]) -> [Self; 2] {
        [a.evens8(b), a.odds8(b)]
    }

    #[inline(always)]
    fn zip16(self, high: Self) -> [Self; 2] {
        [self.zip_low16(high), self.zip_high16(high)]
    }

    #[inline(always)]
    fn unzip16([a, b]: [Self; 2]) -> [Self; 2] {
        [a.evens16(b), a.odds16(b)]
    }
}
