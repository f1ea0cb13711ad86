//! The handle through which every curve is used.

use std::fmt;
use std::sync::{Arc, OnceLock};

use agcodes_field::{Field, Matrix};
use agcodes_polymat::Poly;

use crate::algebra::Algebra;
use crate::algebra::equation::Equation;
use crate::algebra::function::Function;
use crate::divisor::Divisor;
use crate::divisor::basis::ReducedBasis;
use crate::divisor::place::{BasePlace, Place};
use crate::error::{CurveError, check_limit};
use crate::families::hermitian_parameter;
use crate::limits::MAX_DIVISOR_COEFFICIENT;
use crate::model::FunctionField;
use crate::model::cab::Cab;
use crate::model::expansion::windows;
use crate::model::plane::PlaneModel;
use crate::riemann_roch::differential::adjoint_divisor;
use crate::support::debug_as_display;

const LAWFUL: &str = "the implementation of `FunctionField` lists and expands its own places";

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
    hermitian_q: Option<usize>,
    infinite_places: Vec<Place<F>>,
    integral_basis: OnceLock<ReducedBasis<F>>,
    adjoint_divisor: OnceLock<Divisor<F>>,
    canonical_divisor: OnceLock<Divisor<F>>,
}

impl<F: Field> Curve<F> {
    /// The curve of an implementation of [`FunctionField`]. This computes its maximal orders.
    ///
    /// # Errors
    /// The equation is not absolutely irreducible, or the implementation fails.
    pub fn new(implementation: impl FunctionField<F>) -> Result<Self, CurveError> {
        Self::wrap(Box::new(implementation), None)
    }

    fn wrap(
        implementation: Box<dyn FunctionField<F>>,
        hermitian_q: Option<usize>,
    ) -> Result<Self, CurveError> {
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
            hermitian_q,
            infinite_places,
            integral_basis: OnceLock::new(),
            adjoint_divisor: OnceLock::new(),
            canonical_divisor: OnceLock::new(),
        }));
        let basis = curve.implementation().integral_basis(&curve)?;
        curve.check_constants(curve.0.integral_basis.get_or_init(|| basis))?;
        Ok(curve)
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
            equation: self.equation().to_string(),
            order: field.order(),
            degree,
        })
    }

    /// The curve of an equation in `x` and `y`, or the projective line for the word `line`.
    ///
    /// C<sub>ab</sub> curves are recognized and need no set-up. See [`Equation::parse`] for the syntax.
    ///
    /// # Errors
    /// The text is not an equation, is past a limit, or is not absolutely irreducible.
    pub fn from_equation(field: &F, equation: &str) -> Result<Self, CurveError> {
        Self::plane(Equation::parse(field, equation)?)
    }

    /// [`Curve::from_equation`] for an equation that is already built.
    ///
    /// # Errors
    /// The equation is past a limit, or is not absolutely irreducible.
    pub fn plane(equation: Equation<F>) -> Result<Self, CurveError> {
        let algebra = Algebra::new(equation)?;
        match Cab::recognize(&algebra) {
            Some(cab) => Self::wrap(Box::new(cab), hermitian_parameter(algebra.equation())),
            None => Self::new(PlaneModel::new(&algebra)),
        }
    }

    /// [`Curve::from_equation`] by the general algorithms, even if the curve has a known family.
    ///
    /// # Errors
    /// As for [`Curve::from_equation`].
    pub fn general(field: &F, equation: &str) -> Result<Self, CurveError> {
        Self::new(PlaneModel::new(&Algebra::new(Equation::parse(field, equation)?)?))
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
    pub fn integral_basis(&self) -> &ReducedBasis<F> {
        self.0
            .integral_basis
            .get()
            .expect("`FunctionField::integral_basis` must not use Riemann-Roch spaces")
    }

    /// The function field as an algebra over `F(x)`.
    pub fn algebra(&self) -> &Algebra<F> {
        &self.0.algebra
    }

    /// The field of constants.
    pub fn field(&self) -> &F {
        self.algebra().field()
    }

    /// The plane equation.
    // BRIDGE: use plane_equation or equations instead
    pub fn equation(&self) -> &Equation<F> {
        self.algebra().equation()
    }

    /// The equation, unless the curve has several.
    pub fn plane_equation(&self) -> Option<&Equation<F>> {
        Some(self.algebra().equation())
    }

    /// The equations as text that reads back, or the word `line`.
    pub fn equations(&self) -> Vec<String> {
        vec![self.algebra().equation().to_string()]
    }

    /// A `k` for which the curve is known to be maximal or minimal over GF(q^k).
    pub fn extremal_extension(&self) -> Option<u32> {
        self.implementation().extremal_extension()
    }

    /// The degree `N` of the function field over `F(x)`, where `x` is the separating variable.
    pub fn degree(&self) -> usize {
        self.algebra().degree()
    }

    /// The genus.
    pub fn genus(&self) -> usize {
        (self.integral_basis().degrees().iter().sum::<i64>() + 1 - self.degree() as i64) as usize
    }

    /// The `q` of a Hermitian curve `y^q + y = x^(q+1)` over GF(q²), unless it is built to be general.
    #[doc(hidden)]
    pub fn hermitian_q(&self) -> Option<usize> {
        self.0.hermitian_q
    }

    /// The `x` of the equation.
    pub fn x(&self) -> Function<F> {
        self.variables().0
    }

    /// The `y` of the equation, which is zero on the line.
    pub fn y(&self) -> Function<F> {
        self.variables().1
    }

    /// The variable over which places and bases are described: `x`, unless the equation is
    /// inseparable in `y`.
    pub fn separating_variable(&self) -> Function<F> {
        Function::integral(self.algebra(), vec![Poly::x(self.field())])
    }

    fn variables(&self) -> (Function<F>, Function<F>) {
        let algebra = self.algebra();
        algebra.orient(
            self.separating_variable(),
            Function::theta_power(algebra, 1).over(algebra.leading_coefficient()),
        )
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
    /// (times a power of its leading coefficient).
    ///
    /// Its places lie at infinity or above singular points. On a C<sub>ab</sub> curve it is `(2g - 2) ∞`.
    pub fn adjoint_divisor(&self) -> (Divisor<F>, Function<F>) {
        (self.try_adjoint_divisor().expect(LAWFUL).clone(), Function::different(self.algebra()))
    }

    pub(crate) fn try_adjoint_divisor(&self) -> Result<&Divisor<F>, CurveError> {
        if let Some(divisor) = self.0.adjoint_divisor.get() {
            return Ok(divisor);
        }
        let divisor = match (self.0.integral_basis.get(), &self.0.infinite_places[..]) {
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
