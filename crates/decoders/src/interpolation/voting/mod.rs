//! The key equation, and majority voting on its basis where the least row does not decode.

mod election;
mod one_pole;
mod several_poles;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::{Arc, OnceLock};

use agcodes_codes::{AgCode, Code};
use agcodes_curve::Divisor;
use agcodes_field::Field;
use agcodes_polymat::Reducer;

use self::one_pole::AtPole;
use self::several_poles::AtPosition;
use super::limits::check_distance;
use crate::module::{Conditions, Factor, Module, Size, Solution, Solver, has_exact_degrees};
use crate::roots::RootSearch;
use crate::{Candidate, Decoder, DecoderError, Radius, Received, Step, Trace, Value, check_memory};

const NAME: &str = "voting";

/// Half the designed distance with certainty at the speed of one key equation, for any [`AgCode`]
/// with deg G < n.
///
/// With designed distance d, it corrects t errors and e erasures whenever 2t + e < d, and fails on
/// every other word.
///
/// It solves the key equation as [`Power`](crate::Power) does with l = 1, and nearly always the
/// least solution gives the codeword. Otherwise it reports the event `votes`, takes the whole basis,
/// and finds the first g terms of the message's power series at one place by majority voting. Among
/// the solutions that agree with those terms, the least is sure to be right.
///
/// The votes read only the leading terms of the basis. They cost O(N·g²) field operations where the
/// code [has exact degrees](has_exact_degrees), and otherwise O((g + N)³). On a Hermitian code a word
/// costs Õ(n^((2+ω)/3)).
///
/// ```
/// use agcodes_codes::{AgCode, Code};
/// use agcodes_decoders::{Decoder, Received, Voting};
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(16)?;
/// let decoder = Voting::new(&AgCode::hermitian(&field, 15)?)?;
/// assert_eq!(decoder.radius().guaranteed(), Some(24));
///
/// let mut symbols = vec![field.zero(); 64];
/// symbols[..24].fill(field.one());
/// assert_eq!(decoder.decode(&Received::new(symbols))?.unwrap().distance(), 24);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Voting<F: Field> {
    /// The blocks are L(A) for the locator and L(A + G) for the numerator.
    module: Module<F>,
    search: RootSearch<F>,
    /// Built for the first word that needs votes.
    place: OnceLock<Result<VotingPlace<F>, DecoderError>>,
}

/// Where the series are taken.
enum VotingPlace<F: Field> {
    Pole(AtPole<F>),
    Position(AtPosition<F>),
}

/// What one word's erasures leave of the code.
#[derive(Clone, Copy)]
struct Bounds {
    distance: i64,
    radius: i64,
    genus: i64,
}

impl Bounds {
    fn new<F: Field>(code: &AgCode<F>, erasures: usize) -> Self {
        let distance = code.designed_distance() - erasures as i64;
        Self { distance, radius: (distance - 1).div_euclid(2), genus: code.genus() as i64 }
    }

    /// The degree at which errors within the radius have a locator.
    fn locator_degree(self) -> i64 {
        self.radius + self.genus
    }

    /// The degree up to which every solution is (Λ, Λ·f), for the message f within the radius.
    fn safe_degree(self) -> i64 {
        self.distance - 1 - self.radius
    }

    /// The number of votes after which the two degrees meet, since each raises the safe one.
    fn rounds(self) -> usize {
        (self.locator_degree() - self.safe_degree()).max(0) as usize
    }
}

impl<F: Field> Voting<F> {
    /// The decoder of `code`.
    ///
    /// # Errors
    /// If deg G ≥ n, or the decoder would need too much memory.
    pub fn new(code: &AgCode<F>) -> Result<Self, DecoderError> {
        Self::radius_of(code)?;
        let module = Module::new(code, [Divisor::zero(), code.divisor().clone()])?;
        let module = module.with_pivot_in(0..1)?;
        let decoder = Self { search: RootSearch::new(&module)?, module, place: OnceLock::new() };
        let degree = Bounds::new(code, 0).locator_degree();
        decoder.search.prepare(degree, 0..2)?;
        key_equation(&decoder.module, &decoder.zero_word(), degree)?.prepare()?;
        Ok(decoder)
    }

