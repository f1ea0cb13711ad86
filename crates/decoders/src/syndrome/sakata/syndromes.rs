//! The syndromes of the error: the known ones, those that a majority vote gives, and those that
//! follow by recurrence.

use std::ops::Range;

use agcodes_field::{Field, Rows, RowsMut};

use super::check_module::CheckModule;
use super::locators::{Locators, TooManyErrors};
use crate::syndrome::layout::{BLOCK, refill};
use crate::{Step, Trace, Value};

/// A dot product takes about as long as this many row updates of its length.
const PUSHES_PER_PULL: usize = 3;

/// All sequences here run from high levels to low, like a locator's coefficients, so that applying
/// a locator is a dot product of slices.
pub(super) struct Syndromes<E> {
    /// The syndromes of the monomials, from degree `top` down.
    plain: Vec<E>,
    top: usize,
    /// Row j: the syndromes of φ_j times the monomials, from the module's last level down.
    multiplied: Vec<E>,
    stride: usize,
    /// Working memory.
    line: Vec<E>,
    shares: Vec<E>,
    /// Each locator's discrepancy at the level being voted on, if that level's syndrome were 0.
    discrepancies: Vec<E>,
    tally: Vec<(E, usize)>,
}

impl<E> Default for Syndromes<E> {
    fn default() -> Self {
        let empty = Vec::new;
        Self {
            plain: empty(),
            top: 0,
            multiplied: empty(),
            stride: 0,
            line: empty(),
            shares: empty(),
            discrepancies: empty(),
            tally: Vec::new(),
        }
    }
}

impl<E: Copy + Eq> Syndromes<E> {
    /// Takes the syndromes up to `level` from `array`, which has that of z^k ψᵢ at k in row i, and
    /// gives the locators their discrepancies. In the end the array will be wanted for all k below
    /// `fibres`.
    pub(super) fn reset<F: Field<Element = E>>(
        &mut self,
        module: &CheckModule<F>,
        array: &[E],
        level: usize,
        fibres: usize,
        locators: &mut Locators<E>,
    ) {
        let (field, rank) = (&module.field, module.rank());
        self.top = module.last_level.max(2 * module.genus + rank * fibres);
        refill(&mut self.plain, self.top + 1 + BLOCK, field.zero());
        for (&degree, row) in module
            .degrees
            .iter()
            .zip(array.chunks_exact(module.powers))
            .filter(|&(&d, _)| d <= level)
        {
            scatter(self.plain[self.top - level..=self.top - degree].iter_mut().rev(), rank, row);
        }
        self.stride = module.last_level + 1 + BLOCK;
        refill(&mut self.multiplied, rank * self.stride, field.zero());
        for product in module.products.iter().filter(|product| product.degrees[0] <= level) {
            let degree = product.degrees[0];
            let len = (level - degree) / rank + 1;
            let line = if product.coefficients == [field.one()] {
                &array[product.starts[0]..][..len]
            } else {
                let len = len.next_multiple_of(BLOCK);
                refill(&mut self.line, len, field.zero());
                let coefficients = Rows::new(&product.coefficients, 1, product.starts.len());
                let target = RowsMut::new(&mut self.line, 1, len);
                field.add_matrix_product(
                    target,
                    coefficients,
                    Rows::at(array, &product.starts, len),
                );
                &self.line
            };
            for &(i, j) in &product.factors {
                scatter(locators.discrepancies(i)[degree..].iter_mut(), rank, line);
                let row = &mut self.multiplied[j * self.stride..];
                scatter(
                    row[module.last_level - level..=module.last_level - degree].iter_mut().rev(),
                    rank,
                    line,
                );
            }
        }
    }

    /// Finds the syndrome of the next level by majority, unless it is `given`, and makes the
    /// locators pass that level.
    ///
    /// Each locator votes for the value that would let it pass, with as many votes as the footprint
    /// would grow if it failed. The footprint cannot outgrow the number of errors, so within the
    /// radius the true value has most votes.
    pub(super) fn vote<F: Field<Element = E>>(
        &mut self,
        module: &CheckModule<F>,
        level: usize,
        given: Option<E>,
        locators: &mut Locators<E>,
        trace: &mut Trace<'_>,
    ) -> Result<(), TooManyErrors> {
        let (field, rank, class) = (&module.field, module.rank(), level % module.rank());
        if level < module.degrees[class] {
            return Ok(());
        }
        let pairs = (0..rank).map(|i| (i, if i <= class { class - i } else { class + rank - i }));
        let pairs = pairs.filter(|&(i, j)| module.degrees[i] + module.orders[j] <= level);
        let (plain, column) = (&self.plain[self.top - level..], module.last_level - level);
        refill(&mut self.discrepancies, rank, field.zero());
        self.tally.clear();
        for (i, j) in pairs.clone() {
            let product = module.product(i, j);
            let lower = product.degrees.iter().zip(&product.coefficients).skip(1);
            let row = &mut self.multiplied[j * self.stride + column..];
            row[0] = lower.fold(field.zero(), |sum, (degree, &coefficient)| {
                field.add(sum, field.mul(coefficient, plain[product.degrees[0] - degree]))
            });
            let degree = locators.degrees()[i];
            if degree + module.orders[j] > level {
                continue;
            }
            let len = (degree + 1).next_multiple_of(BLOCK);
            self.discrepancies[i] = field.dot(&locators.coefficients(i)[..len], &row[..len]);
            let votes = locators.growth(level, (i, j));
            if votes > 0 {
                let value = field.div(field.neg(self.discrepancies[i]), product.coefficients[0]);
                let value = value.expect("a leading coefficient is not zero");
                match self.tally.iter_mut().find(|entry| entry.0 == value) {
                    Some(entry) => entry.1 += votes,
                    None => self.tally.push((value, votes)),
                }
            }
        }
        let syndrome = match given {
            Some(syndrome) => syndrome,
            None => self.count_votes(field, level, trace).ok_or(TooManyErrors)?,
        };
        self.plain[self.top - level] = syndrome;
        for (i, j) in pairs {
            let leading = field.mul(module.product(i, j).coefficients[0], syndrome);
            let entry = &mut self.multiplied[j * self.stride + column];
            *entry = field.add(*entry, leading);
            let discrepancy = field.add(self.discrepancies[i], leading);
            if locators.degrees()[i] + module.orders[j] <= level && !field.is_zero(discrepancy) {
                locators.repair(field, level, (i, j), discrepancy, trace)?;
            }
        }
        Ok(())
    }

