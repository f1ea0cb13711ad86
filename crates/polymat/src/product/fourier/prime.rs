//! Products in odd characteristic, by number-theoretic transforms.
//!
//! The base-p digits of the labels form one integer polynomial for each power of the field's
//! generator. These are multiplied modulo enough word-size primes to recover the integers, or
//! modulo p itself if it has the roots of unity.

use std::ops::Range;

use agcodes_field::Barrett;

use super::kernel::{GRAIN, LINE_BYTES, PrimeKernel, Step};
use super::modular::{Family, Transform};
use super::truncated::{Aligned, Tree};
use super::{Image, Job, Labels, Scheme};
use crate::parallel::{for_each_chunk, for_each_index};
use crate::product::Shape;

pub(super) const MAX_POINTS: usize = 1 << 23;

/// The most points that a transform modulo `p` itself can have.
pub(super) fn native_points<W: Family>(p: u64) -> usize {
    let points = 1 << (p - 1).trailing_zeros().min(usize::BITS - 2);
    if p < 1 << (W::PRODUCT_BITS - 2) { points } else { 0 }
}

/// How many of the family's primes determine a sum of `terms` products of two digits: 0 if `p`
/// itself has the points, and `None` if nothing does.
pub(super) fn prime_count<W: Family>(p: u64, terms: f64, points: usize) -> Option<usize> {
    if points <= native_points::<W>(p) {
        return Some(0);
    }
    let mut bound = 1.001 * terms * ((p - 1) as f64).powi(2);
    let last = W::PRIMES.iter().position(|&prime| {
        bound /= prime as f64;
        bound < 1.0
    });
    (points <= MAX_POINTS).then_some(last? + 1)
}

pub(super) struct PrimeScheme<W> {
    transforms: Vec<Transform<W>>,
    p: Barrett,
    degree: usize,
    points: usize,
}

impl<W: Family> PrimeScheme<W> {
    /// `primes` is from [`prime_count`].
    pub(super) fn new(
        kernel: PrimeKernel<W>,
        p: u64,
        degree: usize,
        primes: usize,
        points: usize,
    ) -> Self {
        let primes = if primes == 0 { &[p] } else { &W::PRIMES[..primes] };
        let transform = |&prime| Transform::new(kernel, prime, points.next_power_of_two());
        Self {
            transforms: primes.iter().map(transform).collect(),
            p: Barrett::new(p),
            degree,
            points,
        }
    }

    /// Writes the values of `digits` to `data`.
    fn forward(&self, transform: &Transform<W>, digits: &[u64], data: &mut [W]) {
        let (words, prime) = (data.iter_mut().zip(digits), &transform.tables.modulus);
        if self.p.divisor() <= 4 * prime.divisor() {
            words.for_each(|(word, &digit)| *word = W::narrow(digit));
        } else {
            words.for_each(|(word, &digit)| *word = W::shrink(digit, prime));
        }
        data[digits.len()..].fill(W::default());
        transform.forward(data, 0, digits.len(), self.points);
    }

    /// The coefficients of one power of the generator in a sum of products, modulo p.
    fn digits(&self, pairs: &[[&Image<W>; 2]], power: usize, window: &Range<usize>) -> Vec<u64> {
        let (mut sums, mut factors) = (Vec::new(), Vec::new());
        for (t, transform) in self.transforms.iter().enumerate() {
            let at = |plane: usize| plane * self.transforms.len() + t;
            factors.clear();
            for u in (power + 1).saturating_sub(self.degree)..self.degree.min(power + 1) {
                factors.extend(pairs.iter().map(|[a, b]| [&a[at(u)][..], &b[at(power - u)][..]]));
            }
            sums.push(transform.sum_of_products(&factors, self.points));
        }
        self.combine(&mut sums, window)
    }

    /// The residues modulo p of the integers that the inverse transforms have left in `sums`.
    fn combine(&self, sums: &mut [Aligned<W>], window: &Range<usize>) -> Vec<u64> {
        // Garner's algorithm gives the integers in the mixed radix of the primes.
        let padded = window.start / GRAIN * GRAIN..window.end.next_multiple_of(GRAIN);
        for (t, transform) in self.transforms.iter().enumerate() {
            let (lower, rest) = sums.split_at_mut(t);
            let (y, modulus) = (&mut rest[0][padded.clone()], &transform.tables.modulus);
            let mut own = transform.correction;
            if t == 0 {
                transform.run(Step::Combine { y, x: None, factors: [own, 0].map(W::narrow) });
            }
            for (lower, &inverse) in lower.iter().zip(&transform.tables.inverses) {
                let factors =
                    [modulus.mul(own, inverse), modulus.divisor() - inverse].map(W::narrow);
                transform.run(Step::Combine { y, x: Some(&lower[padded.clone()]), factors });
                own = 1;
            }
        }
        let (p, digits) =
            (self.p, |t: usize| sums[t][window.clone()].iter().map(|&d| -> u64 { d.into() }));
        let mut radices = [1; 8];
        for t in 1..sums.len() {
            radices[t] = p.mul(radices[t - 1], W::PRIMES[t - 1]);
        }
        let term = |digit: u64, t: usize| u128::from(digit) * u128::from(radices[t]);
        match sums.len() {
            1 if p.divisor() == self.transforms[0].tables.modulus.divisor() => digits(0).collect(),
            1 => digits(0).map(|digit| p.rem(digit)).collect(),
            2 => digits(0)
                .zip(digits(1))
                .map(|(a, b)| p.wide_rem(u128::from(a) + term(b, 1)))
                .collect(),
            3 => (digits(0).zip(digits(1)).zip(digits(2)))
                .map(|((a, b), c)| p.wide_rem(u128::from(a) + term(b, 1) + term(c, 2)))
                .collect(),
            _ => {
                let sums: Vec<&[W]> = sums.iter().map(|sum| &sum[..]).collect();
                let value =
                    |k: usize| sums.iter().enumerate().map(|(t, sum)| term(sum[k].into(), t)).sum();
                window.clone().map(|k| p.wide_rem(value(k))).collect()
            }
        }
    }

