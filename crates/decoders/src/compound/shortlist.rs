//! What the soft decoders share that run a hard decoder on variants of a word.

use agcodes_codes::Code;
use agcodes_field::Field;

use super::errata_radius;
use crate::{Candidate, Decoder, DecoderError, Received, Step, Trace, Value};

/// What such a decoder keeps of the code and of its hard decoder.
#[derive(Clone, Debug)]
pub(super) struct Bounds<F> {
    pub(super) field: F,
    pub(super) length: usize,
    /// The hard decoder's bound on 2t + e.
    pub(super) errata: usize,
    /// A lower bound on the minimum distance.
    distance: usize,
}

impl<F: Field> Bounds<F> {
    pub(super) fn new(code: &dyn Code<F>, hard: &dyn Decoder<F>) -> Self {
        let (length, errata) = (code.length(), errata_radius(code, hard));
        let distance = (errata + 1).max(code.designed_distance().max(0) as usize);
        Self { field: code.field().clone(), length, errata: errata.min(length), distance }
    }
}

/// The codewords found so far for a soft word.
pub(super) struct Shortlist<'a, F: Field> {
    bounds: &'a Bounds<F>,
    hard: &'a dyn Decoder<F>,
    word: &'a Received<F>,
    list: Vec<Candidate<F>>,
    /// Whether the list holds a codeword that is provably the likeliest.
    pub(super) is_settled: bool,
}

impl<'a, F: Field> Shortlist<'a, F> {
    /// Starts with the hard decoder's own answer.
    pub(super) fn new(
        bounds: &'a Bounds<F>,
        hard: &'a dyn Decoder<F>,
        word: &'a Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Self, DecoderError> {
        let mut shortlist = Self { bounds, hard, word, list: Vec::new(), is_settled: false };
        if let Some(found) = hard.decode(word)? {
            shortlist.add(found, trace);
        }
        Ok(shortlist)
    }

    /// Decodes a variant of the word, unless a codeword of the list is sure to be its answer.
    pub(super) fn try_variant(
        &mut self,
        variant: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<(), DecoderError> {
        let is_answer = |found: &Candidate<F>| {
            2 * variant.distance(found.codeword()) + variant.erasures().len() <= self.bounds.errata
        };
        if !self.list.iter().any(is_answer)
            && let Some(found) = self.hard.decode(variant)?
        {
            self.add(Candidate::new(found.into_codeword(), self.word), trace);
        }
        Ok(())
    }

    fn add(&mut self, found: Candidate<F>, trace: &mut Trace<'_>) {
        if self.list.contains(&found) {
            return;
        }
        let (field, codeword) = (&self.bounds.field, found.codeword());
        self.is_settled = self.word.is_provably_likeliest(field, codeword, self.bounds.distance);
        if trace.is_on() {
            report(found.distance(), self.word.cost(field, codeword), self.is_settled, trace);
        }
        self.list.push(found);
    }

    /// The list, likeliest first.
    pub(super) fn finish(mut self) -> Vec<Candidate<F>> {
        if self.list.len() > 1 || !self.is_settled {
            self.word.rank(&self.bounds.field, &mut self.list);
        }
        self.list
    }
}

fn report(distance: usize, cost: f64, is_settled: bool, trace: &mut Trace<'_>) {
    trace.emit(|| {
        Step::new(if is_settled { "likeliest codeword" } else { "codeword" })
            .with("distance", Value::Integer(distance as i64))
            .with("cost", Value::Text(format!("{cost:.3}")))
    });
}

/// The indices of the `count` least finite `costs`, least first, and the earlier of equals first.
pub(super) fn cheapest(costs: &[f64], count: usize) -> Vec<usize> {
    // Floats that are not negative are ordered as their bits are.
    let finite = costs.iter().zip(0u128..).filter(|(cost, _)| cost.is_finite());
    let mut keys: Vec<_> = finite.map(|(cost, i)| u128::from(cost.to_bits()) << 64 | i).collect();
    if count < keys.len() {
        keys.select_nth_unstable(count);
        keys.truncate(count);
    }
    keys.sort_unstable();
    keys.iter().map(|&key| key as u64 as usize).collect()
}
