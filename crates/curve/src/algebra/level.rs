//! Arithmetic in `F[x][θ_1, …, θ_k]`, one level at a time.
//!
//! An element is its coordinates over `F[x]`, in which the exponent of `θ_1` varies fastest. So it
//! falls into *blocks*, the coefficients of the powers of `θ_k`, and each is an element one level
//! down.

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::support::degree;

/// One generator `θ = scale · y`, which is integral over the levels below.
#[derive(Clone)]
pub(crate) struct Level<F: Field> {
    /// The rank of the levels below, which is the index of `θ` in the basis.
    pub(crate) stride: usize,
    pub(crate) degree: usize,
    pub(crate) scale: Poly<F>,
    /// The blocks of the monic minimal polynomial of `θ`.
    pub(crate) minimal: Vec<Poly<F>>,
    /// A `c` for which `θ / x^c` is integral over the levels below at infinity.
    pub(crate) slope: usize,
    /// The nonzero blocks of `θ^degree`.
    reduction: Vec<(usize, Vec<Poly<F>>)>,
}

impl<F: Field> Level<F> {
    pub(super) fn new(below: &[Self], scale: Poly<F>, minimal: Vec<Poly<F>>) -> Self {
        let stride = rank(below);
        let (top, mut slope, mut reduction) = (minimal.len() / stride - 1, 0, Vec::new());
        for (j, block) in nonzero_blocks(&minimal[..top * stride], stride) {
            for (index, c) in block.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                slope = slope.max((degree(c) + growth(below, index)).div_ceil(top - j));
            }
            reduction.push((j, block.iter().map(|c| -c).collect()));
        }
        Self { stride, degree: top, scale, minimal, slope, reduction }
    }

    /// The exponent of `θ` in the monomial with this index.
    pub(crate) fn exponent(&self, index: usize) -> usize {
        index / self.stride % self.degree
    }
}

/// The number of monomials.
pub(super) fn rank<F: Field>(levels: &[Level<F>]) -> usize {
    levels.last().map_or(1, |top| top.stride * top.degree)
}

/// The power of `x` by which a monomial must be divided to be integral at infinity.
pub(crate) fn growth<F: Field>(levels: &[Level<F>], index: usize) -> usize {
    levels.iter().map(|level| level.slope * level.exponent(index)).sum()
}

pub(crate) fn nonzero_blocks<F: Field>(a: &[Poly<F>], stride: usize) -> Vec<(usize, &[Poly<F>])> {
    let mut blocks = Vec::new();
    for (j, block) in a.chunks(stride).enumerate() {
        if !block.iter().all(Poly::is_zero) {
            blocks.push((j, block));
        }
    }
    blocks
}

/// Adds `a b` to `target`. The factors may lack zeros at their ends.
pub(super) fn add_product<F: Field>(
    levels: &[Level<F>],
    target: &mut [Poly<F>],
    a: &[Poly<F>],
    b: &[Poly<F>],
) {
    for (scalar, other) in [(a, b), (b, a)] {
        if scalar[1..].iter().all(Poly::is_zero) {
            for (sum, c) in target.iter_mut().zip(other) {
                if !c.is_zero() {
                    *sum += &(&scalar[0] * c);
                }
            }
            return;
        }
    }
    let (top, below) = levels.split_last().expect("below all levels there are only scalars");
    let (left, right) = (nonzero_blocks(a, top.stride), nonzero_blocks(b, top.stride));
    let count = left[left.len() - 1].0 + right[right.len() - 1].0 + 1;
    let mut wide = vec![Poly::zero(a[0].field()); count * top.stride];
    for &(i, a) in &left {
        for &(j, b) in &right {
            add_product(below, &mut wide[(i + j) * top.stride..][..top.stride], a, b);
        }
    }
    reduce(levels, &mut wide);
    for (sum, c) in target.iter_mut().zip(&wide) {
        *sum += c;
    }
}

/// Rewrites the powers of the last `θ` that are too high, and pads to the rank.
pub(super) fn reduce<F: Field>(levels: &[Level<F>], a: &mut Vec<Poly<F>>) {
    let (top, below) = levels.split_last().expect("there is a level");
    let (stride, size) = (top.stride, rank(levels));
    a.resize(a.len().next_multiple_of(stride).max(size), Poly::zero(top.scale.field()));
    while a.len() > size {
        let block = a.split_off(a.len() - stride);
        if !block.iter().all(Poly::is_zero) {
            let offset = a.len() - size;
            for (j, c) in &top.reduction {
                add_product(below, &mut a[offset + j * stride..][..stride], &block, c);
            }
        }
    }
}

/// The formal derivative by the `θ` of one level. `a` may have one block too many.
pub(super) fn partial_derivative<F: Field>(
    levels: &[Level<F>],
    a: &[Poly<F>],
    by: usize,
) -> Vec<Poly<F>> {
    let (field, level) = (a[0].field(), &levels[by]);
    let mut derivative = vec![Poly::zero(field); rank(levels)];
    for (index, c) in a.iter().enumerate() {
        let is_top = by + 1 == levels.len();
        let exponent = if is_top { index / level.stride } else { level.exponent(index) };
        if exponent > 0 && !c.is_zero() {
            derivative[index - level.stride] = c.scaled(field.integer(exponent as i64));
        }
    }
    derivative
}
