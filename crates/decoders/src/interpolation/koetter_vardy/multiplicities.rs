//! Koetter and Vardy's choice of multiplicities.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::Likelihoods;

/// The zeros that [`KoetterVardy`](super::KoetterVardy) asks of its polynomial for one word.
///
/// The *score* of a codeword is the sum of the multiplicities of its symbols. Every codeword whose
/// score is more than the [`degree`](Self::degree) is a root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Multiplicities {
    /// For each position, the labels that have a multiplicity, likeliest first, with it.
    symbols: Vec<Vec<(u64, usize)>>,
    conditions: usize,
    pub(super) degree: i64,
}

/// A multiplicity stops at this many times l + 1. Only a position that is far more reliable than
/// nearly all others gets there, and more zeros would be wasted on it.
const MOST_PER_BLOCK: usize = 4;

impl Multiplicities {
    /// Raises the multiplicity μ with the greatest posterior / (μ + 1), again and again, until one
    /// more would pass the `budget` of conditions.
    pub(super) fn assign(likelihoods: &Likelihoods, l: usize, budget: usize) -> Self {
        let n = likelihoods.len();
        let confidences: Vec<_> = (0..n).map(|p| likelihoods.confidence(p)).collect();
        let mut ranked: Vec<_> =
            (0..n).map(|p| vec![(likelihoods.hard_decision(p), 0.0)]).collect();
        let (mut symbols, mut conditions) = (vec![Vec::<(u64, usize)>::new(); n], 0);
        // Floats that are not negative are ordered as their bits are.
        let entry =
            |gain: f64, position: usize, rank: usize| (gain.to_bits(), Reverse((position, rank)));
        let mut queue: BinaryHeap<_> = (0..n).map(|p| entry(confidences[p], p, 0)).collect();
        while let Some((_, Reverse((p, rank)))) = queue.pop() {
            let posterior = |cost: f64| confidences[p] * (-cost).exp();
            let is_new = rank == symbols[p].len();
            let multiplicity = symbols[p].get(rank).map_or(0, |symbol| symbol.1) + 1;
            // There is no condition on the powers of z past l.
            let added = multiplicity.min(l + 1);
            if conditions + added > budget {
                break;
            }
            conditions += added;
            if is_new {
                // Most positions never get a second symbol, so theirs are ranked only when it wins.
                if rank > 0 && rank + 1 >= ranked[p].len() {
                    ranked[p] = likelihoods.likeliest(p, 2 * rank + 2);
                }
                symbols[p].push((ranked[p][rank].0, 0));
                let next = match rank {
                    0 => Some(likelihoods.reliability(p)),
                    _ => ranked[p].get(rank + 1).map(|symbol| symbol.1),
                };
                if let Some(cost) = next.filter(|cost| cost.is_finite()) {
                    queue.push(entry(posterior(cost), p, rank + 1));
                }
            }
            symbols[p][rank].1 = multiplicity;
            if multiplicity < MOST_PER_BLOCK * (l + 1) {
                queue.push(entry(
                    posterior(ranked[p][rank].1) / (multiplicity + 1) as f64,
                    p,
                    rank,
                ));
            }
        }
        Self { symbols, conditions, degree: 0 }
    }

    /// The labels that have a multiplicity at `position`, likeliest first, each with it.
    ///
    /// # Panics
    /// If the word has no such position.
    pub fn at(&self, position: usize) -> &[(u64, usize)] {
        &self.symbols[position]
    }

    /// The number of linear conditions that the zeros make.
    pub fn conditions(&self) -> usize {
        self.conditions
    }

    /// The least degree at which a polynomial with these zeros must exist.
    pub fn degree(&self) -> i64 {
        self.degree
    }

    /// The score of the word with these labels.
    pub fn score(&self, labels: &[u64]) -> usize {
        let found = self.symbols.iter().zip(labels);
        found
            .filter_map(|(own, &label)| own.iter().find(|symbol| symbol.0 == label))
            .map(|symbol| symbol.1)
            .sum()
    }

    /// The positions, those whose hard decision has the highest multiplicity first.
    pub(super) fn by_reliability(&self) -> Vec<usize> {
        let mut positions: Vec<_> = (0..self.symbols.len()).collect();
        positions.sort_by_key(|&p| Reverse(self.symbols[p].first().map(|symbol| symbol.1)));
        positions
    }
}
