//! Keeping to a radius whatever a word's erasures.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use agcodes_decoders::{Candidate, DecoderError, ListDecoder, Radius, Received, Trace};
use agcodes_field::{Field, Matrix};

use super::build::List;
use super::method::Method;
use super::radius::{Planner, Request};
use super::{DecoderSpec, NamedCode};

/// The decoder that was chosen for a radius. Erasures lower what it guarantees, so a word with some
/// gets a decoder chosen for their number. Where there is none, it also gets the decoder that would
/// have run without a radius, and so loses nothing by the asking.
pub(super) struct WithinRadius<F: Field> {
    code: NamedCode<F>,
    spec: DecoderSpec,
    request: Request,
    chosen: List<F>,
    /// For each number of erasures met so far, the method that keeps the promise.
    plans: Mutex<BTreeMap<usize, Option<Method>>>,
    built: Mutex<Vec<(Method, List<F>)>>,
}

impl<F: Field> WithinRadius<F> {
    pub(super) fn new(
        code: &NamedCode<F>,
        spec: &DecoderSpec,
        request: Request,
        chosen: &List<F>,
    ) -> Self {
        Self {
            code: code.clone(),
            spec: spec.clone(),
            request,
            chosen: chosen.clone(),
            plans: Mutex::default(),
            built: Mutex::new(vec![(spec.method, chosen.clone())]),
        }
    }

    pub(super) fn keeps_promise(&self, erasures: usize) -> bool {
        !self.request.promises_all() || self.plan(erasures).is_some()
    }

    fn plan(&self, erasures: usize) -> Option<Method> {
        if !self.request.promises_all() {
            return None;
        }
        if erasures == 0 {
            return Some(self.spec.method);
        }
        let mut plans = self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        *plans.entry(erasures).or_insert_with(|| {
            Planner::new(&self.code, self.request.named)
                .choose_with_erasures(self.request.radius, erasures)
        })
    }

    fn decoder(&self, method: Method) -> Result<List<F>, DecoderError> {
        let built = || self.built.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, decoder)) = built().iter().find(|(own, _)| *own == method) {
            return Ok(decoder.clone());
        }
        // Building may wait for other threads, which may be here too, so no lock is held meanwhile.
        let decoder = self.spec.construct(method, &self.code)?;
        built().push((method, decoder.clone()));
        Ok(decoder)
    }
}

impl<F: Field> ListDecoder<F> for WithinRadius<F> {
    fn radius(&self) -> Radius {
        self.chosen.radius()
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        match self.plan(word.erasures().len()) {
            Some(method) if method == self.spec.method => {
                return self.chosen.list_decode_traced(word, trace);
            }
            Some(method) => return self.decoder(method)?.list_decode_traced(word, trace),
            None => {}
        }
        let mut list = self.chosen.list_decode_traced(word, trace)?;
        if self.request.unasked != self.spec.method {
            for found in self.decoder(self.request.unasked)?.list_decode(word)? {
                if !list.contains(&found) {
                    let rank = list.partition_point(|other| other.distance() <= found.distance());
                    list.insert(rank, found);
                }
            }
        }
        Ok(list)
    }

    fn lanes(&self) -> usize {
        if self.request.promises_all() { self.chosen.lanes() } else { 1 }
    }

    fn list_decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
        self.chosen.list_decode_batch(words)
    }
}
