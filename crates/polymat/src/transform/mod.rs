//! The additive fast Fourier transform of radix p, on many polynomials at once.
//!
//! The points are the field's elements by label, so the first p^i form a subspace V_i over GF(p).
//! Let s_i be the linear map that is a polynomial of degree p^i, vanishes on V_i and takes the
//! element labelled p^i to 1. The *graded basis* has the products X_k = ∏ s_i^(k_i) over the base-p
//! digits of k, and X_k has degree k. As s_i is constant on each coset of V_i, splitting a
//! polynomial by its top digit gives its remainders on p cosets by one small matrix product.
//!
//! A buffer is a sequence of rows of one width. Row k holds coefficient k, or the value at one
//! point, of `width` polynomials, so that the kernels see long slices.

mod level;
mod strips;
#[cfg(test)]
mod tests;

use std::ops::Range;

use agcodes_field::{Field, Rows, RowsMut};

pub(crate) use self::level::vandermonde;
use self::level::{Level, less_identity, vandermonde_inverse};
use self::strips::{for_each_strip, scatter, strip_width};
use crate::parallel;
use crate::workspace::Buffer;

/// Past this characteristic a butterfly is too large to count as a fast transform.
const MAX_RADIX: u64 = 256;

/// Evaluation and interpolation on the elements with labels below a power of p.
#[derive(Clone, Debug)]
pub(crate) struct SubspaceTransform<F: Field> {
    field: F,
    radix: usize,
    levels: Vec<Level<F>>,
    /// The coefficients at x, x^p, x^(p²), … of the monic polynomial that vanishes on all points.
    vanishing: Vec<F::Element>,
}

impl<F: Field> SubspaceTransform<F> {
    /// Whether the field has subspaces to speak of.
    pub(crate) fn exists(field: &F) -> bool {
        field.degree() > 1 && field.characteristic() <= MAX_RADIX
    }

    /// A transform on at least `points` points; `None` if the field has too few, or no subspaces
    /// to speak of. Costs O(points) for p = 2 and O(p² · points) otherwise.
    pub(crate) fn new(field: &F, points: usize) -> Option<Self> {
        if !Self::exists(field) || points as u64 > field.order() {
            return None;
        }
        let radix = field.characteristic() as usize;
        let depth = (0..).find(|&depth| radix.pow(depth) >= points)?;
        let frobenius = |a| field.pow(a, radix as u64);
        // The monic subspace polynomial, and its values at the basis elements still to come.
        let mut monic = vec![field.one()];
        let mut images: Vec<_> =
            (0..depth).map(|i| field.element(radix.pow(i) as u64).ok()).collect::<Option<_>>()?;
        let mut levels = Vec::new();
        for i in 0..depth {
            let lead = images[0];
            let scale = field.inv(lead)?;
            let normalized = |list: &[_]| list.iter().map(|&a| field.mul(a, scale)).collect();
            let images_here: Vec<_> = normalized(&images);
            levels.push(Level::new(field, radix.pow(i), normalized(&monic), &images_here)?);

            let factor = field.pow(lead, radix as u64 - 1);
            let next = |power, a| field.sub(frobenius(power), field.mul(factor, a));
            images = images[1..].iter().map(|&a| next(a, a)).collect();
            let shifted = std::iter::once(field.zero()).chain(monic.iter().copied());
            let padded = monic.iter().copied().chain([field.zero()]);
            monic = shifted.zip(padded).map(|(below, a)| next(below, a)).collect();
        }
        Some(Self { field: field.clone(), radix, levels, vanishing: monic })
    }

    /// The number of points.
    pub(crate) fn size(&self) -> usize {
        self.block(self.levels.len())
    }

    /// The terms (exponent, coefficient) of the monic polynomial that vanishes on all points.
    pub(crate) fn vanishing_terms(&self) -> impl Iterator<Item = (usize, F::Element)> {
        self.vanishing.iter().enumerate().map(|(i, &c)| (self.block(i), c))
    }

    fn block(&self, depth: usize) -> usize {
        self.radix.pow(depth as u32)
    }

    /// Writes to `values` the rows of values at the labels `points`, from graded coefficients.
    pub(crate) fn evaluate(
        &self,
        coefficients: &[F::Element],
        width: usize,
        points: Range<usize>,
        values: &mut [F::Element],
    ) {
        let count = coefficients.len().checked_div(width).unwrap_or(0);
        self.evaluate_rows(Rows::new(coefficients, count, width), points, values);
    }

