//! Weight distributions that follow from a formula.

use num_bigint::{BigInt, BigUint};

use super::tracker::Tracker;
use super::weights::GOAL;
use crate::CodeError;
use crate::error::check_size;

/// The most bits that a weight distribution may have: its n numbers of up to k·log₂ q bits each.
pub const MAX_WEIGHT_BITS: usize = 1 << 30;

/// The operations of one step of the recurrence, for each 64 bits of its numbers.
const LIMB_WORK: f64 = 256.0;

pub(super) fn check_bits(q: u64, n: usize, k: usize) -> Result<(), CodeError> {
    let bits = n as f64 * k as f64 * (q as f64).log2();
    check_size("the number of bits in the weight distribution", bits as u128, MAX_WEIGHT_BITS)
}

/// The distribution of every code with d = n − k + 1.
///
/// It has C(n, w)·(q − 1)·S(w) words of weight w ≥ d, where S(w) is the sum of
/// (−1)^j·C(w − 1, j)·q^(w − d − j) over j ≤ w − d. Pascal's rule gives S(w + 1) from S(w).
pub(super) fn mds_distribution(q: u64, n: usize, k: usize) -> Vec<BigUint> {
    let (d, mut weights) = (n - k + 1, vec![BigUint::ZERO; n + 1]);
    weights[0] += 1u32;
    let mut supports = BigUint::from(1u32);
    for i in 0..k.saturating_sub(1) {
        supports = supports * (n - i) / (i + 1);
    }
    // The term is (−1)^(w + 1 − d)·C(w − 1, d − 2).
    let (mut sum, mut term) = (BigInt::from(1), -BigInt::from(d - 1));
    for (w, count) in weights.iter_mut().enumerate().skip(d) {
        *count = &supports * sum.magnitude() * (q - 1);
        supports = supports * (n - w) / (w + 1);
        sum = sum * (q - 1) + &term;
        term = -term * w / (w + 2 - d);
    }
    weights
}

/// The distribution of the dual of a code of dimension `k` with these `weights`.
///
/// By MacWilliams' identity it is the sum of `weights[i]`·K_j(i) / q^k, and the Krawtchouk
/// polynomials K_j obey a recurrence of three terms.
pub(super) fn dual_distribution(
    q: u64,
    k: usize,
    weights: &[BigUint],
    tracker: &Tracker<'_>,
) -> Result<Vec<BigUint>, CodeError> {
    let n = weights.len() - 1;
    let present: Vec<usize> = (0..=n).filter(|&i| weights[i].bits() > 0).collect();
    let each = n as f64 * (n as f64 * (q as f64).log2() / 64.0 + 16.0) * LIMB_WORK;
    let work = present.len() as f64 * each;
    if work > tracker.limit {
        return Err(tracker.too_long(GOAL, work.log2()));
    }
    tracker.expect(work);
    let (mut sums, order) = (vec![BigInt::ZERO; n + 1], i128::from(q));
    for i in present {
        let (mut previous, mut current) = (BigInt::ZERO, BigInt::from(weights[i].clone()));
        for (j, sum) in sums.iter_mut().enumerate() {
            *sum += &current;
            let (rest, j) = ((n - j) as i128, j as i128);
            let next = &current * (rest * (order - 1) + j - order * i as i128)
                - previous * ((order - 1) * (rest + 1));
            (previous, current) = (current, next / (j + 1));
        }
        tracker.spend(each as u64);
        tracker.check_cancelled()?;
    }
    let size = BigUint::from(q).pow(k as u32);
    Ok(sums.iter().map(|sum| sum.magnitude() / &size).collect())
}
