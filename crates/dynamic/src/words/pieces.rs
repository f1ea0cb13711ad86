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
    /// One symbol a line, as `numpy.savetxt` writes a vector.
    Column(Draft),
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
            Self::Column(draft) => ready.push_back(draft.finish_with(
                " in this column; an empty line ends a word, and --header skips a column's name",
            )),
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

    /// An empty line ends a column, once that is as long as a word.
    pub(super) fn pause(&mut self, size: Size, ready: &mut VecDeque<Item>) {
        if matches!(self, Self::Column(draft) if draft.count() >= size.length) {
            self.finish(ready);
        }
    }

    pub(super) fn column(
        &mut self,
        line: &Line,
        size: Size,
        ready: &mut VecDeque<Item>,
    ) -> &mut Draft {
        if !matches!(self, Self::Column(_)) {
            self.finish(ready);
            *self = Self::Column(Draft::new(line.number, size));
        }
        let Self::Column(draft) = self else { unreachable!("a column was just begun") };
        draft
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
