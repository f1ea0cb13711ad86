//! The cheapest way to prove that no word is lighter than the lightest seen.
//!
//! Brouwer and Zimmermann's bound: once all words with at most w nonzero symbols on an information
//! set have been seen, any other has w + 1 there. Over disjoint sets those numbers add up.

use super::planes::Shape;
use super::{columns, levels};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    /// The next level of this information set.
    Level(usize),
    /// Dependent columns of the parity-check matrix, as many as the lower bound.
    Dependence,
    /// The whole search by hyperplanes.
    Hyperplane,
}

/// A way to finish the search.
pub(super) struct Route {
    pub(super) step: Step,
    pub(super) step_work: f64,
    pub(super) work: f64,
}

pub(super) struct Plan {
    n: usize,
    k: usize,
    /// The work of each level from 1 on, until it is out of all reach.
    level_work: Vec<f64>,
    /// For each information set, how many positions it shares with earlier ones.
    pub(super) overlaps: Vec<usize>,
    /// For each, the last level that was searched.
    pub(super) levels: Vec<usize>,
    /// Every weight is a multiple of this.
    pub(super) divisor: usize,
    /// The shifts of the first set are information sets, and cover each position k times.
    pub(super) is_cyclic: bool,
}

impl Plan {
    pub(super) fn new(shape: Shape, n: usize, k: usize) -> Self {
        let level_work = (1..=k).map(|level| levels::work(shape, k, level));
        let level_work = level_work.take_while(|work| work.is_finite()).collect();
        Self { n, k, level_work, overlaps: vec![], levels: vec![], divisor: 1, is_cyclic: false }
    }

    pub(super) fn add_set(&mut self, overlap: usize) {
        self.overlaps.push(overlap);
        self.levels.push(0);
    }

    pub(super) fn level_work(&self, level: usize) -> f64 {
        self.level_work.get(level - 1).copied().unwrap_or(f64::INFINITY)
    }

    /// The least weight of a word that the levels so far have not seen.
    pub(super) fn proven(&self) -> usize {
        self.proven_by(&self.levels)
    }

    fn proven_by(&self, levels: &[usize]) -> usize {
        if levels.contains(&self.k) {
            return usize::MAX;
        }
        let parts = levels.iter().zip(&self.overlaps);
        let mut bound = parts.map(|(level, &overlap)| (level + 1).saturating_sub(overlap)).sum();
        if self.is_cyclic {
            bound = (self.n * (levels[0] + 1)).div_ceil(self.k).max(bound);
        }
        bound.next_multiple_of(self.divisor)
    }

    /// The routes from `lower` to `upper`, which is greater: one by each method.
    pub(super) fn routes(&self, lower: usize, upper: usize) -> [Route; 4] {
        let by_dependence = |weight: usize| columns::work(self.n, weight.saturating_sub(2));
        let dependence = Route {
            step: Step::Dependence,
            step_work: by_dependence(lower),
            // It needs all lighter words to be excluded, so it cannot skip a weight.
            work: (lower..upper).step_by(self.divisor).map(by_dependence).sum(),
        };
        let work = columns::work(self.n, self.k.saturating_sub(2));
        let hyperplane = Route { step: Step::Hyperplane, step_work: work, work };
        [self.by_levels(1, upper), self.by_levels(self.levels.len(), upper), dependence, hyperplane]
    }

    pub(super) fn cheapest(&self, lower: usize, upper: usize) -> Route {
        let routes = self.routes(lower, upper).into_iter();
        routes.min_by(|a, b| a.work.total_cmp(&b.work)).expect("there are routes")
    }

    /// Raises the bound, again and again, on that of the first `count` sets where it costs least.
    fn by_levels(&self, count: usize, upper: usize) -> Route {
        let (mut levels, mut first, mut total) = (self.levels.clone(), None, 0.0);
        while total < f64::INFINITY && self.proven_by(&levels) < upper {
            let gain = |set: usize| {
                let last = (levels[set] + 1).max(self.overlaps[set]);
                (
                    set,
                    last,
                    (levels[set] + 1..=last).map(|level| self.level_work(level)).sum::<f64>(),
                )
            };
            let (set, last, work) =
                (0..count).map(gain).min_by(|a, b| a.2.total_cmp(&b.2)).expect("a first set");
            (levels[set], total) = (last, total + work);
            first = first.or(Some(set));
        }
        let set = first.unwrap_or(0);
        Route {
            step: Step::Level(set),
            step_work: self.level_work(self.levels[set] + 1),
            work: total,
        }
    }
}

/// It is infinite where it overflows.
pub(super) fn binomial(n: usize, k: usize) -> f64 {
    let mut value = if k <= n { 1.0 } else { 0.0 };
    for i in 0..k.min(n.saturating_sub(k)) {
        value *= (n - i) as f64 / (i + 1) as f64;
        if value == f64::INFINITY {
            break;
        }
    }
    value
}
