//! What the algorithm needs to know of the curve: degrees, and how the ring multiplies the parity
//! checks.

use std::collections::HashMap;

use agcodes_codes::OrderBound;
use agcodes_curve::OnePointBasis;
use agcodes_field::Field;

use crate::DecoderError;
use crate::syndrome::layout::BLOCK;

/// The checks are the monomials z^k ψᵢ of a module over the ring with basis φ_j. Every index i or j
/// is a class of degrees modulo the rank, and the *level* of a product is the sum of its factors'
/// degrees.
pub(super) struct CheckModule<F: Field> {
    pub(super) field: F,
    pub(super) checks: OnePointBasis<F>,
    pub(super) genus: usize,
    /// The degrees of the ψᵢ.
    pub(super) degrees: Vec<usize>,
    /// The pole orders of the φ_j.
    pub(super) orders: Vec<usize>,
    /// The distinct products ψᵢ φ_j.
    pub(super) products: Vec<Product<F>>,
    /// The index of ψᵢ φ_j among them, at i · rank + j.
    product_index: Vec<usize>,
    /// The highest level whose syndrome the received word gives.
    pub(super) known: usize,
    /// The higher levels that it gives too, in increasing order. Only improved codes have any.
    pub(super) later: Vec<usize>,
    /// How many powers of z those syndromes involve.
    pub(super) powers: usize,
    /// The highest level at which a locator can change.
    pub(super) last_level: usize,
}

/// A product ψᵢ φ_j in terms of the monomials, highest first.
pub(super) struct Product<F: Field> {
    pub(super) degrees: Vec<usize>,
    pub(super) coefficients: Vec<F::Element>,
    /// The [`index`](CheckModule::index) of each monomial.
    pub(super) starts: Vec<usize>,
    /// The pairs (i, j) that have this product.
    pub(super) factors: Vec<(usize, usize)>,
}

impl<F: Field> CheckModule<F> {
    pub(super) fn new(bound: &OrderBound<F>) -> Result<Self, DecoderError> {
        let (checks, known, later) = (bound.checks(), bound.known_degree(), bound.later_checks());
        let model = checks.model();
        let (rank, genus, degrees) =
            (model.rank(), model.curve().genus(), checks.degrees().to_vec());
        let powers = (later.last().unwrap_or(&known) / rank + 1).next_multiple_of(BLOCK);
        let mut products: Vec<Product<F>> = Vec::new();
        let mut product_index = Vec::with_capacity(rank * rank);
        let mut seen = HashMap::new();
        for (pair, terms) in checks.products()?.into_iter().enumerate() {
            let index = *seen.entry(terms).or_insert_with_key(|terms| {
                products.push(Product {
                    degrees: terms.iter().map(|term| term.0).collect(),
                    coefficients: terms.iter().map(|term| term.1).collect(),
                    starts: terms
                        .iter()
                        .map(|term| array_index(&degrees, powers, term.0))
                        .collect(),
                    factors: Vec::new(),
                });
                products.len() - 1
            });
            products[index].factors.push((pair / rank, pair % rank));
            product_index.push(index);
        }
        Ok(Self {
            field: model.curve().field().clone(),
            checks: checks.clone(),
            genus,
            orders: model.ring().degrees().to_vec(),
            degrees,
            products,
            product_index,
            known,
            later: later.to_vec(),
            powers,
            // t errors and e erasures, with 2t + e < d, have locators of degree below 2g + t + e +
            // rank, and multipliers of order below 2g + t tell those from all other functions.
            last_level: known.max(4 * genus + bound.distance() + rank),
        })
    }

    pub(super) fn rank(&self) -> usize {
        self.degrees.len()
    }

    /// The highest level that is a parity check.
    pub(super) fn last_check(&self) -> usize {
        self.later.last().copied().unwrap_or(self.known)
    }

    pub(super) fn is_check(&self, level: usize) -> bool {
        level <= self.known || self.later.binary_search(&level).is_ok()
    }

    /// ψᵢ φ_j.
    pub(super) fn product(&self, i: usize, j: usize) -> &Product<F> {
        &self.products[self.product_index[i * self.rank() + j]]
    }

    /// Where the monomial z^k ψᵢ of this degree stands in an array that has k in row i.
    pub(super) fn index(&self, degree: usize) -> usize {
        array_index(&self.degrees, self.powers, degree)
    }

    /// How many monomials z^k ψᵢ have degree at most `level`.
    pub(super) fn count_up_to(&self, i: usize, level: usize) -> usize {
        level.checked_sub(self.degrees[i]).map_or(0, |span| span / self.rank() + 1)
    }
}

fn array_index(degrees: &[usize], powers: usize, degree: usize) -> usize {
    let class = degree % degrees.len();
    class * powers + (degree - degrees[class]) / degrees.len()
}
