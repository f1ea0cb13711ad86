//! Long codes: Sakata's algorithm while the errors are few, and module minimisation for the rest.

use std::sync::OnceLock;

use agcodes_codes::{AgCode, Code};
use agcodes_field::Field;

use crate::{Candidate, Decoder, DecoderError, Radius, Received, Sakata, Trace, Voting};

/// Sakata's algorithm costs about N·d² and module minimisation about N²·n, on a curve of degree N.
/// On Hermitian codes they take the same time where d² is this many times N·n.
const VOTING_FROM: u128 = 130;

/// The first attempt is for 2t + e up to √(N·n) times this, which costs a few hundredths of the
/// minimisation if it fails.
const ATTEMPT: usize = 1;

pub(super) struct Staged<F: Field> {
    code: AgCode<F>,
    sakata: Sakata<F>,
    /// The bound on 2t + e of the first attempt.
    attempt: usize,
    /// Made for the first word that needs it.
    voting: OnceLock<Result<Voting<F>, DecoderError>>,
}

impl<F: Field> Staged<F> {
    /// Whether a word at half the distance is faster by module minimisation.
    pub(super) fn pays(code: &AgCode<F>) -> bool {
        let (distance, degree) = (code.designed_distance().max(0) as u128, code.curve().degree());
        distance.pow(2) > VOTING_FROM * code.length() as u128 * degree as u128
            && code.dimension() > 0
            && Voting::radius_of(code).is_ok()
    }

    pub(super) fn new(code: &AgCode<F>, sakata: Sakata<F>) -> Self {
        let attempt = ATTEMPT * code.length().saturating_mul(code.curve().degree()).isqrt();
        Self { code: code.clone(), sakata, attempt, voting: OnceLock::new() }
    }
}

impl<F: Field> Decoder<F> for Staged<F> {
    fn radius(&self) -> Radius {
        self.sakata.radius()
    }

    fn errata_radius(&self) -> Option<usize> {
        self.sakata.errata_radius()
    }

    fn decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        if let Some(room) = self.attempt.checked_sub(word.erasures().len())
            && let Some(found) = self.sakata.decode_within(word, room / 2, trace)?
        {
            return Ok(Some(found));
        }
        let voting = self.voting.get_or_init(|| Voting::new(&self.code));
        let found = voting.as_ref().map_err(Clone::clone)?.decode_traced(word, trace)?;
        // Between the designed distance and the order bound only Sakata's votes reach.
        let (erasures, designed) = (word.erasures().len(), self.code.designed_distance() as usize);
        let errors = |errata: Option<usize>| Some(errata?.checked_sub(erasures)? / 2);
        if found.is_none() && errors(self.errata_radius()) > errors(Some(designed - 1)) {
            return self.sakata.decode_traced(word, trace);
        }
        Ok(found)
    }
}
