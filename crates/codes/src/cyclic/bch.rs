//! BCH codes.

use agcodes_field::{Embedding, Field};
use agcodes_polymat::Poly;

use super::cosets::{check_code_length, check_period, mark_coset};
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
        let b = first_root(n, conventions);
        let exponents: Vec<usize> = (b..b + d - 1).collect();
        CyclicCode::from_roots(field, splitting_field, n, &exponents, conventions).map(Self)
    }

    /// The code of length `n` and dimension `k`, with as many consecutive roots as that allows.
    ///
    /// ```
    /// use agcodes_codes::{BchCode, Code, Conventions};
    /// use agcodes_field::Field8;
    ///
    /// let (bits, splitting) = (Field8::new(2)?, Field8::new(256)?);
    /// let code = BchCode::with_dimension(&bits, &splitting, 255, 207, &Conventions::default())?;
    /// assert_eq!(code.designed_distance(), 13);
    /// assert_eq!(code.shortened_to(250)?.dimension(), 202);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If no such code exists: the message names the nearest dimensions that do. And as
    /// [`CyclicCode::from_roots`].
    pub fn with_dimension(
        field: &F,
        splitting_field: &F,
        n: usize,
        k: usize,
        conventions: &Conventions,
    ) -> Result<Self, CodeError> {
        let d = distance_for_dimension(field.order(), n, k, conventions)?;
        Self::new(field, splitting_field, n, d, conventions)
    }

    /// The code of length `n` that corrects at least `t` errors: that of distance `2t + 1`.
    ///
    /// # Errors
    /// If `t` leaves no message: the error names the largest radius that does. And as
    /// [`CyclicCode::from_roots`].
    pub fn with_radius(
        field: &F,
        splitting_field: &F,
        n: usize,
        t: usize,
        conventions: &Conventions,
    ) -> Result<Self, CodeError> {
        let d = distance_for_radius(field.order(), n, t, conventions)?;
        Self::new(field, splitting_field, n, d, conventions)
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

    fn check_positions(&self) -> Option<Vec<usize>> {
        self.0.check_positions()
    }
}

fn first_root(n: usize, conventions: &Conventions) -> usize {
    conventions.first_root().unwrap_or(1).rem_euclid(n as i64) as usize
}

/// The nonzero BCH codes of length `n` by falling dimension, each as its dimension and the
/// greatest `d` that gives it.
fn family(q: u64, n: usize, conventions: &Conventions) -> Result<Vec<(usize, usize)>, CodeError> {
    check_period(q, n)?;
    let b = first_root(n, conventions);
    let (mut roots, mut k, mut codes) = (vec![false; n], n, Vec::new());
    for d in 1..=n {
        let added = mark_coset(&mut roots, q, (b + d - 1) % n).len();
        if added > 0 {
            codes.push((k, d));
            k -= added;
        }
    }
    Ok(codes)
}

fn distance_for_dimension(
    q: u64,
    n: usize,
    k: usize,
    conventions: &Conventions,
) -> Result<usize, CodeError> {
    let codes = family(q, n, conventions)?;
    let at = codes.partition_point(|code| code.0 > k);
    if let Some(&(_, d)) = codes.get(at).filter(|code| code.0 == k) {
        return Ok(d);
    }
    let name = |i: usize| format!("k = {} (d = {})", codes[i].0, codes[i].1);
    let nearest = match at {
        0 => format!("is {}", name(0)),
        _ if at == codes.len() => format!("is {}", name(at - 1)),
        _ => format!("are {} and {}", name(at), name(at - 1)),
    };
    Err(CodeError::Parameter(format!(
        "no BCH code of length {n} over GF({q}) with first root α^{} has dimension k = {k}; the \
         nearest {nearest}",
        first_root(n, conventions)
    )))
}

fn distance_for_radius(
    q: u64,
    n: usize,
    t: usize,
    conventions: &Conventions,
) -> Result<usize, CodeError> {
    let (k, d) = family(q, n, conventions)?.pop().expect("the full code is a BCH code");
    let most = (d - 1) / 2;
    if t <= most {
        return Ok(2 * t + 1);
    }
    Err(CodeError::Parameter(format!(
        "t = {t} leaves no message in a BCH code of length {n} over GF({q}) with first root α^{}; \
         the most is t = {most}, and the least dimension k = {k}",
        first_root(n, conventions)
    )))
}
