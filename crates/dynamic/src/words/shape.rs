//! What kind of line this is, as far as its own text tells.

use super::cells::{Cell, field_end, is_space, skip_blanks, symbol_group_end};

/// A name or a prompt before a word is no longer than this.
const LONGEST_LABEL: usize = 80;
/// The first list in a call starts within this many bytes.
const LONGEST_ARGUMENTS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// Nothing, or a code fence.
    Blank,
    /// Separators with nothing between them.
    Empty,
    /// A line drawn across the page.
    Rule,
    /// A line under each column's name, which could also mark missing cells.
    Underlines,
    /// What an interpreter prints above a value, such as `ans =`.
    Caption,
    /// MATLAB's common factor of the rows below, such as `1.0e+02 *`.
    Scale,
    /// GAP's `<a GF2 vector of length 15>`.
    Summary,
    /// MATLAB's `Columns 14 through 26` or R's `[,14] [,15]`, with the first column's number.
    Columns(usize),
    /// R's `[26] 5 0 2`, with the first symbol's number and where it starts.
    Wrapped(usize, usize),
    /// Brackets, from this byte on.
    Vector(usize),
    /// A JSON object that ends on this line.
    Object,
    /// Cells, from this byte on.
    Row(usize),
}

pub(super) fn shape(text: &str) -> Shape {
    let line = text.trim_matches([' ', '\t', '\x0b', '\x0c', '\x1a']);
    let unpadded = line.trim_matches([',', ';', '"']);
    if text.trim_matches([' ', '\x0b', '\x0c', '\x1a']).is_empty()
        || line.starts_with("```")
        || matches!(unpadded, "sep=" | "sep=|")
    {
        return Shape::Blank;
    }
    if line.bytes().all(|byte| is_space(byte) || b",;|".contains(&byte)) {
        return Shape::Empty;
    }
    if let Some(shape) = rule(unpadded).or_else(|| numbered_part(text)) {
        return shape;
    }
    if is_object(line.trim_end_matches(',')) {
        return Shape::Object;
    }
    if line.starts_with("1.0e") && line.strip_suffix(" *").is_some_and(|n| n.parse::<f64>().is_ok())
    {
        return Shape::Scale;
    }
    let start = after_labels(text, 0);
    if is_summary(line) {
        return Shape::Summary;
    }
    if is_caption(line)
        || is_echo(line)
        || text[start..].trim_matches([' ', '\t', ',', ';']).is_empty()
    {
        return Shape::Caption;
    }
    vector_start(text, start).map_or(Shape::Row(start), Shape::Vector)
}

