//! What a word asks of a module, and the solutions.

use std::fmt;
use std::sync::Arc;

use agcodes_codes::Code;
use agcodes_field::Field;
use agcodes_polymat::{Auto, Poly, PolyMatrix, Reducer, TermOrder, WeakPopov};

use super::blocks::{Blocks, Family};
use super::factor::{Factor, Rule};
use super::pattern::Pattern;
use super::separate::Separated;
use super::solver::{Solver, reduction_is_faster};
use super::{Module, Size, Solution, explicit, infinity, misfit, residues};
use crate::{DecoderError, Received, Step, Trace, Value};

/// A word, and its symbols without the code's multipliers: zero where erased, row after row.
pub(super) struct Symbols<F: Field> {
    pub(super) word: Received<F>,
    pub(super) values: Vec<F::Element>,
}

/// The conditions that one word puts on a [`Module`]. Each asks that Σ c_t·f_t vanish to some order
/// at a position.
///
/// Where a position lies in the support of A + D_t, f_t stands for its product with that power of
/// the local parameter, just as in a codeword.
#[derive(Clone)]
pub struct Conditions<F: Field> {
    module: Module<F>,
    pub(super) blocks: Arc<Blocks<F>>,
    pub(super) symbols: Arc<Symbols<F>>,
    pub(super) rules: Vec<Rule<F>>,
    /// The position and order of each condition at a single position, and all their constants.
    pub(super) singles: Vec<(usize, usize)>,
    pub(super) constants: Vec<F::Element>,
    count: u128,
}

/// How one set of conditions is solved.
pub(super) struct Route {
    pattern: Option<Arc<Pattern>>,
    /// Whether the rules are the module's usual ones and nothing else, so that tables are kept.
    is_usual: bool,
    pub(super) reduces: bool,
}

impl<F: Field> Conditions<F> {
    pub(super) fn new(module: Module<F>, blocks: Arc<Blocks<F>>, word: &Received<F>) -> Self {
        let (code, mut values) = (module.code(), word.symbols().to_vec());
        for &index in word.erased_symbols() {
            values[index] = code.field().zero();
        }
        for row in values.chunks_exact_mut(code.length()) {
            code.remove_multipliers(row);
        }
        let symbols = Arc::new(Symbols { word: word.clone(), values });
        let (rules, singles, constants) = (Vec::new(), Vec::new(), Vec::new());
        Self { module, blocks, symbols, rules, singles, constants, count: 0 }
    }

    /// The word's symbols divided by the column multipliers, row after row, and zero where erased.
    pub fn values(&self) -> &[F::Element] {
        &self.symbols.values
    }

    /// Asks that the sum of the `factors` vanish to this `order` at every position that is not
    /// erased. The word's powers are formed on the vector kernels, and the tables are kept.
    ///
    /// In an interleaved word, the condition is left out where a symbol that it uses is erased.
    ///
    /// # Errors
    /// If a factor names a block or a row that does not exist, or past the memory limit.
    pub fn vanish_on_word(
        &mut self,
        order: usize,
        factors: impl IntoIterator<Item = Factor<F>>,
    ) -> Result<(), DecoderError> {
        self.add_rule(order, factors.into_iter().collect())
    }

    fn add_rule(&mut self, order: usize, factors: Vec<Factor<F>>) -> Result<(), DecoderError> {
        let (blocks, depth) = (self.blocks.bases.len(), self.symbols.word.depth());
        for factor in &factors {
            check_factor(factor.block, blocks, factor.depth(), depth)?;
        }
        self.add_count(order as u128 * self.module.code().length() as u128)?;
        if order > 0 {
            self.rules.push(Rule::new(self.module.code().field(), order, factors));
        }
        Ok(())
    }

    /// Asks that Σ `constants[t]`·f_t vanish to this `order` at `position`, erased or not. A position
    /// may have any number of conditions. Those with only one constant that is not zero are cheaper
    /// than the others, since they are solved block by block first.
    ///
    /// # Errors
    /// If the code has no such position, unless there is one constant for each block, and past the
    /// memory limit.
    pub fn vanish(
        &mut self,
        position: usize,
        order: usize,
        constants: &[F::Element],
    ) -> Result<(), DecoderError> {
        let length = self.module.code().length();
        check_single(position, length, constants.len(), self.blocks.bases.len())?;
        self.add_count(order as u128)?;
        if order > 0 {
            self.singles.push((position, order));
            self.constants.extend_from_slice(constants);
        }
        Ok(())
    }

