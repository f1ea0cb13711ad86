//! The decoding that the three algorithms share: a locator, its zeros, and the error values.

use agcodes_codes::Code;
use agcodes_curve::Divisor;
use agcodes_field::{Field, Matrix};

use super::schedule::{Algorithm, Schedule};
use super::search::{KernelSearch, Vanishing};
use super::space::Space;
use crate::{Candidate, DecoderError, Radius, Received, Step, Trace, Value};

#[derive(Debug)]
pub(super) struct Engine<F: Field> {
    schedule: Schedule<F>,
    /// The values of `L(G)`, with a row for each place.
    checks: Matrix<F>,
    /// `L(jQ)` and `L(G − jQ)` for all `j`, where `Q` is the schedule's place.
    chain: Option<[Space<F>; 2]>,
    /// `L(F)` and `L(G − F)` for each `F` of the schedule's sequence.
    sequence: Vec<[Space<F>; 2]>,
}

impl<F: Field> Engine<F> {
    pub(super) fn new(schedule: Schedule<F>) -> Result<Self, DecoderError> {
        let (dual, total) = (&schedule.dual, schedule.dual.divisor());
        let mut chain = None;
        if let Some(place) = &schedule.place {
            let multiples = Space::nested(dual, &Divisor::zero(), place, schedule.top_multiple())?;
            chain = Some([multiples, Space::nested(dual, total, place, 0)?]);
        }
        let pair = |f: &Divisor<F>| Ok([Space::plain(dual, f)?, Space::plain(dual, &(total - f))?]);
        let sequence = schedule.sequence.iter().map(pair).collect::<Result<_, DecoderError>>()?;
        Ok(Self { checks: dual.evaluator().matrix().transpose(), chain, sequence, schedule })
    }

    pub(super) fn radius(&self) -> Radius {
        self.schedule.radius()
    }

    /// That of the basic algorithm, which the chain of a rational place always reaches.
    pub(super) fn errata_radius(&self) -> Option<usize> {
        let room = (self.schedule.distance - 1 - self.schedule.genus).max(0) as usize;
        self.chain.as_ref().map(|_| room.min(2 * self.radius().guaranteed().unwrap_or(0) + 1))
    }

    pub(super) fn decode(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        let dual = &self.schedule.dual;
        word.check_length(dual.length())?;
        let (field, erasures) = (dual.field(), word.erasures());
        let Some(room) = (self.schedule.distance as usize - 1).checked_sub(erasures.len()) else {
            return Ok(None);
        };
        let mut codeword = word.symbols().to_vec();
        let mut symbols = codeword.clone();
        dual.apply_multipliers(&mut symbols);
        let syndromes = self.checks.left_apply(&symbols);
        trace.emit(|| Step::new("syndromes").with("values", Value::elements(field, &syndromes)));
        if syndromes.iter().all(|&s| field.is_zero(s)) {
            return Ok(Some(Candidate::new(codeword, word)));
        }

        let zeros = match &self.chain {
            Some(chain) if self.sequence.is_empty() || !erasures.is_empty() => {
                self.locate_on_chain(chain, &symbols, erasures, trace)
            }
            _ => self.locate_on_sequence(&symbols, erasures, trace),
        };
        let Some(zeros) = zeros else { return Ok(None) };
        // A solution explains every syndrome, so the result is a codeword.
        let Some(mut errors) = self.checks.select_rows(&zeros).solve_left(&syndromes) else {
            return Ok(None);
        };
        for (error, &position) in errors.iter_mut().zip(&zeros) {
            *error = field.div(*error, dual.multipliers()[position]).expect("a nonzero multiplier");
            codeword[position] = field.sub(codeword[position], *error);
        }
        trace.emit(|| Step::new("errors").with("values", Value::elements(field, &errors)));
        let found = Candidate::new(codeword, word);
        Ok((2 * found.distance() <= room).then_some(found))
    }

    /// Erasures at `R` turn `G` into `G − R`, so it is always the functions of `L(G − jQ)` that
    /// must vanish there.
    fn locate_on_chain(
        &self,
        [multiples, rest]: &[Space<F>; 2],
        symbols: &[F::Element],
        erasures: &[usize],
        trace: &mut Trace<'_>,
    ) -> Option<Vec<usize>> {
        let Schedule { algorithm, distance, genus, .. } = self.schedule;
        let erased = erasures.len() as i64;
        let degrees = algorithm.degrees(distance, genus, erased);
        let (first, last) = (*degrees.start(), *degrees.end());
        let total = self.schedule.dual.divisor().degree() - erased;
        let mut direct = KernelSearch::new(multiples, rest, symbols, erasures, Vanishing::Tests);
        let mut mirrored =
            KernelSearch::new(rest, multiples, symbols, erasures, Vanishing::Locators);
        degrees.into_iter().find_map(|degree| {
            // Every other divisor of the extended algorithm is G − R less a multiple of Q.
            if algorithm == Algorithm::Extended && (degree - first) % 2 == 1 {
                mirrored.locate(degree, degree - total, last - total, trace)
            } else {
                direct.locate(degree, degree, last, trace)
            }
        })
    }

    fn locate_on_sequence(
        &self,
        symbols: &[F::Element],
        erasures: &[usize],
        trace: &mut Trace<'_>,
    ) -> Option<Vec<usize>> {
        self.sequence.iter().zip(&self.schedule.sequence).find_map(
            |([locators, tests], divisor)| {
                let mut search =
                    KernelSearch::new(locators, tests, symbols, erasures, Vanishing::Locators);
                search.locate(divisor.degree(), 0, 0, trace)
            },
        )
    }
}
