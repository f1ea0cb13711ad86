//! Finding the places of a curve.

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::algebra::function::Function;
use crate::divisor::Divisor;
use crate::divisor::place::{BasePlace, Place, list, only_rational, with_infinity};
use crate::error::CurveError;
use crate::model::curve::Curve;
use crate::model::expansion::leading_terms;
use crate::support::prime_factors;

impl<F: Field> Curve<F> {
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
        let places = list(&self.zeros_above(&BasePlace::at(field, first), &vanishing)?);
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
        self.poles().to_vec()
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
}
