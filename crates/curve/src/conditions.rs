//! The submodule on which expansions vanish to given orders.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::residue::{Flat, ResidueField};

/// The first coefficients at one place, which are all to vanish.
pub(crate) struct Conditions<F: Field> {
    pub(crate) residue: ResidueField<F>,
    /// The series by which the variable of the module acts.
    pub(crate) variable: Flat<F>,
    /// The series of each generator, as long as `variable`.
    pub(crate) generators: Vec<Flat<F>>,
}

/// A row of the basis of the submodule.
pub(crate) struct Solution<F: Field> {
    pub(crate) coordinates: Vec<Poly<F>>,
    pub(crate) weight: i64,
    /// The last coefficient that made its weight grow.
    pub(crate) last_obstacle: usize,
}

#[derive(Clone)]
struct Row<F: Field> {
    /// Its series at all places, end to end.
    series: Flat<F>,
    /// The coefficient of `X^k` in coordinate `j` is at `k N + j`.
    coordinates: Flat<F>,
    weight: i64,
    last_obstacle: usize,
}

impl<F: Field> Row<F> {
    /// Adds a multiple of `other`, whose series is zero before `start`.
    fn add_scaled(&mut self, field: &F, factor: F::Element, other: &Self, start: usize) {
        field.add_scaled(&mut self.series[start..], factor, &other.series[start..]);
        let len = other.coordinates.len();
        self.coordinates.resize(len.max(self.coordinates.len()), field.zero());
        field.add_scaled(&mut self.coordinates[..len], factor, &other.coordinates);
    }

    /// Multiplies by the variable. The series is zero before `places`, which are the last ones.
    fn multiply(&mut self, field: &F, places: &[Conditions<F>], rank: usize) {
        let mut end = self.series.len();
        for place in places.iter().rev() {
            let series = &mut self.series[end - place.variable.len()..end];
            series.copy_from_slice(&place.residue.multiply(
                series,
                &place.variable,
                place.residue.terms(series),
            ));
            end -= place.variable.len();
        }
        self.coordinates.splice(..0, std::iter::repeat_n(field.zero(), rank));
    }
}

/// A weak Popov basis of the combinations of the generators that meet all conditions, where
/// `X^k` times generator `j` weighs `step k + weights[j]`.
///
/// Coefficients are cleared one at a time, lightest row first (Kötter's method, which at a place
/// of higher degree becomes a Krylov iteration). `c` conditions cost `O(N c²)` field operations.
pub(crate) fn solve<F: Field>(
    field: &F,
    places: &[Conditions<F>],
    weights: &[i64],
    step: i64,
) -> Vec<Solution<F>> {
    let rank = weights.len();
    let start_row = |(i, &weight): (usize, &i64)| Row::<F> {
        series: places.iter().flat_map(|place| &place.generators[i]).copied().collect(),
        coordinates: (0..rank).map(|j| if i == j { field.one() } else { field.zero() }).collect(),
        weight,
        last_obstacle: 0,
    };
    let mut rows: Vec<_> = weights.iter().enumerate().map(start_row).collect();
    let mut start = 0;
    for (p, place) in places.iter().enumerate() {
        let width = place.residue.degree();
        for _ in 0..place.residue.terms(&place.variable) {
            let mut pivots: Vec<(usize, F::Element, Row<F>)> = Vec::new();
            let mut queue: BinaryHeap<_> =
                rows.iter().enumerate().map(|(i, row)| Reverse((row.weight, i))).collect();
            while let Some(Reverse((_, i))) = queue.pop() {
                let row = &mut rows[i];
                for (column, scale, pivot) in &pivots {
                    if !field.is_zero(row.series[*column]) {
                        row.add_scaled(field, field.mul(row.series[*column], *scale), pivot, start);
                    }
                }
                let obstacle =
                    (start..start + width).find_map(|c| Some((c, field.inv(row.series[c])?)));
                if let Some((column, inverse)) = obstacle {
                    pivots.push((column, field.neg(inverse), row.clone()));
                    row.multiply(field, &places[p..], rank);
                    (row.weight, row.last_obstacle) = (row.weight + step, column);
                    queue.push(Reverse((row.weight, i)));
                }
            }
            start += width;
        }
    }
    let solution = |row: Row<F>| {
        let coordinate =
            |j| Poly::new(field, row.coordinates[j..].iter().step_by(rank).copied().collect());
        Solution {
            coordinates: (0..rank).map(coordinate).collect(),
            weight: row.weight,
            last_obstacle: row.last_obstacle,
        }
    };
    rows.into_iter().map(solution).collect()
}
