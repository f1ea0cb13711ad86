//! What the interpolation decoders refuse.

use agcodes_polymat::PolyError;

use crate::DecoderError;

/// The greatest multiplicity s of [`GuruswamiSudan`](super::GuruswamiSudan) and
/// [`Power`](super::Power).
pub const MAX_MULTIPLICITY: usize = 128;

/// The greatest list size l of [`GuruswamiSudan`](super::GuruswamiSudan) and
/// [`KoetterVardy`](super::KoetterVardy), and the greatest power l of [`Power`](super::Power).
pub const MAX_LIST_SIZE: usize = 1024;

/// Refuses a code whose functions its positions do not determine.
pub(super) fn check_distance(decoder: &'static str, distance: i64) -> Result<(), DecoderError> {
    if distance > 0 {
        return Ok(());
    }
    let reason = format!("its designed distance is {distance}, and must be positive");
    Err(DecoderError::NotApplicable { decoder, reason })
}

pub(super) fn check_range(
    decoder: &'static str,
    name: &str,
    value: usize,
    limit: usize,
) -> Result<(), DecoderError> {
    if (1..=limit).contains(&value) {
        return Ok(());
    }
    let reason = format!("{name} = {value} is out of range: it must be from 1 to {limit}");
    Err(DecoderError::Parameter { decoder, reason })
}

/// Says what to do about a reducer that takes only key equations.
pub(super) fn explain_refusal(decoder: &'static str, error: DecoderError) -> DecoderError {
    let DecoderError::Poly(PolyError::NotApplicable { reducer, reason }) = error else {
        return error;
    };
    let reason = format!("use a general reducer such as auto, not {reducer}: {reason}");
    DecoderError::Parameter { decoder, reason }
}

/// The least value from `low` on at which the monotone `holds` is true, or else `high`.
pub(super) fn least(mut low: i64, mut high: i64, holds: &dyn Fn(i64) -> bool) -> i64 {
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(middle) { high = middle } else { low = middle + 1 }
    }
    low
}
