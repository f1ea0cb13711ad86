//! Characteristic 2. Multiplication by a constant is linear over GF(2), so it is the sum of one
//! small map for each piece of a word: a table lookup for each nibble, or with GFNI a matrix
//! product for each byte. That serves any modulus.

use super::{Accumulate, Elementwise, Family, Sums};
use crate::Word;
use crate::kernel::Scalar;
use crate::kernel::vector::Vector;
use crate::kernel::{Context, Tables};

/// The logarithm of 0. Saturating sums with it, less a period, keep the top bit that makes a
/// lookup give 0.
const LOG_OF_ZERO: u8 = 0xf0;

/// Appends the entries of the 2^`bits` elements `c << shift`, in the order of c. An entry has, for
/// each of `parts` pieces, the map to each byte of the product.
fn append_entries<W: Word, V: Vector>(
    table: &mut Vec<u8>,
    scalar: &Scalar<W>,
    parts: usize,
    shift: usize,
    bits: usize,
) {
    let (start, size) = (table.len(), parts * size_of::<W>() * V::MAP_BYTES);
    let power = |k: usize| W::narrow(if k < scalar.ring.degree() { 1 << k } else { 0 });
    table.reserve(size << bits);
    table.resize(start + size, 0);
    for bit in 0..bits {
        let mut entry = Vec::with_capacity(size);
        for part in 0..parts {
            let image = |i| scalar.mul(power(shift + bit), power(part * V::LINEAR_BITS + i)).wide();
            let images: Vec<_> = (0..V::LINEAR_BITS).map(image).collect();
            for byte in 0..size_of::<W>() {
                V::append_linear_map(&mut entry, |i| (images[i] >> (8 * byte)) as u8);
            }
        }
        // Entries are linear in c too, so each new bit doubles the table.
        let half = table.len();
        table.extend_from_within(start..);
        for copy in table[half..].chunks_exact_mut(size) {
            copy.iter_mut().zip(&entry).for_each(|(to, byte)| *to ^= byte);
        }
    }
}

/// The label of a^m, which is also its word.
fn overflow<W: Word>(scalar: &Scalar<W>) -> u32 {
    scalar.ring.pow(scalar.ring.root(), scalar.ring.degree() as u64) as u32
}

/// GF(2^m) in one-byte words of `PARTS` pieces.
#[derive(Clone, Copy)]
pub(super) struct Binary8<V, const PARTS: usize> {
    maps: *const u8,
    degree: u32,
    /// a^m, shifted to the top of a byte.
    overflow: V,
    /// For orders up to 16: logarithms, powers, and the order minus 1.
    logs: V,
    powers: V,
    period: V,
}

impl<V: Vector, const PARTS: usize> Binary8<V, PARTS> {
    #[inline(always)]
    fn map(&self, word: usize, part: usize) -> V {
        // SAFETY: there are 256 entries of `PARTS` maps.
        unsafe { V::linear_map(self.maps.add((word % 256 * PARTS + part % PARTS) * V::MAP_BYTES)) }
    }
}

impl<V: Vector, const PARTS: usize> Family for Binary8<V, PARTS> {
    type Block = V;

    #[inline(always)]
    fn new<W: Word>(Context { scalar, tables }: &Context<W>) -> Self {
        Self {
            maps: tables.multipliers.as_ptr(),
            degree: scalar.ring.degree() as u32,
            overflow: V::splat8(tables.constants[0] as u8),
            logs: V::table(&tables.lookups[0]),
            powers: V::table(&tables.lookups[1]),
            period: V::splat8((scalar.order - 1) as u8),
        }
    }
}

impl<V: Vector, const PARTS: usize> Sums for Binary8<V, PARTS> {
    const UNROLL: usize = 4;
    const IS_BINARY: bool = true;

    #[inline(always)]
    fn add(&self, a: V, b: V) -> V {
        a.xor(b)
    }

    #[inline(always)]
    fn sub(&self, a: V, b: V) -> V {
        a.xor(b)
    }
}

impl<V: Vector, const PARTS: usize> Elementwise for Binary8<V, PARTS> {
    type Factor = [V; 2];

    fn tabulate<W: Word>(scalar: &Scalar<W>) -> Tables {
        let mut tables = Tables::default();
        append_entries::<W, V>(&mut tables.multipliers, scalar, PARTS, 0, 8);
        tables.constants[0] = overflow(scalar) << (8 - scalar.ring.degree());
        if scalar.order <= 16 {
            tables.lookups[0][0] = LOG_OF_ZERO;
            for log in 0..scalar.order as usize - 1 {
                let power = scalar.table_power(log).wide() as usize;
                (tables.lookups[0][power], tables.lookups[1][log]) = (log as u8, power as u8);
            }
        }
        tables
    }

