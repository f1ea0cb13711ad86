//! The words with a given number of nonzero symbols on one information set.
//!
//! The combinations of the last few rows are tabulated. The recursion chooses the other rows, and
//! the kernel compares their sum with every entry that uses later rows only. The entries are closed
//! under negation, so those distances are the weights of the words' redundant parts.

use agcodes_field::Field;

use super::kernel::Kernel;
use super::plan::binomial;
use super::planes::{Generators, LANES, Shape, Table};
use super::tracker::{Meter, Tracker, run_tasks, unless};
use crate::linear::StandardForm;

/// The most machine words in the table, which then stays in the second-level cache.
const TABLE_WORDS: f64 = (1 << 16) as f64;

/// The most machine words in the nonzero multiples of all rows.
const MULTIPLES_WORDS: f64 = (1 << 25) as f64;

/// What a scan of the table costs beside its comparisons.
const SCAN_OVERHEAD: u64 = 256;

/// Enough tasks to keep many threads busy, though the first are far longer than the last.
const TASKS: usize = 1 << 10;

/// The most choices for the first rows that are listed as tasks.
const MAX_TASKS: usize = 1 << 16;

/// A generator matrix that is the identity on an information set.
pub(super) struct InformationSet {
    information: Vec<usize>,
    redundant: Vec<usize>,
    parity: Generators,
}

impl InformationSet {
    pub(super) fn new<F: Field>(form: &StandardForm<F>) -> Self {
        let (information, redundant) = (form.information().to_vec(), form.redundant().to_vec());
        Self { information, redundant, parity: Generators::new(form.parity()) }
    }

    /// Shows `tracker` the lightest word that has `level` nonzero symbols on this set.
    pub(super) fn search(&self, level: usize, tracker: &Tracker<'_>) {
        let (shape, rows) = (self.parity.shape, self.information.len());
        let level = Level::new(self, level);
        let tasks = level.first_choices();
        run_tasks(tasks.len() as u64, work(shape, rows, level.weight), &|task| {
            let mut chosen = tasks[task as usize].clone();
            let mut sums = vec![0; shape.size() * (level.weight + 1)];
            for &choice in &chosen {
                shape.add(&mut sums[..shape.size()], level.multiple(choice));
            }
            level.choose(&mut chosen, &mut sums, &mut Meter::new(tracker));
            unless(tracker.should_stop())
        });
    }
}

/// The operations of [`InformationSet::search`].
pub(super) fn work(shape: Shape, rows: usize, level: usize) -> f64 {
    let (size, scalars) = (shape.size() as f64, (shape.order() - 1) as f64);
    if level > 1 && rows as f64 * scalars * size > MULTIPLES_WORDS {
        return f64::INFINITY;
    }
    let depth = table_depth(shape, rows, level);
    let words = |rows: usize, count: usize| binomial(rows, count) * scalars.powi(count as i32);
    let step = (SCAN_OVERHEAD + shape.addition_work()) as f64;
    (words(rows, level) * size + words(rows - depth, level - depth) * step) / scalars
        + words(rows, depth) * step
}

/// How many rows each entry of the table combines. The first row's scalar is 1, so it stays out.
fn table_depth(shape: Shape, rows: usize, level: usize) -> usize {
    let scalars = (shape.order() - 1) as f64;
    let entries = |depth: usize| binomial(rows, depth) * scalars.powi(depth as i32);
    // A table that is longer than the list of its scans costs more than it saves.
    let pays = |depth: usize| entries(depth) <= entries(level + 1 - depth) / scalars;
    let fits = |&depth: &usize| entries(depth) * shape.size() as f64 <= TABLE_WORDS && pays(depth);
    (2..level).take_while(fits).last().unwrap_or(1).min(level - 1)
}

/// A row and the index of a nonzero scalar.
type Choice = (usize, usize);

struct Level<'a> {
    set: &'a InformationSet,
    shape: Shape,
    kernel: Kernel,
    weight: usize,
    scalars: usize,
    /// Each nonzero multiple of each row, the row itself first.
    multiples: Vec<u64>,
    /// `counts[d][i]` is the number of combinations of d rows from row i on. They are ordered by
    /// their first row, falling, so those come first.
    counts: Vec<Vec<usize>>,
    table: Table,
}

