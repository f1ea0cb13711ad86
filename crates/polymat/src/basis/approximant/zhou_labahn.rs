//! The order bases of Zhou and Labahn, in `Õ(m^ω ⌈n precision / m⌉)` field operations for `m` rows,
//! `n` columns and a balanced shift.
//!
//! Storjohann's transformation cuts a series into overlapping blocks and sets them side by side,
//! with further unknowns for the carries between them. That trades the high precision for more
//! columns, and finds the approximants that are no longer than a block. The basis's degrees have a
//! small sum, so each doubling of the blocks' length halves the bound on the rows that are left.

use agcodes_field::Field;

use crate::matrix::order::Shift;
use crate::matrix::product_window;
use crate::{Poly, PolyMatrix};

/// A basis whose row `i` leads in column `i`. The shift is raised to the levels of the rows.
pub(crate) fn approximants<F: Field>(
    series: &PolyMatrix<F>,
    precision: usize,
    shift: &mut Shift,
) -> PolyMatrix<F> {
    let (rows, columns) = (series.row_count(), series.column_count());
    // Blocks are at least as long as the average row of the basis, and two are the whole series.
    let mut blocks = 1 << (rows / columns.max(1)).min(precision).max(1).ilog2();
    if blocks <= 2 {
        return super::approximants(series, precision, shift);
    }
    let mut len = precision.div_ceil(blocks);
    let padded = series.map(&|f| f.truncated(precision).shifted(len * blocks - precision));
    // On this level a true carry never leads, since it has lower degree than its approximant.
    let lowest = shift.levels.iter().copied().min().unwrap_or(0);
    let mut order = shift.followed_by(vec![lowest; (blocks - 2) * columns]);
    let mut basis = super::approximants(&overlapping(&padded, len, blocks), 2 * len, &mut order);
    while blocks > 2 {
        // Where no product can overflow two blocks, the carries are the true ones.
        let is_finished = |&i: &usize| {
            basis.row(i).iter().enumerate().all(|(j, f)| f.len() <= len + usize::from(j < rows))
        };
        let open: Vec<_> = (0..basis.row_count()).filter(|i| !is_finished(i)).collect();
        (len, blocks) = (2 * len, blocks / 2);
        let carries = (1..blocks - 1).flat_map(|j| (2 * j - 1) * columns..2 * j * columns);
        let kept: Vec<_> = (0..rows).chain(carries.map(|k| rows + k)).collect();

        // The lower half of each new pair of blocks is an old pair, and vanishes already.
        let open_rows = basis.select(&open, &kept);
        let residual = product_window(&open_rows, &overlapping(&padded, len, blocks), len..2 * len);
        let mut open_order = order.part(open.iter().copied());
        let step = super::approximants(&residual, len, &mut open_order);
        open.iter().zip(open_order.levels).for_each(|(&i, level)| order.levels[i] = level);

        // The other carries follow from the kept unknowns, so the rows that they lead can go.
        let places = kept.iter().enumerate();
        let (places, factors): (Vec<_>, Vec<_>) =
            places.filter_map(|(place, i)| Some((place, open.binary_search(i).ok()?))).unzip();
        let improved = &step.into_rows(&factors) * &open_rows;
        basis = basis.select(&kept, &kept);
        for (&place, row) in places.iter().zip(improved.rows()) {
            basis.row_mut(place).clone_from_slice(row);
        }
        order = order.part(kept);
    }
    shift.levels = order.levels;
    basis
}

/// Each two neighbours among the `blocks` of `len` coefficients, side by side. Below them, an
/// identity matrix adds a carry to each pair but the first.
fn overlapping<F: Field>(series: &PolyMatrix<F>, len: usize, blocks: usize) -> PolyMatrix<F> {
    let (field, rows, columns) = (series.field(), series.row_count(), series.column_count());
    PolyMatrix::from_fn(
        field,
        rows + (blocks - 2) * columns,
        (blocks - 1) * columns,
        |i, j| match i.checked_sub(rows) {
            None => series[(i, j % columns)].window(j / columns * len, 2 * len),
            Some(carry) if carry + columns == j => Poly::one(field),
            Some(_) => Poly::zero(field),
        },
    )
}

#[cfg(test)]
mod tests {
    use agcodes_field::Random;

    use super::*;
    use crate::WeakPopov;
    use crate::basis::approximant::iterate;
    use crate::testing::{awkward_order, below, ragged_matrix, some_field};

    #[test]
    fn tall_series_get_the_basis_of_the_iterative_algorithm() {
        let mut random = Random::new(1);
        for _ in 0..200 {
            let (field, shape) =
                (some_field(&mut random), (below(&mut random, 20), below(&mut random, 4)));
            let mut series = ragged_matrix(&field, shape, 70, &mut random);
            // Rows that the others can hardly help make the degrees uneven.
            let late = below(&mut random, 60);
            for i in below(&mut random, 20)..shape.0 {
                series.row_mut(i).iter_mut().for_each(|f| *f = f.shifted(late));
            }
            let (order, precision) = (awkward_order(shape.0, &mut random), below(&mut random, 70));
            let [(found, levels), (expected, true_levels)] = [approximants, iterate].map(|solve| {
                let mut shift = order.shift();
                let basis = WeakPopov::new(solve(&series, precision, &mut shift), &order).unwrap();
                (basis.into_popov(), shift.levels)
            });
            assert_eq!((found, levels), (expected, true_levels));
        }
    }
}
