//! Power series and substitution.

use agcodes_field::Field;

use super::Poly;
use crate::add_product;
use crate::product::add_product_window;

/// Up to this many terms, a Taylor shift is done by Horner's rule.
const HORNER_SHIFT_CUTOFF: usize = 24;
/// Blocks shorter than this are too short for a vector kernel.
const SHORT_BLOCK: usize = 8;

impl<F: Field> Poly<F> {
    /// The inverse modulo `x^n`, or `None` if the constant term is zero. Newton's method finds it
    /// in `O(M(n))`.
    pub fn series_inverse(&self, n: usize) -> Option<Self> {
        let field = &self.field;
        let mut inverse = vec![field.zero(); n.max(1)];
        inverse[0] = field.inv(self.coefficient(0))?;
        inverse.truncate(n);
        let minus_one = field.neg(field.one());
        for halvings in (0..n.next_power_of_two().ilog2()).rev() {
            let len = n.div_ceil(1 << halvings);
            let (known, new) = inverse[..len].split_at_mut(len.div_ceil(2));
            let mut error = vec![field.zero(); new.len()];
            add_product_window(field, &mut error, known.len(), &self.coefficients, known);
            field.scale(&mut error, minus_one);
            add_product(field, new, &error, known);
        }
        Some(self.sibling(inverse))
    }

    /// The polynomial `self(x + a)`, in `O(M(n))` if the characteristic exceeds the degree and in
    /// `O(M(n) log n)` always.
    pub fn taylor_shift(&self, mut a: F::Element) -> Self {
        let field = &self.field;
        let mut coefficients = self.coefficients.clone();
        // Since (x + a)^p = x^p + a^p, each base-p digit of the exponents is shifted on its own.
        let radix = usize::try_from(field.characteristic()).unwrap_or(usize::MAX);
        let mut stride = 1;
        while stride < self.len() && !field.is_zero(a) {
            let group_len = stride.saturating_mul(radix);
            let digits = radix.min(self.len().div_ceil(stride));
            let groups = coefficients.chunks_mut(group_len);
            if digits <= HORNER_SHIFT_CUTOFF * stride.min(SHORT_BLOCK) {
                groups.for_each(|group| shift_blocks(field, group, stride, a));
            } else {
                let shift = FactorialShift::new(field, digits, a);
                for group in groups {
                    (0..stride.min(group.len())).for_each(|i| shift.apply(&mut group[i..], stride));
                }
            }
            stride = group_len;
            a = field.pow(a, field.characteristic());
        }
        self.sibling(coefficients)
    }

    /// The polynomial `self(inner(x))`, in `O(M(n) log n)` for a result of degree `n`.
    pub fn compose(&self, inner: &Self) -> Self {
        self.assert_same_field(inner);
        let field = &self.field;
        let mut parts: Vec<_> =
            self.coefficients.iter().map(|&c| Self::constant(field, c)).collect();
        let mut power = inner.clone();
        while parts.len() > 1 {
            let joined = parts.chunks(2).map(|pair| match pair {
                [low, high] => high * &power + low,
                _ => pair[0].clone(),
            });
            parts = joined.collect();
            if parts.len() > 1 {
                power = &power * &power;
            }
        }
        parts.pop().unwrap_or_else(|| Self::zero(field))
    }
}

/// Horner's Taylor shift of a polynomial whose coefficients are blocks of `stride` elements.
fn shift_blocks<F: Field>(field: &F, group: &mut [F::Element], stride: usize, a: F::Element) {
    let blocks = group.len().div_ceil(stride);
    for lowest in 1..blocks {
        for block in (lowest..blocks).rev() {
            let (low, high) = group[(block - 1) * stride..].split_at_mut(stride);
            let high = &high[..stride.min(high.len())];
            if stride >= SHORT_BLOCK {
                field.add_scaled(&mut low[..high.len()], a, high);
            } else {
                low.iter_mut().zip(high).for_each(|(y, &x)| *y = field.add(*y, field.mul(a, x)));
            }
        }
    }
}

/// The Taylor shift as one product, for degrees below the characteristic.
struct FactorialShift<'a, F: Field> {
    field: &'a F,
    factorials: Vec<F::Element>,
    inverse_factorials: Vec<F::Element>,
    /// The series `exp(a x)`.
    exponential: Vec<F::Element>,
}

impl<'a, F: Field> FactorialShift<'a, F> {
    fn new(field: &'a F, len: usize, a: F::Element) -> Self {
        let mut factorials = vec![field.one(); len];
        let mut exponential = factorials.clone();
        for k in 1..len {
            factorials[k] = field.mul(factorials[k - 1], field.integer(k as i64));
            exponential[k] = field.mul(exponential[k - 1], a);
        }
        let last =
            field.inv(factorials[len - 1]).expect("the factors are below the characteristic");
        let mut inverse_factorials = vec![last; len];
        for k in (1..len).rev() {
            inverse_factorials[k - 1] = field.mul(inverse_factorials[k], field.integer(k as i64));
        }
        field.mul_assign(&mut exponential, &inverse_factorials);
        Self { field, factorials, inverse_factorials, exponential }
    }

    /// Shifts the polynomial whose coefficients are every `stride`-th element of `data`.
    fn apply(&self, data: &mut [F::Element], stride: usize) {
        let field = self.field;
        let mut weighted: Vec<_> = data.iter().step_by(stride).copied().collect();
        let len = weighted.len();
        field.mul_assign(&mut weighted, &self.factorials[..len]);
        weighted.reverse();
        let mut shifted = vec![field.zero(); len];
        add_product(field, &mut shifted, &weighted, &self.exponential);
        shifted.reverse();
        field.mul_assign(&mut shifted, &self.inverse_factorials[..len]);
        data.iter_mut().step_by(stride).zip(shifted).for_each(|(target, c)| *target = c);
    }
}
