//! Searches through sets of columns, whose cost does not depend on the field's size.
//!
//! Both choose columns one after another, and reduce the later ones modulo each. The last two
//! columns need no choice: they are parallel by then, and a hash table brings them together.

use agcodes_field::{Field, Matrix, Random, Rows, RowsMut};

use super::plan::binomial;
use super::tracker::{Meter, Tracker, run_tasks, unless};

/// The operations for hashing one column, and for reducing the later ones modulo one.
const COLUMN_WORK: u64 = 256;
const REDUCTION_WORK: u64 = 4096;

/// The operations of a search among `n` columns that chooses `depth` of them.
pub(super) fn work(n: usize, depth: usize) -> f64 {
    binomial(n, depth + 1) * COLUMN_WORK as f64 + binomial(n, depth) * REDUCTION_WORK as f64
}

/// Looks for a word of this `weight`, as that many dependent columns of the parity-check matrix.
/// There must be no lighter word, and the weight is at least 2.
pub(super) fn dependent_set<F: Field>(checks: &Matrix<F>, weight: usize, tracker: &Tracker<'_>) {
    search(checks, weight - 2, Goal::Dependence, tracker);
}

/// Finds a lightest word, as the hyperplane with the most columns of the generator matrix, which
/// has at least two rows.
pub(super) fn fullest_hyperplane<F: Field>(generator: &Matrix<F>, tracker: &Tracker<'_>) {
    search(generator, generator.row_count() - 2, Goal::Hyperplane, tracker);
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Dependence,
    Hyperplane,
}

fn search<F: Field>(matrix: &Matrix<F>, depth: usize, goal: Goal, tracker: &Tracker<'_>) {
    let (field, rows, n) = (matrix.field(), matrix.row_count(), matrix.column_count());
    // After a random change of basis, a few rows tell nearly all directions apart.
    let (mut mixed, mut random) = (matrix.clone(), Random::new(0));
    for i in 0..rows {
        for j in (0..rows).filter(|&j| j != i) {
            let other = mixed.row(j).to_vec();
            field.add_scaled(mixed.row_mut(i), random.element(field), &other);
        }
    }
    // A task fixes the first two columns, where there are that many to choose.
    let fixed = if n <= 1 << 10 { depth.min(2) } else { depth.min(1) };
    run_tasks((n as u64).pow(fixed as u32), work(n, depth), &|task| {
        let first = [task as usize / n, task as usize % n];
        let first = &first[2 - fixed..];
        if first.is_sorted_by(|a, b| a < b) {
            let (meter, classes) = (Meter::new(tracker), Classes::new(n));
            let mut walk =
                Walk { field, n, depth, goal, first, chosen: Vec::new(), classes, meter };
            let mut scratch = vec![field.zero(); depth * rows * n];
            walk.descend(mixed.as_slice(), n, 0, &mut scratch);
        }
        unless(tracker.should_stop())
    });
}

struct Walk<'a, F: Field> {
    field: &'a F,
    n: usize,
    depth: usize,
    goal: Goal,
    /// The columns that this task must begin with.
    first: &'a [usize],
    chosen: Vec<usize>,
    classes: Classes,
    meter: Meter<'a>,
}

