//! From syndromes to the positions and values of errors and erasures.
//!
//! Errata of value `e_i` give `Σ S_j x^(−j−1) = Σ v_i e_i / (x − X_i) = Ω/Λ`. The locator `Λ` is
//! monic with the roots `X_i`, and not their inverses, so that 0 is a point like any other.

use agcodes_codes::{AgCode, Code};
use agcodes_field::{Field, Matrix};
use agcodes_polymat::{Poly, add_product};

use super::checks::PowerSums;
use super::recurrence::KeySolver;
use crate::{Candidate, DecoderError, Radius, Received, Step, Trace, Value};

#[derive(Debug)]
pub(super) struct ErrataDecoder<F: Field> {
    pub(super) checks: PowerSums<F>,
    solver: KeySolver,
}

pub(super) fn radius_of<F: Field>(
    code: &AgCode<F>,
    solver: KeySolver,
) -> Result<Radius, DecoderError> {
    if code.genus() > 0 {
        let reason = format!("it needs a curve of genus 0, not {}", code.genus());
        return Err(DecoderError::NotApplicable { decoder: solver.name(), reason });
    }
    Ok(Radius::new(Some((code.length() - code.dimension()) / 2)))
}

impl<F: Field> ErrataDecoder<F> {
    pub(super) fn new(code: &AgCode<F>, solver: KeySolver) -> Result<Self, DecoderError> {
        radius_of(code, solver)?;
        Ok(Self { checks: PowerSums::new(code)?, solver })
    }

    pub(super) fn radius(&self) -> Radius {
        Radius::new(Some(self.checks.redundancy / 2))
    }

    pub(super) fn errata_radius(&self) -> Option<usize> {
        Some(self.checks.redundancy)
    }

    pub(super) fn decode(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        let (checks, field) = (&self.checks, &self.checks.field);
        word.check_length(checks.length)?;
        if word.erasures().len() > checks.redundancy {
            return Ok(None);
        }
        let syndromes = checks.syndromes(word.symbols());
        trace.emit(|| Step::new("syndromes").with("values", Value::elements(field, &syndromes)));
        let mut symbols = word.symbols().to_vec();
        if syndromes.iter().all(|&s| field.is_zero(s)) {
            return Ok(Some(Candidate::new(symbols, word)));
        }
        let erased = word.erasures().iter().filter_map(|&position| checks.index(position));
        let erased: Vec<_> = erased.map(|index| checks.points()[index]).collect();
        let infinity_erased = erased.len() < word.erasures().len();
        if !infinity_erased && self.correct(&mut symbols, &syndromes, &erased, trace).is_some() {
            return Ok(Some(Candidate::new(symbols, word)));
        }
        // An error at infinity disturbs the last syndrome alone: decode without that, and then
        // read the error from it.
        let Some((position, weight)) = checks.infinite else { return Ok(None) };
        let last = checks.redundancy - 1;
        trace.emit(|| Step::new("infinity").with("position", Value::Integer(position as i64)));
        if self.correct(&mut symbols, &syndromes[..last], &erased, trace).is_none() {
            return Ok(None);
        }
        let error = field.div(checks.syndromes(&symbols)[last], weight).expect("a nonzero weight");
        symbols[position] = field.sub(symbols[position], error);
        let found = Candidate::new(symbols, word);
        Ok((2 * found.distance() + word.erasures().len() <= checks.redundancy).then_some(found))
    }

    /// Removes from `symbols` the errata at finite points that explain all of `syndromes`, or
    /// leaves them as they are.
    fn correct(
        &self,
        symbols: &mut [F::Element],
        syndromes: &[F::Element],
        erased: &[F::Element],
        trace: &mut Trace<'_>,
    ) -> Option<()> {
        let (checks, field) = (&self.checks, &self.checks.field);
        let locator = self.locator(syndromes, erased, trace)?;
        let degree = locator.len() - 1;
        let polynomials = forney_polynomials(field, locator, syndromes);
        trace.emit(|| {
            let show = |row| Value::text(Poly::new(field, polynomials.row(row).to_vec()));
            Step::new("key equation").with("locator", show(0)).with("evaluator", show(2))
        });

        let values = checks.evaluate(polynomials.as_rows());
        let roots = zeros(field, &values.row(0)[..checks.weights.len()], degree);
        let positions = || Value::counts(roots.iter().map(|&index| checks.position(index)));
        trace.emit(|| Step::new("chien search").with("positions", positions()));
        // With as many roots as its degree, the locator's recurrence ties every syndrome to the
        // errata, so the result is a codeword.
        if roots.len() < degree {
            return None;
        }
        let (slopes, numerators) = (values.row(1), values.row(2));
        let error = |index: usize| {
            let denominator = field.mul(slopes[index], checks.weights[index]);
            field.div(numerators[index], denominator).expect("a simple root")
        };
        trace.emit(|| {
            let errors: Vec<_> = roots.iter().map(|&index| error(index)).collect();
            Step::new("forney").with("values", Value::elements(field, &errors))
        });
        for &index in &roots {
            let symbol = &mut symbols[checks.position(index)];
            *symbol = field.sub(*symbol, error(index));
        }
        Some(())
    }

    /// The shortest recurrence of `syndromes` among those with the `erased` points as roots.
    fn locator(
        &self,
        syndromes: &[F::Element],
        erased: &[F::Element],
        trace: &mut Trace<'_>,
    ) -> Option<Vec<F::Element>> {
        let field = &self.checks.field;
        if erased.is_empty() {
            return self.solver.solve(field, syndromes, trace);
        }
        let known = Poly::from_roots(field, erased);
        let mut product = vec![field.zero(); syndromes.len()];
        add_product(
            field,
            &mut product,
            known.reversed(erased.len() + 1).coefficients(),
            syndromes,
        );
        let modified = product.get(erased.len()..)?;
        trace.emit(|| {
            Step::new("erasures")
                .with("locator", Value::text(&known))
                .with("syndromes", Value::elements(field, modified))
        });
        let unknown = Poly::new(field, self.solver.solve(field, modified, trace)?);
        Some((&known * &unknown).into_coefficients())
    }
}

/// The rows `Λ`, `Λ′` and `Ω`, the polynomial part of `Λ · Σ S_j x^(−j−1)`.
fn forney_polynomials<F: Field>(
    field: &F,
    mut locator: Vec<F::Element>,
    syndromes: &[F::Element],
) -> Matrix<F> {
    let degree = locator.len() - 1;
    let mut rows = Matrix::zero(field, 3, degree + 1);
    rows.row_mut(0).copy_from_slice(&locator);
    let mut exponent = field.zero();
    for (slot, &coefficient) in rows.row_mut(1).iter_mut().zip(&locator[1..]) {
        exponent = field.add(exponent, field.one());
        *slot = field.mul(exponent, coefficient);
    }
    locator.reverse();
    let evaluator = &mut rows.row_mut(2)[..degree];
    add_product(field, evaluator, &locator[..degree], &syndromes[..degree]);
    evaluator.reverse();
    rows
}

/// The indices of the zeros among `values`, of which there are at most `most`.
fn zeros<F: Field>(field: &F, values: &[F::Element], most: usize) -> Vec<usize> {
    // Every index is written, and kept only at a zero, since a branch would be mispredicted.
    let (mut indices, mut count, zero) = (vec![0; most + 1], 0, field.zero());
    for (index, &value) in values.iter().enumerate() {
        indices[count] = index;
        count += usize::from(value == zero);
    }
    indices.truncate(count);
    indices
}
