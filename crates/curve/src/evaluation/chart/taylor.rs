//! Local expansions in a form that multiplication by x acts on simply.

use agcodes_field::{Field, Matrix};
use agcodes_polymat::add_product;

use crate::model::expansion::regular_variable;
use crate::{Curve, CurveError, Place, ReducedBasis};

impl<F: Field> Curve<F> {
    /// Like [`expand_basis`](Self::expand_basis), but matrix j = i + e·k has the coefficients of
    /// t^i·u^k. Here e is the place's ramification, i < e, and u is x − x(P), or 1/x at infinity.
    /// Vanishing at P is then e conditions modulo powers of u, which is what an interpolant basis
    /// takes.
    ///
    /// # Errors
    /// As for [`expand_basis`](Self::expand_basis).
    pub fn expand_basis_over_x(
        &self,
        basis: &ReducedBasis<F>,
        places: &[Place<F>],
        terms: usize,
    ) -> Result<Vec<Matrix<F>>, CurveError> {
        let field = self.field();
        let mut expansions = self.expand_basis(basis, places, terms)?;
        for (p, place) in places.iter().enumerate() {
            let e = place.ramification();
            if e == 1 || terms <= e {
                continue;
            }
            let base = base_series(self, place, terms)?;
            let mut power = base.clone();
            for j in e..terms {
                let shift = j % e;
                if shift == 0 && j > e {
                    let lower = std::mem::replace(&mut power, vec![field.zero(); terms]);
                    add_product(field, &mut power, &lower, &base);
                }
                let scale = field.inv(power[j - shift]).expect("u has valuation e");
                for i in 0..self.degree() {
                    let c = field.mul(expansions[j][(i, p)], scale);
                    expansions[j][(i, p)] = c;
                    for later in j + 1..terms {
                        let entry = &mut expansions[later][(i, p)];
                        *entry = field.sub(*entry, field.mul(c, power[later - shift]));
                    }
                }
            }
        }
        Ok(expansions)
    }
}

/// The first `terms` coefficients of x − x(P), or of 1/x at infinity.
pub(super) fn base_series<F: Field>(
    curve: &Curve<F>,
    place: &Place<F>,
    terms: usize,
) -> Result<Vec<F::Element>, CurveError> {
    let mut series = regular_variable(&curve.implementation().parametrize(place, terms)?, terms)?;
    series[0] = curve.field().zero();
    Ok(series)
}
