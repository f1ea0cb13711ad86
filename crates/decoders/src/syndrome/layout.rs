//! The way from a code's words to the vectors that its syndromes are taken of, and back.

use agcodes_codes::{AgCode, Code};
use agcodes_field::Field;

use crate::DecoderError;

/// The kernels work in whole blocks of this many elements, so rows are padded with zeros to save
/// them a partial one.
pub(super) const BLOCK: usize = 32;

/// Makes `buffer` hold `len` copies of `value`, in the memory that it has.
pub(super) fn refill<T: Clone>(buffer: &mut Vec<T>, len: usize, value: T) {
    buffer.clear();
    buffer.resize(len, value);
}

/// Some positions of a code in a new order, each weighted by the dual code's multiplier.
pub(super) struct Layout<F: Field> {
    field: F,
    positions: Vec<usize>,
    /// The multipliers and their inverses, unless all are 1.
    weights: Option<[Vec<F::Element>; 2]>,
}

impl<F: Field> Layout<F> {
    pub(super) fn new(code: &AgCode<F>, positions: Vec<usize>) -> Result<Self, DecoderError> {
        let (field, dual) = (code.field().clone(), code.dual()?);
        let multipliers: Vec<_> =
            positions.iter().map(|&position| dual.multipliers()[position]).collect();
        let weights = multipliers.iter().any(|&multiplier| multiplier != field.one()).then(|| {
            let inverses = multipliers
                .iter()
                .map(|&m| field.inv(m).expect("multipliers are not zero"))
                .collect();
            [multipliers, inverses]
        });
        Ok(Self { field, positions, weights })
    }

    /// Makes `vector` the weighted symbols at the positions.
    pub(super) fn gather(&self, vector: &mut Vec<F::Element>, symbols: &[F::Element]) {
        vector.clear();
        vector.extend(self.positions.iter().map(|&position| symbols[position]));
        if let Some([multipliers, _]) = &self.weights {
            self.field.mul_assign(vector, multipliers);
        }
    }

    /// `symbols` less the word that gathers to `error`.
    pub(super) fn corrected(
        &self,
        symbols: &[F::Element],
        error: &mut [F::Element],
    ) -> Vec<F::Element> {
        if let Some([_, inverses]) = &self.weights {
            self.field.mul_assign(error, inverses);
        }
        let mut word = symbols.to_vec();
        for (&position, &symbol) in self.positions.iter().zip(&*error) {
            word[position] = self.field.sub(word[position], symbol);
        }
        word
    }
}
