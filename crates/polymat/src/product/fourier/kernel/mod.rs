//! The inner loops of the transforms, written once over [`Lanes`] and compiled for each
//! instruction set.

/// The part of [`Lanes`] that is the same for GF(2^64) on every instruction set.
macro_rules! binary_butterflies {
    () => {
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
#[cfg(target_arch = "aarch64")]
#[allow(unsafe_code)]
mod pmull;
mod portable;

pub(super) use portable::binary_product;

use super::conversion::Division;

/// Every slice handed to a kernel has a multiple of this many words.
pub(super) const GRAIN: usize = 32;
/// The most products that [`Step::AddProducts`] sums before it reduces.
pub(super) const MAX_PAIRS: usize = 8;

/// A prime below 2^30. Residues are kept below `4 p` on the way to values, and below `2 p` on the
/// way back.
#[derive(Debug, Clone, Copy)]
pub(super) struct Prime {
    pub(super) p: u32,
    /// `-1/p` modulo 2^32.
    negated_inverse: u32,
}

impl Prime {
    pub(super) fn new(p: u32) -> Self {
        let lift = |x: u32, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x)));
        Self { p, negated_inverse: (0..4).fold(p, lift).wrapping_neg() }
    }

    /// The companion `2^32 c / p` with which Shoup's method multiplies by `c`.
    pub(super) fn quotient(self, c: u32) -> u32 {
        ((u64::from(c) << 32) / u64::from(self.p)) as u32
    }
}

/// The factor of the butterflies at each node, where node `j` has children `2j` and `2j + 1`.
#[derive(Debug, Default)]
pub(super) struct Twiddles<W> {
    pub(super) factors: Vec<W>,
    /// Modulo a prime, their [quotients](Prime::quotient).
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
    /// `y += Σ a b` on values. Modulo a prime the sum is divided by 2^32.
    AddProducts { y: &'a mut [W], pairs: &'a [[&'a [W]; 2]] },
}

/// Runs a step modulo a prime.
pub(super) type PrimeKernel = fn(Prime, Step<'_, u32>);

/// The kernels of one instruction set.
#[derive(Debug, Clone, Copy)]
pub(super) struct Kernels {
    pub(super) prime: PrimeKernel,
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
        all.collect()
    }
}

/// Arithmetic on vectors of words. A value of the type vouches for the instructions it uses.
trait Lanes: Copy {
    type Word: Copy;
    type Vector: Copy;
    type Factor: Copy;
    const WIDTH: usize;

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
    /// The sum of the products of the vectors at `start`.
    fn dot(self, pairs: &[[&[Self::Word]; 2]], start: usize) -> Self::Vector;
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
                let sum = lanes.add(lanes.load(y), lanes.dot(pairs, i * L::WIDTH));
                lanes.store(y, sum);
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
