//! Systematic encoders for evaluation codes.

use std::cmp::Reverse;
use std::collections::HashMap;

use agcodes_curve::Evaluator;
use agcodes_field::{Field, Matrix};

use super::AgCode;
use crate::{Code, CodeError};

/// Up to this many entries, the echelon form of the generator matrix is the best encoder.
const ECHELON_ENTRIES: usize = 1 << 18;

pub(super) struct Systematic<F: Field> {
    positions: Vec<usize>,
    method: Method<F>,
}

enum Method<F: Field> {
    /// The reduced echelon form, whose positions are the first independent ones.
    Echelon(Matrix<F>),
    /// The evaluation map at the positions, to interpolate on.
    Interpolation(Box<Evaluator<F>>),
}

impl<F: Field> AgCode<F> {
    pub(super) fn systematic(&self) -> Result<&Systematic<F>, CodeError> {
        self.side().systematic.get_or_init(|| Systematic::new(self)).as_ref().map_err(Clone::clone)
    }
}

impl<F: Field> Systematic<F> {
    fn new(code: &AgCode<F>) -> Result<Self, CodeError> {
        let is_large = code.dimension() * code.length() > ECHELON_ENTRIES;
        is_large
            .then(|| Self::by_interpolation(code))
            .flatten()
            .map_or_else(|| Self::by_echelon(code), Ok)
    }

    pub(super) fn by_echelon(code: &AgCode<F>) -> Result<Self, CodeError> {
        let mut matrix = code.generator_matrix()?;
        Ok(Self { positions: matrix.echelonize(), method: Method::Echelon(matrix) })
    }

    /// Tries the staircase: fibre number k gives as many places as there are monomials with x^k. It
    /// is an information set on the line and on whole fibres of a one-point C_ab code.
    pub(super) fn by_interpolation(code: &AgCode<F>) -> Option<Self> {
        let (evaluator, places) = (code.evaluator(), code.places());
        let mut fibres: HashMap<_, Vec<usize>> = HashMap::new();
        places
            .iter()
            .enumerate()
            .for_each(|(p, place)| fibres.entry(place.base_value()).or_default().push(p));
        let mut fibres: Vec<_> = fibres.into_values().collect();
        agcodes_field::sort_by_key(&mut fibres, |fibre| (Reverse(fibre.len()), fibre[0]));
        let mut taken = vec![0; fibres.len()];
        let mut positions = Vec::with_capacity(code.dimension());
        for &m in evaluator.independent_monomials() {
            let (_, k) = evaluator.monomials()[m];
            positions.push(*fibres.get(k)?.get(taken[k])?);
            taken[k] += 1;
        }
        positions.sort_unstable();
        let chosen: Vec<_> = positions.iter().map(|&p| places[p].clone()).collect();
        let restricted = Evaluator::new(code.curve(), code.divisor(), &chosen).ok()?;
        (restricted.independent_monomials().len() == positions.len())
            .then(|| Self { positions, method: Method::Interpolation(Box::new(restricted)) })
    }

    pub(super) fn positions(&self) -> &[usize] {
        &self.positions
    }

    pub(super) fn encode(&self, code: &AgCode<F>, message: &[F::Element]) -> Vec<F::Element> {
        match &self.method {
            Method::Echelon(matrix) => matrix.left_apply(message),
            Method::Interpolation(restricted) => {
                let mut word = vec![code.field().zero(); code.length()];
                self.positions.iter().zip(message).for_each(|(&p, &symbol)| word[p] = symbol);
                code.remove_multipliers(&mut word);
                let values: Vec<_> = self.positions.iter().map(|&p| word[p]).collect();
                let coefficients = restricted.preimage(&values).expect("an information set");
                let mut codeword = code.evaluator().evaluate(&coefficients);
                code.apply_multipliers(&mut codeword);
                codeword
            }
        }
    }
}
