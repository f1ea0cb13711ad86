//! The words that hold residues.

pub(in super::super) trait Residue:
    Copy + Default + Into<u64> + Send + Sync + 'static
{
    /// The bits that a product reads. Primes have two fewer.
    const PRODUCT_BITS: u32;
    /// Whether a sum of products comes out divided by `2^PRODUCT_BITS`.
    const IS_MONTGOMERY: bool = true;

    fn narrow(value: u64) -> Self;

    /// The companion with which Shoup's method multiplies by this word modulo `p`.
    #[inline(always)]
    fn quotient(self, p: Self) -> Self {
        Self::narrow(
            ((u128::from(self.into()) << Self::PRODUCT_BITS) / u128::from(p.into())) as u64,
        )
    }
}

impl Residue for u32 {
    const PRODUCT_BITS: u32 = 32;

    #[inline(always)]
    fn narrow(value: u64) -> u32 {
        value as u32
    }
}

impl Residue for u64 {
    const PRODUCT_BITS: u32 = 52;

    #[inline(always)]
    fn narrow(value: u64) -> u64 {
        value
    }
}

/// An integer in floating point.
#[derive(Debug, Clone, Copy, Default)]
#[repr(transparent)]
pub(in super::super) struct Real(pub(super) f64);

/// From here to its double, the low bits of a float count integers. Conversions that go this way are
/// vectorised.
const UNITS: f64 = (1u64 << 52) as f64;

impl Residue for Real {
    const PRODUCT_BITS: u32 = 52;
    const IS_MONTGOMERY: bool = false;

    #[inline(always)]
    fn narrow(value: u64) -> Self {
        Self(f64::from_bits(UNITS.to_bits() | value) - UNITS)
    }

    #[inline(always)]
    fn quotient(self, p: Self) -> Self {
        Self(self.0 / p.0)
    }
}

impl From<Real> for u64 {
    /// The word must be fully reduced.
    #[inline(always)]
    fn from(word: Real) -> u64 {
        (word.0 + UNITS).to_bits() ^ UNITS.to_bits()
    }
}
