//! Power decoding, with multiplicity and of interleaved words.

mod reach;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use agcodes_codes::{AgCode, Code};
use agcodes_curve::Function;
use agcodes_field::Field;
use agcodes_polymat::{PolyMatrix, Reducer, TermOrder};

use self::reach::Reach;
use crate::module::{Conditions, Factor, Module, Size, Solver};
use crate::roots::RootSearch;
use crate::{Candidate, Decoder, DecoderError, Radius, Received, Step, Trace, Value};

const NAME: &str = "power";

/// Power decoding with multiplicity s and powers up to l, of single or interleaved words, for any
/// [`AgCode`] with deg G < n.
///
/// A locator Λ with zeros of order s at the errors makes Λ·(f − r)^b vanish to order min(b, s) at
/// every place. The decoder finds a least Λ and Ψ_1, …, Ψ_l that meet those conditions in place of
/// the Λ·f^t, and answers Ψ_1/Λ if that lies in L(G). With h rows, t and b are vectors of h powers
/// that add up to at most l, and one Λ serves all rows.
///
/// With designed distance d, it always corrects t errors and e erasures, counted in columns, if
/// 2t + e ≤ d − 1 − g. It usually corrects as many random errors as leave one solution by a count of
/// the unknowns: ⌊l(n − 1)/(l + 1) − l·deg G/2⌋ for one row and s = 1, and up to the Johnson radius
/// as s grows. Powers with t·deg G ≥ s·n say nothing and are left out. On a Hermitian code a word
/// costs Õ(n^((2+ω)/3)·s·B^ω) for B = C(h + l, h) blocks. For s = 1, see section V of Nielsen and
/// Beelen, *Sub-quadratic decoding of one-point Hermitian codes*.
///
/// ```
/// use agcodes_codes::AgCode;
/// use agcodes_decoders::{Decoder, Power};
/// use agcodes_field::Field8;
///
/// let code = AgCode::hermitian(&Field8::new(16)?, 15)?;
/// let radius = Power::new(&code, 2)?.radius();
/// assert_eq!((radius.guaranteed(), radius.probable()), (Some(21), Some(27)));
/// assert_eq!(Power::with_multiplicity(&code, 2, 4)?.radius().probable(), Some(29));
/// assert_eq!(Power::interleaved(&code, 3, 1, 1)?.radius().probable(), Some(36));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Power<F: Field> {
    /// The block of the powers t is L(A + |t|·G).
    module: Module<F>,
    search: RootSearch<F>,
    reach: Reach,
    /// The probable radius without erasures.
    probable: i64,
    /// The order and the factors of the condition of each block after the first.
    equations: Vec<(usize, Vec<Factor<F>>)>,
}

impl<F: Field> Power<F> {
    /// The decoder with `l` key equations. With one, it is classical key-equation decoding.
    ///
    /// # Errors
    /// If deg G ≥ n, if `l` is zero or past [`MAX_LIST_SIZE`](crate::MAX_LIST_SIZE), or if the
    /// decoder would need too much memory.
    pub fn new(code: &AgCode<F>, l: usize) -> Result<Self, DecoderError> {
        Self::interleaved(code, 1, 1, l)
    }

    /// The decoder with multiplicity `s` and powers up to `l`.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and if `s` is zero, more than `l` or past
    /// [`MAX_MULTIPLICITY`](crate::MAX_MULTIPLICITY).
    pub fn with_multiplicity(code: &AgCode<F>, s: usize, l: usize) -> Result<Self, DecoderError> {
        Self::interleaved(code, 1, s, l)
    }

    /// The decoder of words with `depth` rows, whose errors share their columns.
    ///
    /// # Errors
    /// As for [`with_multiplicity`](Self::with_multiplicity), and if the depth is zero.
    pub fn interleaved(
        code: &AgCode<F>,
        depth: usize,
        s: usize,
        l: usize,
    ) -> Result<Self, DecoderError> {
        let (field, reach) = (code.field(), Reach::new(code, depth, s, l)?);
        reach.size().check(NAME)?;
        let (exponents, mut twists, mut equations) = (reach.exponents(), Vec::new(), Vec::new());
        for (block, b) in exponents.iter().enumerate() {
            let total: usize = b.iter().sum();
            twists.push(code.divisor() * total as i64);
            if block > 0 && s > 1 {
                equations.push((total.min(s), Factor::of_power(field, &exponents[..=block], b)));
            } else if block > 0 {
                // With simple zeros, the expansions come down to Ψ_b = r^b·Λ.
                let power = Factor::interleaved(0, field.integer(-1), b);
                equations.push((1, vec![power, Factor::new(block, field.one(), 0)]));
            }
        }
        let module = Module::new(code, twists)?.with_pivot_in(0..1)?;
        let (search, probable) = (RootSearch::new(&module)?, reach.probable(code.length()));
        search.prepare(reach.locator_degree(probable), 0..depth + 1)?;
        let decoder = Self { module, search, reach, probable, equations };
        decoder.conditions(&decoder.zero_word()?, probable)?.prepare()?;
        Ok(decoder)
    }

