//! Files of words, as people and other systems write them.

mod symbols;
#[cfg(test)]
mod tests;
mod tokens;

use std::collections::VecDeque;
use std::fmt;
use std::io::{self, Read};

use agcodes_decoders::Received;
use agcodes_field::{Field, FieldError};

use self::symbols::Symbols;
use self::tokens::{Kind, Token, after_label, tokens, without_comment};
use crate::text::{Line, Lines, column};

/// A line of a word file may have this many bytes, and 256 more for each symbol of a word.
pub const MAX_LINE_BYTES: usize = 4 << 20;
const BYTES_PER_SYMBOL: usize = 256;
/// More lines of text than this are not a heading.
const MAX_HEADINGS: usize = 20;

/// A word or a message, by the labels of its symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParsedWord {
    line: usize,
    labels: Vec<u64>,
    erasures: Vec<usize>,
}

impl ParsedWord {
    /// The line on which the word starts, counting from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The labels of the symbols, with 0 at erased positions.
    pub fn labels(&self) -> &[u64] {
        &self.labels
    }

    /// The erased positions, counting from 0, in increasing order.
    pub fn erasures(&self) -> &[usize] {
        &self.erasures
    }

    /// The word as decoders take it.
    ///
    /// # Errors
    /// A label outside `field`, which cannot happen with the field that the word was read for.
    pub fn to_received<F: Field>(&self, field: &F) -> Result<Received<F>, FieldError> {
        let mut symbols = Vec::with_capacity(self.labels.len());
        for &label in &self.labels {
            symbols.push(field.element(label)?);
        }
        Ok(Received::with_erasures(symbols, self.erasures.clone())
            .expect("erasures are positions of the word"))
    }
}

/// Why a word could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WordError {
    /// One word is faulty. Reading goes on with the next.
    #[error("line {line}{}: {message}", column.map_or(String::new(), |column| format!(", column {column}")))]
    #[non_exhaustive]
    Faulty {
        /// The line, counting from 1.
        line: usize,
        /// The column, counting characters from 1, unless the fault is the whole word's.
        column: Option<usize>,
        /// The cause.
        message: String,
    },
    /// The input cannot be read any further.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Reads words of one length over one field, one after another and in constant memory.
///
/// A word is a line of symbols, or a vector in brackets, which may run over several lines or share
/// one with others. Symbols are what [`parse_element`](agcodes_field::parse_element) reads, and
/// `?` is an erasure. The book's chapter on formats has the details. A faulty word is one `Err`
/// among the items, and costs no other word.
///
/// ```
/// use agcodes_dynamic::words::WordReader;
/// use agcodes_field::Field8;
///
/// let text = "# From SageMath and GAP\n(a^2 + 1, 0, z4)\n[ Z(2^4)^3, 0*Z(2),\n  Z(2)^0 ]\n1 ? 16\n";
/// let mut words = WordReader::new(text.as_bytes(), &Field8::new(16)?, 3);
/// assert_eq!(words.next().unwrap()?.labels(), [5, 0, 2]);
/// assert_eq!(words.next().unwrap()?.labels(), [8, 0, 1]);
/// assert!(words.next().unwrap().unwrap_err().to_string().starts_with("line 5, column 5: 16 is not in GF(16)"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct WordReader<R> {
    lines: Lines<R>,
    symbols: Symbols,
    length: usize,
    number: usize,
    ready: VecDeque<Result<ParsedWord, WordError>>,
    draft: Option<Draft>,
    /// Whether a bracket has opened that no symbol has followed yet.
    is_open: bool,
    headings: Vec<usize>,
    header: String,
    has_row_names: bool,
    has_words: bool,
    is_finished: bool,
}

/// A word whose end has not been seen.
struct Draft {
    word: ParsedWord,
    count: usize,
    is_bracketed: bool,
    fault: Option<WordError>,
    /// The line and column of an empty cell with a symbol after it, and of one without so far.
    gap: Option<(usize, usize)>,
    last_gap: Option<(usize, usize)>,
}

fn faulty(line: usize, column: Option<usize>, message: impl Into<String>) -> WordError {
    WordError::Faulty { line, column, message: message.into() }
}

