//! Any other small extension of odd characteristic: digits are taken apart into 16-bit lanes, and
//! a constant multiplies them as a matrix over GF(p).

use super::{Accumulate, Elementwise, Family, Modulus16, MultiplierIndex, Sums, reciprocal16};
use crate::Word;
use crate::integer;
use crate::kernel::Scalar;
use crate::kernel::vector::Vector;
use crate::kernel::{Context, Tables};

/// A field of degree `M`, with `PAIRS` = ⌈M/2⌉. A block fills `HALVES` vectors of 16-bit lanes: two
/// for one-byte words, and one for two-byte words. The radix is 2^`BITS`; or, if that is 0, any
/// number, and the words have one byte. Digits are below 128.
#[derive(Clone, Copy)]
pub(super) struct Digits<
    V,
    const HALVES: usize,
    const M: usize,
    const PAIRS: usize,
    const BITS: u32,
> {
    /// A matrix has, for each pair of input digits and each output digit, two bytes, twice.
    matrices: *const [[[u8; 4]; M]; PAIRS],
    index: MultiplierIndex,
    overflow: *const [u16; M],
    modulus: Modulus16<V>,
    radix: V,
    radix_reciprocal: V,
    depth: usize,
}

impl<V: Vector, const HALVES: usize, const M: usize, const PAIRS: usize, const BITS: u32>
    Digits<V, HALVES, M, PAIRS, BITS>
{
    #[inline(always)]
    fn digits(&self, x: V) -> [[V; M]; HALVES] {
        let mut digits = [[x; M]; HALVES];
        for h in 0..HALVES {
            let mut rest = if HALVES == 2 { x.widen()[h] } else { x };
            for i in 0..M - 1 {
                let quotient;
                if const { BITS == 0 } {
                    quotient = rest.mul_high16(self.radix_reciprocal);
                    digits[h][i] = rest.sub16(quotient.mul_low16(self.radix));
                } else {
                    quotient = rest.shift_right16(BITS);
                    digits[h][i] = rest.and(V::splat16((1 << BITS) - 1));
                }
                rest = quotient;
            }
            digits[h][M - 1] = rest;
        }
        digits
    }

    /// The block whose digits are the residues of y + `sums`. If `SMALL`, those are below 2p.
    #[inline(always)]
    fn add_digits<const SMALL: bool>(&self, y: V, sums: [[V; M]; HALVES]) -> V {
        let (y, mut words) = (self.digits(y), [V::zero(); HALVES]);
        for h in 0..HALVES {
            for i in (0..M).rev() {
                let sum = y[h][i].add16(sums[h][i]);
                let digit =
                    if SMALL { self.modulus.correct(sum) } else { self.modulus.reduce(sum) };
                words[h] = words[h].mul_low16(self.radix).add16(digit);
            }
        }
        if HALVES == 2 { words[0].narrow(words[HALVES - 1]) } else { words[0] }
    }
}

impl<V: Vector, const HALVES: usize, const M: usize, const PAIRS: usize, const BITS: u32> Family
    for Digits<V, HALVES, M, PAIRS, BITS>
{
    type Block = V;

    #[inline(always)]
    fn new<W: Word>(Context { scalar, tables }: &Context<W>) -> Self {
        Self {
            matrices: tables.multipliers.as_ptr().cast(),
            index: MultiplierIndex::new(scalar),
            overflow: tables.overflow.as_ptr().cast(),
            modulus: Modulus16::new(scalar.p, tables.constants[0]),
            radix: V::splat16(if BITS == 0 { scalar.radix as u16 } else { 1 << BITS }),
            radix_reciprocal: V::splat16(tables.constants[1] as u16),
            depth: tables.depth,
        }
    }
}

impl<V: Vector, const HALVES: usize, const M: usize, const PAIRS: usize, const BITS: u32> Sums
    for Digits<V, HALVES, M, PAIRS, BITS>
{
    #[inline(always)]
    fn add(&self, a: V, b: V) -> V {
        self.add_digits::<true>(a, self.digits(b))
    }

    #[inline(always)]
    fn sub(&self, a: V, b: V) -> V {
        let mut negated = self.digits(b);
        for digit in negated.as_flattened_mut() {
            *digit = self.modulus.p.sub16(*digit);
        }
        self.add_digits::<true>(a, negated)
    }
}

