//! Classical Goppa codes.

use std::sync::Arc;

use agcodes_field::{Embedding, Field, Matrix, Random};
use agcodes_polymat::{PointSet, Poly};

use crate::delegate::delegate_code;
use crate::error::{check_matrix, check_size};
use crate::{AgCode, Code, CodeError, LinearCode, MAX_LENGTH, Subcode};

/// The greatest degree of a Goppa polynomial.
pub const MAX_GOPPA_DEGREE: usize = 1 << 10;

/// The words c over GF(q) with Σ cᵢ / (x − aᵢ) ≡ 0 modulo g.
///
/// The *Goppa polynomial* g of degree t and the *support* a₁, …, aₙ lie over GF(q^m). The dimension
/// is at least n − m·t, and the distance at least t + 1.
///
/// A factor of g whose multiplicity is −1 modulo q can be raised by one without changing the code.
/// The designed distance and the [`supercode`](Subcode::supercode) are those of the raised
/// polynomial. So a binary code with square-free g is decoded through g², up to t errors.
///
/// ```
/// use agcodes_codes::{Code, GoppaCode};
/// use agcodes_field::Field8;
///
/// let code = GoppaCode::random(&Field8::new(2)?, &Field8::new(256)?, 10, None, 0)?;
/// assert_eq!((code.length(), code.dimension(), code.designed_distance()), (256, 176, 21));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct GoppaCode<F: Field> {
    words: LinearCode<F>,
    supercode: AgCode<F>,
    embedding: Embedding<F, F>,
    polynomial: Poly<F>,
    support: Arc<[F::Element]>,
}

impl<F: Field> GoppaCode<F> {
    /// The code over `field` whose support is the first `length` elements of the field of `g`, by
    /// label, that are not roots of `g`; all of them for `None`.
    ///
    /// # Errors
    /// If there are fewer such elements, and as for [`with_support`](Self::with_support).
    pub fn new(field: &F, g: &Poly<F>, length: Option<usize>) -> Result<Self, CodeError> {
        let large = g.field();
        check_degree(g.degree().unwrap_or(0))?;
        let roots = g.roots();
        let n = support_size(large.order(), roots.len(), length)?;
        let is_free = |a: &F::Element| roots.iter().all(|root| root.0 != *a);
        let support: Vec<_> = large.elements().filter(is_free).take(n).collect();
        Self::with_support(field, g, &support)
    }

    /// [`new`](Self::new) for a monic irreducible g of degree `t` over `extension`, drawn from
    /// `seed`. It is no key generator: the draw is not secret, and the support is not shuffled.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn random(
        field: &F,
        extension: &F,
        t: usize,
        length: Option<usize>,
        seed: u64,
    ) -> Result<Self, CodeError> {
        check_degree(t)?;
        let n = support_size(extension.order(), usize::from(t == 1), length)?;
        let m = Embedding::new(field, extension)?.degree();
        check_room(if field.order() == 2 { 2 * t } else { t }, n)?;
        check_matrix(m as usize * t, n)?;
        let mut random = Random::new(seed);
        loop {
            let mut coefficients = random.elements(extension, t);
            coefficients.push(extension.one());
            let g = Poly::new(extension, coefficients);
            if g.is_irreducible() {
                return Self::new(field, &g, length);
            }
        }
    }

    /// The code over `field` with this support, in its order. Costs `O((m t)² n)` operations.
    ///
    /// # Errors
    /// If `field` is no subfield of that of `g`; if `g` is constant or vanishes on the support; if
    /// an element is repeated; if only the zero word is left; and past [`MAX_GOPPA_DEGREE`] or the
    /// limits on lengths and matrices.
    pub fn with_support(field: &F, g: &Poly<F>, support: &[F::Element]) -> Result<Self, CodeError> {
        let (large, n, t) = (g.field(), support.len(), g.degree().unwrap_or(0));
        let embedding = Embedding::new(field, large)?;
        check_degree(t)?;
        check_size("the length of the code", n as u128, MAX_LENGTH)?;
        check_matrix(embedding.degree() as usize * t, n)?;
        let raised = raised(g, field.order());
        let redundancy = raised.coefficients().len() - 1;
        check_room(redundancy, n)?;

        let points = PointSet::new(large, support)?;
        let mut checks = Matrix::zero(large, t, n);
        let mut row = inverse_values(g, &points)?;
        for i in 0..t {
            checks.row_mut(i).copy_from_slice(&row);
            large.mul_assign(&mut row, support);
        }
        let words = LinearCode::from_large_checks(&checks, &embedding)?;
        if words.dimension() == 0 {
            return Err(no_message(t, embedding.degree(), n));
        }
        let supercode = AgCode::reed_solomon(large, support, redundancy)?
            .with_multipliers(inverse_values(&raised, &points)?)?
            .dual()?;
        let words = words.with_bound(redundancy as i64 + 1);
        Ok(Self { words, supercode, embedding, polynomial: g.clone(), support: support.into() })
    }

    /// The Goppa polynomial g.
    pub fn polynomial(&self) -> &Poly<F> {
        &self.polynomial
    }

    /// The element of the extension at each position.
    pub fn support(&self) -> &[F::Element] {
        &self.support
    }

    fn inner(&self) -> &LinearCode<F> {
        &self.words
    }
}

