//! The search for the minimal error locator among the solutions of the key equation.

use agcodes_codes::{AgCode, Code};
use agcodes_curve::{Curve, Function};
use agcodes_field::Field;

use super::key_equation::{KeyEquation, Pairs};
use super::residues::{Buffers, Points};
use super::{Fallback, KeySolution, LocatorTest, NAME};
use crate::api::check_memory;
use crate::api::with_scratch;
use crate::syndrome::layout::Layout;
use crate::syndrome::sakata::errors_step;
use crate::{DecoderError, Received, Step, Trace, Value};

/// The paper's steps, on a code that is neither zero nor full.
pub(super) struct PairSearch<F: Field> {
    curve: Curve<F>,
    equation: KeyEquation,
    points: Points<F>,
    layout: Layout<F>,
    /// The exponents of φ₀, …, φ_t for the radius t. A minimal error locator is led by one of them.
    monomials: Vec<(usize, usize)>,
}

struct Workspace<E> {
    pairs: Pairs<E>,
    buffers: Buffers<E>,
    syndromes: Vec<E>,
    /// The received word times the multipliers, and later the error word of a candidate.
    word: Vec<E>,
    /// The row of a candidate (Λ, R), its values, and those of its two summands.
    candidate: Vec<E>,
    values: Vec<E>,
    summands: [Vec<E>; 2],
}

impl<E> Default for Workspace<E> {
    fn default() -> Self {
        let [syndromes, word, candidate, values] = Default::default();
        let (pairs, buffers, summands) = Default::default();
        Self { pairs, buffers, syndromes, word, candidate, values, summands }
    }
}

impl<F: Field> PairSearch<F> {
    /// Refuses to hold `count` + 1 pairs if they would pass the limit.
    pub(super) fn check_size(equation: KeyEquation, count: usize) -> Result<(), DecoderError> {
        let q = equation.q;
        let pairs = (count as u128 + 1) * equation.pair_len(count + q * q) as u128;
        check_memory::<F::Element>(NAME, pairs + 2 * (q as u128).pow(4))
    }

    pub(super) fn new(
        code: &AgCode<F>,
        equation: KeyEquation,
        radius: usize,
    ) -> Result<Self, DecoderError> {
        Self::check_size(equation, radius)?;
        let field = code.field();
        let monomials: Vec<_> = equation
            .orders()
            .take(radius + 1)
            .filter_map(|order| equation.exponents(order))
            .collect();
        let (a, b) = monomials[radius];
        let points = Points::new(field, equation, code.places(), equation.order(a, b))?;
        let layout = Layout::new(code, points.positions().to_vec())?;
        Ok(Self { curve: code.curve().clone(), equation, points, layout, monomials })
    }

