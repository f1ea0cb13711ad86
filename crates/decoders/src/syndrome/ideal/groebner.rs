//! Gröbner bases of ideals that finitely many linear conditions define, by the Buchberger–Möller
//! algorithm.

use std::collections::BTreeMap;
use std::sync::Arc;

use agcodes_field::Field;

use super::MultiPoly;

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
        multiply: impl Fn(usize, &[F::Element]) -> Vec<F::Element>,
    ) -> Self {
        let size = one.len();
        let key = |monomial: &[u32]| {
            let weight: usize = monomial
                .iter()
                .zip(&weights)
                .map(|(&exponent, weight)| exponent as usize * weight)
                .sum();
            (weight, monomial.iter().rev().copied().collect::<Vec<_>>())
        };
        let (mut polynomials, mut footprint): (Vec<MultiPoly<F>>, Vec<Vec<u32>>) =
            (Vec::new(), Vec::new());
        // Each row is an image with 1 at its pivot, followed by its polynomial's coefficients on
        // the footprint.
        let mut echelon: Vec<(usize, Vec<F::Element>)> = Vec::new();
        let unit = vec![0; variables.len()];
        let mut border = BTreeMap::from([(key(&unit), (unit, one))]);
        while let Some((_, (monomial, image))) = border.pop_first() {
            let divides = |f: &MultiPoly<F>| {
                f.leading_monomial().iter().zip(&monomial).all(|(low, high)| low <= high)
            };
            if polynomials.iter().any(divides) {
                continue;
            }
            let mut row = image.clone();
            row.resize(size + footprint.len(), field.zero());
            row.push(field.one());
            for (pivot, earlier) in &echelon {
                let multiple = field.neg(row[*pivot]);
                field.add_scaled(&mut row[*pivot..earlier.len()], multiple, &earlier[*pivot..]);
            }
            let Some(pivot) = row[..size].iter().position(|&entry| !field.is_zero(entry)) else {
                let terms = footprint
                    .iter()
                    .chain([&monomial])
                    .zip(&row[size..])
                    .filter(|term| !field.is_zero(*term.1));
                let mut terms: Vec<_> =
                    terms.map(|(monomial, &coefficient)| (monomial.clone(), coefficient)).collect();
                terms.reverse();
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
            for variable in 0..variables.len() {
                let mut next = monomial.clone();
                next[variable] += 1;
                border.entry(key(&next)).or_insert_with(|| (next, multiply(variable, &image)));
            }
            footprint.push(monomial);
        }
        Self { variables, weights, polynomials, footprint }
    }
}
