//! Minimal bases of left kernels.

use agcodes_field::Field;

use crate::PolyMatrix;
use crate::basis::approximant::Approximator;
use crate::matrix::order::Shift;
use crate::matrix::product_window;

/// A basis with distinct pivots. The cost grows with the spread of the shift.
pub(crate) fn left_kernel<F: Field>(
    matrix: &PolyMatrix<F>,
    shift: &Shift,
    approximator: Approximator<F>,
) -> PolyMatrix<F> {
    let (field, rows, columns) = (matrix.field(), matrix.row_count(), matrix.column_count());
    let degrees = matrix.row_lens().into_iter().map(|len| len.checked_sub(1));
    let shortfalls =
        degrees.zip(&shift.levels).filter_map(|(degree, level)| Some(degree? as i64 - level));
    let Some(lift) = shortfalls.max() else { return PolyMatrix::identity(field, rows) };
    if rows == 1 || (rows <= columns && matrix.has_full_rank_somewhere()) {
        return PolyMatrix::zero(field, 0, rows);
    }
    if 2 * columns > rows {
        let first = left_kernel(&matrix.block(0..rows, 0..columns / 2), shift, approximator);
        let rest = &first * &matrix.block(0..rows, columns / 2..columns);
        return &left_kernel(&rest, &shift.of_rows(&first), approximator) * &first;
    }
    // Once the shift bounds the degrees of the rows, it bounds that of each combination, and the
    // levels of a kernel basis sum to no more than its own.
    let mut raised =
        Shift { levels: shift.levels.iter().map(|level| level + lift).collect(), ..shift.clone() };
    let total: usize = raised.levels.iter().map(|&level| level.max(0) as usize).sum();
    let precision = total / (rows - columns) + 1;
    let basis = approximator(matrix, precision, &mut raised);
    let (exact, open): (Vec<_>, Vec<_>) =
        (0..rows).partition(|&i| raised.levels[i] < precision as i64);
    let (exact, open) = basis.into_parts(&exact, &open);
    let residual = product_window(&open, matrix, precision..usize::MAX);
    exact.above(&left_kernel(&residual, &shift.of_rows(&open), approximator) * &open)
}

#[cfg(test)]
mod tests {
    use agcodes_field::Random;

    use crate::check;
    use crate::testing::{awkward_matrix, awkward_order};

    #[test]
    fn bases_are_certified() {
        let mut random = Random::new(1);
        for _ in 0..300 {
            let matrix = awkward_matrix(&mut random);
            let order = awkward_order(matrix.row_count(), &mut random);
            check::kernel_basis(&matrix, matrix.kernel_basis(&order).unwrap().matrix(), &order)
                .unwrap();
        }
    }
}