impl<R: Read> WordReader<R> {
    /// A reader of words that have `length` symbols from `field`. It does its own buffering.
    pub fn new<F: Field>(input: R, field: &F, length: usize) -> Self {
        Self {
            lines: Lines::new(input, Self::line_limit(length)),
            symbols: Symbols::new(field),
            length,
            number: 0,
            ready: VecDeque::new(),
            draft: None,
            is_open: false,
            headings: Vec::new(),
            header: String::new(),
            has_row_names: false,
            has_words: false,
            is_finished: false,
        }
    }

    /// Tokens hold 32-bit offsets, and decoding can double a line's bytes.
    fn line_limit(length: usize) -> usize {
        length.saturating_mul(BYTES_PER_SYMBOL).saturating_add(MAX_LINE_BYTES).min(1 << 30)
    }

    /// The numbers of the lines before the first word that were skipped as a title or a header.
    pub fn headings(&self) -> &[usize] {
        &self.headings
    }

    /// The next word and all others that have arrived with it; nothing at the end of the input.
    ///
    /// It waits for the first word only, so a program that answers each batch is prompt in a pipe.
    pub fn next_batch(&mut self) -> Vec<Result<ParsedWord, WordError>> {
        while !self.is_finished && (self.ready.is_empty() || self.lines.is_ready()) {
            self.read_line();
        }
        std::mem::take(&mut self.ready).into()
    }

    fn read_line(&mut self) {
        self.number += 1;
        match self.lines.next() {
            Ok(Some(Line::Text(line))) => self.take_line(&line),
            Ok(Some(Line::TooLong)) => {
                self.abandon_draft();
                let message =
                    format!("the line has more than {} bytes", Self::line_limit(self.length));
                self.ready.push_back(Err(faulty(self.number, None, message)));
            }
            Ok(None) => {
                self.abandon_draft();
                if let (false, Some(&line)) = (self.has_words, self.headings.last()) {
                    let message = format!(
                        "there is text here, but no word of {} symbols follows",
                        self.length
                    );
                    self.ready.push_back(Err(faulty(line, None, message)));
                }
                self.is_finished = true;
            }
            Err(error) => {
                self.ready.push_back(Err(error.into()));
                self.is_finished = true;
            }
        }
    }

    fn take_line(&mut self, line: &str) {
        if self.draft.is_none()
            && !self.is_open
            && !line.is_empty()
            && let Some(labels) = self.symbols.read_plain(line, self.length)
        {
            self.has_words = true;
            return self.ready.push_back(Ok(ParsedWord {
                line: self.number,
                labels,
                erasures: Vec::new(),
            }));
        }
        let line = without_comment(line);
        let is_rule = line.bytes().all(|byte| b" \t,;\"-=_*~`|+:".contains(&byte));
        if is_rule || line == self.header {
            return;
        }
        let is_word = |tokens: &Vec<Token>| match cells(tokens).count() {
            count if tokens.first().is_some_and(|token| token.kind == Kind::Open) => {
                self.has_words || count * 2 >= self.length.min(6)
            }
            count => count == self.length,
        };
        let labelled = after_label(line).map(|start| tokens(line, start)).filter(is_word);
        let mut tokens = labelled.unwrap_or_else(|| tokens(line, 0));
        if !self.has_words && self.headings.len() < MAX_HEADINGS && self.is_heading(line, &tokens) {
            self.has_row_names = tokens[0].kind == Kind::Gap;
            self.headings.push(self.number);
            if is_shuffled(cells(&tokens).map(|cell| cell.text(line)), self.length) {
                let message = "the columns are not in the order of their names, and are read from left to right";
                self.ready.push_back(Err(faulty(self.number, None, message)));
            }
            return line.clone_into(&mut self.header);
        }
        let count = cells(&tokens).count();
        if self.has_row_names && count.checked_sub(1) == Some(self.length) {
            tokens.remove(0);
        }
        if count >= self.length || tokens.first().is_some_and(|token| token.kind == Kind::Open) {
            self.abandon_draft();
        }
        let starts_empty = tokens.first().is_some_and(|token| token.kind == Kind::Gap);
        for token in tokens {
            match token.kind {
                Kind::Open => {
                    self.end_draft();
                    self.is_open = true;
                }
                Kind::Close => {
                    self.end_draft();
                    self.is_open = false;
                }
                Kind::Cell => self.take_cell(line, token),
                Kind::Gap => {
                    if let Some(draft) = &mut self.draft {
                        draft
                            .last_gap
                            .get_or_insert_with(|| (self.number, column(line, token.offset())));
                    }
                }
            }
        }
        if let Some(draft) = self.draft.as_mut().filter(|draft| !draft.is_bracketed) {
            draft.gap = draft.gap.or(starts_empty.then_some((self.number, 1)));
            self.end_draft();
        }
    }

