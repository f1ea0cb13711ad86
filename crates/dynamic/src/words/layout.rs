//! The layout of a file's rows, which is decided once, from its header and its first rows.

use super::cells::{Cell, loosely, separator, strictly};
use super::header::{Names, is_index_name, is_summary_name, whole_number};
use super::lines::Line;
use super::shape::vector_start;
use super::symbols::{Elements, Symbols, is_erasure};
use super::{WordError, undecided};
use crate::text::quoted;

/// A line of cells, and the byte at which they start.
pub(super) struct Row {
    pub(super) line: Line,
    pub(super) start: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// It holds the symbol at this position.
    Symbol(usize),
    /// It numbers the rows, or holds something else than symbols.
    Other,
    Blank,
}

enum Columns {
    /// Each column has a role, from the header or because the first one numbers the rows.
    Assigned { separator: Option<u8>, roles: Vec<Role> },
    /// Every cell is a symbol, apart from the columns that are `blank` throughout. If the first
    /// rows had more symbols than a word, `wide` is their number of cells.
    Free { blank: Vec<bool>, wide: Option<usize> },
}

pub(super) struct Layout {
    length: usize,
    columns: Columns,
    /// The separator beside which a comma is a decimal point.
    beside_commas: Option<u8>,
    /// Whether a word stands in one column, a symbol on each line.
    pub(super) is_column: bool,
    /// Whether a word is a run of digits with spaces between groups of them.
    pub(super) is_grouped: bool,
    /// The names of the columns that are not read.
    pub(super) ignored: Vec<String>,
}

/// What is known when the first row has been seen.
pub(super) struct Evidence<'a> {
    pub(super) length: usize,
    pub(super) headings: &'a [Line],
    pub(super) rows: &'a [Row],
    /// Whether the first column numbers the rows, if the user said.
    pub(super) index: Option<bool>,
    pub(super) is_header_declared: bool,
}

fn filled(cells: &[Cell]) -> usize {
    cells.iter().filter(|cell| !cell.is_empty()).count()
}

/// Drops the empty cells that trailing separators make, down to `least` cells.
fn drop_empty_end(cells: &mut Vec<Cell>, least: usize) {
    while cells.len() > least && cells.last().is_some_and(Cell::is_empty) {
        cells.pop();
    }
}

/// Whether an empty cell stands between two others.
pub(super) fn has_gap(cells: &[Cell]) -> bool {
    let first = cells.iter().position(|cell| !cell.is_empty());
    let last = cells.iter().rposition(|cell| !cell.is_empty());
    first.zip(last).is_some_and(|(first, last)| last - first + 1 > filled(cells))
}

impl Row {
    pub(super) fn cells(&self, beside_commas: Option<u8>) -> Vec<Cell> {
        loosely(&self.line.text, self.start..self.line.text.len(), beside_commas)
    }
}

impl Layout {
    pub(super) fn decide(evidence: &Evidence, symbols: &mut Symbols) -> Result<Self, WordError> {
        let Evidence { length, rows, .. } = *evidence;
        let beside_commas = evidence.beside_commas();
        let mut ignored = Vec::new();
        let columns = match evidence.named_columns(&mut ignored)? {
            Some(columns) => columns,
            None => evidence.unnamed_columns(beside_commas)?,
        };
        let mut layout =
            Self { length, columns, beside_commas, is_column: false, is_grouped: false, ignored };

        let sample: Vec<Vec<&str>> = rows.iter().map(|row| layout.texts(row)).collect();
        let count = |cell: &str| symbols.digits(cell).map(|(digits, width)| digits.len() / width);
        let is_single =
            |row: &Vec<&str>| matches!(row[..], [cell] if count(cell) < Some(length.min(4)));
        let is_grouped = |row: &&Vec<&str>| {
            let Some((last, groups @ [_, ..])) = row.split_last() else { return false };
            let counts: Option<usize> = groups.iter().map(|group| count(group)).sum();
            counts.is_some_and(|counts| counts + count(last).unwrap_or(1) == length)
        };
        layout.is_column = length > 1 && sample.len() > 1 && sample[..2].iter().all(is_single);
        layout.is_grouped = 2 * sample.iter().filter(is_grouped).count() >= sample.len();
        if let Some(elements) = symbols.elements() {
            check_radix(elements, &sample, length)
                .map_err(|why| undecided(rows[0].line.number, why))?;
            for cell in sample.iter().flatten() {
                elements.observe(cell);
            }
        }
        Ok(layout)
    }

