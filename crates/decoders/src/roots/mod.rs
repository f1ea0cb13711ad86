//! From a solution of a [module](crate::module) to codewords: roots and quotients in L(G).

mod charts;
mod series;

use std::ops::Range;

use agcodes_codes::{AgCode, Code};
use agcodes_curve::{BasePlace, Function, LocalChart, Place};
use agcodes_field::Field;
use agcodes_polymat::{Poly, add_product};

pub use self::charts::Charts;
pub use self::series::RootFinder;
use crate::module::{Module, Solution};
use crate::{Candidate, DecoderError, Received, Step, Trace, Value};

/// Finds the functions of L(G) that are roots or quotients of a module's solutions.
///
/// It works on power series at one rational place. A function of L(G) is known by deg G + 1 terms,
/// and a function of L(A) is zero if deg A + 1 terms are, so every answer is proved.
#[derive(Debug)]
pub struct RootSearch<F: Field> {
    charts: Charts<F>,
    messages: LocalChart<F>,
    finder: RootFinder,
}

/// A polynomial Σ Q_t·z^t, by the series of its coefficients. If f lies in L(G), then Q(f) has
/// fewer zeros than the series have terms, or is zero.
struct SeriesPolynomial<F: Field> {
    coefficients: Vec<Vec<F::Element>>,
    /// The order to which Q(f) vanishes wherever f agrees with the word.
    multiplicity: usize,
}

impl<F: Field> RootSearch<F> {
    /// The search for the solutions of `module`.
    ///
    /// # Errors
    /// If deg G is past the limit on expansions.
    pub fn new(module: &Module<F>) -> Result<Self, DecoderError> {
        let (code, curve) = (module.code(), module.code().curve());
        let place = cheapest_place(code)?;
        let messages = LocalChart::new(curve, code.evaluator().basis(), &place, 0)?;
        Ok(Self { charts: Charts::new(module, &place), messages, finder: RootFinder::Auto })
    }

    /// Uses `finder` for the roots as series. All give the same answers.
    #[must_use]
    pub fn with_finder(self, finder: RootFinder) -> Self {
        Self { finder, ..self }
    }

    /// Expands the bases of these `blocks` as far as solutions of this `degree` need, so that a
    /// decoder's first word is as quick as the rest.
    ///
    /// # Errors
    /// If there are no such blocks, or past the limit on expansions.
    pub fn prepare(&self, degree: i64, blocks: Range<usize>) -> Result<(), DecoderError> {
        let module = self.charts.module();
        let twists = module.twists().get(blocks.clone()).unwrap_or(&[]).iter();
        let highest = degree.saturating_add(twists.map(|twist| twist.degree()).max().unwrap_or(0));
        for block in blocks {
            self.charts.of_block(degree, block, highest.max(0) as usize + self.width())?;
        }
        Ok(())
    }

    /// The codewords of all roots in L(G) of Σ f_t·z^t, nearest to the solution's word first. The
    /// trace gets a step `root` for each series that is tried.
    ///
    /// # Errors
    /// Unless each twist is the one before it less G and the word has one row, and as for
    /// [`Charts::series`].
    pub fn roots(
        &self,
        solution: &Solution<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        solution.word().check_length(self.code().length())?;
        let (precision, mut coefficients) = (self.precision(solution, 0), Vec::new());
        for block in 0..self.charts.module().twists().len() {
            if block > 0 {
                self.check_step(block - 1, block)?;
            }
            coefficients.push(self.charts.series(solution, block, precision)?);
        }
        let q = SeriesPolynomial { coefficients, multiplicity: solution.multiplicity() };
        self.candidates(&q, solution.word(), trace)
    }

    /// The codeword of f_t / f_`denominator`, if that lies in L(G). The `numerators` t are one block
    /// for each row of the solution's word. The trace gets a step `root` for each.
    ///
    /// # Errors
    /// Unless each numerator's twist is the denominator's plus G and the word has as many rows, and
    /// as for [`Charts::series`].
    pub fn quotient(
        &self,
        solution: &Solution<F>,
        numerators: Range<usize>,
        denominator: usize,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        let (field, word) = (self.code().field(), solution.word());
        word.check_shape(numerators.len(), self.code().length())?;
        for block in numerators.clone() {
            self.check_step(block, denominator)?;
        }
        let precision = self.precision(solution, numerators.start);
        let mut divisor = self.charts.series(solution, denominator, precision)?;
        field.scale(&mut divisor, field.neg(field.one()));
        let mut q = SeriesPolynomial { coefficients: vec![Vec::new(), divisor], multiplicity: 0 };
        let mut codeword = Vec::new();
        for (row, block) in numerators.enumerate() {
            q.coefficients[0] = self.charts.series(solution, block, precision)?;
            q.multiplicity =
                usize::from(denominator == 0 && solution.meets_key_equation(block, row));
            if word.depth() == 1 {
                return Ok(self.candidates(&q, word, trace)?.pop());
            }
            let Some(found) = self.candidates(&q, &word.row(row), trace)?.pop() else {
                return Ok(None);
            };
            codeword.extend_from_slice(found.codeword());
        }
        Ok(Some(Candidate::new(codeword, word)))
    }

