//! A [`Scheme`] on vectors. A byte holds the values at one point of two rows, a nibble each.

use std::marker::PhantomData;

use super::scheme::{Scheme, times};
use crate::Word;
use crate::kernel::Scalar;
use crate::kernel::vector::{Block, Vector};

/// The most source rows that are prepared at once.
pub(super) const MAX_DEPTH: usize = 256;

/// The coefficients of two target rows at one point, ready to multiply by: for each step, a matrix
/// of eight bytes or the offset of a table in two.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Multipliers(
    #[allow(dead_code, reason = "used through pointers")] [u8; 4 * MAX_DEPTH],
);

/// The maps for words of `PARTS` pieces. The table has those that multiply, and then for each point
/// and each nibble of a byte those that evaluate a piece and those that interpolate a plane.
#[derive(Clone, Copy)]
pub(super) struct Maps<'a, V, const PARTS: usize> {
    table: &'a [u8],
    vector: PhantomData<V>,
}

impl<'a, V: Vector, const PARTS: usize> Maps<'a, V, PARTS> {
    /// A matrix acts on a whole byte, and so on two source rows at once.
    pub(super) const ROWS_PER_STEP: usize = V::LINEAR_BITS / 4;
    /// A table for each pair of coefficients, or else the maps from such a pair to its half of a
    /// matrix.
    const MULTIPLYING: usize = if V::LINEAR_BITS == 4 { 256 } else { 4 };

    pub(super) fn tabulate<W: Word>(scalar: &Scalar<W>) -> Vec<u8> {
        let (scheme, mut table) = (Scheme::new(scalar), Vec::new());
        let mut append = |image: &dyn Fn(u32) -> u32| {
            V::append_linear_map(&mut table, |bit| image(1 << bit) as u8);
        };
        for k in 0..Self::MULTIPLYING as u32 {
            if V::LINEAR_BITS == 4 {
                append(&|x| times(k & 15, x) | times(k >> 4, x) << 4);
            } else {
                // Row k of a matrix selects the input bits of output bit 3 − k of a nibble.
                let row = |c| (0..4).map(|i| (times(c, 1 << i) >> (3 - k) & 1) << i).sum::<u32>();
                append(&|pair| row(pair & 15) | row(pair >> 4) << 4);
            }
        }
        for (point, half) in (0..scheme.points).flat_map(|point| [(point, 0), (point, 1)]) {
            for part in 0..PARTS {
                let values = |piece: u32| scheme.evaluate.apply(piece << (part * V::LINEAR_BITS));
                append(&|piece| (values(piece) >> (4 * point) & 15) << (4 * half));
            }
            for plane in 0..2 {
                let value = |piece: u32| piece >> (4 * half % V::LINEAR_BITS) & 15;
                append(&|piece| {
                    scheme.interpolate.apply(value(piece) << (4 * point)) >> (8 * plane)
                });
            }
        }
        table
    }

    /// The maps of a table from [`tabulate`](Self::tabulate).
    #[inline(always)]
    pub(super) fn new(table: &'a [u8]) -> Self {
        assert!(table.len() >= Self::MULTIPLYING * V::MAP_BYTES);
        Self { table, vector: PhantomData }
    }

    #[inline(always)]
    pub(super) fn points(&self) -> usize {
        (self.table.len() / V::MAP_BYTES - Self::MULTIPLYING) / (2 * (PARTS + 2))
    }

    #[inline(always)]
    fn map(&self, index: usize) -> V {
        // SAFETY: the slice is one whole map.
        unsafe { V::linear_map(self.table[index * V::MAP_BYTES..][..V::MAP_BYTES].as_ptr()) }
    }

    #[inline(always)]
    fn map_at(&self, point: usize, half: usize, index: usize) -> V {
        self.map(Self::MULTIPLYING + (2 * point + half) * (PARTS + 2) + index)
    }

