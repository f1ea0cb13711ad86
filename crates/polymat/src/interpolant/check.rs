//! Certifying an interpolant basis by plain linear algebra.

use agcodes_field::{Field, Matrix};

use super::Interpolants;
use crate::{PolyMatrix, TermOrder, WeakPopov};

impl<F: Field> Interpolants<F> {
    /// Whether `basis` is a basis of the interpolants in weak Popov form for `order`.
    ///
    /// Its rows must be interpolants, and the degree of its determinant must be the dimension of the
    /// F\[x\]-module that the rows of `residues` generate. Costs O(σ³) and shares no code with
    /// [`basis`](Self::basis).
    pub fn is_basis(&self, residues: &Matrix<F>, basis: &PolyMatrix<F>, order: &TermOrder) -> bool {
        let size = residues.row_count();
        if self.check_shape(residues, order).is_err()
            || (basis.row_count(), basis.column_count()) != (size, size)
        {
            return false;
        }
        let Ok(basis) = WeakPopov::new(basis.clone(), order) else { return false };
        let (field, residues) = (&self.field, self.sorted(residues.clone()));
        let vanishes = |i: usize| {
            let mut sum = vec![field.zero(); self.column_count()];
            for k in (0..=basis.matrix().degree().unwrap_or(0)).rev() {
                sum = self.times_x(&sum);
                for (j, entry) in basis.matrix().row(i).iter().enumerate() {
                    field.add_scaled(&mut sum, entry.coefficient(k), residues.row(j));
                }
            }
            sum.iter().all(|&c| field.is_zero(c))
        };
        let degree = |i: usize| basis.matrix()[(i, i)].degree().unwrap_or(0);
        basis.rank() == size
            && (0..size).all(vanishes)
            && (0..size).map(degree).sum::<usize>() == self.module_dimension(&residues)
    }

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
