//! The lines of a word file, without their comments.

use std::cell::Cell;
use std::collections::VecDeque;
use std::io::{self, Read};

use super::{WordError, faulty};
use crate::text::{NOT_TEXT, is_binary, plain};

const READ_BYTES: usize = 1 << 16;
/// Looking ahead waits for the ends of at most this many lines that have begun.
const AWAITED_LINES: usize = 4;
/// GAP ends a full line with a backslash. A short line that ends so is something else.
const SHORTEST_CONTINUED: usize = 20;

/// A line and its number, counting from 1.
#[derive(Clone)]
pub(super) struct Line {
    pub(super) number: usize,
    pub(super) text: String,
    /// The last offset whose column was asked for, and the characters before it.
    counted: Cell<(usize, usize)>,
}

impl Line {
    /// A fault `shift` characters after the byte `offset`.
    pub(super) fn fault(&self, offset: usize, shift: usize, message: &str) -> WordError {
        let (from, before) = Some(self.counted.get()).filter(|c| c.0 <= offset).unwrap_or((0, 0));
        let before = before + self.text[from..offset].chars().count();
        self.counted.set((offset, before));
        faulty(self.number, Some(before + shift + 1), message)
    }
}

/// Splits UTF-8 at LF, CRLF or CR, and reads no further than it must.
#[derive(Default)]
pub(super) struct Lines {
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    limit: usize,
    number: usize,
    after_return: bool,
    /// Whether the buffer starts inside a line that was past the limit.
    is_skipping: bool,
    is_exhausted: bool,
    /// The line on which an unclosed block comment began, and what closes it.
    comment: Option<(usize, &'static str)>,
    continued: Option<Line>,
    /// How many lines so far held control characters.
    binary: usize,
    ahead: VecDeque<Result<Line, WordError>>,
}

impl Lines {
    pub(super) fn new(limit: usize) -> Self {
        Self { limit, ..Self::default() }
    }

    /// The bytes that have arrived from the next line on, unless that line needs more care.
    pub(super) fn untouched(&mut self) -> &[u8] {
        let is_simple = self.ahead.is_empty() && self.comment.is_none() && self.continued.is_none();
        if is_simple && !self.is_skipping { self.buffered() } else { &[] }
    }

    /// Passes over the next line, which has `length` bytes before its end, and gives its number.
    pub(super) fn pass(&mut self, length: usize) -> usize {
        self.after_return = self.buffer.get(self.start + length) == Some(&b'\r');
        self.start = self.end.min(self.start + length + 1);
        self.number += 1;
        self.number
    }

    /// Whether [`next`](Self::next) will not wait.
    pub(super) fn is_ready(&mut self) -> bool {
        !self.ahead.is_empty() || self.has_arrived()
    }

    pub(super) fn is_finished(&self) -> bool {
        self.is_exhausted && self.ahead.is_empty()
    }

    /// The next line. `None` is the end, or a line that goes on in the one after it.
    pub(super) fn next(&mut self, input: &mut dyn Read) -> Option<Result<Line, WordError>> {
        if self.ahead.is_empty() {
            self.fetch(input);
        }
        self.ahead.pop_front()
    }

    /// The line `index` places ahead, if it has arrived or `wait` allows waiting for it.
    pub(super) fn peek(
        &mut self,
        input: &mut dyn Read,
        index: usize,
        wait: bool,
    ) -> Option<&Result<Line, WordError>> {
        while self.ahead.len() <= index && !self.is_exhausted {
            // A line that has begun is about to end, if only because the file does.
            let has_begun = !self.buffered().is_empty() && self.ahead.len() < AWAITED_LINES;
            if !(wait || has_begun || self.has_arrived()) {
                break;
            }
            self.fetch(input);
        }
        self.ahead.get(index)
    }

    /// Whether so many of the lines seen hold control characters that this is no text file.
    pub(super) fn is_binary(&self) -> bool {
        self.binary > 1 && 4 * self.binary > self.number
    }

    fn buffered(&mut self) -> &[u8] {
        if self.start < self.end && std::mem::take(&mut self.after_return) {
            self.start += usize::from(self.buffer[self.start] == b'\n');
        }
        &self.buffer[self.start..self.end]
    }

    fn has_arrived(&mut self) -> bool {
        line_end(self.buffered()).is_some()
    }

    /// Reads once, and says whether anything came.
    fn fill(&mut self, input: &mut dyn Read) -> io::Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        self.buffer.resize(self.end + READ_BYTES, 0);
        let count = loop {
            match input.read(&mut self.buffer[self.end..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                other => break other?,
            }
        };
        self.end += count;
        self.buffer.truncate(self.end);
        Ok(count > 0)
    }

    /// The length of the next line, or of as much of it as shows that it is past the limit.
    fn measure(&mut self, input: &mut dyn Read) -> io::Result<Option<usize>> {
        let mut scanned = 0;
        loop {
            let is_first = self.number == 0;
            let bytes = self.buffered();
            let end = line_end(&bytes[scanned..]).map(|end| scanned + end);
            let length = end.unwrap_or(bytes.len());
            if is_first && is_binary(&bytes[scanned..length]) {
                return Err(io::Error::other(NOT_TEXT));
            }
            if end.is_some() || length > self.limit {
                return Ok(Some(length));
            }
            scanned = length;
            if !self.fill(input)? {
                self.is_exhausted = true;
                return Ok((length > 0).then_some(length));
            }
        }
    }

