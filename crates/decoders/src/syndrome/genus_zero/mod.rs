//! Syndrome decoding in genus 0: the key equation, Chien search and Forney's formula.

mod batch;
mod binary;
mod checks;
mod errata;
mod recurrence;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use agcodes_codes::AgCode;
use agcodes_field::{Field, Matrix};

use batch::LineBatch;
pub use binary::BinaryAlternant;
use errata::ErrataDecoder;
use recurrence::KeySolver;
pub(crate) use recurrence::prefers_half_gcd;
pub use recurrence::shortest_recurrence;

use crate::api::decode_columns;
use crate::lanes::{LANES, LEAST_BATCH, decode_chunks};
use crate::{Candidate, Decoder, DecoderError, Radius, Received, Trace};

/// Syndrome decoding by the Berlekamp–Massey algorithm.
///
/// It corrects `t` errors and `e` erasures whenever `2t + e ≤ n − k`, and fails on every other
/// word. It takes every code on a curve of genus 0: any divisor, any multipliers, and zero or
/// infinity among the points.
///
/// A word of a small code costs `O(n (n − k))` operations, nearly all in two matrix products. On
/// long codes the syndromes and the Chien search use transforms, and the locator takes `O(t (n − k))`.
/// Over fields of up to 256 elements a [batch](Decoder::decode_batch) is decoded with one word in
/// each vector lane.
///
/// ```
/// use agcodes_codes::{AgCode, Code};
/// use agcodes_decoders::{BerlekampMassey, Decoder, Received};
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(7)?;
/// let code = AgCode::reed_solomon(&field, &field.elements().collect::<Vec<_>>(), 3)?;
/// let word = Received::new([5, 6, 3, 0, 1, 2, 2].map(|a| field.integer(a)).to_vec());
/// let found = BerlekampMassey::new(&code)?.decode(&word)?.expect("two errors");
/// assert_eq!(found.codeword(), [1, 6, 3, 6, 1, 2, 2].map(|a| field.integer(a)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct BerlekampMassey<F: Field> {
    errata: ErrataDecoder<F>,
    /// Made for the first batch.
    batch: OnceLock<LineBatch<F>>,
}

/// Syndrome decoding by the extended Euclidean algorithm, after Sugiyama.
///
/// It gives the same answers as [`BerlekampMassey`], on the same codes. On long ones it divides by
/// the half-gcd, so that time and set-up are quasi-linear in `n`. Its trace shows each division.
#[derive(Debug)]
pub struct Euclid<F: Field> {
    errata: ErrataDecoder<F>,
}

macro_rules! syndrome_decoder {
    ($name:ident { $($field:ident: $value:expr),* } $($method:item)*) => {
        impl<F: Field> $name<F> {
            /// Prepares the decoder of `code`.
            ///
            /// # Errors
            /// [`DecoderError::NotApplicable`] unless the curve has genus 0.
            pub fn new(code: &AgCode<F>) -> Result<Self, DecoderError> {
                Ok(Self { errata: ErrataDecoder::new(code, KeySolver::$name)?, $($field: $value),* })
            }

            /// The radius `⌊(n − k)/2⌋`, without the set-up.
            ///
            /// # Errors
            /// As for [`new`](Self::new).
            pub fn radius_of(code: &AgCode<F>) -> Result<Radius, DecoderError> {
                errata::radius_of(code, KeySolver::$name)
            }
        }

        impl<F: Field> Decoder<F> for $name<F> {
            fn radius(&self) -> Radius {
                self.errata.radius()
            }

            fn errata_radius(&self) -> Option<usize> {
                self.errata.errata_radius()
            }

            fn decode_traced(
                &self,
                word: &Received<F>,
                trace: &mut Trace<'_>,
            ) -> Result<Option<Candidate<F>>, DecoderError> {
                self.errata.decode(word, trace)
            }

            $($method)*
        }
    };
}

syndrome_decoder!(Euclid {});
syndrome_decoder! {
    BerlekampMassey { batch: OnceLock::new() }

    fn lanes(&self) -> usize {
        if LineBatch::applies(&self.errata.checks) { LANES } else { 1 }
    }

    fn decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
        if self.lanes() == 1 || words.column_count() < LEAST_BATCH {
            return decode_columns(words, &|word| self.decode(word));
        }
        let checks = &self.errata.checks;
        let batch = self.batch.get_or_init(|| LineBatch::new(checks));
        decode_chunks(&checks.field, checks.length, words, &|chunk| batch.find_errors(chunk))
    }
}
