//! The Berlekamp–Massey–Sakata iteration in Kötter's form.
//!
//! There is one locator f in each class of degrees. It *passes* a level when the syndrome of f·φ
//! vanishes for the monomial φ of the ring that brings it to that level; otherwise that syndrome is
//! its *discrepancy*. Each class of the ring keeps the last locator that failed against it, whose
//! multiples cancel later discrepancies.
//!
//! A locator is one row: its discrepancies at all known levels, then its coefficients from the
//! leading one down. Multiplying by z moves neither part, and both follow a linear combination in
//! one pass.

use agcodes_field::Field;

use super::check_module::CheckModule;
use crate::syndrome::layout::{BLOCK, refill};
use crate::{Step, Trace, Value};

/// More errors occurred than the decoder may assume.
pub(super) struct TooManyErrors;

pub(super) struct Locators<E> {
    /// One row for each class of the module.
    rows: Vec<E>,
    degrees: Vec<usize>,
    /// One row for each class of the ring, and a spare one.
    saved_rows: Vec<E>,
    saved: Vec<Saved<E>>,
    spare: usize,
    stride: usize,
    /// The number of known levels, and so the index of the leading coefficient in a row.
    known: usize,
    /// The size of the footprint, erasures not counted: the number of errors found so far.
    footprint: usize,
    max_errors: usize,
    max_degree: usize,
}

/// A locator as it was when it failed, from that level's discrepancy on.
#[derive(Clone, Copy)]
struct Saved<E> {
    /// The least pole order in this class against which no locator has failed.
    reach: usize,
    level: usize,
    start: usize,
    /// Zero until a locator is saved.
    len: usize,
    /// −1 over the discrepancy.
    factor: E,
}

impl<E> Default for Locators<E> {
    fn default() -> Self {
        Self {
            rows: Vec::new(),
            degrees: Vec::new(),
            saved_rows: Vec::new(),
            saved: Vec::new(),
            spare: 0,
            stride: 0,
            known: 0,
            footprint: 0,
            max_errors: 0,
            max_degree: 0,
        }
    }
}

impl<E: Copy> Locators<E> {
    /// Starts from the basis ψᵢ, for `known` levels. The caller then fills in the
    /// [`discrepancies`](Self::discrepancies).
    pub(super) fn reset<F: Field<Element = E>>(
        &mut self,
        module: &CheckModule<F>,
        known: usize,
        errors: usize,
        erasures: usize,
    ) {
        let (zero, rank) = (module.field.zero(), module.rank());
        (self.known, self.footprint, self.max_errors) = (known, 0, errors);
        self.max_degree = 2 * module.genus + errors + erasures + rank - 1;
        self.stride = (known + self.max_degree + 1 + BLOCK).next_multiple_of(BLOCK);
        refill(&mut self.rows, rank * self.stride, zero);
        self.rows
            .iter_mut()
            .skip(known)
            .step_by(self.stride)
            .for_each(|lead| *lead = module.field.one());
        self.degrees.clone_from(&module.degrees);
        self.saved_rows.resize((rank + 1) * self.stride, zero);
        self.spare = rank * self.stride;
        self.saved.clear();
        let empty = |(j, &reach): (usize, &usize)| Saved {
            reach,
            level: 0,
            start: j * self.stride,
            len: 0,
            factor: zero,
        };
        self.saved.extend(module.orders.iter().enumerate().map(empty));
    }

    /// The discrepancies of locator `i`, by level.
    pub(super) fn discrepancies(&mut self, i: usize) -> &mut [E] {
        &mut self.rows[i * self.stride..][..self.known]
    }

    pub(super) fn degrees(&self) -> &[usize] {
        &self.degrees
    }

    /// The coefficients of locator `i` from its own degree down to degree 0, followed by a block of
    /// zeros.
    pub(super) fn coefficients(&self, i: usize) -> &[E] {
        &self.rows[i * self.stride + self.known..][..self.degrees[i] + 1 + BLOCK]
    }

    pub(super) fn footprint(&self) -> usize {
        self.footprint
    }

    /// The level up to which the locators must pass to be consistent with the errors found so far,
    /// and the last level at which further errors within the bound could show.
    pub(super) fn horizon(&self, genus: usize) -> (usize, usize) {
        let rank = self.degrees.len();
        let degree = self.degrees.iter().copied().max().unwrap_or(0);
        let span =
            self.saved.iter().map(|saved| saved.reach).max().unwrap_or(0).saturating_sub(rank);
        let widest = (span + rank * (self.max_errors - self.footprint))
            .min((2 * genus + self.max_errors).saturating_sub(1));
        (degree + span.min(widest), degree + widest)
    }