    /// The values at a point of one row or two, given by their [pieces](Vector::pieces).
    #[inline(always)]
    pub(super) fn evaluate(&self, point: usize, rows: &[[V; PARTS]]) -> V {
        let mut values = V::zero();
        for (half, pieces) in rows.iter().enumerate() {
            for part in 0..PARTS {
                values = values.xor(self.map_at(point, half, part).linear(pieces[part]));
            }
        }
        values
    }

    /// Adds what the values at one point contribute to the byte planes of two rows.
    #[inline(always)]
    pub(super) fn interpolate(&self, point: usize, values: V, rows: &mut [[V; 2]; 2]) {
        let pieces = if V::LINEAR_BITS == 4 { values.nibbles() } else { [values; 2] };
        for half in 0..2 {
            for plane in 0..2 {
                let term = self.map_at(point, half, PARTS + plane).linear(pieces[half]);
                rows[half][plane] = rows[half][plane].xor(term);
            }
        }
    }

    /// Writes the multipliers for one block of coefficients of two rows, which is the `index`th of
    /// those rows. Those of each point lie `stride` after the last.
    ///
    /// # Safety
    /// The multipliers of all points must be writable, and the block must end by [`MAX_DEPTH`].
    #[inline(always)]
    pub(super) unsafe fn prepare(
        &self,
        rows: [[V; 2]; 2],
        index: usize,
        multipliers: *mut Multipliers,
        stride: usize,
    ) {
        let pairs = if V::LINEAR_BITS == 4 { rows } else { Self::by_source_row(rows) };
        let pieces = [V::pieces::<PARTS>(pairs[0]), V::pieces(pairs[1])];
        for point in 0..self.points() {
            let values = self.evaluate(point, &pieces);
            // SAFETY: a block takes two vectors, or four, for which the multipliers have room.
            unsafe {
                let to = multipliers.add(point * stride).cast::<[V; 2]>();
                if V::LINEAR_BITS == 4 {
                    let [low, high] = values.widen();
                    to.add(index).write([low.shift_left16(4), high.shift_left16(4)]);
                } else {
                    let low = self.map(0).linear(values).zip8(self.map(1).linear(values));
                    let high = self.map(2).linear(values).zip8(self.map(3).linear(values));
                    to.add(2 * index).write(low[0].zip16(high[0]));
                    to.add(2 * index + 1).write(low[1].zip16(high[1]));
                }
            }
        }
    }

    /// Regroups the coefficients of two target rows into those of the even source rows and those of
    /// the odd ones. Zipped, each 2 × 2 block is in one piece, with its second row first.
    #[inline(always)]
    fn by_source_row(rows: [[V; 2]; 2]) -> [[V; 2]; 2] {
        const { assert!(V::BYTES <= 64) };
        let (mut pairs, mut blocks) = ([[0u32; 32]; 2], [0u64; 32]);
        // SAFETY: the arrays are as long as two blocks of the widest vectors.
        unsafe {
            rows[0].store(pairs[0].as_mut_ptr().cast());
            rows[1].store(pairs[1].as_mut_ptr().cast());
            for k in 0..32 {
                blocks[k] = u64::from(pairs[0][k]) << 32 | u64::from(pairs[1][k]);
            }
            let from = blocks.as_ptr().cast::<u8>();
            let first = V::unzip16(Block::load(from));
            let second = V::unzip16(Block::load(from.add(2 * V::BYTES)));
            [[first[0], second[0]], [first[1], second[1]]]
        }
    }

    /// The map that takes the source's values in one step to their terms in two target rows.
    ///
    /// # Safety
    /// That step of the multipliers must have been [prepared](Self::prepare) by these maps.
    #[inline(always)]
    pub(super) unsafe fn multiplier(&self, multipliers: *const Multipliers, step: usize) -> V {
        // SAFETY: an offset is 16 times a byte, and `new` has seen 256 tables.
        unsafe {
            V::linear_map(if V::LINEAR_BITS == 4 {
                self.table.as_ptr().add(multipliers.cast::<u16>().add(step).read().into())
            } else {
                multipliers.cast::<u64>().add(step).cast()
            })
        }
    }
}