    fn add_count(&mut self, added: u128) -> Result<(), DecoderError> {
        let blocks = self.blocks.bases.len() as u128;
        Size::new(self.module.code(), blocks, self.count + added).check("the module")?;
        self.count += added;
        Ok(())
    }

    /// Builds the tables that solving would, so that a decoder's first word is as quick as the rest.
    ///
    /// # Errors
    /// If an order is past the limits of the curve's expansions.
    pub fn prepare(&self) -> Result<(), DecoderError> {
        let route = self.route();
        if !route.reduces {
            residues::layout(self, false, route.is_usual)?;
        }
        Ok(())
    }

    /// The least solution, with its pivot [where the module wants it](Module::with_pivot_in). It is
    /// monic and reduced by all smaller solutions, so that every solver finds the same one.
    ///
    /// With ρ = N·(number of blocks) rows and σ conditions, it costs Õ(ρ^(ω−1)·σ). The trace gets the
    /// step `minimised`.
    ///
    /// # Errors
    /// If a reducer refuses the explicit basis, and as for [`prepare`](Self::prepare).
    pub fn least(&self, trace: &mut Trace<'_>) -> Result<Solution<F>, DecoderError> {
        let (route, has_infinite) = (self.route(), !self.family().infinite.is_empty());
        let reduced = self.reduce(&route, !has_infinite)?;
        let pivots = self.blocks.grading.columns(&self.module.pivots);
        let (row, added_degree) = if has_infinite {
            infinity::Combinations::new(self, reduced, route.is_usual)?.least(pivots)
        } else {
            self.least_row(reduced)?
        };
        let solution = self.solution(&route, row, added_degree);
        trace.emit(|| {
            Step::new("minimised")
                .with("rows", Value::Integer(solution.row.len() as i64))
                .with("weight", Value::Integer(solution.weight()))
        });
        Ok(solution)
    }

    /// A reduced basis of the solutions, least first: the products with powers of x that have degree
    /// at most deg A are a basis over F of the solutions for A.
    ///
    /// Where the code [has exact degrees](super::has_exact_degrees), it is in weak Popov form: no two
    /// have their pivot in one block and degrees that agree modulo N.
    ///
    /// # Errors
    /// As for [`least`](Self::least).
    pub fn basis(&self) -> Result<Vec<Solution<F>>, DecoderError> {
        let route = self.route();
        let (reduced, mut basis) = (self.reduce(&route, false)?, Vec::new());
        if self.family().infinite.is_empty() {
            for i in infinity::rising(reduced.leading_terms()) {
                let degree = self.blocks.grading.degree(reduced.leading_terms()[i]);
                basis.push(self.solution(&route, reduced.matrix().row(i).to_vec(), degree));
            }
        } else {
            let combinations = infinity::Combinations::new(self, reduced, route.is_usual)?;
            for i in combinations.rising() {
                let (row, degree) = combinations.row(i);
                basis.push(self.solution(&route, row, degree));
            }
        }
        Ok(basis)
    }

    /// A basis over F\[x\] for the conditions at the finite positions, not yet reduced, and the order
    /// in which to reduce it. A row has N coordinates for each block.
    ///
    /// The conditions [of zeros](Factor::of_zero) and [of powers](Factor::of_power), stated in the
    /// order of b, have triangular bases in closed form, and so have the key equations
    /// f_t − r^t·f_0. For any others this is an interpolant basis that ignores the weights.
    ///
    /// # Errors
    /// If a divisor or an order is past the limits of the curve.
    pub fn explicit_basis(&self) -> Result<(PolyMatrix<F>, TermOrder), DecoderError> {
        Ok((self.unreduced(&self.route())?, self.order()))
    }

    pub(super) fn family(&self) -> &Family<F> {
        &self.module.family
    }

    fn order(&self) -> TermOrder {
        self.blocks.grading.order(&self.blocks.weights, &self.module.pivots)
    }

    pub(super) fn route(&self) -> Route {
        let (family, word) = (self.family(), &self.symbols.word);
        let recognise = || Pattern::of(family, &self.rules).map(Arc::new);
        let (mut pattern, mut is_usual) = (None, false);
        if self.singles.is_empty() {
            let usual = family.usual.get_or_init(|| (self.rules.clone(), recognise()));
            is_usual = usual.0 == self.rules;
            pattern = if is_usual { usual.1.clone() } else { recognise() };
        }
        // The closed forms know erased columns only.
        let pattern =
            pattern.filter(|_| word.erased_symbols().len() == word.depth() * word.erasures().len());
        let reduces = match &self.module.solver {
            Solver::Auto => pattern.as_deref().is_some_and(|pattern| {
                reduction_is_faster(family, pattern, self.rules.len(), !word.erasures().is_empty())
            }),
            Solver::Interpolants => false,
            Solver::Reduce(_) => true,
        };
        Route { pattern, is_usual, reduces }
    }

