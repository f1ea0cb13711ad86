//! The search for a function in the kernel of a matrix of syndromes.

use agcodes_field::{Field, Matrix, Rows, RowsMut};

use super::space::Space;
use crate::{Step, Trace, Value};

/// Rows of syndromes are made this many at a time, which fills the product kernel, while a word
/// with few errors still stops early.
const BLOCK_ROWS: usize = 16;

/// The side whose functions must vanish at the erasures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Vanishing {
    Locators,
    Tests,
}

/// One Gaussian elimination of the syndromes `Σ r_P f(P) h(P)`, with a row for each locator `f`
/// and a column for each test `h`. Since pivots are taken leftmost, it stays valid while rows
/// are added and the last columns dropped, and so serves a whole chain of divisors.
pub(super) struct KernelSearch<'a, F: Field> {
    locators: &'a Space<F>,
    tests: &'a Space<F>,
    word: &'a [F::Element],
    erasures: &'a [usize],
    vanishing: Vanishing,
    /// A row holds the locator's values at the erasures if it must vanish there, its syndromes,
    /// and its coefficients. Tests that must vanish add a row for each erasure, at the top.
    rows: Matrix<F>,
    first_row: usize,
    first_test: usize,
    first_coefficient: usize,
    /// The row that leads in each column, and the column in which each locator's row leads.
    pivots: Vec<Option<usize>>,
    leads: Vec<usize>,
    computed: usize,
}

impl<'a, F: Field> KernelSearch<'a, F> {
    pub(super) fn new(
        locators: &'a Space<F>,
        tests: &'a Space<F>,
        word: &'a [F::Element],
        erasures: &'a [usize],
        vanishing: Vanishing,
    ) -> Self {
        let (first_row, first_test) = match vanishing {
            Vanishing::Locators => (0, erasures.len()),
            Vanishing::Tests => (erasures.len(), 0),
        };
        Self {
            locators,
            tests,
            word,
            erasures,
            vanishing,
            rows: Matrix::zero(locators.by_place.field(), 0, 0),
            first_row,
            first_test,
            first_coefficient: 0,
            pivots: Vec::new(),
            leads: Vec::new(),
            computed: 0,
        }
    }

    /// The erasures and the zeros of a locator for the divisor of this `degree` and `level`, if
    /// there is one. `level` must grow from call to call, up to `last_level`.
    pub(super) fn locate(
        &mut self,
        degree: i64,
        level: i64,
        last_level: i64,
        trace: &mut Trace<'_>,
    ) -> Option<Vec<usize>> {
        let (space, field, erasures) = (self.locators, self.tests.by_place.field(), self.erasures);
        trace.emit(|| {
            Step::new("divisor")
                .with("degree", Value::Integer(degree))
                .with("dimension", Value::Integer(space.count(level) as i64))
        });
        let locator = self.find(level, last_level, trace)?;
        let mut values = space.values(locator, level);
        erasures.iter().for_each(|&position| values[position] = field.zero());
        let zeros: Vec<usize> = (0..values.len()).filter(|&i| field.is_zero(values[i])).collect();
        trace.emit(|| {
            Step::new("locator")
                .with("function", Value::text(space.function(locator)))
                .with("zeros", Value::counts(zeros.iter().copied()))
        });
        Some(zeros)
    }

