//! Products over GF(2), in packed bits.

use agcodes_field::{Field, bits};

/// Coefficients that are unpacked and added at once.
const PIECE: usize = 2048;

/// Adds to `y` the coefficients of `a b` from that of `x^skip` on, all of which must exist.
pub(super) fn add_product<F: Field>(
    field: &F,
    y: &mut [F::Element],
    skip: usize,
    a: &[F::Element],
    b: &[F::Element],
) {
    let [left, right, product] = [a.len(), b.len(), skip + y.len()].map(|len| len.div_ceil(64));
    let mut words = vec![0; left + right + product + 1];
    let (left_bits, rest) = words.split_at_mut(left);
    let (right_bits, sum) = rest.split_at_mut(right);
    field.pack_bits(a, left_bits);
    field.pack_bits(b, right_bits);
    bits::add_product(&mut sum[..product], left_bits, right_bits);
    let (sum, shift) = (&mut sum[skip / 64..], skip % 64);
    for i in 0..if shift > 0 { sum.len() - 1 } else { 0 } {
        sum[i] = sum[i] >> shift | sum[i + 1] << (64 - shift);
    }
    let mut terms = [field.zero(); PIECE];
    for (y, sum) in y.chunks_mut(PIECE).zip(sum.chunks(PIECE / 64)) {
        field.unpack_bits(&sum[..y.len().div_ceil(64)], &mut terms[..y.len()]);
        field.add_assign(y, &terms[..y.len()]);
    }
}
