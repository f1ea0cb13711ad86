//! Every finite field, chosen at run time.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::field::{group, plain};
use crate::integer::conway::conway_polynomial;
use crate::integer::polynomial_text;
use crate::integer::quotient::Quotient;
use crate::kernel::{Kernels, Scalar};
use crate::{
    Costs, Element, Field, FieldError, KernelPath, MAX_CHARACTERISTIC, MAX_ORDER, Rows, RowsMut,
    Word, prime_power,
};

/// Fields of order up to 256, with one byte for each element.
pub type Field8 = FiniteField<u8>;
/// Fields of order up to 65,536, with two bytes for each element.
pub type Field16 = FiniteField<u16>;
/// Fields of order below 2^32, with four bytes for each element.
pub type Field32 = FiniteField<u32>;
/// Prime fields below 2^64 and others up to [`MAX_ORDER`], with eight bytes for each element.
pub type Field64 = FiniteField<u64>;

/// A finite field whose elements are stored in words of type `W`.
///
/// The narrowest word that holds the order is the fastest; [`with_field!`](crate::with_field)
/// picks it. Clones share their tables. Two fields are equal when order and modulus are.
///
/// ```
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(256)?;
/// let product = field.mul(field.element(128)?, field.element(2)?);
/// assert_eq!(field.label(product), 29);
/// # Ok::<(), agcodes_field::FieldError>(())
/// ```
#[derive(Clone)]
pub struct FiniteField<W: Word> {
    kernels: Arc<Kernels<W>>,
}

impl<W: Word> FiniteField<W> {
    /// The field of this order, with the Conway polynomial as its modulus.
    ///
    /// # Errors
    /// If the order is not a prime power or is too large for `W`. Like every constructor, it also
    /// passes on an error of [`KernelPath::active`].
    pub fn new(order: u64) -> Result<Self, FieldError> {
        Self::conway(order, KernelPath::active()?)
    }

    pub(crate) fn conway(order: u64, path: KernelPath) -> Result<Self, FieldError> {
        let (p, degree) = split_order(order, W::MAX_ORDER)?;
        Self::build(p, &conway_polynomial(p, degree), path)
    }

    /// The field of this order with the given modulus over GF(p), low degree first. Its root need
    /// not be primitive.
    ///
    /// # Errors
    /// If the order is not a prime power p^m or is too large for `W`, or if the modulus is not a
    /// monic irreducible polynomial of degree m with coefficients below p.
    pub fn with_modulus(order: u64, modulus: &[u64]) -> Result<Self, FieldError> {
        let (p, modulus) = checked_modulus(order, W::MAX_ORDER, modulus)?;
        Self::build(p, modulus, KernelPath::active()?)
    }

    /// An equal field whose bulk operations take the given path, where it has kernels for them.
    ///
    /// # Errors
    /// If this machine cannot run that path.
    pub fn with_kernel_path(&self, path: KernelPath) -> Result<Self, FieldError> {
        Self::build(self.characteristic(), self.modulus(), path)
    }

    /// The path of this field's bulk operations. It is the portable one for a field that has no
    /// vector kernels, such as an extension in four-byte words.
    pub fn kernel_path(&self) -> KernelPath {
        self.kernels.path()
    }

    fn build(p: u64, modulus: &[u64], path: KernelPath) -> Result<Self, FieldError> {
        Ok(Self { kernels: W::kernels(p, modulus, path.checked()?) })
    }

    #[inline(always)]
    fn scalar(&self) -> &Scalar<W> {
        self.kernels.scalar()
    }
}

/// The characteristic, and the modulus without leading zeros.
fn checked_modulus(
    order: u64,
    max_order: u64,
    modulus: &[u64],
) -> Result<(u64, &[u64]), FieldError> {
    let (p, degree) = split_order(order, max_order)?;
    let refuse = |reason| Err(FieldError::Modulus { order, reason });
    let Some(top) = modulus.iter().rposition(|&c| c != 0) else {
        return refuse("it is zero".into());
    };
    if top != degree as usize {
        return refuse(format!("its degree is {top}, not {degree}"));
    }
    if let Some(c) = modulus.iter().find(|&&c| c >= p) {
        return refuse(format!("its coefficient {c} is not below {p}"));
    }
    if modulus[top] != 1 {
        return refuse(format!("its leading coefficient is {}, not 1", modulus[top]));
    }
    let ring = Quotient::new(p, modulus[..=top].to_vec());
    if !ring.is_field() {
        return refuse(format!("{} is reducible over GF({p})", polynomial_text(modulus)));
    }
    Ok((p, &modulus[..=top]))
}

