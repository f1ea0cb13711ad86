//! Words in brackets, as interpreters print them and as people type them there.

use std::collections::VecDeque;

use super::cells::{Cell, field_end, is_operator, is_space, skip_blanks, symbol_end};
use super::draft::{Draft, Size};
use super::lines::Line;
use super::shape::{Opening, after_labels, opening, vector_start};
use super::symbols::Symbols;
use super::{Item, faulty};
use crate::text::quoted;

const DEEPEST: usize = 64;
/// The notation is learnt from this much text before any of it is read.
const OBSERVED_BYTES: usize = 1 << 14;
/// The most words that wait for the field which their call may state after them.
const MOST_HELD: usize = 1 << 16;
/// Parts of the names of functions that put symbols in another order.
const REORDERING: [&str; 7] = ["flip", "revers", "transpos", "cbind", "sort", "roll", "shift"];
const FIELDS: [&str; 4] = ["GF(", "galois.GF(", "FiniteField(", "GaloisField("];

enum Frame {
    List,
    Call {
        /// Whether it is MATLAB's `gf(x, m, modulus)`.
        is_matlab: bool,
        /// Whether it may state the field after its list.
        states_field: bool,
        has_list: bool,
        /// The arguments after the list.
        options: usize,
    },
}

/// Reads brackets over any number of lines. An innermost list is a word, or a MATLAB matrix whose
/// rows end at semicolons or at the ends of lines.
pub(super) struct Vectors {
    size: Size,
    frames: Vec<Frame>,
    /// The line of the outermost bracket.
    opened: usize,
    /// The finished lines of the innermost list, and the one being read. A comma joins two lines.
    parts: Vec<Draft>,
    current: Option<Draft>,
    /// Whether that list has turned out to be a matrix with a row on each line.
    is_by_lines: bool,
    wants_symbol: bool,
    /// Words that what follows them may still spoil; those from `group` on share a bracket.
    held: Vec<Item>,
    group: usize,
    group_words: usize,
    /// What is wrong with every word in the outermost bracket.
    flaw: Option<String>,
    observed: usize,
}

impl Vectors {
    pub(super) fn new(size: Size) -> Self {
        Self {
            size,
            frames: Vec::new(),
            opened: 0,
            parts: Vec::new(),
            current: None,
            is_by_lines: false,
            wants_symbol: false,
            held: Vec::new(),
            group: 0,
            group_words: 0,
            flaw: None,
            observed: 0,
        }
    }

    pub(super) fn is_open(&self) -> bool {
        !self.frames.is_empty()
    }

    /// Whether the next text is an argument of a call, and not a symbol.
    pub(super) fn is_in_call(&self) -> bool {
        matches!(self.frames.last(), Some(Frame::Call { .. }))
    }

    /// Whether the last line ended in the middle of a word, at a comma.
    pub(super) fn is_in_word(&self) -> bool {
        self.current.is_some()
    }

    pub(super) fn read(
        &mut self,
        symbols: &mut Symbols,
        line: &Line,
        span: Cell,
        ready: &mut VecDeque<Item>,
    ) {
        let text = &line.text[..span.end];
        let bytes = text.as_bytes();
        if let Some(elements) = symbols.elements().filter(|_| self.observed < OBSERVED_BYTES) {
            self.observed += span.len();
            let sums = text[span.start..].replace(" + ", "+");
            for piece in sums.split([' ', '\t', ',', ';', '[', ']', '"']) {
                // Not the name of a call such as `vector(GF(2^4), ..)`, nor what is assigned.
                let piece = piece.trim_matches(['(', ')']);
                if !piece.contains('=') && !piece.contains("GF(") {
                    elements.observe(piece);
                }
            }
        }
        let (mut at, mut is_continued) = (span.start, false);
        while let Some(&byte) = bytes.get(at) {
            at = match byte {
                _ if is_space(byte) || byte == b'|' => at + 1,
                b',' | b';' | b')' | b']' | b'}' if !self.is_open() => at + 1,
                b',' => {
                    if std::mem::replace(&mut self.wants_symbol, true) && !self.is_in_call() {
                        self.draft(line).read(symbols, line, at..at);
                    }
                    at + 1
                }
                b';' => {
                    self.end_row();
                    at + 1
                }
                b')' | b']' | b'}' => {
                    self.close(symbols);
                    self.suffix(text, span.start, at + 1)
                }
                // MATLAB continues a line so. NumPy's dots for a row left out stand alone.
                b'.' if text[at..].trim_end() == "..." && !text[..at].trim().is_empty() => {
                    is_continued = true;
                    break;
                }
                _ => self.item(symbols, line, text, at),
            };
        }
        if !is_continued && !self.wants_symbol {
            self.end_line();
        }
        let waits = |frame: &Frame| matches!(frame, Frame::Call { states_field: true, .. });
        if !self.frames.iter().any(waits) || self.held.len() > MOST_HELD {
            ready.extend(self.held.drain(..));
            self.group = 0;
        }
    }

