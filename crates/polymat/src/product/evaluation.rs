//! Products of polynomial matrices by evaluation and interpolation inside the field.
//!
//! A matrix is stored one coefficient matrix after another, so that every step is a call of
//! [`Field::add_matrix_product`] on long rows. Where the field has too few points, or a dense
//! Vandermonde matrix would be too large, the polynomials are cut into chunks: they are evaluated
//! in `y = x^chunk`, and the values are multiplied by the same method.

use agcodes_field::{Field, Matrix, Rows, RowsMut};

use super::cost::Estimator;
use super::{Emit, Operands, Shape};
use crate::parallel::{for_each_chunk, for_each_index};
use crate::transform::{SubspaceTransform, vandermonde};
use crate::tuning::{
    CALL_TIME, EVALUATION_SETUP_TIME, GATHER_TIME, MAX_ADDITIVE_RADIX, MAX_DENSE_POINTS,
};
use crate::workspace::Buffer;

/// Entries that are moved together, so that a cache line of coefficients is used up at once.
const TILE: usize = 64;

/// Whether this many points are served by the additive transform.
fn is_additive(costs: &Estimator, points: usize) -> bool {
    let p = costs.characteristic;
    costs.degree > 1 && p <= MAX_ADDITIVE_RADIX && points as u64 > 4 * p + 8
}

/// The numbers of chunks in the factors, and of points.
fn counts(lens: [usize; 2], chunk: usize) -> ([usize; 2], usize) {
    let chunks = lens.map(|len| len.div_ceil(chunk));
    (chunks, chunks[0] + chunks[1] - 1)
}

/// The cost of the best method for factors of these lengths, and its chunk length if it evaluates.
fn best(costs: &Estimator, shape: &Shape, lens: [usize; 2]) -> (f64, Option<usize>) {
    let Shape { rows, inner, columns, .. } = *shape;
    let direct = lens[0] as f64 * costs.matrix_product(rows, inner, lens[1] * columns);
    let most_points = match is_additive(costs, usize::MAX) {
        true => costs.order.min(1 << 24),
        false => costs.order.min(MAX_DENSE_POINTS),
    };
    let longest = lens[0].max(lens[1]);
    let mut least = (lens[0] + lens[1] - 1).div_ceil(most_points as usize);
    while least < longest && counts(lens, least).1 as u64 > most_points {
        least += least.div_ceil(64);
    }
    let (mut choice, mut tried) = ((direct, None), 0);
    for chunk in [1, 2, longest.isqrt()].map(|chunk| chunk.max(least)) {
        let (chunks, points) = counts(lens, chunk);
        if chunk <= tried || chunks.contains(&1) {
            continue;
        }
        tried = chunk;
        let [left, right, product] = shape.entries();
        let passes = [
            (chunks[0], left * chunk),
            (chunks[1], right * chunk),
            (points, product * (2 * chunk - 1)),
        ];
        let pass = |(len, width): (usize, usize)| {
            if is_additive(costs, points) {
                let p = costs.characteristic as f64;
                let levels = (len as f64).log(p).ceil();
                let butterflies = levels * (p + levels / 2.0) + 4.0;
                points as f64 * butterflies * costs.matrix_product(1, 0, width)
            } else {
                costs.matrix_product(points, len, width) + (points * len) as f64 * CALL_TIME
            }
        };
        let pointwise = points as f64 * best(costs, shape, [chunk; 2]).0;
        let cost = passes.into_iter().map(pass).sum::<f64>() + pointwise + EVALUATION_SETUP_TIME;
        if cost < choice.0 {
            choice = (cost, Some(chunk));
        }
    }
    choice
}

/// An estimate in nanoseconds.
pub(super) fn cost(costs: &Estimator, shape: &Shape) -> f64 {
    let [left, right, product] = shape.entries().map(|count| count as f64);
    let moved =
        left * shape.lens[0] as f64 + right * shape.lens[1] as f64 + product * shape.len() as f64;
    best(costs, shape, shape.lens).0 + moved * GATHER_TIME + EVALUATION_SETUP_TIME
}

/// The chunk length at each level of the best method.
pub(super) fn chunks(costs: &Estimator, shape: &Shape) -> Vec<usize> {
    let first = best(costs, shape, shape.lens).1;
    std::iter::successors(first, |&chunk| best(costs, shape, [chunk; 2]).1).collect()
}

