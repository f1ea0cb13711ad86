//! Titles, and the rows that name a table's columns.

use agcodes_field::is_constant_name;

use super::cells::{separator, strictly};
use super::lines::Line;
use super::shape::Shape;
use super::symbols::{Symbols, is_erasure, is_missing};

/// What programs and people call a column that numbers or names the rows.
const INDEX_NAMES: [&str; 24] = [
    "id", "index", "idx", "i", "row", "rows", "line", "no", "no.", "nr", "nr.", "num", "number",
    "#", "name", "label", "word", "message", "trial", "sample", "frame", "block", "time", "date",
];

pub(super) fn is_index_name(name: &str) -> bool {
    let name = name.to_lowercase();
    INDEX_NAMES.contains(&name.as_str())
        || name.starts_with("unnamed")
        || ["_id", " id", "_no", "_index"].iter().any(|end| name.ends_with(end))
}

/// Whether a row with this name sums up the others.
pub(super) fn is_summary_name(name: &str) -> bool {
    let names = ["total", "totals", "grand total", "subtotal", "sum", "mean", "average", "all"];
    names.iter().any(|known| name.trim_end_matches(':').eq_ignore_ascii_case(known))
}

/// A line, taken as the names of columns.
pub(super) struct Names<'a> {
    pub(super) separator: Option<u8>,
    /// Without the blank ones at the end.
    pub(super) names: Vec<&'a str>,
}

/// Columns whose names differ only in a number that goes up or down by one.
pub(super) struct Run<'a> {
    pub(super) columns: Vec<usize>,
    /// What stands before the number.
    pub(super) prefix: &'a str,
    pub(super) lowest: u64,
    pub(super) is_rising: bool,
}

/// The value of a cell such as `3`, `3.0` or `3.0e+00`.
pub(super) fn whole_number(cell: &str) -> Option<u64> {
    let is_float = cell.starts_with(|c: char| c.is_ascii_digit()) && cell.contains(['.', ',', '+']);
    let float = || cell.replace(',', ".").parse::<f64>().ok().filter(|value| value.fract() == 0.0);
    if is_float { float().map(|value| value as u64) } else { cell.parse().ok() }
}

/// The text before the last number in `name`, that number, and the text after it.
fn numbered(name: &str) -> Option<(&str, u64, &str)> {
    if let Some(number) = whole_number(name) {
        return Some(("", number, ""));
    }
    let head = name.trim_end_matches(|c: char| !c.is_ascii_digit());
    let prefix = head.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((prefix, head[prefix.len()..].parse().ok()?, &name[head.len()..]))
}

impl<'a> Names<'a> {
    pub(super) fn of(text: &'a str) -> Self {
        let separator = separator(text);
        let mut names: Vec<_> =
            strictly(text, separator).into_iter().map(|cell| &text[cell]).collect();
        // Where only spaces split the line, it may still end in separators.
        if let (None, Some(last)) = (separator, names.last_mut()) {
            *last = last.trim_end_matches([',', ';', '"']);
        }
        names.truncate(names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
        Self { separator, names }
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &'a str> {
        self.names.iter().copied().filter(|name| !name.is_empty())
    }

    pub(super) fn runs(&self) -> Vec<Run<'a>> {
        let mut runs: Vec<Run> = Vec::new();
        let mut last: Option<(&str, u64, &str)> = None;
        for (column, name) in self.names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            let before = std::mem::replace(&mut last, numbered(name));
            let Some((prefix, number, suffix)) = last else { continue };
            match (runs.last_mut(), before) {
                (Some(run), Some(before))
                    if (before.0, before.2) == (prefix, suffix)
                        && before.1.abs_diff(number) == 1
                        && (run.columns.len() == 1 || run.is_rising == (number > before.1)) =>
                {
                    run.columns.push(column);
                    (run.lowest, run.is_rising) = (run.lowest.min(number), number > before.1);
                }
                _ => runs.push(Run {
                    columns: vec![column],
                    prefix,
                    lowest: number,
                    is_rising: true,
                }),
            }
        }
        runs
    }

    /// The columns named by bare numbers from 0 or 1 on, if no other column is named by a number.
    pub(super) fn counting(&self) -> Option<Run<'a>> {
        // `1,0` and `2,1,0` are words far more often than they are headers.
        const FEWEST_FALLING: usize = 4;
        let is_number = |name: &str| whole_number(name).is_some();
        let numbers = self.filled().filter(|name| is_number(name)).count();
        self.runs().into_iter().find(|run| {
            is_number(self.names[run.columns[0]])
                && run.columns.len() == numbers
                && run.lowest <= 1
                && (run.is_rising || numbers >= FEWEST_FALLING)
        })
    }

    /// The columns in the order of their names, if names such as `c2, c0, c1` number `length` of
    /// them neither upwards nor downwards.
    pub(super) fn unshuffled(&self, length: usize) -> Option<Vec<usize>> {
        let numbered_column = |(column, name): (usize, &&'a str)| Some((column, numbered(name)?));
        let (columns, parts): (Vec<_>, Vec<_>) =
            self.names.iter().enumerate().filter_map(numbered_column).unzip();
        let mut numbers: Vec<_> = parts.iter().map(|part| part.1).zip(columns).collect();
        let is_monotone = numbers.is_sorted() || numbers.iter().rev().is_sorted();
        numbers.sort_unstable();
        // Bare numbers may be the points of the code, unless they were sorted as text.
        let is_name = |&(prefix, ..): &(&str, u64, &str)| match prefix {
            "" => length > 10 && self.filled().is_sorted(),
            _ => {
                prefix.starts_with(char::is_alphabetic)
                    && !prefix.contains(['^', '('])
                    && !matches!(prefix, "a" | "z")
            }
        };
        let is_shuffled = !is_monotone
            && parts.first().is_some_and(is_name)
            && numbers.len() == length
            && parts.iter().all(|part| part.0 == parts[0].0)
            && numbers.windows(2).all(|pair| pair[1].0 - pair[0].0 == 1);
        is_shuffled.then(|| numbers.iter().map(|&(_, column)| column).collect())
    }

    /// Whether these are names such as `c0, c1, c2` or `A, B, C`, although each could be a symbol.
    pub(super) fn is_series(&self, length: usize) -> bool {
        let count = self.filled().count();
        if !self.filled().any(|name| name.starts_with(char::is_alphabetic)) {
            return false;
        }
        let is_named = |run: &Run| {
            let base = run.prefix.strip_suffix('^');
            run.columns.len() >= 2.max(length.min(count - 1))
                && run.lowest <= 1
                && run.prefix.starts_with(char::is_alphabetic)
                && base.is_none_or(|base| base.eq_ignore_ascii_case("x"))
        };
        let has_index =
            count == length + 1 && self.filled().next().is_some_and(|name| name.len() > 1);
        let mut letters: Vec<_> =
            self.filled().skip(has_index.into()).map(str::to_ascii_lowercase).collect();
        let total = letters.len();
        let is_alphabet = letters.iter().zip(b'a'..=b'z').all(|(name, at)| name.as_bytes() == [at]);
        letters.sort_unstable();
        letters.dedup();
        let are_letters = letters.len() == total
            && letters.iter().all(|name| matches!(name.as_bytes(), [b'a'..=b'z']))
            && letters.iter().any(|name| !"abcdefwz".contains(name.as_str()));
        self.runs().iter().any(is_named) || are_letters || total > 1 && is_alphabet
    }
}

