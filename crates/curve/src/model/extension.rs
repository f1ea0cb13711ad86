//! Constant field extensions.

use agcodes_field::{Embedding, Field};
use agcodes_polymat::Poly;

use crate::algebra::equation::Equation;
use crate::error::CurveError;
use crate::model::curve::Curve;

impl<F: Field> Curve<F> {
    /// The curve with the same equation over a larger field.
    ///
    /// # Errors
    /// The embedding does not start at the field of this curve.
    pub fn extend_constants<L: Field>(
        &self,
        embedding: &Embedding<F, L>,
    ) -> Result<Curve<L>, CurveError> {
        if embedding.small() != self.field() {
            return Err(CurveError::Foreign(format!(
                "the embedding of GF({})",
                embedding.small().order()
            )));
        }
        if self.equation().is_line() {
            return Ok(Curve::line(embedding.large()));
        }
        let embed = |c: &Poly<F>| {
            Poly::new(
                embedding.large(),
                c.coefficients().iter().map(|&a| embedding.apply(a)).collect(),
            )
        };
        Curve::plane(Equation::new(self.equation().coefficients().iter().map(embed).collect())?)
    }
}
