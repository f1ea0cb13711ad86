//! Building the decoder that a specification names.

use std::fmt;
use std::sync::Arc;

use agcodes_decoders::{
    Basic, BerlekampMassey, Candidate, Chase, Covering, Decoder, DecoderError, DefaultDecoder,
    Division, Euclid, Extended, Gmd, GuruswamiSudan, KoetterVardy, ListDecoder, LocatorTest,
    Modified, Power, Radius, Received, RowByRow, Sakata, SubfieldDecoder, Trace, Voting,
};
use agcodes_field::{Field, Matrix};

use super::choice::with_alternatives;
use super::method::Method;
use super::within::WithinRadius;
use super::{DecoderSpec, NamedCode, SpecError};

type Unique<F> = Arc<dyn Decoder<F>>;
pub(super) type List<F> = Arc<dyn ListDecoder<F>>;

/// A decoder built from a [`DecoderSpec`]. A unique decoder's list has at most one candidate.
pub struct NamedDecoder<F: Field> {
    decoder: List<F>,
    within: Option<Arc<WithinRadius<F>>>,
}

impl DecoderSpec {
    /// The decoder for `code`.
    ///
    /// # Errors
    /// It does not apply, and the message names those that do; or it is past a limit.
    pub fn build<F: Field>(&self, code: &NamedCode<F>) -> Result<NamedDecoder<F>, SpecError> {
        let spec = if self.request.is_some() { self.clone() } else { self.completed(code, None)? };
        let mut decoder = spec.construct(spec.method, code).map_err(|error| match error {
            DecoderError::NotApplicable { .. } => {
                with_alternatives(error, &Self::applicable(code), spec.is_soft())
            }
            other => other.into(),
        })?;
        let within =
            spec.request.map(|request| Arc::new(WithinRadius::new(code, &spec, request, &decoder)));
        if let Some(within) = &within {
            decoder = within.clone();
        }
        if spec.depth != 1 && !matches!(spec.method, Method::Power { .. }) {
            decoder = Arc::new(RowByRow::new(decoder));
        }
        Ok(NamedDecoder { decoder, within })
    }

    /// The decoder of a method whose parameters are all given.
    pub(super) fn construct<F: Field>(
        &self,
        method: Method,
        named: &NamedCode<F>,
    ) -> Result<List<F>, DecoderError> {
        let (code, reducer) = (named.ag_code(), self.reducer.build());
        let one = |parameter: Option<usize>| parameter.unwrap_or(1);
        let lifted = |decoder: List<F>| -> List<F> {
            match named.subcode() {
                Some(subcode) => Arc::new(SubfieldDecoder::shared(subcode, decoder)),
                None => decoder,
            }
        };
        let unique = |decoder: Unique<F>| lifted(Arc::new(AsList(decoder)));
        let hard = || default_decoder(named);
        Ok(match method {
            Method::Auto => Arc::new(AsList(hard()?)),
            Method::BerlekampMassey => unique(Arc::new(BerlekampMassey::new(code)?)),
            Method::Euclid => unique(Arc::new(Euclid::new(code)?)),
            Method::Sakata => match named {
                NamedCode::Improved(_) => Arc::new(AsList(hard()?)),
                _ => unique(Arc::new(Sakata::new(code)?)),
            },
            Method::Division { is_quick } => {
                let test = if is_quick { LocatorTest::Quick } else { LocatorTest::Exact };
                unique(Arc::new(Division::new(code)?.with_test(test)))
            }
            Method::Basic => unique(Arc::new(Basic::new(code)?)),
            Method::Modified => unique(Arc::new(Modified::new(code)?)),
            Method::Extended => unique(Arc::new(Extended::new(code)?)),
            Method::Voting => unique(Arc::new(Voting::new(code)?.with_reducer(reducer)?)),
            Method::Power { s, l } => unique(Arc::new(
                Power::interleaved(code, self.depth, one(s), one(l))?.with_reducer(reducer)?,
            )),
            Method::Sudan { l } => {
                lifted(Arc::new(GuruswamiSudan::sudan(code, l)?.with_reducer(reducer)?))
            }
            Method::GuruswamiSudan { s, l } => {
                lifted(Arc::new(GuruswamiSudan::new(code, one(s), one(l))?.with_reducer(reducer)?))
            }
            Method::KoetterVardy { l } => {
                let hard = match named {
                    // Its words are words of the supercode as they stand.
                    NamedCode::Improved(_) => hard()?,
                    _ => Arc::new(DefaultDecoder::new(code)?),
                };
                lifted(Arc::new(KoetterVardy::new(code, l, hard)?.with_reducer(reducer)?))
            }
            Method::Covering { radius } => {
                Arc::new(Covering::new(named.code(), hard()?, one(radius))?)
            }
            Method::Gmd => Arc::new(Gmd::new(named.code(), hard()?)?),
            Method::Chase { bits } => Arc::new(Chase::new(named.code(), hard()?, bits)?),
        })
    }
}

/// The default decoder of the code itself, which for a subcode may reach past its supercode's.
fn default_decoder<F: Field>(named: &NamedCode<F>) -> Result<Unique<F>, DecoderError> {
    Ok(Arc::new(match (named, named.subcode()) {
        (NamedCode::Improved(code), _) => DefaultDecoder::improved(code)?,
        (_, Some(subcode)) => DefaultDecoder::for_subcode(subcode)?,
        (_, None) => DefaultDecoder::new(named.ag_code())?,
    }))
}

impl<F: Field> NamedDecoder<F> {
    /// False if the decoder was chosen for a radius, and this many erasures put that radius out of
    /// its reach, so that a list may lack codewords within it.
    pub fn is_complete_within_radius(&self, erasures: usize) -> bool {
        self.within.as_ref().is_none_or(|within| within.keeps_promise(erasures))
    }
}

impl<F: Field> ListDecoder<F> for NamedDecoder<F> {
    fn radius(&self) -> Radius {
        self.decoder.radius()
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        self.decoder.list_decode_traced(word, trace)
    }

    fn lanes(&self) -> usize {
        self.decoder.lanes()
    }

    fn list_decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
        self.decoder.list_decode_batch(words)
    }
}

impl<F: Field> fmt::Debug for NamedDecoder<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("NamedDecoder")
            .field("radius", &self.decoder.radius())
            .finish_non_exhaustive()
    }
}

struct AsList<F: Field>(Unique<F>);

impl<F: Field> ListDecoder<F> for AsList<F> {
    fn radius(&self) -> Radius {
        self.0.radius()
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        Ok(Vec::from_iter(self.0.decode_traced(word, trace)?))
    }

    fn lanes(&self) -> usize {
        self.0.lanes()
    }

    fn list_decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
        self.0.decode_batch(words)
    }
}
