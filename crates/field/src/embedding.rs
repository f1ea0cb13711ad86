//! One field inside another.

use crate::field::labelled;
use crate::{Field, FieldError, Matrix, Random, integer};

/// An embedding of GF(q) in GF(q^k), with the relative trace and norm.
///
/// When both moduli are Conway polynomials it is their standard embedding, which sends the small
/// generator to the norm of the large one. Equal moduli give the identity. Otherwise the small
/// generator goes to that norm if it is a root of the small modulus, and else to the root with
/// the least label.
///
/// ```
/// use agcodes_field::{Embedding, Field, Field8};
///
/// let (small, large) = (Field8::new(4)?, Field8::new(16)?);
/// let embedding = Embedding::new(&small, &large)?;
/// assert_eq!(embedding.apply(small.generator()), large.pow(large.generator(), 5));
/// assert_eq!(embedding.preimage(large.generator()), None);
/// # Ok::<(), agcodes_field::FieldError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Embedding<S: Field, L: Field> {
    small: S,
    large: L,
    /// The images of 1, a, a², ….
    basis: Vec<L::Element>,
    /// For each digit of a large label, the preimage of its unit under a projection onto the
    /// subfield that is linear over GF(p).
    projection: Vec<S::Element>,
}

impl<S: Field, L: Field> Embedding<S, L> {
    /// Embeds `small` in `large`, in time polynomial in the degree and log p.
    ///
    /// # Errors
    /// If the order of `large` is not a power of the order of `small`.
    pub fn new(small: &S, large: &L) -> Result<Self, FieldError> {
        let p = small.characteristic();
        if p != large.characteristic() || !large.degree().is_multiple_of(small.degree()) {
            return Err(FieldError::NotSubfield { small: small.order(), large: large.order() });
        }
        let (d, m) = (small.degree() as usize, large.degree() as usize);
        let root = if d == 1 { large.one() } else { image_of_generator(small, large) };
        let basis: Vec<_> = (0..d as u64).map(|i| large.pow(root, i)).collect();
        // Reducing [digits of the basis | identity] pairs pivot digits with small elements.
        let mut system = Matrix::zero(small, d, m + d);
        for (i, &image) in basis.iter().enumerate() {
            let digits = integer::digits(large.label(image), p).take(m);
            digits.enumerate().for_each(|(j, digit)| system[(i, j)] = labelled(small, digit));
            system[(i, m + i)] = small.one();
        }
        let mut projection = vec![small.zero(); m];
        for (i, pivot) in system.echelonize().into_iter().enumerate() {
            let digits: Vec<_> = system.row(i)[m..].iter().map(|&c| small.label(c)).collect();
            projection[pivot] = labelled(small, integer::from_digits(&digits, p));
        }
        Ok(Self { small: small.clone(), large: large.clone(), basis, projection })
    }

    /// The subfield.
    pub fn small(&self) -> &S {
        &self.small
    }

    /// The extension.
    pub fn large(&self) -> &L {
        &self.large
    }

    /// The degree k of the extension.
    pub fn degree(&self) -> u32 {
        self.large.degree() / self.small.degree()
    }

    /// The image of `a`.
    pub fn apply(&self, a: S::Element) -> L::Element {
        combine(&self.large, self.small.label(a), &self.basis)
    }

    /// The element whose image is `b`, if `b` lies in the subfield.
    pub fn preimage(&self, b: L::Element) -> Option<S::Element> {
        Some(self.project(b)).filter(|&a| self.apply(a) == b)
    }

    /// The generator b ↦ b^q of the Galois group.
    pub fn frobenius(&self, b: L::Element) -> L::Element {
        self.large.pow(b, self.small.order())
    }

    /// The relative trace: the sum of the k conjugates of `b`.
    pub fn trace(&self, b: L::Element) -> S::Element {
        self.project((1..self.degree()).fold(b, |sum, _| self.large.add(self.frobenius(sum), b)))
    }

