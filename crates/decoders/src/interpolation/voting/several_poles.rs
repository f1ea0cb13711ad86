//! Voting at one of the code's own positions, where x has several poles or its pole is a position.
//!
//! The position Q is erased, and its symbol casts one vote instead. Only the divisors A − i·Q below
//! one A of degree τ + 2g matter. Its solutions are a space of dimension O(g + N), which elimination
//! sorts by their zeros at Q.

use agcodes_codes::Code;
use agcodes_curve::Function;
use agcodes_field::{Field, Matrix};
use agcodes_polymat::{Poly, add_product};

use super::election::Election;
use super::{Bounds, key_equation};
use crate::module::{Module, Solution};
use crate::roots::Charts;
use crate::{DecoderError, Received, Trace};

/// The size of the elimination, in square tables of g + N rows.
pub(super) const TABLES: u128 = 48;

pub(super) struct AtPosition<F: Field> {
    position: usize,
    charts: Charts<F>,
}

impl<F: Field> AtPosition<F> {
    pub(super) fn new(module: &Module<F>) -> Self {
        let places = module.code().places();
        let plain = places.iter().position(|q| q.ramification() == 1 && !q.is_infinite());
        let position = plain.unwrap_or(0);
        Self { position, charts: Charts::new(module, &places[position]) }
    }

    pub(super) fn vote(
        &self,
        module: &Module<F>,
        word: &Received<F>,
        mut bounds: Bounds,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Solution<F>>, DecoderError> {
        let (code, field) = (module.code(), module.code().field());
        let (mut erasures, mut symbol) = (word.erasures().to_vec(), None);
        if !erasures.contains(&self.position) {
            erasures.push(self.position);
            bounds.distance -= 1;
            symbol = field.div(word.symbols()[self.position], code.multipliers()[self.position]);
        }
        let punctured = Received::with_erasures(word.symbols().to_vec(), erasures)?;
        let top = bounds.radius + 2 * bounds.genus;
        let mut basis = key_equation(module, &punctured, top)?.basis()?;
        if basis[0].degree() <= bounds.safe_degree() {
            return Ok(Some(basis.swap_remove(0)));
        }
        let width = code.curve().degree() as i64;
        basis.retain(|solution| solution.degree() <= top);
        let counts: Vec<_> =
            basis.iter().map(|row| ((top - row.degree()) / width) as usize + 1).collect();

        let (pairs, rounds) = ((top - bounds.safe_degree()) as usize, bounds.rounds().max(1));
        let terms = pairs + rounds;
        let mut space = self.space(&basis, &counts, terms)?;
        let pivots = space.echelonize();
        let factors = if pivots.last().is_some_and(|&pivot| pivot >= 2 * pairs) {
            // A solution has so many zeros at Q that it needs no vote.
            space.row(pivots.len() - 1).to_vec()
        } else {
            let mut election = Election::new(field, pairs, None);
            for (i, pivot) in pivots.iter().enumerate() {
                let leading = &space.row(i)[pivot / 2 * 2..][..2 * rounds];
                let part = |block| leading.iter().skip(block).step_by(2).copied().collect();
                election.add(pivot / 2, top - (pivot / 2) as i64, [part(0), part(1)]);
            }
            let Some(factors) = election.run(bounds, symbol, trace) else { return Ok(None) };
            space.left_apply(&factors.iter().map(|f| f.coefficient(0)).collect::<Vec<_>>())
        };
        Ok(self.solution(&basis, &counts, &factors[2 * terms..]))
    }

    /// A row for each product of a solution with one of its `counts` powers of u, which is x − x(Q)
    /// or 1/x. It has the terms of the two series in turn, and then a row of the identity.
    fn space(
        &self,
        basis: &[Solution<F>],
        counts: &[usize],
        terms: usize,
    ) -> Result<Matrix<F>, DecoderError> {
        let (field, dimension) = (self.charts.module().code().field(), counts.iter().sum());
        let (u, mut first) = (self.series_of_u(terms)?, 0);
        let mut space = Matrix::zero(field, dimension, 2 * terms + dimension);
        for (solution, &count) in basis.iter().zip(counts) {
            for block in 0..2 {
                let mut series = self.charts.series(solution, block, terms)?;
                for row in first..first + count {
                    for (k, &c) in series.iter().enumerate() {
                        space[(row, 2 * k + block)] = c;
                    }
                    space[(row, 2 * terms + row)] = field.one();
                    let lower = std::mem::replace(&mut series, vec![field.zero(); terms]);
                    add_product(field, &mut series, &lower, &u);
                }
            }
            first += count;
        }
        Ok(space)
    }

    fn series_of_u(&self, terms: usize) -> Result<Vec<F::Element>, DecoderError> {
        let (curve, place) = (self.charts.module().code().curve(), self.charts.place());
        let x = curve.separating_variable();
        let u = match place.base_value() {
            Some(alpha) => &x - &Function::one(x.algebra()).scaled(alpha),
            None => x.inverse().expect("x is not zero"),
        };
        let series = curve.expand(&u, place, terms)?;
        Ok((0..terms as i64).map(|k| series.coefficient(k)).collect())
    }

    /// The solution with these coefficients on the rows of the [`space`](Self::space).
    fn solution(
        &self,
        basis: &[Solution<F>],
        counts: &[usize],
        mut coefficients: &[F::Element],
    ) -> Option<Solution<F>> {
        let (field, mut factors) = (self.charts.module().code().field(), Vec::new());
        for &count in counts {
            let in_u = Poly::new(field, coefficients.split_off(..count)?.to_vec());
            factors.push(match self.charts.place().base_value() {
                Some(alpha) => in_u.taylor_shift(field.neg(alpha)),
                None => in_u.reversed(count),
            });
        }
        Solution::combination(basis, &factors)
    }
}
