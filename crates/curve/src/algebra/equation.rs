//! Plane equations, and how polynomials in two variables are written.

use std::fmt;

use agcodes_field::{Field, format_element};
use agcodes_polymat::Poly;

use crate::error::{CurveError, check_limit};
use crate::limits::MAX_EQUATION_DEGREE;
use crate::support::{debug_as_display, max_degree, nonzero, trim};

/// A plane equation `f(x, y) = 0`, kept as a polynomial in `y` over `F[x]`.
///
/// It is scaled so that its leading term, by `y` and then by `x`, has coefficient one.
///
/// ```
/// use agcodes_curve::Equation;
/// use agcodes_field::Field8;
///
/// let equation = Equation::parse(&Field8::new(7)?, "y² + y = x + 1/x")?;
/// assert_eq!(equation.to_string(), "x*y^2 + x*y = x^2 + 1");
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Equation<F: Field> {
    coefficients: Vec<Poly<F>>,
}

impl<F: Field> Equation<F> {
    /// The equation with the given coefficients of `1, y, y², …`.
    ///
    /// # Errors
    /// A variable is missing, the coefficients lie over different fields, or a degree is past
    /// [`MAX_EQUATION_DEGREE`].
    pub fn new(mut coefficients: Vec<Poly<F>>) -> Result<Self, CurveError> {
        trim(&mut coefficients);
        let (x_degree, y_degree) =
            (max_degree(&coefficients), coefficients.len().saturating_sub(1));
        match (x_degree, y_degree) {
            (0, 0) => return Err(CurveError::ConstantEquation),
            (0, _) => return Err(CurveError::UnivariateEquation { missing: 'x' }),
            (_, 0) => return Err(CurveError::UnivariateEquation { missing: 'y' }),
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
        Ok(Self { coefficients: coefficients.iter().map(|c| c.scaled(scale)).collect() })
    }

    /// The projective line, as the axis `y = 0`.
    pub fn line(field: &F) -> Self {
        Self { coefficients: vec![Poly::zero(field), Poly::one(field)] }
    }

    /// Whether this is [`Equation::line`].
    pub fn is_line(&self) -> bool {
        self.y_degree() == 1 && self.x_degree() == 0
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

    /// `f(y, x)`, for an equation other than the line.
    pub(crate) fn transposed(&self) -> Self {
        let column = |i| {
            Poly::new(self.field(), self.coefficients.iter().map(|c| c.coefficient(i)).collect())
        };
        Self::new((0..=self.x_degree()).map(column).collect()).expect("both variables occur")
    }
}

impl<F: Field> fmt::Display for Equation<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_line() {
            return formatter.write_str("line");
        }
        let mut left = self.coefficients.clone();
        let right = -std::mem::replace(&mut left[0], Poly::zero(self.field()));
        write!(
            formatter,
            "{} = {}",
            format_polynomial(&left, false),
            format_polynomial(&[right], false)
        )
    }
}
debug_as_display!(Equation);

/// The derivative by `y` of a polynomial given by its coefficients of `1, y, y², …`.
pub(crate) fn y_derivative<F: Field>(coefficients: &[Poly<F>]) -> Vec<Poly<F>> {
    coefficients.iter().zip(0..).skip(1).map(|(c, j)| c.scaled(c.field().integer(j))).collect()
}

/// The sum of `coefficients[j](x) y^j`, highest terms first; `swapped` exchanges the letters.
pub(crate) fn format_polynomial<F: Field>(coefficients: &[Poly<F>], swapped: bool) -> String {
    let power = |letter: &str, exponent: usize| match exponent {
        0 => None,
        1 => Some(letter.to_owned()),
        _ => Some(format!("{letter}^{exponent}")),
    };
    let mut terms = Vec::new();
    for (j, poly) in nonzero(coefficients).rev() {
        let field = poly.field();
        for (i, &c) in
            poly.coefficients().iter().enumerate().rev().filter(|&(_, &c)| !field.is_zero(c))
        {
            let scalar = (c != field.one() || i + j == 0).then(|| format_element(field, c));
            let scalar =
                scalar.map(|s| if s.contains('+') && i + j > 0 { format!("({s})") } else { s });
            let (i, j) = if swapped { (j, i) } else { (i, j) };
            let factors: Vec<_> =
                [scalar, power("x", i), power("y", j)].into_iter().flatten().collect();
            terms.push(factors.join("*"));
        }
    }
    if terms.is_empty() { "0".to_owned() } else { terms.join(" + ") }
}