/// Evaluation and interpolation of many polynomials at the elements with the first labels.
enum Points<F: Field> {
    Dense { vandermonde: Matrix<F>, inverse: Matrix<F> },
    Additive(SubspaceTransform<F>),
}

impl<F: Field> Points<F> {
    fn new(field: &F, count: usize) -> Self {
        let additive = is_additive(&Estimator::new(field), count);
        if let Some(transform) = additive.then(|| SubspaceTransform::new(field, count)).flatten() {
            return Self::Additive(transform);
        }
        let points: Vec<_> = field.elements().take(count).collect();
        let vandermonde = vandermonde(field, &points);
        Self::Dense {
            inverse: vandermonde.inverse().expect("the points are distinct"),
            vandermonde,
        }
    }
}

/// Multiplies the first columns of a square matrix by `rows`, which have `width` elements each.
fn combine_rows<F: Field>(
    matrix: &Matrix<F>,
    rows: &[F::Element],
    width: usize,
    parallel: bool,
) -> Buffer<F::Element> {
    let (field, size, used) = (matrix.field(), matrix.row_count(), rows.len() / width);
    let group = if parallel { size.div_ceil(rayon::current_num_threads()) } else { size };
    let mut result = Buffer::filled(field.zero(), size * width);
    for_each_chunk(&mut result, group * width, parallel, &|number, target| {
        let count = target.len() / width;
        field.add_matrix_product(
            RowsMut::new(target, count, width),
            Rows::strided(&matrix.as_slice()[number * group * size..], count, used, size),
            Rows::new(rows, used, width),
        );
    });
    result
}

/// One level of the recursion.
struct Level<F: Field> {
    chunk: usize,
    count: usize,
    points: Points<F>,
}

impl<F: Field> Level<F> {
    /// The values of matrices of `size` entries, each value being `chunk` coefficient matrices.
    fn evaluate(
        &self,
        field: &F,
        factor: &[F::Element],
        size: usize,
        parallel: bool,
    ) -> Buffer<F::Element> {
        let width = self.chunk * size;
        let mut rows = Buffer::filled(field.zero(), factor.len().next_multiple_of(width));
        rows[..factor.len()].copy_from_slice(factor);
        match &self.points {
            Points::Dense { vandermonde, .. } => combine_rows(vandermonde, &rows, width, parallel),
            Points::Additive(transform) => {
                transform.monomial_to_graded(&mut rows, width);
                let mut values = Buffer::filled(field.zero(), self.count * width);
                transform.evaluate(&rows, width, 0..self.count, &mut values);
                values
            }
        }
    }

    fn interpolate(&self, mut values: Buffer<F::Element>, parallel: bool) -> Buffer<F::Element> {
        let width = values.len() / self.count;
        match &self.points {
            Points::Dense { inverse, .. } => combine_rows(inverse, &values, width, parallel),
            Points::Additive(transform) => {
                transform.interpolate(&mut values, width);
                transform.graded_to_monomial(&mut values, width);
                values
            }
        }
    }
}

/// Writes the product of two matrices to `product`, which is zero.
fn multiply_dense<F: Field>(
    field: &F,
    shape: &Shape,
    levels: &[Level<F>],
    parallel: bool,
    [a, b]: [&[F::Element]; 2],
    product: &mut [F::Element],
) {
    let Some((level, deeper)) = levels.split_first() else {
        return multiply_directly(field, shape, parallel, [a, b], product);
    };
    let [left, right, size] = shape.entries();
    let (a, b) =
        (level.evaluate(field, a, left, parallel), level.evaluate(field, b, right, parallel));
    let width = (2 * level.chunk - 1) * size;
    let mut values = Buffer::filled(field.zero(), level.count * width);
    for_each_chunk(&mut values, width, parallel, &|point, value| {
        let factors =
            [&a, &b].map(|all| &all[point * all.len() / level.count..][..all.len() / level.count]);
        multiply_dense(field, shape, deeper, false, factors, value);
    });
    drop((a, b));
    for (i, chunk) in level.interpolate(values, parallel).chunks(width).enumerate() {
        let target = &mut product[i * level.chunk * size..];
        let len = width.min(target.len());
        field.add_assign(&mut target[..len], &chunk[..len]);
    }
}

