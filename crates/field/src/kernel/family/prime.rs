//! Prime fields of odd order below 2^31. A word is its residue.

use super::{Accumulate, Elementwise, Family, Modulus16, NibbleTables, Sums, reciprocal16};
use crate::Word;
use crate::integer;
use crate::kernel::Scalar;
use crate::kernel::vector::Vector;
use crate::kernel::{Context, Tables};

/// Below this prime, hundreds of products sum to less than 2^32 p.
pub(super) const MAX_UNFOLDED_PRIME: u64 = 1 << 24;

/// Each byte in the low and in the high half of 32 bits. Loading these takes no vector unit.
static HALVES: [[u32; 256]; 2] = {
    let mut halves = [[0; 256]; 2];
    let mut byte = 0;
    while byte < 256 {
        (halves[0][byte], halves[1][byte]) = (byte as u32, (byte as u32) << 16);
        byte += 1;
    }
    halves
};

/// Two bytes as the 16-bit halves of each 32-bit lane.
#[inline(always)]
fn splat_bytes<V: Vector>(low: usize, high: usize) -> V {
    V::splat32(HALVES[0][low % 256]).opaque().or(V::splat32(HALVES[1][high % 256]).opaque())
}

/// Tables whose constants are 1/p modulo R, R² modulo p, and 256 R modulo p, for R = 2^`bits`.
pub(super) fn montgomery_tables(p: u64, bits: u64) -> Tables {
    let mut tables = Tables::default();
    tables.constants[..3].copy_from_slice(&[
        integer::inverse_mod(p, 1 << bits) as u32,
        integer::pow_mod(2, 2 * bits, p) as u32,
        integer::pow_mod(2, bits + 8, p) as u32,
    ]);
    tables
}

/// A prime below 256, in one-byte words.
#[derive(Clone, Copy)]
pub(super) struct Prime8<V> {
    multipliers: NibbleTables,
    p: V,
    modulus: Modulus16<V>,
    /// 2^16 modulo p.
    carry: V,
}

impl<V: Vector> Family for Prime8<V> {
    type Block = V;

    #[inline(always)]
    fn new<W: Word>(Context { scalar, tables }: &Context<W>) -> Self {
        Self {
            multipliers: NibbleTables::new(tables),
            p: V::splat8(scalar.p as u8),
            modulus: Modulus16::new(scalar.p, tables.constants[0]),
            carry: V::splat16(tables.constants[1] as u16),
        }
    }
}

impl<V: Vector> Sums for Prime8<V> {
    const UNROLL: usize = 2;

    #[inline(always)]
    fn add(&self, a: V, b: V) -> V {
        self.sub(a, self.p.sub8(b))
    }

    #[inline(always)]
    fn sub(&self, a: V, b: V) -> V {
        a.sub8(b).add8(self.p.where_less8(a, b))
    }
}

impl<V: Vector> Elementwise for Prime8<V> {
    /// The multiples of −c by low nibbles, and of c by high nibbles.
    type Factor = [V; 2];

    fn tabulate<W: Word>(scalar: &Scalar<W>) -> Tables {
        let (p, by_p) = (scalar.p, integer::Barrett::new(scalar.p));
        let entry = |c: W, place: usize, n| by_p.rem([p - c.wide(), 16 * c.wide()][place] * n);
        let mut tables =
            Tables { multipliers: NibbleTables::tabulate(scalar, &entry), ..Tables::default() };
        tables.constants[0] = reciprocal16(p);
        tables.constants[1] = (1 << 16) % p as u32;
        tables
    }

    #[inline(always)]
    fn factor(&self, word: usize) -> [V; 2] {
        self.multipliers.get(word)
    }

    #[inline(always)]
    fn add_scaled(&self, y: V, c: &[V; 2], x: V) -> V {
        let [low, high] = x.nibbles();
        self.sub(y, self.sub(c[0].lookup(low), c[1].lookup(high)))
    }

    #[inline(always)]
    fn add_product(&self, y: V, a: V, b: V) -> V {
        let (mut y, a, b) = (y.widen(), a.widen(), b.widen());
        for h in 0..2 {
            y[h] = self.modulus.reduce(y[h].add16(a[h].mul_low16(b[h])));
        }
        y[0].narrow(y[1])
    }
}

/// Two source rows are interleaved, so that one instruction multiplies and adds both.
impl<V: Vector> Accumulate for Prime8<V> {
    const ROWS_PER_STEP: usize = 2;
    type Split = [[V; 2]; 2];
    type Sum = [[V; 2]; 2];

    /// The high half of a sum stays below 245, so that it can be folded into 16 bits.
    #[inline(always)]
    fn depth(&self) -> usize {
        256
    }

