//! Evaluation codes on curves.

mod dual;
mod encoding;
mod erasures;
mod subcode;
mod systematic;
#[cfg(test)]
pub(crate) mod tests;

use std::fmt;
use std::sync::{Arc, OnceLock};

use agcodes_curve::{Curve, Divisor, Evaluator, Place};
use agcodes_field::Field;

pub use self::erasures::ErasurePattern;
pub use self::subcode::Subcode;
use self::systematic::Systematic;
use crate::error::{check_length, check_size, split_positions};
use crate::{BatchTables, CodeError, MAX_LENGTH, OrderBound};

/// The greatest product of a code's length and its curve's degree over F(x), which is the size of
/// the table that the code keeps.
pub const MAX_TABLE_ENTRIES: usize = 1 << 27;

/// The algebraic-geometry code C_L(D, G), with column multipliers.
///
/// Its words are (v_P·f(P)) for f in L(G), over the rational places P of D and nonzero multipliers
/// v_P. Where P lies in the support of G, f(P) stands for the value of t^(v_P(G))·f, with t the
/// local parameter. The [`dual`](Self::dual) C_Ω(D, G) is a code of the same kind, and generalized
/// Reed–Solomon codes are those on the line.
///
/// A message lists the coefficients of f by increasing weight, which for G = m·∞ on a Hermitian or
/// C_ab curve is the pole order of x^i·y^j. Encoding and syndromes cost Õ(N·n) on a curve of degree N
/// over F(x). The handle is cheap to clone.
///
/// ```
/// use agcodes_codes::{AgCode, Code};
/// use agcodes_field::{Field8, Random};
///
/// let field = Field8::new(16)?;
/// let code = AgCode::hermitian(&field, 15)?;
/// assert_eq!((code.length(), code.dimension(), code.designed_distance()), (64, 10, 49));
/// let message = Random::new(1).elements(&field, 10);
/// assert_eq!(code.message(&code.encode(&message)?)?, message);
/// assert_eq!(code.dual()?.dimension(), 54);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct AgCode<F: Field> {
    pair: Arc<Pair<F>>,
    is_second: bool,
}

/// A code and its dual, kept together so that each finds the other without a cycle.
struct Pair<F: Field> {
    curve: Curve<F>,
    first: Side<F>,
    second: OnceLock<Result<Side<F>, CodeError>>,
}

struct Side<F: Field> {
    evaluator: Arc<Evaluator<F>>,
    multipliers: Vec<F::Element>,
    /// The multipliers' inverses, unless all are 1.
    inverses: Option<Vec<F::Element>>,
    systematic: OnceLock<Result<Systematic<F>, CodeError>>,
    best_bound: BoundCache<F>,
    tables: BatchTables<F>,
}

type BoundCache<F> = OnceLock<Result<Option<OrderBound<F>>, CodeError>>;

impl<F: Field> Side<F> {
    fn new(
        field: &F,
        evaluator: Arc<Evaluator<F>>,
        multipliers: Vec<F::Element>,
    ) -> Result<Self, CodeError> {
        let invert = |(p, &v)| {
            field
                .inv(v)
                .ok_or_else(|| CodeError::Parameter(format!("column multiplier {p} is zero")))
        };
        let inverses = (multipliers.iter().any(|&v| v != field.one()))
            .then(|| multipliers.iter().enumerate().map(invert).collect())
            .transpose()?;
        let (systematic, best_bound) = (OnceLock::new(), OnceLock::new());
        Ok(Self {
            evaluator,
            multipliers,
            inverses,
            systematic,
            best_bound,
            tables: Default::default(),
        })
    }
}

impl<F: Field> AgCode<F> {
    /// The code of `divisor` at the nonsingular affine rational points outside its support, sorted
    /// by the labels of (x, y).
    ///
    /// # Errors
    /// As for [`at_places`](Self::at_places), and if there are too many points to list.
    pub fn new(curve: &Curve<F>, divisor: &Divisor<F>) -> Result<Self, CodeError> {
        let mut places = curve.affine_points()?;
        places.retain(|place| divisor.coefficient(place) == 0);
        Self::at_places(curve, divisor, places)
    }

    /// The code of `divisor` at `places`, in their order.
    ///
    /// # Errors
    /// If there is no place, or one is repeated, not rational or on another curve; and past
    /// [`MAX_LENGTH`], [`MAX_TABLE_ENTRIES`] or the limits on divisors.
    pub fn at_places(
        curve: &Curve<F>,
        divisor: &Divisor<F>,
        places: Vec<Place<F>>,
    ) -> Result<Self, CodeError> {
        if places.is_empty() {
            return Err(CodeError::Parameter("the code has no evaluation point".to_owned()));
        }
        check_table(places.len() as u128, curve.degree() as u128)?;
        let evaluator = Arc::new(Evaluator::new(curve, divisor, &places)?);
        Self::from_parts(curve, evaluator, vec![curve.field().one(); places.len()])
    }

    /// The Hermitian code of L(m·∞) on y^q + y = x^(q+1), at all q³ affine points. The field has q²
    /// elements.
    ///
    /// # Errors
    /// If the field's order is not a square, m is negative, or a limit is passed.
    pub fn hermitian(field: &F, m: i64) -> Result<Self, CodeError> {
        if m < 0 {
            return Err(CodeError::Parameter(format!("m = {m} is negative, so L(m*inf) is zero")));
        }
        let q = u128::from(field.order().isqrt());
        // The curve's own error says more about a field whose order is not a square.
        if field.degree().is_multiple_of(2) {
            check_table(q.pow(3), q)?;
        }
        let curve = Curve::hermitian(field)?;
        Self::new(&curve, &(Divisor::from(curve.infinity()?) * m))
    }

