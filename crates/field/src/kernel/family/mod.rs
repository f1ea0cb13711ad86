//! The arithmetic of each kind of field on one block, and the choice among those kinds.
//!
//! A value of a family holds its constants in registers and points into its field's tables. It
//! lives for one call of a kernel. Table indices are kept in range for any word, so an element of
//! another field gives a wrong value but never a stray read.

mod bilinear;
mod binary;
mod digits;
mod nibbles;
#[cfg(target_arch = "x86_64")]
mod pairs;
mod prime;
mod prime32;
#[cfg(target_arch = "x86_64")]
mod prime64;
mod tables;
mod ternary;

use bilinear::Bilinear;
use binary::{Binary8, Binary16};
use digits::Digits;
use nibbles::Nibbles;
#[cfg(target_arch = "x86_64")]
pub(super) use pairs::Line;
use prime::{Prime8, Prime16, Prime32};
use prime32::FullPrime32;
use tables::{Modulus16, MultiplierIndex, NibbleTables, reciprocal16};
use ternary::Ternary;

use super::product::{Blocked, SingleRow};
use super::sixteen::Sixteen;
use super::slices::{Add, AddProducts, AddScaled, Dot, Shallow, Sub};
use super::vector::{Block, Vector};
use super::{Context, Kernels, Tables};
use crate::Word;
use crate::kernel::Scalar;

pub(super) trait Family: Copy {
    type Block: Block;

    fn new<W: Word>(context: &Context<W>) -> Self;
}

/// Addition, which reads no tables.
pub(super) trait Sums: Family {
    /// How many blocks of a sum or an update to take in one turn of a loop.
    const UNROLL: usize = 1;
    /// Whether a difference is a sum.
    const IS_BINARY: bool = false;

    fn add(&self, a: Self::Block, b: Self::Block) -> Self::Block;
    fn sub(&self, a: Self::Block, b: Self::Block) -> Self::Block;
}

/// Multiplication, reduced at once.
pub(super) trait Elementwise: Sums {
    /// A constant, ready to multiply by.
    type Factor;

    /// The tables that the family needs for this field.
    fn tabulate<W: Word>(scalar: &Scalar<W>) -> Tables;

    fn factor(&self, word: usize) -> Self::Factor;
    /// y + c x.
    fn add_scaled(&self, y: Self::Block, c: &Self::Factor, x: Self::Block) -> Self::Block;
    /// y + a b.
    fn add_product(&self, y: Self::Block, a: Self::Block, b: Self::Block) -> Self::Block;
}

/// Sums of many multiples, reduced at the end.
pub(super) trait Accumulate: Family {
    /// A step takes one source row or two.
    const ROWS_PER_STEP: usize = 1;
    /// A step has this many parts, each with registers of its own.
    const PARTS: usize = 1;
    /// The source blocks of a step, in the form that is quickest to multiply.
    type Split: Copy;
    /// An unreduced sum.
    type Sum: Copy;

    /// How many source rows a sum can take.
    fn depth(&self) -> usize;
    fn start(&self) -> Self::Sum;
    fn split(&self, rows: [Self::Block; 2]) -> Self::Split;
    /// Adds one part of the source rows times the coefficients with these words.
    fn accumulate(&self, sum: &mut Self::Sum, words: [usize; 2], x: &Self::Split, part: usize);
    /// y + sum.
    fn finish(&self, y: Self::Block, sum: Self::Sum) -> Self::Block;
}

fn install_sums<W: Word, V: Vector, F: Sums>(kernels: &mut Kernels<W>) {
    kernels.add = V::slice_entry::<W, Add<F>>;
    kernels.sub = if const { F::IS_BINARY } { kernels.add } else { V::slice_entry::<W, Sub<F>> };
}