fn split_order(order: u64, max_order: u64) -> Result<(u64, u32), FieldError> {
    let (p, degree) = prime_power(order).ok_or(FieldError::NotPrimePower { order })?;
    let limit = max_order.min(if degree == 1 { MAX_CHARACTERISTIC } else { MAX_ORDER });
    if order > limit {
        return Err(FieldError::OrderTooLarge { order, limit });
    }
    Ok((p, degree))
}

impl<W: Word> PartialEq for FiniteField<W> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.kernels, &other.kernels)
            || (self.order(), self.modulus()) == (other.order(), other.modulus())
    }
}

impl<W: Word> Eq for FiniteField<W> {}

impl<W: Word> Hash for FiniteField<W> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.order(), self.modulus()).hash(state);
    }
}

impl<W: Word> fmt::Display for FiniteField<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({})", self.order())
    }
}

impl<W: Word> fmt::Debug for FiniteField<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} modulo {}", polynomial_text(self.modulus()))
    }
}

impl<W: Word> Field for FiniteField<W> {
    type Element = Element<W>;

    #[inline]
    fn characteristic(&self) -> u64 {
        self.scalar().p
    }

    #[inline]
    fn degree(&self) -> u32 {
        self.scalar().ring.degree() as u32
    }

    #[inline]
    fn order(&self) -> u64 {
        self.scalar().order
    }

    fn modulus(&self) -> &[u64] {
        self.scalar().ring.modulus()
    }

    #[inline]
    fn element(&self, label: u64) -> Result<Element<W>, FieldError> {
        if label < self.order() {
            Ok(Element(self.scalar().word(label)))
        } else {
            Err(FieldError::Label { label, order: self.order() })
        }
    }

    #[inline]
    fn label(&self, a: Element<W>) -> u64 {
        self.scalar().label(a.0)
    }

    #[inline]
    fn zero(&self) -> Element<W> {
        Element(W::narrow(0))
    }

    #[inline]
    fn one(&self) -> Element<W> {
        Element(W::narrow(1))
    }

    #[inline]
    fn add(&self, a: Element<W>, b: Element<W>) -> Element<W> {
        Element(self.scalar().add(a.0, b.0))
    }

    #[inline]
    fn sub(&self, a: Element<W>, b: Element<W>) -> Element<W> {
        Element(self.scalar().sub(a.0, b.0))
    }

    #[inline]
    fn neg(&self, a: Element<W>) -> Element<W> {
        self.sub(self.zero(), a)
    }

    #[inline]
    fn mul(&self, a: Element<W>, b: Element<W>) -> Element<W> {
        Element(self.scalar().mul(a.0, b.0))
    }

    #[inline]
    fn inv(&self, a: Element<W>) -> Option<Element<W>> {
        (!self.is_zero(a)).then(|| Element(self.scalar().inv(a.0)))
    }

    #[inline]
    fn pow(&self, a: Element<W>, exponent: u64) -> Element<W> {
        Element(self.scalar().pow(a.0, exponent))
    }

    fn primitive_element(&self) -> Element<W> {
        Element(self.scalar().primitive)
    }

    #[inline]
    fn log(&self, a: Element<W>) -> Option<u64> {
        if self.scalar().has_tables() {
            (!self.is_zero(a)).then(|| self.scalar().table_log(a.0) as u64)
        } else {
            group::log(self, self.label(a), &self.scalar().factors)
        }
    }

    fn multiplicative_order(&self, a: Element<W>) -> Option<u64> {
        group::order(self, self.label(a), &self.scalar().factors)
    }

    fn to_byte_labels(&self, labels: &mut [u8], elements: &[Element<W>]) {
        match self.scalar() {
            scalar if scalar.radix == scalar.p => {
                plain::convert(labels, elements, |a| a.0.wide() as u8)
            }
            scalar => plain::convert(labels, elements, |a| scalar.label(a.0) as u8),
        }
    }

    fn from_byte_labels(&self, elements: &mut [Element<W>], labels: &[u8]) {
        let (scalar, last) = (self.scalar(), (self.order() - 1).min(255) as u8);
        if scalar.radix == scalar.p {
            plain::convert(elements, labels, |label| Element(W::narrow(label.min(last).into())));
        } else {
            plain::convert(elements, labels, |label| Element(scalar.word(label.min(last).into())));
        }
    }

