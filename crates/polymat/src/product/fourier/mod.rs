//! Quasi-linear products over any field, by fast Fourier transforms of the labels.
//!
//! Labels have the same meaning in every implementation of a field, so all but the conversion to
//! and from them is compiled once. A matrix product transforms each entry once.

mod binary;
mod conversion;
mod kernel;
mod modular;
mod prime;
mod truncated;

use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use agcodes_field::{Field, KernelPath};

use super::cost::Estimator;
use super::{Emit, Operands, Shape};
use crate::parallel::for_each_index;
use crate::tuning::{
    BINARY_POINT, DENSE_MATRIX_SIZE, LABEL_TIME, PRIME_POINT, PointTimes, REAL_PRIME_POINT,
    TRANSFORM_SETUP_TIME, WIDE_PRIME_POINT,
};
use binary::BinaryScheme;
use kernel::{GRAIN, Kernels, PrimeKernel};
use modular::Family;
use prime::PrimeScheme;
use truncated::Aligned;

/// Rows of the product that are formed together, so that the right factor is read less often.
const ROW_GROUP: usize = 4;

/// The transforms of one polynomial.
type Image<W> = Vec<Aligned<W>>;
/// The labels of `low` and `high` in coefficients `low + a^m high`, where `a` generates a field of
/// degree `m`. A prime field has no `high`.
type Labels = [Vec<u64>; 2];

/// A way to turn products of polynomials into pointwise products.
trait Scheme: Sync {
    type Word: Send + Sync + 'static;

    /// The image of a polynomial with at least one coefficient.
    fn image(&self, labels: &[u64]) -> Image<Self::Word>;

    /// Some coefficients of a sum of products.
    fn dot(&self, pairs: &[[&Image<Self::Word>; 2]], window: Range<usize>) -> Labels;
}

/// The transforms for one product.
#[derive(Debug, Clone, Copy)]
pub(super) struct Plan {
    kernels: Kernels,
    characteristic: u64,
    degree: usize,
    /// How many primes are used. With none, the transforms are in the characteristic.
    primes: usize,
    /// Whether they have 50 bits and not 30.
    is_wide: bool,
    points: usize,
}

impl Plan {
    /// The longest product for which transforms are at their best, in odd characteristic.
    pub(super) fn natural_limit(characteristic: u64) -> usize {
        match prime::native_points::<u32>(characteristic) {
            points @ 1024.. => points,
            _ => prime::MAX_POINTS,
        }
    }

    /// `None` if the product is too long for one transform.
    pub(super) fn new(costs: &Estimator, shape: &Shape) -> Option<Self> {
        static AVAILABLE: LazyLock<Vec<Kernels>> = LazyLock::new(Kernels::available);
        let kernels = match costs.field.path {
            KernelPath::Portable => AVAILABLE.first(),
            KernelPath::Avx512 => AVAILABLE.last(),
            _ => AVAILABLE.iter().rfind(|kernels| kernels.wide_prime.is_none()),
        };
        Self::on(*kernels?, costs, shape)
    }

    fn on(kernels: Kernels, costs: &Estimator, shape: &Shape) -> Option<Self> {
        let Estimator { characteristic, degree, .. } = *costs;
        let mut plan =
            Self { kernels, characteristic, degree, primes: 0, is_wide: false, points: 0 };
        if characteristic == 2 {
            let words = shape.lens.map(|len| binary::word_count(degree, len));
            plan.points = (words[0] + words[1] - 1).next_multiple_of(GRAIN);
            return Some(plan);
        }
        // A cyclic product will do if what wraps around lands below the window.
        let [left, right] = shape.lens;
        let cyclic = (shape.len() - shape.window.start).max(shape.window.end).max(left).max(right);
        plan.points = shape.len().min(cyclic.next_power_of_two()).next_multiple_of(GRAIN);
        let terms = (shape.inner * degree) as f64 * left.min(right) as f64;
        let primes = prime::prime_count::<u32>(characteristic, terms, plan.points);
        let narrow = primes.map(|primes| Self { primes, ..plan });
        let has_wide = kernels.wide_prime.is_some() || kernels.real_prime.is_some();
        let primes = prime::prime_count::<u64>(characteristic, terms, plan.points);
        let wide = primes.filter(|_| has_wide).map(|primes| Self { primes, is_wide: true, ..plan });
        let cost = |plan: Self| plan.cost(shape, [1.0; 2]);
        match (narrow, wide) {
            (Some(narrow), Some(wide))
                if wide.primes.max(1) < narrow.primes && cost(wide) < cost(narrow) =>
            {
                Some(wide)
            }
            _ => narrow.or(wide),
        }
    }

    /// The plan on each instruction set that the processor has.
    #[cfg(test)]
    pub(super) fn on_each_backend(costs: &Estimator, shape: &Shape) -> Vec<Self> {
        let plan = |kernels| Self::on(kernels, costs, shape).expect("tests are short");
        Kernels::available().into_iter().map(plan).collect()
    }

