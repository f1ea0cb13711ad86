//! The Feng–Rao bound, and the true minimum distance of Hermitian codes.

use std::collections::HashSet;

use agcodes_curve::{BasePlace, Divisor, OnePointBasis, Place, Semigroup};
use agcodes_field::Field;

use crate::{AgCode, Code, CodeError};

/// The Feng–Rao (order) bound of a code at a rational place Q, with the data that majority voting
/// needs to attain it.
///
/// The parity checks are the functions of L(H), where H is the divisor of the dual code. They begin
/// a basis of the union of all L(H + sQ), ordered by degree. A word whose first nonzero syndrome
/// has degree s has at least as many nonzero symbols as there are ways to write s as a degree plus
/// a pole order at Q.
#[derive(Clone, Debug)]
pub struct OrderBound<F: Field> {
    checks: OnePointBasis<F>,
    known_degree: usize,
    later_checks: Vec<usize>,
    position: Option<usize>,
    distance: usize,
}

impl<F: Field> OrderBound<F> {
    /// The bound of the words that pass the checks up to `known_degree` and the later ones.
    pub(crate) fn improved(
        checks: OnePointBasis<F>,
        known_degree: usize,
        later_checks: Vec<usize>,
        distance: usize,
    ) -> Self {
        Self { checks, known_degree, later_checks, position: None, distance }
    }

    /// The place Q.
    pub fn place(&self) -> &Place<F> {
        self.checks.model().place()
    }

    /// The lower bound on the minimum distance. It is at least the designed distance, and at least
    /// 1.
    pub fn distance(&self) -> usize {
        self.distance
    }

    /// The basis of the union of all L(H + sQ). Its model gives the place Q.
    pub fn checks(&self) -> &OnePointBasis<F> {
        &self.checks
    }

    /// The degree up to which those functions are parity checks: deg H, or more if the next ones
    /// add no condition.
    pub fn known_degree(&self) -> usize {
        self.known_degree
    }

    /// The higher degrees whose basis functions are parity checks as well, in increasing order. Only
    /// an [`ImprovedCode`](crate::ImprovedCode) has any.
    pub fn later_checks(&self) -> &[usize] {
        &self.later_checks
    }

    /// The position of Q in the code, if it is one of the code's places.
    pub fn position(&self) -> Option<usize> {
        self.position
    }
}

impl<F: Field> AgCode<F> {
    /// The Feng–Rao bound on the minimum distance, which is never below the designed distance.
    ///
    /// It is taken at the [`voting_place`](Self::voting_place); another place may give
    /// [more](Self::best_order_bound). The full code gets 1 and the zero code n + 1.
    ///
    /// ```
    /// use agcodes_codes::{AgCode, Code};
    ///
    /// let code = AgCode::hermitian(&agcodes_field::Field8::new(16)?, 10)?.dual()?;
    /// assert_eq!((code.designed_distance(), code.feng_rao_bound()?), (0, 4));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the dual code is past the limits.
    pub fn feng_rao_bound(&self) -> Result<usize, CodeError> {
        Ok(self.distance_by(self.order_bound()?))
    }

    /// The Feng–Rao bound at a rational place of the caller's choice, which may be one of the code's.
    ///
    /// ```
    /// let code = agcodes_codes::AgCode::hermitian(&agcodes_field::Field8::new(16)?, 10)?.dual()?;
    /// assert_eq!(code.feng_rao_bound_at(&code.curve().infinity()?)?, 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the place is not a rational place of the code's curve, or the dual code is past the
    /// limits.
    pub fn feng_rao_bound_at(&self, place: &Place<F>) -> Result<usize, CodeError> {
        Ok(self.distance_by(self.order_bound_at(place)?))
    }

    fn distance_by(&self, bound: Option<OrderBound<F>>) -> usize {
        let trivial = if self.dimension() == 0 { self.length() + 1 } else { 1 };
        bound.map_or(trivial, |bound| bound.distance)
    }