    /// Ends whatever is open, as a fault.
    pub(super) fn abandon(&mut self, ready: &mut VecDeque<Item>) {
        self.give_up();
        ready.extend(self.held.drain(..));
        self.group = 0;
    }

    fn give_up(&mut self) {
        if self.is_open() && !self.abandon_list() {
            self.held.push(Err(faulty(self.opened, None, "the bracket is never closed")));
        }
        self.frames.clear();
    }

    /// Reports the innermost list as unclosed, if it holds symbols. Whole rows after its first
    /// line are words all the same.
    fn abandon_list(&mut self) -> bool {
        self.parts.extend(self.current.take());
        let Some(first) = self.parts.first() else { return false };
        self.held.push(Err(faulty(first.line(), None, "the bracket is never closed")));
        for part in std::mem::take(&mut self.parts).into_iter().skip(1).filter(Draft::is_full) {
            self.emit(part);
        }
        true
    }

    /// Reads the opening, argument or symbol at `at`, and gives its end.
    fn item(&mut self, symbols: &mut Symbols, line: &Line, text: &str, at: usize) -> usize {
        let bytes = text.as_bytes();
        let is_field = self.is_in_call() && field_order(&text[at..]).is_some();
        if let Some(opening) = opening(text, at).filter(|_| !is_field) {
            return self.open(symbols, line, text, &opening);
        }
        if !self.is_open() {
            return vector_start(text, after_labels(text, at))
                .filter(|&next| next > at)
                .unwrap_or_else(|| {
                    self.spoil(format!("{} follows the bracket", quoted(text[at..].trim())));
                    text.len()
                });
        }
        let end = match symbol_end(bytes, at) {
            end if end == at => text.ceil_char_boundary(at + 1),
            end => end,
        };
        let run = symbols.digits(&text[at..end]).map(|(digits, width)| digits.len() / width);
        let is_quoted = at > 0 && bytes[at - 1] == b'"';
        let is_word = run == Some(self.size.length) || run.is_some() && is_quoted;
        self.wants_symbol = false;
        if is_word && self.current.is_none() && self.parts.is_empty() {
            let mut draft = Draft::new(line.number, self.size);
            draft.read_digits(symbols, line, at..end);
            self.note_list();
            self.emit(draft);
        } else if self.is_in_call() {
            let end = field_end(bytes, at, b",)]}");
            self.argument(symbols, text[at..end].trim());
            return end;
        } else {
            self.draft(line).read(symbols, line, at..end);
        }
        end
    }

    fn draft(&mut self, line: &Line) -> &mut Draft {
        self.current.get_or_insert_with(|| Draft::new(line.number, self.size))
    }

    fn note_list(&mut self) {
        if let Some(Frame::Call { has_list, .. }) = self.frames.last_mut() {
            *has_list = true;
        }
    }

