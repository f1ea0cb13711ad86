//! Conditions at places over x = ∞.
//!
//! They do not define a module over F\[x\], but they do in u = 1/x, on the rows of a reduced basis
//! each divided by x to its degree. An interpolant basis at u = 0, shifted by those degrees, says
//! how to combine the rows and what degrees the combinations count for.

use agcodes_codes::Code;
use agcodes_field::{Field, Matrix};
use agcodes_polymat::{Poly, TermOrder, WeakPopov};

use super::{Conditions, Module, Solution, Word};
use crate::DecoderError;

/// The least element that meets the conditions at infinity too, and is not zero in the wanted blocks.
pub(super) fn least_solution<F: Field>(
    module: &Module<F>,
    conditions: &Conditions<F>,
    word: &Word<'_, F>,
    finite: WeakPopov<F>,
) -> Result<Solution<F>, DecoderError> {
    let field = module.code.field();
    let degrees: Vec<i64> =
        finite.leading_terms().iter().map(|t| module.excess(t.weight)).collect();
    // The Popov form makes the answer the same for every reducer.
    let rows = finite.into_popov().into_matrix();
    let own = conditions.residues(field, word);
    let mut residues = Matrix::zero(field, rows.row_count(), own.column_count());
    for (i, degree) in degrees.iter().enumerate() {
        for (j, entry) in rows.row(i).iter().enumerate() {
            let top = degree - module.excess(module.order.weights()[j]);
            for (column, &depth) in conditions.depths.iter().enumerate() {
                for k in 0..=top.min(depth.into()) {
                    let term = field
                        .mul(entry.coefficient((top - k) as usize), own[(j, column - k as usize)]);
                    residues[(i, column)] = field.add(residues[(i, column)], term);
                }
            }
        }
    }
    let combinations = conditions.problem().basis(residues, &TermOrder::shifted(&degrees))?;
    let combine = |r: usize| {
        let excess = combinations.leading_terms()[r].weight;
        let mut row = vec![Poly::zero(field); rows.column_count()];
        for (i, factor) in
            combinations.matrix().row(r).iter().enumerate().filter(|(_, f)| !f.is_zero())
        {
            let factor = factor.reversed((excess - degrees[i]) as usize + 1);
            row.iter_mut().zip(rows.row(i)).for_each(|(sum, entry)| *sum += &(&factor * entry));
        }
        Solution { row, excess }
    };
    let mut ranked: Vec<usize> = (0..combinations.rank()).collect();
    ranked.sort_by_key(|&r| combinations.leading_terms()[r]);
    let is_wanted =
        |solution: &Solution<F>| !solution.row[module.wanted.clone()].iter().all(Poly::is_zero);
    ranked
        .into_iter()
        .map(combine)
        .find(is_wanted)
        .ok_or_else(|| module.rank_error(rows.row_count()))
}
