//! What happens at one place: residue fields, series, and the branches of an equation.

pub(crate) mod branch;
pub(crate) mod residue;
pub(crate) mod resolution;
pub(crate) mod series;
mod splitting;
pub(crate) mod substitution;

use agcodes_field::Field;

use self::series::LaurentSeries;
use crate::algebra::polynomial::Polynomial;

/// The expansions at one place of all variables, the separating one first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parametrization<F: Field>(Vec<LaurentSeries<F>>);

impl<F: Field> Parametrization<F> {
    /// The pair with the separating variable `x`.
    pub fn new(x: LaurentSeries<F>, y: LaurentSeries<F>) -> Self {
        Self(vec![x, y])
    }

    /// With one more variable, for a curve with one more equation.
    #[must_use]
    pub fn and(mut self, variable: LaurentSeries<F>) -> Self {
        self.0.push(variable);
        self
    }

    /// The separating variable.
    pub fn x(&self) -> &LaurentSeries<F> {
        &self.0[0]
    }

    /// The other variable of the first equation.
    pub fn y(&self) -> &LaurentSeries<F> {
        &self.0[1]
    }

    /// All variables.
    pub fn variables(&self) -> &[LaurentSeries<F>] {
        &self.0
    }

    /// Only `terms` coefficients of each variable, from `t^0` or from its pole.
    pub(crate) fn truncated(&self, terms: usize) -> Self {
        let cut = |series: &LaurentSeries<F>| {
            let start = series.valuation().min(0);
            LaurentSeries::over(series.residue(), start, series.window(start, terms))
        };
        Self(self.0.iter().map(cut).collect())
    }

    /// The value of a polynomial in the variables, whose constants have `terms` coefficients.
    pub(crate) fn value(&self, polynomial: &Polynomial, terms: usize) -> LaurentSeries<F> {
        let residue = self.x().residue();
        let Some(last) = polynomial.degrees().iter().rposition(|&degree| degree > 0) else {
            let mut constant = residue.zeros(terms);
            constant[0] = polynomial.value(residue.field(), &[]);
            return LaurentSeries::over(residue, 0, constant);
        };
        let coefficients = polynomial.coefficients_of(last);
        let mut exponent = coefficients.len() - 1;
        let mut sum = self.value(&coefficients[exponent], terms);
        for (j, coefficient) in coefficients[..exponent].iter().enumerate().rev() {
            if j == 0 || !coefficient.is_zero() {
                (sum, exponent) = (&sum * &self.0[last].pow((exponent - j) as u64), j);
            }
            if !coefficient.is_zero() {
                sum = &sum + &self.value(coefficient, terms);
            }
        }
        sum
    }
}
