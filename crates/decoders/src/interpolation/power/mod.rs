//! Power decoding.

#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::{Arc, OnceLock};

use agcodes_codes::{AgCode, Code};
use agcodes_curve::{Divisor, Evaluator, Function, LocalChart};
use agcodes_field::Field;
use agcodes_polymat::{Auto, PolyMatrix, Reducer, TermOrder};

use crate::module::{
    ByDegree, Condition, Module, Solution, Word, check_distance, check_range, check_size,
};
use crate::roots::{Equation, Roots};
use crate::{
    Candidate, Decoder, DecoderError, MAX_LIST_SIZE, Radius, Received, RootFinder, Step, Trace,
    Value,
};

const NAME: &str = "power";

/// Power decoding with l key equations, for any [`AgCode`] with deg G < n.
///
/// It finds a least locator Λ with Λ·r^t = Ψ_t at every place and Ψ_t no larger than Λ·f^t could
/// be, for t = 1, …, l, and answers Ψ_1/Λ if that lies in L(G). With designed distance d, it always
/// corrects t errors and e erasures if 2t + e ≤ d − 1 − g. It usually corrects
/// ⌊l(n − 1)/(l + 1) − l·deg G/2⌋ random errors. Equations with t·deg G ≥ n say nothing and are left
/// out. On a Hermitian code a word costs Õ(n^((2+ω)/3)·l^ω).
/// See section V of Nielsen and Beelen, *Sub-quadratic decoding of one-point Hermitian codes*.
///
/// ```
/// use agcodes_codes::AgCode;
/// use agcodes_decoders::{Decoder, Power};
/// use agcodes_field::Field8;
///
/// let code = AgCode::hermitian(&Field8::new(16)?, 15)?;
/// let radius = Power::new(&code, 2)?.radius();
/// assert_eq!((radius.guaranteed(), radius.probable()), (Some(21), Some(27)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Power<F: Field> {
    code: AgCode<F>,
    reach: Reach,
    reducer: Arc<dyn Reducer<F>>,
    roots: Roots<F>,
    settings: ByDegree<F, Setting<F>>,
    /// The maps of 2G, 3G, …, to interpolate the word's powers for an explicit basis.
    evaluators: OnceLock<Result<Vec<Evaluator<F>>, DecoderError>>,
}

/// The module for a base divisor A, whose block t is L(A + t·G).
struct Setting<F: Field> {
    module: Module<F>,
    /// The charts of Λ and Ψ_1.
    charts: [LocalChart<F>; 2],
}

/// What the radii depend on.
#[derive(Clone, Copy, Debug)]
struct Reach {
    /// The number of useful key equations.
    l: usize,
    degree: i64,
    genus: i64,
}

impl Reach {
    fn new<F: Field>(code: &AgCode<F>, l: usize) -> Result<Self, DecoderError> {
        check_range(NAME, "l", l, MAX_LIST_SIZE)?;
        check_distance(NAME, code)?;
        let degree = code.divisor().degree();
        let useful = (code.length() - 1).checked_div(degree.max(0) as usize).unwrap_or(l);
        Ok(Self { l: l.min(useful).max(1), degree, genus: code.genus() as i64 })
    }

    fn guaranteed(self, known: usize) -> i64 {
        (known as i64 - self.degree - 1 - self.genus).div_euclid(2)
    }

    /// More equations never hurt, so the best l up to ours counts. Past n − deg G − g errors the
    /// locator may be right and still not give the message.
    fn probable(self, known: usize) -> i64 {
        let n = known as i64;
        let reach = |l: i64| (2 * l * (n - 1) - l * (l + 1) * self.degree).div_euclid(2 * (l + 1));
        (1..=self.l as i64).map(reach).max().unwrap_or(0).min(n - self.degree - self.genus - 1)
    }

    fn radius(self, n: usize) -> Radius {
        let radius =
            Radius::new(usize::try_from(self.guaranteed(n)).ok().map(|errors| errors.min(n)));
        usize::try_from(self.probable(n))
            .map_or(radius, |errors| radius.with_probable(errors.min(n)))
    }
}

