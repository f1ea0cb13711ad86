//! Characteristic 3 with two bits for each digit. A nibble holds two digits, so multiplying by a
//! constant is one lookup for each pair of an input and an output nibble.

use super::{Accumulate, Elementwise, Family, MultiplierIndex, Sums};
use crate::Word;
use crate::kernel::Scalar;
use crate::kernel::vector::Vector;
use crate::kernel::{Context, Tables};

/// A nibble modulo 3, as the first and as the second digit of a nibble.
const RESIDUES: [[u8; 16]; 2] = [
    [0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0],
    [0, 4, 8, 0, 4, 8, 0, 4, 8, 0, 4, 8, 0, 4, 8, 0],
];

/// Words of `BYTES` bytes that use `N` nibbles, at most 3. Products of two blocks are left to the
/// family `D` of the same field.
#[derive(Clone, Copy)]
pub(super) struct Ternary<D, const BYTES: usize, const N: usize> {
    /// For each input and output nibble, a table whose entries have the two digits a nibble apart.
    multipliers: *const [[[u8; 16]; N]; N],
    index: MultiplierIndex,
    pointwise: D,
}

/// Adds digits. Carries between them cancel against the borrows of the correction.
#[inline(always)]
fn add<V: Vector>(a: V, b: V) -> V {
    let either = a.or(b);
    // A 2 wherever the sum is 3 or 4.
    let large = either.and(either.add8(either)).or(a.and(b)).and(V::splat8(0xaa));
    a.add8(b).sub8(large).sub8(large.shift_right16(1))
}

impl<V: Vector, D: Family<Block = V>, const BYTES: usize, const N: usize> Ternary<D, BYTES, N> {
    #[inline(always)]
    fn nibbles(x: [V; BYTES]) -> [V; N] {
        let planes = if BYTES == 1 { [x[0]; 2] } else { V::unzip8([x[0], x[BYTES - 1]]) };
        let mut nibbles = [planes[1]; N];
        [nibbles[0], nibbles[1]] = planes[0].nibbles();
        nibbles
    }

    /// Adds a multiple. That is at most 2N in each nibble.
    #[inline(always)]
    fn add_multiple(&self, sum: &mut [V; N], index: usize, x: &[V; N]) {
        // SAFETY: every index has an entry.
        let tables = unsafe { &*self.multipliers.add(index) };
        for i in 0..N {
            for j in 0..N {
                sum[i] = sum[i].add8(V::table(&tables[j][i]).lookup(x[j]));
            }
        }
    }
}

impl<V: Vector, D: Family<Block = V>, const BYTES: usize, const N: usize> Family
    for Ternary<D, BYTES, N>
{
    type Block = [V; BYTES];

    #[inline(always)]
    fn new<W: Word>(context: &Context<W>) -> Self {
        Self {
            multipliers: context.tables.multipliers.as_ptr().cast(),
            index: MultiplierIndex::new(&context.scalar),
            pointwise: D::new(context),
        }
    }
}

impl<V: Vector, D: Family<Block = V>, const BYTES: usize, const N: usize> Sums
    for Ternary<D, BYTES, N>
{
    #[inline(always)]
    fn add(&self, mut a: [V; BYTES], b: [V; BYTES]) -> [V; BYTES] {
        for i in 0..BYTES {
            a[i] = add(a[i], b[i]);
        }
        a
    }

    #[inline(always)]
    fn sub(&self, a: [V; BYTES], mut b: [V; BYTES]) -> [V; BYTES] {
        // Negation exchanges the two bits of a digit.
        let mask = V::splat8(0x55);
        for b in &mut b {
            *b = b.and(mask).shift_left16(1).or(b.shift_right16(1).and(mask));
        }
        self.add(a, b)
    }
}

impl<V: Vector, D: Elementwise<Block = V>, const BYTES: usize, const N: usize> Elementwise
    for Ternary<D, BYTES, N>
{
    type Factor = usize;

    fn tabulate<W: Word>(scalar: &Scalar<W>) -> Tables {
        Tables { multipliers: multipliers(scalar, N), ..D::tabulate(scalar) }
    }

    #[inline(always)]
    fn factor(&self, word: usize) -> usize {
        self.index.get::<BYTES>(word)
    }

    #[inline(always)]
    fn add_scaled(&self, y: [V; BYTES], &index: &usize, x: [V; BYTES]) -> [V; BYTES] {
        let mut sum = self.start();
        self.add_multiple(&mut sum, index, &Self::nibbles(x));
        self.finish(y, sum)
    }

    #[inline(always)]
    fn add_product(&self, mut y: [V; BYTES], a: [V; BYTES], b: [V; BYTES]) -> [V; BYTES] {
        for i in 0..BYTES {
            y[i] = self.pointwise.add_product(y[i], a[i], b[i]);
        }
        y
    }
}

/// A step adds at most 8 to a nibble, and then folds it to at most 6.
impl<V: Vector, D: Elementwise<Block = V>, const BYTES: usize, const N: usize> Accumulate
    for Ternary<D, BYTES, N>
{
    const ROWS_PER_STEP: usize = 4 / N;
    type Split = [[V; N]; 2];
    type Sum = [V; N];

    #[inline(always)]
    fn depth(&self) -> usize {
        usize::MAX
    }

    #[inline(always)]
    fn start(&self) -> [V; N] {
        [V::zero(); N]
    }

    #[inline(always)]
    fn split(&self, [first, second]: [[V; BYTES]; 2]) -> Self::Split {
        [Self::nibbles(first), Self::nibbles(second)]
    }

    #[inline(always)]
    fn accumulate(&self, sum: &mut [V; N], words: [usize; 2], x: &Self::Split, _: usize) {
        for k in 0..Self::ROWS_PER_STEP {
            self.add_multiple(sum, self.factor(words[k]), &x[k]);
        }
        // 4 is 1 modulo 3.
        let mask = V::splat8(0x33);
        for sum in sum {
            *sum = sum.and(mask).add8(sum.shift_right16(2).and(mask));
        }
    }

    #[inline(always)]
    fn finish(&self, y: [V; BYTES], mut sum: [V; N]) -> [V; BYTES] {
        for sum in &mut sum {
            let [low, high] = sum.nibbles();
            *sum = V::table(&RESIDUES[0]).lookup(low).or(V::table(&RESIDUES[1]).lookup(high));
        }
        let mut words = [sum[0].or(sum[1].shift_left16(4)); BYTES];
        if BYTES == 2 {
            [words[0], words[BYTES - 1]] = words[0].zip8(sum[N - 1]);
        }
        self.add(y, words)
    }
}

/// The tables for words of `n` nibbles.
fn multipliers<W: Word>(scalar: &Scalar<W>, n: usize) -> Vec<u8> {
    MultiplierIndex::tabulate(scalar, 16 * n * n, &|c, entry| {
        for k in 0..8 * n {
            let (j, nibble) = (k / 8, [1, 2, 4, 5, 6, 8, 9, 10][k % 8]);
            if nibble << (4 * j) < scalar.word_bound() {
                let product = scalar.mul(c, W::narrow((nibble as u64) << (4 * j))).wide();
                for i in 0..n {
                    let digits = (product >> (4 * i)) as u8;
                    entry[16 * (j * n + i) + nibble] = digits & 3 | (digits & 12) << 2;
                }
            }
        }
    })
}
