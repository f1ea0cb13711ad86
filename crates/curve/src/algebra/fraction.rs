//! The value of an expression as a fraction of polynomials in several variables.

use std::cell::Cell;

use agcodes_field::{Expression, Interpreter, ParseError};

use super::names::{Meaning, Names};
use super::polynomial::{Labels, MAX_VARIABLES, Polynomial, power_of};
use crate::limits::MAX_EQUATION_DEGREE;

/// The products of terms that one text may ask for, so that reading takes about a second at most.
const WORK_BUDGET: u64 = 1 << 22;

/// A constant times powers of distinct polynomials. Keeping a denominator in the factors in which
/// it was typed gives sums their least common denominator without a gcd.
#[derive(Clone)]
pub(super) struct Product {
    constant: u64,
    factors: Vec<Factor>,
}

#[derive(Clone)]
struct Factor {
    base: Polynomial,
    exponent: i64,
}

impl Product {
    fn constant(label: u64) -> Self {
        Self { constant: label, factors: Vec::new() }
    }

    fn of(base: Polynomial) -> Self {
        match base.as_constant() {
            Some(label) => Self::constant(label),
            None => Self { constant: 1, factors: vec![Factor { base, exponent: 1 }] },
        }
    }

    fn exponent(&self, base: &Polynomial) -> i64 {
        self.factors.iter().find(|factor| factor.base == *base).map_or(0, |factor| factor.exponent)
    }

    fn include(&mut self, base: Polynomial, exponent: i64) {
        match self.factors.iter_mut().find(|factor| factor.base == base) {
            Some(factor) => factor.exponent += exponent,
            None => self.factors.push(Factor { base, exponent }),
        }
        self.factors.retain(|factor| factor.exponent != 0);
    }

    /// Refuses the power if its numerator or denominator has too high a degree in some variable.
    fn check_power(&self, power: u64) -> Result<(), String> {
        let mut totals = [[0u128; MAX_VARIABLES]; 2];
        for Factor { base, exponent } in &self.factors {
            for (total, degree) in totals[usize::from(*exponent < 0)].iter_mut().zip(base.degrees())
            {
                *total += u128::from(degree) * u128::from(exponent.unsigned_abs());
            }
        }
        let degree = totals.as_flattened().iter().max().map_or(0, |d| d * u128::from(power));
        if degree > MAX_EQUATION_DEGREE as u128 {
            return Err(format!("the degree is {degree}; the limit is {MAX_EQUATION_DEGREE}"));
        }
        Ok(())
    }
}

struct Reader<'a> {
    field: &'a dyn Labels,
    names: &'a Names,
    work: Cell<u64>,
}

/// The numerator and the factors of the denominator, none of which divides the numerator.
pub(super) fn read_fraction(
    expression: &Expression,
    names: &Names,
    field: &dyn Labels,
) -> Result<(Polynomial, Vec<Polynomial>), ParseError> {
    let reader = Reader { field, names, work: Cell::new(0) };
    let value = expression.evaluate(&reader)?;
    reader.lowest_terms(value).map_err(|message| ParseError::new(1, message))
}

