//! A few rows of a basis, from the steps that would have built it all.

use agcodes_field::{Field, Rows, RowsMut};

use super::LANES;
use super::dense::DenseRows;
use super::pivoting::Pivoting;

/// The steps taken so far, from which rows of the basis can be rebuilt.
pub(super) struct Log<E> {
    /// For each step, the point and the number of pivots.
    steps: Vec<(E, usize)>,
    /// For each step, the pivots and then the other rows.
    rows: Vec<usize>,
    /// For each step, the multiples of each pivot that the other rows took.
    multiples: Vec<E>,
}

impl<E: Copy> Log<E> {
    pub(super) fn with_capacity(steps: usize, size: usize, columns: usize) -> Self {
        Self {
            steps: Vec::with_capacity(steps),
            rows: Vec::with_capacity(steps * size),
            multiples: Vec::with_capacity(columns * size),
        }
    }

    pub(super) fn push<F: Field<Element = E>>(&mut self, alpha: E, step: &Pivoting<F>) {
        let (pivots, others) = step.rows();
        self.steps.push((alpha, pivots.len()));
        self.rows.extend_from_slice(pivots);
        self.rows.extend_from_slice(others);
        step.extend_by_pivot(&mut self.multiples);
    }

    /// The rows `wanted` of the product of all steps, multiplied out from the last step backwards.
    pub(super) fn replay<F: Field<Element = E>>(
        &self,
        field: &F,
        size: usize,
        wanted: &[usize],
    ) -> DenseRows<F> {
        let count = wanted.len();
        // Column j of the wanted rows lies in one slice, by degree and then by row.
        let stride = ((self.steps.len() + 1) * count).next_multiple_of(LANES);
        let mut columns = vec![field.zero(); size * stride];
        wanted.iter().enumerate().for_each(|(r, &j)| columns[j * stride + r] = field.one());
        let (mut old, mut new, mut starts) = (Vec::new(), Vec::new(), Vec::new());
        let (mut used, mut multiples) = (count, &self.multiples[..]);
        for (&(alpha, rank), rows) in self.steps.iter().zip(self.rows.chunks_exact(size)).rev() {
            let (pivots, others) = rows.split_at(rank);
            let length = (used + count).next_multiple_of(LANES);
            old.clear();
            pivots.iter().for_each(|&j| old.extend_from_slice(&columns[j * stride..][..length]));
            // Each column ends in zeros, so one shift of them all multiplies each by x.
            new.clear();
            new.resize(count, field.zero());
            new.extend_from_slice(&old[..old.len() - count]);
            field.add_scaled(&mut new, field.neg(alpha), &old);
            let (earlier, own) = multiples.split_at(multiples.len() - rank * others.len());
            multiples = earlier;
            starts.clear();
            starts.extend(others.iter().map(|&j| j * stride));
            field.add_matrix_product(
                RowsMut::new(&mut new, rank, length),
                Rows::new(own, rank, others.len()),
                Rows::at(&columns, &starts, length),
            );
            let mut grew = false;
            for (k, &j) in pivots.iter().enumerate() {
                let column = &new[k * length..][..length];
                columns[j * stride..][..length].copy_from_slice(column);
                grew |= column[used..used + count].iter().any(|&c| !field.is_zero(c));
            }
            used += if grew { count } else { 0 };
        }
        let mut entries = Vec::with_capacity(used * size);
        for at in 0..used {
            entries.extend((0..size).map(|j| columns[j * stride + at]));
        }
        DenseRows::new(field, count, size, entries)
    }
}