impl<F: Field> Walk<'_, F> {
    /// `matrix` has the last `width` columns modulo the chosen ones. Of the earlier columns, `zeros`
    /// were chosen or lay in the span of those chosen before them.
    fn descend(
        &mut self,
        matrix: &[F::Element],
        width: usize,
        mut zeros: usize,
        scratch: &mut [F::Element],
    ) {
        if self.chosen.len() == self.depth {
            return self.group(matrix, width, zeros);
        }
        let (field, rows) = (self.field, matrix.len() / width);
        let (zero, needed) = (field.zero(), self.depth - self.chosen.len());
        for column in 0..width.saturating_sub(needed) {
            let Some(pivot) = (0..rows).rev().find(|&i| matrix[i * width + column] != zero) else {
                zeros += 1;
                continue;
            };
            let position = self.n - width + column;
            if self.first.get(self.chosen.len()).is_some_and(|&first| first != position) {
                continue;
            }
            if self.meter.tracker.should_stop() {
                return;
            }
            let rest = width - column - 1;
            let (reduced, deeper) = scratch.split_at_mut((rows - 1) * rest);
            let (factors, _) = deeper.split_at_mut(rows - 1);
            let scale = field.neg(field.inv(matrix[pivot * width + column]).expect("a pivot"));
            for (slot, row) in reduced.chunks_exact_mut(rest).enumerate() {
                let source = &matrix[(slot + usize::from(slot >= pivot)) * width + column..];
                factors[slot] = field.mul(source[0], scale);
                row.copy_from_slice(&source[1..=rest]);
            }
            field.add_matrix_product(
                RowsMut::new(reduced, rows - 1, rest),
                Rows::new(factors, rows - 1, 1),
                Rows::new(&matrix[pivot * width + column + 1..][..rest], 1, rest),
            );
            self.meter.spend(REDUCTION_WORK);
            self.chosen.push(position);
            self.descend(reduced, rest, zeros + 1, deeper);
            self.chosen.pop();
        }
    }

    /// Sorts the columns into classes of parallel ones.
    fn group(&mut self, matrix: &[F::Element], width: usize, mut zeros: usize) {
        let (field, rows, offset) = (self.field, matrix.len() / width, self.n - width);
        let (zero, mut largest) = (field.zero(), (0, 0));
        let hashed = hashed_rows(field.order(), width);
        self.meter.spend(width as u64 * COLUMN_WORK);
        self.classes.clear();
        for column in 0..width {
            let entry = |row: usize, column: usize| matrix[row * width + column];
            let Some(lead) = (0..rows).find(|&row| entry(row, column) != zero) else {
                zeros += 1;
                continue;
            };
            let inverse = field.inv(entry(lead, column)).expect("not zero");
            let mut key = lead as u64;
            for row in lead + 1..rows.min(lead + 1 + hashed) {
                key = Classes::mix(key, field.label(field.mul(entry(row, column), inverse)));
            }
            let is_parallel = |other: usize| {
                let ratio = field.mul(entry(lead, other), inverse);
                (0..rows).all(|row| entry(row, other) == field.mul(entry(row, column), ratio))
            };
            let (first, size) = self.classes.insert(key, column, &is_parallel);
            if self.goal == Goal::Dependence && size > 1 {
                let support = [&self.chosen[..], &[offset + first, offset + column]].concat();
                return self.meter.tracker.found(support.len(), support);
            }
            largest = largest.max((size, first));
        }
        let weight = self.n - zeros - largest.0;
        if self.goal == Goal::Hyperplane && largest.0 > 0 && weight < self.meter.tracker.upper() {
            self.meter.tracker.found(weight, others(self.n, &self.chosen, offset + largest.1));
        }
    }
}

/// How many symbols after the leading one tell `width` columns apart, but for a rare pair.
fn hashed_rows(order: u64, width: usize) -> usize {
    (2 * width.ilog2() + 1).div_ceil(order.ilog2()) as usize
}

fn others(n: usize, chosen: &[usize], last: usize) -> Vec<usize> {
    (0..n).filter(|p| *p != last && !chosen.contains(p)).collect()
}

/// A hash table of classes of columns, which is emptied at no cost.
struct Classes {
    slots: Vec<Class>,
    generation: u64,
}

#[derive(Clone, Copy, Default)]
struct Class {
    generation: u64,
    key: u64,
    first: u32,
    size: u32,
}

impl Classes {
    fn new(n: usize) -> Self {
        Self { slots: vec![Class::default(); (8 * n).next_power_of_two()], generation: 0 }
    }

    fn clear(&mut self) {
        self.generation += 1;
    }

    #[inline]
    fn mix(key: u64, label: u64) -> u64 {
        (key.rotate_left(26) ^ label).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }

    /// Adds `column` to its class, and gives the first member and the size.
    #[inline]
    fn insert(
        &mut self,
        key: u64,
        column: usize,
        is_parallel: &dyn Fn(usize) -> bool,
    ) -> (usize, usize) {
        let (generation, mask) = (self.generation, self.slots.len() - 1);
        let mut index = (Self::mix(key, 0) >> 32) as usize;
        loop {
            let class = &mut self.slots[index & mask];
            if class.generation != generation {
                *class = Class { generation, key, first: column as u32, size: 1 };
                return (column, 1);
            }
            if class.key == key && is_parallel(class.first as usize) {
                class.size += 1;
                return (class.first as usize, class.size as usize);
            }
            index += 1;
        }
    }
}
