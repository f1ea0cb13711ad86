//! Guruswami–Sudan list decoding.

mod radius;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use agcodes_codes::{AgCode, Code};
use agcodes_curve::{Divisor, Function, LocalChart};
use agcodes_field::Field;
use agcodes_polymat::{Auto, PolyError, PolyMatrix, Reducer, TermOrder};

use self::radius::Counting;
use crate::module::{ByDegree, Condition, Module, Solution, Word, check_range, check_size};
use crate::roots::{Equation, Roots};
use crate::{
    Candidate, DecoderError, ListDecoder, Radius, Received, RootFinder, Step, Trace, Value,
};

/// The greatest multiplicity s of [`GuruswamiSudan`].
pub const MAX_MULTIPLICITY: usize = 128;

/// The greatest list size l of [`GuruswamiSudan`], and the greatest power l of [`Power`](crate::Power).
pub const MAX_LIST_SIZE: usize = 1024;

const NAME: &str = "gs";

/// Guruswami–Sudan list decoding with multiplicity s and list size l, for any [`AgCode`] with
/// deg G < n.
///
/// It finds a least Q(z) = Σ Q_t·z^t of degree at most l with a zero of multiplicity s at each pair
/// of a place and its symbol, and lists the codewords of its roots in L(G). The list holds every
/// codeword within the guaranteed radius, and may hold farther ones. With e erasures, that radius is
/// the one of the code punctured there. On a Hermitian code a word costs Õ(n^((2+ω)/3)·l^ω·s).
/// See section IV of Nielsen and Beelen, *Sub-quadratic decoding of one-point Hermitian codes*.
///
/// ```
/// use agcodes_codes::{AgCode, Code};
/// use agcodes_decoders::{GuruswamiSudan, ListDecoder, Received};
/// use agcodes_field::{Field, Field8, Random};
///
/// let field = Field8::new(16)?;
/// let code = AgCode::hermitian(&field, 15)?;
/// let decoder = GuruswamiSudan::new(&code, 2, 4)?;
/// assert_eq!(decoder.radius().guaranteed(), Some(26));
///
/// let sent = code.encode(&Random::new(1).elements(&field, 10))?;
/// let mut word = sent.clone();
/// word[..26].iter_mut().for_each(|symbol| *symbol = field.add(*symbol, field.one()));
/// let list = decoder.list_decode(&Received::new(word))?;
/// assert!(list.iter().any(|candidate| candidate.codeword() == sent));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct GuruswamiSudan<F: Field> {
    code: AgCode<F>,
    s: usize,
    l: usize,
    counting: Counting,
    /// The degree at which a word without erasures must have an interpolation polynomial.
    degree: i64,
    /// The distance past which candidates are dropped.
    farthest: usize,
    reducer: Arc<dyn Reducer<F>>,
    finder: RootFinder,
    roots: Roots<F>,
    settings: ByDegree<F, Setting<F>>,
}

/// The module for a base divisor A, whose block t is L(A − t·G).
struct Setting<F: Field> {
    module: Module<F>,
    charts: Vec<LocalChart<F>>,
}

impl<F: Field> GuruswamiSudan<F> {
    /// The decoder with multiplicity `s` and list size `l`.
    ///
    /// # Errors
    /// If deg G ≥ n, if `s` or `l` is zero or past [`MAX_MULTIPLICITY`] or [`MAX_LIST_SIZE`], or if
    /// the decoder would need too much memory.
    pub fn new(code: &AgCode<F>, s: usize, l: usize) -> Result<Self, DecoderError> {
        check_parameters(s, l)?;
        let counting = Counting::new(code)?;
        check_size(NAME, code, l + 1, radius::conditions(s, l))?;
        let degree = counting.least_degree(s, l, code.length());
        let decoder = Self {
            code: code.clone(),
            s,
            l,
            counting,
            degree,
            farthest: usize::MAX,
            reducer: Arc::new(Auto),
            finder: RootFinder::Auto,
            roots: Roots::new(NAME, code, degree as usize + code.curve().degree())?,
            settings: ByDegree::new(code)?,
        };
        decoder.setting(code.length())?.module.finite_conditions(&*decoder.reducer, &[])?;
        Ok(decoder)
    }