impl<V: Vector, const HALVES: usize, const M: usize, const PAIRS: usize, const BITS: u32>
    Elementwise for Digits<V, HALVES, M, PAIRS, BITS>
{
    type Factor = usize;

    fn tabulate<W: Word>(scalar: &Scalar<W>) -> Tables {
        tabulate(scalar)
    }

    #[inline(always)]
    fn factor(&self, word: usize) -> usize {
        word
    }

    #[inline(always)]
    fn add_scaled(&self, y: V, &word: &usize, x: V) -> V {
        let (mut sum, pairs) = (self.start(), self.split([x; 2]));
        for part in 0..PAIRS {
            self.accumulate(&mut sum, [word; 2], &pairs, part);
        }
        self.finish(y, sum)
    }

    /// A schoolbook product. No lane passes 2M p², which fits for every field of this family.
    #[inline(always)]
    fn add_product(&self, y: V, a: V, b: V) -> V {
        let (a, b, mut sums) = (self.digits(a), self.digits(b), self.start());
        for h in 0..HALVES {
            let mut high = [V::zero(); M];
            for i in 0..M {
                for j in 0..M {
                    let sum = if i + j < M { &mut sums[h][i + j] } else { &mut high[i + j - M] };
                    *sum = sum.add16(a[h][i].mul_low16(b[h][j]));
                }
            }
            for k in 0..M - 1 {
                // SAFETY: the table has M − 1 powers.
                let (c, power) = (self.modulus.reduce(high[k]), unsafe { &*self.overflow.add(k) });
                for i in 0..M {
                    sums[h][i] = sums[h][i].add16(c.mul_low16(V::splat16(power[i])));
                }
            }
        }
        self.finish(y, sums)
    }
}

impl<V: Vector, const HALVES: usize, const M: usize, const PAIRS: usize, const BITS: u32> Accumulate
    for Digits<V, HALVES, M, PAIRS, BITS>
{
    const PARTS: usize = PAIRS;
    type Split = [[V; HALVES]; PAIRS];
    type Sum = [[V; M]; HALVES];

    #[inline(always)]
    fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    fn start(&self) -> Self::Sum {
        [[V::zero(); M]; HALVES]
    }

    #[inline(always)]
    fn split(&self, [x, _]: [V; 2]) -> Self::Split {
        let (digits, mut pairs) = (self.digits(x), [[V::zero(); HALVES]; PAIRS]);
        for h in 0..HALVES {
            for i in 0..M {
                pairs[i / 2][h] = pairs[i / 2][h].or(digits[h][i].shift_left16(i as u32 % 2 * 8));
            }
        }
        pairs
    }

    #[inline(always)]
    fn accumulate(&self, sum: &mut Self::Sum, [word, _]: [usize; 2], x: &Self::Split, part: usize) {
        let index = if HALVES == 2 { self.index.get::<1>(word) } else { self.index.get::<2>(word) };
        // SAFETY: every index has a matrix.
        let matrix = unsafe { &*self.matrices.add(index) };
        for i in 0..M {
            let entries = V::splat32(u32::from_le_bytes(matrix[part][i]));
            for h in 0..HALVES {
                sum[h][i] = sum[h][i].add16(x[part][h].dot8(entries));
            }
        }
    }

    #[inline(always)]
    fn finish(&self, y: V, sum: Self::Sum) -> V {
        self.add_digits::<false>(y, sum)
    }
}

#[inline(never)]
fn tabulate<W: Word>(scalar: &Scalar<W>) -> Tables {
    let m = scalar.ring.degree();
    let (p, root, by_radix) =
        (scalar.p, scalar.word(scalar.p), integer::Barrett::new(scalar.radix));
    let multipliers =
        MultiplierIndex::tabulate(scalar, 4 * m * m.div_ceil(2), &|mut column, matrix| {
            for j in 0..m {
                let mut rest = column.wide();
                for i in 0..m {
                    let ((quotient, digit), at) =
                        (by_radix.div_rem(rest), 4 * (j / 2 * m + i) + j % 2);
                    (matrix[at], matrix[at + 2], rest) = (digit as u8, digit as u8, quotient);
                }
                column = scalar.mul(column, root);
            }
        });
    let mut tables = Tables { multipliers, ..Tables::default() };
    for k in m..2 * m - 1 {
        let power = integer::digits(scalar.ring.pow(p, k as u64), p);
        tables.overflow.extend(power.take(m).map(|c| c as u16));
    }
    tables.constants[0] = reciprocal16(p);
    tables.constants[1] = (1u32 << 16).div_ceil(scalar.radix as u32);
    tables.depth = ((1 << 16) - p as usize) / (m * (p as usize - 1).pow(2));
    tables
}
