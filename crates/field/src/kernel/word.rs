//! The machine words that hold elements.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use super::Kernels;
use crate::KernelPath;

mod sealed {
    use super::{Arc, KernelPath, Kernels};

    pub trait Sealed: Copy {
        const BITS: u32;
        const MAX_ORDER: u64;
        fn narrow(value: u64) -> Self;
        fn wide(self) -> u64;

        /// The difference modulo p, in the word's own width so that loops vectorise. `other` may be p.
        fn sub_mod(self, other: Self, p: Self) -> Self;

        /// The arithmetic for an irreducible modulus, on a supported path. It is not generic, so
        /// that tables and kernels are compiled once, in this crate.
        fn kernels(p: u64, modulus: &[u64], path: KernelPath) -> Arc<Kernels<Self>>;
    }
}

/// The storage of a [`FiniteField`](crate::FiniteField)'s elements: `u8`, `u16`, `u32` or `u64`.
pub trait Word: sealed::Sealed + Default + Eq + Hash + Debug + Send + Sync + 'static {}

macro_rules! words {
    ($($word:ty: $max_order:expr),*) => {$(
        impl Word for $word {}

        impl sealed::Sealed for $word {
            const BITS: u32 = <$word>::BITS;
            const MAX_ORDER: u64 = $max_order;

            #[inline(always)]
            fn narrow(value: u64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn wide(self) -> u64 {
                self.into()
            }

            #[inline(always)]
            fn sub_mod(self, other: Self, p: Self) -> Self {
                self.wrapping_sub(other).wrapping_add(p * Self::from(self < other))
            }

            #[inline(never)]
            fn kernels(p: u64, modulus: &[u64], path: KernelPath) -> Arc<Kernels<Self>> {
                Kernels::new(super::Scalar::new(p, modulus), path)
            }
        }
    )*};
}
words!(u8: 1 << 8, u16: 1 << 16, u32: (1 << 32) - 1, u64: u64::MAX);

/// An element of a [`FiniteField`](crate::FiniteField). The default is 0.
///
/// `Debug` shows the stored word, which is not always the [label](crate::Field::label).
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Element<W>(pub(crate) W);

impl<W: Word> Debug for Element<W> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{:x}", self.0.wide())
    }
}
