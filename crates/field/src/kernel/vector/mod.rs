//! The few vector operations that all kernels are written in.
//!
//! A vector type's methods assume its instruction set. That is sound because the types are private
//! to the kernels, and are used only beneath [`Vector::slice_entry`] and
//! [`Vector::product_entry`], whose addresses are taken only for a supported path.
//!
//! Everything beneath those entries must be `#[inline(always)]`, and so uses loops rather than
//! closures: a function left out of line would be compiled without the instruction set.

/// Implements methods that are one intrinsic each.
macro_rules! intrinsics {
    ($($name:ident($($argument:ident: $type:ty),*) = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($($argument: $type),*) -> Self {
            // SAFETY: the instruction set is present (see the module's documentation), and any
            // memory that is read lies behind a reference.
            Self(unsafe { $body })
        }
    )*};
}

/// Implements methods that apply one intrinsic to two vectors.
macro_rules! binary_intrinsics {
    ($($name:ident = $intrinsic:ident),* $(,)?) => {
        intrinsics! { $($name(self: Self, other: Self) = $intrinsic(self.0, other.0);)* }
    };
}

/// Implements the two entries with the given instruction set.
macro_rules! entries {
    ($features:literal) => {
        #[target_feature(enable = $features)]
        unsafe fn slice_entry<W: Word, K: SliceKernel<W>>(
            context: &Context<W>,
            y: *mut Element<W>,
            a: *const Element<W>,
            b: *const Element<W>,
            len: usize,
            c: W,
        ) -> W {
            // SAFETY: the caller's promise is passed on.
            unsafe { K::run(context, y, a, b, len, c) }
        }

        #[target_feature(enable = $features)]
        unsafe fn product_entry<W: Word, K: ProductKernel<W>>(
            kernels: &Kernels<W>,
            product: &mut Product<'_, W>,
        ) {
            // SAFETY: the caller's promise is passed on.
            unsafe { K::run(&kernels.context, product) }
        }
    };
}

