//! Splitting text into cells.

use std::ops::Range;

/// Brackets inside a symbol, as in `(a + 1)^2`, close within this many bytes.
const LONGEST_GROUP: usize = 1024;
const DEEPEST_GROUP: usize = 16;

/// The bytes of a line that a cell holds, without its quotes. It may be empty.
pub(super) type Cell = Range<usize>;

/// Whether `byte` only stands between symbols. Quotes say nothing about what they hold.
pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'"' | b'\'' | b'`' | 0x0b | 0x0c | 0x1a)
}

pub(super) fn is_operator(byte: u8) -> bool {
    matches!(byte, b'+' | b'*' | b'^' | b'/' | b'-')
}

/// The first byte from `at` on that is not a blank.
pub(super) fn skip_blanks(bytes: &[u8], at: usize) -> usize {
    at + bytes[at..].iter().take_while(|&&byte| byte == b' ' || byte == b'\t').count()
}

fn trimmed(bytes: &[u8], Range { mut start, mut end }: Cell) -> Cell {
    while start < end && is_space(bytes[start]) {
        start += 1;
    }
    while start < end && is_space(bytes[end - 1]) {
        end -= 1;
    }
    start..end
}

/// The cells of a table's row, split at `separator` alone, or at spaces if there is none.
pub(super) fn strictly(text: &str, separator: Option<u8>) -> Vec<Cell> {
    let (bytes, mut cells) = (text.as_bytes(), Vec::new());
    match separator {
        Some(separator) => fields(bytes, 0, &[separator], false, &mut cells),
        None => spaced(bytes, 0, &mut cells),
    }
    cells
}

/// The cells of `span`, split at any separator and at spaces. If the span holds the separator
/// `beside_commas`, a comma in it is a decimal point.
pub(super) fn loosely(text: &str, span: Cell, beside_commas: Option<u8>) -> Vec<Cell> {
    let (bytes, mut cells) = (&text.as_bytes()[..span.end], Vec::new());
    let inner = &bytes[trimmed(bytes, span.clone())];
    let splits = |separator: u8| inner[..inner.len().saturating_sub(1)].contains(&separator);
    let separators: &[u8] = match beside_commas {
        Some(b';') if splits(b';') => b";",
        Some(b'\t') if splits(b'\t') => b"\t",
        _ if splits(b',') || splits(b';') || splits(b'|') => b",;|",
        _ => b",;|\t",
    };
    fields(bytes, span.start, separators, true, &mut cells);
    cells
}

/// The separator that splits `text` into the most cells, unless only spaces split it.
pub(super) fn separator(text: &str) -> Option<u8> {
    let count = |separator: u8| {
        let cells = strictly(text, Some(separator));
        cells.iter().rposition(|cell| !cell.is_empty()).unwrap_or(0)
    };
    // The last of equals wins, and commas beside another separator are decimal points.
    let counts = [b',', b'|', b';', b'\t'].map(|separator| (separator, count(separator)));
    let &(separator, most) = counts.iter().max_by_key(|pair| pair.1)?;
    let is_beside = |pair: &&(u8, usize)| separator == b',' && pair.1 > 0 && pair.1 + 1 == most;
    (most > 0).then(|| counts.iter().find(is_beside).map_or(separator, |pair| pair.0))
}

fn fields(
    mut bytes: &[u8],
    from: usize,
    separators: &[u8],
    at_spaces: bool,
    cells: &mut Vec<Cell>,
) {
    let mut start = from;
    // A Markdown table has a bar at each end of a row.
    if separators.contains(&b'|') && bytes.get(skip_blanks(bytes, from)) == Some(&b'|') {
        start = skip_blanks(bytes, from) + 1;
        bytes = bytes.trim_ascii_end().strip_suffix(b"|").unwrap_or(bytes);
    }
    while start <= bytes.len() {
        let quoted = quoted_end(bytes, start, separators);
        let end = quoted.unwrap_or_else(|| field_end(bytes, start, separators));
        let cell = trimmed(bytes, start..end);
        let is_one = quoted.is_some() || !bytes[cell.clone()].iter().any(|&byte| is_space(byte));
        if at_spaces && !is_one {
            spaced(&bytes[..end], start, cells);
        } else {
            cells.push(cell);
        }
        start = end + 1;
    }
}

/// The end of the field at `start`, if all of it is in quotes.
fn quoted_end(bytes: &[u8], start: usize, separators: &[u8]) -> Option<usize> {
    let open = start + bytes[start..].iter().position(|&byte| byte != b' ')?;
    let quote = Some(bytes[open]).filter(|byte| matches!(byte, b'"' | b'\''))?;
    let close = open + 1 + bytes[open + 1..].iter().position(|&byte| byte == quote)?;
    match bytes[close + 1..].iter().position(|&byte| byte != b' ') {
        Some(gap) => separators.contains(&bytes[close + 1 + gap]).then_some(close + 1 + gap),
        None => Some(bytes.len()),
    }
}

