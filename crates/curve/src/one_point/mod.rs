//! The functions that have poles at one rational place only, ordered by pole order.

mod basis;
mod generators;
pub(crate) mod semigroup;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use agcodes_field::Field;

pub use basis::OnePointBasis;
use generators::{Generators, Pool};

use crate::one_point::semigroup::clifford_defect;
use crate::{Curve, CurveError, Divisor, Function, Place, Semigroup};

/// The ring R of the functions whose only pole is a rational place Q.
///
/// Its [basis](Self::ring) has one function for each pole order in the Weierstrass semigroup. On a
/// Hermitian curve with Q = ∞, those are the x^i·y^j with j < q.
///
/// This is a cheap handle.
///
/// ```
/// use agcodes_curve::Curve;
/// use agcodes_field::Field8;
///
/// let curve = Curve::hermitian(&Field8::new(16)?)?;
/// let model = curve.one_point_model(&curve.infinity()?)?;
/// assert_eq!(model.semigroup().generators(), [4, 5]);
/// assert_eq!(model.ring().function(9), Some(&curve.x() * &curve.y()));
/// assert_eq!(model.ring().function(11), None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct OnePointModel<F: Field>(Arc<Model<F>>);

/// R as a free module over F\[z\], for a parameter z in R of pole order a. Its basis has one function
/// in each class of pole orders modulo a, so the products with powers of z take every pole order
/// exactly once.
#[derive(Debug)]
struct Model<F: Field> {
    curve: Curve<F>,
    place: Place<F>,
    semigroup: Semigroup,
    /// z as the one generator of its own list, unless it is the separating variable.
    parameter: Option<Generators<F>>,
    ring: Arc<Generators<F>>,
}

impl<F: Field> OnePointModel<F> {
    /// The curve.
    pub fn curve(&self) -> &Curve<F> {
        &self.0.curve
    }

    /// The place Q.
    pub fn place(&self) -> &Place<F> {
        &self.0.place
    }

    /// The Weierstrass semigroup at Q.
    pub fn semigroup(&self) -> &Semigroup {
        &self.0.semigroup
    }

    /// The pole order a of the parameter, which is the rank of every basis of this model.
    pub fn rank(&self) -> usize {
        self.0.ring.degrees().len()
    }

    /// The parameter z: the separating variable if Q is its only pole and of low order, else a
    /// function of least positive pole order.
    pub fn parameter(&self) -> Function<F> {
        self.0
            .parameter
            .as_ref()
            .map_or_else(|| self.curve().separating_variable(), |z| z.function(0))
    }

    /// The values of the parameter at rational places other than Q.
    ///
    /// # Errors
    /// If a place is Q, is not rational, or lies on another curve.
    pub fn parameter_values(&self, places: &[Place<F>]) -> Result<Vec<F::Element>, CurveError> {
        self.check_away(places)?;
        match &self.0.parameter {
            Some(z) => Ok(z.values(self.curve(), places)?.row(0).to_vec()),
            None => Ok(places.iter().filter_map(Place::base_value).collect()),
        }
    }

    /// The basis of R itself, in which degrees are pole orders.
    pub fn ring(&self) -> OnePointBasis<F> {
        OnePointBasis::new(self, Divisor::zero(), Arc::clone(&self.0.ring))
    }

    /// The basis of the R-module that is the union of all L(D + sQ).
    ///
    /// Costs one reduced basis. Except at infinity on the line and on Hermitian and most C_ab
    /// curves, an elimination on O(g) series of O(g) terms may follow.
    ///
    /// # Errors
    /// If the divisor lies on another curve or is past the limits.
    pub fn basis(&self, divisor: &Divisor<F>) -> Result<OnePointBasis<F>, CurveError> {
        let curve = self.curve();
        curve.check_divisor(divisor)?;
        let generators = if self.0.parameter.is_none() {
            Generators::reduced(curve, divisor)?
        } else {
            let top = 2 * curve.genus() + self.rank() - 1;
            Pool::new(curve, divisor, self.place(), top)?.generators(self.rank())
        };
        Ok(OnePointBasis::new(self, divisor.clone(), Arc::new(generators)))
    }

    fn check_away(&self, places: &[Place<F>]) -> Result<(), CurveError> {
        if places.contains(self.place()) {
            return Err(CurveError::Malformed(format!(
                "the functions of a one-point model have no value at their pole {}",
                self.place()
            )));
        }
        places.iter().try_for_each(|place| self.curve().check_rational(place))
    }
}

impl<F: Field> Curve<F> {
    /// The functions whose only pole is `place`, with a basis ordered by pole order.
    ///
    /// Free of cost at infinity on the line and on Hermitian and most C_ab curves; O(g³) field
    /// operations elsewhere.
    ///
    /// # Errors
    /// If the place is not rational, or lies on another curve.
    pub fn one_point_model(&self, place: &Place<F>) -> Result<OnePointModel<F>, CurveError> {
        self.check_rational(place)?;
        let model = |ring: Generators<F>, parameter| {
            let semigroup = Semigroup::from_apery_set(ring.degrees());
            let (curve, place, ring) = (self.clone(), place.clone(), Arc::new(ring));
            OnePointModel(Arc::new(Model { curve, place, semigroup, parameter, ring }))
        };
        if place.is_infinite() && place.ramification() == self.degree() {
            let ready = model(Generators::reduced(self, &Divisor::zero())?, None);
            // The work of every algorithm on the model grows with its rank, so a far smaller one
            // repays an elimination.
            if ready.rank() < 3 * ready.semigroup().multiplicity() {
                return Ok(ready);
            }
        }
        // The multiplicity a is at most g + 1, and every class modulo a has a pole order below 2g +
        // a.
        let pool = Pool::new(self, &Divisor::zero(), place, (3 * self.genus()).max(1))?;
        let parameter = pool.second();
        Ok(model(pool.generators(parameter.degrees()[0]), Some(parameter)))
    }

    /// The pole orders of the functions whose only pole is `place`.
    ///
    /// # Errors
    /// If the place is not rational, or lies on another curve.
    pub fn weierstrass_semigroup(&self, place: &Place<F>) -> Result<Semigroup, CurveError> {
        Ok(self.one_point_model(place)?.semigroup().clone())
    }

    /// The Clifford defect of a set of divisors: the largest deg(E)/2 − (dim L(E) − 1), and at
    /// least 0.
    ///
    /// It is a multiple of 1/2, and so exact. [`Semigroup::clifford_defect`] gives it for the
    /// multiples of one place.
    ///
    /// # Errors
    /// If a divisor lies on another curve or is past the limits.
    pub fn clifford_defect(&self, divisors: &[Divisor<F>]) -> Result<f64, CurveError> {
        divisors.iter().try_fold(0.0_f64, |defect, divisor| {
            Ok(defect.max(clifford_defect(divisor.degree(), self.dimension(divisor)?)))
        })
    }
}
