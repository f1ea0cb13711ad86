//! Van der Hoeven's truncated transform, over any tree of butterflies.
//!
//! A node of the tree is a modulus, and its children are the two factors of half its degree.
//! Only the first leaves are visited, so the cost grows smoothly with the length.

use std::ops::{Deref, DerefMut, Range};

use super::kernel::{GRAIN, LINE_BYTES, MAX_PAIRS, Step, Twiddles};
use crate::workspace::Buffer;

/// A node of up to this many bytes is transformed level by level, in the first-level cache.
const LEAF_BYTES: usize = 8192;

/// The relations between the halves of a node and its children that a truncated inverse uses.
/// Each replaces a vector by a combination of it and another.
#[derive(Clone, Copy)]
pub(super) enum Relation {
    /// The high half becomes the right child, given the left child.
    HighToRight,
    /// The low half becomes the left child, given the high half.
    LowToLeft,
    /// The left child becomes the low half, given the high half.
    LeftToLow,
}

/// Words that start on a cache line.
pub(super) struct Aligned<W: 'static> {
    buffer: Buffer<W>,
    words: Range<usize>,
}

impl<W: Copy + Default> Aligned<W> {
    pub(super) fn zeros(len: usize) -> Self {
        Self::within(Buffer::filled, len)
    }

    /// For a caller that overwrites them all.
    pub(super) fn stale(len: usize) -> Self {
        Self::within(Buffer::stale, len)
    }

    fn within(buffer: fn(W, usize) -> Buffer<W>, len: usize) -> Self {
        let spare = LINE_BYTES / size_of::<W>();
        let buffer = buffer(W::default(), len + spare);
        let start = buffer.as_ptr().align_offset(LINE_BYTES).min(spare);
        Self { buffer, words: start..start + len }
    }
}

impl<W> Deref for Aligned<W> {
    type Target = [W];
    fn deref(&self) -> &[W] {
        &self.buffer[self.words.clone()]
    }
}

impl<W> DerefMut for Aligned<W> {
    fn deref_mut(&mut self) -> &mut [W] {
        &mut self.buffer[self.words.clone()]
    }
}

/// A tree of moduli over some ring. `points` is always a positive multiple of [`GRAIN`], and a
/// buffer has the next power of two for its length.
pub(super) trait Tree {
    type Word: Copy + Default + 'static;

    fn run(&self, step: Step<'_, Self::Word>);
    /// The forward and the inverse twiddles.
    fn twiddles(&self) -> [&Twiddles<Self::Word>; 2];
    /// The factors of the replaced vector and of the given one.
    fn factors(&self, relation: Relation, node: usize) -> [Self::Word; 2];

    /// Takes coefficients, which are zero from `filled` on, to the values at the first points.
    fn forward(&self, data: &mut [Self::Word], node: usize, filled: usize, points: usize) {
        let (half, [twiddles, _]) = (data.len() / 2, self.twiddles());
        let whole = points == data.len() && filled > half && size_of_val(data) <= LEAF_BYTES;
        if whole || data.len() == GRAIN {
            return self.run(Step::Forward { data, node, twiddles });
        }
        if filled > half {
            self.run(Step::Split { data, node, twiddles });
        } else if points > half {
            data.copy_within(..half, half);
        }
        let (left, right) = data.split_at_mut(half);
        self.forward(left, 2 * node, filled.min(half), points.min(half));
        if points > half {
            self.forward(right, 2 * node + 1, filled.min(half), points - half);
        }
    }

    /// Takes the values at the first points, followed by the remaining coefficients, to all the
    /// coefficients. Modulo a prime, coefficients carry the length of `data` as a factor.
    fn inverse(&self, data: &mut [Self::Word], node: usize, points: usize) {
        let (half, [_, twiddles]) = (data.len() / 2, self.twiddles());
        if points == data.len() && size_of_val(data) <= LEAF_BYTES {
            return self.run(Step::Inverse { data, node, twiddles });
        }
        let relate = |relation, y: &mut [_], x: &[_]| {
            self.run(Step::Combine { y, x: Some(x), factors: self.factors(relation, node) });
        };
        let (low, high) = data.split_at_mut(half);
        if let Some(rest) = points.checked_sub(half).filter(|&rest| rest > 0) {
            self.inverse(low, 2 * node, half);
            if rest < half {
                relate(Relation::HighToRight, &mut high[rest..], &low[rest..]);
            }
            self.inverse(high, 2 * node + 1, rest);
            self.run(Step::Merge { data, node, twiddles });
        } else {
            relate(Relation::LowToLeft, &mut low[points..], &high[points..]);
            self.inverse(low, 2 * node, points);
            relate(Relation::LeftToLow, low, high);
        }
    }

    /// The coefficients of a sum of products, from the values of the factors.
    fn sum_of_products(&self, pairs: &[[&[Self::Word]; 2]], points: usize) -> Aligned<Self::Word> {
        let mut sum = Aligned::zeros(points.next_power_of_two());
        for pairs in pairs.chunks(MAX_PAIRS) {
            self.run(Step::AddProducts { y: &mut sum[..points], pairs });
        }
        self.inverse(&mut sum, 0, points);
        sum
    }
}
