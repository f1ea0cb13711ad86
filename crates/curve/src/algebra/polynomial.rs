//! Sparse polynomials in several variables, and how they are written.
//!
//! Coefficients are labels, so that reading and printing are compiled once for all fields.

use std::collections::BTreeMap;

use agcodes_field::{Field, format_element, named_element};

use crate::limits::MAX_EQUATIONS;

pub(crate) const MAX_VARIABLES: usize = MAX_EQUATIONS + 1;

pub(crate) type Exponents = [u32; MAX_VARIABLES];

/// The exponents of a power of one variable.
pub(crate) fn power_of(variable: usize, exponent: usize) -> Exponents {
    let mut exponents = [0; MAX_VARIABLES];
    exponents[variable] = exponent as u32;
    exponents
}

/// The arithmetic of a field on its labels.
pub(crate) trait Labels {
    fn is_prime_field(&self) -> bool;
    fn integer(&self, n: u64) -> u64;
    fn named(&self, name: &str) -> Result<u64, String>;
    fn format(&self, a: u64) -> String;
    fn add(&self, a: u64, b: u64) -> u64;
    fn neg(&self, a: u64) -> u64;
    fn mul(&self, a: u64, b: u64) -> u64;
    /// A power of a nonzero element, or a power of zero that is not negative.
    fn pow(&self, a: u64, exponent: i64) -> u64;
}

pub(crate) struct ByLabel<'a, F>(pub(crate) &'a F);

impl<F: Field> ByLabel<'_, F> {
    pub(crate) fn element(&self, label: u64) -> F::Element {
        self.0.element(label).expect("the label came from this field")
    }
}

impl<F: Field> Labels for ByLabel<'_, F> {
    fn is_prime_field(&self) -> bool {
        self.0.degree() == 1
    }

    fn integer(&self, n: u64) -> u64 {
        n % self.0.characteristic()
    }

    fn named(&self, name: &str) -> Result<u64, String> {
        Ok(self.0.label(named_element(self.0, name)?))
    }

    fn format(&self, a: u64) -> String {
        format_element(self.0, self.element(a))
    }

    fn add(&self, a: u64, b: u64) -> u64 {
        self.0.label(self.0.add(self.element(a), self.element(b)))
    }

    fn neg(&self, a: u64) -> u64 {
        self.0.label(self.0.neg(self.element(a)))
    }

    fn mul(&self, a: u64, b: u64) -> u64 {
        self.0.label(self.0.mul(self.element(a), self.element(b)))
    }

    fn pow(&self, a: u64, exponent: i64) -> u64 {
        let a = self.element(a);
        let base = if exponent < 0 { self.0.inv(a).expect("it is not zero") } else { a };
        self.0.label(self.0.pow(base, exponent.unsigned_abs()))
    }
}

/// The labels of the nonzero coefficients, by their exponents.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polynomial(BTreeMap<Exponents, u64>);

impl Polynomial {
    pub(crate) fn term(exponents: Exponents, label: u64) -> Self {
        let mut term = Self::default();
        term.insert(exponents, label);
        term
    }

    /// Sets a coefficient that is zero so far.
    pub(crate) fn insert(&mut self, exponents: Exponents, label: u64) {
        if label != 0 {
            self.0.insert(exponents, label);
        }
    }

