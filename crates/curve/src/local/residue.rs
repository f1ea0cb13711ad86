//! Residue fields `F[z] / (r)`, and polynomials and power series over them.
//!
//! Their orders have no bound, so they are not [`Field`]s. An element is its `d` coordinates over
//! `F`, and a polynomial or series is its coefficients laid end to end. Sums are then the vector
//! operations of `F`, and a product is one product over `F`.

use std::sync::Arc;

use agcodes_field::{Field, Rows, RowsMut};
use agcodes_polymat::{Poly, add_product};

use crate::support::{degree, power};

/// Coefficients over a residue field, end to end.
pub(crate) type Flat<F> = Vec<<F as Field>::Element>;

#[derive(Clone, Debug)]
pub(crate) struct ResidueField<F: Field>(Arc<Parts<F>>);

#[derive(Debug)]
struct Parts<F: Field> {
    modulus: Poly<F>,
    /// The coordinates of `z^d, …, z^(2d-2)`.
    overflow: Flat<F>,
}

impl<F: Field> ResidueField<F> {
    /// The field of a monic irreducible `modulus`.
    pub(crate) fn new(modulus: Poly<F>) -> Self {
        let (field, d) = (modulus.field(), degree(&modulus));
        let mut overflow = Vec::with_capacity(d * (d - 1));
        let mut power = vec![field.zero(); d];
        power[d - 1] = field.one();
        for _ in 1..d {
            let top = std::mem::replace(&mut power[d - 1], field.zero());
            power.rotate_right(1);
            field.add_scaled(&mut power, field.neg(top), &modulus.coefficients()[..d]);
            overflow.extend_from_slice(&power);
        }
        Self(Arc::new(Parts { modulus, overflow }))
    }

    /// `F` itself.
    pub(crate) fn rational(field: &F) -> Self {
        Self::new(Poly::x(field))
    }

    pub(crate) fn field(&self) -> &F {
        self.0.modulus.field()
    }

    pub(crate) fn modulus(&self) -> &Poly<F> {
        &self.0.modulus
    }

    pub(crate) fn degree(&self) -> usize {
        degree(&self.0.modulus)
    }

    /// The number of coefficients in `a`.
    pub(crate) fn terms(&self, a: &[F::Element]) -> usize {
        a.len() / self.degree()
    }

    pub(crate) fn zeros(&self, terms: usize) -> Flat<F> {
        vec![self.field().zero(); terms * self.degree()]
    }

    /// `a`, cut or padded to `terms` coefficients.
    pub(crate) fn resized(&self, mut a: Flat<F>, terms: usize) -> Flat<F> {
        a.resize(terms * self.degree(), self.field().zero());
        a
    }

    /// The series `t^exponent`, to `terms` coefficients.
    pub(crate) fn monomial(&self, exponent: usize, terms: usize) -> Flat<F> {
        let mut series = self.zeros(terms);
        if exponent < terms {
            series[exponent * self.degree()] = self.field().one();
        }
        series
    }

    /// The class of a polynomial in `z`.
    pub(crate) fn element(&self, poly: &Poly<F>) -> Flat<F> {
        self.resized(poly.rem(self.modulus()).expect("a modulus is nonzero").into_coefficients(), 1)
    }

    /// The same coefficients, seen in this field.
    pub(crate) fn lift(&self, over_base: &[F::Element]) -> Flat<F> {
        let mut lifted = self.zeros(over_base.len());
        lifted.iter_mut().step_by(self.degree()).zip(over_base).for_each(|(slot, &c)| *slot = c);
        lifted
    }

    /// The position of the first nonzero coefficient.
    pub(crate) fn order(&self, a: &[F::Element]) -> Option<usize> {
        a.iter().position(|&c| !self.field().is_zero(c)).map(|i| i / self.degree())
    }

