//! A code as the symbols that an information set determines.

use std::sync::OnceLock;

use agcodes_field::{Field, Matrix};

use super::packed::{PackedChecks, pack, unpack};
use crate::{Code, CodeError};

/// The words that have m at the `information` positions and m·`parity` at the `redundant` ones.
#[derive(Debug)]
pub(crate) struct StandardForm<F: Field> {
    information: Vec<usize>,
    redundant: Vec<usize>,
    parity: Matrix<F>,
    packed: OnceLock<PackedChecks>,
}

impl<F: Field> StandardForm<F> {
    fn new(information: Vec<usize>, redundant: Vec<usize>, parity: Matrix<F>) -> Self {
        Self { information, redundant, parity, packed: OnceLock::new() }
    }

    /// The span of `rows`, on its first independent positions.
    pub(crate) fn spanned_by(mut rows: Matrix<F>) -> Self {
        let pivots = rows.echelonize();
        let others = complement(&pivots, rows.column_count());
        let mut entries = Vec::with_capacity(pivots.len() * others.len());
        for i in 0..pivots.len() {
            entries.append(&mut gather(rows.row(i), &others));
        }
        let parity = Matrix::new(rows.field(), pivots.len(), others.len(), entries);
        Self::new(pivots, others, parity.expect("a row for each pivot"))
    }

    /// The form of `code` on the positions that are independent first in the permutation `order`.
    /// It eliminates in the smaller of the two matrices.
    pub(crate) fn of(code: &dyn Code<F>, order: &[usize]) -> Result<Self, CodeError> {
        Ok(if 2 * code.dimension() <= code.length() {
            Self::from_generator(&code.generator_matrix()?, order)
        } else {
            Self::from_checks(&code.parity_check_matrix()?, order)
        })
    }

    /// The same code, as [`Self::of`] gives it.
    pub(crate) fn reordered(&self, order: &[usize]) -> Self {
        if self.information.len() <= self.redundant.len() {
            Self::from_generator(&self.generator(), order)
        } else {
            Self::from_checks(&self.dual().generator(), order)
        }
    }

    fn from_generator(generator: &Matrix<F>, order: &[usize]) -> Self {
        let form = Self::spanned_by(generator.select_columns(order));
        Self::new(gather(order, &form.information), gather(order, &form.redundant), form.parity)
    }

    /// The first information set is the complement of the dual code's last.
    fn from_checks(checks: &Matrix<F>, order: &[usize]) -> Self {
        let mut backwards = order.to_vec();
        backwards.reverse();
        let mut form = Self::from_generator(checks, &backwards).dual();
        form.information.reverse();
        form.redundant.reverse();
        form.parity.as_mut_slice().reverse();
        form
    }

    pub(crate) fn dual(&self) -> Self {
        let (field, mut parity) = (self.field(), self.parity.transpose());
        if field.characteristic() != 2 {
            field.scale(parity.as_mut_slice(), field.integer(-1));
        }
        Self::new(self.redundant.clone(), self.information.clone(), parity)
    }

    pub(crate) fn field(&self) -> &F {
        self.parity.field()
    }

    pub(crate) fn length(&self) -> usize {
        self.information.len() + self.redundant.len()
    }

    pub(crate) fn information(&self) -> &[usize] {
        &self.information
    }

    pub(crate) fn redundant(&self) -> &[usize] {
        &self.redundant
    }

    pub(crate) fn parity(&self) -> &Matrix<F> {
        &self.parity
    }

    pub(crate) fn generator(&self) -> Matrix<F> {
        let mut generator = Matrix::zero(self.field(), self.information.len(), self.length());
        for (i, &position) in self.information.iter().enumerate() {
            let row = generator.row_mut(i);
            row[position] = self.field().one();
            scatter(row, &self.redundant, self.parity.row(i));
        }
        generator
    }

    pub(crate) fn message(&self, word: &[F::Element]) -> Vec<F::Element> {
        gather(word, &self.information)
    }

    pub(crate) fn encode(&self, message: &[F::Element]) -> Vec<F::Element> {
        let field = self.field();
        let parity = match self.packed() {
            Some(checks) => {
                unpack(field, &checks.parity(&pack(field, message)), self.redundant.len())
            }
            None => self.parity.left_apply(message),
        };
        let mut word = vec![field.zero(); self.length()];
        scatter(&mut word, &self.information, message);
        scatter(&mut word, &self.redundant, &parity);
        word
    }

    /// What the redundant symbols have beyond the parity of the others.
    pub(crate) fn syndrome(&self, word: &[F::Element]) -> Vec<F::Element> {
        let field = self.field();
        if let Some(checks) = self.packed() {
            return unpack(field, &checks.syndrome(&pack(field, word)), self.redundant.len());
        }
        let mut syndrome = gather(word, &self.redundant);
        field.sub_assign(&mut syndrome, &self.parity.left_apply(&self.message(word)));
        syndrome
    }

    fn packed(&self) -> Option<&PackedChecks> {
        let build = || {
            let mut rows = Vec::new();
            for i in 0..self.information.len() {
                rows.append(&mut pack(self.field(), self.parity.row(i)));
            }
            PackedChecks::new(&self.information, &self.redundant, rows)
        };
        (self.field().order() == 2).then(|| self.packed.get_or_init(build))
    }
}

/// The numbers below `n` that are not among the increasing `positions`.
fn complement(positions: &[usize], n: usize) -> Vec<usize> {
    (0..n).filter(|p| positions.binary_search(p).is_err()).collect()
}

fn gather<T: Copy>(word: &[T], positions: &[usize]) -> Vec<T> {
    positions.iter().map(|&p| word[p]).collect()
}

fn scatter<T: Copy>(word: &mut [T], positions: &[usize], symbols: &[T]) {
    for (&p, &symbol) in positions.iter().zip(symbols) {
        word[p] = symbol;
    }
}
