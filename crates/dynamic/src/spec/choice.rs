//! Choosing a decoder for a code.

use std::cmp::Reverse;

use agcodes_decoders::{DecoderError, GuruswamiSudan, Radius};
use agcodes_field::Field;

use super::decoder::{METHODS, Method};
use super::{DecoderSpec, NamedCode, SpecError};

/// The unique decoders that may be chosen by default, fastest first.
const BY_SPEED: [Method; 4] =
    [Method::BerlekampMassey, Method::Sakata, Method::Power { l: 1 }, Method::Extended];

/// Sakata's algorithm costs about N·d² and Power decoding about N²·n, on a curve of degree N. On
/// Hermitian codes they take the same time where d² is this many times N·n.
const POWER_FROM: u128 = 130;

/// Given one of s and l, the search for the other goes no further than this.
const SEARCHED: usize = 64;

fn half_distance<F: Field>(code: &NamedCode<F>) -> usize {
    usize::try_from((code.code().designed_distance() - 1) / 2).unwrap_or(0)
}

impl DecoderSpec {
    /// The fastest decoder that guarantees `radius`, or without one half the designed distance.
    ///
    /// That is Berlekamp–Massey on the line and Sakata's algorithm elsewhere, or on long codes
    /// Power decoding if its guarantee suffices. Beyond their radius it is Guruswami–Sudan, with
    /// the cheapest parameters.
    ///
    /// # Errors
    /// No decoder guarantees the radius; the message names the largest one possible.
    pub fn default_for<F: Field>(
        code: &NamedCode<F>,
        radius: Option<usize>,
    ) -> Result<Self, SpecError> {
        let wanted = radius.unwrap_or_else(|| half_distance(code));
        let mut best = None;
        let (curve, n) = (code.ag_code().curve(), code.code().length() as u128);
        let distance = code.code().designed_distance().max(0) as u128;
        let is_long =
            curve.genus() > 0 && distance.pow(2) > POWER_FROM * n * curve.degree() as u128;
        for method in is_long.then_some(Method::Power { l: 1 }).into_iter().chain(BY_SPEED) {
            let reach = method.radius(code.ag_code()).ok().and_then(Radius::guaranteed);
            if reach >= Some(wanted) {
                return Ok(Self::new(method));
            }
            best = best.max(reach);
        }
        match Self::new(Method::GuruswamiSudan { s: None, l: None }).completed(code, Some(wanted)) {
            Err(SpecError::Decoder(DecoderError::RadiusOutOfReach { largest, .. })) => {
                Err(DecoderError::RadiusOutOfReach { wanted, largest: largest.max(best) }.into())
            }
            other => other,
        }
    }

    /// The same decoder with the parameters that were left out filled in.
    ///
    /// Plain `gs` gets the cheapest s and l that guarantee `radius`, or without one half the
    /// designed distance. Given one of the two, the other is the least that guarantees `radius`,
    /// or else the largest radius.
    ///
    /// # Errors
    /// No parameters guarantee the radius.
    pub fn completed<F: Field>(
        &self,
        code: &NamedCode<F>,
        radius: Option<usize>,
    ) -> Result<Self, SpecError> {
        let Method::GuruswamiSudan { s, l } = self.method else { return Ok(self.clone()) };
        let best = |pairs: &mut dyn Iterator<Item = (usize, usize)>| {
            let reach = |&(s, l): &(usize, usize)| {
                let reach = GuruswamiSudan::radius_of(code.ag_code(), s, l)
                    .ok()
                    .and_then(Radius::guaranteed);
                Reverse(reach.map(|reach| reach.min(radius.unwrap_or(usize::MAX))))
            };
            pairs.min_by_key(reach).expect("the search has a first pair")
        };
        let (s, l) = match (s, l) {
            (Some(s), Some(l)) => (s, l),
            (Some(s), None) => best(&mut (s..=s.max(SEARCHED)).map(|l| (s, l))),
            (None, Some(l)) => best(&mut (1..=l.clamp(1, SEARCHED)).map(|s| (s, l))),
            (None, None) => GuruswamiSudan::parameters_for(
                code.ag_code(),
                radius.unwrap_or_else(|| half_distance(code)),
            )?,
        };
        let mut spec = self.clone();
        spec.method = Method::GuruswamiSudan { s: Some(s), l: Some(l) };
        Ok(spec)
    }

    /// Each decoder that applies to `code`, with its radius. Those with parameters appear with a
    /// few small choices of them.
    pub fn applicable<F: Field>(code: &NamedCode<F>) -> Vec<(Self, Radius)> {
        let variants = |method| match method {
            Method::Power { .. } => vec![method, Method::Power { l: 2 }],
            Method::GuruswamiSudan { .. } => [(1, 1), (1, 2), (2, 4)]
                .map(|(s, l)| Method::GuruswamiSudan { s: Some(s), l: Some(l) })
                .to_vec(),
            _ => vec![method],
        };
        let methods = METHODS.iter().flat_map(|&(_, method)| variants(method));
        let with_radius = methods
            .filter_map(|method| Some((Self::new(method), method.radius(code.ag_code()).ok()?)));
        with_radius
            .filter(|(_, radius)| radius.guaranteed().or(radius.probable()).is_some())
            .collect()
    }

    /// Adds to "does not apply" the decoders that do.
    pub(super) fn with_alternatives<F: Field>(
        error: DecoderError,
        code: &NamedCode<F>,
    ) -> SpecError {
        if !matches!(error, DecoderError::NotApplicable { .. }) {
            return error.into();
        }
        let spellings: Vec<_> =
            Self::applicable(code).iter().map(|(spec, _)| spec.to_string()).collect();
        let mut names: Vec<_> =
            spellings.iter().filter_map(|spelling| spelling.split(':').next()).collect();
        names.dedup();
        SpecError::Unsupported(match names[..] {
            [] => format!("{error}; nor does any other decoder"),
            _ => format!("{error}; these do: {}", names.join(", ")),
        })
    }
}