impl<F: Field> Power<F> {
    /// The decoder with `l` key equations. With one, it is classical key-equation decoding.
    ///
    /// # Errors
    /// If deg G ≥ n, if `l` is zero or past [`MAX_LIST_SIZE`], or if the decoder would need too much
    /// memory.
    pub fn new(code: &AgCode<F>, l: usize) -> Result<Self, DecoderError> {
        let reach = Reach::new(code, l)?;
        check_size(NAME, code, reach.l + 1, reach.l)?;
        let precision = code.length() + 2 * code.genus() + code.curve().degree();
        let decoder = Self {
            code: code.clone(),
            reach,
            reducer: Arc::new(Auto),
            roots: Roots::new(NAME, code, precision)?,
            settings: ByDegree::new(code)?,
            evaluators: OnceLock::new(),
        };
        decoder
            .setting(reach.probable(code.length()))?
            .module
            .finite_conditions(&*decoder.reducer, &[])?;
        Ok(decoder)
    }

    /// The radius that [`new`](Self::new) would have, without the precomputation.
    ///
    /// # Errors
    /// If deg G ≥ n, or `l` is out of range.
    pub fn radius_of(code: &AgCode<F>, l: usize) -> Result<Radius, DecoderError> {
        Ok(Reach::new(code, l)?.radius(code.length()))
    }

    /// Uses `reducer` on the [`module_basis`](Self::module_basis). The default, [`Auto`], solves the
    /// key equations without one where that is faster. All reducers give the same answers.
    ///
    /// # Errors
    /// If the reducer does not take matrices of this shape.
    pub fn with_reducer(mut self, reducer: Arc<dyn Reducer<F>>) -> Result<Self, DecoderError> {
        self.reducer = reducer;
        if !self.reducer.prefers_conditions() {
            // A codeword's matrix has the same shape as any other, and takes little reducing.
            self.decode(&Received::new(vec![self.code.field().zero(); self.code.length()]))?;
        }
        Ok(self)
    }

    /// A basis over F\[x\] of the solutions of the key equations at the finite places, and the order in
    /// which a least one with its pivot in Λ is wanted. Each row has N coordinates for Λ and for each
    /// Ψ_t. This is the paper's matrix (10).
    ///
    /// # Errors
    /// If the word has the wrong length.
    pub fn module_basis(
        &self,
        word: &Received<F>,
    ) -> Result<(PolyMatrix<F>, TermOrder), DecoderError> {
        let word = Word::new(&self.code, word)?;
        let module = &self.setting(self.reach.probable(word.known()))?.module;
        Ok((self.explicit_basis(module, &word)?, module.order().clone()))
    }

    /// The least solution Λ, Ψ_1, …, Ψ_l of the key equations, for the word divided by the column
    /// multipliers.
    ///
    /// # Errors
    /// If the word has the wrong length.
    pub fn solve_key_equations(
        &self,
        word: &Received<F>,
    ) -> Result<Vec<Function<F>>, DecoderError> {
        let word = Word::new(&self.code, word)?;
        let module = &self.setting(self.reach.probable(word.known()))?.module;
        Ok(module.functions(&self.solve(module, &word, &mut Trace::off())?.row))
    }

    fn solve(
        &self,
        module: &Module<F>,
        word: &Word<'_, F>,
        trace: &mut Trace<'_>,
    ) -> Result<Solution<F>, DecoderError> {
        module.solve(word, &*self.reducer, || self.explicit_basis(module, word), trace)
    }

    /// The setting in which a locator for this many errors is sure to exist.
    fn setting(&self, errors: i64) -> Result<&Setting<F>, DecoderError> {
        self.settings.get(errors + self.reach.genus, |base: Divisor<F>| {
            let (field, l) = (self.code.field(), self.reach.l);
            let divisors = (0..=l).map(|t| &base + &(self.code.divisor() * t as i64));
            let condition = |t: usize| {
                let mut factors = vec![(field.zero(), 0); l + 1];
                (factors[0], factors[t]) = ((field.one(), t), (field.neg(field.one()), 0));
                Condition { order: 1, factors }
            };
            let module = Module::new(&self.code, divisors, 1, (1..=l).map(condition).collect())?;
            let charts =
                [self.roots.chart(&module.bases()[0])?, self.roots.chart(&module.bases()[1])?];
            Ok(Setting { module, charts })
        })
    }

