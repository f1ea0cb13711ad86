//! Splitting a line of a word file into cells and brackets.

/// Brackets inside a symbol, as in `(a + 1)^2`, close within this many bytes.
const LONGEST_GROUP: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Open,
    Close,
    Cell,
    /// Nothing between two commas or semicolons, or before the first.
    Gap,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    start: u32,
    end: u32,
}

impl Token {
    pub(super) fn offset(self) -> usize {
        self.start as usize
    }

    pub(super) fn text(self, line: &str) -> &str {
        &line[self.start as usize..self.end as usize]
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'"' | b'\'' | b'`' | b'|' | 0x0b | 0x0c | 0x1a)
}

fn is_operator(byte: u8) -> bool {
    matches!(byte, b'+' | b'*' | b'^' | b'/' | b'-')
}

/// `line` up to its comment. A spreadsheet's error value starts with `#` too, but is a cell.
pub(super) fn without_comment(line: &str) -> &str {
    const ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];
    let is_comment = |&at: &usize| !ERRORS.iter().any(|error| line[at..].starts_with(error));
    &line[..line.match_indices('#').map(|(at, _)| at).find(is_comment).unwrap_or(line.len())]
}

/// The tokens of `line` from the byte `from` on.
pub(super) fn tokens(line: &str, from: usize) -> Vec<Token> {
    let bytes = line.as_bytes();
    let mut found: Vec<Token> = Vec::new();
    let (mut at, mut is_filled) = (from, false);
    while let Some(&byte) = bytes.get(at) {
        let (kind, end) = match byte {
            _ if is_space(byte) => (None, at + 1),
            b',' | b';' => ((!std::mem::take(&mut is_filled)).then_some(Kind::Gap), at + 1),
            b'(' if !starts_factor(bytes, at) => (Some(Kind::Open), at + 1),
            b'[' | b'{' => (Some(Kind::Open), at + 1),
            b')' | b']' | b'}' => (Some(Kind::Close), at + 1),
            _ => match cell_end(bytes, at) {
                // NumPy and galois end an array with keyword arguments.
                _ if ["dtype=", "order=", "shape="]
                    .iter()
                    .any(|key| line[at..].starts_with(key)) =>
                {
                    break;
                }
                // The name in `array(`, `GF(` or `np.int64(` says nothing about the symbols.
                end if bytes.get(end) == Some(&b'(') && byte.is_ascii_alphabetic() => (None, end),
                end => (Some(Kind::Cell), end),
            },
        };
        match (kind, &found[..]) {
            (Some(Kind::Close), &[.., open, cell])
                if open.text(line) == "(" && cell.kind == Kind::Cell =>
            {
                found.remove(found.len() - 2);
            }
            (Some(kind), _) => found.push(Token { kind, start: at as u32, end: end as u32 }),
            (None, _) => {}
        }
        is_filled |= matches!(kind, Some(Kind::Cell | Kind::Close));
        at = end;
    }
    found
}

/// The end of the bracketed group that opens at `open`.
fn group_end(bytes: &[u8], open: usize) -> Option<usize> {
    let mut depth = 0;
    let length = bytes[open..].iter().take(LONGEST_GROUP).position(|&byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    })?;
    Some(open + length + 1)
}

/// Whether the bracket at `open` begins a symbol such as `(a + 1)^2`, and not a vector.
fn starts_factor(bytes: &[u8], open: usize) -> bool {
    group_end(bytes, open).is_some_and(|end| continuation(bytes, end).is_some())
}

/// Where the symbol goes on, if an operator follows `end`. A sign that has a space before it and
/// none after belongs to the next symbol.
fn continuation(bytes: &[u8], end: usize) -> Option<usize> {
    let next = end + bytes[end..].iter().position(|&byte| byte != b' ')?;
    let is_sign =
        next > end && matches!(bytes[next], b'+' | b'-') && bytes.get(next + 1) != Some(&b' ');
    (is_operator(bytes[next]) && !is_sign).then_some(next)
}

fn cell_end(bytes: &[u8], start: usize) -> usize {
    let (mut end, mut wants_operand) = (start, true);
    while let Some(&byte) = bytes.get(end) {
        end = match byte {
            b'(' if wants_operand
                || matches!(bytes[end - 1], b'Z' | b'z' | b'0'..=b'9')
                    && !is_call(bytes, start, end) =>
            {
                group_end(bytes, end).unwrap_or(end + 1)
            }
            b' ' if wants_operand => {
                end += 1;
                continue;
            }
            b' ' => match continuation(bytes, end) {
                Some(operator) => operator + 1,
                None => break,
            },
            b',' | b';' | b'(' | b')' | b'[' | b']' | b'{' | b'}' => break,
            _ if is_space(byte) => break,
            _ => end + 1,
        };
        // A lone dash is a cell, and must not swallow the symbol after it.
        wants_operand = is_operator(bytes[end - 1]) && end > start + 1;
    }
    end
}

/// Whether the text from `start` to `end` is a function's name, such as `np.int64` or `GF16`.
fn is_call(bytes: &[u8], start: usize, end: usize) -> bool {
    end - start > 2
        && bytes[start..end]
            .iter()
            .all(|&byte| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_'))
}

/// Where the vector starts in `r = [..]`, `r := [..]`, `sage: (..)` or `vector(F, [..])`.
pub(super) fn after_label(line: &str) -> Option<usize> {
    if let Some(call) = line.find("vector(").or_else(|| line.find("Vector(")) {
        return line[call..].find('[').map(|bracket| call + bracket);
    }
    let mark = line.find(['=', ':', '>'])?;
    let is_name = line[..mark].chars().all(|c| c.is_alphanumeric() || " _[]".contains(c))
        && !line.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '[');
    is_name.then(|| line.len() - line[mark..].trim_start_matches(['=', ':', '>']).len())
}
