//! Decoders by name.

use std::fmt;
use std::str::FromStr;

use super::method::Method;
use super::radius::Request;
use super::{ReducerSpec, SpecError};

/// A decoder as the command names it: `NAME` or `NAME:key=value,...`.
///
/// ```
/// use agcodes_dynamic::spec::{CodeSpec, DecoderSpec};
///
/// let code = "hermitian:q=4,m=15".parse::<CodeSpec>()?.build::<u8>()?;
/// assert_eq!("gs:s=2,l=4".parse::<DecoderSpec>()?.radius(&code)?.guaranteed(), Some(26));
/// assert_eq!(DecoderSpec::default_for(&code, None)?.radius(&code)?.guaranteed(), Some(24));
/// # Ok::<(), agcodes_dynamic::spec::SpecError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DecoderSpec {
    pub(super) method: Method,
    pub(super) reducer: ReducerSpec,
    pub(super) depth: usize,
    /// The radius that the name gives in place of parameters.
    pub(super) aim: Option<usize>,
    /// The radius for which the method or its parameters were chosen.
    pub(super) request: Option<Request>,
}

impl DecoderSpec {
    pub(super) fn new(method: Method) -> Self {
        Self { method, reducer: ReducerSpec::Auto, depth: 1, aim: None, request: None }
    }

    /// The same decoder with this reducer, which matters only if it [has one](Self::has_reducer).
    #[must_use]
    pub fn with_reducer(self, reducer: ReducerSpec) -> Self {
        Self { reducer, ..self }
    }

    /// The same decoder for words of `depth` interleaved rows. Power decoding takes the rows
    /// together, and every other method one by one.
    #[must_use]
    pub fn with_depth(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// Whether the decoder minimises a module with a reducer that can be chosen.
    pub fn has_reducer(&self) -> bool {
        matches!(
            self.method,
            Method::Voting
                | Method::Power { .. }
                | Method::Sudan { .. }
                | Method::GuruswamiSudan { .. }
                | Method::KoetterVardy { .. }
        )
    }

    /// Whether the decoder needs the likelihoods of a word's symbols.
    pub fn is_soft(&self) -> bool {
        matches!(self.method, Method::KoetterVardy { .. } | Method::Gmd | Method::Chase { .. })
    }
}

impl FromStr for DecoderSpec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        Method::parse(text).map(|(method, aim)| Self { aim, ..Self::new(method) })
    }
}

/// The spelling of the decoder, which leaves out its reducer and its depth.
impl fmt::Display for DecoderSpec {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.method.fmt(formatter)?;
        self.aim.map_or(Ok(()), |radius| write!(formatter, ":radius={radius}"))
    }
}