    /// `a` without the zeros after its last nonzero coefficient.
    pub(crate) fn trimmed<'a>(&self, a: &'a [F::Element]) -> &'a [F::Element] {
        let d = self.degree();
        &a[..a.iter().rposition(|&c| !self.field().is_zero(c)).map_or(0, |i| (i / d + 1) * d)]
    }

    /// The first `terms` coefficients of `a b`.
    pub(crate) fn multiply(&self, a: &[F::Element], b: &[F::Element], terms: usize) -> Flat<F> {
        let (field, d) = (self.field(), self.degree());
        let mut product = self.zeros(terms);
        let (Some(i), Some(j)) = (self.order(a), self.order(b)) else { return product };
        if i + j >= terms {
            return product;
        }
        let a = self.trimmed(&a[i * d..a.len().min((terms - j) * d)]);
        let b = self.trimmed(&b[j * d..b.len().min((terms - i) * d)]);
        let count = (terms - i - j).min(self.terms(a) + self.terms(b) - 1);
        let target = &mut product[(i + j) * d..][..count * d];
        if d == 1 {
            add_product(field, target, a, b);
            return product;
        }
        // Kronecker substitution: leave room for each coefficient to double, then fold it back.
        let width = 2 * d - 1;
        let spread = |series: &[F::Element]| {
            let mut wide = vec![field.zero(); self.terms(series) * width - (d - 1)];
            wide.chunks_mut(width)
                .zip(series.chunks(d))
                .for_each(|(to, from)| to[..d].copy_from_slice(from));
            wide
        };
        let mut wide = vec![field.zero(); count * width];
        add_product(field, &mut wide, &spread(a), &spread(b));
        target
            .chunks_mut(d)
            .zip(wide.chunks(width))
            .for_each(|(to, from)| to.copy_from_slice(&from[..d]));
        let high = Rows::strided(&wide[d..], count, d - 1, width);
        field.add_matrix_product(
            RowsMut::new(target, count, d),
            high,
            Rows::new(&self.0.overflow, d - 1, d),
        );
        product
    }

    /// The first `terms` coefficients of `a^exponent`.
    pub(crate) fn pow(&self, a: &[F::Element], exponent: u64, terms: usize) -> Flat<F> {
        if exponent == 0 {
            return self.monomial(0, terms);
        }
        power(&self.resized(a.to_vec(), terms), exponent, |a, b| self.multiply(a, b, terms))
    }

    /// The first `terms` coefficients of `1 / a`, whose constant term is nonzero.
    pub(crate) fn inverse(&self, a: &[F::Element], terms: usize) -> Flat<F> {
        const UNIT: &str = "the constant term is nonzero";
        let (field, d) = (self.field(), self.degree());
        let mut inverse = match d {
            1 => vec![field.inv(a[0]).expect(UNIT)],
            _ => self.element(
                &Poly::new(field, a[..d].to_vec()).inverse_mod(self.modulus()).expect(UNIT),
            ),
        };
        while self.terms(&inverse) < terms {
            let known = self.terms(&inverse);
            let next = terms.min(2 * known);
            let excess = self.multiply(a, &inverse, next);
            let correction = self.multiply(&excess[known * d..], &inverse, next - known);
            inverse.extend(correction.into_iter().map(|c| field.neg(c)));
        }
        self.resized(inverse, terms)
    }

    /// The polynomial `a(t + shift)`.
    pub(crate) fn taylor_shift(&self, a: &[F::Element], shift: &[F::Element]) -> Flat<F> {
        let (field, d, terms) = (self.field(), self.degree(), self.terms(a));
        if d == 1 {
            return self.resized(
                Poly::new(field, a.to_vec()).taylor_shift(shift[0]).into_coefficients(),
                terms,
            );
        }
        let linear = [shift, &self.monomial(0, 1)].concat();
        self.trimmed(a).chunks(d).rev().fold(self.zeros(terms), |sum, coefficient| {
            let mut sum = self.multiply(&sum, &linear, terms);
            field.add_assign(&mut sum[..d], coefficient);
            sum
        })
    }

    /// The trace to `F` of an element.
    pub(crate) fn trace(&self, a: &[F::Element]) -> F::Element {
        // Euler: the trace of `a` is the top coordinate of `a r'(z)`.
        self.multiply(a, &self.element(&self.modulus().derivative()), 1)[self.degree() - 1]
    }
}
