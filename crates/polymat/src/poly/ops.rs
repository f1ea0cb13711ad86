//! Operators, comparison and printing.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use agcodes_field::{Field, format_element};

use super::Poly;

macro_rules! additive_operator {
    ($Op:ident $op:ident $Assign:ident $assign:ident) => {
        impl<F: Field> $Assign<&Poly<F>> for Poly<F> {
            #[inline(never)]
            fn $assign(&mut self, other: &Poly<F>) {
                self.assert_same_field(other);
                let len = other.len();
                self.update(len, |field, own| field.$assign(&mut own[..len], &other.coefficients));
            }
        }

        impl<F: Field> $Op<&Poly<F>> for &Poly<F> {
            type Output = Poly<F>;
            fn $op(self, other: &Poly<F>) -> Poly<F> {
                self.clone().$op(other)
            }
        }

        owned_operands!($Op $op $Assign $assign);
    };
}

macro_rules! owned_operands {
    ($Op:ident $op:ident $Assign:ident $assign:ident) => {
        impl<F: Field> $Assign for Poly<F> {
            fn $assign(&mut self, other: Self) {
                self.$assign(&other);
            }
        }

        impl<F: Field> $Op<&Poly<F>> for Poly<F> {
            type Output = Self;
            fn $op(mut self, other: &Self) -> Self {
                self.$assign(other);
                self
            }
        }

        impl<F: Field> $Op for Poly<F> {
            type Output = Self;
            fn $op(self, other: Self) -> Self {
                self.$op(&other)
            }
        }

        impl<F: Field> $Op<Poly<F>> for &Poly<F> {
            type Output = Poly<F>;
            fn $op(self, other: Poly<F>) -> Poly<F> {
                self.$op(&other)
            }
        }
    };
}

additive_operator!(Add add AddAssign add_assign);
additive_operator!(Sub sub SubAssign sub_assign);
owned_operands!(Mul mul MulAssign mul_assign);

impl<F: Field> Mul<&Poly<F>> for &Poly<F> {
    type Output = Poly<F>;
    fn mul(self, other: &Poly<F>) -> Poly<F> {
        self.mul_truncated(other, usize::MAX)
    }
}

impl<F: Field> MulAssign<&Poly<F>> for Poly<F> {
    fn mul_assign(&mut self, other: &Self) {
        *self = &*self * other;
    }
}

impl<F: Field> Neg for Poly<F> {
    type Output = Self;
    fn neg(mut self) -> Self {
        self.field.scale(&mut self.coefficients, self.field.neg(self.field.one()));
        self
    }
}

impl<F: Field> Neg for &Poly<F> {
    type Output = Poly<F>;
    fn neg(self) -> Poly<F> {
        -self.clone()
    }
}

impl<F: Field> PartialEq for Poly<F> {
    fn eq(&self, other: &Self) -> bool {
        self.coefficients == other.coefficients && self.field == other.field
    }
}

impl<F: Field> Eq for Poly<F> {}

impl<F: Field> Hash for Poly<F> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.coefficients.hash(state);
    }
}

impl<F: Field> Ord for Poly<F> {
    fn cmp(&self, other: &Self) -> Ordering {
        fn labels<F: Field>(f: &Poly<F>) -> impl Iterator<Item = u64> {
            f.coefficients.iter().rev().map(|&c| f.field.label(c))
        }
        let (own, theirs) = (&self.field, &other.field);
        (self.len().cmp(&other.len()))
            .then_with(|| labels(self).cmp(labels(other)))
            .then_with(|| (own.order(), own.modulus()).cmp(&(theirs.order(), theirs.modulus())))
    }
}

impl<F: Field> PartialOrd for Poly<F> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Highest term first, as in `x^2 + a^3*x + 1`.
impl<F: Field> fmt::Display for Poly<F> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = &self.field;
        let terms = self.coefficients.iter().enumerate().rev().filter(|&(_, &c)| !field.is_zero(c));
        let terms = terms.map(|(k, &c)| {
            let coefficient = format_element(field, c);
            let power = match k {
                0 => return coefficient,
                1 => "x".to_owned(),
                _ => format!("x^{k}"),
            };
            if c == field.one() {
                power
            } else if coefficient.contains('+') {
                format!("({coefficient})*{power}")
            } else {
                format!("{coefficient}*{power}")
            }
        });
        let text = terms.collect::<Vec<_>>().join(" + ");
        out.pad(if text.is_empty() { "0" } else { &text })
    }
}

impl<F: Field> fmt::Debug for Poly<F> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