    /// Sudan's algorithm: multiplicity one and list size `l`.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn sudan(code: &AgCode<F>, l: usize) -> Result<Self, DecoderError> {
        Self::new(code, 1, l)
    }

    /// The cheapest decoder that lists the codewords within `radius`, and no others.
    ///
    /// # Errors
    /// As for [`parameters_for`](Self::parameters_for) and [`new`](Self::new).
    pub fn for_radius(code: &AgCode<F>, radius: usize) -> Result<Self, DecoderError> {
        let (s, l) = Self::parameters_for(code, radius)?;
        Ok(Self { farthest: radius, ..Self::new(code, s, l)? })
    }

    /// The least multiplicity s that guarantees `radius`, and the least list size l for it.
    ///
    /// # Errors
    /// [`DecoderError::RadiusOutOfReach`], which names the largest radius possible, or
    /// [`DecoderError::NotApplicable`] if deg G ≥ n.
    pub fn parameters_for(code: &AgCode<F>, radius: usize) -> Result<(usize, usize), DecoderError> {
        Counting::new(code)?.parameters(radius)
    }

    /// The radius that [`new`](Self::new) would have, without the precomputation.
    ///
    /// The guarantee is the largest τ with Σ_t dim L(A − t·G) > n·s(s + 1)/2 for deg A = s(n − τ) − 1.
    /// The dimensions are exact for one-point codes, and otherwise come from Riemann's inequality.
    /// The probable radius is about g/s more.
    ///
    /// # Errors
    /// If deg G ≥ n, or `s` or `l` is out of range.
    pub fn radius_of(code: &AgCode<F>, s: usize, l: usize) -> Result<Radius, DecoderError> {
        check_parameters(s, l)?;
        Ok(Counting::new(code)?.radius(s, l))
    }

    /// Uses `reducer` on the [`module_basis`](Self::module_basis). The default, [`Auto`], solves the
    /// vanishing conditions without one where that is faster. All reducers give the same lists.
    ///
    /// # Errors
    /// If the reducer does not take matrices of this shape.
    pub fn with_reducer(mut self, reducer: Arc<dyn Reducer<F>>) -> Result<Self, DecoderError> {
        self.reducer = reducer;
        if !self.reducer.prefers_conditions() {
            // A codeword's matrix has the same shape as any other, and takes little reducing.
            let codeword =
                self.code.encode(&vec![self.code.field().one(); self.code.dimension()])?;
            self.list_decode(&Received::new(codeword)).map_err(|error| match error {
                DecoderError::Poly(PolyError::NotApplicable { reducer, reason }) => {
                    let reason =
                        format!("use a general reducer such as auto, not {reducer}: {reason}");
                    DecoderError::Parameter { decoder: NAME, reason }
                }
                other => other,
            })?;
        }
        Ok(self)
    }

    /// Uses `finder` for the roots. All give the same lists.
    #[must_use]
    pub fn with_root_finder(self, finder: RootFinder) -> Self {
        Self { finder, ..self }
    }

    /// The multiplicity s.
    pub fn multiplicity(&self) -> usize {
        self.s
    }

    /// The list size l.
    pub fn list_size(&self) -> usize {
        self.l
    }

    /// A basis over F\[x\] of the polynomials with the right zeros at the finite places, and the order
    /// in which a least one is wanted. Each row has N coordinates for each Q_t. This is the matrix of
    /// the paper's Proposition 18.
    ///
    /// # Errors
    /// If the word has the wrong length.
    pub fn module_basis(
        &self,
        word: &Received<F>,
    ) -> Result<(PolyMatrix<F>, TermOrder), DecoderError> {
        let word = Word::new(&self.code, word)?;
        let module = &self.setting(word.known())?.module;
        Ok((self.explicit_basis(module, &word)?, module.order().clone()))
    }

    /// The first step: the coefficients Q_0, …, Q_l of a least interpolation polynomial, for the word
    /// divided by the column multipliers.
    ///
    /// # Errors
    /// If the word has the wrong length.
    pub fn interpolate(&self, word: &Received<F>) -> Result<Vec<Function<F>>, DecoderError> {
        let (setting, solution) = self.solve(&Word::new(&self.code, word)?, &mut Trace::off())?;
        Ok(setting.module.functions(&solution.row))
    }

    /// The second step: the roots in L(G) of any polynomial with the coefficients `q`. The zero
    /// polynomial gives none.
    ///
    /// # Errors
    /// If a coefficient belongs to another curve.
    pub fn roots(&self, q: &[Function<F>]) -> Result<Vec<Function<F>>, DecoderError> {
        self.roots.of_functions(q, self.finder)
    }

    fn solve(
        &self,
        word: &Word<'_, F>,
        trace: &mut Trace<'_>,
    ) -> Result<(&Setting<F>, Solution<F>), DecoderError> {
        let setting = self.setting(word.known())?;
        let basis = || self.explicit_basis(&setting.module, word);
        Ok((setting, setting.module.solve(word, &*self.reducer, basis, trace)?))
    }

    fn setting(&self, known: usize) -> Result<&Setting<F>, DecoderError> {
        let is_whole = known == self.code.length();
        let degree =
            if is_whole { self.degree } else { self.counting.least_degree(self.s, self.l, known) };
        self.settings.get(degree, |base: Divisor<F>| {
            let divisors = (0..=self.l).map(|t| &base - &(self.code.divisor() * t as i64));
            let binomials = binomials(self.code.field(), self.l);
            // The coefficient of z^b in Q(z + r) must vanish to order s − b.
            let condition = |b: usize| {
                let factor = |t: usize| {
                    t.checked_sub(b).map_or((self.code.field().zero(), 0), |e| (binomials[t][b], e))
                };
                Condition { order: self.s - b, factors: (0..=self.l).map(factor).collect() }
            };
            let conditions = (0..self.s.min(self.l + 1)).map(condition).collect();
            let module = Module::new(&self.code, divisors, self.l + 1, conditions)?;
            let charts = module.bases().iter().map(|basis| self.roots.chart(basis));
            Ok(Setting { charts: charts.collect::<Result<_, _>>()?, module })
        })
    }

    /// The rows are b·z^(t−j)·(z − R)^j for j = min(t, s), where R takes the word's values and b runs
    /// through the functions of block t that vanish to order s − j.
    fn explicit_basis(
        &self,
        module: &Module<F>,
        word: &Word<'_, F>,
    ) -> Result<PolyMatrix<F>, DecoderError> {
        let (field, evaluator) = (self.code.field(), self.code.evaluator());
        let minus_r = evaluator
            .basis()
            .function(&evaluator.interpolate(&word.values))
            .scaled(field.neg(field.one()));
        let mut powers = vec![minus_r];
        (1..self.s.min(self.l)).for_each(|j| powers.push(&powers[j - 1] * &powers[0]));
        let binomials = binomials(field, self.s);
        let generators = module.generators(word, |t| self.s.saturating_sub(t))?;
        let size = module.order().weights().len();
        let mut matrix = PolyMatrix::zero(field, size, size);
        let rows =
            generators.iter().enumerate().flat_map(|(t, block)| block.iter().map(move |b| (t, b)));
        for (row, (t, b)) in rows.enumerate() {
            module.write(&mut matrix, row, t, b);
            let j = t.min(self.s);
            for e in (1..=j).filter(|&e| !field.is_zero(binomials[j][e])) {
                module.write(
                    &mut matrix,
                    row,
                    t - e,
                    &(b * &powers[e - 1]).scaled(binomials[j][e]),
                );
            }
        }
        Ok(matrix)
    }
}

