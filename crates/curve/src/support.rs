//! Small helpers on integers and polynomials.

use std::sync::{Mutex, MutexGuard, PoisonError};

use agcodes_field::Field;
use agcodes_polymat::Poly;

/// `a / b` rounded up, for positive `b`.
pub(crate) fn ceil_div(a: i64, b: usize) -> i64 {
    num_integer::Integer::div_ceil(&a, &(b as i64))
}

/// The degree, counting the zero polynomial as a constant.
pub(crate) fn degree<F: Field>(poly: &Poly<F>) -> usize {
    poly.degree().unwrap_or(0)
}

pub(crate) fn max_degree<F: Field>(polys: &[Poly<F>]) -> usize {
    polys.iter().map(degree).max().unwrap_or(0)
}

/// `a / b`, where `b` is known to divide `a`.
pub(crate) fn quotient<F: Field>(a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
    a.div_exact(b).expect("the divisor is a factor")
}

/// The monic gcd of `start` and all of `polys`.
pub(crate) fn common_factor<F: Field>(start: &Poly<F>, polys: &[Poly<F>]) -> Poly<F> {
    let mut common = start.clone();
    for poly in polys.iter().filter(|poly| !poly.is_zero()) {
        if common.degree() == Some(0) {
            break;
        }
        common = common.gcd(poly);
    }
    common.monic()
}

/// The distinct monic prime factors of a nonzero polynomial, in order.
pub(crate) fn prime_factors<F: Field>(poly: &Poly<F>) -> Vec<Poly<F>> {
    if degree(poly) == 0 {
        return Vec::new();
    }
    poly.factor().into_iter().map(|(prime, _)| prime).collect()
}

/// Puts `prime` into a sorted list, unless it is there.
pub(crate) fn insert_sorted<F: Field>(primes: &mut Vec<Poly<F>>, prime: Poly<F>) {
    if let Err(position) = primes.binary_search(&prime) {
        primes.insert(position, prime);
    }
}

/// A cache stays valid whatever happened to another thread.
pub(crate) fn lock<T>(cache: &Mutex<T>) -> MutexGuard<'_, T> {
    cache.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Folds `items` as a balanced tree, so that fast products see operands of equal size.
pub(crate) fn fold_balanced<T>(mut items: Vec<T>, merge: impl Fn(T, T) -> T) -> Option<T> {
    while items.len() > 1 {
        let mut rest = items.into_iter();
        items = std::iter::from_fn(|| {
            let left = rest.next()?;
            Some(match rest.next() {
                Some(right) => merge(left, right),
                None => left,
            })
        })
        .collect();
    }
    items.pop()
}

/// `base` to a positive power, by squaring.
pub(crate) fn power<T: Clone>(base: &T, exponent: u64, multiply: impl Fn(&T, &T) -> T) -> T {
    (0..exponent.ilog2()).rev().fold(base.clone(), |result, bit| {
        let square = multiply(&result, &result);
        if exponent >> bit & 1 == 1 { multiply(&square, base) } else { square }
    })
}

/// Drops the zero polynomials at the end.
pub(crate) fn trim<F: Field>(polys: &mut Vec<Poly<F>>) {
    while polys.pop_if(|poly| poly.is_zero()).is_some() {}
}

/// The nonzero polynomials with their positions.
pub(crate) fn nonzero<F: Field>(
    polys: &[Poly<F>],
) -> impl DoubleEndedIterator<Item = (usize, &Poly<F>)> {
    polys.iter().enumerate().filter(|(_, poly)| !poly.is_zero())
}

/// Implements a binary operator on values and references, given its form on two references.
macro_rules! forward_operator {
    ($type:ident, $trait:ident, $method:ident) => {
        impl<F: Field> std::ops::$trait for $type<F> {
            type Output = $type<F>;
            fn $method(self, other: Self) -> $type<F> {
                std::ops::$trait::$method(&self, &other)
            }
        }
        impl<F: Field> std::ops::$trait<&$type<F>> for $type<F> {
            type Output = $type<F>;
            fn $method(self, other: &Self) -> $type<F> {
                std::ops::$trait::$method(&self, other)
            }
        }
        impl<F: Field> std::ops::$trait<$type<F>> for &$type<F> {
            type Output = $type<F>;
            fn $method(self, other: $type<F>) -> $type<F> {
                std::ops::$trait::$method(self, &other)
            }
        }
    };
}
pub(crate) use forward_operator;

/// Implements subtraction, negation of values and the by-value sums, given `&a + &b` and `-&a`.
macro_rules! additive_group {
    ($type:ident) => {
        impl<F: Field> std::ops::Sub for &$type<F> {
            type Output = $type<F>;
            fn sub(self, other: Self) -> $type<F> {
                std::ops::Add::add(self, &-other)
            }
        }
        impl<F: Field> std::ops::Neg for $type<F> {
            type Output = $type<F>;
            fn neg(self) -> $type<F> {
                -&self
            }
        }
        $crate::support::forward_operator!($type, Add, add);
        $crate::support::forward_operator!($type, Sub, sub);
    };
}
pub(crate) use additive_group;

/// Implements `Debug` as `Display`, since the parts of these values say less than their names.
macro_rules! debug_as_display {
    ($type:ident) => {
        impl<F: Field> std::fmt::Debug for $type<F> {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, formatter)
            }
        }
    };
}
pub(crate) use debug_as_display;
