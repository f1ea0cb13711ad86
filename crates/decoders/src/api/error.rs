//! Why a decoder cannot be built or cannot read a word.

use agcodes_codes::CodeError;
use agcodes_curve::CurveError;
use agcodes_polymat::PolyError;

/// The largest estimated memory, in bytes, of a decoder that will be built.
pub const MAX_DECODER_BYTES: u64 = 8 << 30;

/// Why a decoder cannot be built or cannot read a word. Failing to decode is not an error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecoderError {
    /// A word does not have the code's length.
    #[error("the word has {found} symbols, but the code has length {expected}")]
    WordLength {
        /// The code's length.
        expected: usize,
        /// The word's length.
        found: usize,
    },
    /// An erased position lies outside the word.
    #[error("erased position {position} is outside a word of length {length}")]
    ErasurePosition {
        /// The position, counted from 0.
        position: usize,
        /// The word's length.
        length: usize,
    },
    /// A word does not have the number of rows that the decoder takes.
    #[error("the word is interleaved to depth {found}, but the decoder takes depth {expected}")]
    Depth {
        /// The decoder's depth.
        expected: usize,
        /// The word's depth.
        found: usize,
    },
    /// Symbols cannot be cut into rows of one length.
    #[error("{symbols} symbols do not make {depth} rows of one length")]
    Rows {
        /// The number of symbols.
        symbols: usize,
        /// The number of rows.
        depth: usize,
    },
    /// Numbers cannot be the likelihoods of a word.
    #[error("{reason}")]
    Likelihoods {
        /// What is wrong, and where.
        reason: String,
    },
    /// A soft decoder was given a hard word.
    #[error("{decoder} is a soft decoder, and the word has no likelihoods")]
    NeedsLikelihoods {
        /// The decoder's name.
        decoder: &'static str,
    },
    /// A word has more erasures than the code is sure to fill.
    #[error("the word has {erasures} erasures, and {}", if erasures > checks {
        format!("the code can fill at most {checks}")
    } else {
        format!("the code is only sure to fill {certain}")
    })]
    TooManyErasures {
        /// The number of erasures.
        erasures: usize,
        /// The number that the designed distance guarantees.
        certain: usize,
        /// n − k, beyond which no erasures can be filled.
        checks: usize,
    },
    /// The conditions, twists or rows given to a module do not fit it.
    #[error("module: {reason}")]
    Module {
        /// What does not fit, with the values.
        reason: String,
    },
    /// A decoder breaks a law of its trait.
    #[error("a law fails: {0}")]
    BrokenLaw(String),
    /// The decoder's theory does not cover the code.
    #[error("{decoder} does not apply to this code: {reason}")]
    NotApplicable {
        /// The decoder's name.
        decoder: &'static str,
        /// What the code lacks.
        reason: String,
    },
    /// A parameter is out of range.
    #[error("{decoder}: {reason}")]
    Parameter {
        /// The decoder's name.
        decoder: &'static str,
        /// The parameter, its value and its range.
        reason: String,
    },
    /// No choice of parameters guarantees the wanted radius.
    #[error("radius {wanted} is out of reach: {}", match largest {
        Some(largest) => format!("the largest radius possible is {largest}"),
        None => "no radius can be guaranteed for this code".to_owned(),
    })]
    RadiusOutOfReach {
        /// The radius asked for.
        wanted: usize,
        /// The largest radius that can be guaranteed.
        largest: Option<usize>,
    },
    /// The decoder would need more than [`MAX_DECODER_BYTES`].
    #[error("{decoder} would need about {} GiB of memory, and the limit is {} GiB",
        bytes.div_ceil(1 << 30), MAX_DECODER_BYTES >> 30)]
    #[non_exhaustive]
    TooLarge {
        /// The decoder's name.
        decoder: &'static str,
        /// The estimated memory.
        bytes: u64,
    },
    /// A computation on the code failed.
    #[error(transparent)]
    Code(#[from] CodeError),
    /// A computation on the curve failed.
    #[error(transparent)]
    Curve(#[from] CurveError),
    /// A reducer refused its matrix.
    #[error(transparent)]
    Poly(#[from] PolyError),
}

/// Refuses a decoder that would hold `elements` values of type `E`, if they pass the limit.
///
/// # Errors
/// [`DecoderError::TooLarge`] past [`MAX_DECODER_BYTES`].
pub fn check_memory<E>(decoder: &'static str, elements: u128) -> Result<(), DecoderError> {
    let bytes = elements.saturating_mul(size_of::<E>() as u128);
    match u64::try_from(bytes).unwrap_or(u64::MAX) {
        bytes if bytes > MAX_DECODER_BYTES => Err(DecoderError::TooLarge { decoder, bytes }),
        _ => Ok(()),
    }
}