    /// [`feng_rao_bound`](Self::feng_rao_bound) with the data behind it; `None` for the zero code
    /// and the full code.
    ///
    /// # Errors
    /// If the dual code is past the limits.
    pub fn order_bound(&self) -> Result<Option<OrderBound<F>>, CodeError> {
        if self.is_zero_or_full() {
            return Ok(None);
        }
        self.order_bound_at(&self.voting_place()?)
    }

    /// The order bound at a rational place of the caller's choice; `None` for the zero code and the
    /// full code.
    ///
    /// # Errors
    /// If the place is not a rational place of the code's curve, or the dual code is past the
    /// limits.
    pub fn order_bound_at(&self, place: &Place<F>) -> Result<Option<OrderBound<F>>, CodeError> {
        let model = self.curve().one_point_model(place)?;
        if self.is_zero_or_full() {
            return Ok(None);
        }
        let checks = model.basis(self.dual()?.divisor())?;
        // Neither code is zero, so neither divisor has a negative degree.
        let (degree, mut known_degree) =
            (self.divisor().degree() as usize, checks.divisor().degree() as usize);
        let position = self.places().iter().position(|other| other == place);
        let distance = match position {
            None => {
                // While L(G - sQ) is all of L(G), the code stays the same and L(H + sQ) checks it.
                if degree < 2 * self.genus() {
                    let messages = model.basis(self.divisor())?;
                    known_degree +=
                        (0..=degree).rev().take_while(|&d| !messages.has_degree(d)).count();
                }
                checks.order_bound(known_degree + 1)
            }
            // A codeword either vanishes at Q, or has one nonzero symbol more than it has when
            // punctured there.
            Some(_) if checks.has_degree(known_degree) => {
                checks.order_bound(known_degree + 1).min(checks.order_bound(known_degree) + 1)
            }
            // No check involves that position.
            Some(_) => 1,
        };
        Ok(Some(OrderBound { checks, known_degree, later_checks: Vec::new(), position, distance }))
    }

    /// The m of a code that is C_L(D, m∞) at all q³ affine points of a Hermitian curve, in any
    /// order and up to multipliers. The dual of such a code is one too.
    ///
    /// The equation does not matter: over GF(q²) only the Hermitian curve has genus q(q − 1)/2 and
    /// q³ + 1 rational places.
    pub fn hermitian_degree(&self) -> Option<i64> {
        let (order, n) = (self.field().order(), self.length() as u64);
        let q = order.isqrt();
        if q * q != order || q.checked_pow(3) != Some(n) || 2 * self.genus() as u64 != q * (q - 1) {
            return None;
        }
        let [infinity] = &self.curve().infinite_places()[..] else { return None };
        let is_one_point = self.divisor().iter().all(|(place, _)| place == infinity);
        (infinity.degree() == 1 && is_one_point && !self.places().contains(infinity))
            .then(|| self.divisor().degree())
    }

    /// The true minimum distance, if this is a nonzero code C_L(D, m∞) at all q³ affine points of a
    /// Hermitian curve, in any order and up to multipliers. The dual of such a code is one too.
    ///
    /// On these codes the order bound is exact, so no codeword is searched for.
    pub fn hermitian_minimum_distance(&self) -> Option<usize> {
        let m = usize::try_from(self.hermitian_degree()?).ok()?;
        let q = self.field().order().isqrt() as usize;
        let semigroup = Semigroup::from_generators(&[q, q + 1]).ok()?;
        let m = (0..=m).rev().find(|&order| semigroup.contains(order))?;
        let dual_degree = (self.length() + 2 * self.genus() - 2).checked_sub(m);
        Some(dual_degree.map_or(1, |degree| semigroup.feng_rao_distance(degree)))
    }

