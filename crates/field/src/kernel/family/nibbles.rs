//! GF(9), GF(25) and GF(49): a digit in each nibble, with room for the sum of two.

use super::{Accumulate, Elementwise, Family, NibbleTables, Sums};
use crate::Word;
use crate::kernel::Scalar;
use crate::kernel::vector::Vector;
use crate::kernel::{Context, Tables};

/// The lookups: by digit, the logarithm in GF(p); by the sum of two logarithms, that product times
/// 1, a and a²; by nibble n, the largest multiple of p up to 16n; and n mod p times 1 and a.
const LOGS: usize = 0;
const PRODUCTS: [usize; 3] = [1, 2, 3];
const MULTIPLES: usize = 4;
const RESIDUES: [usize; 2] = [5, 6];

/// For p = 3, 5 and 7: what to subtract from a nibble below 2p.
static EXCESS: [[u8; 16]; 4] = {
    let mut excess = [[0; 16]; 4];
    let mut i = 0;
    while i < 64 {
        let p = i / 16 * 2 + 1;
        excess[i / 16][i % 16] = if i % 16 >= p { p as u8 } else { 0 };
        i += 1;
    }
    excess
};

#[derive(Clone, Copy)]
pub(super) struct Nibbles<V> {
    multipliers: NibbleTables,
    lookups: [V; 7],
    excess: V,
    /// p in the high nibble, p in both, and 2p.
    high_p: V,
    both_p: V,
    twice_p: V,
    depth: usize,
}

impl<V: Vector> Nibbles<V> {
    /// Reduces high nibbles that are below 2p.
    #[inline(always)]
    fn correct_high(&self, x: V) -> V {
        x.min8(x.sub8(self.high_p))
    }

    /// Reduces nibbles that are below 2p.
    #[inline(always)]
    pub(super) fn correct(&self, x: V) -> V {
        let x = self.correct_high(x);
        x.sub8(self.excess.lookup_low(x))
    }

    /// Indices of the two digits for `lookup_low`. No mask is needed, as digits are below 8.
    #[inline(always)]
    fn digits(x: V) -> [V; 2] {
        [x, x.shift_right16(4)]
    }

    /// Any byte modulo p, as digit `place`.
    #[inline(always)]
    fn residue(&self, x: V, place: usize) -> V {
        let x = x.sub8(self.lookups[MULTIPLES].lookup(x.nibbles()[1]));
        self.lookups[RESIDUES[place]].lookup(x.min8(x.sub8(self.twice_p)))
    }

    /// Adds bytes whose nibbles may be as large as 15.
    #[inline(always)]
    pub(super) fn add_term([bytes, shifted]: [V; 2], term: V) -> [V; 2] {
        [bytes.add8(term), shifted.add8(term.shift_right16(4))]
    }

    /// The sums of the low and of the high nibbles.
    #[inline(always)]
    pub(super) fn separate([bytes, shifted]: [V; 2]) -> [V; 2] {
        let low = bytes.sub8(shifted.shift_left16(4).and(V::splat8(0xf0)));
        [low, shifted.sub8(low.shift_right16(4).and(V::splat16(0x00f0)))]
    }
}

impl<V: Vector> Family for Nibbles<V> {
    type Block = V;

    #[inline(always)]
    fn new<W: Word>(Context { scalar, tables }: &Context<W>) -> Self {
        let p = scalar.p as u8 % 8;
        let mut lookups = [V::zero(); 7];
        for i in 0..lookups.len() {
            lookups[i] = V::table(&tables.lookups[i]);
        }
        Self {
            multipliers: NibbleTables::new(tables),
            lookups,
            excess: V::table(&EXCESS[usize::from(p / 2)]),
            high_p: V::splat8(p * 0x10),
            both_p: V::splat8(p * 0x11),
            twice_p: V::splat8(p * 2),
            depth: tables.depth,
        }
    }
}

impl<V: Vector> Sums for Nibbles<V> {
    const UNROLL: usize = 2;

