//! Seeded inputs for the tests. One field type keeps their build short.

use agcodes_field::{Field32, Random};

use crate::PolyMatrix;
use crate::check::laws;
pub(crate) use crate::check::laws::{awkward_order, below, ragged_matrix, random_poly};

pub(crate) type TestField = Field32;

pub(crate) fn field(order: u64) -> TestField {
    TestField::new(order).unwrap()
}

pub(crate) fn some_field(random: &mut Random) -> TestField {
    field([2, 3, 4, 9, 97, 65537][below(random, 6)])
}

/// A small matrix over some field that is often unreduced, singular or zero.
pub(crate) fn awkward_matrix(random: &mut Random) -> PolyMatrix<TestField> {
    laws::awkward_matrix(&some_field(random), random)
}
