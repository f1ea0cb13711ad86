//! Guruswami–Sudan list decoding.

mod radius;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use agcodes_codes::{AgCode, Code};
use agcodes_curve::Function;
use agcodes_field::Field;
use agcodes_polymat::{PolyMatrix, Reducer, TermOrder};

use self::radius::Counting;
use super::limits::{MAX_LIST_SIZE, MAX_MULTIPLICITY, check_range, explain_refusal};
use crate::module::{Conditions, Factor, Module, Size, Solver};
use crate::roots::{RootFinder, RootSearch};
use crate::{Candidate, DecoderError, ListDecoder, Radius, Received, Step, Trace, Value};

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
    /// Block t is L(A − t·G).
    module: Module<F>,
    search: RootSearch<F>,
    s: usize,
    l: usize,
    /// The coefficient of z^b in Q(z + r), for each b that has a condition.
    factors: Vec<Vec<Factor<F>>>,
    counting: Counting,
    /// The degree at which a word without erasures must have an interpolation polynomial.
    degree: i64,
    /// The distance past which candidates are dropped.
    farthest: Option<usize>,
}

impl<F: Field> GuruswamiSudan<F> {
    /// The decoder with multiplicity `s` and list size `l`.
    ///
    /// # Errors
    /// If deg G ≥ n, if `s` or `l` is zero or past [`MAX_MULTIPLICITY`] or [`MAX_LIST_SIZE`], or if
    /// the decoder would need too much memory.
    pub fn new(code: &AgCode<F>, s: usize, l: usize) -> Result<Self, DecoderError> {
        Self::size_of(code, s, l)?.check(NAME)?;
        let (counting, field) = (Counting::new(code, 0)?, code.field());
        let module = Module::new(code, (0..=l as i64).map(|t| code.divisor() * -t))?;
        let decoder = Self {
            search: RootSearch::new(&module)?,
            module,
            s,
            l,
            factors: (0..s.min(l + 1)).map(|b| Factor::of_zero(field, l, b)).collect(),
            degree: counting.least_degree(s, l, 0),
            counting,
            farthest: None,
        };
        decoder.search.prepare(decoder.degree, 0..l + 1)?;
        decoder.conditions(&Received::new(vec![field.zero(); code.length()]))?.prepare()?;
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
        Ok(Self { farthest: Some(radius), ..Self::new(code, s, l)? })
    }

    /// The least multiplicity s that guarantees `radius`, and the least list size l for it.
    ///
    /// # Errors
    /// [`DecoderError::RadiusOutOfReach`], which names the largest radius within the memory
    /// limit, or
    /// [`DecoderError::NotApplicable`] if deg G ≥ n.
    pub fn parameters_for(code: &AgCode<F>, radius: usize) -> Result<(usize, usize), DecoderError> {
        Self::parameters_with_erasures(code, radius, 0)
    }

    /// Like [`parameters_for`](Self::parameters_for), for words with this many `erasures`.
    ///
    /// # Errors
    /// As for [`parameters_for`](Self::parameters_for).
    pub fn parameters_with_erasures(
        code: &AgCode<F>,
        radius: usize,
        erasures: usize,
    ) -> Result<(usize, usize), DecoderError> {
        Counting::new(code, erasures)?.parameters(radius)
    }

    /// The size of the module that [`new`](Self::new) would build, which gives its memory and the
    /// cost of a word.
    ///
    /// # Errors
    /// If deg G ≥ n, or `s` or `l` is out of range.
    pub fn size_of(code: &AgCode<F>, s: usize, l: usize) -> Result<Size, DecoderError> {
        check_parameters(s, l)?;
        Ok(Counting::new(code, 0)?.size(s, l))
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
        Self::radius_with_erasures(code, s, l, 0)
    }

    /// Like [`radius_of`](Self::radius_of), for words with this many `erasures`.
    ///
    /// # Errors
    /// As for [`radius_of`](Self::radius_of).
    pub fn radius_with_erasures(
        code: &AgCode<F>,
        s: usize,
        l: usize,
        erasures: usize,
    ) -> Result<Radius, DecoderError> {
        check_parameters(s, l)?;
        Ok(Counting::new(code, erasures)?.radius(s, l))
    }

