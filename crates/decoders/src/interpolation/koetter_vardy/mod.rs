//! Koetter–Vardy soft-decision list decoding.

mod multiplicities;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use agcodes_codes::{AgCode, Code};
use agcodes_field::{Field, Matrix};
use agcodes_polymat::Reducer;

pub use self::multiplicities::Multiplicities;
use super::limits::{MAX_LIST_SIZE, check_distance, check_range, explain_refusal};
use crate::module::{Conditions, Dimensions, Module, Size, Solver, binomial};
use crate::roots::RootSearch;
use crate::{Candidate, Decoder, DecoderError, ListDecoder, Radius, Received, Step, Trace, Value};

const NAME: &str = "kv";

/// Without the hard decoder's answer, a codeword through the reliable positions comes from an
/// elimination on the generator matrix. That pays from this percentage of k in n, and up to this
/// many entries. The `modules` benchmark times words with and without it.
const LEAST_REENCODED_RATE: usize = 30;
const MOST_GENERATOR_ENTRIES: usize = 1 << 20;

/// Koetter–Vardy soft-decision decoding with list size l, for any [`AgCode`] with deg G < n.
///
/// It turns the word's likelihoods into [`Multiplicities`], as many as a polynomial Q(z) of degree l
/// can afford, finds a least Q with those zeros, and lists the codewords of its roots in L(G)
/// together with the answer of a hard decoder, likeliest first. If that answer is
/// [provably the likeliest](Received::is_provably_likeliest) of all codewords, it is the whole list.
///
/// Before the interpolation it *re-encodes*: it subtracts a codeword that agrees with the reliable
/// positions. The conditions at a zero symbol involve one block each, and the module solves those
/// first at little cost. The list is the same.
///
/// ```
/// use std::sync::Arc;
///
/// use agcodes_codes::AgCode;
/// use agcodes_decoders::{KoetterVardy, ListDecoder, Received, Sakata};
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(16)?;
/// let code = AgCode::hermitian(&field, 44)?;
/// let decoder = KoetterVardy::new(&code, 5, Arc::new(Sakata::new(&code)?))?;
///
/// // The zero word, with a doubtful wrong bit in each of 12 symbols. The hard decoder corrects 9.
/// let ratios = (0..256).map(|bit| if bit % 20 == 0 && bit < 240 { -0.3 } else { 6.0 }).collect();
/// let list = decoder.list_decode(&Received::from_bit_ratios(&field, ratios)?)?;
/// assert_eq!(list[0].codeword(), [field.zero(); 64]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct KoetterVardy<F: Field> {
    /// Block t is L(A − t·G).
    module: Module<F>,
    search: RootSearch<F>,
    hard: Arc<dyn Decoder<F>>,
    /// The most conditions that need no list longer than l.
    budget: usize,
    /// C(t, b) in row b.
    binomials: Matrix<F>,
    /// The inverses of the column multipliers.
    inverses: Vec<F::Element>,
    /// The generator matrix, where re-encoding by it pays.
    generator: Option<Matrix<F>>,
    reencodes: bool,
    exits_early: bool,
}

impl<F: Field> KoetterVardy<F> {
    /// The decoder with list size `l`, whose lists include the answer of `hard`, a decoder of the
    /// same code.
    ///
    /// # Errors
    /// If deg G ≥ n, if `l` is zero or past [`MAX_LIST_SIZE`], or if the decoder would need too much
    /// memory.
    pub fn new(
        code: &AgCode<F>,
        l: usize,
        hard: Arc<dyn Decoder<F>>,
    ) -> Result<Self, DecoderError> {
        Self::size_of(code, l)?.check(NAME)?;
        let (field, n, k, budget) =
            (code.field(), code.length(), code.dimension(), budget(code, l));
        let module = Module::new(code, (0..=l as i64).map(|t| code.divisor() * -t))?;
        let search = RootSearch::new(&module)?;
        search.prepare(module.least_degree(budget), 0..l + 1)?;
        let mut inverses = vec![field.one(); n];
        code.remove_multipliers(&mut inverses);
        let pays = 100 * k >= LEAST_REENCODED_RATE * n && k * n <= MOST_GENERATOR_ENTRIES;
        Ok(Self {
            module,
            search,
            hard,
            budget,
            binomials: Matrix::from_fn(field, l + 1, l + 1, |b, t| binomial(field, t, b)),
            inverses,
            generator: pays.then(|| code.generator_matrix()).transpose()?,
            reencodes: true,
            exits_early: true,
        })
    }

