//! Products of polynomials and of polynomial matrices.

mod karatsuba;

use agcodes_field::Field;

/// Adds the product of the polynomials `a` and `b` to `y`, dropping the terms from `x^y.len()` on.
///
/// All three are coefficient slices, low degree first. The method is chosen by the lengths and
/// the field.
pub fn add_product<F: Field>(field: &F, y: &mut [F::Element], a: &[F::Element], b: &[F::Element]) {
    add_product_window(field, y, 0, a, b);
}

/// Adds to `y` the coefficients of `a b` from that of `x^skip` on.
pub(crate) fn add_product_window<F: Field>(
    field: &F,
    y: &mut [F::Element],
    skip: usize,
    a: &[F::Element],
    b: &[F::Element],
) {
    let end = skip + y.len();
    let (a, b) = (&a[..a.len().min(end)], &b[..b.len().min(end)]);
    if a.is_empty() || b.is_empty() || a.len() + b.len() - 1 <= skip {
        return;
    }
    let len = a.len() + b.len() - 1;
    if skip == 0 && len <= end {
        return karatsuba::add_product(field, &mut y[..len], a, b);
    }
    let mut product = vec![field.zero(); len];
    karatsuba::add_product(field, &mut product, a, b);
    let wanted = &product[skip..len.min(end)];
    field.add_assign(&mut y[..wanted.len()], wanted);
}
