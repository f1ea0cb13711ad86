//! The branches of an equation above a place, by Newton polygons.
//!
//! Each edge of a polygon gives a monomial substitution of determinant ±1, which is a composite of
//! blow-ups. No roots of `x` are taken, so wild ramification needs no special care.

use std::collections::BTreeMap;

use agcodes_field::Field;
use agcodes_polymat::Poly;

use super::branch::{Branch, Step};
use super::residue::{Flat, ResidueField};
use super::splitting::{Root, roots};
use crate::algebra::equation::Equation;

/// The powers of `u` kept at first. Exact charts grow exponentially, so they are truncated, and a
/// centre whose polygon is then in doubt starts again with twice as many.
const FIRST_PRECISION: usize = 32;

/// A polynomial in `u` and `v`, known modulo `u^precision`.
struct Chart<F: Field> {
    /// The coefficient of each power of `u`, a polynomial in `v`.
    rows: BTreeMap<usize, Flat<F>>,
    precision: usize,
}

impl<F: Field> Chart<F> {
    /// The equation in powers of `u`, around the `x` of the branch but not yet around its `y`.
    fn around_x(equation: &Equation<F>, branch: &Branch<F>) -> Self {
        let (k, mut coefficients) = (&branch.residue, Vec::new());
        for coefficient in branch.affine_chart(equation) {
            let lifted = k.lift(coefficient.coefficients());
            coefficients
                .push(branch.x.as_ref().map(|x| k.taylor_shift(&lifted, x)).unwrap_or(lifted));
        }
        Self::new(k, &coefficients, usize::MAX)
    }

    /// The chart in which the powers of `v` have these series in `u` beside them.
    fn new(k: &ResidueField<F>, coefficients: &[Flat<F>], precision: usize) -> Self {
        let (mut rows, d) = (BTreeMap::new(), k.degree());
        for (j, series) in coefficients.iter().enumerate() {
            for (i, c) in series.chunks(d).enumerate().filter(|(_, c)| k.order(c).is_some()) {
                let row = rows.entry(i).or_insert_with(|| k.zeros(coefficients.len()));
                row[j * d..][..d].copy_from_slice(c);
            }
        }
        Self { rows, precision }
    }

    /// The chart with `v = root` moved to the origin, modulo at most `u^cap`.
    fn centred(&self, root: &Root<F>, cap: usize) -> Self {
        let mut rows = BTreeMap::new();
        for (&i, row) in self.rows.range(..cap) {
            rows.insert(i, root.centre(row));
        }
        Self { rows, precision: self.precision.min(cap) }
    }

    /// The nonzero terms, as the exponents of `u` and `v` and the coefficient.
    fn terms(&self, k: &ResidueField<F>) -> Vec<(usize, usize, &[F::Element])> {
        let mut terms = Vec::new();
        for (&i, row) in &self.rows {
            for (j, coefficient) in row.chunks(k.degree()).enumerate() {
                if k.order(coefficient).is_some() {
                    terms.push((i, j, coefficient));
                }
            }
        }
        terms
    }

    /// The chart in `u'` and `w` after `step`, divided by `u'^order` and by a power of `w`.
    fn substituted(&self, k: &ResidueField<F>, step: &Step<F>, order: usize, cap: usize) -> Self {
        let precision = cap.min(step.q * self.precision - order);
        let mut terms = self.terms(k);
        terms.retain_mut(|(i, j, _)| {
            (*i, *j) = (step.q * *i + step.m * *j - order, step.a * *i + step.b * *j);
            *i < precision
        });
        let lowest = terms.iter().map(|&(_, j, _)| j).min().unwrap_or(0);
        let mut rows = BTreeMap::<usize, Flat<F>>::new();
        for (i, j, coefficient) in terms {
            let (row, start) = (rows.entry(i).or_default(), (j - lowest) * k.degree());
            row.resize(row.len().max(start + k.degree()), k.field().zero());
            row[start..][..k.degree()].copy_from_slice(coefficient);
        }
        Self { rows, precision }
    }
}

/// The branches above a prime, or above infinity, of a squarefree equation without a factor in `x`
/// alone.
pub(crate) fn branches_above<F: Field>(
    equation: &Equation<F>,
    prime: Option<&Poly<F>>,
) -> Vec<Branch<F>> {
    let field = equation.field();
    let k = prime
        .map_or_else(|| ResidueField::rational(field), |prime| ResidueField::new(prime.clone()));
    let x = prime.map(|_| k.element(&Poly::x(field)));
    let finite = Branch::centred(k.clone(), x.clone(), Some(k.zeros(1)));
    let chart = Chart::around_x(equation, &finite);
    let mut branches = Vec::new();
    for root in roots(&k, &chart.rows[&0]) {
        let branch = Branch { y: Some(root.value.clone()), ..finite.extended(&root) };
        branches.extend(branches_through(&branch, &chart, &root));
    }
    if k.terms(k.trimmed(&chart.rows[&0])) <= equation.y_degree() {
        branches.extend(branches_at(equation, &Branch::centred(k, x, None)));
    }
    branches
}

