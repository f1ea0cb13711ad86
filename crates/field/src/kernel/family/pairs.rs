//! GF(625) and GF(2401) on AVX-512, whose lookups have 64 entries: enough for a pair of digits.
//!
//! A word is two bytes of two digits each. Multiplication by a constant is then four lookups, one
//! from each byte of the source to each of the target, and those from the high byte are the ones
//! from the low byte for the constant times a².

use std::arch::x86_64::*;

use super::digits::Digits;
use super::nibbles::Nibbles;
use super::{Accumulate, Elementwise, Family, Sums};
use crate::kernel::vector::{Avx512, Block, Vector};
use crate::kernel::{Context, Scalar, Tables, Word};

type V = Avx512;
type Pointwise = Digits<V, 1, 4, 2, 4>;

/// A lookup that fills one cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(in crate::kernel) struct Line([u8; 64]);

/// The entries of `table` at the low six bits of each index.
#[inline(always)]
fn lookup(table: &Line, indices: V) -> V {
    // SAFETY: a family runs only beneath the entries of its vector type, and a line is a vector.
    Avx512(unsafe { _mm512_permutexvar_epi8(indices.0, V::load(table.0.as_ptr()).0) })
}

/// The bits of `a` where `mask` has them, and of `b` elsewhere.
#[inline(always)]
fn select(mask: u8, a: V, b: V) -> V {
    // SAFETY: as for `lookup`.
    Avx512(unsafe { _mm512_ternarylogic_epi32::<0xca>(V::splat8(mask).0, a.0, b.0) })
}

#[derive(Clone, Copy)]
pub(super) struct Pairs {
    /// Two lines for each element, and then the residues of bytes below 64 as each digit.
    lines: *const Line,
    residues: *const [Line; 2],
    /// For each word, the first line of its element, and of that times a².
    places: *const [u16; 2],
    last_word: usize,
    /// The largest multiple of p up to 64, and twice that.
    multiples: [V; 2],
    depth: usize,
    sums: Nibbles<V>,
    pointwise: Pointwise,
}

impl Pairs {
    #[inline(always)]
    fn tables(&self, word: usize) -> [&[Line; 2]; 2] {
        // SAFETY: every word up to the last has places, and two lines follow each place.
        unsafe {
            let [low, high] = &*self.places.add(word.min(self.last_word));
            [&*self.lines.add((*low).into()).cast(), &*self.lines.add((*high).into()).cast()]
        }
    }

    /// One byte of a multiple, with nibbles below 2p.
    #[inline(always)]
    fn term(tables: [&[Line; 2]; 2], x: &[V; 2], byte: usize) -> V {
        lookup(&tables[0][byte], x[0]).add8(lookup(&tables[1][byte], x[1]))
    }

    /// A byte below four times the first of the multiples, modulo p and as digit `place`.
    #[inline(always)]
    fn residue(&self, x: V, place: usize) -> V {
        let x = x.min8(x.sub8(self.multiples[1]));
        // SAFETY: the tables outlive the kernel's call.
        lookup(unsafe { &(*self.residues)[place] }, x.min8(x.sub8(self.multiples[0])))
    }
}

impl Family for Pairs {
    type Block = [V; 2];

    #[inline(always)]
    fn new<W: Word>(context @ Context { tables, .. }: &Context<W>) -> Self {
        let multiple = tables.constants[2] as u8;
        Self {
            lines: tables.lines.as_ptr(),
            residues: tables.lines.last_chunk().expect("the residues come last"),
            places: tables.places.as_ptr(),
            last_word: tables.places.len() - 1,
            multiples: [V::splat8(multiple), V::splat8(2 * multiple)],
            depth: tables.depth,
            sums: Nibbles::new(context),
            pointwise: Pointwise::new(context),
        }
    }
}

impl Sums for Pairs {
    #[inline(always)]
    fn add(&self, a: [V; 2], b: [V; 2]) -> [V; 2] {
        [self.sums.add(a[0], b[0]), self.sums.add(a[1], b[1])]
    }

