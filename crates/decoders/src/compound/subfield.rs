//! Decoding a code through a supercode over a larger field.

use std::fmt;
use std::sync::Arc;

use agcodes_codes::Subcode;
use agcodes_field::{Field, Matrix};

use crate::api::decode_columns;
use crate::{Candidate, Decoder, DecoderError, ListDecoder, Radius, Received, Trace, check_memory};

/// The largest subfield whose elements' images are kept in a table.
const MAX_TABULATED_ORDER: u64 = 1 << 12;

/// Lets a decoder or list decoder of a [`Subcode`]'s supercode serve the subcode: a BCH code, a
/// cyclic code or a subfield subcode.
///
/// It carries the word into the larger field, and keeps those answers that lie in the subcode.
/// The radius is the inner decoder's, and the elements in a trace are the larger field's. A soft
/// decoder is told that symbols outside the subfield are impossible.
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
    lift: Lift<F>,
    inner: D,
}

/// The way between a subcode's words and its supercode's.
struct Lift<F: Field> {
    code: Arc<dyn Subcode<F>>,
    /// The image of each symbol, by label; empty for a large subfield.
    images: Vec<F::Element>,
}

impl<F: Field, D> SubfieldDecoder<F, D> {
    /// Wraps `inner`, which must decode `code.supercode()`.
    pub fn new(code: &(impl Subcode<F> + Clone + 'static), inner: D) -> Self {
        Self::shared(Arc::new(code.clone()), inner)
    }

    /// Like [`new`](Self::new), for a code whose type is not known.
    pub fn shared(code: Arc<dyn Subcode<F>>, inner: D) -> Self {
        let mut images = Vec::new();
        if code.field().order() <= MAX_TABULATED_ORDER {
            images.extend(code.field().elements().map(|symbol| code.embedding().apply(symbol)));
        }
        Self { lift: Lift { code, images }, inner }
    }

    /// The decoder of the supercode.
    pub fn inner(&self) -> &D {
        &self.inner
    }
}

type DecodeList<'a, F> = dyn FnMut(&Received<F>) -> Result<Vec<Candidate<F>>, DecoderError> + 'a;
type DecodeBatch<'a, F> = dyn Fn(&mut Matrix<F>) -> Result<Vec<bool>, DecoderError> + 'a;

impl<F: Field> Lift<F> {
    fn images(&self, symbols: &[F::Element]) -> Vec<F::Element> {
        let (field, embedding) = (self.code.field(), self.code.embedding());
        if field.degree() == 1 {
            return relabelled(field, embedding.large(), symbols);
        }
        let image = |&symbol| {
            let known = self.images.get(field.label(symbol) as usize).copied();
            known.unwrap_or_else(|| embedding.apply(symbol))
        };
        symbols.iter().map(image).collect()
    }

    fn soft_image(
        &self,
        word: &Received<F>,
        name: &'static str,
    ) -> Result<Received<F>, DecoderError> {
        let (field, large) = (self.code.field(), self.code.embedding().large());
        let (likelihoods, order) = (word.likelihoods_for(name)?, large.order() as usize);
        check_memory::<f64>(name, word.len() as u128 * order as u128)?;
        let mut logarithms = vec![f64::NEG_INFINITY; word.len() * order];
        for symbol in field.elements() {
            let image = large.label(self.code.embedding().apply(symbol)) as usize;
            for (position, row) in logarithms.chunks_exact_mut(order).enumerate() {
                row[image] = -likelihoods.cost(position, field.label(symbol));
            }
        }
        Received::from_log_likelihoods(large, logarithms)?.with_depth(word.depth())
    }