    /// The cheapest decoder of words with `depth` rows that usually corrects `radius` errors.
    ///
    /// # Errors
    /// As for [`parameters_for`](Self::parameters_for).
    pub fn for_radius(code: &AgCode<F>, depth: usize, radius: usize) -> Result<Self, DecoderError> {
        let (s, l) = Self::parameters_for(code, depth, radius)?;
        Self::interleaved(code, depth, s, l)
    }

    /// The (s, l) with the fewest [operations](Size::operations) that usually corrects `radius`
    /// errors in words with `depth` rows, within the memory limit.
    ///
    /// # Errors
    /// If there is none, with the most errors that any corrects; if deg G ≥ n or the depth is zero.
    pub fn parameters_for(
        code: &AgCode<F>,
        depth: usize,
        radius: usize,
    ) -> Result<(usize, usize), DecoderError> {
        Reach::new(code, depth, 1, 1)?.parameters(radius)
    }

    /// The radius that [`new`](Self::new) would have, without the precomputation.
    ///
    /// # Errors
    /// If deg G ≥ n, or `l` is out of range.
    pub fn radius_of(code: &AgCode<F>, l: usize) -> Result<Radius, DecoderError> {
        Self::radius_for(code, 1, 1, l)
    }

    /// The radius in columns that [`interleaved`](Self::interleaved) would have, without the
    /// precomputation.
    ///
    /// # Errors
    /// If deg G ≥ n, or a parameter is out of range.
    pub fn radius_for(
        code: &AgCode<F>,
        depth: usize,
        s: usize,
        l: usize,
    ) -> Result<Radius, DecoderError> {
        Ok(Reach::new(code, depth, s, l)?.radius())
    }

    /// The size of the module that [`interleaved`](Self::interleaved) would build, which gives its
    /// memory and the cost of a word.
    ///
    /// # Errors
    /// As for [`radius_for`](Self::radius_for).
    pub fn size_of(
        code: &AgCode<F>,
        depth: usize,
        s: usize,
        l: usize,
    ) -> Result<Size, DecoderError> {
        Ok(Reach::new(code, depth, s, l)?.size())
    }

    /// Uses `reducer` on the [`module_basis`](Self::module_basis). The default,
    /// [`Auto`](agcodes_polymat::Auto), solves the key equations without one where that is faster.
    /// All reducers give the same answers.
    ///
    /// # Errors
    /// If the reducer does not take matrices of this shape.
    pub fn with_reducer(self, reducer: Arc<dyn Reducer<F>>) -> Result<Self, DecoderError> {
        self.with_solver(reducer.into())
    }

    /// Uses `solver` for the key equations. All solvers give the same answers.
    ///
    /// # Errors
    /// If its reducer does not take matrices of this shape.
    pub fn with_solver(mut self, solver: Solver<F>) -> Result<Self, DecoderError> {
        self.module = self.module.with_solver(solver);
        if let Solver::Reduce(_) = self.module.solver() {
            // A codeword's matrix has the same shape as any other, and takes little reducing.
            self.decode(&self.zero_word()?)?;
        }
        Ok(self)
    }

    /// A basis over F\[x\] of the solutions of the key equations at the finite places, and the order in
    /// which a least one with its pivot in Λ is wanted. Each row has N coordinates for Λ and for each
    /// Ψ_t. For one row and s = 1, this is the paper's matrix (10).
    ///
    /// # Errors
    /// If the word has the wrong length or depth.
    pub fn module_basis(
        &self,
        word: &Received<F>,
    ) -> Result<(PolyMatrix<F>, TermOrder), DecoderError> {
        self.conditions(word, self.probable(word))?.explicit_basis()
    }

    /// The least solution Λ, Ψ_1, …, Ψ_l of the key equations, for the word divided by the column
    /// multipliers. With h rows, Λ is followed by one Ψ for each row, and then by the higher powers.
    ///
    /// # Errors
    /// If the word has the wrong length or depth.
    pub fn solve_key_equations(
        &self,
        word: &Received<F>,
    ) -> Result<Vec<Function<F>>, DecoderError> {
        Ok(self.conditions(word, self.probable(word))?.least(&mut Trace::off())?.functions())
    }

