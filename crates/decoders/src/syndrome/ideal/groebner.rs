//! Gröbner bases of ideals that finitely many linear conditions define, by the Buchberger–Möller
//! algorithm.

use std::collections::BTreeMap;
use std::sync::Arc;

use agcodes_field::Field;

use super::MultiPoly;

/// How the variable of this index multiplies a vector.
type Action<'a, E> = dyn Fn(usize, &[E]) -> Vec<E> + 'a;

/// The reduced Gröbner basis of an ideal with finitely many zeros.
///
/// Monomials are compared by weight, and then lexicographically with the last variable as the
/// greatest. With all weights 0 that is the lexicographic order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GroebnerBasis<F: Field> {
    variables: Arc<[String]>,
    weights: Vec<usize>,
    polynomials: Vec<MultiPoly<F>>,
    footprint: Vec<Vec<u32>>,
}

impl<F: Field> GroebnerBasis<F> {
    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The weights of the variables.
    pub fn weights(&self) -> &[usize] {
        &self.weights
    }

    /// The members of the basis, by increasing leading monomial.
    pub fn polynomials(&self) -> &[MultiPoly<F>] {
        &self.polynomials
    }

    /// The footprint or Δ-set: the monomials that lead no member of the ideal, in increasing order.
    /// They number the zeros, with multiplicity.
    pub fn footprint(&self) -> &[Vec<u32>] {
        &self.footprint
    }

    /// The kernel of the ring homomorphism that takes 1 to the vector `one`, and under which a
    /// variable acts on vectors as `multiply` says. Takes O(N³) field operations for vectors of
    /// length N.
    pub(super) fn of_kernel(
        field: &F,
        variables: Arc<[String]>,
        weights: Vec<usize>,
        one: Vec<F::Element>,
        multiply: &Action<'_, F::Element>,
    ) -> Self {
        let size = one.len();
        let (mut polynomials, mut footprint) = (Vec::new(), Vec::<Vec<u32>>::new());
        // Each row is an image with 1 at its pivot, followed by its polynomial's coefficients on
        // the footprint.
        let mut echelon: Vec<(usize, Vec<F::Element>)> = Vec::new();
        let (mut border, mut images) = (Border::new(&weights), Vec::<Vec<F::Element>>::new());
        while let Some((monomial, origin)) = border.pop() {
            let image = match origin {
                Some((index, variable)) => multiply(variable, &images[index]),
                None => one.clone(),
            };
            let mut row = image.clone();
            row.resize(size + footprint.len(), field.zero());
            row.push(field.one());
            for (pivot, earlier) in &echelon {
                let multiple = field.neg(row[*pivot]);
                field.add_scaled(&mut row[*pivot..earlier.len()], multiple, &earlier[*pivot..]);
            }
            let Some(pivot) = row[..size].iter().position(|&entry| !field.is_zero(entry)) else {
                let mut terms = vec![(monomial.clone(), field.one())];
                for (lower, &coefficient) in footprint.iter().zip(&row[size..]).rev() {
                    if !field.is_zero(coefficient) {
                        terms.push((lower.clone(), coefficient));
                    }
                }
                border.leading.push(monomial);
                polynomials.push(MultiPoly {
                    field: field.clone(),
                    variables: Arc::clone(&variables),
                    terms,
                });
                continue;
            };
            let inverse = field.inv(row[pivot]).expect("the pivot is not zero");
            field.scale(&mut row, inverse);
            echelon.push((pivot, row));
            border.push_multiples(&monomial, footprint.len());
            images.push(image);
            footprint.push(monomial);
        }
        Self { variables, weights, polynomials, footprint }
    }
}

/// The index of a monomial in the footprint, and a variable that multiplies it; none for 1.
type Origin = Option<(usize, usize)>;

/// The monomials that are next to the footprint and not yet examined.
struct Border {
    weights: Vec<usize>,
    /// By weight, and then by the exponents from the last variable back.
    monomials: BTreeMap<(usize, Vec<u32>), Origin>,
    /// The leading monomials found so far, whose multiples are passed over.
    leading: Vec<Vec<u32>>,
}

impl Border {
    fn new(weights: &[usize]) -> Self {
        let mut monomials = BTreeMap::new();
        monomials.insert((0, vec![0; weights.len()]), None);
        Self { weights: weights.to_vec(), monomials, leading: Vec::new() }
    }

    fn pop(&mut self) -> Option<(Vec<u32>, Origin)> {
        loop {
            let ((_, mut monomial), origin) = self.monomials.pop_first()?;
            monomial.reverse();
            let divides = |low: &Vec<u32>| low.iter().zip(&monomial).all(|(low, high)| low <= high);
            if !self.leading.iter().any(divides) {
                return Some((monomial, origin));
            }
        }
    }

    fn push_multiples(&mut self, monomial: &[u32], index: usize) {
        for variable in 0..monomial.len() {
            let mut next = monomial.to_vec();
            next[variable] += 1;
            let weight = next.iter().zip(&self.weights).map(|(&e, w)| e as usize * w).sum();
            next.reverse();
            self.monomials.entry((weight, next)).or_insert(Some((index, variable)));
        }
    }
}
