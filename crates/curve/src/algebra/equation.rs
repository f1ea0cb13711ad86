//! Plane equations.

use std::fmt;

use agcodes_field::Field;
use agcodes_polymat::Poly;

use super::names::Names;
use super::polynomial::{ByLabel, Polynomial, format_univariate, power_of};
use super::reading::{Reading, read_plane};
use crate::error::{CurveError, check_limit};
use crate::limits::MAX_EQUATION_DEGREE;
use crate::support::{common_factor, debug_as_display, max_degree, quotient, trim};

/// A plane equation `f(x, y) = 0`, kept as a polynomial in `y` over `F[x]`.
///
/// It is scaled so that its leading term, by `y` and then by `x`, has coefficient one. It prints
/// in the names that it was typed in, and compares equal whatever they are.
///
/// ```
/// use agcodes_curve::Equation;
/// use agcodes_field::Field8;
///
/// let equation = Equation::parse(&Field8::new(7)?, "y² + y = x + 1/x")?;
/// assert_eq!(equation.to_string(), "x*y^2 + x*y = x^2 + 1");
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
#[derive(Clone)]
pub struct Equation<F: Field> {
    coefficients: Vec<Poly<F>>,
    names: Names,
}

impl<F: Field> Equation<F> {
    /// The equation with the given coefficients of `1, y, y², …`.
    ///
    /// # Errors
    /// A variable is missing and the equation is not linear, the coefficients lie over different fields, or a degree is past
    /// [`MAX_EQUATION_DEGREE`].
    pub fn new(mut coefficients: Vec<Poly<F>>) -> Result<Self, CurveError> {
        trim(&mut coefficients);
        let (x_degree, y_degree) =
            (max_degree(&coefficients), coefficients.len().saturating_sub(1));
        match (x_degree, y_degree) {
            (0, 0) => return Err(CurveError::ConstantEquation),
            (0, 2..) => return Err(CurveError::UnivariateEquation { missing: 'x' }),
            (2.., 0) => return Err(CurveError::UnivariateEquation { missing: 'y' }),
            _ => check_limit(
                "the degree of the equation",
                x_degree.max(y_degree),
                MAX_EQUATION_DEGREE,
            )?,
        }
        let field = coefficients[0].field();
        if let Some(other) = coefficients.iter().find(|c| c.field() != field) {
            return Err(CurveError::Foreign(format!("the coefficient {other}")));
        }
        let leading = coefficients[y_degree].leading_coefficient();
        let scale = leading.and_then(|c| field.inv(c)).expect("the last coefficient is nonzero");
        let coefficients = coefficients.iter().map(|c| c.scaled(scale)).collect();
        Ok(Self { coefficients, names: Names::default() })
    }

    /// Reads an equation, or the word `line`. Without `=`, the expression equals zero.
    ///
    /// Its two variables may have any names: `x` is the first, `y` the second, and others go by the
    /// alphabet. In a homogeneous equation in three variables, the last is set to 1. Integers are
    /// reduced modulo the characteristic, `a` is the generator of the field, and denominators are
    /// multiplied out. See [`Expression`](agcodes_field::Expression) for the syntax.
    ///
    /// # Errors
    /// Bad syntax, an unknown name, or as for [`Equation::new`].
    pub fn parse(field: &F, text: &str) -> Result<Self, CurveError> {
        if text.trim().eq_ignore_ascii_case("line") {
            return Ok(Self::line(field));
        }
        Self::from_reading(field, &read_plane(text, &ByLabel(field))?)
    }

    pub(crate) fn from_reading(field: &F, reading: &Reading) -> Result<Self, CurveError> {
        let mut coefficients = dense(field, &reading.numerator);
        for factor in &reading.denominator {
            if let [in_x] = &dense(field, factor)[..] {
                let common = common_factor(in_x, &coefficients);
                for coefficient in &mut coefficients {
                    *coefficient = quotient(coefficient, &common);
                }
            }
        }
        Ok(Self::new(coefficients)?.named(reading.names.clone()))
    }

    pub(crate) fn named(self, names: Names) -> Self {
        Self { names, ..self }
    }

    pub(crate) fn names(&self) -> &Names {
        &self.names
    }

    /// The projective line, as the axis `y = 0`.
    pub fn line(field: &F) -> Self {
        Self { coefficients: vec![Poly::zero(field), Poly::one(field)], names: Names::default() }
    }

    /// Whether this is [`Equation::line`].
    pub fn is_line(&self) -> bool {
        self.y_degree() == 1 && self.x_degree() == 0 && self.coefficients[0].is_zero()
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &F {
        self.coefficients[0].field()
    }

    /// The coefficients of `1, y, y², …`; the last is nonzero.
    pub fn coefficients(&self) -> &[Poly<F>] {
        &self.coefficients
    }

    /// The degree in `x`.
    pub fn x_degree(&self) -> usize {
        max_degree(&self.coefficients)
    }

    /// The degree in `y`.
    pub fn y_degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The value `f(x, y)`.
    pub fn evaluate(&self, x: F::Element, y: F::Element) -> F::Element {
        self.fibre(x).evaluate(y)
    }

    /// `f(x, ·)`, a polynomial in `y`.
    pub(crate) fn fibre(&self, x: F::Element) -> Poly<F> {
        Poly::new(self.field(), self.coefficients.iter().map(|c| c.evaluate(x)).collect())
    }

    pub(crate) fn polynomial(&self) -> Polynomial {
        let mut polynomial = Polynomial::default();
        for (j, coefficient) in self.coefficients.iter().enumerate() {
            for (i, label) in coefficient.labels().into_iter().enumerate() {
                let mut exponents = power_of(1, j);
                exponents[0] = i as u32;
                polynomial.insert(exponents, label);
            }
        }
        polynomial
    }

    /// `f(y, x)`.
    pub(crate) fn transposed(&self) -> Self {
        let column = |i| {
            Poly::new(self.field(), self.coefficients.iter().map(|c| c.coefficient(i)).collect())
        };
        Self::new((0..=self.x_degree()).map(column).collect()).expect("the degrees are the same")
    }
}

impl<F: Field> fmt::Display for Equation<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_line() {
            return formatter.write_str("line");
        }
        let field = ByLabel(self.field());
        formatter.write_str(&self.polynomial().format_equation(&self.names.variables, &field))
    }
}
debug_as_display!(Equation);

impl<F: Field> PartialEq for Equation<F> {
    fn eq(&self, other: &Self) -> bool {
        self.coefficients == other.coefficients
    }
}

impl<F: Field> Eq for Equation<F> {}

/// The coefficients of `1, y, y², …` in a polynomial in two variables.
pub(crate) fn dense<F: Field>(field: &F, polynomial: &Polynomial) -> Vec<Poly<F>> {
    let mut coefficients = Vec::new();
    for coefficient in polynomial.coefficients_of(1) {
        let mut dense = vec![field.zero(); coefficient.degrees()[0] as usize + 1];
        for (exponents, label) in coefficient.terms() {
            dense[exponents[0] as usize] = ByLabel(field).element(label);
        }
        coefficients.push(Poly::new(field, dense));
    }
    coefficients
}

/// A polynomial in the variable of this name, highest term first.
pub(crate) fn format_in<F: Field>(poly: &Poly<F>, name: &str) -> String {
    format_univariate(&poly.labels(), name, &ByLabel(poly.field()))
}
