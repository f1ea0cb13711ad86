//! Riemann-Roch spaces.

mod bundles;
pub(crate) mod conditions;
pub(crate) mod differential;
pub(crate) mod hess;
pub(crate) mod laws;
mod simple;
pub(crate) mod table;

use agcodes_field::{Field, Matrix};

use crate::algebra::function::Function;
use crate::divisor::Divisor;
use crate::divisor::basis::ReducedBasis;
use crate::divisor::place::Place;
use crate::error::{CurveError, check_limit};
use crate::limits::{MAX_BASIS_DIMENSION, MAX_EXPANSION_TERMS};
use crate::model::curve::Curve;

impl<F: Field> Curve<F> {
    /// The reduced basis of `divisor`, sorted by weight.
    ///
    /// A multiple of the only pole of `x` costs nothing, and whole fibres of `x` cost one product
    /// of polynomials. Anything else costs a reduction of at most `2N` polynomial rows.
    ///
    /// # Errors
    /// The divisor is past [`MAX_DIVISOR_COEFFICIENT`](crate::MAX_DIVISOR_COEFFICIENT),
    /// [`MAX_DIVISOR_DEGREE`](crate::MAX_DIVISOR_DEGREE) or
    /// [`MAX_LOCAL_CONDITIONS`](crate::MAX_LOCAL_CONDITIONS), or the curve past
    /// [`MAX_TOWER_DEGREE`](crate::MAX_TOWER_DEGREE).
    pub fn reduced_basis(&self, divisor: &Divisor<F>) -> Result<ReducedBasis<F>, CurveError> {
        self.check_divisor(divisor)?;
        self.implementation().reduced_basis(self, divisor)
    }

    /// Some reduced basis of `divisor`, for work that no message depends on. It is several times
    /// quicker to find than [`Curve::reduced_basis`] if the divisor has hundreds of points, as that
    /// of a dual code may, and it may change from one release to the next.
    ///
    /// # Errors
    /// As for [`Curve::reduced_basis`].
    pub fn working_basis(&self, divisor: &Divisor<F>) -> Result<ReducedBasis<F>, CurveError> {
        if !hess::has_many_points(divisor) {
            return self.reduced_basis(divisor);
        }
        self.check_divisor(divisor)?;
        hess::reduced_basis(self, divisor, true)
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
            _ => Ok(self.working_basis(divisor)?.dimension()),
        }
    }

    /// The first `terms` coefficients of a basis of `D` at rational `places`, which may meet `D`.
    ///
    /// Entry `(i, p)` of matrix `k` is the coefficient of `t^k` in `b_i t^(v_P(D))` at place `p`.
    /// At an infinite place, `b_i` is first multiplied by `x^floor(-w_i / N)`. Unramified points
    /// are expanded together, on the vector kernels. The result holds `terms * N` elements for each
    /// place, and no limit bounds that total.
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
}
