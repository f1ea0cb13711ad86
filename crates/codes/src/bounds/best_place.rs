//! The place at which the order bound is greatest.
//!
//! The bound at Q depends only on the orders to which the functions of a few fixed spaces vanish
//! there. So one expansion of each space at all candidates ranks them, and only the winner gets a
//! one-point model.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use agcodes_curve::{Curve, Divisor, Place};
use agcodes_field::{Field, Matrix};

use super::OrderBound;
use crate::code::bounds_from;
use crate::{AgCode, Code, CodeError};

/// The field operations that the comparison of places may take: some tens of milliseconds.
const SEARCH_WORK: usize = 1 << 31;

/// What a place costs beside its eliminations.
const PLACE_OVERHEAD: usize = 1 << 18;

/// The most pairs of a value of x and a sheet above it for which all rational places are listed.
const MAX_LISTED_PLACES: u64 = 1 << 16;

impl<F: Field> AgCode<F> {
    /// The greatest order bound over the rational places; `None` for the zero code and the full
    /// code. It is computed once. Of equal bounds it takes that at the
    /// [`voting_place`](Self::voting_place), or else one outside the code's places.
    ///
    /// The place matters only if the designed distance is below 2g, or the divisor's degree is.
    /// Then the places are compared as far as a fixed amount of work goes, at O(g³) each: first those
    /// of the divisors and at infinity. That is 1,000 places or more up to genus 15, and a few from
    /// genus 200 on.
    ///
    /// ```
    /// use agcodes_codes::AgCode;
    /// use agcodes_curve::Curve;
    ///
    /// let curve = Curve::from_equation(&agcodes_field::Field8::new(9)?, "y^3 + y = x^4")?;
    /// let code = AgCode::new(&curve, &curve.parse_divisor("7*inf + (0,0)")?)?.dual()?;
    /// let best = code.best_order_bound()?.expect("a proper code");
    /// assert_eq!((code.feng_rao_bound()?, best.distance()), (4, 5));
    /// assert_eq!(best.place().to_string(), "(0,0)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the dual code is past the limits.
    pub fn best_order_bound(&self) -> Result<Option<OrderBound<F>>, CodeError> {
        let find = || {
            let Some(usual) = self.order_bound()? else { return Ok(None) };
            // A place that is past the limits is no candidate, and the usual one remains.
            match self.better_place(&usual) {
                Ok(Some(place)) => Ok(self.order_bound_at(&place).unwrap_or(Some(usual))),
                _ => Ok(Some(usual)),
            }
        };
        self.best_bound_cache().get_or_init(find).clone()
    }

    pub(crate) fn proven_distances(&self) -> RangeInclusive<usize> {
        if let Some(distance) = self.hermitian_minimum_distance() {
            return distance..=distance;
        }
        let mut lower = self.designed_distance();
        if self.place_matters()
            && let Ok(Some(bound)) = self.best_order_bound()
        {
            lower = lower.max(bound.distance() as i64);
        }
        bounds_from(lower, self.length(), self.dimension())
    }

    /// Otherwise the bound is the designed distance everywhere.
    fn place_matters(&self) -> bool {
        self.designed_distance().min(self.divisor().degree()) <= 2 * self.genus() as i64
            && self.genus() > 0
    }

    fn better_place(&self, usual: &OrderBound<F>) -> Result<Option<Place<F>>, CodeError> {
        let is_exact = usual.distance() > self.length() - self.dimension()
            || self.hermitian_degree().is_some();
        if is_exact || !self.place_matters() {
            return Ok(None);
        }
        let own: HashSet<&Place<F>> = self.places().iter().collect();
        let places = self.candidates(usual, &own)?;
        let (mut best, mut winner) = ((usual.distance(), true), None);
        for (place, distance) in places.iter().zip(self.order_bounds_at(&places, &own)?) {
            let rank = (distance, !own.contains(place));
            if rank > best {
                (best, winner) = (rank, Some(place.clone()));
            }
        }
        Ok(winner)
    }

    /// The likeliest places first, as many as the work allows.
    fn candidates(
        &self,
        usual: &OrderBound<F>,
        own: &HashSet<&Place<F>>,
    ) -> Result<Vec<Place<F>>, CodeError> {
        let (curve, checks) = (self.curve(), usual.checks().divisor());
        let count = affordable_places(self.genus(), curve.degree(), checks.degree());
        let mut divisors = [self.divisor(), checks];
        if checks.iter().len() < self.divisor().iter().len() {
            divisors.reverse();
        }
        let mut special = Vec::new();
        for divisor in divisors {
            special.extend(divisor.iter().take(count).map(|(place, _)| place.clone()));
        }
        special.append(&mut curve.infinite_places());
        let is_small = self.field().order() <= MAX_LISTED_PLACES / curve.degree() as u64;
        if is_small && special.len() < count {
            special.extend(curve.rational_places()?.into_iter().filter(|p| !own.contains(p)));
        }
        let (mut seen, mut places) = (HashSet::from([usual.place()]), Vec::new());
        for place in special.iter().chain(self.places()) {
            if places.len() < count && place.degree() == 1 && seen.insert(place) {
                places.push(place.clone());
            }
        }
        Ok(places)
    }

