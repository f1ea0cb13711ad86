//! The portable kernels over AArch64's carry-less product.

use std::arch::aarch64::vmull_p64;

use super::portable::{Binary, KERNELS};
use super::{Kernels, Step, run};

pub(super) fn detect() -> Option<Kernels> {
    std::arch::is_aarch64_feature_detected!("aes").then_some(Kernels {
        // SAFETY: this kernel is handed out only once the feature has been detected.
        binary: |step| unsafe { binary(step) },
        slowdown: [4.0, 2.5],
        ..KERNELS
    })
}

#[target_feature(enable = "neon,aes")]
fn binary(step: Step<'_, u64>) {
    run(Binary(|a, b| vmull_p64(a, b)), step);
}