/// Whether `piece` is a word of prose, which no notation that we know of could make a symbol.
pub(super) fn is_prose(piece: &str, symbols: &mut Symbols) -> bool {
    let is_date = piece.len() >= 8
        && piece.bytes().all(|byte| byte.is_ascii_digit() || b"-/.:TZ".contains(&byte))
        && piece.split(['-', '/', '.', ':']).filter(|part| !part.is_empty()).count() >= 3;
    let is_hexadecimal = piece.bytes().all(|byte| byte.is_ascii_hexdigit())
        && symbols.elements().is_some_and(|elements| {
            elements.hexadecimal(piece).is_some()
                || elements.order() > 10 && (piece.len() == 2 || piece.len() >= 8)
        });
    let is_symbol = piece.len() <= 2 && piece.chars().count() == 1
        || piece.contains(['^', '+', '*', '(', '²', '³'])
        || is_hexadecimal
        || is_erasure(piece)
        || is_missing(piece)
        || is_constant_name(piece)
        || ["true", "false", "infinity"].iter().any(|name| piece.eq_ignore_ascii_case(name));
    let starts_word = |c: char| c.is_alphabetic() || c == char::REPLACEMENT_CHARACTER;
    is_date || piece.starts_with(starts_word) && !is_symbol
}

/// Whether a line before the first word is text and not a word. In doubt it is a faulty word.
pub(super) fn is_title(line: &Line, shape: Shape, length: usize, symbols: &mut Symbols) -> bool {
    let text = line.text.as_str();
    let (start, body) = match shape {
        Shape::Vector(start) => {
            let body = &text[start..];
            let body = &body[body.find('[').or(body.find(['(', '{'])).unwrap_or(0)..];
            let end = ["dtype", "order=", "shape="].iter().filter_map(|key| body.find(key)).min();
            (start, &body[..end.unwrap_or(body.len())])
        }
        Shape::Row(start) => (start, &text[start..]),
        _ => return false,
    };
    let (mut prose, mut others, mut starts_with_prose) = (0, 0, false);
    for piece in body.split([' ', '\t', ',', ';', '|', '"']) {
        let piece = piece.trim_matches(|c: char| "()[]{}:.!*=-_'`".contains(c));
        if is_prose(piece, symbols) {
            starts_with_prose |= others == 0;
            prose += 1;
        } else if !piece.is_empty() {
            others += symbols.digits(piece).map_or(1, |(digits, width)| digits.len() / width);
        }
    }
    let label = text[..start].trim_end();
    let is_labelled = label.contains(char::is_alphabetic) && !label.ends_with('>');
    if let Shape::Vector(_) = shape {
        // As in `Code: [7, 3]` and `RS(7, 3)`.
        let is_named =
            label.ends_with(':') || !text.contains(['[', '"']) && body.len() < text.len() - start;
        let is_closed = body.contains([')', ']']);
        return prose > 0 && prose >= others || is_named && is_closed && others == 2 && length > 4;
    }
    let is_short = 2 * others < length || others == 1 && length == 2 && is_labelled;
    prose > others
        || prose > 0 && prose == others && prose + others != length
        || (starts_with_prose || is_labelled) && is_short
}
