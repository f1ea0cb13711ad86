//! Seeded randomness.

use std::collections::BTreeSet;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};

use crate::Field;
use crate::field::labelled;

/// A reproducible random source (ChaCha8). Draws depend on the seed and on labels alone, never on
/// the machine, the kernel path or the width of the elements.
///
/// ```
/// use agcodes_field::Random;
///
/// assert_eq!(Random::new(7).positions(100, 5), Random::new(7).positions(100, 5));
/// ```
#[derive(Debug)]
pub struct Random(ChaCha8Rng);

impl Clone for Random {
    fn clone(&self) -> Self {
        Self(ChaCha8Rng::deserialize_state(&self.0.serialize_state()))
    }
}

impl Random {
    /// Stream 0 of this seed.
    pub fn new(seed: u64) -> Self {
        Self::with_stream(seed, 0)
    }

    /// One of 2^64 independent streams of a seed, such as one for each trial.
    pub fn with_stream(seed: u64, stream: u64) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed);
        generator.set_stream(stream);
        Self(generator)
    }

    /// A uniform integer in `0..n`. Panics if `n` is 0.
    pub fn below(&mut self, n: u64) -> u64 {
        assert!(n > 0, "no integer lies in 0..0");
        loop {
            // Lemire's method: the high half is uniform once the short low range is rejected.
            let product = u128::from(self.0.next_u64()) * u128::from(n);
            if product as u64 >= n || product as u64 >= n.wrapping_neg() % n {
                return (product >> 64) as u64;
            }
        }
    }

    /// A uniform number in [0, 1), with 53 random bits.
    pub fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A uniform element.
    pub fn element<F: Field>(&mut self, field: &F) -> F::Element {
        labelled(field, self.below(field.order()))
    }

    /// A uniform element other than 0.
    pub fn nonzero_element<F: Field>(&mut self, field: &F) -> F::Element {
        labelled(field, 1 + self.below(field.order() - 1))
    }

    /// `count` independent uniform elements.
    pub fn elements<F: Field>(&mut self, field: &F, count: usize) -> Vec<F::Element> {
        (0..count).map(|_| self.element(field)).collect()
    }

    /// A uniform subset of `0..n` with `count` members, in increasing order. Panics if `count`
    /// is above `n`.
    pub fn positions(&mut self, n: usize, count: usize) -> Vec<usize> {
        /// A flag for each position is cheaper than a set once one in this many is chosen.
        const DENSE: usize = 64;
        assert!(count <= n, "cannot choose {count} of {n} positions");
        // Floyd's method: a draw that was already taken stands for the newly admitted position.
        let draws = (n - count..n).map(|last| (self.below(last as u64 + 1) as usize, last));
        if n / DENSE <= count {
            let mut taken = vec![false; n];
            for (draw, last) in draws {
                let position = std::hint::select_unpredictable(taken[draw], last, draw);
                taken[position] = true;
            }
            // Writing every position and keeping the taken ones avoids a branch that cannot be predicted.
            let (mut positions, mut kept) = (vec![0; count + 1], 0);
            for (position, &is_taken) in taken.iter().enumerate() {
                positions[kept] = position;
                kept += usize::from(is_taken);
            }
            positions.truncate(count);
            positions
        } else {
            let mut taken = BTreeSet::new();
            for (draw, last) in draws {
                taken.insert(if taken.contains(&draw) { last } else { draw });
            }
            taken.into_iter().collect()
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn subsets_are_sorted_and_uniform() {
        let mut random = Random::new(1);
        let mut counts = BTreeMap::new();
        for _ in 0..10_000 {
            *counts.entry(random.positions(5, 2)).or_insert(0) += 1;
        }
        assert_eq!(counts.len(), 10);
        assert!(counts.values().all(|count| (880..1120).contains(count)), "{counts:?}");
        for (n, count) in [(0, 0), (9, 9), (usize::MAX, 3), (10_000, 150)] {
            let positions = random.positions(n, count);
            assert_eq!(positions.len(), count);
            assert!(positions.is_sorted_by(|a, b| a < b) && positions.iter().all(|&i| i < n));
        }
    }

    /// Stored simulation results name a seed, and can be resumed only while its draws stay these.
    #[test]
    fn draws_are_those_of_the_first_release() {
        let mut random = Random::with_stream(7, (1 << 40) + 3);
        let draws: Vec<_> = (0..101).map(|_| random.below(u64::MAX)).collect();
        assert_eq!(
            [draws[0], draws[100], Random::new(1).below(u64::MAX)],
            [3227859784178738784, 2022715220654154977, 7424550030962593200]
        );
        assert_eq!(random.clone().below(u64::MAX), random.below(u64::MAX));
    }

    #[test]
    fn streams_differ() {
        assert_ne!(Random::with_stream(1, 1).below(u64::MAX), Random::new(1).below(u64::MAX));
    }
}