    #[inline(always)]
    fn factor(&self, word: usize) -> [V; 2] {
        [self.map(word, 0), self.map(word, 1)]
    }

    #[inline(always)]
    fn add_scaled(&self, mut y: V, c: &[V; 2], x: V) -> V {
        let pieces = self.split([x; 2]);
        for part in 0..PARTS {
            y = y.xor(c[part].linear(pieces[part]));
        }
        y
    }

    #[inline(always)]
    fn add_product(&self, y: V, a: V, b: V) -> V {
        if PARTS == 1 && (V::LINEAR_BITS == 4 || self.degree <= 4) {
            let log = self.logs.lookup(a).saturating_add8(self.logs.lookup(b));
            return y.xor(self.powers.lookup(log.min8(log.sub8(self.period))));
        }
        // Horner's rule on the bits of b, with everything shifted to the top of its byte.
        let slack = 8 - self.degree;
        let (a, mut b) = (a.shift_left16(slack), b.shift_left16(slack));
        let mut sum = a.where_top_bit8(b);
        for bit in 1..8 {
            if bit >= 5 && bit >= self.degree {
                break;
            }
            b = b.add8(b);
            sum = sum.add8(sum).xor(a.where_top_bit8(b)).xor(self.overflow.where_top_bit8(sum));
        }
        y.xor(sum.shift_right16(slack))
    }
}

impl<V: Vector, const PARTS: usize> Accumulate for Binary8<V, PARTS> {
    const PARTS: usize = PARTS;
    type Split = [V; PARTS];
    type Sum = V;

    #[inline(always)]
    fn depth(&self) -> usize {
        usize::MAX
    }

    #[inline(always)]
    fn start(&self) -> V {
        V::zero()
    }

    #[inline(always)]
    fn split(&self, [x, _]: [V; 2]) -> [V; PARTS] {
        let mut pieces = [x; PARTS];
        if PARTS == 2 {
            [pieces[0], pieces[PARTS - 1]] = x.nibbles();
        }
        pieces
    }

    #[inline(always)]
    fn accumulate(&self, sum: &mut V, [word, _]: [usize; 2], x: &[V; PARTS], part: usize) {
        *sum = sum.xor(self.map(word, part).linear(x[part]));
    }

    #[inline(always)]
    fn finish(&self, y: V, sum: V) -> V {
        y.xor(sum)
    }
}

/// GF(2^m) in two-byte words of `PARTS` pieces. Products are formed in a plane of low bytes and a
/// plane of high bytes. With `FULL`, each element has its own maps. Otherwise they are the sums of
/// those of its two bytes, which keeps the table in cache.
#[derive(Clone, Copy)]
pub(super) struct Binary16<V, const PARTS: usize, const FULL: bool> {
    maps: *const u8,
    /// The order minus 1.
    last: usize,
    degree: u32,
    /// The word of a^m.
    overflow: usize,
    vector: std::marker::PhantomData<V>,
}

impl<V: Vector, const PARTS: usize, const FULL: bool> Binary16<V, PARTS, FULL> {
    /// The maps of one piece to the two planes.
    #[inline(always)]
    fn maps(&self, word: usize, part: usize) -> [V; 2] {
        let size = V::MAP_BYTES;
        let mut maps = [V::zero(); 2];
        for plane in 0..2 {
            // SAFETY: there is an entry for each element, or else there are 512, of `2 * PARTS`
            // maps each.
            maps[plane] = unsafe {
                let (first, stride) =
                    (self.maps.add((part % PARTS * 2 + plane) * size), 2 * PARTS * size);
                if FULL {
                    V::linear_map(first.add((word & self.last) * stride))
                } else {
                    let high = V::linear_map(first.add((256 + word / 256 % 256) * stride)).opaque();
                    V::linear_map(first.add(word % 256 * stride)).opaque().xor(high)
                }
            };
        }
        maps
    }

