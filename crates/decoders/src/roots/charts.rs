//! The power series of a solution's blocks.

use std::sync::{Arc, PoisonError, RwLock};

use agcodes_curve::{LocalChart, MAX_EXPANSION_TERMS, Place, ReducedBasis};
use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::DecoderError;
use crate::module::{Module, Solution};

/// Expands the solutions of a module at one rational place.
///
/// The series of f_t is that of f_t·u^v, for the local parameter u and the coefficient v of the
/// place in the block's divisor. At a pole of x it is divided by x to the solution's
/// [`level`](Solution::level) as well. So it is a power series, and all blocks of a solution have
/// the same factor apart from their twists.
#[derive(Debug)]
pub struct Charts<F: Field> {
    module: Module<F>,
    place: Place<F>,
    /// For each chain and block, and last for L(G), the longest chart so far.
    charts: Vec<RwLock<Option<Arc<LocalChart<F>>>>>,
}

impl<F: Field> Charts<F> {
    /// The charts of `module` at `place`, which are computed as far as they come to be needed.
    pub fn new(module: &Module<F>, place: &Place<F>) -> Self {
        let count = module.period() * module.twists().len() + 1;
        let charts = (0..count).map(|_| RwLock::new(None)).collect();
        Self { module: module.clone(), place: place.clone(), charts }
    }

    /// The module.
    pub fn module(&self) -> &Module<F> {
        &self.module
    }

    /// The place.
    pub fn place(&self) -> &Place<F> {
        &self.place
    }

    /// The first `terms` terms of the series of one `block` of `solution`.
    ///
    /// # Errors
    /// If the solution is another module's or has no such block, if the place is not a rational place
    /// of the curve, or past the limit on expansions.
    pub fn series(
        &self,
        solution: &Solution<F>,
        block: usize,
        terms: usize,
    ) -> Result<Vec<F::Element>, DecoderError> {
        if !self.module.owns(solution) {
            let reason = "the solution belongs to another module".to_owned();
            return Err(DecoderError::Module { reason });
        }
        let chart = self.of_block(solution.degree(), block, terms)?;
        Ok(chart.series(solution.coordinates(block), solution.level(), terms))
    }

    /// The series of the function of L(G) with these coordinates.
    pub(super) fn message_series(
        &self,
        coordinates: &[Poly<F>],
        terms: usize,
    ) -> Result<Vec<F::Element>, DecoderError> {
        let basis = self.module.code().evaluator().basis();
        Ok(self.chart(self.charts.len() - 1, basis, terms)?.series(coordinates, 0, terms))
    }

    pub(super) fn of_block(
        &self,
        degree: i64,
        block: usize,
        terms: usize,
    ) -> Result<Arc<LocalChart<F>>, DecoderError> {
        let chain = degree.rem_euclid(self.module.period() as i64) as usize;
        let (basis, slot) =
            (self.module.block_basis(degree, block)?, chain * self.module.twists().len() + block);
        self.chart(slot, basis, terms)
    }

    fn kept(&self, slot: usize, terms: usize) -> Option<Arc<LocalChart<F>>> {
        let kept = self.charts[slot].read().unwrap_or_else(PoisonError::into_inner);
        kept.as_ref().filter(|chart| chart.precision() >= terms).cloned()
    }

    fn chart(
        &self,
        slot: usize,
        basis: &ReducedBasis<F>,
        terms: usize,
    ) -> Result<Arc<LocalChart<F>>, DecoderError> {
        if let Some(chart) = self.kept(slot, terms) {
            return Ok(chart);
        }
        // At a finite place only the functions matter, and a one-point code's spaces have the same.
        let is_alike = |chart: &Arc<LocalChart<F>>| {
            !self.place.is_infinite() && chart.basis().functions() == basis.functions()
        };
        let alike =
            (0..self.charts.len()).filter_map(|other| self.kept(other, terms)).find(is_alike);
        let mut kept = self.charts[slot].write().unwrap_or_else(PoisonError::into_inner);
        if let Some(chart) = alike {
            return Ok(kept.insert(chart).clone());
        }
        let had = kept.as_ref().map_or(0, |chart| chart.precision());
        if had < terms.max(1) {
            // Growing by half at least bounds the work of all the charts that are outgrown.
            let roomy = (had + had / 2).min(MAX_EXPANSION_TERMS).max(terms);
            let curve = self.module.code().curve();
            *kept = Some(Arc::new(LocalChart::new(curve, basis, &self.place, roomy)?));
        }
        Ok(kept.clone().expect("there is a chart now"))
    }
}
