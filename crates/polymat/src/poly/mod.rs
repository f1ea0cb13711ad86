//! Dense polynomials in one variable.

mod division;
mod factor;
mod gcd;
mod ops;
mod series;
#[cfg(test)]
mod tests;

use agcodes_field::Field;

pub(crate) use division::Modulus;

use crate::{PolyError, add_product};

/// A polynomial over a finite field.
///
/// The operators `+`, `-` and `*` work on values and references, and panic if the operands lie
/// over different fields. Polynomials are ordered by degree, then by the labels of their
/// coefficients from the top. In the costs, `M(n)` is that of a product of degree `n`, which is
/// quasi-linear over every field.
///
/// ```
/// use agcodes_field::Field8;
/// use agcodes_polymat::Poly;
///
/// let field = Field8::new(7)?;
/// let f = Poly::from_labels(&field, &[6, 0, 1])?;
/// let g = Poly::from_labels(&field, &[1, 1])?;
/// assert_eq!((&f * &g).to_string(), "x^3 + x^2 + 6*x + 6");
/// assert_eq!(f.gcd(&g), g);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Poly<F: Field> {
    field: F,
    /// Low degree first, with no zero on top.
    coefficients: Vec<F::Element>,
}

impl<F: Field> Clone for Poly<F> {
    #[inline(never)]
    fn clone(&self) -> Self {
        Self { field: self.field.clone(), coefficients: self.coefficients.clone() }
    }
}

/// The number of elements up to the last nonzero one.
pub(crate) fn significant_len<F: Field>(field: &F, elements: &[F::Element]) -> usize {
    let zero = field.zero();
    elements.iter().rposition(|&c| c != zero).map_or(0, |last| last + 1)
}

/// Appends the `width` polynomials whose coefficients alternate in `elements`, low degree first.
pub(crate) fn deinterleave<F: Field>(
    field: &F,
    elements: &[F::Element],
    width: usize,
    entries: &mut Vec<Poly<F>>,
) {
    for j in 0..width {
        let own = elements.get(j..).unwrap_or_default();
        entries.push(Poly::new(field, own.chunks(width).map(|powers| powers[0]).collect()));
    }
}

/// The values of a polynomial at all the points, by Horner's rule on whole vectors.
pub(crate) fn horner<F: Field>(
    field: &F,
    coefficients: &[F::Element],
    points: &[F::Element],
) -> Vec<F::Element> {
    let mut values = vec![coefficients.last().copied().unwrap_or(field.zero()); points.len()];
    let mut next = values.clone();
    for &c in coefficients.iter().rev().skip(1) {
        next.fill(c);
        field.add_products(&mut next, &values, points);
        std::mem::swap(&mut values, &mut next);
    }
    values
}

impl<F: Field> Poly<F> {
    /// The polynomial with these coefficients, low degree first.
    #[inline(never)]
    pub fn new(field: &F, mut coefficients: Vec<F::Element>) -> Self {
        coefficients.truncate(significant_len(field, &coefficients));
        Self { field: field.clone(), coefficients }
    }

    /// The zero polynomial.
    pub fn zero(field: &F) -> Self {
        Self::new(field, Vec::new())
    }

    /// The constant 1.
    pub fn one(field: &F) -> Self {
        Self::constant(field, field.one())
    }

    /// The variable `x`.
    pub fn x(field: &F) -> Self {
        Self::monomial(field, field.one(), 1)
    }

    /// The constant `c`.
    #[inline(never)]
    pub fn constant(field: &F, c: F::Element) -> Self {
        Self::new(field, vec![c])
    }

    /// The term `c x^k`.
    pub fn monomial(field: &F, c: F::Element, k: usize) -> Self {
        Self::constant(field, c).shifted(k)
    }

    /// The polynomial whose coefficients have these labels, low degree first.
    ///
    /// # Errors
    /// If a label is not below the order of the field.
    pub fn from_labels(field: &F, labels: &[u64]) -> Result<Self, PolyError> {
        let coefficients = labels.iter().map(|&label| field.element(label));
        Ok(Self::new(field, coefficients.collect::<Result<_, _>>()?))
    }

