//! The laws of [`Reducer`], and the inputs on which they are tried.

use agcodes_field::{Field, Random};

use super::{require, weak_popov_form};
use crate::{Poly, PolyError, PolyMatrix, Reducer, TermOrder};

const ROUNDS: usize = 120;

/// Tries a reducer on small seeded matrices: rectangular, singular and zero ones and those of key
/// equations, under weighted orders and extreme shifts.
///
/// The reducer must return a weak Popov form of the same module, for the order that it was given.
/// It may refuse some matrices with [`PolyError::NotApplicable`], but not all, and it must refuse
/// an order of the wrong length.
///
/// # Errors
/// The first law that fails, with the input that shows it.
pub fn check_reducer<F: Field>(
    reducer: &dyn Reducer<F>,
    field: &F,
    seed: u64,
) -> Result<(), PolyError> {
    let mut random = Random::new(seed);
    let mut applied = false;
    for round in 0..ROUNDS {
        let matrix = if round % 4 == 0 {
            key_equation(field, &mut random)
        } else {
            awkward_matrix(field, &mut random)
        };
        let order = awkward_order(matrix.column_count(), &mut random);
        let outcome = reducer.reduce(&matrix, &order).and_then(|basis| {
            applied |= !matrix.is_zero();
            require(basis.order() == &order, "the result is for another order")?;
            weak_popov_form(&matrix, basis.matrix(), &order)
        });
        let reason = match outcome {
            Ok(()) | Err(PolyError::NotApplicable { .. }) => continue,
            Err(PolyError::CheckFailed { reason }) => reason,
            Err(error) => error.to_string(),
        };
        return require(
            false,
            &format!("{reason}, for the labels {:?} and {order:?}", matrix.labels()),
        );
    }
    require(applied, "the reducer refuses every nonzero matrix")?;
    let mismatch = reducer.reduce(&PolyMatrix::identity(field, 2), &TermOrder::unshifted(3));
    require(mismatch.is_err(), "the reducer accepts an order of the wrong length")
}

pub(crate) fn below(random: &mut Random, bound: usize) -> usize {
    random.below(bound as u64) as usize
}

/// A polynomial of degree below `len`.
pub(crate) fn random_poly<F: Field>(field: &F, len: usize, random: &mut Random) -> Poly<F> {
    Poly::new(field, random.elements(field, len))
}

/// A matrix with entries of all degrees below `len`, zero included.
pub(crate) fn ragged_matrix<F: Field>(
    field: &F,
    (rows, columns): (usize, usize),
    len: usize,
    random: &mut Random,
) -> PolyMatrix<F> {
    PolyMatrix::from_fn(field, rows, columns, |_, _| {
        random_poly(field, below(random, len + 1), random)
    })
}

/// A small matrix that is often unreduced, singular or zero.
pub(crate) fn awkward_matrix<F: Field>(field: &F, random: &mut Random) -> PolyMatrix<F> {
    let rows = below(random, 6);
    let columns = if below(random, 2) == 0 { rows } else { below(random, 6) };
    let inner = if below(random, 3) == 0 { below(random, 5) } else { rows.max(columns) };
    let len = [2, 4, 9, 40][below(random, 4)];
    &ragged_matrix(field, (rows, inner), len, random)
        * &ragged_matrix(field, (inner, columns), 3, random)
}

/// A matrix `[[I, T], [0, B]]`, with `B` diagonal or lower triangular. In a small field its
/// determinant vanishes everywhere.
pub(crate) fn key_equation<F: Field>(field: &F, random: &mut Random) -> PolyMatrix<F> {
    let (locators, is_diagonal) = (1 + below(random, 3), below(random, 2) == 0);
    let size = locators + below(random, 4);
    let points: Vec<_> = field.elements().take(9).collect();
    PolyMatrix::from_fn(field, size, size, |i, j| {
        let entry = random_poly(field, below(random, 24), random);
        match (i == j, j < locators) {
            (true, true) => Poly::one(field),
            (true, false) => {
                Poly::from_roots(field, &points) * (entry.shifted(1) + Poly::one(field))
            }
            (false, false) if i < locators || (j < i && !is_diagonal) => entry,
            _ => Poly::zero(field),
        }
    })
}

/// An order that is balanced, steep, weighted or at the ends of `i64`.
pub(crate) fn awkward_order(columns: usize, random: &mut Random) -> TermOrder {
    let step = [0, 1, 5, 300, 1 << 33, i64::MAX / 3][below(random, 6)];
    let weights: Vec<_> = (0..columns).map(|_| (below(random, 7) as i64 - 3) * step).collect();
    TermOrder::weighted([1, 1, 3, 7][below(random, 4)], &weights)
}
