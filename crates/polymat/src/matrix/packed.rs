//! Rows stored in the order of their terms.
//!
//! Columns whose terms cover about the same levels form a band, and a row keeps each band in one
//! buffer, level after level. Multiplying by `x^k` is then an offset, and the leading term is the
//! last nonzero element. Balanced matrices have a single band; steep shifts and uneven degrees
//! get more, so that the zeros between the columns are never stored.

use std::ops::Range;

use agcodes_field::{Field, sort_by_key};

use super::sweep::{Lead, SimpleRows, cancelling_factor};
use crate::matrix::order::{Position, Shift};
use crate::poly::significant_len;
use crate::{Poly, PolyMatrix};

/// Bytes of stored zeros that cost as much as one more call of the row kernel.
const BAND_OVERHEAD: usize = 512;
/// Row operations cover a multiple of this many bytes, which spares the kernel its tail.
const VECTOR_BYTES: usize = 32;

#[derive(Debug, Clone, Copy)]
struct Column {
    index: usize,
    level: i64,
    rank: usize,
}

#[derive(Debug)]
struct Band {
    /// The level of the first elements of a buffer.
    base: i64,
    /// By increasing rank.
    columns: Vec<Column>,
}

impl Band {
    fn new(mut columns: Vec<Column>) -> Self {
        sort_by_key(&mut columns, |column| column.rank);
        Self { base: columns.iter().map(|column| column.level).min().unwrap_or(0), columns }
    }

    fn position(&self, index: usize) -> Position {
        let width = self.columns.len();
        Position {
            level: self.base + (index / width) as i64,
            rank: self.columns[index % width].rank,
        }
    }

    /// Each column with the index of its constant term.
    fn starts(&self) -> impl Iterator<Item = (usize, usize)> {
        let width = self.columns.len();
        let slots = self.columns.iter().enumerate();
        slots.map(move |(slot, c)| (c.index, (c.level - self.base) as usize * width + slot))
    }
}

/// Groups columns, whose entries have the given lengths, so that little of a band is padding.
fn bands(shift: &Shift, lens: &[usize], overhead: usize) -> Vec<Band> {
    // Reduction evens out the degrees, so short columns will grow to about the mean.
    let mean = lens.iter().sum::<usize>() / lens.len().max(1);
    let span = |column: &Column| lens[column.index].max(mean).max(1) as i64;
    let mut columns: Vec<_> = (0..shift.len())
        .map(|index| Column { index, level: shift.levels[index], rank: shift.ranks[index] })
        .collect();
    sort_by_key(&mut columns, |column| (span(column).ilog2(), column.level));
    let mut bands = Vec::new();
    let mut rest = &columns[..];
    while !rest.is_empty() {
        let (mut low, mut high, mut used, mut width) = (i64::MAX, i64::MIN, 0, 0);
        let fits = |column: &&Column| {
            (low, high) = (low.min(column.level), high.max(column.level + span(column)));
            (used, width) = (used + span(column), width + 1);
            (high - low).saturating_mul(width) <= used + used / 3 + overhead as i64
        };
        let (band, later) = rest.split_at(rest.iter().take_while(fits).count());
        bands.push(Band::new(band.to_vec()));
        rest = later;
    }
    bands
}

/// One band of one row: zeros follow the first `len` elements, at least a vector of them.
#[derive(Debug)]
struct Buffer<E> {
    elements: Vec<E>,
    len: usize,
}

/// The rows of a matrix, ready for row operations.
#[derive(Debug)]
pub(crate) struct PackedRows<F: Field> {
    field: F,
    columns: usize,
    bands: Vec<Band>,
    /// The bands of the columns that the shift covers come first.
    leading_bands: usize,
    /// Row after row.
    buffers: Vec<Buffer<F::Element>>,
}

impl<F: Field> PackedRows<F> {
    const ELEMENT_BYTES: usize = size_of::<F::Element>().next_power_of_two();
    const VECTOR: usize = VECTOR_BYTES.div_ceil(Self::ELEMENT_BYTES);

    pub(crate) fn new(matrix: &PolyMatrix<F>, shift: &Shift) -> Self {
        let (field, columns) = (matrix.field(), matrix.column_count());
        let lens = matrix.column_lens();
        let mut bands = bands(shift, &lens[..shift.len()], BAND_OVERHEAD / Self::ELEMENT_BYTES);
        let leading_bands = bands.len();
        if columns > shift.len() {
            let followers = (shift.len()..columns).map(|index| Column { index, level: 0, rank: 0 });
            bands.push(Band::new(followers.collect()));
        }
        let pack = |row: &[Poly<F>], band: &Band| {
            let width = band.columns.len();
            let ends =
                band.starts().filter_map(|(j, start)| Some(start + row[j].degree()? * width));
            let len = ends.max().map_or(0, |last| last + 1);
            let mut elements = vec![field.zero(); len + Self::VECTOR];
            for (j, start) in band.starts() {
                for (k, &c) in row[j].coefficients().iter().enumerate() {
                    elements[start + k * width] = c;
                }
            }
            Buffer { elements, len }
        };
        let mut buffers = Vec::with_capacity(matrix.row_count() * bands.len());
        for row in matrix.rows() {
            for band in &bands {
                buffers.push(pack(row, band));
            }
        }
        Self { field: field.clone(), columns, bands, leading_bands, buffers }
    }

