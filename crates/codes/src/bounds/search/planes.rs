//! Words over any finite field, sliced into planes of bits.
//!
//! A symbol is the digits of its label, each in binary. Each of those bits has a plane, and a
//! machine word holds one plane of 64 positions. Two symbols are equal when all their bits are, so
//! a distance takes one XOR for each plane and one population count, whatever the field.

use agcodes_field::{Field, Matrix};

/// The number of words that a [`Table`] keeps side by side, for the lanes of a vector.
pub(super) const LANES: usize = 8;

/// A sliced word is `groups` runs of `planes()` machine words.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) prime: u64,
    pub(super) digits: usize,
    /// The bits of a digit.
    bits: usize,
    pub(super) groups: usize,
}

impl Shape {
    pub(super) fn new(prime: u64, digits: u32, length: usize) -> Self {
        let bits = (prime - 1).ilog2() as usize + 1;
        Self { prime, digits: digits as usize, bits, groups: length.div_ceil(64).max(1) }
    }

    pub(super) fn order(&self) -> u64 {
        self.prime.pow(self.digits as u32)
    }

    pub(super) fn planes(&self) -> usize {
        self.digits * self.bits
    }

    /// The machine words in a sliced word.
    pub(super) fn size(&self) -> usize {
        self.groups * self.planes()
    }

    /// The operations in [`add`](Self::add), where a comparison has [`size`](Self::size).
    pub(super) fn addition_work(&self) -> u64 {
        self.size() as u64 * if self.prime == 2 { 8 } else { 64 }
    }

    fn slice(&self, labels: &[u64], word: &mut [u64]) {
        for (labels, planes) in labels.chunks(64).zip(word.chunks_exact_mut(self.planes())) {
            for (position, mut label) in labels.iter().copied().enumerate() {
                for planes in planes.chunks_exact_mut(self.bits) {
                    let digit;
                    (label, digit) = match self.prime {
                        2 => (label >> 1, label & 1),
                        p => (label / p, label % p),
                    };
                    for (bit, plane) in planes.iter_mut().enumerate() {
                        *plane |= (digit >> bit & 1) << position;
                    }
                }
            }
        }
    }

    /// `sum += term`.
    #[inline]
    pub(super) fn add(&self, sum: &mut [u64], term: &[u64]) {
        if self.prime == 2 {
            for (sum, term) in sum.iter_mut().zip(term) {
                *sum ^= term;
            }
        } else {
            for (sum, term) in sum.chunks_exact_mut(self.bits).zip(term.chunks_exact(self.bits)) {
                add_modulo(sum, term, self.prime);
            }
        }
    }

    /// `sum += times · term`.
    pub(super) fn add_multiple(&self, sum: &mut [u64], term: &[u64], mut times: u64) {
        let mut power = term.to_vec();
        while times > 0 {
            if times & 1 == 1 {
                self.add(sum, &power);
            }
            let copy = power.clone();
            self.add(&mut power, &copy);
            times >>= 1;
        }
    }

    /// The positions at which two words differ.
    pub(super) fn differences(&self, a: &[u64], b: &[u64]) -> Vec<usize> {
        let (planes, mut positions) = (self.planes(), Vec::new());
        for group in 0..self.groups {
            let mask = (group * planes..(group + 1) * planes).fold(0, |mask, i| mask | a[i] ^ b[i]);
            positions
                .extend((0..64).filter(|bit| mask >> bit & 1 == 1).map(|bit| 64 * group + bit));
        }
        positions
    }
}

/// Adds 64 pairs of binary numbers below `p` by a ripple carry, and subtracts `p` where that fits.
#[inline]
fn add_modulo(sum: &mut [u64], term: &[u64], p: u64) {
    let plane_of_p = |bit: usize| 0u64.wrapping_sub(p >> bit & 1);
    let (mut carry, mut is_below) = (0, 0);
    for (bit, (a, &b)) in sum.iter_mut().zip(term).enumerate() {
        (*a, carry) = (*a ^ b ^ carry, *a & b | (*a ^ b) & carry);
        is_below = !*a & plane_of_p(bit) | !(*a ^ plane_of_p(bit)) & is_below;
    }
    let (reduce, mut borrow) = (carry | !is_below, 0);
    for (bit, a) in sum.iter_mut().enumerate() {
        let b = plane_of_p(bit) & reduce;
        (*a, borrow) = (*a ^ b ^ borrow, !*a & b | !(*a ^ b) & borrow);
    }
}

/// The rows of a matrix times 1, a, a², …, which span its row space over the prime field.
pub(super) struct Generators {
    pub(super) shape: Shape,
    words: Vec<u64>,
}

impl Generators {
    pub(super) fn new<F: Field>(matrix: &Matrix<F>) -> Self {
        let field = matrix.field();
        let shape = Shape::new(field.characteristic(), field.degree(), matrix.column_count());
        let mut words = vec![0; matrix.row_count() * shape.digits * shape.size()];
        let (mut row, mut labels) = (Vec::new(), vec![0; matrix.column_count()]);
        for (i, word) in words.chunks_exact_mut(shape.size()).enumerate() {
            match i % shape.digits {
                0 => matrix.row(i / shape.digits).clone_into(&mut row),
                _ => field.scale(&mut row, field.generator()),
            }
            for (label, &symbol) in labels.iter_mut().zip(&row) {
                *label = field.label(symbol);
            }
            shape.slice(&labels, word);
        }
        Self { shape, words }
    }

    /// The operations of [`new`](Self::new).
    pub(super) fn work(shape: Shape, rows: usize) -> f64 {
        (rows * shape.digits * shape.size()) as f64 * 1024.0
    }

    pub(super) fn count(&self) -> usize {
        self.words.len() / self.shape.size()
    }

    /// Row `index / digits` times a to the power `index % digits`.
    pub(super) fn get(&self, index: usize) -> &[u64] {
        &self.words[index * self.shape.size()..][..self.shape.size()]
    }

    /// Appends to `words`, which is a group, its cosets by the multiples of one generator.
    pub(super) fn extend_span(&self, words: &mut Vec<u64>, index: usize) {
        let (size, before) = (self.shape.size(), words.len());
        for start in (0..before * (self.shape.prime as usize - 1)).step_by(size) {
            words.extend_from_within(start..start + size);
            self.shape.add(&mut words[before + start..], self.get(index));
        }
    }
}

/// Sliced words in blocks of [`LANES`], with the same machine word of each side by side.
pub(super) struct Table {
    size: usize,
    blocks: Vec<Lanes>,
}

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Lanes(pub(super) [u64; LANES]);

impl Table {
    /// The last block is filled up with the first word.
    pub(super) fn new(words: &[u64], size: usize) -> Self {
        let count = words.len() / size;
        let mut blocks = Vec::with_capacity(count.div_ceil(LANES) * size);
        for first in (0..count).step_by(LANES) {
            let indices: [usize; LANES] =
                std::array::from_fn(|lane| if first + lane < count { first + lane } else { 0 });
            blocks.extend((0..size).map(|i| Lanes(indices.map(|index| words[index * size + i]))));
        }
        Self { size, blocks }
    }

    /// The blocks that hold the words `from..to`; `from` begins a block.
    #[inline]
    pub(super) fn blocks(&self, from: usize, to: usize) -> &[Lanes] {
        &self.blocks[from / LANES * self.size..to.div_ceil(LANES) * self.size]
    }

    pub(super) fn word(&self, index: usize) -> Vec<u64> {
        let block = &self.blocks[index / LANES * self.size..][..self.size];
        block.iter().map(|lanes| lanes.0[index % LANES]).collect()
    }
}
