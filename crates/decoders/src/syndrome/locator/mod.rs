//! The error-locator algorithms: basic, modified and extended.
//!
//! All three see the code as the dual of `C_L(D, G)`, and try a sequence of divisors `F` until the
//! kernel `K(F) = {f ∈ L(F) : Σ r_P f(P) h(P) = 0 for all h ∈ L(G − F)}` is not zero. They differ
//! in that sequence alone.

mod engine;
mod schedule;
mod search;
mod space;
#[cfg(test)]
mod tests;

use agcodes_codes::AgCode;
use agcodes_curve::Divisor;
use agcodes_field::Field;

use engine::Engine;
use schedule::{Algorithm, Schedule};

use crate::{Candidate, Decoder, DecoderError, Radius, Received, Trace};

/// The basic algorithm: one linear system for an error locator, and one for the error values.
///
/// With designed distance `d` and genus `g`, it corrects `t` errors and `e` erasures whenever
/// `2t + e ≤ d − 1 − g`, on every code. A word costs `O(d² n)` operations, and the tables hold
/// `O((d + g) n)` elements. No answer lies beyond half the designed distance.
///
/// ```
/// use agcodes_codes::AgCode;
/// use agcodes_decoders::{Basic, Decoder, Received};
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(16)?;
/// let decoder = Basic::new(&AgCode::hermitian(&field, 15)?)?;
/// assert_eq!(decoder.radius().guaranteed(), Some(21));
/// let word = (0..64).map(|i| if i < 21 { field.one() } else { field.zero() }).collect();
/// let found = decoder.decode(&Received::new(word))?.expect("within the radius");
/// assert_eq!(found.codeword(), [field.zero(); 64]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Basic<F: Field>(Engine<F>);

/// The modified algorithm: the basic one with `F = H, 2H, …`, up to the first locator.
///
/// Where the dual code's divisor is a multiple of `H`, it corrects at least `⌊(d − 1)/2⌋ − S(H)`
/// errors, with `S(H) = max_i ⌊((i + 1) deg H + 1)/2⌋ − ℓ(iH)`. That is half the designed
/// distance on one-point elliptic and hyperelliptic codes. On every other code it loses at most
/// `⌈g/2⌉`. With erasures its guarantee is that of [`Basic`]. One elimination serves all the
/// multiples of a rational place, so `t` errors cost `O((t + g) d n)` operations.
#[derive(Debug)]
pub struct Modified<F: Field>(Engine<F>);

/// The extended modified algorithm: the basic one with `F_0, …, F_g`, where
/// `F_i = G − F_(i−1) − E_(i−1)` for special divisors `E_i`.
///
/// On every code it corrects `t` errors and `e` erasures whenever `2t + e ≤ d − 1 − 2σ`. Here `σ`
/// is the Clifford defect of the `E_i`, which by default are the multiples of one rational place
/// whose degree has the parity of `d − e − 1`. It costs about twice as much as [`Basic`].
#[derive(Debug)]
pub struct Extended<F: Field>(Engine<F>);

impl<F: Field> Basic<F> {
    /// The decoder with the auxiliary divisor `F = divisor`, which may meet the code's places.
    ///
    /// It corrects `t` errors and `e` erasures if `ℓ(F) > t + e` and `deg F < d − t`.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and if `divisor` lies on another curve or is past the limits.
    pub fn with_divisor(code: &AgCode<F>, divisor: &Divisor<F>) -> Result<Self, DecoderError> {
        let divisors = vec![divisor.clone()];
        Engine::new(Schedule::with_sequence(code, Algorithm::Basic, divisors)?).map(Self)
    }
}

impl<F: Field> Modified<F> {
    /// The decoder with `H = divisor`. Unless that is one rational place, it starts from the last
    /// multiple of degree at most `(d − 1)/2`, since those before it add nothing to the radius.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and if `divisor` lies on another curve, is past the limits or
    /// has no positive degree.
    pub fn with_divisor(code: &AgCode<F>, divisor: &Divisor<F>) -> Result<Self, DecoderError> {
        Engine::new(Schedule::with_multiples(code, divisor)?).map(Self)
    }
}

impl<F: Field> Extended<F> {
    /// The decoder that tries these `F_0, F_1, …` in turn.
    ///
    /// Any sequence is allowed, and the radius is worked out for it from the dimensions of
    /// `E_i = G − F_i − F_(i+1)`, where `G` is the divisor of `code.dual()`. Erasures are treated
    /// as in [`Basic::with_divisor`].
    ///
    /// # Errors
    /// As for [`new`](Self::new), and if `divisors` is empty, lies on another curve or is past
    /// the limits.
    pub fn with_divisors(code: &AgCode<F>, divisors: &[Divisor<F>]) -> Result<Self, DecoderError> {
        Engine::new(Schedule::with_sequence(code, Algorithm::Extended, divisors.to_vec())?)
            .map(Self)
    }
}

macro_rules! locator_decoder {
    ($name:ident) => {
        impl<F: Field> $name<F> {
            /// Prepares the decoder of `code`, and chooses its auxiliary divisors.
            ///
            /// # Errors
            /// If the designed distance is not positive, or the tables would be too large.
            pub fn new(code: &AgCode<F>) -> Result<Self, DecoderError> {
                Engine::new(Schedule::new(code, Algorithm::$name)?).map(Self)
            }

            /// The radius of [`new`](Self::new), without its tables.
            ///
            /// # Errors
            /// As for [`new`](Self::new).
            pub fn radius_of(code: &AgCode<F>) -> Result<Radius, DecoderError> {
                Ok(Schedule::new(code, Algorithm::$name)?.radius())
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

locator_decoder!(Basic);
locator_decoder!(Modified);
locator_decoder!(Extended);
