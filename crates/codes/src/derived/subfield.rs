//! The words of an evaluation code that lie in a subfield.

use std::ops::RangeInclusive;

use agcodes_field::{Embedding, Field};

use crate::code::bounds_from;
use crate::delegate::delegate_code;
use crate::{AgCode, Code, CodeError, LinearCode, Subcode};

/// The words of an [`AgCode`] that have all their symbols in a subfield.
///
/// On the line these are the alternant codes, [Goppa codes](crate::GoppaCode) among them. The
/// designed distance is the supercode's.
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
    /// The subcode of `supercode` over `subfield`, by dense linear algebra: `O((m r)² n)` operations
    /// for r parity checks and an extension of degree m.
    ///
    /// # Errors
    /// If `subfield` is no subfield of the supercode's field, or a matrix would be too large.
    pub fn new(supercode: &AgCode<F>, subfield: &F) -> Result<Self, CodeError> {
        let embedding = Embedding::new(subfield, supercode.field())?;
        let words = LinearCode::restriction(supercode, &embedding)?;
        Ok(Self { words, supercode: supercode.clone(), embedding })
    }

    fn inner(&self) -> &LinearCode<F> {
        &self.words
    }
}

delegate_code!(SubfieldSubcode {
    fn distance_bounds(&self) -> RangeInclusive<usize> {
        let lower = *self.supercode.distance_bounds().start();
        bounds_from(lower as i64, self.length(), self.dimension())
    }
});

impl<F: Field> Subcode<F> for SubfieldSubcode<F> {
    fn supercode(&self) -> &AgCode<F> {
        &self.supercode
    }

    fn embedding(&self) -> &Embedding<F, F> {
        &self.embedding
    }

    fn check_positions(&self) -> Option<Vec<usize>> {
        Some(self.words.form().redundant().to_vec())
    }
}
