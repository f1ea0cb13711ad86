//! Series at many unramified points.
//!
//! A *bundle* holds one series for each point: first all constant terms, then all coefficients of
//! `t`, and so on. Every step is then a vector operation across points.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use agcodes_field::{Field, Rows, RowsMut};
use agcodes_polymat::{PointSet, Poly};

use super::table::MAX_VECTOR_TERMS;
use crate::algebra::Algebra;
use crate::algebra::level::nonzero_blocks;
use crate::divisor::place::Place;
use crate::local::residue::Flat;
use crate::support::{degree, nonzero};

/// With more coefficients and more values of `x` than this, fast multipoint evaluation is used.
const MULTIPOINT_CUTOFF: usize = 8192;

/// The coefficients that one matrix product evaluates, between two steps of Horner's rule.
const HORNER_BLOCK: usize = 64;

/// Adds the product of two bundles of `n` series to `target`, truncated to its length.
pub(super) fn add_product<F: Field>(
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
pub(super) struct Points<'a, F: Field> {
    field: &'a F,
    xs: Flat<F>,
    x_indices: Vec<usize>,
    /// The values of each further variable.
    ys: Vec<Flat<F>>,
    /// The powers of `xs`, as far as they were needed.
    powers: RefCell<Flat<F>>,
    set: OnceCell<PointSet<F>>,
}

impl<'a, F: Field> Points<'a, F> {
    /// The places with these indices, which are points.
    pub(super) fn new(algebra: &'a Algebra<F>, places: &[Place<F>], indices: &[usize]) -> Self {
        let (field, mut xs, mut x_indices) = (algebra.field(), Vec::new(), Vec::<usize>::new());
        let (mut seen, mut ys) = (HashMap::new(), vec![Vec::new(); algebra.levels().len()]);
        for &p in indices {
            let point = places[p].model_point();
            let previous = x_indices.last().copied().filter(|&index| xs[index] == point[0]);
            let index =
                previous.unwrap_or_else(|| *seen.entry(field.label(point[0])).or_insert(xs.len()));
            if index == xs.len() {
                xs.push(point[0]);
            }
            x_indices.push(index);
            for (column, &y) in ys.iter_mut().zip(&point[1..]) {
                column.push(y);
            }
        }
        let powers = RefCell::new(vec![field.one(); xs.len()]);
        Self { field, xs, x_indices, ys, powers, set: OnceCell::new() }
    }

    /// The number of distinct `x`.
    pub(super) fn fibre_count(&self) -> usize {
        self.xs.len()
    }

    /// For each point, the position of its `x` among those.
    pub(super) fn x_indices(&self) -> &[usize] {
        &self.x_indices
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
            let mut bundle = Vec::new();
            for row in derivatives.chunks(len) {
                bundle.append(&mut set.evaluate_rows(row, 1));
            }
            return bundle;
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
    pub(super) fn spread(&self, bundle: &[F::Element]) -> Flat<F> {
        let mut spread = Vec::with_capacity(bundle.len() / self.xs.len() * self.x_indices.len());
        for values in bundle.chunks(self.xs.len()) {
            spread.extend(self.x_indices.iter().map(|&x| values[x]));
        }
        spread
    }

    fn expand(&self, poly: &Poly<F>, terms: usize) -> Flat<F> {
        self.spread(&self.taylor(poly, terms))
    }

    /// For each distinct `x`, the order `v` of `poly` there if it is small, and the bundle of `t^v / poly`.
    pub(super) fn inverse_unit(
        &self,
        poly: &Poly<F>,
        terms: usize,
    ) -> (Vec<Option<usize>>, Flat<F>) {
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

    /// The bundle of the function with these coordinates in the given monomials.
    pub(super) fn combination(
        &self,
        coordinates: &[Poly<F>],
        monomials: &[Flat<F>],
        terms: usize,
    ) -> Flat<F> {
        let (field, n) = (self.field, self.x_indices.len());
        let mut bundle = vec![field.zero(); terms * n];
        for (j, coordinate) in nonzero(coordinates) {
            match coordinate.coefficients() {
                &[constant] => field.add_scaled(&mut bundle, constant, &monomials[j]),
                _ => add_product(
                    field,
                    &mut bundle,
                    &self.expand(coordinate, terms),
                    &monomials[j],
                    n,
                ),
            }
        }
        bundle
    }

    /// The bundles of the algebra's monomials.
    pub(super) fn monomials(&self, algebra: &Algebra<F>, terms: usize) -> Vec<Flat<F>> {
        let (field, n) = (self.field, self.x_indices.len());
        let mut monomials = vec![vec![field.zero(); terms * n]];
        monomials[0][..n].fill(field.one());
        for (level, ys) in algebra.levels().iter().zip(&self.ys) {
            let mut theta = self.expand(&level.scale, 1);
            field.mul_assign(&mut theta, ys);
            let mut equation = Vec::new();
            if terms > 1 {
                for (j, block) in nonzero_blocks(&level.minimal, level.stride) {
                    // Coefficients in x alone are polynomials, whose bundles stop early.
                    equation.push(match block {
                        [in_x] => (j, self.expand(in_x, terms)),
                        _ => (j, self.combination(block, &monomials, terms)),
                    });
                }
            }
            let mut powers = self.powers(&theta, &equation, level.degree, terms);
            for power in powers.drain(1..level.degree) {
                let start = monomials.len();
                monomials.push(power);
                for index in 1..level.stride {
                    let mut product = vec![field.zero(); terms * n];
                    add_product(field, &mut product, &monomials[index], &monomials[start], n);
                    monomials.push(product);
                }
            }
        }
        monomials
    }

    /// The bundles of `1, θ, …, θ^top` from the values of `θ`, solved from the nonzero coefficients
    /// of its minimal polynomial one term at a time.
    fn powers(
        &self,
        theta: &[F::Element],
        equation: &[(usize, Flat<F>)],
        top: usize,
        terms: usize,
    ) -> Vec<Flat<F>> {
        let (field, n) = (self.field, theta.len());
        let mut powers = vec![vec![field.zero(); terms * n]; top + 1];
        powers[0][..n].fill(field.one());
        for j in 1..=top {
            let (lower, upper) = powers.split_at_mut(j);
            field.add_products(&mut upper[0][..n], &lower[j - 1][..n], theta);
        }
        if terms == 1 {
            return powers;
        }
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
