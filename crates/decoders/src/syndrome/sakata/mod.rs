//! The Berlekamp–Massey–Sakata algorithm with Feng–Rao majority voting.

mod batch;
mod check_module;
mod corrector;
mod locators;
mod syndromes;
#[cfg(test)]
pub(crate) mod tests;

use std::fmt;
use std::sync::OnceLock;

use agcodes_codes::{AgCode, Code, ImprovedCode, OrderBound, Subcode};
use agcodes_curve::Place;
use agcodes_field::{Field, Matrix};

use crate::api::decode_columns;
use crate::lanes::{LANES, LEAST_BATCH, decode_chunks};
use crate::{Candidate, Decoder, DecoderError, LocatorIdeal, Radius, Received, Step, Trace, Value};
use batch::CurveBatch;
use corrector::Corrector;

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
/// word. Over fields of up to 256 elements a [batch](Decoder::decode_batch) of a code of length up to
/// 1,024 is decoded with one word in each vector lane.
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
    corrector: Option<Corrector<F>>,
    /// Made for the first batch.
    batch: OnceLock<Result<CurveBatch<F>, DecoderError>>,
}

impl<F: Field> Sakata<F> {
    /// The decoder of `code`, which votes at its [`voting_place`](AgCode::voting_place).
    ///
    /// # Errors
    /// If the decoder or the dual code would be past the limits.
    pub fn new(code: &AgCode<F>) -> Result<Self, DecoderError> {
        Self::with_bound(code, code.order_bound()?.as_ref())
    }

    /// The decoder that votes at `place`, up to half the [order bound
    /// there](AgCode::feng_rao_bound_at).
    ///
    /// The place may be one of the code's own. Some words then take two passes.
    ///
    /// # Errors
    /// If `place` is not a rational place of the code's curve, and as for [`new`](Self::new).
    pub fn at_place(code: &AgCode<F>, place: &Place<F>) -> Result<Self, DecoderError> {
        Self::with_bound(code, code.order_bound_at(place)?.as_ref())
    }

    /// The decoder of one of Feng and Rao's improved codes, up to half its distance.
    ///
    /// Where a level is a parity check, the word gives its syndrome. All others have enough votes.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn improved(code: &ImprovedCode<F>) -> Result<Self, DecoderError> {
        Self::with_bound(code.supercode(), code.order_bound())
    }

    /// The radius of [`new`](Self::new), without its tables.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn radius_of(code: &AgCode<F>) -> Result<Radius, DecoderError> {
        Self::radius_with_bound(code, code.order_bound()?.as_ref())
    }

    /// The radius of [`with_bound`](Self::with_bound), without its tables.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn radius_with_bound(
        code: &AgCode<F>,
        bound: Option<&OrderBound<F>>,
    ) -> Result<Radius, DecoderError> {
        bound.map_or(Ok(()), |bound| Corrector::check_size(code, bound))?;
        Ok(radius(code, bound))
    }

    /// Like [`decode_traced`](Decoder::decode_traced), but fails on a word with more than `errors`
    /// errors. For t errors and e erasures the locators then take O(a·(t + e + g)²) operations,
    /// however large the distance is.
    ///
    /// # Errors
    /// As for [`decode`](Decoder::decode).
    pub fn decode_within(
        &self,
        word: &Received<F>,
        errors: usize,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        word.check_length(self.code.length())?;
        let codeword = match &self.corrector {
            Some(corrector) => corrector.decode(word, errors, trace),
            None if self.code.dimension() == 0 => Some(vec![self.code.field().zero(); word.len()]),
            None => word.erasures().is_empty().then(|| word.symbols().to_vec()),
        };
        if let Some(codeword) = codeword.as_ref().filter(|_| trace.is_on()) {
            self.report(word, codeword, trace);
        }
        let found = codeword.map(|codeword| Candidate::new(codeword, word));
        Ok(found.filter(|found| found.distance() <= errors))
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

    /// The decoder that attains `bound`, which must be an order bound of `code`, such as its
    /// [best one](AgCode::best_order_bound).
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_bound(
        code: &AgCode<F>,
        bound: Option<&OrderBound<F>>,
    ) -> Result<Self, DecoderError> {
        if bound.is_none() && (1..code.length()).contains(&code.dimension()) {
            let reason = "only the zero code and the full code have no order bound".to_owned();
            return Err(DecoderError::Parameter { decoder: NAME, reason });
        }
        let corrector = bound.map(|bound| Corrector::new(code, bound)).transpose()?;
        Ok(Self {
            code: code.clone(),
            radius: radius(code, bound),
            corrector,
            batch: OnceLock::new(),
        })
    }

    /// The corrector, if the code's batches run in lanes.
    fn for_lanes(&self) -> Option<&Corrector<F>> {
        self.corrector.as_ref().filter(|corrector| CurveBatch::applies(&self.code, corrector))
    }

    fn ideal_of(&self, positions: &[usize]) -> Result<LocatorIdeal<F>, DecoderError> {
        match &self.corrector {
            Some(corrector) => {
                LocatorIdeal::in_model(corrector.module.checks.model(), &self.code, positions)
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
        Some(self.corrector.as_ref().map_or(trivial, |corrector| corrector.distance - 1))
    }

    fn decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        self.decode_within(word, usize::MAX, trace)
    }

    fn lanes(&self) -> usize {
        self.for_lanes().map_or(1, |_| LANES)
    }

    fn decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
        let Some(corrector) = self.for_lanes().filter(|_| words.column_count() >= LEAST_BATCH)
        else {
            return decode_columns(words, &|word| self.decode(word));
        };
        let batch = self.batch.get_or_init(|| CurveBatch::new(&self.code, corrector));
        let batch = batch.as_ref().map_err(Clone::clone)?;
        decode_chunks(self.code.field(), self.code.length(), words, &|chunk| {
            batch.find_errors(chunk)
        })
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
