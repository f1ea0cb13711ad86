//! Reading functions from arithmetic expressions.

use std::cell::Cell;

use agcodes_field::{Field, Interpreter, ParseError};
use agcodes_polymat::Poly;

use super::Algebra;
use super::function::Function;
use super::names::Meaning;
use super::polynomial::{ByLabel, Labels};
use crate::limits::MAX_FUNCTION_DEGREE;
use crate::support::{degree, max_degree, nonzero};

/// The field operations that one text may ask for, so that reading takes about a second at most.
const WORK_BUDGET: u64 = 1 << 30;

/// What handling a polynomial costs beside its coefficients, in field operations.
const POLYNOMIAL_OVERHEAD: u64 = 16;

impl<F: Field> Algebra<F> {
    pub(crate) fn read_function(&self, text: &str) -> Result<Function<F>, ParseError> {
        let expression = self.0.names.parse(text)?;
        if expression.is_equation() {
            let offset = text.rfind('=').unwrap_or(0);
            return Err(ParseError::at(text, offset, "expected a function, not an equation"));
        }
        expression.evaluate(&Reader { algebra: self, budget: Budget(Cell::new(0)) })
    }
}

/// The work so far.
struct Budget(Cell<u64>);

impl Budget {
    fn spend(&self, work: u64) -> Result<(), String> {
        self.0
            .set(self.0.get().saturating_add(work).saturating_add(4 * POLYNOMIAL_OVERHEAD.pow(2)));
        if self.0.get() > WORK_BUDGET {
            return Err("the expression is too large to multiply out".to_owned());
        }
        Ok(())
    }
}

fn check_degree(degree: u128) -> Result<(), String> {
    if degree > MAX_FUNCTION_DEGREE as u128 {
        return Err(format!("the degree is {degree}; the limit is {MAX_FUNCTION_DEGREE}"));
    }
    Ok(())
}

/// Refuses large degrees and long computations before they start.
struct Reader<'a, F: Field> {
    algebra: &'a Algebra<F>,
    budget: Budget,
}

/// The number of coefficients, with a surcharge for each polynomial.
fn size<F: Field>(a: &Function<F>) -> u64 {
    let terms = nonzero(a.coordinates()).map(|(_, c)| degree(c) as u64 + POLYNOMIAL_OVERHEAD);
    terms.sum::<u64>() + (a.coordinates().len() + degree(a.denominator())) as u64
}

fn is_in_x<F: Field>(a: &Function<F>) -> bool {
    a.coordinates()[1..].iter().all(Poly::is_zero)
}

/// The degree in `x`, and at least 1 unless the function is constant.
fn height<F: Field>(a: &Function<F>) -> u128 {
    max_degree(a.coordinates()).max(degree(a.denominator())).max((!is_in_x(a)).into()) as u128
}

fn checked<F: Field>(a: Function<F>) -> Result<Function<F>, String> {
    check_degree(height(&a)).map(|()| a)
}

impl<F: Field> Reader<'_, F> {
    fn constant(&self, label: u64) -> Function<F> {
        Function::one(self.algebra).scaled(ByLabel(self.algebra.field()).element(label))
    }

    fn inverse(&self, a: &Function<F>) -> Result<Function<F>, String> {
        if !is_in_x(a) {
            let rank = self.algebra.degree() as u64;
            self.budget.spend(size(a).saturating_mul(rank).saturating_pow(2))?;
        }
        checked(a.inverse().ok_or("division by zero")?)
    }

    fn product(&self, a: &Function<F>, b: &Function<F>) -> Result<Function<F>, String> {
        self.budget.spend(size(a) * size(b))?;
        checked(a * b)
    }
}

impl<F: Field> Interpreter for Reader<'_, F> {
    type Value = Function<F>;

    fn integer(&self, n: u64) -> Result<Function<F>, String> {
        Ok(self.constant(ByLabel(self.algebra.field()).integer(n)))
    }

    fn symbol(&self, name: &str) -> Result<Function<F>, String> {
        match self.algebra.0.names.meaning(name, &ByLabel(self.algebra.field()))? {
            Meaning::Variable(1) if self.algebra.is_line() => Err("the line has no y".to_owned()),
            Meaning::Variable(index) => Ok(Function::variable(self.algebra, index)),
            Meaning::Constant(label) => Ok(self.constant(label)),
        }
    }

    fn add(&self, a: Function<F>, b: Function<F>) -> Result<Function<F>, String> {
        let denominators = degree(a.denominator()) + degree(b.denominator());
        self.budget.spend((size(&a) + size(&b)) * (denominators as u64 + 1))?;
        checked(&a + &b)
    }

    fn sub(&self, a: Function<F>, b: Function<F>) -> Result<Function<F>, String> {
        self.add(a, self.neg(b)?)
    }

    fn mul(&self, a: Function<F>, b: Function<F>) -> Result<Function<F>, String> {
        self.product(&a, &b)
    }

    fn div(&self, a: Function<F>, b: Function<F>) -> Result<Function<F>, String> {
        self.product(&a, &self.inverse(&b)?)
    }

    fn neg(&self, a: Function<F>) -> Result<Function<F>, String> {
        self.budget.spend(size(&a)).map(|()| -&a)
    }

    fn pow(&self, a: Function<F>, exponent: i64) -> Result<Function<F>, String> {
        let (base, exponent) =
            (if exponent < 0 { self.inverse(&a)? } else { a }, exponent.unsigned_abs());
        check_degree(height(&base) * u128::from(exponent))?;
        let field = self.algebra.field();
        let is_x = is_in_x(&base)
            && base.denominator().is_one()
            && base.coordinates()[0] == Poly::x(field);
        if is_x || exponent == 0 {
            self.budget.spend(exponent)?;
            let power = Poly::monomial(field, field.one(), exponent as usize);
            return Ok(Function::integral(self.algebra, vec![power]));
        }
        let mut power = base.clone();
        for bit in (0..exponent.ilog2()).rev() {
            power = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.product(&power, &base)?;
            }
        }
        Ok(power)
    }
}
