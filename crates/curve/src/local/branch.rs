//! A branch of a plane curve, and its parametrization to any precision.

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::algebra::equation::Equation;
use crate::local::Parametrization;
use crate::local::residue::{Flat, ResidueField, Substitution};
use crate::local::series::LaurentSeries;
use crate::local::splitting::Root;
use crate::support::nonzero;

/// The birational substitution `(u, v) = (u'^q w^a, u'^m w^b)` with `w = root + v'`.
#[derive(Clone, Debug)]
pub(crate) struct Step<F: Field> {
    pub(crate) q: usize,
    pub(crate) m: usize,
    pub(crate) a: usize,
    pub(crate) b: usize,
    pub(crate) root: Flat<F>,
}

/// A centre and a chain of substitutions, after which the curve is a graph `v = s(u)`.
///
/// The first `u` and `v` are `x` and `y` less their values at the centre, or their reciprocals
/// where the value is `None`. The last `u` is the local parameter `t`.
#[derive(Clone, Debug)]
pub(crate) struct Branch<F: Field> {
    pub(crate) residue: ResidueField<F>,
    pub(crate) x: Option<Flat<F>>,
    pub(crate) y: Option<Flat<F>>,
    pub(crate) steps: Vec<Step<F>>,
    /// The power of `t` that divides the equation after all substitutions.
    pub(crate) order: usize,
}

impl<F: Field> Branch<F> {
    pub(crate) fn centred(
        residue: ResidueField<F>,
        x: Option<Flat<F>>,
        y: Option<Flat<F>>,
    ) -> Self {
        Self { residue, x, y, steps: Vec::new(), order: 0 }
    }

    pub(crate) fn ramification(&self) -> usize {
        self.steps.iter().map(|step| step.q).product()
    }

    /// The same branch over the field of `root`.
    pub(crate) fn extended(&self, root: &Root<F>) -> Self {
        Self {
            residue: root.residue.clone(),
            x: self.x.as_ref().map(|x| root.embed(x)),
            y: self.y.as_ref().map(|y| root.embed(y)),
            steps: self
                .steps
                .iter()
                .map(|step| Step { root: root.embed(&step.root), ..*step })
                .collect(),
            order: self.order,
        }
    }

    /// The branch with one more step, after which `u^order` divides the last chart.
    pub(crate) fn followed_by(mut self, step: Step<F>, order: usize) -> Self {
        self.order = self.order * step.q + order;
        self.steps.push(step);
        self
    }

    /// The coefficients of the equation, with a variable inverted where it has a pole.
    pub(crate) fn affine_chart(&self, equation: &Equation<F>) -> Vec<Poly<F>> {
        let mut chart = equation.coefficients().to_vec();
        if self.x.is_none() {
            let len = equation.x_degree() + 1;
            chart.iter_mut().for_each(|c| *c = c.reversed(len));
        }
        if self.y.is_none() {
            chart.reverse();
        }
        chart
    }

    /// The coordinates of the affine chart, to `terms` coefficients, where the last `v` is `graph`.
    fn coordinates(&self, graph: &[F::Element], terms: usize) -> [Flat<F>; 2] {
        let k = &self.residue;
        let translate = |mut series: Flat<F>, by: Option<&Flat<F>>| {
            by.inspect(|by| k.field().add_assign(&mut series[..k.degree()], by));
            series
        };
        let (mut u, mut v) = (k.monomial(1, terms), k.resized(graph.to_vec(), terms));
        for step in self.steps.iter().rev() {
            let w = translate(v, Some(&step.root));
            let monomial = |i: usize, j: usize| {
                k.multiply(&k.pow(&u, i as u64, terms), &k.pow(&w, j as u64, terms), terms)
            };
            (u, v) = (monomial(step.q, step.a), monomial(step.m, step.b));
        }
        [translate(u, self.x.as_ref()), translate(v, self.y.as_ref())]
    }

    /// The value of the equation along `graph`, to `terms` coefficients.
    fn defect(&self, chart: &[Poly<F>], graph: &[F::Element], terms: usize) -> Flat<F> {
        let k = &self.residue;
        let [x, y] = self.coordinates(graph, terms);
        let substitution = Substitution::new(k, &x, terms, chart.iter());
        let (mut sum, mut exponent) = (Vec::new(), chart.len() - 1);
        for (j, coefficient) in nonzero(chart).rev() {
            sum = k.multiply(&sum, &k.pow(&y, (exponent - j) as u64, terms), terms);
            k.field().add_assign(&mut sum, &substitution.apply(coefficient));
            exponent = j;
        }
        k.multiply(&sum, &k.pow(&y, exponent as u64, terms), terms)
    }

    /// Extends `graph`, whose coefficients are right, to at least `terms` of them.
    ///
    /// This is Newton's method on the original equation, so the last chart is never written out.
    /// A difference quotient gives the derivative to the precision that each step needs.
    fn lift(&self, chart: &[Poly<F>], graph: &mut Flat<F>, terms: usize) {
        let (k, field) = (&self.residue, self.residue.field());
        while k.terms(graph) < terms {
            let known = k.terms(graph);
            let (gain, start) = (known.min(terms - known), self.order + known);
            let defect = |graph: &[F::Element]| {
                self.defect(chart, graph, start + gain).split_off(start * k.degree())
            };
            let value = defect(graph);
            let mut slope = value.clone();
            field.sub_assign(&mut slope, &defect(&[&graph[..], &k.monomial(0, 1)].concat()));
            graph.extend(k.multiply(&value, &k.inverse(&slope, gain), gain));
        }
    }

    /// The expansions of `x` and `y`, each with `terms` coefficients from `t^0` or from its pole.
    /// `graph` holds what earlier calls found, and starts empty.
    pub(crate) fn parametrize(
        &self,
        equation: &Equation<F>,
        graph: &mut Flat<F>,
        terms: usize,
    ) -> Parametrization<F> {
        let (k, chart) = (&self.residue, self.affine_chart(equation));
        if graph.is_empty() {
            *graph = k.zeros(1);
        }
        let mut precision = terms.max(1) + if self.x.is_none() { self.ramification() } else { 0 };
        loop {
            self.lift(&chart, graph, precision);
            let [x, y] =
                self.coordinates(graph, precision).map(|series| LaurentSeries::over(k, 0, series));
            if self.y.is_none() && y.terms() < terms.max(1) {
                precision += if y.terms() == 0 { precision } else { terms - y.terms() };
                continue;
            }
            let restore = |series: LaurentSeries<F>, centre: &Option<Flat<F>>| match centre {
                Some(_) => series,
                None => series.inverse().expect("its first term is known"),
            };
            return Parametrization::new(restore(x, &self.x), restore(y, &self.y));
        }
    }
}
