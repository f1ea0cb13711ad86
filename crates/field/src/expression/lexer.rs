//! The tokens of an expression.

use super::{ParseError, quoted};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Name,
    Superscript,
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Equals,
    /// `:=`.
    Becomes,
    /// The `;` or `:` that ends a statement.
    Stop,
    /// An opening bracket, with the bracket that closes it.
    Open(char),
    Close(char),
    Other,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) offset: usize,
}

impl Token<'_> {
    pub(super) fn end(&self) -> usize {
        self.offset + self.text.len()
    }

    /// The value of a number or a superscript.
    pub(super) fn integer<T: std::str::FromStr>(&self, source: &str) -> Result<T, ParseError> {
        let plain = |c| match SUPERSCRIPTS.iter().position(|&digit| digit == c) {
            Some(digit) => char::from(b'0' + digit as u8),
            None if c == '⁻' => '-',
            None => c,
        };
        self.text.chars().map(plain).collect::<String>().parse().map_err(|_| {
            ParseError::at(
                source,
                self.offset,
                format!("the number {} is too large", quoted(self.text)),
            )
        })
    }
}

/// The first token at or after `offset`.
pub(super) fn token_at(source: &str, offset: usize) -> Token<'_> {
    let rest = source[offset..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let (kind, after) = split_token(rest);
    Token { kind, text: &rest[..rest.len() - after.len()], offset: source.len() - rest.len() }
}

/// The kind of the token at the start of `text`, and what follows it.
fn split_token(text: &str) -> (Kind, &str) {
    const SPELLED: [(&str, Kind); 6] = [
        ("**", Kind::Caret),
        ("==", Kind::Equals),
        ("//", Kind::Over),
        (":=", Kind::Becomes),
        ("\\cdot", Kind::Times),
        ("\\times", Kind::Times),
    ];
    for (spelling, kind) in SPELLED {
        if let Some(rest) = text.strip_prefix(spelling) {
            return (kind, rest);
        }
    }
    if let Some(rest) = after_digits(text) {
        return (Kind::Number, rest);
    }
    if let Some(rest) = after_name(text) {
        return (Kind::Name, rest);
    }
    if let Some(rest) = text.strip_prefix('⁻').unwrap_or(text).strip_prefix(SUPERSCRIPTS) {
        return (Kind::Superscript, rest.trim_start_matches(SUPERSCRIPTS));
    }
    let mut rest = text.chars();
    let kind = match rest.next() {
        None => Kind::End,
        Some('+') => Kind::Plus,
        Some('-' | '−' | '–') => Kind::Minus,
        Some('*' | '·' | '⋅' | '×' | '∗') => Kind::Times,
        Some('/') => Kind::Over,
        Some('^' | 'ˆ') => Kind::Caret,
        Some('=') => Kind::Equals,
        Some(';' | ':') => Kind::Stop,
        Some('(') => Kind::Open(')'),
        Some('[') => Kind::Open(']'),
        Some('{') => Kind::Open('}'),
        Some(c @ (')' | ']' | '}')) => Kind::Close(c),
        Some(_) => Kind::Other,
    };
    (kind, rest.as_str())
}

/// The circumflex that a PDF gives for a caret counts as a letter in Unicode.
fn is_letter(c: char) -> bool {
    c.is_alphabetic() && c != 'ˆ'
}

fn after_digits(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() < text.len()).then_some(rest)
}

/// Skips a word with what belongs to it: Magma's `.1`, an index `[1]`, `(1)` or `_{1}`, or the
/// arguments of `Z(2^4)` and `Mod(1, 2)`.
fn after_name(text: &str) -> Option<&str> {
    fn numbered(rest: &str) -> Option<&str> {
        after_digits(rest.strip_prefix('.')?)
    }
    fn bracketed<'a>(rest: &'a str, [open, close]: [char; 2], marks: &[char]) -> Option<&'a str> {
        let rest = after_digits(rest.strip_prefix(open)?.trim_start())?.trim_start();
        let second = rest.strip_prefix(marks).and_then(|rest| after_digits(rest.trim_start()));
        second.unwrap_or(rest).trim_start().strip_prefix(close)
    }
    if let Some(rest) = text.strip_prefix('$') {
        return numbered(rest);
    }
    let in_word = |c: char| is_letter(c) || matches!(c, '0'..='9' | '₀'..='₉' | '_');
    let rest = text.strip_prefix(['_', '\\']).unwrap_or(text).strip_prefix(is_letter)?;
    let rest = rest.trim_start_matches(in_word);
    let suffix = match &text[..text.len() - rest.len()] {
        "Z" | "z" | "Mod" | "ZmodpZObj" => bracketed(rest, ['(', ')'], &['^', ',']),
        word if word.ends_with('_') => bracketed(rest, ['{', '}'], &[]),
        _ => bracketed(rest, ['(', ')'], &[]),
    };
    Some(suffix.or(bracketed(rest, ['[', ']'], &[])).or(numbered(rest)).unwrap_or(rest))
}