    /// The relative norm: the product of the k conjugates of `b`.
    pub fn norm(&self, b: L::Element) -> S::Element {
        self.project(self.large.pow(b, (self.large.order() - 1) / (self.small.order() - 1)))
    }

    fn project(&self, b: L::Element) -> S::Element {
        combine(&self.small, self.large.label(b), &self.projection)
    }
}

/// The combination of `basis` whose coefficients are the digits of `label`.
fn combine<F: Field>(field: &F, mut label: u64, basis: &[F::Element]) -> F::Element {
    let (p, mut sum) = (field.characteristic(), field.zero());
    for &a in basis {
        if label == 0 {
            break;
        }
        let digit;
        (label, digit) = if p == 2 { (label >> 1, label & 1) } else { (label / p, label % p) };
        sum = field.add(sum, field.mul(labelled(field, digit), a));
    }
    sum
}

fn image_of_generator<S: Field, L: Field>(small: &S, large: &L) -> L::Element {
    let modulus: Vec<_> = small.modulus().iter().map(|&c| labelled(large, c)).collect();
    let norm = large.pow(large.generator(), (large.order() - 1) / (small.order() - 1));
    let value = modulus.iter().rev().fold(large.zero(), |y, &c| large.add(large.mul(y, norm), c));
    if large.is_zero(value) {
        return norm;
    }
    let root = some_root(large, modulus, small.order());
    std::iter::successors(Some(root), |&root| Some(large.frobenius(root)))
        .take(small.degree() as usize)
        .min_by_key(|&root| large.label(root))
        .unwrap_or(root)
}

/// A root of a polynomial with distinct roots, all in the subfield of order `q`, by the
/// Cantor–Zassenhaus method.
fn some_root<F: Field>(field: &F, mut f: Vec<F::Element>, q: u64) -> F::Element {
    let mut random = Random::new(0);
    let mul_mod = |a: &[F::Element], b: &[F::Element], f: &[F::Element]| {
        let mut product = vec![field.zero(); a.len() + b.len()];
        field.add_convolution(&mut product, a, b);
        remainder(field, product, f)
    };
    while f.len() > 2 {
        let c = field.pow(random.element(field), (field.order() - 1) / (q - 1));
        // A polynomial that vanishes on about half of the subfield: the trace of c x in
        // characteristic 2, and (x + c)^((q − 1)/2) − 1 otherwise.
        let mut half = vec![field.zero(); f.len()];
        if field.characteristic() == 2 {
            let mut term = vec![field.zero(), c];
            for _ in 0..q.ilog2() {
                field.add_assign(&mut half[..term.len()], &term);
                term = mul_mod(&term, &term, &f);
            }
        } else {
            let mut power = vec![field.one()];
            for bit in (0..=(q / 2).ilog2()).rev() {
                power = mul_mod(&power, &power, &f);
                if (q / 2) >> bit & 1 == 1 {
                    power = mul_mod(&power, &[c, field.one()], &f);
                }
            }
            half[0] = field.neg(field.one());
            field.add_assign(&mut half[..power.len()], &power);
        }
        let (mut divisor, mut rest) = (f.clone(), remainder(field, half, &f));
        while !rest.is_empty() {
            let next = remainder(field, divisor, &rest);
            (divisor, rest) = (rest, next);
        }
        if divisor.len() > 1 {
            f = divisor;
        }
    }
    field.neg(field.div(f[0], f[1]).expect("a leading coefficient is not zero"))
}

/// `a` modulo `b`. Neither `b` nor the result has leading zeros.
fn remainder<F: Field>(field: &F, mut a: Vec<F::Element>, b: &[F::Element]) -> Vec<F::Element> {
    let inverse = b.last().and_then(|&c| field.inv(c)).expect("a leading coefficient is not zero");
    while let Some(&top) = a.last().filter(|&&top| a.len() >= b.len() || field.is_zero(top)) {
        if let Some(shift) = a.len().checked_sub(b.len()) {
            field.add_scaled(&mut a[shift..], field.neg(field.mul(top, inverse)), b);
        }
        a.pop();
    }
    a
}
