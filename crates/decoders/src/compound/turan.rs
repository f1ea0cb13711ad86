//! Turán's covering design: small sets of positions, one of which lies inside any large set.

use std::ops::ControlFlow;

/// The subsets of `size` points that lie within one group, when the points are cut into so few
/// groups that any `errors` of them have `size` in one.
#[derive(Clone, Copy, Debug)]
pub(super) struct TuranDesign {
    points: usize,
    size: usize,
    groups: usize,
}

impl TuranDesign {
    /// The design for `1 ≤ size ≤ errors ≤ points`.
    pub(super) fn new(points: usize, errors: usize, size: usize) -> Self {
        if size == 1 {
            return Self { points: points - errors + 1, size, groups: 1 };
        }
        let groups = (errors - 1) / (size - 1);
        // Each error that the pigeonhole principle does not need lets one point be left out.
        Self { points: points - (errors - 1) % (size - 1), size, groups }
    }

    /// The number of subsets.
    pub(super) fn count(self) -> f64 {
        let binomial = |n: usize| {
            let factors = 0..self.size.min(n.saturating_sub(self.size));
            let value = factors.fold(1.0, |value, i| value * (n - i) as f64 / (i + 1) as f64);
            if n < self.size { 0.0 } else { value }
        };
        let (least, larger) = (self.points / self.groups, self.points % self.groups);
        let count = (self.groups - larger) as f64 * binomial(least);
        if larger == 0 { count } else { count + larger as f64 * binomial(least + 1) }
    }

    /// Shows `visit` each subset, until it breaks off.
    pub(super) fn visit<B>(
        self,
        visit: &mut dyn FnMut(&[usize]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        for group in 0..self.groups {
            let [start, end] = [group, group + 1].map(|group| group * self.points / self.groups);
            let mut subset: Vec<usize> = (start..start + self.size).collect();
            while subset[self.size - 1] < end {
                visit(&subset)?;
                // The first point that has room moves up, and those below it start again.
                let mut i = 0;
                while i + 1 < self.size && subset[i] + 1 == subset[i + 1] {
                    subset[i] = start + i;
                    i += 1;
                }
                subset[i] += 1;
            }
        }
        ControlFlow::Continue(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_set_of_errors_holds_a_subset() {
        for points in 1..=10 {
            for (errors, size) in (1..=points).flat_map(|e| (1..=e).map(move |s| (e, s))) {
                let (design, mut subsets) = (TuranDesign::new(points, errors, size), Vec::new());
                let _ = design.visit::<()>(&mut |subset| {
                    subsets.push(subset.iter().map(|point| 1u32 << point).sum::<u32>());
                    ControlFlow::Continue(())
                });
                assert_eq!(subsets.len() as f64, design.count());
                for set in (0u32..1 << points).filter(|set| set.count_ones() as usize == errors) {
                    assert!(subsets.iter().any(|subset| subset & !set == 0), "{design:?}");
                }
            }
        }
    }
}
