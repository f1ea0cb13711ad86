//! Counts and sweeps on the command line.

use crate::simulate::{Amount, MAX_SETTINGS};

/// A whole number written as `10000`, `10_000`, `1e4` or `10^4`.
pub(crate) fn count(text: &str) -> Result<u64, String> {
    let digits = text.trim().to_lowercase().replace('_', "");
    let value = match digits.split_once('^') {
        Some((base, exponent)) => {
            base.parse::<u64>().ok().zip(exponent.parse().ok()).and_then(|(b, e)| b.checked_pow(e))
        }
        None if digits.contains('e') => digits
            .parse()
            .ok()
            .filter(|value: &f64| value.fract() == 0.0 && (0.0..9e18).contains(value))
            .map(|v| v as u64),
        None => digits.parse().ok(),
    };
    value.ok_or_else(|| "expected a whole number such as 1000 or 1e6".to_owned())
}

/// The amounts that `--NAME` or `--NAME-probability` gives; none at all is an amount of 0.
pub(crate) fn amounts(
    kind: &str,
    counts: Option<&str>,
    probabilities: Option<&str>,
) -> Result<Vec<Amount>, String> {
    match (counts, probabilities) {
        (Some(text), _) => {
            let whole = |text: &str| text.parse::<u32>().ok().map(f64::from);
            let values = sweep(text, whole, "a whole number below 2^32", Some(1.0))
                .map_err(|why| format!("--{kind}s: {why}"))?;
            Ok(values.into_iter().map(|count| Amount::Exactly(count as usize)).collect())
        }
        (None, Some(text)) => {
            let unit = |text: &str| {
                text.parse::<f64>().ok().filter(|p| (0.0..=1.0).contains(p)).map(f64::abs)
            };
            let values = sweep(text, unit, "between 0 and 1", None)
                .map_err(|why| format!("--{kind}-probability: {why}"))?;
            Ok(values.into_iter().map(Amount::Probability).collect())
        }
        (None, None) => Ok(vec![Amount::Exactly(0)]),
    }
}

/// The values that `--ebn0` gives.
pub(crate) fn decibels(text: &str) -> Result<Vec<f64>, String> {
    let read = |text: &str| {
        let number = text.to_lowercase().trim_end_matches("db").trim_end().replace('−', "-");
        number.parse::<f64>().ok().filter(|value| value.abs() <= 100.0)
    };
    sweep(text, read, "a number of decibels from -100 to 100", Some(1.0))
        .map_err(|why| format!("--ebn0: {why}"))
}

/// The values of `a`, `a..b` and `a..b:step`, separated by commas, each one once.
fn sweep(
    text: &str,
    read: fn(&str) -> Option<f64>,
    wanted: &str,
    default_step: Option<f64>,
) -> Result<Vec<f64>, String> {
    let number =
        |text: &str| read(text.trim()).ok_or_else(|| format!("`{}` is not {wanted}", text.trim()));
    let mut values = Vec::new();
    for part in text.trim_end_matches(',').split(',') {
        let (first, last, step) = match part.split_once("..") {
            None => (number(part)?, number(part)?, 1.0),
            Some((first, rest)) => {
                let (last, step) = match rest.trim_start_matches('=').split_once(':') {
                    Some((last, step)) => (last, Some(number(step)?)),
                    None => (rest.trim_start_matches('='), default_step),
                };
                let step = step.filter(|&step| step > 0.0);
                (
                    number(first)?,
                    number(last)?,
                    step.ok_or_else(|| {
                        format!("`{part}` needs a positive step, as in 0.1..0.4:0.05")
                    })?,
                )
            }
        };
        if last < first {
            return Err(format!("`{part}` is empty: it ends before it starts"));
        }
        let steps = ((last - first) / step + 1e-9).floor();
        if values.len() as f64 + steps >= MAX_SETTINGS as f64 {
            return Err(format!("`{part}` makes more than {MAX_SETTINGS} settings"));
        }
        for index in 0..=steps as u32 {
            // Twelve digits turn 0.1 + 2 * 0.1 into the 0.3 that a user would type, and a sum that
            // cancels is 0.
            let value = first + f64::from(index) * step;
            let is_zero = value.abs() <= first.abs() * 1e-12;
            let value =
                if is_zero { 0.0 } else { format!("{value:.11e}").parse().unwrap_or(first) };
            if !values.contains(&value) {
                values.push(value);
            }
        }
    }
    Ok(values)
}
