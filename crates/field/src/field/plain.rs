//! The bulk operations one element at a time: the defaults of [`Field`], and the reference for
//! every kernel.

use crate::{Field, Rows, RowsMut};

#[inline]
#[track_caller]
pub(crate) fn check_lengths(a: usize, b: usize) {
    #[cold]
    #[track_caller]
    fn fail(a: usize, b: usize) -> ! {
        panic!("slices of lengths {a} and {b} must be equally long")
    }
    if a != b {
        fail(a, b);
    }
}

#[inline]
#[track_caller]
pub(crate) fn check_shapes<E>(target: &RowsMut<'_, E>, left: &Rows<'_, E>, right: &Rows<'_, E>) {
    #[cold]
    #[track_caller]
    fn fail([m, n, a, b, c, d]: [usize; 6]) -> ! {
        panic!("cannot add the product of a {a} by {b} and a {c} by {d} matrix to a {m} by {n} one")
    }
    let (m, n) = (target.count(), target.row_len());
    let (a, b, c, d) = (left.count(), left.row_len(), right.count(), right.row_len());
    if m != a || b != c || n != d {
        fail([m, n, a, b, c, d]);
    }
}

/// `y[i] = image(x[i])`.
#[inline]
#[track_caller]
pub(crate) fn convert<X: Copy, Y>(y: &mut [Y], x: &[X], image: impl Fn(X) -> Y) {
    check_lengths(y.len(), x.len());
    for (y, &x) in y.iter_mut().zip(x) {
        *y = image(x);
    }
}

/// `y[i] = step(y[i], x[i])`.
#[inline]
#[track_caller]
pub(crate) fn update<E: Copy>(y: &mut [E], x: &[E], step: impl Fn(E, E) -> E) {
    check_lengths(y.len(), x.len());
    y.iter_mut().zip(x).for_each(|(y, &x)| *y = step(*y, x));
}

#[inline]
#[track_caller]
pub(crate) fn add_products<F: Field>(
    field: &F,
    y: &mut [F::Element],
    a: &[F::Element],
    b: &[F::Element],
) {
    check_lengths(y.len(), a.len());
    check_lengths(y.len(), b.len());
    for ((y, &a), &b) in y.iter_mut().zip(a).zip(b) {
        *y = field.add(*y, field.mul(a, b));
    }
}

#[inline]
#[track_caller]
pub(crate) fn dot<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> F::Element {
    check_lengths(a.len(), b.len());
    a.iter().zip(b).fold(field.zero(), |sum, (&a, &b)| field.add(sum, field.mul(a, b)))
}

#[track_caller]
pub(crate) fn add_matrix_product<F: Field>(
    field: &F,
    mut target: RowsMut<'_, F::Element>,
    coefficients: Rows<'_, F::Element>,
    source: Rows<'_, F::Element>,
) {
    check_shapes(&target, &coefficients, &source);
    for i in 0..target.count() {
        let row = target.row_mut(i);
        for (j, &c) in coefficients.row(i).iter().enumerate() {
            if !field.is_zero(c) {
                field.add_scaled(row, c, source.row(j));
            }
        }
    }
}

pub(crate) fn add_convolution<F: Field>(
    field: &F,
    y: &mut [F::Element],
    a: &[F::Element],
    b: &[F::Element],
) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    for (i, &c) in short.iter().take(y.len()).enumerate() {
        let len = long.len().min(y.len() - i);
        field.add_scaled(&mut y[i..i + len], c, &long[..len]);
    }
}
