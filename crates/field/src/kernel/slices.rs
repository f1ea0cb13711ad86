//! Runs a family's arithmetic along slices.
//!
//! A slice ends with a block that overlaps the one before it, so there is no scalar tail. A slice
//! below one block is gathered into one.

use std::marker::PhantomData;

use super::family::{Elementwise, Sums};
use super::product::Operands;
use super::vector::Block;
use super::{Context, Product, ProductKernel, SliceKernel};
use crate::{Element, Word};

/// A new block of `y`, from the blocks of `y`, `a` and `b`.
trait Step<B> {
    /// How many of `a` and `b` are read.
    const OPERANDS: usize;
    /// Blocks in one turn of the loop. Long steps gain nothing from more than one.
    const UNROLL: usize = 1;

    fn apply(&self, y: B, operands: [B; 2]) -> B;
}

/// The result of a step on the block at `offset`.
///
/// # Safety
/// That block must lie within the slices in use.
#[inline(always)]
unsafe fn step_at<B: Block, S: Step<B>>(
    step: &S,
    y: *mut u8,
    x: [*const u8; 2],
    offset: usize,
) -> B {
    let mut operands = [B::zero(); 2];
    // SAFETY: promised by the caller.
    unsafe {
        for i in 0..S::OPERANDS {
            operands[i] = B::load(x[i].add(offset));
        }
        step.apply(B::load(y.add(offset)), operands)
    }
}

/// Applies a step to `len` bytes.
///
/// # Safety
/// The slices in use must have that length. Each is `y` itself or does not overlap it.
#[inline(always)]
unsafe fn sweep<B: Block, S: Step<B>>(step: &S, y: *mut u8, x: [*const u8; 2], len: usize) {
    /// From this many blocks on, it pays to align the stores with one more block.
    const MIN_ALIGNED_BLOCKS: usize = 16;
    if len == 0 {
        return;
    }
    // SAFETY: every whole block starts at or below `last`.
    unsafe {
        // Blocks that overlap others are computed first, from the old values, and stored last.
        let mut operands = [B::zero(); 2];
        for i in 0..S::OPERANDS {
            operands[i] = load_last(x[i], len);
        }
        let tail = step.apply(load_last(y, len), operands);
        let Some(last) = len.checked_sub(B::BYTES) else {
            return tail.store_short(y, len);
        };
        let mut offset = 0;
        if const { S::UNROLL > 1 } && len >= MIN_ALIGNED_BLOCKS * B::BYTES {
            let head = step_at(step, y, x, 0);
            offset = B::BYTES - y.addr() % B::BYTES;
            while offset + (S::UNROLL - 1) * B::BYTES < last {
                for _ in 0..S::UNROLL {
                    step_at(step, y, x, offset).store(y.add(offset));
                    offset += B::BYTES;
                }
            }
            head.store(y);
        }
        while offset < last {
            step_at(step, y, x, offset).store(y.add(offset));
            offset += B::BYTES;
        }
        tail.store(y.add(last));
    }
}

/// The block that ends a slice of `len` bytes.
///
/// # Safety
/// That many bytes, at least one, must be readable.
#[inline(always)]
unsafe fn load_last<B: Block>(from: *const u8, len: usize) -> B {
    // SAFETY: either load ends with the slice.
    unsafe {
        match len.checked_sub(B::BYTES) {
            Some(last) => B::load(from.add(last)),
            None => B::load_short(from, len),
        }
    }
}