    fn zero_word(&self) -> Result<Received<F>, DecoderError> {
        let (code, depth) = (self.module.code(), self.reach.depth);
        Received::new(vec![code.field().zero(); depth * code.length()]).with_depth(depth)
    }

    fn probable(&self, word: &Received<F>) -> i64 {
        match word.erasures().len() {
            0 => self.probable,
            erasures => self.reach.probable(word.columns() - erasures),
        }
    }

    /// The conditions on a locator that is sized for `errors` errors.
    fn conditions(&self, word: &Received<F>, errors: i64) -> Result<Conditions<F>, DecoderError> {
        word.check_shape(self.reach.depth, self.module.code().length())?;
        let mut conditions = self.module.conditions(word, self.reach.locator_degree(errors))?;
        for (order, factors) in &self.equations {
            conditions.vanish_on_word(*order, factors.clone())?;
        }
        Ok(conditions)
    }

    fn attempt(
        &self,
        word: &Received<F>,
        errors: i64,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        let Reach { depth, s, degree, genus, .. } = self.reach;
        let solution = self.conditions(word, errors)?.least(trace)?;
        trace.emit(|| {
            let mut step =
                Step::new("key equations").with("locator", Value::text(solution.function(0)));
            for block in 1..=depth {
                step = step.with("numerator", Value::text(solution.function(block)));
            }
            step
        });
        // A numerator this large has been reduced by functions that vanish everywhere.
        if solution.degree() + degree > (s * word.columns()) as i64 + 2 * genus {
            return Ok(None);
        }
        self.search.quotient(&solution, 1..depth + 1, 0, trace)
    }
}

impl<F: Field> Decoder<F> for Power<F> {
    fn radius(&self) -> Radius {
        self.reach.radius()
    }

    fn decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        let (code, reach) = (self.module.code(), &self.reach);
        word.check_shape(reach.depth, code.length())?;
        if code.dimension() == 0 {
            return Ok(Some(Candidate::new(vec![code.field().zero(); word.len()], word)));
        }
        let (fewest, most) = known_in_rows(word.erased_symbols(), reach.depth, code.length());
        if fewest as i64 <= reach.degree {
            // A codeword may vanish at every known position, and any answer would be a guess.
            return Ok(None);
        }
        let known = code.length() - word.erasures().len();
        let (guaranteed, probable) = (reach.guaranteed(known), self.probable(word));
        let found = self.attempt(word, probable, trace)?;
        let is_sure = found.as_ref().is_some_and(|found| found.distance() as i64 <= guaranteed);

        // The guarantee needs a locator of just its own size, where those grow in steps of (x)_∞, and
        // with multiplicity it needs whole columns erased.
        let gap = reach.locator_degree(probable) - reach.locator_degree(guaranteed);
        let has_partial_columns = reach.s > 1 && most > known;
        let needs_second = gap % self.module.period() as i64 != 0 || has_partial_columns;
        let mut sure = None;
        if needs_second && guaranteed >= 0 && !is_sure {
            let erased = erased_columns(word.erasures(), reach.depth, code.length());
            let whole = Received::with_erasures(word.symbols().to_vec(), erased)?;
            sure = self.attempt(&whole.with_depth(reach.depth)?, guaranteed, trace)?;
        }
        let sure = sure.map(|sure| Candidate::new(sure.into_codeword(), word));
        let nearest = found.into_iter().chain(sure).min_by_key(Candidate::distance);

        // In genus 0 a farther answer is never the only solution, but an arbitrary pick among many.
        let farthest = if most > known { reach.probable(most) } else { probable };
        Ok(nearest.filter(|found| reach.genus > 0 || found.distance() as i64 <= farthest))
    }
}

impl<F: Field> fmt::Debug for Power<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut fields, Reach { depth, s, l, .. }) = (f.debug_struct("Power"), &self.reach);
        fields.field("code", self.module.code()).field("depth", depth).field("s", s);
        fields.field("l", l).finish_non_exhaustive()
    }
}

/// The fewest and the most symbols that a row has not erased.
fn known_in_rows(erased: &[usize], depth: usize, length: usize) -> (usize, usize) {
    let (mut fewest, mut most) = (length, 0);
    for row in 0..depth {
        let before = |row: usize| erased.partition_point(|&index| index < row * length);
        let known = length - (before(row + 1) - before(row));
        (fewest, most) = (fewest.min(known), most.max(known));
    }
    (fewest, most)
}

/// The indices of all symbols in these columns.
fn erased_columns(columns: &[usize], depth: usize, length: usize) -> Vec<usize> {
    (0..depth).flat_map(|row| columns.iter().map(move |column| row * length + column)).collect()
}