    pub(crate) fn unpack(&self, rows: Range<usize>) -> PolyMatrix<F> {
        let mut matrix = PolyMatrix::zero(&self.field, rows.len(), self.columns);
        for (i, row) in rows.enumerate() {
            for (band, buffer) in self.bands.iter().zip(self.row(row)) {
                for (j, start) in band.starts().filter(|&(_, start)| start < buffer.len) {
                    let terms =
                        buffer.elements[start..buffer.len].iter().step_by(band.columns.len());
                    matrix[(i, j)] = Poly::new(&self.field, terms.copied().collect());
                }
            }
        }
        matrix
    }

    pub(crate) fn make_monic(&mut self, row: usize) {
        let Some(lead) = self.lead(row) else { return };
        let inverse = self.field.neg(cancelling_factor(&self.field, lead));
        for buffer in &mut self.buffers[row * self.bands.len()..][..self.bands.len()] {
            self.field.scale(&mut buffer.elements[..buffer.len], inverse);
        }
    }

    /// Cancels every term of `row` that is a multiple of the leading term of a pivot. `pivots`
    /// has the row, if any, that leads in the column of each rank.
    pub(crate) fn take_remainder(&mut self, row: usize, pivots: &[Option<usize>]) {
        let pivots: Vec<_> = (pivots.iter())
            .map(|&pivot| {
                let lead = self.lead(pivot?)?;
                Some((pivot?, lead.position.level, cancelling_factor(&self.field, lead)))
            })
            .collect();
        // The terms from these indices on have been dealt with.
        let mut ends: Vec<_> = self.row(row).iter().map(|buffer| buffer.len).collect();
        loop {
            let heads = self.bands.iter().zip(self.row(row)).zip(&mut ends).enumerate();
            let heads = heads.take(self.leading_bands).filter_map(|(b, ((band, buffer), end))| {
                *end = significant_len(&self.field, &buffer.elements[..*end]);
                Some((band.position(end.checked_sub(1)?), b))
            });
            let Some((position, top)) = heads.max() else { return };
            ends[top] -= 1;
            let Some((pivot, level, factor)) = pivots[position.rank] else { continue };
            let Ok(k) = usize::try_from(position.level - level) else { continue };
            let c = self.field.mul(factor, self.row(row)[top].elements[ends[top]]);
            self.cancel(row, c, k, pivot);
            for (b, (band, source)) in self.bands.iter().zip(self.row(pivot)).enumerate() {
                if b != top && source.len > 0 {
                    ends[b] = ends[b].max(k * band.columns.len() + source.len);
                }
            }
        }
    }

    /// The sum over the columns of the dot products of the coefficients of `row` with those of
    /// `other` from `x^k` on.
    #[inline]
    pub(crate) fn dot(&self, row: usize, other: usize, k: usize) -> F::Element {
        let bands = self.bands.iter().zip(self.row(row).iter().zip(self.row(other)));
        bands.fold(self.field.zero(), |sum, (band, (own, other))| {
            let theirs = other.elements.get(k * band.columns.len()..).unwrap_or_default();
            let len = own.len.next_multiple_of(Self::VECTOR).min(theirs.len());
            self.field.add(sum, self.field.dot(&own.elements[..len], &theirs[..len]))
        })
    }

    /// The elements that adding a multiple of this row touches.
    pub(crate) fn stored_len(&self, row: usize) -> usize {
        self.row(row).iter().map(|buffer| buffer.len).sum()
    }

    fn row(&self, row: usize) -> &[Buffer<F::Element>] {
        &self.buffers[row * self.bands.len()..][..self.bands.len()]
    }
}

impl<F: Field> SimpleRows<F::Element> for PackedRows<F> {
    #[inline]
    fn lead(&mut self, row: usize) -> Option<Lead<F::Element>> {
        let mut lead: Option<Lead<F::Element>> = None;
        for (band, buffer) in self.bands[..self.leading_bands].iter().zip(self.row(row)) {
            let Some(last) = buffer.len.checked_sub(1) else { continue };
            let position = band.position(last);
            if lead.is_none_or(|lead| lead.position < position) {
                lead = Some(Lead { position, coefficient: buffer.elements[last] });
            }
        }
        lead
    }

    #[inline]
    fn cancel(&mut self, row: usize, c: F::Element, k: usize, pivot: usize) {
        let count = self.bands.len();
        for (b, band) in self.bands.iter().enumerate() {
            let pair = self.buffers.get_disjoint_mut([row * count + b, pivot * count + b]);
            let [target, source] = pair.expect("a row is not its own pivot");
            if source.len == 0 {
                continue;
            }
            let start = k * band.columns.len();
            let end = start + source.len;
            if target.elements.len() < end + Self::VECTOR {
                target.elements.resize(end + Self::VECTOR, self.field.zero());
            }
            let padded = source.len.next_multiple_of(Self::VECTOR);
            let y = &mut target.elements[start..start + padded];
            self.field.add_scaled(y, c, &source.elements[..padded]);
            if end >= target.len {
                target.len = significant_len(&self.field, &target.elements[..end]);
            }
        }
    }
}
