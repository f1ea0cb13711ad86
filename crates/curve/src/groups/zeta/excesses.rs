//! The numbers c_k = N_k − q^k − 1, where N_k counts the rational places over GF(q^k).
//!
//! They are minus the power sums of the 2g eigenvalues of Frobenius, so t·L′/L = Σ c_k·t^k.

use num_bigint::{BigInt, BigUint};

use super::MAX_ZETA_BITS;
use crate::error::{CurveError, check_limit};

#[derive(Clone, Debug)]
pub(super) struct Excesses {
    q: u64,
    genus: usize,
    /// c₁, c₂, …: one period, or g of them, or all that were asked for.
    first: Vec<BigInt>,
    /// The power of all eigenvalues to the length of `first`, if they have the same.
    ratio: Option<BigInt>,
}

impl Excesses {
    pub(super) fn check_size(q: u64, genus: usize) -> Result<(), CurveError> {
        let bits = 2.0 * (genus as f64).powi(2) * (q as f64).log2();
        check_limit("the number of bits in the L-polynomial", bits as u128, MAX_ZETA_BITS)
    }

    pub(super) fn from_counts(q: u64, genus: usize, counts: &[u64]) -> Self {
        let excess = |(&count, k): (&u64, u32)| BigInt::from(count) - BigInt::from(q).pow(k) - 1;
        Self { q, genus, first: counts.iter().zip(1..).map(excess).collect(), ratio: None }
    }

    /// From a₁, …, a_g.
    pub(super) fn from_coefficients(q: u64, coefficients: &[i128]) -> Self {
        let l: Vec<BigInt> = [1].iter().chain(coefficients).map(|&a| a.into()).collect();
        let genus = coefficients.len();
        Self { q, genus, first: logarithmic_derivative(&l, genus), ratio: None }
    }

    /// For a curve that is maximal (`sign` 1) or minimal (−1) over GF(q^k), from the first k/2 counts.
    ///
    /// Every eigenvalue α has the same α^k, and q/α is one too. So c_(k−j) = α^k·c_j / q^j.
    pub(super) fn extremal(q: u64, genus: usize, counts: &[u64], k: u32, sign: i32) -> Self {
        let ratio = BigInt::from(q).pow(k).sqrt() * -sign;
        let mut first = Self::from_counts(q, genus, &counts[..k as usize / 2]).first;
        for j in (1..k - k / 2).rev() {
            first.push(&ratio * &first[j as usize - 1] / BigInt::from(q).pow(j));
        }
        first.push(&ratio * -2 * genus);
        Self { q, genus, first, ratio: Some(ratio) }
    }

    /// Finds the first `wanted` by calling `count` over extensions up to the order `limit`. Those up
    /// to `quick` are tried for maximality, even if the whole is out of reach.
    pub(super) fn by_counting(
        q: u64,
        genus: usize,
        wanted: usize,
        [quick, limit]: [u64; 2],
        count: &dyn Fn(u32) -> Result<u64, CurveError>,
    ) -> Result<Self, CurveError> {
        let last = wanted.min(genus);
        let is_in_reach = power_or_max(q, last) <= limit;
        let out_of_reach = || CurveError::OutOfReach { order: q, degree: last, genus, limit };
        let mut known: Vec<Option<u64>> = Vec::new();
        for k in 1..=last as u32 {
            let order = power_or_max(q, k as usize);
            if !is_in_reach && order > limit.min(quick.max(q)) {
                return Err(out_of_reach());
            }
            let (root, twice) = (u128::from(order.isqrt()), 2 * genus as u128);
            // Ihara's bound, and the number of places is not negative.
            let may_be_extremal = root * root == order.into() && twice <= root * (root - 1).max(2);
            known.push(if is_in_reach || may_be_extremal { Some(count(k)?) } else { None });
            let Some(found) = known[k as usize - 1].filter(|_| may_be_extremal) else { continue };
            if u128::from(found.abs_diff(order + 1)) == twice * root {
                let lower = (1..=k / 2).map(|j| known[j as usize - 1].map_or_else(|| count(j), Ok));
                let sign = if found > order { 1 } else { -1 };
                return Ok(Self::extremal(
                    q,
                    genus,
                    &lower.collect::<Result<Vec<_>, _>>()?,
                    k,
                    sign,
                ));
            }
        }
        let counts: Option<Vec<u64>> = known.into_iter().collect();
        let counts = counts.ok_or_else(out_of_reach)?;
        Ok(Self::from_counts(q, genus, &counts))
    }

