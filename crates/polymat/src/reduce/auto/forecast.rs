//! What the degrees alone say of a reduction, if no terms cancel by chance.

use agcodes_field::sort_by_key;

use crate::matrix::order::Shift;

#[derive(Debug)]
pub(super) struct Forecast {
    /// If not, the determinant is only bounded, and the rows may fall further than foreseen.
    pub(super) is_triangular: bool,
    pub(super) determinant_degree: f64,
    /// The number of simple transformations.
    pub(super) steps: f64,
    /// The degree of the transformation.
    pub(super) growth: f64,
}

impl Forecast {
    /// `None` unless the columns that the shift covers are a square without a zero row or column.
    /// `len` gives the number of coefficients in an entry.
    pub(super) fn new(
        rows: usize,
        shift: &Shift,
        len: &dyn Fn(usize, usize) -> usize,
    ) -> Option<Self> {
        let size = Some(shift.len()).filter(|&size| size > 0 && size == rows)?;
        let floor = |j: usize| shift.levels[j] as f64;
        let degree = |i, j| len(i, j).checked_sub(1).map_or(f64::NEG_INFINITY, |d| d as f64);
        let level = |i, j| floor(j) + degree(i, j);
        let highest = |level: &dyn Fn(usize) -> f64| {
            Some((0..size).map(level).fold(f64::NEG_INFINITY, f64::max)).filter(|l| l.is_finite())
        };
        let rows: Vec<_> = (0..size).map(|i| highest(&|j| level(i, j))).collect::<Option<_>>()?;
        let columns: Vec<_> =
            (0..size).map(|j| highest(&|i| level(i, j))).collect::<Option<_>>()?;
        let triangle = triangular_order(size, len);
        let determinant_degree = match triangle {
            Some(_) => (0..size).map(|j| degree(j, j)).sum(),
            None => (0..size).filter_map(|j| highest(&|i| degree(i, j))).sum(),
        };
        let end = final_level(shift, determinant_degree);
        // Each term above that level is cancelled once.
        let terms = |row: f64| -> f64 {
            (0..size).map(|j| (columns[j].min(row) - end.max(floor(j))).max(0.0)).sum()
        };
        let growth = match &triangle {
            Some(order) => substitution_degree(order, level, end),
            None => {
                let fall = rows.iter().sum::<f64>() - columns.iter().sum::<f64>();
                (fall / size as f64).min(determinant_degree).max(0.0)
            }
        };
        let steps = rows.iter().copied().map(terms).sum();
        Some(Self { is_triangular: triangle.is_some(), determinant_degree, steps, growth })
    }
}

/// The indices in the order that makes the matrix upper triangular with no zero on its diagonal, if
/// they do so as they stand or reversed.
fn triangular_order(size: usize, len: &dyn Fn(usize, usize) -> usize) -> Option<Vec<usize>> {
    let fits = |order: &[usize]| {
        order
            .iter()
            .enumerate()
            .all(|(k, &i)| len(i, i) > 0 && order[..k].iter().all(|&j| len(i, j) == 0))
    };
    let mut order: Vec<_> = (0..size).collect();
    if !fits(&order) {
        order.reverse();
    }
    fits(&order).then_some(order)
}

/// The level to which a determinant of this degree fills the lightest columns.
fn final_level(shift: &Shift, degree: f64) -> f64 {
    let mut floors = shift.levels.clone();
    sort_by_key(&mut floors, |&floor| floor);
    let mut total = degree;
    let levels = floors.iter().zip(1..).map(|(&floor, count)| {
        total += floor as f64;
        total / f64::from(count)
    });
    levels.fold(f64::INFINITY, f64::min)
}

/// The degree of the multipliers that substitution finds for a row on the level `end`.
fn substitution_degree(order: &[usize], level: impl Fn(usize, usize) -> f64, end: f64) -> f64 {
    let mut degrees: Vec<f64> = Vec::with_capacity(order.len());
    for &j in order {
        let known = order.iter().zip(&degrees).map(|(&i, degree)| degree + level(i, j));
        degrees.push((known.fold(end, f64::max) - level(j, j)).max(0.0));
    }
    degrees.into_iter().fold(0.0, f64::max)
}
