//! A word whose end has not been seen.

use super::cells::Cell;
use super::lines::Line;
use super::symbols::Symbols;
use super::{Item, ParsedWord, WordError, faulty};

/// How many cells make a word.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) length: usize,
    /// What messages call a cell.
    pub(super) noun: &'static str,
}

impl Size {
    pub(super) fn mismatch(self, count: usize) -> String {
        let (plural, verb) =
            (if count == 1 { "" } else { "s" }, if self.length == 1 { "is" } else { "are" });
        format!("{count} {}{plural}, but {} {verb} needed", self.noun, self.length)
    }
}

/// It keeps at most a word's worth of cells and the first fault, and counts the rest.
pub(super) struct Draft {
    size: Size,
    word: ParsedWord,
    count: usize,
    fault: Option<WordError>,
}

impl Draft {
    pub(super) fn new(line: usize, size: Size) -> Self {
        let word = ParsedWord { line, labels: Vec::new(), erasures: Vec::new() };
        Self { size, word, count: 0, fault: None }
    }

    pub(super) fn line(&self) -> usize {
        self.word.line
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn is_full(&self) -> bool {
        self.count == self.size.length
    }

    pub(super) fn read(&mut self, symbols: &mut Symbols, line: &Line, cell: Cell) {
        self.count += 1;
        if self.fault.is_some() || self.count > self.size.length && !cell.is_empty() {
            return;
        }
        if cell.is_empty() {
            return self.spoil(line.fault(
                cell.start,
                0,
                "a cell is empty; write `?` for an erasure",
            ));
        }
        match symbols.read(&line.text[cell.clone()]) {
            Ok(label) => {
                self.word.erasures.extend(label.is_none().then_some(self.count - 1));
                self.word.labels.push(label.unwrap_or(0));
            }
            Err(error) => self.spoil(line.fault(cell.start, error.column() - 1, error.message())),
        }
    }

    pub(super) fn read_all(&mut self, symbols: &mut Symbols, line: &Line, cells: &[Cell]) {
        self.word.labels.reserve(cells.len().min(self.size.length));
        for cell in cells {
            self.read(symbols, line, cell.clone());
        }
    }

    /// Reads each symbol of a run of digits, or else the cell as one.
    pub(super) fn read_digits(&mut self, symbols: &mut Symbols, line: &Line, cell: Cell) {
        let Some((digits, width)) = symbols.digits(&line.text[cell.clone()]) else {
            return self.read(symbols, line, cell);
        };
        if !digits.len().is_multiple_of(width) {
            let message = format!("{} digits, but each symbol has {width}", digits.len());
            self.spoil(line.fault(cell.start, 0, &message));
        }
        for start in (cell.end - digits.len()..cell.end).step_by(width) {
            let end = cell.end.min(start + width);
            let is_erased = line.text[start..end].bytes().all(|byte| byte == b'?');
            self.read(symbols, line, start..if is_erased { start + 1 } else { end });
        }
    }

    pub(super) fn spoil(&mut self, fault: WordError) {
        self.fault.get_or_insert(fault);
    }

    pub(super) fn append(&mut self, rest: Self) {
        if self.count + rest.count <= self.size.length {
            self.word.erasures.extend(rest.word.erasures.iter().map(|at| self.count + at));
            self.word.labels.extend(rest.word.labels);
        }
        self.count += rest.count;
        self.fault = self.fault.take().or(rest.fault);
    }

    pub(super) fn finish(self) -> Item {
        self.finish_with("")
    }

    /// The same, with `hint` after the message for a wrong number of cells.
    pub(super) fn finish_with(self, hint: &str) -> Item {
        match self.fault {
            Some(fault) => Err(fault),
            None if self.is_full() => Ok(self.word),
            None => Err(faulty(self.word.line, None, self.size.mismatch(self.count) + hint)),
        }
    }
}
