//! Seeded inputs for the tests. One field type keeps their build short.

use agcodes_field::{Field, Field32, Random};

use crate::{Poly, PolyMatrix, TermOrder};

pub(crate) type TestField = Field32;

pub(crate) fn field(order: u64) -> TestField {
    TestField::new(order).unwrap()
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
pub(crate) fn awkward_matrix(random: &mut Random) -> PolyMatrix<TestField> {
    let field = field([2, 3, 4, 9, 97, 65537][below(random, 6)]);
    let rows = below(random, 6);
    let columns = if below(random, 2) == 0 { rows } else { below(random, 6) };
    let inner = if below(random, 3) == 0 { below(random, 5) } else { rows.max(columns) };
    let len = [2, 4, 9, 40][below(random, 4)];
    &ragged_matrix(&field, (rows, inner), len, random)
        * &ragged_matrix(&field, (inner, columns), 3, random)
}

/// An order that is balanced, steep, weighted or at the ends of `i64`.
pub(crate) fn awkward_order(columns: usize, random: &mut Random) -> TermOrder {
    let step = [0, 1, 5, 300, 1 << 33, i64::MAX / 3][below(random, 6)];
    let weights: Vec<_> = (0..columns).map(|_| (below(random, 7) as i64 - 3) * step).collect();
    TermOrder::weighted([1, 1, 3, 7][below(random, 4)], &weights)
}
