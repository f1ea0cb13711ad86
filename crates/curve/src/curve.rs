//! The handle through which every curve is used.

use std::fmt;
use std::sync::{Arc, OnceLock};

use agcodes_field::{Field, Matrix};
use agcodes_polymat::Poly;

use crate::algebra::Algebra;
use crate::basis::ReducedBasis;
use crate::cab::Cab;
use crate::differential::adjoint_divisor;
use crate::divisor::Divisor;
use crate::equation::Equation;
use crate::error::{CurveError, check_limit};
use crate::expansion::{leading_terms, windows};
use crate::families::hermitian_parameter;
use crate::function::Function;
use crate::function_field::FunctionField;
use crate::limits::{MAX_BASIS_DIMENSION, MAX_DIVISOR_COEFFICIENT, MAX_EXPANSION_TERMS};
use crate::place::{BasePlace, Place, only_rational};
use crate::plane::{PlaneModel, with_infinity};
use crate::series::LaurentSeries;
use crate::support::{debug_as_display, prime_factors};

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

    /// The function field as an algebra over `F(x)`.
    pub fn algebra(&self) -> &Algebra<F> {
        &self.0.algebra
    }

    /// The field of constants.
    pub fn field(&self) -> &F {
        self.algebra().field()
    }

    /// The plane equation.
    pub fn equation(&self) -> &Equation<F> {
        self.algebra().equation()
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

    /// The places above a place of `F(x)`, where `x` is the separating variable.
    ///
    /// # Errors
    /// The polynomial of `base` is not monic and irreducible.
    pub fn places_above(&self, base: &BasePlace<F>) -> Result<Vec<Place<F>>, CurveError> {
        if let Some(prime) = base.prime() {
            if prime.field() != self.field() {
                return Err(CurveError::Foreign(format!("the polynomial {prime}")));
            }
            let is_monic = prime.leading_coefficient() == Some(self.field().one());
            if !is_monic || (base.degree() != 1 && !prime.is_irreducible()) {
                return Err(CurveError::NotPrime(prime.to_string()));
            }
        }
        self.implementation().places_above(base)
    }

    /// The place at the nonsingular point `(x, y)`.
    ///
    /// # Errors
    /// The point is not on the curve, or is singular; that error names the places above it.
    pub fn place_at(&self, x: F::Element, y: F::Element) -> Result<Place<F>, CurveError> {
        if let Some(place) = Place::at_point(self.algebra(), x, y)? {
            return Ok(place);
        }
        let field = self.field();
        let (first, second) = self.algebra().orient(x, y);
        let vanishing = self.algebra().orient(self.x(), self.y()).1
            - Function::one(self.algebra()).scaled(second);
        let places =
            crate::place::list(&self.zeros_above(&BasePlace::at(field, first), &vanishing)?);
        let description = format!("the singular point ({},{})", field.label(x), field.label(y));
        Err(CurveError::AmbiguousPlace { description, places })
    }

    /// The zeros of `function` above `base`.
    pub(crate) fn zeros_above(
        &self,
        base: &BasePlace<F>,
        function: &Function<F>,
    ) -> Result<Vec<Place<F>>, CurveError> {
        let mut zeros = Vec::new();
        for place in self.places_above(base)? {
            if self.valuation(function, &place)?.is_none_or(|valuation| valuation > 0) {
                zeros.push(place);
            }
        }
        Ok(zeros)
    }

    /// The only place where the separating variable has the value `x`, as on the line.
    ///
    /// # Errors
    /// There are several, or it is not rational.
    pub fn place_over(&self, x: F::Element) -> Result<Place<F>, CurveError> {
        let places = self.implementation().places_above(&BasePlace::at(self.field(), x))?;
        only_rational(|| format!("({})", self.field().label(x)), places)
    }

    /// The poles of the separating variable.
    pub fn infinite_places(&self) -> Vec<Place<F>> {
        self.0.infinite_places.clone()
    }

    /// The place `inf`: the only pole of the equation's `x`.
    ///
    /// # Errors
    /// There are several, or it is not rational. The error names them.
    pub fn infinity(&self) -> Result<Place<F>, CurveError> {
        only_rational(|| "`inf`, where x is infinite,".to_owned(), self.poles_of_x()?)
    }

    /// The poles of the equation's `x`, in the order of their names.
    pub(crate) fn poles_of_x(&self) -> Result<Vec<Place<F>>, CurveError> {
        if !self.algebra().is_swapped() {
            return Ok(self.infinite_places());
        }
        let primes = prime_factors(self.algebra().leading_coefficient());
        let divisor = self.divisor_above(primes, |place| {
            Ok(leading_terms(self, &self.x(), place, 1)?.valuation())
        })?;
        Ok(divisor
            .iter()
            .filter(|&(_, valuation)| valuation < 0)
            .map(|(place, _)| place.clone())
            .collect())
    }

    /// The divisor with the given coefficients above distinct `primes` and infinity.
    pub(crate) fn divisor_above(
        &self,
        primes: Vec<Poly<F>>,
        coefficient: impl Fn(&Place<F>) -> Result<i64, CurveError>,
    ) -> Result<Divisor<F>, CurveError> {
        let mut places = Vec::new();
        for base in with_infinity(primes) {
            places.extend(self.implementation().places_above(&base)?);
        }
        places.into_iter().map(|place| coefficient(&place).map(|c| (place, c))).collect()
    }

    /// The order of `function` at `place`, or `None` for the zero function.
    ///
    /// # Errors
    /// An argument belongs to another curve.
    pub fn valuation(
        &self,
        function: &Function<F>,
        place: &Place<F>,
    ) -> Result<Option<i64>, CurveError> {
        let series = self.expand(function, place, 1)?;
        Ok((!function.is_zero()).then(|| series.valuation()))
    }

    /// The value of `function` at a rational place, or `None` at a pole.
    ///
    /// # Errors
    /// The place is not rational.
    pub fn evaluate(
        &self,
        function: &Function<F>,
        place: &Place<F>,
    ) -> Result<Option<F::Element>, CurveError> {
        self.check_rational(place)?;
        let series = self.expand(function, place, 1)?;
        Ok((series.valuation() >= 0).then(|| series.coefficient(0)))
    }

    /// The first `terms` coefficients of `function` at `place`, from its valuation on. The zero
    /// function gives `O(t^terms)`.
    ///
    /// The local parameter `t` is fixed for each place. It is `x - x(P)` at an unramified finite
    /// place and `1 / x` at an unramified infinite one, where `x` is the separating variable.
    ///
    /// # Errors
    /// The expansion needs more than [`MAX_EXPANSION_TERMS`] terms.
    pub fn expand(
        &self,
        function: &Function<F>,
        place: &Place<F>,
        terms: usize,
    ) -> Result<LaurentSeries<F>, CurveError> {
        self.check_function(function)?;
        self.check_place(place)?;
        check_limit("the number of terms of the expansion", terms, MAX_EXPANSION_TERMS)?;
        if function.is_zero() {
            let at = self.implementation().parametrize(place, 1)?;
            return Ok(LaurentSeries::over(at.x().residue(), terms as i64, Vec::new()));
        }
        leading_terms(self, function, place, terms)
    }

    /// The divisor of the zeros and poles of `function`. This factors its norm.
    ///
    /// # Errors
    /// The function is zero.
    pub fn principal_divisor(&self, function: &Function<F>) -> Result<Divisor<F>, CurveError> {
        self.check_function(function)?;
        if function.is_zero() {
            return Err(CurveError::ZeroFunction);
        }
        let primes =
            prime_factors(&(self.algebra().norm(function.coordinates()) * function.denominator()));
        self.divisor_above(primes, |place| Ok(leading_terms(self, function, place, 1)?.valuation()))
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

    /// The reduced basis of the zero divisor: a basis of the finite maximal order which, divided
    /// by powers of `x`, is one of the infinite maximal order as well.
    pub fn integral_basis(&self) -> &ReducedBasis<F> {
        self.0
            .integral_basis
            .get()
            .expect("`FunctionField::integral_basis` must not use Riemann-Roch spaces")
    }

    /// The reduced basis of `divisor`, sorted by weight.
    ///
    /// A multiple of the only pole of `x` costs nothing, and whole fibres of `x` cost one product
    /// of polynomials. Anything else costs a reduction of at most `2N` polynomial rows.
    ///
    /// # Errors
    /// The divisor is past [`MAX_DIVISOR_COEFFICIENT`], [`MAX_DIVISOR_DEGREE`](crate::MAX_DIVISOR_DEGREE)
    /// or [`MAX_LOCAL_CONDITIONS`](crate::MAX_LOCAL_CONDITIONS).
    pub fn reduced_basis(&self, divisor: &Divisor<F>) -> Result<ReducedBasis<F>, CurveError> {
        self.check_divisor(divisor)?;
        self.implementation().reduced_basis(self, divisor)
    }

    /// A basis of the space `L(D)` of functions `f` with `div(f) + D ≥ 0`, by increasing weight.
    ///
    /// # Errors
    /// As for [`Curve::reduced_basis`], or the dimension is past [`MAX_BASIS_DIMENSION`].
    pub fn riemann_roch_basis(&self, divisor: &Divisor<F>) -> Result<Vec<Function<F>>, CurveError> {
        self.check_divisor(divisor)?;
        if divisor.degree() < 0 {
            return Ok(Vec::new());
        }
        check_limit(
            "the dimension of the space",
            divisor.degree() - self.genus() as i64 + 1,
            MAX_BASIS_DIMENSION,
        )?;
        Ok(self.reduced_basis(divisor)?.space())
    }

    /// The dimension of `L(D)`. Only for a degree from 0 to `2g - 2` is a basis computed.
    ///
    /// # Errors
    /// As for [`Curve::reduced_basis`].
    pub fn dimension(&self, divisor: &Divisor<F>) -> Result<usize, CurveError> {
        self.check_divisor(divisor)?;
        let genus = self.genus() as i64;
        match divisor.degree() {
            ..0 => Ok(0),
            degree if degree > 2 * genus - 2 => Ok((degree - genus + 1) as usize),
            _ => Ok(self.reduced_basis(divisor)?.dimension()),
        }
    }

    /// The first `terms` coefficients of a basis of `D` at rational `places`, which may meet `D`.
    ///
    /// Entry `(i, p)` of matrix `k` is the coefficient of `t^k` in `b_i t^(v_P(D))` at place `p`.
    /// At an infinite place, `b_i` is first multiplied by `x^floor(-w_i / N)`. Unramified points
    /// are expanded together, on the vector kernels.
    ///
    /// # Errors
    /// A place is not rational, or `terms` is past [`MAX_EXPANSION_TERMS`].
    pub fn expand_basis(
        &self,
        basis: &ReducedBasis<F>,
        places: &[Place<F>],
        terms: usize,
    ) -> Result<Vec<Matrix<F>>, CurveError> {
        self.check_function(&basis.functions()[0])?;
        places.iter().try_for_each(|place| self.check_rational(place))?;
        check_limit("the number of terms of the expansion", terms, MAX_EXPANSION_TERMS)?;
        self.implementation().expand_basis(self, basis, places, terms)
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
