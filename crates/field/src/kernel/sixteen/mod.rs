//! Large matrix products over GF(2^m) in two-byte words, by way of GF(16).
//!
//! Both factors are evaluated at the points of a [`scheme`], multiplied over GF(16) at each, and
//! interpolated. Two values fit a byte, so one lookup serves two target rows, and one GFNI
//! instruction two source rows as well. The conversions are quadratic, and the cubic part takes less
//! than half the instructions of a product on the words themselves.

mod maps;
mod scheme;

use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::Range;

use self::maps::{MAX_DEPTH, Maps, Multipliers};
use self::scheme::MAX_POINTS;
use super::large::{Large, even_share, load_block, load_padded, store_block};
use super::product::Operands;
use super::vector::Vector;
use super::{Context, Kernels, Product, ProductKernel};
use crate::Word;

/// The source's values are kept for this many columns at a time, in the second-level cache.
const PANEL_COLUMNS: usize = 384;

/// The product in tiles of `R` pairs of rows and up to three blocks.
pub(super) struct Sixteen<V, const PARTS: usize, const R: usize>(PhantomData<V>);

impl<V: Vector, const PARTS: usize, const R: usize> Sixteen<V, PARTS, R> {
    /// Serves large products of GF(2^m), if m is even and at least 10. The processor must support
    /// `V`, and `PARTS` pieces must cover m bits.
    pub(super) fn install<W: Word>(kernels: &mut Kernels<W>) {
        let Context { scalar, tables } = &mut kernels.context;
        if scalar.ring.degree() >= 10 && scalar.ring.degree().is_multiple_of(2) {
            tables.evaluations = Maps::<V, PARTS>::tabulate(scalar);
            kernels.large =
                Some(Large { kernel: V::product_entry::<W, Self>, conversion_cost: 12 });
        }
    }
}

impl<W: Word, V: Vector, const PARTS: usize, const R: usize> ProductKernel<W>
    for Sixteen<V, PARTS, R>
{
    #[inline(always)]
    unsafe fn run(context: &Context<W>, product: &mut Product<'_, W>) {
        let (maps, operands) = (Maps::<V, PARTS>::new(&context.tables.evaluations), product.raw());
        let blocks = operands.len.div_ceil(2 * V::BYTES);
        let width = even_share(blocks, PANEL_COLUMNS / V::BYTES);
        let height = even_share(operands.depth, MAX_DEPTH).next_multiple_of(2);
        let capacity = maps.points() * width * height / Maps::<V, PARTS>::ROWS_PER_STEP;
        let mut values = Vec::<V>::with_capacity(capacity);
        let mut multipliers = MaybeUninit::<[[Multipliers; R]; MAX_POINTS]>::uninit();
        for first in (0..blocks).step_by(width) {
            for top in (0..operands.depth).step_by(height) {
                let panel = Panel::<W, V, PARTS, R> {
                    maps,
                    operands,
                    sources: top..operands.depth.min(top + height),
                    blocks: first..blocks.min(first + width),
                    values: values.as_mut_ptr(),
                    multipliers: multipliers.as_mut_ptr().cast(),
                };
                // SAFETY: the shapes agree, and both buffers have room for this panel.
                unsafe { panel.multiply() };
            }
        }
    }
}

/// Some blocks of some source rows, and their terms in all target rows.
struct Panel<'a, W, V, const PARTS: usize, const R: usize> {
    maps: Maps<'a, V, PARTS>,
    operands: Operands<'a, W>,
    sources: Range<usize>,
    blocks: Range<usize>,
    /// The source's values, by strip of blocks, then by point, step and block.
    values: *mut V,
    /// Those of one tile, by point and then by pair of rows.
    multipliers: *mut Multipliers,
}

/// Calls a method on strips of three blocks, and on the narrower one that is left.
macro_rules! for_each_strip {
    ($panel:ident.$method:ident($($argument:expr),*)) => {
        for first in $panel.blocks.clone().step_by(3) {
            match $panel.blocks.end - first {
                1 => $panel.$method::<1>(first, $($argument),*),
                2 => $panel.$method::<2>(first, $($argument),*),
                _ => $panel.$method::<3>(first, $($argument),*),
            }
        }
    };
}