    /// The product of `x - r` over the given roots, in `O(M(n) log n)`.
    pub fn from_roots(field: &F, roots: &[F::Element]) -> Self {
        if roots.len() > 8 {
            let (left, right) = roots.split_at(roots.len() / 2);
            return Self::from_roots(field, left) * Self::from_roots(field, right);
        }
        let mut product = vec![field.one(); roots.len() + 1];
        for (count, &root) in roots.iter().enumerate() {
            for k in (0..=count).rev() {
                let below = if k == 0 { field.zero() } else { product[k - 1] };
                product[k] = field.sub(below, field.mul(root, product[k]));
            }
        }
        Self::new(field, product)
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The coefficients, from the constant one to the leading one. Zero has none.
    pub fn coefficients(&self) -> &[F::Element] {
        &self.coefficients
    }

    /// The [coefficients](Self::coefficients), without a copy.
    pub fn into_coefficients(self) -> Vec<F::Element> {
        self.coefficients
    }

    /// The coefficient of `x^k`, which is zero above the degree.
    pub fn coefficient(&self, k: usize) -> F::Element {
        self.coefficients.get(k).copied().unwrap_or_else(|| self.field.zero())
    }

    /// The labels of the [coefficients](Self::coefficients).
    pub fn labels(&self) -> Vec<u64> {
        self.coefficients.iter().map(|&c| self.field.label(c)).collect()
    }

    /// The degree, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.len().checked_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether this is the constant 1.
    pub fn is_one(&self) -> bool {
        self.coefficients == [self.field.one()]
    }

    /// The coefficient of the highest power of `x`, or `None` for zero.
    pub fn leading_coefficient(&self) -> Option<F::Element> {
        self.coefficients.last().copied()
    }

    /// The product with the constant `c`.
    #[inline(never)]
    pub fn scaled(&self, c: F::Element) -> Self {
        let mut coefficients = self.coefficients.clone();
        self.field.scale(&mut coefficients, c);
        self.sibling(coefficients)
    }

    /// The product with `x^k`.
    #[inline(never)]
    pub fn shifted(&self, k: usize) -> Self {
        if self.is_zero() {
            return self.clone();
        }
        let mut coefficients = Vec::with_capacity(k + self.len());
        coefficients.resize(k, self.field.zero());
        coefficients.extend_from_slice(&self.coefficients);
        self.sibling(coefficients)
    }

    /// The quotient by `x^k`, without the remainder.
    pub fn shifted_down(&self, k: usize) -> Self {
        self.window(k, usize::MAX)
    }

    /// The remainder modulo `x^k`.
    pub fn truncated(&self, k: usize) -> Self {
        self.window(0, k)
    }

    /// The first `len` coefficients in reverse order: `x^(len-1) f(1/x)` if `deg f < len`.
    #[inline(never)]
    pub fn reversed(&self, len: usize) -> Self {
        let mut coefficients = vec![self.field.zero(); len];
        for (target, &c) in coefficients.iter_mut().rev().zip(&self.coefficients) {
            *target = c;
        }
        self.sibling(coefficients)
    }

    /// The multiple with leading coefficient 1. Zero stays zero.
    #[inline(never)]
    pub fn monic(&self) -> Self {
        self.leading_inverse().map_or_else(|| self.clone(), |inverse| self.scaled(inverse))
    }

    /// The formal derivative.
    pub fn derivative(&self) -> Self {
        let field = &self.field;
        let mut k = field.zero();
        let terms = self.coefficients.iter().skip(1).map(|&c| {
            k = field.add(k, field.one());
            field.mul(k, c)
        });
        self.sibling(terms.collect())
    }

    /// The power with this exponent, where `0^0 = 1`.
    pub fn pow(&self, exponent: u64) -> Self {
        self.power_with(exponent, None)
    }

    /// The value at `a`, by Horner's rule.
    pub fn evaluate(&self, a: F::Element) -> F::Element {
        let field = &self.field;
        self.coefficients.iter().rfold(field.zero(), |sum, &c| field.add(field.mul(sum, a), c))
    }

    /// The product modulo `x^n`.
    #[inline(never)]
    pub fn mul_truncated(&self, other: &Self, n: usize) -> Self {
        self.assert_same_field(other);
        let len = if self.is_zero() || other.is_zero() { 0 } else { self.len() + other.len() - 1 };
        let mut product = vec![self.field.zero(); len.min(n)];
        add_product(&self.field, &mut product, &self.coefficients, &other.coefficients);
        self.sibling(product)
    }

    /// The number of coefficients: one more than the degree, and 0 for zero.
    pub(crate) fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// At most `len` coefficients from that of `x^start` on, as a polynomial.
    #[inline(never)]
    pub(crate) fn window(&self, start: usize, len: usize) -> Self {
        let rest = &self.coefficients[start.min(self.len())..];
        self.sibling(rest[..len.min(rest.len())].to_vec())
    }

    /// The polynomial part of the product with `x^k`.
    pub(crate) fn moved(&self, k: i64) -> Self {
        let distance = usize::try_from(k.unsigned_abs()).unwrap_or(usize::MAX);
        if k < 0 { self.shifted_down(distance) } else { self.shifted(distance) }
    }

    pub(crate) fn leading_inverse(&self) -> Option<F::Element> {
        self.field.inv(self.leading_coefficient()?)
    }

    /// Another polynomial over the same field.
    fn sibling(&self, coefficients: Vec<F::Element>) -> Self {
        Self::new(&self.field, coefficients)
    }

    /// Square and multiply, reducing each product if there is a modulus.
    fn power_with(&self, exponent: u64, modulus: Option<&Modulus<F>>) -> Self {
        let reduce = |f: Self| if let Some(modulus) = modulus { modulus.rem(f) } else { f };
        let Some(top) = exponent.checked_ilog2() else { return reduce(Self::one(&self.field)) };
        let base = reduce(self.clone());
        (0..top).rev().fold(base.clone(), |power, bit| {
            let square = reduce(&power * &power);
            if exponent >> bit & 1 == 1 { reduce(square * &base) } else { square }
        })
    }

    /// Lets `change` work on the coefficients, padded with zeros to at least `len`.
    fn update(&mut self, len: usize, change: impl FnOnce(&F, &mut [F::Element])) {
        if self.len() < len {
            self.coefficients.resize(len, self.field.zero());
        }
        change(&self.field, &mut self.coefficients);
        self.coefficients.truncate(significant_len(&self.field, &self.coefficients));
    }

    #[track_caller]
    fn assert_same_field(&self, other: &Self) {
        assert!(self.field == other.field, "the polynomials lie over different fields");
    }
}
