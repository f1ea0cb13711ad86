//! Linear maps on many words at once, stored position by position.

use std::fmt;
use std::sync::OnceLock;

use agcodes_field::{Field, Matrix, RowsMut};

use crate::CodeError;
use crate::error::check_length;

/// Up to this many entries, a product with a map's matrix beats its quasi-linear algorithm.
const MAX_TABLE_ENTRIES: usize = 1 << 20;

/// The matrices of a code's batch calls, each made when it is first needed.
///
/// To use them, keep one in your code and return it from
/// [`Code::batch_tables`](crate::Code::batch_tables). It serves that code alone.
pub struct BatchTables<F: Field> {
    pub(crate) encoder: Slot<F>,
    pub(crate) systematic: Slot<F>,
    pub(crate) checks: Slot<F>,
    /// From the symbols at the information set to the message.
    pub(crate) recovery: Slot<F>,
}

type Slot<F> = OnceLock<Table<F>>;

impl<F: Field> BatchTables<F> {
    pub(crate) fn fit(inputs: usize, outputs: usize) -> bool {
        inputs.saturating_mul(outputs) <= MAX_TABLE_ENTRIES
    }
}

impl<F: Field> Default for BatchTables<F> {
    fn default() -> Self {
        let new = OnceLock::new;
        Self { encoder: new(), systematic: new(), checks: new(), recovery: new() }
    }
}

impl<F: Field> fmt::Debug for BatchTables<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BatchTables").finish_non_exhaustive()
    }
}

type Call<'a, E> = &'a dyn Fn(&[E]) -> Result<Vec<E>, CodeError>;

/// A linear map, given by what it does to one word.
pub(crate) struct Map<'a, F: Field> {
    field: &'a F,
    /// What its input is called.
    what: &'static str,
    inputs: usize,
    outputs: usize,
    call: Call<'a, F::Element>,
}

impl<'a, F: Field> Map<'a, F> {
    pub(crate) fn new(
        field: &'a F,
        what: &'static str,
        inputs: usize,
        outputs: usize,
        call: Call<'a, F::Element>,
    ) -> Self {
        Self { field, what, inputs, outputs, call }
    }

    /// A row for each input.
    pub(crate) fn matrix(&self) -> Result<Matrix<F>, CodeError> {
        let mut entries = Vec::with_capacity(self.inputs * self.outputs);
        let mut unit = vec![self.field.zero(); self.inputs];
        for i in 0..self.inputs {
            unit[i] = self.field.one();
            entries.append(&mut (self.call)(&unit)?);
            unit[i] = self.field.zero();
        }
        Ok(Matrix::new(self.field, self.inputs, self.outputs, entries)?)
    }

    fn word_by_word(&self, batch: &Matrix<F>) -> Result<Matrix<F>, CodeError> {
        let (words, count) = (batch.transpose(), batch.column_count());
        let mut entries = Vec::with_capacity(count * self.outputs);
        for i in 0..count {
            entries.append(&mut (self.call)(words.row(i))?);
        }
        Ok(Matrix::new(self.field, count, self.outputs, entries)?.transpose())
    }
}

/// A map's matrix, without the outputs that only repeat an input.
pub(crate) struct Table<F: Field> {
    /// For each output, the input that it repeats.
    copies: Vec<Option<usize>>,
    /// A row for each other output.
    coefficients: Matrix<F>,
}

impl<F: Field> Table<F> {
    fn new(map: &Map<'_, F>) -> Result<Self, CodeError> {
        let (matrix, zero, one) = (map.matrix()?.transpose(), map.field.zero(), map.field.one());
        let (mut copies, mut computed) = (Vec::new(), Vec::new());
        for output in 0..map.outputs {
            let row = matrix.row(output);
            let first = row.iter().position(|&c| c != zero);
            let copy = first.filter(|&i| row[i] == one && row[i + 1..].iter().all(|&c| c == zero));
            if copy.is_none() {
                computed.push(output);
            }
            copies.push(copy);
        }
        Ok(Self { copies, coefficients: matrix.select_rows(&computed) })
    }

    fn apply(&self, batch: &Matrix<F>) -> Result<Matrix<F>, CodeError> {
        let (field, count) = (batch.field(), batch.column_count());
        let mut entries = Vec::with_capacity(self.copies.len() * count);
        let mut starts = Vec::with_capacity(self.coefficients.row_count());
        for &copy in &self.copies {
            match copy {
                Some(input) => entries.extend_from_slice(batch.row(input)),
                None => {
                    starts.push(entries.len());
                    entries.resize(entries.len() + count, field.zero());
                }
            }
        }
        if count > 0 {
            let target = RowsMut::at(&mut entries, &starts, count);
            field.add_matrix_product(target, self.coefficients.as_rows(), batch.as_rows());
        }
        Ok(Matrix::new(field, self.copies.len(), count, entries)?)
    }
}

/// `map` on each column of `batch`, by its matrix if that is small and has a `slot` to stay in.
pub(crate) fn apply<F: Field>(
    map: &Map<'_, F>,
    slot: Option<&Slot<F>>,
    batch: &Matrix<F>,
) -> Result<Matrix<F>, CodeError> {
    check_batch(map.field, map.what, map.inputs, batch)?;
    let Some(slot) = slot.filter(|_| BatchTables::<F>::fit(map.inputs, map.outputs)) else {
        return map.word_by_word(batch);
    };
    match slot.get() {
        Some(table) => table.apply(batch),
        None => {
            let table = Table::new(map)?;
            slot.get_or_init(|| table).apply(batch)
        }
    }
}

pub(crate) fn check_batch<F: Field>(
    field: &F,
    what: &'static str,
    rows: usize,
    batch: &Matrix<F>,
) -> Result<(), CodeError> {
    if batch.field() != field {
        let reason = format!("the batch is over {:?}, and the code over {field:?}", batch.field());
        return Err(CodeError::Parameter(reason));
    }
    check_length(what, rows, batch.row_count())
}
