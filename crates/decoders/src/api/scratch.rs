//! Working memory that a thread keeps from one word to the next.

use std::any::Any;
use std::cell::RefCell;

thread_local! {
    /// At most one idle value of each type.
    static IDLE: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Lends `work` the value of type `T` that this thread used last, whatever it holds, or else a new
/// one.
pub fn with_scratch<T: Any + Default, R>(work: impl FnOnce(&mut T) -> R) -> R {
    // The value leaves the list while it is in use, since an observer may itself decode.
    let take = |idle: &RefCell<Vec<Box<dyn Any>>>| {
        let mut idle = idle.borrow_mut();
        let index = idle.iter().position(|value| value.is::<T>())?;
        idle.swap_remove(index).downcast::<T>().ok()
    };
    let mut scratch = IDLE.try_with(take).ok().flatten().unwrap_or_default();
    let result = work(&mut scratch);
    // A thread that is ending keeps nothing.
    let _ = IDLE.try_with(|idle| {
        let mut idle = idle.borrow_mut();
        idle.retain(|value| !value.is::<T>());
        idle.push(scratch);
    });
    result
}
