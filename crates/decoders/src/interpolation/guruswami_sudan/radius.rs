//! How many errors Guruswami–Sudan corrects, by counting coefficients against conditions.

use agcodes_codes::{AgCode, Code};
use agcodes_field::Field;

use super::{MAX_LIST_SIZE, MAX_MULTIPLICITY, NAME};
use crate::module::{check_distance, has_exact_weights};
use crate::{DecoderError, Radius};

/// What the count needs to know of a code.
#[derive(Debug)]
pub(super) struct Counting {
    length: i64,
    degree: i64,
    genus: i64,
    /// Whether the interpolation polynomial is minimal in degree, and not only in steps of (x)_∞.
    is_sharp: bool,
    /// For a one-point code, the least pole order in each class modulo N, which give the exact
    /// dimensions. Other codes rely on Riemann's inequality.
    pole_orders: Option<Vec<i64>>,
}

impl Counting {
    pub(super) fn new<F: Field>(code: &AgCode<F>) -> Result<Self, DecoderError> {
        check_distance(NAME, code)?;
        let is_sharp = has_exact_weights(code)?;
        let is_one_point = is_sharp && code.divisor().iter().all(|(place, _)| place.is_infinite());
        Ok(Self {
            length: code.length() as i64,
            degree: code.divisor().degree(),
            genus: code.genus() as i64,
            is_sharp,
            pole_orders: is_one_point.then(|| code.curve().integral_basis().weights().to_vec()),
        })
    }

    /// A lower bound on the dimension of a space of this degree.
    fn dimension(&self, degree: i64) -> i64 {
        match &self.pole_orders {
            Some(orders) if (0..2 * self.genus).contains(&degree) => {
                let below = orders.iter().filter(|&&w| w <= degree);
                below.map(|w| (degree - w) / orders.len() as i64 + 1).sum()
            }
            _ => (degree + 1 - self.genus).max(0),
        }
    }

    /// The least degree at which an interpolation polynomial for `known` positions must exist.
    pub(super) fn least_degree(&self, s: usize, l: usize, known: usize) -> i64 {
        let conditions = (known * conditions(s, l)) as i64;
        let suffices = |degree| {
            (0..=l as i64).map(|t| self.dimension(degree - t * self.degree.max(0))).sum::<i64>()
                > conditions
        };
        least(0, conditions + self.genus, suffices)
    }

    pub(super) fn radius(&self, s: usize, l: usize) -> Radius {
        if self.degree < 0 {
            return Radius::new(Some(self.length as usize));
        }
        let (degree, zeros) =
            (self.least_degree(s, l, self.length as usize), s as i64 * self.length);
        let errors = |needed: i64| usize::try_from((zeros - needed).div_euclid(s as i64)).ok();
        let radius = Radius::new(errors(degree + 1));
        // A multiple of z − f meets s more conditions at each error, and lacks the freedom of a
        // constant term. While it exists at the least degree, the minimal polynomial is usually it.
        match errors(self.dimension(degree)).filter(|_| self.is_sharp && s <= l) {
            Some(probable) => radius.with_probable(probable),
            None => radius,
        }
    }

    /// The least s, and for it the least l, that guarantee `radius`.
    pub(super) fn parameters(&self, radius: usize) -> Result<(usize, usize), DecoderError> {
        self.search(radius).ok_or_else(|| {
            let beyond = least(0, self.length + 1, |radius| self.search(radius as usize).is_none());
            DecoderError::RadiusOutOfReach {
                wanted: radius,
                largest: usize::try_from(beyond - 1).ok(),
            }
        })
    }

    fn search(&self, radius: usize) -> Option<(usize, usize)> {
        let agreements = self.length.checked_sub_unsigned(radius as u64).filter(|&a| a >= 0)?;
        if self.degree < 0 {
            return Some((1, 1));
        }
        (1..=MAX_MULTIPLICITY).find_map(|s| {
            let (degree, mut coefficients) = (s as i64 * agreements - 1, 0);
            let suffices = |&l: &usize| {
                coefficients += self.dimension(degree - l as i64 * self.degree);
                l >= s && coefficients > self.length * conditions(s, l) as i64
            };
            Some((s, (0..=MAX_LIST_SIZE).find(suffices)?))
        })
    }
}

/// The number of conditions at one place: s(s + 1)/2, less those on powers of z past l.
pub(super) fn conditions(s: usize, l: usize) -> usize {
    (0..s.min(l + 1)).map(|b| s - b).sum()
}

/// The least value from `low` on at which the monotone `holds` is true, or else `high`.
fn least(mut low: i64, mut high: i64, holds: impl Fn(i64) -> bool) -> i64 {
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(middle) { high = middle } else { low = middle + 1 }
    }
    low
}