    /// The greatest size of the module that a word needs, which gives the memory and the cost.
    ///
    /// # Errors
    /// If deg G ≥ n, or `l` is out of range.
    pub fn size_of(code: &AgCode<F>, l: usize) -> Result<Size, DecoderError> {
        check_range(NAME, "l", l, MAX_LIST_SIZE)?;
        check_distance(NAME, code.designed_distance())?;
        Ok(Size::new(code, l as u128 + 1, budget(code, l) as u128))
    }

    /// Uses `reducer` on the [explicit basis](Conditions::explicit_basis), which has no closed form
    /// here, so that the default is always faster. All reducers give the same lists.
    ///
    /// # Errors
    /// If the reducer does not take matrices of this shape.
    pub fn with_reducer(mut self, reducer: Arc<dyn Reducer<F>>) -> Result<Self, DecoderError> {
        self.module = self.module.with_solver(reducer.into());
        if let Solver::Reduce(_) = self.module.solver() {
            // One zero at each position gives a matrix of the general shape.
            let (code, ones) = (self.module.code(), self.binomials.row(0));
            let word = Received::new(vec![code.field().zero(); code.length()]);
            let mut conditions = self.module.conditions(&word, 0)?;
            for position in 0..code.length() {
                conditions.vanish(position, 2, ones)?;
                conditions.vanish(position, 1, self.binomials.row(1))?;
            }
            conditions.least(&mut Trace::off()).map_err(|error| explain_refusal(NAME, error))?;
        }
        Ok(self)
    }

    /// Turns re-encoding on, as it is by default, or off. The lists are the same.
    #[must_use]
    pub fn with_reencoding(self, reencodes: bool) -> Self {
        Self { reencodes, ..self }
    }

    /// Says whether a hard answer that is provably the likeliest ends the search, as it does by
    /// default. If not, the list always holds every codeword whose score guarantees it.
    #[must_use]
    pub fn with_early_exit(self, exits_early: bool) -> Self {
        Self { exits_early, ..self }
    }

    /// The list size l.
    pub fn list_size(&self) -> usize {
        self.module.twists().len() - 1
    }

    /// The first step: the multiplicities for `word`.
    ///
    /// # Errors
    /// If the word has the wrong length, or no likelihoods.
    pub fn multiplicities(&self, word: &Received<F>) -> Result<Multiplicities, DecoderError> {
        word.check_length(self.module.code().length())?;
        let likelihoods = word.likelihoods_for(NAME)?;
        let mut zeros = Multiplicities::assign(likelihoods, self.list_size(), self.budget);
        zeros.degree = self.module.least_degree(zeros.conditions());
        Ok(zeros)
    }

    /// A codeword that has the hard decisions on the most reliable information set, or else zero.
    fn reliable_codeword(&self, word: &Received<F>, zeros: &Multiplicities) -> Vec<F::Element> {
        let mut codeword = vec![self.module.code().field().zero(); word.len()];
        if let Some(generator) = &self.generator {
            let positions = zeros.by_reliability();
            let mut systematic = generator.select_columns(&positions);
            let pivots = systematic.echelonize();
            let message: Vec<_> = pivots.iter().map(|&i| word.symbols()[positions[i]]).collect();
            for (&position, symbol) in positions.iter().zip(systematic.left_apply(&message)) {
                codeword[position] = symbol;
            }
        }
        codeword
    }

