//! The order of a basis's rows.

use std::ops::Range;

/// The weights of the leading terms of a basis whose row i has its pivot in column i.
#[derive(Debug)]
pub(super) struct Ranking {
    x_weight: i128,
    /// Scaled, with the column added, so that no two are equal. Wide, so that none can overflow.
    pub(super) weights: Vec<i128>,
    rows: Vec<usize>,
}

impl Ranking {
    pub(super) fn new(x_weight: i128, weights: &[i64]) -> Self {
        let size = weights.len() as i128;
        let weights: Vec<_> = (0..).zip(weights).map(|(i, &w)| i128::from(w) * size + i).collect();
        let mut rows: Vec<usize> = (0..weights.len()).collect();
        rows.sort_unstable_by_key(|&i| weights[i]);
        Self { x_weight: x_weight * size, weights, rows }
    }

    /// The same rows in the opposite order.
    pub(super) fn opposite(&self) -> Self {
        let weights = self.weights.iter().map(|weight| -weight).collect();
        Self { x_weight: self.x_weight, weights, rows: self.rows.iter().rev().copied().collect() }
    }

    /// Whether so many generic conditions at so many points raise the least row, and one among
    /// `pivots`, to the mean weight.
    pub(super) fn ends_balanced(
        &self,
        conditions: usize,
        points: usize,
        pivots: &Range<usize>,
    ) -> bool {
        let total = self.weights.iter().sum::<i128>() + conditions as i128 * self.x_weight;
        let mean = total / self.weights.len() as i128;
        self.weights[self.rows[0]] + points as i128 * self.x_weight >= mean
            && self.least(pivots).last().is_some_and(|&i| self.weights[i] <= mean)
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
            while let Some(i) = others.next_if(|&i| self.weights[i] < self.weights[pivot]) {
                self.rows.push(i);
            }
            self.rows.push(pivot);
        }
        self.rows.extend(others);
    }
}
