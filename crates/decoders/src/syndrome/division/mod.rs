//! Decoding Hermitian codes by solving a key equation with a division algorithm.

mod key_equation;
mod residues;
mod search;
#[cfg(test)]
mod tests;

use std::fmt;

use agcodes_codes::{AgCode, Code, OrderBound};
use agcodes_curve::{Curve, Function};
use agcodes_field::Field;

use crate::{Candidate, Decoder, DecoderError, Radius, Received, Sakata, Step, Trace, Value};
use key_equation::KeyEquation;
use search::PairSearch;

const NAME: &str = "division";

/// The key equation of a Hermitian code, solved by division, with error values by residues.
///
/// It takes the one-point codes at all q³ affine points and their duals, and corrects up to half
/// their true minimum distance. On the few words that the key equation cannot settle, listed in
/// [`Fallback`], [`Sakata`] finishes. A word takes O(n^(7/3)) field operations and O(d²) elements
/// of memory.
///
/// The trace has two [events](Trace::event): `second-basis` when the first solution of the key
/// equation is rejected, and `fallback`.
///
/// Source: Bouw and Kampf, *Syndrome Decoding for Hermite Codes with a Sugiyama-type Algorithm*,
/// 2012.
///
/// ```
/// use agcodes_codes::AgCode;
/// use agcodes_decoders::{Division, Received, Trace};
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(16)?;
/// let decoder = Division::new(&AgCode::hermitian(&field, 51)?)?;
/// let mut symbols = vec![field.zero(); 64];
/// symbols[..6].fill(field.one());
/// let outcome = decoder.outcome(&Received::new(symbols), &mut Trace::off())?;
/// assert_eq!((outcome.candidate().unwrap().distance(), outcome.fallback()), (6, None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Division<F: Field> {
    code: AgCode<F>,
    test: LocatorTest,
    /// None for the zero code and the full code.
    search: Option<PairSearch<F>>,
    voting: Sakata<F>,
}

/// How [`Division`] chooses among the solutions that have a fitting number of zeros and poles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LocatorTest {
    /// Step (d) of the paper's Algorithm 4.9: the one whose error values give a codeword.
    #[default]
    Exact,
    /// Step (d*): the one with the most poles, and of those the first with the most zeros. A wrong
    /// choice gives no codeword, and decoding fails, so that the radius is only probable.
    Quick,
}

/// Why [`Division`] left a word to majority voting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fallback {
    /// The locator's pole order is at least the designed distance, where residues need not be the
    /// error values.
    LargeLocator,
    /// The locator may be a combination of more than two pairs, and each further one takes q² times
    /// as long.
    LargeSearch,
    /// The word has erasures, which the key equation has no place for.
    Erasures,
}

impl fmt::Display for Fallback {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::LargeLocator => "the locator's order reaches the designed distance",
            Self::LargeSearch => "the locator may have more than two summands",
            Self::Erasures => "the word has erasures",
        })
    }
}

/// What [`Division`] made of a word, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DivisionOutcome<F: Field> {
    candidate: Option<Candidate<F>>,
    fallback: Option<Fallback>,
}

impl<F: Field> DivisionOutcome<F> {
    /// The codeword, unless decoding failed.
    pub fn candidate(&self) -> Option<&Candidate<F>> {
        self.candidate.as_ref()
    }

    /// Why majority voting finished the word, if it did.
    pub fn fallback(&self) -> Option<Fallback> {
        self.fallback
    }
}

/// A pair (Δ, R) with Δ·S̃ ≡ R (mod y^(b_m + 1)), from [`Division::solution_basis`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeySolution<F: Field> {
    locator: Function<F>,
    remainder: Function<F>,
    order: usize,
}

impl<F: Field> KeySolution<F> {
    /// Δ.
    pub fn locator(&self) -> &Function<F> {
        &self.locator
    }

    /// R.
    pub fn remainder(&self) -> &Function<F> {
        &self.remainder
    }

    /// The pole order of Δ.
    pub fn order(&self) -> usize {
        self.order
    }
}

impl<F: Field> Division<F> {
    /// The decoder of `code`, with the exact test.
    ///
    /// # Errors
    /// Unless the code is C_L(D, m∞) at all q³ affine points of a Hermitian curve, in any order and
    /// up to multipliers; or if the decoder would be too large.
    pub fn new(code: &AgCode<F>) -> Result<Self, DecoderError> {
        let (q, bound) = applicable(code)?;
        let search = |bound: &OrderBound<F>| {
            PairSearch::new(code, KeyEquation::new(q, bound.known_degree()), radius(bound))
        };
        let search = bound.as_ref().map(search).transpose()?;
        Ok(Self {
            code: code.clone(),
            test: LocatorTest::Exact,
            search,
            voting: Sakata::with_bound(code, bound.as_ref())?,
        })
    }

    /// The same decoder with another test.
    #[must_use]
    pub fn with_test(self, test: LocatorTest) -> Self {
        Self { test, ..self }
    }

