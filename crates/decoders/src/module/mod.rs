//! The F\[x\]-modules in which interpolation decoders look for a small element.
//!
//! Fix a code C_L(D, G) and divisors D_0, D_1, …, the *twists*. For a divisor A, consider the tuples
//! (f_0, f_1, …) with f_t in L(A + D_t), and call f_t the tuple's *block* t. A *condition* asks that
//! Σ c_t·f_t vanish to some order at one position of the code, for constants c_t. As A grows by
//! multiples of the poles of x, the tuples that meet a set of conditions form a free module over
//! F\[x\]. A decoder wants its least element, the one for which deg A is least.
//!
//! | Decoder | D_t | Conditions where the symbol is r | Finish |
//! |---|---|---|---|
//! | Guruswami–Sudan, Koetter–Vardy | −t·G | Σ_t C(t, b)·r^(t−b)·f_t to order s − b | Roots of Σ f_t·z^t |
//! | Power decoding, voting | t·G | Σ_t C(b, t)·(−r)^(b−t)·f_t to order min(b, s) | f_1 / f_0 |
//!
//! A [`Module`] holds what depends on the code alone, [`Conditions`] what a word asks, and the
//! [`Solver`] finds a [`Solution`]. A [`RootSearch`](crate::roots::RootSearch) turns that into
//! codewords.
//!
//! ```
//! use agcodes_codes::AgCode;
//! use agcodes_curve::Divisor;
//! use agcodes_decoders::module::{Factor, Module};
//! use agcodes_decoders::roots::RootSearch;
//! use agcodes_decoders::{Received, Trace};
//! use agcodes_field::{Field, Field8};
//!
//! // The key equation: f_1 − r·f_0 vanishes at every position.
//! let field = Field8::new(16)?;
//! let code = AgCode::hermitian(&field, 15)?;
//! let module = Module::new(&code, [Divisor::zero(), code.divisor().clone()])?.with_pivot_in(0..1)?;
//! let search = RootSearch::new(&module)?;
//!
//! let mut symbols = vec![field.one(); 64];
//! symbols[..20].fill(field.zero());
//! let mut conditions = module.conditions(&Received::new(symbols), 21 + 6)?;
//! conditions.vanish_on_word(1, [Factor::new(0, field.integer(-1), 1), Factor::new(1, field.one(), 0)])?;
//! let least = conditions.least(&mut Trace::off())?;
//! assert_eq!(least.degree(), 20);
//! let found = search.quotient(&least, 1..2, 0, &mut Trace::off())?.unwrap();
//! assert_eq!(found.codeword(), [field.one(); 64]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod blocks;
mod conditions;
mod counting;
mod explicit;
mod factor;
mod grading;
mod infinity;
mod pattern;
mod residues;
mod separate;
mod solution;
mod solver;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use agcodes_codes::{AgCode, Code};
use agcodes_curve::{Divisor, ReducedBasis};
use agcodes_field::Field;

use self::blocks::Family;
pub use self::conditions::Conditions;
pub use self::counting::{Dimensions, Size};
pub use self::factor::{Factor, binomial};
pub use self::grading::has_exact_degrees;
pub use self::solution::Solution;
pub use self::solver::Solver;
use crate::{DecoderError, Received};

/// The tuples of functions (f_t) with f_t in L(A + D_t), for a code and twists D_t.
///
/// It is built once for a code, and is cheap to clone. Bases and tables are computed when a word
/// first needs them, and kept for all clones.
#[derive(Clone)]
pub struct Module<F: Field> {
    family: Arc<Family<F>>,
    pivots: Range<usize>,
    solver: Solver<F>,
}

impl<F: Field> Module<F> {
    /// The module with one block for each of the `twists`.
    ///
    /// # Errors
    /// If there is no twist, or so many that a basis would pass the memory limit.
    pub fn new(
        code: &AgCode<F>,
        twists: impl IntoIterator<Item = Divisor<F>>,
    ) -> Result<Self, DecoderError> {
        let family = Family::new(code, twists.into_iter().collect())?;
        Ok(Self { pivots: 0..family.twists.len(), family: Arc::new(family), solver: Solver::Auto })
    }