    fn open(&mut self, symbols: &mut Symbols, line: &Line, text: &str, opening: &Opening) -> usize {
        if self.frames.len() == DEEPEST {
            self.give_up();
            return text.len();
        }
        if self.abandon_list() {
            self.frames.pop();
        }
        if !self.is_open() {
            (self.opened, self.flaw) = (line.number, None);
            (self.group, self.group_words) = (self.held.len(), 0);
        }
        self.note_list();
        (self.is_by_lines, self.wants_symbol) = (false, true);
        self.check_field(symbols, opening.parent);
        let Some(function) = opening.function else {
            self.frames.push(Frame::List);
            return self.after_universe(symbols, text, opening.end);
        };
        let name = function.to_ascii_lowercase();
        if name == "t" || REORDERING.iter().any(|part| name.contains(part)) {
            self.spoil(format!("{} is not evaluated; paste its result", quoted(function)));
        }
        self.frames.push(Frame::Call {
            is_matlab: function == "gf",
            states_field: name == "gf" || name == "codeword",
            has_list: false,
            options: 0,
        });
        opening.end
    }

    /// Passes over the `GF(7) |` that may start a sequence in Magma.
    fn after_universe(&mut self, symbols: &mut Symbols, text: &str, at: usize) -> usize {
        let bytes = text.as_bytes();
        let start = skip_blanks(bytes, at);
        if !bytes.get(start).is_some_and(|byte| b"FGK".contains(byte)) {
            return at;
        }
        let end = symbol_end(bytes, start);
        if bytes.get(skip_blanks(bytes, end)) != Some(&b'|') {
            return at;
        }
        self.check_field(symbols, &text[start..end]);
        end
    }

    fn check_field(&mut self, symbols: &mut Symbols, text: &str) {
        if let (Some(order), Some(elements)) = (field_order(text), symbols.elements())
            && let Err(why) = elements.check_order(order, false)
        {
            self.spoil(why);
        }
    }

    /// Checks what an argument beside the list says of the field.
    fn argument(&mut self, symbols: &mut Symbols, argument: &str) {
        self.check_field(symbols, argument);
        let (Some(Frame::Call { is_matlab, has_list, options, .. }), Some(elements)) =
            (self.frames.last_mut(), symbols.elements())
        else {
            return;
        };
        *options += usize::from(*has_list);
        let checked = match (argument.strip_prefix("order="), argument.parse::<u64>()) {
            (Some(order), _) => elements.check_order(order, true),
            (_, Ok(m)) if *is_matlab && *options == 1 => {
                elements.check_order(&format!("2^{m}"), true)
            }
            (_, Ok(modulus)) if *is_matlab && *options == 2 => {
                elements.check_matlab_modulus(Some(modulus))
            }
            _ => Ok(()),
        };
        checked.unwrap_or_else(|why| self.spoil(why));
    }

    fn close(&mut self, symbols: &mut Symbols) {
        self.wants_symbol = false;
        self.end_list();
        self.is_by_lines = false;
        match (self.frames.pop(), symbols.elements()) {
            (Some(Frame::Call { has_list: false, .. }), _) => {
                self.spoil("this call holds no list of symbols".to_owned());
            }
            (Some(Frame::Call { is_matlab: true, options: 1, .. }), Some(elements)) => {
                elements.check_matlab_modulus(None).unwrap_or_else(|why| self.spoil(why));
            }
            _ => {}
        }
        if !self.is_open() && self.group_words == 0 {
            let message = self.flaw.clone().unwrap_or_else(|| self.size.mismatch(0));
            self.held.push(Err(faulty(self.opened, None, message)));
        }
    }

