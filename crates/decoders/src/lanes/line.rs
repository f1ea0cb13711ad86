//! The key equation and Forney's formula of a code of genus 0, in lanes.

use super::arithmetic::{Arithmetic, Job, Vector, Vectors};
use super::locators::{Locators, MAX_RISES, Pair, Workspace, dot, filled};
use super::{LaneField, kernel};

/// The number of roots that is asked of a word that cannot be decoded. No locator has so many.
const NO_SOLUTION: u8 = u8::MAX;

impl LaneField {
    /// The most syndromes that [`solve_key_equations`](Self::solve_key_equations) takes.
    pub(crate) const MAX_SYNDROMES: usize = MAX_RISES;

    /// From r rows of syndromes, with t = ⌊r/2⌋, makes `solution` hold 2t + 2 rows: the t + 1
    /// coefficients of the connection polynomial Λ, the t of Ω = ΛS mod xᵗ, and as a plain count the
    /// number of roots that Λ must have. Returns the highest degree of a Λ or an xΩ.
    ///
    /// With `has_zero` the point 0 may be in error. It lengthens the register, and is no root.
    pub(crate) fn solve_key_equations(
        &self,
        solution: &mut Vec<u8>,
        syndromes: &[u8],
        width: usize,
        has_zero: bool,
    ) -> usize {
        let mut degree = 0;
        solution.clear();
        solution.resize((syndromes.len() / width / 2 * 2 + 2) * width, 0);
        kernel::run(
            self,
            KeyEquation { solution, syndromes, width, has_zero, degree: &mut degree },
        );
        degree
    }

    /// Turns the values of each locator at the points into the errors: `numerators` over
    /// `denominators` at its roots, and zero elsewhere. Takes the roots off the counts in `missing`.
    pub(crate) fn forney(
        &self,
        values: &mut [u8],
        numerators: &[u8],
        denominators: &[u8],
        missing: &mut [u8],
    ) {
        kernel::run(self, Forney { values, numerators, denominators, missing });
    }
}

struct KeyEquation<'a> {
    solution: &'a mut [u8],
    syndromes: &'a [u8],
    width: usize,
    has_zero: bool,
    degree: &'a mut usize,
}

impl Job for KeyEquation<'_> {
    #[inline(always)]
    fn run<A: Arithmetic>(self, field: A) {
        let (v, zero, width) = (field.vectors(), field.constant(0), self.width);
        let count = self.syndromes.len() / width;
        let (radius, last) = (count / 2, count - 1);
        let mut work = Workspace::<Vector<A>>::take();
        for lane in (0..width).step_by(A::Vectors::LANES) {
            let mut locators = Locators::new(field, &mut work.locators, &[0], radius, last);
            // From the last syndrome down, like a locator.
            let syndromes = filled(&mut work.rows[0], count, zero);
            for level in 0..count {
                syndromes[last - level] = field.load(&self.syndromes[level * width + lane..]);
                let discrepancy =
                    dot(field, locators.coefficients(0, level), &syndromes[last - level..]);
                locators.repair(
                    Pair { locator: 0, class: 0, room: level as u8 + 1 },
                    level,
                    discrepancy,
                );
            }
            let (locator, mut degree) = (locators.coefficients(0, last), v.splat(0));
            for (k, &coefficient) in locator.iter().enumerate() {
                degree = v.select(v.equal(coefficient, zero), degree, v.splat(k as u8));
                field.store(&mut self.solution[k * width + lane..], coefficient);
                if k + 1 < locator.len() {
                    let term = dot(field, &locator[..=k], &syndromes[last - k..]);
                    field.store(&mut self.solution[(radius + 1 + k) * width + lane..], term);
                }
            }
            let longest =
                v.min(v.add(degree, v.splat(self.has_zero.into())), v.splat(radius as u8));
            let roots =
                v.select(v.at_most(locators.rises(0), longest), degree, v.splat(NO_SOLUTION));
            v.store(&mut self.solution[(2 * radius + 1) * width + lane..], roots);
            *self.degree = (*self.degree).max(locator.len() - 1);
        }
        work.put_back();
    }
}

struct Forney<'a> {
    values: &'a mut [u8],
    numerators: &'a [u8],
    denominators: &'a [u8],
    missing: &'a mut [u8],
}

impl Job for Forney<'_> {
    #[inline(always)]
    fn run<A: Arithmetic>(self, field: A) {
        let (v, width) = (field.vectors(), self.missing.len());
        let (none, one) = (v.splat(0), v.splat(1));
        for lane in (0..width).step_by(A::Vectors::LANES) {
            let mut missing = v.load(&self.missing[lane..]);
            for start in (lane..self.values.len()).step_by(width) {
                let is_root = v.equal(v.load(&self.values[start..]), none);
                missing = v.sub(missing, v.keep(is_root, one));
                let inverse = field.invert(field.load(&self.denominators[start..]));
                let error = field.mul(field.load(&self.numerators[start..]), inverse);
                v.store(&mut self.values[start..], v.keep(is_root, field.labels(error)));
            }
            v.store(&mut self.missing[lane..], missing);
        }
    }
}