/// The schoolbook product: each coefficient matrix of `a` acts on whole rows of `b`.
fn multiply_directly<F: Field>(
    field: &F,
    shape: &Shape,
    parallel: bool,
    [a, b]: [&[F::Element]; 2],
    product: &mut [F::Element],
) {
    let Shape { rows, inner, columns, .. } = *shape;
    if b.len() == inner * columns {
        let stacked = a.len() / inner;
        let target = RowsMut::new(product, stacked, columns);
        return field.add_matrix_product(
            target,
            Rows::new(a, stacked, inner),
            Rows::new(b, inner, columns),
        );
    }
    // The rows of these buffers have one block of `columns` elements for each power of x.
    let (source_len, target_len) = (b.len() / inner, product.len() / rows);
    let mut source = Buffer::filled(field.zero(), b.len());
    transpose_blocks(b, inner, columns, &mut source);
    let mut sums = Buffer::filled(field.zero(), product.len());
    let group = if parallel { rows.div_ceil(rayon::current_num_threads()) } else { rows };
    for_each_chunk(&mut sums, group * target_len, parallel, &|number, target| {
        let count = target.len() / target_len;
        for (power, coefficients) in a.chunks(rows * inner).enumerate() {
            field.add_matrix_product(
                RowsMut::strided(&mut target[power * columns..], count, source_len, target_len),
                Rows::new(&coefficients[number * group * inner..][..count * inner], count, inner),
                Rows::new(&source, inner, source_len),
            );
        }
    });
    transpose_blocks(&sums, target_len / columns, columns, product);
}

/// Transposes a matrix of `width` columns, whose entries are blocks of `block` elements.
fn transpose_blocks<E: Copy>(source: &[E], width: usize, block: usize, target: &mut [E]) {
    let height = source.len() / (width * block);
    for (i, row) in source.chunks_exact(width * block).enumerate() {
        for (j, entry) in row.chunks_exact(block).enumerate() {
            target[(j * height + i) * block..][..block].copy_from_slice(entry);
        }
    }
}

/// The coefficient matrices of `entries`, which have at most `len` coefficients.
fn gather<F: Field>(field: &F, entries: &[&[F::Element]], len: usize) -> Buffer<F::Element> {
    let size = entries.len();
    let mut dense = Buffer::filled(field.zero(), size * len);
    // Short runs of powers keep the rows that are being written in the cache.
    for (run, rows) in dense.chunks_mut((size * 8).max(1)).enumerate() {
        for (at, entry) in entries.iter().enumerate() {
            let coefficients = entry.get(run * 8..).unwrap_or_default();
            for (k, &c) in coefficients.iter().take(8).enumerate() {
                rows[k * size + at] = c;
            }
        }
    }
    dense
}

/// Multiplies with the given [chunk lengths](chunks).
pub(super) fn multiply<F: Field>(
    field: &F,
    operands: &Operands<'_, F::Element>,
    chunks: &[usize],
    parallel: bool,
    emit: Emit<'_, F::Element>,
) {
    let shape = &operands.shape;
    let mut lens = shape.lens;
    let level = |&chunk: &usize| {
        let (_, count) = counts(std::mem::replace(&mut lens, [chunk; 2]), chunk);
        Level { chunk, count, points: Points::new(field, count) }
    };
    let levels: Vec<_> = chunks.iter().map(level).collect();
    let [left, _, size] = shape.entries();
    let (a, b) = operands.entries.split_at(left);
    let (a, b) = (gather(field, a, shape.lens[0]), gather(field, b, shape.lens[1]));
    let mut product = Buffer::filled(field.zero(), size * shape.len());
    multiply_dense(field, shape, &levels, parallel, [&a, &b], &mut product);
    let wanted = &product[shape.window.start * size..shape.window.end * size];
    for_each_index(size.div_ceil(TILE), parallel, &|tile| {
        let first = tile * TILE;
        let width = TILE.min(size - first);
        let mut strip = Vec::with_capacity(width * shape.window.len());
        wanted
            .chunks_exact(size)
            .for_each(|row| strip.extend_from_slice(&row[first..first + width]));
        for at in first..first + width {
            let entry = strip.chunks_exact(width).map(|row| row[at - first]).collect();
            emit(at / shape.columns, at % shape.columns, shape.window.start, entry);
        }
    });
}
