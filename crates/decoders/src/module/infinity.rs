//! Conditions at positions over x = ∞.
//!
//! They do not define a module over F\[x\], but they do in u = 1/x, on the rows of a reduced basis
//! each divided by x to its level. An interpolant basis at u = 0, shifted by those levels, says how
//! to combine the rows and what levels the combinations count for.

use std::ops::Range;

use agcodes_field::{Field, Matrix};
use agcodes_polymat::{Poly, PolyMatrix, Term, TermOrder, WeakPopov};

use super::{Conditions, residues};
use crate::DecoderError;

/// The combinations of a basis for the finite positions that meet the conditions at infinity too.
pub(super) struct Combinations<F: Field> {
    rows: PolyMatrix<F>,
    levels: Vec<i64>,
    combinations: WeakPopov<F>,
    width: i64,
}

impl<F: Field> Combinations<F> {
    pub(super) fn new(
        conditions: &Conditions<F>,
        finite: WeakPopov<F>,
        is_usual: bool,
    ) -> Result<Self, DecoderError> {
        let (grading, terms) = (conditions.blocks.grading, finite.leading_terms());
        let levels: Vec<_> = terms.iter().map(|&t| grading.level(grading.degree(t))).collect();
        // The Popov form makes the answer the same for every reducer.
        let rows = finite.into_popov().into_matrix();
        let (field, layout) = (rows.field(), residues::layout(conditions, true, is_usual)?);
        let own = layout.residues(conditions);
        let mut residues = Matrix::zero(field, rows.row_count(), own.column_count());
        for (i, level) in levels.iter().enumerate() {
            for (j, entry) in rows.row(i).iter().enumerate() {
                let top = level - grading.level(conditions.blocks.weights[j]);
                for (column, &depth) in layout.depths.iter().enumerate() {
                    for k in 0..=top.min(depth.into()) {
                        let coefficient = entry.coefficient((top - k) as usize);
                        let term = field.mul(coefficient, own[(j, column - k as usize)]);
                        residues[(i, column)] = field.add(residues[(i, column)], term);
                    }
                }
            }
        }
        let combinations = layout.solve(residues, &TermOrder::shifted(&levels), None)?;
        Ok(Self { rows, levels, combinations, width: grading.width as i64 })
    }

    /// The indices of the combinations, least first.
    pub(super) fn rising(&self) -> Vec<usize> {
        rising(self.combinations.leading_terms())
    }

    /// A combination, and the degree that it adds to the base divisor.
    pub(super) fn row(&self, index: usize) -> (Vec<Poly<F>>, i64) {
        let level = self.combinations.leading_terms()[index].weight;
        let mut row = vec![Poly::zero(self.rows.field()); self.rows.column_count()];
        for (i, factor) in self.combinations.matrix().row(index).iter().enumerate() {
            if !factor.is_zero() {
                let factor = factor.reversed((level - self.levels[i]) as usize + 1);
                for (sum, entry) in row.iter_mut().zip(self.rows.row(i)) {
                    *sum += &(&factor * entry);
                }
            }
        }
        (row, level * self.width)
    }

    /// The least combination that is not zero in these columns.
    pub(super) fn least(&self, columns: Range<usize>) -> (Vec<Poly<F>>, i64) {
        let mut rows = self.rising().into_iter().map(|index| self.row(index));
        rows.find(|(row, _)| !row[columns.clone()].iter().all(Poly::is_zero))
            .expect("a basis of full rank has no zero column")
    }
}

/// The indices of the terms, least first.
pub(super) fn rising(terms: &[Term]) -> Vec<usize> {
    let mut indices: Vec<_> = (0..terms.len()).collect();
    indices.sort_unstable_by_key(|&i| terms[i]);
    indices
}
