//! A table of the powers of some points.

use std::sync::OnceLock;

use agcodes_field::{Field, Matrix, Rows};

/// Rows of whole vectors spare the kernels their tails.
pub(super) const PADDING: usize = 32;

#[derive(Debug)]
pub(super) struct Powers<F: Field> {
    points: usize,
    /// Row k has the k-th powers, followed by zeros.
    by_power: Matrix<F>,
    by_point: OnceLock<Matrix<F>>,
}

impl<F: Field> Powers<F> {
    /// The powers up to `block`, which is positive.
    pub(super) fn new(field: &F, points: &[F::Element], block: usize) -> Self {
        let mut by_power = Matrix::zero(field, block + 1, points.len().next_multiple_of(PADDING));
        let mut power = vec![field.one(); points.len()];
        for k in 0..=block {
            by_power.row_mut(k)[..points.len()].copy_from_slice(&power);
            field.mul_assign(&mut power, points);
        }
        Self { points: points.len(), by_power, by_point: OnceLock::new() }
    }

    /// The highest exponent. Longer polynomials are taken so many terms at a time.
    pub(super) fn block(&self) -> usize {
        self.by_power.row_count() - 1
    }

    /// The powers with that exponent, padded.
    pub(super) fn highest(&self) -> &[F::Element] {
        self.by_power.row(self.block())
    }

    /// A row of `len` entries for each of the first `count` powers.
    pub(super) fn by_power(&self, count: usize, len: usize) -> Rows<'_, F::Element> {
        Rows::strided(self.by_power.as_slice(), count, len, self.by_power.column_count())
    }

    /// A row of the first `count` powers for each point.
    pub(super) fn by_point(&self, count: usize) -> Rows<'_, F::Element> {
        let table = self.by_point.get_or_init(|| self.by_power.transpose());
        Rows::strided(table.as_slice(), self.points, count, table.column_count())
    }
}
