//! Karatsuba's product, over the field's own quadratic one.

use agcodes_field::Field;

/// Adds `a b` to `y`, which has `a.len() + b.len() - 1` elements. Factors shorter than
/// `cutoff`, which is at least 2, are not split, and then `y` may be shorter.
pub(super) fn add_product<F: Field>(
    field: &F,
    cutoff: usize,
    y: &mut [F::Element],
    a: &[F::Element],
    b: &[F::Element],
) {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if short.len() < cutoff {
        return field.add_convolution(y, short, long);
    }
    let half = long.len().div_ceil(2);
    let (a0, a1) = long.split_at(half);
    if short.len() <= half {
        add_product(field, cutoff, &mut y[..half + short.len() - 1], a0, short);
        return add_product(field, cutoff, &mut y[half..], a1, short);
    }
    let (b0, b1) = short.split_at(half);
    let mut scratch = vec![field.zero(); 2 * half];
    for (offset, a, b) in [(0, a0, b0), (half, a1, b1)] {
        let product = &mut scratch[..a.len() + b.len() - 1];
        product.fill(field.zero());
        add_product(field, cutoff, product, a, b);
        field.add_assign(&mut y[2 * offset..][..product.len()], product);
        field.sub_assign(&mut y[half..][..product.len()], product);
    }
    let (a_sum, b_sum) = scratch.split_at_mut(half);
    for (sum, low, high) in [(&mut *a_sum, a0, a1), (&mut *b_sum, b0, b1)] {
        sum.copy_from_slice(low);
        field.add_assign(&mut sum[..high.len()], high);
    }
    add_product(field, cutoff, &mut y[half..3 * half - 1], a_sum, b_sum);
}
