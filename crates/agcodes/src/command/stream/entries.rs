//! Joining the lines of a file into words, hard or soft, of one row or several.

use std::io::Read;

use crate::dynamic::erased::{AnyCode, AnyWord};
use crate::dynamic::words::{Note, ParsedRatios, RatioReader};
use crate::{ParsedWord, WordError, WordReader};

use super::Input;
use crate::command::Result;

/// What each line of the input holds.
#[derive(Clone, Copy)]
pub(crate) enum Row {
    /// So many symbols.
    Symbols(usize),
    /// A ratio for each bit of a codeword.
    Ratios,
}

pub(crate) struct Word {
    /// The number of words before it, faulty ones too.
    pub(crate) index: u64,
    pub(crate) line: usize,
    pub(crate) word: AnyWord,
}

pub(super) enum Entry {
    Word(Word),
    /// The line on which a faulty word starts, and a message for each of its faulty rows.
    Faulty(usize, Vec<String>),
    Note(Note),
    /// Why nothing more can be read.
    End(WordError),
}

impl Entry {
    pub(super) fn word(&self) -> Option<&Word> {
        match self {
            Self::Word(word) => Some(word),
            _ => None,
        }
    }
}

enum Reader {
    Symbols(WordReader<Box<dyn Read + Send>>),
    Ratios(RatioReader<Box<dyn Read + Send>>),
}

/// The rows of a word so far.
#[derive(Default)]
struct Rows {
    line: usize,
    count: usize,
    labels: Vec<u64>,
    erasures: Vec<usize>,
    ratios: Vec<f64>,
    faults: Vec<String>,
}

pub(super) struct Entries {
    code: AnyCode,
    reader: Reader,
    depth: usize,
    rows: Rows,
    index: u64,
    is_finished: bool,
}

impl Entries {
    pub(super) fn new(
        code: &AnyCode,
        input: &Input,
        bytes: Box<dyn Read + Send>,
        row: Row,
    ) -> Result<Self> {
        let reader = match row {
            Row::Symbols(length) => {
                Reader::Symbols(code.reader(bytes, length).with_options(input.options()))
            }
            Row::Ratios => {
                let bits = code.length() * code.field().order().ilog2() as usize;
                Reader::Ratios(RatioReader::new(bytes, bits).with_options(input.options()))
            }
        };
        let (code, depth) = (code.clone(), input.depth()?);
        Ok(Self { code, reader, depth, rows: Rows::default(), index: 0, is_finished: false })
    }

    /// The entries of the lines that have arrived, which may be none; `None` at the end.
    pub(super) fn next_batch(&mut self) -> Option<Vec<Entry>> {
        if self.is_finished {
            return None;
        }
        let mut entries = Vec::new();
        let notes = match &mut self.reader {
            Reader::Symbols(reader) => {
                let (batch, notes) = (reader.next_batch(), reader.take_notes());
                self.take(batch, Rows::add_symbols, &mut entries);
                notes
            }
            Reader::Ratios(reader) => {
                let (batch, notes) = (reader.next_batch(), reader.take_notes());
                self.take(batch, Rows::add_ratios, &mut entries);
                notes
            }
        };
        if !notes.is_empty() {
            entries.splice(..0, notes.into_iter().map(Entry::Note));
            entries.sort_by_key(|entry| match entry {
                Entry::Word(Word { line, .. })
                | Entry::Faulty(line, _)
                | Entry::Note(Note { line, .. }) => *line,
                Entry::End(_) => usize::MAX,
            });
        }
        Some(entries)
    }

    fn take<T>(
        &mut self,
        batch: Vec<std::result::Result<T, WordError>>,
        add: fn(&mut Rows, T) -> usize,
        entries: &mut Vec<Entry>,
    ) {
        self.is_finished = batch.is_empty();
        entries.reserve(batch.len() / self.depth);
        for item in batch {
            let line = match item {
                Ok(row) => add(&mut self.rows, row),
                Err(error @ WordError::Faulty { line, .. }) => {
                    self.rows.faults.push(error.to_string());
                    line
                }
                Err(error) => {
                    entries.push(Entry::End(error));
                    continue;
                }
            };
            self.rows.line = if self.rows.count == 0 { line } else { self.rows.line };
            self.rows.count += 1;
            if self.rows.count == self.depth {
                entries.push(self.finish_word());
            }
        }
        if let (true, Rows { line, count: count @ 1.., .. }) = (self.is_finished, &self.rows) {
            let depth = self.depth;
            let message = format!(
                "line {line}: the last word has only {count} of the {depth} lines that --interleave asks for"
            );
            self.rows.faults.push(message);
            entries.push(self.finish_word());
        }
    }

    fn finish_word(&mut self) -> Entry {
        let Rows { line, labels, erasures, ratios, faults, .. } = std::mem::take(&mut self.rows);
        let index = self.index;
        self.index += 1;
        let word = match self.reader {
            _ if !faults.is_empty() => return Entry::Faulty(line, faults),
            Reader::Symbols(_) => Ok(AnyWord::new(labels, erasures)),
            Reader::Ratios(_) => self.code.word_from_bit_ratios(ratios),
        };
        match word {
            Ok(word) => Entry::Word(Word { index, line, word: word.with_depth(self.depth) }),
            Err(error) => Entry::Faulty(line, vec![format!("line {line}: {error}")]),
        }
    }
}

/// Each adds a row, and gives its line.
impl Rows {
    fn add_symbols(&mut self, row: ParsedWord) -> usize {
        let (line, (labels, erasures)) = (row.line(), row.into_parts());
        if self.labels.is_empty() {
            (self.labels, self.erasures) = (labels, erasures);
        } else {
            self.erasures.extend(erasures.iter().map(|position| self.labels.len() + position));
            self.labels.extend(labels);
        }
        line
    }

    fn add_ratios(&mut self, row: ParsedRatios) -> usize {
        self.ratios.extend(row.ratios());
        row.line()
    }
}
