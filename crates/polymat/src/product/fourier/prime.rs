//! Products in odd characteristic, by number-theoretic transforms.
//!
//! The base-p digits of the labels form one integer polynomial for each power of the field's
//! generator. These are multiplied modulo enough word-size primes to recover the integers, or
//! modulo p itself if it has the roots of unity.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::kernel::{GRAIN, Prime, PrimeKernel, Step, Twiddles};
use super::truncated::{Aligned, Relation, Tree};
use super::{Image, Labels, Scheme};

/// The largest primes below 2^30 with roots of unity of order [`MAX_POINTS`].
pub(super) const PRIMES: [u32; 8] = [
    998_244_353,
    897_581_057,
    880_803_841,
    754_974_721,
    645_922_817,
    595_591_169,
    469_762_049,
    377_487_361,
];
pub(super) const MAX_POINTS: usize = 1 << 23;
/// Tables for more primes than this are dropped, so that a loop over fields keeps none for long.
const CACHED_PRIMES: usize = 32;

/// The most points that a transform modulo `p` itself can have.
pub(super) fn native_points(p: u64) -> usize {
    if p < 1 << 30 { 1 << (p - 1).trailing_zeros() } else { 0 }
}

/// How many of [`PRIMES`] determine a sum of `terms` products of two digits.
pub(super) fn prime_count(p: u64, terms: f64) -> Option<usize> {
    let mut bound = 1.001 * terms * ((p - 1) as f64).powi(2);
    let last = PRIMES.iter().position(|&prime| {
        bound /= f64::from(prime);
        bound < 1.0
    });
    Some(last? + 1)
}

/// Division by a fixed number, without a division instruction.
#[derive(Clone, Copy)]
struct Divisor {
    value: u64,
    reciprocal: u64,
}

impl Divisor {
    fn new(value: u64) -> Self {
        Self { value, reciprocal: u64::MAX / value }
    }

    #[inline]
    fn div_rem(self, n: u64) -> (u64, u64) {
        let quotient = ((u128::from(n) * u128::from(self.reciprocal)) >> 64) as u64;
        let remainder = n - quotient * self.value;
        let carry = u64::from(remainder >= self.value);
        (quotient + carry, remainder.min(remainder.wrapping_sub(self.value)))
    }

    /// The product of residues, for a value below 2^32.
    fn mul(self, a: u32, b: u32) -> u32 {
        self.div_rem(u64::from(a) * u64::from(b)).1 as u32
    }

    fn pow(self, base: u32, exponent: u64) -> u32 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    fn inv(self, a: u32) -> u32 {
        self.pow(a, self.value - 2)
    }
}

/// What the transforms modulo one prime need.
struct Tables {
    prime: Prime,
    divisor: Divisor,
    /// Node `j` is the modulus `x^n - w_j^2`; here are the `w_j` and their inverses.
    twiddles: [Twiddles<u32>; 2],
    /// The inverses of [`PRIMES`], for the Chinese remainder theorem.
    inverses: [u32; PRIMES.len()],
}

impl Tables {
    fn new(p: u32, nodes: usize) -> Self {
        let (prime, divisor) = (Prime::new(p), Divisor::new(p.into()));
        let order = u64::from(p - 1);
        let non_square = (2..p).find(|&g| divisor.pow(g, order / 2) != 1).expect("p is odd");
        let twiddles = [non_square, divisor.inv(non_square)].map(|g| {
            let mut factors = vec![1];
            while factors.len() < nodes {
                let root = divisor.pow(g, order / (4 * factors.len() as u64));
                (0..factors.len()).for_each(|j| factors.push(divisor.mul(factors[j], root)));
            }
            Twiddles { quotients: factors.iter().map(|&w| prime.quotient(w)).collect(), factors }
        });
        Self { prime, divisor, twiddles, inverses: PRIMES.map(|other| divisor.inv(other)) }
    }

    fn cached(p: u32, nodes: usize) -> Arc<Self> {
        static CACHE: Mutex<BTreeMap<u32, Arc<Tables>>> = Mutex::new(BTreeMap::new());
        let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
        if cache.get(&p).is_none_or(|tables| tables.twiddles[0].factors.len() < nodes) {
            if cache.len() >= CACHED_PRIMES {
                cache.clear();
            }
            cache.insert(p, Arc::new(Self::new(p, nodes)));
        }
        Arc::clone(&cache[&p])
    }
}

struct Transform {
    kernel: PrimeKernel,
    tables: Arc<Tables>,
    /// Undoes the factors that the pointwise products and the inverse transform leave.
    correction: u32,
}

impl Transform {
    fn new(kernel: PrimeKernel, p: u32, size: usize) -> Self {
        let tables = Tables::cached(p, size / 2);
        let correction = tables.divisor.div_rem((1 << 32) / size as u64).1 as u32;
        Self { kernel, tables, correction }
    }
}

impl Tree for Transform {
    type Word = u32;

    fn run(&self, step: Step<'_, u32>) {
        (self.kernel)(self.tables.prime, step);
    }

    fn twiddles(&self) -> [&Twiddles<u32>; 2] {
        self.tables.twiddles.each_ref()
    }