    /// The rational place at which the order bound is taken: Q if this code or its dual has the
    /// divisor mQ, else one at infinity, else any. It is one of the code's own places only if the
    /// curve has no other.
    ///
    /// # Errors
    /// If the dual code is past the limits.
    pub fn voting_place(&self) -> Result<Place<F>, CodeError> {
        let (curve, dual) = (self.curve(), self.dual()?);
        let rational = |divisor: &Divisor<F>| -> Vec<Place<F>> {
            divisor
                .iter()
                .map(|(place, _)| place.clone())
                .filter(|place| place.degree() == 1)
                .collect()
        };
        let divisors = [self.divisor(), dual.divisor()];
        let one_point =
            divisors.into_iter().filter(|divisor| divisor.iter().count() == 1).flat_map(rational);
        let infinite = curve.infinite_places().into_iter().filter(|place| place.degree() == 1);
        let preferred: Vec<_> = one_point.chain(infinite).collect();
        if let Some(place) = preferred.iter().find(|place| !self.places().contains(place)) {
            return Ok(place.clone());
        }
        let taken: HashSet<&Place<F>> = self.places().iter().collect();
        let is_free = |place: &Place<F>| place.degree() == 1 && !taken.contains(place);
        if let Some(place) = divisors.into_iter().flat_map(rational).find(is_free) {
            return Ok(place);
        }
        // A fibre holds one rational place on average, so this ends soon in a large field too.
        for x in curve.field().elements() {
            if let Some(place) =
                curve.places_above(&BasePlace::at(curve.field(), x))?.into_iter().find(is_free)
            {
                return Ok(place);
            }
        }
        Ok(preferred.first().unwrap_or(&self.places()[0]).clone())
    }

    fn is_zero_or_full(&self) -> bool {
        self.dimension() == 0 || self.dimension() == self.length()
    }
}

#[cfg(test)]
mod tests {
    use agcodes_curve::Curve;
    use agcodes_field::Field8;

    use super::*;
    use crate::LinearCode;

    fn searched_distance(code: &AgCode<Field8>) -> usize {
        LinearCode::new(&code.generator_matrix().unwrap()).minimum_distance().unwrap().unwrap()
    }

    #[test]
    fn hermitian_distances_are_true() {
        for (order, degrees) in
            [(4, (0..=10).collect::<Vec<_>>()), (9, (0..=6).chain(23..=33).collect())]
        {
            for m in degrees {
                let code = AgCode::hermitian(&Field8::new(order).unwrap(), m).unwrap();
                assert_eq!(
                    code.hermitian_minimum_distance(),
                    Some(searched_distance(&code)),
                    "GF({order}), m = {m}"
                );
            }
        }
    }

    #[test]
    fn the_bound_is_exact_on_hermitian_codes_and_their_duals() {
        for m in 0..=74 {
            let code = AgCode::hermitian(&Field8::new(16).unwrap(), m).unwrap();
            for code in [code.dual().unwrap(), code] {
                assert_eq!(
                    code.hermitian_minimum_distance(),
                    Some(code.feng_rao_bound().unwrap()),
                    "m = {m}"
                );
            }
        }
    }

    #[test]
    fn the_bound_lies_between_the_designed_and_the_true_distance() {
        for equation in ["y^2 + y = x^3", "y^2 + y = x^5", "x^3*y + y^3 + x"] {
            let curve = Curve::from_equation(&Field8::new(4).unwrap(), equation).unwrap();
            let places = curve.rational_places().unwrap();
            for m in 0..places.len() as i64 + 4 {
                let divisor =
                    Divisor::from_iter([(places[0].clone(), m + 1), (places[1].clone(), -1)]);
                let code =
                    AgCode::at_places(&curve, &divisor, places[m as usize % 2..].to_vec()).unwrap();
                for bound in places.iter().filter_map(|place| code.order_bound_at(place).unwrap()) {
                    assert!(
                        bound.distance() as i64 >= code.designed_distance(),
                        "{equation}, m = {m}"
                    );
                    assert!(bound.distance() <= searched_distance(&code), "{equation}, m = {m}");
                }
            }
        }
    }

    #[test]
    fn other_codes_have_no_hermitian_distance() {
        let code = AgCode::hermitian(&Field8::new(9).unwrap(), 10).unwrap();
        assert_eq!(code.punctured(&[3]).unwrap().hermitian_minimum_distance(), None);
    }
}
