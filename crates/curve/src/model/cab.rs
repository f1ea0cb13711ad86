//! C<sub>ab</sub> curves, which include the line and the elliptic and Hermitian curves.

use agcodes_field::Field;

use crate::algebra::function::Function;
use crate::algebra::{Algebra, has_cab_shape};
use crate::divisor::Divisor;
use crate::divisor::basis::ReducedBasis;
use crate::divisor::place::{BasePlace, Place};
use crate::error::CurveError;
use crate::local::Parametrization;
use crate::model::FunctionField;
use crate::model::curve::Curve;
use crate::model::plane::PlaneModel;

/// A nonsingular affine curve `y^a + … = x^b + …` with `a` and `b` coprime.
///
/// It has one place at infinity, where `x` and `y` have poles of orders `a` and `b`, and the powers
/// of `y` are a reduced basis. So nothing is computed until a place is expanded.
#[derive(Debug)]
pub(crate) struct Cab<F: Field>(PlaneModel<F>);

impl<F: Field> Cab<F> {
    pub(crate) fn recognize(algebra: &Algebra<F>) -> Option<Self> {
        let is_cab = has_cab_shape(algebra.model()) && algebra.singular_primes().is_empty();
        (is_cab && !algebra.is_swapped()).then(|| Self(PlaneModel::new(algebra)))
    }
}

impl<F: Field> FunctionField<F> for Cab<F> {
    fn algebra(&self) -> &Algebra<F> {
        self.0.algebra()
    }

    fn places_above(&self, base: &BasePlace<F>) -> Result<Vec<Place<F>>, CurveError> {
        let algebra = self.algebra();
        match base.value() {
            _ if *base == BasePlace::Infinity => {
                Ok(vec![Place::numbered(algebra, BasePlace::Infinity, 0, 1, algebra.degree())])
            }
            Some(x) if algebra.is_line() => {
                Ok(vec![Place::smooth(algebra, &[x, algebra.field().zero()], 1)])
            }
            _ => self.0.places_above(base),
        }
    }

    fn parametrize(
        &self,
        place: &Place<F>,
        terms: usize,
    ) -> Result<Parametrization<F>, CurveError> {
        self.0.parametrize(place, terms)
    }

    fn integral_basis(&self, _: &Curve<F>) -> Result<ReducedBasis<F>, CurveError> {
        let algebra = self.algebra();
        let (a, b) = (algebra.degree(), algebra.model().x_degree());
        let functions = (0..a).map(|j| Function::monomial(algebra, j)).collect();
        ReducedBasis::new(Divisor::zero(), functions, (0..a).map(|j| (j * b) as i64).collect())
    }
}
