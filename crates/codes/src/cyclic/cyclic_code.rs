//! Cyclic codes, by their generator polynomial or their roots.

use std::sync::Arc;

use agcodes_field::{Embedding, Field};
use agcodes_polymat::{PointSet, Poly};

use super::cosets::{check_period, longest_run, mark_coset, splitting_order};
use super::polynomial_code::{PolynomialCode, code_with_roots, progression};
use super::{Conventions, SymbolOrder};
use crate::delegate::delegate_code;
use crate::{AgCode, Code, CodeError, Subcode};

/// The multiples of a divisor `g` of `x^n − 1` over GF(q), with `n` coprime to `q`.
///
/// The roots of `g` are powers of `α = a^(step·(Q − 1)/n)`, where `a` is the primitive element
/// (see [`Conventions`]) of a splitting field GF(Q), such as that of order
/// [`splitting_order`]. The designed distance is the BCH bound: one more than the longest run of
/// consecutive exponents among them. [`Subcode::supercode`] is the Reed–Solomon code of that run.
///
/// [`Code::encode`] multiplies the message by `g`, [`Code::encode_systematic`] puts it in the
/// highest coefficients, and [`Code::syndrome`] is the remainder modulo `g`. They and the set-up
/// are quasi-linear in `n`.
///
/// ```
/// use agcodes_codes::{Code, Conventions, CyclicCode};
/// use agcodes_field::Field16;
///
/// let (bits, splitting) = (Field16::new(2)?, Field16::new(2048)?);
/// let golay = CyclicCode::from_roots(&bits, &splitting, 23, &[1], &Conventions::default())?;
/// assert_eq!((golay.dimension(), golay.designed_distance()), (12, 5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct CyclicCode<F: Field> {
    words: PolynomialCode<F>,
    supercode: AgCode<F>,
    roots: Arc<Roots<F>>,
}

#[derive(Debug)]
struct Roots<F: Field> {
    embedding: Embedding<F, F>,
    alpha: F::Element,
    exponents: Vec<usize>,
    /// The first exponent and the length of the longest run.
    run: (usize, usize),
}

impl<F: Field> CyclicCode<F> {
    /// The code of length `n` with this generator polynomial, made monic.
    ///
    /// # Errors
    /// If `generator` is no proper divisor of `x^n − 1`, and as [`Self::from_roots`].
    pub fn new(
        generator: &Poly<F>,
        splitting_field: &F,
        n: usize,
        conventions: &Conventions,
    ) -> Result<Self, CodeError> {
        let (field, large) = (generator.field(), splitting_field);
        let (embedding, alpha) = root_of_unity(field, large, n, conventions)?;
        let lifted = generator.coefficients().iter().map(|&c| embedding.apply(c)).collect();
        let values = PointSet::new(large, &progression(large, large.one(), alpha, n))?
            .evaluate(&Poly::new(large, lifted));
        let exponents: Vec<usize> = (0..n).filter(|&i| large.is_zero(values[i])).collect();
        if generator.degree() != Some(exponents.len()) {
            let reason = format!("the generator polynomial does not divide x^{n} - 1");
            return Err(CodeError::Parameter(reason));
        }
        Self::from_roots(field, large, n, &exponents, conventions)
    }