    /// The radius of [`new`](Self::new), without its tables.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn radius_of(code: &AgCode<F>) -> Result<Radius, DecoderError> {
        if let (q, Some(bound)) = applicable(code)? {
            PairSearch::<F>::check_size(KeyEquation::new(q, bound.known_degree()), radius(&bound))?;
        }
        Sakata::radius_of(code)
    }

    /// Like [`decode_traced`](Decoder::decode_traced), and records how the word was finished.
    ///
    /// # Errors
    /// [`DecoderError::WordLength`] if the word does not have the code's length.
    pub fn outcome(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<DivisionOutcome<F>, DecoderError> {
        word.check_length(self.code.length())?;
        let found = match &self.search {
            None => {
                return Ok(DivisionOutcome {
                    candidate: self.voting.decode_traced(word, trace)?,
                    fallback: None,
                });
            }
            Some(search) if word.erasures().is_empty() => {
                search.decode(word.symbols(), self.test, trace)
            }
            Some(_) => Err(Fallback::Erasures),
        };
        Ok(match found {
            Ok(codeword) => DivisionOutcome {
                candidate: codeword.map(|c| Candidate::new(c, word)),
                fallback: None,
            },
            Err(reason) => {
                trace.event("fallback");
                trace.emit(|| Step::new("majority voting").with("because", Value::text(reason)));
                DivisionOutcome {
                    candidate: self.voting.decode_traced(word, trace)?,
                    fallback: Some(reason),
                }
            }
        })
    }

    /// The modified syndrome polynomial S̃ = Σ s(a, b) x^(q−a) y^(b_m−b), over the parity checks
    /// x^a y^b.
    ///
    /// # Errors
    /// If the word has the wrong length or erasures, or the code is zero or full.
    pub fn syndrome_polynomial(&self, word: &Received<F>) -> Result<Function<F>, DecoderError> {
        Ok(self.search_for(word)?.syndrome_polynomial(word.symbols()))
    }

    /// A basis, by increasing order, of the pairs (Λ, R) that could explain `errors` errors, also
    /// beyond half the distance: Λ·S̃ ≡ R with ρ(Λ) ≤ μ and ρ(R) ≤ μ + ℓ, where μ is the pole order
    /// of the monomial of that index.
    ///
    /// The minimal locator of every error of at most that weight is a combination of them. Usually
    /// there are 2·`errors` − d* + 2, so each error past half the distance adds two.
    ///
    /// # Errors
    /// If μ exceeds the order of the last parity check, so that every function is a solution, if
    /// the pairs would pass the memory limit, and as for
    /// [`syndrome_polynomial`](Self::syndrome_polynomial).
    pub fn solution_basis(
        &self,
        word: &Received<F>,
        errors: usize,
    ) -> Result<Vec<KeySolution<F>>, DecoderError> {
        self.search_for(word)?.solutions(word.symbols(), errors)
    }

    fn search_for(&self, word: &Received<F>) -> Result<&PairSearch<F>, DecoderError> {
        word.check_length(self.code.length())?;
        if let Some(position) = word.erasures().first() {
            let reason =
                format!("position {position} is erased, and the key equation needs every symbol");
            return Err(DecoderError::Parameter { decoder: NAME, reason });
        }
        self.search
            .as_ref()
            .ok_or_else(|| not_applicable("the zero code and the full code have no key equation"))
    }
}

impl<F: Field> Decoder<F> for Division<F> {
    fn radius(&self) -> Radius {
        let exact = self.voting.radius();
        match (self.test, &self.search, exact.guaranteed()) {
            (LocatorTest::Quick, Some(_), Some(radius)) => {
                // With 2t + g < d* every solution of least order is an error locator, so no choice
                // arises.
                let sure =
                    usize::try_from(self.code.designed_distance() - 1 - self.code.genus() as i64)
                        .unwrap_or(0)
                        / 2;
                Radius::new(Some(sure)).with_probable(radius)
            }
            _ => exact,
        }
    }

    fn errata_radius(&self) -> Option<usize> {
        match self.test {
            LocatorTest::Exact => self.voting.errata_radius(),
            LocatorTest::Quick => self.radius().guaranteed().map(|radius| 2 * radius),
        }
    }

    fn decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        Ok(self.outcome(word, trace)?.candidate)
    }
}

impl<F: Field> fmt::Debug for Division<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Division")
            .field("code", &self.code)
            .field("test", &self.test)
            .finish_non_exhaustive()
    }
}

/// The code's q and its order bound at infinity.
fn applicable<F: Field>(code: &AgCode<F>) -> Result<(usize, Option<OrderBound<F>>), DecoderError> {
    let (curve, q) = (code.curve(), code.curve().degree());
    let has_order = (q as u64).checked_pow(2) == Some(code.field().order());
    if !has_order || !Curve::hermitian(code.field()).is_ok_and(|hermitian| hermitian == *curve) {
        return Err(not_applicable("its curve is not y^q + y = x^(q+1) over GF(q^2)"));
    }
    if code.hermitian_degree().is_none() {
        return Err(not_applicable(format!(
            "it needs a divisor m*inf and exactly the {} affine points",
            q.pow(3)
        )));
    }
    Ok((q, code.order_bound_at(&code.curve().infinity()?)?))
}

fn radius<F: Field>(bound: &OrderBound<F>) -> usize {
    (bound.distance() - 1) / 2
}

fn not_applicable(reason: impl Into<String>) -> DecoderError {
    DecoderError::NotApplicable { decoder: NAME, reason: reason.into() }
}
