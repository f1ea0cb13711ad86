//! Numerical semigroups.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;

use crate::CurveError;
use crate::error::check_limit;

/// The largest generator that [`Semigroup::from_generators`] takes.
pub const MAX_SEMIGROUP_GENERATOR: usize = 1 << 16;

/// A numerical semigroup: a set of natural numbers that holds 0, is closed under addition, and
/// misses finitely many.
///
/// The pole orders at a rational place form one, whose gaps number the genus: see
/// [`Curve::weierstrass_semigroup`](crate::Curve::weierstrass_semigroup).
///
/// ```
/// use agcodes_curve::Semigroup;
///
/// let semigroup = Semigroup::from_generators(&[4, 5])?;
/// assert_eq!(semigroup.gaps().collect::<Vec<_>>(), [1, 2, 3, 6, 7, 11]);
/// assert_eq!(semigroup.feng_rao_distance(10), 4);
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Semigroup {
    /// The least element of each residue class modulo the multiplicity.
    apery: Vec<usize>,
}

impl Semigroup {
    /// The set of all sums of `generators`.
    ///
    /// # Errors
    /// If the generators have a common factor, or one exceeds [`MAX_SEMIGROUP_GENERATOR`].
    pub fn from_generators(generators: &[usize]) -> Result<Self, CurveError> {
        let largest = generators.iter().copied().max().unwrap_or(0);
        check_limit("a generator of the semigroup", largest, MAX_SEMIGROUP_GENERATOR)?;
        let mut positive: Vec<usize> = generators.iter().copied().filter(|&g| g > 0).collect();
        positive.sort_unstable();
        positive.dedup();
        // Without a generator, as with the generator 2 alone, the odd numbers are never reached.
        let multiplicity = positive.first().copied().unwrap_or(2);
        // Shortest paths from 0 in the graph of residue classes, whose edges are the generators.
        let mut apery = vec![usize::MAX; multiplicity];
        apery[0] = 0;
        let mut queue = BinaryHeap::from([Reverse(0)]);
        while let Some(Reverse(element)) = queue.pop() {
            if element > apery[element % multiplicity] {
                continue;
            }
            for sum in positive.iter().map(|generator| element + generator) {
                if sum < apery[sum % multiplicity] {
                    apery[sum % multiplicity] = sum;
                    queue.push(Reverse(sum));
                }
            }
        }
        if apery.contains(&usize::MAX) {
            return Err(CurveError::Malformed(format!(
                "the sums of {generators:?} miss infinitely many numbers: the generators must \
                 have greatest common divisor 1"
            )));
        }
        Ok(Self { apery })
    }

    /// The semigroup whose least element congruent to `i` modulo `least.len()` is `least[i]`.
    pub(crate) fn from_apery_set(least: &[usize]) -> Self {
        let contains = |n: usize| n >= least[n % least.len()];
        let multiplicity = (1..least.len()).find(|&n| contains(n)).unwrap_or(least.len());
        let first = |class: usize| (class..).step_by(multiplicity).find(|&n| contains(n));
        Self { apery: (0..multiplicity).filter_map(first).collect() }
    }

    /// Whether `n` is an element.
    pub fn contains(&self, n: usize) -> bool {
        n >= self.apery[n % self.multiplicity()]
    }

    /// The least positive element.
    pub fn multiplicity(&self) -> usize {
        self.apery.len()
    }

    /// The least element of each residue class modulo the multiplicity, indexed by the class.
    pub fn apery_set(&self) -> &[usize] {
        &self.apery
    }

    /// The number of gaps.
    pub fn genus(&self) -> usize {
        gap_count(&self.apery)
    }

    /// The least number from which on there is no gap.
    pub fn conductor(&self) -> usize {
        self.apery.iter().max().map_or(0, |largest| largest + 1 - self.multiplicity())
    }

    /// Whether the conductor is twice the genus, as on every C_ab curve.
    pub fn is_symmetric(&self) -> bool {
        self.conductor() == 2 * self.genus()
    }

