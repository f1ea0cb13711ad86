//! Decoders by name.

use std::fmt;
use std::str::FromStr;

use agcodes_codes::AgCode;
use agcodes_decoders::{
    Basic, BerlekampMassey, Candidate, Decoder, DecoderError, Division, Euclid, Extended,
    GuruswamiSudan, ListDecoder, LocatorTest, MAX_LIST_SIZE, MAX_MULTIPLICITY, Modified, Power,
    Radius, Received, Sakata, SubfieldDecoder, Trace,
};
use agcodes_field::Field;

use super::parameters::{Parameters, unknown};
use super::{NamedCode, ReducerSpec, SpecError};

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
    reducer: ReducerSpec,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Method {
    BerlekampMassey,
    Euclid,
    Sakata,
    Division { is_quick: bool },
    Basic,
    Modified,
    Extended,
    Power { l: usize },
    Sudan { l: usize },
    GuruswamiSudan { s: Option<usize>, l: Option<usize> },
}

/// Each name, and what it means without parameters.
pub(super) const METHODS: [(&str, Method); 10] = [
    ("berlekamp-massey", Method::BerlekampMassey),
    ("euclid", Method::Euclid),
    ("sakata", Method::Sakata),
    ("division", Method::Division { is_quick: false }),
    ("basic", Method::Basic),
    ("modified", Method::Modified),
    ("extended", Method::Extended),
    ("power", Method::Power { l: 1 }),
    ("sudan", Method::Sudan { l: 2 }),
    ("gs", Method::GuruswamiSudan { s: None, l: None }),
];

impl DecoderSpec {
    pub(super) fn new(method: Method) -> Self {
        Self { method, reducer: ReducerSpec::Auto }
    }

    /// The same decoder with this reducer, which matters only if it [has one](Self::has_reducer).
    #[must_use]
    pub fn with_reducer(self, reducer: ReducerSpec) -> Self {
        Self { reducer, ..self }
    }

    /// Whether the decoder minimises a module.
    pub fn has_reducer(&self) -> bool {
        matches!(
            self.method,
            Method::Power { .. } | Method::Sudan { .. } | Method::GuruswamiSudan { .. }
        )
    }

    /// Whether the decoder needs the likelihoods of a word's symbols.
    pub fn is_soft(&self) -> bool {
        false
    }

    /// The radius on `code`, without the cost of building the decoder.
    ///
    /// # Errors
    /// The decoder does not apply, or its parameters are out of range.
    pub fn radius<F: Field>(&self, code: &NamedCode<F>) -> Result<Radius, SpecError> {
        Ok(self.completed(code, None)?.method.radius(code.ag_code())?)
    }

    /// The decoder for `code`.
    ///
    /// # Errors
    /// It does not apply, and the message names those that do; or it is past a limit.
    pub fn build<F: Field>(&self, code: &NamedCode<F>) -> Result<NamedDecoder<F>, SpecError> {
        let spec = self.completed(code, None)?;
        let decoder =
            spec.construct(code.ag_code()).map_err(|error| Self::with_alternatives(error, code))?;
        Ok(NamedDecoder(match code {
            NamedCode::Bch(code) => Box::new(SubfieldDecoder::new(code, decoder)),
            _ => decoder.0,
        }))
    }

    fn construct<F: Field>(&self, code: &AgCode<F>) -> Result<NamedDecoder<F>, DecoderError> {
        fn unique<F: Field>(decoder: impl Decoder<F> + 'static) -> NamedDecoder<F> {
            NamedDecoder(Box::new(AsList(decoder)))
        }
        let list = |decoder: GuruswamiSudan<F>| {
            decoder
                .with_reducer(self.reducer.build())
                .map(|decoder| NamedDecoder(Box::new(decoder)))
        };
        Ok(match self.method {
            Method::BerlekampMassey => unique(BerlekampMassey::new(code)?),
            Method::Euclid => unique(Euclid::new(code)?),
            Method::Sakata => unique(Sakata::new(code)?),
            Method::Division { is_quick } => unique(Division::new(code)?.with_test(if is_quick {
                LocatorTest::Quick
            } else {
                LocatorTest::Exact
            })),
            Method::Basic => unique(Basic::new(code)?),
            Method::Modified => unique(Modified::new(code)?),
            Method::Extended => unique(Extended::new(code)?),
            Method::Power { l } => unique(Power::new(code, l)?.with_reducer(self.reducer.build())?),
            Method::Sudan { l } => list(GuruswamiSudan::sudan(code, l)?)?,
            Method::GuruswamiSudan { s, l } => {
                list(GuruswamiSudan::new(code, s.unwrap_or(1), l.unwrap_or(1))?)?
            }
        })
    }
}

