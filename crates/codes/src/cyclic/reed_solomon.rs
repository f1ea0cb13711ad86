//! Reed–Solomon codes on the powers of one element.

use std::sync::{Arc, OnceLock};

use agcodes_field::{Field, Matrix};
use agcodes_polymat::{PointSet, Poly};

use super::cosets::check_code_length;
use super::polynomial_code::{PolynomialCode, code_with_roots, progression};
use super::systematic::Systematic;
use super::{Conventions, SymbolOrder};
use crate::delegate::delegate_code;
use crate::error::check_length;
use crate::{AgCode, BatchTables, Code, CodeError};

/// An `[n, k, n − k + 1]` Reed–Solomon code that matches another system's, symbol for symbol.
///
/// With `a` the primitive element and `α = a^step` (see [`Conventions`]), it has two forms.
///
/// - With a first root `b`, the words are the multiples of
///   `g = (x − α^b) ⋯ (x − α^(b + n − k − 1))` of degree below `n`: a cyclic code, shortened to
///   `n`. [`Code::encode`] multiplies the message by `g`.
/// - Without, they are the values of the polynomials of degree below `k` at `1, α, α², …`, and
///   then at 0 when `n = q`. [`Code::encode`] evaluates the message.
///
/// In both, [`Code::encode_systematic`] puts the message in the highest positions. It costs one
/// product with a `k × (n − k)` table on small codes, and is quasi-linear on long ones.
///
/// ```
/// use agcodes_codes::{Code, Conventions, ReedSolomonCode, SymbolOrder};
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(256)?;
/// let conventions = Conventions::default().with_first_root(0).with_order(SymbolOrder::High);
/// let code = ReedSolomonCode::new(&field, 7, 3, &conventions)?;
/// let word = code.encode_systematic(&[field.element(1)?, field.element(2)?, field.element(3)?])?;
/// let labels: Vec<u64> = word.iter().map(|&symbol| field.label(symbol)).collect();
/// assert_eq!(labels, [1, 2, 3, 139, 243, 142, 246]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ReedSolomonCode<F: Field> {
    alpha: F::Element,
    ag_code: AgCode<F>,
    form: Form<F>,
}

#[derive(Clone, Debug)]
enum Form<F: Field> {
    Cyclic(PolynomialCode<F>),
    Evaluation(EvaluationForm<F>),
}

impl<F: Field> ReedSolomonCode<F> {
    /// The code of length `n` and dimension `k`. The set-up is quasi-linear in `n`.
    ///
    /// # Errors
    /// Unless `1 ≤ k ≤ n`, `a` is primitive, and `α` has enough distinct powers.
    pub fn new(
        field: &F,
        n: usize,
        k: usize,
        conventions: &Conventions,
    ) -> Result<Self, CodeError> {
        check_code_length(n)?;
        if !(1..=n).contains(&k) {
            let reason = format!("the dimension k = {k} is not between 1 and n = {n}");
            return Err(CodeError::Parameter(reason));
        }
        let (alpha, order, q) = (conventions.base(field)?, conventions.order(), field.order());
        let period = field.multiplicative_order(alpha).expect("α is not zero");
        let with_zero = conventions.first_root().is_none() && period == q - 1;
        let longest = period + u64::from(with_zero);
        if n as u64 > longest {
            return Err(CodeError::Parameter(format!(
                "the length n = {n} is above {longest}, the most that α = a^{} of order {period} \
                 in GF({q}) allows",
                conventions.step()
            )));
        }
        let Some(b) = conventions.first_root() else {
            let mut points = progression(field, field.one(), alpha, n.min(period as usize));
            points.resize(n, field.zero());
            let form = EvaluationForm::new(field, order.arrange(points), k, order)?;
            return Ok(Self { alpha, ag_code: form.code.clone(), form: Form::Evaluation(form) });
        };
        let first = field.pow(alpha, b.rem_euclid(period as i64) as u64);
        let generator = Poly::from_roots(field, &progression(field, first, alpha, n - k));
        let form = Form::Cyclic(PolynomialCode::new(generator, n, n - k + 1, order));
        Ok(Self { alpha, ag_code: code_with_roots(field, alpha, first, n - k, n, order)?, form })
    }

