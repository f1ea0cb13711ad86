//! Division by a fixed number.

/// A divisor with its reciprocals, so that division is a few multiplications.
///
/// ```
/// let goldilocks = agcodes_field::Barrett::new(0xffff_ffff_0000_0001);
/// assert_eq!(goldilocks.mul(1 << 48, 1 << 48), 0xffff_ffff_0000_0000);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Barrett {
    divisor: u64,
    reciprocal: u64,
    /// The shift that sets the divisor's top bit, and the low word of 2^128 over the result.
    shift: u32,
    wide_reciprocal: u64,
}

impl Barrett {
    /// Prepares `divisor`. Panics if it is 0.
    pub fn new(divisor: u64) -> Self {
        let (reciprocal, shift) = (u64::MAX / divisor, divisor.leading_zeros());
        let wide_reciprocal = (u128::MAX / u128::from(divisor << shift)) as u64;
        Self { divisor, reciprocal, shift, wide_reciprocal }
    }

    /// The divisor.
    #[inline]
    pub fn divisor(&self) -> u64 {
        self.divisor
    }

    /// The quotient and the remainder of `n`.
    #[inline]
    pub fn div_rem(&self, n: u64) -> (u64, u64) {
        let quotient = ((u128::from(n) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = n - quotient * self.divisor;
        (quotient + u64::from(rest >= self.divisor), rest.min(rest.wrapping_sub(self.divisor)))
    }

    /// The remainder of `n`.
    #[inline]
    pub fn rem(&self, n: u64) -> u64 {
        self.div_rem(n).1
    }

    /// The remainder of an `n` below 2^64 times the divisor, and an unspecified number for others.
    #[inline]
    pub fn wide_rem(&self, n: u128) -> u64 {
        // Möller and Granlund's division of two words by one.
        let (n, divisor) = (n << (self.shift % 64), self.divisor << self.shift);
        let estimate = ((n >> 64) * u128::from(self.wide_reciprocal)).wrapping_add(n);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (n as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = std::hint::select_unpredictable(
            rest > estimate as u64,
            rest.wrapping_add(divisor),
            rest,
        );
        rest.min(rest.wrapping_sub(divisor)) >> self.shift
    }

    /// The remainder of a product with a factor below the divisor.
    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.wide_rem(u128::from(a) * u128::from(b))
    }

    /// The remainder of a power.
    pub fn pow(&self, base: u64, exponent: u64) -> u64 {
        super::power(self.rem(1), self.rem(base), exponent, |a, b| self.mul(a, b))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;

    #[test]
    fn agrees_with_division() {
        let mut random = Random::new(1);
        for divisor in [1, 2, 3, 251, 65536, 4_294_967_291, (1 << 62) - 57, 1 << 63, u64::MAX - 58]
        {
            let barrett = Barrett::new(divisor);
            let edges = [0, 1, divisor - 1, divisor, divisor.wrapping_mul(3), u64::MAX];
            for n in edges.into_iter().chain((0..200).map(|_| random.below(u64::MAX))) {
                assert_eq!(barrett.div_rem(n), (n / divisor, n % divisor));
                for high in [0, divisor - 1, n % divisor] {
                    let wide = u128::from(high) << 64 | u128::from(n);
                    assert_eq!(u128::from(barrett.wide_rem(wide)), wide % u128::from(divisor));
                }
            }
        }
    }
}
