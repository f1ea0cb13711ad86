//! Words that are printed in pieces without brackets: down a column, or in blocks of columns.

use std::collections::VecDeque;

use super::cells::Cell;
use super::draft::{Draft, Size};
use super::lines::Line;
use super::symbols::Symbols;
use super::{Item, faulty};

#[derive(Default)]
pub(super) enum Pieces {
    #[default]
    None,
    Column(Column),
    /// R's `[1] 5 0 2`, continued by `[4] 1 7`.
    Wrapped(Draft),
    /// A matrix that MATLAB or R printed a few columns at a time.
    Blocks {
        rows: Vec<Draft>,
        /// The number of the block's first column, and the rows that it has had.
        first: usize,
        seen: usize,
        is_ragged: bool,
    },
}

/// One symbol a line, as `numpy.savetxt` writes a vector.
pub(super) struct Column {
    /// What came before the last empty line, and was too short for a word.
    before: Option<Draft>,
    current: Option<Draft>,
    /// The number of empty lines between symbols.
    gaps: usize,
    /// Whether the first line could be the column's name.
    may_be_named: bool,
}

impl Column {
    fn count(&self) -> usize {
        [&self.before, &self.current].into_iter().flatten().map(Draft::count).sum()
    }

    fn join(&mut self) {
        match (&mut self.before, self.current.take()) {
            (Some(before), Some(current)) => before.append(current),
            (None, current) => self.before = current,
            (_, None) => {}
        }
    }

    fn finish(mut self, ready: &mut VecDeque<Item>) {
        const HINT: &str =
            " in this column; an empty line ends a word, and --header skips a column's name";
        const NAME_OR_SYMBOL: &str = "this could be a symbol, or the column's name with an empty cell \
             below; pass --header or --no-header";
        if !self.current.as_ref().is_some_and(Draft::is_full) {
            self.join();
            // An empty line after every symbol is only spacing.
            let has_hole = (1..self.count().saturating_sub(1)).contains(&self.gaps);
            if let Some(draft) = self.before.as_mut().filter(|draft| draft.is_full())
                && has_hole
                && self.may_be_named
            {
                draft.spoil(faulty(draft.line(), None, NAME_OR_SYMBOL));
            }
        }
        let drafts = [self.before, self.current].into_iter().flatten();
        ready.extend(drafts.map(|draft| draft.finish_with(HINT)));
    }
}

impl Pieces {
    pub(super) fn is_none(&self) -> bool {
        matches!(self, Self::None)
    }

    /// Whether the next row belongs to a block.
    pub(super) fn wants_row(&self) -> bool {
        matches!(self, Self::Blocks { rows, first, seen, .. } if *first == 1 || *seen < rows.len())
    }

    pub(super) fn finish(&mut self, ready: &mut VecDeque<Item>) {
        match std::mem::take(self) {
            Self::None => {}
            Self::Column(column) => column.finish(ready),
            Self::Wrapped(draft) => ready.push_back(draft.finish()),
            Self::Blocks { rows, seen, is_ragged, .. } => {
                let is_ragged = is_ragged || seen != rows.len();
                for mut row in rows {
                    if is_ragged {
                        row.spoil(faulty(
                            row.line(),
                            None,
                            "the blocks of columns differ in their rows",
                        ));
                    }
                    ready.push_back(row.finish());
                }
            }
        }
    }

    /// Whether a column has begun, and is not as long as a word.
    pub(super) fn is_in_column(&self, size: Size) -> bool {
        matches!(self, Self::Column(column) if column.count() != size.length)
    }

    /// An empty line ends a column, once that is as long as a word.
    pub(super) fn pause(&mut self, size: Size, ready: &mut VecDeque<Item>) {
        match self {
            Self::Column(column) if column.count() >= size.length => self.finish(ready),
            Self::Column(column) => column.join(),
            _ => {}
        }
    }

    pub(super) fn column(
        &mut self,
        line: &Line,
        may_be_named: bool,
        size: Size,
        ready: &mut VecDeque<Item>,
    ) -> &mut Draft {
        if !matches!(self, Self::Column(_)) {
            self.finish(ready);
            *self = Self::Column(Column { before: None, current: None, gaps: 0, may_be_named });
        }
        let Self::Column(column) = self else { unreachable!("a column was just begun") };
        column.gaps += usize::from(column.before.is_some() && column.current.is_none());
        column.current.get_or_insert_with(|| Draft::new(line.number, size))
    }

    /// The word to which a line belongs whose first symbol has the number `first`.
    pub(super) fn wrapped(
        &mut self,
        line: &Line,
        first: usize,
        size: Size,
        ready: &mut VecDeque<Item>,
    ) -> &mut Draft {
        if first == 1 || !matches!(self, Self::Wrapped(_)) {
            self.finish(ready);
            *self = Self::Wrapped(Draft::new(line.number, size));
        }
        let Self::Wrapped(draft) = self else { unreachable!("a word was just begun") };
        check_position(draft, line, first);
        draft
    }

    pub(super) fn begin_block(&mut self, column: usize, ready: &mut VecDeque<Item>) {
        match self {
            Self::Blocks { rows, first, seen, is_ragged } if column > 1 => {
                *is_ragged |= *seen != rows.len();
                (*first, *seen) = (column, 0);
            }
            _ => {
                self.finish(ready);
                // Without the first block, the rows begin here and come out too short.
                *self = Self::Blocks { rows: Vec::new(), first: 1, seen: 0, is_ragged: false };
            }
        }
    }

    /// Takes a row of the block, if [`wants_row`](Self::wants_row).
    pub(super) fn read_row(
        &mut self,
        symbols: &mut Symbols,
        line: &Line,
        cells: &[Cell],
        size: Size,
    ) {
        let Self::Blocks { rows, first, seen, .. } = self else { return };
        if *first == 1 {
            rows.push(Draft::new(line.number, size));
        }
        check_position(&mut rows[*seen], line, *first);
        rows[*seen].read_all(symbols, line, cells);
        *seen += 1;
    }
}

fn check_position(draft: &mut Draft, line: &Line, first: usize) {
    if draft.count() + 1 != first {
        let message =
            format!("this line starts at symbol {first}, but {} came before it", draft.count());
        draft.spoil(faulty(line.number, None, message));
    }
}
