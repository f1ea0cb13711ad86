//! Elements of a field whose order is known at compile time.

mod field;

use std::fmt;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

pub use field::GfField;
use num_traits::{ConstOne, ConstZero, Inv, One, Pow, Zero};

use crate::{Field, FieldError};

/// An element of GF(`Q`) under the Conway modulus, with operators and the num-traits traits.
///
/// `Q` is any prime power below 2^32. Division by zero panics; [`inverse`](Self::inverse) does
/// not. [`GfField`] is the [`Field`] of these elements.
///
/// ```
/// use agcodes_field::ndarray::array;
/// use agcodes_field::{Gf, Matrix};
///
/// let a = Gf::<16>::generator();
/// assert_eq!(a.pow(4), a + Gf::ONE);
/// let m = array![[Gf::ONE, a], [a, a * a]];
/// assert_eq!(m.dot(&m), &m * (Gf::ONE + a * a));
/// assert_eq!(Matrix::from(&m).rank(), 1);
/// ```
///
/// Any other order is refused when the program is built:
///
/// ```compile_fail
/// let x = agcodes_field::Gf::<6>::new(1);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Gf<const Q: u64>(u32);

impl<const Q: u64> Gf<Q> {
    const CHARACTERISTIC: u64 = {
        assert!(2 <= Q && Q < 1 << 32, "the order of Gf<Q> must be from 2 to 2^32 - 1");
        let mut p = 2;
        while !Q.is_multiple_of(p) {
            p = if p * p > Q { Q } else { p + 1 };
        }
        assert!(p.pow(Q.ilog(p)) == Q, "the order of Gf<Q> must be a prime power");
        p
    };

    /// The element 0.
    pub const ZERO: Self = Self::new(0);
    /// The element 1.
    pub const ONE: Self = Self::new(1);

    /// The element with this label. Panics unless the label is below `Q`; `try_from` does not.
    #[track_caller]
    pub const fn new(label: u64) -> Self {
        // Naming the characteristic has the compiler check the order.
        let _ = Self::CHARACTERISTIC;
        assert!(label < Q, "the label of a Gf<Q> must be below Q");
        Self(label as u32)
    }

    /// The label.
    pub const fn label(self) -> u64 {
        self.0 as u64
    }

    /// The root a of the Conway polynomial, which is primitive.
    pub fn generator() -> Self {
        GfField.generator()
    }

    /// The inverse, or `None` for 0.
    pub fn inverse(self) -> Option<Self> {
        GfField.inv(self)
    }

    /// This element to the power `exponent`, with 0⁰ = 1.
    pub fn pow(self, exponent: u64) -> Self {
        GfField.pow(self, exponent)
    }
}

macro_rules! operators {
    ($($trait:ident::$method:ident, $assign_trait:ident::$assign:ident = |$a:ident, $b:ident| $value:expr;)*) => {$(
        operators!(@impl $trait::$method, Gf<Q>, Gf<Q>, |$a, $b| $value);
        operators!(@impl $trait::$method, Gf<Q>, &Gf<Q>, |a, b| a.$method(*b));
        operators!(@impl $trait::$method, &Gf<Q>, Gf<Q>, |a, b| (*a).$method(b));
        operators!(@impl $trait::$method, &Gf<Q>, &Gf<Q>, |a, b| (*a).$method(*b));
        operators!(@assign $assign_trait::$assign, $method, Gf<Q>);
        operators!(@assign $assign_trait::$assign, $method, &Gf<Q>);
    )*};
    (@impl $trait:ident::$method:ident, $left:ty, $right:ty, |$a:ident, $b:ident| $value:expr) => {
        impl<const Q: u64> $trait<$right> for $left {
            type Output = Gf<Q>;

            #[inline]
            fn $method(self, $b: $right) -> Gf<Q> {
                let $a = self;
                $value
            }
        }
    };
    (@assign $trait:ident::$assign:ident, $method:ident, $right:ty) => {
        impl<const Q: u64> $trait<$right> for Gf<Q> {
            #[inline]
            fn $assign(&mut self, other: $right) {
                *self = (*self).$method(other);
            }
        }
    };
}

operators! {
    Add::add, AddAssign::add_assign = |a, b| GfField.add(a, b);
    Sub::sub, SubAssign::sub_assign = |a, b| GfField.sub(a, b);
    Mul::mul, MulAssign::mul_assign = |a, b| GfField.mul(a, b);
    Div::div, DivAssign::div_assign = |a, b| GfField.mul(a, b.inv());
}

/// Implements the traits that take elements by value or by reference.
macro_rules! consumers {
    ($($lifetime:lifetime)?; $item:ty) => {
        impl<$($lifetime,)? const Q: u64> Neg for $item {
            type Output = Gf<Q>;

            #[inline]
            fn neg(self) -> Gf<Q> {
                Gf::ZERO - self
            }
        }

        impl<$($lifetime,)? const Q: u64> Sum<$item> for Gf<Q> {
            fn sum<I: Iterator<Item = $item>>(terms: I) -> Self {
                terms.fold(Self::ZERO, Add::add)
            }
        }

        impl<$($lifetime,)? const Q: u64> Product<$item> for Gf<Q> {
            fn product<I: Iterator<Item = $item>>(factors: I) -> Self {
                factors.fold(Self::ONE, Mul::mul)
            }
        }
    };
}
consumers!(; Gf<Q>);
consumers!('a; &'a Gf<Q>);

impl<const Q: u64> Default for Gf<Q> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<const Q: u64> Zero for Gf<Q> {
    fn zero() -> Self {
        Self::ZERO
    }

    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

impl<const Q: u64> One for Gf<Q> {
    fn one() -> Self {
        Self::ONE
    }
}

impl<const Q: u64> ConstZero for Gf<Q> {
    const ZERO: Self = Self::ZERO;
}

impl<const Q: u64> ConstOne for Gf<Q> {
    const ONE: Self = Self::ONE;
}

/// Panics for 0.
impl<const Q: u64> Inv for Gf<Q> {
    type Output = Self;

    fn inv(self) -> Self {
        self.inverse().unwrap_or_else(|| panic!("division by zero in GF({Q})"))
    }
}

impl<const Q: u64> Pow<u64> for Gf<Q> {
    type Output = Self;

    fn pow(self, exponent: u64) -> Self {
        Gf::pow(self, exponent)
    }
}

impl<const Q: u64> ndarray::ScalarOperand for Gf<Q> {}

/// From a label.
impl<const Q: u64> TryFrom<u64> for Gf<Q> {
    type Error = FieldError;

    fn try_from(label: u64) -> Result<Self, FieldError> {
        GfField.element(label)
    }
}

/// The label.
impl<const Q: u64> fmt::Display for Gf<Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<const Q: u64> fmt::Debug for Gf<Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Gf<{Q}>({})", self.0)
    }
}
