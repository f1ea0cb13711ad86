//! The cheapest way to list every codeword within a radius.

use agcodes_decoders::{DecoderError, GuruswamiSudan, MAX_COVERING_DECODINGS, covering_decodings};
use agcodes_field::Field;

use super::choice::radius_of;
use super::method::Method;
use super::{NamedCode, SpecError};

/// A decoder that is chosen for a radius spends at most this many field operations on a word, about
/// ten seconds, or on a very long code those of 64 unique decodings. A named one has no such limit.
pub const MAX_CHOSEN_OPERATIONS: f64 = 2e11;
const CHOSEN_DECODINGS: f64 = 64.0;
const OPERATIONS_A_SECOND: f64 = 2e10;

/// Erasures may raise the work on a word by this factor, or to [`UNNOTICED_OPERATIONS`].
const ERASURE_FACTOR: f64 = 16.0;
const UNNOTICED_OPERATIONS: f64 = 1e9;

/// A radius for which a method, or its parameters, were chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Request {
    pub(super) radius: usize,
    /// The method as it was named, with parameters left open.
    pub(super) named: Method,
    /// What would have run if no radius had been asked for.
    pub(super) unasked: Method,
}

impl Request {
    /// `None` if the radius has no say in what runs.
    pub(super) fn new(
        radius: usize,
        named: Method,
        unasked: Method,
        chosen: Method,
    ) -> Option<Self> {
        let request = Self { radius, named, unasked };
        (request.promises_all() || chosen != unasked).then_some(request)
    }

    /// Whether the choice is ours, and with it the promise that no codeword is missed.
    pub(super) fn promises_all(self) -> bool {
        matches!(self.named, Method::Auto | Method::GuruswamiSudan { s: None, l: None })
    }
}

/// A method that guarantees a radius, and its field operations for a word.
type Offer = (Method, f64);

/// Weighs Guruswami–Sudan against unique decoding with positions erased.
pub(super) struct Planner<'a> {
    length: usize,
    /// The unique decoder corrects t errors and e erasures if 2t + e is below this. It is 0 if
    /// only Guruswami–Sudan is wanted.
    distance: usize,
    designed_distance: usize,
    /// The offer of Guruswami–Sudan for a radius and a number of erasures.
    interpolation: Box<dyn Fn(usize, usize) -> Option<Offer> + 'a>,
}

impl<'a> Planner<'a> {
    pub(super) fn new<F: Field>(named: &'a NamedCode<F>, method: Method) -> Self {
        let (code, length) = (named.ag_code(), named.code().length());
        let designed_distance = usize::try_from(named.code().designed_distance()).unwrap_or(0);
        let unique =
            (method == Method::Auto).then(|| radius_of(method, named, 1).ok()?.guaranteed());
        let interpolation = move |radius, erasures| {
            let (s, l) = GuruswamiSudan::parameters_with_erasures(code, radius, erasures).ok()?;
            let size = GuruswamiSudan::size_of(code, s, l).ok()?;
            size.check("gs").ok()?;
            Some((Method::GuruswamiSudan { s: Some(s), l: Some(l) }, size.operations()))
        };
        Self {
            length,
            distance: unique.flatten().map_or(0, |radius| designed_distance.max(2 * radius + 1)),
            designed_distance,
            interpolation: Box::new(interpolation),
        }
    }

    /// The cheapest method that guarantees `radius` on a word without erasures.
    pub(super) fn choose(&self, radius: usize) -> Result<Method, SpecError> {
        let budget = MAX_CHOSEN_OPERATIONS.max(CHOSEN_DECODINGS * self.unique_operations());
        let offer = self.cheapest(radius, 0);
        if let Some((method, _)) = offer.filter(|&(_, operations)| operations <= budget) {
            return Ok(method);
        }
        let radii: Vec<_> = (0..radius.min(self.length + 1)).collect();
        let runs =
            |&radius: &usize| self.cheapest(radius, 0).is_some_and(|offer| offer.1 <= budget);
        let largest = radii.partition_point(runs).checked_sub(1);
        let Some((method, operations)) = offer else {
            return Err(DecoderError::RadiusOutOfReach { wanted: radius, largest }.into());
        };
        let smaller = largest.map_or(String::new(), |own| format!(", or ask for radius {own}"));
        Err(SpecError::Unsupported(format!(
            "radius {radius} takes about {} for a word, by {method}; name that decoder to run it anyway{smaller}",
            duration(operations / OPERATIONS_A_SECOND)
        )))
    }

    /// The cheapest method that still guarantees `radius` with this many erasures, unless it costs
    /// far more than the one for words without any.
    pub(super) fn choose_with_erasures(&self, radius: usize, erasures: usize) -> Option<Method> {
        let budget = UNNOTICED_OPERATIONS.max(ERASURE_FACTOR * self.cheapest(radius, 0)?.1);
        self.cheapest(radius, erasures).filter(|offer| offer.1 <= budget).map(|offer| offer.0)
    }

    fn cheapest(&self, radius: usize, erasures: usize) -> Option<Offer> {
        let length = self.length.checked_sub(erasures).filter(|&length| radius <= length)?;
        let distance = self.distance.saturating_sub(erasures);
        if 2 * radius < distance {
            return Some((Method::Auto, self.unique_operations()));
        }
        // Past the Johnson bound a list can be too long to want, so nothing goes there unless named.
        let square = |a: usize, b: usize| a as u128 * b as u128;
        let is_short = square(length - radius, length - radius)
            > square(length, length.saturating_sub(distance));
        let covering =
            is_short.then(|| covering_decodings(length, distance, radius)).filter(|&count| {
                erasures == 0
                    || count <= covering_decodings(self.length, self.distance, radius).max(4096.0)
            });
        let covering =
            covering.filter(|&count| count <= MAX_COVERING_DECODINGS as f64).map(|count| {
                (Method::Covering { radius: Some(radius) }, count * self.unique_operations())
            });
        let offers = [(self.interpolation)(radius, erasures), covering];
        offers.into_iter().flatten().min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// A unique decoding takes some microseconds however short the code, and then grows as n·d.
    fn unique_operations(&self) -> f64 {
        4e4 + 5.0 * self.length as f64 * self.designed_distance as f64
    }
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..120.0 => format!("{seconds:.0} seconds"),
        ..7200.0 => format!("{:.0} minutes", seconds / 60.0),
        ..172_800.0 => format!("{:.0} hours", seconds / 3600.0),
        _ => format!("{:.1e} days", seconds / 86_400.0),
    }
}
