//! The reader itself, which knows neither the type of its input nor that of its field.

mod first_row;

use std::collections::VecDeque;
use std::io::{self, Read};

use self::first_row::FirstRow;
use super::cells::loosely;
use super::draft::{Draft, Size};
use super::header::Names;
use super::layout::{Evidence, Layout, Row, Selection, has_gap};
use super::lines::{Line, Lines};
use super::pieces::Pieces;
use super::shape::{Shape, only_list, shape};
use super::symbols::Symbols;
use super::vectors::Vectors;
use super::{Item, MAX_LINE_BYTES, Note, ParsedWord, ReadOptions, WordError, faulty, undecided};
use crate::text::NOT_TEXT;

const BYTES_PER_SYMBOL: usize = 256;
/// More lines of text than this are not a heading.
const MAX_HEADINGS: usize = 20;
/// The layout is decided from at most this many lines.
const SAMPLE_LINES: usize = 64;
/// After this many lines of words, control characters spoil only their own line.
const BINARY_LINES: usize = 2;
/// Notes that nobody takes are dropped beyond this many.
const MAX_NOTES: usize = 1 << 16;
const HEADER_OR_WORD: &str =
    "this row counts the columns, so it could be a header or a word; pass --header or --no-header";

const SCALED: &str =
    "the numbers below this factor are scaled and rounded; print them with `mat2str`";
const SUMMARY: &str = "GAP has left out the symbols; show them with `Print`";

pub(super) struct Reader {
    lines: Lines,
    symbols: Symbols,
    size: Size,
    options: ReadOptions,
    /// The lines of text before the first word.
    headings: Vec<Line>,
    /// The last of them, which comes again where files were joined, and whether it could be a word.
    header: Option<(String, bool)>,
    /// Whether a row has been skipped only because the user said that it is the header.
    has_declared_header: bool,
    layout: Option<Layout>,
    vectors: Vectors,
    pieces: Pieces,
    /// The number of lines so far that held words, faulty ones too.
    data_lines: usize,
    ready: VecDeque<Item>,
    notes: Vec<Note>,
    is_finished: bool,
}

impl Reader {
    pub(super) fn new(symbols: Symbols, size: Size) -> Self {
        let limit = size.length.saturating_mul(BYTES_PER_SYMBOL).saturating_add(MAX_LINE_BYTES);
        Self {
            lines: Lines::new(limit),
            symbols,
            size,
            options: ReadOptions::default(),
            headings: Vec::new(),
            header: None,
            has_declared_header: false,
            layout: None,
            vectors: Vectors::new(size),
            pieces: Pieces::None,
            data_lines: 0,
            ready: VecDeque::new(),
            notes: Vec::new(),
            is_finished: false,
        }
    }

    pub(super) fn with_options(self, options: ReadOptions) -> Self {
        let symbols = match self.symbols {
            Symbols::Elements(all) => {
                Symbols::Elements(Box::new(all.with_notation(options.notation)))
            }
            ratios => ratios,
        };
        Self { symbols, options, ..self }
    }

    pub(super) fn length(&self) -> usize {
        self.size.length
    }

