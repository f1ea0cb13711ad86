//! From a polynomial over the function field to the codewords of its roots in L(G).

mod series;

use agcodes_codes::{AgCode, Code};
use agcodes_curve::{BasePlace, Function, LocalChart, Place, ReducedBasis};
use agcodes_field::Field;
use agcodes_polymat::{Poly, add_product};

pub use self::series::RootFinder;
use crate::api::check_memory;
use crate::{Candidate, DecoderError, Received, Step, Trace, Value};

/// Finds roots through power series at one rational place.
pub(crate) struct Roots<F: Field> {
    code: AgCode<F>,
    place: Place<F>,
    messages: LocalChart<F>,
}

/// A polynomial Σ Q_t·z^t, by the series of its coefficients. If f lies in L(G), then Q(f) has
/// fewer zeros than the series have terms, or is zero.
pub(crate) struct Equation<F: Field> {
    pub(crate) coefficients: Vec<Vec<F::Element>>,
    /// The order to which Q(f) vanishes wherever f agrees with the word.
    pub(crate) multiplicity: usize,
}

impl<F: Field> Roots<F> {
    pub(crate) fn new(
        decoder: &'static str,
        code: &AgCode<F>,
        precision: usize,
    ) -> Result<Self, DecoderError> {
        let (curve, terms) = (code.curve(), code.divisor().degree().max(0) as u128 + 1);
        let one_point = code.divisor().iter().all(|(place, _)| place.is_infinite());
        if curve.degree() > 1 && !(one_point && curve.hermitian_q().is_some()) {
            check_memory::<F::Element>(decoder, 2 * terms * terms)?;
        }
        // Series are cheapest where x itself is the local parameter, and next where x − α is.
        let over_zero = curve.places_above(&BasePlace::at(code.field(), code.field().zero()))?;
        let is_plain =
            |place: &&Place<F>| place.degree() * place.ramification() == 1 && !place.is_infinite();
        let plain = over_zero
            .iter()
            .filter(is_plain)
            .min_by_key(|place| place.point().map(|(_, y)| code.field().label(y)));
        let place = plain
            .or_else(|| code.places().iter().find(is_plain))
            .unwrap_or(&code.places()[0])
            .clone();
        let messages = LocalChart::new(curve, code.evaluator().basis(), &place, precision)?;
        Ok(Self { code: code.clone(), place, messages })
    }

    /// The greatest number of terms of an [`Equation`].
    pub(crate) fn precision(&self) -> usize {
        self.messages.precision()
    }

    /// The chart for one coefficient of an [`Equation`].
    pub(crate) fn chart(&self, basis: &ReducedBasis<F>) -> Result<LocalChart<F>, DecoderError> {
        Ok(LocalChart::new(self.code.curve(), basis, &self.place, self.precision())?)
    }

    /// The codewords of all roots in L(G), nearest first.
    pub(crate) fn candidates(
        &self,
        equation: &Equation<F>,
        finder: RootFinder,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Vec<Candidate<F>> {
        let (code, field, q) = (&self.code, self.code.field(), &equation.coefficients);
        let (precision, known) = (q[0].len(), word.len() - word.erasures().len());
        let mut candidates = Vec::new();
        for series in finder.prefixes(field, q.clone(), self.terms()) {
            let found = self.messages.function(&series).and_then(|f| {
                let mut codeword = code.evaluator().evaluate(&code.evaluator().coefficients(&f)?);
                code.apply_multipliers(&mut codeword);
                let candidate = Candidate::new(codeword, word);
                let zeros = equation.multiplicity * (known - candidate.distance());
                (zeros >= precision || self.is_root(q, &f)).then_some((f, candidate))
            });
            trace.emit(|| {
                let step = Step::new("root").with("series", Value::elements(field, &series));
                let Some((f, candidate)) = &found else {
                    return step.with("function", Value::text("none in L(G)"));
                };
                step.with("function", Value::text(code.evaluator().basis().function(f)))
                    .with("distance", Value::Integer(candidate.distance() as i64))
            });
            candidates.extend(found.map(|(_, candidate)| candidate));
        }
        candidates.sort_by_key(Candidate::distance);
        candidates
    }

    fn is_root(&self, q: &[Vec<F::Element>], coordinates: &[Poly<F>]) -> bool {
        let field = self.code.field();
        let f = Poly::new(field, self.messages.series(coordinates, 0, q[0].len()));
        let value = q.iter().rev().fold(Vec::new(), |higher, coefficient| {
            let mut sum = coefficient.clone();
            add_product(field, &mut sum, &higher, f.coefficients());
            sum
        });
        value.iter().all(|&c| field.is_zero(c))
    }

    /// The roots in L(G) of any polynomial over the function field that is not zero.
    pub(crate) fn of_functions(
        &self,
        q: &[Function<F>],
        finder: RootFinder,
    ) -> Result<Vec<Function<F>>, DecoderError> {
        let (curve, field) = (self.code.curve(), self.code.field());
        // Each term of a root uses up at most deg Q orders of precision.
        let precision = q.len() * self.terms() + 1;
        let twist = self.code.divisor().coefficient(&self.place);
        let mut expansions = Vec::new();
        for (t, f) in q.iter().enumerate().filter(|(_, f)| !f.is_zero()) {
            let series = curve.expand(f, &self.place, precision)?;
            expansions.push((t, series.valuation() - t as i64 * twist, series));
        }
        let least = expansions.iter().map(|&(_, order, _)| order).min().unwrap_or(0);
        let mut coefficients = vec![vec![field.zero(); precision]; q.len()];
        for (t, order, series) in expansions {
            let slots = coefficients[t].iter_mut().skip((order - least) as usize);
            slots.zip(series.coefficients()).for_each(|(slot, &c)| *slot = c);
        }
        let prefixes = finder.prefixes(field, coefficients, self.terms());
        let functions = prefixes.iter().filter_map(|series| self.messages.function(series));
        let is_root = |f: &Function<F>| {
            q.iter()
                .rev()
                .cloned()
                .reduce(|higher, c| &(&higher * f) + &c)
                .is_some_and(|sum| sum.is_zero())
        };
        Ok(functions.map(|f| self.code.evaluator().basis().function(&f)).filter(is_root).collect())
    }

    /// The number of terms that determine a function of L(G).
    fn terms(&self) -> usize {
        (self.code.divisor().degree() + 1).max(0) as usize
    }
}
