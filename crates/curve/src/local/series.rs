//! Truncated Laurent series: the local expansions of functions.

use std::fmt;
use std::ops::{Add, Mul, Neg};

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::algebra::equation::format_in;
use crate::algebra::polynomial::bracketed;
use crate::local::residue::{Flat, ResidueField};
use crate::support::{additive_group, debug_as_display, forward_operator};

/// A series `Σ c_k t^k + O(t^precision)` over the residue field of a place.
///
/// At a rational place the coefficients lie in `F`. At a place of degree `d` they lie in
/// `F[z] / (r)`, where `r` is the [`residue_modulus`](Self::residue_modulus). Arithmetic keeps
/// track of the precision.
///
/// ```
/// use agcodes_curve::Curve;
/// use agcodes_field::Field8;
///
/// let curve = Curve::hermitian(&Field8::new(4)?)?;
/// let series = curve.expand(&curve.y(), &curve.parse_place("(0,0)")?, 10)?;
/// assert_eq!(series.to_string(), "t^3 + t^6 + t^12 + O(t^13)");
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
///
/// # Panics
/// The operators panic on series over two different residue fields.
#[derive(Clone)]
pub struct LaurentSeries<F: Field> {
    residue: ResidueField<F>,
    valuation: i64,
    coefficients: Flat<F>,
}

impl<F: Field> LaurentSeries<F> {
    /// The series over `F` with the given coefficients of `t^start, t^(start+1), …`, known no further.
    pub fn new(field: &F, start: i64, coefficients: Vec<F::Element>) -> Self {
        Self::over(&ResidueField::rational(field), start, coefficients)
    }

    pub(crate) fn over(residue: &ResidueField<F>, start: i64, mut coefficients: Flat<F>) -> Self {
        let zeros = residue.order(&coefficients).unwrap_or(residue.terms(&coefficients));
        coefficients.drain(..zeros * residue.degree());
        Self { residue: residue.clone(), valuation: start + zeros as i64, coefficients }
    }

    pub(crate) fn residue(&self) -> &ResidueField<F> {
        &self.residue
    }

    /// The polynomial `r` that presents the residue field as `F[z] / (r)`.
    pub fn residue_modulus(&self) -> &Poly<F> {
        self.residue.modulus()
    }

    /// The exponent of the first nonzero term, or the precision if none is known.
    pub fn valuation(&self) -> i64 {
        self.valuation
    }

    /// The exponent of the first unknown term.
    pub fn precision(&self) -> i64 {
        self.valuation + self.terms() as i64
    }

    /// The number of known coefficients from the valuation on.
    pub(crate) fn terms(&self) -> usize {
        self.residue.terms(&self.coefficients)
    }

    /// The known coefficients from the valuation on. At a place of degree `d`, each takes `d`
    /// entries: its coordinates in `1, z, …, z^(d-1)`.
    pub fn coefficients(&self) -> &[F::Element] {
        &self.coefficients
    }

    /// The coefficient of `t^exponent`, at a rational place.
    ///
    /// # Panics
    /// The exponent is not below the precision, or the place is not rational.
    pub fn coefficient(&self, exponent: i64) -> F::Element {
        assert!(
            self.residue.degree() == 1,
            "at a place of higher degree, use `residue_coefficient`"
        );
        self.assert_known(exponent);
        usize::try_from(exponent - self.valuation)
            .map_or(self.residue.field().zero(), |i| self.coefficients[i])
    }

    /// The coefficient of `t^exponent`, as a polynomial in `z`.
    ///
    /// # Panics
    /// The exponent is not below the precision.
    pub fn residue_coefficient(&self, exponent: i64) -> Poly<F> {
        Poly::new(self.residue.field(), self.window(exponent, 1))
    }

    fn assert_known(&self, exponent: i64) {
        assert!(
            exponent < self.precision(),
            "t^{exponent} is past the precision {}",
            self.precision()
        );
    }

    /// The `count` known coefficients from `t^start` on.
    pub(crate) fn window(&self, start: i64, count: usize) -> Flat<F> {
        self.assert_known(start + count as i64 - 1);
        let d = self.residue.degree();
        let zeros = (self.valuation - start).clamp(0, count as i64) as usize;
        let skipped = (start - self.valuation).max(0) as usize;
        let mut window = self.residue.zeros(zeros);
        window.extend_from_slice(&self.coefficients[skipped * d..][..(count - zeros) * d]);
        window
    }

