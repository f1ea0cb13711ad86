//! Matrix products, with a tile of the target held in registers.
//!
//! The columns are cut into strips of a few blocks. In a strip, the source rows are split once,
//! into a panel that stays in the first-level cache, and every tile of rows then runs down that
//! panel. The last block of a row overlaps the one before it, with the repeated source lanes
//! cleared.

use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::Range;

use super::family::Accumulate;
use super::vector::Block;
use super::{Context, Product, ProductKernel};
use crate::Word;
use crate::field::rows::Layout;

/// Half of a small first-level cache; the multiplier tables need the rest.
const PANEL_BYTES: usize = 16 << 10;

#[repr(align(64))]
struct Panel(#[allow(dead_code, reason = "used through pointers")] [u8; PANEL_BYTES]);

/// A product's operands as pointers.
#[derive(Clone, Copy)]
pub(super) struct Operands<'a, W> {
    target: (*mut W, &'a Layout<'a>),
    coefficients: (*const W, &'a Layout<'a>),
    source: (*const W, &'a Layout<'a>),
    pub(super) rows: usize,
    pub(super) depth: usize,
    /// The length of a target or source row in bytes.
    pub(super) len: usize,
}

impl<W> Product<'_, W> {
    #[inline(always)]
    pub(super) fn raw(&mut self) -> Operands<'_, W> {
        Operands {
            rows: self.target.count(),
            depth: self.source.count(),
            len: self.source.row_len() * size_of::<W>(),
            target: (self.target.data.as_mut_ptr().cast(), &self.target.layout),
            coefficients: (self.coefficients.data.as_ptr().cast(), &self.coefficients.layout),
            source: (self.source.data.as_ptr().cast(), &self.source.layout),
        }
    }
}

impl<W> Operands<'_, W> {
    #[inline(always)]
    pub(super) fn target(&self, i: usize) -> *mut u8 {
        self.target.0.wrapping_add(self.target.1.start(i)).cast()
    }

    #[inline(always)]
    pub(super) fn coefficients(&self, i: usize) -> *const W {
        self.coefficients.0.wrapping_add(self.coefficients.1.start(i))
    }

    #[inline(always)]
    pub(super) fn source(&self, j: usize) -> *const u8 {
        self.source.0.wrapping_add(self.source.1.start(j)).cast()
    }
}

/// `C` adjacent blocks of each row. If `C` is 1, the rows may be shorter than a block.
struct Strip<'a, W, F: Accumulate, const C: usize> {
    family: F,
    operands: Operands<'a, W>,
    offsets: [usize; C],
    /// Clears the lanes of the last block that belong to the block before it.
    mask: F::Block,
}

impl<'a, W: Word, F: Accumulate, const C: usize> Strip<'a, W, F, C> {
    /// The strip from byte `offset`. Its last block must start within the row.
    #[inline(always)]
    fn new(family: F, operands: Operands<'a, W>, offset: usize) -> Self {
        let mut offsets = [0; C];
        for c in 0..C {
            offsets[c] = offset + c * F::Block::BYTES;
        }
        let repeats =
            (offset + C * F::Block::BYTES).saturating_sub(operands.len.max(F::Block::BYTES));
        offsets[C - 1] -= repeats;
        Self { family, operands, offsets, mask: Block::mask_after(repeats) }
    }

    /// The first source row of a step. With an odd number of rows taken in pairs, the last pair
    /// starts one row early.
    #[inline(always)]
    fn first_row(&self, step: usize) -> usize {
        if F::ROWS_PER_STEP == 1 { step } else { (2 * step).min(self.operands.depth - 2) }
    }

    /// The source of one step, split.
    #[inline(always)]
    unsafe fn split(&self, step: usize) -> [F::Split; C] {
        let first = self.first_row(step);
        let mut blocks = [[F::Block::zero(); 2]; C];
        for k in 0..F::ROWS_PER_STEP {
            // A row that the step before has taken stays zero.
            if first + k >= step * F::ROWS_PER_STEP {
                let row = self.operands.source(first + k);
                for c in 0..C {
                    // SAFETY: the row exists, and the strip lies within it.
                    blocks[c][k] = unsafe { self.load(row, c) };
                }
                blocks[C - 1][k] = blocks[C - 1][k].and(self.mask);
            }
        }
        let mut splits = [self.family.split(blocks[0]); C];
        if const { C > 1 } {
            for c in 1..C {
                splits[c] = self.family.split(blocks[c]);
            }
        }
        splits
    }

    #[inline(always)]
    unsafe fn load(&self, row: *const u8, c: usize) -> F::Block {
        // SAFETY: the strip lies within the caller's row.
        unsafe {
            if const { C == 1 } && self.operands.len < F::Block::BYTES {
                Block::load_short(row, self.operands.len)
            } else {
                Block::load(row.add(self.offsets[c]))
            }
        }
    }

    /// Adds one step to a tile.
    #[inline(always)]
    unsafe fn accumulate<const R: usize>(
        &self,
        sums: &mut [[F::Sum; C]; R],
        coefficients: &[*const W; R],
        step: usize,
        splits: &[F::Split; C],
    ) {
        let first = self.first_row(step);
        for part in 0..F::PARTS {
            for r in 0..R {
                let mut words = [0; 2];
                for k in 0..F::ROWS_PER_STEP {
                    // SAFETY: a row of coefficients has an entry for each source row.
                    words[k] = unsafe { coefficients[r].add(first + k).read() }.wide() as usize;
                }
                for c in 0..C {
                    self.family.accumulate(&mut sums[r][c], words, &splits[c], part);
                }
            }
        }
    }