fn is_object(line: &str) -> bool {
    let inside = line.strip_prefix('{').and_then(|line| line.strip_suffix('}'));
    let key_end = inside.and_then(|inside| inside.trim_start().strip_prefix('"')?.split_once('"'));
    key_end.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

/// The bytes of the only list in a JSON object.
pub(super) fn only_list(object: &str) -> Option<Cell> {
    let list = object.find('[')?..object.rfind(']')? + 1;
    (!object.get(list.clone())?.contains([':', '{'])).then_some(list)
}

fn rule(line: &str) -> Option<Shape> {
    if !line.bytes().all(|byte| b" \t,;-=_*~|+:".contains(&byte)) {
        return None;
    }
    let strokes: Vec<_> =
        line.split([' ', '\t', ',', ';', '|']).filter(|s| !s.is_empty()).collect();
    let is_tight = line.starts_with('|') && !line.contains(' ');
    match strokes[..] {
        [stroke] if stroke.len() >= 3 => Some(Shape::Rule),
        [_, _, ..] if is_tight || strokes.iter().any(|stroke| stroke.contains(':')) => {
            Some(Shape::Rule)
        }
        [_, _, ..] if strokes.iter().all(|stroke| stroke.len() >= 2) => Some(Shape::Underlines),
        _ => None,
    }
}

/// The number at the start of `text`, and the rest.
fn number(text: &str) -> Option<(usize, &str)> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

fn numbered_part(text: &str) -> Option<Shape> {
    let line = text.trim_start();
    if let Some(rest) = line.strip_prefix("Columns ").or(line.strip_prefix("Column ")) {
        let (first, rest) = number(rest)?;
        let last = rest.strip_prefix(" through ").or(rest.strip_prefix(" and "));
        let rest = last.map_or(Some(rest), |last| Some(number(last)?.1))?;
        return matches!(rest.trim(), "" | ":").then_some(Shape::Columns(first));
    }
    if let Some(rest) = line.strip_prefix("[,") {
        let (first, rest) = number(rest)?;
        return (rest.starts_with("] [,") || rest.trim() == "]" || rest.starts_with("]  "))
            .then_some(Shape::Columns(first));
    }
    let (first, rest) = number(line.strip_prefix('[')?)?;
    let cells = rest.strip_prefix("] ").or(rest.strip_prefix(",] "))?;
    let start = text.len() - cells.len();
    (!cells.trim().is_empty() && !cells.contains('[')).then_some(if rest.starts_with(',') {
        Shape::Row(start)
    } else {
        Shape::Wrapped(first, start)
    })
}

/// Whether `line` is like `7-element Vector{Int64}:`, `2×7 uint8 matrix` or `x = GF(2^3) array.`
fn is_caption(line: &str) -> bool {
    let is_size = number(line).is_some_and(|(_, rest)| {
        let columns = rest.strip_prefix(['×', 'x']).and_then(number);
        rest.starts_with("-element ")
            || columns.is_some_and(|(_, rest)| {
                let kinds = ["atrix", "ector", "rray", "DataFrame"];
                rest.starts_with(' ') && kinds.iter().any(|kind| rest.contains(kind))
            })
    });
    let is_footer =
        line.starts_with('[') && line.contains(" rows x ") && line.ends_with(" columns]");
    is_size
        || is_footer
        || line.len() < 4 * LONGEST_LABEL && line.contains("GF(2") && line.contains(") array")
}

fn is_summary(line: &str) -> bool {
    let kinds = [" vector ", " matrix "];
    line.contains('<') && line.ends_with('>') && kinds.iter().any(|kind| line.contains(kind))
}

/// Whether `line` is a prompt with the name of a value to show, as `gap> c;` or `>>> print(r)`.
fn is_echo(line: &str) -> bool {
    let prompts = [">>> ", ">> ", "gap> ", "sage: ", "julia> "];
    let Some(typed) = prompts.iter().find_map(|prompt| line.strip_prefix(prompt)) else {
        return false;
    };
    let typed = typed.trim_end_matches(';').to_ascii_lowercase();
    let argument = |call: &&str| typed.strip_prefix(*call)?.strip_suffix(')');
    let name = ["print(", "disp(", "display("].iter().find_map(argument).unwrap_or(&typed);
    name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Where the word starts after names and prompts such as `r =`, `gap> v :=`, `Out[3]:` or `12:`.
pub(super) fn after_labels(text: &str, mut start: usize) -> usize {
    for _ in 0..4 {
        let rest = &text[start..];
        let is_mark = |byte: u8| matches!(byte, b'=' | b':' | b'>' | b'<');
        let Some(mut mark) = rest.bytes().take(LONGEST_LABEL).position(is_mark) else { break };
        let mut name = rest[..mark].trim().trim_matches('"');
        // MATLAB assigns a row as `r(1, :) =`.
        if rest[mark..].starts_with(":) =") {
            (name, mark) = (name.split('(').next().unwrap_or_default(), mark + 3);
        }
        let after = match rest[mark..].strip_prefix("<-") {
            Some(after) => after,
            None => rest[mark..].trim_start_matches(['=', ':', '>']),
        };
        let is_name = name.chars().all(|c| c.is_alphanumeric() || " _[].%\u{fffd}".contains(c))
            && !name.starts_with(|c: char| c.is_ascii_digit() || c == '[')
            && (!name.is_empty() || rest[mark..].starts_with('>'));
        let is_number = name.parse::<u64>().is_ok() && rest[mark..].starts_with(": ");
        if !(is_name || is_number) || after.len() == rest.len() - mark {
            break;
        }
        start = text.len() - after.len();
    }
    start
}

/// Where the brackets start, if nothing but blank cells and quotes come first from `start` on.
pub(super) fn vector_start(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let is_filler = |byte: &u8| is_space(*byte) || matches!(byte, b',' | b';');
    let at = start + bytes[start..].iter().position(|byte| !is_filler(byte))?;
    opening(text, at).map(|_| at)
}

/// The start of a list, or of a call that takes one.
pub(super) struct Opening<'a> {
    /// The function, as in `vector(F, [..])`; `None` if symbols follow directly.
    pub(super) function: Option<&'a str>,
    /// What the list is taken into, as in `GF(16)([..])`.
    pub(super) parent: &'a str,
    /// The byte after the bracket.
    pub(super) end: usize,
}

/// The opening at `at`: a bracket, perhaps after a name as in `array(`, `UInt8[` or `V![`.
pub(super) fn opening(text: &str, at: usize) -> Option<Opening<'_>> {
    let bytes = text.as_bytes();
    let near = &bytes[..bytes.len().min(at + LONGEST_ARGUMENTS)];
    let is_name = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_');
    let has_name = bytes.get(at)?.is_ascii_alphabetic();
    let name =
        &text[at..at + near[at..].iter().take_while(|byte| has_name && is_name(byte)).count()];
    let mut end = at + name.len();
    if has_name && matches!(near.get(end), Some(b'(' | b'{')) {
        let close = field_end(near, end + 1, b")}");
        let is_parent = close < near.len()
            && !near[end..close].contains(&b'[')
            && matches!(near[close + 1..], [b'(' | b'[' | b'!', ..] | [b' ', b'!', ..]);
        end = if is_parent { close + 1 } else { end };
    }
    let parent = &text[at..end];
    if has_name && near.get(skip_blanks(near, end)) == Some(&b'!') {
        end = skip_blanks(near, skip_blanks(near, end) + 1);
    }
    let function = match bytes.get(end)? {
        b'[' => None,
        b'{' if !has_name => None,
        b'(' if symbol_group_end(bytes, end).is_none() => {
            let inside = near.get(end + 1..).unwrap_or_default().trim_ascii_start();
            let has_symbols =
                matches!(inside, [b'0'..=b'9' | b'?' | b'-', ..]) && !inside.contains(&b'[');
            (has_name && name != "c" && !has_symbols).then_some(name)
        }
        _ => return None,
    };
    Some(Opening { function, parent, end: end + 1 })
}
