//! The multiplicative group of a field: orders, generators and logarithms, all on labels.

use std::collections::HashMap;

use super::Labels;
use crate::integer::{self, Factors};

/// Logarithms are found when no prime factor of the field's order minus 1 is above this.
pub const MAX_LOG_FACTOR: u64 = 1 << 24;

/// The multiplicative order of `a`, given the factors of the group's order.
pub(crate) fn order(field: &dyn Labels, a: u64, factors: &Factors) -> Option<u64> {
    if a == 0 {
        return None;
    }
    let mut order = field.size() - 1;
    for &(prime, _) in factors {
        while order.is_multiple_of(prime) && field.power(a, order / prime) == 1 {
            order /= prime;
        }
    }
    Some(order)
}

pub(crate) fn primitive_element(field: &dyn Labels, p: u64) -> u64 {
    let size = field.size() - 1;
    let factors = integer::factor(size);
    std::iter::once(field.root())
        .chain(integer::primitive_candidates(p, field.size()))
        .find(|&a| order(field, a, &factors) == Some(size))
        .expect("the multiplicative group of a finite field is cyclic")
}

/// The Pohlig–Hellman method, given the factors of the group's order.
pub(crate) fn log(field: &dyn Labels, a: u64, factors: &Factors) -> Option<u64> {
    if a == 0 || factors.iter().any(|&(prime, _)| prime > MAX_LOG_FACTOR) {
        return None;
    }
    let (size, base) = (field.size() - 1, field.primitive());
    let progression = |first, ratio| {
        std::iter::successors(Some(first), move |&x| Some(field.add_product(0, x, ratio)))
    };
    // The logarithm is `known` modulo `modulus`.
    let (mut known, mut modulus) = (0, 1);
    for &(prime, exponent) in factors {
        let root = field.power(base, size / prime);
        let stride = prime.isqrt() + 1;
        let baby_steps: HashMap<_, _> = progression(1, root).zip(0..stride).collect();
        let giant_step = field.power(root, prime - stride);
        for _ in 0..exponent {
            let rest = field.add_product(0, a, field.power(base, size - known));
            let digit = progression(field.power(rest, size / modulus / prime), giant_step)
                .zip(0..stride)
                .find_map(|(x, i)| baby_steps.get(&x).map(|j| i * stride + j))?;
            known += digit * modulus;
            modulus *= prime;
        }
    }
    Some(known)
}
