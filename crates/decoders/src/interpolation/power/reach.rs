//! How many errors Power decoding corrects, by counting unknowns against conditions.

use agcodes_codes::{AgCode, Code, MAX_LENGTH};
use agcodes_field::Field;

use super::NAME;
use crate::interpolation::limits::{
    MAX_LIST_SIZE, MAX_MULTIPLICITY, check_distance, check_range, least,
};
use crate::module::{Dimensions, Size};
use crate::{DecoderError, Radius};

/// Counts of blocks stop here, far past the memory limit and far below overflow.
const COUNTLESS: i128 = 1 << 60;

/// What the radii depend on.
#[derive(Clone, Debug)]
pub(super) struct Reach {
    pub(super) depth: usize,
    pub(super) s: usize,
    /// The greatest useful power.
    pub(super) l: usize,
    length: usize,
    pub(super) degree: i64,
    pub(super) genus: i64,
    /// That of one block with one condition at each position.
    unit_size: Size,
    /// The dimensions of the L(A + t·G − s·D), where D is whole fibres and so leaves them special.
    special: Option<Dimensions>,
}

impl Reach {
    pub(super) fn new<F: Field>(
        code: &AgCode<F>,
        depth: usize,
        s: usize,
        l: usize,
    ) -> Result<Self, DecoderError> {
        let (length, degree, genus) = (code.length(), code.divisor().degree(), code.genus() as i64);
        let unit_size = Size::new(code, 1, length as u128);
        // For one row and s = 1 the radius is the published one, which takes every divisor as general.
        let is_special = (depth, s) != (1, 1)
            && code.evaluator().fibres().count() * code.curve().degree() == length;
        let special =
            is_special.then(|| Dimensions::new(code, std::slice::from_ref(code.divisor())));
        Self { depth, s, l, length, degree, genus, unit_size, special }.checked()
    }

    fn checked(self) -> Result<Self, DecoderError> {
        let Self { s, l, .. } = self;
        check_range(NAME, "depth", self.depth, MAX_LENGTH)?;
        check_range(NAME, "s", s, MAX_MULTIPLICITY)?;
        check_range(NAME, "l", l, MAX_LIST_SIZE)?;
        if s > l {
            let reason = format!("s = {s} is more than l = {l}, and must be at most that");
            return Err(DecoderError::Parameter { decoder: NAME, reason });
        }
        check_distance(NAME, self.length as i64 - self.degree)?;
        Ok(self.with(s, l))
    }

    /// A power t with t·deg G ≥ s·n has as many unknowns as conditions, and says nothing.
    fn with(&self, s: usize, l: usize) -> Self {
        let useful = (s * self.length - 1).checked_div(self.degree.max(0) as usize).unwrap_or(l);
        Self { s, l: l.min(useful).max(s), ..self.clone() }
    }

    /// Each total power from 1 to l, with the number of blocks that have it.
    fn levels(&self) -> impl Iterator<Item = (usize, i128)> {
        (1..=self.l).scan(1, move |count, total| {
            *count = (*count * (self.depth + total - 1) as i128 / total as i128).min(COUNTLESS);
            Some((total, *count))
        })
    }

    /// The exponents of the blocks, by total power. Blocks 1 to h are those of the rows.
    pub(super) fn exponents(&self) -> Vec<Vec<usize>> {
        let (mut exponents, mut start) = (vec![vec![0; self.depth]], 0);
        for _ in 0..self.l {
            let end = exponents.len();
            for lower in start..end {
                let last = exponents[lower].iter().rposition(|&e| e > 0).unwrap_or(0);
                for row in last..self.depth {
                    let mut higher = exponents[lower].clone();
                    higher[row] += 1;
                    exponents.push(higher);
                }
            }
            start = end;
        }
        exponents
    }

    pub(super) fn size(&self) -> Size {
        let (mut blocks, mut conditions) = (1, 0);
        for (total, count) in self.levels() {
            blocks += count as u128;
            conditions += count as u128 * total.min(self.s) as u128;
        }
        self.unit_size.times(blocks, conditions)
    }

    /// The degree of A at which a locator for this many errors is sure to exist.
    pub(super) fn locator_degree(&self, errors: i64) -> i64 {
        self.s as i64 * errors + self.genus
    }

    pub(super) fn guaranteed(&self, known: usize) -> i64 {
        (known as i64 - self.degree - 1 - self.genus).div_euclid(2)
    }

    /// Whether the locator's degree leaves at most one more unknown than there are conditions, so
    /// that the true solution is usually the only one. A block from the power s on is tied to no
    /// later one, so its functions that vanish everywhere give no false locator, and do not count.
    fn is_determined(&self, known: usize, errors: i64) -> bool {
        let own = self.s as i128 * i128::from(errors) + 1;
        let mut spare = own;
        for (total, count) in self.levels() {
            let conditions = (known * total.min(self.s)) as i128;
            let block = own + total as i128 * i128::from(self.degree) - conditions;
            let vanishing = match self.special.as_ref().filter(|_| known == self.length) {
                _ if total < self.s => 0,
                Some(dimensions) => dimensions.at(block as i64 + self.genus - 1).into(),
                None => block.max(0),
            };
            spare += count * (block - vanishing);
        }
        spare <= 1
    }

    /// Past n − deg G − g errors the locator may be right and still not give the message.
    fn ceiling(&self, known: usize) -> i64 {
        known as i64 - self.degree - self.genus - 1
    }

    pub(super) fn probable(&self, known: usize) -> i64 {
        let beyond = least(1, known as i64 + 1, &|errors| !self.is_determined(known, errors));
        (beyond - 1).min(self.ceiling(known))
    }

    pub(super) fn radius(&self) -> Radius {
        let n = self.length;
        let radius = Radius::new(usize::try_from(self.guaranteed(n)).ok().map(|t| t.min(n)));
        usize::try_from(self.probable(n)).map_or(radius, |errors| radius.with_probable(errors))
    }

    /// The cheapest (s, l) within the memory limit that usually corrects `radius` errors.
    pub(super) fn parameters(&self, radius: usize) -> Result<(usize, usize), DecoderError> {
        let cheapest = i64::try_from(radius).ok().and_then(|radius| self.cheapest(radius));
        cheapest.map(|reach| (reach.s, reach.l)).ok_or_else(|| {
            let beyond = least(0, self.length as i64 + 1, &|r| self.cheapest(r).is_none());
            let reason = match beyond {
                0 => format!("no s and l reach {radius} errors, or any number of them"),
                _ => format!("no s and l reach {radius} errors: the most is {}", beyond - 1),
            };
            DecoderError::Parameter { decoder: NAME, reason }
        })
    }

    fn cheapest(&self, radius: i64) -> Option<Self> {
        if radius > self.ceiling(self.length).min(self.length as i64) {
            return None;
        }
        let mut best: Option<Self> = None;
        for s in 1..=MAX_MULTIPLICITY {
            let suffices = |l: i64| self.with(s, l as usize).is_determined(self.length, radius);
            let l = least(s as i64, MAX_LIST_SIZE as i64, &suffices);
            let reach = self.with(s, l as usize);
            let is_cheaper = |best: &Self| reach.size().operations() < best.size().operations();
            if suffices(l)
                && reach.size().check(NAME).is_ok()
                && best.as_ref().is_none_or(is_cheaper)
            {
                best = Some(reach);
            }
        }
        best
    }
}