impl<F: Field> ListDecoder<F> for GuruswamiSudan<F> {
    fn radius(&self) -> Radius {
        let radius = self.counting.radius(self.s, self.l);
        if self.farthest == usize::MAX { radius } else { Radius::new(Some(self.farthest)) }
    }

    fn list_decode_traced(
        &self,
        received: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        let word = Word::new(&self.code, received)?;
        let mut candidates = if self.code.dimension() == 0 {
            vec![Candidate::new(self.code.encode(&[])?, received)]
        } else {
            let (Setting { module, charts }, Solution { row, excess }) =
                self.solve(&word, trace)?;
            trace.emit(|| {
                let coefficients = module.functions(&row).into_iter().map(Value::text);
                coefficients.fold(Step::new("interpolation"), |step, q| step.with("coefficient", q))
            });
            let degree =
                module.bases()[0].divisor().degree() + excess * self.code.curve().degree() as i64;
            let precision = self.roots.precision().min(degree.max(0) as usize + 1);
            let series = |(t, chart): (usize, &LocalChart<F>)| {
                chart.series(module.block(&row, t), excess, precision)
            };
            let equation = Equation {
                coefficients: charts.iter().enumerate().map(series).collect(),
                multiplicity: self.s,
            };
            self.roots.candidates(&equation, self.finder, received, trace)
        };
        candidates.retain(|candidate| candidate.distance() <= self.farthest);
        Ok(candidates)
    }
}

impl<F: Field> fmt::Debug for GuruswamiSudan<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("GuruswamiSudan");
        fields
            .field("code", &self.code)
            .field("s", &self.s)
            .field("l", &self.l)
            .finish_non_exhaustive()
    }
}

fn check_parameters(s: usize, l: usize) -> Result<(), DecoderError> {
    check_range(NAME, "s", s, MAX_MULTIPLICITY)?;
    check_range(NAME, "l", l, MAX_LIST_SIZE)
}

/// Pascal's triangle in the field, down to row `last`.
fn binomials<F: Field>(field: &F, last: usize) -> Vec<Vec<F::Element>> {
    let next = |row: &Vec<F::Element>| {
        let mut next = [&row[..], &[field.zero()]].concat();
        field.add_assign(&mut next[1..], row);
        Some(next)
    };
    std::iter::successors(Some(vec![field.one()]), next).take(last + 1).collect()
}
