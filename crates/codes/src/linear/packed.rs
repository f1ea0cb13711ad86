//! The parity checks of a binary code, 64 to a machine word.

use agcodes_field::Field;

pub(crate) fn pack<F: Field>(field: &F, symbols: &[F::Element]) -> Vec<u64> {
    let mut bits = vec![0; symbols.len().div_ceil(64)];
    field.pack_bits(symbols, &mut bits);
    bits
}

pub(crate) fn unpack<F: Field>(field: &F, bits: &[u64], count: usize) -> Vec<F::Element> {
    let mut symbols = vec![field.zero(); count];
    field.unpack_bits(bits, &mut symbols);
    symbols
}

/// The syndrome of each position of a binary code in standard form.
#[derive(Debug)]
pub(super) struct PackedChecks {
    /// The words in a syndrome.
    width: usize,
    /// The syndromes of the information positions, in their order.
    rows: Vec<u64>,
    /// For each position, its index among the information positions followed by the redundant ones.
    indices: Vec<u32>,
    dimension: usize,
}

impl PackedChecks {
    pub(super) fn new(information: &[usize], redundant: &[usize], rows: Vec<u64>) -> Self {
        let mut indices = vec![0; information.len() + redundant.len()];
        for (index, &position) in information.iter().chain(redundant).enumerate() {
            indices[position] = index as u32;
        }
        Self { width: redundant.len().div_ceil(64), rows, indices, dimension: information.len() }
    }

    pub(super) fn parity(&self, message: &[u64]) -> Vec<u64> {
        let mut sum = vec![0; self.width];
        for_each_one(message, |index| self.add_row(&mut sum, index));
        sum
    }

    pub(super) fn syndrome(&self, word: &[u64]) -> Vec<u64> {
        let mut sum = vec![0; self.width];
        for_each_one(word, |position| {
            let index = self.indices[position] as usize;
            match index.checked_sub(self.dimension) {
                Some(check) => sum[check / 64] ^= 1 << (check % 64),
                None => self.add_row(&mut sum, index),
            }
        });
        sum
    }

    #[inline]
    fn add_row(&self, sum: &mut [u64], index: usize) {
        for (sum, word) in sum.iter_mut().zip(&self.rows[index * self.width..][..self.width]) {
            *sum ^= word;
        }
    }
}

#[inline]
fn for_each_one(bits: &[u64], mut visit: impl FnMut(usize)) {
    for (i, mut word) in bits.iter().copied().enumerate() {
        while word != 0 {
            visit(64 * i + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}
