//! Shortest linear recurrences.

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::{Step, Trace, Value};

/// From this many terms on, the half-gcd beats the quadratic Berlekamp–Massey iteration.
pub(super) const HALF_GCD_TERMS: usize = 1024;
/// The same in characteristic 2, where products have no number-theoretic transform.
const BINARY_HALF_GCD_TERMS: usize = 8192;

/// Whether Euclid's algorithm is the faster way to the recurrence of this many terms.
pub(crate) fn prefers_half_gcd(characteristic: u64, terms: usize) -> bool {
    terms >= if characteristic == 2 { BINARY_HALF_GCD_TERMS } else { HALF_GCD_TERMS }
}

/// The characteristic polynomial of a shortest linear recurrence of `sequence`.
///
/// That is a monic `σ` of least degree `L` with `Σ σ_k s_(j+k) = 0` wherever the terms exist.
/// `L` is the linear complexity, and `σ` is unique if there are at least `2L` terms. Its reverse
/// is the connection polynomial `1 + σ_(L−1) x + ⋯ + σ_0 x^L` of the shortest shift register.
///
/// Short sequences go through the Berlekamp–Massey algorithm, and long ones through the half-gcd
/// in quasi-linear time.
///
/// ```
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(101)?;
/// let fibonacci = [1, 1, 2, 3, 5, 8].map(|a| field.integer(a));
/// let recurrence = agcodes_decoders::shortest_recurrence(&field, &fibonacci);
/// assert_eq!(recurrence.labels(), [100, 100, 1]); // x² − x − 1
/// # Ok::<(), agcodes_field::FieldError>(())
/// ```
pub fn shortest_recurrence<F: Field>(field: &F, sequence: &[F::Element]) -> Poly<F> {
    if !prefers_half_gcd(field.characteristic(), sequence.len()) {
        return Poly::new(field, berlekamp_massey(field, sequence, &mut Trace::off()));
    }
    let (power, series) = as_fraction(field, sequence);
    let (remainder, _, cofactor) = power.partial_xgcd(&series, sequence.len().div_ceil(2));
    match remainder.degree() {
        // A recurrence longer than half the sequence is one division further on.
        Some(degree) if Some(degree) >= cofactor.degree() => {
            power.partial_xgcd(&series, degree).2.monic()
        }
        _ => cofactor.monic(),
    }
}

/// A way to solve the key equation.
#[derive(Clone, Copy, Debug)]
pub(super) enum KeySolver {
    BerlekampMassey,
    Euclid,
}

impl KeySolver {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::BerlekampMassey => "berlekamp-massey",
            Self::Euclid => "euclid",
        }
    }

    /// The coefficients of the shortest recurrence, if it is at most half as long as `sequence`.
    pub(super) fn solve<F: Field>(
        self,
        field: &F,
        sequence: &[F::Element],
        trace: &mut Trace<'_>,
    ) -> Option<Vec<F::Element>> {
        match self {
            Self::BerlekampMassey => {
                let recurrence = berlekamp_massey(field, sequence, trace);
                (2 * (recurrence.len() - 1) <= sequence.len()).then_some(recurrence)
            }
            Self::Euclid => euclid(field, sequence, trace),
        }
    }
}

/// The thesis's Algorithm 1. A connection polynomial lies reversed at the end of its buffer, which
/// makes the discrepancy a dot product, and the last one the characteristic polynomial.
pub(super) fn berlekamp_massey<F: Field>(
    field: &F,
    sequence: &[F::Element],
    trace: &mut Trace<'_>,
) -> Vec<F::Element> {
    let end = sequence.len();
    let mut buffers = vec![field.zero(); 3 * (end + 1)];
    let (current, rest) = buffers.split_at_mut(end + 1);
    let (mut previous, mut spare) = rest.split_at_mut(end + 1);
    (current[end], previous[end]) = (field.one(), field.one());
    // `previous` is the register before the last change of length, which was `shift` terms ago,
    // and `scale` is minus the inverse of its discrepancy.
    let (mut length, mut previous_length, mut shift) = (0, 0, 1);
    let mut scale = field.neg(field.one());
    for j in 0..end {
        let discrepancy = field.dot(&current[end - length..], &sequence[j - length..=j]);
        if !field.is_zero(discrepancy) {
            let grows = 2 * length <= j;
            if grows {
                spare[end - length..].copy_from_slice(&current[end - length..]);
            }
            let target = &mut current[end - shift - previous_length..=end - shift];
            let factor = field.mul(discrepancy, scale);
            field.add_scaled(target, factor, &previous[end - previous_length..]);
            if grows {
                std::mem::swap(&mut previous, &mut spare);
                (previous_length, length, shift) = (length, j + 1 - length, 0);
                scale = field.neg(field.inv(discrepancy).expect("not zero"));
            }
        }
        shift += 1;
        trace.emit(|| {
            let connection = current[end - length..].iter().rev().copied().collect();
            Step::new("register")
                .with("terms", Value::Integer(j as i64 + 1))
                .with("discrepancy", Value::Element(field.label(discrepancy)))
                .with("length", Value::Integer(length as i64))
                .with("connection", Value::text(Poly::new(field, connection)))
        });
    }
    buffers.truncate(end + 1);
    buffers.drain(..end - length);
    buffers
}

/// `x^r` and `x^r Σ s_j x^(−j−1)`, for a sequence of `r` terms. A recurrence is a cofactor of the
/// second whose remainder modulo the first has a lower degree.
fn as_fraction<F: Field>(field: &F, sequence: &[F::Element]) -> (Poly<F>, Poly<F>) {
    let series = Poly::new(field, sequence.iter().rev().copied().collect());
    (Poly::monomial(field, field.one(), sequence.len()), series)
}

fn euclid<F: Field>(
    field: &F,
    sequence: &[F::Element],
    trace: &mut Trace<'_>,
) -> Option<Vec<F::Element>> {
    let (power, series) = as_fraction(field, sequence);
    let stop = sequence.len().div_ceil(2);
    let (remainder, cofactor) = if trace.is_on() {
        divide_step_by_step(power, series, stop, trace)
    } else {
        let (remainder, _, cofactor) = power.partial_xgcd(&series, stop);
        (remainder, cofactor)
    };
    (remainder.degree() < cofactor.degree()).then(|| cofactor.monic().into_coefficients())
}

/// The first remainder of degree below `stop`, with its cofactor of `second`.
fn divide_step_by_step<F: Field>(
    first: Poly<F>,
    second: Poly<F>,
    stop: usize,
    trace: &mut Trace<'_>,
) -> (Poly<F>, Poly<F>) {
    let field = first.field().clone();
    let (mut older, mut newer) = ((first, Poly::zero(&field)), (second, Poly::one(&field)));
    while newer.0.degree() >= Some(stop) {
        let (quotient, remainder) = older.0.div_rem(&newer.0).expect("it has a degree");
        let cofactor = &older.1 - &(&quotient * &newer.1);
        trace.emit(|| {
            Step::new("division")
                .with("quotient", Value::text(&quotient))
                .with("remainder", Value::text(&remainder))
                .with("cofactor", Value::text(&cofactor))
        });
        older = std::mem::replace(&mut newer, (remainder, cofactor));
    }
    newer
}
