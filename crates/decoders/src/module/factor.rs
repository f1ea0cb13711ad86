//! The constants of a condition, as monomials in the received symbols.

use agcodes_field::Field;

/// One term c·r^e·f_t of a condition that holds at every position, where r is the symbol there
/// with its column multiplier divided out. In an interleaved word, r^e is a product over the rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor<F: Field> {
    pub(super) block: usize,
    pub(super) coefficient: F::Element,
    /// The exponent of the first row, kept apart so that a single word's factor allocates nothing.
    first: usize,
    /// The exponents of the other rows, up to the last that is not zero.
    rest: Vec<usize>,
}

impl<F: Field> Factor<F> {
    /// The term `coefficient`·r^`exponent`·f_`block`.
    pub fn new(block: usize, coefficient: F::Element, exponent: usize) -> Self {
        Self { block, coefficient, first: exponent, rest: Vec::new() }
    }

    /// The term with one of the `exponents` for each row of an interleaved word.
    pub fn interleaved(block: usize, coefficient: F::Element, exponents: &[usize]) -> Self {
        let (&first, rest) = exponents.split_first().unwrap_or((&0, &[]));
        let used = rest.iter().rposition(|&exponent| exponent > 0).map_or(0, |last| last + 1);
        Self { block, coefficient, first, rest: rest[..used].to_vec() }
    }

    /// The coefficient of z^`b` in Q(z + r), for Q = Σ f_t·z^t of degree `l`: the terms
    /// C(t, b)·r^(t−b)·f_t. It vanishes to order s − b where Q has a zero of multiplicity s.
    pub fn of_zero(field: &F, l: usize, b: usize) -> Vec<Self> {
        let mut factors = Vec::new();
        for t in b..=l {
            factors.push(Self::new(t, binomial(field, t, b), t - b));
        }
        factors
    }

    /// The expansion of Λ·(f − r)^`b`, where block t stands for Λ·f^e with e = `exponents[t]`: the
    /// terms C(b, e)·(−r)^(b−e)·f_t. Exponents have one entry for each row of the word.
    pub fn of_power(field: &F, exponents: &[Vec<usize>], b: &[usize]) -> Vec<Self> {
        let mut factors = Vec::new();
        for (t, e) in exponents.iter().enumerate() {
            let Some(rest) = difference(b, e) else { continue };
            let mut c = field.integer(if rest.iter().sum::<usize>() % 2 == 0 { 1 } else { -1 });
            for (&b, &e) in b.iter().zip(e) {
                c = field.mul(c, binomial(field, b, e));
            }
            factors.push(Self::interleaved(t, c, &rest));
        }
        factors
    }

    /// The number of rows up to the last whose symbol occurs, and at least one.
    pub(super) fn depth(&self) -> usize {
        1 + self.rest.len()
    }

    pub(super) fn exponent(&self, row: usize) -> usize {
        if row == 0 { self.first } else { self.rest.get(row - 1).copied().unwrap_or(0) }
    }
}

/// `a` − `b` entry by entry, unless one would be negative.
pub(super) fn difference(a: &[usize], b: &[usize]) -> Option<Vec<usize>> {
    a.iter().zip(b).map(|(a, &b)| a.checked_sub(b)).collect()
}

/// The binomial coefficient C(n, k) in `field`, which is zero if k > n.
pub fn binomial<F: Field>(field: &F, mut n: usize, mut k: usize) -> F::Element {
    // By Lucas's theorem it is the product over the digits in base p, where no factor is zero.
    let p = usize::try_from(field.characteristic()).unwrap_or(usize::MAX);
    let (mut numerator, mut denominator) = (field.one(), field.one());
    while k > 0 {
        let (top, bottom) = (n % p, k % p);
        if bottom > top {
            return field.zero();
        }
        for i in 0..bottom.min(top - bottom) {
            numerator = field.mul(numerator, field.integer((top - i) as i64));
            denominator = field.mul(denominator, field.integer(i as i64 + 1));
        }
        (n, k) = (n / p, k / p);
    }
    field.div(numerator, denominator).expect("integers below p are not zero")
}

/// A condition at every position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Rule<F: Field> {
    pub(super) order: usize,
    /// By block, and none of them zero.
    pub(super) factors: Vec<Factor<F>>,
}

impl<F: Field> Rule<F> {
    pub(super) fn new(field: &F, order: usize, mut factors: Vec<Factor<F>>) -> Self {
        factors.retain(|factor| !field.is_zero(factor.coefficient));
        // An insertion sort: factors nearly always come in order.
        for i in 1..factors.len() {
            let at = factors[..i].partition_point(|factor| factor.block <= factors[i].block);
            factors[at..=i].rotate_right(1);
        }
        Self { order, factors }
    }

    pub(super) fn factors_of(&self, block: usize) -> &[Factor<F>] {
        let start = self.factors.partition_point(|factor| factor.block < block);
        let end = self.factors.partition_point(|factor| factor.block <= block);
        &self.factors[start..end]
    }
}
