//! Forney's generalized minimum distance decoding.

use agcodes_codes::Code;
use agcodes_field::Field;

use super::shortlist::{Bounds, Shortlist, cheapest};
use crate::{Candidate, Decoder, DecoderError, ListDecoder, Radius, Received, Step, Trace, Value};

/// Generalized minimum distance decoding: a soft decoder that erases more and more of the least
/// reliable symbols, and runs a decoder of errors and erasures each time.
///
/// A word takes at most d/2 + 1 hard decodings, and the search ends as soon as a codeword is
/// [provably the likeliest](Received::is_provably_likeliest). The list is [ranked](Received::rank)
/// by likelihood, and includes the hard decoder's answer.
///
/// ```
/// use agcodes_codes::AgCode;
/// use agcodes_decoders::{BerlekampMassey, Gmd, ListDecoder, Received};
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(4)?;
/// let code = AgCode::reed_solomon(&field, &field.elements().collect::<Vec<_>>(), 2)?;
/// let decoder = Gmd::new(&code, BerlekampMassey::new(&code)?)?;
/// // Two symbols are wrong, one more than the code corrects, but they are the doubtful ones.
/// let ratios = vec![-0.2, 3.0, 2.5, -0.1, 4.0, 3.5, 2.0, 3.0];
/// let list = decoder.list_decode(&Received::from_bit_ratios(&field, ratios)?)?;
/// assert_eq!(list[0].codeword(), [field.zero(); 4]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Gmd<F: Field, D> {
    bounds: Bounds<F>,
    hard: D,
}

impl<F: Field, D: Decoder<F>> Gmd<F, D> {
    /// The soft decoder over `hard`, a decoder of `code`.
    ///
    /// # Errors
    /// [`DecoderError::NotApplicable`] if `hard` guarantees no radius, which sets the erasures.
    pub fn new(code: &dyn Code<F>, hard: D) -> Result<Self, DecoderError> {
        if hard.radius().guaranteed().is_none() {
            let reason = "its hard decoder guarantees no radius".to_owned();
            return Err(DecoderError::NotApplicable { decoder: "gmd", reason });
        }
        Ok(Self { bounds: Bounds::new(code, &hard), hard })
    }
}

impl<F: Field, D: Decoder<F>> ListDecoder<F> for Gmd<F, D> {
    fn radius(&self) -> Radius {
        self.hard.radius()
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        search(&self.bounds, &self.hard, word, trace)
    }
}

fn search<F: Field>(
    bounds: &Bounds<F>,
    hard: &dyn Decoder<F>,
    word: &Received<F>,
    trace: &mut Trace<'_>,
) -> Result<Vec<Candidate<F>>, DecoderError> {
    word.check_length(bounds.length)?;
    let likelihoods = word.likelihoods_for("gmd")?;
    let mut shortlist = Shortlist::new(bounds, hard, word, trace)?;
    if shortlist.is_settled {
        return Ok(shortlist.finish());
    }
    let mut reliabilities = likelihoods.reliabilities();
    for &position in word.erasures() {
        reliabilities[position] = f64::INFINITY;
    }
    let room = bounds.errata.saturating_sub(word.erasures().len());
    let doubtful = cheapest(&reliabilities, room);
    // One erasure fewer corrects no more errors, so every other count is enough.
    for count in
        (1..=doubtful.len()).filter(|&c| (room - c).is_multiple_of(2) || c == doubtful.len())
    {
        let erased = doubtful[..count].iter().copied();
        trace.emit(|| Step::new("erase").with("positions", Value::counts(erased.clone())));
        let erased = erased.chain(word.erasures().iter().copied());
        shortlist.try_variant(&Received::with_erasures(word.symbols().to_vec(), erased)?, trace)?;
        if shortlist.is_settled {
            break;
        }
    }
    Ok(shortlist.finish())
}