    /// The first rows are (b, b·R_1, …, b·R_l), where R_t takes the values of the word's t-th power.
    /// The others vanish at every place, in one block each.
    fn explicit_basis(
        &self,
        module: &Module<F>,
        word: &Word<'_, F>,
    ) -> Result<PolyMatrix<F>, DecoderError> {
        let (field, evaluator, degree) =
            (self.code.field(), self.code.evaluator(), self.code.curve().degree());
        let multiple = |t| Ok(evaluator.with_divisor(&(self.code.divisor() * t as i64))?);
        let higher = self.evaluators.get_or_init(|| (2..=self.reach.l).map(multiple).collect());
        let evaluators = std::iter::once(evaluator).chain(higher.as_ref().map_err(Clone::clone)?);

        let generators = module.generators(word, |t| t.min(1))?;
        let size = module.order().weights().len();
        let mut matrix = PolyMatrix::zero(field, size, size);
        for (row, b) in generators.iter().flatten().enumerate() {
            module.write(&mut matrix, row, row / degree, b);
        }
        let mut power = word.values.clone();
        for (t, evaluator) in (1..).zip(evaluators) {
            let r = evaluator.basis().function(&evaluator.interpolate(&power));
            generators[0]
                .iter()
                .enumerate()
                .for_each(|(row, b)| module.write(&mut matrix, row, t, &(b * &r)));
            field.mul_assign(&mut power, &word.values);
        }
        // Where a lower row is a lone modulus, the entries above it can be kept shorter.
        for j in degree..size {
            if matrix.row(j).iter().enumerate().all(|(k, entry)| entry.is_zero() == (k != j)) {
                for row in 0..degree {
                    matrix[(row, j)] = matrix[(row, j)].rem(&matrix[(j, j)])?;
                }
            }
        }
        Ok(matrix)
    }

    /// Decodes with a locator sized for `errors` errors.
    fn attempt(
        &self,
        errors: i64,
        word: &Word<'_, F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        let (field, Setting { module, charts }) = (self.code.field(), self.setting(errors)?);
        let Solution { row, excess } = self.solve(module, word, trace)?;
        trace.emit(|| {
            let functions = module.functions(&row);
            Step::new("key equations")
                .with("locator", Value::text(&functions[0]))
                .with("numerator", Value::text(&functions[1]))
        });
        let degree =
            module.bases()[1].divisor().degree() + excess * self.code.curve().degree() as i64;
        let precision = degree.max(0) as usize + 1;
        if precision > self.roots.precision() {
            return Ok(None);
        }
        let [mut locator, numerator] =
            [0, 1].map(|t| charts[t].series(module.block(&row, t), excess, precision));
        field.scale(&mut locator, field.neg(field.one()));
        let equation = Equation { coefficients: vec![numerator, locator], multiplicity: 1 };
        Ok(self.roots.candidates(&equation, RootFinder::Auto, word.received, trace).pop())
    }
}

impl<F: Field> Decoder<F> for Power<F> {
    fn radius(&self) -> Radius {
        self.reach.radius(self.code.length())
    }

    fn decode_traced(
        &self,
        received: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        let word = Word::new(&self.code, received)?;
        if self.code.dimension() == 0 {
            return Ok(Some(Candidate::new(self.code.encode(&[])?, received)));
        }
        if word.known() as i64 <= self.reach.degree {
            // A codeword may vanish at every known position, and any answer would be a guess.
            return Ok(None);
        }
        let (guaranteed, probable) =
            (self.reach.guaranteed(word.known()), self.reach.probable(word.known()));
        let mut found = self.attempt(probable, &word, trace)?;
        // Where locators grow in steps of (x)_∞, the guarantee needs a step of just its own size.
        if !self.settings.share(guaranteed, probable)
            && guaranteed >= 0
            && found.as_ref().is_none_or(|candidate| candidate.distance() as i64 > guaranteed)
        {
            let sure = self.attempt(guaranteed, &word, trace)?;
            found = found.into_iter().chain(sure).min_by_key(Candidate::distance);
        }
        // In genus 0 a farther answer is never the only solution, but an arbitrary pick among many.
        Ok(found
            .filter(|candidate| self.reach.genus > 0 || candidate.distance() as i64 <= probable))
    }
}

impl<F: Field> fmt::Debug for Power<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Power")
            .field("code", &self.code)
            .field("l", &self.reach.l)
            .finish_non_exhaustive()
    }
}