    /// Makes all locators vanish at the erased points. `values` has a row for each locator and a
    /// last one for z, with a column for each point.
    pub(super) fn erase<F: Field<Element = E>>(&mut self, field: &F, values: &mut [E]) {
        let (rank, stride, known) = (self.degrees.len(), self.stride, self.known);
        let count = values.len() / (rank + 2);
        let (values, rest) = values.split_at_mut(rank * count);
        let (z, pivot_values) = rest.split_at_mut(count);
        for point in 0..count {
            let nonzero = (0..rank).filter(|&i| !field.is_zero(values[i * count + point]));
            let Some(pivot) = nonzero.min_by_key(|&i| self.degrees[i]) else { continue };
            let degree = self.degrees[pivot];
            let old = &mut self.saved_rows[..known + degree + 1];
            old.copy_from_slice(&self.rows[pivot * stride..][..old.len()]);
            let old_values = &mut pivot_values[point..];
            old_values.copy_from_slice(&values[pivot * count..][point..count]);
            let factor = field.inv(field.neg(old_values[0])).expect("the pivot does not vanish");
            for (i, (row, values)) in
                self.rows.chunks_exact_mut(stride).zip(values.chunks_exact_mut(count)).enumerate()
            {
                let values = &mut values[point..];
                // The pivot becomes (z − z(P)) times itself, and its old self clears the others.
                let multiple = if i == pivot {
                    self.degrees[i] += rank;
                    field.mul_assign(values, &z[point..]);
                    field.neg(z[point])
                } else {
                    field.mul(values[0], factor)
                };
                if field.is_zero(multiple) {
                    continue;
                }
                field.add_scaled(values, multiple, old_values);
                let shift = self.degrees[i] - degree;
                let kept = known.saturating_sub(shift);
                field.add_scaled(&mut row[known - kept..known], multiple, &old[..kept]);
                field.add_scaled(&mut row[known + shift..][..=degree], multiple, &old[known..]);
            }
        }
    }

    /// Makes the locators pass every known level.
    pub(super) fn pass_known_levels<F: Field<Element = E>>(
        &mut self,
        module: &CheckModule<F>,
        trace: &mut Trace<'_>,
    ) -> Result<(), TooManyErrors> {
        let (field, rank) = (&module.field, module.rank());
        let mut j = 0;
        for level in 0..self.known {
            for i in 0..rank {
                let discrepancy = self.rows[i * self.stride + level];
                if level >= self.degrees[i] + module.orders[j] && !field.is_zero(discrepancy) {
                    self.repair(field, level, (i, j), discrepancy, trace)?;
                }
                // At the next level this discrepancy would slide off the end, onto the
                // coefficients.
                self.saved_rows[self.saved[j].start + self.known - 1 - level] = field.zero();
                j = if j == 0 { rank - 1 } else { j - 1 };
            }
            j = if j == rank - 1 { 0 } else { j + 1 };
        }
        Ok(())
    }

    /// By how much the footprint grows if locator `i` fails against class `j` at this level. It is
    /// the locator's number of votes.
    pub(super) fn growth(&self, level: usize, (i, j): (usize, usize)) -> usize {
        level
            .checked_sub(self.degrees[i] + self.saved[j].reach)
            .map_or(0, |gap| gap / self.degrees.len() + 1)
    }

    /// Makes locator `i` pass a level at which it has a nonzero discrepancy against class `j`.
    #[inline(always)]
    pub(super) fn repair<F: Field<Element = E>>(
        &mut self,
        field: &F,
        level: usize,
        (i, j): (usize, usize),
        discrepancy: E,
        trace: &mut Trace<'_>,
    ) -> Result<(), TooManyErrors> {
        let (old, degree, row) = (self.saved[j], self.degrees[i], i * self.stride);
        // Past the known levels only the coefficients matter.
        let from = level.min(self.known);
        if level >= degree + old.reach {
            let (growth, rank) = (self.growth(level, (i, j)), self.degrees.len());
            self.footprint += growth;
            self.degrees[i] += growth * rank;
            if self.footprint > self.max_errors || self.degrees[i] > self.max_degree {
                return Err(TooManyErrors);
            }
            let len = self.known - from + degree + 1;
            self.saved_rows[self.spare..][..len + BLOCK]
                .copy_from_slice(&self.rows[row + from..][..len + BLOCK]);
            let factor = field.inv(field.neg(discrepancy)).expect("the discrepancy is not zero");
            self.saved[j] =
                Saved { reach: level - degree + rank, level, start: self.spare, len, factor };
            self.spare = old.start;
        }
        if old.len > 0 {
            let (skip, offset) = if level < self.known {
                (0, level)
            } else {
                (self.known.saturating_sub(old.level), self.known + level - old.level)
            };
            let len = (old.len - skip).next_multiple_of(BLOCK);
            let source = &self.saved_rows[old.start + skip..][..len];
            field.add_scaled(
                &mut self.rows[row + offset..][..len],
                field.mul(discrepancy, old.factor),
                source,
            );
        }
        if trace.is_on() {
            self.report(level, degree, i, field.label(discrepancy), trace);
        }
        Ok(())
    }

    #[cold]
    fn report(
        &self,
        level: usize,
        degree: usize,
        i: usize,
        discrepancy: u64,
        trace: &mut Trace<'_>,
    ) {
        trace.emit(|| {
            Step::new("update")
                .with("level", Value::Integer(level as i64))
                .with("degree", Value::Integer(degree as i64))
                .with("discrepancy", Value::Element(discrepancy))
                .with("new degree", Value::Integer(self.degrees[i] as i64))
                .with("footprint", Value::Integer(self.footprint as i64))
        });
    }
}
