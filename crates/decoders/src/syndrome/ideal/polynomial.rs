//! Polynomials in several variables, as the members of a Gröbner basis.

use std::fmt;
use std::sync::Arc;

use agcodes_field::{Field, format_element};

/// A member of a [`GroebnerBasis`](crate::GroebnerBasis): a monic polynomial in its variables.
///
/// A monomial is a list of exponents, one for each variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MultiPoly<F: Field> {
    pub(super) field: F,
    pub(super) variables: Arc<[String]>,
    pub(super) terms: Vec<(Vec<u32>, F::Element)>,
}

impl<F: Field> MultiPoly<F> {
    /// The monomials with their nonzero coefficients, from the leading one down in the basis's
    /// order.
    pub fn terms(&self) -> &[(Vec<u32>, F::Element)] {
        &self.terms
    }

    /// The greatest monomial.
    pub fn leading_monomial(&self) -> &[u32] {
        &self.terms[0].0
    }

    /// The value at a point.
    ///
    /// # Panics
    /// Unless the point has one coordinate for each variable.
    pub fn evaluate(&self, point: &[F::Element]) -> F::Element {
        assert_eq!(
            point.len(),
            self.variables.len(),
            "a point needs one coordinate for each variable"
        );
        let field = &self.field;
        self.terms.iter().fold(field.zero(), |sum, (monomial, coefficient)| {
            let powers = point
                .iter()
                .zip(monomial)
                .map(|(&value, &exponent)| field.pow(value, exponent.into()));
            field.add(sum, powers.fold(*coefficient, |product, power| field.mul(product, power)))
        })
    }
}

impl<F: Field> fmt::Display for MultiPoly<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (monomial, coefficient)) in self.terms.iter().enumerate() {
            let (plus, text) =
                (if index > 0 { " + " } else { "" }, format_element(&self.field, *coefficient));
            write!(formatter, "{plus}{}", format_term(&self.variables, monomial, text))?;
        }
        Ok(())
    }
}

fn format_term(variables: &[String], exponents: &[u32], coefficient: String) -> String {
    let factor = if coefficient.contains(' ') { format!("({coefficient})") } else { coefficient };
    match format_monomial(variables, exponents) {
        monomial if factor == "1" => monomial,
        monomial if monomial == "1" => factor,
        monomial => format!("{factor}*{monomial}"),
    }
}

/// As in `x^2*y`, or `1`.
pub(super) fn format_monomial(variables: &[String], exponents: &[u32]) -> String {
    let factors = variables.iter().zip(exponents).filter(|&(_, &exponent)| exponent > 0);
    let power = |(name, &exponent): (&String, &u32)| {
        if exponent == 1 { name.clone() } else { format!("{name}^{exponent}") }
    };
    let factors: Vec<String> = factors.map(power).collect();
    if factors.is_empty() { "1".to_owned() } else { factors.join("*") }
}
