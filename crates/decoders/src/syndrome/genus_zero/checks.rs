//! The parity checks of a code of genus 0, as weighted power sums.

use std::borrow::Cow;

use agcodes_codes::{AgCode, Code};
use agcodes_curve::Divisor;
use agcodes_field::{Field, Matrix, Rows};
use agcodes_polymat::{PointSet, Poly};

use crate::DecoderError;

/// The entries in a table of powers. A larger one falls out of the cache, and is no faster than
/// a smaller one used several times.
const TABLE_ENTRIES: usize = 1 << 20;
/// The fewest powers in a table, however long the code is.
const LEAST_POWERS: usize = 16;
/// Up to this redundancy, tables beat the transforms at every length.
const TABLE_REDUNDANCY: usize = 512;

/// The checks `S_j = Σ v_i X_i^j c_i` for `j < r = n − k`. A position with `X_i = ∞` adds
/// `v_i c_i` to the last check only.
#[derive(Debug)]
pub(super) struct Checks<F: Field> {
    pub(super) field: F,
    pub(super) length: usize,
    pub(super) redundancy: usize,
    /// The `X_i` and the `v_i` of the finite positions, in order.
    pub(super) points: Vec<F::Element>,
    pub(super) weights: Vec<F::Element>,
    /// The position with `X_i = ∞`, and its `v_i`.
    pub(super) infinite: Option<(usize, F::Element)>,
    powers: Powers<F>,
}

#[derive(Debug)]
enum Powers<F: Field> {
    /// `X_i^j` in row `j ≤ b`, and `v_i X_i^j` for `j < b` in row `i`. If `b < r`, they serve
    /// `b` powers at a time.
    Tables {
        by_power: Matrix<F>,
        by_point: Matrix<F>,
    },
    Transforms(PointSet<F>),
}

impl<F: Field> Checks<F> {
    pub(super) fn new(code: &AgCode<F>) -> Result<Self, DecoderError> {
        let (field, length) = (code.field(), code.length());
        let redundancy = length - code.dimension();
        // For a rational place Q, L(Q) = ⟨u, w⟩ gives the coordinate X = w/u, and the dual's
        // space L(G) is h·⟨u^(r−1), u^(r−2) w, …, w^(r−1)⟩, where ⟨h⟩ = L(G − (r−1)Q).
        let pole =
            Divisor::from(code.curve().infinity().unwrap_or_else(|_| code.places()[0].clone()));
        let coordinates = code.evaluator().with_divisor(&pole)?.matrix();
        // Any weights serve the zero code and the whole space.
        let mut factors = vec![field.one(); length];
        if (1..length).contains(&redundancy) {
            let dual = code.dual()?;
            let rest = dual.divisor() - &(&pole * (redundancy as i64 - 1));
            factors.copy_from_slice(code.evaluator().with_divisor(&rest)?.matrix().row(0));
            dual.apply_multipliers(&mut factors);
        }
        let (mut points, mut weights, mut infinite) = (Vec::new(), Vec::new(), None);
        for (position, factor) in factors.into_iter().enumerate() {
            let (u, w) = (coordinates[(0, position)], coordinates[(1, position)]);
            let weight = |a| field.mul(factor, field.pow(a, redundancy.saturating_sub(1) as u64));
            if u == field.one() {
                points.push(w);
                weights.push(factor);
            } else if let Some(point) = field.div(w, u) {
                points.push(point);
                weights.push(weight(u));
            } else {
                infinite = Some((position, weight(w)));
            }
        }
        let powers = Powers::new(field, &points, &weights, redundancy)?;
        Ok(Self { field: field.clone(), length, redundancy, points, weights, infinite, powers })
    }

    /// The position of the finite point with this index.
    pub(super) fn position(&self, index: usize) -> usize {
        index + usize::from(self.infinite.is_some_and(|(position, _)| index >= position))
    }

