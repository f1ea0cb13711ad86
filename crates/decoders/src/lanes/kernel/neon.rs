//! NEON.

use std::arch::aarch64::*;
use std::arch::is_aarch64_feature_detected;

use crate::lanes::arithmetic::{Bitwise, Job, Logarithms, Vectors, Zech};
use crate::lanes::tables::{LaneField, Table};

/// Runs `job` in the fastest arithmetic for the field.
///
/// # Panics
/// If the processor lacks NEON, so that the field reported a path that it cannot take.
pub(in crate::lanes) fn run(field: &LaneField, job: impl Job) {
    assert!(is_aarch64_feature_detected!("neon"), "this processor has no path {}", field.path);
    // SAFETY: the feature was just detected.
    unsafe { run_neon(field, job) }
}

#[target_feature(enable = "neon")]
fn run_neon(field: &LaneField, job: impl Job) {
    let vectors = Neon(());
    match field.order {
        2 | 4 | 8 | 16 => job.run(Logarithms::<_, true>(vectors, field)),
        32 | 64 | 128 => job.run(Logarithms::<_, false>(vectors, field)),
        256 => job.run(Bitwise(vectors, field)),
        _ => job.run(Zech(vectors, field)),
    }
}

/// Made only by [`run_neon`].
#[derive(Clone, Copy)]
struct Neon(());

impl Vectors for Neon {
    type Vector = uint8x16_t;
    type Mask = uint8x16_t;
    const LANES: usize = 16;

    intrinsics! {
        splat(byte: u8) -> uint8x16_t = vdupq_n_u8(byte);
        add(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vaddq_u8(a, b);
        sub(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vsubq_u8(a, b);
        saturating_add(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vqaddq_u8(a, b);
        saturating_sub(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vqsubq_u8(a, b);
        min(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vminq_u8(a, b);
        max(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vmaxq_u8(a, b);
        xor(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = veorq_u8(a, b);
        equal(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vceqq_u8(a, b);
        at_most(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vcleq_u8(a, b);
        is_high(a: uint8x16_t) -> uint8x16_t = vcltzq_s8(vreinterpretq_s8_u8(a));
        all(mask: uint8x16_t) -> bool = vminvq_u8(mask) != 0;
        select(mask: uint8x16_t, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vbslq_u8(mask, a, b);
        keep(mask: uint8x16_t, a: uint8x16_t) -> uint8x16_t = vandq_u8(mask, a);
    }

    inlined! {
        fn load(self, bytes: &[u8]) -> uint8x16_t {
            // SAFETY: `self` proves NEON, and the slice is cut to the 16 bytes that are read.
            unsafe { vld1q_u8(bytes[..16].as_ptr()) }
        }

        fn store(self, bytes: &mut [u8], a: uint8x16_t) {
            // SAFETY: `self` proves NEON, and the slice is cut to the 16 bytes that are written.
            unsafe { vst1q_u8(bytes[..16].as_mut_ptr(), a) }
        }

        fn look_up(self, table: &Table, index: uint8x16_t) -> uint8x16_t {
            let (mut index, mut value) = (index, self.splat(0));
            for entries in table.bytes.chunks_exact(64).take(table.len.div_ceil(64)) {
                // SAFETY: `self` proves NEON, and the chunk has the 64 bytes that are read.
                value = unsafe { vqtbx4q_u8(value, vld1q_u8_x4(entries.as_ptr()), index) };
                index = self.sub(index, self.splat(64));
            }
            value
        }

        fn look_up_small(self, table: &Table, index: uint8x16_t) -> uint8x16_t {
            // SAFETY: `self` proves NEON.
            unsafe { vqtbl1q_u8(self.load(&table.bytes), index) }
        }
    }
}
