//! Named curves.

use agcodes_field::Field;

use crate::algebra::equation::Equation;
use crate::divisor::place::Place;
use crate::error::{CurveError, check_limit};
use crate::limits::{MAX_EQUATION_DEGREE, MAX_EQUATIONS, MAX_SMOOTH_TOWER_DEGREE};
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
        let q = root_of_order(family, field.characteristic(), field.degree(), r)?;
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
        Ok(Self::from_equation(field, &format!("y^{q} + y = x^{r}*(x^{q} + x)"))?.extremal_over(4))
    }

    /// The Ree curve `y^q - y = x^r (x^q - x)`, `z^q - z = x^(2r) (x^q - x)` over GF(q), where
    /// `q = 3r²`: genus `3r(q-1)(q+r+1)/2`, `q³ + 1` rational places.
    ///
    /// # Errors
    /// The order is not 3 or 27. Over GF(27), Riemann-Roch spaces are past
    /// [`MAX_TOWER_DEGREE`](crate::MAX_TOWER_DEGREE).
    pub fn ree(field: &F) -> Result<Self, CurveError> {
        let ([y, z], genus) = ree_equations(field.characteristic(), field.degree())?;
        Ok(Self::from_texts(field, &[&y, &z], Some(genus))?.extremal_over(6))
    }

    /// The Giulietti-Korchmáros curve `y^(q+1) = x^q + x`, `z^(q²-q+1) = y^(q²) - y` over GF(q⁶):
    /// maximal, of genus `(q³+1)(q²-2)/2 + 1`.
    ///
    /// # Errors
    /// The order of the field is not a sixth power, or the curve is past a limit.
    pub fn gk(field: &F) -> Result<Self, CurveError> {
        let q = root_of_order("GK", field.characteristic(), field.degree(), 6)?;
        Ok(Self::from_equations(field, &gk_equations(q))?.extremal_over(1))
    }

    /// A level of Garcia and Stichtenoth's tower `x_(i+1)^q + x_(i+1) = x_i^q / (x_i^(q-1) + 1)` over
    /// GF(q²), in the variables `x1`, `x2`, …. Level 1 is the line.
    ///
    /// ```
    /// use agcodes_curve::Curve;
    /// use agcodes_field::Field8;
    ///
    /// let curve = Curve::tower(&Field8::new(4)?, 4)?;
    /// assert_eq!((curve.genus(), curve.tower_places()?.len()), (9, 16));
    /// # Ok::<(), agcodes_curve::CurveError>(())
    /// ```
    ///
    /// # Errors
    /// The order of the field is not a square, the level is 0, or the curve is past a limit.
    pub fn tower(field: &F, level: u32) -> Result<Self, CurveError> {
        let q = root_of_order("Garcia-Stichtenoth", field.characteristic(), field.degree(), 2)?;
        Self::from_equations(field, &tower_equations(q, level)?)
    }

    /// The affine points with `x^q + x ≠ 0`, over GF(q²). On a [`tower`](Self::tower) they are the
    /// `(q² - q) q^(level-1)` places that split at every level.
    ///
    /// # Errors
    /// The order of the field is not a square, or as for [`Curve::affine_points`].
    pub fn tower_places(&self) -> Result<Vec<Place<F>>, CurveError> {
        let (field, mut places) = (self.field(), self.affine_points()?);
        let q = root_of_order("Garcia-Stichtenoth", field.characteristic(), field.degree(), 2)?;
        places.retain(|place| place.base_value().is_some_and(|x| field.pow(x, q) != field.neg(x)));
        Ok(places)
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

/// The `q` of a field GF(q^r), which has this characteristic and degree.
fn root_of_order(family: &'static str, p: u64, degree: u32, r: u32) -> Result<u64, CurveError> {
    if degree.is_multiple_of(r) {
        return Ok(p.pow(degree / r));
    }
    let reason =
        format!("the field needs order q^{r}, a proper power, but has order {}", p.pow(degree));
    Err(CurveError::NotInFamily { family, reason })
}

/// The equations, and the genus, which takes seconds to compute over GF(27).
fn ree_equations(p: u64, degree: u32) -> Result<([String; 2], usize), CurveError> {
    let (q, r) = (p.pow(degree), p.pow(degree / 2));
    if p != 3 || degree.is_multiple_of(2) {
        let reason = format!("the field needs order 3, 27, 243, ..., but has order {q}");
        return Err(CurveError::NotInFamily { family: "Ree", reason });
    }
    check_limit("the order of a Ree curve's field", q, MAX_SMOOTH_TOWER_DEGREE.isqrt())?;
    let equation = |name, power| format!("{name}^{q} - {name} = x^{power}*(x^{q} - x)");
    Ok(([equation('y', r), equation('z', 2 * r)], (3 * r * (q - 1) * (q + r + 1) / 2) as usize))
}

fn gk_equations(q: u64) -> Vec<String> {
    vec![format!("y^{} = x^{q} + x", q + 1), format!("z^{} = y^{} - y", q * q - q + 1, q * q)]
}

fn tower_equations(q: u64, level: u32) -> Result<Vec<String>, CurveError> {
    check_limit("the level of the tower", level, MAX_EQUATIONS + 1)?;
    let equation = |i| format!("x{0}^{q} + x{0} = x{i}^{q}/(x{i}^{1} + 1)", i + 1, q - 1);
    match level {
        0 => {
            let reason = "the level is 0, and must be at least 1".to_owned();
            Err(CurveError::NotInFamily { family: "Garcia-Stichtenoth", reason })
        }
        1 => Ok(vec!["line".to_owned()]),
        _ => Ok((1..level).map(equation).collect()),
    }
}