    /// An estimate in nanoseconds, where these fractions of the two factors' entries are nonzero.
    pub(super) fn cost(&self, shape: &Shape, density: [f64; 2]) -> f64 {
        let binary = self.characteristic == 2;
        let (PointTimes { each_level, once, product }, planes) = if binary {
            (BINARY_POINT, 1.0)
        } else {
            let wide =
                if self.kernels.wide_prime.is_some() { WIDE_PRIME_POINT } else { REAL_PRIME_POINT };
            (if self.is_wide { wide } else { PRIME_POINT }, self.degree as f64)
        };
        let [left, right, outputs] = shape.entries().map(|count| count as f64);
        let (left, right) = (left * density[0], right * density[1]);
        let (points, slowdown) = (self.points as f64, self.kernels.slowdown[usize::from(binary)]);
        let levels = f64::from(self.points.next_power_of_two().ilog2());
        let transform = TRANSFORM_SETUP_TIME + points * (slowdown * each_level * levels + once);
        let transforms = (left + right) * planes + outputs * (2.0 * planes - 1.0);
        let products = left * density[1] * shape.columns as f64 * planes * planes * points;
        let labels = left * shape.lens[0] as f64
            + right * shape.lens[1] as f64
            + outputs * (shape.window.len() * self.degree.min(2)) as f64;
        self.primes.max(1) as f64 * (transforms * transform + products * slowdown * product)
            + labels * LABEL_TIME * if planes > 1.0 { 1.5 * planes } else { 1.0 }
    }

    pub(super) fn multiply<F: Field>(
        &self,
        field: &F,
        operands: &Operands<'_, F::Element>,
        parallel: bool,
        emit: Emit<'_, F::Element>,
    ) {
        let read = |entry: usize| operands.entries[entry].iter().map(|&c| field.label(c)).collect();
        let elements = |labels: Vec<u64>| -> Vec<_> {
            // Every label is valid, and a loop that cannot fail is vectorised.
            let zero = field.zero();
            labels.iter().map(|&label| field.element(label).unwrap_or(zero)).collect()
        };
        let overflow = field.pow(field.generator(), self.degree as u64);
        let write = |i, j, labels: Labels| {
            let [mut low, high] = labels.map(elements);
            if !high.is_empty() {
                field.add_scaled(&mut low, overflow, &high);
            }
            emit(i, j, operands.shape.window.start, low);
        };
        let nonzero = operands.entries.iter().filter(|entry| !entry.is_empty()).count();
        let is_dense = 4 * nonzero >= 3 * operands.entries.len();
        self.run(&Job { shape: &operands.shape, is_dense, parallel, read: &read, write: &write });
    }

    fn run(&self, job: &Job<'_>) {
        match (self.kernels.wide_prime, self.kernels.real_prime) {
            _ if self.characteristic == 2 => {
                job.run(&BinaryScheme::new(self.kernels, self.degree, self.points))
            }
            (Some(kernel), _) if self.is_wide => self.run_modulo_primes(kernel, job),
            (_, Some(kernel)) if self.is_wide => self.run_modulo_primes(kernel, job),
            _ => self.run_modulo_primes(self.kernels.prime, job),
        }
    }

    fn run_modulo_primes<W: Family>(&self, kernel: PrimeKernel<W>, job: &Job<'_>) {
        let scheme =
            PrimeScheme::new(kernel, self.characteristic, self.degree, self.primes, self.points);
        let Shape { rows, inner, columns, .. } = *job.shape;
        if self.degree == 1 && job.is_dense && rows.min(inner).min(columns) >= DENSE_MATRIX_SIZE {
            scheme.multiply_dense(job);
        } else {
            job.run(&scheme);
        }
    }
}

/// A matrix product on labels.
struct Job<'a> {
    shape: &'a Shape,
    /// Whether most entries are nonzero.
    is_dense: bool,
    parallel: bool,
    /// Gives an entry, numbered as in [`Operands`].
    read: &'a (dyn Fn(usize) -> Vec<u64> + Sync),
    /// Takes the window of the entry in a row and a column.
    write: &'a (dyn Fn(usize, usize, Labels) + Sync),
}

impl Job<'_> {
    fn run(&self, scheme: &impl Scheme) {
        let Shape { rows, inner, columns, ref window, .. } = *self.shape;
        let images: Vec<_> = (0..inner * (rows + columns)).map(|_| OnceLock::new()).collect();
        for_each_index(images.len(), self.parallel, &|entry| {
            let labels = (self.read)(entry);
            if !labels.is_empty() {
                images[entry].get_or_init(|| scheme.image(&labels));
            }
        });
        let (left, right) = images.split_at(rows * inner);
        for_each_index(rows.div_ceil(ROW_GROUP) * columns, self.parallel, &|task| {
            let (first, j) = (task / columns * ROW_GROUP, task % columns);
            for i in first..rows.min(first + ROW_GROUP) {
                let pair =
                    |k: usize| Some([left[i * inner + k].get()?, right[k * columns + j].get()?]);
                let pairs: Vec<_> = (0..inner).filter_map(pair).collect();
                if !pairs.is_empty() {
                    (self.write)(i, j, scheme.dot(&pairs, window.clone()));
                }
            }
        });
    }
}
