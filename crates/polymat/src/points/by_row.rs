//! Products with a Vandermonde matrix, its transpose and its inverse, with one polynomial in each
//! row.

use agcodes_field::{Field, Matrix, Rows, RowsMut};

use super::PointSet;
use super::powers::PADDING;
use crate::add_product;
use crate::tuning::TABLE_ENTRIES;

impl<F: Field> PointSet<F> {
    /// Adds to each row of `target` the values at the points of that row of `polynomials`.
    ///
    /// The rows of `target` may be padded up to the next multiple of 32, which is faster. The
    /// padding does not change.
    ///
    /// # Panics
    /// Unless the numbers of rows agree, and those of `target` have an entry for each point.
    pub fn add_values(
        &self,
        mut target: RowsMut<'_, F::Element>,
        polynomials: Rows<'_, F::Element>,
    ) {
        let (field, len, terms) = (&self.field, target.row_len(), polynomials.row_len());
        let points = self.points.len();
        assert!(
            (points..=points.next_multiple_of(PADDING)).contains(&len),
            "one entry for each point"
        );
        assert_eq!(target.count(), polynomials.count(), "one row for each polynomial");
        let Some(table) = self.table_for(terms) else {
            let values = self.evaluate_rows(&columns(polynomials), polynomials.count());
            return add_columns(field, target, &values);
        };
        if terms <= table.block() + 1 {
            return field.add_matrix_product(target, polynomials, table.by_power(terms, len));
        }
        // Horner's rule in x^block.
        let (mut values, mut end) = (Matrix::zero(field, target.count(), len), terms);
        for start in (0..terms - 1).step_by(table.block()).rev() {
            for i in 0..if end < terms { target.count() } else { 0 } {
                field.mul_assign(values.row_mut(i), &table.highest()[..len]);
            }
            let powers = table.by_power(end - start, len);
            field.add_matrix_product(values.as_rows_mut(), polynomials.columns(start..end), powers);
            end = start;
        }
        for i in 0..target.count() {
            field.add_assign(target.row_mut(i), values.row(i));
        }
    }

    /// Adds to entry k of each row of `target` the sum of that row of `values` times the k-th
    /// powers of the points.
    ///
    /// # Panics
    /// Unless the numbers of rows agree, and those of `values` have an entry for each point.
    pub fn add_power_sums(
        &self,
        mut target: RowsMut<'_, F::Element>,
        values: Rows<'_, F::Element>,
    ) {
        let (field, count, points) = (&self.field, target.row_len(), self.points.len());
        assert_eq!(
            (values.count(), values.row_len()),
            (target.count(), points),
            "a value for each point"
        );
        let Some(table) = self.table_for(count) else {
            let sums = self.power_sums_rows(&columns(values), values.count(), count);
            return add_columns(field, target, &sums);
        };
        if count <= table.block() + 1 {
            return field.add_matrix_product(target, values, table.by_point(count));
        }
        for i in 0..target.count() {
            let mut terms = values.row(i).to_vec();
            for (number, sums) in target.row_mut(i).chunks_mut(table.block()).enumerate() {
                if number > 0 {
                    field.mul_assign(&mut terms, &table.highest()[..points]);
                }
                let (powers, len) = (table.by_point(sums.len()), sums.len());
                field.add_matrix_product(
                    RowsMut::new(sums, 1, len),
                    Rows::new(&terms, 1, points),
                    powers,
                );
            }
        }
    }

    /// Adds to each row of `target` the values at the points whose first power sums are that row
    /// of `sums`. It undoes [`add_power_sums`](Self::add_power_sums).
    ///
    /// # Panics
    /// Unless the numbers of rows agree, and all rows have an entry for each point.
    pub fn add_values_from_sums(
        &self,
        mut target: RowsMut<'_, F::Element>,
        sums: Rows<'_, F::Element>,
    ) {
        let (field, len) = (&self.field, self.points.len());
        let shapes = [(target.count(), target.row_len()), (sums.count(), sums.row_len())];
        assert_eq!(shapes, [(sums.count(), len); 2], "one sum and one value for each point");
        if len.saturating_mul(len) <= TABLE_ENTRIES {
            return field.add_matrix_product(target, sums, self.lagrange_polynomials().as_rows());
        }
        let reversed = self.vanishing_polynomial().reversed(len + 1);
        for i in 0..sums.count() {
            // The polynomial part of Z(x) Σ sum_k x^(−k−1) is Σ value_α Z(x) / (x − α).
            let mut numerator = vec![field.zero(); len];
            add_product(field, &mut numerator, reversed.coefficients(), sums.row(i));
            numerator.reverse();
            let values = self.evaluate_rows(&numerator, 1);
            field.add_products(target.row_mut(i), self.lagrange_weights(), &values);
        }
    }

    /// In each column Z(x) / ((x − α) Z′(α)), by synthetic division for every α at once.
    fn lagrange_polynomials(&self) -> &Matrix<F> {
        self.lagrange.get_or_init(|| {
            let (field, weights) = (&self.field, self.lagrange_weights());
            let mut lagrange = Matrix::zero(field, weights.len(), weights.len());
            let mut row = weights.to_vec();
            for k in (0..weights.len()).rev() {
                lagrange.row_mut(k).copy_from_slice(&row);
                field.mul_assign(&mut row, &self.points);
                field.add_scaled(&mut row, self.vanishing_polynomial().coefficient(k), weights);
            }
            lagrange
        })
    }
}

/// The entries of `rows`, column after column.
fn columns<E: Copy>(rows: Rows<'_, E>) -> Vec<E> {
    if rows.count() == 1 {
        return rows.row(0).to_vec();
    }
    let mut columns = Vec::with_capacity(rows.count() * rows.row_len());
    for k in 0..rows.row_len() {
        columns.extend((0..rows.count()).map(|i| rows.row(i)[k]));
    }
    columns
}

fn add_columns<F: Field>(field: &F, mut target: RowsMut<'_, F::Element>, columns: &[F::Element]) {
    let count = target.count();
    for i in 0..count {
        let row: Vec<_> = columns.chunks_exact(count).map(|column| column[i]).collect();
        field.add_assign(&mut target.row_mut(i)[..row.len()], &row);
    }
}