    /// The index of `position` among the finite points.
    pub(super) fn index(&self, position: usize) -> Option<usize> {
        match self.infinite {
            Some((infinite, _)) if position == infinite => None,
            Some((infinite, _)) if position > infinite => Some(position - 1),
            _ => Some(position),
        }
    }

    pub(super) fn syndromes(&self, word: &[F::Element]) -> Vec<F::Element> {
        let Some((position, weight)) = self.infinite else { return self.power_sums(word) };
        let mut syndromes = self.power_sums(&[&word[..position], &word[position + 1..]].concat());
        if let Some(last) = syndromes.last_mut() {
            *last = self.field.add(*last, self.field.mul(weight, word[position]));
        }
        syndromes
    }

    fn power_sums(&self, symbols: &[F::Element]) -> Vec<F::Element> {
        match &self.powers {
            Powers::Tables { by_power, by_point } => {
                let mut sums = by_point.left_apply(symbols);
                let mut terms = Cow::Borrowed(symbols);
                while sums.len() < self.redundancy {
                    let stride = &by_power.row(by_point.column_count())[..symbols.len()];
                    self.field.mul_assign(terms.to_mut(), stride);
                    sums.extend(by_point.left_apply(&terms));
                }
                sums.truncate(self.redundancy);
                sums
            }
            Powers::Transforms(points) => {
                let mut weighted = symbols.to_vec();
                self.field.mul_assign(&mut weighted, &self.weights);
                points.power_sums(&weighted, self.redundancy)
            }
        }
    }

    /// The values at the finite points of polynomials of degree at most `r`, one row for each.
    pub(super) fn evaluate(&self, polynomials: &Matrix<F>) -> Matrix<F> {
        let (field, count) = (&self.field, polynomials.row_count());
        match &self.powers {
            Powers::Tables { by_power, .. } => {
                let (terms, width) = (polynomials.column_count(), by_power.column_count());
                let block = by_power.row_count() - 1;
                let mut values = Matrix::zero(field, count, width);
                // Horner's rule in x^b, whose first piece may have b + 1 terms.
                let mut end = terms;
                for start in (0..terms.max(2) - 1).step_by(block).rev() {
                    if end < terms {
                        (0..count)
                            .for_each(|i| field.mul_assign(values.row_mut(i), by_power.row(block)));
                    }
                    field.add_matrix_product(
                        values.as_rows_mut(),
                        Rows::strided(&polynomials.as_slice()[start..], count, end - start, terms),
                        Rows::strided(by_power.as_slice(), end - start, width, width),
                    );
                    end = start;
                }
                values
            }
            Powers::Transforms(points) => {
                let evaluate = |row: &[_]| points.evaluate(&Poly::new(field, row.to_vec()));
                let values = polynomials.rows().flat_map(evaluate).collect();
                Matrix::new(field, count, self.points.len(), values).expect("a row for each")
            }
        }
    }
}

impl<F: Field> Powers<F> {
    fn new(
        field: &F,
        points: &[F::Element],
        weights: &[F::Element],
        redundancy: usize,
    ) -> Result<Self, DecoderError> {
        let count = points.len();
        let block = (TABLE_ENTRIES / count.max(1)).max(LEAST_POWERS).min(redundancy);
        if redundancy > block.max(TABLE_REDUNDANCY) {
            return Ok(Self::Transforms(PointSet::new(field, points)?));
        }
        // Rows of whole vectors spare the kernel its tails.
        let mut by_power = Matrix::zero(field, block + 1, count.next_multiple_of(32));
        let mut weighted = Matrix::zero(field, block, count);
        let mut power = vec![field.one(); count];
        for j in 0..=block {
            by_power.row_mut(j)[..count].copy_from_slice(&power);
            if j < block {
                field.add_products(weighted.row_mut(j), &power, weights);
            }
            field.mul_assign(&mut power, points);
        }
        Ok(Self::Tables { by_power, by_point: weighted.transpose() })
    }
}
