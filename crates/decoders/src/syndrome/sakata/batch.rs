//! Sakata's decoder with one word in each vector lane.

use agcodes_codes::{AgCode, Code};
use agcodes_field::{Field, KernelPath, Matrix, Rows};

use super::corrector::Corrector;
use crate::DecoderError;
use crate::lanes::{Chunk, LaneField, Levels, has_lanes, multiply, to_elements, to_labels};

/// The dense matrices of a longer code cost more than the lanes gain.
const MAX_LENGTH: usize = 1024;
/// The same where a product of two vectors takes several lookups: above GF(16), without AVX-512.
const MAX_LENGTH_BY_LOOKUPS: usize = 256;

pub(super) struct CurveBatch<F: Field> {
    lanes: Box<LaneField>,
    levels: Levels,
    /// A row for each given level.
    checks: Matrix<F>,
    /// From the syndromes of the wanted levels to the word.
    inverse: Matrix<F>,
    /// The checks that the wanted levels do not imply.
    further_checks: Vec<usize>,
}

impl<F: Field> CurveBatch<F> {
    pub(super) fn applies(code: &AgCode<F>, corrector: &Corrector<F>) -> bool {
        let field = code.field();
        let is_quick = field.order() <= 16 || field.costs().path == KernelPath::Avx512;
        has_lanes(field)
            && code.length() <= if is_quick { MAX_LENGTH } else { MAX_LENGTH_BY_LOOKUPS }
            && !corrector.has_pole()
            && Levels::fit(corrector.module.rank(), code.genus(), (corrector.distance - 1) / 2)
    }

    pub(super) fn new(code: &AgCode<F>, corrector: &Corrector<F>) -> Result<Self, DecoderError> {
        let (field, module, n) = (code.field(), &corrector.module, code.length());
        let (rank, basis) = (module.rank(), &module.checks);
        // From degree n + 2g − 1 on, the monomials span all words.
        let end = (n + 2 * module.genus).max(module.last_check() + 1);
        let degrees: Vec<_> = (0..end).filter(|&degree| basis.has_degree(degree)).collect();
        let z = basis.model().parameter_values(code.places())?;
        let (mut next, dual) = (basis.values(code.places())?, code.dual()?);
        let mut monomials = Matrix::zero(field, degrees.len(), n);
        for (row, degree) in degrees.iter().enumerate() {
            monomials.row_mut(row).copy_from_slice(next.row(degree % rank));
            field.mul_assign(monomials.row_mut(row), dual.multipliers());
            field.mul_assign(next.row_mut(degree % rank), &z);
        }
        let independent = monomials.transpose().echelonize();
        let inverse = monomials.select_rows(&independent).inverse().expect("n independent rows");
        let checks: Vec<_> =
            (0..degrees.len()).filter(|&row| module.is_check(degrees[row])).collect();
        // A check that depends on checks alone holds when they do.
        let is_further = |&k: &usize| checks[k] > k && !independent.contains(&checks[k]);

        let (mut lower_terms, mut leading) = (Vec::new(), Vec::new());
        for pair in 0..rank * rank {
            let product = module.product(pair / rank, pair % rank);
            let (first, label) = (product.coefficients[0], |a| field.label(a) as u8);
            let terms = product.degrees.iter().zip(&product.coefficients).skip(1);
            lower_terms.push(terms.map(|(d, &c)| (product.degrees[0] - d, label(c))).collect());
            let vote = field.inv(field.neg(first)).expect("a leading coefficient is not zero");
            leading.push([label(first), label(vote)]);
        }
        let levels = Levels {
            degrees: module.degrees.clone(),
            orders: module.orders.clone(),
            lower_terms,
            leading,
            genus: module.genus,
            radius: (corrector.distance - 1) / 2,
            given: checks.iter().map(|&row| degrees[row]).collect(),
            wanted: independent.iter().map(|&row| degrees[row]).collect(),
        };
        Ok(Self {
            lanes: LaneField::new(field),
            levels,
            further_checks: (0..checks.len()).filter(is_further).collect(),
            checks: monomials.select_rows(&checks),
            inverse,
        })
    }

    /// Whatever the votes were, the error has the word's syndromes. So its weight alone tells
    /// whether the word is within the radius.
    pub(super) fn find_errors(&self, chunk: &mut Chunk<F::Element>) {
        let (field, n, width) = (self.checks.field(), self.checks.column_count(), chunk.width);
        let Chunk { elements: [syndromes, completed], labels: [given, wanted, _], .. } = chunk;
        multiply(field, syndromes, self.checks.as_rows(), Rows::new(&chunk.words, n, width));
        to_labels(field, given, syndromes);
        self.lanes.vote(&self.levels, wanted, given, width);
        to_elements(field, completed, wanted);
        multiply(field, &mut chunk.errors, self.inverse.as_rows(), Rows::new(completed, n, width));

        let (weights, zero) = (given, field.zero());
        weights.clear();
        weights.resize(width, 0);
        for errors in chunk.errors.chunks_exact(width) {
            for (weight, &error) in weights.iter_mut().zip(errors) {
                *weight = weight.saturating_add(u8::from(error != zero));
            }
        }
        chunk.found.extend(weights.iter().map(|&weight| usize::from(weight) <= self.levels.radius));
        for &k in &self.further_checks {
            let check = Rows::new(self.checks.row(k), 1, n);
            multiply(field, completed, check, Rows::new(&chunk.errors, n, width));
            for (lane, found) in chunk.found.iter_mut().enumerate() {
                *found &= completed[lane] == syndromes[k * width + lane];
            }
        }
    }
}
