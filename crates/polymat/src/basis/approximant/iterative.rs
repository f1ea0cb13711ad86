//! Approximant bases, one power of x at a time.

use agcodes_field::{Field, Rows, RowsMut};

use crate::PolyMatrix;
use crate::matrix::order::Shift;
use crate::poly::deinterleave;

/// Rows of polynomials in one buffer, each row power after power of x.
struct Interleaved<E> {
    elements: Vec<E>,
    /// The elements for each power.
    width: usize,
    stride: usize,
}

impl<E: Copy> Interleaved<E> {
    /// Adds the planned multiples of the pivot rows to the others and multiplies the pivot rows by
    /// x, all within `len` powers from `lowest` on. The pivot rows are first copied to `scratch`.
    fn update<F: Field<Element = E>>(
        &mut self,
        field: &F,
        step: &Elimination<E>,
        lowest: usize,
        len: usize,
        scratch: &mut Vec<E>,
    ) {
        let (offset, len) = (lowest * self.width, len * self.width);
        scratch.clear();
        for &pivot in &step.pivots {
            let row = &mut self.elements[pivot * self.stride..][offset..self.stride];
            scratch.extend_from_slice(&row[..len]);
            row.copy_within(..len.min(row.len() - self.width), self.width);
            row[..self.width].fill(field.zero());
        }
        let starts: Vec<_> = step.others.iter().map(|row| row * self.stride + offset).collect();
        field.add_matrix_product(
            RowsMut::at(&mut self.elements, &starts, len),
            Rows::strided(&step.multipliers, starts.len(), step.pivots.len(), step.most_pivots),
            Rows::new(scratch, step.pivots.len(), len),
        );
    }

    fn rows(&self) -> impl Iterator<Item = &[E]> {
        self.elements.chunks(self.stride)
    }
}

/// Gaussian elimination on constant rows, in which a row is changed by earlier ones only.
struct Elimination<E> {
    columns: usize,
    most_pivots: usize,
    /// The rows that are independent of those before them.
    pivots: Vec<usize>,
    /// The nonzero rows that are not.
    others: Vec<usize>,
    /// For each of the others, the multiples of the pivots that cancel it.
    multipliers: Vec<E>,
    /// For each pivot, a combination of pivots in echelon form, followed by its factors.
    echelon: Vec<E>,
    /// The column of each, and minus the inverse of its entry there.
    heads: Vec<(usize, E)>,
}

impl<E: Copy + Eq> Elimination<E> {
    fn new(rows: usize, columns: usize) -> Self {
        let (pivots, others, heads) = Default::default();
        let (multipliers, echelon) = Default::default();
        Self {
            columns,
            most_pivots: rows.min(columns),
            pivots,
            others,
            multipliers,
            echelon,
            heads,
        }
    }

    fn run<'a, F: Field<Element = E>>(
        &mut self,
        field: &F,
        rows: impl Iterator<Item = (usize, &'a [E])>,
    ) where
        E: 'a,
    {
        let (zero, width) = (field.zero(), self.columns + self.most_pivots);
        self.pivots.clear();
        self.others.clear();
        self.multipliers.clear();
        self.heads.clear();
        for (index, row) in rows.filter(|(_, row)| row.iter().any(|&c| c != zero)) {
            let count = self.pivots.len();
            self.echelon.truncate(count * width);
            self.echelon.extend_from_slice(row);
            self.echelon.resize((count + 1) * width, zero);
            let (known, new) = self.echelon.split_at_mut(count * width);
            for (source, &(column, factor)) in known.chunks_exact(width).zip(&self.heads) {
                if new[column] != zero {
                    field.add_scaled(new, field.mul(factor, new[column]), source);
                }
            }
            let (values, factors) = new.split_at_mut(self.columns);
            if let Some(head) =
                values.iter().enumerate().find_map(|(j, &c)| Some((j, field.neg(field.inv(c)?))))
            {
                factors[count] = field.one();
                self.heads.push(head);
                self.pivots.push(index);
            } else {
                self.multipliers.extend_from_slice(factors);
                self.others.push(index);
            }
        }
    }
}

/// The algorithm of Beckermann and Labahn, with one matrix product for each power of x.
pub(super) fn iterate<F: Field>(
    series: &PolyMatrix<F>,
    precision: usize,
    shift: &mut Shift,
) -> PolyMatrix<F> {
    let (field, size, columns) = (series.field(), series.row_count(), series.column_count());
    if precision == 0 || series.is_zero() {
        return PolyMatrix::identity(field, size);
    }
    let stride = precision * columns;
    let mut residual =
        Interleaved { elements: vec![field.zero(); size * stride], width: columns, stride };
    for (row, target) in series.rows().zip(residual.elements.chunks_mut(stride)) {
        for (j, f) in row.iter().enumerate() {
            target[j..]
                .iter_mut()
                .step_by(columns)
                .zip(f.coefficients())
                .for_each(|(slot, &c)| *slot = c);
        }
    }
    let mut basis =
        Interleaved { elements: vec![field.zero(); size * size], width: size, stride: size };
    basis.elements.iter_mut().step_by(size + 1).for_each(|one| *one = field.one());
    let mut lens = vec![1; size];
    let (mut step, mut scratch) = (Elimination::new(size, columns), Vec::new());
    let mut rising: Vec<_> = (0..size).collect();
    let mut common_power = 0;
    for power in 0..precision {
        shift.sort(&mut rising);
        step.run(
            field,
            rising
                .iter()
                .map(|&i| (i, &residual.elements[i * stride + power * columns..][..columns])),
        );
        if step.pivots.len() == size {
            // Every further step would multiply all rows by x too.
            common_power = precision - power;
            break;
        }
        let Some(len) = step.pivots.iter().map(|&i| lens[i]).max() else { continue };
        if basis.stride <= len * size {
            let stride = (2 * len).max(2 + precision * step.most_pivots / size) * size;
            let mut elements = vec![field.zero(); size * stride];
            elements
                .chunks_mut(stride)
                .zip(basis.rows())
                .for_each(|(new, old)| new[..old.len()].copy_from_slice(old));
            basis = Interleaved { elements, width: size, stride };
        }
        basis.update(field, &step, 0, len, &mut scratch);
        residual.update(field, &step, power, precision - power, &mut scratch);
        step.others.iter().for_each(|&i| lens[i] = lens[i].max(len));
        for &i in &step.pivots {
            lens[i] += 1;
            shift.levels[i] += 1;
        }
    }
    shift.levels.iter_mut().for_each(|level| *level += common_power as i64);
    let mut entries = Vec::with_capacity(size * size);
    for (row, len) in basis.rows().zip(lens) {
        deinterleave(field, &row[..len * size], size, &mut entries);
    }
    let basis = PolyMatrix::from_entries(field, size, size, entries);
    if common_power > 0 { basis.map(&|f| f.shifted(common_power)) } else { basis }
}
