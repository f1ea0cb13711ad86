//! The Hermitian curve y^q + y = x^(q+1) over GF(q²), and its way from series to functions.
//!
//! The monomials x^i·y^k with i ≤ q have distinct valuations i + (q + 1)k at (0, 0). So a function is
//! Σ x^i·g_i(y), and its series is Σ x^i·h_i(x^(q+1)) with g_i(y) = h_i(y^q + y).

use agcodes_field::Field;
use agcodes_polymat::Poly;

use super::cab::Cab;
use super::curve::Curve;
use super::{FunctionField, SeriesInverse};
use crate::algebra::Algebra;
use crate::algebra::equation::Equation;
use crate::divisor::basis::ReducedBasis;
use crate::divisor::place::{BasePlace, Place};
use crate::error::CurveError;
use crate::local::Parametrization;

#[derive(Debug)]
pub(super) struct Hermitian<F: Field>(Cab<F>);

impl<F: Field> Hermitian<F> {
    /// The Hermitian model, or else the curve as it came.
    pub(super) fn recognize(curve: Cab<F>) -> Result<Self, Cab<F>> {
        let equation = curve.algebra().model();
        let (field, q) = (equation.field(), equation.y_degree());
        let is_hermitian = (q * q) as u64 == field.order()
            && Equation::parse(field, &format!("y^{q} + y = x^{}", q + 1)).as_ref() == Ok(equation);
        if is_hermitian { Ok(Self(curve)) } else { Err(curve) }
    }
}

impl<F: Field> FunctionField<F> for Hermitian<F> {
    fn algebra(&self) -> &Algebra<F> {
        self.0.algebra()
    }

    fn places_above(&self, base: &BasePlace<F>) -> Result<Vec<Place<F>>, CurveError> {
        self.0.places_above(base)
    }

    fn parametrize(
        &self,
        place: &Place<F>,
        terms: usize,
    ) -> Result<Parametrization<F>, CurveError> {
        self.0.parametrize(place, terms)
    }

    fn integral_basis(&self, curve: &Curve<F>) -> Result<ReducedBasis<F>, CurveError> {
        self.0.integral_basis(curve)
    }

    fn extremal_extension(&self) -> Option<u32> {
        Some(1)
    }

    /// In O(q⁴), as in appendix B of Nielsen and Beelen.
    fn series_inverse(
        &self,
        basis: &ReducedBasis<F>,
        place: &Place<F>,
    ) -> Option<SeriesInverse<F>> {
        let (field, q) = (self.algebra().field().clone(), self.algebra().degree());
        let applies = basis.divisor().iter().all(|(place, _)| place.is_infinite())
            && basis.divisor().degree() < q.pow(3) as i64
            && place.model_point() == [field.zero(); 2];
        applies.then(|| Box::new(move |series: &[F::Element]| function(&field, q, series)) as _)
    }
}

/// The coordinates of the function of pole order at most m with these m + 1 ≤ q³ terms, if any.
fn function<F: Field>(field: &F, q: usize, series: &[F::Element]) -> Option<Vec<Poly<F>>> {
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
