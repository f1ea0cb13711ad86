//! Echelon forms over GF(2), by the method of the four Russians.
//!
//! The columns are cleared 64 at a time. Their pivots are found on one word of each row, and one
//! pass over the matrix then adds to every row its combination of the pivot rows, from tables of the
//! combinations of eight.

use super::{Kernels, add};
use crate::KernelPath;

const BLOCK_WORDS: usize = 8;

/// A cache line of one row.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Block([u64; BLOCK_WORDS]);

/// For each byte of a mask, the sums of the rows that it can select.
pub(super) struct Tables(Vec<[Block; 256]>);

impl Tables {
    #[inline(always)]
    pub(super) fn combine(&mut self, sources: &[Block], masks: &[u64], rows: &mut [Block]) {
        let tables: &mut [_; 8] = self.0.first_chunk_mut().expect("one for each byte");
        // Entry 0 stays zero, and masks select no missing source.
        for (table, sources) in tables.iter_mut().zip(sources.chunks(8)) {
            for (bit, source) in sources.iter().enumerate() {
                let (known, new) = table.split_at_mut(1 << bit);
                for (new, mut sum) in new.iter_mut().zip(known.iter().copied()) {
                    add(&mut sum.0, &source.0);
                    *new = sum;
                }
            }
        }
        for (row, mask) in rows.iter_mut().zip(masks) {
            let mut sum = row.0;
            for (table, byte) in tables.iter().zip(mask.to_le_bytes()) {
                add(&mut sum, &table[usize::from(byte)].0);
            }
            row.0 = sum;
        }
    }
}

/// A matrix over GF(2), in strips of one block, so that a pass over the rows reads memory in order.
pub(crate) struct BitMatrix {
    rows: usize,
    words: usize,
    blocks: Vec<Block>,
}

impl BitMatrix {
    /// `fill` writes the words of each row.
    pub(crate) fn new(rows: usize, columns: usize, fill: &dyn Fn(usize, &mut [u64])) -> Self {
        let (words, strips) = (columns.div_ceil(64), columns.div_ceil(64 * BLOCK_WORDS));
        let (mut blocks, mut row) =
            (vec![Block::default(); strips * rows], vec![[0; BLOCK_WORDS]; strips]);
        for i in 0..rows {
            fill(i, &mut row.as_flattened_mut()[..words]);
            for (strip, &block) in row.iter().enumerate() {
                blocks[strip * rows + i] = Block(block);
            }
        }
        Self { rows, words, blocks }
    }

    pub(crate) fn for_each_row(&self, visit: &mut dyn FnMut(usize, &[u64])) {
        let mut row = Vec::new();
        for i in 0..self.rows {
            row.clear();
            for strip in self.blocks.chunks_exact(self.rows) {
                row.extend_from_slice(&strip[i].0);
            }
            visit(i, &row[..self.words]);
        }
    }

    /// Brings the matrix to row echelon form, and returns the pivot columns.
    pub(crate) fn echelonize(&mut self, reduced: bool, path: KernelPath) -> Vec<usize> {
        let (rows, combine) = (self.rows, Kernels::on(path).combine);
        let mut tables = Tables(vec![[Block::default(); 256]; 8]);
        let (mut pivots, mut masks) = (Vec::new(), vec![0; rows]);
        for word in 0..self.words {
            let (top, first_block) = (pivots.len(), word / BLOCK_WORDS * rows);
            let (leading, combinations) = self.choose_pivots(word, top);
            if leading == 0 {
                continue;
            }
            let mut by_byte = [[0; 256]; 8];
            for (table, combinations) in by_byte.iter_mut().zip(combinations.chunks(8)) {
                for byte in 1..256usize {
                    table[byte] =
                        table[byte & (byte - 1)] ^ combinations[byte.trailing_zeros() as usize];
                }
            }
            let changed = if reduced { 0 } else { top }..rows;
            for i in changed.clone() {
                let bytes = self.word(i, word).to_le_bytes();
                masks[i] = (0..8).fold(0, |mask, k| mask ^ by_byte[k][usize::from(bytes[k])]);
            }
            // A chosen row cancels itself, and becomes the basis row of its place.
            for (place, bit) in (0..64).filter(|bit| leading >> bit & 1 == 1).enumerate() {
                masks[top + place] = combinations[bit] ^ 1 << place;
                pivots.push(64 * word + bit);
            }
            for strip in self.blocks[first_block..].chunks_exact_mut(rows) {
                let sources = strip[top..pivots.len()].to_vec();
                combine(
                    &mut tables,
                    &sources,
                    &masks[changed.clone()],
                    &mut strip[changed.clone()],
                );
            }
        }
        pivots
    }

    fn word(&self, row: usize, word: usize) -> u64 {
        self.blocks[word / BLOCK_WORDS * self.rows + row].0[word % BLOCK_WORDS]
    }

    /// Moves to `top` as many later rows as are independent in this word. Gives the leading bits of
    /// their reduced basis, and for each such bit the combination of those rows that has it.
    fn choose_pivots(&mut self, word: usize, top: usize) -> (u64, [u64; 64]) {
        let (mut leading, mut basis, mut combinations) = (0u64, [0u64; 64], [0; 64]);
        for i in top..self.rows {
            if leading == u64::MAX {
                break;
            }
            let count = leading.count_ones() as usize;
            let (mut value, mut combination) = (self.word(i, word), 1 << count);
            while let bit @ ..64 = (value & leading).trailing_zeros() as usize {
                (value, combination) = (value ^ basis[bit], combination ^ combinations[bit]);
            }
            let bit @ ..64 = value.trailing_zeros() as usize else { continue };
            for (other, its_combination) in basis.iter_mut().zip(&mut combinations) {
                let has_bit = (*other >> bit & 1).wrapping_neg();
                *other ^= value & has_bit;
                *its_combination ^= combination & has_bit;
            }
            (basis[bit], combinations[bit], leading) = (value, combination, leading | 1 << bit);
            for strip in self.blocks.chunks_exact_mut(self.rows).skip(word / BLOCK_WORDS) {
                strip.swap(top + count, i);
            }
        }
        (leading, combinations)
    }
}