    /// The radius of [`new`](Self::new), without the precomputation.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn radius_of(code: &AgCode<F>) -> Result<Radius, DecoderError> {
        check_distance(NAME, code.designed_distance())?;
        Size::new(code, 2, code.length() as u128).check(NAME)?;
        let window = (code.genus() + code.curve().degree() + 1) as u128;
        let tables = if has_exact_degrees(code) { one_pole::TABLES } else { several_poles::TABLES };
        check_memory::<F::Element>(NAME, tables * window * window)?;
        Ok(half_distance(code.designed_distance(), code.length()))
    }

    /// Uses `reducer` on the key equation's matrix. The default, [`Auto`](agcodes_polymat::Auto),
    /// solves the conditions without one where that is faster. All reducers give the same answers.
    ///
    /// # Errors
    /// If the reducer does not take matrices of this shape.
    pub fn with_reducer(self, reducer: Arc<dyn Reducer<F>>) -> Result<Self, DecoderError> {
        self.with_solver(reducer.into())
    }

    /// Uses `solver` for the key equation. All solvers give the same answers.
    ///
    /// # Errors
    /// If its reducer does not take matrices of this shape.
    pub fn with_solver(mut self, solver: Solver<F>) -> Result<Self, DecoderError> {
        self.module = self.module.with_solver(solver);
        if let Solver::Reduce(_) = self.module.solver() {
            // A codeword's matrix has the same shape as any other, and takes little reducing.
            self.decode(&self.zero_word())?;
        }
        Ok(self)
    }

    fn zero_word(&self) -> Received<F> {
        let code = self.module.code();
        Received::new(vec![code.field().zero(); code.length()])
    }

    /// The solution that is (Λ, Λ·f) if any message f lies within the radius.
    fn vote(
        &self,
        word: &Received<F>,
        bounds: Bounds,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Solution<F>>, DecoderError> {
        let place = self.place.get_or_init(|| match has_exact_degrees(self.module.code()) {
            true => AtPole::new(&self.module).map(VotingPlace::Pole),
            false => Ok(VotingPlace::Position(AtPosition::new(&self.module))),
        });
        match place.as_ref().map_err(Clone::clone)? {
            VotingPlace::Pole(place) => place.vote(&self.module, word, bounds, trace),
            VotingPlace::Position(place) => place.vote(&self.module, word, bounds, trace),
        }
    }

    /// The codeword of the solution's quotient, if there is one within the radius.
    fn divide(
        &self,
        solution: &Solution<F>,
        word: &Received<F>,
        bounds: Bounds,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        trace.emit(|| {
            Step::new("key equations")
                .with("locator", Value::text(solution.function(0)))
                .with("numerator", Value::text(solution.function(1)))
        });
        // The solution may be that of the word with one more erasure.
        let found = self.search.quotient(solution, 1..2, 0, trace)?;
        let found = found.map(|found| Candidate::new(found.into_codeword(), word));
        Ok(found.filter(|found| found.distance() as i64 <= bounds.radius))
    }
}

impl<F: Field> Decoder<F> for Voting<F> {
    fn radius(&self) -> Radius {
        half_distance(self.module.code().designed_distance(), self.module.code().length())
    }

    fn errata_radius(&self) -> Option<usize> {
        Some(self.module.code().designed_distance() as usize - 1)
    }

    fn decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        let code = self.module.code();
        word.check_length(code.length())?;
        let bounds = Bounds::new(code, word.erasures().len());
        if code.dimension() == 0 || bounds.radius < 0 {
            let zero = Candidate::new(vec![code.field().zero(); word.len()], word);
            return Ok((zero.distance() as i64 <= bounds.radius).then_some(zero));
        }
        let least = key_equation(&self.module, word, bounds.locator_degree())?.least(trace)?;
        if least.degree() > bounds.locator_degree() {
            return Ok(None);
        }
        let found = self.divide(&least, word, bounds, trace)?;
        if found.is_some() || least.degree() <= bounds.safe_degree() {
            return Ok(found);
        }
        trace.event("votes");
        match self.vote(word, bounds, trace)? {
            Some(solution) => self.divide(&solution, word, bounds, trace),
            None => Ok(None),
        }
    }
}

impl<F: Field> fmt::Debug for Voting<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Voting").field("code", self.module.code()).finish_non_exhaustive()
    }
}

fn half_distance(distance: i64, length: usize) -> Radius {
    Radius::new(Some(((distance as usize - 1) / 2).min(length)))
}

/// The conditions Ψ = r·Λ.
fn key_equation<F: Field>(
    module: &Module<F>,
    word: &Received<F>,
    degree: i64,
) -> Result<Conditions<F>, DecoderError> {
    let (field, mut conditions) = (module.code().field(), module.conditions(word, degree)?);
    let factors = vec![Factor::new(0, field.integer(-1), 1), Factor::new(1, field.one(), 0)];
    conditions.vanish_on_word(1, factors)?;
    Ok(conditions)
}
