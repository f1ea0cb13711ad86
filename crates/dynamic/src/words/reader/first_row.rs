//! Whether a line before the first word is a header.

use std::io::Read;

use super::{Reader, SAMPLE_LINES};
use crate::words::cells::strictly;
use crate::words::header::{Names, is_index_name, is_prose, is_title, whole_number};
use crate::words::layout::Row;
use crate::words::lines::Line;
use crate::words::shape::{Shape, shape};
use crate::words::symbols::Symbols;

/// What a first row of valid cells is.
pub(super) enum FirstRow {
    Word,
    Header,
    Either,
}

/// The lines that follow the first row.
#[derive(Default)]
pub(super) struct Following {
    pub(super) rows: Vec<Row>,
    has_data: bool,
    is_underlined: bool,
}

impl Reader {
    /// Whether all these names are labels or ratios.
    pub(super) fn are_symbols(&mut self, names: &Names) -> bool {
        match self.symbols.elements() {
            Some(all) if all.is_hexadecimal() => {
                names.filled().all(|name| all.hexadecimal(name).is_some())
            }
            Some(all) => names
                .filled()
                .all(|name| whole_number(name).is_some_and(|label| label < all.order())),
            None => names.filled().all(|name| name.parse::<f64>().is_ok()),
        }
    }

    /// The lines that have arrived after the current one. With `wait`, at least one word among them.
    pub(super) fn following(&mut self, input: &mut dyn Read, wait: bool) -> Following {
        let mut following = Following::default();
        for index in 0..SAMPLE_LINES {
            let Some(Ok(line)) = self.lines.peek(input, index, wait && !following.has_data) else {
                break;
            };
            match shape(&line.text) {
                _ if matches!(&self.header, Some((header, _)) if *header == line.text) => {}
                Shape::Rule | Shape::Underlines => following.is_underlined |= index == 0,
                Shape::Blank | Shape::Empty | Shape::Caption => {}
                Shape::Row(start) => {
                    following.rows.push(Row { line: line.clone(), start });
                    following.has_data = true;
                }
                _ => {
                    following.has_data = true;
                    break;
                }
            }
        }
        following
    }

    /// Says what a line is that no word has come before.
    pub(super) fn first_row(&mut self, input: &mut dyn Read, row: &Row, shape: Shape) -> FirstRow {
        let (length, names) = (self.size.length, Names::of(&row.line.text));
        let (count, are_symbols) = (names.filled().count(), self.are_symbols(&names));
        let is_series =
            names.is_series(length) || names.unshuffled(length).is_some() && !are_symbols;
        let is_text =
            is_series && !are_symbols || is_title(&row.line, shape, length, &mut self.symbols);
        if is_text {
            let is_denied = self.options.header == Some(false) && count == length;
            return if is_denied { FirstRow::Word } else { FirstRow::Header };
        }
        // A title may have as many words as a header, but no numbers or separators in it.
        let has_header = self.headings.iter().any(|heading| {
            let names = Names::of(&heading.text);
            let is_table = names.separator.is_some() && names.names.len() >= length.min(count);
            is_table
                || names.counting().is_some_and(|run| run.columns.len() == count)
                || names.is_series(length)
                || names.names.len() == 1 && count == 1
        });
        match self.options.header {
            _ if has_header || !matches!(shape, Shape::Row(_)) => FirstRow::Word,
            Some(true) if !std::mem::replace(&mut self.has_declared_header, true) => {
                FirstRow::Header
            }
            Some(_) => FirstRow::Word,
            None if count == length
                && names.names.len() == length + 1
                && names.names[0].is_empty()
                && names.counting().is_none() =>
            {
                // A corner above an index makes a header of any names.
                let rows = self.following(input, false).rows;
                let is_indexed = |row: &Row| {
                    let cells = strictly(&row.line.text, names.separator);
                    cells.len() > length && row.line.text[cells[0].clone()].parse::<u64>().is_ok()
                };
                if !rows.is_empty() && rows.iter().all(is_indexed) {
                    FirstRow::Header
                } else {
                    FirstRow::Word
                }
            }
            None if is_series || names.counting().is_some() => {
                let following = self.following(input, names.separator.is_some() || !are_symbols);
                self.counting_row(&row.line, &names, &following)
            }
            None => FirstRow::Word,
        }
    }

    /// Says what a first row such as `0,1,2,3` or `id,1,2,3,4` is, by the rows below it.
    fn counting_row(&mut self, line: &Line, names: &Names, following: &Following) -> FirstRow {
        let length = self.size.length;
        // pandas prints the name of the index on a line of its own.
        let rows = following.rows.iter().take(2).map(|row| Names::of(&row.line.text).names);
        let is_index_name_alone = |cells: &Vec<&str>| matches!(cells[..], [name] if name.starts_with(char::is_alphabetic));
        let next = rows.into_iter().find(|cells| !is_index_name_alone(cells)).unwrap_or_default();
        let next_counts = matches!(next.first().and_then(|cell| whole_number(cell)), Some(0 | 1));
        if let Some(run) = names.counting() {
            let is_whole = run.columns.len() == length;
            let mut others = names.filled().filter(|name| whole_number(name).is_none()).peekable();
            let is_header = if others.peek().is_some() {
                let is_number =
                    |at: usize| next.get(at).is_some_and(|cell| cell.parse::<f64>().is_ok());
                let is_named = is_index_name(names.names[0]) && (is_whole || next_counts);
                // In `w1,0,1,2` above `w2,5,5,5` the rows are named, and this one is a word.
                let is_corner =
                    is_number(0) || !next.is_empty() && !names.names[0].contains(char::is_numeric);
                let are_names =
                    others.all(|name| is_prose(name, &mut self.symbols) || name.len() == 1);
                Some(is_named || is_whole && are_names && is_corner)
            } else if run.columns[0] > 0 && next.get(run.columns[0] - 1) != Some(&"") {
                Some(is_whole || run.lowest == 0 && next_counts)
            } else {
                (!is_whole || length == 1).then_some(false)
            };
            if let Some(is_header) = is_header {
                return if is_header { FirstRow::Header } else { FirstRow::Word };
            }
        }
        let is_indexed = next.len() == length + 1
            && (self.options.index == Some(true)
                || (names.separator.is_some() || line.text.starts_with(' ')) && next_counts);
        let has_fractions = matches!(self.symbols, Symbols::Ratios)
            && next.iter().any(|cell| cell.parse::<f64>().is_ok_and(|ratio| ratio.fract() != 0.0));
        match names.separator {
            _ if !following.has_data => FirstRow::Word,
            _ if is_indexed || following.is_underlined || !self.are_symbols(names) => {
                FirstRow::Header
            }
            Some(_) if has_fractions => FirstRow::Header,
            Some(_) => FirstRow::Either,
            None => FirstRow::Word,
        }
    }
}
