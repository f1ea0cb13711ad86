//! Batches of elements of GF(p^m), stored digit by digit, so that the prime field's rows do the work.

use agcodes_field::{Field, Field32, Matrix, Random};

use super::Element;
use super::digits::Digits;
use super::orbits::Orbit;

/// An element in each lane: m rows of digits, or 2m − 1 for a product that is not yet reduced.
/// With no rows it is zero in every lane, and costs nothing.
pub(super) type Lanes<D> = Vec<<D as Digits>::Word>;

/// A map to GF(p^m) that is linear over GF(p): a row of coefficients for each digit of the image.
type Linear<D> = Vec<<D as Digits>::Word>;

pub(super) struct Extension<'a, D: Digits> {
    digits: D,
    field: &'a Field32,
    /// From the digits m to 2m − 2 of a product.
    reduction: Linear<D>,
    frobenius: Linear<D>,
    negation: Linear<D>,
}

impl<'a, D: Digits> Extension<'a, D> {
    pub(super) fn new(digits: D, field: &'a Field32) -> Self {
        let (m, a) = (field.degree() as usize, field.generator());
        let mut this =
            Self { digits, field, reduction: vec![], frobenius: vec![], negation: vec![] };
        this.reduction = this.linear(&powers(field, field.pow(a, m as u64), a, m - 1));
        this.frobenius = this.linear(&powers(field, field.one(), field.frobenius(a), m));
        this.negation = this.times(field.integer(-1));
        this
    }

    pub(super) fn prime(&self) -> u64 {
        self.field.characteristic()
    }

    pub(super) fn degree(&self) -> usize {
        self.field.degree() as usize
    }

    /// The map that takes the unit vectors to `images`.
    fn linear(&self, images: &[Element]) -> Linear<D> {
        digit_matrix(self.field, images)
            .into_iter()
            .map(|digit| self.digits.repeat(digit))
            .collect()
    }

    fn times(&self, c: Element) -> Linear<D> {
        self.linear(&powers(self.field, c, self.field.generator(), self.degree()))
    }

    /// From the digits of an [`Orbit`]'s number to its element, over the subfield of index `k` that
    /// `generator` generates.
    pub(super) fn normal_coordinates(&self, generator: Element, k: u32) -> Linear<D> {
        self.linear(&normal_basis(self.field, generator, k))
    }

    pub(super) fn load(&self, coordinates: &Linear<D>, batch: &[Orbit]) -> Lanes<D> {
        let numbers = batch.iter().map(|orbit| orbit.number).collect();
        self.apply(coordinates, &self.digits.split(numbers, self.degree()))
    }

    fn zeros(&self, count: usize) -> Lanes<D> {
        vec![self.digits.repeat(0); count]
    }

    /// 1 in a batch of this many lanes.
    pub(super) fn one(&self, lanes: usize) -> Lanes<D> {
        let mut one = self.zeros(self.degree() * D::width(lanes));
        one[..D::width(lanes)].fill(self.digits.repeat(1));
        one
    }

    fn apply(&self, map: &Linear<D>, a: &Lanes<D>) -> Lanes<D> {
        let mut image = Vec::new();
        self.add_image(&mut image, map, a);
        image
    }

    /// `sum += map(a)`. The sum may be an unreduced product.
    fn add_image(&self, sum: &mut Lanes<D>, map: &Linear<D>, a: &Lanes<D>) {
        if !a.is_empty() {
            sum.resize(sum.len().max(a.len()), self.digits.repeat(0));
            self.digits.add_combinations(&mut sum[..a.len()], map, a, a.len() / self.degree());
        }
    }

    pub(super) fn subtract(&self, difference: &mut Lanes<D>, a: &Lanes<D>) {
        self.add_image(difference, &self.negation, a);
    }

    pub(super) fn negated(&self, a: &Lanes<D>) -> Lanes<D> {
        self.apply(&self.negation, a)
    }

    /// a^p.
    pub(super) fn frobenius(&self, a: &Lanes<D>) -> Lanes<D> {
        self.apply(&self.frobenius, a)
    }

    /// `sum += a * b`, which leaves the sum to be [`reduced`](Self::reduce).
    pub(super) fn add_product(&self, sum: &mut Lanes<D>, a: &Lanes<D>, b: &Lanes<D>) {
        if a.is_empty() || b.is_empty() {
            return;
        }
        let (m, zero) = (self.degree(), self.digits.repeat(0));
        let width = a.len() / m;
        sum.resize((2 * m - 1) * width, zero);
        for (i, left) in a.chunks_exact(width).enumerate() {
            // Many factors are constants of the prime field.
            if left.iter().any(|&word| word != zero) {
                for (target, right) in sum[i * width..].chunks_exact_mut(width).zip(b.chunks(width))
                {
                    self.digits.add_products(target, left, right);
                }
            }
        }
    }