    /// The distances of [`order_bound_at`](Self::order_bound_at), for a proper code.
    fn order_bounds_at(
        &self,
        places: &[Place<F>],
        own: &HashSet<&Place<F>>,
    ) -> Result<Vec<usize>, CodeError> {
        let (curve, genus, dual) = (self.curve(), self.genus(), self.dual()?);
        let (checks, canonical) = (dual.divisor(), curve.adjoint_divisor().0);
        let orders_if = |needed: bool, divisor: &Divisor<F>| match needed {
            true => vanishing_orders(curve, divisor, places),
            false => Ok(vec![Vec::new(); places.len()]),
        };
        let degree = checks.degree() as usize;
        let gaps_matter = degree + 1 < 4 * genus;
        let of_differentials = orders_if(gaps_matter, &canonical)?;
        let of_checks = orders_if(gaps_matter, checks)?;
        let of_residual = orders_if(gaps_matter, &(&canonical - checks))?;
        let of_messages = orders_if(self.divisor().degree() < 2 * genus as i64, self.divisor())?;
        let mut distances = Vec::new();
        for (i, place) in places.iter().enumerate() {
            let gaps = match gaps_matter {
                true => Gaps::new(degree, &of_differentials[i], &of_checks[i], &of_residual[i]),
                false => Gaps::ordinary(genus),
            };
            let base_point = of_messages[i].first().copied().unwrap_or(0);
            distances.push(gaps.distance(degree, base_point, own.contains(place)));
        }
        Ok(distances)
    }
}

fn affordable_places(genus: usize, sheets: usize, check_degree: i64) -> usize {
    let terms = (check_degree as usize).clamp(2 * genus, 4 * genus) as f64;
    let rows = terms - genus as f64;
    // The expansions are less regular than the eliminations, and so slower.
    let work = 2.0 * rows * rows * terms + 32.0 * sheets as f64 * terms * terms;
    ((SEARCH_WORK as f64 / (work + PLACE_OVERHEAD as f64)) as usize).max(2)
}

/// The numbers missing from the Weierstrass semigroup at a place, and from the degrees of the
/// checks there, both in increasing order.
struct Gaps {
    poles: Vec<usize>,
    degrees: Vec<usize>,
}

impl Gaps {
    /// From the vanishing orders of L(K), L(H) and L(K − H), for H of this `degree`.
    fn new(degree: usize, canonical: &[usize], checks: &[usize], residual: &[usize]) -> Self {
        let below = (0..=degree).filter(|s| checks.binary_search(&(degree - s)).is_err());
        let above = residual.iter().map(|order| degree + 1 + order);
        let poles = canonical.iter().map(|order| order + 1).collect();
        Self { poles, degrees: below.chain(above).collect() }
    }

    fn ordinary(genus: usize) -> Self {
        Self { poles: (1..=genus).collect(), degrees: (0..genus).collect() }
    }

    /// The cases are those of [`AgCode::order_bound_at`].
    fn distance(&self, degree: usize, base_point: usize, is_position: bool) -> usize {
        match is_position {
            false => self.fewest_sums(degree + base_point + 1),
            true if self.degrees.contains(&degree) => 1,
            true => self.fewest_sums(degree + 1).min(self.fewest_sums(degree) + 1),
        }
    }

    fn fewest_sums(&self, from: usize) -> usize {
        let (mut fewest, gaps) = (usize::MAX, self.poles.len() + self.degrees.len());
        let mut s = from;
        while (s + 1).saturating_sub(gaps) < fewest {
            let [poles, degrees] =
                [&self.poles, &self.degrees].map(|gaps| &gaps[..gaps.partition_point(|&a| a <= s)]);
            let both = poles.iter().filter(|&&a| degrees.binary_search(&(s - a)).is_ok()).count();
            let ways = s + 1 + both - poles.len() - degrees.len();
            if ways > 0 {
                fewest = fewest.min(ways);
            }
            s += 1;
        }
        fewest
    }
}

