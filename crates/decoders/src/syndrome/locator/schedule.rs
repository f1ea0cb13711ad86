//! The choice of auxiliary divisors, and the radius that they prove.
//!
//! Let `P` be the divisor of the `t` errors. The kernel of `F` always holds `L(F − P)`, and holds
//! no more if `G − F − P` is not special. That is so if `deg F < d − t`. By the thesis's Lemma 3 it
//! is also so if the divisor `F′` before had no kernel and `t ≤ ℓ(G − F − F′) + deg F′ − g`. The
//! theorems on all three algorithms follow from these two bounds.

use std::ops::RangeInclusive;

use agcodes_codes::{AgCode, Code};
use agcodes_curve::{CurveError, Divisor, MAX_DIVISOR_COEFFICIENT, Place};
use agcodes_field::Field;

use super::space::levels;
use crate::api::check_memory;
use crate::{DecoderError, Radius};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Algorithm {
    Basic,
    Modified,
    Extended,
}

impl Algorithm {
    fn name(self) -> &'static str {
        match self {
            Self::Basic => "basic",
            Self::Modified => "modified",
            Self::Extended => "extended",
        }
    }

    /// The degrees of the divisors on the chain of a rational place. Erasures puncture the code.
    pub(super) fn degrees(self, distance: i64, genus: i64, erasures: i64) -> RangeInclusive<i64> {
        let room = distance - 1 - erasures;
        match self {
            Self::Basic if room < genus => 0..=0,
            Self::Basic => (room + genus) / 2..=(room + genus) / 2,
            Self::Modified => i64::from(erasures == 0)..=room / 2 + genus,
            Self::Extended => room / 2..=room / 2 + genus,
        }
    }
}

/// What a decoder will try.
#[derive(Debug)]
pub(super) struct Schedule<F: Field> {
    pub(super) algorithm: Algorithm,
    /// The code whose divisor is `G`.
    pub(super) dual: AgCode<F>,
    pub(super) distance: i64,
    pub(super) genus: i64,
    /// The rational place whose multiples serve where `sequence` does not.
    pub(super) place: Option<Place<F>>,
    /// Divisors that are each tabulated apart. They give way to `place` for words with erasures.
    pub(super) sequence: Vec<Divisor<F>>,
    errors: i64,
}

/// What the radius depends on, for one divisor `F` of a sequence.
struct Stage {
    degree: i64,
    /// `ℓ(F)`, or a lower bound.
    dimension: i64,
    /// `ℓ(G − F − F′) + deg F′`, for the divisor `F′` before it.
    link: Option<i64>,
}