    /// The conditions on Q(z + f), where f is the function of the codeword `offset`.
    fn conditions(
        &self,
        word: &Received<F>,
        zeros: &Multiplicities,
        offset: &[F::Element],
    ) -> Result<Conditions<F>, DecoderError> {
        let (field, blocks) = (self.module.code().field(), self.list_size() + 1);
        let mut shifted = word.symbols().to_vec();
        field.sub_assign(&mut shifted, offset);
        let shifted = Received::with_erasures(shifted, word.erasures().to_vec())?;
        let mut conditions = self.module.conditions(&shifted, zeros.degree())?;
        let (mut powers, mut constants) = (vec![field.one(); blocks], vec![field.zero(); blocks]);
        for (position, (&origin, &inverse)) in offset.iter().zip(&self.inverses).enumerate() {
            for &(label, multiplicity) in zeros.at(position) {
                let symbol = field.element(label).map_err(|error| DecoderError::Likelihoods {
                    reason: format!("the likelihoods are those of another field: {error}"),
                })?;
                let a = field.mul(field.sub(symbol, origin), inverse);
                for e in 1..blocks {
                    powers[e] = field.mul(powers[e - 1], a);
                }
                // The coefficient of z^b in Q(z + a) must vanish to order μ − b.
                for b in 0..multiplicity.min(blocks) {
                    constants.copy_from_slice(self.binomials.row(b));
                    for (c, &power) in constants[b..].iter_mut().zip(&powers) {
                        *c = field.mul(*c, power);
                    }
                    conditions.vanish(position, multiplicity - b, &constants)?;
                }
            }
        }
        Ok(conditions)
    }

    /// The codewords of the roots of the interpolation polynomial.
    fn roots(
        &self,
        word: &Received<F>,
        hard: Option<&Candidate<F>>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        let (field, zeros) = (self.module.code().field(), self.multiplicities(word)?);
        trace.emit(|| {
            let of_hard = |p| zeros.at(p).first().map_or(0, |symbol| symbol.1);
            Step::new("multiplicities")
                .with("of the hard decisions", Value::counts((0..word.len()).map(of_hard)))
                .with("conditions", Value::Integer(zeros.conditions() as i64))
                .with("degree", Value::Integer(zeros.degree()))
        });
        let offset = match hard {
            _ if !self.reencodes => vec![field.zero(); word.len()],
            Some(found) => found.codeword().to_vec(),
            None => self.reliable_codeword(word, &zeros),
        };
        trace.emit(|| Step::new("re-encoded").with("codeword", Value::elements(field, &offset)));
        let q = self.conditions(word, &zeros, &offset)?.least(trace)?;
        let mut candidates = Vec::new();
        for root in self.search.roots(&q, trace)? {
            let mut codeword = root.into_codeword();
            field.add_assign(&mut codeword, &offset);
            candidates.push(Candidate::new(codeword, word));
        }
        Ok(candidates)
    }
}

impl<F: Field> ListDecoder<F> for KoetterVardy<F> {
    fn radius(&self) -> Radius {
        Radius::new(self.hard.radius().guaranteed())
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        let (code, field) = (self.module.code(), self.module.code().field());
        word.check_length(code.length())?;
        word.likelihoods_for(NAME)?;
        let hard = self.hard.decode(word)?;
        trace.emit(|| {
            let found = hard.as_ref().map(|found| Value::elements(field, found.codeword()));
            Step::new("hard decoder").with("codeword", found.unwrap_or_else(|| Value::text("none")))
        });
        let distance = code.designed_distance() as usize;
        let is_final = |found: &Candidate<F>| {
            self.exits_early && word.is_provably_likeliest(field, found.codeword(), distance)
        };
        if hard.as_ref().is_some_and(is_final) {
            return Ok(Vec::from_iter(hard));
        }
        let mut candidates = if code.dimension() == 0 {
            vec![Candidate::new(code.encode(&[])?, word)]
        } else {
            trace.event("interpolations");
            self.roots(word, hard.as_ref(), trace)?
        };
        candidates.splice(0..0, hard);
        word.rank(field, &mut candidates);
        Ok(candidates)
    }
}

impl<F: Field> fmt::Debug for KoetterVardy<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("KoetterVardy");
        fields.field("code", self.module.code()).field("l", &self.list_size());
        fields.finish_non_exhaustive()
    }
}

/// One less than the number of coefficients of a polynomial that is lighter than z^(l+1).
fn budget<F: Field>(code: &AgCode<F>, l: usize) -> usize {
    let dimensions = Dimensions::new(code, std::slice::from_ref(code.divisor()));
    let degree = code.divisor().degree().max(1);
    let coefficients: i64 = (1..=l as i64 + 1).map(|t| dimensions.at(t * degree - 1)).sum();
    (coefficients - 1).max(0) as usize
}
