//! Decoding a code through a supercode over a larger field.

use std::fmt;
use std::sync::Arc;

use agcodes_codes::Subcode;
use agcodes_field::Field;

use crate::{Candidate, Decoder, DecoderError, ListDecoder, Radius, Received, Trace};

/// The largest subfield whose elements' images are kept in a table.
const MAX_TABULATED_ORDER: u64 = 1 << 12;

/// Lets a decoder or list decoder of a [`Subcode`]'s supercode serve the subcode: a BCH code, a
/// cyclic code or a subfield subcode.
///
/// It carries the word into the larger field, and keeps those answers that lie in the subcode.
/// The radius is the inner decoder's, and the elements in a trace are the larger field's.
///
/// ```
/// use agcodes_codes::{BchCode, Conventions, Subcode};
/// use agcodes_decoders::{BerlekampMassey, Decoder, Received, SubfieldDecoder};
/// use agcodes_field::{Field, Field8};
///
/// let bits = Field8::new(2)?;
/// let code = BchCode::new(&bits, &Field8::new(32)?, 31, 9, &Conventions::default())?;
/// let decoder = SubfieldDecoder::new(&code, BerlekampMassey::new(code.supercode())?);
/// let five_ones = (0..31).map(|i| bits.integer((i % 7 == 0).into())).collect();
/// let found = decoder.decode(&Received::new(five_ones))?.expect("five errors");
/// assert_eq!(found.codeword(), [bits.zero(); 31]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct SubfieldDecoder<F: Field, D> {
    code: Arc<dyn Subcode<F>>,
    /// The image of each symbol, by label; empty for a large subfield.
    images: Vec<F::Element>,
    inner: D,
}

impl<F: Field, D> SubfieldDecoder<F, D> {
    /// Wraps `inner`, which must decode `code.supercode()`.
    pub fn new(code: &(impl Subcode<F> + Clone + 'static), inner: D) -> Self {
        let mut images = Vec::new();
        if code.field().order() <= MAX_TABULATED_ORDER {
            images.extend(code.field().elements().map(|symbol| code.embedding().apply(symbol)));
        }
        Self { code: Arc::new(code.clone()), images, inner }
    }

    /// The decoder of the supercode.
    pub fn inner(&self) -> &D {
        &self.inner
    }

    fn lift(&self, word: &Received<F>) -> Result<Received<F>, DecoderError> {
        word.check_length(self.code.length())?;
        let (field, embedding) = (self.code.field(), self.code.embedding());
        let image = |&symbol| {
            let known = self.images.get(field.label(symbol) as usize).copied();
            known.unwrap_or_else(|| embedding.apply(symbol))
        };
        let symbols = word.symbols().iter().map(image).collect();
        Received::with_erasures(symbols, word.erasures().iter().copied())
    }

    /// The word of the subcode that `found` is the image of. Only changed symbols need a preimage.
    fn restrict(
        &self,
        found: &Candidate<F>,
        word: &Received<F>,
        lifted: &Received<F>,
    ) -> Option<Candidate<F>> {
        let mut codeword = word.symbols().to_vec();
        for ((symbol, new), old) in codeword.iter_mut().zip(found.codeword()).zip(lifted.symbols())
        {
            if new != old {
                *symbol = self.code.embedding().preimage(*new)?;
            }
        }
        // A cyclic code may have roots that its supercode does not check.
        self.code.contains(&codeword).then(|| Candidate::new(codeword, word))
    }
}

impl<F: Field, D: Decoder<F>> Decoder<F> for SubfieldDecoder<F, D> {
    fn radius(&self) -> Radius {
        self.inner.radius()
    }

    fn decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        let lifted = self.lift(word)?;
        let found = self.inner.decode_traced(&lifted, trace)?;
        Ok(found.and_then(|found| self.restrict(&found, word, &lifted)))
    }
}

impl<F: Field, D: ListDecoder<F>> ListDecoder<F> for SubfieldDecoder<F, D> {
    fn radius(&self) -> Radius {
        self.inner.radius()
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        let lifted = self.lift(word)?;
        let list = self.inner.list_decode_traced(&lifted, trace)?;
        Ok(list.iter().filter_map(|found| self.restrict(found, word, &lifted)).collect())
    }
}

impl<F: Field, D> fmt::Debug for SubfieldDecoder<F, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SubfieldDecoder").field("code", &self.code).finish_non_exhaustive()
    }
}