    pub(super) fn take_notes(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.notes)
    }

    pub(super) fn next(&mut self, input: &mut dyn Read) -> Option<Item> {
        while !self.is_finished && self.ready.is_empty() {
            if !self.take_plain() {
                self.advance(input);
            }
        }
        self.ready.pop_front()
    }

    pub(super) fn next_batch(&mut self, input: &mut dyn Read) -> Vec<Item> {
        while !self.is_finished {
            if self.take_plain() {
                continue;
            }
            if !self.ready.is_empty() && !self.lines.is_ready() {
                break;
            }
            self.advance(input);
        }
        std::mem::take(&mut self.ready).into()
    }

    /// Takes the next line if it is a word as programs write it, without splitting it first.
    fn take_plain(&mut self) -> bool {
        let is_idle = !self.vectors.is_open() && self.pieces.is_none();
        let (true, Some(layout), Symbols::Elements(elements)) =
            (is_idle, &self.layout, &self.symbols)
        else {
            return false;
        };
        let bytes = self.lines.untouched();
        let is_header =
            matches!(&self.header, Some((text, _)) if bytes.starts_with(text.as_bytes()));
        if is_header || !layout.takes_bare_rows() {
            return false;
        }
        let Some((labels, length)) = elements.read_plain(bytes, self.size.length) else {
            return false;
        };
        let line = self.lines.pass(length);
        self.data_lines += 1;
        self.ready.push_back(Ok(ParsedWord { line, labels, erasures: Vec::new() }));
        true
    }

    fn advance(&mut self, input: &mut dyn Read) {
        let taken = match self.lines.next(input) {
            Some(Ok(line)) => self.take_line(input, line),
            Some(Err(error @ WordError::Io(_))) => Err(error),
            Some(Err(error)) => {
                self.end_words();
                self.ready.push_back(Err(error));
                Ok(())
            }
            None => Ok(()),
        };
        if taken.is_err() || self.lines.is_finished() {
            self.end_words();
            self.is_finished = true;
        }
        match (taken, self.headings.last()) {
            (Err(error), _) => self.ready.push_back(Err(error)),
            (Ok(()), Some(line)) if self.is_finished && self.data_lines == 0 => {
                let Size { length, noun } = self.size;
                let message =
                    format!("there is text here, but no word of {length} {noun}s follows");
                self.notes.retain(|note| note.line != line.number);
                self.ready.push_back(Err(faulty(line.number, None, message)));
            }
            _ => {}
        }
    }

    fn end_words(&mut self) {
        self.vectors.abandon(&mut self.ready);
        self.pieces.finish(&mut self.ready);
    }

    fn note(&mut self, line: usize, message: String) {
        if self.notes.len() < MAX_NOTES {
            self.notes.push(Note { line, message });
        }
    }

    /// An error ends the reading. Faults of single words go among the words.
    fn take_line(&mut self, input: &mut dyn Read, line: Line) -> Result<(), WordError> {
        let (shape, end) = (shape(&line.text), line.text.len());
        if self.data_lines == 0 && shape != Shape::Blank {
            self.lines.peek(input, SAMPLE_LINES, false);
        }
        if self.data_lines < BINARY_LINES && self.lines.is_binary() {
            self.pieces = Pieces::None;
            return Err(io::Error::other(NOT_TEXT).into());
        }
        if self.vectors.is_open() {
            if !self.interrupts_vector(&line, shape) {
                if !matches!(shape, Shape::Blank | Shape::Rule) {
                    self.vectors.read(&mut self.symbols, &line, 0..end, &mut self.ready);
                }
                return Ok(());
            }
            self.vectors.abandon(&mut self.ready);
        }
        if let Some((_, could_be_word)) = self.header.as_ref().filter(|it| it.0 == line.text) {
            if *could_be_word {
                let message = "this row repeats the header, but could be a word; remove it, or put it in brackets";
                self.ready.push_back(Err(faulty(line.number, None, message)));
            }
            self.pieces.finish(&mut self.ready);
            return Ok(());
        }
        let start = match shape {
            Shape::Blank => {
                self.pieces.pause(self.size, &mut self.ready);
                return Ok(());
            }
            Shape::Empty | Shape::Rule | Shape::Underlines if self.skips_filler(&line, shape) => {
                return Ok(());
            }
            Shape::Caption => return self.take_caption(line),
            Shape::Scale => return Err(undecided(line.number, SCALED.to_owned())),
            Shape::Summary => {
                self.data_lines += 1;
                self.pieces.finish(&mut self.ready);
                self.ready.push_back(Err(faulty(line.number, None, SUMMARY)));
                return Ok(());
            }
            Shape::Object => {
                self.take_object(&line);
                return Ok(());
            }
            Shape::Columns(first) if self.data_lines == 0 || first > 0 => {
                self.pieces.begin_block(first, &mut self.ready);
                return Ok(());
            }
            Shape::Wrapped(_, start) | Shape::Vector(start) | Shape::Row(start) => start,
            _ => 0,
        };
        let row = Row { line, start };
        if self.data_lines == 0 && self.headings.len() < MAX_HEADINGS && !self.pieces.wants_row() {
            match self.first_row(input, &row, shape) {
                FirstRow::Word => {}
                FirstRow::Header => {
                    self.take_heading(row.line);
                    return Ok(());
                }
                FirstRow::Either => {
                    self.data_lines += 1;
                    self.ready.push_back(Err(faulty(row.line.number, None, HEADER_OR_WORD)));
                    self.header = Some((row.line.text, true));
                    return Ok(());
                }
            }
        }
        self.data_lines += 1;
        match shape {
            Shape::Vector(_) => {
                self.pieces.finish(&mut self.ready);
                self.vectors.read(&mut self.symbols, &row.line, start..end, &mut self.ready);
            }
            Shape::Wrapped(first, _) => {
                let draft = self.pieces.wrapped(&row.line, first, self.size, &mut self.ready);
                draft.read_all(&mut self.symbols, &row.line, &row.cells(None));
            }
            _ if self.pieces.wants_row() => {
                self.pieces.read_row(&mut self.symbols, &row.line, &row.cells(None), self.size);
            }
            _ => {
                let layout = match self.layout.take() {
                    Some(layout) => layout,
                    None => self.decide(input, &row)?,
                };
                self.take_row(&layout, &row);
                self.layout = Some(layout);
            }
        }
        Ok(())
    }

    /// Whether a line starts another word, although a bracket is still open.
    fn interrupts_vector(&self, line: &Line, shape: Shape) -> bool {
        let text = line.text.trim_end();
        match shape {
            _ if self.vectors.is_in_call() => false,
            Shape::Vector(start) => text[..start].contains(['=', ':', '>']),
            Shape::Row(_) => {
                self.vectors.is_in_word()
                    && !text.contains([')', ']', '}'])
                    && !text.ends_with([',', '.', ';'])
                    && loosely(text, 0..text.len(), None).len() == self.size.length
            }
            _ => false,
        }
    }

    /// Passes over a line without symbols, unless it could be a word of which all are missing.
    fn skips_filler(&mut self, line: &Line, shape: Shape) -> bool {
        let is_in_column = self.pieces.is_in_column(self.size);
        let text = line.text.trim();
        match shape {
            _ if self.data_lines == 0 && shape != Shape::Empty => return true,
            Shape::Empty if is_in_column && text.contains('"') => return false,
            Shape::Empty
                if loosely(&line.text, 0..line.text.len(), None).len()
                    >= self.size.length.max(2) =>
            {
                self.note(line.number, "skipped as an empty row".to_owned());
            }
            Shape::Underlines if !(self.data_lines == 1 && text.starts_with('|')) => return false,
            // It could be a string of digits with a dash for each.
            Shape::Rule
                if text.len() == self.size.length || is_in_column || self.size.length == 1 =>
            {
                self.note(line.number, "skipped as a rule".to_owned());
            }
            _ => {}
        }
        self.pieces.pause(self.size, &mut self.ready);
        true
    }

    fn take_object(&mut self, line: &Line) {
        self.data_lines += 1;
        self.pieces.finish(&mut self.ready);
        let Some(list) = only_list(&line.text) else {
            let message = "this JSON object holds no list or several; keep the word alone";
            return self.ready.push_back(Err(faulty(line.number, None, message)));
        };
        self.vectors.read(&mut self.symbols, line, list, &mut self.ready);
        self.vectors.abandon(&mut self.ready);
    }

    fn take_caption(&mut self, line: Line) -> Result<(), WordError> {
        // MATLAB's `x = GF(2^3) array. Primitive polynomial = D^3+D+1 (11 decimal)`.
        let between = |open: &str, close: &str| {
            let head = line.text.split_once(close)?.0;
            Some(head.rsplit_once(open)?.1)
        };
        if let (Some(order), Some(elements)) = (between("GF(", ") array"), self.symbols.elements())
        {
            let modulus = between("(", " decimal)").and_then(|label| label.parse().ok());
            elements
                .check_order(order, true)
                .and_then(|()| modulus.map_or(Ok(()), |_| elements.check_matlab_modulus(modulus)))
                .map_err(|why| undecided(line.number, why))?;
        }
        self.pieces.finish(&mut self.ready);
        self.note(line.number, "skipped as a heading".to_owned());
        if self.data_lines == 0 && self.headings.is_empty() {
            self.headings.push(line);
        }
        Ok(())
    }

    fn take_heading(&mut self, line: Line) {
        let names = Names::of(&line.text);
        let could_be_word = names.names.len() == self.size.length && self.are_symbols(&names);
        self.note(line.number, "skipped as a heading".to_owned());
        // A column named `0` is likely to hold a 0.
        let is_one_symbol = names.names.len() == 1 && self.are_symbols(&names);
        self.header = (!is_one_symbol).then(|| (line.text.clone(), could_be_word));
        self.headings.push(line);
    }

    fn decide(&mut self, input: &mut dyn Read, first: &Row) -> Result<Layout, WordError> {
        let (cells, length) = (first.cells(None), self.size.length);
        let mut filled = cells.iter().filter(|cell| !cell.is_empty());
        let count = filled.clone().count();
        // An ordinary first word is answered without waiting for the second.
        let is_open = match filled.next().map(|cell| &first.line.text[cell.clone()]) {
            Some(cell) if count == 1 => {
                length > 1 && self.symbols.digits(cell).is_none() && !cell.contains([' ', ','])
            }
            _ => count == length && has_gap(&cells) || count != length && !self.headings.is_empty(),
        };
        let mut rows = self.following(input, is_open).rows;
        rows.insert(0, Row { line: first.line.clone(), start: first.start });
        let evidence = Evidence {
            length,
            headings: &self.headings,
            rows: &rows,
            index: self.options.index,
            is_header_declared: self.options.header == Some(true),
        };
        let layout = Layout::decide(&evidence, &mut self.symbols)?;
        if !layout.ignored.is_empty() {
            let message =
                format!("these columns are not read as symbols: {}", layout.ignored.join(", "));
            self.note(first.line.number, message);
        }
        if layout.is_shuffled() {
            let message =
                "the columns are read in the order of their names, unless --header is given";
            self.note(first.line.number, message.to_owned());
        }
        Ok(layout)
    }

    fn take_row(&mut self, layout: &Layout, Row { line, start }: &Row) {
        let selection = layout.select(line, *start);
        if let (true, Ok(Selection::Cells(cells))) = (layout.is_column, &selection)
            && let [cell] = &cells[..]
        {
            // pandas names a column 0.
            let may_be_named = self.data_lines == 1
                && self.headings.is_empty()
                && self.options.header.is_none()
                && line.text[cell.clone()] == *"0";
            let draft = self.pieces.column(line, may_be_named, self.size, &mut self.ready);
            return draft.read(&mut self.symbols, line, cell.clone());
        }
        self.pieces.finish(&mut self.ready);
        let cells = match selection {
            Ok(Selection::Cells(cells)) => cells,
            Ok(Selection::Vector(cell)) => {
                self.vectors.read(&mut self.symbols, line, cell, &mut self.ready);
                return self.vectors.abandon(&mut self.ready);
            }
            Err(error) => return self.ready.push_back(Err(error)),
        };
        let (length, mut draft) = (self.size.length, Draft::new(line.number, self.size));
        let may_have_index = layout.may_have_index() && cells.len() == length + 1;
        if cells.len() < length && (cells.len() == 1 || layout.is_grouped) {
            for cell in cells {
                draft.read_digits(&mut self.symbols, line, cell);
            }
        } else if may_have_index && !cells.iter().any(|cell| cell.is_empty()) {
            let hint = "; if the first column only names the rows, pass --index";
            draft.spoil(faulty(line.number, None, self.size.mismatch(cells.len()) + hint));
        } else {
            draft.read_all(&mut self.symbols, line, &cells);
        }
        self.ready.push_back(draft.finish());
    }
}