    /// The terms in lexicographic order, the first variable counting most.
    pub(crate) fn terms(&self) -> Vec<(Exponents, u64)> {
        self.0.iter().map(|(&exponents, &label)| (exponents, label)).collect()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Its value, if it has no variable.
    pub(crate) fn as_constant(&self) -> Option<u64> {
        match self.0.last_key_value() {
            None => Some(0),
            Some((exponents, &label)) => (*exponents == [0; MAX_VARIABLES]).then_some(label),
        }
    }

    /// The degree in each variable.
    pub(crate) fn degrees(&self) -> Exponents {
        let mut degrees = [0; MAX_VARIABLES];
        for exponents in self.0.keys() {
            for (degree, &exponent) in degrees.iter_mut().zip(exponents) {
                *degree = exponent.max(*degree);
            }
        }
        degrees
    }

    pub(crate) fn is_homogeneous(&self) -> bool {
        let mut totals = self.0.keys().map(|exponents| exponents.iter().sum::<u32>());
        totals.next().is_some_and(|first| totals.all(|total| total == first))
    }

    /// The polynomial in which variable `i` is the old variable `sources[i]`, and the other old ones
    /// are 1. No two terms may fall together.
    pub(crate) fn renamed(&self, sources: &[usize]) -> Self {
        let mut renamed = Self::default();
        for (old, &label) in &self.0 {
            let mut exponents = [0; MAX_VARIABLES];
            for (exponent, &source) in exponents.iter_mut().zip(sources) {
                *exponent = old[source];
            }
            renamed.insert(exponents, label);
        }
        renamed
    }

    /// The coefficients of the powers of one variable, lowest first.
    pub(crate) fn coefficients_of(&self, variable: usize) -> Vec<Self> {
        let mut coefficients = vec![Self::default(); self.degrees()[variable] as usize + 1];
        for (mut exponents, label) in self.terms() {
            let power = std::mem::take(&mut exponents[variable]);
            coefficients[power as usize].insert(exponents, label);
        }
        coefficients
    }

    pub(crate) fn derivative(&self, variable: usize, field: &dyn Labels) -> Self {
        let mut derivative = Self::default();
        for (mut exponents, label) in self.terms() {
            let factor = field.integer(exponents[variable].into());
            exponents[variable] = exponents[variable].saturating_sub(1);
            derivative.insert(exponents, field.mul(factor, label));
        }
        derivative
    }

    /// Adds `other` times a term.
    pub(crate) fn add_multiple(
        &mut self,
        other: &Self,
        (shift, factor): (Exponents, u64),
        field: &dyn Labels,
    ) {
        for (exponents, &label) in &other.0 {
            let key: Exponents = std::array::from_fn(|i| exponents[i] + shift[i]);
            let sum = self.0.entry(key).or_insert(0);
            *sum = field.add(*sum, field.mul(factor, label));
            if *sum == 0 {
                self.0.remove(&key);
            }
        }
    }

    pub(crate) fn scaled(&self, factor: u64, field: &dyn Labels) -> Self {
        let mut scaled = Self::default();
        scaled.add_multiple(self, ([0; MAX_VARIABLES], factor), field);
        scaled
    }

    /// The `c` for which this is `c` times the nonzero `other`.
    pub(crate) fn ratio(&self, other: &Self, field: &dyn Labels) -> Option<u64> {
        let (key, &label) = other.0.first_key_value()?;
        let ratio = field.mul(self.0.get(key).copied().unwrap_or(0), field.pow(label, -1));
        (other.scaled(ratio, field) == *self).then_some(ratio)
    }

    /// The term that cancels the last term of this polynomial with that of `divisor`.
    pub(crate) fn leading_quotient(
        &self,
        divisor: &Self,
        field: &dyn Labels,
    ) -> Option<(Exponents, u64)> {
        let ((top, &a), (bottom, &b)) = (self.0.last_key_value()?, divisor.0.last_key_value()?);
        let mut shift = *top;
        for (exponent, &lower) in shift.iter_mut().zip(bottom) {
            *exponent = exponent.checked_sub(lower)?;
        }
        Some((shift, field.mul(a, field.pow(b, -1))))
    }

    /// The terms as they are printed: highest first, the last variable counting most.
    fn printed_terms(&self) -> Vec<(Exponents, u64)> {
        let mut terms = self.terms();
        terms.sort_unstable_by(|a, b| b.0.iter().rev().cmp(a.0.iter().rev()));
        terms
    }

    /// The multiple whose first printed term has coefficient one.
    pub(crate) fn monic(&self, field: &dyn Labels) -> Self {
        let leading = self.printed_terms().first().map_or(1, |term| term.1);
        self.scaled(field.pow(leading, -1), field)
    }

    /// The equation `self = 0`, with the terms that have its last variable on the left.
    pub(crate) fn format_equation(&self, names: &[String], field: &dyn Labels) -> String {
        let last = self.degrees().iter().rposition(|&degree| degree > 0).unwrap_or(0);
        let mut left = self.printed_terms();
        let mut right = left.split_off(left.partition_point(|term| term.0[last] > 0));
        for (_, label) in &mut right {
            *label = field.neg(*label);
        }
        format!("{} = {}", format_sum(&left, names, field), format_sum(&right, names, field))
    }

    /// The values at `count` points, given a column of values for each variable that occurs.
    pub(crate) fn values<F: Field>(
        &self,
        field: &F,
        columns: &[Vec<F::Element>],
        count: usize,
    ) -> Vec<F::Element> {
        horner(field, &self.terms(), columns, 0, count)
    }

    /// The value at one point.
    pub(crate) fn value<F: Field>(&self, field: &F, point: &[F::Element]) -> F::Element {
        let mut sum = field.zero();
        for (exponents, &label) in &self.0 {
            let mut term = ByLabel(field).element(label);
            for (&coordinate, &exponent) in point.iter().zip(exponents) {
                term = field.mul(term, field.pow(coordinate, exponent.into()));
            }
            sum = field.add(sum, term);
        }
        sum
    }
}

/// Horner's rule from `variable` on, for terms that agree in the variables before it.
fn horner<F: Field>(
    field: &F,
    terms: &[(Exponents, u64)],
    columns: &[Vec<F::Element>],
    variable: usize,
    count: usize,
) -> Vec<F::Element> {
    let (Some(column), Some(last)) = (columns.get(variable), terms.last()) else {
        return vec![ByLabel(field).element(terms.first().map_or(0, |term| term.1)); count];
    };
    let (mut sum, mut rest, mut exponent) = (vec![field.zero(); count], terms, last.0[variable]);
    while !rest.is_empty() {
        let group;
        (rest, group) = rest.split_at(rest.partition_point(|term| term.0[variable] < exponent));
        field.add_assign(&mut sum, &horner(field, group, columns, variable + 1, count));
        let next = rest.last().map_or(0, |term| term.0[variable]);
        let (mut gap, mut square) = (exponent - next, None::<Vec<_>>);
        while gap > 0 {
            let power = square.as_ref().unwrap_or(column);
            if gap % 2 == 1 {
                field.mul_assign(&mut sum, power);
            }
            gap /= 2;
            if gap > 0 {
                let mut next = power.clone();
                field.mul_assign(&mut next, power);
                square = Some(next);
            }
        }
        exponent = next;
    }
    sum
}

/// The sum of `terms`, in their order.
pub(crate) fn format_sum(
    terms: &[(Exponents, u64)],
    names: &[String],
    field: &dyn Labels,
) -> String {
    let mut summands = Vec::new();
    for (exponents, label) in terms {
        let mut factors = Vec::new();
        for (name, &exponent) in names.iter().zip(exponents) {
            match exponent {
                0 => {}
                1 => factors.push(name.clone()),
                _ => factors.push(format!("{name}^{exponent}")),
            }
        }
        if factors.is_empty() {
            factors.push(field.format(*label));
        } else if *label != 1 {
            factors.insert(0, bracketed(field.format(*label)));
        }
        summands.push(factors.join("*"));
    }
    if summands.is_empty() { "0".to_owned() } else { summands.join(" + ") }
}

/// `text`, in brackets if it is a sum.
pub(crate) fn bracketed(text: String) -> String {
    if text.contains('+') { format!("({text})") } else { text }
}

/// A polynomial in one variable, from the labels of its coefficients.
pub(crate) fn format_univariate(labels: &[u64], name: &str, field: &dyn Labels) -> String {
    let mut terms = Vec::new();
    push_terms(&mut terms, labels, [0; MAX_VARIABLES], 0);
    format_sum(&terms, &[name.to_owned()], field)
}

/// Appends a monomial times a polynomial in `variable`, highest term first.
pub(crate) fn push_terms(
    terms: &mut Vec<(Exponents, u64)>,
    labels: &[u64],
    mut monomial: Exponents,
    variable: usize,
) {
    for (exponent, &label) in labels.iter().enumerate().rev() {
        if label != 0 {
            monomial[variable] = exponent as u32;
            terms.push((monomial, label));
        }
    }
}
