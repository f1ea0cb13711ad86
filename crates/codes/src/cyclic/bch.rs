//! BCH codes.

use agcodes_field::{Embedding, Field};
use agcodes_polymat::Poly;

use super::cosets::check_code_length;
use super::{Conventions, CyclicCode};
use crate::delegate::delegate_code;
use crate::{AgCode, Code, CodeError, Subcode};

/// The [`CyclicCode`] with the roots `α^b, …, α^(b + d − 2)` and their conjugates.
///
/// The conjugates often lengthen the run of consecutive roots. The designed distance, and with
/// it every decoder's radius, comes from the longest run, so it may be above `d`.
///
/// ```
/// use agcodes_codes::{BchCode, Code, Conventions, splitting_order};
/// use agcodes_field::Field8;
///
/// let (bits, splitting) = (Field8::new(2)?, Field8::new(splitting_order(2, 31)?)?);
/// let code = BchCode::new(&bits, &splitting, 31, 9, &Conventions::default())?;
/// assert_eq!((code.dimension(), code.designed_distance()), (11, 11));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct BchCode<F: Field>(CyclicCode<F>);

impl<F: Field> BchCode<F> {
    /// The code of length `n` over `field` with distance at least `d`. The first root is `α^1`
    /// unless `conventions` name another.
    ///
    /// # Errors
    /// Unless `1 ≤ d ≤ n`, and as [`CyclicCode::from_roots`].
    pub fn new(
        field: &F,
        splitting_field: &F,
        n: usize,
        d: usize,
        conventions: &Conventions,
    ) -> Result<Self, CodeError> {
        check_code_length(n)?;
        if !(1..=n).contains(&d) {
            let reason = format!("the distance d = {d} is not between 1 and n = {n}");
            return Err(CodeError::Parameter(reason));
        }
        let b = conventions.first_root().unwrap_or(1).rem_euclid(n as i64) as usize;
        let exponents: Vec<usize> = (b..b + d - 1).collect();
        CyclicCode::from_roots(field, splitting_field, n, &exponents, conventions).map(Self)
    }

    /// The words of degree below `length`, without their leading zeros.
    ///
    /// # Errors
    /// As [`CyclicCode::shortened_to`].
    pub fn shortened_to(&self, length: usize) -> Result<Self, CodeError> {
        self.0.shortened_to(length).map(Self)
    }

    /// The least common multiple of the minimal polynomials of the roots.
    pub fn generator_polynomial(&self) -> &Poly<F> {
        self.0.generator_polynomial()
    }

    /// The code as a cyclic code, which knows `α` and the defining set.
    pub fn as_cyclic_code(&self) -> &CyclicCode<F> {
        &self.0
    }

    fn inner(&self) -> &CyclicCode<F> {
        &self.0
    }
}

delegate_code!(BchCode);

impl<F: Field> Subcode<F> for BchCode<F> {
    fn supercode(&self) -> &AgCode<F> {
        self.0.supercode()
    }

    fn embedding(&self) -> &Embedding<F, F> {
        self.0.embedding()
    }
}