    /// The Reed–Solomon code of the polynomials of degree below `k` at `points`.
    ///
    /// # Errors
    /// If `k` exceeds the number of points, a point is repeated, or there are none or too many.
    pub fn reed_solomon(field: &F, points: &[F::Element], k: usize) -> Result<Self, CodeError> {
        let n = points.len();
        check_table(n as u128, 1)?;
        if k > n {
            return Err(CodeError::Parameter(format!("k = {k} exceeds the length n = {n}")));
        }
        let line = Curve::line(field);
        let places = points.iter().map(|&x| line.place_over(x)).collect::<Result<_, _>>()?;
        Self::at_places(&line, &(Divisor::from(line.infinity()?) * (k as i64 - 1)), places)
    }

    /// The same code with its column multipliers replaced.
    ///
    /// # Errors
    /// Unless there are n of them, none zero.
    pub fn with_multipliers(&self, multipliers: Vec<F::Element>) -> Result<Self, CodeError> {
        check_length("list of column multipliers", self.places().len(), multipliers.len())?;
        Self::from_parts(self.curve(), Arc::clone(&self.side().evaluator), multipliers)
    }

    fn from_parts(
        curve: &Curve<F>,
        evaluator: Arc<Evaluator<F>>,
        multipliers: Vec<F::Element>,
    ) -> Result<Self, CodeError> {
        let first = Side::new(curve.field(), evaluator, multipliers)?;
        let pair = Pair { curve: curve.clone(), first, second: OnceLock::new() };
        Ok(Self { pair: Arc::new(pair), is_second: false })
    }

    /// The dual code C_Ω(D, G), as the evaluation code of W + D − G for a canonical divisor W. Its
    /// designed distance is deg G − 2g + 2. It is computed once, and its dual is this code again.
    ///
    /// # Errors
    /// If its divisor is past the limits.
    pub fn dual(&self) -> Result<Self, CodeError> {
        let pair = &self.pair;
        let second = pair.second.get_or_init(|| dual::of(&pair.curve, &pair.first));
        second.as_ref().map_err(Clone::clone)?;
        Ok(Self { pair: Arc::clone(pair), is_second: !self.is_second })
    }

    /// The code with `positions`, counted from 0, deleted from every word.
    ///
    /// # Errors
    /// If a position is out of range, or none would remain.
    pub fn punctured(&self, positions: &[usize]) -> Result<Self, CodeError> {
        self.restricted(positions, false)
    }

    /// The words that are zero at `positions`, counted from 0, with those deleted.
    ///
    /// # Errors
    /// If a position is out of range, or none would remain.
    pub fn shortened(&self, positions: &[usize]) -> Result<Self, CodeError> {
        self.restricted(positions, true)
    }

    fn restricted(&self, positions: &[usize], must_vanish: bool) -> Result<Self, CodeError> {
        let places = self.places();
        let (kept, dropped) = split_positions(places.len(), positions)?;
        let zeros = dropped.iter().filter(|_| must_vanish).map(|&p| (places[p].clone(), 1));
        let divisor = self.divisor() - &zeros.collect::<Divisor<F>>();
        let places = kept.iter().map(|&p| places[p].clone()).collect();
        Self::at_places(self.curve(), &divisor, places)?
            .with_multipliers(kept.iter().map(|&p| self.multipliers()[p]).collect())
    }

    /// The curve.
    pub fn curve(&self) -> &Curve<F> {
        &self.pair.curve
    }

    /// The genus g of the curve.
    pub fn genus(&self) -> usize {
        self.curve().genus()
    }

    /// The places of D, one for each position.
    pub fn places(&self) -> &[Place<F>] {
        self.evaluator().places()
    }

    /// The divisor G whose functions are evaluated.
    pub fn divisor(&self) -> &Divisor<F> {
        self.evaluator().basis().divisor()
    }

    /// The column multipliers, one for each position.
    pub fn multipliers(&self) -> &[F::Element] {
        &self.side().multipliers
    }

    /// The evaluation map on L(G), without the multipliers.
    pub fn evaluator(&self) -> &Evaluator<F> {
        &self.side().evaluator
    }

    /// Multiplies each symbol by its column multiplier.
    ///
    /// # Panics
    /// Unless there are n symbols.
    pub fn apply_multipliers(&self, word: &mut [F::Element]) {
        assert_eq!(word.len(), self.places().len(), "the word must have the code's length");
        if self.side().inverses.is_some() {
            self.curve().field().mul_assign(word, self.multipliers());
        }
    }

    /// Divides each symbol by its column multiplier.
    ///
    /// # Panics
    /// Unless there are n symbols.
    pub fn remove_multipliers(&self, word: &mut [F::Element]) {
        assert_eq!(word.len(), self.places().len(), "the word must have the code's length");
        if let Some(inverses) = &self.side().inverses {
            self.curve().field().mul_assign(word, inverses);
        }
    }

    pub(crate) fn best_bound_cache(&self) -> &BoundCache<F> {
        &self.side().best_bound
    }

    fn side(&self) -> &Side<F> {
        match self.pair.second.get() {
            Some(Ok(second)) if self.is_second => second,
            _ => &self.pair.first,
        }
    }
}

impl<F: Field> fmt::Debug for AgCode<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AgCode")
            .field("curve", &format_args!("{}", self.curve()))
            .field("divisor", &format_args!("{}", self.divisor()))
            .field("length", &self.places().len())
            .finish()
    }
}

fn check_table(length: u128, degree: u128) -> Result<(), CodeError> {
    check_size("the length of the code", length, MAX_LENGTH)?;
    check_size("the length times the curve's degree in y", length * degree, MAX_TABLE_ENTRIES)
}
