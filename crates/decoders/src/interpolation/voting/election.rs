//! Majority voting on the leading terms of the key equation's solutions at a place Q.
//!
//! Let u be the part of the message's series at Q that is known, j terms of it. The solutions that
//! agree with u for a divisor A are those with Λ in L(A) for which Ψ − u·Λ has j more zeros at Q than
//! L(A + G) demands. Each step from A − Q to A adds at most two of them, told apart by the leading
//! terms of Λ and of Ψ − u·Λ. Where it adds only one, and that leads in Λ, the quotient of its leading
//! terms is a vote for the next term of u. With t errors, the right votes outnumber all others by at
//! least d + j − 2t.

use agcodes_field::Field;
use agcodes_polymat::{Poly, add_product};

use super::Bounds;
use crate::{Step, Trace, Value};

/// A solution, by its leading terms.
pub(super) struct Row<F: Field> {
    /// The index of the given solution that it started as.
    pub(super) index: usize,
    /// The degree of the least A for which it agrees with u.
    pub(super) degree: i64,
    /// The series of Λ and of Ψ − u·Λ, each from the first term that A allows.
    pub(super) series: [Vec<F::Element>; 2],
}

/// The rows for one A: the one that leads in Λ, and the one that leads in Ψ − u·Λ alone.
type Pair<F> = [Option<Row<F>>; 2];

/// One row gained `factor`·x^`shift` times another.
struct Operation<E> {
    target: usize,
    source: usize,
    factor: E,
    shift: usize,
}

pub(super) struct Election<'a, F: Field> {
    field: &'a F,
    /// The pairs by falling degree.
    pairs: Vec<Pair<F>>,
    /// If Q is the only pole of x, of order N, there are N pairs, and a row stands for its multiples
    /// by x too. Its series are divided by a power of x, and this is the series of 1/x from t^N on.
    /// Otherwise there is a pair for each A up to the greatest that matters.
    period_unit: Option<&'a [F::Element]>,
    rows: usize,
    log: Vec<Operation<F::Element>>,
}

impl<'a, F: Field> Election<'a, F> {
    pub(super) fn new(field: &'a F, pairs: usize, period_unit: Option<&'a [F::Element]>) -> Self {
        let pairs = (0..pairs).map(|_| [None, None]).collect();
        Self { field, pairs, period_unit, rows: 0, log: Vec::new() }
    }

    /// Adds the next row to the pair with this index.
    pub(super) fn add(&mut self, pair: usize, degree: i64, series: [Vec<F::Element>; 2]) {
        let kind = usize::from(self.field.is_zero(series[0][0]));
        self.pairs[pair][kind] = Some(Row { index: self.rows, degree, series });
        self.rows += 1;
    }

    /// Votes until a row is small enough to be right, and gives it as a combination of the rows that
    /// were added. The symbol at Q, if there is one, votes in the first round.
    pub(super) fn run(
        mut self,
        bounds: Bounds,
        mut symbol: Option<F::Element>,
        trace: &mut Trace<'_>,
    ) -> Option<Vec<Poly<F>>> {
        for round in 0..=bounds.rounds() {
            let locators = self.pairs.iter().filter_map(|pair| pair[0].as_ref());
            let least = locators.min_by_key(|row| row.degree)?;
            if least.degree <= bounds.safe_degree() + round as i64 {
                return Some(self.combination(least.index));
            }
            if round < bounds.rounds() {
                let term = self.count_votes(round, symbol.take(), trace)?;
                self.advance(term, bounds.rounds() - round);
            }
        }
        None
    }

    /// The term that has most votes.
    fn count_votes(
        &self,
        round: usize,
        symbol: Option<F::Element>,
        trace: &mut Trace<'_>,
    ) -> Option<F::Element> {
        let (field, period) = (self.field, self.pairs.len() as i64);
        let mut votes = Vec::from_iter(symbol.map(|symbol| (field.label(symbol), 1)));
        for [locator, numerator] in &self.pairs {
            let Some(row) = locator else { continue };
            // Its multiples vote until the other kind of row joins them.
            let count = numerator.as_ref().map_or(1, |other| (other.degree - row.degree) / period);
            if count > 0 {
                let term = field.div(row.series[1][0], row.series[0][0]).expect("it leads in Λ");
                votes.push((field.label(term), count));
            }
        }
        let winner = majority(round, votes, trace)?;
        field.element(winner).ok()
    }

