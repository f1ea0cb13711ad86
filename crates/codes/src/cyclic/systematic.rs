//! Systematic encoding with the message in the highest positions.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use agcodes_field::{Field, Matrix, Rows, RowsMut};

use super::SymbolOrder;
use crate::BatchTables;

/// The largest table of parities that is kept, in entries. It then stays in the second-level
/// cache, where one matrix product beats polynomial arithmetic.
const MAX_TABLE_ENTRIES: usize = 1 << 18;

/// Where message and parity stand in a word, and the parities of the unit messages.
#[derive(Clone, Debug)]
pub(super) struct Systematic<F: Field> {
    pub(super) message: Range<usize>,
    pub(super) parity: Range<usize>,
    table: Arc<OnceLock<Matrix<F>>>,
    pub(super) batch_tables: Arc<BatchTables<F>>,
}

impl<F: Field> Systematic<F> {
    pub(super) fn new(n: usize, k: usize, order: SymbolOrder) -> Self {
        let (message, parity) = match order {
            SymbolOrder::Low => (n - k..n, 0..n - k),
            SymbolOrder::High => (0..k, k..n),
        };
        Self { message, parity, table: Arc::default(), batch_tables: Arc::default() }
    }

    pub(super) fn with_zero_parity(&self, field: &F, message: &[F::Element]) -> Vec<F::Element> {
        let n = self.message.len() + self.parity.len();
        let mut word = Vec::with_capacity(n);
        word.resize(self.message.start, field.zero());
        word.extend_from_slice(message);
        word.resize(n, field.zero());
        word
    }

    /// The codeword of `message`. A small code uses the `k × (n − k)` matrix from `table`, made
    /// once; a large one asks `parity`.
    pub(super) fn encode(
        &self,
        field: &F,
        message: &[F::Element],
        table: impl FnOnce() -> Matrix<F>,
        parity: impl FnOnce() -> Vec<F::Element>,
    ) -> Vec<F::Element> {
        let (k, r) = (self.message.len(), self.parity.len());
        let mut word = self.with_zero_parity(field, message);
        let target = &mut word[self.parity.clone()];
        if k.saturating_mul(r) > MAX_TABLE_ENTRIES {
            target.copy_from_slice(&parity());
        } else if r > 0 {
            let table = self.table.get_or_init(table).as_rows();
            field.add_matrix_product(RowsMut::new(target, 1, r), Rows::new(message, 1, k), table);
        }
        word
    }
}
