//! Moduli of field extensions as text.

use std::cell::OnceCell;

use super::names::Constant;
use super::{Expression, Interpreter, ParseError, literal, quoted};
use crate::integer::{digits, least_primitive_root, mul_mod, pow_mod, prime_power};

/// No field whose order fits 64 bits has a modulus of higher degree.
const MAX_DEGREE: usize = 64;

/// Reads a modulus for the field of the given order, as coefficients over GF(p), lowest first.
///
/// The text is a polynomial in any one variable (`a^4 + a + 1`, GAP's `x_1^4+x_1+Z(2)^0`) or its
/// label, the integer with the coefficients as base-p digits (`19`, `0x13`). Irreducibility is left
/// to the field's constructor.
///
/// # Errors
/// An order that is not a prime power, bad syntax, or a polynomial of the wrong degree.
pub fn parse_modulus(order: u64, text: &str) -> Result<Vec<u64>, ParseError> {
    let whole = |message| ParseError::new(1, message);
    let (p, degree) =
        prime_power(order).ok_or_else(|| whole(format!("{order} is not a prime power")))?;
    let coefficients = match literal(text.trim()) {
        Some(label) => {
            let label = label.map_err(whole)?;
            digits(label, p).take(label.checked_ilog(p).map_or(0, |top| top as usize + 1)).collect()
        }
        None => Expression::parse(text)?.evaluate(&Polynomials { p, variable: OnceCell::new() })?,
    };
    if coefficients.len() != degree as usize + 1 {
        return Err(whole(format!(
            "the modulus {} has degree {} over GF({p}), but GF({order}) needs degree {degree}",
            quoted(text.trim()),
            coefficients.len().saturating_sub(1),
        )));
    }
    Ok(coefficients)
}

/// GF(p)[x] in low degrees, where x is whichever name comes first.
struct Polynomials {
    p: u64,
    variable: OnceCell<String>,
}

impl Polynomials {
    /// `a + b * c`, without leading zeros.
    fn add_product(&self, mut a: Vec<u64>, b: &[u64], c: &[u64]) -> Result<Vec<u64>, String> {
        a.resize(a.len().max(b.len() + c.len()), 0);
        for (i, &left) in b.iter().enumerate() {
            for (sum, &right) in a[i..].iter_mut().zip(c) {
                *sum = ((u128::from(*sum) + u128::from(mul_mod(left, right, self.p)))
                    % u128::from(self.p)) as u64;
            }
        }
        a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
        if a.len() > MAX_DEGREE + 1 {
            return Err(format!("a modulus has degree at most {MAX_DEGREE}"));
        }
        Ok(a)
    }
}

impl Interpreter for Polynomials {
    type Value = Vec<u64>;

    fn integer(&self, n: u64) -> Result<Vec<u64>, String> {
        self.mul(vec![n], vec![1])
    }
    fn symbol(&self, name: &str) -> Result<Vec<u64>, String> {
        match Constant::of(name) {
            Some(Constant::Conway(order)) if order == self.p => {
                return self.integer(least_primitive_root(order));
            }
            Some(Constant::Residue { value, modulus }) if modulus == self.p => {
                return self.integer(value);
            }
            Some(Constant::Conway(_) | Constant::Residue { .. }) => {
                return Err(format!("{} is not in GF({})", quoted(name), self.p));
            }
            _ => {}
        }
        let variable = self.variable.get_or_init(|| name.to_lowercase());
        if *variable != name.to_lowercase() {
            return Err(format!(
                "a modulus has one variable, not both {} and {}",
                quoted(variable),
                quoted(name)
            ));
        }
        Ok(vec![0, 1])
    }
    fn add(&self, a: Vec<u64>, b: Vec<u64>) -> Result<Vec<u64>, String> {
        self.add_product(a, &b, &[1])
    }
    fn sub(&self, a: Vec<u64>, b: Vec<u64>) -> Result<Vec<u64>, String> {
        self.add_product(a, &b, &[self.p - 1])
    }
    fn mul(&self, a: Vec<u64>, b: Vec<u64>) -> Result<Vec<u64>, String> {
        self.add_product(Vec::new(), &a, &b)
    }
    fn div(&self, _: Vec<u64>, _: Vec<u64>) -> Result<Vec<u64>, String> {
        Err("a modulus is a polynomial, without division".to_owned())
    }
    fn neg(&self, a: Vec<u64>) -> Result<Vec<u64>, String> {
        self.sub(Vec::new(), a)
    }
    fn pow(&self, a: Vec<u64>, exponent: i64) -> Result<Vec<u64>, String> {
        if let ([constant], 0..) = (&a[..], exponent) {
            return Ok(vec![pow_mod(*constant, exponent as u64, self.p)]);
        }
        if !(0..=MAX_DEGREE as i64).contains(&exponent) {
            return Err(format!(
                "exponents in a modulus run from 0 to {MAX_DEGREE}, not {exponent}"
            ));
        }
        (0..exponent).try_fold(vec![1], |power, _| self.add_product(Vec::new(), &power, &a))
    }
}
