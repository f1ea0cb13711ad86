//! Elements of a module.

use std::fmt;
use std::sync::Arc;

use agcodes_curve::{Function, ReducedBasis};
use agcodes_field::Field;
use agcodes_polymat::Poly;

use super::blocks::Blocks;
use super::conditions::Symbols;
use super::pattern::Pattern;
use crate::Received;

/// A tuple of functions (f_t) that meets a word's [`Conditions`](super::Conditions).
///
/// Methods that take a block panic if there is no such block.
#[derive(Clone)]
pub struct Solution<F: Field> {
    pub(super) blocks: Arc<Blocks<F>>,
    pub(super) symbols: Arc<Symbols<F>>,
    pub(super) pattern: Option<Arc<Pattern>>,
    pub(super) row: Vec<Poly<F>>,
    /// The degree of A over that of the chain's base divisor.
    pub(super) added_degree: i64,
}

impl<F: Field> Solution<F> {
    /// The degree of the least divisor A of the chain for which the tuple is a solution.
    pub fn degree(&self) -> i64 {
        self.blocks.base_degree + self.added_degree
    }

    /// The least r for which each f_t lies in L(B + r·(x)_∞), where B is the divisor of its
    /// [`basis`](Self::basis).
    pub fn level(&self) -> i64 {
        self.blocks.grading.level(self.added_degree)
    }

    /// The word whose conditions it meets.
    pub fn word(&self) -> &Received<F> {
        &self.symbols.word
    }

    /// The reduced basis on which `block` has its coordinates.
    pub fn basis(&self, block: usize) -> &ReducedBasis<F> {
        &self.blocks.bases[block]
    }

    /// The N coordinates of `block`, which are polynomials in x.
    pub fn coordinates(&self, block: usize) -> &[Poly<F>] {
        &self.row[self.blocks.grading.columns(&(block..block + 1))]
    }

    /// The function f_`block`.
    pub fn function(&self, block: usize) -> Function<F> {
        self.basis(block).function(self.coordinates(block))
    }

    /// The functions of all blocks.
    pub fn functions(&self) -> Vec<Function<F>> {
        (0..self.blocks.bases.len()).map(|block| self.function(block)).collect()
    }

    /// The sum of `solutions` times `factors`, which is again a solution, or `None` if every factor
    /// is zero. Where leading terms cancel, its degree may be stated higher than it is.
    ///
    /// # Panics
    /// Unless there is one factor for each solution, and they all solve one set of conditions.
    pub fn combination(solutions: &[Self], factors: &[Poly<F>]) -> Option<Self> {
        assert_eq!(solutions.len(), factors.len(), "each solution needs one factor");
        let mut sum: Option<Self> = None;
        for (solution, factor) in solutions.iter().zip(factors) {
            let Some(degree) = factor.degree() else { continue };
            let degree = solution.added_degree + (degree * solution.blocks.grading.width) as i64;
            let sum = sum.get_or_insert_with(|| Self {
                blocks: Arc::clone(&solution.blocks),
                symbols: Arc::clone(&solution.symbols),
                pattern: solution.pattern.clone(),
                row: vec![Poly::zero(factor.field()); solution.row.len()],
                added_degree: degree,
            });
            assert!(Arc::ptr_eq(&sum.symbols, &solution.symbols), "the conditions differ");
            sum.added_degree = sum.added_degree.max(degree);
            for (entry, term) in sum.row.iter_mut().zip(&solution.row) {
                *entry += &(factor * term);
            }
        }
        sum
    }

    /// The order to which Σ f_t·f^t is known to vanish wherever f agrees with the word. It is zero
    /// unless the conditions are those of Guruswami–Sudan.
    pub fn multiplicity(&self) -> usize {
        match self.pattern.as_deref() {
            Some(&Pattern::Zeros { multiplicity }) => multiplicity,
            _ => 0,
        }
    }

    /// Whether f_`block` − r·f_0 is known to vanish wherever the symbol r of `row` is not erased.
    pub fn meets_key_equation(&self, block: usize, row: usize) -> bool {
        let Some(Pattern::Powers { exponents, .. }) = self.pattern.as_deref() else { return false };
        exponents[block].get(row) == Some(&1) && exponents[block].iter().sum::<usize>() == 1
    }

    /// The greatest weight of a term, as the bases count it.
    pub(super) fn weight(&self) -> i64 {
        let (width, mut greatest) = (self.blocks.grading.width, None);
        for (entry, weight) in self.row.iter().zip(&self.blocks.weights) {
            greatest = greatest.max(entry.degree().map(|degree| (width * degree) as i64 + weight));
        }
        greatest.unwrap_or(0)
    }
}

impl<F: Field> fmt::Debug for Solution<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Solution");
        fields.field("degree", &self.degree()).field("functions", &self.functions()).finish()
    }
}
