//! Syndrome decoding in genus 0: the key equation, Chien search and Forney's formula.

mod checks;
mod errata;
mod recurrence;
#[cfg(test)]
mod tests;

use agcodes_codes::AgCode;
use agcodes_field::Field;

use errata::ErrataDecoder;
use recurrence::Solver;
pub use recurrence::shortest_recurrence;

use crate::{Candidate, Decoder, DecoderError, Radius, Received, Trace};

/// Syndrome decoding by the Berlekamp–Massey algorithm.
///
/// It corrects `t` errors and `e` erasures whenever `2t + e ≤ n − k`, and fails on every other
/// word. It takes every code on a curve of genus 0: any divisor, any multipliers, and zero or
/// infinity among the points.
///
/// A word of a small code costs `O(n (n − k))` operations, nearly all in two matrix products. On
/// long codes the syndromes and the Chien search use transforms and the locator comes from the
/// half-gcd, so that time and set-up are quasi-linear in `n`.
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
pub struct BerlekampMassey<F: Field>(ErrataDecoder<F>);

/// Syndrome decoding by the extended Euclidean algorithm, after Sugiyama.
///
/// It gives the same answers as [`BerlekampMassey`], on the same codes, and at the same cost on
/// long ones. Its trace shows each division.
#[derive(Debug)]
pub struct Euclid<F: Field>(ErrataDecoder<F>);

macro_rules! syndrome_decoder {
    ($name:ident) => {
        impl<F: Field> $name<F> {
            /// Prepares the decoder of `code`.
            ///
            /// # Errors
            /// [`DecoderError::NotApplicable`] unless the curve has genus 0.
            pub fn new(code: &AgCode<F>) -> Result<Self, DecoderError> {
                ErrataDecoder::new(code, Solver::$name).map(Self)
            }

            /// The radius `⌊(n − k)/2⌋`, without the set-up.
            ///
            /// # Errors
            /// As for [`new`](Self::new).
            pub fn radius_of(code: &AgCode<F>) -> Result<Radius, DecoderError> {
                errata::radius_of(code, Solver::$name)
            }
        }

        impl<F: Field> Decoder<F> for $name<F> {
            fn radius(&self) -> Radius {
                self.0.radius()
            }

            fn errata_radius(&self) -> Option<usize> {
                self.0.errata_radius()
            }

            fn decode_traced(
                &self,
                word: &Received<F>,
                trace: &mut Trace<'_>,
            ) -> Result<Option<Candidate<F>>, DecoderError> {
                self.0.decode(word, trace)
            }
        }
    };
}

syndrome_decoder!(BerlekampMassey);
syndrome_decoder!(Euclid);
