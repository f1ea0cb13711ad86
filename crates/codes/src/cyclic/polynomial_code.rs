//! The multiples of a generator polynomial: a cyclic code, shortened or not.

use std::sync::Arc;

use agcodes_field::{Field, Matrix};
use agcodes_polymat::Poly;

use super::SymbolOrder;
use super::binary::BinaryGenerator;
use super::systematic::Systematic;
use crate::error::{check_length, check_matrix};
use crate::linear::{pack, unpack};
use crate::{AgCode, BatchTables, Code, CodeError};

#[derive(Clone, Debug)]
pub(super) struct PolynomialCode<F: Field> {
    generator: Poly<F>,
    order: SymbolOrder,
    distance: usize,
    systematic: Systematic<F>,
    binary: Option<Arc<BinaryGenerator>>,
}

impl<F: Field> PolynomialCode<F> {
    /// `generator` is monic, of degree below `length`.
    pub(super) fn new(
        generator: Poly<F>,
        length: usize,
        distance: usize,
        order: SymbolOrder,
    ) -> Self {
        let dimension = length + 1 - generator.coefficients().len();
        let binary = BinaryGenerator::new(&generator, length, order).map(Arc::new);
        let systematic = Systematic::new(length, dimension, order);
        Self { generator, order, distance, systematic, binary }
    }

    pub(super) fn generator(&self) -> &Poly<F> {
        &self.generator
    }

    pub(super) fn order(&self) -> SymbolOrder {
        self.order
    }

    pub(super) fn parity_positions(&self) -> Vec<usize> {
        self.systematic.parity.clone().collect()
    }

    fn redundancy(&self) -> usize {
        self.systematic.parity.len()
    }

    fn polynomial(&self, symbols: &[F::Element]) -> Poly<F> {
        Poly::new(self.field(), self.order.arrange(symbols.to_vec()))
    }

    fn symbols(&self, polynomial: Poly<F>, count: usize) -> Vec<F::Element> {
        let mut coefficients = polynomial.into_coefficients();
        coefficients.resize(count, self.field().zero());
        self.order.arrange(coefficients)
    }

    /// The parity of each unit message: `−x^(r + i)` modulo the generator, from a shift register.
    fn parity_table(&self) -> Matrix<F> {
        let (field, k, r) = (self.field(), self.dimension(), self.redundancy());
        let taps = &self.generator.coefficients()[..r];
        let mut register = taps.to_vec();
        let mut entries = Vec::with_capacity(k * r);
        for _ in 0..k {
            entries.extend_from_slice(&register);
            register.insert(0, field.zero());
            let carry = register.pop().expect("a symbol was just inserted");
            field.add_scaled(&mut register, field.neg(carry), taps);
        }
        Matrix::new(field, k, r, self.order.arrange(entries)).expect("k rows of r entries")
    }

    fn systematic_word(&self, message: &[F::Element]) -> Vec<F::Element> {
        if let Some(binary) = &self.binary {
            let (field, parity) = (self.field(), self.systematic.parity.clone());
            let mut word = self.systematic.with_zero_parity(field, message);
            let remainder = binary.syndrome(&pack(field, &word));
            field.unpack_bits(&remainder, &mut word[parity]);
            return word;
        }
        let by_division = || {
            let shifted = self.polynomial(message).shifted(self.redundancy());
            let remainder = shifted.rem(&self.generator).expect("the generator is not zero");
            self.symbols(-remainder, self.redundancy())
        };
        self.systematic.encode(self.field(), message, || self.parity_table(), by_division)
    }
}

impl<F: Field> Code<F> for PolynomialCode<F> {
    fn field(&self) -> &F {
        self.generator.field()
    }

    fn length(&self) -> usize {
        self.dimension() + self.redundancy()
    }

    fn dimension(&self) -> usize {
        self.systematic.message.len()
    }

    fn designed_distance(&self) -> i64 {
        self.distance as i64
    }

    fn encode(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("message", self.dimension(), message.len())?;
        if let Some(binary) = &self.binary {
            return Ok(binary.multiple(self.field(), message));
        }
        Ok(self.symbols(&self.polynomial(message) * &self.generator, self.length()))
    }

    fn message(&self, codeword: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("word", self.length(), codeword.len())?;
        let quotient = self.polynomial(codeword).div_exact(&self.generator);
        Ok(self.symbols(quotient.ok_or(CodeError::NotACodeword)?, self.dimension()))
    }

    fn encode_systematic(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("message", self.dimension(), message.len())?;
        Ok(self.systematic_word(message))
    }

    fn information_set(&self) -> Result<Vec<usize>, CodeError> {
        Ok(self.systematic.message.clone().collect())
    }

    /// The remainder modulo the generator.
    fn syndrome(&self, word: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("word", self.length(), word.len())?;
        if let Some(binary) = &self.binary {
            let remainder = binary.syndrome(&pack(self.field(), word));
            return Ok(unpack(self.field(), &remainder, self.redundancy()));
        }
        let Systematic { message, parity, .. } = &self.systematic;
        let expected = self.systematic_word(&word[message.clone()]);
        let mut remainder = word[parity.clone()].to_vec();
        self.field().sub_assign(&mut remainder, &expected[parity.clone()]);
        Ok(remainder)
    }

    fn generator_matrix(&self) -> Result<Matrix<F>, CodeError> {
        check_matrix(self.dimension(), self.length())?;
        let shifted = self.order.arrange(self.generator.coefficients().to_vec());
        let mut matrix = Matrix::zero(self.field(), self.dimension(), self.length());
        for i in 0..self.dimension() {
            matrix.row_mut(i)[i..i + shifted.len()].copy_from_slice(&shifted);
        }
        Ok(matrix)
    }

    fn parity_check_matrix(&self) -> Result<Matrix<F>, CodeError> {
        check_matrix(self.redundancy(), self.length())?;
        let (field, table) = (self.field(), self.parity_table());
        let mut matrix = Matrix::zero(field, self.redundancy(), self.length());
        for (i, position) in self.systematic.parity.clone().enumerate() {
            matrix[(i, position)] = field.one();
            for (j, position) in self.systematic.message.clone().enumerate() {
                matrix[(i, position)] = field.neg(table[(j, i)]);
            }
        }
        Ok(matrix)
    }

    fn batch_tables(&self) -> Option<&BatchTables<F>> {
        Some(&self.systematic.batch_tables)
    }
}

/// `first, first·ratio, first·ratio², …`
pub(super) fn progression<F: Field>(
    field: &F,
    first: F::Element,
    ratio: F::Element,
    count: usize,
) -> Vec<F::Element> {
    std::iter::successors(Some(first), |&term| Some(field.mul(term, ratio))).take(count).collect()
}

/// The words of `length` symbols that vanish, as polynomials, at `first·α^j` for `j < count`.
///
/// It is made as a dual, so that decoders meet the usual syndromes `r(first·α^j)`.
pub(super) fn code_with_roots<F: Field>(
    field: &F,
    alpha: F::Element,
    first: F::Element,
    count: usize,
    length: usize,
    order: SymbolOrder,
) -> Result<AgCode<F>, CodeError> {
    let powers = |base| order.arrange(progression(field, field.one(), base, length));
    if count == 0 {
        return AgCode::reed_solomon(field, &powers(alpha), length);
    }
    AgCode::reed_solomon(field, &powers(alpha), count)?.with_multipliers(powers(first))?.dual()
}
