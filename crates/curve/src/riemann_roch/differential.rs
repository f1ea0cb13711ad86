//! Differentials, their divisors and their residues.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Neg};

use agcodes_field::Field;

use crate::algebra::function::Function;
use crate::divisor::Divisor;
use crate::divisor::place::Place;
use crate::error::CurveError;
use crate::local::series::LaurentSeries;
use crate::model::adjoint::expand_dx;
use crate::model::curve::Curve;
use crate::support::{additive_group, debug_as_display};

/// A differential `f dx`, where `x` is the separating variable.
///
/// ```
/// use agcodes_curve::{Curve, Differential};
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(7)?;
/// let line = Curve::line(&field);
/// let form = Differential::new(line.parse_function("1/x")?);
/// assert_eq!(line.differential_divisor(&form)?.to_string(), "-inf - (0)");
/// assert_eq!(line.residue(&form, &line.infinity()?)?, field.integer(-1));
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Differential<F: Field>(Function<F>);

impl<F: Field> Differential<F> {
    /// The differential `coefficient dx`.
    pub fn new(coefficient: Function<F>) -> Self {
        Self(coefficient)
    }

    /// The exact differential `df`.
    pub fn exact(function: &Function<F>) -> Self {
        Self(function.derivative())
    }

    /// The `f` of `f dx`.
    pub fn coefficient(&self) -> &Function<F> {
        &self.0
    }

    /// The multiple by a function.
    ///
    /// # Panics
    /// The function belongs to another curve.
    pub fn times(&self, function: &Function<F>) -> Self {
        Self(&self.0 * function)
    }
}

impl<F: Field> Add for &Differential<F> {
    type Output = Differential<F>;

    fn add(self, other: Self) -> Differential<F> {
        Differential(&self.0 + &other.0)
    }
}

impl<F: Field> Neg for &Differential<F> {
    type Output = Differential<F>;

    fn neg(self) -> Differential<F> {
        Differential(-&self.0)
    }
}

additive_group!(Differential);

impl<F: Field> Hash for Differential<F> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<F: Field> fmt::Display for Differential<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variable = format!("d{}", self.0.algebra().separating_name());
        match self.0.to_string() {
            one if one == "1" => formatter.write_str(&variable),
            text if text.contains(['+', '/']) => write!(formatter, "({text}) {variable}"),
            text => write!(formatter, "{text} {variable}"),
        }
    }
}
debug_as_display!(Differential);

impl<F: Field> Curve<F> {
    /// The first `terms` coefficients of `ω / dt` at `place`, from its valuation on.
    ///
    /// # Errors
    /// As for [`Curve::expand`].
    pub fn expand_differential(
        &self,
        form: &Differential<F>,
        place: &Place<F>,
        terms: usize,
    ) -> Result<LaurentSeries<F>, CurveError> {
        Ok(self.expand(&form.0, place, terms)? * expand_dx(self, place, terms)?)
    }

    /// The residue of `form` at `place`. At a place of higher degree it is traced down to `F`, so
    /// that the residues at all places add up to zero.
    ///
    /// # Errors
    /// As for [`Curve::expand`].
    pub fn residue(
        &self,
        form: &Differential<F>,
        place: &Place<F>,
    ) -> Result<F::Element, CurveError> {
        let mut series = self.expand_differential(form, place, 1)?;
        if series.precision() < 0 {
            series = self.expand_differential(
                form,
                place,
                series.valuation().unsigned_abs() as usize + 1,
            )?;
        }
        Ok(series.residue().trace(&series.window(-1, 1)))
    }

    /// The divisor of a differential.
    ///
    /// # Errors
    /// The differential is zero.
    pub fn differential_divisor(&self, form: &Differential<F>) -> Result<Divisor<F>, CurveError> {
        self.check_function(&form.0)?;
        let (adjoint, different) = self.adjoint_divisor();
        Ok(self.principal_divisor(&(&form.0 * different))? + adjoint)
    }

    /// A basis of the space `Ω(D)` of differentials `ω` with `div(ω) ≥ D`.
    ///
    /// # Errors
    /// As for [`Curve::riemann_roch_basis`].
    pub fn differential_basis(
        &self,
        divisor: &Divisor<F>,
    ) -> Result<Vec<Differential<F>>, CurveError> {
        self.check_divisor(divisor)?;
        let (adjoint, different) = self.adjoint_divisor();
        let functions = self.riemann_roch_basis(&(adjoint - divisor))?;
        let scale = different.inverse().expect("the algebra is separable");
        Ok(functions.into_iter().map(|function| Differential(function * &scale)).collect())
    }
}
