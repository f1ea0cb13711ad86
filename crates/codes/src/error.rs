//! Why a code cannot be built or cannot read its input.

use agcodes_curve::CurveError;
use agcodes_field::FieldError;
use agcodes_polymat::PolyError;

use crate::MAX_MATRIX_ENTRIES;

/// Why a code cannot be built or cannot read its input.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CodeError {
    /// A message, word or list has the wrong length.
    #[error("the {what} has {found} symbols, but the code needs {expected}")]
    Length {
        /// What was given.
        what: &'static str,
        /// The right length.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// A word that had to be a codeword is not one.
    #[error("the word is not a codeword")]
    NotACodeword,
    /// A parameter is out of range; the text names it, its value and its range.
    #[error("{0}")]
    Parameter(String),
    /// A size is past one of the stated limits.
    #[error("{what} is {value}, and the limit is {limit}")]
    TooLarge {
        /// The quantity.
        what: &'static str,
        /// Its value.
        value: u128,
        /// Its limit.
        limit: u128,
    },
    /// Some codeword other than zero has all its nonzero symbols at erased positions.
    #[error(
        "{erased} erasures cannot be filled: several codewords agree at all other positions (the \
         code has {redundancy} parity checks)"
    )]
    Unfillable {
        /// The number of erased positions.
        erased: usize,
        /// The number n − k.
        redundancy: usize,
    },
    /// A search was not begun, or not finished, because its estimated work is past the limit.
    #[error(
        "{goal} of this [{length}, {dimension}] code would take about 2^{work_log2} operations, and \
         the limit is 2^{limit_log2}; the minimum distance {}",
        between(*.lower, *.upper)
    )]
    #[non_exhaustive]
    SearchTooLong {
        /// What was asked for.
        goal: &'static str,
        /// The length n.
        length: usize,
        /// The dimension k.
        dimension: usize,
        /// The minimum distance is at least this.
        lower: usize,
        /// The minimum distance is at most this.
        upper: usize,
        /// The binary logarithm of the work, rounded up.
        work_log2: u32,
        /// The binary logarithm of the limit, rounded down.
        limit_log2: u32,
    },
    /// The progress hook of a search asked it to stop.
    #[error("the search was cancelled; the minimum distance {}", between(*.lower, *.upper))]
    Cancelled {
        /// The minimum distance is at least this.
        lower: usize,
        /// The minimum distance is at most this.
        upper: usize,
    },
    /// An implementation of [`Code`](crate::Code) breaks one of its laws.
    #[error("a law of codes is broken: {0}")]
    BrokenLaw(String),
    /// A computation on the curve failed.
    #[error(transparent)]
    Curve(#[from] CurveError),
    /// A field or an element could not be made.
    #[error(transparent)]
    Field(#[from] FieldError),
    /// A computation with polynomials failed.
    #[error(transparent)]
    Poly(#[from] PolyError),
}

fn between(lower: usize, upper: usize) -> String {
    if lower == upper { format!("is {lower}") } else { format!("lies between {lower} and {upper}") }
}

pub(crate) fn check_length(
    what: &'static str,
    expected: usize,
    found: usize,
) -> Result<(), CodeError> {
    if expected == found { Ok(()) } else { Err(CodeError::Length { what, expected, found }) }
}

pub(crate) fn check_size(what: &'static str, value: u128, limit: usize) -> Result<(), CodeError> {
    let limit = limit as u128;
    if value <= limit { Ok(()) } else { Err(CodeError::TooLarge { what, value, limit }) }
}

pub(crate) fn check_matrix(rows: usize, columns: usize) -> Result<(), CodeError> {
    let entries = rows as u128 * columns as u128;
    check_size("the number of entries of the dense matrix", entries, MAX_MATRIX_ENTRIES)
}

/// The positions below `n` that are not among `positions`, and those that are.
pub(crate) fn split_positions(
    n: usize,
    positions: &[usize],
) -> Result<(Vec<usize>, Vec<usize>), CodeError> {
    let marks = mark_positions(n, positions)?;
    if !marks.contains(&false) {
        return Err(CodeError::Parameter(format!("none of the code's {n} positions would remain")));
    }
    Ok((0..n).partition(|&p| !marks[p]))
}

/// Whether each position below `n` is among `positions`.
pub(crate) fn mark_positions(n: usize, positions: &[usize]) -> Result<Vec<bool>, CodeError> {
    let mut marks = vec![false; n];
    for &p in positions {
        let outside =
            || CodeError::Parameter(format!("position {p} is outside a code of length {n}"));
        *marks.get_mut(p).ok_or_else(outside)? = true;
    }
    Ok(marks)
}
