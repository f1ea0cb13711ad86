//! Blocks, and their passage between memory and registers.

use super::Vector;

/// The bytes that a kernel works on at once: one vector, or two.
pub(in crate::kernel) trait Block: Copy {
    const BYTES: usize;

    fn zero() -> Self;
    fn and(self, other: Self) -> Self;

    /// # Safety
    /// `BYTES` bytes must be readable.
    unsafe fn load(from: *const u8) -> Self;

    /// # Safety
    /// `BYTES` bytes must be writable.
    unsafe fn store(self, to: *mut u8);

    /// Loads `len` bytes, `0 < len < BYTES`, in an order that depends on `len` alone and keeps
    /// words whole. The first [`repeats`](Self::repeats) lanes are second copies; unused lanes
    /// are zero.
    ///
    /// # Safety
    /// `len` bytes must be readable.
    unsafe fn load_short(from: *const u8, len: usize) -> Self;

    /// The inverse of [`load_short`](Self::load_short).
    ///
    /// # Safety
    /// `len` bytes must be writable.
    unsafe fn store_short(self, to: *mut u8, len: usize);

    /// By default a short block is the last and then the first 2^k bytes, for the largest k.
    #[inline(always)]
    fn repeats(len: usize) -> usize {
        (2 << (len | 1).ilog2()) - len
    }

    /// A block whose first `width` bytes are the next `width` bytes of this one, for a power of
    /// two below `BYTES`.
    fn second_piece(self, width: usize) -> Self;

    /// A block of `count` zero bytes followed by bytes of all ones.
    #[inline(always)]
    fn mask_after(count: usize) -> Self {
        static WINDOW: [[u8; 128]; 2] = [[0; 128], [0xff; 128]];
        const { assert!(Self::BYTES <= 128) };
        // SAFETY: at least 128 bytes follow the offset.
        unsafe { Self::load(WINDOW.as_flattened()[128 - count.min(128)..].as_ptr()) }
    }
}

/// One vector or two. Index `N - 1` is the second, where there is one.
impl<V: Vector, const N: usize> Block for [V; N] {
    const BYTES: usize = {
        assert!(N == 1 || N == 2);
        N * V::BYTES
    };

    #[inline(always)]
    fn zero() -> Self {
        [V::zero(); N]
    }

    #[inline(always)]
    fn and(mut self, other: Self) -> Self {
        for i in 0..N {
            self[i] = self[i].and(other[i]);
        }
        self
    }

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        let mut block = Self::zero();
        for i in 0..N {
            // SAFETY: `N` vectors are readable.
            block[i] = unsafe { V::load(from.add(i * V::BYTES)) };
        }
        block
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        for i in 0..N {
            // SAFETY: `N` vectors are writable.
            unsafe { self[i].store(to.add(i * V::BYTES)) };
        }
    }

    #[inline(always)]
    unsafe fn load_short(from: *const u8, len: usize) -> Self {
        let mut block = Self::zero();
        // SAFETY: every load ends within `len` bytes.
        unsafe {
            if N == 2 && len >= V::BYTES {
                (block[0], block[N - 1]) = (V::load(from.add(len - V::BYTES)), V::load(from));
            } else {
                block[0] = V::load_short(from, len);
            }
        }
        block
    }

    #[inline(always)]
    unsafe fn store_short(self, to: *mut u8, len: usize) {
        // SAFETY: every store ends within `len` bytes.
        unsafe {
            if N == 2 && len >= V::BYTES {
                self[0].store(to.add(len - V::BYTES));
                self[N - 1].store(to);
            } else {
                self[0].store_short(to, len);
            }
        }
    }

    #[inline(always)]
    fn repeats(len: usize) -> usize {
        if len < V::BYTES { V::repeats(len) } else { Self::BYTES - len }
    }

    #[inline(always)]
    fn second_piece(self, width: usize) -> Self {
        let mut block = Self::zero();
        block[0] = if width == V::BYTES { self[N - 1] } else { self[0].second_piece(width) };
        block
    }
}

/// A short block of fewer than 16 bytes, as two halves.
///
/// # Safety
/// `len` bytes, at least one, must be readable.
#[inline(always)]
pub(super) unsafe fn read_short(from: *const u8, len: usize) -> [u64; 2] {
    macro_rules! ends {
        ($piece:ty) => {
            // SAFETY: the match arm shows that a piece is no longer than `len`.
            unsafe {
                let last = from.add(len - size_of::<$piece>()).cast::<$piece>().read_unaligned();
                [u64::from(last), u64::from(from.cast::<$piece>().read_unaligned())]
            }
        };
    }
    let ([last, first], bits) = match len {
        8.. => return ends!(u64),
        4.. => (ends!(u32), 32),
        2.. => (ends!(u16), 16),
        _ => (ends!(u8), 8),
    };
    [last | first << bits, 0]
}

/// The inverse of [`read_short`].
///
/// # Safety
/// `len` bytes, at least one, must be writable.
#[inline(always)]
pub(super) unsafe fn write_short([low, high]: [u64; 2], to: *mut u8, len: usize) {
    macro_rules! ends {
        ($piece:ty, $first:expr) => {
            // SAFETY: the match arm shows that a piece is no longer than `len`.
            unsafe {
                to.add(len - size_of::<$piece>()).cast::<$piece>().write_unaligned(low as $piece);
                to.cast::<$piece>().write_unaligned($first as $piece);
            }
        };
    }
    match len {
        8.. => ends!(u64, high),
        4.. => ends!(u32, low >> 32),
        2.. => ends!(u16, low >> 16),
        _ => ends!(u8, low >> 8),
    }
}
