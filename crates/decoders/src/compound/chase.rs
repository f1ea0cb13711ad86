//! Chase's soft decoding by test patterns.

use agcodes_codes::Code;
use agcodes_field::Field;

use super::shortlist::{Bounds, Shortlist, cheapest};
use crate::{
    Candidate, Decoder, DecoderError, Likelihoods, ListDecoder, Radius, Received, Step, Trace,
    Value,
};

/// The most bits that [`Chase`] will flip.
pub const MAX_CHASE_BITS: usize = 20;

/// Chase's second algorithm: a soft decoder that flips the least reliable bits in every way, and
/// runs a hard decoder each time.
///
/// Where a word has symbol likelihoods, a "bit" is the choice between the two likeliest symbols of
/// a position. A word takes at most 2^bits hard decodings, and the search ends as soon as a
/// codeword is [provably the likeliest](Received::is_provably_likeliest). The list is
/// [ranked](Received::rank) by likelihood, and includes the hard decoder's answer.
#[derive(Clone, Debug)]
pub struct Chase<F: Field, D> {
    bounds: Bounds<F>,
    hard: D,
    bits: usize,
}

impl<F: Field, D: Decoder<F>> Chase<F, D> {
    /// The soft decoder over `hard`, a decoder of `code`, that flips this many bits.
    ///
    /// # Errors
    /// [`DecoderError::Parameter`] past [`MAX_CHASE_BITS`].
    pub fn new(code: &dyn Code<F>, hard: D, bits: usize) -> Result<Self, DecoderError> {
        if bits > MAX_CHASE_BITS {
            let reason = format!("bits is {bits}, and must be at most {MAX_CHASE_BITS}");
            return Err(DecoderError::Parameter { decoder: "chase", reason });
        }
        Ok(Self { bounds: Bounds::new(code, &hard), hard, bits })
    }
}

impl<F: Field, D: Decoder<F>> ListDecoder<F> for Chase<F, D> {
    fn radius(&self) -> Radius {
        self.hard.radius()
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        search(&self.bounds, &self.hard, self.bits, word, trace)
    }
}

/// The `count` cheapest flips outside the erasures: a position, and the bits of its label to change.
fn cheapest_flips(
    likelihoods: &Likelihoods,
    erasures: &[usize],
    count: usize,
) -> Vec<(usize, u64)> {
    let mut costs = match likelihoods.bit_ratios() {
        Some(ratios) => ratios.iter().map(|ratio| ratio.abs()).collect(),
        None => likelihoods.reliabilities(),
    };
    let width = costs.len() / likelihoods.len();
    for &position in erasures {
        costs[position * width..][..width].fill(f64::INFINITY);
    }
    let flip = |index: usize| match likelihoods.bit_ratios() {
        Some(_) => (index / width, 1 << (index % width)),
        None => (index, likelihoods.likeliest(index, 2).iter().fold(0, |xor, pair| xor ^ pair.0)),
    };
    cheapest(&costs, count).into_iter().map(flip).collect()
}

fn search<F: Field>(
    bounds: &Bounds<F>,
    hard: &dyn Decoder<F>,
    bits: usize,
    word: &Received<F>,
    trace: &mut Trace<'_>,
) -> Result<Vec<Candidate<F>>, DecoderError> {
    word.check_length(bounds.length)?;
    let (field, likelihoods) = (&bounds.field, word.likelihoods_for("chase")?);
    let mut shortlist = Shortlist::new(bounds, hard, word, trace)?;
    if shortlist.is_settled {
        return Ok(shortlist.finish());
    }
    let flips = cheapest_flips(likelihoods, word.erasures(), bits);
    let mut symbols = word.symbols().to_vec();
    // In Gray's order each pattern is one flip away from the last.
    for step in 1..1usize << flips.len() {
        let (position, change) = flips[step.trailing_zeros() as usize];
        let flipped = field.element(field.label(symbols[position]) ^ change);
        symbols[position] = flipped.expect("a flip leads to a symbol of the field");
        trace.emit(|| {
            let changed = (0..word.len()).filter(|&i| symbols[i] != word.symbols()[i]);
            Step::new("flip").with("positions", Value::counts(changed))
        });
        let variant = Received::with_erasures(symbols.clone(), word.erasures().iter().copied())?;
        shortlist.try_variant(&variant, trace)?;
        if shortlist.is_settled {
            break;
        }
    }
    Ok(shortlist.finish())
}