    fn fetch(&mut self, input: &mut dyn Read) {
        if self.is_exhausted {
            return;
        }
        match self.measure(input) {
            Ok(Some(length)) => self.take(length),
            Ok(None) => {}
            Err(error) => {
                self.is_exhausted = true;
                self.ahead.push_back(Err(error.into()));
            }
        }
        if self.is_exhausted {
            self.ahead.extend(self.continued.take().map(Ok));
            if let Some((line, _)) = self.comment.take() {
                self.ahead.push_back(Err(faulty(line, None, "the comment is never closed")));
            }
        }
    }

    fn take(&mut self, length: usize) {
        let bytes = &self.buffer[self.start..self.start + length];
        let earlier = self.continued.as_ref().map_or(0, |line| line.text.len());
        if self.is_skipping || earlier + length > self.limit {
            let goes_on = self.start + length == self.end;
            let number = self.pass(length);
            self.continued = None;
            if std::mem::replace(&mut self.is_skipping, goes_on) {
                self.number -= 1;
            } else {
                let message = format!("the line has more than {} bytes", self.limit);
                self.ahead.push_back(Err(faulty(number, None, message)));
            }
            return;
        }
        self.binary += usize::from(is_binary(bytes));
        let text = String::from_utf8_lossy(bytes);
        let mut text = if text.is_ascii() { text.into_owned() } else { plain(&text) };
        let number = self.pass(length);
        self.remove_comments(number, &mut text);
        let goes_on = text.len() >= SHORTEST_CONTINUED && text.find('\\') == Some(text.len() - 1);
        text.truncate(text.len() - usize::from(goes_on));
        let line = match self.continued.take() {
            Some(line) => Line { text: line.text + &text, ..line },
            None => Line { number, text, counted: Cell::default() },
        };
        let is_blank = |line: &Line| line.text.trim().is_empty();
        if goes_on {
            self.continued = Some(line);
        } else if !(is_blank(&line)
            && matches!(self.ahead.back(), Some(Ok(last)) if is_blank(last)))
        {
            self.ahead.push_back(Ok(line));
        }
    }

    fn remove_comments(&mut self, number: usize, text: &mut String) {
        if self.comment.is_none() {
            self.comment = match text.trim() {
                "%{" => Some((number, "%}")),
                start if start.starts_with("/*") => Some((number, "*/")),
                _ => None,
            };
        }
        if let Some((_, close)) = self.comment {
            let Some(end) = text.find(close).map(|at| at + close.len()) else {
                return text.clear();
            };
            text.replace_range(..end, &" ".repeat(text[..end].chars().count()));
            self.comment = None;
        }
        let bytes = text.as_bytes();
        let is_mark = |byte: u8| matches!(byte, b'#' | b'%' | b'/');
        if let Some(at) = (0..bytes.len()).find(|&at| is_mark(bytes[at]) && is_comment(bytes, at)) {
            text.truncate(at);
        }
    }
}

fn line_end(bytes: &[u8]) -> Option<usize> {
    bytes.iter().position(|&byte| byte == b'\n' || byte == b'\r')
}

/// Whether a comment starts at `at`: `#`, MATLAB's `%` or Magma's `//`.
fn is_comment(bytes: &[u8], at: usize) -> bool {
    let before = at.checked_sub(1).map(|before| bytes[before]);
    // Otherwise it is `50%` or Julia's `1//2`.
    let stands_apart = before.is_none_or(|byte| b" \t;,])".contains(&byte));
    let rest = &bytes[at + 1..];
    match bytes[at] {
        b'#' => before != Some(b'#') && !is_spreadsheet_error(rest, before),
        b'%' => {
            // PARI prints a result as `%1 = [..]`.
            let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            stands_apart && !(digits > 0 && rest[digits..].starts_with(b" ="))
        }
        _ => stands_apart && rest.starts_with(b"/"),
    }
}

/// Whether `#` and then `rest` start with a cell such as `#N/A`, `#WERT!` or `####`.
fn is_spreadsheet_error(rest: &[u8], before: Option<u8>) -> bool {
    let is_separator = |byte: &u8| b",;\t\"".contains(byte);
    let hashes = rest.iter().take_while(|&&byte| byte == b'#').count();
    if hashes > 0 {
        return rest.get(hashes).is_some_and(is_separator) || before == Some(b',');
    }
    let is_part = |byte: &&u8| byte.is_ascii_uppercase() || b"/0_".contains(byte) || **byte > 0x7f;
    let (name, rest) = rest.split_at(rest.iter().take_while(is_part).count());
    let is_missing = [&b"N/A"[..], b"NV", b"N/D", b"N/B"].contains(&name);
    is_missing || name.len() > 2 && matches!(rest.first(), Some(b'!' | b'?'))
}