    #[inline(always)]
    fn start(&self) -> Self::Sum {
        [[V::zero(); 2]; 2]
    }

    #[inline(always)]
    fn split(&self, [first, second]: [V; 2]) -> Self::Split {
        let (first, second) = (first.widen(), second.widen());
        [first[0].zip16(second[0]), first[1].zip16(second[1])]
    }

    #[inline(always)]
    fn accumulate(&self, sum: &mut Self::Sum, words: [usize; 2], x: &Self::Split, _: usize) {
        let c = splat_bytes::<V>(words[0], words[1]);
        for i in 0..4 {
            sum[i / 2][i % 2] = sum[i / 2][i % 2].add32(x[i / 2][i % 2].dot16(c));
        }
    }

    #[inline(always)]
    fn finish(&self, y: V, sum: Self::Sum) -> V {
        let mut y = y.widen();
        for h in 0..2 {
            let [low, high] = V::unzip16(sum[h]);
            let folded = self.modulus.shrink(low).add16(high.mul_low16(self.carry));
            y[h] = self.modulus.reduce(y[h].add16(folded));
        }
        y[0].narrow(y[1])
    }
}

/// A prime below 2^16, in two-byte words, with Montgomery reduction by R = 2^16.
#[derive(Clone, Copy)]
pub(super) struct Prime16<V> {
    p: V,
    inverse: V,
    r_squared: V,
    r_times_256: V,
    /// 2^15 p in 32-bit lanes, which keeps a signed sum positive.
    bias: V,
}

impl<V: Vector> Prime16<V> {
    /// The number with these halves, divided by R. The high half is below p.
    #[inline(always)]
    fn reduce(&self, low: V, high: V) -> V {
        self.sub(high, low.mul_low16(self.inverse).mul_high16(self.p))
    }

    /// a b / R.
    #[inline(always)]
    fn mul(&self, a: V, b: V) -> V {
        self.sub(a.mul_high16(b), a.mul_low16(b.mul_low16(self.inverse)).mul_high16(self.p))
    }

    /// A congruent signed lane, of magnitude at most p.
    #[inline(always)]
    fn signed(&self, x: V) -> V {
        x.sub16(self.p.where_less16(V::splat16(0x7fff), x))
    }
}

impl<V: Vector> Family for Prime16<V> {
    type Block = V;

    #[inline(always)]
    fn new<W: Word>(Context { scalar, tables }: &Context<W>) -> Self {
        Self {
            p: V::splat16(scalar.p as u16),
            inverse: V::splat16(tables.constants[0] as u16),
            r_squared: V::splat16(tables.constants[1] as u16),
            r_times_256: V::splat16(tables.constants[2] as u16),
            bias: V::splat32((scalar.p as u32) << 15),
        }
    }
}

impl<V: Vector> Sums for Prime16<V> {
    const UNROLL: usize = 2;

    #[inline(always)]
    fn add(&self, a: V, b: V) -> V {
        self.sub(a, self.p.sub16(b))
    }

    #[inline(always)]
    fn sub(&self, a: V, b: V) -> V {
        a.sub16(b).add16(self.p.where_less16(a, b))
    }
}

impl<V: Vector> Elementwise for Prime16<V> {
    /// −c R.
    type Factor = V;

    fn tabulate<W: Word>(scalar: &Scalar<W>) -> Tables {
        montgomery_tables(scalar.p, 16)
    }

    #[inline(always)]
    fn factor(&self, word: usize) -> V {
        self.mul(V::splat16(word as u16), self.p.sub16(self.r_squared))
    }

    #[inline(always)]
    fn add_scaled(&self, y: V, &c: &V, x: V) -> V {
        self.sub(y, self.mul(x, c))
    }

    #[inline(always)]
    fn add_product(&self, y: V, a: V, b: V) -> V {
        self.add_scaled(y, &self.p.sub16(self.r_squared), self.mul(a, b))
    }
}

/// The source x is paired with 256 x, and these multiply the two bytes of the coefficient.
impl<V: Vector> Accumulate for Prime16<V> {
    type Split = [V; 2];
    type Sum = [V; 2];

    /// A step adds at most 510 p in magnitude, and the bias is 2^15 p.
    #[inline(always)]
    fn depth(&self) -> usize {
        64
    }

    #[inline(always)]
    fn start(&self) -> [V; 2] {
        [self.bias; 2]
    }

    #[inline(always)]
    fn split(&self, [x, _]: [V; 2]) -> [V; 2] {
        self.signed(x).zip16(self.signed(self.mul(x, self.r_times_256)))
    }

