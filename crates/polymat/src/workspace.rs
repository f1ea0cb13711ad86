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
    /// The class that was started last comes last.
    classes: Vec<(Class, Vec<Box<dyn Any>>)>,
}

thread_local!(static POOL: RefCell<Pool> = RefCell::default());

fn take(class: Class) -> Option<Box<dyn Any>> {
    let take = |pool: &RefCell<Pool>| {
        let pool = &mut *pool.borrow_mut();
        let buffer = pool.classes.iter_mut().rfind(|kept| kept.0 == class)?.1.pop()?;
        pool.bytes -= class.1;
        Some(buffer)
    };
    POOL.try_with(take).ok()?
}

fn keep(class: Class, buffer: Box<dyn Any>) {
    // A thread that is ending has no use for it.
    let _ = POOL.try_with(|pool| {
        let pool = &mut *pool.borrow_mut();
        while pool.bytes + class.1 > KEPT_BYTES {
            let Some(oldest) = pool.classes.iter().position(|kept| kept.0 != class) else { return };
            let ((_, bytes), buffers) = pool.classes.remove(oldest);
            pool.bytes -= bytes * buffers.len();
        }
        pool.bytes += class.1;
        match pool.classes.iter_mut().rfind(|kept| kept.0 == class) {
            Some((_, buffers)) => buffers.push(buffer),
            None => pool.classes.push((class, vec![buffer])),
        }
    });
}

/// A vector that is reused once it is dropped.
pub(crate) struct Buffer<E: 'static>(Vec<E>);

impl<E: Copy> Buffer<E> {
    /// `len` copies of `value`.
    #[inline(never)]
    pub(crate) fn filled(value: E, len: usize) -> Self {
        // Four sizes to each doubling let similar requests share a buffer.
        let capacity = len.next_multiple_of(len.next_power_of_two().div_ceil(8));
        let bytes = capacity * size_of::<E>();
        let kept = if bytes < LEAST_BYTES { None } else { take((TypeId::of::<E>(), bytes)) };
        let mut elements = match kept.map(|buffer| buffer.downcast::<Vec<E>>()) {
            Some(Ok(elements)) => *elements,
            _ => Vec::with_capacity(capacity),
        };
        elements.clear();
        elements.resize(len, value);
        Self(elements)
    }
}

impl<E> Drop for Buffer<E> {
    #[inline(never)]
    fn drop(&mut self) {
        let bytes = self.0.capacity() * size_of::<E>();
        if (LEAST_BYTES..=KEPT_BYTES).contains(&bytes) {
            keep((TypeId::of::<E>(), bytes), Box::new(std::mem::take(&mut self.0)));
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