    /// The largest code of length `n` over `field` whose words vanish at `α^i` for each `i` in
    /// `exponents`. They then vanish on the whole cyclotomic cosets.
    ///
    /// # Errors
    /// If `n` is not coprime to `q`, if `splitting_field` does not hold `field` and an element of
    /// order `n`, if `a` is not primitive or the step not coprime to `n`, or if only the zero
    /// word is left.
    pub fn from_roots(
        field: &F,
        splitting_field: &F,
        n: usize,
        exponents: &[usize],
        conventions: &Conventions,
    ) -> Result<Self, CodeError> {
        let large = splitting_field;
        let (embedding, alpha) = root_of_unity(field, large, n, conventions)?;
        let mut marks = vec![false; n];
        for exponent in exponents {
            mark_coset(&mut marks, field.order(), exponent % n);
        }
        let run = longest_run(&marks, exponents.first().map_or(0, |first| first % n));
        let exponents: Vec<usize> = (0..n).filter(|&i| marks[i]).collect();
        let powers = progression(large, large.one(), alpha, n);
        let zeros: Vec<_> = exponents.iter().map(|&i| powers[i]).collect();
        let coefficients = Poly::from_roots(large, &zeros)
            .coefficients()
            .iter()
            .map(|&c| embedding.preimage(c).expect("the roots are closed under conjugation"))
            .collect();
        let roots = Arc::new(Roots { embedding, alpha, exponents, run });
        Self::assemble(Poly::new(field, coefficients), n, conventions.order(), roots)
    }

    /// The words of degree below `length`, without their leading zeros.
    ///
    /// # Errors
    /// If `length` is above the present length, or leaves no room for a message.
    pub fn shortened_to(&self, length: usize) -> Result<Self, CodeError> {
        if length > self.length() {
            let reason = format!("cannot shorten a code of length {} to {length}", self.length());
            return Err(CodeError::Parameter(reason));
        }
        let generator = self.generator_polynomial().clone();
        Self::assemble(generator, length, self.words.order(), Arc::clone(&self.roots))
    }

    /// The monic generator polynomial `g`.
    pub fn generator_polynomial(&self) -> &Poly<F> {
        self.words.generator()
    }

    /// The root of unity `α`, in the splitting field.
    pub fn alpha(&self) -> F::Element {
        self.roots.alpha
    }

    /// The exponents `i` with `g(α^i) = 0`, in increasing order.
    pub fn defining_set(&self) -> &[usize] {
        &self.roots.exponents
    }

    fn assemble(
        generator: Poly<F>,
        length: usize,
        order: SymbolOrder,
        roots: Arc<Roots<F>>,
    ) -> Result<Self, CodeError> {
        if roots.exponents.len() >= length {
            return Err(CodeError::Parameter(format!(
                "a generator polynomial of degree {} leaves no message in length {length}",
                roots.exponents.len()
            )));
        }
        let (large, (start, count)) = (roots.embedding.large(), roots.run);
        let first = large.pow(roots.alpha, start as u64);
        let supercode = code_with_roots(large, roots.alpha, first, count, length, order)?;
        Ok(Self {
            words: PolynomialCode::new(generator, length, count + 1, order),
            supercode,
            roots,
        })
    }

    fn inner(&self) -> &PolynomialCode<F> {
        &self.words
    }
}

delegate_code!(CyclicCode);

impl<F: Field> Subcode<F> for CyclicCode<F> {
    fn supercode(&self) -> &AgCode<F> {
        &self.supercode
    }

    fn embedding(&self) -> &Embedding<F, F> {
        &self.roots.embedding
    }

    fn check_positions(&self) -> Option<Vec<usize>> {
        Some(self.words.parity_positions())
    }
}

/// The embedding of `field` in `large`, and the element `α` of order `n` there.
fn root_of_unity<F: Field>(
    field: &F,
    large: &F,
    n: usize,
    conventions: &Conventions,
) -> Result<(Embedding<F, F>, F::Element), CodeError> {
    check_period(field.order(), n)?;
    let units = large.order() - 1;
    if !units.is_multiple_of(n as u64) {
        return Err(CodeError::Parameter(format!(
            "GF({}) has no element of order n = {n}; the splitting field is GF({})",
            large.order(),
            splitting_order(field.order(), n)?
        )));
    }
    let alpha = large.pow(conventions.base(large)?, units / n as u64);
    if large.multiplicative_order(alpha) != Some(n as u64) {
        let reason = format!("the step {} is not coprime to n = {n}", conventions.step());
        return Err(CodeError::Parameter(reason));
    }
    Ok((Embedding::new(field, large)?, alpha))
}