    fn factors(&self, relation: Relation, node: usize) -> [u32; 2] {
        let (p, w) = (self.tables.prime.p, self.tables.twiddles[0].factors[node]);
        match relation {
            Relation::HighToRight => [p - w, 1],
            Relation::LowToLeft => [p.div_ceil(2), self.tables.divisor.mul(p.div_ceil(2), w)],
            Relation::LeftToLow => [2, p - w],
        }
    }
}

pub(super) struct PrimeScheme {
    transforms: Vec<Transform>,
    p: Divisor,
    degree: usize,
    points: usize,
}

impl PrimeScheme {
    /// `primes` is `p` alone, or the first few of [`PRIMES`].
    pub(super) fn new(
        kernel: PrimeKernel,
        p: u64,
        degree: usize,
        primes: &[u32],
        points: usize,
    ) -> Self {
        let transform = |&prime| Transform::new(kernel, prime, points.next_power_of_two());
        Self {
            transforms: primes.iter().map(transform).collect(),
            p: Divisor::new(p),
            degree,
            points,
        }
    }

    /// The coefficients of one power of the generator in a sum of products, modulo p.
    fn digits(&self, pairs: &[[&Image<u32>; 2]], power: usize, window: &Range<usize>) -> Vec<u64> {
        let padded = window.start / GRAIN * GRAIN..window.end.next_multiple_of(GRAIN);
        let planes = (power + 1).saturating_sub(self.degree)..self.degree.min(power + 1);
        // Garner's algorithm gives the integers in the mixed radix of the primes.
        let mut mixed: Vec<Aligned<u32>> = Vec::new();
        for (t, transform) in self.transforms.iter().enumerate() {
            let at = |plane: usize| plane * self.transforms.len() + t;
            let factors = planes.clone().flat_map(|u| {
                pairs.iter().map(move |[a, b]| [&a[at(u)][..], &b[at(power - u)][..]])
            });
            let mut sum = transform.sum_of_products(&factors.collect::<Vec<_>>(), self.points);
            let (tables, mut own) = (&transform.tables, transform.correction);
            if mixed.is_empty() {
                transform.run(Step::Combine {
                    y: &mut sum[padded.clone()],
                    x: None,
                    factors: [own, 0],
                });
            }
            for (lower, &inverse) in mixed.iter().zip(&tables.inverses) {
                let factors = [tables.divisor.mul(own, inverse), tables.prime.p - inverse];
                let (y, x) = (&mut sum[padded.clone()], Some(&lower[padded.clone()]));
                transform.run(Step::Combine { y, x, factors });
                own = 1;
            }
            mixed.push(sum);
        }
        self.residues(&mixed, window)
    }

    /// Reduces integers in mixed radix modulo p.
    fn residues(&self, mixed: &[Aligned<u32>], window: &Range<usize>) -> Vec<u64> {
        let p = self.p.value;
        let mut values: Vec<_> =
            mixed[mixed.len() - 1][window.clone()].iter().map(|&d| d.into()).collect();
        if mixed.len() == 1 && p != u64::from(self.transforms[0].tables.prime.p) {
            values.iter_mut().for_each(|value| *value = self.p.div_rem(*value).1);
        }
        for (digits, prime) in mixed.iter().zip(PRIMES).rev().skip(1) {
            let steps = values.iter_mut().zip(&digits[window.clone()]);
            if p < 1 << 33 {
                steps.for_each(|(v, &d)| {
                    *v = self.p.div_rem(*v * u64::from(prime) + u64::from(d)).1
                });
            } else {
                let wide = |v: u64, d: u32| u128::from(v) * u128::from(prime) + u128::from(d);
                steps.for_each(|(v, &d)| *v = (wide(*v, d) % u128::from(p)) as u64);
            }
        }
        values
    }
}

impl Scheme for PrimeScheme {
    type Word = u32;

    /// One transform for each digit, and within that for each prime.
    fn image(&self, labels: &[u64]) -> Image<u32> {
        let mut image = Vec::with_capacity(self.degree * self.transforms.len());
        let mut push = |digits: &[u64]| {
            for transform in &self.transforms {
                let mut data = Aligned::zeros(self.points.next_power_of_two());
                let (words, prime) = (data.iter_mut().zip(digits), transform.tables.divisor);
                if self.p.value <= 4 * prime.value {
                    words.for_each(|(word, &digit)| *word = digit as u32);
                } else {
                    words.for_each(|(word, &digit)| *word = prime.div_rem(digit).1 as u32);
                }
                transform.forward(&mut data, 0, digits.len(), self.points);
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

    fn dot(&self, pairs: &[[&Image<u32>; 2]], window: Range<usize>) -> Labels {
        [0..self.degree, self.degree..2 * self.degree - 1].map(|powers| {
            let planes = powers.rev().map(|power| self.digits(pairs, power, &window));
            let labels = planes.reduce(|mut labels, digits| {
                labels
                    .iter_mut()
                    .zip(digits)
                    .for_each(|(label, d)| *label = *label * self.p.value + d);
                labels
            });
            labels.unwrap_or_default()
        })
    }
}