    /// The low and high halves of the carry-less products of 16-bit lanes. Bits three apart are
    /// multiplied as integers: a column sums at most six, so its carries stay in the gap.
    #[inline(always)]
    fn carryless(a: V, b: V) -> [V; 2] {
        let thirds = [V::splat16(0x9249), V::splat16(0x2492), V::splat16(0x4924)];
        let mut product = [V::zero(); 2];
        for k in 0..3 {
            let (mut low, mut high) = (V::zero(), V::zero());
            for i in 0..3 {
                let (a, b) = (a.and(thirds[i]), b.and(thirds[(k + 3 - i) % 3]));
                (low, high) = (low.xor(a.mul_low16(b)), high.xor(a.mul_high16(b)));
            }
            product[0] = product[0].or(low.and(thirds[k]));
            product[1] = product[1].or(high.and(thirds[(k + 2) % 3]));
        }
        product
    }
}

impl<V: Vector, const PARTS: usize, const FULL: bool> Family for Binary16<V, PARTS, FULL> {
    type Block = [V; 2];

    #[inline(always)]
    fn new<W: Word>(Context { scalar, tables }: &Context<W>) -> Self {
        Self {
            maps: tables.multipliers.as_ptr(),
            last: scalar.order as usize - 1,
            degree: scalar.ring.degree() as u32,
            overflow: tables.constants[0] as usize,
            vector: std::marker::PhantomData,
        }
    }
}

impl<V: Vector, const PARTS: usize, const FULL: bool> Sums for Binary16<V, PARTS, FULL> {
    const UNROLL: usize = 2;

    #[inline(always)]
    fn add(&self, a: [V; 2], b: [V; 2]) -> [V; 2] {
        [a[0].xor(b[0]), a[1].xor(b[1])]
    }

    #[inline(always)]
    fn sub(&self, a: [V; 2], b: [V; 2]) -> [V; 2] {
        self.add(a, b)
    }
}

impl<V: Vector, const PARTS: usize, const FULL: bool> Elementwise for Binary16<V, PARTS, FULL> {
    type Factor = [[V; 2]; PARTS];

    fn tabulate<W: Word>(scalar: &Scalar<W>) -> Tables {
        let mut tables = Tables::default();
        let mut append = |shift, bits| {
            append_entries::<W, V>(&mut tables.multipliers, scalar, PARTS, shift, bits);
        };
        if FULL {
            append(0, scalar.ring.degree());
        } else {
            append(0, 8);
            append(8, 8);
        }
        tables.constants[0] = overflow(scalar);
        tables
    }

    #[inline(always)]
    fn factor(&self, word: usize) -> Self::Factor {
        let mut factor = [[V::zero(); 2]; PARTS];
        for part in 0..PARTS {
            factor[part] = self.maps(word, part);
        }
        factor
    }

    #[inline(always)]
    fn add_scaled(&self, y: [V; 2], c: &Self::Factor, x: [V; 2]) -> [V; 2] {
        let (pieces, mut sum) = (self.split([x; 2]), self.start());
        for part in 0..PARTS {
            sum = self.add(sum, [c[part][0].linear(pieces[part]), c[part][1].linear(pieces[part])]);
        }
        self.finish(y, sum)
    }

    #[inline(always)]
    fn add_product(&self, mut y: [V; 2], a: [V; 2], b: [V; 2]) -> [V; 2] {
        // With a shifted to the top of its lane, the high half is the quotient by a^m.
        let (slack, mut quotient) = (16 - self.degree, y);
        for i in 0..2 {
            let [low, high] = Self::carryless(a[i].shift_left16(slack), b[i]);
            (y[i], quotient[i]) = (y[i].xor(low.shift_right16(slack)), high);
        }
        self.add_scaled(y, &self.factor(self.overflow), quotient)
    }
}

impl<V: Vector, const PARTS: usize, const FULL: bool> Accumulate for Binary16<V, PARTS, FULL> {
    const PARTS: usize = PARTS;
    type Split = [V; PARTS];
    type Sum = [V; 2];

    #[inline(always)]
    fn depth(&self) -> usize {
        usize::MAX
    }

    #[inline(always)]
    fn start(&self) -> [V; 2] {
        [V::zero(); 2]
    }

    #[inline(always)]
    fn split(&self, [x, _]: [[V; 2]; 2]) -> [V; PARTS] {
        V::pieces(x)
    }

    #[inline(always)]
    fn accumulate(&self, sum: &mut [V; 2], [word, _]: [usize; 2], x: &[V; PARTS], part: usize) {
        let [low, high] = self.maps(word, part);
        *sum =
            [sum[0].xor(low.linear(x[part])).opaque(), sum[1].xor(high.linear(x[part])).opaque()];
    }

    #[inline(always)]
    fn finish(&self, y: [V; 2], [low, high]: [V; 2]) -> [V; 2] {
        self.add(y, low.zip8(high))
    }
}
