//! The submodule on which expansions vanish to given orders.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::algebra::matrix;
use crate::local::residue::{Flat, ResidueField};
use crate::local::substitution::{Lengths, Substitution};
use crate::progress::Task;
use crate::support::nonzero;

/// The most terms that are eliminated one by one where the variable acts as `c + t`.
const LINEAR_CUTOFF: usize = 2048;

/// The same where it acts as a full series, so that each term costs a product of series.
const RAMIFIED_CUTOFF: usize = 128;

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
    /// If there is only one place, the last coefficient that made its weight grow.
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

impl<F: Field> Conditions<F> {
    fn terms(&self) -> usize {
        self.residue.terms(&self.variable)
    }

    fn is_linear(&self) -> bool {
        self.residue.trimmed(&self.variable).len() <= 2 * self.residue.degree()
    }

    /// The conditions on the first `terms` coefficients.
    fn head(&self, terms: usize) -> Self {
        let cut = |series: &Flat<F>| series[..terms * self.residue.degree()].to_vec();
        let generators = self.generators.iter().map(cut).collect();
        Self { residue: self.residue.clone(), variable: cut(&self.variable), generators }
    }

    /// The same conditions at a rational place, in the basis `t^i u^k` for `i < e`, where `u` is the
    /// variable less its value and has order `e`. The variable then acts as a shift.
    fn straightened(&self) -> Self {
        let (k, field, terms) = (&self.residue, self.residue.field(), self.terms());
        let (mut u, mut generators) = (self.variable.clone(), self.generators.clone());
        u[0] = field.zero();
        let (e, mut power) = (k.order(&u).unwrap_or(terms), u.clone());
        for start in (e..terms).step_by(e) {
            let scale = field.inv(power[start]).expect("this is the order of the power");
            for series in &mut generators {
                for j in start..terms.min(start + e) {
                    let c = field.mul(series[j], scale);
                    if !field.is_zero(c) {
                        field.add_scaled(
                            &mut series[j..],
                            field.neg(c),
                            &power[start..][..terms - j],
                        );
                        series[j] = c;
                    }
                }
            }
            power = k.multiply(&power, &u, terms);
        }
        let mut variable = k.monomial(e, terms);
        variable[0] = self.variable[0];
        Self { residue: k.clone(), variable, generators }
    }

    /// The conditions that remain for `rows`, which meet those on the first `done` coefficients.
    fn tail(&self, rows: &[Solution<F>], done: usize) -> Self {
        let (k, terms) = (&self.residue, self.terms());
        let lengths = rows.iter().fold(Lengths::default(), |all, row| all.and(&row.coordinates));
        let substitution = Substitution::new(k, &self.variable, terms, lengths);
        let remainder = |row: &Solution<F>| {
            let mut sum = k.zeros(terms);
            for (j, coordinate) in nonzero(&row.coordinates) {
                let product = k.multiply(
                    &substitution.apply(coordinate.coefficients()),
                    &self.generators[j],
                    terms,
                );
                k.field().add_assign(&mut sum, &product);
            }
            sum.split_off(done * k.degree())
        };
        Self { generators: rows.iter().map(remainder).collect(), ..self.head(terms - done) }
    }
}

/// A weak Popov basis of the combinations of the generators that meet all conditions, where
/// `X^k` times generator `j` weighs `step k + weights[j]`.
///
/// Long series are halved: the basis for the first halves gives the generators for the second.
/// At several places that changes the basis, which may be an encoder, so the cutoffs there are fixed.
pub(crate) fn solve<F: Field>(
    field: &F,
    places: &[Conditions<F>],
    weights: &[i64],
    step: i64,
) -> Vec<Solution<F>> {
    let is_long = |place: &Conditions<F>| {
        let cutoff = if place.is_linear() { LINEAR_CUTOFF } else { RAMIFIED_CUTOFF };
        // Each halving takes a product of series for each pair of generators.
        let least = if places.len() == 1 { 2 * weights.len().pow(2) } else { 0 };
        place.terms() > cutoff.max(least)
    };
    match places {
        _ if places.iter().any(is_long) => halve(field, places, weights, step),
        [only]
            if only.residue.degree() == 1
                && only.terms() > RAMIFIED_CUTOFF
                && !only.is_linear() =>
        {
            eliminate(field, &[only.straightened()], weights, step)
        }
        _ => eliminate(field, places, weights, step),
    }
}