    /// A product of dense matrices over a prime field. The values at a few points of all entries are
    /// gathered in the cache and multiplied there, where a sum for each entry would read every image
    /// from memory many times.
    pub(super) fn multiply_dense(&self, job: &Job<'_>) {
        let Shape { rows, inner, columns, ref window, .. } = *job.shape;
        let (size, line) = (self.points.next_power_of_two(), LINE_BYTES / size_of::<W>());
        // A row of the left factor or a column of the right one has its entries side by side, for one
        // line of points after another. Odd numbers of lines keep out of each other's cache sets.
        let (lines, across) = (self.points / line, (inner | 1) * line);
        let (stride, outputs) = ((lines | 1) * across, ((rows * columns) | 1) * line);
        let (mut images, mut products) = (Aligned::stale((rows + columns) * stride), Vec::new());
        for transform in &self.transforms {
            for_each_chunk(&mut images, stride, job.parallel, &|number, images| {
                let mut image = Aligned::stale(size);
                for k in 0..inner {
                    let labels = (job.read)(match number.checked_sub(rows) {
                        None => number * inner + k,
                        Some(j) => rows * inner + k * columns + j,
                    });
                    self.forward(transform, &labels, &mut image);
                    for (to, from) in images
                        .chunks_exact_mut(across)
                        .zip(image.chunks_exact(LINE_BYTES / size_of::<W>()))
                        .take(lines)
                    {
                        to[k * from.len()..][..from.len()].copy_from_slice(from);
                    }
                }
            });
            let mut values = Aligned::stale(lines * outputs);
            for_each_chunk(&mut values, outputs, job.parallel, &|number, y| {
                let (factors, shape) = (&images[number * across..], [rows, inner, columns]);
                transform.run(Step::MatrixProduct { y, factors, stride, shape });
            });
            products.push(values);
        }
        drop(images);
        for_each_index(rows * columns, job.parallel, &|entry| {
            let mut sums = Vec::with_capacity(products.len());
            for (transform, values) in self.transforms.iter().zip(&products) {
                let mut sum = Aligned::stale(size);
                for (to, all) in sum
                    .chunks_exact_mut(LINE_BYTES / size_of::<W>())
                    .zip(values.chunks_exact(outputs))
                {
                    to.copy_from_slice(&all[entry * to.len()..][..to.len()]);
                }
                sum[self.points..].fill(W::default());
                transform.inverse(&mut sum, 0, self.points);
                sums.push(sum);
            }
            (job.write)(
                entry / columns,
                entry % columns,
                [self.combine(&mut sums, window), Vec::new()],
            );
        });
    }
}

impl<W: Family> Scheme for PrimeScheme<W> {
    type Word = W;

    /// One transform for each digit, and within that for each prime.
    fn image(&self, labels: &[u64]) -> Image<W> {
        let mut image = Vec::with_capacity(self.degree * self.transforms.len());
        let mut push = |digits: &[u64]| {
            for transform in &self.transforms {
                let mut data = Aligned::stale(self.points.next_power_of_two());
                self.forward(transform, digits, &mut data);
                image.push(data);
            }
        };
        if self.degree == 1 {
            push(labels);
            return image;
        }
        let (mut rest, mut digits) = (labels.to_vec(), vec![0; labels.len()]);
        for _ in 1..self.degree {
            for (rest, digit) in rest.iter_mut().zip(&mut digits) {
                (*rest, *digit) = self.p.div_rem(*rest);
            }
            push(&digits);
        }
        push(&rest);
        image
    }

    fn dot(&self, pairs: &[[&Image<W>; 2]], window: Range<usize>) -> Labels {
        let mut halves = [Vec::new(), Vec::new()];
        for power in (0..2 * self.degree - 1).rev() {
            let (labels, digits) =
                (&mut halves[power / self.degree], self.digits(pairs, power, &window));
            if labels.is_empty() {
                *labels = digits;
            } else {
                for (label, digit) in labels.iter_mut().zip(digits) {
                    *label = *label * self.p.divisor() + digit;
                }
            }
        }
        halves
    }
}
