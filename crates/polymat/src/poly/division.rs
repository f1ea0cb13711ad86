//! Division with remainder: long division, and Newton's method for long operands.

use std::sync::OnceLock;

use agcodes_field::Field;

use super::Poly;
use crate::product::{Estimator, add_product_window};
use crate::tuning::NEWTON_CUTOFF;
use crate::{PolyError, add_product};

/// Divisors up to this degree are too short for a vector kernel.
const SCALAR_CUTOFF: usize = 4;

/// A nonzero divisor, with what repeated divisions by it can share.
#[derive(Debug)]
pub(crate) struct Modulus<F: Field> {
    divisor: Poly<F>,
    leading_inverse: F::Element,
    /// The negative of the divisor without its leading term.
    tail: Poly<F>,
    /// The number of quotient coefficients found by one product with `series`; 0 for none.
    block: usize,
    /// `x^(degree + block - 1)` divided by the divisor.
    series: OnceLock<Poly<F>>,
}

impl<F: Field> Modulus<F> {
    /// Prepares for many divisions, or returns `None` for zero.
    pub(crate) fn new(divisor: &Poly<F>) -> Option<Self> {
        let degree = divisor.degree()?;
        Self::with_block(divisor, if degree < NEWTON_CUTOFF { 0 } else { degree })
    }

    pub(super) fn with_block(divisor: &Poly<F>, block: usize) -> Option<Self> {
        Some(Self {
            divisor: divisor.clone(),
            leading_inverse: divisor.leading_inverse()?,
            tail: -divisor.truncated(divisor.len() - 1),
            block,
            series: OnceLock::new(),
        })
    }

    pub(crate) fn rem(&self, dividend: Poly<F>) -> Poly<F> {
        self.div_rem(dividend).1
    }

    pub(crate) fn div_rem(&self, dividend: Poly<F>) -> (Poly<F>, Poly<F>) {
        let field = self.divisor.field();
        let degree = self.divisor.len() - 1;
        let mut work = dividend.into_coefficients();
        // The quotient replaces the coefficients from `degree` on, from the top down.
        let mut left = work.len().saturating_sub(degree);
        let gap = degree - self.tail.len() + 1;
        while left > 0 {
            let by_series = gap <= self.block / 4 && left > NEWTON_CUTOFF / 4;
            let count = left.min(if by_series { self.block } else { gap });
            left -= count;
            let (below, top) = work[left..left + degree + count].split_at_mut(degree);
            if by_series {
                self.leading_quotient(top);
            } else if count == 1 {
                top[0] = field.mul(top[0], self.leading_inverse);
                self.add_tail(below, top[0]);
                continue;
            } else {
                // The tail is too low to reach these coefficients, as in x^q - x.
                field.scale(top, self.leading_inverse);
            }
            add_product(field, below, top, self.tail.coefficients());
        }
        let quotient = work.split_off(degree.min(work.len()));
        (Poly::new(field, quotient), Poly::new(field, work))
    }

    fn add_tail(&self, target: &mut [F::Element], c: F::Element) {
        let (field, tail) = (self.divisor.field(), self.tail.coefficients());
        if tail.len() > SCALAR_CUTOFF {
            return field.add_scaled(&mut target[..tail.len()], c, tail);
        }
        for (y, &x) in target.iter_mut().zip(tail) {
            *y = field.add(*y, field.mul(c, x));
        }
    }

    /// Replaces the top coefficients of a dividend by as many of the quotient.
    fn leading_quotient(&self, top: &mut [F::Element]) {
        let field = self.divisor.field();
        let series = self.series.get_or_init(|| {
            let reversed = self.divisor.reversed(self.divisor.len());
            let inverse = reversed.series_inverse(self.block);
            inverse.expect("the leading coefficient is nonzero").reversed(self.block)
        });
        let dividend = top.to_vec();
        top.fill(field.zero());
        let series = &series.coefficients()[self.block - top.len()..];
        add_product_window(field, top, top.len() - 1, &dividend, series);
    }
}

impl<F: Field> Poly<F> {
    /// The quotient `q` and remainder `r` with `self = q divisor + r` and `deg r < deg divisor`,
    /// in `O(M(n))`.
    ///
    /// # Errors
    /// If the divisor is zero.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self), PolyError> {
        self.assert_same_field(divisor);
        let degree = divisor.degree().ok_or(PolyError::DivisionByZero)?;
        let quotient_len = self.len().saturating_sub(degree);
        if quotient_len == 0 {
            return Ok((Self::zero(&self.field), self.clone()));
        }
        let block = degree.min(quotient_len);
        let repaid = block >= NEWTON_CUTOFF
            && degree.max(quotient_len) >= 2 * Estimator::new(&self.field).crossover();
        let modulus = Modulus::with_block(divisor, if repaid { block } else { 0 });
        Ok(modulus.ok_or(PolyError::DivisionByZero)?.div_rem(self.clone()))
    }

    /// The remainder of [`div_rem`](Self::div_rem).
    ///
    /// # Errors
    /// If the divisor is zero.
    pub fn rem(&self, divisor: &Self) -> Result<Self, PolyError> {
        Ok(self.div_rem(divisor)?.1)
    }

    /// The quotient, or `None` if the divisor is zero or leaves a remainder.
    pub fn div_exact(&self, divisor: &Self) -> Option<Self> {
        let (quotient, remainder) = self.div_rem(divisor).ok()?;
        remainder.is_zero().then_some(quotient)
    }

    /// The power with this exponent modulo `modulus`, in `O(M(n) log exponent)`.
    ///
    /// # Errors
    /// If the modulus is zero.
    pub fn pow_mod(&self, exponent: u64, modulus: &Self) -> Result<Self, PolyError> {
        self.assert_same_field(modulus);
        let modulus = Modulus::new(modulus).ok_or(PolyError::DivisionByZero)?;
        Ok(self.power_with(exponent, Some(&modulus)))
    }
}
