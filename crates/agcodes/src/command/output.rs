//! Writing results and messages.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};
use std::sync::LazyLock;

use crate::command::Result;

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

/// The digits of each number below 1,000, and in the last byte their count. Copying these without
/// a branch on the length matters: printing a word takes longer than decoding it with a fast decoder.
static SHORT_LABELS: LazyLock<[[u8; 4]; 1000]> = LazyLock::new(|| {
    std::array::from_fn(|label| {
        let mut digits = itoa::Buffer::new();
        let (digits, mut entry) = (digits.format(label).as_bytes(), [0; 4]);
        entry[..digits.len()].copy_from_slice(digits);
        entry[3] = digits.len() as u8;
        entry
    })
});

/// Appends labels, with `?` at the sorted `erasures`.
pub(crate) fn push_labels(text: &mut String, labels: &[u64], erasures: &[usize], separator: u8) {
    let (short, mut digits) = (&*SHORT_LABELS, itoa::Buffer::new());
    let widest = digits.format(labels.iter().fold(999, |all, label| all | label)).len();
    let (mut bytes, mut end) = (vec![0; labels.len() * (widest + 1)], 0);
    let mut erasures = erasures.iter().peekable();
    for (position, &label) in labels.iter().enumerate() {
        if erasures.next_if_eq(&&position).is_some() {
            bytes[end] = b'?';
            end += 1;
        } else if label < short.len() as u64 {
            bytes[end..end + 4].copy_from_slice(&short[label as usize]);
            end += usize::from(short[label as usize][3]);
        } else {
            let digits = digits.format(label).as_bytes();
            bytes[end..end + digits.len()].copy_from_slice(digits);
            end += digits.len();
        }
        bytes[end] = separator;
        end += 1;
    }
    text.push_str(
        str::from_utf8(&bytes[..end.saturating_sub(1)]).expect("digits and separators are ASCII"),
    );
}

/// A word as one line of a word file.
pub(crate) fn word_line(labels: &[u64], erasures: &[usize]) -> String {
    let mut line = String::new();
    push_labels(&mut line, labels, erasures, b' ');
    line + "\n"
}

/// A word of `depth` rows, as so many lines.
pub(crate) fn word_lines(labels: &[u64], erasures: &[usize], depth: usize) -> String {
    if depth == 1 {
        return word_line(labels, erasures);
    }
    let length = labels.len() / depth;
    let line = |row: usize| {
        let here = erasures.iter().filter(|&&symbol| symbol / length == row);
        let erasures: Vec<_> = here.map(|symbol| symbol % length).collect();
        word_line(&labels[row * length..][..length], &erasures)
    };
    (0..depth).map(line).collect()
}

/// A soft word of `depth` rows, with the digits that read back as the same ratios.
pub(crate) fn ratio_lines(ratios: &[f64], depth: usize) -> String {
    let (length, mut text) = (ratios.len() / depth, String::new());
    for (count, ratio) in (1..).zip(ratios) {
        let _ = write!(text, "{ratio:?}{}", if count % length == 0 { '\n' } else { ' ' });
    }
    text
}

/// Lines of a name and a value, with the values aligned.
pub(crate) fn aligned(pairs: &[(String, String)]) -> String {
    let width = pairs.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    pairs.iter().map(|(name, value)| format!("{name:width$}  {value}\n")).collect()
}