    #[inline(always)]
    fn add(&self, a: V, b: V) -> V {
        self.correct(a.add8(b))
    }

    #[inline(always)]
    fn sub(&self, a: V, b: V) -> V {
        self.correct(a.add8(self.both_p.sub8(b)))
    }
}

impl<V: Vector> Elementwise for Nibbles<V> {
    type Factor = [V; 2];

    fn tabulate<W: Word>(scalar: &Scalar<W>) -> Tables {
        let p = scalar.p;
        let digit = |n: u64, place: usize| W::narrow((n % p) << (4 * place));
        let multipliers =
            NibbleTables::tabulate(scalar, &|c, place, n| scalar.mul(c, digit(n, place)).wide());
        // A step adds two digits to each nibble's sum, and the target adds one more.
        let depth = (255 / (p as usize - 1) - 1) / 2;
        let mut tables = Tables { multipliers, depth, ..Tables::default() };
        tables.lookups[LOGS][0] = 0x80;
        for n in 0..16 {
            // The (p + 1)-th powers are the prime field.
            let power = scalar.pow(scalar.primitive, (p + 1) * n as u64);
            if n < p as usize - 1 {
                tables.lookups[LOGS][power.wide() as usize] = n as u8;
            }
            for (k, table) in (0..).zip(PRODUCTS) {
                tables.lookups[table][n] =
                    scalar.mul(power, scalar.pow(digit(1, 1), k)).wide() as u8;
            }
            tables.lookups[MULTIPLES][n] = (16 * n as u64 / p * p) as u8;
            for place in 0..2 {
                tables.lookups[RESIDUES[place]][n] = digit(n as u64, place).wide() as u8;
            }
        }
        tables
    }

    #[inline(always)]
    fn factor(&self, word: usize) -> [V; 2] {
        self.multipliers.get(word)
    }

    #[inline(always)]
    fn add_scaled(&self, y: V, c: &[V; 2], x: V) -> V {
        let [low, high] = Self::digits(x);
        self.add(y, self.add(c[0].lookup_low(low), c[1].lookup_low(high)))
    }

    #[inline(always)]
    fn add_product(&self, y: V, a: V, b: V) -> V {
        let (a, b, logs) = (Self::digits(a), Self::digits(b), self.lookups[LOGS]);
        let mut terms = [[y; 2]; 2];
        for i in 0..2 {
            for j in 0..2 {
                let log = logs.lookup_low(a[i]).saturating_add8(logs.lookup_low(b[j]));
                terms[i][j] = self.lookups[PRODUCTS[i + j]].lookup(log);
            }
        }
        // The first two terms lie in different nibbles, and the third in the high one.
        let rest = self.correct_high(terms[1][0].add8(terms[1][1]));
        self.add(y, self.add(terms[0][0].or(terms[0][1]), rest))
    }
}

/// A sum is kept twice, modulo 256: as whole bytes, and shifted down by a nibble within 16 bits.
/// That determines the sum of each nibble, and spares a mask in every step.
impl<V: Vector> Accumulate for Nibbles<V> {
    type Split = [V; 2];
    type Sum = [V; 2];

    #[inline(always)]
    fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    fn start(&self) -> [V; 2] {
        [V::zero(); 2]
    }

    #[inline(always)]
    fn split(&self, [x, _]: [V; 2]) -> [V; 2] {
        Self::digits(x)
    }

    #[inline(always)]
    fn accumulate(&self, sum: &mut [V; 2], [word, _]: [usize; 2], x: &[V; 2], _: usize) {
        let [low, high] = self.factor(word);
        *sum = Self::add_term(*sum, low.lookup_low(x[0]).add8(high.lookup_low(x[1])));
    }

    #[inline(always)]
    fn finish(&self, y: V, sum: [V; 2]) -> V {
        let [low, high] = Self::separate(Self::add_term(sum, y));
        self.residue(low, 0).or(self.residue(high, 1))
    }
}
