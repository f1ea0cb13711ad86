//! Voting at the only pole of x, where the 2N rows of a weak Popov basis stand for all solutions.

use agcodes_codes::Code;
use agcodes_field::{Field, Matrix};
use agcodes_polymat::{Poly, add_product};

use super::election::Election;
use super::{Bounds, key_equation};
use crate::module::{Module, Solution};
use crate::{DecoderError, Received, Trace};

/// The number of square tables of about g + N rows that are kept.
pub(super) const TABLES: u128 = 2;

/// The series at the pole of the first terms of each block.
pub(super) struct AtPole<F: Field> {
    /// For each block, row v is the series of the term x^k·b_i that has valuation v once it is
    /// divided by the power of x of its solution's level.
    tables: Vec<Matrix<F>>,
    /// The series of 1/x from t^N on.
    unit: Vec<F::Element>,
}

impl<F: Field> AtPole<F> {
    pub(super) fn new(module: &Module<F>) -> Result<Self, DecoderError> {
        let (curve, field) = (module.code().curve(), module.code().field());
        let (width, pole) = (curve.degree(), curve.infinite_places());
        let terms = curve.genus() + width;
        let x = curve.expand(&curve.separating_variable(), &pole[0], terms)?;
        let unit = Poly::new(field, x.coefficients().to_vec()).series_inverse(terms);
        let mut unit = unit.expect("a series starts with a nonzero term").into_coefficients();
        unit.resize(terms, field.zero());

        let mut tables = Vec::new();
        for block in 0..2 {
            let basis = module.block_basis(0, block)?;
            let (series, mut table) =
                (curve.expand_basis(basis, &pole, terms)?, Matrix::zero(field, terms, terms));
            for (i, weight) in basis.weights().iter().enumerate() {
                let row = table.row_mut((-weight).rem_euclid(width as i64) as usize);
                for (entry, term) in row.iter_mut().zip(&series) {
                    *entry = term[(i, 0)];
                }
            }
            for v in width..terms {
                let (above, row) = table.as_mut_slice().split_at_mut(v * terms);
                let earlier = &above[(v - width) * terms..][v - width..terms - width];
                add_product(field, &mut row[v..terms], earlier, &unit[..terms - v]);
            }
            tables.push(table);
        }
        Ok(Self { tables, unit })
    }

    pub(super) fn vote(
        &self,
        module: &Module<F>,
        word: &Received<F>,
        bounds: Bounds,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Solution<F>>, DecoderError> {
        let basis = key_equation(module, word, 0)?.basis()?;
        let (field, width) = (module.code().field(), module.code().curve().degree());
        let series = [self.series(&basis, 0), self.series(&basis, 1)];
        let mut election = Election::new(field, width, Some(&self.unit));
        for (i, solution) in basis.iter().enumerate() {
            let valuation = (solution.level() * width as i64 - solution.degree()) as usize;
            let leading = |block: usize| series[block].row(i)[valuation..].to_vec();
            election.add(valuation, solution.degree(), [leading(0), leading(1)]);
        }
        let factors = election.run(bounds, None, trace);
        Ok(factors.and_then(|factors| Solution::combination(&basis, &factors)))
    }

    /// The series of one block of each solution, divided by x to its level.
    fn series(&self, basis: &[Solution<F>], block: usize) -> Matrix<F> {
        let (table, terms) = (&self.tables[block], self.unit.len());
        let mut leading = Matrix::zero(table.field(), basis.len(), terms);
        for (row, solution) in basis.iter().enumerate() {
            let (weights, row) = (solution.basis(block).weights(), leading.row_mut(row));
            let width = weights.len() as i64;
            for (f, weight) in solution.coordinates(block).iter().zip(weights) {
                for (k, &c) in f.coefficients().iter().enumerate().rev() {
                    let valuation = width * (solution.level() - k as i64) - weight;
                    let Some(entry) = row.get_mut(valuation as usize) else { break };
                    *entry = c;
                }
            }
        }
        let mut series = Matrix::zero(table.field(), basis.len(), terms);
        table.field().add_matrix_product(series.as_rows_mut(), leading.as_rows(), table.as_rows());
        series
    }
}
