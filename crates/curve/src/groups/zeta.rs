//! The zeta function.

use agcodes_field::{Embedding, Field, Field32};

use crate::error::{CurveError, check_limit};
use crate::limits::MAX_ENUMERATED_FIBRES;
use crate::model::curve::Curve;

impl<F: Field> Curve<F> {
    /// The `2g + 1` coefficients, lowest first, of the numerator `L(t)` of the zeta function.
    ///
    /// This counts the points over GF(q), …, GF(q^g).
    ///
    /// # Errors
    /// `q^g` is past [`MAX_ENUMERATED_FIBRES`].
    pub fn l_polynomial(&self) -> Result<Vec<i64>, CurveError> {
        let (q, genus) = (self.field().order(), self.genus());
        let largest = u128::from(q).saturating_pow(genus as u32);
        check_limit(
            "the order of the field to the power of the genus",
            largest,
            MAX_ENUMERATED_FIBRES,
        )?;
        let (mut excesses, mut coefficients) = (Vec::new(), vec![1]);
        for r in 1..=genus as u32 {
            let extension =
                self.extend_constants(&Embedding::new(self.field(), &Field32::new(q.pow(r))?)?)?;
            excesses.push(extension.rational_places()?.len() as i64 - q.pow(r) as i64 - 1);
            // Newton's identities, since log L(t) = Σ excess_r t^r / r.
            let sum: i64 =
                excesses.iter().zip(coefficients.iter().rev()).map(|(excess, c)| excess * c).sum();
            coefficients.push(sum / i64::from(r));
        }
        for r in 1..=genus {
            coefficients.push(coefficients[genus - r] * q.pow(r as u32) as i64);
        }
        Ok(coefficients)
    }

    /// The number `L(1)` of divisor classes of degree zero.
    ///
    /// # Errors
    /// As for [`Curve::l_polynomial`].
    pub fn class_number(&self) -> Result<u64, CurveError> {
        Ok(self.l_polynomial()?.iter().sum::<i64>() as u64)
    }
}
