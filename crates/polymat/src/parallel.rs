//! Loops that may run on rayon's threads.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::tuning::PARALLEL_TIME;

thread_local!(static IS_SHARING: Cell<bool> = const { Cell::new(false) });

/// Whether work of this many nanoseconds should be shared out.
///
/// A caller that is itself on a rayon thread keeps its work. While it waited it would pick up
/// unrelated tasks, which deadlocks if it holds a lock or is filling a cache that they need.
pub(crate) fn is_worthwhile(cost: f64) -> bool {
    cost > PARALLEL_TIME
        && !IS_SHARING.get()
        && rayon::current_thread_index().is_none()
        && rayon::current_num_threads() > 1
}

pub(crate) fn for_each_index(count: usize, parallel: bool, work: &(dyn Fn(usize) + Sync)) {
    if !parallel {
        return (0..count).for_each(work);
    }
    let next = AtomicUsize::new(0);
    let take_turns = || {
        while let Some(index) = Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&i| i < count) {
            work(index);
        }
    };
    rayon::in_place_scope(|scope| {
        for _ in 1..rayon::current_num_threads().min(count) {
            scope.spawn(|_| take_turns());
        }
        let was_sharing = IS_SHARING.replace(true);
        take_turns();
        IS_SHARING.set(was_sharing);
    });
}

/// Calls `work` with the number and the elements of each chunk.
pub(crate) fn for_each_chunk<E: Send>(
    data: &mut [E],
    chunk_len: usize,
    parallel: bool,
    work: &(dyn Fn(usize, &mut [E]) + Sync),
) {
    let chunks = data.chunks_mut(chunk_len).enumerate();
    if !parallel {
        return chunks.for_each(|(number, chunk)| work(number, chunk));
    }
    let (count, chunks) = (chunks.len(), Mutex::new(chunks));
    for_each_index(count, true, &|_| {
        let next = chunks.lock().expect("taking a chunk does not panic").next();
        let (number, chunk) = next.expect("there is a chunk for each call");
        work(number, chunk);
    });
}