    /// [`evaluate`](Self::evaluate) for rows that need not be adjacent.
    pub(crate) fn evaluate_rows(
        &self,
        coefficients: Rows<'_, F::Element>,
        points: Range<usize>,
        values: &mut [F::Element],
    ) {
        let (zero, length, width) =
            (self.field.zero(), coefficients.count(), coefficients.row_len());
        assert!(length <= self.size() && points.end <= self.size());
        assert_eq!(values.len(), points.len() * width);
        if length == 0 || values.is_empty() {
            return values.fill(zero);
        }
        let run = |columns: Range<usize>, output: &mut [_]| {
            let mut input = Buffer::stale(zero, length * columns.len());
            for (k, row) in input.chunks_exact_mut(columns.len()).enumerate() {
                row.copy_from_slice(&coefficients.row(k)[columns.clone()]);
            }
            self.evaluate_on(
                &input,
                columns.len(),
                self.levels.len(),
                &points,
                output,
                &mut Vec::new(),
            );
        };
        let strip = strip_width(size_of::<F::Element>(), length, width);
        if strip == width {
            return run(0..width, values);
        }
        for_each_strip(values, width, strip, self.is_long(values.len()), &|columns, parts| {
            let mut output = Buffer::stale(zero, points.len() * columns.len());
            run(columns, &mut output);
            scatter(&output, parts);
        });
    }

    /// Whether a transform of so many elements is shared among threads.
    fn is_long(&self, elements: usize) -> bool {
        let updates = (elements * self.levels.len() * (self.radix - 1)) as f64;
        parallel::is_worthwhile(updates * self.field.costs().update)
    }

    /// Replaces the values at the first labels by as many graded coefficients.
    pub(crate) fn interpolate(&self, rows: &mut [F::Element], width: usize) {
        self.in_strips(rows, width, &|rows, width| {
            self.interpolate_on(rows, width, self.levels.len(), 0, &mut Vec::new());
        });
    }

    /// Rewrites coefficients from the monomial basis to the graded one.
    pub(crate) fn monomial_to_graded(&self, rows: &mut [F::Element], width: usize) {
        self.in_strips(rows, width, &|rows, width| {
            for level in self.levels.iter().skip(1).rev() {
                for group in rows.chunks_mut(level.block * self.radix * width) {
                    for start in (0..group.len()).step_by(level.block * width) {
                        level.divide(&self.field, self.radix, &mut group[start..], width);
                    }
                }
            }
        });
    }

    /// Rewrites coefficients from the graded basis to the monomial one.
    pub(crate) fn graded_to_monomial(&self, rows: &mut [F::Element], width: usize) {
        self.in_strips(rows, width, &|rows, width| {
            for level in self.levels.iter().skip(1) {
                for group in rows.chunks_mut(level.block * self.radix * width) {
                    for start in (0..group.len()).step_by(level.block * width).rev() {
                        level.undo_division(&self.field, self.radix, &mut group[start..], width);
                    }
                }
            }
        });
    }

    fn in_strips(
        &self,
        rows: &mut [F::Element],
        width: usize,
        run: &(dyn Fn(&mut [F::Element], usize) + Sync),
    ) {
        assert!(rows.len() <= self.size() * width);
        if rows.is_empty() {
            return;
        }
        let strip = strip_width(size_of::<F::Element>(), rows.len() / width, width);
        if strip == width {
            return run(rows, width);
        }
        for_each_strip(rows, width, strip, self.is_long(rows.len()), &|columns, parts| {
            let mut buffer = Buffer::stale(self.field.zero(), parts.len() * columns.len());
            for (row, part) in buffer.chunks_exact_mut(columns.len()).zip(&*parts) {
                row.copy_from_slice(part);
            }
            run(&mut buffer, columns.len());
            scatter(&buffer, parts);
        });
    }

    /// Evaluates at `points`, which lie in one coset of V_depth.
    fn evaluate_on(
        &self,
        coefficients: &[F::Element],
        width: usize,
        depth: usize,
        points: &Range<usize>,
        values: &mut [F::Element],
        scratch: &mut Vec<F::Element>,
    ) {
        if coefficients.len() == width {
            return values
                .chunks_exact_mut(width)
                .for_each(|row| row.copy_from_slice(coefficients));
        }
        let level = &self.levels[depth - 1];
        let span = level.block * width;
        let whole = points.start.div_ceil(level.block)..points.end / level.block;
        let is_long = coefficients.len() > span;
        if is_long && !whole.is_empty() {
            let targets = &mut values[(whole.start * level.block - points.start) * width..];
            level.remainders(
                &self.field,
                self.radix,
                whole.clone(),
                coefficients,
                &mut targets[..whole.len() * span],
            );
        }
        for coset in points.start / level.block..points.end.div_ceil(level.block) {
            let start = coset * level.block;
            let part = points.start.max(start)..points.end.min(start + level.block);
            let target = &mut values[(part.start - points.start) * width..][..part.len() * width];
            if !is_long {
                self.evaluate_on(coefficients, width, depth - 1, &part, target, scratch);
            } else if whole.contains(&coset) {
                self.forward(target, depth - 1, start, scratch);
            } else {
                let mut remainder = Buffer::stale(self.field.zero(), span);
                level.remainders(
                    &self.field,
                    self.radix,
                    coset..coset + 1,
                    coefficients,
                    &mut remainder,
                );
                self.evaluate_on(&remainder, width, depth - 1, &part, target, scratch);
            }
        }
    }

