//! Working memory that a thread keeps from one product to the next.
//!
//! An allocator hands large freed blocks back to the system, and faulting their pages in again costs
//! as much as the arithmetic on them.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

/// The most bytes that a thread keeps.
const KEPT_BYTES: usize = 48 << 20;
/// Allocators reuse smaller blocks well by themselves.
const LEAST_BYTES: usize = 2 << 10;

/// An element type and a size in bytes.
type Class = (TypeId, usize);

#[derive(Default)]
struct Pool {
    bytes: usize,
    /// None is empty, and the one that was used last comes last.
    classes: Vec<(Class, Vec<Box<dyn Any>>)>,
}

thread_local!(static POOL: RefCell<Pool> = RefCell::default());

impl Pool {
    /// The smallest buffer that is large enough, and at most twice as large.
    fn take(&mut self, (element, bytes): Class) -> Option<Box<dyn Any>> {
        let sizes = self.classes.iter().enumerate().filter(|(_, kept)| kept.0.0 == element);
        let sizes = sizes.map(|(at, kept)| (kept.0.1, at));
        self.pop(sizes.filter(|(size, _)| (bytes..=2 * bytes).contains(size)).min()?.1)
    }

    fn pop(&mut self, at: usize) -> Option<Box<dyn Any>> {
        let ((_, bytes), buffers) = &mut self.classes[at];
        self.bytes -= *bytes;
        if buffers.len() > 1 { buffers.pop() } else { self.classes.remove(at).1.pop() }
    }

    fn keep(&mut self, class: Class, buffer: Box<dyn Any>) {
        while self.bytes + class.1 > KEPT_BYTES {
            self.pop(0);
        }
        self.bytes += class.1;
        let mut kept = match self.classes.iter().rposition(|kept| kept.0 == class) {
            Some(at) => self.classes.remove(at),
            None => (class, Vec::new()),
        };
        kept.1.push(buffer);
        self.classes.push(kept);
    }
}

/// Four sizes to each doubling let similar requests share a buffer.
fn rounded(len: usize) -> usize {
    len.next_multiple_of(len.next_power_of_two().div_ceil(8))
}

/// A vector that is reused once it is dropped.
pub(crate) struct Buffer<E: 'static>(Vec<E>);

impl<E: Copy> Buffer<E> {
    /// `len` copies of `value`.
    pub(crate) fn filled(value: E, len: usize) -> Self {
        Self::new(value, len, true)
    }

    /// `len` elements, each of which is `value` or left over from an earlier use, perhaps over
    /// another field. It is for a caller that overwrites them all.
    pub(crate) fn stale(value: E, len: usize) -> Self {
        Self::new(value, len, false)
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    #[inline(never)]
    fn new(value: E, len: usize, is_cleared: bool) -> Self {
        let capacity = rounded(len);
        let bytes = capacity * size_of::<E>();
        let take = |pool: &RefCell<Pool>| pool.borrow_mut().take((TypeId::of::<E>(), bytes));
        let kept = if bytes < LEAST_BYTES { None } else { POOL.try_with(take).ok().flatten() };
        let mut elements = match kept.map(|buffer| buffer.downcast::<Vec<E>>()) {
            Some(Ok(elements)) => *elements,
            _ => Vec::with_capacity(capacity),
        };
        if is_cleared {
            elements.clear();
        }
        elements.resize(len, value);
        Self(elements)
    }
}

impl<E> From<Vec<E>> for Buffer<E> {
    fn from(elements: Vec<E>) -> Self {
        Self(elements)
    }
}

impl<E> Drop for Buffer<E> {
    #[inline(never)]
    fn drop(&mut self) {
        let bytes = self.0.capacity() * size_of::<E>();
        if (LEAST_BYTES..=KEPT_BYTES).contains(&bytes)
            && self.0.capacity() == rounded(self.0.capacity())
        {
            let buffer = Box::new(std::mem::take(&mut self.0));
            // A thread that is ending has no use for it.
            let _ =
                POOL.try_with(|pool| pool.borrow_mut().keep((TypeId::of::<E>(), bytes), buffer));
        }
    }
}

impl<E> Deref for Buffer<E> {
    type Target = [E];

    fn deref(&self) -> &[E] {
        &self.0
    }
}

impl<E> DerefMut for Buffer<E> {
    fn deref_mut(&mut self) -> &mut [E] {
        &mut self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn buffers_come_back_clean_and_the_pool_is_bounded() {
        let address = Buffer::filled(7u32, 5000).as_ptr();
        let again = Buffer::filled(0u32, 4900);
        assert_eq!((again.as_ptr(), &again[..]), (address, &[0; 4900][..]));
        drop([20, 20, 20, 12, 12].map(|megabytes| Buffer::filled(0u8, megabytes << 20)));
        POOL.with_borrow(|pool| assert!((1..=KEPT_BYTES).contains(&pool.bytes)));
    }
}
