//! The trait behind every curve, its models, and what places and expansions alone give.
//!
//! The default methods of the trait are the only calls from here into `riemann_roch`.

pub(crate) mod adjoint;
mod cab;
mod cache;
mod constructors;
pub(crate) mod curve;
pub(crate) mod expansion;
mod functions;
mod hermitian;
mod names;
mod places;
pub(crate) mod plane;
pub(crate) mod points;
mod solutions;
mod tower;

use std::fmt::Debug;

use agcodes_field::{Field, Matrix};
use agcodes_polymat::Poly;

use crate::algebra::Algebra;
use crate::divisor::Divisor;
use crate::divisor::basis::ReducedBasis;
use crate::divisor::place::{BasePlace, Place};
use crate::error::CurveError;
use crate::local::Parametrization;
use crate::model::curve::Curve;
use crate::riemann_roch::{hess, table};

/// A closed form for [`LocalChart::function`](crate::LocalChart::function). It is given exactly
/// `deg D + 1` terms.
pub type SeriesInverse<F> =
    Box<dyn Fn(&[<F as Field>::Element]) -> Option<Vec<Poly<F>>> + Send + Sync>;

/// A function field in Hess's form: an algebra over `F(x)`, its places, and expansions at them.
///
/// Three methods are required. The others have general algorithms, which an implementation may
/// replace where it knows better. They receive the [`Curve`] that wraps the implementation, and
/// arguments which that curve has checked. [`PlaneModel`](crate::PlaneModel) implements the trait
/// for any plane equation, so another implementation may pass on to it the places it does not care about.
/// [`check_function_field`](crate::check_function_field) tests the laws below.
///
/// # Laws
/// - The places above a base place are distinct, always come in the same order, and their
///   ramification indices times their degrees add up to `N` times its degree. Nonsingular affine
///   rational points come from [`Place::at_point`], all others from [`Place::numbered`].
/// - A parametrization satisfies the equations, and its `t` is a local parameter which does not
///   depend on the precision. At an unramified place, `t` is `x - x(P)`, or `1 / x` at infinity.
/// - A replaced method returns what the general one would, up to the choice of a basis.
pub trait FunctionField<F: Field>: Debug + Send + Sync + 'static {
    /// The algebra over `F(x)`.
    fn algebra(&self) -> &Algebra<F>;

    /// The places above a place of `F(x)`.
    ///
    /// # Panics
    /// It may, unless the polynomial of `base` is monic and irreducible over the curve's field.
    /// [`Curve::places_above`] checks that first.
    fn places_above(&self, base: &BasePlace<F>) -> Result<Vec<Place<F>>, CurveError>;

    /// The expansions of the variables at `place`, each with at least `terms` known
    /// coefficients, counted from its pole if it has one and otherwise from `t^0`.
    fn parametrize(&self, place: &Place<F>, terms: usize)
    -> Result<Parametrization<F>, CurveError>;

    /// The reduced basis of the zero divisor, which spans the finite maximal order and gives the
    /// genus. [`Curve::new`] asks for it once, when `curve` can only list places and expand,
    /// unless [`genus`](Self::genus) has answered.
    fn integral_basis(&self, curve: &Curve<F>) -> Result<ReducedBasis<F>, CurveError> {
        hess::integral_basis(curve)
    }

    /// The genus, if the curve is known to be absolutely irreducible and no basis is needed for it.
    /// The integral basis is then computed on first use. `curve` can only list places and expand.
    fn genus(&self, _curve: &Curve<F>) -> Result<Option<usize>, CurveError> {
        Ok(None)
    }

    /// See [`Curve::reduced_basis`].
    fn reduced_basis(
        &self,
        curve: &Curve<F>,
        divisor: &Divisor<F>,
    ) -> Result<ReducedBasis<F>, CurveError> {
        hess::reduced_basis(curve, divisor, false)
    }

    /// The divisor of `dx`.
    fn canonical_divisor(&self, curve: &Curve<F>) -> Result<Divisor<F>, CurveError> {
        adjoint::divisor_of_dx(curve)
    }

    /// See [`Curve::affine_points`].
    fn affine_points(&self) -> Result<Vec<Place<F>>, CurveError> {
        points::affine_points(self.algebra(), &|base| self.places_above(base))
    }

    /// See [`Curve::extremal_extension`].
    fn extremal_extension(&self) -> Option<u32> {
        None
    }

    /// A quicker way than the general one from series at a rational place to coordinates in `basis`.
    fn series_inverse(
        &self,
        _basis: &ReducedBasis<F>,
        _place: &Place<F>,
    ) -> Option<SeriesInverse<F>> {
        None
    }

    /// See [`Curve::expand_basis`].
    fn expand_basis(
        &self,
        curve: &Curve<F>,
        basis: &ReducedBasis<F>,
        places: &[Place<F>],
        terms: usize,
    ) -> Result<Vec<Matrix<F>>, CurveError> {
        table::expand_basis(curve, basis, places, terms)
    }
}