    /// The natural numbers that are missing, in increasing order.
    pub fn gaps(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.conductor()).filter(|&n| !self.contains(n))
    }

    /// All elements, in increasing order and without end.
    pub fn elements(&self) -> impl Iterator<Item = usize> + '_ {
        (0..).filter(|&n| self.contains(n))
    }

    /// The number of elements up to and including `m`. In a Weierstrass semigroup at Q, the
    /// dimension of L(mQ).
    pub fn count_up_to(&self, m: usize) -> usize {
        self.apery
            .iter()
            .map(|&least| steps(least, m, self.multiplicity()))
            .fold(0, usize::saturating_add)
    }

    /// The positive elements that are no sum of two positive elements, in increasing order.
    pub fn generators(&self) -> Vec<usize> {
        let (mut generators, mut apery) = (vec![self.multiplicity()], self.apery.clone());
        apery.sort_unstable();
        for element in apery.into_iter().skip(1) {
            if !generators.iter().any(|&generator| self.contains(element - generator)) {
                generators.push(element);
            }
        }
        generators
    }

    /// The number ν(s) of ordered pairs of elements whose sum is `s`.
    pub fn decompositions(&self, s: usize) -> usize {
        count_sums(&self.apery, &self.apery, s)
    }

    /// The least ν(s) over the elements s above `m`.
    ///
    /// In a Weierstrass semigroup at Q it bounds the minimum distance of the dual of C_L(D, mQ)
    /// from below. It is at least m + 2 − 2g, with equality from m = 4g − 2 on. Costs O(g ·
    /// multiplicity).
    pub fn feng_rao_distance(&self, m: usize) -> usize {
        fewest_sums(&self.apery, &self.apery, m.saturating_add(1))
    }

    /// The largest m/2 − (l(m) − 1) for 0 ≤ m ≤ 2g − 2, where l(m) counts the elements up to m.
    ///
    /// In a Weierstrass semigroup at Q this is the Clifford defect of the multiples of Q. It is a
    /// multiple of 1/2, and so exact.
    pub fn clifford_defect(&self) -> f64 {
        let [even, odd] = self.clifford_defects_by_parity();
        even.max(odd)
    }

    /// The Clifford defects σ₀ and σ₁: the same maximum over even m, and over odd m. An empty
    /// maximum is 0.
    pub fn clifford_defects_by_parity(&self) -> [f64; 2] {
        let mut defects = [0.0_f64; 2];
        let mut dimension = 0;
        for m in 0..(2 * self.genus()).saturating_sub(1) {
            dimension += usize::from(self.contains(m));
            defects[m % 2] = defects[m % 2].max(clifford_defect(m as i64, dimension));
        }
        defects
    }
}

/// Writes the minimal generators, as in `<4, 5>`.
impl fmt::Display for Semigroup {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "<{}>",
            self.generators().iter().map(usize::to_string).collect::<Vec<_>>().join(", ")
        )
    }
}

/// By how much a divisor of this degree and dimension falls short of Clifford's bound.
pub(crate) fn clifford_defect(degree: i64, dimension: usize) -> f64 {
    degree as f64 / 2.0 + 1.0 - dimension as f64
}

/// How many of `from`, `from + step`, ... are at most `to`.
fn steps(from: usize, to: usize, step: usize) -> usize {
    to.checked_sub(from).map_or(0, |span| (span / step).saturating_add(1))
}

// The functions below take sets that are closed under adding some number a, each as its least
// element in every class modulo a.

fn gap_count(least: &[usize]) -> usize {
    least.iter().map(|element| element / least.len()).sum()
}

/// The number of pairs in `left` × `right` whose sum is `s`.
fn count_sums(left: &[usize], right: &[usize], s: usize) -> usize {
    let a = left.len();
    let pairs =
        |(class, &least): (usize, &usize)| steps(least + right[(s % a + a - class) % a], s, a);
    left.iter().enumerate().map(pairs).fold(0, usize::saturating_add)
}