    /// Appends `term` to u, and asks one more zero of Ψ − u·Λ. The series have `terms` terms, and
    /// afterwards one less.
    fn advance(&mut self, term: F::Element, terms: usize) {
        let (field, period) = (self.field, self.pairs.len() as i64);
        for pair in &mut self.pairs {
            for row in pair.iter_mut().flatten() {
                let [locator, rest] = &mut row.series;
                field.add_scaled(&mut rest[..terms], field.neg(term), &locator[..terms]);
            }
            if pair[0].as_ref().is_some_and(|row| !field.is_zero(row.series[1][0])) {
                // The row of lower degree clears the other's term, and must then wait for A + Q.
                if pair[1].as_ref().is_none_or(|other| Some(other.degree) > degree_of(&pair[0])) {
                    pair.swap(0, 1);
                }
                if let [Some(target), Some(source)] = pair {
                    let ratio = field.div(target.series[1][0], source.series[1][0]);
                    let factor = field.neg(ratio.expect("it leads in the numerator"));
                    for (sum, part) in target.series.iter_mut().zip(&source.series) {
                        field.add_scaled(&mut sum[..terms], factor, &part[..terms]);
                    }
                    let shift = ((target.degree - source.degree) / period) as usize;
                    let (target, source) = (target.index, source.index);
                    self.log.push(Operation { target, source, factor, shift });
                }
            }
            if let Some(row) = &mut pair[0] {
                row.series[1].copy_within(1..terms, 0);
            }
            if let Some(row) = &mut pair[1] {
                row.series[0].copy_within(..terms - 1, 1);
                row.series[0][0] = field.zero();
                row.degree += 1;
            }
        }
        let mut moving = self.pairs[0][1].take().zip(self.period_unit).map(|(mut row, unit)| {
            for series in &mut row.series {
                let old = std::mem::replace(series, vec![field.zero(); terms]);
                add_product(field, series, &old[..terms], &unit[..terms]);
            }
            row
        });
        for pair in self.pairs.iter_mut().rev() {
            moving = std::mem::replace(&mut pair[1], moving);
        }
    }

    /// The row with this index, as a combination of the rows that were added.
    fn combination(&self, index: usize) -> Vec<Poly<F>> {
        let mut factors = vec![Vec::new(); self.rows];
        factors[index].push(self.field.one());
        for &Operation { target, source, factor, shift } in self.log.iter().rev() {
            let [from, to] = factors.get_disjoint_mut([target, source]).expect("they are two rows");
            if !from.is_empty() {
                to.resize(to.len().max(shift + from.len()), self.field.zero());
                self.field.add_scaled(&mut to[shift..][..from.len()], factor, from);
            }
        }
        factors.into_iter().map(|factor| Poly::new(self.field, factor)).collect()
    }
}

fn degree_of<F: Field>(row: &Option<Row<F>>) -> Option<i64> {
    row.as_ref().map(|row| row.degree)
}

/// The label with more than half of the `votes`. Without one, no codeword is within the radius.
fn majority(round: usize, mut votes: Vec<(u64, i64)>, trace: &mut Trace<'_>) -> Option<u64> {
    votes.sort_unstable();
    votes.dedup_by(|next, kept| {
        let is_same = next.0 == kept.0;
        kept.1 += if is_same { next.1 } else { 0 };
        is_same
    });
    trace.emit(|| {
        Step::new("vote")
            .with("term", Value::Integer(round as i64))
            .with("values", Value::Elements(votes.iter().map(|vote| vote.0).collect()))
            .with("votes", Value::Integers(votes.iter().map(|vote| vote.1).collect()))
    });
    let total: i64 = votes.iter().map(|vote| vote.1).sum();
    votes.iter().find(|vote| 2 * vote.1 > total).map(|vote| vote.0)
}