impl Method {
    pub(super) fn radius<F: Field>(self, code: &AgCode<F>) -> Result<Radius, DecoderError> {
        match self {
            Self::BerlekampMassey => BerlekampMassey::radius_of(code),
            Self::Euclid => Euclid::radius_of(code),
            Self::Sakata => Sakata::radius_of(code),
            Self::Division { .. } => Division::radius_of(code),
            Self::Basic => Basic::radius_of(code),
            Self::Modified => Modified::radius_of(code),
            Self::Extended => Extended::radius_of(code),
            Self::Power { l } => Power::radius_of(code, l),
            Self::Sudan { l } => GuruswamiSudan::radius_of(code, 1, l),
            Self::GuruswamiSudan { s, l } => {
                GuruswamiSudan::radius_of(code, s.unwrap_or(1), l.unwrap_or(1))
            }
        }
    }
}

impl FromStr for DecoderSpec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        let parameters = Parameters::parse(text)?;
        let name = match parameters.name() {
            "guruswami-sudan" => "gs",
            "bm" => "berlekamp-massey",
            "bms" => "sakata",
            other => other,
        };
        let Some(&(_, plain)) = METHODS.iter().find(|&&(own, _)| own == name) else {
            return Err(SpecError::Invalid(unknown(
                "decoder",
                name,
                &METHODS.map(|(name, _)| name),
            )));
        };
        // Refusing these here spares the user the building of a long code.
        let at_most = |key, limit| match parameters.number(key)? {
            Some(value) if !(1..=limit).contains(&value) => Err(SpecError::Invalid(format!(
                "{name}: {key} = {value} is out of range: it must be from 1 to {limit}"
            ))),
            value => Ok(value),
        };
        let list_size = |default| {
            parameters
                .allow(&["l"])
                .and_then(|()| Ok(at_most("l", MAX_LIST_SIZE)?.unwrap_or(default)))
        };
        Ok(Self::new(match plain {
            Method::Power { l } => Method::Power { l: list_size(l)? },
            Method::Sudan { l } => Method::Sudan { l: list_size(l)? },
            Method::GuruswamiSudan { .. } => {
                parameters.allow(&["s", "l"])?;
                Method::GuruswamiSudan {
                    s: at_most("s", MAX_MULTIPLICITY)?,
                    l: at_most("l", MAX_LIST_SIZE)?,
                }
            }
            Method::Division { .. } => {
                parameters.allow(&["test"])?;
                Method::Division { is_quick: parameters.choice("test", &["exact", "quick"])? == 1 }
            }
            _ => parameters.allow(&[]).map(|()| plain)?,
        }))
    }
}

/// The spelling of the decoder, which leaves out its reducer.
impl fmt::Display for DecoderSpec {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_own = |(_, method): &&(&str, Method)| {
            std::mem::discriminant(method) == std::mem::discriminant(&self.method)
        };
        formatter.write_str(METHODS.iter().find(is_own).expect("every decoder has a name").0)?;
        match self.method {
            Method::Division { is_quick: true } => write!(formatter, ":test=quick"),
            Method::GuruswamiSudan { s: Some(s), l: Some(l) } => write!(formatter, ":s={s},l={l}"),
            Method::GuruswamiSudan { s: Some(s), .. } => write!(formatter, ":s={s}"),
            Method::GuruswamiSudan { l: Some(l), .. }
            | Method::Power { l }
            | Method::Sudan { l } => {
                write!(formatter, ":l={l}")
            }
            _ => Ok(()),
        }
    }
}

/// A decoder built from a [`DecoderSpec`]. A unique decoder's list has at most one candidate.
pub struct NamedDecoder<F: Field>(Box<dyn ListDecoder<F>>);

impl<F: Field> ListDecoder<F> for NamedDecoder<F> {
    fn radius(&self) -> Radius {
        self.0.radius()
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        self.0.list_decode_traced(word, trace)
    }
}

impl<F: Field> fmt::Debug for NamedDecoder<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("NamedDecoder")
            .field("radius", &self.0.radius())
            .finish_non_exhaustive()
    }
}

struct AsList<D>(D);

impl<F: Field, D: Decoder<F>> ListDecoder<F> for AsList<D> {
    fn radius(&self) -> Radius {
        self.0.radius()
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        Ok(self.0.decode_traced(word, trace)?.into_iter().collect())
    }
}