/// The least nonzero [`count_sums`] over all sums from `from` on.
pub(crate) fn fewest_sums(left: &[usize], right: &[usize], from: usize) -> usize {
    let gaps = gap_count(left) + gap_count(right);
    let mut fewest = usize::MAX;
    for s in from..=usize::MAX {
        // Each gap spoils at most one of the s + 1 ways to split s.
        if s.saturating_add(1).saturating_sub(gaps) >= fewest {
            break;
        }
        match count_sums(left, right, s) {
            0 => {}
            count => fewest = fewest.min(count),
        }
    }
    fewest
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hermitian(q: usize) -> Semigroup {
        Semigroup::from_generators(&[q, q + 1]).unwrap()
    }

    #[test]
    fn invariants_agree_with_a_sieve() {
        for generators in [
            &[1][..],
            &[2, 7],
            &[3, 5, 7],
            &[8, 10, 12, 13],
            &[9, 6, 20, 12, 0],
            &[5, 6, 7, 8, 9, 10],
        ] {
            let semigroup = Semigroup::from_generators(generators).unwrap();
            let mut sieve = [false; 300];
            for n in 0..sieve.len() {
                sieve[n] = n == 0 || generators.iter().any(|&g| 0 < g && g <= n && sieve[n - g]);
            }
            let gaps: Vec<usize> = (0..300).filter(|&n| !sieve[n]).collect();
            let pairs = |s: usize| (0..=s).filter(|&n| sieve[n] && sieve[s - n]).count();
            assert_eq!(semigroup.gaps().collect::<Vec<_>>(), gaps);
            assert_eq!(semigroup.genus(), gaps.len());
            assert_eq!(semigroup.conductor(), gaps.last().map_or(0, |gap| gap + 1));
            assert_eq!(
                semigroup.generators(),
                (1..300).filter(|&n| pairs(n) == 2).collect::<Vec<_>>()
            );
            for m in 0..120 {
                assert_eq!(
                    semigroup.count_up_to(m),
                    semigroup.elements().take_while(|&n| n <= m).count()
                );
                assert_eq!(semigroup.decompositions(m), pairs(m));
                assert_eq!(
                    Some(semigroup.feng_rao_distance(m)),
                    (m + 1..300).filter(|&s| sieve[s]).map(pairs).min()
                );
            }
        }
    }

    #[test]
    fn any_element_serves_as_the_modulus() {
        assert_eq!(
            Semigroup::from_apery_set(&[0, 6, 12, 3, 9]),
            Semigroup::from_generators(&[5, 3]).unwrap()
        );
        assert_eq!(Semigroup::from_apery_set(&[0]).to_string(), "<1>");
    }

    #[test]
    fn symmetry_tells_suzuki_from_klein() {
        assert!(Semigroup::from_generators(&[8, 10, 12, 13]).unwrap().is_symmetric());
        assert!(!Semigroup::from_generators(&[3, 5, 7]).unwrap().is_symmetric());
    }

    #[test]
    fn hermitian_clifford_defects() {
        let by_parity = [3, 4, 5].map(|q| hermitian(q).clifford_defects_by_parity());
        assert_eq!(by_parity, [[1.0, 0.5], [1.0, 1.5], [2.0, 2.5]]);
        for q in [3, 4, 5, 7, 8, 9, 16] {
            let numerator = if q % 2 == 0 { q * (q - 2) } else { (q - 1) * (q - 1) };
            assert_eq!(hermitian(q).clifford_defect(), numerator as f64 / 8.0 + 0.5, "q = {q}");
        }
    }

    #[test]
    fn bad_generators_are_refused() {
        for generators in [&[][..], &[0], &[4, 6], &[2, usize::MAX]] {
            assert!(Semigroup::from_generators(generators).is_err(), "{generators:?}");
        }
    }
}
