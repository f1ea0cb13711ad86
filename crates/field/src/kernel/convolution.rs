//! Polynomial products in quadratic time. No operand is longer than the target.

use super::Kernels;
use crate::{Element, Rows, RowsMut, Word};

/// Adds the product of a short and a long polynomial to the first, truncated.
pub(super) type ConvolutionFn<W> = fn(&Kernels<W>, &mut [Element<W>], &[Element<W>], &[Element<W>]);

/// Below this length of the shorter operand, copying costs more than a matrix product saves.
const MIN_MATRIX_LENGTH: usize = 5;
/// The most coefficients in one row of the reshaped short operand.
const WIDTH: usize = 32;

pub(super) fn by_updates<W: Word>(
    kernels: &Kernels<W>,
    y: &mut [Element<W>],
    short: &[Element<W>],
    long: &[Element<W>],
) {
    for (i, &c) in short.iter().enumerate() {
        let len = long.len().min(y.len() - i);
        kernels.add_scaled(&mut y[i..i + len], c, &long[..len]);
    }
}

pub(super) fn by_matrix_products<W: Word>(
    kernels: &Kernels<W>,
    y: &mut [Element<W>],
    short: &[Element<W>],
    long: &[Element<W>],
) {
    // The buffers come in two sizes, since clearing large ones would dominate a small product.
    if short.len() < MIN_MATRIX_LENGTH {
        by_updates(kernels, y, short, long);
    } else if long.len() <= 128 {
        in_pieces::<W, 128, { 128 + 2 * WIDTH }, { 2 * 128 }>(kernels, y, short, long);
    } else {
        in_pieces::<W, 512, { 512 + 2 * WIDTH }, { 2 * 512 }>(kernels, y, short, long);
    }
}

/// Multiplies pieces of at most `PIECE` coefficients. The short one is cut into rows of `width`,
/// and these multiply the `width` shifts of the long one, into target rows that overlap.
#[inline(never)]
fn in_pieces<W: Word, const PIECE: usize, const PADDED: usize, const PRODUCT: usize>(
    kernels: &Kernels<W>,
    y: &mut [Element<W>],
    short: &[Element<W>],
    long: &[Element<W>],
) {
    let zero = Element::default();
    for (i, short) in (0..).step_by(PIECE).zip(short.chunks(PIECE)) {
        let (count, width) = (short.len().div_ceil(WIDTH), short.len().min(WIDTH));
        let mut reversed = [zero; PIECE];
        for (row, piece) in reversed.chunks_mut(width).zip(short.chunks(WIDTH)) {
            row.iter_mut().rev().zip(piece).for_each(|(to, &c)| *to = c);
        }
        for (start, long) in (i..y.len()).step_by(PIECE).zip(long.chunks(PIECE)) {
            let y = &mut y[start..];
            let mut padded = [zero; PADDED];
            padded[width - 1..][..long.len()].copy_from_slice(long);
            let len = y.len().min(long.len() + width - 1);
            let count = count.min(y.len().div_ceil(WIDTH));
            let multiply = |target: &mut [Element<W>]| {
                kernels.add_matrix_product(
                    RowsMut::strided(target, count, len, WIDTH),
                    Rows::new(&reversed, count, width),
                    Rows::strided(&padded, width, len, 1),
                );
            };
            if (count - 1) * WIDTH + len <= y.len() {
                multiply(y);
            } else {
                let mut product = [zero; PRODUCT];
                multiply(&mut product);
                kernels.add_assign(y, &product[..y.len()]);
            }
        }
    }
}
