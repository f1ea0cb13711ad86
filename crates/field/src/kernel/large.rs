//! What the methods for large products share. They convert their operands, a panel at a time, to
//! a form in which the cubic part is cheaper.

use super::ProductFn;
use super::vector::{Block, Vector};

pub(super) struct Large<W> {
    pub(super) kernel: ProductFn<W>,
    /// Converting one entry of an operand takes as long as about this many multiply-adds save.
    pub(super) conversion_cost: usize,
}

impl<W> Large<W> {
    /// Whether a product of this shape repays the conversions.
    #[inline]
    pub(super) fn pays(&self, rows: usize, depth: usize, len: usize) -> bool {
        let [rows, depth, len] = [rows, depth, len].map(|side| side.min(1 << 10));
        self.conversion_cost * (rows * depth + depth * len + len * rows) <= rows * depth * len
    }
}

/// The size of the fewest equal shares of `total` that are at most `limit`.
#[inline(always)]
pub(super) fn even_share(total: usize, limit: usize) -> usize {
    total.div_ceil(total.div_ceil(limit))
}

/// A block of a row of `len` bytes. The last may be short.
///
/// # Safety
/// The row must be readable, and the block must start within it.
#[inline(always)]
pub(super) unsafe fn load_block<B: Block>(row: *const u8, len: usize, block: usize) -> B {
    let rest = len - block * B::BYTES;
    // SAFETY: either load ends within the row.
    unsafe {
        let from = row.add(block * B::BYTES);
        if rest < B::BYTES { B::load_short(from, rest) } else { B::load(from) }
    }
}

/// The inverse of [`load_block`].
///
/// # Safety
/// The row must be writable, and the block must start within it.
#[inline(always)]
pub(super) unsafe fn store_block<B: Block>(words: B, row: *mut u8, len: usize, block: usize) {
    let rest = len - block * B::BYTES;
    // SAFETY: either store ends within the row.
    unsafe {
        let to = row.add(block * B::BYTES);
        if rest < B::BYTES { words.store_short(to, rest) } else { words.store(to) }
    }
}

/// The first block of `len` bytes, in their order and followed by zeros.
///
/// # Safety
/// That many bytes must be readable.
#[inline(always)]
pub(super) unsafe fn load_padded<V: Vector>(from: *const u8, len: usize) -> [V; 2] {
    let mut block = [V::zero(); 2];
    // SAFETY: either way no more than `len` bytes are read, and no more than a block is written.
    unsafe {
        if len >= size_of_val(&block) {
            return Block::load(from);
        }
        from.copy_to_nonoverlapping(block.as_mut_ptr().cast(), len);
    }
    block
}
