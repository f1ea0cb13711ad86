//! Reading equations and functions from arithmetic expressions.

use std::cell::Cell;

use agcodes_field::{Expression, Field, Interpreter, named_element};
use agcodes_polymat::Poly;

use crate::algebra::equation::Equation;
use crate::algebra::function::Function;
use crate::error::CurveError;
use crate::limits::{MAX_EQUATION_DEGREE, MAX_FUNCTION_DEGREE};
use crate::model::curve::Curve;
use crate::support::{common_factor, convolve, degree, max_degree, nonzero, quotient, trim};

/// The field operations that one text may ask for, so that reading takes about a second at most.
const WORK_BUDGET: u64 = 1 << 30;

/// What handling a polynomial costs beside its coefficients, in field operations.
const POLYNOMIAL_OVERHEAD: u64 = 16;

impl<F: Field> Equation<F> {
    /// Reads an equation in `x` and `y`, or the word `line`. Without `=`, the expression equals zero.
    ///
    /// Integers are reduced modulo the characteristic, and `a` is the generator of the field.
    /// Denominators in `x` alone are multiplied out. See [`Expression`] for the syntax.
    ///
    /// # Errors
    /// Bad syntax, an unknown name, or as for [`Equation::new`].
    pub fn parse(field: &F, text: &str) -> Result<Self, CurveError> {
        if text.trim().eq_ignore_ascii_case("line") {
            return Ok(Self::line(field));
        }
        let reader = Reader::new(Polynomials(field), MAX_EQUATION_DEGREE);
        Self::new(Expression::parse(text)?.evaluate(&reader)?.numerator)
    }
}

impl<F: Field> Curve<F> {
    /// Reads a rational function of `x` and `y`, as in an equation.
    ///
    /// # Errors
    /// Bad syntax, an unknown name, division by zero, or a degree past [`MAX_FUNCTION_DEGREE`].
    pub fn parse_function(&self, text: &str) -> Result<Function<F>, CurveError> {
        Ok(self.read_function(text)?)
    }

    pub(crate) fn read_function(
        &self,
        text: &str,
    ) -> Result<Function<F>, agcodes_field::ParseError> {
        let expression = Expression::parse(text)?;
        if let Some(offset) = text.find('=') {
            return Err(agcodes_field::ParseError::at(
                text,
                offset,
                "expected a function, not an equation",
            ));
        }
        expression.evaluate(&Reader::new(self, MAX_FUNCTION_DEGREE))
    }
}

/// Where the values of an expression lie: fractions whose denominators are polynomials in `x`.
trait Ring<F: Field> {
    type Value: Clone;

    fn field(&self) -> &F;
    /// A polynomial in the variable of the denominators.
    fn polynomial(&self, poly: Poly<F>) -> Self::Value;
    fn variable(&self, is_y: bool) -> Result<Self::Value, String>;
    fn parts<'a>(&self, a: &'a Self::Value) -> (&'a [Poly<F>], &'a Poly<F>);
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn inverse(&self, a: &Self::Value) -> Result<Self::Value, String>;

    fn constant(&self, c: F::Element) -> Self::Value {
        self.polynomial(Poly::constant(self.field(), c))
    }
}

/// Evaluates in a [`Ring`], and refuses large degrees and long computations before they start.
struct Reader<R, F> {
    ring: R,
    max_degree: usize,
    work: Cell<u64>,
    field: std::marker::PhantomData<F>,
}

impl<F: Field, R: Ring<F>> Reader<R, F> {
    fn new(ring: R, max_degree: usize) -> Self {
        Self { ring, max_degree, work: Cell::new(0), field: std::marker::PhantomData }
    }

    /// The number of coefficients, with a surcharge for each polynomial.
    fn size(&self, a: &R::Value) -> u64 {
        let (numerator, denominator) = self.ring.parts(a);
        let terms = nonzero(numerator).map(|(_, c)| degree(c) as u64 + POLYNOMIAL_OVERHEAD);
        terms.sum::<u64>() + (numerator.len() + degree(denominator)) as u64
    }

