//! The parity checks of a code of genus 0, as weighted power sums.

use agcodes_codes::{AgCode, Code};
use agcodes_curve::Divisor;
use agcodes_field::{Field, Matrix, Rows};
use agcodes_polymat::{PointSet, Poly};

use crate::DecoderError;

/// The largest table of powers, in entries. Up to here a product with it beats the transforms.
const MAX_TABLE_ENTRIES: usize = 1 << 20;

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
    /// `X_i^j` in row `j ≤ r`, and `v_i X_i^j` in row `i`.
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
            Powers::Tables { by_point, .. } => by_point.left_apply(symbols),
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
                let mut values = Matrix::zero(field, count, width);
                let powers = Rows::strided(by_power.as_slice(), terms, width, width);
                field.add_matrix_product(values.as_rows_mut(), polynomials.as_rows(), powers);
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
        if count.saturating_mul(redundancy) > MAX_TABLE_ENTRIES {
            return Ok(Self::Transforms(PointSet::new(field, points)?));
        }
        // Rows of whole vectors spare the kernel its tails.
        let mut by_power = Matrix::zero(field, redundancy + 1, count.next_multiple_of(32));
        let mut weighted = Matrix::zero(field, redundancy, count);
        let mut power = vec![field.one(); count];
        for j in 0..=redundancy {
            by_power.row_mut(j)[..count].copy_from_slice(&power);
            if j < redundancy {
                field.add_products(weighted.row_mut(j), &power, weights);
            }
            field.mul_assign(&mut power, points);
        }
        Ok(Self::Tables { by_power, by_point: weighted.transpose() })
    }
}