    /// The symbols of a row as text, or nothing if it is faulty or holds a vector.
    fn texts<'a>(&self, row: &'a Row) -> Vec<&'a str> {
        match self.select(&row.line, row.start) {
            Ok(Selection::Cells(cells)) => {
                cells.into_iter().map(|cell| &row.line.text[cell]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether the symbols stand in another order than the word's.
    pub(super) fn is_shuffled(&self) -> bool {
        let Columns::Assigned { roles, .. } = &self.columns else { return false };
        let position = |role: &Role| if let Role::Symbol(at) = *role { Some(at) } else { None };
        !roles.iter().filter_map(position).is_sorted()
    }

    /// Whether a row of exactly one word's cells is that word.
    pub(super) fn takes_bare_rows(&self) -> bool {
        matches!(self.columns, Columns::Free { .. }) && !self.is_column
    }

    /// Whether rows are likely to be one cell too long because the first numbers them.
    pub(super) fn may_have_index(&self) -> bool {
        matches!(self.columns, Columns::Free { wide: Some(_), .. })
    }

    /// The cells of a row that hold its word. An empty one among them is a missing symbol.
    pub(super) fn select(&self, line: &Line, start: usize) -> Result<Selection, WordError> {
        let text = line.text.as_str();
        let cells = match &self.columns {
            Columns::Assigned { separator, roles } => assigned(line, *separator, roles)?,
            Columns::Free { blank, wide } => {
                let cells = loosely(text, start..text.len(), self.beside_commas);
                self.free(line, cells, blank, *wide)?
            }
        };
        // One cell may hold the whole word, as `"[5, 0, 2]"` or `"5 0 2"`.
        Ok(match &cells[..] {
            [cell] if vector_start(&text[..cell.end], cell.start).is_some() => {
                Selection::Vector(cell.clone())
            }
            [cell] if self.length > 1 && !cell.is_empty() => {
                let mut cells = loosely(text, cell.clone(), None);
                drop_empty_end(&mut cells, 1);
                Selection::Cells(cells)
            }
            _ => Selection::Cells(cells),
        })
    }

    fn free(
        &self,
        line: &Line,
        mut cells: Vec<Cell>,
        blank: &[bool],
        wide: Option<usize>,
    ) -> Result<Vec<Cell>, WordError> {
        let count = filled(&cells);
        if count == cells.len() {
            return Ok(cells);
        }
        if count == 1 && cells.len() != self.length {
            cells.retain(|cell| !cell.is_empty());
            return Ok(cells);
        }
        let is_wide = wide == Some(cells.len());
        let mut kept = Vec::with_capacity(self.length);
        for (column, cell) in cells.into_iter().enumerate() {
            match (blank.get(column), cell.is_empty()) {
                (Some(true), true) => {}
                (Some(true), false) => return Err(line.fault(cell.start, 0, NOT_BLANK)),
                _ => kept.push(cell),
            }
        }
        drop_empty_end(&mut kept, self.length + usize::from(is_wide));
        Ok(kept)
    }
}

pub(super) enum Selection {
    Cells(Vec<Cell>),
    Vector(Cell),
}

const NOT_BLANK: &str = "this cell is in a column that is empty in the other rows";

fn assigned(line: &Line, separator: Option<u8>, roles: &[Role]) -> Result<Vec<Cell>, WordError> {
    let mut cells = strictly(&line.text, separator);
    if cells.len() == 1 {
        cells = loosely(&line.text, 0..line.text.len(), None);
    }
    drop_empty_end(&mut cells, roles.len());
    if cells.len() != roles.len() {
        let message = format!("{} cells, but the table has {} columns", cells.len(), roles.len());
        return Err(super::faulty(line.number, None, message));
    }
    let is_stray = |(cell, role): &(&Cell, &Role)| **role == Role::Blank && !cell.is_empty();
    if let Some((cell, _)) = cells.iter().zip(roles).find(is_stray) {
        return Err(line.fault(cell.start, 0, NOT_BLANK));
    }
    let name = &line.text[cells[0].clone()];
    if roles[0] == Role::Other && is_summary_name(name) {
        let message =
            format!("a row named {} sums up the others; remove or rename it", quoted(name));
        return Err(super::faulty(line.number, None, message));
    }
    let mut symbols =
        vec![0..0; roles.iter().filter(|role| matches!(role, Role::Symbol(_))).count()];
    for (cell, role) in cells.into_iter().zip(roles) {
        if let Role::Symbol(position) = *role {
            symbols[position] = cell;
        }
    }
    Ok(symbols)
}

impl Evidence<'_> {
    fn beside_commas(&self) -> Option<u8> {
        let splits = |row: &Row, separator: u8| {
            let text = &row.line.text;
            let cells = strictly(text, Some(separator));
            filled(&cells) >= self.length.max(2)
                && !cells.into_iter().any(|cell| text[cell].ends_with(','))
        };
        [b';', b'\t'].into_iter().find(|&it| self.rows.iter().any(|row| splits(row, it)))
    }

    /// The roles that a header gives, if it names more than the symbols.
    fn named_columns(&self, ignored: &mut Vec<String>) -> Result<Option<Columns>, WordError> {
        for heading in self.headings.iter().rev() {
            let names = Names::of(&heading.text);
            let symbols =
                self.symbol_columns(&names).map_err(|why| undecided(heading.number, why))?;
            let Some(symbols) = symbols else { continue };
            let mut roles = vec![Role::Other; names.names.len()];
            for (position, &column) in symbols.iter().enumerate() {
                roles[column] = Role::Symbol(position);
            }
            let mut follows_symbols = false;
            for (role, name) in roles.iter_mut().zip(&names.names) {
                match role {
                    Role::Symbol(_) => follows_symbols = true,
                    _ if !name.is_empty() => ignored.push(quoted(name)),
                    _ if follows_symbols => *role = Role::Blank,
                    _ => {}
                }
            }
            let is_plain = roles.iter().enumerate().all(|(at, &role)| role == Role::Symbol(at));
            return Ok(
                (!is_plain).then_some(Columns::Assigned { separator: names.separator, roles })
            );
        }
        Ok(None)
    }

    /// The columns of the symbols in order, unless this line is a title.
    fn symbol_columns(&self, header: &Names) -> Result<Option<Vec<usize>>, String> {
        let (length, names) = (self.length, &header.names);
        if let Some(mut columns) = header.unshuffled(length) {
            if self.is_header_declared {
                columns.sort_unstable();
            }
            return Ok(Some(columns));
        }
        let fits = self.rows.iter().any(|row| {
            let cells = strictly(&row.line.text, header.separator);
            cells.len() >= names.len() && filled(&cells[names.len()..]) == 0
        });
        let mut runs = header.runs();
        runs.retain(|run| run.columns.len() == length && length > 1);
        match &runs[..] {
            // The highest coefficient may come first on purpose, or the columns may have been turned.
            [run] if !run.is_rising && !self.is_header_declared => {
                let [first, last] = [0, length - 1].map(|at| quoted(names[run.columns[at]]));
                return Err(format!(
                    "the columns run down from {first} to {last}; pass --header if a word starts at \
                     {first}, or else reverse them"
                ));
            }
            [run] if fits || header.separator.is_some() => return Ok(Some(run.columns.clone())),
            [first, second, ..] => {
                let [first, second] = [first, second].map(|run| quoted(names[run.columns[0]]));
                return Err(format!(
                    "words start in column {first} and in column {second}; keep one set"
                ));
            }
            _ if !fits => return Ok(None),
            _ => {}
        }
        let number = |row: &Row| {
            whole_number(
                &row.line.text[strictly(&row.line.text, header.separator).first()?.clone()],
            )
        };
        let numbers: Vec<_> = self.rows.iter().map(number).collect();
        let is_numbered = names.len() == length + 1 && numbers.len() > 1 && counts(&numbers);
        let is_index = |(column, name): &(usize, &&str)| match self.index {
            _ if column + 1 == names.len() => false,
            Some(true) => *column == 0,
            Some(false) => name.is_empty(),
            None => name.is_empty() || is_index_name(name) || *column == 0 && is_numbered,
        };
        let leading = names.iter().enumerate().take_while(is_index).count();
        let named: Vec<_> = (leading..names.len()).filter(|&at| !names[at].is_empty()).collect();
        // Prose has as many words as the rows have cells often enough.
        let is_table =
            header.separator.is_some() || !runs.is_empty() || leading > 0 && named.len() == length;
        match named.len() {
            count if count == length => Ok(Some(named)),
            _ if !is_table => Ok(None),
            1 if leading > 0 => Ok(Some(named)),
            count if count == length + 1 && leading == 0 && self.index.is_none() => Err(format!(
                "the header names {count} columns, but a word has {length} symbols; if {} only \
                 names the rows, pass --index",
                quoted(names[0])
            )),
            count if leading > 0 && count > 1 => Err(format!(
                "the header names {count} columns of symbols after its index, but a word has {length}{}",
                if header.filled().count() == length {
                    "; if all hold symbols, pass --no-index"
                } else {
                    ""
                }
            )),
            _ => Ok(None),
        }
    }

    fn unnamed_columns(&self, beside_commas: Option<u8>) -> Result<Columns, WordError> {
        let (length, first) = (self.length, &self.rows[0].line);
        let rows: Vec<_> = self.rows.iter().map(|row| row.cells(beside_commas)).collect();
        let most = |holds: &dyn Fn(&[Cell]) -> bool| {
            2 * rows.iter().filter(|cells| holds(cells)).count() > rows.len()
        };
        let has_index = match self.index {
            Some(has_index) => has_index,
            None => self.has_index(&rows)?,
        };
        if has_index {
            let separator = separator(&first.text);
            let is_single = strictly(&first.text, separator).len() == 2;
            let symbols = (0..if is_single { 1 } else { length }).map(Role::Symbol);
            let roles = [Role::Other].into_iter().chain(symbols).collect();
            return Ok(Columns::Assigned { separator, roles });
        }
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        let mut blank: Vec<_> = (0..width)
            .map(|column| most(&|cells| cells.get(column).is_some_and(Cell::is_empty)))
            .collect();
        // One row cannot show that a gap in it is a whole column.
        if rows.len() == 1 {
            blank.truncate(blank.iter().take_while(|&&is_blank| is_blank).count());
        }
        while blank.pop_if(|is_blank| *is_blank && rows.len() > 1).is_some() {}
        if !rows.iter().any(|cells| filled(cells) >= length) {
            blank.clear();
        }
        let wide: Vec<_> = rows.iter().filter(|cells| filled(cells) > length).collect();
        let wide = (self.index.is_none() && 2 * wide.len() >= rows.len()).then(|| wide[0].len());
        Ok(Columns::Free { blank, wide })
    }

    /// Whether the first column, which no header names, numbers the rows.
    fn has_index(&self, rows: &[Vec<Cell>]) -> Result<bool, WordError> {
        let (length, first) = (self.length, &self.rows[0].line);
        let number =
            |(row, cells): (&Row, &Vec<Cell>)| whole_number(&row.line.text[cells.first()?.clone()]);
        let numbers: Vec<Option<u64>> = self.rows.iter().zip(rows).map(number).collect();
        let rises = numbers[0].is_some() && numbers.windows(2).all(|pair| pair[0] < pair[1]);
        let counts = counts(&numbers);
        let is_wide =
            |cells: &&Vec<Cell>| cells.len() > length && filled(&cells[length + 1..]) == 0;
        let is_full = |cells: &&Vec<Cell>| !cells[length].is_empty();
        let (wide, full) = (
            rows.iter().filter(is_wide).count(),
            rows.iter().filter(is_wide).filter(is_full).count(),
        );
        // R and pandas may leave the index out of the header. R quotes it, and pandas indents the header.
        let header = self.headings.iter().rev().take(2).find(|header| {
            let names = Names::of(&header.text);
            names.names.len() == length && strictly(&header.text, names.separator).len() == length
        });
        let is_marked = header.is_some_and(|header| {
            header.text.starts_with(' ') && separator(&header.text).is_none()
                || first.text.starts_with('"') && !first.text.trim_end().ends_with('"')
        });
        let are_all_wide = wide == rows.len();
        if is_marked && filled(&rows[0]) == length + 1 && (counts || are_all_wide && rows.len() > 1)
        {
            return Ok(true);
        }
        if !are_all_wide && (rows.len() < 3 || 2 * full <= rows.len()) {
            return Ok(false);
        }
        if header.is_some() && full > 0 && counts && rows.len() > 1 {
            return Ok(true);
        }
        // pandas writes its index as integers beside floating-point symbols.
        let mut has_points = rows[0]
            .iter()
            .filter(|cell| !cell.is_empty())
            .map(|cell| first.text[cell.clone()].contains('.'));
        let is_set_apart =
            length > 1 && has_points.next() == Some(false) && has_points.all(|has| has);
        let is_likely = match (full, header) {
            (0, None) => counts && (rows.len() > 2 || is_set_apart),
            (0, Some(_)) => counts && numbers[0] == Some(0),
            (_, None) if rows.iter().any(|cells| filled(cells) > length) => rises && rows.len() > 1,
            _ => counts && (rows.len() > 1 || header.is_some()),
        };
        if !is_likely {
            return Ok(false);
        }
        Err(undecided(
            first.number,
            format!(
                "the rows have {} cells, and a word has {length} symbols; pass --index if the first \
                 column numbers the rows, or --no-index if it holds symbols",
                length + 1
            ),
        ))
    }
}

/// Whether these go up by one, from 0 or 1.
fn counts(numbers: &[Option<u64>]) -> bool {
    (0..=1).any(|first| (first..).zip(numbers).all(|(count, number)| *number == Some(count)))
}

/// Refuses a file that reads as hexadecimal throughout, where that gives other labels.
fn check_radix(elements: &Elements, sample: &[Vec<&str>], length: usize) -> Result<(), String> {
    let width = elements.width(16);
    let is_run =
        |cell: &str| cell.len() == width * length && cell.bytes().all(|b| b.is_ascii_hexdigit());
    let cells =
        || sample.iter().flatten().copied().filter(|cell| !cell.is_empty() && !is_erasure(cell));
    if !elements.is_undecided()
        || !cells().all(|cell| is_run(cell) || elements.hexadecimal(cell).is_some())
    {
        return Ok(());
    }
    // A lone `a` is the generator, and `0b11` a binary label.
    let has_letter = |cell: &str| {
        let is_known = cell.eq_ignore_ascii_case("a")
            || is_erasure(cell)
            || cell.len() > 2 && cell.starts_with("0b");
        cell.contains(|c: char| c.is_ascii_alphabetic()) && !is_known
    };
    let is_lettered = |row: &&Vec<&str>| row.iter().any(|cell| has_letter(cell));
    let differs = |cell: &&str| cell.parse().ok() != elements.hexadecimal(cell);
    let is_misread = sample.iter().filter(|row| !is_lettered(row)).flatten().any(differs);
    if let Some(cell) = cells().find(|cell| has_letter(cell))
        && (is_misread || 2 * sample.iter().filter(is_lettered).count() >= sample.len())
    {
        return Err(format!(
            "{} looks hexadecimal, but labels are decimal; pass --hex, or else --notation decimal",
            quoted(cell)
        ));
    }
    let is_padded = elements.pads_hexadecimal_apart()
        && cells().all(|cell| cell.len() == width)
        && cells().any(|cell| cell.len() > 1 && cell.starts_with('0'));
    match cells().find(differs) {
        Some(cell) if is_padded => Err(format!(
            "{} could be decimal or hexadecimal, as every label has {width} digits; pass --hex or \
             --notation decimal",
            quoted(cell)
        )),
        _ => Ok(()),
    }
}