fn halve<F: Field>(
    field: &F,
    places: &[Conditions<F>],
    weights: &[i64],
    step: i64,
) -> Vec<Solution<F>> {
    let heads: Vec<_> = places.iter().map(|place| place.head(place.terms() / 2)).collect();
    let first = solve(field, &heads, weights, step);
    let tails: Vec<_> = places.iter().map(|place| place.tail(&first, place.terms() / 2)).collect();
    let second =
        solve(field, &tails, &first.iter().map(|row| row.weight).collect::<Vec<_>>(), step);
    let as_matrix = |rows: &[Solution<F>]| {
        matrix(field, rows.iter().map(|row| row.coordinates.clone()).collect())
    };
    let product = &as_matrix(&second) * &as_matrix(&first);
    let combine = |(i, (early, late)): (usize, (&Solution<F>, &Solution<F>))| Solution {
        coordinates: product.row(i).to_vec(),
        weight: late.weight,
        last_obstacle: match late.weight > early.weight {
            true => heads[0].variable.len() + late.last_obstacle,
            false => early.last_obstacle,
        },
    };
    first.iter().zip(&second).enumerate().map(combine).collect()
}

/// Clears one coefficient at a time, lightest row first (Kötter's method, which at a place of
/// higher degree becomes a Krylov iteration). `c` conditions cost `O(N c²)` field operations.
pub(super) fn eliminate<F: Field>(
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
    let (mut start, total) = (0, rows[0].series.len());
    let task =
        (total > LINEAR_CUTOFF).then(|| Task::new("finding a basis of functions", total as u64));
    for (p, place) in places.iter().enumerate() {
        let width = place.residue.degree();
        for _ in 0..place.terms() {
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
            task.as_ref().inspect(|task| task.advance(width as u64));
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

#[cfg(test)]
mod tests {
    use agcodes_field::{Field8, Random};
    use agcodes_polymat::TermOrder;

    use super::*;

    #[test]
    fn straightening_keeps_the_very_basis() {
        let (field, mut random) = (Field8::new(5).unwrap(), Random::new(2));
        for (e, terms) in [(2, 9), (3, 30), (7, 50), (4, 3)] {
            let mut series = || random.elements(&field, terms);
            let (mut variable, generators) = (series(), vec![series(), series(), series()]);
            variable[1..e.min(terms)].fill(field.zero());
            let place =
                Conditions { residue: ResidueField::rational(&field), variable, generators };
            let [straight, plain] = [place.straightened(), place].map(|place| {
                let rows = eliminate(&field, &[place], &[0, 5, -4], 3).into_iter();
                rows.map(|row| (row.coordinates, row.weight, row.last_obstacle)).collect::<Vec<_>>()
            });
            assert_eq!(straight, plain);
        }
    }

    #[test]
    fn halving_agrees_with_elimination() {
        let (field, mut random) = (Field8::new(3).unwrap(), Random::new(1));
        let quadratic = ResidueField::new(Poly::from_labels(&field, &[1, 0, 1]).unwrap());
        for residues in
            [vec![ResidueField::rational(&field)], vec![quadratic, ResidueField::rational(&field)]]
        {
            for terms in [1, 2, 7, 40] {
                let place = |residue: &ResidueField<Field8>| {
                    let mut series = || random.elements(&field, terms * residue.degree());
                    Conditions {
                        residue: residue.clone(),
                        variable: series(),
                        generators: vec![series(), series(), series()],
                    }
                };
                let (places, weights): (Vec<_>, _) =
                    (residues.iter().map(place).collect(), [0, 11, -4]);
                let [halved, plain] = [halve, eliminate].map(|method| {
                    let rows = method(&field, &places, &weights, 3);
                    let basis =
                        matrix(&field, rows.iter().map(|row| row.coordinates.clone()).collect());
                    let summary = |row: &Solution<_>| {
                        (row.weight, (places.len() == 1).then_some(row.last_obstacle))
                    };
                    (
                        basis.popov_form(&TermOrder::weighted(3, &weights)).unwrap(),
                        rows.iter().map(summary).collect::<Vec<_>>(),
                    )
                });
                assert_eq!(halved, plain);
            }
        }
    }
}
