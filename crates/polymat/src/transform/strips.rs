//! Cutting wide buffers into strips of columns.

use std::ops::Range;

use crate::parallel::for_each_chunk;

/// Wide buffers are cut into strips of columns of about this size, which stay in the L2 cache.
const STRIP_BYTES: usize = 192 << 10;
/// A narrower strip would spend more on calls than it saves in cache misses.
const MIN_STRIP_WIDTH: usize = 256;

/// The width of a strip of `length` rows, whose elements have this size.
pub(super) fn strip_width(bytes: usize, length: usize, width: usize) -> usize {
    let strip = (STRIP_BYTES / bytes.max(1) / length).max(MIN_STRIP_WIDTH).next_multiple_of(128);
    if 2 * strip > width { width } else { strip }
}

/// Takes the columns of a strip, and its part of each row.
pub(super) type StripWork<'a, E> = &'a (dyn Fn(Range<usize>, &mut [&mut [E]]) + Sync);

pub(super) fn for_each_strip<E: Send>(
    rows: &mut [E],
    width: usize,
    strip: usize,
    parallel: bool,
    work: StripWork<'_, E>,
) {
    let (length, mut strips) = (rows.len() / width, Vec::new());
    strips.resize_with(width.div_ceil(strip), || Vec::with_capacity(length));
    for row in rows.chunks_exact_mut(width) {
        for (parts, part) in strips.iter_mut().zip(row.chunks_mut(strip)) {
            parts.push(part);
        }
    }
    for_each_chunk(&mut strips, 1, parallel, &|number, parts| {
        work(number * strip..width.min((number + 1) * strip), &mut parts[0]);
    });
}

pub(super) fn scatter<E: Copy>(strip: &[E], parts: &mut [&mut [E]]) {
    for (from, to) in strip.chunks_exact(strip.len() / parts.len()).zip(parts) {
        to.copy_from_slice(from);
    }
}