    /// Makes [`Conditions::least`] the least element that has its *pivot* in one of these `blocks`:
    /// one of them alone needs all of A. A key equation needs this, since its least element of all
    /// may have the locator zero.
    ///
    /// # Errors
    /// If the range is empty or goes past the last block.
    pub fn with_pivot_in(self, blocks: Range<usize>) -> Result<Self, DecoderError> {
        check_blocks(&blocks, self.twists().len())?;
        Ok(Self { pivots: blocks, ..self })
    }

    /// Solves conditions with `solver`. All solvers give the same least element.
    #[must_use]
    pub fn with_solver(self, solver: Solver<F>) -> Self {
        Self { solver, ..self }
    }

    /// The code.
    pub fn code(&self) -> &AgCode<F> {
        &self.family.code
    }

    /// The twists D_t.
    pub fn twists(&self) -> &[Divisor<F>] {
        &self.family.twists
    }

    /// The solver.
    pub fn solver(&self) -> &Solver<F> {
        &self.solver
    }

    /// Whether D_`upper` is D_`lower` + G, so that the quotient of the two blocks can lie in L(G).
    pub fn differ_by_divisor(&self, upper: usize, lower: usize) -> bool {
        self.family.differ_by_divisor(upper, lower)
    }

    /// The number of chains of divisors A. Degrees that agree modulo this number have one chain, and
    /// so the same least element. It is 1 where the code [has exact degrees](has_exact_degrees), and
    /// otherwise the degree N of the curve over F(x).
    pub fn period(&self) -> usize {
        self.family.grading.period()
    }

    /// The least deg A at which the blocks have more coefficients than there are `conditions`, so
    /// that a tuple other than zero must meet them. A condition of order k counts k times.
    pub fn least_degree(&self, conditions: usize) -> i64 {
        self.family.dimensions.least_degree(&self.family.twist_degrees, conditions)
    }

    /// An empty set of conditions for `word`, which may be interleaved.
    ///
    /// The divisors A that are searched are those of a chain that has one of this `degree`. Give the
    /// degree at which your argument needs a solution: if there is one, the least has at most that
    /// degree. It is no bound on the search.
    ///
    /// # Errors
    /// If the word's rows do not have the code's length, or a block's divisor is past the limits.
    pub fn conditions(
        &self,
        word: &Received<F>,
        degree: i64,
    ) -> Result<Conditions<F>, DecoderError> {
        word.check_shape(word.depth(), self.code().length())?;
        Ok(Conditions::new(self.clone(), Arc::clone(self.family.blocks(degree)?), word))
    }

    /// The reduced basis of `block` on which the solutions for this `degree` have their coordinates.
    ///
    /// # Errors
    /// If there is no such block, or its divisor is past the limits.
    pub fn block_basis(&self, degree: i64, block: usize) -> Result<&ReducedBasis<F>, DecoderError> {
        check_blocks(&(block..block.saturating_add(1)), self.twists().len())?;
        Ok(&self.family.blocks(degree)?.bases[block])
    }

    /// Whether `solution` comes from this module or a clone of it.
    pub fn owns(&self, solution: &Solution<F>) -> bool {
        self.family.blocks(solution.degree()).is_ok_and(|own| Arc::ptr_eq(own, &solution.blocks))
    }
}

impl<F: Field> fmt::Debug for Module<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Module");
        fields.field("code", self.code()).field("twists", &self.twists());
        fields.field("pivots", &self.pivots).field("solver", &self.solver).finish()
    }
}

fn misfit(reason: String) -> DecoderError {
    DecoderError::Module { reason }
}

fn check_blocks(blocks: &Range<usize>, count: usize) -> Result<(), DecoderError> {
    if blocks.is_empty() || blocks.end > count {
        return Err(misfit(format!("{blocks:?} is no range of the {count} blocks")));
    }
    Ok(())
}
