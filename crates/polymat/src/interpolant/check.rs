//! Certifying an interpolant basis by plain linear algebra.

use agcodes_field::{Field, Matrix};

use super::Interpolants;
use crate::check::require;
use crate::{Poly, PolyError, PolyMatrix, TermOrder, WeakPopov};

/// Checks that `basis` is a basis in weak Popov form of the interpolants of `residues`.
///
/// Its rows must be interpolants, and the degree of its determinant must be the dimension of the
/// `F[x]`-module that the rows of `residues` generate. Costs O(σ³).
///
/// # Errors
/// The property that fails.
pub fn interpolant_basis<F: Field>(
    problem: &Interpolants<F>,
    residues: &Matrix<F>,
    basis: &PolyMatrix<F>,
    order: &TermOrder,
) -> Result<(), PolyError> {
    problem.check_shape(residues, order)?;
    let basis = WeakPopov::new(basis.clone(), order)?;
    require(basis.rank() == residues.row_count(), "the basis does not have full rank")?;
    let (field, basis, residues) =
        (&problem.field, basis.matrix(), problem.sorted(residues.clone()));
    let vanishes = |row: &[Poly<F>]| {
        let mut sum = vec![field.zero(); problem.column_count()];
        for k in (0..=basis.degree().unwrap_or(0)).rev() {
            sum = problem.times_x(&sum);
            for (entry, residue) in row.iter().zip(residues.rows()) {
                field.add_scaled(&mut sum, entry.coefficient(k), residue);
            }
        }
        sum.iter().all(|&c| field.is_zero(c))
    };
    require(basis.rows().all(vanishes), "a row is no interpolant")?;
    let degree: usize = (0..basis.row_count()).filter_map(|i| basis[(i, i)].degree()).sum();
    require(degree == problem.module_dimension(&residues), "the rows do not span all interpolants")
}

impl<F: Field> Interpolants<F> {
    fn times_x(&self, residues: &[F::Element]) -> Vec<F::Element> {
        let field = &self.field;
        let entry = |j: usize| {
            let carried = if self.depths[j] > 0 { residues[j - 1] } else { field.zero() };
            field.add(field.mul(self.column_points[j], residues[j]), carried)
        };
        (0..residues.len()).map(entry).collect()
    }

    fn module_dimension(&self, residues: &Matrix<F>) -> usize {
        let field = &self.field;
        let mut echelon: Vec<(usize, Vec<F::Element>)> = Vec::new();
        for i in 0..residues.row_count() {
            let mut row = residues.row(i).to_vec();
            loop {
                for (pivot, known) in &echelon {
                    let multiple = field.neg(row[*pivot]);
                    field.add_scaled(&mut row, multiple, known);
                }
                let lead = row.iter().enumerate().find_map(|(j, &c)| Some((j, field.inv(c)?)));
                let Some((pivot, inverse)) = lead else { break };
                field.scale(&mut row, inverse);
                let next = self.times_x(&row);
                echelon.push((pivot, std::mem::replace(&mut row, next)));
            }
        }
        echelon.len()
    }
}
