//! Number-theoretic transforms modulo one prime.

use std::sync::{Arc, Mutex, PoisonError};

use agcodes_field::Barrett;

use super::kernel::{Prime, PrimeKernel, Real, Residue, Step, Twiddles};
use super::truncated::{Relation, Tree};

/// Tables for more primes than this are dropped, so that a loop over fields keeps none for long.
const CACHED_PRIMES: usize = 32;

/// A word with the primes for which it serves.
pub(super) trait Family: Residue {
    /// The largest with roots of unity of order [`MAX_POINTS`](super::prime::MAX_POINTS) or more.
    const PRIMES: &[u64];

    fn cache() -> &'static Mutex<Vec<Arc<Tables<Self>>>>;

    /// A congruent word below four times `prime`, which is one of [`PRIMES`](Self::PRIMES).
    fn shrink(n: u64, prime: &Barrett) -> Self;
}

impl Family for u32 {
    const PRIMES: &[u64] = &[
        998_244_353,
        897_581_057,
        880_803_841,
        754_974_721,
        645_922_817,
        595_591_169,
        469_762_049,
        377_487_361,
    ];

    fn cache() -> &'static Mutex<Vec<Arc<Tables<u32>>>> {
        static CACHE: Mutex<Vec<Arc<Tables<u32>>>> = Mutex::new(Vec::new());
        &CACHE
    }

    #[inline(always)]
    fn shrink(n: u64, prime: &Barrett) -> u32 {
        prime.rem(n) as u32
    }
}

impl Family for u64 {
    const PRIMES: &[u64] = &[
        1_125_872_257_990_657,
        1_125_871_452_684_289,
        1_125_860_446_830_593,
        1_125_845_146_009_601,
    ];

    fn cache() -> &'static Mutex<Vec<Arc<Tables<u64>>>> {
        static CACHE: Mutex<Vec<Arc<Tables<u64>>>> = Mutex::new(Vec::new());
        &CACHE
    }

    /// Each prime is within 2^36 of 2^50.
    #[inline(always)]
    fn shrink(n: u64, prime: &Barrett) -> u64 {
        n - (n >> 50) * prime.divisor()
    }
}

impl Family for Real {
    const PRIMES: &[u64] = u64::PRIMES;

    fn cache() -> &'static Mutex<Vec<Arc<Tables<Real>>>> {
        static CACHE: Mutex<Vec<Arc<Tables<Real>>>> = Mutex::new(Vec::new());
        &CACHE
    }

    #[inline(always)]
    fn shrink(n: u64, prime: &Barrett) -> Real {
        Real::narrow(u64::shrink(n, prime))
    }
}

/// What the transforms modulo one prime need.
pub(super) struct Tables<W> {
    prime: Prime<W>,
    pub(super) modulus: Barrett,
    /// Node `j` is the modulus `x^n - w_j^2`; here are the `w_j` and their inverses.
    twiddles: [Twiddles<W>; 2],
    /// The inverses of the family's primes, for the Chinese remainder theorem.
    pub(super) inverses: Vec<u64>,
}

impl<W: Family> Tables<W> {
    fn new(p: u64, nodes: usize) -> Self {
        let (prime, modulus) = (Prime::new(p), Barrett::new(p));
        let non_square = (2..p).find(|&g| modulus.pow(g, p / 2) != 1).expect("p is odd");
        let mut twiddles = [Twiddles::default(), Twiddles::default()];
        for (table, g) in twiddles.iter_mut().zip([non_square, modulus.pow(non_square, p - 2)]) {
            table.factors.push(W::narrow(1));
            while let count = table.factors.len()
                && count < nodes
            {
                let root = modulus.pow(g, (p - 1) / (4 * count as u64));
                for j in 0..count {
                    table.factors.push(W::narrow(modulus.mul(table.factors[j].into(), root)));
                }
            }
            table.quotients = table.factors.iter().map(|&w| prime.quotient(w)).collect();
        }
        let inverses = W::PRIMES.iter().map(|&other| modulus.pow(other, p - 2)).collect();
        Self { prime, modulus, twiddles, inverses }
    }

    fn cached(p: u64, nodes: usize) -> Arc<Self> {
        let mut cache = W::cache().lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(at) = cache.iter().position(|tables| tables.modulus.divisor() == p) {
            if cache[at].twiddles[0].factors.len() >= nodes {
                return Arc::clone(&cache[at]);
            }
            cache.swap_remove(at);
        } else if cache.len() >= CACHED_PRIMES {
            cache.clear();
        }
        let tables = Arc::new(Self::new(p, nodes));
        cache.push(Arc::clone(&tables));
        tables
    }
}

pub(super) struct Transform<W> {
    kernel: PrimeKernel<W>,
    pub(super) tables: Arc<Tables<W>>,
    /// Undoes the factors that the pointwise products and the inverse transform leave.
    pub(super) correction: u64,
}

impl<W: Family> Transform<W> {
    pub(super) fn new(kernel: PrimeKernel<W>, p: u64, size: usize) -> Self {
        let tables = Tables::cached(p, size / 2);
        let correction = match W::IS_MONTGOMERY {
            true => tables.modulus.rem((1 << W::PRODUCT_BITS) / size as u64),
            false => p - (p - 1) / size as u64,
        };
        Self { kernel, tables, correction }
    }
}

impl<W: Family> Tree for Transform<W> {
    type Word = W;

    fn run(&self, step: Step<'_, W>) {
        (self.kernel)(self.tables.prime, step);
    }

    fn twiddles(&self) -> [&Twiddles<W>; 2] {
        self.tables.twiddles.each_ref()
    }

    fn factors(&self, relation: Relation, node: usize) -> [W; 2] {
        let (modulus, w) = (&self.tables.modulus, self.tables.twiddles[0].factors[node].into());
        let p = modulus.divisor();
        let factors = match relation {
            Relation::HighToRight => [p - w, 1],
            Relation::LowToLeft => [p.div_ceil(2), modulus.mul(p.div_ceil(2), w)],
            Relation::LeftToLow => [2, p - w],
        };
        factors.map(W::narrow)
    }
}
