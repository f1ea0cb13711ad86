//! Products and what is built from them. A method's time is its count of operations, at these prices
//! and those of the field. The `products` benchmark prints each estimate beside the measured time.

/// One call of a bulk operation, in nanoseconds.
pub(crate) const CALL_TIME: f64 = 20.0;
/// Handing one coefficient of a product to its entry.
pub(crate) const DELIVERY_TIME: f64 = 0.1;
/// Moving one coefficient between a polynomial and a coefficient matrix.
pub(crate) const GATHER_TIME: f64 = 0.8;
/// Passing one coefficient to or from a label.
pub(crate) const LABEL_TIME: f64 = 1.3;
/// Setting up a product by evaluation, and each of its levels.
pub(crate) const EVALUATION_SETUP_TIME: f64 = 1500.0;
/// Setting up one transform.
pub(crate) const TRANSFORM_SETUP_TIME: f64 = 250.0;
/// No product by transforms is quicker.
pub(crate) const LEAST_FOURIER_TIME: f64 = 1500.0;
/// Shorter work does not repay waking threads.
pub(crate) const PARALLEL_TIME: f64 = 1e6;

/// What a Fourier transform spends on each point.
pub(crate) struct PointTimes {
    pub(crate) each_level: f64,
    pub(crate) once: f64,
    /// A pointwise product and sum.
    pub(crate) product: f64,
}

/// Modulo primes of 30 and 50 bits, and in GF(2^64), on the fastest kernels.
pub(crate) const PRIME_POINT: PointTimes = PointTimes { each_level: 0.09, once: 0.4, product: 0.2 };
pub(crate) const WIDE_PRIME_POINT: PointTimes =
    PointTimes { each_level: 0.07, once: 0.6, product: 0.12 };
/// Modulo primes of 50 bits, in floating point.
pub(crate) const REAL_PRIME_POINT: PointTimes =
    PointTimes { each_level: 0.14, once: 0.5, product: 0.25 };
pub(crate) const BINARY_POINT: PointTimes =
    PointTimes { each_level: 0.52, once: 0.6, product: 0.6 };

/// A factor shorter than this is always multiplied by the field's quadratic kernel.
pub(crate) const SHORT_FACTOR: usize = 16;
/// From factors of this many vectors on, three half products beat four.
pub(crate) const KARATSUBA_VECTORS: usize = 16;
/// From this many rows and columns, transformed matrices are multiplied a few points at a time.
pub(crate) const DENSE_MATRIX_SIZE: usize = 12;
/// Over GF(2), factors of this many terms are multiplied in packed bits...
pub(crate) const LEAST_PACKED_FACTOR: usize = 24;
/// ...unless transforms are quicker than Karatsuba's method at this price for a product of words.
pub(crate) const WORD_PRODUCT_TIME: f64 = 0.3;
/// Packing and unpacking, once and for each coefficient.
pub(crate) const PACKING_TIME: [f64; 2] = [80.0, 0.03];
/// The most points of a dense Vandermonde matrix in a product.
pub(crate) const MAX_DENSE_POINTS: u64 = 63;
/// The largest characteristic for which the additive transform beats a dense one.
pub(crate) const MAX_ADDITIVE_RADIX: u64 = 13;

/// The bounds on a field's *crossover*: the length at which its quadratic kernel costs as much as
/// transforms. The recursive algorithms end at multiples of it.
pub(crate) const LEAST_CROSSOVER: usize = 32;
pub(crate) const MOST_CROSSOVER: usize = 2048;
/// Quotients and divisors below this length never repay an inverse series. One that is used only
/// once also needs products past their crossover.
pub(crate) const NEWTON_CUTOFF: usize = 48;
/// A gcd without cofactors takes plain steps up to this many crossovers.
pub(crate) const PLAIN_GCD_CROSSOVERS: usize = 16;