    /// The codeword that the paper's steps find, if any, or why they cannot settle this word.
    pub(super) fn decode(
        &self,
        symbols: &[F::Element],
        test: LocatorTest,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Vec<F::Element>>, Fallback> {
        with_scratch(|work: &mut Workspace<F::Element>| {
            let (a, b) = self.monomials[self.monomials.len() - 1];
            self.start(work, symbols, self.equation.order(a, b));
            if work.pairs.orders(0).1.is_none() {
                trace.emit(|| self.pair_step(&work.pairs, 0));
                return Ok(Some(symbols.to_vec()));
            }
            let found = self.find_error(work, test, trace)?;
            Ok(found.then(|| self.layout.corrected(symbols, &mut work.word)))
        })
    }

    /// The pairs (Δᵢ, Rᵢ), for i up to `count`, whose remainder is small enough for a locator led
    /// by φ_count.
    pub(super) fn solutions(
        &self,
        symbols: &[F::Element],
        count: usize,
    ) -> Result<Vec<KeySolution<F>>, DecoderError> {
        let equation = self.equation;
        let orders: Vec<usize> =
            equation.orders().take_while(|&order| order <= equation.checks).collect();
        let &highest = orders.get(count).ok_or_else(|| DecoderError::Parameter {
            decoder: NAME,
            reason: format!(
                "for {count} errors the key equation sets no condition; the most is {}",
                orders.len() - 1
            ),
        })?;
        Self::check_size(equation, count)?;
        let mut work = Workspace::default();
        self.start(&mut work, symbols, highest);
        for monomial in orders[1..=count].iter().filter_map(|&order| equation.exponents(order)) {
            work.pairs.push(self.curve.field(), equation, monomial);
        }
        let solution = |i: usize| {
            let (locator, remainder) = work.pairs.parts(equation, i, work.pairs.row(i));
            KeySolution {
                locator: self.function(locator),
                remainder: self.function(remainder),
                order: orders[i],
            }
        };
        Ok((0..=count)
            .filter(|&i| equation.admits(highest, work.pairs.orders(i).1))
            .map(solution)
            .collect())
    }

    /// S̃.
    pub(super) fn syndrome_polynomial(&self, symbols: &[F::Element]) -> Function<F> {
        let mut work = Workspace::default();
        self.start(&mut work, symbols, 0);
        self.function(work.pairs.parts(self.equation, 0, work.pairs.row(0)).1)
    }

    fn start(&self, work: &mut Workspace<F::Element>, symbols: &[F::Element], highest: usize) {
        let field = self.curve.field();
        self.layout.gather(&mut work.word, symbols);
        self.points.syndromes(&mut work.syndromes, &work.word, &mut work.buffers);
        work.pairs.reset(field, self.equation, highest, |a, b| {
            self.points.syndrome(&work.syndromes, a, b)
        });
    }

    /// Leaves the error in `work.word`, if one is found.
    fn find_error(
        &self,
        work: &mut Workspace<F::Element>,
        test: LocatorTest,
        trace: &mut Trace<'_>,
    ) -> Result<bool, Fallback> {
        let (field, equation) = (self.curve.field(), self.equation);
        let mut first = true;
        for (i, &monomial) in self.monomials.iter().enumerate() {
            if i > 0 {
                work.pairs.push(field, equation, monomial);
            }
            trace.emit(|| self.pair_step(&work.pairs, i));
            let (order, remainder) = work.pairs.orders(i);
            if !equation.admits(order, remainder) {
                continue;
            }
            // Where even a true locator may give wrong values, no candidate is taken on trust.
            let reliable = equation.has_true_residues(order);
            let trusting = reliable && test == LocatorTest::Quick;
            let mut plausible = Vec::new();
            let parts = work.pairs.parts(equation, i, work.pairs.row(i));
            self.points.evaluate(&mut work.summands[0], parts, &mut work.buffers);
            if let Some(score) = self.examine(work, i, None, trace) {
                // The quick test takes the first solution as it is; a later one competes with its
                // combinations.
                if trusting && !first {
                    plausible.push((score, None));
                } else if self.verify(work, trace) {
                    return Ok(true);
                } else if trusting {
                    return Ok(false);
                }
            }
            if std::mem::take(&mut first) {
                trace.event("second-basis");
            }

            // Every solution of this order is Δᵢ plus a combination of these.
            let summands: Vec<usize> =
                (0..i).filter(|&j| equation.admits(order, work.pairs.orders(j).1)).collect();
            let is_solution =
                |&j: &usize| equation.admits(work.pairs.orders(j).0, work.pairs.orders(j).1);
            if let Some(j) = summands.iter().copied().max_by_key(|j| (is_solution(j), *j)) {
                let parts = work.pairs.parts(equation, i, work.pairs.row(j));
                self.points.evaluate(&mut work.summands[1], parts, &mut work.buffers);
                for multiple in field.elements().skip(1) {
                    let summand = Some((multiple, j));
                    plausible.extend(
                        self.examine(work, i, summand, trace).map(|score| (score, summand)),
                    );
                }
            }
            // The most poles first. Of a false solution nearly every zero is a pole, so spare zeros
            // break a tie well.
            while let Some(best) = (0..plausible.len()).rev().max_by_key(|&k| plausible[k].0) {
                let (_, summand) = plausible.remove(best);
                self.examine(work, i, summand, &mut Trace::off());
                let verified = self.verify(work, trace);
                if verified || trusting {
                    return Ok(verified);
                }
            }
            if !reliable {
                return Err(Fallback::LargeLocator);
            }
            if summands.len() > 1 {
                return Err(Fallback::LargeSearch);
            }
        }
        Ok(false)
    }

    /// Steps (a) to (c) of the paper's Algorithm 4.9, for Δᵢ or Δᵢ + c·Δⱼ. A minimal error locator
    /// that is led by φᵢ accounts for i errors or more. If Λ could be one, gives the weight of its
    /// error word, which is left in `work.word`, and its number of zeros.
    fn examine(
        &self,
        work: &mut Workspace<F::Element>,
        i: usize,
        summand: Option<(F::Element, usize)>,
        trace: &mut Trace<'_>,
    ) -> Option<(usize, usize)> {
        let field = self.curve.field();
        work.candidate.clear();
        work.candidate.extend_from_slice(work.pairs.row(i));
        work.values.clone_from(&work.summands[0]);
        if let Some((multiple, j)) = summand {
            field.add_scaled(&mut work.candidate, multiple, work.pairs.row(j));
            field.add_scaled(&mut work.values, multiple, &work.summands[1]);
        }
        let parts = work.pairs.parts(self.equation, i, &work.candidate);
        let zeros =
            work.values[..work.word.len()].iter().filter(|&&value| field.is_zero(value)).count();
        let total = self.points.syndrome(&work.syndromes, 0, 0);
        let error =
            || self.points.error(&mut work.word, parts, &work.values, total, &mut work.buffers);
        let weight = (zeros >= i).then(error).flatten();
        let plausible = weight.filter(|weight| (i..self.monomials.len()).contains(weight));
        trace.emit(|| {
            let mut step = Step::new("candidate");
            if let Some((multiple, j)) = summand {
                step = step
                    .with("summand", Value::Integer(j as i64))
                    .with("multiple", Value::Element(field.label(multiple)));
            }
            step = step
                .with("locator", Value::text(self.function(parts.0)))
                .with("zeros", Value::Integer(zeros as i64));
            if let Some(weight) = weight {
                step = step.with("poles", Value::Integer(weight as i64));
            }
            step.with("verdict", Value::text(if plausible.is_some() { "kept" } else { "rejected" }))
        });
        plausible.map(|poles| (poles, zeros))
    }

    /// Step (d): whether the received word less `work.word` is a codeword.
    fn verify(&self, work: &mut Workspace<F::Element>, trace: &mut Trace<'_>) -> bool {
        let verified = self.points.has_syndromes(&work.word, &work.syndromes, &mut work.buffers);
        trace.emit(|| {
            let zeros = vec![self.curve.field().zero(); work.word.len()];
            errors_step(
                "residues",
                self.curve.field(),
                &Received::new(zeros.clone()),
                &self.layout.corrected(&zeros, &mut work.word.clone()),
            )
            .with("verdict", Value::text(if verified { "codeword" } else { "no codeword" }))
        });
        verified
    }

    fn pair_step(&self, pairs: &Pairs<F::Element>, i: usize) -> Step {
        let (order, remainder_order) = pairs.orders(i);
        let (locator, remainder) = pairs.parts(self.equation, i, pairs.row(i));
        let step = Step::new("pair")
            .with("i", Value::Integer(i as i64))
            .with("locator", Value::text(self.function(locator)))
            .with("locator order", Value::Integer(order as i64))
            .with(
                "remainder order",
                remainder_order.map_or(Value::text("none"), |order| Value::Integer(order as i64)),
            );
        // The first remainder is the syndrome polynomial. The others are as long, and say less.
        if i == 0 { step.with("remainder", Value::text(self.function(remainder))) } else { step }
    }

    /// The function that has these coefficients, by order.
    fn function(&self, polynomial: &[F::Element]) -> Function<F> {
        let (q, x, y) = (self.equation.q, self.curve.x(), self.curve.y());
        let (zero, one) = (Function::zero(x.algebra()), Function::one(x.algebra()));
        (0..=q).rev().fold(zero.clone(), |sum, a| {
            let coefficients = polynomial.get(q * a..).unwrap_or_default().iter().step_by(q + 1);
            &(&sum * &x)
                + &coefficients.rev().fold(zero.clone(), |sum, &c| &(&sum * &y) + &one.scaled(c))
        })
    }
}