/// Defines functions that are one x86-64 instruction each. The compiler expands the intrinsics of
/// widening products into generic code, and cannot put them together again once an operand has
/// been hoisted out of a loop; the kernels then run several times slower.
#[cfg(target_arch = "x86_64")]
macro_rules! instructions {
    ($feature:literal, $class:ident, $type:ty, $($name:ident = $instruction:literal),*) => {$(
        #[inline]
        #[target_feature(enable = $feature)]
        fn $name(a: $type, b: $type) -> $type {
            let result;
            // SAFETY: the instruction belongs to the enabled feature, and uses only its operands.
            unsafe {
                std::arch::asm!(
                    concat!($instruction, " {}, {}, {}"),
                    lateout($class) result, in($class) a, in($class) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            result
        }
    )*};
}

/// Implements zipping for x86-64, whose shuffles stay within 128-bit lanes.
#[cfg(target_arch = "x86_64")]
macro_rules! zips_within_lanes {
    () => {
        zips_within_lanes!(
            zip8,
            zip_low8,
            zip_high8,
            unzip8,
            [0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15]
        );
        zips_within_lanes!(
            zip16,
            zip_low16,
            zip_high16,
            unzip16,
            [0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15]
        );
    };
    ($zip:ident, $low:ident, $high:ident, $unzip:ident, $evens_first:expr) => {
        #[inline(always)]
        fn $zip(self, high: Self) -> [Self; 2] {
            [self.$low(high), self.$high(high)]
        }

        #[inline(always)]
        fn $unzip([a, b]: [Self; 2]) -> [Self; 2] {
            let order = Self::table(&$evens_first);
            let (a, b) = (a.lookup(order), b.lookup(order));
            let (a, b) = (a.opaque(), b.opaque());
            [a.zip_low64(b).opaque(), a.zip_high64(b).opaque()]
        }
    };
}

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod block;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;

#[cfg(target_arch = "x86_64")]
pub(super) use avx2::Avx2;
#[cfg(target_arch = "x86_64")]
pub(super) use avx512::Avx512;
pub(super) use block::Block;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
pub(super) use neon::Neon;

use super::{Context, Kernels, Product, ProductKernel, SliceKernel};
use crate::{Element, Word};

/// One vector register. A number in a method's name is the width of its lanes in bits. Lanes are
/// unsigned and wrap around, unless the method says otherwise.
pub(super) trait Vector: Block {
    /// How many bits of a byte [`linear`](Self::linear) maps at once: 4 by table, 8 by matrix.
    const LINEAR_BITS: usize = 4;
    /// The size of such a map: a table of 16 bytes, or a matrix of 8.
    const MAP_BYTES: usize = 64 / Self::LINEAR_BITS;

    /// Runs a kernel with the instruction set enabled.
    ///
    /// # Safety
    /// The processor must have it, and the kernel's own conditions must hold.
    unsafe fn slice_entry<W: Word, K: SliceKernel<W>>(
        context: &Context<W>,
        y: *mut Element<W>,
        a: *const Element<W>,
        b: *const Element<W>,
        len: usize,
        c: W,
    ) -> W;

    /// # Safety
    /// As for [`slice_entry`](Self::slice_entry).
    unsafe fn product_entry<W: Word, K: ProductKernel<W>>(
        kernels: &Kernels<W>,
        product: &mut Product<'_, W>,
    );

    fn splat8(value: u8) -> Self;
    fn splat16(value: u16) -> Self;
    fn splat32(value: u32) -> Self;
    /// A table for [`lookup`](Self::lookup).
    fn table(bytes: &[u8; 16]) -> Self;

    /// The entries of this table at indices below 16, and 0 for indices from 128.
    fn lookup(self, indices: Self) -> Self;

    /// The entries of this table at the low nibbles of bytes that are below 128.
    #[inline(always)]
    fn lookup_low(self, indices: Self) -> Self {
        self.lookup(indices)
    }

    /// Appends the map for [`linear`](Self::linear) that takes each bit of a piece to its `image`.
    fn append_linear_map(table: &mut Vec<u8>, image: impl Fn(usize) -> u8) {
        let images: [u8; 8] =
            std::array::from_fn(|i| if i < Self::LINEAR_BITS { image(i) } else { 0 });
        table.extend((0..Self::MAP_BYTES).map(|k| match Self::LINEAR_BITS {
            4 => (0..4).fold(0, |sum, i| sum ^ ((k >> i & 1) as u8 * images[i])),
            // Byte k of a GFNI matrix selects the input bits of output bit 7 − k.
            _ => (0..8).fold(0, |row, i| row | (images[i] >> (7 - k) & 1) << i),
        }));
    }

    /// Loads a map for [`linear`](Self::linear).
    ///
    /// # Safety
    /// [`MAP_BYTES`](Self::MAP_BYTES) bytes must be readable.
    #[inline(always)]
    unsafe fn linear_map(from: *const u8) -> Self {
        // SAFETY: promised by the caller.
        Self::table(unsafe { &*from.cast() })
    }

    /// Applies this GF(2)-linear map to each piece of `LINEAR_BITS` bits.
    #[inline(always)]
    fn linear(self, pieces: Self) -> Self {
        self.lookup(pieces)
    }

    /// The same value, hidden from the optimiser where registers are scarce. It would otherwise
    /// regroup a tile's sums until they spill, and merge shuffles into slower ones.
    #[inline(always)]
    fn opaque(self) -> Self {
        self
    }

    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;

    fn add8(self, other: Self) -> Self;
    fn sub8(self, other: Self) -> Self;
    fn saturating_add8(self, other: Self) -> Self;
    fn min8(self, other: Self) -> Self;
    /// This vector where the top bit of `test` is set, and 0 elsewhere.
    fn where_top_bit8(self, test: Self) -> Self;
    /// This vector where a < b, and 0 elsewhere.
    fn where_less8(self, a: Self, b: Self) -> Self;

    fn add16(self, other: Self) -> Self;
    fn sub16(self, other: Self) -> Self;
    fn min16(self, other: Self) -> Self;
    fn mul_low16(self, other: Self) -> Self;
    fn mul_high16(self, other: Self) -> Self;
    fn shift_left16(self, bits: u32) -> Self;
    fn shift_right16(self, bits: u32) -> Self;
    fn where_less16(self, a: Self, b: Self) -> Self;

    fn add32(self, other: Self) -> Self;
    fn sub32(self, other: Self) -> Self;
    fn min32(self, other: Self) -> Self;
    fn shift_right32(self, bits: u32) -> Self;
    fn where_less32(self, a: Self, b: Self) -> Self;
    fn add64(self, other: Self) -> Self;
    /// The 64-bit products of the even 32-bit lanes.
    fn mul_even32(self, other: Self) -> Self;
    /// Each odd 32-bit lane, in its own place and in the even lane below it.
    fn odd32(self) -> Self;
    /// The even 32-bit lanes of this vector, and the odd ones of `other`.
    fn blend32(self, other: Self) -> Self;

    /// In each 16-bit lane, the sum of the products of its two pairs of bytes, all below 128.
    fn dot8(self, other: Self) -> Self;
    /// In each 32-bit lane, the sum of the products of its two pairs of signed 16-bit lanes.
    fn dot16(self, other: Self) -> Self;

    /// Pairs each byte of this vector, as the low half of a 16-bit lane, with that of `high`.
    /// The order of the lanes is unspecified, but fixed.
    fn zip8(self, high: Self) -> [Self; 2];
    /// The inverse of [`zip8`](Self::zip8).
    fn unzip8(pairs: [Self; 2]) -> [Self; 2];
    /// As [`zip8`](Self::zip8), for lanes twice as wide. On a result of
    /// [`unzip8`](Self::unzip8), it leaves the pairs of bytes in the order of their words.
    fn zip16(self, high: Self) -> [Self; 2];
    /// The inverse of [`zip16`](Self::zip16).
    fn unzip16(pairs: [Self; 2]) -> [Self; 2];
    /// The inverse of [`widen`](Self::widen), for lanes below 256.
    fn narrow(self, second: Self) -> Self;

    /// The bytes as 16-bit lanes.
    #[inline(always)]
    fn widen(self) -> [Self; 2] {
        self.zip8(Self::zero())
    }

    /// The low and the high nibble of each byte.
    #[inline(always)]
    fn nibbles(self) -> [Self; 2] {
        let mask = Self::splat8(0x0f);
        [self.and(mask), self.shift_right16(4).and(mask)]
    }

    /// Cuts 16-bit words into the pieces that [`linear`](Self::linear) maps, low piece first: two
    /// bytes, or three or four nibbles. The lanes are in the order that [`zip8`](Self::zip8) undoes.
    #[inline(always)]
    fn pieces<const PARTS: usize>(words: [Self; 2]) -> [Self; PARTS] {
        let planes = Self::unzip8(words);
        let mut pieces = [planes[0]; PARTS];
        for part in 0..PARTS {
            pieces[part] = match (PARTS, part) {
                (2, _) | (3, 2) => planes[part.min(1)],
                _ => planes[part / 2].nibbles()[part % 2],
            };
        }
        pieces
    }
}
