//! What is refused before a module is built.

use agcodes_codes::{AgCode, Code};
use agcodes_field::Field;

use crate::DecoderError;
use crate::api::check_memory;

/// Refuses a code whose functions its positions do not determine.
pub(crate) fn check_distance<F: Field>(
    decoder: &'static str,
    code: &AgCode<F>,
) -> Result<(), DecoderError> {
    match code.designed_distance() {
        1.. => Ok(()),
        distance => {
            let reason = format!("its designed distance is {distance}, and must be positive");
            Err(DecoderError::NotApplicable { decoder, reason })
        }
    }
}

pub(crate) fn check_range(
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

/// Refuses a module of `blocks` blocks and `conditions` conditions a place that is too large.
pub(crate) fn check_size<F: Field>(
    decoder: &'static str,
    code: &AgCode<F>,
    blocks: usize,
    conditions: usize,
) -> Result<(), DecoderError> {
    let rows = (blocks * code.curve().degree()) as u128;
    // The table of conditions, a word's copy, and the recursion's bases and values.
    check_memory::<F::Element>(
        decoder,
        rows * (8 * (conditions * code.length()) as u128 + 64 * rows),
    )
}
