//! Writing results and messages.

use std::fmt::Display;
use std::io::{self, Write};

use crate::Result;

/// Whoever read the results wants no more, which is no fault.
#[derive(Debug, thiserror::Error)]
#[error("the output was closed")]
pub(crate) struct ClosedPipe;

/// Writes results to standard output, at once.
pub(crate) fn print(text: &str) -> Result<()> {
    let mut output = io::stdout().lock();
    output.write_all(text.as_bytes()).and_then(|()| output.flush()).map_err(|error| {
        match error.kind() {
            io::ErrorKind::BrokenPipe => ClosedPipe.into(),
            _ => format!("cannot write the results: {error}").into(),
        }
    })
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub(crate) fn remark(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// One line on standard error, under a heading such as `error`.
pub(crate) fn report(heading: &str, message: &dyn Display) {
    remark(&message_line(heading, message));
}

pub(crate) fn message_line(heading: &str, message: &dyn Display) -> String {
    format!("{heading}: {}\n", message.to_string().replace(char::is_control, " "))
}

/// Appends labels, with `?` at the sorted `erasures`.
pub(crate) fn push_labels(text: &mut String, labels: &[u64], erasures: &[usize], separator: char) {
    let (mut digits, mut erasures) = (itoa::Buffer::new(), erasures.iter().peekable());
    text.reserve(4 * labels.len());
    for (position, &label) in labels.iter().enumerate() {
        if position > 0 {
            text.push(separator);
        }
        if erasures.next_if_eq(&&position).is_some() {
            text.push('?');
        } else {
            // Pushing short numbers by character avoids a call to copy each one.
            digits.format(label).bytes().for_each(|digit| text.push(char::from(digit & 0x7f)));
        }
    }
}

/// A word as one line of a word file.
pub(crate) fn word_line(labels: &[u64], erasures: &[usize]) -> String {
    let mut line = String::new();
    push_labels(&mut line, labels, erasures, ' ');
    line + "\n"
}

/// Lines of a name and a value, with the values aligned.
pub(crate) fn aligned(pairs: &[(String, String)]) -> String {
    let width = pairs.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    pairs.iter().map(|(name, value)| format!("{name:width$}  {value}\n")).collect()
}

/// The polynomial in `variable` with these coefficients, lowest first.
pub(crate) fn polynomial(coefficients: &[u64], variable: &str) -> String {
    let terms = coefficients.iter().enumerate().rev().filter(|&(_, &c)| c != 0).map(
        |(degree, coefficient)| {
            let power =
                if degree == 1 { variable.to_owned() } else { format!("{variable}^{degree}") };
            match (degree, coefficient) {
                (0, _) => coefficient.to_string(),
                (_, 1) => power,
                _ => format!("{coefficient}*{power}"),
            }
        },
    );
    terms.collect::<Vec<_>>().join(" + ")
}

/// A field's name, and what `a` means in it.
pub(crate) fn field_name(order: u64, modulus: &[u64]) -> String {
    match modulus {
        [constant, _] => format!("GF({order}), a = {}", (order - constant) % order),
        _ => format!("GF({order}), modulus {}", polynomial(modulus, "a")),
    }
}
