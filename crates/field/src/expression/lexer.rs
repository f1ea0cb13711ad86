//! The tokens of an expression.

use winnow::ascii::digit1;
use winnow::combinator::{alt, opt};
use winnow::token::{any, one_of, take_while};
use winnow::{Parser, Result};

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
    let mut rest =
        source[offset..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let offset = source.len() - rest.len();
    let (kind, text) = kind.with_taken().parse_next(&mut rest).unwrap_or((Kind::End, ""));
    Token { kind, text, offset }
}

fn kind(input: &mut &str) -> Result<Kind> {
    alt((
        digit1.value(Kind::Number),
        name.value(Kind::Name),
        (opt('⁻'), take_while(1.., SUPERSCRIPTS)).value(Kind::Superscript),
        "**".value(Kind::Caret),
        "==".value(Kind::Equals),
        any.map(|c| match c {
            '+' => Kind::Plus,
            '-' | '−' | '–' => Kind::Minus,
            '*' | '·' | '⋅' | '×' | '∗' => Kind::Times,
            '/' => Kind::Over,
            '^' | 'ˆ' => Kind::Caret,
            '=' => Kind::Equals,
            '(' => Kind::Open(')'),
            '[' => Kind::Open(']'),
            '{' => Kind::Open('}'),
            ')' | ']' | '}' => Kind::Close(c),
            _ => Kind::Other,
        }),
    ))
    .parse_next(input)
}

/// The circumflex that a PDF gives for a caret counts as a letter in Unicode.
fn is_letter(c: char) -> bool {
    c.is_alphabetic() && c != 'ˆ'
}

fn name(input: &mut &str) -> Result<()> {
    let word = || {
        let rest = take_while(0.., |c: char| is_letter(c) || c.is_ascii_digit() || c == '_');
        (one_of(is_letter), rest).void()
    };
    let gap_root = (one_of(['Z', 'z']), '(', digit1, opt((one_of(['^', ',']), digit1)), ')').void();
    let magma_generator = (alt(('$'.void(), word())), '.', digit1).void();
    alt((gap_root, magma_generator, word())).parse_next(input)
}