impl<W: Word, V: Vector, const PARTS: usize, const R: usize> Panel<'_, W, V, PARTS, R> {
    const ROWS_PER_STEP: usize = Maps::<V, PARTS>::ROWS_PER_STEP;

    #[inline(always)]
    unsafe fn multiply(&self) {
        // SAFETY: the values and the multipliers are written before they are read.
        unsafe {
            for_each_strip!(self.evaluate_strip());
            for top in (0..self.operands.rows).step_by(2 * R) {
                self.prepare_tile(top);
                for_each_strip!(self.add_tile(top));
            }
        }
    }

    #[inline(always)]
    fn steps(&self) -> usize {
        self.sources.len().div_ceil(Self::ROWS_PER_STEP)
    }

    /// The values at a point of the strip that starts with block `first`, step after step.
    #[inline(always)]
    fn strip<const C: usize>(&self, first: usize, point: usize) -> *mut [V; C] {
        let before = (first - self.blocks.start) * self.maps.points() + point * C;
        self.values.wrapping_add(before * self.steps()).cast()
    }

    #[inline(always)]
    unsafe fn evaluate_strip<const C: usize>(&self, first: usize) {
        for step in 0..self.steps() {
            for c in 0..C {
                let mut rows = [[V::zero(); PARTS]; 2];
                for half in 0..Self::ROWS_PER_STEP {
                    let row = self.sources.start + step * Self::ROWS_PER_STEP + half;
                    if row < self.sources.end {
                        // SAFETY: the row and the block exist.
                        rows[half] = V::pieces(unsafe {
                            load_block(self.operands.source(row), self.operands.len, first + c)
                        });
                    }
                }
                for point in 0..self.maps.points() {
                    let values = self.maps.evaluate(point, &rows[..Self::ROWS_PER_STEP]);
                    // SAFETY: the strip has room for its steps.
                    unsafe {
                        self.strip::<C>(first, point).add(step).cast::<V>().add(c).write(values)
                    };
                }
            }
        }
    }

    /// Prepares the coefficients of the tile from row `top`. A tile that is not full repeats a row.
    #[inline(always)]
    unsafe fn prepare_tile(&self, top: usize) {
        for r in 0..R {
            for (index, start) in self.sources.clone().step_by(V::BYTES).enumerate() {
                let mut rows = [[V::zero(); 2]; 2];
                for half in 0..2 {
                    let row = self
                        .operands
                        .coefficients((top + 2 * r + half).min(self.operands.rows - 1));
                    // SAFETY: a row of coefficients has an entry for each source row.
                    rows[half] = unsafe {
                        load_padded(row.add(start).cast(), 2 * (self.sources.end - start))
                    };
                }
                // SAFETY: there are multipliers for each point and pair, and at most `MAX_DEPTH`
                // source rows.
                unsafe { self.maps.prepare(rows, index, self.multipliers.add(r), R) };
            }
        }
    }

    /// The tile of a strip's products at one point.
    #[inline(always)]
    unsafe fn product_at<const C: usize>(&self, first: usize, point: usize) -> [[V; C]; R] {
        let (strip, mut sums) = (self.strip::<C>(first, point), [[V::zero(); C]; R]);
        for step in 0..self.steps() {
            // SAFETY: the caller has evaluated the strip and prepared the tile.
            unsafe {
                let values = strip.add(step).read();
                for r in 0..R {
                    let multiplier =
                        self.maps.multiplier(self.multipliers.add(point * R + r), step);
                    for c in 0..C {
                        sums[r][c] = sums[r][c].xor(multiplier.linear(values[c])).opaque();
                    }
                }
            }
        }
        sums
    }

    #[inline(always)]
    unsafe fn add_tile<const C: usize>(&self, first: usize, top: usize) {
        let mut products = [MaybeUninit::<[[V; C]; R]>::uninit(); MAX_POINTS];
        for point in 0..self.maps.points() {
            // SAFETY: the caller's promise is passed on.
            products[point].write(unsafe { self.product_at(first, point) });
        }
        for r in 0..R.min((self.operands.rows - top).div_ceil(2)) {
            for c in 0..C {
                let mut planes = [[V::zero(); 2]; 2];
                for point in 0..self.maps.points() {
                    // SAFETY: each point's product was written above.
                    let values = unsafe { products[point].assume_init_ref() }[r][c];
                    self.maps.interpolate(point, values, &mut planes);
                }
                for half in 0..2 {
                    if top + 2 * r + half < self.operands.rows {
                        let row = self.operands.target(top + 2 * r + half);
                        let terms = planes[half][0].zip8(planes[half][1]);
                        // SAFETY: the row and the block exist.
                        unsafe {
                            let old: [V; 2] = load_block(row, self.operands.len, first + c);
                            store_block(
                                [old[0].xor(terms[0]), old[1].xor(terms[1])],
                                row,
                                self.operands.len,
                                first + c,
                            );
                        }
                    }
                }
            }
        }
    }
}
