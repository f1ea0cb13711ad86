//! Choosing a decoder and its parameters for a code.

use agcodes_codes::{AgCode, Code};
use agcodes_decoders::{
    Basic, BerlekampMassey, DecoderError, DefaultDecoder, Division, Euclid, Extended,
    GuruswamiSudan, Modified, Power, Radius, Sakata, Voting,
};
use agcodes_field::Field;

use super::method::{METHODS, Method};
use super::radius::{Planner, Request};
use super::{DecoderSpec, NamedCode, SpecError};

/// Given one of s and l, the search for the other goes no further than this.
const SEARCHED: usize = 64;

impl DecoderSpec {
    /// The decoder for those who name none: `auto`, which takes for each word the fastest way to
    /// half the distance, or past its radius the cheapest list decoder that guarantees `radius`.
    ///
    /// With a radius it never finds fewer codewords than without, even where erasures put the
    /// radius itself out of reach.
    ///
    /// # Errors
    /// The radius is past the Johnson bound, or would take more than
    /// [`MAX_CHOSEN_OPERATIONS`](super::MAX_CHOSEN_OPERATIONS). The message names one that runs.
    pub fn default_for<F: Field>(
        code: &NamedCode<F>,
        radius: Option<usize>,
    ) -> Result<Self, SpecError> {
        Self::new(Method::Auto).completed(code, radius)
    }

    /// The same decoder with the parameters that were left out filled in.
    ///
    /// Plain `gs` gets the cheapest s and l that guarantee `radius`, or without one half the
    /// designed distance, and plain `power` the cheapest that usually reach it, or else s = l = 1.
    /// Given one of the two, the other is the least that reaches `radius`, or else the largest
    /// radius; but `power:l=L` always means s = 1. A name such as `power:radius=30` brings its own
    /// radius.
    ///
    /// # Errors
    /// No parameters reach the radius at a bearable cost.
    pub fn completed<F: Field>(
        &self,
        code: &NamedCode<F>,
        radius: Option<usize>,
    ) -> Result<Self, SpecError> {
        if self.aim.is_some() {
            return Ok(Self { method: self.filled(code, self.aim)?, aim: None, ..self.clone() });
        }
        let unasked = self.filled(code, None)?;
        let Some(radius) = radius else { return Ok(Self { method: unasked, ..self.clone() }) };
        let method = self.filled(code, Some(radius))?;
        let request = Request::new(radius, self.method, unasked, method);
        Ok(Self { method, request, ..self.clone() })
    }

    fn filled<F: Field>(
        &self,
        code: &NamedCode<F>,
        radius: Option<usize>,
    ) -> Result<Method, SpecError> {
        let gs = |(s, l)| Method::GuruswamiSudan { s: Some(s), l: Some(l) };
        let power = |(s, l)| Method::Power { s: Some(s), l: Some(l) };
        let reach = |method| radius_of(method, code, self.depth).ok();
        let certain = |pair| reach(gs(pair))?.guaranteed();
        let usual = |pair| reach(power(pair)).and_then(|own| own.probable().or(own.guaranteed()));
        let half = usize::try_from((code.code().designed_distance() - 1) / 2).unwrap_or(0);
        Ok(match (self.method, radius) {
            (Method::Auto | Method::GuruswamiSudan { s: None, l: None }, Some(radius)) => {
                Planner::new(code, self.method).choose(radius)?
            }
            (Method::GuruswamiSudan { s: None, l: None }, None) => {
                gs(GuruswamiSudan::parameters_for(code.ag_code(), half)?)
            }
            (Method::GuruswamiSudan { s, l }, _) => gs(other_parameter(s, l, radius, &certain)),
            (Method::Power { s: None, l: None }, Some(radius)) => {
                power(Power::parameters_for(code.ag_code(), self.depth, radius)?)
            }
            (Method::Power { s: None, l }, _) => power((1, l.unwrap_or(1))),
            (Method::Power { s, l }, _) => power(other_parameter(s, l, radius, &usual)),
            (Method::Covering { radius: None }, _) => {
                Method::Covering { radius: Some(radius.unwrap_or(half + 1)) }
            }
            (method, _) => method,
        })
    }

    /// The radius on `code`, without the cost of building the decoder. That of a soft decoder is
    /// what it guarantees on the hard decisions.
    ///
    /// # Errors
    /// The decoder does not apply, or its parameters are out of range.
    pub fn radius<F: Field>(&self, code: &NamedCode<F>) -> Result<Radius, SpecError> {
        Ok(radius_of(self.completed(code, None)?.method, code, self.depth)?)
    }