impl<'a> Level<'a> {
    fn new(set: &'a InformationSet, weight: usize) -> Self {
        let (shape, rows) = (set.parity.shape, set.information.len());
        let (size, mut multiples) = (shape.size(), Vec::new());
        for row in 0..rows {
            if weight == 1 {
                multiples.extend_from_slice(set.parity.get(row * shape.digits));
            } else {
                let mut span = vec![0; size];
                for digit in 0..shape.digits {
                    set.parity.extend_span(&mut span, row * shape.digits + digit);
                }
                multiples.extend_from_slice(&span[size..]);
            }
        }
        let scalars = multiples.len() / (rows * size);
        let (mut entries, mut counts) = (vec![0; size], vec![vec![1; rows + 1]]);
        for depth in 0..table_depth(shape, rows, weight) {
            let (mut longer, mut reached) = (Vec::new(), vec![0; rows + 1]);
            for row in (0..rows).rev() {
                let rests = &entries[..counts[depth][row + 1] * size];
                for multiple in multiples[row * scalars * size..].chunks_exact(size).take(scalars) {
                    let start = longer.len();
                    longer.extend_from_slice(rests);
                    for entry in longer[start..].chunks_exact_mut(size) {
                        shape.add(entry, multiple);
                    }
                }
                reached[row] = longer.len() / size;
            }
            entries = longer;
            counts.push(reached);
        }
        let (kernel, table) = (Kernel::active(), Table::new(&entries, size));
        Self { set, shape, kernel, weight, scalars, multiples, counts, table }
    }

    fn depth(&self) -> usize {
        self.counts.len() - 1
    }

    #[inline]
    fn multiple(&self, (row, scalar): Choice) -> &[u64] {
        let size = self.shape.size();
        &self.multiples[(row * self.scalars + scalar) * size..][..size]
    }

    /// The rows that can follow `chosen` and leave enough for the rest, and how many scalars.
    #[inline]
    fn next(&self, chosen: &[Choice]) -> (std::ops::Range<usize>, usize) {
        let end = self.set.information.len() + chosen.len() + 1 - self.weight;
        chosen.last().map_or((0..end, 1), |&(last, _)| (last + 1..end, self.scalars))
    }

    fn first_choices(&self) -> Vec<Vec<Choice>> {
        let (mut tasks, rows) = (vec![Vec::new()], self.set.information.len());
        let wanted = if work(self.shape, rows, self.weight) < MAX_TASKS as f64 { 0 } else { TASKS };
        for length in 0..self.weight - self.depth() {
            if length > 0 && (tasks.len() > wanted || tasks.len() * rows * self.scalars > MAX_TASKS)
            {
                break;
            }
            for task in std::mem::take(&mut tasks) {
                let (rows, scalars) = self.next(&task);
                for row in rows {
                    tasks.extend((0..scalars).map(|scalar| [&task[..], &[(row, scalar)]].concat()));
                }
            }
        }
        tasks
    }

    /// Completes `chosen`, whose sum is at the front of `sums`, in every way.
    fn choose(&self, chosen: &mut Vec<Choice>, sums: &mut [u64], meter: &mut Meter<'_>) {
        let (sum, deeper) = sums.split_at_mut(self.shape.size());
        if chosen.len() + self.depth() == self.weight {
            return self.scan(chosen, sum, meter);
        }
        let (rows, scalars) = self.next(chosen);
        for row in rows {
            if meter.tracker.should_stop() {
                return;
            }
            for scalar in 0..scalars {
                deeper[..sum.len()].copy_from_slice(sum);
                self.shape.add(&mut deeper[..sum.len()], self.multiple((row, scalar)));
                chosen.push((row, scalar));
                self.choose(chosen, deeper, meter);
                chosen.pop();
            }
        }
    }

    #[inline]
    fn scan(&self, chosen: &[Choice], sum: &[u64], meter: &mut Meter<'_>) {
        let count = self.counts[self.depth()][chosen[chosen.len() - 1].0 + 1];
        meter.spend((count * sum.len()) as u64 + SCAN_OVERHEAD + self.shape.addition_work());
        let mut from = 0;
        while from < count {
            let bound = meter.tracker.upper().saturating_sub(self.weight);
            let blocks = self.table.blocks(from, count);
            let Some(block) = self.kernel.first_within(blocks, sum, self.shape.planes(), bound)
            else {
                return;
            };
            from += (block + 1) * LANES;
            for index in from - LANES..from.min(count) {
                self.report(chosen, sum, index, meter.tracker);
            }
        }
    }

    #[cold]
    fn report(&self, chosen: &[Choice], sum: &[u64], mut index: usize, tracker: &Tracker<'_>) {
        let InformationSet { information, redundant, .. } = self.set;
        let mut support = self.shape.differences(sum, &self.table.word(index));
        for position in &mut support {
            *position = redundant[*position];
        }
        support.extend(chosen.iter().map(|&(row, _)| information[row]));
        for depth in (1..=self.depth()).rev() {
            let row = self.counts[depth].partition_point(|&count| count > index) - 1;
            support.push(information[row]);
            index = (index - self.counts[depth][row + 1]) % self.counts[depth - 1][row + 1];
        }
        tracker.found(support.len(), support);
    }
}