    #[inline(always)]
    fn accumulate(&self, sum: &mut [V; 2], [word, _]: [usize; 2], x: &[V; 2], _: usize) {
        let c = splat_bytes::<V>(word, word / 256);
        *sum = [sum[0].add32(x[0].dot16(c)), sum[1].add32(x[1].dot16(c))];
    }

    #[inline(always)]
    fn finish(&self, y: V, sum: [V; 2]) -> V {
        let [low, high] = V::unzip16(sum);
        self.add_scaled(y, &self.p.sub16(self.r_squared), self.reduce(low, high))
    }
}

/// A prime below 2^31, in four-byte words, with Montgomery reduction by R = 2^32. With `FOLD`, the
/// high half of a sum is brought below p after every step.
#[derive(Clone, Copy)]
pub(super) struct Prime32<V, const FOLD: bool> {
    p: V,
    inverse: V,
    r_squared: V,
}

impl<V: Vector, const FOLD: bool> Prime32<V, FOLD> {
    /// 64-bit numbers below p R, for the even and the odd lanes, divided by R.
    #[inline(always)]
    fn reduce(&self, mut products: [V; 2]) -> V {
        for product in &mut products {
            // The low halves are equal, so nothing is borrowed.
            *product = product.sub32(product.mul_even32(self.inverse).mul_even32(self.p));
        }
        let difference = products[0].odd32().blend32(products[1]);
        difference.min32(difference.add32(self.p))
    }

    /// a b / R.
    #[inline(always)]
    fn mul(&self, a: V, b: V) -> V {
        self.reduce([a.mul_even32(b), a.odd32().mul_even32(b.odd32())])
    }
}

impl<V: Vector, const FOLD: bool> Family for Prime32<V, FOLD> {
    type Block = V;

    #[inline(always)]
    fn new<W: Word>(Context { scalar, tables }: &Context<W>) -> Self {
        Self {
            p: V::splat32(scalar.p as u32),
            inverse: V::splat32(tables.constants[0]),
            r_squared: V::splat32(tables.constants[1]),
        }
    }
}

impl<V: Vector, const FOLD: bool> Sums for Prime32<V, FOLD> {
    const UNROLL: usize = 2;

    #[inline(always)]
    fn add(&self, a: V, b: V) -> V {
        let sum = a.add32(b);
        sum.min32(sum.sub32(self.p))
    }

    #[inline(always)]
    fn sub(&self, a: V, b: V) -> V {
        let difference = a.sub32(b);
        difference.min32(difference.add32(self.p))
    }
}

impl<V: Vector, const FOLD: bool> Elementwise for Prime32<V, FOLD> {
    /// c R.
    type Factor = V;

    fn tabulate<W: Word>(scalar: &Scalar<W>) -> Tables {
        montgomery_tables(scalar.p, 32)
    }

    #[inline(always)]
    fn factor(&self, word: usize) -> V {
        self.mul(V::splat32(word as u32), self.r_squared)
    }

    #[inline(always)]
    fn add_scaled(&self, y: V, &c: &V, x: V) -> V {
        self.add(y, self.reduce([x.mul_even32(c), x.odd32().mul_even32(c)]))
    }

    #[inline(always)]
    fn add_product(&self, y: V, a: V, b: V) -> V {
        self.add_scaled(y, &self.r_squared, self.mul(a, b))
    }
}

impl<V: Vector, const FOLD: bool> Accumulate for Prime32<V, FOLD> {
    const ROWS_PER_STEP: usize = 2;
    const PARTS: usize = 2;
    type Split = [[V; 2]; 2];
    type Sum = [V; 2];

    #[inline(always)]
    fn depth(&self) -> usize {
        if FOLD { usize::MAX } else { ((1 << 32) / MAX_UNFOLDED_PRIME) as usize }
    }

    #[inline(always)]
    fn start(&self) -> [V; 2] {
        [V::zero(); 2]
    }

    #[inline(always)]
    fn split(&self, [first, second]: [V; 2]) -> Self::Split {
        [[first, first.odd32()], [second, second.odd32()]]
    }

    #[inline(always)]
    fn accumulate(&self, sum: &mut [V; 2], words: [usize; 2], x: &Self::Split, part: usize) {
        let c = V::splat32(words[part] as u32);
        for i in 0..2 {
            sum[i] = sum[i].add64(x[part][i].mul_even32(c));
            // Two products add less than p R, so one subtraction of that is enough.
            if FOLD && part == 1 {
                sum[i] = sum[i].min32(sum[i].sub32(V::zero().blend32(self.p)));
            }
        }
    }

    #[inline(always)]
    fn finish(&self, y: V, sum: [V; 2]) -> V {
        self.add_scaled(y, &self.r_squared, self.reduce(sum))
    }
}
