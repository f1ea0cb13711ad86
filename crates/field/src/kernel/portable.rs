//! Kernels in plain Rust, for every field and processor.

use std::mem::MaybeUninit;
use std::slice;

use super::{Context, KernelPath, Kernels, Tables, convolution, product_by_updates};
use crate::kernel::Scalar;
use crate::{Costs, Element, Word};

/// Products are formed this many at a time and then added, in a loop that compilers vectorise.
const CHUNK: usize = 128;

pub(super) fn kernels<W: Word>(scalar: Scalar<W>, costs: Costs) -> Kernels<W> {
    Kernels {
        context: Context { scalar, tables: Tables::default() },
        path: KernelPath::Portable,
        costs,
        bits: crate::bits::Kernels::on(costs.path),
        add: sum::<W, false>,
        sub: sum::<W, true>,
        add_scaled,
        add_products,
        dot,
        shallow: product_by_updates,
        shallow_depth: usize::MAX,
        single_row: product_by_updates,
        large: None,
        blocked: product_by_updates,
        convolution: convolution::by_updates,
        narrow: None,
    }
}

/// Gives a field of one-byte words its whole multiplication table.
pub(super) fn tabulate<W: Word>(Context { scalar, tables }: &mut Context<W>) {
    if W::BITS == 8 {
        tables.multipliers = vec![0; 256 * scalar.word_bound()];
        let words = || (1..scalar.order).map(|label| scalar.word(label));
        for c in words() {
            let row = &mut tables.multipliers[256 * c.wide() as usize..][..256];
            words().for_each(|x| row[x.wide() as usize] = scalar.mul(c, x).wide() as u8);
        }
    }
}

/// `y += x` or `y -= x`.
fn combine<W: Word, const SUB: bool>(scalar: &Scalar<W>, y: &mut [Element<W>], x: &[Element<W>]) {
    let pairs = y.iter_mut().zip(x).map(|(y, x)| (&mut y.0, x.0));
    let p = scalar.p;
    if p == 2 {
        pairs.for_each(|(y, x)| *y = W::narrow(y.wide() ^ x.wide()));
    } else if p == scalar.order {
        let subtrahend = |x: W| if SUB { x } else { W::narrow(p.wrapping_sub(x.wide())) };
        pairs.for_each(|(y, x)| *y = y.sub_mod(subtrahend(x), W::narrow(p)));
    } else if W::BITS == 8 && scalar.radix == 16 {
        let p = p as u8;
        let digit = |y: u8, x: u8| {
            let sum = y.wrapping_add(if SUB { p.wrapping_sub(x) } else { x });
            sum.min(sum.wrapping_sub(p))
        };
        for (to, x) in pairs {
            let (y, x) = (to.wide() as u8, x.wide() as u8);
            *to = W::narrow((digit(y & 15, x & 15) | digit(y >> 4, x >> 4) << 4).into());
        }
    } else {
        pairs.for_each(|(y, x)| *y = if SUB { scalar.sub(*y, x) } else { scalar.add(*y, x) });
    }
}

// The functions below are `SliceFn`s, and unsafe on its conditions.

unsafe fn sum<W: Word, const SUB: bool>(
    context: &Context<W>,
    y: *mut Element<W>,
    x: *const Element<W>,
    _: *const Element<W>,
    len: usize,
    c: W,
) -> W {
    // SAFETY: both slices are valid, and sums are never called with `x` as `y`.
    let (y, x) = unsafe { (slice::from_raw_parts_mut(y, len), slice::from_raw_parts(x, len)) };
    combine::<W, SUB>(&context.scalar, y, x);
    c
}

/// Sets `y[i]` to `term(i)`, or adds that if `keep`. A term may read its own `y[i]`.
///
/// # Safety
/// `y` must be valid for `len` elements.
#[inline]
unsafe fn add_terms<W: Word>(
    scalar: &Scalar<W>,
    (y, len): (*mut Element<W>, usize),
    keep: bool,
    term: impl Fn(usize) -> W,
) {
    let mut terms = [MaybeUninit::uninit(); CHUNK];
    for start in (0..len).step_by(CHUNK) {
        let terms = &mut terms[..CHUNK.min(len - start)];
        for (i, to) in terms.iter_mut().enumerate() {
            to.write(Element(term(start + i)));
        }
        // SAFETY: the terms were just written, and the chunk lies within `y`.
        let (y, terms) = unsafe {
            (slice::from_raw_parts_mut(y.add(start), terms.len()), terms.assume_init_ref())
        };
        if keep { combine::<W, false>(scalar, y, terms) } else { y.copy_from_slice(terms) }
    }
}

unsafe fn add_scaled<W: Word>(
    Context { scalar, tables }: &Context<W>,
    y: *mut Element<W>,
    x: *const Element<W>,
    _: *const Element<W>,
    len: usize,
    c: W,
) -> W {
    // SAFETY: both slices are valid, and terms are asked for below `len`.
    unsafe {
        let x = |i| x.add(i).read().0;
        if W::BITS == 8 {
            let row = &tables.multipliers.as_chunks::<256>().0[c.wide() as usize];
            add_terms(scalar, (y, len), true, |i| W::narrow(row[x(i).wide() as usize].into()));
        } else if c != W::default() {
            add_terms(scalar, (y, len), true, |i| scalar.mul(c, x(i)));
        }
    }
    c
}

unsafe fn add_products<W: Word>(
    Context { scalar, .. }: &Context<W>,
    y: *mut Element<W>,
    a: *const Element<W>,
    b: *const Element<W>,
    len: usize,
    c: W,
) -> W {
    // SAFETY: the three slices are valid, and terms are asked for below `len`.
    unsafe {
        let term = |i| scalar.mul(a.add(i).read().0, b.add(i).read().0);
        add_terms(scalar, (y, len), c != W::default(), term);
    }
    c
}

unsafe fn dot<W: Word>(
    context: &Context<W>,
    _: *mut Element<W>,
    a: *const Element<W>,
    b: *const Element<W>,
    len: usize,
    _: W,
) -> W {
    // Independent sums hide the latency of an addition.
    const SUMS: usize = 32;
    let mut sums = [Element::default(); SUMS];
    for start in (0..len).step_by(SUMS) {
        let (y, count) = (sums.as_mut_ptr(), SUMS.min(len - start));
        // SAFETY: `count` elements lie within the sums, and within both slices from `start`.
        unsafe { add_products(context, y, a.add(start), b.add(start), count, W::narrow(1)) };
    }
    sums.iter().take(len).fold(W::default(), |total, sum| context.scalar.add(total, sum.0))
}