    /// Reduces a sum of products, which is empty or has 2m − 1 rows.
    pub(super) fn reduce(&self, mut sum: Lanes<D>) -> Lanes<D> {
        let (m, zero) = (self.degree(), self.digits.repeat(0));
        let width = sum.len() / (2 * m - 1);
        let (low, high) = sum.split_at_mut(m * width);
        if !high.is_empty() {
            self.digits.add_combinations(low, &self.reduction, high, width);
        }
        let is_zero = low.iter().all(|&word| word == zero);
        sum.truncate(if is_zero { 0 } else { m * width });
        sum
    }

    pub(super) fn mul(&self, a: &Lanes<D>, b: &Lanes<D>) -> Lanes<D> {
        let mut product = Vec::new();
        self.add_product(&mut product, a, b);
        self.reduce(product)
    }

    pub(super) fn nonzero_lanes(&self, a: &Lanes<D>, lanes: usize) -> Vec<bool> {
        self.digits.nonzero_lanes(a, lanes)
    }
}

/// Polynomials in x, by their terms.
pub(super) struct Sparse<D: Digits> {
    count: usize,
    /// The exponent, the index of the polynomial and the product by the coefficient, by exponent.
    terms: Vec<(usize, usize, Linear<D>)>,
}

impl<D: Digits> Sparse<D> {
    pub(super) fn new(extension: &Extension<'_, D>, polynomials: &[Vec<(usize, Element)>]) -> Self {
        let mut terms = Vec::new();
        for (index, polynomial) in polynomials.iter().enumerate() {
            for &(exponent, c) in polynomial {
                terms.push((exponent, index, extension.times(c)));
            }
        }
        agcodes_field::sort_by_key(&mut terms, |term| term.0);
        Self { count: polynomials.len(), terms }
    }

    pub(super) fn at(&self, extension: &Extension<'_, D>, x: Lanes<D>) -> Vec<Lanes<D>> {
        let mut power = extension.zeros(x.len());
        power[..x.len() / extension.degree()].fill(extension.digits.repeat(1));
        let (mut values, mut squares, mut reached) = (vec![Vec::new(); self.count], vec![x], 0);
        for (exponent, index, coefficient) in &self.terms {
            let gap = exponent - reached;
            for bit in 0..(usize::BITS - gap.leading_zeros()) as usize {
                if bit == squares.len() {
                    squares.push(extension.mul(&squares[bit - 1], &squares[bit - 1]));
                }
                if gap >> bit & 1 == 1 {
                    power = extension.mul(&power, &squares[bit]);
                }
            }
            reached = *exponent;
            extension.add_image(&mut values[*index], coefficient, &power);
        }
        values
    }
}

fn powers(field: &Field32, first: Element, ratio: Element, count: usize) -> Vec<Element> {
    std::iter::successors(Some(first), |&term| Some(field.mul(term, ratio))).take(count).collect()
}

/// A row for each digit, with a column for each element.
fn digit_matrix(field: &Field32, elements: &[Element]) -> Vec<u64> {
    let (p, mut digits) = (field.characteristic(), Vec::new());
    for i in 0..field.degree() {
        digits.extend(elements.iter().map(|&element| field.label(element) / p.pow(i) % p));
    }
    digits
}

/// The conjugates of a normal element over the subfield of index `k`, each times a basis of that.
fn normal_basis(field: &Field32, generator: Element, k: u32) -> Vec<Element> {
    let (p, m, mut random) = (field.characteristic(), field.degree() as usize, Random::new(0));
    let (prime_field, sub_degree) = (Field32::new(p).expect("a prime"), m / k as usize);
    loop {
        let (mut conjugate, mut basis) = (random.element(field), Vec::new());
        for _ in 0..k {
            basis.append(&mut powers(field, conjugate, generator, sub_degree));
            conjugate = field.pow(conjugate, p.pow(sub_degree as u32));
        }
        let digits = digit_matrix(field, &basis);
        let rows: Vec<&[u64]> = digits.chunks(m).collect();
        if Matrix::from_labels(&prime_field, &rows).expect("digits").rank() == m {
            return basis;
        }
    }
}
