//! The change between the monomial basis and that of the additive transform.
//!
//! Under Cantor's basis the subspace polynomial of dimension `k` is `x^(2^k) + x` whenever `k` is
//! a power of two, so the change is `O(log n log log n)` divisions by binomials: additions alone.

/// Divides each block of `2 half` words by `x^half + x^low`, leaving the quotient on top.
#[derive(Debug, Clone, Copy)]
pub(super) struct Division {
    half: usize,
    low: usize,
}

/// Lists the divisions that convert `2^bits` coefficients of `width` words each.
pub(super) fn list_divisions(bits: u32, width: usize, divisions: &mut Vec<Division>) {
    if bits > 1 {
        let k = 1 << (bits - 1).ilog2();
        let division = |level| Division { half: width << level, low: width << (level - k) };
        divisions.extend((k..bits).rev().map(division));
        list_divisions(bits - k, width << k, divisions);
        list_divisions(k, width, divisions);
    }
}

/// Carries out the divisions or undoes them. Words past the end of `data` count as zero.
#[inline(always)]
pub(super) fn convert(data: &mut [u64], divisions: &[Division], undo: bool) {
    if undo {
        for &division in divisions.iter().rev() {
            divide::<true>(data, division);
        }
    } else {
        for &division in divisions {
            divide::<false>(data, division);
        }
    }
}

#[inline(always)]
fn divide<const UNDO: bool>(data: &mut [u64], Division { half, low }: Division) {
    let rest = match (half, low) {
        (2, 1) => divide_unrolled::<UNDO, 4>(data, 1),
        (4, 1) => divide_unrolled::<UNDO, 8>(data, 1),
        (8, 2) => divide_unrolled::<UNDO, 16>(data, 2),
        (8, 4) => divide_unrolled::<UNDO, 16>(data, 4),
        (16, 1) => divide_unrolled::<UNDO, 32>(data, 1),
        (32, 2) => divide_unrolled::<UNDO, 64>(data, 2),
        (32, 16) => divide_unrolled::<UNDO, 64>(data, 16),
        (64, 4) => divide_unrolled::<UNDO, 128>(data, 4),
        (64, 16) => divide_unrolled::<UNDO, 128>(data, 16),
        _ => data,
    };
    for block in rest.chunks_mut(2 * half) {
        divide_block::<UNDO>(block, half, low);
    }
}

/// Divides the whole blocks of `LEN` words, and returns what is left.
#[inline(always)]
fn divide_unrolled<const UNDO: bool, const LEN: usize>(data: &mut [u64], low: usize) -> &mut [u64] {
    let (blocks, rest) = data.as_chunks_mut::<LEN>();
    for block in blocks {
        divide_block::<UNDO>(block, LEN / 2, low);
    }
    rest
}

#[inline(always)]
fn divide_block<const UNDO: bool>(block: &mut [u64], half: usize, low: usize) {
    let (remainder, quotient) = block.split_at_mut(half.min(block.len()));
    let (bottom, top) = quotient.split_at_mut((half - low).min(quotient.len()));
    if !UNDO {
        add(bottom, top);
    }
    add(remainder.get_mut(low..).unwrap_or_default(), bottom);
    if UNDO {
        add(bottom, top);
    }
}

#[inline(always)]
fn add(y: &mut [u64], x: &[u64]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y ^= x;
    }
}
