//! Loops that may run on rayon's threads.

use std::sync::Mutex;

use rayon::prelude::*;

/// Work of fewer nanoseconds than this does not repay waking threads.
const PARALLEL_COST: f64 = 1e6;

/// Whether work of this many nanoseconds should be shared out.
///
/// A caller that is itself on a rayon thread keeps its work. While it waited it would pick up
/// unrelated tasks, which deadlocks if it holds a lock or is filling a cache that they need.
pub(super) fn is_worthwhile(cost: f64) -> bool {
    cost > PARALLEL_COST
        && rayon::current_thread_index().is_none()
        && rayon::current_num_threads() > 1
}

pub(super) fn for_each_index(count: usize, parallel: bool, work: &(dyn Fn(usize) + Sync)) {
    if parallel { (0..count).into_par_iter().for_each(work) } else { (0..count).for_each(work) }
}

/// Calls `work` with the number and the elements of each chunk.
pub(super) fn for_each_chunk<E: Send>(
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