    /// Those answers of the supercode's decoder that lie in the subcode.
    fn decode(
        &self,
        word: &Received<F>,
        inner: &mut DecodeList<'_, F>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        let (n, erased) = (self.code.length(), word.erased_symbols().iter().copied());
        word.check_shape(word.depth(), n)?;
        let lifted = Received::with_erasures(self.images(word.symbols()), erased)?
            .with_depth(word.depth())?;
        // Likelihoods over the large field are costly, and only made for a decoder that asks.
        let list = match inner(&lifted) {
            Err(DecoderError::NeedsLikelihoods { decoder }) => {
                inner(&self.soft_image(word, decoder)?)?
            }
            list => list?,
        };
        let restrict = |found: &Candidate<F>| {
            let mut codeword = word.symbols().to_vec();
            let pairs = found.codeword().iter().zip(lifted.symbols());
            for (symbol, (new, old)) in codeword.iter_mut().zip(pairs) {
                if new != old {
                    *symbol = self.code.embedding().preimage(*new)?;
                }
            }
            // A cyclic code may have roots that its supercode does not check.
            let is_codeword = codeword.chunks(n).all(|row| self.code.contains(row));
            is_codeword.then(|| Candidate::new(codeword, word))
        };
        Ok(list.iter().filter_map(restrict).collect())
    }

    /// For an inner decoder that gives at most one answer.
    fn decode_batch(
        &self,
        words: &mut Matrix<F>,
        inner: &DecodeBatch<'_, F>,
    ) -> Result<Vec<bool>, DecoderError> {
        let (field, embedding) = (self.code.field(), self.code.embedding());
        let (n, count, large) = (words.row_count(), words.column_count(), embedding.large());
        let images = self.images(words.as_slice());
        let mut lifted = Matrix::new(large, n, count, images.clone()).expect("the shape of words");
        let mut found = inner(&mut lifted)?;
        if count == 0 {
            return Ok(found);
        }
        let mut decoded = words.clone();
        for (i, (new, old)) in lifted.rows().zip(images.chunks_exact(count)).enumerate() {
            if field.degree() == 1 {
                decoded.row_mut(i).copy_from_slice(&relabelled(large, field, new));
                for (found, &symbol) in found.iter_mut().zip(new) {
                    *found &= large.label(symbol) < field.order();
                }
                continue;
            }
            for j in (0..count).filter(|&j| new[j] != old[j]) {
                match embedding.preimage(new[j]) {
                    Some(symbol) => decoded[(i, j)] = symbol,
                    None => found[j] = false,
                }
            }
        }
        let zero = field.zero();
        for checks in self.code.syndrome_batch(&decoded)?.rows() {
            for (found, &check) in found.iter_mut().zip(checks) {
                *found &= check == zero;
            }
        }
        for (i, row) in decoded.rows().enumerate() {
            for ((symbol, &new), &found) in words.row_mut(i).iter_mut().zip(row).zip(&found) {
                *symbol = if found { new } else { *symbol };
            }
        }
        Ok(found)
    }
}

/// The elements of `to` with the labels of `symbols`, or zero where there is none. The prime field
/// has the same labels in every field.
fn relabelled<F: Field>(from: &F, to: &F, symbols: &[F::Element]) -> Vec<F::Element> {
    let zero = to.zero();
    symbols.iter().map(|&symbol| to.element(from.label(symbol)).unwrap_or(zero)).collect()
}

impl<F: Field, D: Decoder<F>> Decoder<F> for SubfieldDecoder<F, D> {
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
        let mut inner = |word: &_| Ok(Vec::from_iter(self.inner.decode_traced(word, trace)?));
        Ok(self.lift.decode(word, &mut inner)?.pop())
    }

    fn lanes(&self) -> usize {
        self.inner.lanes()
    }

    fn decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
        self.lift.decode_batch(words, &|lifted| self.inner.decode_batch(lifted))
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
        self.lift.decode(word, &mut |word| self.inner.list_decode_traced(word, trace))
    }

    fn lanes(&self) -> usize {
        self.inner.lanes()
    }

    fn list_decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
        // The first codeword of a longer list need not be the first that lies in the subcode.
        if self.inner.lanes() == 1 {
            return decode_columns(words, &|word| Ok(self.list_decode(word)?.into_iter().next()));
        }
        self.lift.decode_batch(words, &|lifted| self.inner.list_decode_batch(lifted))
    }
}

impl<F: Field, D> fmt::Debug for SubfieldDecoder<F, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SubfieldDecoder").field("code", &self.lift.code).finish_non_exhaustive()
    }
}
