//! Large matrix products over GF(625) and GF(2401), by way of the prime field.
//!
//! A product u v is Σ w_k f_k(u) f_k(v) for eight or seven linear forms f_k, where the digits would
//! take sixteen products. Both factors are mapped by each form and multiplied as matrices of bytes,
//! two source rows to a 16-bit lane. The conversions are quadratic.

use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::Range;

use super::{Family, Modulus16, Nibbles, Sums, reciprocal16};
use crate::Word;
use crate::kernel::large::{Large, even_share, load_block, load_padded, store_block};
use crate::kernel::product::Operands;
use crate::kernel::vector::Vector;
use crate::kernel::{Context, Kernels, Product, ProductKernel, Scalar};

const MAX_FORMS: usize = 8;
/// The target rows in a tile, which is up to two vectors wide.
const ROWS: usize = 6;
/// The most source rows at once. Values are at most 24 and 13, so their sums fit 16 bits.
const MAX_DEPTH: usize = 192;
/// The source's values are kept for this many bytes of each row, in the second-level cache.
const PANEL_BYTES: usize = 512;

/// For each digit: its term in the form's value, and that digit of the multiples of the weight.
type Form = [[[u8; 16]; 4]; 2];

/// The values of one form on a row of coefficients: each pair of them, twice.
#[repr(align(64))]
struct Multipliers(#[allow(dead_code, reason = "used through pointers")] [u32; MAX_DEPTH / 2]);

pub(super) struct Bilinear<V>(PhantomData<V>);

impl<V: Vector> Bilinear<V> {
    /// Serves large products of either field, in two-byte words. The processor must support `V`.
    pub(super) fn install<W: Word>(kernels: &mut Kernels<W>) {
        kernels.context.tables.evaluations = tabulate(&kernels.context.scalar);
        kernels.large = Some(Large { kernel: V::product_entry::<W, Self>, conversion_cost: 5 });
    }
}

#[inline(never)]
fn tabulate<W: Word>(scalar: &Scalar<W>) -> Vec<u8> {
    let p = scalar.p;
    // The values at six or seven points. GF(5) makes up for the seventh by Karatsuba's method.
    let mut forms = vec![[0, 0, 0, 1]];
    forms.extend((0..p.min(6)).map(|t| [1, t, t * t % p, t * t * t % p]));
    if p == 5 {
        forms.extend([[0, 1, 0, 0], [1, 1, 0, 0]]);
    }
    let mut table = Vec::new();
    for (form, weight) in forms.iter().zip(weights(scalar, &forms)) {
        let weight = [0, 4, 8, 12].map(|shift| weight.wide() >> shift & 15);
        for factor in form.iter().chain(&weight) {
            table.extend((0..16).map(|n| (factor * n % p) as u8));
        }
    }
    table
}

/// The w_k, from the products of the powers of a by Gaussian elimination.
fn weights<W: Word>(scalar: &Scalar<W>, forms: &[[u64; 4]]) -> Vec<W> {
    let mut rows = Vec::new();
    for (i, j) in (0..16).map(|k| (k / 4, k % 4)) {
        let mut row: Vec<_> = forms.iter().map(|f| W::narrow(f[i] * f[j] % scalar.p)).collect();
        row.push(scalar.pow(scalar.word(scalar.p), (i + j) as u64));
        rows.push(row);
    }
    for k in 0..forms.len() {
        let at = (k..rows.len()).find(|&i| rows[i][k] != W::default());
        rows.swap(k, at.expect("the squares of the forms are independent"));
        let inverse = scalar.inv(rows[k][k]);
        let pivot: Vec<_> = rows[k].iter().map(|&x| scalar.mul(x, inverse)).collect();
        for row in &mut rows {
            let c = row[k];
            for (y, &x) in row.iter_mut().zip(&pivot) {
                *y = scalar.sub(*y, scalar.mul(c, x));
            }
        }
        rows[k] = pivot;
    }
    rows[..forms.len()].iter().map(|row| row[forms.len()]).collect()
}

impl<W: Word, V: Vector> ProductKernel<W> for Bilinear<V> {
    #[inline(always)]
    unsafe fn run(context: &Context<W>, product: &mut Product<'_, W>) {
        let (p, operands) = (context.scalar.p, product.raw());
        let lookups = context.tables.evaluations.as_chunks::<16>().0;
        let forms: &[Form] = lookups.as_chunks::<4>().0.as_chunks().0;
        let blocks = operands.len.div_ceil(V::BYTES);
        let width = even_share(blocks, PANEL_BYTES / V::BYTES).next_multiple_of(2);
        let height = even_share(operands.depth, MAX_DEPTH).next_multiple_of(2);
        let mut values = Vec::<V>::with_capacity(MAX_FORMS * width * height / 2);
        let mut multipliers = MaybeUninit::<[[Multipliers; ROWS]; MAX_FORMS]>::uninit();
        for first in (0..blocks).step_by(width) {
            for top in (0..operands.depth).step_by(height) {
                let panel = Panel::<W, V> {
                    p: p as u8,
                    modulus: Modulus16::new(p, reciprocal16(p)),
                    sums: Nibbles::new(context),
                    forms: &forms[..forms.len().min(MAX_FORMS)],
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

/// Some vectors of some source rows, and their terms in all target rows.
struct Panel<'a, W, V> {
    p: u8,
    modulus: Modulus16<V>,
    sums: Nibbles<V>,
    forms: &'a [Form],
    operands: Operands<'a, W>,
    sources: Range<usize>,
    blocks: Range<usize>,
    /// The source's values, by strip of two vectors, then by form, pair of rows and vector.
    values: *mut V,
    /// Those of one tile, by form and then by row.
    multipliers: *mut Multipliers,
}

/// Transposes the four bytes that two vectors have in each 16-bit lane.
#[inline(always)]
fn transpose<V: Vector>([a, b]: [V; 2]) -> [V; 2] {
    let moved = a.shift_right16(8).xor(b).and(V::splat16(0x00ff));
    [a.xor(moved.shift_left16(8)), b.xor(moved)]
}

/// A form's values, up to 4 (p − 1), from the low and the high bytes of words.
#[inline(always)]
fn evaluate<V: Vector>([terms, _]: &Form, bytes: [V; 2]) -> V {
    let mut value = V::table(&terms[0]).lookup_low(bytes[0]);
    for i in 1..4 {
        let digits = bytes[i / 2].shift_right16(i as u32 % 2 * 4);
        value = value.add8(V::table(&terms[i]).lookup_low(digits));
    }
    value
}

impl<W: Word, V: Vector> Panel<'_, W, V> {
    #[inline(always)]
    unsafe fn multiply(&self) {
        // SAFETY: the values and the multipliers are written before they are read.
        unsafe {
            self.evaluate_source();
            for top in (0..self.operands.rows).step_by(ROWS) {
                self.prepare_tile(top);
                for first in self.blocks.clone().step_by(2) {
                    match self.blocks.end - first {
                        1 => self.add_tile::<1>(first, top),
                        _ => self.add_tile::<2>(first, top),
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn steps(&self) -> usize {
        self.sources.len().div_ceil(2)
    }

    /// Where the values of a form on this vector start. Each step is two vectors on.
    #[inline(always)]
    fn values(&self, block: usize, form: usize) -> *mut V {
        let block = block - self.blocks.start;
        let strips = block / 2 * self.forms.len() + form;
        self.values.wrapping_add(2 * strips * self.steps() + block % 2)
    }

    /// Subtracts `times` p where that leaves a byte that is not negative.
    #[inline(always)]
    fn lessen(&self, x: V, times: u8) -> V {
        x.min8(x.sub8(V::splat8(times * self.p)))
    }

    #[inline(always)]
    unsafe fn evaluate_source(&self) {
        for (step, row) in self.sources.clone().step_by(2).enumerate() {
            for block in self.blocks.clone() {
                let mut rows = [V::zero(); 2];
                for half in 0..2 {
                    if row + half < self.sources.end {
                        let from = self.operands.source(row + half);
                        // SAFETY: the row and the vector exist.
                        rows[half] = unsafe { load_block(from, self.operands.len, block) };
                    }
                }
                let bytes = transpose(rows);
                for (k, form) in self.forms.iter().enumerate() {
                    // SAFETY: the strip has room for its steps.
                    unsafe { self.values(block, k).add(2 * step).write(evaluate(form, bytes)) };
                }
            }
        }
    }

    /// Prepares the coefficients of the tile from row `top`. A tile that is not full repeats a row.
    #[inline(always)]
    unsafe fn prepare_tile(&self, top: usize) {
        for r in 0..ROWS {
            let row = self.operands.coefficients((top + r).min(self.operands.rows - 1));
            for (index, start) in self.sources.clone().step_by(V::BYTES).enumerate() {
                // SAFETY: a row of coefficients has an entry for each source row.
                let words =
                    unsafe { load_padded(row.add(start).cast(), 2 * (self.sources.end - start)) };
                let bytes = V::unzip8(words);
                for (k, form) in self.forms.iter().enumerate() {
                    let values = self.lessen(evaluate(form, bytes), 2);
                    // SAFETY: there are multipliers for each form and row, and for `MAX_DEPTH`
                    // source rows, which is a multiple of the bytes in a vector.
                    unsafe {
                        let to = self.multipliers.add(k * ROWS + r).cast::<[V; 2]>();
                        to.add(index).write(values.zip16(values));
                    }
                }
            }
        }
    }

    /// The products for one form, below 2p, with two target rows in each lane.
    #[inline(always)]
    unsafe fn product_at<const C: usize>(&self, first: usize, form: usize) -> [[V; C]; ROWS / 2] {
        let (strip, mut sums) = (self.values(first, form), [[V::zero(); C]; ROWS]);
        for step in 0..self.steps() {
            // SAFETY: the caller has evaluated the source and prepared the tile.
            unsafe {
                let values = strip.add(2 * step).cast::<[V; C]>().read();
                for r in 0..ROWS {
                    let row = self.multipliers.add(form * ROWS + r).cast::<u32>();
                    let multiplier = V::splat32(row.add(step).read());
                    for c in 0..C {
                        sums[r][c] = sums[r][c].add16(values[c].dot8(multiplier)).opaque();
                    }
                }
            }
        }
        let mut pairs = [[V::zero(); C]; ROWS / 2];
        for r in 0..ROWS {
            for c in 0..C {
                let residues = self.modulus.shrink(sums[r][c]).shift_left16(r as u32 % 2 * 8);
                pairs[r / 2][c] = pairs[r / 2][c].or(residues);
            }
        }
        pairs
    }

    #[inline(always)]
    unsafe fn add_tile<const C: usize>(&self, first: usize, top: usize) {
        let mut products = [MaybeUninit::<[[V; C]; ROWS / 2]>::uninit(); MAX_FORMS];
        for k in 0..self.forms.len() {
            // SAFETY: the caller's promise is passed on.
            products[k].write(unsafe { self.product_at(first, k) });
        }
        let count = ROWS.min(self.operands.rows - top);
        for pair in 0..count.div_ceil(2) {
            let mut digits = [[V::zero(); 4]; C];
            for (k, [_, weight]) in self.forms.iter().enumerate() {
                // SAFETY: each form's product was written above.
                let values = unsafe { products[k].assume_init_ref() }[pair];
                for i in 0..4 {
                    for c in 0..C {
                        digits[c][i] = digits[c][i].add8(V::table(&weight[i]).lookup(values[c]));
                    }
                }
            }
            for c in 0..C {
                let mut bytes = [V::zero(); 2];
                for i in 0..4 {
                    let digit = self.lessen(self.lessen(self.lessen(digits[c][i], 4), 2), 1);
                    bytes[i / 2] = bytes[i / 2].or(digit.shift_left16(i as u32 % 2 * 4));
                }
                let terms = transpose(bytes);
                for half in 0..2 {
                    if 2 * pair + half < count {
                        let (row, len) =
                            (self.operands.target(top + 2 * pair + half), self.operands.len);
                        // SAFETY: the row and the vector exist.
                        unsafe {
                            let sum = self.sums.add(load_block(row, len, first + c), terms[half]);
                            store_block(sum, row, len, first + c);
                        }
                    }
                }
            }
        }
    }
}