    /// Those of the same curve over GF(q^degree).
    pub(super) fn extended(&self, degree: usize) -> Self {
        let count = match self.ratio {
            Some(_) => self.first.len(),
            None if self.first.len() == self.genus => self.genus,
            None => self.first.len() / degree,
        };
        let first =
            self.up_to(count * degree).into_iter().skip(degree - 1).step_by(degree).collect();
        let ratio = self.ratio.as_ref().map(|ratio| ratio.pow(degree as u32));
        Self { q: self.q.pow(degree as u32), genus: self.genus, first, ratio }
    }

    /// c₁, …, c_count.
    fn up_to(&self, count: usize) -> Vec<BigInt> {
        let mut excesses = self.first.clone();
        match &self.ratio {
            Some(ratio) => {
                for k in self.first.len()..count {
                    excesses.push(&excesses[k - self.first.len()] * ratio);
                }
            }
            None if count > excesses.len() => {
                excesses = logarithmic_derivative(&self.l_polynomial(), count);
            }
            None => {}
        }
        excesses.truncate(count);
        excesses
    }

    /// Newton's identities give the lower half. With a period k they have k + 1 terms only, since
    /// (1 − ratio·t^k)·t·L′ is L times the first period.
    pub(super) fn l_polynomial(&self) -> Vec<BigInt> {
        let (period, mut l) = (self.first.len(), vec![BigInt::from(1)]);
        for n in 1..=self.genus {
            let mut sum: BigInt = self.first.iter().zip(l.iter().rev()).map(|(c, a)| c * a).sum();
            if let (Some(ratio), Some(earlier)) = (&self.ratio, n.checked_sub(period)) {
                sum += &l[earlier] * (ratio * earlier);
            }
            l.push(sum / n);
        }
        let mut scale = BigInt::from(1);
        for n in (0..self.genus).rev() {
            scale *= self.q;
            l.push(&l[n] * &scale);
        }
        l
    }

    pub(super) fn point_counts(&self, count: usize) -> Result<Vec<BigUint>, CurveError> {
        let bits = (count as f64).powi(2) * (self.q as f64).log2();
        check_limit("the number of bits in the counts", bits as u128, MAX_ZETA_BITS)?;
        let mut order = BigInt::from(1);
        let points = |excess: BigInt| {
            order *= self.q;
            (excess + &order + 1u32).into_parts().1
        };
        Ok(self.up_to(count).into_iter().map(points).collect())
    }

    /// Whether c₁ is `sign`·2g·√q.
    pub(super) fn meets_weil_bound(&self, sign: i32) -> bool {
        let (root, excess) = (self.q.isqrt(), self.up_to(1).remove(0));
        (self.genus == 0 || root * root == self.q)
            && excess == BigInt::from(root) * 2 * self.genus * sign
    }
}

/// The first `count` coefficients of L′/L.
fn logarithmic_derivative(l: &[BigInt], count: usize) -> Vec<BigInt> {
    let mut excesses: Vec<BigInt> = Vec::new();
    for n in 1..=count {
        let known: BigInt = excesses.iter().rev().zip(&l[1..]).map(|(c, a)| c * a).sum();
        excesses.push(l.get(n).map_or(BigInt::ZERO, |a| a * n) - known);
    }
    excesses
}

/// A place of degree d gives d points over each extension whose degree it divides.
pub(super) fn places_by_degree(mut counts: Vec<BigUint>) -> Vec<BigUint> {
    for degree in 1..=counts.len() {
        let (done, later) = counts.split_at_mut(degree);
        for count in later.iter_mut().skip(degree - 1).step_by(degree) {
            *count -= &done[degree - 1];
        }
        done[degree - 1] /= degree;
    }
    counts
}

pub(super) fn power_or_max(q: u64, exponent: usize) -> u64 {
    q.saturating_pow(exponent.try_into().unwrap_or(u32::MAX))
}
