//! An evaluation code as a linear code.

use std::ops::RangeInclusive;

use agcodes_field::{Field, Matrix};

use super::AgCode;
use crate::error::{check_length, check_matrix};
use crate::{BatchTables, Code, CodeError};

impl<F: Field> Code<F> for AgCode<F> {
    fn field(&self) -> &F {
        self.curve().field()
    }

    fn length(&self) -> usize {
        self.places().len()
    }

    fn dimension(&self) -> usize {
        self.evaluator().independent_monomials().len()
    }

    fn designed_distance(&self) -> i64 {
        self.length() as i64 - self.divisor().degree()
    }

    /// From the [best order bound](AgCode::best_order_bound), where the limits allow it.
    fn distance_bounds(&self) -> RangeInclusive<usize> {
        self.proven_distances()
    }

    fn encode(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("message", self.dimension(), message.len())?;
        let evaluator = self.evaluator();
        let mut codeword = if message.len() == evaluator.monomials().len() {
            evaluator.evaluate(message)
        } else {
            let mut coefficients = vec![self.field().zero(); evaluator.monomials().len()];
            let used = evaluator.independent_monomials();
            used.iter().zip(message).for_each(|(&m, &symbol)| coefficients[m] = symbol);
            evaluator.evaluate(&coefficients)
        };
        self.apply_multipliers(&mut codeword);
        Ok(codeword)
    }

    fn message(&self, codeword: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("word", self.length(), codeword.len())?;
        let mut values = codeword.to_vec();
        self.remove_multipliers(&mut values);
        let coefficients = self.evaluator().preimage(&values).ok_or(CodeError::NotACodeword)?;
        Ok(self.on_message_monomials(coefficients))
    }

    fn encode_systematic(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("message", self.dimension(), message.len())?;
        Ok(self.systematic()?.encode(self, message))
    }

    fn information_set(&self) -> Result<Vec<usize>, CodeError> {
        Ok(self.systematic()?.positions().to_vec())
    }

    fn syndrome(&self, word: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("word", self.length(), word.len())?;
        let (dual, mut weights) = (self.dual()?, word.to_vec());
        dual.apply_multipliers(&mut weights);
        Ok(dual.on_message_monomials(dual.evaluator().evaluate_transposed(&weights)))
    }

    fn generator_matrix(&self) -> Result<Matrix<F>, CodeError> {
        check_matrix(self.dimension(), self.length())?;
        let mut matrix = self.evaluator().matrix_of(self.evaluator().independent_monomials());
        (0..matrix.row_count()).for_each(|i| self.apply_multipliers(matrix.row_mut(i)));
        Ok(matrix)
    }

    fn parity_check_matrix(&self) -> Result<Matrix<F>, CodeError> {
        check_matrix(self.length() - self.dimension(), self.length())?;
        self.dual()?.generator_matrix()
    }

    fn evaluation_code(&self) -> Option<&AgCode<F>> {
        Some(self)
    }

    fn batch_tables(&self) -> Option<&BatchTables<F>> {
        Some(&self.side().tables)
    }
}

impl<F: Field> AgCode<F> {
    /// The entries of a list over all monomials that belong to a message.
    fn on_message_monomials(&self, entries: Vec<F::Element>) -> Vec<F::Element> {
        let used = self.evaluator().independent_monomials();
        if used.len() == entries.len() {
            entries
        } else {
            used.iter().map(|&m| entries[m]).collect()
        }
    }
}