    fn unreduced(&self, route: &Route) -> Result<PolyMatrix<F>, DecoderError> {
        if let Some(pattern) = &route.pattern {
            return explicit::basis(self, pattern);
        }
        let layout = residues::layout(self, false, route.is_usual)?;
        let order = TermOrder::unshifted(self.blocks.weights.len());
        Ok(layout.problem.basis(layout.residues(self), &order)?.into_matrix())
    }

    /// A weak Popov basis for the finite positions, or if `least_only`, perhaps just its rows up to
    /// the wanted one.
    fn reduce(&self, route: &Route, least_only: bool) -> Result<WeakPopov<F>, DecoderError> {
        let order = self.order();
        if route.reduces {
            let reducer: &dyn Reducer<F> = match &self.module.solver {
                Solver::Reduce(reducer) => &**reducer,
                _ => &Auto,
            };
            let reduced = reducer.reduce(&self.unreduced(route)?, &order)?;
            check_rank(reducer.name(), reduced.rank(), order.column_count())?;
            return Ok(reduced);
        }
        let pivots = least_only.then(|| self.blocks.grading.columns(&self.module.pivots));
        if let Some(separated) = Separated::new(self) {
            return separated.solve(&order, pivots);
        }
        let layout = residues::layout(self, false, route.is_usual)?;
        layout.solve(layout.residues(self), &order, pivots)
    }

    fn least_row(&self, reduced: WeakPopov<F>) -> Result<(Vec<Poly<F>>, i64), DecoderError> {
        let (matrix, terms) = (reduced.matrix(), reduced.leading_terms());
        let (field, pivots) = (matrix.field(), self.blocks.grading.columns(&self.module.pivots));
        let mut smaller = Vec::new();
        for i in infinity::rising(terms) {
            if !pivots.contains(&terms[i].column) {
                smaller.push(matrix.row(i).to_vec());
                continue;
            }
            let lead = matrix[(i, terms[i].column)].leading_coefficient();
            let scale = lead.and_then(|c| field.inv(c)).expect("a pivot is not zero");
            let mut row: Vec<_> = matrix.row(i).iter().map(|f| f.scaled(scale)).collect();
            if !smaller.is_empty() {
                let smaller = PolyMatrix::from_rows(field, smaller)?;
                row = WeakPopov::new(smaller, reduced.order())?.normal_form(&row);
            }
            return Ok((row, self.blocks.grading.degree(terms[i])));
        }
        unreachable!("a basis of full rank has a pivot in every column")
    }

    fn solution(&self, route: &Route, row: Vec<Poly<F>>, added_degree: i64) -> Solution<F> {
        let (blocks, symbols) = (Arc::clone(&self.blocks), Arc::clone(&self.symbols));
        Solution { blocks, symbols, pattern: route.pattern.clone(), row, added_degree }
    }
}

impl<F: Field> fmt::Debug for Conditions<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Conditions");
        fields.field("module", &self.module).field("count", &self.count).finish_non_exhaustive()
    }
}

fn check_factor(
    block: usize,
    blocks: usize,
    rows: usize,
    depth: usize,
) -> Result<(), DecoderError> {
    if block >= blocks {
        return Err(misfit(format!("a factor names block {block}, and there are {blocks} blocks")));
    }
    if rows > depth {
        return Err(misfit(format!("a factor uses {rows} rows, and the word has {depth}")));
    }
    Ok(())
}

fn check_single(
    position: usize,
    length: usize,
    constants: usize,
    blocks: usize,
) -> Result<(), DecoderError> {
    if position >= length {
        return Err(misfit(format!("position {position} is outside a code of length {length}")));
    }
    if constants != blocks {
        return Err(misfit(format!("a condition has {constants} constants for {blocks} blocks")));
    }
    Ok(())
}

fn check_rank(reducer: &str, found: usize, rank: usize) -> Result<(), DecoderError> {
    if found != rank {
        return Err(misfit(format!("{reducer} gave {found} rows for a module of rank {rank}")));
    }
    Ok(())
}
