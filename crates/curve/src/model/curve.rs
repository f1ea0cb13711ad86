//! The handle through which every curve is used.

use std::fmt;
use std::sync::{Arc, OnceLock};

use agcodes_field::{Field, Matrix};

use super::FunctionField;
use super::adjoint::adjoint_divisor;
use super::expansion::windows;
use crate::algebra::Algebra;
use crate::algebra::equation::Equation;
use crate::algebra::function::Function;
use crate::divisor::Divisor;
use crate::divisor::basis::ReducedBasis;
use crate::divisor::place::{BasePlace, Place};
use crate::error::{CurveError, check_limit};
use crate::limits::MAX_DIVISOR_COEFFICIENT;
use crate::support::debug_as_display;

const LAWFUL: &str = "the implementation of `FunctionField` lists and expands its own places";
const UNFINISHED: &str =
    "a `FunctionField` must not ask for the genus or a basis while it gives them";

/// A curve over a finite field: a cheap handle to a [`FunctionField`], with all that follows from it.
///
/// Two curves are equal if their fields and equations are. Every method refuses places and
/// functions of another curve with [`CurveError::Foreign`].
///
/// ```
/// use agcodes_curve::Curve;
/// use agcodes_field::Field8;
///
/// let curve = Curve::from_equation(&Field8::new(13)?, "y^2 = x^3 + x")?;
/// assert_eq!((curve.genus(), curve.rational_places()?.len()), (1, 20));
/// let basis = curve.riemann_roch_basis(&curve.parse_divisor("3*inf + (0,0)")?)?;
/// assert_eq!(format!("{basis:?}"), "[1, y/x, x, y]");
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
#[derive(Clone)]
pub struct Curve<F: Field>(Arc<Parts<F>>);

struct Parts<F: Field> {
    implementation: Box<dyn FunctionField<F>>,
    algebra: Algebra<F>,
    genus: OnceLock<usize>,
    extremal_extension: OnceLock<u32>,
    infinite_places: Vec<Place<F>>,
    integral_basis: OnceLock<ReducedBasis<F>>,
    adjoint_divisor: OnceLock<Divisor<F>>,
    canonical_divisor: OnceLock<Divisor<F>>,
}

impl<F: Field> Curve<F> {
    /// The curve of an implementation of [`FunctionField`]. This finds its genus.
    ///
    /// # Errors
    /// The equation is not absolutely irreducible, or the implementation fails.
    pub fn new(implementation: impl FunctionField<F>) -> Result<Self, CurveError> {
        Self::wrap(Box::new(implementation))
    }

    fn wrap(implementation: Box<dyn FunctionField<F>>) -> Result<Self, CurveError> {
        let infinite_places = implementation.places_above(&BasePlace::Infinity)?;
        let algebra = implementation.algebra().clone();
        let total: usize =
            infinite_places.iter().map(|place| place.degree() * place.ramification()).sum();
        if total != algebra.degree() {
            let message =
                format!("the places at infinity make up degree {total}, not {}", algebra.degree());
            return Err(CurveError::Malformed(message));
        }
        let curve = Self(Arc::new(Parts {
            implementation,
            algebra,
            genus: OnceLock::new(),
            extremal_extension: OnceLock::new(),
            infinite_places,
            integral_basis: OnceLock::new(),
            adjoint_divisor: OnceLock::new(),
            canonical_divisor: OnceLock::new(),
        }));
        let genus = match curve.implementation().genus(&curve)? {
            Some(genus) => genus,
            None => {
                let basis = curve.implementation().integral_basis(&curve)?;
                let basis = curve.0.integral_basis.get_or_init(|| basis);
                curve.check_constants(basis)?;
                (basis.degrees().iter().sum::<i64>() + 1 - curve.degree() as i64) as usize
            }
        };
        curve.0.genus.get_or_init(|| genus);
        Ok(curve)
    }

    /// Records what is known of a family: see [`Curve::extremal_extension`].
    pub(crate) fn extremal_over(self, degree: u32) -> Self {
        self.0.extremal_extension.get_or_init(|| degree);
        self
    }

    /// `L(0)` has one dimension for each component over the algebraic closure, and is a field
    /// exactly if none of its elements vanishes at a place.
    fn check_constants(&self, basis: &ReducedBasis<F>) -> Result<(), CurveError> {
        let (degree, field, place) = (basis.dimension(), self.field(), &self.0.infinite_places[0]);
        match degree {
            0 => {
                return Err(CurveError::Malformed(
                    "the integral basis spans no constant".to_owned(),
                ));
            }
            1 => return Ok(()),
            _ => {}
        }
        let values = windows(self, &basis.space(), place, 0, 1)?;
        if Matrix::from_fn(field, degree, place.degree(), |i, j| values[i][j]).rank() < degree {
            return Err(self.algebra().reducible());
        }
        Err(CurveError::ExtendsConstants {
            equation: self.algebra().last_equation(),
            order: field.order(),
            degree,
        })
    }

    pub(crate) fn implementation(&self) -> &dyn FunctionField<F> {
        &*self.0.implementation
    }

    /// The poles of the separating variable.
    pub(crate) fn poles(&self) -> &[Place<F>] {
        &self.0.infinite_places
    }

    /// The reduced basis of the zero divisor: a basis of the finite maximal order which, divided
    /// by powers of `x`, is one of the infinite maximal order as well.
    ///
    /// # Panics
    /// On a curve whose genus is within the limits while its Riemann-Roch spaces are not, such as
    /// the Ree curve over GF(27). [`Curve::reduced_basis`] of zero gives an error instead.
    pub fn integral_basis(&self) -> &ReducedBasis<F> {
        self.try_integral_basis().unwrap_or_else(|error| panic!("{error}"))
    }

