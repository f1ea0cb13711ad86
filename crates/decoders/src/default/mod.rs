//! The decoder for those who name none.

mod staged;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use agcodes_codes::{AgCode, Code, ImprovedCode, Subcode};
use agcodes_field::{Field, Matrix};

use crate::syndrome::prefers_half_gcd;
use crate::{
    BerlekampMassey, BinaryAlternant, Candidate, Decoder, DecoderError, Euclid, Radius, Received,
    Sakata, SubfieldDecoder, Trace, Voting,
};
use staged::Staged;

/// Bounded-distance decoding of any code, by whichever method is fastest for the code and the word.
///
/// It corrects t errors and e erasures whenever 2t + e < d, and fails on every other word, so the
/// outcome never depends on the method. Here d is the [best order bound](AgCode::best_order_bound),
/// which is at least the designed distance.
///
/// | Code | Method |
/// |---|---|
/// | Genus 0 | [`BerlekampMassey`], or [`Euclid`] with thousands of checks |
/// | Binary, inside a code of genus 0 | [`BinaryAlternant`] |
/// | Short, on a curve | [`Sakata`], voting at the best place |
/// | Long, on a curve | [`Sakata`] for a word with few errors, and else [`Voting`] |
///
/// ```
/// use agcodes_codes::AgCode;
/// use agcodes_decoders::{Decoder, DefaultDecoder, Received};
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(16)?;
/// let decoder = DefaultDecoder::new(&AgCode::hermitian(&field, 15)?)?;
/// let word = (0..64).map(|i| field.integer((i < 24).into())).collect();
/// assert_eq!(decoder.decode(&Received::new(word))?.expect("24 errors").distance(), 24);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct DefaultDecoder<F: Field> {
    method: &'static str,
    inner: Box<dyn Decoder<F>>,
}

fn has_many_checks<F: Field>(code: &AgCode<F>) -> bool {
    prefers_half_gcd(code.field().characteristic(), code.length() - code.dimension())
}

impl<F: Field> DefaultDecoder<F> {
    /// The decoder of `code`.
    ///
    /// # Errors
    /// If the decoder or the dual code would be past the limits.
    pub fn new(code: &AgCode<F>) -> Result<Self, DecoderError> {
        let (method, inner): (_, Box<dyn Decoder<F>>) = match code.genus() {
            0 if has_many_checks(code) => ("euclid", Box::new(Euclid::new(code)?)),
            0 => ("berlekamp-massey", Box::new(BerlekampMassey::new(code)?)),
            _ => match Sakata::with_bound(code, code.best_order_bound()?.as_ref()) {
                Ok(sakata) if Staged::pays(code) => ("voting", Box::new(Staged::new(code, sakata))),
                Ok(sakata) => ("sakata", Box::new(sakata)),
                Err(DecoderError::TooLarge { .. }) if Voting::radius_of(code).is_ok() => {
                    ("voting", Box::new(Voting::new(code)?))
                }
                Err(error) => return Err(error),
            },
        };
        Ok(Self { method, inner })
    }

    /// The radius of [`new`](Self::new), without its tables.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn radius_of(code: &AgCode<F>) -> Result<Radius, DecoderError> {
        if code.genus() == 0 {
            return BerlekampMassey::radius_of(code);
        }
        match Sakata::radius_with_bound(code, code.best_order_bound()?.as_ref()) {
            Err(error @ DecoderError::TooLarge { .. }) => Voting::radius_of(code).or(Err(error)),
            radius => radius,
        }
    }

    /// The decoder of a BCH, cyclic or Goppa code or a subfield subcode, with the radius of its
    /// supercode.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn for_subcode(code: Arc<dyn Subcode<F>>) -> Result<Self, DecoderError> {
        let supercode = code.supercode();
        if code.field().order() == 2 && supercode.genus() == 0 && !has_many_checks(supercode) {
            let inner = Box::new(BinaryAlternant::new(code)?);
            return Ok(Self { method: "berlekamp-massey", inner });
        }
        let Self { method, inner } = Self::new(supercode)?;
        Ok(Self { method, inner: Box::new(SubfieldDecoder::shared(code, inner)) })
    }

    /// The decoder of one of Feng and Rao's improved codes, up to half its own distance.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn improved(code: &ImprovedCode<F>) -> Result<Self, DecoderError> {
        if code.dimension() == code.supercode().dimension() {
            return Self::new(code.supercode());
        }
        Ok(Self { method: "sakata", inner: Box::new(Sakata::improved(code)?) })
    }

    /// The name of the method that a word at the radius goes through.
    pub fn method(&self) -> &'static str {
        self.method
    }
}

impl<F: Field> Decoder<F> for DefaultDecoder<F> {
    fn radius(&self) -> Radius {
        self.inner.radius()
    }

    fn errata_radius(&self) -> Option<usize> {
        self.inner.errata_radius()
    }

    fn decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        self.inner.decode_traced(word, trace)
    }

    fn lanes(&self) -> usize {
        self.inner.lanes()
    }

    fn decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
        self.inner.decode_batch(words)
    }
}

impl<F: Field> fmt::Debug for DefaultDecoder<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DefaultDecoder").field("method", &self.method).finish_non_exhaustive()
    }
}
