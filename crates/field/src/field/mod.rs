//! The trait that every algorithm is written against.

mod costs;
pub(crate) mod group;
mod labels;
mod path;
pub(crate) mod plain;
pub(crate) mod rows;

use std::fmt::Debug;
use std::hash::Hash;

pub use costs::Costs;
pub use group::MAX_LOG_FACTOR;
pub(crate) use labels::Labels;
pub use path::KernelPath;
pub use rows::{Rows, RowsMut};

use crate::{FieldError, integer};

/// A finite field GF(p^m): a cheap handle that acts on opaque elements.
///
/// The field is GF(p)\[a\] modulo [`modulus`](Self::modulus), and the element
/// c₀ + c₁a + c₂a² + … has the integer *label* c₀ + c₁p + c₂p² + …. Two handles are equal when
/// their elements are interchangeable. An element does not know its field: given to another
/// field it yields an unspecified element or a panic.
///
/// Eight methods are required; override the others for speed. The bulk operations take slices of
/// any length and alignment, and panic when lengths or shapes disagree.
///
/// ```
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(9)?;
/// let powers: Vec<_> = (0..8).map(|k| field.label(field.pow(field.generator(), k))).collect();
/// assert_eq!(powers, [1, 3, 4, 7, 2, 6, 8, 5]);
/// # Ok::<(), agcodes_field::FieldError>(())
/// ```
pub trait Field: Clone + Eq + Debug + Send + Sync + 'static {
    /// An element. Each has one representation, which need not be its label.
    type Element: Copy + Eq + Hash + Debug + Send + Sync + 'static;

    /// The prime p.
    fn characteristic(&self) -> u64;

    /// The degree m over GF(p).
    fn degree(&self) -> u32;

    /// The monic minimal polynomial of [`generator`](Self::generator) over GF(p), low degree
    /// first. For a prime field it is x − a.
    fn modulus(&self) -> &[u64];

    /// The element with this label, or an error if the label is not below the order.
    fn element(&self, label: u64) -> Result<Self::Element, FieldError>;

    /// The label of `a`.
    fn label(&self, a: Self::Element) -> u64;

    /// a + b.
    fn add(&self, a: Self::Element, b: Self::Element) -> Self::Element;

    /// −a.
    fn neg(&self, a: Self::Element) -> Self::Element;

    /// a · b.
    fn mul(&self, a: Self::Element, b: Self::Element) -> Self::Element;

    /// The number of elements, p^m.
    fn order(&self) -> u64 {
        self.characteristic().pow(self.degree())
    }

    /// The element 0.
    fn zero(&self) -> Self::Element {
        labelled(self, 0)
    }

    /// The element 1.
    fn one(&self) -> Self::Element {
        labelled(self, 1)
    }

    /// Whether `a` is 0.
    #[inline]
    fn is_zero(&self, a: Self::Element) -> bool {
        a == self.zero()
    }

    /// The image n · 1 of an integer.
    fn integer(&self, n: i64) -> Self::Element {
        let magnitude = labelled(self, n.unsigned_abs() % self.characteristic());
        if n < 0 { self.neg(magnitude) } else { magnitude }
    }

    /// a − b.
    #[inline]
    fn sub(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        self.add(a, self.neg(b))
    }

    /// 1/a, or `None` for 0.
    fn inv(&self, a: Self::Element) -> Option<Self::Element> {
        (!self.is_zero(a)).then(|| self.pow(a, self.order() - 2))
    }

    /// a/b, or `None` when b is 0.
    #[inline]
    fn div(&self, a: Self::Element, b: Self::Element) -> Option<Self::Element> {
        self.inv(b).map(|inverse| self.mul(a, inverse))
    }

    /// a to the power `exponent`, with 0⁰ = 1.
    fn pow(&self, a: Self::Element, exponent: u64) -> Self::Element {
        integer::power(self.one(), a, exponent, |a, b| self.mul(a, b))
    }

    /// The root a of the modulus. By default a prime field has its least primitive root.
    fn generator(&self) -> Self::Element {
        match self.degree() {
            1 => self.neg(labelled(self, self.modulus()[0])),
            _ => labelled(self, self.characteristic()),
        }
    }

    /// A generator of the multiplicative group: [`generator`](Self::generator) if that is one,
    /// as with a Conway modulus, and otherwise the one with the least label.
    fn primitive_element(&self) -> Self::Element {
        labelled(self, group::primitive_element(self, self.characteristic()))
    }

    /// All elements, by increasing label.
    fn elements(&self) -> impl Iterator<Item = Self::Element> {
        (0..self.order()).map(|label| labelled(self, label))
    }

    /// The logarithm of `a` to the base [`primitive_element`](Self::primitive_element).
    ///
    /// `None` for 0, and for every element of a field whose order minus 1 has a prime factor
    /// above [`MAX_LOG_FACTOR`](crate::MAX_LOG_FACTOR). Without tables, the cost grows as the
    /// square root of the largest such factor.
    fn log(&self, a: Self::Element) -> Option<u64> {
        group::log(self, self.label(a), &integer::factor(self.order() - 1))
    }

    /// The Frobenius image a^p.
    fn frobenius(&self, a: Self::Element) -> Self::Element {
        self.pow(a, self.characteristic())
    }

    /// The trace to the prime field: the sum of the m conjugates of `a`.
    fn trace(&self, a: Self::Element) -> Self::Element {
        (1..self.degree()).fold(a, |sum, _| self.add(self.frobenius(sum), a))
    }

    /// The norm to the prime field: the product of the m conjugates of `a`.
    fn norm(&self, a: Self::Element) -> Self::Element {
        self.pow(a, (self.order() - 1) / (self.characteristic() - 1))
    }

    /// The least positive k with a^k = 1, or `None` for 0.
    fn multiplicative_order(&self, a: Self::Element) -> Option<u64> {
        group::order(self, self.label(a), &integer::factor(self.order() - 1))
    }

    /// Writes the label of each element, in a field of up to 256.
    fn to_byte_labels(&self, labels: &mut [u8], elements: &[Self::Element]) {
        plain::convert(labels, elements, |a| self.label(a) as u8);
    }

    /// Writes the element with each label. One that is not below the order gives the last element.
    #[allow(clippy::wrong_self_convention, reason = "the inverse of `to_byte_labels`")]
    fn from_byte_labels(&self, elements: &mut [Self::Element], labels: &[u8]) {
        let last = self.order() - 1;
        plain::convert(elements, labels, |label| labelled(self, last.min(label.into())));
    }

    /// Sets bit i of the [packed](crate::bits) `bits` if symbol i is not 0, and clears all others.
    /// There must be one word for each 64 symbols or part of them.
    fn pack_bits(&self, symbols: &[Self::Element], bits: &mut [u64]) {
        plain::check_lengths(symbols.len().div_ceil(64), bits.len());
        for (word, symbols) in bits.iter_mut().zip(symbols.chunks(64)) {
            *word = symbols.iter().rfold(0, |word, &a| word << 1 | u64::from(!self.is_zero(a)));
        }
    }

    /// Sets symbol i to bit i, with lengths as for [`pack_bits`](Self::pack_bits).
    fn unpack_bits(&self, bits: &[u64], symbols: &mut [Self::Element]) {
        plain::check_lengths(symbols.len().div_ceil(64), bits.len());
        let values = [self.zero(), self.one()];
        for (i, symbol) in symbols.iter_mut().enumerate() {
            *symbol = values[(bits[i / 64] >> (i % 64) & 1) as usize];
        }
    }

    /// The speed of the bulk operations below. Override it together with them.
    fn costs(&self) -> Costs {
        Costs::scalar(self)
    }

    /// `y[i] += x[i]`.
    fn add_assign(&self, y: &mut [Self::Element], x: &[Self::Element]) {
        plain::update(y, x, |y, x| self.add(y, x));
    }

    /// `y[i] -= x[i]`.
    fn sub_assign(&self, y: &mut [Self::Element], x: &[Self::Element]) {
        plain::update(y, x, |y, x| self.sub(y, x));
    }

    /// `y[i] *= c`.
    fn scale(&self, y: &mut [Self::Element], c: Self::Element) {
        y.iter_mut().for_each(|y| *y = self.mul(c, *y));
    }

    /// `y[i] += c * x[i]`.
    fn add_scaled(&self, y: &mut [Self::Element], c: Self::Element, x: &[Self::Element]) {
        plain::update(y, x, |y, x| self.add(y, self.mul(c, x)));
    }

    /// `y[i] *= x[i]`.
    fn mul_assign(&self, y: &mut [Self::Element], x: &[Self::Element]) {
        plain::update(y, x, |y, x| self.mul(y, x));
    }

    /// `y[i] += a[i] * b[i]`.
    fn add_products(&self, y: &mut [Self::Element], a: &[Self::Element], b: &[Self::Element]) {
        plain::add_products(self, y, a, b);
    }

    /// The sum of all `a[i] * b[i]`.
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        plain::dot(self, a, b)
    }

    /// `target[i] += coefficients[i][j] * source[j]`, summed over j, for each row i.
    fn add_matrix_product(
        &self,
        target: RowsMut<'_, Self::Element>,
        coefficients: Rows<'_, Self::Element>,
        source: Rows<'_, Self::Element>,
    ) {
        plain::add_matrix_product(self, target, coefficients, source);
    }

    /// `y[i + j] += a[i] * b[j]` wherever i + j is an index of `y`: a polynomial product,
    /// truncated to `y`, in quadratic time. The three lengths are independent.
    fn add_convolution(&self, y: &mut [Self::Element], a: &[Self::Element], b: &[Self::Element]) {
        plain::add_convolution(self, y, a, b);
    }
}

/// The element with a label that is known to be valid.
#[inline]
pub(crate) fn labelled<F: Field>(field: &F, label: u64) -> F::Element {
    field.element(label).expect("every label below the order has an element")
}
