//! The multiplicative group of a field: orders, generators and logarithms.

use std::collections::HashMap;
use std::iter::successors;

use crate::Field;
use crate::field::labelled;
use crate::integer::{self, Factors};

/// Logarithms are found when no prime factor of the field's order minus 1 is above this.
pub const MAX_LOG_FACTOR: u64 = 1 << 24;

/// The multiplicative order of `a`, given the factors of the group's order.
pub(crate) fn order<F: Field>(field: &F, a: F::Element, factors: &Factors) -> Option<u64> {
    if field.is_zero(a) {
        return None;
    }
    let mut order = field.order() - 1;
    for &(prime, _) in factors {
        while order.is_multiple_of(prime) && field.pow(a, order / prime) == field.one() {
            order /= prime;
        }
    }
    Some(order)
}

/// The labels to try for a primitive element. Those of a proper prime subfield cannot be one.
pub(crate) fn primitive_candidates(p: u64, degree: u32) -> std::ops::Range<u64> {
    (if degree == 1 { 1 } else { p })..p.pow(degree)
}

pub(crate) fn primitive_element<F: Field>(field: &F) -> F::Element {
    let size = field.order() - 1;
    let factors = integer::factor(size);
    let labels = primitive_candidates(field.characteristic(), field.degree());
    std::iter::once(field.generator())
        .chain(labels.map(|label| labelled(field, label)))
        .find(|&a| order(field, a, &factors) == Some(size))
        .expect("the multiplicative group of a finite field is cyclic")
}

/// The Pohlig–Hellman method, given the factors of the group's order.
pub(crate) fn log<F: Field>(field: &F, a: F::Element, factors: &Factors) -> Option<u64> {
    if field.is_zero(a) || factors.iter().any(|&(prime, _)| prime > MAX_LOG_FACTOR) {
        return None;
    }
    let (size, base) = (field.order() - 1, field.primitive_element());
    // The logarithm is `known` modulo `modulus`.
    let (mut known, mut modulus) = (0, 1);
    for &(prime, exponent) in factors {
        let root = field.pow(base, size / prime);
        let stride = prime.isqrt() + 1;
        let baby_steps: HashMap<_, _> =
            successors(Some(field.one()), |&x| Some(field.mul(x, root))).zip(0..stride).collect();
        let giant_step = field.pow(root, prime - stride);
        for _ in 0..exponent {
            let rest = field.mul(a, field.pow(base, size - known));
            let image = field.pow(rest, size / modulus / prime);
            let digit = successors(Some(image), |&x| Some(field.mul(x, giant_step)))
                .zip(0..stride)
                .find_map(|(x, i)| baby_steps.get(&x).map(|j| i * stride + j))?;
            known += digit * modulus;
            modulus *= prime;
        }
    }
    Some(known)
}
