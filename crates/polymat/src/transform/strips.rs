//! Cutting wide buffers into strips of columns.

use std::ops::Range;

use agcodes_field::Field;

/// Wide buffers are cut into strips of columns of about this size, which stay in the L2 cache.
const STRIP_BYTES: usize = 192 << 10;
/// A narrower strip would spend more on calls than it saves in cache misses.
const MIN_STRIP_WIDTH: usize = 256;

pub(super) fn strip_width<F: Field>(length: usize, width: usize) -> usize {
    let strip = STRIP_BYTES / size_of::<F::Element>().max(1) / length;
    let strip = strip.max(MIN_STRIP_WIDTH).next_multiple_of(64);
    if 2 * strip > width { width } else { strip }
}

pub(super) fn strips(width: usize, strip: usize) -> impl Iterator<Item = Range<usize>> {
    (0..width).step_by(strip).map(move |start| start..width.min(start + strip))
}

pub(super) fn gather<E: Copy>(
    rows: &[E],
    width: usize,
    columns: &Range<usize>,
    strip: &mut Vec<E>,
) {
    strip.clear();
    rows.chunks_exact(width).for_each(|row| strip.extend_from_slice(&row[columns.clone()]));
}

pub(super) fn scatter<E: Copy>(strip: &[E], columns: &Range<usize>, rows: &mut [E], width: usize) {
    for (row, part) in rows.chunks_exact_mut(width).zip(strip.chunks_exact(columns.len())) {
        row[columns.clone()].copy_from_slice(part);
    }
}
