//! The Berlekamp–Massey–Sakata algorithm with Feng–Rao majority voting.

mod locators;
mod plan;
mod syndromes;
#[cfg(test)]
pub(crate) mod tests;
mod voting;

use std::fmt;

use agcodes_codes::{AgCode, Code, OrderBound};
use agcodes_curve::Place;
use agcodes_field::Field;

use crate::{Candidate, Decoder, DecoderError, LocatorIdeal, Radius, Received, Step, Trace, Value};
use voting::Voting;

const NAME: &str = "sakata";

/// The trace shows the locator ideal of up to this many errors, past which it is unreadable and
/// slow to compute.
const MAX_TRACED_IDEAL: usize = 64;

/// The Berlekamp–Massey–Sakata algorithm with Feng–Rao majority voting, for every [`AgCode`].
///
/// It corrects t errors and e erasures whenever 2t + e < d, where d is the code's [Feng–Rao
/// bound](AgCode::feng_rao_bound), which is at least the designed distance. It fails on every other
/// word.
///
/// A word takes O(a·d·(d + g)) field operations for the locators and O(a·ℓ·(d + g)) for the error
/// values. Here a is the pole order of a function whose only pole is the voting place, x where that
/// will do, and ℓ ≤ n is the number of values that it takes on the code. On Hermitian codes that is
/// O(n^(7/3)). The tables hold O(a·n) elements. Each thread keeps its working memory for the next
/// word.
///
/// Source: Sakata, Justesen, Madelung, Jensen and Høholdt, *Fast Decoding of Algebraic-Geometric
/// Codes up to the Designed Minimum Distance*, 1995.
///
/// ```
/// use agcodes_codes::{AgCode, Code};
/// use agcodes_decoders::{Decoder, Received, Sakata};
/// use agcodes_field::{Field, Field8, Random};
///
/// let field = Field8::new(16)?;
/// let code = AgCode::hermitian(&field, 15)?;
/// let decoder = Sakata::new(&code)?;
/// assert_eq!(decoder.radius().guaranteed(), Some(24));
///
/// let sent = code.encode(&Random::new(1).elements(&field, code.dimension()))?;
/// let mut symbols = sent.clone();
/// symbols[..24].fill(field.one());
/// assert_eq!(decoder.decode(&Received::new(symbols))?.unwrap().codeword(), sent);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Sakata<F: Field> {
    code: AgCode<F>,
    radius: Radius,
    /// None for the zero code and the full code.
    voting: Option<Voting<F>>,
}

impl<F: Field> Sakata<F> {
    /// The decoder of `code`, which votes at its [`voting_place`](AgCode::voting_place).
    ///
    /// # Errors
    /// If the decoder or the dual code would be past the limits.
    pub fn new(code: &AgCode<F>) -> Result<Self, DecoderError> {
        Self::for_bound(code, code.order_bound()?.as_ref())
    }

    /// The decoder that votes at `place`, up to half the [order bound
    /// there](AgCode::feng_rao_bound_at).
    ///
    /// The place may be one of the code's own. Some words then take two passes.
    ///
    /// # Errors
    /// If `place` is not a rational place of the code's curve, and as for [`new`](Self::new).
    pub fn at_place(code: &AgCode<F>, place: &Place<F>) -> Result<Self, DecoderError> {
        Self::for_bound(code, code.order_bound_at(place)?.as_ref())
    }

    /// The radius of [`new`](Self::new), without its tables.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn radius_of(code: &AgCode<F>) -> Result<Radius, DecoderError> {
        let bound = code.order_bound()?;
        bound.iter().try_for_each(|bound| Voting::check_size(code, bound))?;
        Ok(radius(code, bound.as_ref()))
    }

    /// Decodes `word`, and gives the ideal of the positions in which it differs from the codeword,
    /// erased ones not counted; `None` if decoding fails.
    ///
    /// # Errors
    /// If the word has the wrong length, and as for [`LocatorIdeal::new`].
    pub fn locator_ideal(
        &self,
        word: &Received<F>,
    ) -> Result<Option<LocatorIdeal<F>>, DecoderError> {
        let ideal = |found: Candidate<F>| self.ideal_of(&error_positions(word, found.codeword()));
        self.decode(word)?.map(ideal).transpose()
    }

    pub(crate) fn for_bound(
        code: &AgCode<F>,
        bound: Option<&OrderBound<F>>,
    ) -> Result<Self, DecoderError> {
        let voting = bound.map(|bound| Voting::new(code, bound)).transpose()?;
        Ok(Self { code: code.clone(), radius: radius(code, bound), voting })
    }

    fn ideal_of(&self, positions: &[usize]) -> Result<LocatorIdeal<F>, DecoderError> {
        match &self.voting {
            Some(voting) => {
                LocatorIdeal::in_model(voting.plan.checks.model(), &self.code, positions)
            }
            None => LocatorIdeal::new(&self.code, positions),
        }
    }

    #[cold]
    fn report(&self, word: &Received<F>, codeword: &[F::Element], trace: &mut Trace<'_>) {
        let positions = error_positions(word, codeword);
        // An error at the voting place itself has no ideal in that place's ring.
        if (1..=MAX_TRACED_IDEAL).contains(&positions.len())
            && let Ok(ideal) = self.ideal_of(&positions)
        {
            trace.emit(|| ideal.step());
        }
        trace.emit(|| errors_step("errors", self.code.field(), word, codeword));
    }
}

impl<F: Field> Decoder<F> for Sakata<F> {
    fn radius(&self) -> Radius {
        self.radius
    }

    fn errata_radius(&self) -> Option<usize> {
        let trivial = self.code.length() - self.code.dimension();
        Some(self.voting.as_ref().map_or(trivial, |voting| voting.distance - 1))
    }

    fn decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        word.check_length(self.code.length())?;
        let codeword = match &self.voting {
            Some(voting) => voting.decode(word, trace),
            None if self.code.dimension() == 0 => Some(vec![self.code.field().zero(); word.len()]),
            None => word.erasures().is_empty().then(|| word.symbols().to_vec()),
        };
        if let Some(codeword) = codeword.as_ref().filter(|_| trace.is_on()) {
            self.report(word, codeword, trace);
        }
        Ok(codeword.map(|codeword| Candidate::new(codeword, word)))
    }
}

impl<F: Field> fmt::Debug for Sakata<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Sakata")
            .field("code", &self.code)
            .field("radius", &self.radius)
            .finish_non_exhaustive()
    }
}

fn radius<F: Field>(code: &AgCode<F>, bound: Option<&OrderBound<F>>) -> Radius {
    // The zero code has one word to offer whatever was received, and the full code corrects
    // nothing.
    let trivial = code.length() - code.dimension();
    Radius::new(Some(bound.map_or(trivial, |bound| (bound.distance() - 1) / 2)))
}

fn error_positions<F: Field>(word: &Received<F>, codeword: &[F::Element]) -> Vec<usize> {
    let is_error =
        |&p: &usize| word.symbols()[p] != codeword[p] && word.erasures().binary_search(&p).is_err();
    (0..word.len()).filter(is_error).collect()
}

/// The step that shows where `word` differs from `codeword`, and by what.
pub(crate) fn errors_step<F: Field>(
    name: &'static str,
    field: &F,
    word: &Received<F>,
    codeword: &[F::Element],
) -> Step {
    let positions = error_positions(word, codeword);
    let values: Vec<_> =
        positions.iter().map(|&p| field.sub(word.symbols()[p], codeword[p])).collect();
    Step::new(name)
        .with("positions", Value::counts(positions))
        .with("values", Value::elements(field, &values))
}
