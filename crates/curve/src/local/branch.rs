//! A branch of an equation, and its parametrization to any precision.

use agcodes_field::Field;
use agcodes_polymat::Poly;

use super::Parametrization;
use super::residue::{Flat, ResidueField};
use super::series::LaurentSeries;
use super::splitting::Root;
use super::substitution::{Lengths, Substitution};
use crate::algebra::equation::Equation;
use crate::error::CurveError;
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

/// Given the first `u` to some terms, the nonzero coefficients of an equation in the first `v` plus
/// its centre, each with its exponent.
type Coefficients<'a, F> = &'a dyn Fn(Flat<F>, usize) -> Vec<(usize, Flat<F>)>;

/// A centre and a chain of substitutions, after which the curve is a graph `v = s(u)`.
///
/// The first `u` and `v` are `x` and `y` less their values at the centre, or their reciprocals
/// where the value is `None`. The last `u` is the local parameter `t`.
///
/// For an equation over another curve, the first `u` is the local parameter of the place below, and
/// `x` is the generator of that place's residue field.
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

    fn translated(&self, mut series: Flat<F>, by: Option<&Flat<F>>) -> Flat<F> {
        if let Some(by) = by {
            self.residue.field().add_assign(&mut series[..by.len()], by);
        }
        series
    }

    /// The first `u`, and `y` or its reciprocal, to `terms` coefficients, where the last `v` is
    /// `graph`.
    fn coordinates(&self, graph: &[F::Element], terms: usize) -> (Flat<F>, Flat<F>) {
        let k = &self.residue;
        let (mut u, mut v) = (k.monomial(1, terms), k.resized(graph.to_vec(), terms));
        for step in self.steps.iter().rev() {
            let w = self.translated(v, Some(&step.root));
            let monomial = |i: usize, j: usize| {
                k.multiply(&k.pow(&u, i as u64, terms), &k.pow(&w, j as u64, terms), terms)
            };
            (u, v) = (monomial(step.q, step.a), monomial(step.m, step.b));
        }
        (u, self.translated(v, self.y.as_ref()))
    }

    /// The value of the equation along `graph`, to `terms` coefficients.
    fn defect(&self, equation: Coefficients<'_, F>, graph: &[F::Element], terms: usize) -> Flat<F> {
        let k = &self.residue;
        let (u, y) = self.coordinates(graph, terms);
        let coefficients = equation(u, terms);
        let (mut sum, mut exponent) = (Vec::new(), coefficients.last().map_or(0, |last| last.0));
        for (j, coefficient) in coefficients.iter().rev() {
            sum = k.multiply(&sum, &k.pow(&y, (exponent - j) as u64, terms), terms);
            k.field().add_assign(&mut sum, coefficient);
            exponent = *j;
        }
        k.multiply(&sum, &k.pow(&y, exponent as u64, terms), terms)
    }

    /// Extends `graph`, whose coefficients are right, to at least `terms` of them.
    ///
    /// This is Newton's method on the original equation, so the last chart is never written out.
    /// A difference quotient gives the derivative to the precision that each step needs.
    fn lift(&self, equation: Coefficients<'_, F>, graph: &mut Flat<F>, terms: usize) {
        let (k, field) = (&self.residue, self.residue.field());
        if graph.is_empty() {
            *graph = k.zeros(1);
        }
        while k.terms(graph) < terms {
            let known = k.terms(graph);
            let (gain, start) = (known.min(terms - known), self.order + known);
            let defect = |graph: &[F::Element]| {
                self.defect(equation, graph, start + gain).split_off(start * k.degree())
            };
            let value = defect(graph);
            let mut slope = value.clone();
            field.sub_assign(&mut slope, &defect(&[&graph[..], &k.monomial(0, 1)].concat()));
            graph.extend(k.multiply(&value, &k.inverse(&slope, gain), gain));
        }
    }

    /// The first `u` and the expansion of `y`, from a graph of `precision` terms. If `y` then has
    /// fewer than `terms` coefficients from its pole, a better precision comes back instead.
    fn expand(
        &self,
        graph: &[F::Element],
        precision: usize,
        terms: usize,
    ) -> Result<(Flat<F>, LaurentSeries<F>), usize> {
        let (u, y) = self.coordinates(graph, precision);
        let y = LaurentSeries::over(&self.residue, 0, y);
        match y.terms() {
            _ if self.y.is_some() => Ok((u, y)),
            0 => Err(2 * precision),
            known if known < terms => Err(precision + terms - known),
            _ => Ok((u, y.inverse().expect("its first term is known"))),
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
        let (k, chart, terms) = (&self.residue, self.affine_chart(equation), terms.max(1));
        let coefficients = |u: Flat<F>, terms: usize| {
            let x = self.translated(u, self.x.as_ref());
            let substitution = Substitution::new(k, &x, terms, Lengths::default().and(&chart));
            nonzero(&chart).map(|(j, c)| (j, substitution.apply(c.coefficients()))).collect()
        };
        let mut precision = terms + if self.x.is_none() { self.ramification() } else { 0 };
        loop {
            self.lift(&coefficients, graph, precision);
            match self.expand(graph, precision, terms) {
                Err(better) => precision = better,
                Ok((u, y)) => {
                    let x = LaurentSeries::over(k, 0, self.translated(u, self.x.as_ref()));
                    let x = if self.x.is_some() { Some(x) } else { x.inverse() };
                    return Parametrization::new(x.expect("its first term is known"), y);
                }
            }
        }
    }

    /// The same for an equation over another curve. `below(n)` gives that curve's variables and the
    /// equation's coefficients, to `n` terms in the first `u`.
    pub(crate) fn parametrize_over(
        &self,
        below: &dyn Fn(usize) -> Result<LocalEquation<F>, CurveError>,
        graph: &mut Flat<F>,
        terms: usize,
    ) -> Result<Parametrization<F>, CurveError> {
        let (k, e, terms) = (&self.residue, self.ramification(), terms.max(1));
        let generator = self.x.as_ref().expect("the residue field below has a generator");
        let mut precision = terms + e;
        let (at, u, y) = loop {
            let LocalEquation { at, mut coefficients } = below((self.order + precision) / e + 1)?;
            let small = at.x().residue();
            if self.y.is_none() {
                coefficients.reverse();
            }
            let composed = |u: Flat<F>, terms: usize| {
                let mut heads = Vec::new();
                for (j, series) in coefficients.iter().enumerate() {
                    let head = small.trimmed(&series[..terms.div_ceil(e) * small.degree()]);
                    if !head.is_empty() {
                        heads.push((j, head));
                    }
                }
                let longest = heads.iter().map(|(_, head)| small.terms(head)).max().unwrap_or(0);
                let lengths = Lengths::equal(heads.len() * small.degree(), longest);
                let substitution = Substitution::new(k, &u, terms, lengths);
                let apply = |head| substitution.apply_over(head, small.degree(), generator);
                heads.into_iter().map(|(j, head)| (j, apply(head))).collect()
            };
            self.lift(&composed, graph, precision);
            match self.expand(graph, precision, terms) {
                Err(better) => precision = better,
                Ok((u, y)) => break (at, u, y),
            }
        };
        let (count, degree) = (terms.div_ceil(e), at.x().residue().degree());
        let lengths = Lengths::equal(at.variables().len() * degree, count);
        let substitution = Substitution::new(k, &u, terms, lengths);
        let reciprocal = LaurentSeries::over(k, 0, u).truncated(terms).inverse();
        let reciprocal = reciprocal.expect("the precision is past the ramification index");
        let mut variables = Vec::new();
        for variable in at.variables() {
            let start = variable.valuation().min(0);
            let regular =
                substitution.apply_over(&variable.window(start, count), degree, generator);
            let regular = LaurentSeries::over(k, 0, regular);
            variables.push(match start {
                0 => regular,
                _ => &regular * &reciprocal.pow(start.unsigned_abs()),
            });
        }
        Ok(Parametrization(variables).and(y))
    }
}

/// An equation in one variable over the completion of a curve at a place.
pub(crate) struct LocalEquation<F: Field> {
    pub(crate) at: Parametrization<F>,
    /// Its coefficients, lowest first, divided by their common power of the local parameter.
    pub(crate) coefficients: Vec<Flat<F>>,
}