    /// The coefficients of a locator of at most `level` that passes the tests of at most `−level`.
    fn find(
        &mut self,
        level: i64,
        last_level: i64,
        trace: &mut Trace<'_>,
    ) -> Option<&[F::Element]> {
        // To vanish at the place of the chain is to drop one level.
        let erased = self.locators.anchor.is_some_and(|anchor| self.erasures.contains(&anchor));
        let drop = |side| i64::from(erased && self.vanishing == side);
        let locator_count = self.locators.count(level - drop(Vanishing::Locators));
        let test_count = self.tests.count(-level - drop(Vanishing::Tests));
        if self.rows.column_count() == 0 {
            self.start(self.locators.count(last_level), test_count);
        }
        let end = self.first_test + test_count;
        let mut found = self.leads.iter().position(|&lead| lead >= end);
        while found.is_none() && self.leads.len() < locator_count {
            let index = self.leads.len();
            if index == self.computed {
                self.compute_block(test_count);
            }
            trace.emit(|| {
                let values = &self.rows.row(self.first_row + index)[self.first_test..end];
                Step::new("syndrome row")
                    .with("index", Value::Integer(index as i64))
                    .with("values", Value::elements(self.rows.field(), values))
            });
            let lead = self.reduce(self.first_row + index, end, index + 1);
            self.leads.push(lead);
            found = (lead == end).then_some(index);
        }
        found
            .map(|index| &self.rows.row(self.first_row + index)[self.first_coefficient..][..=index])
    }

    fn start(&mut self, locator_count: usize, test_count: usize) {
        self.first_coefficient = self.first_test + test_count;
        let (height, width) =
            (self.first_row + locator_count, self.first_coefficient + locator_count);
        self.rows = Matrix::zero(self.rows.field(), height, width);
        self.pivots = vec![None; self.first_coefficient];
        for (row, &position) in self.erasures[..self.first_row].iter().enumerate() {
            let values = &self.tests.by_place.row(position)[..test_count];
            self.rows.row_mut(row)[..test_count].copy_from_slice(values);
            self.reduce(row, test_count, 0);
        }
    }

    fn compute_block(&mut self, test_count: usize) {
        let (locators, tests) = (self.locators, self.tests);
        let (field, n, width) = (tests.by_place.field(), self.word.len(), self.rows.column_count());
        let first = self.computed;
        let count = BLOCK_ROWS.min(self.rows.row_count() - self.first_row - first);
        let mut weighted = locators.by_function.as_slice()[first * n..][..count * n].to_vec();
        weighted.chunks_exact_mut(n).for_each(|row| field.mul_assign(row, self.word));
        let block = &mut self.rows.as_mut_slice()[(self.first_row + first) * width..];
        field.add_matrix_product(
            RowsMut::strided(&mut block[self.first_test..], count, test_count, width),
            Rows::new(&weighted, count, n),
            Rows::strided(tests.by_place.as_slice(), n, test_count, tests.by_place.column_count()),
        );
        for (index, row) in (first..first + count).zip(block.chunks_exact_mut(width)) {
            for (slot, &position) in row[..self.first_test].iter_mut().zip(self.erasures) {
                *slot = locators.by_function[(index, position)];
            }
            row[self.first_coefficient + index] = field.one();
            // The place of the chain counts only where the two levels cancel.
            if let Some(anchor) = locators.anchor
                && let Some(test) = tests.index(-locators.level(index))
                && test < test_count
            {
                let entry = &mut row[self.first_test + test];
                *entry = field.add(*entry, self.word[anchor]);
            }
        }
        self.computed += count;
    }

    /// Clears a row from the left with the rows above it. Returns the first column before `end`
    /// that none of them clears, or `end`.
    fn reduce(&mut self, row: usize, end: usize, coefficients: usize) -> usize {
        let (field, width) = (self.tests.by_place.field(), self.rows.column_count());
        let stop = self.first_coefficient + coefficients;
        let (above, rest) = self.rows.as_mut_slice().split_at_mut(row * width);
        let entries = &mut rest[..stop];
        for column in 0..end {
            let entry = entries[column];
            if field.is_zero(entry) {
                continue;
            }
            let Some(pivot) = self.pivots[column] else {
                field.scale(&mut entries[column..], field.inv(entry).expect("not zero"));
                self.pivots[column] = Some(row);
                return column;
            };
            let source = &above[pivot * width..][column..stop];
            field.add_scaled(&mut entries[column..], field.neg(entry), source);
        }
        end
    }
}
