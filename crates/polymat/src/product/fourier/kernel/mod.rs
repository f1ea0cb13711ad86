//! The inner loops of the transforms, written once over [`Lanes`] and compiled for each
//! instruction set.

/// The part of [`Lanes`] that is the same for GF(2^64) on every instruction set.
macro_rules! binary_butterflies {
    () => {
        const IS_PRIME: bool = false;

        #[inline(always)]
        fn split(self, [x, y]: [Self::Vector; 2], twiddle: Self::Factor) -> [Self::Vector; 2] {
            let low = self.add(x, self.scale(y, twiddle));
            [low, self.add(low, y)]
        }

        #[inline(always)]
        fn merge(self, [x, y]: [Self::Vector; 2], twiddle: Self::Factor) -> [Self::Vector; 2] {
            let high = self.add(x, y);
            [self.add(x, self.scale(high, twiddle)), high]
        }

        #[inline(always)]
        fn normalize(self, v: Self::Vector) -> Self::Vector {
            v
        }
    };
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod fma;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod ifma;
#[cfg(target_arch = "aarch64")]
#[allow(unsafe_code)]
mod pmull;
mod portable;
mod words;

pub(super) use portable::binary_product;
pub(super) use words::{Real, Residue};

use super::conversion::Division;

/// Every slice handed to a kernel has a multiple of this many words.
pub(super) const GRAIN: usize = 32;
/// A cache line.
pub(super) const LINE_BYTES: usize = 64;
/// The most products that [`Step::AddProducts`] sums before it reduces.
pub(super) const MAX_PAIRS: usize = 8;

/// A prime below `R / 4`, for `R = 2^PRODUCT_BITS`. Residues are kept below `4 p` on the way to
/// values, and below `2 p` on the way back.
#[derive(Debug, Clone, Copy)]
pub(super) struct Prime<W> {
    p: W,
    /// `-1/p` modulo `R`.
    negated_inverse: W,
}

impl<W: Residue> Prime<W> {
    pub(super) fn new(p: u64) -> Self {
        let lift = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)));
        Self { p: W::narrow(p), negated_inverse: W::narrow((0..5).fold(p, lift).wrapping_neg()) }
    }

    pub(super) fn quotient(self, c: W) -> W {
        c.quotient(self.p)
    }
}

/// The factor of the butterflies at each node, where node `j` has children `2j` and `2j + 1`.
#[derive(Debug, Default)]
pub(super) struct Twiddles<W> {
    pub(super) factors: Vec<W>,
    /// Modulo a prime, their [quotients](Residue::quotient).
    pub(super) quotients: Vec<W>,
}

