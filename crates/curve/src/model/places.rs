//! Finding the places of a curve.

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::algebra::function::Function;
use crate::divisor::Divisor;
use crate::divisor::place::{
    BasePlace, Place, check_point, format_point, list, only_rational, with_infinity,
};
use crate::error::CurveError;
use crate::model::curve::Curve;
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
        self.place_with(&[x, y])
    }

    /// The place at a nonsingular affine point, given as by [`Place::coordinates`].
    ///
    /// # Errors
    /// As for [`Curve::place_at`], or there is not one coordinate for each variable.
    pub fn place_with(&self, coordinates: &[F::Element]) -> Result<Place<F>, CurveError> {
        let (algebra, field) = (self.algebra(), self.field());
        if let (&[x], true) = (coordinates, algebra.is_line()) {
            return Ok(Place::smooth(algebra, &[x, field.zero()], 1));
        }
        check_point(algebra, coordinates)?;
        let mut point = coordinates.to_vec();
        point.swap(0, algebra.oriented(0));
        if let [x, y] = point[..]
            && let Some(place) = Place::on_model(algebra, [x, y])
        {
            return Ok(place);
        }
        let projective = [coordinates, &[field.one()]].concat();
        let mut places = self.centred_at(&projective, &BasePlace::at(field, point[0]))?;
        let name = format_point(field, coordinates, ",");
        match &places[..] {
            [] => Err(CurveError::NotOnCurve(name)),
            [only] if only.is_point() => Ok(places.remove(0)),
            _ => {
                let description = format!("the singular point {name}");
                Err(CurveError::AmbiguousPlace { description, places: list(&places) })
            }
        }
    }

    /// The only place at a point of the projective closure, whose last coordinate is 0 at infinity.
    pub(crate) fn projective_place(&self, point: &[F::Element]) -> Result<Place<F>, CurveError> {
        let (field, name) = (self.field(), format_point(self.field(), point, ":"));
        let names = self.variable_names();
        if point.len() != names.len() + 1 || point.iter().all(|&c| field.is_zero(c)) {
            return Err(CurveError::Malformed(format!(
                "{name} is no projective point: it needs the form ({}:1), or a multiple of it, \
                 or 0 at the end",
                names.join(":")
            )));
        }
        let mut affine = point[..names.len()].to_vec();
        if let Some(scale) = field.inv(point[names.len()]) {
            field.scale(&mut affine, scale);
            return self.place_with(&affine);
        }
        let mut places = Vec::new();
        for base in with_infinity(self.algebra().special_primes().to_vec()) {
            if self.algebra().levels().iter().any(|level| vanishes_at(&level.scale, &base)) {
                places.append(&mut self.centred_at(point, &base)?);
            }
        }
        if places.is_empty() {
            return Err(CurveError::NotOnCurve(name));
        }
        only_rational(|| format!("the point {name}"), places)
    }

    /// The places above `base` that lie at a projective point.
    fn centred_at(
        &self,
        point: &[F::Element],
        base: &BasePlace<F>,
    ) -> Result<Vec<Place<F>>, CurveError> {
        let (field, mut places) = (self.field(), Vec::new());
        let pivot = point.iter().position(|&c| !field.is_zero(c)).expect("a point is not zero");
        for place in self.implementation().places_above(base)? {
            let at = self.implementation().parametrize(&place, 1)?;
            let lowest = at.variables().iter().map(|series| series.valuation()).fold(0, i64::min);
            let mut centre = Vec::new();
            for i in 0..point.len() - 1 {
                centre.push(at.variables()[self.algebra().oriented(i)].residue_coefficient(lowest));
            }
            centre.push(Poly::constant(field, field.integer((lowest == 0).into())));
            let fits =
                |(c, &own): (&Poly<F>, _)| c.scaled(point[pivot]) == centre[pivot].scaled(own);
            if centre.iter().zip(point).all(fits) {
                places.push(place);
            }
        }
        Ok(places)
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
        // Where `x` is constant, the pole of `y` stands in.
        if !self.algebra().is_swapped() || self.algebra().model().x_degree() == 0 {
            return Ok(self.infinite_places());
        }
        let mut poles = Vec::new();
        for base in with_infinity(prime_factors(&self.algebra().levels()[0].scale)) {
            for place in self.implementation().places_above(&base)? {
                if self.implementation().parametrize(&place, 1)?.y().valuation() < 0 {
                    poles.push(place);
                }
            }
        }
        Ok(poles)
    }

    /// The divisor with the given coefficients above distinct `primes` and infinity.
    pub(crate) fn divisor_above(
        &self,
        primes: Vec<Poly<F>>,
        coefficient: &dyn Fn(&Place<F>) -> Result<i64, CurveError>,
    ) -> Result<Divisor<F>, CurveError> {
        let mut terms = Vec::new();
        for base in with_infinity(primes) {
            for place in self.implementation().places_above(&base)? {
                let coefficient = coefficient(&place)?;
                terms.push((place, coefficient));
            }
        }
        Ok(Divisor::sum(terms))
    }
}

/// Whether `base` is infinity or a zero of `poly`.
fn vanishes_at<F: Field>(poly: &Poly<F>, base: &BasePlace<F>) -> bool {
    base.prime().is_none_or(|prime| poly.div_exact(prime).is_some())
}
