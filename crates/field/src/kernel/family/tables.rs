//! Layouts of tables, and a reduction, that several families share.

use crate::Word;
use crate::kernel::Scalar;
use crate::kernel::Tables;
use crate::kernel::vector::Vector;

/// Finds an element's entry in the table of multipliers. One-byte words are their own indices.
/// Two-byte words, whose radix must be above p, go by label: their gaps would crowd cache sets.
#[derive(Clone, Copy)]
pub(super) struct MultiplierIndex {
    labels: *const u16,
    last_word: usize,
}

impl MultiplierIndex {
    /// A table with `size` bytes for every index, which `fill` writes for each element.
    #[inline(never)]
    pub(super) fn tabulate<W: Word>(
        scalar: &Scalar<W>,
        size: usize,
        fill: &dyn Fn(W, &mut [u8]),
    ) -> Vec<u8> {
        assert!(W::BITS == 8 || (W::BITS == 16 && !scalar.labels.is_empty()));
        let mut table = vec![0; size * if W::BITS == 8 { 256 } else { scalar.order as usize }];
        for label in 0..scalar.order {
            let c = scalar.word(label);
            let index = if W::BITS == 8 { c.wide() } else { label };
            fill(c, &mut table[index as usize * size..][..size]);
        }
        table
    }

    #[inline(always)]
    pub(super) fn new<W: Word>(scalar: &Scalar<W>) -> Self {
        let labels = &scalar.labels;
        Self { labels: labels.as_ptr().cast(), last_word: labels.len().saturating_sub(1) }
    }

    /// An index that has an entry, whatever the word of `BYTES` bytes.
    #[inline(always)]
    pub(super) fn get<const BYTES: usize>(self, word: usize) -> usize {
        if BYTES == 1 {
            return word % 256;
        }
        // SAFETY: `tabulate` has checked that two-byte words have a table of labels.
        unsafe { *self.labels.add(word.min(self.last_word)) }.into()
    }
}

/// For each one-byte word, a lookup for each nibble of the other factor.
#[derive(Clone, Copy)]
pub(super) struct NibbleTables(*const [[u8; 16]; 2]);

impl NibbleTables {
    /// The multipliers, from the entry for a word, the place of a nibble and its value.
    pub(super) fn tabulate<W: Word>(
        scalar: &Scalar<W>,
        entry: &dyn Fn(W, usize, u64) -> u64,
    ) -> Vec<u8> {
        MultiplierIndex::tabulate(scalar, 32, &|c, bytes| {
            for (i, byte) in bytes.iter_mut().enumerate() {
                *byte = entry(c, i / 16, i as u64 % 16) as u8;
            }
        })
    }

    #[inline(always)]
    pub(super) fn new(tables: &Tables) -> Self {
        Self(tables.multipliers.as_ptr().cast())
    }

    #[inline(always)]
    pub(super) fn get<V: Vector>(self, word: usize) -> [V; 2] {
        // SAFETY: there are 256 entries, and they outlive the kernel's call.
        let [low, high] = unsafe { &*self.0.add(word % 256) };
        [V::table(low), V::table(high)]
    }
}

/// The constant that [`Modulus16::new`] takes.
pub(super) fn reciprocal16(p: u64) -> u32 {
    (1 << 16) / p as u32
}

/// Barrett reduction of 16-bit lanes modulo a prime below 256.
#[derive(Clone, Copy)]
pub(super) struct Modulus16<V> {
    pub(super) p: V,
    reciprocal: V,
}

impl<V: Vector> Modulus16<V> {
    #[inline(always)]
    pub(super) fn new(p: u64, reciprocal: u32) -> Self {
        Self { p: V::splat16(p as u16), reciprocal: V::splat16(reciprocal as u16) }
    }

    /// A congruent value below 2p.
    #[inline(always)]
    pub(super) fn shrink(&self, x: V) -> V {
        x.sub16(x.mul_high16(self.reciprocal).mul_low16(self.p))
    }

    /// The residue of a value below 2p.
    #[inline(always)]
    pub(super) fn correct(&self, x: V) -> V {
        x.min16(x.sub16(self.p))
    }

    #[inline(always)]
    pub(super) fn reduce(&self, x: V) -> V {
        self.correct(self.shrink(x))
    }
}
