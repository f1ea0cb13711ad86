//! Choosing a model for given equations.

use agcodes_field::{Embedding, Field};

use super::cab::Cab;
use super::curve::Curve;
use super::hermitian::Hermitian;
use super::plane::PlaneModel;
use super::tower::Tower;
use crate::algebra::Algebra;
use crate::algebra::equation::{Equation, dense};
use crate::algebra::names::Names;
use crate::algebra::polynomial::{ByLabel, Polynomial};
use crate::algebra::reading::{Reading, read_tower, split_equations, unfit};
use crate::error::CurveError;
use crate::limits::{MAX_SMOOTH_TOWER_DEGREE, MAX_TOWER_DEGREE};

impl<F: Field> Curve<F> {
    /// The curve of a plane equation, or the projective line for the word `line`.
    ///
    /// C<sub>ab</sub> curves are recognized and need no set-up. See [`Equation::parse`] for the
    /// syntax. Equations that are split by commas or semicolons go to [`Curve::from_equations`].
    ///
    /// # Errors
    /// The text is not an equation, is past a limit, or is not absolutely irreducible.
    pub fn from_equation(field: &F, equation: &str) -> Result<Self, CurveError> {
        Self::from_texts(field, &split_equations(equation), None)
    }

    /// The curve of a triangular set of equations: the first has two variables, and each other one
    /// brings one more, in which it is separable. Denominators are multiplied out.
    ///
    /// ```
    /// use agcodes_curve::Curve;
    /// use agcodes_field::Field8;
    ///
    /// let curve = Curve::from_equations(&Field8::new(64)?, &["y^3 = x^2 + x", "z^3 = y^4 + y"])?;
    /// assert_eq!((curve.genus(), curve.count_rational_places()?), (10, 225));
    /// assert_eq!(curve.weierstrass_semigroup(&curve.infinity()?)?.generators(), [6, 8, 9]);
    /// # Ok::<(), agcodes_curve::CurveError>(())
    /// ```
    ///
    /// # Errors
    /// The first equation that cannot be read, has the wrong variables, is inseparable, factors
    /// over the curve before it or over an extension of the field, or passes a limit.
    pub fn from_equations(field: &F, equations: &[impl AsRef<str>]) -> Result<Self, CurveError> {
        match equations {
            [only] => Self::from_equation(field, only.as_ref()),
            _ => Self::from_texts(
                field,
                &equations.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
                None,
            ),
        }
    }

    /// The curve of these equations. Its `genus` is taken on trust, if it has several.
    pub(crate) fn from_texts(
        field: &F,
        texts: &[&str],
        genus: Option<usize>,
    ) -> Result<Self, CurveError> {
        match texts {
            [] => return Err(CurveError::Malformed("the list of equations is empty".to_owned())),
            [only] => return Self::plane(Equation::parse(field, only)?),
            _ => {}
        }
        let readings = read_tower(texts, &ByLabel(field))?;
        check_degrees(texts, &readings, field.characteristic())?;
        let first = Equation::from_reading(field, &readings[0]).and_then(Self::plane);
        let mut curve = first.map_err(|error| match error {
            CurveError::TooLarge { .. } => unfit(texts[0], format!("is too large: {error}")),
            _ => error,
        })?;
        for (index, reading) in readings.iter().enumerate().skip(1) {
            let genus = genus.filter(|_| index + 1 == readings.len());
            curve = curve.extended(&reading.numerator, reading.names.clone(), genus)?;
        }
        Ok(curve)
    }

    fn extended(
        self,
        relation: &Polynomial,
        names: Names,
        genus: Option<usize>,
    ) -> Result<Self, CurveError> {
        let algebra = self.algebra().extended(relation, names)?;
        Self::new(Tower::new(self, algebra, genus))
    }

    /// [`Curve::from_equation`] for an equation that is already built.
    ///
    /// # Errors
    /// The equation is past a limit, or is not absolutely irreducible.
    pub fn plane(equation: Equation<F>) -> Result<Self, CurveError> {
        let algebra = Algebra::new(equation)?;
        match Cab::recognize(&algebra).map(Hermitian::recognize) {
            Some(Ok(hermitian)) => Self::new(hermitian),
            Some(Err(cab)) => Self::new(cab),
            None => Self::new(PlaneModel::new(&algebra)),
        }
    }

    /// The curve of a plane equation by the general algorithms, even if it has a known family.
    ///
    /// # Errors
    /// As for [`Curve::from_equation`].
    pub fn general(field: &F, equation: &str) -> Result<Self, CurveError> {
        Self::new(PlaneModel::new(&Algebra::new(Equation::parse(field, equation)?)?))
    }

    /// The curve with the same equations over a larger field.
    ///
    /// # Errors
    /// The embedding does not start at the field of this curve.
    pub fn extend_constants<L: Field>(
        &self,
        embedding: &Embedding<F, L>,
    ) -> Result<Curve<L>, CurveError> {
        let (algebra, small, large) = (self.algebra(), embedding.small(), embedding.large());
        if small != self.field() {
            return Err(CurveError::Foreign(format!("the embedding of GF({})", small.order())));
        }
        let embed = |polynomial: &Polynomial| {
            let mut image = Polynomial::default();
            for (exponents, label) in polynomial.terms() {
                image
                    .insert(exponents, large.label(embedding.apply(ByLabel(small).element(label))));
            }
            image
        };
        let first = algebra.first_equation();
        let equation = Equation::new(dense(large, &embed(&first.polynomial())))?;
        let mut curve = Curve::plane(equation.named(first.names().clone()))?;
        for (index, relation) in algebra.relations().iter().enumerate().skip(1) {
            let mut names = first.names().clone();
            names.variables = algebra.variable_names()[..index + 2].to_vec();
            // The genus does not change, and an absolutely irreducible curve stays so.
            let genus = (index + 1 == algebra.relations().len()).then(|| self.genus());
            curve = curve.extended(&embed(relation), names, genus)?;
        }
        Ok(curve)
    }
}

/// Refuses, before any work, what the exponents alone show to be inseparable or too large.
fn check_degrees(
    texts: &[&str],
    readings: &[Reading],
    characteristic: u64,
) -> Result<(), CurveError> {
    let mut total = 1;
    for (index, (text, reading)) in texts.iter().zip(readings).enumerate() {
        let (names, new) = (&reading.names.variables, index + 1);
        let (terms, degrees) = (reading.numerator.terms(), reading.numerator.degrees());
        if let Some(missing) =
            [if index == 0 { 0 } else { new }, new].into_iter().find(|&i| degrees[i] == 0)
        {
            return Err(unfit(text, format!("does not depend on {}", names[missing])));
        }
        if terms
            .iter()
            .all(|(exponents, _)| u64::from(exponents[new]).is_multiple_of(characteristic))
        {
            return Err(unfit(text, format!("is inseparable in {}", names[new])));
        }
        total *= degrees[new] as usize;
        if total > MAX_SMOOTH_TOWER_DEGREE {
            let x = &names[0];
            let fault = format!(
                "brings the degree over F({x}) to {total}; the limit is {MAX_TOWER_DEGREE}"
            );
            return Err(unfit(text, fault));
        }
    }
    Ok(())
}
