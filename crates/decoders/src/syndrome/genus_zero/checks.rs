//! The parity checks of a code of genus 0, as weighted power sums.

use agcodes_codes::{AgCode, Code};
use agcodes_curve::Divisor;
use agcodes_field::{Field, Matrix, Rows, RowsMut};
use agcodes_polymat::PointSet;

use crate::DecoderError;
use crate::syndrome::layout::BLOCK;

/// The checks `S_j = Σ v_i X_i^j c_i` for `j < r = n − k`. A position with `X_i = ∞` adds
/// `v_i c_i` to the last check only.
#[derive(Debug)]
pub(super) struct PowerSums<F: Field> {
    pub(super) field: F,
    pub(super) length: usize,
    pub(super) redundancy: usize,
    /// The `X_i` and the `v_i` of the finite positions, in order.
    points: PointSet<F>,
    pub(super) weights: Vec<F::Element>,
    /// The position with `X_i = ∞`, and its `v_i`.
    pub(super) infinite: Option<(usize, F::Element)>,
}

impl<F: Field> PowerSums<F> {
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
        let points = PointSet::with_powers(field, &points, redundancy + 1)?;
        Ok(Self { field: field.clone(), length, redundancy, points, weights, infinite })
    }

    pub(super) fn points(&self) -> &[F::Element] {
        self.points.points()
    }

    /// The checks of the finite points with these indices, a row for each point.
    pub(super) fn columns(&self, indices: &[usize]) -> Matrix<F> {
        let mut columns = Matrix::zero(&self.field, indices.len(), self.redundancy);
        for (row, &index) in indices.iter().enumerate() {
            let mut term = self.weights[index];
            for entry in columns.row_mut(row) {
                (*entry, term) = (term, self.field.mul(term, self.points()[index]));
            }
        }
        columns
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
        let (field, mut weighted) = (&self.field, word.to_vec());
        let mut sums = vec![field.zero(); self.redundancy];
        if let Some((position, weight)) = self.infinite {
            let term = field.mul(weight, weighted.remove(position));
            sums[self.redundancy.saturating_sub(1)..].fill(term);
        }
        field.mul_assign(&mut weighted, &self.weights);
        self.points.add_power_sums(
            RowsMut::new(&mut sums, 1, self.redundancy),
            Rows::new(&weighted, 1, weighted.len()),
        );
        sums
    }

    /// The values at the finite points of polynomials of degree at most `r`, one row for each. Rows
    /// are padded to whole vectors, which spares the kernel its tails.
    pub(super) fn evaluate(&self, polynomials: Rows<'_, F::Element>) -> Matrix<F> {
        let width = self.weights.len().next_multiple_of(BLOCK);
        let mut values = Matrix::zero(&self.field, polynomials.count(), width);
        self.points.add_values(values.as_rows_mut(), polynomials);
        values
    }
}
