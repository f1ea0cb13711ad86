//! Listing points and places.

use agcodes_field::{Field, sort_by};
use agcodes_polymat::Poly;

use super::curve::Curve;
use super::solutions::{for_each_batch, is_separated};
use crate::algebra::Algebra;
use crate::divisor::place::{BasePlace, Place, with_infinity};
use crate::error::{CurveError, check_limit};
use crate::limits::{MAX_COUNTED_FIBRES, MAX_ENUMERATED_FIBRES, MAX_ENUMERATED_PLACES};
use crate::progress::Task;

type PlacesAbove<'a, F> = &'a dyn Fn(&BasePlace<F>) -> Result<Vec<Place<F>>, CurveError>;

/// The nonsingular affine rational points, sorted.
pub(crate) fn affine_points<F: Field>(
    algebra: &Algebra<F>,
    places_above: PlacesAbove<'_, F>,
) -> Result<Vec<Place<F>>, CurveError> {
    const COUNT: &str = "the number of points";
    let (field, mut points) = (algebra.field(), Vec::new());
    let what = "the order of a field whose points are all listed";
    check_limit(what, field.order(), MAX_ENUMERATED_FIBRES)?;
    if field.order() as usize * algebra.degree() > MAX_ENUMERATED_PLACES && is_separated(algebra) {
        let mut count = 0;
        for_each_batch(algebra, true, &mut |batch| {
            count += batch.count;
            Ok(())
        })?;
        check_limit(COUNT, count, MAX_ENUMERATED_PLACES)?;
    }
    for_each_batch(algebra, false, &mut |batch| {
        let (start, mut point) = (points.len(), vec![field.zero(); batch.columns.len()]);
        check_limit(COUNT, start + batch.count, MAX_ENUMERATED_PLACES)?;
        points.reserve(batch.count);
        for p in 0..batch.count {
            for (coordinate, column) in point.iter_mut().zip(&batch.columns) {
                *coordinate = column[p];
            }
            points.push(Place::smooth(algebra, &point, 1));
        }
        for &x in &batch.special {
            let mut above = places_above(&BasePlace::at(field, x))?;
            above.retain(Place::is_point);
            points.append(&mut above);
        }
        if !batch.special.is_empty() {
            sort(&mut points[start..]);
        }
        Ok(())
    })?;
    if algebra.is_swapped() {
        sort(&mut points);
    }
    Ok(points)
}

fn sort<F: Field>(places: &mut [Place<F>]) {
    sort_by(places, Place::cmp);
}

impl<F: Field> Curve<F> {
    /// The nonsingular affine rational points, sorted by the labels of their coordinates.
    ///
    /// An equation `A(y) = B(x)` costs one pass over the field, and any other one search for
    /// roots at each `x`.
    ///
    /// # Errors
    /// The field is past [`MAX_ENUMERATED_FIBRES`], or the list past [`MAX_ENUMERATED_PLACES`].
    pub fn affine_points(&self) -> Result<Vec<Place<F>>, CurveError> {
        self.implementation().affine_points()
    }

    /// All places of degree one, sorted: the affine points, then the places over singular points
    /// and at infinity.
    ///
    /// # Errors
    /// As for [`Curve::affine_points`].
    pub fn rational_places(&self) -> Result<Vec<Place<F>>, CurveError> {
        let mut places = self.affine_points()?;
        let special = self.algebra().special_primes().iter().cloned();
        for base in with_infinity(special).filter(|base| base.degree() == 1) {
            let mut above = self.implementation().places_above(&base)?;
            above.retain(|place| place.degree() == 1 && !place.is_point());
            places.append(&mut above);
        }
        Ok(places)
    }

    /// The number of places of degree one, without a list of them.
    ///
    /// # Errors
    /// The field is past [`MAX_COUNTED_FIBRES`] or [`MAX_ENUMERATED_FIBRES`].
    pub fn count_rational_places(&self) -> Result<u64, CurveError> {
        let (algebra, field) = (self.algebra(), self.field());
        let limit = if is_separated(algebra) { MAX_COUNTED_FIBRES } else { MAX_ENUMERATED_FIBRES };
        check_limit("the order of a field whose points are all counted", field.order(), limit)?;
        let rational = |places: &[Place<F>]| places.iter().filter(|p| p.degree() == 1).count();
        let mut count = rational(self.poles());
        for_each_batch(algebra, true, &mut |batch| {
            count += batch.count;
            for &x in &batch.special {
                count += rational(&self.implementation().places_above(&BasePlace::at(field, x))?);
            }
            Ok(())
        })?;
        Ok(count as u64)
    }

    /// All places of the given degree, sorted. This tries every polynomial in `x` of that degree.
    ///
    /// # Errors
    /// The order of the field to that degree is past [`MAX_ENUMERATED_FIBRES`].
    pub fn places_of_degree(&self, degree: usize) -> Result<Vec<Place<F>>, CurveError> {
        if degree <= 1 {
            return if degree == 1 { self.rational_places() } else { Ok(Vec::new()) };
        }
        let (field, order) = (self.field(), self.field().order());
        let count = u128::from(order).saturating_pow(degree.try_into().unwrap_or(u32::MAX));
        check_limit(
            "the number of polynomials to try for places of this degree",
            count,
            MAX_ENUMERATED_FIBRES,
        )?;
        let mut places = self.infinite_places();
        places.retain(|place| place.degree() == degree);
        let task = Task::new("finding places", count as u64);
        for base_degree in (1..=degree as u32).filter(|&d| degree.is_multiple_of(d as usize)) {
            for number in 0..order.pow(base_degree) {
                task.advance((base_degree as usize == degree).into());
                let digits = (0..base_degree).map(|i| number / order.pow(i) % order);
                let prime = Poly::from_labels(field, &digits.chain([1]).collect::<Vec<_>>())?;
                if prime.is_irreducible() {
                    let above = self.implementation().places_above(&BasePlace::Finite(prime))?;
                    places.extend(above.into_iter().filter(|place| place.degree() == degree));
                }
            }
        }
        sort(&mut places);
        Ok(places)
    }
}