    /// The series with at most `terms` coefficients from the valuation on.
    pub(crate) fn truncated(mut self, terms: usize) -> Self {
        self.coefficients.truncate(terms * self.residue.degree());
        self
    }

    /// The reciprocal, or `None` if no nonzero term is known.
    pub fn inverse(&self) -> Option<Self> {
        let inverse = || self.residue.inverse(&self.coefficients, self.terms());
        (self.terms() > 0).then(|| Self::over(&self.residue, -self.valuation, inverse()))
    }

    /// The power, with as many known coefficients.
    ///
    /// # Panics
    /// Its valuation overflows.
    pub fn pow(&self, exponent: u64) -> Self {
        let valuation = i64::try_from(i128::from(self.valuation) * i128::from(exponent))
            .expect("the valuation of a power overflows");
        let coefficients = self.residue.pow(&self.coefficients, exponent, self.terms());
        Self::over(&self.residue, valuation, coefficients)
    }

    /// The derivative by `t`.
    pub fn derivative(&self) -> Self {
        let field = self.residue.field();
        let mut coefficients = self.coefficients.clone();
        for (coefficient, exponent) in
            coefficients.chunks_mut(self.residue.degree()).zip(self.valuation..)
        {
            field.scale(coefficient, field.integer(exponent));
        }
        Self::over(&self.residue, self.valuation - 1, coefficients)
    }

    fn has_same_residue_field(&self, other: &Self) -> bool {
        let (a, b) = (&self.residue, &other.residue);
        a.field() == b.field() && (a.degree().max(b.degree()) == 1 || a.modulus() == b.modulus())
    }

    fn assert_same_residue_field(&self, other: &Self) {
        assert!(self.has_same_residue_field(other), "series over two different residue fields");
    }
}

impl<F: Field> Add for &LaurentSeries<F> {
    type Output = LaurentSeries<F>;

    fn add(self, other: Self) -> LaurentSeries<F> {
        self.assert_same_residue_field(other);
        let start = self.valuation.min(other.valuation);
        let count = self.precision().min(other.precision()).abs_diff(start) as usize;
        let mut sum = self.window(start, count);
        self.residue.field().add_assign(&mut sum, &other.window(start, count));
        LaurentSeries::over(&self.residue, start, sum)
    }
}

impl<F: Field> Neg for &LaurentSeries<F> {
    type Output = LaurentSeries<F>;

    fn neg(self) -> LaurentSeries<F> {
        let negated = self.coefficients.iter().map(|&c| self.residue.field().neg(c)).collect();
        LaurentSeries::over(&self.residue, self.valuation, negated)
    }
}

impl<F: Field> Mul for &LaurentSeries<F> {
    type Output = LaurentSeries<F>;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "valuations add in a product")]
    fn mul(self, other: Self) -> LaurentSeries<F> {
        self.assert_same_residue_field(other);
        let terms = self.terms().min(other.terms());
        let product = self.residue.multiply(&self.coefficients, &other.coefficients, terms);
        LaurentSeries::over(&self.residue, self.valuation + other.valuation, product)
    }
}

additive_group!(LaurentSeries);
forward_operator!(LaurentSeries, Mul, mul);

impl<F: Field> PartialEq for LaurentSeries<F> {
    fn eq(&self, other: &Self) -> bool {
        self.has_same_residue_field(other)
            && (self.valuation, &self.coefficients) == (other.valuation, &other.coefficients)
    }
}

impl<F: Field> Eq for LaurentSeries<F> {}

impl<F: Field> fmt::Display for LaurentSeries<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |k: i64| if k == 1 { "t".to_owned() } else { format!("t^{k}") };
        for k in self.valuation..self.precision() {
            match format_in(&self.residue_coefficient(k), "z") {
                zero if zero == "0" => {}
                constant if k == 0 => write!(formatter, "{constant} + ")?,
                one if one == "1" => write!(formatter, "{} + ", power(k))?,
                scalar => write!(formatter, "{}*{} + ", bracketed(scalar), power(k))?,
            }
        }
        write!(formatter, "O({})", power(self.precision()))
    }
}
debug_as_display!(LaurentSeries);