delegate_code!(GoppaCode);

impl<F: Field> Subcode<F> for GoppaCode<F> {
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

/// `g` times its factors of multiplicity −1 modulo `q`.
fn raised<F: Field>(g: &Poly<F>, q: u64) -> Poly<F> {
    if g.gcd(&g.derivative()).is_one() {
        return if q == 2 { g * g } else { g.clone() };
    }
    let mut raised = g.clone();
    for (factor, multiplicity) in g.factor() {
        if (multiplicity as u64 + 1).is_multiple_of(q) {
            raised = &raised * &factor;
        }
    }
    raised
}

fn inverse_values<F: Field>(
    g: &Poly<F>,
    points: &PointSet<F>,
) -> Result<Vec<F::Element>, CodeError> {
    let (field, mut values) = (g.field(), points.evaluate(g));
    for (value, &point) in values.iter_mut().zip(points.points()) {
        *value = field.inv(*value).ok_or_else(|| root_in_support(field.label(point)))?;
    }
    Ok(values)
}

fn root_in_support(label: u64) -> CodeError {
    CodeError::Parameter(format!(
        "the Goppa polynomial vanishes at {label}, which is in the support"
    ))
}

fn no_message(t: usize, m: u32, n: usize) -> CodeError {
    CodeError::Parameter(format!(
        "a Goppa polynomial of degree t = {t} over an extension of degree m = {m} leaves no message \
         in length n = {n}; m*t < n always does"
    ))
}

fn check_degree(t: usize) -> Result<(), CodeError> {
    if t == 0 {
        return Err(CodeError::Parameter("a Goppa polynomial needs degree t ≥ 1".to_owned()));
    }
    check_size("the degree of the Goppa polynomial", t as u128, MAX_GOPPA_DEGREE)
}

fn check_room(redundancy: usize, n: usize) -> Result<(), CodeError> {
    if redundancy < n {
        return Ok(());
    }
    Err(CodeError::Parameter(format!(
        "a Goppa code of distance {} leaves no message in length n = {n}",
        redundancy + 1
    )))
}

fn support_size(order: u64, roots: usize, length: Option<usize>) -> Result<usize, CodeError> {
    let available = order - roots as u64;
    let n = length.map_or(available, |n| n as u64);
    if n > available {
        return Err(CodeError::Parameter(format!(
            "the length n = {n} is above {available}, the number of elements of GF({order}) that are \
             not roots of the Goppa polynomial"
        )));
    }
    check_size("the length of the code", n.into(), MAX_LENGTH)?;
    Ok(n as usize)
}
