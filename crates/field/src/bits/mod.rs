//! GF(2) in packed bits: polynomial products and remainders, and echelon forms.
//!
//! Bit i of a slice is bit i mod 64 of word i / 64, and is the coefficient of x^i.
//! [`Field::pack_bits`](crate::Field::pack_bits) and
//! [`Field::unpack_bits`](crate::Field::unpack_bits) convert. Matrices and polynomials over GF(2)
//! come here by themselves.
//!
//! ```
//! use agcodes_field::bits::{BitModulus, add_product};
//!
//! // (x^3 + x + 1)(x^2 + 1) + x
//! let (mut sum, mut rest) = ([0b10], [0]);
//! add_product(&mut sum, &[0b1011], &[0b101]);
//! BitModulus::new(&[0b1011], 6).ok_or("zero")?.remainder(&sum, &mut rest);
//! assert_eq!((sum, rest), ([0b100101], [0b10]));
//! # Ok::<(), &str>(())
//! ```

mod echelon;
#[allow(unsafe_code)]
mod kernel;
#[cfg(test)]
mod tests;

pub(crate) use echelon::BitMatrix;
pub(crate) use kernel::Kernels;
pub use kernel::word_product;

use self::kernel::{BASE_WORDS, BLOCK_WORDS, Division, GROUP};

/// A table of remainders with more words than this is slower than long division.
const MAX_TABLE_WORDS: usize = 1 << 18;

/// Adds the product of `a` and `b` to `target`, and drops the words past its end. For n words it
/// takes O(n^1.59) carry-less products, by Karatsuba's method.
pub fn add_product(target: &mut [u64], a: &[u64], b: &[u64]) {
    Kernels::active().add_product(target, a, b);
}

impl Kernels {
    fn add_product(&self, target: &mut [u64], a: &[u64], b: &[u64]) {
        let (a, b) = (&a[..a.len().min(target.len())], &b[..b.len().min(target.len())]);
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if let Some(block) = self.block
            && (BLOCK_WORDS / 2..=BLOCK_WORDS).contains(&short.len())
        {
            let padded = |words: &[u64]| {
                words
                    .first_chunk()
                    .copied()
                    .unwrap_or_else(|| std::array::from_fn(|i| words.get(i).copied().unwrap_or(0)))
            };
            let short = padded(short);
            for (i, piece) in long.chunks(BLOCK_WORDS).enumerate() {
                add(&mut target[i * BLOCK_WORDS..], &block(&short, &padded(piece)));
            }
            return;
        }
        if short.len() <= self.karatsuba_words {
            for (i, piece) in long.chunks(BASE_WORDS).enumerate() {
                (self.product)(&mut target[i * BASE_WORDS..], short, piece);
            }
            return;
        }
        let half = long.len().div_ceil(2);
        let (a0, a1) = long.split_at(half);
        if short.len() <= half {
            self.add_product(target, a0, short);
            return self.add_product(&mut target[half..], a1, short);
        }
        let (b0, b1) = short.split_at(half);
        let mut scratch = vec![0; 2 * half];
        for (offset, a, b) in [(0, a0, b0), (half, a1, b1)] {
            scratch.fill(0);
            self.add_product(&mut scratch, a, b);
            add(target.get_mut(2 * offset..).unwrap_or_default(), &scratch);
            add(&mut target[half..], &scratch);
        }
        let (a_sum, b_sum) = scratch.split_at_mut(half);
        for (sum, low, high) in [(&mut *a_sum, a0, a1), (&mut *b_sum, b0, b1)] {
            sum.copy_from_slice(low);
            add(sum, high);
        }
        self.add_product(&mut target[half..], a_sum, b_sum);
    }
}

/// Adds as many words as both have.
#[inline(always)]
fn add(y: &mut [u64], x: &[u64]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y ^= x;
    }
}

/// The 64 bits from bit `start` on, with zeros past the end.
#[inline(always)]
fn word_at(bits: &[u64], start: usize) -> u64 {
    let word = |i| u128::from(bits.get(start / 64 + i).copied().unwrap_or(0));
    ((word(0) | word(1) << 64) >> (start % 64)) as u64
}

/// A nonzero polynomial over GF(2), prepared for many remainders.
#[derive(Clone, Debug)]
pub struct BitModulus {
    kernels: &'static Kernels,
    divisor: Vec<u64>,
    degree: usize,
    /// The quotient of x^(degree + 64), without its leading term.
    reciprocal: u64,
    /// Row j has word j of the remainders of 1, x^64, x^128, …, and `reach` entries.
    table: Vec<u64>,
    reach: usize,
}

impl BitModulus {
    /// Prepares for dividends of up to `longest` bits, or gives `None` if `divisor` is zero.
    pub fn new(divisor: &[u64], longest: usize) -> Option<Self> {
        Self::with_kernels(Kernels::active(), divisor, longest)
    }

    fn with_kernels(kernels: &'static Kernels, divisor: &[u64], longest: usize) -> Option<Self> {
        let top = divisor.iter().rposition(|&word| word != 0)?;
        let (divisor, degree) =
            (divisor[..=top].to_vec(), 64 * top + divisor[top].ilog2() as usize);
        // The quotient depends on the 64 terms below the leading one alone.
        let below = match degree.checked_sub(64) {
            Some(start) => word_at(&divisor, start),
            None => (u128::from(divisor[0]) << (64 - degree)) as u64,
        };
        let (mut reciprocal, mut rest) = (0, below);
        for _ in 0..64 {
            let bit = rest >> 63;
            (reciprocal, rest) = (reciprocal << 1 | bit, rest << 1 ^ (bit * below));
        }
        let mut modulus =
            Self { kernels, divisor, degree, reciprocal, table: Vec::new(), reach: 0 };
        let (words, reach) = (modulus.words(), longest.div_ceil(64).next_multiple_of(GROUP));
        if words.saturating_mul(reach) <= MAX_TABLE_WORDS {
            let (mut table, mut power) = (vec![0; words * reach], vec![1]);
            for i in 0..reach {
                power.resize(words + 1, 0);
                (kernels.divide)(&modulus.division(), &mut power);
                for j in 0..words {
                    table[j * reach + i] = power[j];
                }
                power.insert(0, 0);
            }
            (modulus.table, modulus.reach) = (table, reach);
        }
        Some(modulus)
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The number of words in a remainder.
    pub fn words(&self) -> usize {
        self.degree.div_ceil(64)
    }

    /// Writes the remainder of `dividend`, by one carry-less product for each pair of its words
    /// and the remainder's. It allocates only past the prepared length, or a table of 2 MB.
    ///
    /// # Panics
    /// Unless `remainder` has [`words`](Self::words) words.
    pub fn remainder(&self, dividend: &[u64], remainder: &mut [u64]) {
        assert_eq!(remainder.len(), self.words(), "the remainder has the wrong number of words");
        if (1..=self.reach).contains(&dividend.len()) && self.degree > 0 {
            return (self.kernels.remainder)(&self.division(), dividend, remainder);
        }
        let mut work = dividend.to_vec();
        work.resize(work.len().max(remainder.len()), 0);
        (self.kernels.divide)(&self.division(), &mut work);
        remainder.copy_from_slice(&work[..remainder.len()]);
    }

    fn division(&self) -> Division<'_> {
        let Self { ref divisor, degree, reciprocal, ref table, reach, .. } = *self;
        Division { divisor, degree, reciprocal, table, reach }
    }
}