    /// The roots in L(G) of any polynomial over the function field, with the coefficients `q`. The
    /// zero polynomial gives none.
    ///
    /// # Errors
    /// If a coefficient belongs to another curve.
    pub fn roots_of(&self, q: &[Function<F>]) -> Result<Vec<Function<F>>, DecoderError> {
        let (code, place) = (self.code(), self.charts.place());
        // Each term of a root uses up at most deg Q orders of precision.
        let (precision, twist) = (q.len() * self.terms() + 1, code.divisor().coefficient(place));
        let mut expansions = Vec::new();
        for (t, f) in q.iter().enumerate().filter(|(_, f)| !f.is_zero()) {
            let series = code.curve().expand(f, place, precision)?;
            expansions.push((t, series.valuation() - t as i64 * twist, series));
        }
        let least = expansions.iter().map(|&(_, order, _)| order).min().unwrap_or(0);
        let mut coefficients = vec![vec![code.field().zero(); precision]; q.len()];
        for (t, order, series) in expansions {
            let slots = coefficients[t].iter_mut().skip((order - least) as usize);
            for (slot, &c) in slots.zip(series.coefficients()) {
                *slot = c;
            }
        }
        let mut roots = Vec::new();
        for series in self.finder.prefixes(code.field(), coefficients, self.terms()) {
            let Some(coordinates) = self.messages.function(&series) else { continue };
            let f = code.evaluator().basis().function(&coordinates);
            let mut value = Function::zero(f.algebra());
            for coefficient in q.iter().rev() {
                value = &(&value * &f) + coefficient;
            }
            if value.is_zero() {
                roots.push(f);
            }
        }
        Ok(roots)
    }

    fn candidates(
        &self,
        q: &SeriesPolynomial<F>,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        let (code, mut candidates) = (self.code(), Vec::<Candidate<F>>::new());
        for series in self.finder.prefixes(code.field(), q.coefficients.clone(), self.terms()) {
            let f = self.messages.function(&series);
            let found = match &f {
                Some(f) => self.candidate(q, f, word)?,
                None => None,
            };
            trace.emit(|| {
                let step = Step::new("root").with("series", Value::elements(code.field(), &series));
                let (Some(f), Some(found)) = (&f, &found) else {
                    return step.with("function", Value::text("none in L(G)"));
                };
                step.with("function", Value::text(code.evaluator().basis().function(f)))
                    .with("distance", Value::Integer(found.distance() as i64))
            });
            // Where deg G ≥ n, several functions can have one codeword.
            if let Some(found) = found.filter(|found| !candidates.contains(found)) {
                let at = candidates.partition_point(|other| other.distance() <= found.distance());
                candidates.insert(at, found);
            }
        }
        Ok(candidates)
    }

    /// The codeword of the function with these coordinates, if that is a root of `q`.
    fn candidate(
        &self,
        q: &SeriesPolynomial<F>,
        f: &[Poly<F>],
        word: &Received<F>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        let (code, precision) = (self.code(), q.coefficients[0].len());
        let Some(coefficients) = code.evaluator().coefficients(f) else { return Ok(None) };
        let mut codeword = code.evaluator().evaluate(&coefficients);
        code.apply_multipliers(&mut codeword);
        let candidate = Candidate::new(codeword, word);
        let agreements = word.len() - word.erasures().len() - candidate.distance();
        if q.multiplicity * agreements >= precision {
            return Ok(Some(candidate));
        }
        let f = Poly::new(code.field(), self.charts.message_series(f, precision)?);
        let mut value = Vec::new();
        for coefficient in q.coefficients.iter().rev() {
            let higher = std::mem::replace(&mut value, coefficient.clone());
            add_product(code.field(), &mut value, &higher, f.coefficients());
        }
        Ok(value.iter().all(|&c| code.field().is_zero(c)).then_some(candidate))
    }

    fn check_step(&self, upper: usize, lower: usize) -> Result<(), DecoderError> {
        if self.charts.module().differ_by_divisor(upper, lower) {
            return Ok(());
        }
        let reason = format!("a root in L(G) needs twist {upper} to be twist {lower} plus G");
        Err(DecoderError::Module { reason })
    }

    /// The number of terms that prove a function of the solution's `block` to be zero.
    fn precision(&self, solution: &Solution<F>, block: usize) -> usize {
        let Ok(basis) = self.charts.module().block_basis(solution.degree(), block) else {
            return 1;
        };
        (basis.divisor().degree() + solution.level() * self.width() as i64).max(0) as usize + 1
    }

    /// The number of terms that determine a function of L(G).
    fn terms(&self) -> usize {
        (self.code().divisor().degree() + 1).max(0) as usize
    }

    fn width(&self) -> usize {
        self.code().curve().degree()
    }

    fn code(&self) -> &AgCode<F> {
        self.charts.module().code()
    }
}

/// Series are cheapest where x itself is the local parameter, and next where x − α is.
fn cheapest_place<F: Field>(code: &AgCode<F>) -> Result<Place<F>, DecoderError> {
    let field = code.field();
    let over_zero = code.curve().places_above(&BasePlace::at(field, field.zero()))?;
    let is_plain =
        |place: &&Place<F>| place.degree() * place.ramification() == 1 && !place.is_infinite();
    let ordinate = |place: &&Place<F>| place.point().map(|(_, y)| field.label(y));
    let plain = over_zero.iter().filter(is_plain).min_by_key(ordinate);
    Ok(plain.or_else(|| code.places().iter().find(is_plain)).unwrap_or(&code.places()[0]).clone())
}
