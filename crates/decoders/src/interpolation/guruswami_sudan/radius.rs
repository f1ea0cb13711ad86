//! How many errors Guruswami–Sudan corrects, by counting coefficients against conditions.

use agcodes_codes::{AgCode, Code};
use agcodes_field::Field;

use super::NAME;
use crate::interpolation::limits::{MAX_LIST_SIZE, MAX_MULTIPLICITY, check_distance, least};
use crate::module::{Dimensions, Size, has_exact_degrees};
use crate::{DecoderError, Radius};

/// What the count needs to know of a code.
#[derive(Debug)]
pub(super) struct Counting {
    /// The number of positions that are not erased.
    length: i64,
    degree: i64,
    /// Whether the interpolation polynomial is minimal in degree, and not only in steps of (x)_∞.
    is_sharp: bool,
    dimensions: Dimensions,
    /// That of one block with one condition at each position.
    unit_size: Size,
}

impl Counting {
    pub(super) fn new<F: Field>(code: &AgCode<F>, erasures: usize) -> Result<Self, DecoderError> {
        check_distance(NAME, code.designed_distance())?;
        Ok(Self {
            length: code.length().saturating_sub(erasures) as i64,
            degree: code.divisor().degree(),
            is_sharp: has_exact_degrees(code),
            dimensions: Dimensions::new(code, std::slice::from_ref(code.divisor())),
            unit_size: Size::new(code, 1, code.length() as u128),
        })
    }

    pub(super) fn size(&self, s: usize, l: usize) -> Size {
        self.unit_size.times(l as u128 + 1, conditions(s, l) as u128)
    }

    /// The least degree at which an interpolation polynomial must exist, with more `erasures`.
    pub(super) fn least_degree(&self, s: usize, l: usize, erasures: usize) -> i64 {
        let twists: Vec<_> = (0..=l as i64).map(|t| -t * self.degree.max(0)).collect();
        self.dimensions.least_degree(&twists, (self.length as usize - erasures) * conditions(s, l))
    }

    pub(super) fn radius(&self, s: usize, l: usize) -> Radius {
        if self.degree < 0 {
            return Radius::new(Some(self.length as usize));
        }
        let (degree, zeros) = (self.least_degree(s, l, 0), s as i64 * self.length);
        let errors = |needed: i64| usize::try_from((zeros - needed).div_euclid(s as i64)).ok();
        let radius = Radius::new(errors(degree + 1));
        // A multiple of z − f meets s more conditions at each error, and lacks the freedom of a
        // constant term. While it exists at the least degree, the minimal polynomial is usually it.
        match errors(self.dimensions.at(degree)).filter(|_| self.is_sharp && s <= l) {
            Some(probable) => radius.with_probable(probable),
            None => radius,
        }
    }

    /// The least s, and for it the least l, that guarantee `radius`.
    pub(super) fn parameters(&self, radius: usize) -> Result<(usize, usize), DecoderError> {
        self.search(radius).ok_or_else(|| {
            let fits = |(s, l)| self.size(s, l).check(NAME).is_ok();
            let beyond = least(0, self.length + 1, &|r| !self.search(r as usize).is_some_and(fits));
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
                coefficients += self.dimensions.at(degree - l as i64 * self.degree);
                l >= s && coefficients > self.length * conditions(s, l) as i64
            };
            Some((s, (0..=MAX_LIST_SIZE).find(suffices)?))
        })
    }
}

/// The number of conditions at one place: s(s + 1)/2, less those on powers of z past l.
fn conditions(s: usize, l: usize) -> usize {
    (0..s.min(l + 1)).map(|b| s - b).sum()
}
