//! Euclid's algorithm, and the half-gcd that speeds it up.

use agcodes_field::Field;

use super::Poly;
use crate::product::{Estimator, matrix_product};
use crate::tuning::{LEAST_CROSSOVER, PLAIN_GCD_CROSSOVERS};

/// A 2x2 matrix, row by row.
type Transform<F> = [Poly<F>; 4];

/// Whether Euclid's steps are best taken one at a time, if the degree is to fall by so much.
fn is_plain_fall<F: Field>(field: &F, fall: usize) -> bool {
    fall <= LEAST_CROSSOVER || fall <= Estimator::new(field).crossover()
}

/// Runs Euclid's algorithm on the first entries of two rows, while that of the second has degree
/// at least `stop`. The other entries follow the row operations.
pub(super) fn euclid<F: Field, const N: usize>(rows: &mut [[Poly<F>; N]; 2], stop: usize) {
    let [upper, lower] = rows;
    while lower[0].len() > stop {
        let inverse = lower[0].leading_inverse().expect("the divisor is nonzero");
        let factor = lower[0].field.neg(inverse);
        while let Some(k) = upper[0].len().checked_sub(lower[0].len()) {
            let c = upper[0].field.mul(factor, upper[0].coefficient(upper[0].len() - 1));
            for (target, source) in upper.iter_mut().zip(&*lower) {
                let end = k + source.len();
                target.update(end, |f, y| f.add_scaled(&mut y[k..end], c, &source.coefficients));
            }
        }
        std::mem::swap(upper, lower);
    }
}

/// The rows `(a, 1, 0)` and `(b, 0, 1)`.
pub(super) fn with_cofactors<F: Field>(a: Poly<F>, b: Poly<F>) -> [[Poly<F>; 3]; 2] {
    let (zero, one) = (Poly::zero(&a.field), Poly::one(&a.field));
    [[a, one.clone(), zero.clone()], [b, zero, one]]
}

/// The product of `transform` and a matrix of two rows.
fn apply<F: Field, const N: usize>(
    transform: &Transform<F>,
    matrix: &[Poly<F>; N],
) -> [Poly<F>; N] {
    let field = &transform[0].field;
    let entries: Vec<_> = transform.iter().chain(matrix).map(Poly::coefficients).collect();
    let mut product = matrix_product(field, [2, 2, N / 2], &entries, &(0..usize::MAX));
    std::array::from_fn(|k| Poly::new(field, std::mem::take(&mut product[k])))
}

/// One step of Euclid's algorithm on `pair` and on the rows of `transform`.
fn divide_once<F: Field>(pair: &mut [Poly<F>; 2], transform: &mut Transform<F>) {
    let (quotient, remainder) = pair[0].div_rem(&pair[1]).expect("the divisor is nonzero");
    pair[0] = std::mem::replace(&mut pair[1], remainder);
    for j in 0..2 {
        let multiple = &quotient * &transform[2 + j];
        transform[j] -= &multiple;
        transform.swap(j, 2 + j);
    }
}

/// The matrix that takes `(a, b)`, with `deg a >= deg b`, to the consecutive remainders of which
/// the second is the first of degree below `stop`.
fn half_gcd<F: Field>(a: &Poly<F>, b: &Poly<F>, stop: usize) -> Transform<F> {
    let field = &a.field;
    if b.len() <= stop {
        return [Poly::one(field), Poly::zero(field), Poly::zero(field), Poly::one(field)];
    }
    // The quotients depend on the top 2 fall + 1 coefficients alone.
    let fall = a.len() - 1 - stop;
    let cut = stop.saturating_sub(fall);
    let (a, b, stop) = (a.shifted_down(cut), b.shifted_down(cut), stop - cut);
    if is_plain_fall(field, fall) {
        let mut rows = with_cofactors(a, b);
        euclid(&mut rows, stop);
        let [[_, s, t], [_, u, v]] = rows;
        return [s, t, u, v];
    }
    let mut first = half_gcd(&a, &b, stop + fall.div_ceil(2));
    let mut pair = apply(&first, &[a, b]);
    if pair[1].len() <= stop {
        return first;
    }
    divide_once(&mut pair, &mut first);
    apply(&half_gcd(&pair[0], &pair[1], stop), &first)
}

/// The last remainder of degree at least `stop` and the next one, each with its cofactors.
fn remainders<F: Field>(a: &Poly<F>, b: &Poly<F>, stop: usize) -> [[Poly<F>; 3]; 2] {
    a.assert_same_field(b);
    if b.len() <= stop || a.len().max(b.len()) <= LEAST_CROSSOVER {
        let mut rows = with_cofactors(a.clone(), b.clone());
        euclid(&mut rows, stop);
        return rows;
    }
    let transform = if a.len() >= b.len() {
        half_gcd(a, b, stop)
    } else {
        let [t, s, v, u] = half_gcd(b, a, stop);
        [s, t, u, v]
    };
    let [upper, lower] = apply(&transform, &[a.clone(), b.clone()]);
    let [s, t, u, v] = transform;
    [[upper, s, t], [lower, u, v]]
}

impl<F: Field> Poly<F> {
    /// The monic greatest common divisor, in `O(M(n) log n)`. That of 0 and 0 is 0.
    pub fn gcd(&self, other: &Self) -> Self {
        self.assert_same_field(other);
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero()
            && !is_plain_fall(&self.field, a.len().max(b.len()) / PLAIN_GCD_CROSSOVERS)
        {
            let remainder = a.rem(&b).expect("the divisor is nonzero");
            [a, b] = apply(&half_gcd(&b, &remainder, b.len() / 2), &[b, remainder]);
        }
        let mut rows = [[a], [b]];
        euclid(&mut rows, 0);
        rows[0][0].monic()
    }

    /// The monic gcd `d`, and the cofactors of least degree with `d = u self + v other`, as
    /// `(d, u, v)`, in `O(M(n) log n)`.
    pub fn xgcd(&self, other: &Self) -> (Self, Self, Self) {
        let [row, _] = remainders(self, other, 0);
        let unit = row[0].leading_inverse().unwrap_or_else(|| self.field.one());
        row.map(|entry| entry.scaled(unit)).into()
    }

    /// The first `r` of degree below `stop_degree` in Euclid's sequence of remainders `self`,
    /// `other`, ..., with its cofactors `r = u self + v other`, as `(r, u, v)`.
    ///
    /// Nothing is made monic, and zero is below every degree. Takes `O(M(n) log n)`.
    pub fn partial_xgcd(&self, other: &Self, stop_degree: usize) -> (Self, Self, Self) {
        self.assert_same_field(other);
        if self.len() <= stop_degree {
            return (self.clone(), Self::one(&self.field), Self::zero(&self.field));
        }
        let [_, row] = remainders(self, other, stop_degree);
        row.into()
    }

    /// The inverse modulo `modulus`, or `None` if the modulus is zero or shares a factor.
    pub fn inverse_mod(&self, modulus: &Self) -> Option<Self> {
        let (gcd, inverse, _) = self.rem(modulus).ok()?.xgcd(modulus);
        gcd.is_one().then_some(inverse)
    }
}