/// Installs the products of a family, with tiles of `R` rows by `C` blocks, `TALL` rows by one block, and one row by
/// `WIDE` blocks. Products with up to `shallow_depth` source rows skip the delayed reduction;
/// one source row always does, since a step may take two.
fn install_family<W, V, F, const R: usize, const C: usize, const TALL: usize, const WIDE: usize>(
    kernels: &mut Kernels<W>,
    shallow_depth: usize,
) where
    W: Word,
    V: Vector,
    F: Elementwise + Accumulate,
{
    kernels.context.tables = F::tabulate(&kernels.context.scalar);
    kernels.add_scaled = V::slice_entry::<W, AddScaled<F>>;
    kernels.add_products = V::slice_entry::<W, AddProducts<F>>;
    kernels.dot = V::slice_entry::<W, Dot<F>>;
    // Only where an update is short does the call of one matter.
    if const { F::UNROLL > 1 && W::BITS == 8 } {
        kernels.shallow = V::product_entry::<W, Shallow<F>>;
    }
    kernels.shallow_depth = shallow_depth.max(1);
    kernels.single_row = V::product_entry::<W, SingleRow<F, WIDE>>;
    kernels.blocked = V::product_entry::<W, Blocked<F, R, C, TALL>>;
}

/// Installs the family of this field, if it has one. The processor must support `V`.
///
/// The tile shapes fill sixteen registers. They and the shallow depths were timed on AVX2.
/// Conditions on types are constant, so that only the families of `W` and `V` are compiled.
#[rustfmt::skip]
pub(super) fn install<W: Word, V: Vector>(kernels: &mut Kernels<W>) -> bool {
    macro_rules! install {
        ($family:ty: $($shapes:tt)*) => {
            install!($family, sums $family: $($shapes)*)
        };
        ($family:ty, sums $sums:ty: $r:tt x $c:tt, $tall:tt x 1, 1 x $wide:tt; shallow $depth:tt) => {{
            install_sums::<W, V, $sums>(kernels);
            install_family::<W, V, $family, $r, $c, $tall, $wide>(kernels, $depth)
        }};
    }
    let scalar = &kernels.context.scalar;
    let (p, degree, radix) = (scalar.p, scalar.ring.degree(), scalar.radix);

    if const { W::BITS == 8 } {
        match (p, degree) {
            (2, 5..) if const { V::LINEAR_BITS == 4 } => install!(Binary8<V, 2>, sums Binary8<V, 1>: 4 x 2, 4 x 1, 1 x 4; shallow 1),
            (2, _) => install!(Binary8<V, 1>: 4 x 2, 4 x 1, 1 x 4; shallow 1),
            (_, 1) => install!(Prime8<V>: 2 x 1, 2 x 1, 1 x 2; shallow 5),
            (..8, 2) => install!(Nibbles<V>: 2 x 2, 4 x 1, 1 x 2; shallow 3),
            (3, 3) => install!(Ternary<Digits<V, 2, 3, 2, 2>, 1, 2>, sums Ternary<Digits<V, 2, 4, 2, 2>, 1, 2>: 4 x 1, 4 x 1, 1 x 1; shallow 1),
            (3, 4) => install!(Ternary<Digits<V, 2, 4, 2, 2>, 1, 2>: 4 x 1, 4 x 1, 1 x 1; shallow 1),
            (_, 2) => install!(Digits<V, 2, 2, 1, 4>: 2 x 1, 2 x 1, 1 x 1; shallow 1),
            (_, 3) => install!(Digits<V, 2, 3, 2, 0>: 1 x 1, 1 x 1, 1 x 1; shallow 1),
            _ => install!(Digits<V, 2, 5, 3, 0>: 1 x 1, 1 x 1, 1 x 1; shallow 1),
        }
    } else if const { W::BITS == 16 } {
        match (p, degree) {
            (2, _) if const { V::LINEAR_BITS == 8 } => install!(Binary16<V, 2, false>, sums Binary8<V, 1>: 4 x 2, 4 x 1, 1 x 2; shallow 1),
            (2, ..=10) if const { V::LINEAR_BITS == 4 } => install!(Binary16<V, 3, true>, sums Binary8<V, 1>: 2 x 2, 4 x 1, 1 x 2; shallow 1),
            (2, ..=12) if const { V::LINEAR_BITS == 4 } => install!(Binary16<V, 3, false>, sums Binary8<V, 1>: 2 x 2, 4 x 1, 1 x 2; shallow 1),
            (2, _) if const { V::LINEAR_BITS == 4 } => install!(Binary16<V, 4, false>, sums Binary8<V, 1>: 2 x 2, 4 x 1, 1 x 2; shallow 1),
            (_, 1) => install!(Prime16<V>: 2 x 2, 4 x 1, 1 x 1; shallow 3),
            (..128, 2) => install!(Digits<V, 1, 2, 1, 8>, sums Prime8<V>: 2 x 2, 4 x 1, 1 x 3; shallow 1),
            (..16, 3) => install!(Digits<V, 1, 3, 2, 4>: 1 x 3, 2 x 1, 1 x 1; shallow 1),
            (..16, 4) => install!(Digits<V, 1, 4, 2, 4>: 1 x 2, 2 x 1, 1 x 1; shallow 1),
            (3, 6) if const { V::BYTES == 64 } => install!(Ternary<Digits<V, 1, 6, 3, 2>, 2, 3>: 2 x 3, 4 x 1, 1 x 1; shallow 1),
            (3, 6) if const { V::BYTES < 64 } => install!(Ternary<Digits<V, 1, 6, 3, 2>, 2, 3>: 3 x 1, 3 x 1, 1 x 1; shallow 1),
            _ => return false,
        }
        match (p, degree) {
            (2, _) if const { V::LINEAR_BITS == 8 } => Sixteen::<V, 2, 8>::install(kernels),
            (2, ..=12) if const { V::LINEAR_BITS == 4 } => Sixteen::<V, 3, 3>::install(kernels),
            (2, _) if const { V::LINEAR_BITS == 4 } => Sixteen::<V, 4, 3>::install(kernels),
            (5 | 7, 4) if const { V::BYTES < 64 } => Bilinear::<V>::install(kernels),
            _ => {}
        }
        // Digits in nibbles add without being taken apart.
        if radix == 16 && p <= 7 {
            install_sums::<W, V, Nibbles<V>>(kernels);
        }
    } else if const { W::BITS == 32 } {
        match (p, degree) {
            (3..prime::MAX_UNFOLDED_PRIME, 1) => install!(Prime32<V, false>: 4 x 1, 4 x 1, 1 x 2; shallow 1),
            (3..0x8000_0000, 1) => install!(Prime32<V, true>: 4 x 1, 4 x 1, 1 x 2; shallow 1),
            (3.., 1) => install!(FullPrime32<V>: 2 x 1, 2 x 1, 1 x 1; shallow 2),
            _ => return false,
        }
    } else {
        return false;
    }
    true
}

/// As [`install`], for the families that only AVX-512 has the instructions for.
#[cfg(target_arch = "x86_64")]
pub(super) fn install_avx512<W: Word>(kernels: &mut Kernels<W>) -> bool {
    use self::prime64::{LIMB_BITS, Prime64};
    use super::vector::Avx512 as V;

    match (kernels.scalar().p, kernels.scalar().ring.degree()) {
        (5 | 7, 4) if const { W::BITS == 16 } => {
            install_sums::<W, V, Nibbles<V>>(kernels);
            install_family::<W, V, pairs::Pairs, 2, 2, 4, 2>(kernels, 1);
        }
        (p @ 3.., 1) if const { W::BITS == 64 } => {
            install_sums::<W, V, Prime64<true>>(kernels);
            if p >> LIMB_BITS == 0 {
                install_family::<W, V, Prime64<false>, 4, 2, 4, 2>(kernels, 1);
            } else {
                install_family::<W, V, Prime64<true>, 3, 2, 4, 2>(kernels, 1);
            }
        }
        _ => return false,
    }
    true
}