impl<F: Field> Schedule<F> {
    pub(super) fn new(code: &AgCode<F>, algorithm: Algorithm) -> Result<Self, DecoderError> {
        let mut schedule = Self::empty(code, algorithm)?;
        schedule.use_place(schedule.default_place())?;
        if algorithm == Algorithm::Modified
            && schedule.errors < schedule.half()
            && let Some(part) = aliquot_part(schedule.dual.divisor())
            && part.degree() > 1
        {
            match Self::with_multiples(code, &part) {
                Ok(other) if other.errors > schedule.errors => return Ok(other),
                Ok(_) | Err(DecoderError::TooLarge { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(schedule)
    }

    pub(super) fn with_sequence(
        code: &AgCode<F>,
        algorithm: Algorithm,
        sequence: Vec<Divisor<F>>,
    ) -> Result<Self, DecoderError> {
        if sequence.is_empty() {
            let reason = "it needs at least one auxiliary divisor".to_owned();
            return Err(DecoderError::Parameter { decoder: algorithm.name(), reason });
        }
        sequence.iter().try_for_each(check_coefficients)?;
        let mut schedule = Self::empty(code, algorithm)?;
        schedule.use_sequence(sequence)?;
        Ok(schedule)
    }

    pub(super) fn with_multiples(
        code: &AgCode<F>,
        part: &Divisor<F>,
    ) -> Result<Self, DecoderError> {
        check_coefficients(part)?;
        let (mut schedule, h) = (Self::empty(code, Algorithm::Modified)?, part.degree());
        if h < 1 {
            let reason = format!("the degree of H is {h}, and must be positive");
            return Err(DecoderError::Parameter { decoder: Algorithm::Modified.name(), reason });
        }
        if let [(place, 1)] = part.iter().collect::<Vec<_>>()[..]
            && h == 1
        {
            schedule.use_place(place.clone())?;
        } else {
            schedule.place = Some(schedule.default_place());
            let multiples = schedule.half() / h..=(schedule.half() + schedule.genus + h - 1) / h;
            schedule.use_sequence(multiples.map(|b| part * b).collect())?;
        }
        Ok(schedule)
    }

    pub(super) fn radius(&self) -> Radius {
        Radius::new(Some(self.errors as usize))
    }

    /// The largest multiple of `place` whose space is used, as locators or as tests.
    pub(super) fn top_multiple(&self) -> i64 {
        let last = *self.algorithm.degrees(self.distance, self.genus, 0).end();
        match self.algorithm {
            Algorithm::Extended => last + self.genus,
            _ => last,
        }
    }

    fn empty(code: &AgCode<F>, algorithm: Algorithm) -> Result<Self, DecoderError> {
        let (distance, genus) = (code.designed_distance(), code.genus() as i64);
        if distance < 1 {
            let reason = format!("its designed distance is {distance}");
            return Err(DecoderError::NotApplicable { decoder: algorithm.name(), reason });
        }
        check_tables(code, algorithm, [distance + genus; 3])?;
        let dual = code.dual()?;
        Ok(Self { algorithm, dual, distance, genus, place: None, sequence: Vec::new(), errors: 0 })
    }

    fn half(&self) -> i64 {
        (self.distance - 1) / 2
    }

    /// The place of a one-point divisor, and otherwise a pole of `x`, where spaces come cheapest.
    fn default_place(&self) -> Place<F> {
        let support: Vec<_> = self.dual.divisor().iter().map(|(place, _)| place.clone()).collect();
        let sole = if support.len() == 1 { &support[..] } else { &[] };
        let infinite = self.dual.curve().infinite_places();
        let mut candidates = sole.iter().chain(&infinite).chain(&support).chain(self.dual.places());
        candidates.find(|place| place.degree() == 1).expect("a code has a place").clone()
    }

    fn use_place(&mut self, place: Place<F>) -> Result<(), DecoderError> {
        let (g, total) = (self.genus, self.dual.divisor().degree());
        // Neighbours leave G − F − F′ = G − iQ in the modified algorithm, and iQ in the extended.
        let base = match self.algorithm {
            Algorithm::Basic => None,
            Algorithm::Modified => Some(self.dual.divisor().clone()),
            Algorithm::Extended => Some(Divisor::zero()),
        };
        // The degrees below 2g at which the dimension of those divisors grows.
        let mut growth = Vec::new();
        if let Some(base) = base.filter(|_| g > 0) {
            growth = levels(self.dual.curve(), &base, &place, 2 * g - 1 - base.degree())?;
            growth.iter_mut().for_each(|level| *level += base.degree());
        }
        let dimension = |degree: i64| {
            (growth.partition_point(|&other| other <= degree) as i64).max(degree + 1 - g)
        };
        let degrees = self.algorithm.degrees(self.distance, g, 0);
        let first = *degrees.start();
        self.errors = self.proven(degrees.map(|degree| Stage {
            degree,
            dimension: degree + 1 - g,
            link: (degree > first).then(|| dimension(total + 1 - 2 * degree) + degree - 1),
        }));
        self.place = Some(place);
        Ok(())
    }

    fn use_sequence(&mut self, sequence: Vec<Divisor<F>>) -> Result<(), DecoderError> {
        let (curve, total) = (self.dual.curve(), self.dual.divisor());
        let spaces = sequence.iter().flat_map(|f| [f.degree(), total.degree() - f.degree()]);
        check_tables(&self.dual, self.algorithm, spaces.chain([self.distance + self.genus; 3]))?;
        let mut stages = Vec::new();
        for (i, divisor) in sequence.iter().enumerate() {
            let mut link = None;
            if let Some(before) = sequence[..i].last() {
                let special = &(total - divisor) - before;
                link = Some(curve.dimension(&special)? as i64 + before.degree());
            }
            let dimension = curve.dimension(divisor)? as i64;
            stages.push(Stage { degree: divisor.degree(), dimension, link });
        }
        (self.errors, self.sequence) = (self.proven(stages), sequence);
        Ok(())
    }

    /// The most errors for which some stage has a locator, and none up to it has a false one.
    fn proven(&self, stages: impl IntoIterator<Item = Stage>) -> i64 {
        let (mut safe, mut best) = (self.half(), 0);
        for Stage { degree, dimension, link } in stages {
            let by_degree = self.distance - 1 - degree;
            safe = safe.min(link.map_or(by_degree, |link| by_degree.max(link - self.genus)));
            best = best.max(safe.min(dimension - 1));
        }
        best
    }
}

/// Refuses spaces of about these dimensions if their tables and eliminations would not fit.
fn check_tables<F: Field>(
    code: &AgCode<F>,
    algorithm: Algorithm,
    dimensions: impl IntoIterator<Item = i64>,
) -> Result<(), DecoderError> {
    let sizes = dimensions.into_iter().map(|dimension| dimension.max(0) as u128);
    let sizes = sizes.map(|rows| rows * (2 * code.length() as u128 + rows));
    check_memory::<F::Element>(algorithm.name(), sizes.fold(0, u128::saturating_add))
}

/// The least `H` of which `divisor` is a multiple, if that is not `divisor` itself.
fn aliquot_part<F: Field>(divisor: &Divisor<F>) -> Option<Divisor<F>> {
    let common = divisor.iter().map(|(_, coefficient)| coefficient).fold(0, num_integer::gcd);
    (common > 1).then(|| divisor.iter().map(|(place, c)| (place.clone(), c / common)).collect())
}

/// Refuses a divisor that the curve would refuse later, before sums of its degree can overflow.
fn check_coefficients<F: Field>(divisor: &Divisor<F>) -> Result<(), CurveError> {
    let value = divisor.iter().map(|(_, c)| u128::from(c.unsigned_abs())).max().unwrap_or(0);
    let limit = MAX_DIVISOR_COEFFICIENT as u128;
    if value > limit {
        return Err(CurveError::TooLarge { what: "a coefficient of the divisor", value, limit });
    }
    Ok(())
}
