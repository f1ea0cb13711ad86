//! Ranges among the parameters of a family.

use super::SpecError;
use super::parameters::{Parameters, natural};
use crate::text::quoted;

/// The most codes that one sweep may name.
pub const MAX_SWEPT_CODES: usize = 4096;

/// One set of parameters for each choice of a value from each range.
pub(super) fn expand(parameters: Parameters) -> Result<Vec<Parameters>, SpecError> {
    let mut all = vec![parameters.clone()];
    for (key, text) in parameters.pairs().filter(|(_, text)| text.contains("..")) {
        let (first, step, count) =
            range(text).map_err(|why| parameters.error(format!("{key}: {why}")))?;
        let total = u128::from(count) * all.len() as u128;
        if total > MAX_SWEPT_CODES as u128 {
            return Err(parameters.error(format!(
                "the sweep has {total} codes, and the limit is {MAX_SWEPT_CODES}"
            )));
        }
        let mut next = Vec::new();
        for earlier in &all {
            next.extend((0..count).map(|index| earlier.with(key, first + index * step)));
        }
        all = next;
    }
    Ok(all)
}

/// The first value, the step and the number of values of `FIRST..LAST` or `FIRST..LAST:STEP`.
fn range(text: &str) -> Result<(u64, u64, u64), String> {
    let (ends, step) = text.split_once(':').unwrap_or((text, "1"));
    let (first, last) = ends.split_once("..").unwrap_or((ends, ends));
    let (first, last) = (natural(first)?, natural(last.trim_start_matches('='))?);
    match natural(step)? {
        0 => Err(format!("the step of {} is 0", quoted(text))),
        _ if last < first => Err(format!("the range {} is empty", quoted(text))),
        step => Ok((first, step, ((last - first) / step).saturating_add(1))),
    }
}
