//! The module layer over any field.

use std::ops::Range;

use agcodes_codes::Code;
use agcodes_decoders::Trace;
use agcodes_decoders::module::{Conditions, Factor, Module, Solution, Solver};
use agcodes_decoders::roots::RootSearch;
use agcodes_field::Field;
use agcodes_polymat::TermOrder;

use super::batch::codewords;
use super::{AnyPolyMatrix, Labels, Words, require};
use crate::erased::{AnyCode, AnyDivisor, AnyError, AnyFunction};
use crate::spec::ReducerSpec;

#[derive(Debug)]
struct Searchable<F: Field> {
    module: Module<F>,
    search: RootSearch<F>,
}

/// A [`Module`], with the search for the codewords in its solutions.
#[derive(Debug)]
pub struct AnyModule(by_width!(Searchable));

/// The [`Conditions`] that one word puts on an [`AnyModule`].
#[derive(Clone, Debug)]
pub struct AnyConditions(by_width!(Conditions));

/// A [`Solution`] of [`AnyConditions`].
#[derive(Clone, Debug)]
pub struct AnySolution(by_width!(Solution));

/// A [`Factor`]: the block, the label of the coefficient, and an exponent for each row of the word.
pub type AnyFactor = (usize, u64, Vec<usize>);

impl AnyModule {
    /// The module of `code` with a block for each of the `twists`. Its least solutions have their
    /// pivot in the blocks `pivots`, and are found by `reducer`, or with `None` by an interpolant basis.
    ///
    /// # Errors
    /// The code is only part of an evaluation code, and those of [`Module::new`].
    pub fn new(
        code: &AnyCode,
        twists: &[AnyDivisor],
        pivots: Range<usize>,
        reducer: Option<ReducerSpec>,
    ) -> Result<Self, AnyError> {
        require(code.is_evaluation_code(), || {
            format!("a module needs an evaluation code, and {} is a subcode of one", code.spec())
        })?;
        let mut list = map_width!(&code.named, _ => Vec::new());
        for twist in twists {
            with_width!(zip_width!(&mut list, &twist.0)?, (list, twist) => list.push(twist.clone()));
        }
        Ok(Self(map_width!(zip_width!(&code.named, list)?, (named, twists) => {
            let solver = reducer.map_or(Solver::Interpolants, |reducer| reducer.build().into());
            let module =
                Module::new(named.ag_code(), twists)?.with_pivot_in(pivots)?.with_solver(solver);
            Searchable { search: RootSearch::new(&module)?, module }
        })))
    }

    /// See [`Module::least_degree`].
    pub fn least_degree(&self, conditions: u32) -> i64 {
        with_width!(&self.0, own => own.module.least_degree(conditions as usize))
    }

    /// An empty set of conditions for one word.
    ///
    /// # Errors
    /// Those of [`Module::conditions`].
    pub fn conditions(&self, word: &Words, degree: i32) -> Result<AnyConditions, AnyError> {
        Ok(AnyConditions(map_width!(&self.0, Searchable { module, .. } => {
            let word = word.single(module.code().field(), module.code().length())?;
            module.conditions(&word, degree.into())?
        })))
    }

    /// The word's symbols divided by the column multipliers, and zero where erased.
    ///
    /// # Errors
    /// The conditions lie over another field.
    pub fn values(&self, conditions: &AnyConditions) -> Result<Labels, AnyError> {
        Ok(with_width!(zip_width!(&self.0, &conditions.0)?, (own, conditions) => {
            Labels::of(own.module.code().field(), conditions.values())
        }))
    }

    /// See [`Conditions::vanish_on_word`].
    ///
    /// # Errors
    /// Also a label outside the field.
    pub fn vanish_on_word(
        &self,
        conditions: &mut AnyConditions,
        order: usize,
        factors: &[AnyFactor],
    ) -> Result<(), AnyError> {
        with_width!(zip_width!(&self.0, &mut conditions.0)?, (own, conditions) => {
            let (field, mut list) = (own.module.code().field(), Vec::new());
            for (block, label, exponents) in factors {
                list.push(Factor::interleaved(*block, field.element(*label)?, exponents));
            }
            Ok(conditions.vanish_on_word(order, list)?)
        })
    }

    /// See [`Conditions::vanish`].
    ///
    /// # Errors
    /// Also a label outside the field.
    pub fn vanish(
        &self,
        conditions: &mut AnyConditions,
        position: usize,
        order: usize,
        constants: &Labels,
    ) -> Result<(), AnyError> {
        with_width!(zip_width!(&self.0, &mut conditions.0)?, (own, conditions) => {
            Ok(conditions.vanish(position, order, &constants.elements(own.module.code().field())?)?)
        })
    }

    /// The codewords of the roots of Σ f_t·z^t, one after another.
    ///
    /// # Errors
    /// Those of [`RootSearch::roots`].
    pub fn roots(&self, solution: &AnySolution) -> Result<Labels, AnyError> {
        with_width!(zip_width!(&self.0, &solution.0)?, (own, solution) => {
            let list = own.search.roots(solution, &mut Trace::off())?;
            Ok(codewords(own.module.code().field(), &list))
        })
    }

    /// The codeword of a quotient of blocks, or no labels if there is none.
    ///
    /// # Errors
    /// Those of [`RootSearch::quotient`].
    pub fn quotient(
        &self,
        solution: &AnySolution,
        numerators: Range<usize>,
        denominator: usize,
    ) -> Result<Labels, AnyError> {
        with_width!(zip_width!(&self.0, &solution.0)?, (own, solution) => {
            let found = own.search.quotient(solution, numerators, denominator, &mut Trace::off())?;
            Ok(codewords(own.module.code().field(), found.as_slice()))
        })
    }
}

impl AnyConditions {
    /// The least solution.
    ///
    /// # Errors
    /// Those of [`Conditions::least`].
    pub fn least(&self) -> Result<AnySolution, AnyError> {
        Ok(AnySolution(map_width!(&self.0, own => own.least(&mut Trace::off())?)))
    }

    /// A reduced basis of the solutions, least first.
    ///
    /// # Errors
    /// Those of [`Conditions::basis`].
    pub fn basis(&self) -> Result<Vec<AnySolution>, AnyError> {
        Ok(erase_each!(map_width!(&self.0, own => own.basis()?), AnySolution))
    }

    /// A basis that is not yet reduced, and the order in which to reduce it.
    ///
    /// # Errors
    /// Those of [`Conditions::explicit_basis`].
    pub fn explicit_basis(&self) -> Result<(AnyPolyMatrix, TermOrder), AnyError> {
        let order;
        let matrix = map_width!(&self.0, own => {
            let pair = own.explicit_basis()?;
            order = pair.1;
            pair.0
        });
        Ok((AnyPolyMatrix(matrix), order))
    }
}

impl AnySolution {
    /// See [`Solution::degree`].
    pub fn degree(&self) -> i64 {
        with_width!(&self.0, solution => solution.degree())
    }

    /// The function in each block.
    pub fn functions(&self) -> Vec<AnyFunction> {
        erase_each!(map_width!(&self.0, solution => solution.functions()), AnyFunction)
    }
}