    /// Whether a line is a title or a row of column names. In doubt it is not, and gets an error.
    fn is_heading(&mut self, line: &str, tokens: &[Token]) -> bool {
        let texts: Vec<_> = cells(tokens).map(|cell| cell.text(line)).collect();
        let numbers_columns = tokens.first().is_some_and(|token| token.kind == Kind::Gap)
            && texts.len() == self.length
            && texts.iter().enumerate().all(|(index, text)| text.parse() == Ok(index));
        let is_symbol_like = |text: &&str| text.contains('^') || text.parse::<u64>().is_ok();
        if numbers_columns || texts.len() == self.length && texts.iter().any(is_symbol_like) {
            return numbers_columns;
        }
        let mut is_name = |text: &str| {
            text.contains(char::is_alphabetic)
                && !text.contains('^')
                && self.symbols.read(text).is_err()
        };
        let names = texts.iter().filter(|text| is_name(text)).count();
        let is_short = 2 * (texts.len() - names) < self.length;
        names > 0 && (2 * names >= texts.len() || is_short && is_name(texts[0]))
    }

    fn take_cell(&mut self, line: &str, cell: Token) {
        self.has_words = true;
        let draft = self.draft.get_or_insert_with(|| Draft {
            word: ParsedWord { line: self.number, labels: Vec::new(), erasures: Vec::new() },
            count: 0,
            is_bracketed: std::mem::take(&mut self.is_open),
            fault: None,
            gap: None,
            last_gap: None,
        });
        draft.gap = draft.gap.or(draft.last_gap);
        draft.count += 1;
        if draft.fault.is_some() || draft.count > self.length {
            return;
        }
        match self.symbols.read(cell.text(line)) {
            Ok(label) => {
                draft.word.erasures.extend(label.is_none().then_some(draft.count - 1));
                draft.word.labels.push(label.unwrap_or(0));
            }
            Err(error) => {
                let column = column(line, cell.offset()) + error.column() - 1;
                draft.fault = Some(faulty(self.number, Some(column), error.message()));
            }
        }
    }

    fn end_draft(&mut self) {
        let Some(Draft { word, count, fault, gap, last_gap, .. }) = self.draft.take() else {
            return;
        };
        self.ready.push_back(match (fault, gap.or(last_gap)) {
            (Some(fault), _) => Err(fault),
            _ if count == self.length => Ok(word),
            (_, Some((line, column))) if count < self.length => {
                Err(faulty(line, Some(column), "a cell is empty; write `?` for an erasure"))
            }
            _ => {
                let symbols = if count == 1 { "symbol" } else { "symbols" };
                Err(faulty(
                    word.line,
                    None,
                    format!("{count} {symbols}, but {} are needed", self.length),
                ))
            }
        });
    }

    fn abandon_draft(&mut self) {
        if let Some(draft) = self.draft.take() {
            self.ready.push_back(Err(faulty(draft.word.line, None, "the bracket is never closed")));
        }
    }
}

/// Whether names such as `c2, c0, c1` number all the columns, neither upwards nor downwards.
fn is_shuffled<'a>(names: impl Iterator<Item = &'a str>, length: usize) -> bool {
    let number =
        |name: &str| name.trim_start_matches(|c: char| !c.is_ascii_digit()).parse::<usize>().ok();
    let mut numbers: Vec<_> = names.filter_map(number).collect();
    let is_monotone = numbers.is_sorted() || numbers.iter().rev().is_sorted();
    numbers.sort_unstable();
    !is_monotone && numbers.len() == length && numbers.windows(2).all(|pair| pair[1] - pair[0] == 1)
}

fn cells(tokens: &[Token]) -> impl Iterator<Item = Token> {
    tokens.iter().copied().filter(|token| token.kind == Kind::Cell)
}

impl<R> fmt::Debug for WordReader<R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("WordReader").field("length", &self.length).finish_non_exhaustive()
    }
}

impl<R: Read> Iterator for WordReader<R> {
    type Item = Result<ParsedWord, WordError>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.is_finished && self.ready.is_empty() {
            self.read_line();
        }
        self.ready.pop_front()
    }
}
