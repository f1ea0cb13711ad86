//! Binary BCH and Goppa codes, from the syndrome that the code takes in packed bits.

use std::fmt;
use std::sync::Arc;

use agcodes_codes::Subcode;
use agcodes_field::{Field, Matrix, Rows};

use super::BerlekampMassey;
use super::recurrence::KeySolver;
use crate::{Candidate, Decoder, DecoderError, Radius, Received, SubfieldDecoder, Trace};

/// The most entries in the table that takes a binary syndrome to the power sums.
const MAX_TABLE_ENTRIES: usize = 1 << 22;

/// The Berlekamp–Massey decoder of a binary subcode of a code of genus 0: a BCH, cyclic or Goppa
/// code.
///
/// It gives the answers and the trace of [`BerlekampMassey`] in a [`SubfieldDecoder`], and never
/// carries a word without erasures into the larger field. The code's own n − k binary checks
/// settle a clean word, and else give the power sums. The roots of the locator are the bits to flip.
///
/// ```
/// use std::sync::Arc;
///
/// use agcodes_codes::{BchCode, Conventions};
/// use agcodes_decoders::{BinaryAlternant, Decoder, Received};
/// use agcodes_field::{Field, Field16};
///
/// let bits = Field16::new(2)?;
/// let code = BchCode::new(&bits, &Field16::new(1024)?, 1023, 17, &Conventions::default())?;
/// let decoder = BinaryAlternant::new(Arc::new(code))?;
/// let word = (0..1023).map(|i| bits.integer((i % 128 == 0).into())).collect();
/// assert_eq!(decoder.decode(&Received::new(word))?.expect("eight errors").distance(), 8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct BinaryAlternant<F: Field> {
    code: Arc<dyn Subcode<F>>,
    general: SubfieldDecoder<F, BerlekampMassey<F>>,
    /// The power sums of each binary check, if the code tells at which positions they stand.
    sums: Option<Matrix<F>>,
}

impl<F: Field> BinaryAlternant<F> {
    /// Prepares the decoder of `code`.
    ///
    /// # Errors
    /// [`DecoderError::NotApplicable`] unless the code is binary and its supercode has genus 0.
    pub fn new(code: Arc<dyn Subcode<F>>) -> Result<Self, DecoderError> {
        if code.field().order() != 2 {
            let reason =
                format!("it needs a binary code, not one over GF({})", code.field().order());
            return Err(DecoderError::NotApplicable { decoder: "berlekamp-massey", reason });
        }
        let inner = BerlekampMassey::new(code.supercode())?;
        let checks = &inner.errata.checks;
        let entries = (code.length() - code.dimension()).saturating_mul(checks.redundancy);
        let mut sums = None;
        if checks.infinite.is_none() && entries <= MAX_TABLE_ENTRIES {
            sums = code.check_positions().map(|positions| checks.columns(&positions));
        }
        Ok(Self { general: SubfieldDecoder::shared(Arc::clone(&code), inner), code, sums })
    }

    fn correct(
        &self,
        table: &Matrix<F>,
        word: &[F::Element],
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        let (bits, checks) = (self.code.field(), &self.general.inner().errata.checks);
        let (field, clear) = (&checks.field, bits.zero());
        let mut syndrome = self.code.syndrome(word)?;
        if !holds(&syndrome, bits.one()) {
            return Ok(Some(Candidate::at_distance(word.to_vec(), 0)));
        }
        let (zero, one) = (field.zero(), field.one());
        for check in &mut syndrome {
            *check = if *check == clear { zero } else { one };
        }
        let sums = table.left_apply(&syndrome);
        let Some(locator) = KeySolver::BerlekampMassey.solve(field, &sums, &mut Trace::off())
        else {
            return Ok(None);
        };
        let values = checks.evaluate(Rows::new(&locator, 1, locator.len()));
        let (mut codeword, mut flips) = (word.to_vec(), 0);
        for (symbols, values) in codeword.chunks_mut(64).zip(values.row(0).chunks(64)) {
            if holds(values, zero) {
                for (symbol, _) in symbols.iter_mut().zip(values).filter(|pair| *pair.1 == zero) {
                    (*symbol, flips) = (bits.add(*symbol, bits.one()), flips + 1);
                }
            }
        }
        // The supercode's errors at the roots need not all be 1.
        let is_codeword = flips + 1 == locator.len() && self.code.contains(&codeword);
        Ok(is_codeword.then(|| Candidate::at_distance(codeword, flips)))
    }
}

/// Whether `value` is among `values`. With no early exit, the search runs in vectors.
fn holds<E: Copy + Eq>(values: &[E], value: E) -> bool {
    values.iter().fold(false, |found, &other| found | (other == value))
}

impl<F: Field> Decoder<F> for BinaryAlternant<F> {
    fn radius(&self) -> Radius {
        self.general.radius()
    }

    fn errata_radius(&self) -> Option<usize> {
        self.general.errata_radius()
    }

    fn decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        word.check_length(self.code.length())?;
        match &self.sums {
            Some(table) if word.erasures().is_empty() && !trace.is_on() => {
                self.correct(table, word.symbols())
            }
            _ => self.general.decode_traced(word, trace),
        }
    }

    fn lanes(&self) -> usize {
        self.general.lanes()
    }

    fn decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
        if self.lanes() == 1 {
            return crate::api::decode_columns(words, &|word| self.decode(word));
        }
        self.general.decode_batch(words)
    }
}

impl<F: Field> fmt::Debug for BinaryAlternant<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BinaryAlternant").field("code", &self.code).finish_non_exhaustive()
    }
}
