//! Number theory on 64-bit integers, and on polynomials that fit one.

mod barrett;
pub(crate) mod conway;
pub(crate) mod quotient;

pub use barrett::Barrett;
use num_integer::gcd;

/// No field but a prime field has a larger order than this, 2^63 − 1.
pub const MAX_ORDER: u64 = (1 << 63) - 1;
/// Every prime up to this, 2^64 − 1, has its prime field.
pub const MAX_CHARACTERISTIC: u64 = u64::MAX;

/// Primes with their exponents, by increasing prime.
pub(crate) type Factors = [(u64, u32)];

/// `base` to the power `exponent` in any monoid, by repeated squaring.
#[inline]
pub(crate) fn power<T: Copy>(one: T, base: T, exponent: u64, mul: impl Fn(T, T) -> T) -> T {
    let Some(top) = exponent.checked_ilog2() else { return one };
    (0..top).rev().fold(base, |value, bit| {
        let square = mul(value, value);
        if exponent >> bit & 1 == 1 { mul(square, base) } else { square }
    })
}

pub(crate) fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
    match a.checked_mul(b) {
        Some(product) => product % modulus,
        None => (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64,
    }
}

pub(crate) fn pow_mod(base: u64, exponent: u64, modulus: u64) -> u64 {
    Barrett::new(modulus).pow(base, exponent)
}

/// The inverse of a unit.
pub(crate) fn inverse_mod(a: u64, modulus: u64) -> u64 {
    // The cofactors alternate in sign, so their magnitudes and one sign are enough.
    let (mut r, mut s, mut is_negative) = ((modulus, a), (0, 1), false);
    while r.1 > 1 {
        let quotient = r.0 / r.1;
        r = (r.1, r.0 - quotient * r.1);
        (s, is_negative) = ((s.1, s.0 + quotient * s.1), !is_negative);
    }
    if is_negative { modulus - s.1 } else { s.1 }
}

/// The Miller–Rabin test, with bases that make it exact below 2^64.
fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let twos = (n - 1).trailing_zeros();
    n < 41 * 41
        || BASES.iter().all(|&base| {
            let first = pow_mod(base, (n - 1) >> twos, n);
            let squares = std::iter::successors(Some(first), |&x| Some(mul_mod(x, x, n)));
            first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
        })
}

/// A proper divisor of a composite number without small factors, by Pollard's rho method.
fn proper_divisor(n: u64) -> u64 {
    let attempt = |constant: u64| {
        let step = |x: u64| ((u128::from(x).pow(2) + u128::from(constant)) % u128::from(n)) as u64;
        let (mut slow, mut fast) = (2u64, step(2));
        loop {
            match gcd(slow.abs_diff(fast), n) {
                1 => (slow, fast) = (step(slow), step(step(fast))),
                divisor => return divisor,
            }
        }
    };
    (1..).map(attempt).find(|&divisor| divisor != n).expect("some constant splits a composite")
}

/// The factorisation of a positive integer.
pub(crate) fn factor(mut n: u64) -> Vec<(u64, u32)> {
    const TRIAL_LIMIT: u64 = 257;
    let mut primes = Vec::new();
    let mut trial = 2;
    while trial <= TRIAL_LIMIT && trial * trial <= n {
        if n.is_multiple_of(trial) {
            primes.push(trial);
            n /= trial;
        } else {
            trial += 1;
        }
    }
    let mut pending = Vec::from_iter((n > 1).then_some(n));
    while let Some(n) = pending.pop() {
        if n < trial * trial || is_prime(n) {
            primes.push(n);
        } else {
            let divisor = proper_divisor(n);
            pending.extend([divisor, n / divisor]);
        }
    }
    primes.sort_unstable();
    primes.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u32)).collect()
}

/// The prime p and the exponent m ≥ 1 with n = p^m, if there are any.
///
/// ```
/// assert_eq!(agcodes_field::prime_power(49), Some((7, 2)));
/// assert_eq!(agcodes_field::prime_power(6), None);
/// ```
pub fn prime_power(n: u64) -> Option<(u64, u32)> {
    match factor(n.max(1))[..] {
        [only] => Some(only),
        _ => None,
    }
}

/// The least generator of the units modulo a prime.
pub(crate) fn least_primitive_root(p: u64) -> u64 {
    let factors = factor(p - 1);
    let generates = |&g: &u64| factors.iter().all(|&(r, _)| pow_mod(g, (p - 1) / r, p) != 1);
    (1..p).find(generates).expect("the units modulo a prime are cyclic")
}

/// The labels to try for a primitive element. Those of a proper prime subfield cannot be one.
pub(crate) fn primitive_candidates(p: u64, order: u64) -> std::ops::Range<u64> {
    (if order == p { 1 } else { p })..order
}

/// The digits of `n`, low first, followed by endless zeros.
pub(crate) fn digits(mut n: u64, base: u64) -> impl Iterator<Item = u64> {
    std::iter::repeat_with(move || {
        let digit = n % base;
        n /= base;
        digit
    })
}

/// The number with these digits, low first.
pub(crate) fn from_digits(digits: &[u64], base: u64) -> u64 {
    digits.iter().rev().fold(0, |n, digit| n * base + digit)
}

/// A polynomial over GF(p) as users write it, such as `a^2 + 2*a + 2`.
pub(crate) fn polynomial_text(coefficients: &[u64]) -> String {
    let term = |(k, &c): (usize, &u64)| {
        let power = if k == 1 { "a".into() } else { format!("a^{k}") };
        match (k, c) {
            (_, 0) => None,
            (0, _) => Some(c.to_string()),
            (_, 1) => Some(power),
            _ => Some(format!("{c}*{power}")),
        }
    };
    coefficients.iter().enumerate().rev().filter_map(term).collect::<Vec<_>>().join(" + ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_are_prime_and_multiply_back() {
        let hard =
            [(1 << 62) - 1, 4_294_967_291 * 4_294_967_279, 263 * 263, 3_215_031_751, u64::MAX];
        for n in (1..3000).chain(hard) {
            let factors = factor(n);
            assert_eq!(factors.iter().map(|&(p, e)| p.pow(e)).product::<u64>(), n);
            assert!(factors.iter().all(|&(p, _)| (2..=p.isqrt()).all(|d| p % d != 0)), "{n}");
        }
        assert_eq!(prime_power(2_147_483_647u64.pow(2)), Some((2_147_483_647, 2)));
        assert_eq!([prime_power(0), prime_power(1)], [None, None]);
    }
}