    /// Passes over what acts on the bracket before `at`, where that leaves its words as they are.
    fn suffix(&mut self, text: &str, from: usize, at: usize) -> usize {
        let bytes = text.as_bytes();
        let next = skip_blanks(bytes, at);
        let is_quoted =
            || text[from..].trim_start().starts_with('\'') || text[..from].ends_with('\'');
        let marks = ["'", ".'", "~", ".T"];
        if let Some(mark) = marks.iter().find(|mark| text[at..].starts_with(**mark)) {
            if self.group_words > 1 && !is_quoted() {
                self.spoil(
                    "a transposed matrix is not read; write one word in each row".to_owned(),
                );
            }
            return at + mark.len();
        }
        if let Some(rest) = text[at..].strip_prefix('[') {
            let inside = &rest[..rest.bytes().take(DEEPEST).position(|b| b == b']').unwrap_or(0)];
            if inside.contains(':') {
                self.spoil(format!(
                    "{} is not evaluated; paste its result",
                    quoted(&text[at..at + inside.len() + 2])
                ));
                return at + inside.len() + 2;
            }
        }
        if text[next..].starts_with("...")
            || !bytes.get(next).is_some_and(|&byte| is_operator(byte) || byte == b'.')
        {
            return at;
        }
        // GAP takes integers into a field by multiplying them by its one.
        let end = field_end(bytes, next, b",;)]}");
        let factor = text[next..end].replace(' ', "");
        let is_one = |rest: &str| rest.split_once(')').is_some_and(|(_, power)| power == "^0");
        let is_identity = factor == "*Z(2)"
            || factor.strip_prefix("*Z(").is_some_and(is_one)
            || factor.starts_with("*One(")
                && field_end(factor.as_bytes(), 5, b")") + 1 == factor.len();
        if !is_identity {
            let operation = quoted(text[next..end].trim());
            self.spoil(format!("{operation} is not evaluated; paste its result"));
        }
        end
    }

    /// At the end of a line that does not go on.
    fn end_line(&mut self) {
        let Some(part) = self.current.take() else { return };
        let is_row = part.is_full();
        match self.parts.len() {
            // Too many lines for a word: only their total is still of use.
            count if count > self.size.length => self.parts[count - 1].append(part),
            _ => self.parts.push(part),
        }
        self.is_by_lines |= is_row && self.parts.len() > 1;
        if self.is_by_lines {
            self.emit_parts();
        }
    }

    /// At a semicolon, which ends a row of a matrix or one symbol of a column.
    fn end_row(&mut self) {
        self.wants_symbol = false;
        let is_column = self.size.length > 1
            && self.group_words == 0
            && self.current.as_ref().is_some_and(|part| part.count() == 1);
        if is_column { self.end_line() } else { self.end_list() }
    }

    fn end_list(&mut self) {
        self.parts.extend(self.current.take());
        if self.is_by_lines || self.parts.last().is_some_and(Draft::is_full) {
            return self.emit_parts();
        }
        let mut parts = std::mem::take(&mut self.parts).into_iter();
        if let Some(mut whole) = parts.next() {
            for part in parts {
                whole.append(part);
            }
            self.emit(whole);
        }
    }

    fn emit_parts(&mut self) {
        for part in std::mem::take(&mut self.parts) {
            self.emit(part);
        }
    }

    fn emit(&mut self, draft: Draft) {
        self.group_words += 1;
        self.held.push(match &self.flaw {
            Some(flaw) => Err(faulty(draft.line(), None, flaw)),
            None => draft.finish(),
        });
    }

    /// Makes every word of the outermost bracket a fault, those before this point too.
    fn spoil(&mut self, why: String) {
        if self.flaw.is_some() {
            return;
        }
        for item in &mut self.held[self.group..] {
            if let Ok(word) = item {
                *item = Err(faulty(word.line, None, &why));
            }
        }
        if self.held.len() - self.group < self.group_words {
            self.held.push(Err(faulty(self.opened, None, &why)));
        }
        self.flaw = Some(why);
    }
}

/// The arguments of the `GF(..)` with which `text` starts, unless they are a list.
fn field_order(text: &str) -> Option<&str> {
    let rest = FIELDS.iter().find_map(|name| text.strip_prefix(name))?;
    let length = rest.bytes().take(DEEPEST).position(|byte| b")[".contains(&byte))?;
    rest[length..].starts_with(')').then(|| &rest[..length])
}
