//! Arithmetic on labels in GF(p)[x] modulo a monic polynomial, without tables.

use crate::integer::{self, Barrett, Factors};

/// Odd characteristic has no larger degree below order 2^63.
const MAX_ODD_DEGREE: usize = 39;

/// The ring GF(p)[x]/(f), of order below 2^63 unless f is linear. It is a field when f is irreducible.
#[derive(Clone, Debug)]
pub(crate) struct Quotient {
    p: u64,
    by_p: Barrett,
    modulus: Vec<u64>,
    /// The label of x^m.
    overflow: u64,
}

impl Quotient {
    pub(crate) fn new(p: u64, modulus: Vec<u64>) -> Self {
        let overflow = modulus.iter().rev().skip(1).fold(0, |label, &c| label * p + (p - c) % p);
        Self { p, by_p: Barrett::new(p), modulus, overflow }
    }

    pub(crate) fn modulus(&self) -> &[u64] {
        &self.modulus
    }

    pub(crate) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub(crate) fn order(&self) -> u64 {
        self.p.pow(self.degree() as u32)
    }

    /// The label of x.
    pub(crate) fn root(&self) -> u64 {
        if self.degree() == 1 { self.overflow } else { self.p }
    }

    /// Applies `step`, whose values are below 2p, to each pair of digits.
    #[inline]
    fn digitwise(&self, mut a: u64, mut b: u64, step: impl Fn(u64, u64) -> u64) -> u64 {
        let (mut label, mut place) = (0, 1);
        for _ in 0..self.degree() {
            let (x, y);
            ((a, x), (b, y)) = (self.by_p.div_rem(a), self.by_p.div_rem(b));
            let digit = step(x, y);
            label += digit.min(digit.wrapping_sub(self.p)) * place;
            place *= self.p;
        }
        label
    }

    pub(crate) fn add(&self, a: u64, b: u64) -> u64 {
        match self.degree() {
            _ if self.p == 2 => a ^ b,
            1 => self.sub(a, self.p - b),
            _ => self.digitwise(a, b, |x, y| x + y),
        }
    }

    pub(crate) fn sub(&self, a: u64, b: u64) -> u64 {
        match self.degree() {
            _ if self.p == 2 => a ^ b,
            1 => a.wrapping_sub(b).wrapping_add(if a < b { self.p } else { 0 }),
            _ => self.digitwise(a, b, |x, y| x + self.p - y),
        }
    }

    pub(crate) fn mul(&self, a: u64, b: u64) -> u64 {
        match self.degree() {
            1 => self.by_p.mul(a, b),
            _ if self.p == 2 => self.mul_binary(a, b),
            2..=4 => self.mul_odd::<4>(a, b),
            _ => self.mul_odd::<MAX_ODD_DEGREE>(a, b),
        }
    }

    fn mul_binary(&self, a: u64, b: u64) -> u64 {
        let degree = self.degree();
        let modulus = self.overflow | 1 << degree;
        (0..u64::BITS - b.leading_zeros()).rev().fold(0, |sum, bit| {
            let reduction = (sum >> (degree - 1)).wrapping_neg() & modulus;
            sum << 1 ^ reduction ^ ((b >> bit & 1).wrapping_neg() & a)
        })
    }

    /// Schoolbook multiplication for degrees up to `N`. No sum passes m p², which fits 64 bits.
    fn mul_odd<const N: usize>(&self, a: u64, b: u64) -> u64 {
        let m = self.degree();
        let expand = |mut label| {
            let mut digits = [0; N];
            for digit in &mut digits[..m] {
                (label, *digit) = self.by_p.div_rem(label);
            }
            digits
        };
        let (a, b) = (expand(a), expand(b));
        let mut product = [[0; N]; 2];
        let product = &mut product.as_flattened_mut()[..2 * m - 1];
        for (i, &a) in a[..m].iter().enumerate() {
            product[i..].iter_mut().zip(&b[..m]).for_each(|(sum, &b)| *sum += a * b);
        }
        product.iter_mut().for_each(|sum| *sum = self.by_p.rem(*sum));
        for top in (m..2 * m - 1).rev() {
            let c = self.p - self.by_p.rem(product[top]);
            product[top - m..top].iter_mut().zip(&self.modulus).for_each(|(sum, &f)| *sum += c * f);
        }
        product[..m].iter().rev().fold(0, |label, &sum| label * self.p + self.by_p.rem(sum))
    }

    pub(crate) fn pow(&self, a: u64, exponent: u64) -> u64 {
        integer::power(1, a, exponent, |a, b| self.mul(a, b))
    }

    /// The value at `a` of a polynomial over GF(p).
    pub(crate) fn evaluate(&self, polynomial: &[u64], a: u64) -> u64 {
        polynomial.iter().rev().fold(0, |sum, &c| self.add(self.mul(sum, a), c))
    }

    /// Rabin's test. Once x^(p^m) = x, the ring is a product of subfields of GF(p^m), so that
    /// being coprime to the modulus means having a (p^m − 1)-th power of 1.
    pub(crate) fn is_field(&self) -> bool {
        let (x, m, order) = (self.root(), self.degree() as u64, self.order());
        self.pow(x, order) == x
            && integer::factor(m).iter().all(|&(prime, _)| {
                let conjugate = self.pow(x, self.p.pow((m / prime) as u32));
                self.pow(self.sub(conjugate, x), order - 1) == 1
            })
    }

    /// Whether `a` has order p^m − 1, given the factors of that. If so, the ring is a field.
    pub(crate) fn is_primitive(&self, a: u64, factors: &Factors) -> bool {
        let size = self.order() - 1;
        self.pow(a, size) == 1 && factors.iter().all(|&(prime, _)| self.pow(a, size / prime) != 1)
    }
}
