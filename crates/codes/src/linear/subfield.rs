//! From a code to one over a subfield: by restriction, and by the trace.

use agcodes_field::{Embedding, Field, Matrix};

use super::LinearCode;
use crate::error::check_matrix;
use crate::{Code, CodeError};

impl<F: Field> LinearCode<F> {
    /// The words that have all their symbols in `subfield`. For one that can be decoded, see
    /// [`SubfieldSubcode`](crate::SubfieldSubcode).
    ///
    /// # Errors
    /// If `subfield` is no subfield of the code's field, or a matrix would be too large.
    pub fn subfield_subcode(&self, subfield: &F) -> Result<Self, CodeError> {
        Self::restriction(self, &Embedding::new(subfield, self.field())?)
    }

    /// The words' traces to `subfield`, symbol by symbol. By Delsarte's theorem it is the dual of
    /// the dual's [subfield subcode](Self::subfield_subcode).
    ///
    /// ```
    /// use agcodes_codes::{AgCode, Code, LinearCode};
    /// use agcodes_field::{Field, Field8};
    ///
    /// // The traces of the linear polynomials are the first-order Reed–Muller code.
    /// let field = Field8::new(32)?;
    /// let lines = AgCode::reed_solomon(&field, &field.elements().collect::<Vec<_>>(), 2)?;
    /// let code = LinearCode::from_code(&lines)?.trace_code(&Field8::new(2)?)?;
    /// assert_eq!((code.dimension(), code.minimum_distance()?), (6, Some(16)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`subfield_subcode`](Self::subfield_subcode).
    pub fn trace_code(&self, subfield: &F) -> Result<Self, CodeError> {
        let embedding = Embedding::new(subfield, self.field())?;
        check_matrix(embedding.degree() as usize * self.dimension(), self.length())?;
        Ok(Self::new(&traces(&self.generator_matrix()?, &embedding)))
    }

    /// The words of `code` over the small field of `embedding`.
    pub(crate) fn restriction(
        code: &dyn Code<F>,
        embedding: &Embedding<F, F>,
    ) -> Result<Self, CodeError> {
        let n = code.length();
        check_matrix(embedding.degree() as usize * (n - code.dimension()), n)?;
        Self::from_large_checks(&code.parity_check_matrix()?, embedding)
            .map(|words| words.with_bound(code.designed_distance()))
    }

    /// The words over the small field of `embedding` that pass `checks` over the large one.
    pub(crate) fn from_large_checks(
        checks: &Matrix<F>,
        embedding: &Embedding<F, F>,
    ) -> Result<Self, CodeError> {
        Self::from_parity_checks(&traces(checks, embedding))
    }
}

/// Rows over the small field that span the traces of all multiples of `rows`.
fn traces<F: Field>(rows: &Matrix<F>, embedding: &Embedding<F, F>) -> Matrix<F> {
    let (small, large, m) = (embedding.small(), embedding.large(), embedding.degree() as usize);
    let mut traces = Matrix::zero(small, m * rows.row_count(), rows.column_count());
    // A trace takes m powers, so a table of all soon pays.
    let mut table = Vec::new();
    if large.order() <= traces.as_slice().len() as u64 {
        for element in large.elements() {
            table.push(embedding.trace(element));
        }
    }
    for i in 0..rows.row_count() {
        // The multiples by the basis 1, a, …, a^(m−1).
        let mut row = rows.row(i).to_vec();
        for j in 0..m {
            for (trace, &element) in traces.row_mut(i * m + j).iter_mut().zip(&row) {
                let known = table.get(large.label(element) as usize).copied();
                *trace = known.unwrap_or_else(|| embedding.trace(element));
            }
            large.scale(&mut row, large.generator());
        }
    }
    traces
}