/// The first of `separators` from `start` on that is in no brackets, or the end.
pub(super) fn field_end(bytes: &[u8], start: usize, separators: &[u8]) -> usize {
    let mut depth = 0_usize;
    for (at, byte) in bytes.iter().enumerate().skip(start) {
        match byte {
            b'0'..=b'9' => {}
            _ if depth == 0 && separators.contains(byte) => return at,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    bytes.len()
}

fn spaced(bytes: &[u8], mut at: usize, cells: &mut Vec<Cell>) {
    while let Some(&byte) = bytes.get(at) {
        let quoted = || bytes[at + 1..].iter().position(|&byte| byte == b'"');
        if byte == b'"'
            && let Some(length) = quoted()
        {
            cells.push(trimmed(bytes, at..at + 1 + length));
            at += length + 2;
        } else if is_space(byte) {
            at += 1;
        } else {
            // What follows a symbol without a space is part of its cell, and spoils it.
            let end = field_end(bytes, symbol_end(bytes, at), b" \t\"'`\x0b\x0c\x1a");
            cells.push(at..end);
            at = end;
        }
    }
}

/// The end of the round brackets that open at `open`, if they hold one symbol and not a list.
pub(super) fn symbol_group_end(bytes: &[u8], open: usize) -> Option<usize> {
    let mut depth = 0;
    // The depth of `Z(2,4)`, `Mod(1, 2)` or `GF(5, order=2^4)`, whose comma splits nothing.
    let mut pair = 0;
    for at in open..bytes.len().min(open + LONGEST_GROUP) {
        match bytes[at] {
            b'(' if depth == DEEPEST_GROUP => return None,
            b'(' => {
                depth += 1;
                let names = [&b"Z"[..], b"Mod", b"ZmodpZObj"];
                if names.iter().any(|name| bytes[..at].ends_with(name)) {
                    pair = depth;
                }
            }
            b')' if depth == 1 => return Some(at + 1),
            b')' => (depth, pair) = (depth - 1, 0),
            b',' if bytes[at..].starts_with(b", order=") => pair = depth,
            b',' | b' ' if pair == depth => {}
            b' ' if b" (+-*/^".contains(&bytes[at - 1]) => {}
            b' ' if bytes.get(skip_blanks(bytes, at)) == Some(&b')') => {}
            b' ' if continuation(bytes, at).is_some() => {}
            b' ' | b'\t' | b',' | b';' | b'[' | b'{' | b'"' => return None,
            _ => {}
        }
    }
    None
}

/// Where the symbol goes on, if an operator follows `end`. A sign that has a space before it and
/// none after belongs to the next symbol.
fn continuation(bytes: &[u8], end: usize) -> Option<usize> {
    let next = end + bytes[end..].iter().position(|&byte| byte != b' ')?;
    let is_sign =
        next > end && matches!(bytes[next], b'+' | b'-') && bytes.get(next + 1) != Some(&b' ');
    (is_operator(bytes[next]) && !is_sign).then_some(next)
}

/// Whether the operator at `operator` is a mark between plain numbers, as in `1 - 3`.
fn is_mark(bytes: &[u8], before: &[u8], operator: usize) -> bool {
    let is_plain = |byte: &u8| byte.is_ascii_digit() || b".-?*".contains(byte);
    let after = bytes[skip_blanks(bytes, operator + 1)..].iter().take(LONGEST_GROUP);
    bytes.get(operator + 1).is_none_or(|&byte| byte == b' ')
        && before.iter().all(is_plain)
        && after
            .take_while(|byte| !b" \t,;)]".contains(byte))
            .all(|&byte| byte != b'*' && is_plain(&byte))
}

/// The end of the symbol that starts at `start`. It may hold spaces, as `a^2 + 1` does.
pub(super) fn symbol_end(bytes: &[u8], start: usize) -> usize {
    let (mut end, mut wants_operand) = (start, false);
    while let Some(&byte) = bytes.get(end) {
        end = match byte {
            b'(' => match symbol_group_end(bytes, end) {
                Some(end) => end,
                None => break,
            },
            // LaTeX writes `a^{12}`.
            b'{' if wants_operand => match bytes[end..].iter().take(24).position(|&b| b == b'}') {
                Some(length) => end + length + 1,
                None => break,
            },
            b' ' if wants_operand => {
                end += 1;
                continue;
            }
            b' ' => match continuation(bytes, end) {
                Some(operator) if !is_mark(bytes, &bytes[start..end], operator) => operator + 1,
                _ => break,
            },
            b',' | b';' | b'|' | b')' | b'[' | b']' | b'{' | b'}' => break,
            _ if is_space(byte) => break,
            _ => end + 1,
        };
        // A dash or two are a cell, and must not swallow the symbol after them.
        wants_operand = is_operator(bytes[end - 1]) && !is_operator(bytes[start]);
    }
    end
}
