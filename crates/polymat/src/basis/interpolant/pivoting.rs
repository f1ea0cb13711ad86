//! The linear algebra of one step: the least independent rows, and the others in terms of them.

use agcodes_field::{Field, Matrix, Rows, RowsMut};

use super::LANES;

/// Up to this many conditions, one product for each pivot beats blocked elimination, and needs no
/// memory of its own.
const UNBLOCKED_CONDITIONS: usize = 24;

pub(super) struct Pivoting<F: Field> {
    /// The step's residues, transposed, with the rows as columns, least first.
    block: Matrix<F>,
    /// For each pivot, least first, its column in the block and the block's row that leads there.
    leads: Vec<(usize, usize)>,
    /// The pivots, then the other rows.
    rows: Vec<usize>,
    /// The block's columns of the other rows.
    free: Vec<usize>,
    multiples: Vec<F::Element>,
    scratch: Vec<F::Element>,
}

impl<F: Field> Pivoting<F> {
    pub(super) fn new(field: &F) -> Self {
        let (leads, rows, free, multiples, scratch) = Default::default();
        Self { block: Matrix::zero(field, 0, 0), leads, rows, free, multiples, scratch }
    }

    /// Chooses the pivots for the columns `layer` of `work`, whose rows come least first in `ranked`.
    pub(super) fn choose(
        &mut self,
        field: &F,
        work: &[F::Element],
        stride: usize,
        layer: &[usize],
        ranked: &[usize],
    ) {
        let (count, width) = (layer.len(), ranked.len().next_multiple_of(LANES));
        if self.block.row_count() < count {
            self.block = Matrix::zero(field, count, width);
        }
        if let [column] = layer {
            return self.choose_for_one(field, |i| work[i * stride + column], ranked);
        }
        let (block, unused) = self.block.as_mut_slice().split_at_mut(count * width);
        // A few rows at a time stay in the cache.
        for (start, ranked) in (0..).step_by(LANES).zip(ranked.chunks(LANES)) {
            for (row, &column) in block.chunks_exact_mut(width).zip(layer) {
                row[start..]
                    .iter_mut()
                    .zip(ranked)
                    .for_each(|(slot, &i)| *slot = work[i * stride + column]);
            }
        }
        // In reduced echelon form, the leading columns are the least independent rows, and the other
        // columns are the other rows' coordinates.
        self.leads.clear();
        if count <= UNBLOCKED_CONDITIONS {
            self.eliminate(field, count);
        } else {
            unused.fill(field.zero());
            self.leads.extend(self.block.echelonize().into_iter().zip(0..));
        }
        if field.characteristic() != 2 {
            field.scale(&mut self.block.as_mut_slice()[..count * width], field.neg(field.one()));
        }

        self.rows.clear();
        self.rows.extend(self.leads.iter().map(|&(at, _)| ranked[at]));
        let mut leads = self.leads.iter().peekable();
        self.free.clear();
        self.free
            .extend((0..ranked.len()).filter(|&at| leads.next_if(|lead| lead.0 == at).is_none()));
        self.rows.extend(self.free.iter().map(|&at| ranked[at]));
        let block = self.block.as_slice();
        self.multiples.clear();
        for &at in &self.free {
            self.multiples.extend(self.leads.iter().map(|&(_, k)| block[k * width + at]));
        }
    }

    /// One condition needs no elimination, and a few products are quicker than any kernel call.
    fn choose_for_one(
        &mut self,
        field: &F,
        residue: impl Fn(usize) -> F::Element,
        ranked: &[usize],
    ) {
        self.leads.clear();
        self.rows.clear();
        self.free.clear();
        self.multiples.clear();
        let lead =
            ranked.iter().enumerate().find_map(|(at, &i)| Some((at, field.inv(residue(i))?)));
        let Some((lead, inverse)) = lead else {
            self.free.extend(0..ranked.len());
            return self.rows.extend_from_slice(ranked);
        };
        self.leads.push((lead, 0));
        self.rows.push(ranked[lead]);
        let scale = field.neg(inverse);
        for (at, &i) in ranked.iter().enumerate().filter(|&(at, _)| at != lead) {
            self.rows.push(i);
            self.free.push(at);
            self.multiples.push(field.mul(residue(i), scale));
        }
    }

    fn eliminate(&mut self, field: &F, count: usize) {
        let width = self.block.column_count();
        let block = &mut self.block.as_mut_slice()[..count * width];
        for k in 0..count {
            let row = &mut block[k * width..][..width];
            let Some(at) = row.iter().position(|&c| !field.is_zero(c)) else { continue };
            let (lead, inverse) = (row[at], field.inv(row[at]).expect("it is not zero"));
            self.leads.push((at, k));
            // Adding lead − 1 times the row over −lead makes the row itself monic.
            self.scratch.clear();
            self.scratch.extend_from_slice(row);
            field.scale(&mut self.scratch, field.neg(inverse));
            self.multiples.clear();
            self.multiples.extend((0..count).map(|k| block[k * width + at]));
            self.multiples[k] = field.sub(lead, field.one());
            field.add_matrix_product(
                RowsMut::new(block, count, width),
                Rows::new(&self.multiples, count, 1),
                Rows::new(&self.scratch, 1, width),
            );
        }
        sort_pairs(&mut self.leads);
    }

    /// The pivots and the other rows, each least first.
    pub(super) fn rows(&self) -> (&[usize], &[usize]) {
        self.rows.split_at(self.leads.len())
    }

    /// For each of the other rows, the multiples of the pivots that clear it.
    pub(super) fn multiples(&self) -> Rows<'_, F::Element> {
        Rows::new(&self.multiples, self.free.len(), self.leads.len())
    }

    /// Appends the transpose of [`multiples`](Self::multiples).
    pub(super) fn extend_by_pivot(&self, list: &mut Vec<F::Element>) {
        if self.leads.len() == 1 {
            return list.extend_from_slice(&self.multiples);
        }
        for &(_, k) in &self.leads {
            let row = self.block.row(k);
            list.extend(self.free.iter().map(|&at| row[at]));
        }
    }
}

/// Not generic, so that the sort is compiled once.
pub(super) fn sort_pairs(pairs: &mut [(usize, usize)]) {
    pairs.sort_unstable();
}