    /// Takes coefficients to values on the whole coset of V_depth that starts at `first`.
    fn forward(
        &self,
        rows: &mut [F::Element],
        depth: usize,
        first: usize,
        scratch: &mut Vec<F::Element>,
    ) {
        let Some(level) = self.levels[..depth].last() else { return };
        let (coset, span) = (first / level.block, rows.len() / self.radix);
        if self.radix == 2 {
            let (low, high) = rows.split_at_mut(span);
            self.field.add_scaled(low, level.values[coset], high);
            self.field.add_assign(high, low);
        } else {
            self.mix(&level.mixers[coset * self.radix..], self.radix, rows, scratch);
        }
        if depth > 1 {
            for (j, part) in rows.chunks_exact_mut(span).enumerate() {
                self.forward(part, depth - 1, first + j * level.block, scratch);
            }
        }
    }

    /// Undoes [`forward`](Self::forward).
    fn inverse(
        &self,
        rows: &mut [F::Element],
        depth: usize,
        first: usize,
        scratch: &mut Vec<F::Element>,
    ) {
        let Some(level) = self.levels[..depth].last() else { return };
        let (coset, span) = (first / level.block, rows.len() / self.radix);
        if depth > 1 {
            for (j, part) in rows.chunks_exact_mut(span).enumerate() {
                self.inverse(part, depth - 1, first + j * level.block, scratch);
            }
        }
        if self.radix == 2 {
            let (low, high) = rows.split_at_mut(span);
            self.field.add_assign(high, low);
            self.field.add_scaled(low, level.values[coset], high);
        } else {
            self.mix(&level.inverses[coset * self.radix..], self.radix, rows, scratch);
        }
    }

    /// Multiplies `rows`, seen as `count` long rows, by the identity plus a square matrix.
    fn mix(
        &self,
        matrix: &[F::Element],
        count: usize,
        rows: &mut [F::Element],
        scratch: &mut Vec<F::Element>,
    ) {
        let span = rows.len() / count;
        scratch.clear();
        scratch.extend_from_slice(rows);
        self.field.add_matrix_product(
            RowsMut::new(rows, count, span),
            Rows::new(&matrix[..count * count], count, count),
            Rows::new(scratch, count, span),
        );
    }

    /// Interpolates on the first points of the coset of V_depth that starts at `first`.
    ///
    /// With z = s_(depth−1), the answer is u + N(z)·v: u fits the whole sub-cosets, N vanishes on
    /// them, and v makes up the difference on the last, partial one.
    fn interpolate_on(
        &self,
        rows: &mut [F::Element],
        width: usize,
        depth: usize,
        first: usize,
        scratch: &mut Vec<F::Element>,
    ) {
        if rows.len() == self.block(depth) * width {
            return self.inverse(rows, depth, first, scratch);
        }
        let (field, level) = (&self.field, &self.levels[depth - 1]);
        let span = level.block * width;
        let whole = rows.len() / span;
        if whole == 0 {
            return self.interpolate_on(rows, width, depth - 1, first, scratch);
        }
        let (head, tail) = rows.split_at_mut(whole * span);
        for (j, part) in head.chunks_exact_mut(span).enumerate() {
            self.inverse(part, depth - 1, first + j * level.block, scratch);
        }
        let nodes = &level.values[first / level.block..][..=whole];
        if whole > 1 {
            let inverse = vandermonde_inverse(field, &nodes[..whole]).expect("distinct cosets");
            self.mix(less_identity(inverse).as_slice(), whole, head, scratch);
        }
        if tail.is_empty() {
            return;
        }
        let start = first + whole * level.block;
        let mut known = vec![field.zero(); tail.len()];
        let points = start..start + tail.len() / width;
        self.evaluate_on(head, width, depth, &points, &mut known, scratch);
        field.sub_assign(tail, &known);
        self.interpolate_on(tail, width, depth - 1, start, scratch);
        let (mut vanishing, mut value) = (vec![field.one()], field.one());
        for &node in &nodes[..whole] {
            let lower = vanishing.clone();
            vanishing.insert(0, field.zero());
            field.add_scaled(&mut vanishing[..lower.len()], field.neg(node), &lower);
            value = field.mul(value, field.sub(nodes[whole], node));
        }
        let scale = field.inv(value).expect("distinct cosets");
        if scale != field.one() {
            field.scale(tail, scale);
        }
        for (part, &c) in head.chunks_exact_mut(span).zip(&vanishing) {
            field.add_scaled(&mut part[..tail.len()], c, tail);
        }
    }
}