    /// The same set of words as a code on the line, which every decoder takes. Its messages may
    /// differ, so ask `self` for the message of a decoded word.
    pub fn as_ag_code(&self) -> &AgCode<F> {
        &self.ag_code
    }

    /// The element `α = a^step`.
    pub fn alpha(&self) -> F::Element {
        self.alpha
    }

    /// The generator polynomial `g`, if the code was given a first root.
    pub fn generator_polynomial(&self) -> Option<&Poly<F>> {
        match &self.form {
            Form::Cyclic(code) => Some(code.generator()),
            Form::Evaluation(_) => None,
        }
    }

    fn inner(&self) -> &dyn Code<F> {
        match &self.form {
            Form::Cyclic(code) => code,
            Form::Evaluation(code) => code,
        }
    }
}

delegate_code!(ReedSolomonCode {
    fn evaluation_code(&self) -> Option<&AgCode<F>> {
        Some(&self.ag_code)
    }
});

/// An evaluation code with a symbol order, and its systematic message in the highest positions.
#[derive(Clone, Debug)]
struct EvaluationForm<F: Field> {
    code: AgCode<F>,
    points: Arc<[F::Element]>,
    order: SymbolOrder,
    systematic: Systematic<F>,
    /// The points of the message and of the parity.
    halves: Arc<OnceLock<[PointSet<F>; 2]>>,
}

impl<F: Field> EvaluationForm<F> {
    fn new(
        field: &F,
        points: Vec<F::Element>,
        k: usize,
        order: SymbolOrder,
    ) -> Result<Self, CodeError> {
        let code = AgCode::reed_solomon(field, &points, k)?;
        let systematic = Systematic::new(points.len(), k, order);
        Ok(Self { code, points: points.into(), order, systematic, halves: Arc::default() })
    }

    fn halves(&self) -> &[PointSet<F>; 2] {
        self.halves.get_or_init(|| {
            [&self.systematic.message, &self.systematic.parity].map(|range| {
                PointSet::new(self.field(), &self.points[range.clone()]).expect("distinct points")
            })
        })
    }

    /// The Lagrange basis on the points of the message, at the points of the parity.
    fn parity_table(&self) -> Matrix<F> {
        let (field, [known, wanted]) = (self.field(), self.halves());
        let vanishing = known.vanishing_polynomial();
        let (slopes, values) =
            (known.evaluate(&vanishing.derivative()), wanted.evaluate(vanishing));
        Matrix::from_fn(field, slopes.len(), values.len(), |i, j| {
            let gap = field.sub(wanted.points()[j], known.points()[i]);
            field.div(values[j], field.mul(slopes[i], gap)).expect("distinct points")
        })
    }
}

impl<F: Field> Code<F> for EvaluationForm<F> {
    fn field(&self) -> &F {
        self.code.field()
    }

    fn length(&self) -> usize {
        self.code.length()
    }

    fn dimension(&self) -> usize {
        self.code.dimension()
    }

    fn designed_distance(&self) -> i64 {
        self.code.designed_distance()
    }

    fn encode(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        self.code.encode(&self.order.arrange(message.to_vec()))
    }

    fn message(&self, codeword: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        Ok(self.order.arrange(self.code.message(codeword)?))
    }

    fn encode_systematic(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("message", self.dimension(), message.len())?;
        let by_interpolation = || {
            let [known, wanted] = self.halves();
            wanted.evaluate(&known.interpolate(message))
        };
        Ok(self.systematic.encode(self.field(), message, || self.parity_table(), by_interpolation))
    }

    fn information_set(&self) -> Result<Vec<usize>, CodeError> {
        Ok(self.systematic.message.clone().collect())
    }

    fn syndrome(&self, word: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        self.code.syndrome(word)
    }

    fn generator_matrix(&self) -> Result<Matrix<F>, CodeError> {
        let rows = self.order.arrange((0..self.dimension()).collect());
        Ok(self.code.generator_matrix()?.select_rows(&rows))
    }

    fn parity_check_matrix(&self) -> Result<Matrix<F>, CodeError> {
        self.code.parity_check_matrix()
    }

    fn batch_tables(&self) -> Option<&BatchTables<F>> {
        Some(&self.systematic.batch_tables)
    }
}
