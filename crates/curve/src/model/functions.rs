//! Values, expansions and divisors of functions.

use agcodes_field::Field;

use crate::algebra::function::Function;
use crate::divisor::Divisor;
use crate::divisor::place::Place;
use crate::error::{CurveError, check_limit};
use crate::limits::MAX_EXPANSION_TERMS;
use crate::local::series::LaurentSeries;
use crate::model::curve::Curve;
use crate::model::expansion::leading_terms;
use crate::support::prime_factors;

impl<F: Field> Curve<F> {
    /// Reads a rational function of the variables, as in an equation.
    ///
    /// # Errors
    /// Bad syntax, an unknown name, division by zero, or a degree past
    /// [`MAX_FUNCTION_DEGREE`](crate::MAX_FUNCTION_DEGREE).
    pub fn parse_function(&self, text: &str) -> Result<Function<F>, CurveError> {
        Ok(self.algebra().read_function(text)?)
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
        self.divisor_above(
            primes,
            &|place| Ok(leading_terms(self, function, place, 1)?.valuation()),
        )
    }
}
