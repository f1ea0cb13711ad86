//! From a power series at (0, 0) to a function on the Hermitian curve y^q + y = x^(q+1).
//!
//! The monomials x^i·y^k with i ≤ q have distinct valuations i + (q + 1)k there. So a function is
//! Σ x^i·g_i(y), and its series is Σ x^i·h_i(x^(q+1)) with g_i(y) = h_i(y^q + y).

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::{Curve, Place, ReducedBasis};

/// The parameter q, if the basis is 1, y, …, y^(q−1) on a Hermitian curve and the place is (0, 0).
pub(super) fn applies<F: Field>(
    curve: &Curve<F>,
    basis: &ReducedBasis<F>,
    place: &Place<F>,
) -> Option<usize> {
    let zero = curve.field().zero();
    let is_one_point = basis.divisor().iter().all(|(place, _)| place.is_infinite());
    curve.hermitian_q().filter(|_| is_one_point && place.point() == Some((zero, zero)))
}

/// The coordinates of the function of pole order at most m with these m + 1 ≤ q³ terms, if any.
pub(super) fn function<F: Field>(
    field: &F,
    q: usize,
    series: &[F::Element],
) -> Option<Vec<Poly<F>>> {
    let (width, terms) = (q + 1, series.len());
    // Modulo y^(q²), (y^q + y)^(a + qb) is (y^q + y)^a·y^(qb), so Horner's rule takes only q steps.
    let (mut g, mut higher) = (vec![field.zero(); terms], vec![field.zero(); terms]);
    for a in (0..q.min(terms.div_ceil(width))).rev() {
        std::mem::swap(&mut g, &mut higher);
        g.fill(field.zero());
        for start in (a * width..terms).step_by(q * width) {
            let row = &series[start..terms.min(start + width)];
            g[start - a * width..][..row.len()].copy_from_slice(row);
        }
        for shift in [width, q * width].into_iter().filter(|&shift| shift < terms) {
            field.add_assign(&mut g[shift..], &higher[..terms - shift]);
        }
    }
    // Row k holds the polynomial in x beside y^k, as far as the pole order allows.
    let mut rows = Vec::new();
    for (k, found) in g.chunks(width).enumerate() {
        let allowed = (terms - 1 - width * k) / q + 1;
        if found.iter().skip(allowed).any(|&c| !field.is_zero(c)) {
            return None;
        }
        let mut row = found.to_vec();
        row.resize(allowed, field.zero());
        rows.push(row);
    }
    while rows.len() > q {
        let top = rows.pop()?;
        let lower = rows.len() - q;
        field.add_assign(&mut rows[lower][width..], &top);
        field.sub_assign(&mut rows[lower + 1][..top.len()], &top);
    }
    rows.resize(q, Vec::new());
    Some(rows.into_iter().map(|row| Poly::new(field, row)).collect())
}