    /// Each decoder of hard decisions that applies to `code`, with its radius. Those with
    /// parameters appear with a few small choices of them.
    pub fn applicable<F: Field>(code: &NamedCode<F>) -> Vec<(Self, Radius)> {
        applicable(&|method| radius_of(method, code, 1).ok())
    }
}

/// The s and l, one of them given, that first reach `wanted`, or else reach farthest.
fn other_parameter(
    s: Option<usize>,
    l: Option<usize>,
    wanted: Option<usize>,
    reach: &dyn Fn((usize, usize)) -> Option<usize>,
) -> (usize, usize) {
    let pairs: Vec<_> = match (s, l) {
        (Some(s), Some(l)) => return (s, l),
        (Some(s), None) => (s..=s.max(SEARCHED)).map(|l| (s, l)).collect(),
        (None, l) => (1..=l.unwrap_or(1).min(SEARCHED)).map(|s| (s, l.unwrap_or(1))).collect(),
    };
    let shortfall = |&pair: &(usize, usize)| {
        std::cmp::Reverse(reach(pair).map(|own| own.min(wanted.unwrap_or(usize::MAX))))
    };
    pairs.into_iter().min_by_key(shortfall).expect("the search has a first pair")
}

fn applicable(radius: &dyn Fn(Method) -> Option<Radius>) -> Vec<(DecoderSpec, Radius)> {
    let mut found = Vec::new();
    for &(_, method) in METHODS {
        let pairs = [(1, 1), (1, 2), (2, 4)].map(|(s, l)| (Some(s), Some(l)));
        let variants = match method {
            Method::Power { .. } => pairs.map(|(s, l)| Method::Power { s, l }).to_vec(),
            Method::GuruswamiSudan { .. } => {
                pairs.map(|(s, l)| Method::GuruswamiSudan { s, l }).to_vec()
            }
            // Its radius is whatever the user is willing to pay for.
            Method::Covering { .. } => continue,
            _ if DecoderSpec::new(method).is_soft() => continue,
            _ => vec![method],
        };
        for method in variants {
            let reaches = |own: &Radius| own.guaranteed().or(own.probable()).is_some();
            found.extend(radius(method).filter(reaches).map(|own| (DecoderSpec::new(method), own)));
        }
    }
    found
}

/// The radius of a method whose parameters are all given.
pub(super) fn radius_of<F: Field>(
    method: Method,
    named: &NamedCode<F>,
    depth: usize,
) -> Result<Radius, DecoderError> {
    let (code, one) = (named.ag_code(), |parameter: Option<usize>| parameter.unwrap_or(1));
    let by_votes = |plain: fn(&AgCode<F>) -> Result<Radius, DecoderError>| match named {
        NamedCode::Improved(code) => {
            Ok(Radius::new(Some((code.distance_bounds().start() - 1) / 2)))
        }
        _ => plain(code),
    };
    match method {
        Method::Auto | Method::KoetterVardy { .. } | Method::Gmd | Method::Chase { .. } => {
            by_votes(DefaultDecoder::radius_of)
        }
        Method::BerlekampMassey => BerlekampMassey::radius_of(code),
        Method::Euclid => Euclid::radius_of(code),
        Method::Sakata => by_votes(Sakata::radius_of),
        Method::Division { .. } => Division::radius_of(code),
        Method::Basic => Basic::radius_of(code),
        Method::Modified => Modified::radius_of(code),
        Method::Extended => Extended::radius_of(code),
        Method::Voting => Voting::radius_of(code),
        Method::Power { s, l } => Power::radius_for(code, depth, one(s), one(l)),
        Method::Sudan { l } => GuruswamiSudan::radius_of(code, 1, l),
        Method::GuruswamiSudan { s, l } => GuruswamiSudan::radius_of(code, one(s), one(l)),
        Method::Covering { radius } => Ok(Radius::new(radius)),
    }
}

/// Adds to "does not apply" the decoders that do.
pub(super) fn with_alternatives(
    error: DecoderError,
    others: &[(DecoderSpec, Radius)],
    is_soft: bool,
) -> SpecError {
    let mut names: Vec<_> = others.iter().map(|(spec, _)| spec.method.name()).collect();
    names.dedup();
    if is_soft && names.contains(&Method::Auto.name()) {
        names.extend(["gmd", "chase"]);
    }
    SpecError::Unsupported(match names[..] {
        [] => format!("{error}; nor does any other decoder"),
        _ => format!("{error}; these do: {}", names.join(", ")),
    })
}
