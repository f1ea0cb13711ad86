//! The Berlekamp–Massey–Sakata iteration in Kötter's form, in lanes. With one class it is the
//! Berlekamp–Massey algorithm.
//!
//! A locator is stored from its leading term down, so that its discrepancy is the same dot product
//! in every lane, whatever its degree there. A saved locator slides back by one place at each
//! level, again in every lane, so that to use it is one row update and to replace it a masked move.

use super::arithmetic::{Arithmetic, Vector, Vectors};

/// The degrees of the locators, and the levels, may rise this many times by the number of classes.
pub(super) const MAX_RISES: usize = u8::MAX as usize - 1;

/// A locator and a class of the ring that meet at some level.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) locator: usize,
    pub(super) class: usize,
    /// How often the locator's degree may have risen for it to be tested at this level, plus one.
    pub(super) room: u8,
}

/// The memory of [`Locators`], kept from one batch to the next.
pub(super) struct Memory<V> {
    rows: Vec<V>,
    saved_rows: Vec<V>,
    /// How often each locator's degree has risen.
    rises: Vec<V>,
    /// The same for the least order of each class against which no locator has failed.
    reaches: Vec<V>,
    /// −1 over the discrepancy of each saved locator.
    factors: Vec<V>,
    /// The most rises of each locator in any lane, and the degree that they give.
    highest: Vec<(u8, usize)>,
}

impl<V> Default for Memory<V> {
    fn default() -> Self {
        let empty = Vec::new;
        let (rises, reaches, factors, highest) = (empty(), empty(), empty(), Vec::new());
        Self { rows: empty(), saved_rows: empty(), rises, reaches, factors, highest }
    }
}

pub(super) struct Locators<'a, A: Arithmetic> {
    field: A,
    rows: &'a mut [Vector<A>],
    saved_rows: &'a mut [Vector<A>],
    rises: &'a mut [Vector<A>],
    reaches: &'a mut [Vector<A>],
    factors: &'a mut [Vector<A>],
    highest: &'a mut [(u8, usize)],
    /// Locators are cut off at this degree, which only those of undecodable words pass.
    max_degree: usize,
    last_level: usize,
}

/// `len` copies of `value`, in the memory that `buffer` has.
#[inline(always)]
pub(super) fn filled<T: Copy>(buffer: &mut Vec<T>, len: usize, value: T) -> &mut [T] {
    if buffer.len() < len {
        buffer.resize(len, value);
    }
    for entry in &mut buffer[..len] {
        *entry = value;
    }
    &mut buffer[..len]
}

/// The sum of the products of `a` and `b`, as far as `a` goes.
#[inline(always)]
pub(super) fn dot<A: Arithmetic>(field: A, a: &[Vector<A>], b: &[Vector<A>]) -> Vector<A> {
    // Two sums, so that one addition need not wait for the last.
    let (mut even, mut odd) = (field.constant(0), field.constant(0));
    let ((pairs, rest), (others, other_rest)) = (a.as_chunks::<2>(), b[..a.len()].as_chunks::<2>());
    for (a, b) in pairs.iter().zip(others) {
        even = field.add(even, field.mul(a[0], b[0]));
        odd = field.add(odd, field.mul(a[1], b[1]));
    }
    if let ([a], [b]) = (rest, other_rest) {
        even = field.add(even, field.mul(*a, *b));
    }
    field.add(even, odd)
}

impl<'a, A: Arithmetic> Locators<'a, A> {
    /// Starts from the monomials of these `degrees`, one for each class.
    #[inline(always)]
    pub(super) fn new(
        field: A,
        memory: &'a mut Memory<Vector<A>>,
        degrees: &[usize],
        max_degree: usize,
        last_level: usize,
    ) -> Self {
        let (rank, zero, none) = (degrees.len(), field.constant(0), field.vectors().splat(0));
        let rows = filled(&mut memory.rows, rank * (max_degree + 1), zero);
        let highest = filled(&mut memory.highest, rank, (0, 0));
        for (i, &degree) in degrees.iter().enumerate() {
            rows[i * (max_degree + 1)] = field.constant(1);
            highest[i].1 = degree.min(max_degree);
        }
        Self {
            field,
            rows,
            // At a level s no locator has more than s + 1 terms, so its window ends within the row.
            saved_rows: filled(&mut memory.saved_rows, rank * (last_level + 1), zero),
            rises: filled(&mut memory.rises, rank, none),
            reaches: filled(&mut memory.reaches, rank, none),
            factors: filled(&mut memory.factors, rank, zero),
            highest,
            max_degree,
            last_level,
        }
    }