    pub(crate) fn try_integral_basis(&self) -> Result<&ReducedBasis<F>, CurveError> {
        if let Some(basis) = self.0.integral_basis.get() {
            return Ok(basis);
        }
        assert!(self.0.genus.get().is_some(), "{UNFINISHED}");
        let basis = self.implementation().integral_basis(self)?;
        Ok(self.0.integral_basis.get_or_init(|| basis))
    }

    /// Whether the separating variable has only one pole, which is rational.
    pub(crate) fn has_single_pole(&self) -> bool {
        self.poles()[0].ramification() == self.degree()
    }

    /// The function field as an algebra over `F(x)`.
    pub fn algebra(&self) -> &Algebra<F> {
        &self.0.algebra
    }

    /// The field of constants.
    pub fn field(&self) -> &F {
        self.algebra().field()
    }

    /// The equation, unless the curve has several.
    pub fn plane_equation(&self) -> Option<&Equation<F>> {
        self.algebra().plane_equation()
    }

    /// The equations as text that reads back, or the word `line`.
    pub fn equations(&self) -> Vec<String> {
        self.algebra().equations()
    }

    /// A `k` for which the curve is known to be maximal over GF(q^k).
    pub fn extremal_extension(&self) -> Option<u32> {
        self.0.extremal_extension.get().copied().or(self.implementation().extremal_extension())
    }

    /// The degree `N` of the function field over `F(x)`, where `x` is the separating variable.
    pub fn degree(&self) -> usize {
        self.algebra().degree()
    }

    /// The genus.
    pub fn genus(&self) -> usize {
        *self.0.genus.get().expect(UNFINISHED)
    }

    /// The first variable of the equations.
    pub fn x(&self) -> Function<F> {
        Function::variable(self.algebra(), 0)
    }

    /// The second variable, which is zero on the line.
    pub fn y(&self) -> Function<F> {
        Function::variable(self.algebra(), 1)
    }

    /// The variables, in the order of a point's coordinates. The line has only one.
    pub fn variables(&self) -> Vec<Function<F>> {
        (0..self.variable_names().len()).map(|i| Function::variable(self.algebra(), i)).collect()
    }

    /// The names of the [`variables`](Self::variables).
    pub fn variable_names(&self) -> &[String] {
        self.algebra().variable_names()
    }

    /// The variable over which places and bases are described: `x`, unless the equation is
    /// inseparable in `y`.
    pub fn separating_variable(&self) -> Function<F> {
        Function::variable(self.algebra(), self.algebra().oriented(0))
    }

    /// The divisor of `dx`, for the separating variable `x`.
    ///
    /// It holds every ramified place, and those may have large degrees. Where any canonical
    /// divisor will do, [`Curve::adjoint_divisor`] is cheaper to find and to use.
    pub fn canonical_divisor(&self) -> Divisor<F> {
        self.0
            .canonical_divisor
            .get_or_init(|| self.implementation().canonical_divisor(self).expect(LAWFUL))
            .clone()
    }

    /// The canonical divisor `div(dx / h)` together with `h`, the derivative of the equation by `y`
    /// (times a power of its leading coefficient), or the product of those of several equations.
    ///
    /// Its places lie at infinity or above singular points. On a C<sub>ab</sub> curve it is `(2g - 2) ∞`.
    pub fn adjoint_divisor(&self) -> (Divisor<F>, Function<F>) {
        (self.try_adjoint_divisor().expect(LAWFUL).clone(), Function::different(self.algebra()))
    }

    pub(crate) fn try_adjoint_divisor(&self) -> Result<&Divisor<F>, CurveError> {
        if let Some(divisor) = self.0.adjoint_divisor.get() {
            return Ok(divisor);
        }
        let divisor = match (self.0.genus.get(), &self.0.infinite_places[..]) {
            (Some(_), [only]) if self.algebra().singular_primes().is_empty() => {
                Divisor::from(only.clone()) * ((2 * self.genus() as i64 - 2) / only.degree() as i64)
            }
            _ => adjoint_divisor(self)?,
        };
        Ok(self.0.adjoint_divisor.get_or_init(|| divisor))
    }

    fn check_owner(
        &self,
        algebra: &Algebra<F>,
        kind: &str,
        value: &dyn fmt::Display,
    ) -> Result<(), CurveError> {
        if algebra == self.algebra() {
            Ok(())
        } else {
            Err(CurveError::Foreign(format!("the {kind} {value}")))
        }
    }

    pub(crate) fn check_function(&self, function: &Function<F>) -> Result<(), CurveError> {
        self.check_owner(function.algebra(), "function", function)
    }

    pub(crate) fn check_place(&self, place: &Place<F>) -> Result<(), CurveError> {
        self.check_owner(place.algebra(), "place", place)
    }

    pub(crate) fn check_rational(&self, place: &Place<F>) -> Result<(), CurveError> {
        self.check_place(place)?;
        match place.degree() {
            1 => Ok(()),
            degree => Err(CurveError::NotRational { place: place.to_string(), degree }),
        }
    }

    pub(crate) fn check_divisor(&self, divisor: &Divisor<F>) -> Result<(), CurveError> {
        divisor.iter().try_for_each(|(place, coefficient)| {
            self.check_place(place)?;
            check_limit(
                "a coefficient of the divisor",
                coefficient.unsigned_abs(),
                MAX_DIVISOR_COEFFICIENT,
            )
        })
    }
}

impl<F: Field> PartialEq for Curve<F> {
    fn eq(&self, other: &Self) -> bool {
        self.algebra() == other.algebra()
    }
}

impl<F: Field> Eq for Curve<F> {}

impl<F: Field> fmt::Display for Curve<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.algebra(), formatter)
    }
}
debug_as_display!(Curve);