/// One call of a kernel.
pub(super) enum Step<'a, W> {
    /// The butterflies of one node, from its coefficients to those of its children.
    Split { data: &'a mut [W], node: usize, twiddles: &'a Twiddles<W> },
    /// The reverse, with the inverse twiddles. Modulo a prime it doubles the result.
    Merge { data: &'a mut [W], node: usize, twiddles: &'a Twiddles<W> },
    /// Splits down to fully reduced values.
    Forward { data: &'a mut [W], node: usize, twiddles: &'a Twiddles<W> },
    /// Merges up from values.
    Inverse { data: &'a mut [W], node: usize, twiddles: &'a Twiddles<W> },
    /// `y = factors[0] y + factors[1] x`, fully reduced. Without `x`, only the first term.
    Combine { y: &'a mut [W], x: Option<&'a [W]>, factors: [W; 2] },
    /// `y += Σ a b` on values. [Montgomery's reduction](Residue::IS_MONTGOMERY) divides the sum by `R`.
    AddProducts { y: &'a mut [W], pairs: &'a [[&'a [W]; 2]] },
    /// The same for each entry of a matrix product, with these numbers of rows, inner indices and
    /// columns. An entry is [`LINE_BYTES`] of values, and `y` is overwritten. `factors` has the rows of
    /// the left matrix and then the columns of the right one, each `stride` after the last.
    MatrixProduct { y: &'a mut [W], factors: &'a [W], stride: usize, shape: [usize; 3] },
}

/// Runs a step modulo a prime.
pub(super) type PrimeKernel<W> = fn(Prime<W>, Step<'_, W>);

/// The kernels of one instruction set.
#[derive(Debug, Clone, Copy)]
pub(super) struct Kernels {
    pub(super) prime: PrimeKernel<u32>,
    /// Primes of 50 bits need instructions that few processors have.
    pub(super) wide_prime: Option<PrimeKernel<u64>>,
    /// The same primes in floating point.
    pub(super) real_prime: Option<PrimeKernel<Real>>,
    /// Runs a step in GF(2^64), modulo `x^64 + x^4 + x^3 + x + 1`.
    pub(super) binary: fn(Step<'_, u64>),
    /// Runs [`convert`](super::conversion::convert).
    pub(super) convert: fn(&mut [u64], &[Division], bool),
    /// How many times slower than the fastest `prime` and `binary` kernels these are.
    pub(super) slowdown: [f64; 2],
}

impl Kernels {
    /// All that this processor can run, from the portable ones to the fastest.
    pub(super) fn available() -> Vec<Self> {
        let all = [portable::KERNELS].into_iter();
        #[cfg(target_arch = "x86_64")]
        let all = all.chain(avx2::detect());
        #[cfg(target_arch = "aarch64")]
        let all = all.chain(pmull::detect());
        #[allow(unused_mut, reason = "only x86-64 adds to it")]
        let mut all: Vec<_> = all.collect();
        #[cfg(target_arch = "x86_64")]
        if let wide_prime @ Some(_) = ifma::detect() {
            all.push(Self { wide_prime, real_prime: None, ..all[all.len() - 1] });
        }
        all
    }
}

/// Arithmetic on vectors of words. A value of the type vouches for the instructions it uses.
trait Lanes: Copy {
    type Word: Copy;
    type Vector: Copy;
    type Factor: Copy;
    /// At most [`MAX_PAIRS`] products, not yet reduced.
    type Sum: Copy;
    const WIDTH: usize;
    const IS_PRIME: bool = true;

    fn load(self, words: &[Self::Word]) -> Self::Vector;
    fn store(self, words: &mut [Self::Word], v: Self::Vector);
    fn factor(self, c: Self::Word) -> Self::Factor;
    /// The twiddles of `count` nodes from `node` on, repeated to fill the lanes.
    fn twiddles(self, table: &Twiddles<Self::Word>, node: usize, count: usize) -> Self::Factor;
    /// `a0 b0 a1 b1 ...`, in two vectors.
    fn zip(self, pair: [Self::Vector; 2]) -> [Self::Vector; 2];
    fn unzip(self, pair: [Self::Vector; 2]) -> [Self::Vector; 2];
    fn split(self, pair: [Self::Vector; 2], twiddle: Self::Factor) -> [Self::Vector; 2];
    fn merge(self, pair: [Self::Vector; 2], twiddle: Self::Factor) -> [Self::Vector; 2];
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn scale(self, v: Self::Vector, c: Self::Factor) -> Self::Vector;
    fn normalize(self, v: Self::Vector) -> Self::Vector;
    fn empty_sum(self) -> Self::Sum;
    fn add_product(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    fn total(self, sum: Self::Sum) -> Self::Vector;
}

#[inline(always)]
fn run<L: Lanes>(lanes: L, step: Step<'_, L::Word>) {
    let is_whole = matches!(step, Step::Forward { .. } | Step::Inverse { .. });
    match step {
        Step::Split { data, node, twiddles } | Step::Forward { data, node, twiddles } => {
            let vectors = data.len() / L::WIDTH;
            for depth in 0..if is_whole { vectors.ilog2() } else { 1 } {
                wide::<L, true>(lanes, data, 1 << depth, node << depth, twiddles);
            }
            if is_whole {
                narrow::<L, true, 2>(lanes, data, node * vectors, twiddles);
                narrow::<L, true, 4>(lanes, data, node * vectors, twiddles);
                narrow::<L, true, 8>(lanes, data, node * vectors, twiddles);
            }
        }
        Step::Merge { data, node, twiddles } | Step::Inverse { data, node, twiddles } => {
            let vectors = data.len() / L::WIDTH;
            if is_whole {
                narrow::<L, false, 8>(lanes, data, node * vectors, twiddles);
                narrow::<L, false, 4>(lanes, data, node * vectors, twiddles);
                narrow::<L, false, 2>(lanes, data, node * vectors, twiddles);
            }
            for depth in (0..if is_whole { vectors.ilog2() } else { 1 }).rev() {
                wide::<L, false>(lanes, data, 1 << depth, node << depth, twiddles);
            }
        }
        Step::Combine { y, x, factors } => {
            let (own, other) = (lanes.factor(factors[0]), lanes.factor(factors[1]));
            for (i, y) in y.chunks_exact_mut(L::WIDTH).enumerate() {
                let mut sum = lanes.scale(lanes.load(y), own);
                if let Some(x) = x {
                    sum = lanes.add(sum, lanes.scale(lanes.load(&x[i * L::WIDTH..]), other));
                }
                lanes.store(y, lanes.normalize(sum));
            }
        }
        Step::AddProducts { y, pairs } => {
            for (i, y) in y.chunks_exact_mut(L::WIDTH).enumerate() {
                let (mut sum, words) = (lanes.empty_sum(), i * L::WIDTH..(i + 1) * L::WIDTH);
                for [a, b] in pairs {
                    let (a, b) = (lanes.load(&a[words.clone()]), lanes.load(&b[words.clone()]));
                    sum = lanes.add_product(sum, a, b);
                }
                let sum = lanes.add(lanes.load(y), lanes.total(sum));
                lanes.store(y, sum);
            }
        }
        Step::MatrixProduct { y, factors, stride, shape } if const { L::IS_PRIME } => {
            matrix_product(lanes, y, factors, stride, shape)
        }
        Step::MatrixProduct { .. } => {
            unreachable!("only products over prime fields take this step")
        }
    }
}

/// In tiles of two rows and two columns. One at an odd edge repeats its last row or column.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "constant ranges unroll into registers")]
fn matrix_product<L: Lanes>(
    lanes: L,
    y: &mut [L::Word],
    factors: &[L::Word],
    stride: usize,
    [rows, inner, columns]: [usize; 3],
) {
    let line = LINE_BYTES / size_of::<L::Word>();
    for tile in 0..rows.div_ceil(2) * columns.div_ceil(2) {
        let (i, j) = (tile / columns.div_ceil(2) * 2, tile % columns.div_ceil(2) * 2);
        let (is, js) = ([i, (i + 1).min(rows - 1)], [j, (j + 1).min(columns - 1)]);
        let entries = |at: usize| &factors[at * stride..][..inner * line];
        let sides = [entries(is[0]), entries(is[1]), entries(rows + js[0]), entries(rows + js[1])];
        for at in (0..line).step_by(L::WIDTH) {
            let mut totals = [lanes.total(lanes.empty_sum()); 4];
            for first in (0..inner).step_by(MAX_PAIRS) {
                let mut sums = [lanes.empty_sum(); 4];
                let words = first * line..inner.min(first + MAX_PAIRS) * line;
                let part = |side: usize| sides[side][words.clone()].chunks_exact(line);
                for (((a0, a1), b0), b1) in part(0).zip(part(1)).zip(part(2)).zip(part(3)) {
                    let a = [lanes.load(&a0[at..]), lanes.load(&a1[at..])];
                    let b = [lanes.load(&b0[at..]), lanes.load(&b1[at..])];
                    for cell in 0..4 {
                        sums[cell] = lanes.add_product(sums[cell], a[cell / 2], b[cell % 2]);
                    }
                }
                for cell in 0..4 {
                    totals[cell] = lanes.add(totals[cell], lanes.total(sums[cell]));
                }
            }
            for cell in 0..4 {
                lanes.store(
                    &mut y[(is[cell / 2] * columns + js[cell % 2]) * line + at..],
                    totals[cell],
                );
            }
        }
    }
}

/// The butterflies of `nodes` nodes from `first` on, whose halves are whole vectors.
#[inline(always)]
fn wide<L: Lanes, const FORWARD: bool>(
    lanes: L,
    data: &mut [L::Word],
    nodes: usize,
    first: usize,
    twiddles: &Twiddles<L::Word>,
) {
    #[inline(always)]
    fn level<L: Lanes, const FORWARD: bool>(
        lanes: L,
        data: &mut [L::Word],
        half: usize,
        first: usize,
        twiddles: &Twiddles<L::Word>,
    ) {
        for (j, block) in data.chunks_exact_mut(2 * half).enumerate() {
            let twiddle = lanes.twiddles(twiddles, first + j, 1);
            let (low, high) = block.split_at_mut(half);
            for (x, y) in low.chunks_exact_mut(L::WIDTH).zip(high.chunks_exact_mut(L::WIDTH)) {
                let pair = [lanes.load(x), lanes.load(y)];
                let [u, v] =
                    if FORWARD { lanes.split(pair, twiddle) } else { lanes.merge(pair, twiddle) };
                lanes.store(x, u);
                lanes.store(y, v);
            }
        }
    }
    // Constant lengths let the shortest loops unroll.
    match data.len() / (2 * nodes * L::WIDTH) {
        1 => level::<L, FORWARD>(lanes, data, L::WIDTH, first, twiddles),
        2 => level::<L, FORWARD>(lanes, data, 2 * L::WIDTH, first, twiddles),
        4 => level::<L, FORWARD>(lanes, data, 4 * L::WIDTH, first, twiddles),
        vectors => level::<L, FORWARD>(lanes, data, vectors * L::WIDTH, first, twiddles),
    }
}

/// The level at which two vectors hold `NODES` nodes. Zipping them lines up the halves of each,
/// and leaves the values in an order that only the inverse needs to know. The first vector began
/// as the node `first`.
#[inline(always)]
fn narrow<L: Lanes, const FORWARD: bool, const NODES: usize>(
    lanes: L,
    data: &mut [L::Word],
    first: usize,
    twiddles: &Twiddles<L::Word>,
) {
    if const { NODES > L::WIDTH } {
        return;
    }
    for (j, block) in data.chunks_exact_mut(2 * L::WIDTH).enumerate() {
        let twiddle = lanes.twiddles(twiddles, (first / 2 + j) * NODES, NODES);
        let (x, y) = block.split_at_mut(L::WIDTH);
        let pair = [lanes.load(x), lanes.load(y)];
        let [mut u, mut v] = if FORWARD {
            lanes.split(lanes.zip(pair), twiddle)
        } else {
            lanes.unzip(lanes.merge(pair, twiddle))
        };
        if FORWARD && NODES == L::WIDTH {
            (u, v) = (lanes.normalize(u), lanes.normalize(v));
        }
        lanes.store(x, u);
        lanes.store(y, v);
    }
}
