//! Interpolants by plain linear algebra, for the checker.

use agcodes_field::{Field, Matrix};

use super::Interpolants;
use crate::PolyMatrix;

impl<F: Field> Interpolants<F> {
    /// Whether every row of `basis` is an interpolant of `residues`.
    pub(crate) fn are_interpolants(&self, basis: &PolyMatrix<F>, residues: &Matrix<F>) -> bool {
        let (field, residues) = (&self.field, self.sorted(residues.clone()));
        basis.rows().all(|row| {
            let mut sum = vec![field.zero(); self.column_count()];
            for k in (0..basis.len()).rev() {
                sum = self.times_x(&sum);
                for (entry, residue) in row.iter().zip(residues.rows()) {
                    field.add_scaled(&mut sum, entry.coefficient(k), residue);
                }
            }
            sum.iter().all(|&c| field.is_zero(c))
        })
    }

    fn times_x(&self, residues: &[F::Element]) -> Vec<F::Element> {
        let field = &self.field;
        let entry = |j: usize| {
            let carried = if self.depths[j] > 0 { residues[j - 1] } else { field.zero() };
            field.add(field.mul(self.column_points[j], residues[j]), carried)
        };
        (0..residues.len()).map(entry).collect()
    }

    /// The dimension of the `F[x]`-module that the rows of `residues` generate.
    pub(crate) fn module_dimension(&self, residues: &Matrix<F>) -> usize {
        let (field, residues) = (&self.field, self.sorted(residues.clone()));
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