    #[inline(always)]
    fn sub(&self, a: [V; 2], b: [V; 2]) -> [V; 2] {
        [self.sums.sub(a[0], b[0]), self.sums.sub(a[1], b[1])]
    }
}

impl Elementwise for Pairs {
    type Factor = [[Line; 2]; 2];

    fn tabulate<W: Word>(scalar: &Scalar<W>) -> Tables {
        let (p, a_squared) = (scalar.p as usize, W::narrow(0x100));
        let mut lines = vec![Line([0; 64]); 2 * scalar.order as usize + 2];
        let mut places = vec![[0; 2]; scalar.word_bound()];
        // Going by logarithms puts all four lookups of a constant near one another.
        let place = |c: W| if c.wide() == 0 { 0 } else { 2 + 2 * scalar.table_log(c) };
        for label in 1..scalar.order {
            let c = scalar.word(label);
            places[c.wide() as usize] = [c, scalar.mul(c, a_squared)].map(|c| place(c) as u16);
            for high in 0..p {
                for low in 0..p {
                    let product = scalar.mul(c, W::narrow((high << 4 | low) as u64)).wide();
                    lines[place(c)].0[high << 3 | low] = product as u8;
                    lines[place(c) + 1].0[high << 3 | low] = (product >> 8) as u8;
                }
            }
        }
        for digit in 0..2 {
            let residues = std::array::from_fn(|n| ((n % p) << (4 * digit)) as u8);
            lines[2 * scalar.order as usize + digit] = Line(residues);
        }
        // A step adds two digits to each sum, and the target adds one more.
        let multiple = 64 / p * p;
        let depth = ((4 * multiple - 1) / (p - 1) - 1) / 2;
        let mut tables =
            Tables { lines, places, depth, multipliers: Vec::new(), ..Pointwise::tabulate(scalar) };
        tables.constants[2] = multiple as u32;
        tables
    }

    #[inline(always)]
    fn factor(&self, word: usize) -> Self::Factor {
        let [low, high] = self.tables(word);
        [*low, *high]
    }

    #[inline(always)]
    fn add_scaled(&self, y: [V; 2], [low, high]: &Self::Factor, x: [V; 2]) -> [V; 2] {
        let x = self.split([x; 2]);
        let first = self.sums.correct(Self::term([low, high], &x, 0));
        self.add(y, first.zip8(self.sums.correct(Self::term([low, high], &x, 1))))
    }

    #[inline(always)]
    fn add_product(&self, y: [V; 2], a: [V; 2], b: [V; 2]) -> [V; 2] {
        [self.pointwise.add_product(y[0], a[0], b[0]), self.pointwise.add_product(y[1], a[1], b[1])]
    }
}

/// Each byte of the target has the two sums of [`Nibbles`].
impl Accumulate for Pairs {
    type Split = [V; 2];
    type Sum = [[V; 2]; 2];

    #[inline(always)]
    fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    fn start(&self) -> Self::Sum {
        [[V::zero(); 2]; 2]
    }

    /// Each byte with its digits three bits apart.
    #[inline(always)]
    fn split(&self, [x, _]: [[V; 2]; 2]) -> [V; 2] {
        let [low, high] = V::unzip8(x);
        [select(7, low, low.shift_right16(1)), select(7, high, high.shift_right16(1))]
    }

    #[inline(always)]
    fn accumulate(&self, sum: &mut Self::Sum, [word, _]: [usize; 2], x: &[V; 2], _: usize) {
        let tables = self.tables(word);
        sum[0] = Nibbles::add_term(sum[0], Self::term(tables, x, 0));
        sum[1] = Nibbles::add_term(sum[1], Self::term(tables, x, 1));
    }

    #[inline(always)]
    fn finish(&self, y: [V; 2], sum: Self::Sum) -> [V; 2] {
        let mut bytes = V::unzip8(y);
        for byte in 0..2 {
            let [low, high] = Nibbles::separate(Nibbles::add_term(sum[byte], bytes[byte]));
            bytes[byte] = self.residue(low, 0).or(self.residue(high, 1));
        }
        bytes[0].zip8(bytes[1])
    }
}
