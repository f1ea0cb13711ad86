//! The Berlekamp–Massey decoder with one word in each vector lane.

use agcodes_field::{Field, Matrix, Rows};

use super::checks::PowerSums;
use crate::lanes::{Chunk, LaneField, has_lanes, multiply, to_elements, to_labels};

/// The constant matrices of a code. Here the locator is the connection polynomial, whose roots are
/// the inverses of the points, since its terms then stand at the same index in every lane.
#[derive(Debug)]
pub(super) struct LineBatch<F: Field> {
    lanes: Box<LaneField>,
    /// `v_i X_i^j` in row `j`.
    checks: Matrix<F>,
    /// `X_i^(−k)` in row `i`.
    powers: Matrix<F>,
    /// `−k v_i X_i^(−k)` in row `i`, for k = 1, 1 + `step`, …, which gives Forney's denominator.
    slopes: Matrix<F>,
    /// 2 in characteristic 2, where even powers have no derivative, and else 1.
    step: usize,
    /// The position of the point 0, and the row that gives its error from the other symbols.
    origin: Option<(usize, Vec<F::Element>)>,
}

impl<F: Field> LineBatch<F> {
    pub(super) fn applies(sums: &PowerSums<F>) -> bool {
        has_lanes(&sums.field)
            && sums.infinite.is_none()
            && (2..=LaneField::MAX_SYNDROMES).contains(&sums.redundancy)
    }

    pub(super) fn new(sums: &PowerSums<F>) -> Self {
        let (field, n, radius) = (&sums.field, sums.length, sums.redundancy / 2);
        let step = if field.characteristic() == 2 { 2 } else { 1 };
        let (mut powers, mut slopes) =
            (Matrix::zero(field, n, radius + 1), Matrix::zero(field, n, radius.div_ceil(step)));
        let mut origin = None;
        for (i, (&point, &weight)) in sums.points().iter().zip(&sums.weights).enumerate() {
            // The point 0 gets the value 1, and so is never a root.
            let (inverse, mut power) = (field.inv(point).unwrap_or(field.zero()), field.one());
            for k in 0..=radius {
                powers[(i, k)] = power;
                if k > 0 && (k - 1) % step == 0 {
                    let factor = field.mul(field.integer(-(k as i64)), weight);
                    slopes[(i, (k - 1) / step)] = field.mul(factor, power);
                }
                power = field.mul(power, inverse);
            }
            if field.is_zero(point) {
                let mut row = sums.weights.clone();
                field.scale(&mut row, field.inv(weight).expect("a nonzero weight"));
                origin = Some((i, row));
            }
        }
        let checks = sums.columns(&Vec::from_iter(0..n)).transpose();
        Self { lanes: LaneField::new(field), checks, powers, slopes, step, origin }
    }

    pub(super) fn find_errors(&self, chunk: &mut Chunk<F::Element>) {
        let (field, n, width) = (self.checks.field(), self.checks.column_count(), chunk.width);
        let Chunk {
            elements: [product, solution], labels: [values, numerators, denominators], ..
        } = chunk;
        let (words, radius) = (Rows::new(&chunk.words, n, width), self.checks.row_count() / 2);
        multiply(field, product, self.checks.as_rows(), words);
        to_labels(field, values, product);
        let degree =
            self.lanes.solve_key_equations(numerators, values, width, self.origin.is_some());
        let mut missing = numerators.split_off((2 * radius + 1) * width);
        to_elements(field, solution, numerators);

        let mut evaluate = |labels: &mut Vec<u8>, matrix: &Matrix<F>, first, terms, step| {
            let matrix = Rows::strided(matrix.as_slice(), n, terms, matrix.column_count());
            let rows = Rows::strided(&solution[first * width..], terms, width, step * width);
            multiply(field, product, matrix, rows);
            to_labels(field, labels, product);
        };
        evaluate(values, &self.powers, 0, degree + 1, 1);
        evaluate(numerators, &self.powers, radius + 1, degree, 1);
        evaluate(denominators, &self.slopes, 1, degree.div_ceil(self.step), self.step);
        self.lanes.forney(values, numerators, denominators, &mut missing);
        to_elements(field, &mut chunk.errors, values);
        chunk.found.extend(missing.iter().map(|&count| count == 0));

        // An error at 0 is in the first syndrome alone, and is what the others leave of it.
        if let Some((position, row)) = &self.origin {
            let row = Rows::new(row, 1, n);
            multiply(field, product, row, words);
            multiply(field, solution, row, Rows::new(&chunk.errors, n, width));
            field.sub_assign(product, solution);
            chunk.errors[position * width..][..width].copy_from_slice(product);
        }
    }
}
