//! Codes over a subfield that lie inside an algebraic-geometry code.

use agcodes_field::{Embedding, Field, Matrix};

use crate::delegate::delegate_code;
use crate::error::check_matrix;
use crate::{AgCode, Code, CodeError, LinearCode};

/// A code whose words, carried into a larger field, are words of an [`AgCode`].
///
/// Any decoder of that supercode then serves it, through the decoders' `SubfieldDecoder`.
/// [`check_subcode`](crate::check_subcode) checks an implementation.
pub trait Subcode<F: Field>: Code<F> {
    /// The code over the larger field, of the same length.
    fn supercode(&self) -> &AgCode<F>;

    /// The embedding of this code's field in the supercode's.
    fn embedding(&self) -> &Embedding<F, F>;
}

/// The words of an [`AgCode`] that have all their symbols in a subfield.
///
/// On the line these are the alternant codes, classical Goppa codes among them. The designed
/// distance is the supercode's.
///
/// ```
/// use agcodes_codes::{AgCode, Code, SubfieldSubcode};
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(8)?;
/// let supercode = AgCode::reed_solomon(&field, &field.elements().collect::<Vec<_>>(), 5)?;
/// let hamming = SubfieldSubcode::new(&supercode, &Field8::new(2)?)?;
/// assert_eq!((hamming.length(), hamming.dimension(), hamming.designed_distance()), (8, 4, 4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SubfieldSubcode<F: Field> {
    words: LinearCode<F>,
    supercode: AgCode<F>,
    embedding: Embedding<F, F>,
}

impl<F: Field> SubfieldSubcode<F> {
    /// The subcode of `supercode` over `subfield`, by dense linear algebra: `O(m n³)` operations
    /// for an extension of degree `m`.
    ///
    /// # Errors
    /// If `subfield` is no subfield of the supercode's field, or a matrix would be too large.
    pub fn new(supercode: &AgCode<F>, subfield: &F) -> Result<Self, CodeError> {
        let (large, n) = (supercode.field(), supercode.length());
        let embedding = Embedding::new(subfield, large)?;
        let m = (large.degree() / subfield.degree()) as usize;
        check_matrix(m * (n - supercode.dimension()), n)?;
        check_matrix(n, n)?;
        let checks = supercode.parity_check_matrix()?;
        // An element is zero when its products with a basis 1, a, …, a^(m−1) all have trace zero.
        let basis: Vec<_> = (0..m as u64).map(|i| large.pow(large.generator(), i)).collect();
        let traces = Matrix::from_fn(subfield, m * checks.row_count(), n, |i, j| {
            embedding.trace(large.mul(basis[i % m], checks[(i / m, j)]))
        });
        let words =
            LinearCode::from_parity_checks(&traces)?.with_bound(supercode.designed_distance());
        Ok(Self { words, supercode: supercode.clone(), embedding })
    }

    fn inner(&self) -> &LinearCode<F> {
        &self.words
    }
}

delegate_code!(SubfieldSubcode);

impl<F: Field> Subcode<F> for SubfieldSubcode<F> {
    fn supercode(&self) -> &AgCode<F> {
        &self.supercode
    }

    fn embedding(&self) -> &Embedding<F, F> {
        &self.embedding
    }
}
