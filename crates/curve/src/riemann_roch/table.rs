//! Expansions of a basis at many places at once.
//!
//! At unramified points, a *bundle* holds one series for each point: first all constant terms,
//! then all coefficients of `t`, and so on. Every step is then a vector operation across points.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use agcodes_field::{Field, Matrix, Rows, RowsMut};
use agcodes_polymat::{PointSet, Poly};

use crate::algebra::Algebra;
use crate::divisor::basis::ReducedBasis;
use crate::divisor::place::Place;
use crate::error::{CurveError, check_limit};
use crate::limits::MAX_DIVISOR_DEGREE;
use crate::local::residue::Flat;
use crate::model::curve::Curve;
use crate::model::expansion::windows;
use crate::support::{degree, nonzero};

/// Bundles multiply in quadratic time, so longer series are expanded place by place.
pub(crate) const MAX_VECTOR_TERMS: usize = 64;

/// With more coefficients and more values of `x` than this, fast multipoint evaluation is used.
const MULTIPOINT_CUTOFF: usize = 8192;

/// The coefficients that one matrix product evaluates, between two steps of Horner's rule.
const HORNER_BLOCK: usize = 64;

/// The elements in the powers of `θ` at one batch of points, which bounds the memory in use.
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
    let leading = algebra.leading_coefficient();
    let is_regular = |place: &Place<F>| {
        let has_finite_theta = |(x, _)| degree(leading) == 0 || !field.is_zero(leading.evaluate(x));
        place.ramification() == 1 && place.model_point().is_some_and(has_finite_theta)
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
    let points = Points::new(field, columns.iter().filter_map(|&p| places[p].model_point()));
    let (orders, unit) = match degree(denominator) {
        0 => (vec![Some(0); points.xs.len()], None),
        _ => {
            let (orders, inverse) = points.inverse_unit(denominator, terms);
            (orders, Some(points.spread(&inverse)))
        }
    };
    // The power of t that divides each numerator.
    let (mut shifts, mut left_over) = (vec![0; n], Vec::new());
    if unit.is_some() || basis.divisor().iter().any(|(place, _)| !place.is_infinite()) {
        for ((shift, &column), &x) in shifts.iter_mut().zip(columns).zip(&points.x_indices) {
            let allowed = basis.divisor().coefficient(&places[column]);
            match orders[x].and_then(|order| usize::try_from(order as i64 - allowed).ok()) {
                Some(excess @ ..=MAX_VECTOR_TERMS) => *shift = excess,
                _ => left_over.push(column),
            }
        }
    }
    let precision = terms + shifts.iter().max().unwrap_or(&0);
    let powers = points.theta_powers(basis.algebra(), precision);
    let is_contiguous = columns[n - 1] - columns[0] == n - 1;
    for (i, numerator) in numerators.iter().enumerate() {
        let mut bundle = vec![field.zero(); precision * n];
        for (j, coordinate) in nonzero(numerator) {
            match coordinate.coefficients() {
                &[constant] => field.add_scaled(&mut bundle, constant, &powers[j]),
                _ => add_product(
                    field,
                    &mut bundle,
                    &points.expand(coordinate, precision),
                    &powers[j],
                    n,
                ),
            }
        }
        if precision > terms {
            let shifted =
                |k: usize| shifts.iter().enumerate().map(move |(p, shift)| (k + shift) * n + p);
            bundle = (0..terms).flat_map(shifted).map(|index| bundle[index]).collect();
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

/// Adds the product of two bundles of `n` series to `target`, truncated to its length.
fn add_product<F: Field>(
    field: &F,
    target: &mut [F::Element],
    a: &[F::Element],
    b: &[F::Element],
    n: usize,
) {
    for (k, coefficient) in target.chunks_mut(n).enumerate() {
        add_coefficient(field, coefficient, a, b, k);
    }
}

/// Adds the coefficient of `t^k` in the product of two bundles. `a` may stop early.
fn add_coefficient<F: Field>(
    field: &F,
    target: &mut [F::Element],
    a: &[F::Element],
    b: &[F::Element],
    k: usize,
) {
    let n = target.len();
    for (i, a_i) in a.chunks(n).take(k + 1).enumerate() {
        field.add_products(target, a_i, &b[(k - i) * n..][..n]);
    }
}

/// Unramified points, with their distinct values of `x`.
struct Points<'a, F: Field> {
    field: &'a F,
    xs: Flat<F>,
    x_indices: Vec<usize>,
    ys: Flat<F>,
    /// The powers of `xs`, as far as they were needed.
    powers: RefCell<Flat<F>>,
    set: OnceCell<PointSet<F>>,
}

impl<'a, F: Field> Points<'a, F> {
    fn new(field: &'a F, points: impl Iterator<Item = (F::Element, F::Element)>) -> Self {
        let (mut xs, mut x_indices, mut ys) = (Vec::new(), Vec::<usize>::new(), Vec::new());
        let mut seen = HashMap::new();
        for (x, y) in points {
            let previous = x_indices.last().copied().filter(|&index| xs[index] == x);
            let index = previous.unwrap_or_else(|| *seen.entry(x).or_insert(xs.len()));
            if index == xs.len() {
                xs.push(x);
            }
            x_indices.push(index);
            ys.push(y);
        }
        let powers = RefCell::new(vec![field.one(); xs.len()]);
        Self { field, xs, x_indices, ys, powers, set: OnceCell::new() }
    }

    /// The bundle of `poly(x + t)` over the distinct `x`, without the terms past its degree.
    fn taylor(&self, poly: &Poly<F>, terms: usize) -> Flat<F> {
        let (field, m, len) = (self.field, self.xs.len(), degree(poly) + 1);
        let terms = terms.min(len);
        // Row k is the k-th Hasse derivative, whose coefficient i is C(i + k, k) poly[i + k].
        let mut derivatives = poly.coefficients().to_vec();
        derivatives.resize(terms * len, field.zero());
        let mut binomials = vec![field.one(); len];
        for (k, row) in derivatives.chunks_mut(len).enumerate().skip(1) {
            (1..len - k).for_each(|i| binomials[i] = field.add(binomials[i], binomials[i - 1]));
            field.add_products(
                &mut row[..len - k],
                &binomials[..len - k],
                &poly.coefficients()[k..],
            );
        }
        if len.min(m) > MULTIPOINT_CUTOFF {
            let set =
                self.set.get_or_init(|| PointSet::new(field, &self.xs).expect("they are distinct"));
            return derivatives.chunks(len).flat_map(|row| set.evaluate_rows(row, 1)).collect();
        }
        let mut powers = self.powers.borrow_mut();
        while powers.len() < len.min(HORNER_BLOCK + 1) * m {
            let end = powers.len();
            powers.extend_from_within(end - m..);
            field.mul_assign(&mut powers[end..], &self.xs);
        }
        let mut bundle = vec![field.zero(); terms * m];
        for start in (0..len).step_by(HORNER_BLOCK).rev() {
            let count = HORNER_BLOCK.min(len - start);
            if start + count < len {
                bundle.chunks_mut(m).for_each(|row| field.mul_assign(row, &powers[count * m..]));
            }
            let block = Rows::strided(&derivatives[start..], terms, count, len);
            let powers = Rows::new(&powers[..count * m], count, m);
            field.add_matrix_product(RowsMut::new(&mut bundle, terms, m), block, powers);
        }
        bundle
    }

    /// A bundle over the distinct `x`, repeated for each point.
    fn spread(&self, bundle: &[F::Element]) -> Flat<F> {
        let mut spread = Vec::with_capacity(bundle.len() / self.xs.len() * self.ys.len());
        for values in bundle.chunks(self.xs.len()) {
            spread.extend(self.x_indices.iter().map(|&x| values[x]));
        }
        spread
    }

    fn expand(&self, poly: &Poly<F>, terms: usize) -> Flat<F> {
        self.spread(&self.taylor(poly, terms))
    }

    /// For each distinct `x`, the order `v` of `poly` there if it is small, and the bundle of `t^v / poly`.
    fn inverse_unit(&self, poly: &Poly<F>, terms: usize) -> (Vec<Option<usize>>, Flat<F>) {
        let (field, m) = (self.field, self.xs.len());
        let mut depth = 1;
        let (taylor, orders) = loop {
            let taylor = self.taylor(poly, depth + terms);
            let order =
                |x| taylor[x..].iter().step_by(m).take(depth + 1).position(|&c| !field.is_zero(c));
            let orders: Vec<_> = (0..m).map(order).collect();
            if depth >= MAX_VECTOR_TERMS || orders.iter().all(Option::is_some) {
                break (taylor, orders);
            }
            depth *= 4;
        };
        let coefficient = |k: usize, x: usize| {
            orders[x].and_then(|order| taylor.get((order + k) * m + x).copied())
        };
        let higher: Flat<F> =
            (m..terms * m).map(|i| coefficient(i / m, i % m).unwrap_or(field.zero())).collect();
        let first: Flat<F> = (0..m)
            .map(|x| coefficient(0, x).and_then(|c| field.inv(c)).unwrap_or(field.zero()))
            .collect();
        let mut inverse = first.clone();
        for k in 1..terms {
            let mut next = vec![field.zero(); m];
            add_coefficient(field, &mut next, &higher, &inverse, k - 1);
            field.mul_assign(&mut next, &first);
            inverse.extend(next.into_iter().map(|c| field.neg(c)));
        }
        (orders, inverse)
    }

    /// The bundles of `1, θ, …, θ^N`, solved from the minimal polynomial one term at a time.
    fn theta_powers(&self, algebra: &Algebra<F>, terms: usize) -> Vec<Flat<F>> {
        let (field, n, top) = (self.field, self.ys.len(), algebra.degree());
        let mut theta = self.expand(algebra.leading_coefficient(), 1);
        field.mul_assign(&mut theta, &self.ys);
        let mut powers = vec![vec![field.zero(); terms * n]; top + 1];
        powers[0][..n].fill(field.one());
        for j in 1..=top {
            let (lower, upper) = powers.split_at_mut(j);
            field.add_products(&mut upper[0][..n], &lower[j - 1][..n], &theta);
        }
        if terms == 1 {
            return powers;
        }
        let equation: Vec<_> = nonzero(algebra.minimal_polynomial())
            .map(|(j, c)| (j, self.expand(c, terms)))
            .collect();
        // slopes[j] is the derivative of θ^j by θ, and scale is minus the inverse of that of the equation.
        let slope = |j: usize| {
            let mut slope = powers[j.max(1) - 1][..n].to_vec();
            field.scale(&mut slope, field.integer(j as i64));
            slope
        };
        let slopes: Vec<_> = (0..=top).map(slope).collect();
        let mut scale = vec![field.zero(); n];
        equation.iter().for_each(|(j, c)| field.add_products(&mut scale, &c[..n], &slopes[*j]));
        scale
            .iter_mut()
            .for_each(|c| *c = field.inv(field.neg(*c)).expect("the points are unramified"));
        for k in 1..terms {
            for j in 2..=top {
                let (lower, upper) = powers.split_at_mut(j);
                add_coefficient(
                    field,
                    &mut upper[0][k * n..][..n],
                    &lower[1][..k * n],
                    &lower[j - 1],
                    k,
                );
            }
            let mut next = vec![field.zero(); n];
            equation.iter().for_each(|(j, c)| add_coefficient(field, &mut next, c, &powers[*j], k));
            field.mul_assign(&mut next, &scale);
            for (power, slope) in powers.iter_mut().zip(&slopes).skip(1) {
                field.add_products(&mut power[k * n..][..n], slope, &next);
            }
        }
        powers
    }
}
