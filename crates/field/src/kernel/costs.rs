//! The speed of the vector kernels, as the `kernels` benchmark measures it.

use crate::{Costs, KernelPath};

/// The costs of GF(p^degree) in words of this many bytes, where `path` has kernels for it.
pub(super) fn of_vectors(bytes: usize, p: u64, degree: u32, path: KernelPath) -> Costs {
    // Product, update and dot product: on AVX2, which stands for NEON too, and on AVX-512.
    let times: [[f64; 3]; 2] = match (bytes, p, degree) {
        (1, 2, ..=4) => [[0.016, 0.029, 0.029], [0.0064, 0.021, 0.017]],
        (1, 2, _) => [[0.016, 0.029, 0.256], [0.0064, 0.021, 0.151]],
        (1, _, 1) | (1, ..8, 2) => [[0.024, 0.043, 0.098], [0.013, 0.036, 0.052]],
        (2, 2, ..=12) => [[0.055, 0.072, 0.358], [0.022, 0.045, 0.143]],
        (2, 2, _) => [[0.08, 0.104, 0.52], [0.032, 0.065, 0.208]],
        (2, _, 1) => [[0.055, 0.099, 0.226], [0.031, 0.083, 0.119]],
        (2, 5 | 7, 4) => [[0.2, 0.36, 0.82], [0.025, 0.05, 0.43]],
        (8, ..0x10_0000_0000_0000, _) => [[0.06, 0.2, 0.4]; 2],
        (8, _, _) => [[0.14, 0.35, 0.7]; 2],
        (4, 0x8000_0000.., _) => [[0.22, 0.3, 0.6], [0.12, 0.2, 0.3]],
        (4, _, _) => [[0.13, 0.234, 0.533], [0.072, 0.195, 0.281]],
        _ => [[0.05, 0.09, 0.205], [0.028, 0.075, 0.108]]
            .map(|digit| digit.map(|time| time * f64::from(degree))),
    };
    let is_wide = usize::from(path == KernelPath::Avx512);
    let [product, update, dot] = times[is_wide];
    Costs {
        product,
        update,
        dot,
        lanes: (if bytes <= 2 { 32 } else { 32 / bytes }) << is_wide,
        path,
    }
}