/// Defines a kernel that sweeps one step, which knows the family and a value made from `c`.
macro_rules! sweeps {
    ($(
        $(#[$doc:meta])*
        $name:ident<$bound:ident>($state:ty = $prepare:expr, operands $operands:literal, unroll $unroll:expr)
            |$family:ident, $prepared:pat_param, $y:ident, $x:pat_param| $body:expr;
    )*) => {$(
        $(#[$doc])*
        pub(super) struct $name<F: $bound>(F, $state);

        impl<F: $bound> $name<F> {
            #[inline(always)]
            fn new(family: F, c: usize) -> Self {
                Self(family, $prepare(&family, c))
            }
        }

        impl<F: $bound> Step<F::Block> for $name<F> {
            const OPERANDS: usize = $operands;
            const UNROLL: usize = $unroll;

            #[inline(always)]
            fn apply(&self, $y: F::Block, $x: [F::Block; 2]) -> F::Block {
                let Self($family, $prepared) = self;
                $body
            }
        }

        impl<W: Word, F: $bound> SliceKernel<W> for $name<F> {
            #[inline(always)]
            unsafe fn run(
                context: &Context<W>,
                y: *mut Element<W>,
                a: *const Element<W>,
                b: *const Element<W>,
                len: usize,
                c: W,
            ) -> W {
                let step = Self::new(F::new(context), c.wide() as usize);
                // SAFETY: the caller's promise is passed on.
                unsafe { sweep(&step, y.cast(), [a.cast(), b.cast()], len * size_of::<W>()) };
                c
            }
        }
    )*};
}

fn nothing<F>(_: &F, _: usize) {}

#[inline(always)]
fn ones_unless_zero<F: Sums>(_: &F, c: usize) -> F::Block {
    Block::mask_after(if c == 0 { F::Block::BYTES } else { 0 })
}

sweeps! {
    /// `y += a`.
    Add<Sums>(() = nothing, operands 1, unroll F::UNROLL) |f, _, y, [x, _]| f.add(y, x);
    /// `y -= a`.
    Sub<Sums>(() = nothing, operands 1, unroll F::UNROLL) |f, _, y, [x, _]| f.sub(y, x);
    /// `y += c * a`.
    AddScaled<Elementwise>(F::Factor = F::factor, operands 1, unroll F::UNROLL)
        |f, c, y, [x, _]| f.add_scaled(y, c, x);
    /// `y = c * y + a * b`, where c is 0 or 1.
    AddProducts<Elementwise>(F::Block = ones_unless_zero, operands 2, unroll 1)
        |f, mask, y, [a, b]| f.add_product(y.and(*mask), a, b);
}

/// The sum of `a * b`.
pub(super) struct Dot<F>(PhantomData<F>);

impl<W: Word, F: Elementwise> SliceKernel<W> for Dot<F> {
    #[inline(always)]
    unsafe fn run(
        context: &Context<W>,
        _: *mut Element<W>,
        a: *const Element<W>,
        b: *const Element<W>,
        len: usize,
        _: W,
    ) -> W {
        let (family, size, zero) = (F::new(context), F::Block::BYTES, F::Block::zero());
        let (a, b, len) = (a.cast::<u8>(), b.cast::<u8>(), len * size_of::<W>());
        if len == 0 {
            return W::default();
        }
        let repeats = if len < size { F::Block::repeats(len) } else { len.wrapping_neg() % size };
        let mut lanes = [W::default(); 128];
        // SAFETY: every block ends within `len` bytes, and no block is longer than `lanes`.
        unsafe {
            let mut x = load_last::<F::Block>(a, len).and(Block::mask_after(repeats));
            let (mut y, mut sum, mut offset) = (load_last(b, len), zero, 0);
            loop {
                sum = family.add(sum, family.add_product(zero, x, y));
                if offset + size >= len {
                    break;
                }
                (x, y) = (Block::load(a.add(offset)), Block::load(b.add(offset)));
                offset += size;
            }
            let mut width = size;
            while width > size_of::<W>() {
                width /= 2;
                sum = family.add(sum, sum.second_piece(width));
            }
            sum.store(lanes.as_mut_ptr().cast());
        }
        lanes[0]
    }
}

/// A matrix product as one inlined update for each coefficient.
pub(super) struct Shallow<F>(PhantomData<F>);

impl<W: Word, F: Elementwise> ProductKernel<W> for Shallow<F> {
    #[inline(always)]
    unsafe fn run(context: &Context<W>, product: &mut Product<'_, W>) {
        let (family, operands) = (F::new(context), product.raw());
        let Operands { rows, depth, len, .. } = operands;
        // SAFETY: rows i and j exist and are not empty, and the target overlaps no source.
        unsafe {
            for j in 0..depth {
                let source = operands.source(j);
                let word = |i| operands.coefficients(i).add(j).read().wide() as usize;
                if len > F::Block::BYTES {
                    for i in 0..rows {
                        let step = AddScaled::new(family, word(i));
                        sweep(&step, operands.target(i), [source; 2], len);
                    }
                    continue;
                }
                // A source of one block is loaded and split once for all rows.
                let x = load_last(source, len);
                for i in 0..rows {
                    let (target, c) = (operands.target(i), family.factor(word(i)));
                    let y = family.add_scaled(load_last(target, len), &c, x);
                    if len < F::Block::BYTES { y.store_short(target, len) } else { y.store(target) }
                }
            }
        }
    }
}