    /// The largest degree in either variable.
    fn height(&self, a: &R::Value) -> usize {
        let (numerator, denominator) = self.ring.parts(a);
        max_degree(numerator)
            .max(degree(denominator))
            .max(nonzero(numerator).next_back().map_or(0, |(j, _)| j))
    }

    fn spend(&self, work: u64) -> Result<(), String> {
        self.work.set(
            self.work.get().saturating_add(work).saturating_add(4 * POLYNOMIAL_OVERHEAD.pow(2)),
        );
        if self.work.get() > WORK_BUDGET {
            Err("the expression is too large to multiply out".to_owned())
        } else {
            Ok(())
        }
    }

    fn check_degree(&self, degree: u128) -> Result<(), String> {
        if degree > self.max_degree as u128 {
            return Err(format!("the degree is {degree}; the limit is {}", self.max_degree));
        }
        Ok(())
    }

    fn checked(&self, a: R::Value) -> Result<R::Value, String> {
        self.check_degree(self.height(&a) as u128).map(|()| a)
    }

    fn inverse(&self, a: &R::Value) -> Result<R::Value, String> {
        let numerator = self.ring.parts(a).0;
        let Some((top, _)) = nonzero(numerator).next_back() else {
            return Err("division by zero".to_owned());
        };
        if top > 0 {
            self.spend(
                self.size(a).saturating_pow(2).saturating_mul((numerator.len() as u64).pow(2)),
            )?;
        }
        self.checked(self.ring.inverse(a)?)
    }
}

impl<F: Field, R: Ring<F>> Interpreter for Reader<R, F> {
    type Value = R::Value;

    fn integer(&self, n: u64) -> Result<R::Value, String> {
        let field = self.ring.field();
        Ok(self.ring.constant(field.integer((n % field.characteristic()) as i64)))
    }

    fn symbol(&self, name: &str) -> Result<R::Value, String> {
        match name {
            "x" | "X" => self.ring.variable(false),
            "y" | "Y" => self.ring.variable(true),
            _ => match named_element(self.ring.field(), name) {
                Ok(element) => Ok(self.ring.constant(element)),
                Err(message) => Err(format!("{message}; the variables are x and y")),
            },
        }
    }

    fn add(&self, a: R::Value, b: R::Value) -> Result<R::Value, String> {
        let denominators = degree(self.ring.parts(&a).1) + degree(self.ring.parts(&b).1);
        self.spend((self.size(&a) + self.size(&b)) * (denominators as u64 + 1))?;
        self.checked(self.ring.add(&a, &b))
    }

    fn sub(&self, a: R::Value, b: R::Value) -> Result<R::Value, String> {
        self.add(a, self.neg(b)?)
    }

    fn mul(&self, a: R::Value, b: R::Value) -> Result<R::Value, String> {
        self.spend(self.size(&a) * self.size(&b))?;
        self.checked(self.ring.mul(&a, &b))
    }

    fn div(&self, a: R::Value, b: R::Value) -> Result<R::Value, String> {
        self.mul(a, self.inverse(&b)?)
    }

    fn neg(&self, a: R::Value) -> Result<R::Value, String> {
        self.mul(a, self.ring.constant(self.ring.field().integer(-1)))
    }

    fn pow(&self, a: R::Value, exponent: i64) -> Result<R::Value, String> {
        let (base, exponent) =
            (if exponent < 0 { self.inverse(&a)? } else { a }, exponent.unsigned_abs());
        self.check_degree(self.height(&base) as u128 * u128::from(exponent))?;
        let (field, (numerator, denominator)) = (self.ring.field(), self.ring.parts(&base));
        let is_x = denominator.is_one() && nonzero(numerator).eq([(0, &Poly::x(field))]);
        match exponent {
            _ if is_x || exponent == 0 => {
                self.spend(exponent)?;
                Ok(self.ring.polynomial(Poly::monomial(field, field.one(), exponent as usize)))
            }
            _ => {
                crate::support::power(&Ok(base), exponent, |a, b| self.mul(a.clone()?, b.clone()?))
            }
        }
    }
}