    #[track_caller]
    fn pack_bits(&self, symbols: &[Element<W>], bits: &mut [u64]) {
        self.kernels.pack_bits(symbols, bits);
    }

    #[track_caller]
    fn unpack_bits(&self, bits: &[u64], symbols: &mut [Element<W>]) {
        self.kernels.unpack_bits(bits, symbols);
    }

    fn costs(&self) -> Costs {
        self.kernels.costs()
    }

    #[inline]
    #[track_caller]
    fn add_assign(&self, y: &mut [Element<W>], x: &[Element<W>]) {
        self.kernels.add_assign(y, x);
    }

    #[inline]
    #[track_caller]
    fn sub_assign(&self, y: &mut [Element<W>], x: &[Element<W>]) {
        self.kernels.sub_assign(y, x);
    }

    #[inline]
    fn scale(&self, y: &mut [Element<W>], c: Element<W>) {
        self.kernels.scale(y, c);
    }

    #[inline]
    #[track_caller]
    fn add_scaled(&self, y: &mut [Element<W>], c: Element<W>, x: &[Element<W>]) {
        self.kernels.add_scaled(y, c, x);
    }

    #[inline]
    #[track_caller]
    fn mul_assign(&self, y: &mut [Element<W>], x: &[Element<W>]) {
        self.kernels.mul_assign(y, x);
    }

    #[inline]
    #[track_caller]
    fn add_products(&self, y: &mut [Element<W>], a: &[Element<W>], b: &[Element<W>]) {
        self.kernels.add_products(y, a, b);
    }

    #[inline]
    #[track_caller]
    fn dot(&self, a: &[Element<W>], b: &[Element<W>]) -> Element<W> {
        self.kernels.dot(a, b)
    }

    #[inline]
    #[track_caller]
    fn add_matrix_product(
        &self,
        target: RowsMut<'_, Element<W>>,
        coefficients: Rows<'_, Element<W>>,
        source: Rows<'_, Element<W>>,
    ) {
        self.kernels.add_matrix_product(target, coefficients, source);
    }

    #[inline]
    fn add_convolution(&self, y: &mut [Element<W>], a: &[Element<W>], b: &[Element<W>]) {
        self.kernels.add_convolution(y, a, b);
    }
}

/// Evaluates an expression with the field of a given order, in the narrowest type that holds it.
///
/// `with_field!(order, |field| body)` takes the Conway modulus. `with_field!(order, modulus,
/// |field| body)` takes a `&[u64]`, or an `Option<&[u64]>` whose `None` means the default. The
/// result is `Result<T, FieldError>`, where `T` is the type of `body`. The body is compiled once
/// for each of the four widths and is not a closure: `?` and `return` leave the enclosing function.
///
/// ```
/// use agcodes_field::{Field, with_field};
///
/// for order in [7, 625, 65537] {
///     let minus_one = with_field!(order, |field| field.label(field.integer(-1)) + 1)?;
///     assert_eq!(order % minus_one, 0);
/// }
/// # Ok::<(), agcodes_field::FieldError>(())
/// ```
#[macro_export]
macro_rules! with_field {
    (@width $width:ident, $order:ident, $modulus:ident, $field:pat_param, $body:expr) => {
        match $modulus.map_or_else(
            || $crate::$width::new($order),
            |modulus| $crate::$width::with_modulus($order, modulus),
        ) {
            ::core::result::Result::Ok($field) => ::core::result::Result::Ok($body),
            ::core::result::Result::Err(error) => ::core::result::Result::Err(error),
        }
    };
    ($order:expr, |$field:pat_param| $body:expr $(,)?) => {
        $crate::with_field!($order, ::core::option::Option::None, |$field| $body)
    };
    ($order:expr, $modulus:expr, |$field:pat_param| $body:expr $(,)?) => {
        match ($order, ::core::convert::Into::<::core::option::Option<&[u64]>>::into($modulus)) {
            (order @ 0..=0x100u64, modulus) => {
                $crate::with_field!(@width Field8, order, modulus, $field, $body)
            }
            (order @ 0..=0x1_0000, modulus) => {
                $crate::with_field!(@width Field16, order, modulus, $field, $body)
            }
            (order @ 0..=0xffff_ffff, modulus) => {
                $crate::with_field!(@width Field32, order, modulus, $field, $body)
            }
            (order, modulus) => $crate::with_field!(@width Field64, order, modulus, $field, $body),
        }
    };
}