    /// The coefficients of locator `i` after this level, as far as any lane has some.
    #[inline(always)]
    pub(super) fn coefficients(&self, i: usize, level: usize) -> &[Vector<A>] {
        &self.rows[i * (self.max_degree + 1)..][..=self.highest[i].1.min(level)]
    }

    #[inline(always)]
    pub(super) fn rises(&self, i: usize) -> Vector<A> {
        self.rises[i]
    }

    /// The highest degree of any locator in any lane.
    #[inline(always)]
    pub(super) fn highest_degree(&self) -> usize {
        self.highest.iter().map(|highest| highest.1).max().unwrap_or(0)
    }

    /// By how much the footprint grows if the locator fails. It is the locator's number of votes.
    #[inline(always)]
    pub(super) fn growth(&self, pair: Pair) -> Vector<A> {
        let v = self.field.vectors();
        let left = v.saturating_sub(v.splat(pair.room), self.rises[pair.locator]);
        v.saturating_sub(left, self.reaches[pair.class])
    }

    /// Makes the locator pass a level at which it has this discrepancy.
    #[inline(always)]
    pub(super) fn repair(&mut self, pair: Pair, level: usize, discrepancy: Vector<A>) {
        let (field, v, Pair { locator: i, class: j, room }) =
            (self.field, self.field.vectors(), pair);
        let (zero, none) = (field.constant(0), v.splat(0));
        let discrepancy = v.select(v.at_most(v.splat(room), self.rises[i]), zero, discrepancy);
        let passes = v.equal(discrepancy, zero);
        if v.all(passes) {
            return;
        }
        let factor = field.factor(field.mul(discrepancy, self.factors[j]));
        let growth = v.select(passes, none, self.growth(pair));
        let stays = v.equal(growth, none);
        let is_saved = !v.all(stays);
        if is_saved {
            self.rises[i] = v.add(self.rises[i], growth);
            self.reaches[j] = v.add(self.reaches[j], growth);
            self.factors[j] =
                v.select(stays, self.factors[j], field.neg(field.invert(discrepancy)));
            let (rises, degree) = &mut self.highest[i];
            while !v.all(v.at_most(self.rises[i], v.splat(*rises))) {
                (*rises, *degree) = (*rises + 1, (*degree + self.rises.len()).min(self.max_degree));
            }
        }
        let len = self.highest[i].1.min(level) + 1;
        let row = &mut self.rows[i * (self.max_degree + 1)..][..len];
        let saved =
            &mut self.saved_rows[j * (self.last_level + 1) + self.last_level - level..][..len];
        if is_saved {
            for (new, old) in row.iter_mut().zip(saved) {
                (*new, *old) =
                    (field.add(*new, field.times(&factor, *old)), v.select(stays, *old, *new));
            }
        } else {
            for (new, old) in row.iter_mut().zip(saved) {
                *new = field.add(*new, field.times(&factor, *old));
            }
        }
    }
}

/// The memory of a job: the locators', and some rows of its own.
pub(super) struct Workspace<V> {
    pub(super) locators: Memory<V>,
    pub(super) rows: [Vec<V>; 3],
}

impl<V: 'static> Workspace<V> {
    /// The one that this thread used last. No closure lends it, as the vectors would be in there.
    pub(super) fn take() -> Self {
        crate::with_scratch(std::mem::take)
    }

    pub(super) fn put_back(self) {
        crate::with_scratch(|idle| *idle = self);
    }
}

impl<V> Default for Workspace<V> {
    fn default() -> Self {
        Self { locators: Memory::default(), rows: Default::default() }
    }
}
