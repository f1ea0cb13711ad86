//! The decoding methods, their names and their parameters.

use std::fmt;

use agcodes_decoders::{MAX_CHASE_BITS, MAX_LIST_SIZE, MAX_MULTIPLICITY};

use super::SpecError;
use super::parameters::{Parameters, unknown};

/// A parameter that is `None` is chosen for the code, and for the radius if one is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Method {
    Auto,
    BerlekampMassey,
    Euclid,
    Sakata,
    Division { is_quick: bool },
    Basic,
    Modified,
    Extended,
    Voting,
    Power { s: Option<usize>, l: Option<usize> },
    Sudan { l: usize },
    GuruswamiSudan { s: Option<usize>, l: Option<usize> },
    Covering { radius: Option<usize> },
    KoetterVardy { l: usize },
    Gmd,
    Chase { bits: usize },
}

/// Each name, and what it means without parameters.
pub(super) const METHODS: &[(&str, Method)] = &[
    ("auto", Method::Auto),
    ("berlekamp-massey", Method::BerlekampMassey),
    ("euclid", Method::Euclid),
    ("sakata", Method::Sakata),
    ("division", Method::Division { is_quick: false }),
    ("basic", Method::Basic),
    ("modified", Method::Modified),
    ("extended", Method::Extended),
    ("voting", Method::Voting),
    ("power", Method::Power { s: None, l: None }),
    ("sudan", Method::Sudan { l: 2 }),
    ("gs", Method::GuruswamiSudan { s: None, l: None }),
    ("covering", Method::Covering { radius: None }),
    ("kv", Method::KoetterVardy { l: 5 }),
    ("gmd", Method::Gmd),
    ("chase", Method::Chase { bits: 4 }),
];

impl Method {
    /// The method, and the radius that stands in place of its s and l.
    pub(super) fn parse(text: &str) -> Result<(Self, Option<usize>), SpecError> {
        let parameters = Parameters::parse(text)?;
        let name = match parameters.name() {
            "guruswami-sudan" => "gs",
            "koetter-vardy" => "kv",
            "bm" => "berlekamp-massey",
            "bms" => "sakata",
            other => other,
        };
        let Some(&(_, plain)) = METHODS.iter().find(|&&(own, _)| own == name) else {
            let names: Vec<_> = METHODS.iter().map(|&(name, _)| name).collect();
            return Err(SpecError::Invalid(unknown("decoder", name, &names)));
        };
        // Refusing these here spares the user the building of a long code.
        let at_most = |key, limit| match parameters.number(key)? {
            Some(value) if !(1..=limit).contains(&value) => Err(SpecError::Invalid(format!(
                "{name}: {key} = {value} is out of range: it must be from 1 to {limit}"
            ))),
            value => Ok(value),
        };
        parameters.allow(plain.keys())?;
        let (s, l) = (at_most("s", MAX_MULTIPLICITY)?, at_most("l", MAX_LIST_SIZE)?);
        let radius = parameters.number("radius")?;
        if radius.is_some() && s.or(l).is_some() {
            return Err(parameters.error("give s and l, or a radius to choose them for, not both"));
        }
        let method = match plain {
            Self::Power { .. } => match s.zip(l) {
                Some((s, l)) if s > l => {
                    return Err(parameters.error(format!("s = {s} must not be above l = {l}")));
                }
                _ => Self::Power { s, l },
            },
            Self::KoetterVardy { l: default } => Self::KoetterVardy { l: l.unwrap_or(default) },
            Self::Chase { bits } => {
                Self::Chase { bits: at_most("bits", MAX_CHASE_BITS)?.unwrap_or(bits) }
            }
            Self::Sudan { l: default } => Self::Sudan { l: l.unwrap_or(default) },
            Self::GuruswamiSudan { .. } => Self::GuruswamiSudan { s, l },
            Self::Covering { .. } => return Ok((Self::Covering { radius }, None)),
            Self::Division { .. } => {
                Self::Division { is_quick: parameters.choice("test", &["exact", "quick"])? == 1 }
            }
            _ => plain,
        };
        Ok((method, radius))
    }

    pub(super) fn name(self) -> &'static str {
        let is_own = |(_, method): &&(&str, Self)| {
            std::mem::discriminant(method) == std::mem::discriminant(&self)
        };
        METHODS.iter().find(is_own).expect("every method has a name").0
    }

    fn keys(self) -> &'static [&'static str] {
        match self {
            Self::GuruswamiSudan { .. } | Self::Power { .. } => &["s", "l", "radius"],
            Self::Sudan { .. } | Self::KoetterVardy { .. } => &["l"],
            Self::Chase { .. } => &["bits"],
            Self::Covering { .. } => &["radius"],
            Self::Division { .. } => &["test"],
            _ => &[],
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())?;
        let values = match *self {
            Self::Division { is_quick: true } => return formatter.write_str(":test=quick"),
            Self::Power { s: Some(1), l: Some(l) } => [None, Some(l)],
            Self::GuruswamiSudan { s, l } | Self::Power { s, l } => [s, l],
            Self::Sudan { l: value }
            | Self::KoetterVardy { l: value }
            | Self::Chase { bits: value } => [Some(value), None],
            Self::Covering { radius } => [radius, None],
            _ => [None, None],
        };
        let mut separator = ':';
        for (key, value) in self.keys().iter().zip(values) {
            if let Some(value) = value {
                write!(formatter, "{separator}{key}={value}")?;
                separator = ',';
            }
        }
        Ok(())
    }
}
