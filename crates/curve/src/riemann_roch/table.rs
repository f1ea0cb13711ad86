//! Expansions of a basis at many places at once.

use agcodes_field::{Field, Matrix};
use agcodes_polymat::Poly;

use super::bundles::{Points, add_product};
use crate::divisor::basis::ReducedBasis;
use crate::divisor::place::Place;
use crate::error::{CurveError, check_limit};
use crate::limits::MAX_DIVISOR_DEGREE;
use crate::model::curve::Curve;
use crate::model::expansion::windows;
use crate::support::degree;

/// Bundles multiply in quadratic time, so longer series are expanded place by place.
pub(crate) const MAX_VECTOR_TERMS: usize = 64;

/// The elements in the monomials at one batch of points, which bounds the memory in use.
const BATCH_ELEMENTS: usize = 1 << 20;

pub(crate) fn expand_basis<F: Field>(
    curve: &Curve<F>,
    basis: &ReducedBasis<F>,
    places: &[Place<F>],
    terms: usize,
) -> Result<Vec<Matrix<F>>, CurveError> {
    let (algebra, field) = (curve.algebra(), curve.field());
    let mut table: Vec<_> =
        (0..terms).map(|_| Matrix::zero(field, curve.degree(), places.len())).collect();
    if terms == 0 {
        return Ok(table);
    }
    let is_regular = |place: &Place<F>| {
        let is_unit = |scale: &Poly<F>| !field.is_zero(scale.evaluate(place.model_point()[0]));
        place.ramification() == 1
            && place.is_point()
            && algebra
                .levels()
                .iter()
                .all(|level| degree(&level.scale) == 0 || is_unit(&level.scale))
    };
    let is_short = terms <= MAX_VECTOR_TERMS.max(places.len() / 4);
    let (regular, mut singly): (Vec<_>, Vec<_>) =
        (0..places.len()).partition(|&p| is_short && is_regular(&places[p]));
    for columns in regular.chunks((BATCH_ELEMENTS / (curve.degree() * terms)).max(256)) {
        singly.extend(expand_batch(basis, places, columns, &mut table));
    }
    for column in singly {
        let place = &places[column];
        if place.is_infinite() {
            let power = basis.degrees().into_iter().map(i64::unsigned_abs).max().unwrap_or(0);
            check_limit(
                "the power of x that normalizes the basis at infinity",
                power,
                MAX_DIVISOR_DEGREE,
            )?;
        }
        let normalized = place.is_infinite().then(|| basis.normalized_at_infinity());
        let functions = normalized.as_deref().unwrap_or(basis.functions());
        for (i, series) in
            windows(curve, functions, place, -basis.divisor().coefficient(place), terms)?
                .iter()
                .enumerate()
        {
            table.iter_mut().zip(series).for_each(|(values, &c)| values[(i, column)] = c);
        }
    }
    Ok(table)
}

/// Fills `columns` of `table`, and returns those of them where the denominator vanishes too deeply.
fn expand_batch<F: Field>(
    basis: &ReducedBasis<F>,
    places: &[Place<F>],
    columns: &[usize],
    table: &mut [Matrix<F>],
) -> Vec<usize> {
    let (field, terms, n) = (basis.algebra().field(), table.len(), columns.len());
    let (numerators, denominator) = basis.fractions();
    let points = Points::new(basis.algebra(), places, columns);
    let (orders, unit) = match degree(denominator) {
        0 => (vec![Some(0); points.fibre_count()], None),
        _ => {
            let (orders, inverse) = points.inverse_unit(denominator, terms);
            (orders, Some(points.spread(&inverse)))
        }
    };
    // The power of t that divides each numerator.
    let (mut shifts, mut left_over) = (vec![0; n], Vec::new());
    if unit.is_some() || basis.divisor().iter().any(|(place, _)| !place.is_infinite()) {
        for ((shift, &column), &x) in shifts.iter_mut().zip(columns).zip(points.x_indices()) {
            let allowed = basis.divisor().coefficient(&places[column]);
            match orders[x].and_then(|order| usize::try_from(order as i64 - allowed).ok()) {
                Some(excess @ ..=MAX_VECTOR_TERMS) => *shift = excess,
                _ => left_over.push(column),
            }
        }
    }
    let precision = terms + shifts.iter().max().unwrap_or(&0);
    let powers = points.monomials(basis.algebra(), precision);
    let is_contiguous = columns[n - 1] - columns[0] == n - 1;
    for (i, numerator) in numerators.iter().enumerate() {
        let mut bundle = points.combination(numerator, &powers, precision);
        if precision > terms {
            for index in 0..terms * n {
                bundle[index] = bundle[index + shifts[index % n] * n];
            }
            bundle.truncate(terms * n);
        }
        if let Some(unit) = &unit {
            let numerator = std::mem::replace(&mut bundle, vec![field.zero(); terms * n]);
            add_product(field, &mut bundle, &numerator, unit, n);
        }
        for (values, coefficients) in table.iter_mut().zip(bundle.chunks(n)) {
            let row = values.row_mut(i);
            if is_contiguous {
                row[columns[0]..][..n].copy_from_slice(coefficients);
            } else {
                columns.iter().zip(coefficients).for_each(|(&column, &c)| row[column] = c);
            }
        }
    }
    left_over
}