    /// The value with the most votes, if there are any.
    fn count_votes<F: Field<Element = E>>(
        &mut self,
        field: &F,
        level: usize,
        trace: &mut Trace<'_>,
    ) -> Option<E> {
        let winner = (0..self.tally.len()).max_by_key(|&entry| self.tally[entry].1)?;
        self.tally.swap(0, winner);
        trace.emit(|| {
            let labels: Vec<_> = self.tally.iter().map(|entry| field.label(entry.0)).collect();
            Step::new("vote")
                .with("level", Value::Integer(level as i64))
                .with("values", Value::Elements(labels.clone()))
                .with("votes", Value::counts(self.tally.iter().map(|entry| entry.1)))
                .with("syndrome", Value::Element(labels[0]))
        });
        Some(self.tally[0].0)
    }

    /// Continues the syndromes past `level`, which no locator's degree may exceed, with the
    /// locators as recurrences. Writes that of z^k ψᵢ to k in row i of `array`.
    pub(super) fn complete<F: Field<Element = E>>(
        &mut self,
        module: &CheckModule<F>,
        level: usize,
        locators: &Locators<E>,
        mut array: RowsMut<'_, E>,
    ) {
        let (field, rank) = (&module.field, module.rank());
        let span = rank * (array.row_len() - 1);
        let last = module.degrees.iter().max().map_or(0, |degree| degree + span);
        let degree = locators.degrees().iter().copied().max().unwrap_or(0);
        if last.saturating_sub(level) * PUSHES_PER_PULL < degree + last.saturating_sub(level) {
            self.pull(field, level + 1..last + 1, locators);
        } else {
            self.push(field, level + 1..last + 1, locators, degree);
        }
        for (i, &degree) in module.degrees.iter().enumerate() {
            let sequence = self.plain[..=self.top - degree].iter().rev().step_by(rank);
            array
                .row_mut(i)
                .iter_mut()
                .zip(sequence)
                .for_each(|(entry, &syndrome)| *entry = syndrome);
        }
    }

    /// Each new syndrome is the dot product of its locator with the earlier ones.
    fn pull<F: Field<Element = E>>(
        &mut self,
        field: &F,
        new: Range<usize>,
        locators: &Locators<E>,
    ) {
        let rank = locators.degrees().len();
        for (next, i) in new.clone().zip((0..rank).cycle().skip(new.start % rank)) {
            let len = locators.degrees()[i].next_multiple_of(BLOCK);
            let rest = field
                .dot(&locators.coefficients(i)[1..=len], &self.plain[self.top - next + 1..][..len]);
            self.plain[self.top - next] = field.neg(rest);
        }
    }

    /// Each syndrome adds its share to the `degree` next ones at once, which takes the faster
    /// kernel.
    fn push<F: Field<Element = E>>(
        &mut self,
        field: &F,
        new: Range<usize>,
        locators: &Locators<E>,
        degree: usize,
    ) {
        let rank = locators.degrees().len();
        // After a block of zeros, row c has the factors with which a syndrome of class c enters the
        // next ones.
        let stride = degree + 2 * BLOCK;
        refill(&mut self.shares, rank * stride, field.zero());
        for (i, &own) in locators.degrees().iter().enumerate() {
            let classes = (0..rank).rev().cycle().skip(rank - i);
            for ((distance, &coefficient), class) in
                locators.coefficients(i)[1..=own].iter().enumerate().zip(classes)
            {
                self.shares[class * stride + BLOCK + distance] = coefficient;
            }
        }
        refill(&mut self.line, new.end + stride, field.zero());
        let first = new.start - degree;
        for (level, class) in (first..new.end).zip((0..rank).cycle().skip(first % rank)) {
            let syndrome = &mut self.plain[self.top - level];
            if level >= new.start {
                *syndrome = self.line[level];
            }
            // Whole blocks at fixed offsets, so that each pass loads exactly what the last one
            // stored.
            let behind = (level + 1) % BLOCK;
            let len = (behind + degree).next_multiple_of(BLOCK);
            let shares = &self.shares[class * stride + BLOCK - behind..][..len];
            field.add_scaled(
                &mut self.line[level + 1 - behind..][..len],
                field.neg(*syndrome),
                shares,
            );
        }
    }

    /// The syndrome of the monomial of this degree.
    pub(super) fn get(&self, degree: usize) -> E {
        self.plain[self.top - degree]
    }
}

/// Writes `values` to every `step`-th of `entries`, as far as both go.
fn scatter<'a, E: Copy + 'a>(entries: impl Iterator<Item = &'a mut E>, step: usize, values: &[E]) {
    entries.step_by(step).zip(values).for_each(|(entry, &value)| *entry = value);
}