    /// Adds finished sums to target row `i`.
    #[inline(always)]
    unsafe fn finish(&self, i: usize, sums: &[F::Sum; C]) {
        let row = self.operands.target(i);
        // SAFETY: the row exists, and the strip lies within it. All loads precede all stores, and
        // the last block is stored first, so that the block before it has the last word on the
        // lanes that they share.
        unsafe {
            let mut blocks = [F::Block::zero(); C];
            for c in 0..C {
                blocks[c] = self.family.finish(self.load(row, c), sums[c]);
            }
            for c in (0..C).rev() {
                if const { C == 1 } && self.operands.len < F::Block::BYTES {
                    blocks[c].store_short(row, self.operands.len);
                } else {
                    blocks[c].store(row.add(self.offsets[c]));
                }
            }
        }
    }

    /// The steps from `start` that one sum can take, and at most `limit` of them.
    #[inline(always)]
    fn steps(&self, start: usize, limit: usize) -> Range<usize> {
        let limit = limit.min(self.family.depth() / F::ROWS_PER_STEP);
        start..self.operands.depth.div_ceil(F::ROWS_PER_STEP).min(start.saturating_add(limit))
    }

    /// The strip of the only target row, straight from the source.
    #[inline(always)]
    unsafe fn single_row(&self) {
        let coefficients = [self.operands.coefficients(0)];
        let mut steps = self.steps(0, usize::MAX);
        while !steps.is_empty() {
            let mut sums = [[self.family.start(); C]];
            // SAFETY: the steps and row 0 exist.
            unsafe {
                for step in steps.clone() {
                    self.accumulate(&mut sums, &coefficients, step, &self.split(step));
                }
                self.finish(0, &sums[0]);
            }
            steps = self.steps(steps.end, usize::MAX);
        }
    }

    /// The strip of all target rows, `R` at a time.
    #[inline(always)]
    unsafe fn blocked<const R: usize>(&self, panel: &mut MaybeUninit<Panel>) {
        let panel = panel.as_mut_ptr().cast::<[F::Split; C]>();
        let capacity = PANEL_BYTES / size_of::<[F::Split; C]>();
        let rows = self.operands.rows;
        let mut steps = self.steps(0, capacity);
        while !steps.is_empty() {
            // SAFETY: the panel has room for the steps, and is read only where it was written.
            // Row indices are below `rows`.
            unsafe {
                for step in steps.clone() {
                    panel.add(step - steps.start).write(self.split(step));
                }
                let mut top = 0;
                while top < rows {
                    // A last tile that is not full repeats a row, and drops the copies.
                    let mut coefficients = [std::ptr::null(); R];
                    for r in 0..R {
                        coefficients[r] = self.operands.coefficients((top + r).min(rows - 1));
                    }
                    let mut sums = [[self.family.start(); C]; R];
                    for step in steps.clone() {
                        let splits = &*panel.add(step - steps.start);
                        self.accumulate(&mut sums, &coefficients, step, splits);
                    }
                    for r in 0..R {
                        if top + r < rows {
                            self.finish(top + r, &sums[r]);
                        }
                    }
                    top += R;
                }
            }
            steps = self.steps(steps.end, capacity);
        }
    }
}

/// Calls a method on each strip: the first on strips of `C` blocks while there is room, and then
/// the second on single blocks.
macro_rules! for_each_strip {
    ($context:ident, $product:ident, [$($wide:tt)*], [$($narrow:tt)*]) => {{
        let (family, operands, size) = (F::new($context), $product.raw(), F::Block::BYTES);
        let mut offset = 0;
        while const { C > 1 } && offset + (C - 1) * size < operands.len {
            Strip::<W, F, C>::new(family, operands, offset).$($wide)*;
            offset += C * size;
        }
        while offset < operands.len {
            Strip::<W, F, 1>::new(family, operands, offset).$($narrow)*;
            offset += size;
        }
    }};
}

/// A product with one target row and at least two source rows, `C` blocks at a time.
pub(super) struct SingleRow<F, const C: usize>(PhantomData<F>);

impl<W: Word, F: Accumulate, const C: usize> ProductKernel<W> for SingleRow<F, C> {
    #[inline(always)]
    unsafe fn run(context: &Context<W>, product: &mut Product<'_, W>) {
        // SAFETY: the shapes agree, and each strip lies within the rows.
        unsafe { for_each_strip!(context, product, [single_row()], [single_row()]) }
    }
}

/// A product with at least two source rows, in tiles of `R` rows and `C` blocks, and then of
/// `TALL` rows and one block.
pub(super) struct Blocked<F, const R: usize, const C: usize, const TALL: usize>(PhantomData<F>);

impl<W: Word, F: Accumulate, const R: usize, const C: usize, const TALL: usize> ProductKernel<W>
    for Blocked<F, R, C, TALL>
{
    #[inline(always)]
    unsafe fn run(context: &Context<W>, product: &mut Product<'_, W>) {
        let mut panel = MaybeUninit::uninit();
        // SAFETY: the shapes agree, and each strip lies within the rows.
        unsafe {
            for_each_strip!(
                context,
                product,
                [blocked::<R>(&mut panel)],
                [blocked::<TALL>(&mut panel)]
            )
        }
    }
}