/// The branches of a separable equation whose coefficients are series over `k`, known to one
/// precision and not all divisible by `u`. There are none if that precision is too low.
pub(crate) fn branches_over<F: Field>(
    k: &ResidueField<F>,
    mut coefficients: Vec<Flat<F>>,
) -> Option<Vec<Branch<F>>> {
    let (precision, mut found) = (k.terms(&coefficients[0]), Vec::new());
    let pole = Branch::centred(k.clone(), Some(k.element(&Poly::x(k.field()))), None);
    let chart = Chart::new(k, &coefficients, precision);
    for root in roots(k, &chart.rows[&0]) {
        let branch = Branch { y: Some(root.value.clone()), ..pole.extended(&root) };
        resolve(branch, &chart, &root, precision, &mut found)?;
    }
    if k.terms(k.trimmed(&chart.rows[&0])) < coefficients.len() {
        coefficients.reverse();
        let chart = Chart::new(k, &coefficients, precision);
        resolve(pole, &chart, &Root::within(k, k.zeros(1)), precision, &mut found)?;
    }
    Some(found)
}

/// The branches through the centre of `branch`, which lies on the curve.
pub(crate) fn branches_at<F: Field>(equation: &Equation<F>, branch: &Branch<F>) -> Vec<Branch<F>> {
    let k = &branch.residue;
    let root = Root::within(k, branch.y.clone().unwrap_or_else(|| k.zeros(1)));
    branches_through(branch, &Chart::around_x(equation, branch), &root)
}

fn branches_through<F: Field>(
    branch: &Branch<F>,
    chart: &Chart<F>,
    root: &Root<F>,
) -> Vec<Branch<F>> {
    let mut cap = FIRST_PRECISION;
    loop {
        let mut found = Vec::new();
        if resolve(branch.clone(), chart, root, cap, &mut found).is_some() {
            return found;
        }
        cap *= 2;
    }
}

/// Collects the branches of `chart` through `(0, root)`; `None` if its precision is too low.
fn resolve<F: Field>(
    branch: Branch<F>,
    chart: &Chart<F>,
    root: &Root<F>,
    cap: usize,
    found: &mut Vec<Branch<F>>,
) -> Option<()> {
    let k = &root.residue;
    let multiplicity = k.order(&root.centre(&chart.rows[&0])).expect("u does not divide a chart");
    if multiplicity == 1 {
        found.push(branch);
        return Some(());
    }
    let chart = chart.centred(root, cap);
    // The least power of u beside each power of v. An unknown one is at least the precision.
    let mut lowest = vec![chart.precision; multiplicity + 1];
    for (i, j, _) in chart.terms(k) {
        if let Some(lowest) = lowest.get_mut(j) {
            *lowest = i.min(*lowest);
        }
    }
    let (mut top, mut last_slope) = (multiplicity, 0);
    while top > 0 {
        let run = |j: usize| (lowest[j] - lowest[top], top - j);
        let steeper = |&a: &usize, &b: &usize| (run(a).0 * run(b).1).cmp(&(run(b).0 * run(a).1));
        let bottom = (0..top).min_by(steeper).expect("the range is not empty");
        let (width, height) = run(bottom);
        if lowest[bottom] == chart.precision {
            // A last edge of height one is a single smooth branch, wherever it ends.
            let m = last_slope + 1;
            let step = Step { q: 1, m, a: 0, b: 1, root: k.zeros(1) };
            return (top == 1 && width > m)
                .then(|| found.push(branch.followed_by(step, m + lowest[1])));
        }
        let common = num_integer::gcd(width, height);
        let step = unimodular(height / common, width / common);
        let order = step.q * lowest[top] + step.m * top;
        let next = chart.substituted(k, &step, order, cap);
        let edge = &next.rows[&0];
        for root in roots(k, &edge[k.order(edge)? * k.degree()..]) {
            let step = Step { root: root.value.clone(), ..step };
            resolve(branch.extended(&root).followed_by(step, order), &next, &root, cap, found)?;
        }
        (top, last_slope) = (bottom, width / height);
    }
    Some(())
}

/// The step for an edge of slope `m / q`. It keeps `u` if `q = 1`, and makes `v` the new `u` if
/// `m = 1`, so that a coordinate is the local parameter wherever it can be.
fn unimodular<F: Field>(q: usize, m: usize) -> Step<F> {
    let (a, b) = match q {
        1 => (0, 1),
        _ => (1..q)
            .flat_map(|a| [(a, m * a - 1), (a, m * a + 1)])
            .find_map(|(a, multiple)| (multiple % q == 0).then_some((a, multiple / q)))
            .expect("m and q are coprime"),
    };
    Step { q, m, a, b, root: Vec::new() }
}