/// For each rational place P, the values of v_P(f) + v_P(E) over the nonzero f in L(E), in
/// increasing order.
fn vanishing_orders<F: Field>(
    curve: &Curve<F>,
    divisor: &Divisor<F>,
    places: &[Place<F>],
) -> Result<Vec<Vec<usize>>, CodeError> {
    let Ok(degree) = usize::try_from(divisor.degree()) else {
        return Ok(vec![Vec::new(); places.len()]);
    };
    let (field, terms, basis) = (curve.field(), degree + 1, curve.reduced_basis(divisor)?);
    let table = curve.expand_basis(&basis, places, terms)?;
    let mut orders = Vec::new();
    for (p, place) in places.iter().enumerate() {
        let step = base_parameter(curve, place, terms)?;
        let (mut matrix, mut row) = (Matrix::zero(field, basis.dimension(), terms), 0);
        for (i, &weight) in basis.weights().iter().enumerate().filter(|(_, weight)| **weight <= 0) {
            let mut series: Vec<_> = table.iter().map(|values| values[(i, p)]).collect();
            for _ in 0..=-weight as usize / curve.degree() {
                matrix.row_mut(row).copy_from_slice(&series);
                series.fill(field.zero());
                field.add_convolution(&mut series, matrix.row(row), &step);
                row += 1;
            }
        }
        orders.push(matrix.echelonize());
    }
    Ok(orders)
}

/// The expansion of x − x(P), or of 1/x at infinity, from t⁰ on.
fn base_parameter<F: Field>(
    curve: &Curve<F>,
    place: &Place<F>,
    terms: usize,
) -> Result<Vec<F::Element>, CodeError> {
    let field = curve.field();
    if place.ramification() == 1 {
        return Ok(vec![field.zero(), field.one()]);
    }
    let mut x = curve.expand(&curve.separating_variable(), place, terms)?;
    if place.is_infinite() {
        x = x.inverse().expect("x has a pole");
    }
    let mut series = vec![field.zero()];
    for exponent in 1..terms as i64 {
        series.push(x.coefficient(exponent));
    }
    Ok(series)
}

#[cfg(test)]
mod tests {
    use agcodes_field::{Field8, Random};

    use super::*;
    use crate::LinearCode;
    use crate::evaluation::tests::{CURVES, random_code};

    fn curve(order: u64, equation: &str) -> Curve<Field8> {
        Curve::from_equation(&Field8::new(order).unwrap(), equation).unwrap()
    }

    fn dual_of(curve: &Curve<Field8>, divisor: &str) -> AgCode<Field8> {
        AgCode::new(curve, &curve.parse_divisor(divisor).unwrap()).unwrap().dual().unwrap()
    }

    fn true_distance(code: &AgCode<Field8>) -> usize {
        LinearCode::new(&code.generator_matrix().unwrap()).minimum_distance().unwrap().unwrap()
    }

    #[test]
    fn a_two_point_code_votes_at_its_second_point() {
        let code = dual_of(&curve(9, "y^3 + y = x^4"), "7*inf + (0,0)");
        let best = code.best_order_bound().unwrap().unwrap();
        assert_eq!((code.length(), code.dimension(), true_distance(&code)), (26, 20, 5));
        assert_eq!(code.feng_rao_bound_at(&code.curve().infinity().unwrap()), Ok(4));
        assert_eq!((best.distance(), best.place().to_string()), (5, "(0,0)".to_owned()));
        assert_eq!(code.distance_bounds(), 5..=7);
    }

    #[test]
    fn a_suzuki_code_of_designed_distance_zero_has_order_bound_six() {
        let code = dual_of(&curve(8, "y^8 + y = x^2*(x^8 + x)"), "26*inf");
        assert_eq!((code.length(), code.dimension(), code.designed_distance()), (64, 50, 0));
        assert_eq!(code.distance_bounds(), 6..=15);
    }

    #[test]
    fn the_ranking_agrees_with_a_model_at_each_place() {
        let (mut random, mut improved) = (Random::new(1), 0);
        for (order, equation) in CURVES {
            let curve = curve(order, equation);
            let places = curve.rational_places().unwrap();
            for _ in 0..10 {
                let code = random_code(&curve, &mut random);
                let Some(best) = code.best_order_bound().unwrap() else { continue };
                let plain: Vec<_> =
                    places.iter().map(|place| code.feng_rao_bound_at(place).unwrap()).collect();
                let own = code.places().iter().collect();
                assert_eq!(code.order_bounds_at(&places, &own).unwrap(), plain, "{code:?}");
                assert_eq!(Some(best.distance()), plain.into_iter().max(), "{code:?}");
                assert_eq!(*code.distance_bounds().start(), best.distance(), "{code:?}");
                assert!(best.distance() <= true_distance(&code), "{code:?}");
                improved += usize::from(best.distance() > code.feng_rao_bound().unwrap());
            }
        }
        assert!(improved > 0);
    }
}
