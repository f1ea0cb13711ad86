//! The instruction sets, and the choice of an arithmetic on each.

#![allow(unsafe_code)]

/// Defines methods of [`Vectors`](super::arithmetic::Vectors) by intrinsics that touch no memory.
#[allow(unused_macros)]
macro_rules! intrinsics {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: `self` exists only where the processor has these instructions.
            unsafe { $body }
        }
    )*};
}

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
#[cfg(target_arch = "x86_64")]
mod x86;

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
pub(super) use neon::run;
#[cfg(target_arch = "x86_64")]
pub(super) use x86::run;

/// Elsewhere every field takes the portable path, which has no lanes.
#[cfg(not(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little"))))]
pub(super) fn run(field: &super::LaneField, _: impl super::arithmetic::Job) {
    unreachable!("this processor has no path {}", field.path)
}