/// The ring `F(x)[y]`.
struct Polynomials<'a, F>(&'a F);

#[derive(Clone)]
struct Fraction<F: Field> {
    numerator: Vec<Poly<F>>,
    denominator: Poly<F>,
}

impl<F: Field> Fraction<F> {
    fn new(mut numerator: Vec<Poly<F>>, mut denominator: Poly<F>) -> Self {
        trim(&mut numerator);
        let common = common_factor(&denominator, &numerator);
        if degree(&common) > 0 {
            numerator.iter_mut().chain([&mut denominator]).for_each(|c| *c = quotient(c, &common));
        }
        Self { numerator, denominator }
    }
}

impl<F: Field> Ring<F> for Polynomials<'_, F> {
    type Value = Fraction<F>;

    fn field(&self) -> &F {
        self.0
    }

    fn polynomial(&self, poly: Poly<F>) -> Fraction<F> {
        Fraction::new(vec![poly], Poly::one(self.0))
    }

    fn variable(&self, is_y: bool) -> Result<Fraction<F>, String> {
        let numerator =
            if is_y { vec![Poly::zero(self.0), Poly::one(self.0)] } else { vec![Poly::x(self.0)] };
        Ok(Fraction::new(numerator, Poly::one(self.0)))
    }

    fn parts<'a>(&self, a: &'a Fraction<F>) -> (&'a [Poly<F>], &'a Poly<F>) {
        (&a.numerator, &a.denominator)
    }

    fn add(&self, a: &Fraction<F>, b: &Fraction<F>) -> Fraction<F> {
        let mut sum = vec![Poly::zero(self.0); a.numerator.len().max(b.numerator.len())];
        for (own, other) in [(a, b), (b, a)] {
            nonzero(&own.numerator).for_each(|(j, c)| sum[j] += &(c * &other.denominator));
        }
        Fraction::new(sum, &a.denominator * &b.denominator)
    }

    fn mul(&self, a: &Fraction<F>, b: &Fraction<F>) -> Fraction<F> {
        Fraction::new(convolve(self.0, &a.numerator, &b.numerator), &a.denominator * &b.denominator)
    }

    fn inverse(&self, a: &Fraction<F>) -> Result<Fraction<F>, String> {
        match &a.numerator[..] {
            [in_x] => Ok(Fraction::new(vec![a.denominator.clone()], in_x.clone())),
            _ => Err("a denominator in an equation may not contain y: multiply it out".to_owned()),
        }
    }
}

impl<F: Field> Ring<F> for &Curve<F> {
    type Value = Function<F>;

    fn field(&self) -> &F {
        self.algebra().field()
    }

    fn polynomial(&self, poly: Poly<F>) -> Function<F> {
        Function::integral(self.algebra(), vec![poly])
    }

    fn variable(&self, is_y: bool) -> Result<Function<F>, String> {
        match is_y {
            true if self.equation().is_line() => Err("the line has no y".to_owned()),
            true => Ok(self.y()),
            false => Ok(self.x()),
        }
    }

    fn parts<'a>(&self, a: &'a Function<F>) -> (&'a [Poly<F>], &'a Poly<F>) {
        (a.coordinates(), a.denominator())
    }

    fn add(&self, a: &Function<F>, b: &Function<F>) -> Function<F> {
        a + b
    }

    fn mul(&self, a: &Function<F>, b: &Function<F>) -> Function<F> {
        a * b
    }

    fn inverse(&self, a: &Function<F>) -> Result<Function<F>, String> {
        a.inverse().ok_or_else(|| "division by zero".to_owned())
    }
}