impl Reader<'_> {
    fn spend(&self, work: usize) -> Result<(), String> {
        self.work.set(self.work.get().saturating_add(work as u64));
        if self.work.get() > WORK_BUDGET {
            return Err("the expression is too large to multiply out".to_owned());
        }
        Ok(())
    }

    /// Multiplies out a product without a denominator.
    fn expand(&self, mut product: Product) -> Result<Polynomial, String> {
        // A long sum passes here for each of its terms, and is neither copied nor checked again.
        if let ([Factor { exponent: 1, .. }], 1) = (&product.factors[..], product.constant) {
            return Ok(product.factors.remove(0).base);
        }
        product.check_power(1)?;
        let mut result = Polynomial::term([0; MAX_VARIABLES], product.constant);
        for Factor { base, exponent } in &product.factors {
            let (mut terms, mut repeats) = (base.terms(), *exponent);
            if let [(exponents, label)] = &mut terms[..] {
                *exponents = exponents.map(|e| e * *exponent as u32);
                (*label, repeats) = (self.field.pow(*label, *exponent), 1);
            }
            for _ in 0..repeats {
                self.spend(result.len() * terms.len())?;
                let old = std::mem::take(&mut result);
                for &term in &terms {
                    result.add_multiple(&old, term, self.field);
                }
            }
        }
        Ok(result)
    }

    fn exact_quotient(&self, a: &Polynomial, b: &Polynomial) -> Result<Option<Polynomial>, String> {
        let (mut rest, mut quotient, bounds) = (a.clone(), Polynomial::default(), a.degrees());
        self.spend(a.len())?;
        while let Some((shift, label)) = rest.leading_quotient(b, self.field) {
            if shift.iter().zip(&bounds).any(|(exponent, bound)| exponent > bound) {
                break;
            }
            self.spend(b.len())?;
            quotient.insert(shift, label);
            rest.add_multiple(b, (shift, self.field.neg(label)), self.field);
        }
        Ok(rest.is_zero().then_some(quotient))
    }

    fn lowest_terms(&self, mut value: Product) -> Result<(Polynomial, Vec<Polynomial>), String> {
        let below: Vec<_> = value.factors.extract_if(.., |factor| factor.exponent < 0).collect();
        let (mut numerator, mut denominator) = (self.expand(value)?, Vec::new());
        for Factor { base, mut exponent } in below {
            while exponent < 0
                && let Some(quotient) = self.exact_quotient(&numerator, &base)?
            {
                (numerator, exponent) = (quotient, exponent + 1);
            }
            denominator.extend(std::iter::repeat_n(base, exponent.unsigned_abs() as usize));
        }
        Ok((numerator, denominator))
    }
}

impl Interpreter for Reader<'_> {
    type Value = Product;

    fn integer(&self, n: u64) -> Result<Product, String> {
        Ok(Product::constant(self.field.integer(n)))
    }

    fn symbol(&self, name: &str) -> Result<Product, String> {
        Ok(match self.names.meaning(name, self.field)? {
            Meaning::Variable(index) => Product::of(Polynomial::term(power_of(index, 1), 1)),
            Meaning::Constant(label) => Product::constant(label),
        })
    }

    fn add(&self, mut a: Product, mut b: Product) -> Result<Product, String> {
        let mut below = Product::constant(1);
        for Factor { base, exponent } in a.factors.iter().chain(&b.factors) {
            if *exponent < 0 && *exponent < below.exponent(base) {
                below.include(base.clone(), exponent - below.exponent(base));
            }
        }
        for Factor { base, exponent } in &below.factors {
            a.include(base.clone(), -exponent);
            b.include(base.clone(), -exponent);
        }
        let (mut sum, summand) = (self.expand(a)?, self.expand(b)?);
        self.spend(summand.len())?;
        sum.add_multiple(&summand, ([0; MAX_VARIABLES], 1), self.field);
        if below.factors.is_empty() {
            Ok(Product::of(sum))
        } else {
            self.mul(Product::of(sum), below)
        }
    }

    fn sub(&self, a: Product, b: Product) -> Result<Product, String> {
        self.add(a, self.neg(b)?)
    }

    fn mul(&self, mut a: Product, b: Product) -> Result<Product, String> {
        a.constant = self.field.mul(a.constant, b.constant);
        if a.constant == 0 {
            return Ok(Product::constant(0));
        }
        for Factor { base, exponent } in b.factors {
            a.include(base, exponent);
        }
        self.spend(a.factors.iter().map(|factor| factor.base.len()).sum())?;
        a.check_power(1).map(|()| a)
    }

    fn div(&self, a: Product, b: Product) -> Result<Product, String> {
        self.mul(a, self.pow(b, -1)?)
    }

    fn neg(&self, a: Product) -> Result<Product, String> {
        Ok(Product { constant: self.field.neg(a.constant), ..a })
    }

    fn pow(&self, mut a: Product, exponent: i64) -> Result<Product, String> {
        match exponent {
            0 => return Ok(Product::constant(1)),
            ..0 if a.constant == 0 => return Err("division by zero".to_owned()),
            _ => a.check_power(exponent.unsigned_abs())?,
        }
        a.constant = self.field.pow(a.constant, exponent);
        for factor in &mut a.factors {
            factor.exponent *= exponent;
        }
        Ok(a)
    }
}
