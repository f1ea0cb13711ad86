//! Reading one cell of a word file.

use std::collections::HashMap;

use agcodes_field::{Field, ParseError, parse_element};

use crate::text::quoted;

/// Enough for every power of `a` in GF(2^16), and a bound on memory beyond it.
const REMEMBERED: usize = 1 << 17;
const LONGEST_REMEMBERED: usize = 64;

type Parse = dyn Fn(&str) -> Result<u64, ParseError> + Send;

/// The symbols of one field, by label.
pub(super) struct Symbols {
    order: u64,
    parse: Box<Parse>,
    known: HashMap<String, u64>,
}

impl Symbols {
    pub(super) fn new<F: Field>(field: &F) -> Self {
        let (order, field) = (field.order(), field.clone());
        let parse =
            move |text: &str| parse_element(&field, text).map(|element| field.label(element));
        Self { order, parse: Box::new(parse), known: HashMap::new() }
    }

    /// The label of a cell, or `None` for an erasure.
    pub(super) fn read(&mut self, cell: &str) -> Result<Option<u64>, ParseError> {
        if let Some(&label) = self.known.get(cell) {
            return Ok(Some(label));
        }
        if ["?", "null", "none"].iter().any(|mark| cell.eq_ignore_ascii_case(mark)) {
            return Ok(None);
        }
        let refuse = |why: &str| Err(ParseError::new(1, format!("{} {why}", quoted(cell))));
        let is_numeric = cell.bytes().all(|byte| byte.is_ascii_digit() || b".+-eE".contains(&byte));
        let label = match cell.parse::<f64>() {
            _ if cell == "..." || cell == "…" => {
                return refuse("stands for symbols that were not printed; print the whole vector");
            }
            _ if cell.starts_with('#')
                || ["nan", "na", "n/a", "inf", "-"]
                    .iter()
                    .any(|mark| cell.eq_ignore_ascii_case(mark)) =>
            {
                return refuse("is not a symbol; write `?` for an erasure");
            }
            Ok(_) if cell.starts_with('-') => {
                return refuse(&format!(
                    "is negative; labels run from 0 to {}, and `?` is an erasure",
                    self.order - 1
                ));
            }
            Ok(value) if is_numeric && !cell.bytes().all(|byte| byte.is_ascii_digit()) => {
                if value.fract() != 0.0 {
                    return refuse("is not a whole number");
                }
                if !is_exact(cell, value, self.order) {
                    return refuse(
                        "may have been rounded, or have a thousands separator; write it in digits alone",
                    );
                }
                (self.parse)(&(value as u64).to_string())?
            }
            // Subtracting one number from another is a date or a range sooner than a symbol.
            Err(_) if is_numeric && cell.contains(|c: char| c.is_ascii_digit()) => {
                return refuse("is not a number");
            }
            _ => (self.parse)(cell)?,
        };
        if self.known.len() < REMEMBERED && cell.len() <= LONGEST_REMEMBERED {
            self.known.insert(cell.to_owned(), label);
        }
        Ok(Some(label))
    }

    /// Reads a line that holds `length` decimal labels and single separators, as programs write it.
    pub(super) fn read_plain(&self, line: &str, length: usize) -> Option<Vec<u64>> {
        let mut labels = Vec::with_capacity(length.min(line.len()));
        let mut label = None;
        for &byte in line.as_bytes() {
            match byte {
                b'0'..=b'9' => {
                    label = Some(
                        label
                            .unwrap_or(0_u64)
                            .checked_mul(10)?
                            .checked_add(u64::from(byte - b'0'))?,
                    )
                }
                b' ' | b',' | b'\t' | b';' if labels.len() < length => labels.push(label.take()?),
                _ => return None,
            }
        }
        labels.extend(label);
        (labels.len() == length && labels.iter().all(|&label| label < self.order)).then_some(labels)
    }
}

/// Whether a floating-point spelling such as `12.0` or `1.2e+01` pins down one label.
fn is_exact(cell: &str, value: f64, order: u64) -> bool {
    const EXACT_INTEGERS: f64 = (1_u64 << 53) as f64;
    let (mantissa, exponent) = cell.split_once(['e', 'E']).unwrap_or((cell, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let could_be_thousands =
        mantissa == cell && decimals == 3 && value > 0.0 && value * 1000.0 < order as f64;
    let has_units = exponent.parse::<i64>().is_ok_and(|exponent| exponent <= decimals as i64);
    value < EXACT_INTEGERS && has_units && !could_be_thousands
}
