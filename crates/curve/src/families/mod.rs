//! Named curves.

use agcodes_field::Field;

use crate::algebra::equation::Equation;
use crate::error::{CurveError, check_limit};
use crate::limits::MAX_EQUATION_DEGREE;
use crate::model::curve::Curve;

impl<F: Field> Curve<F> {
    /// The projective line, whose function field is `F(x)`.
    pub fn line(field: &F) -> Self {
        Self::plane(Equation::line(field)).expect("the line is a curve")
    }

    /// The Hermitian curve `y^q + y = x^(q+1)` over GF(q²): genus `q(q-1)/2`, `q³ + 1` rational places.
    ///
    /// # Errors
    /// The order of the field is not a square, or `q + 1` is past [`MAX_EQUATION_DEGREE`].
    pub fn hermitian(field: &F) -> Result<Self, CurveError> {
        Self::norm_trace_named("Hermitian", field, 2)
    }

    /// The norm-trace curve `Tr(y) = N(x)` of GF(q^r) over GF(q), with `q^(2r-1) + 1` rational places.
    ///
    /// # Errors
    /// `r` is below 2, the order of the field is not an `r`-th power, or the degree of the norm is
    /// past [`MAX_EQUATION_DEGREE`].
    pub fn norm_trace(field: &F, r: u32) -> Result<Self, CurveError> {
        Self::norm_trace_named("norm-trace", field, r)
    }

    fn norm_trace_named(family: &'static str, field: &F, r: u32) -> Result<Self, CurveError> {
        if r < 2 {
            let reason = format!("r is {r}, and must be at least 2");
            return Err(CurveError::NotInFamily { family, reason });
        }
        if !field.degree().is_multiple_of(r) {
            let reason = format!(
                "the field needs order q^{r}, a proper power, but has order {}",
                field.order()
            );
            return Err(CurveError::NotInFamily { family, reason });
        }
        let q = field.characteristic().pow(field.degree() / r);
        let norm = (field.order() - 1) / (q - 1);
        check_limit("the degree of the equation", norm, MAX_EQUATION_DEGREE)?;
        let trace: Vec<_> = (0..r).map(|i| format!("y^{}", q.pow(i))).collect();
        Self::from_equation(field, &format!("{} = x^{norm}", trace.join(" + ")))
    }

    /// The Klein quartic `x³y + y³ + x = 0`: genus 3, with 24 rational places over GF(8).
    ///
    /// # Errors
    /// The characteristic is 7, where the quartic is rational.
    pub fn klein(field: &F) -> Result<Self, CurveError> {
        if field.characteristic() == 7 {
            let reason = "in characteristic 7 the quartic is singular".to_owned();
            return Err(CurveError::NotInFamily { family: "Klein", reason });
        }
        Self::from_equation(field, "x^3*y + y^3 + x")
    }

    /// The Suzuki curve `y^q + y = x^r (x^q + x)` over GF(q), where `q = 2r²`: genus `r(q-1)`,
    /// `q² + 1` rational places.
    ///
    /// # Errors
    /// The order is not an odd power of 2 from 8 on, or the equation is past
    /// [`MAX_GENERAL_DEGREE_PRODUCT`](crate::MAX_GENERAL_DEGREE_PRODUCT).
    pub fn suzuki(field: &F) -> Result<Self, CurveError> {
        let q = field.order();
        if field.characteristic() != 2 || field.degree().is_multiple_of(2) || q < 8 {
            let reason = format!("the field needs order 8, 32, 128, ..., but has order {q}");
            return Err(CurveError::NotInFamily { family: "Suzuki", reason });
        }
        let r = (q / 2).isqrt();
        check_limit("the degree of the equation", q + r, MAX_EQUATION_DEGREE)?;
        Self::from_equation(field, &format!("y^{q} + y = x^{r}*(x^{q} + x)"))
    }

    /// The Fermat curve `x^n + y^n + 1 = 0`, of genus `(n-1)(n-2)/2`.
    ///
    /// # Errors
    /// The characteristic divides `n`, or the equation is past
    /// [`MAX_GENERAL_DEGREE_PRODUCT`](crate::MAX_GENERAL_DEGREE_PRODUCT).
    pub fn fermat(field: &F, n: usize) -> Result<Self, CurveError> {
        if (n as u64).is_multiple_of(field.characteristic()) {
            let reason =
                format!("the characteristic {} divides the degree {n}", field.characteristic());
            return Err(CurveError::NotInFamily { family: "Fermat", reason });
        }
        check_limit("the degree of the equation", n, MAX_EQUATION_DEGREE)?;
        Self::from_equation(field, &format!("x^{n} + y^{n} + 1"))
    }
}

/// The `q` for which `equation` is `y^q + y = x^(q+1)` over GF(q²).
pub(crate) fn hermitian_parameter<F: Field>(equation: &Equation<F>) -> Option<usize> {
    let (field, q) = (equation.field(), equation.y_degree());
    let is_hermitian = || {
        Equation::parse(field, &format!("y^{q} + y = x^{}", q + 1)).is_ok_and(|e| e == *equation)
    };
    ((q * q) as u64 == field.order() && is_hermitian()).then_some(q)
}