    /// Uses `reducer` on the [`module_basis`](Self::module_basis). The default,
    /// [`Auto`](agcodes_polymat::Auto), solves the vanishing conditions without one where that is
    /// faster. All reducers give the same lists.
    ///
    /// # Errors
    /// If the reducer does not take matrices of this shape.
    pub fn with_reducer(self, reducer: Arc<dyn Reducer<F>>) -> Result<Self, DecoderError> {
        self.with_solver(reducer.into())
    }

    /// Uses `solver` for the interpolation. All solvers give the same lists.
    ///
    /// # Errors
    /// If its reducer does not take matrices of this shape.
    pub fn with_solver(mut self, solver: Solver<F>) -> Result<Self, DecoderError> {
        self.module = self.module.with_solver(solver);
        if let Solver::Reduce(_) = self.module.solver() {
            // A codeword's matrix has the same shape as any other, and takes little reducing.
            let code = self.module.code();
            let codeword = code.encode(&vec![code.field().one(); code.dimension()])?;
            self.list_decode(&Received::new(codeword)).map_err(|e| explain_refusal(NAME, e))?;
        }
        Ok(self)
    }

    /// Uses `finder` for the roots. All give the same lists.
    #[must_use]
    pub fn with_root_finder(self, finder: RootFinder) -> Self {
        Self { search: self.search.with_finder(finder), ..self }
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
        self.conditions(word)?.explicit_basis()
    }

    /// The first step: the coefficients Q_0, …, Q_l of a least interpolation polynomial, for the word
    /// divided by the column multipliers.
    ///
    /// # Errors
    /// If the word has the wrong length.
    pub fn interpolate(&self, word: &Received<F>) -> Result<Vec<Function<F>>, DecoderError> {
        Ok(self.conditions(word)?.least(&mut Trace::off())?.functions())
    }

    /// The second step: the roots in L(G) of any polynomial with the coefficients `q`. The zero
    /// polynomial gives none.
    ///
    /// # Errors
    /// If a coefficient belongs to another curve.
    pub fn roots(&self, q: &[Function<F>]) -> Result<Vec<Function<F>>, DecoderError> {
        self.search.roots_of(q)
    }

    fn conditions(&self, word: &Received<F>) -> Result<Conditions<F>, DecoderError> {
        word.check_length(self.module.code().length())?;
        let degree = match word.erasures().len() {
            0 => self.degree,
            erasures => self.counting.least_degree(self.s, self.l, erasures),
        };
        let mut conditions = self.module.conditions(word, degree)?;
        for (b, factors) in self.factors.iter().enumerate() {
            conditions.vanish_on_word(self.s - b, factors.clone())?;
        }
        Ok(conditions)
    }
}

impl<F: Field> ListDecoder<F> for GuruswamiSudan<F> {
    fn radius(&self) -> Radius {
        match self.farthest {
            None => self.counting.radius(self.s, self.l),
            farthest => Radius::new(farthest),
        }
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        let (code, conditions) = (self.module.code(), self.conditions(word)?);
        let mut candidates = if code.dimension() == 0 {
            vec![Candidate::new(code.encode(&[])?, word)]
        } else {
            let q = conditions.least(trace)?;
            trace.emit(|| {
                let mut step = Step::new("interpolation");
                for coefficient in q.functions() {
                    step = step.with("coefficient", Value::text(coefficient));
                }
                step
            });
            self.search.roots(&q, trace)?
        };
        candidates.retain(|found| found.distance() <= self.farthest.unwrap_or(usize::MAX));
        Ok(candidates)
    }
}

impl<F: Field> fmt::Debug for GuruswamiSudan<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("GuruswamiSudan");
        fields.field("code", self.module.code()).field("s", &self.s).field("l", &self.l);
        fields.finish_non_exhaustive()
    }
}

fn check_parameters(s: usize, l: usize) -> Result<(), DecoderError> {
    check_range(NAME, "s", s, MAX_MULTIPLICITY)?;
    check_range(NAME, "l", l, MAX_LIST_SIZE)
}
