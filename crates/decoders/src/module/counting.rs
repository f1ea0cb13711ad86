//! Counts that need no basis: the coefficients that a module has, and what solving it costs.

use agcodes_codes::AgCode;
use agcodes_curve::Divisor;
use agcodes_field::Field;

use super::has_exact_degrees;
use crate::{DecoderError, check_memory};

/// Lower bounds on the dimensions of a module's blocks, by their degrees.
///
/// They are exact for multiples of the only pole of x, and otherwise come from Riemann's inequality.
#[derive(Clone, Debug)]
pub struct Dimensions {
    genus: i64,
    /// The least pole order in each class modulo N, or none.
    pole_orders: Vec<i64>,
}

impl Dimensions {
    /// The bounds for a module of `code` whose twists are combinations of these `divisors`.
    pub fn new<F: Field>(code: &AgCode<F>, divisors: &[Divisor<F>]) -> Self {
        let mut is_one_point = has_exact_degrees(code);
        for divisor in divisors {
            is_one_point &= divisor.iter().all(|(place, _)| place.is_infinite());
        }
        let orders = if is_one_point { code.curve().integral_basis().weights() } else { &[] };
        Self { genus: code.genus() as i64, pole_orders: orders.to_vec() }
    }

    /// The dimension that a block of this degree has at least.
    pub fn at(&self, degree: i64) -> i64 {
        if self.pole_orders.is_empty() || !(0..2 * self.genus).contains(&degree) {
            return (degree + 1 - self.genus).max(0);
        }
        let below = self.pole_orders.iter().filter(|&&order| order <= degree);
        below.map(|order| (degree - order) / self.pole_orders.len() as i64 + 1).sum()
    }

    /// The least deg A at which blocks with twists of these degrees have more coefficients than
    /// there are `conditions`.
    pub fn least_degree(&self, twists: &[i64], conditions: usize) -> i64 {
        let conditions = conditions.min(1 << 48) as i64;
        let mut low = -twists.iter().copied().max().unwrap_or(0);
        let mut high = low + conditions + self.genus;
        while low < high {
            let middle = low + (high - low) / 2;
            let coefficients: i128 = twists.iter().map(|t| i128::from(self.at(middle + t))).sum();
            if coefficients > conditions.into() { high = middle } else { low = middle + 1 }
        }
        low
    }
}

/// The size of a module with its conditions, which tells what a word will cost before anything is
/// built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    rows: u128,
    conditions: u128,
    element_bytes: u128,
}

/// The table of conditions, a word's residues, and the recursion's bases and their values.
const COPIES_OF_RESIDUES: u128 = 8;

/// The coefficients of each entry of a basis that the point-by-point method holds.
const COEFFICIENTS_OF_A_LEAF: u128 = 64;

impl Size {
    /// The size of a module of `code` with this many blocks and conditions. A condition of order k
    /// at one position counts k times.
    pub fn new<F: Field>(code: &AgCode<F>, blocks: u128, conditions: u128) -> Self {
        let (width, bytes) = (code.curve().degree() as u128, size_of::<F::Element>() as u128);
        Self { rows: blocks.saturating_mul(width), conditions, element_bytes: bytes }
    }

    /// The size with `blocks` times as many blocks and `conditions` times as many conditions.
    #[must_use]
    pub fn times(self, blocks: u128, conditions: u128) -> Self {
        let conditions = self.conditions.saturating_mul(conditions);
        Self { rows: self.rows.saturating_mul(blocks), conditions, ..self }
    }

    /// An estimate of the working memory, in bytes.
    pub fn bytes(self) -> u128 {
        let residues = self.conditions.saturating_mul(COPIES_OF_RESIDUES);
        let row = residues.saturating_add(self.rows.saturating_mul(COEFFICIENTS_OF_A_LEAF));
        row.saturating_mul(self.rows).saturating_mul(self.element_bytes)
    }

    /// The order of magnitude of the field operations for a word: ρ²·σ·log σ for ρ rows and σ
    /// conditions.
    pub fn operations(self) -> f64 {
        let (rows, conditions) = (self.rows as f64, self.conditions as f64);
        rows * rows * conditions * conditions.max(2.0).log2()
    }

    /// Refuses a size past [`MAX_DECODER_BYTES`](crate::MAX_DECODER_BYTES).
    ///
    /// # Errors
    /// [`DecoderError::TooLarge`], in the name of `decoder`.
    pub fn check(self, decoder: &'static str) -> Result<(), DecoderError> {
        check_memory::<u8>(decoder, self.bytes())
    }
}
