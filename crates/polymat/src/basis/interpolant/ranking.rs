//! The order of a basis's rows.

use std::ops::Range;

/// The weights of the leading terms of a basis whose row i has its pivot in column i.
#[derive(Debug)]
pub(super) struct Ranking {
    x_weight: i128,
    /// Wide, so that no order's weights can overflow.
    pub(super) weights: Vec<i128>,
    rows: Vec<usize>,
}

impl Ranking {
    pub(super) fn new(x_weight: i128, weights: &[i64]) -> Self {
        let mut rows: Vec<usize> = (0..weights.len()).collect();
        rows.sort_unstable_by_key(|&i| (weights[i], i));
        Self { x_weight, weights: weights.iter().map(|&w| w.into()).collect(), rows }
    }

    /// The number of coefficients that an entry of weight at most `weight` can have, in a product
    /// with the basis whose weights were `start`.
    pub(super) fn length_bound(&self, weight: i128, start: &[i128]) -> usize {
        let lightest = start.iter().copied().min().unwrap_or(0);
        usize::try_from((weight - lightest) / self.x_weight)
            .map_or(usize::MAX, |degree| degree.saturating_add(1))
    }

    /// The rows up to the least one among `pivots`.
    pub(super) fn least(&self, pivots: &Range<usize>) -> &[usize] {
        let count = self.rows.iter().position(|i| pivots.contains(i)).map_or(0, |at| at + 1);
        &self.rows[..count]
    }

    /// The rows, least first.
    pub(super) fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// Multiplies the `pivots` by x. They and the `others` each come least first.
    pub(super) fn raise(&mut self, pivots: &[usize], others: &[usize]) {
        pivots.iter().for_each(|&i| self.weights[i] += self.x_weight);
        self.rows.clear();
        let mut others = others.iter().copied().peekable();
        for &pivot in pivots {
            let key = (self.weights[pivot], pivot);
            while let Some(i) = others.next_if(|&i| (self.weights[i], i) < key) {
                self.rows.push(i);
            }
            self.rows.push(pivot);
        }
        self.rows.extend(others);
    }
}
