//! Portable kernels for primes in wide words: sums of products in 192 bits, reduced once.

use std::slice;

use super::{Context, Element, Kernels, Product, Scalar, Word, convolution};

/// Target entries that share a pass down the source. Their sums stay in registers.
const TILE: usize = 3;

/// Installs these kernels, if the field is prime and its products can pass 32 bits.
pub(super) fn install<W: Word>(kernels: &mut Kernels<W>) {
    if const { W::BITS >= 32 } && kernels.scalar().p == kernels.scalar().order {
        (kernels.dot, kernels.shallow_depth) = (dot, 2);
        (kernels.single_row, kernels.blocked) = (product, product);
        kernels.convolution = convolution::by_matrix_products;
    }
}

#[derive(Clone, Copy, Default)]
struct Sum {
    low: u128,
    carries: u64,
}

impl Sum {
    #[inline(always)]
    fn add<W: Word>(&mut self, a: Element<W>, b: Element<W>) {
        let product = u128::from(a.0.wide()) * u128::from(b.0.wide());
        let carry;
        (self.low, carry) = self.low.overflowing_add(product);
        self.carries += u64::from(W::BITS == 64 && carry);
    }

    #[inline(always)]
    fn residue<W: Word>(self, Scalar { p, by_p, .. }: &Scalar<W>) -> W {
        let (mut high, low) = ((self.low >> 64) as u64, self.low as u64);
        if self.carries != 0 || high >= *p {
            high = by_p.wide_rem(u128::from(self.carries) << 64 | u128::from(high));
        }
        W::narrow(by_p.wide_rem(u128::from(high) << 64 | u128::from(low)))
    }
}

/// A `SliceFn`, and unsafe on its conditions.
unsafe fn dot<W: Word>(
    context: &Context<W>,
    _: *mut Element<W>,
    a: *const Element<W>,
    b: *const Element<W>,
    len: usize,
    _: W,
) -> W {
    // SAFETY: both slices are valid.
    let (a, b) = unsafe { (slice::from_raw_parts(a, len), slice::from_raw_parts(b, len)) };
    let mut sum = Sum::default();
    for (&a, &b) in a.iter().zip(b) {
        sum.add(a, b);
    }
    sum.residue(&context.scalar)
}

fn product<W: Word>(
    kernels: &Kernels<W>,
    Product { target, coefficients, source }: &mut Product<'_, W>,
) {
    const DEPTH: usize = 128;
    let scalar = kernels.scalar();
    let mut panel = [[Element::default(); TILE]; DEPTH];
    for top in (0..source.count()).step_by(DEPTH) {
        let panel = &mut panel[..DEPTH.min(source.count() - top)];
        for start in (0..source.row_len()).step_by(TILE) {
            for (k, entries) in panel.iter_mut().enumerate() {
                let row = &source.row(top + k)[start..];
                *entries = std::array::from_fn(|j| row.get(j).copied().unwrap_or_default());
            }
            for i in 0..target.count() {
                let mut sums = [Sum::default(); TILE];
                for (&c, entries) in coefficients.row(i)[top..].iter().zip(&*panel) {
                    for j in 0..TILE {
                        sums[j].add(c, entries[j]);
                    }
                }
                for (y, sum) in target.row_mut(i)[start..].iter_mut().zip(sums) {
                    y.0 = scalar.add(y.0, sum.residue(scalar));
                }
            }
        }
    }
}
