//! Substituting a power series into polynomials.

use agcodes_field::Field;
use agcodes_polymat::Poly;

use super::residue::{Flat, ResidueField};

/// Past this many terms and coefficients, the quasi-linear methods are quicker than a table.
const TABLE_CUTOFF: usize = 256;

/// Up to this characteristic, splitting by the Frobenius map takes fewer products than a table.
const MAX_SPLIT_CHARACTERISTIC: u64 = 13;

/// One series `s` over a residue field, prepared for substitution into polynomials over `F`.
pub(crate) struct Substitution<F: Field> {
    residue: ResidueField<F>,
    terms: usize,
    method: Method<F>,
}

enum Method<F: Field> {
    /// `1, s, …, s^k`. The last steps from one block of `k` coefficients to the next (Paterson and
    /// Stockmeyer).
    Table(Vec<Flat<F>>),
    /// The `c` of `s = c + t`, for a Taylor shift.
    Shift(F::Element),
    /// In characteristic `p`, `f(s)` is the sum of `s^r f_r(s^p)` for `r < p`, and `s^p` is a series
    /// in `t^p` with `p` times fewer terms (Bernstein).
    Split { series: Flat<F>, power: Box<Substitution<F>> },
}

impl<F: Field> Substitution<F> {
    /// Prepares to substitute `series`, to `terms` coefficients, into polynomials of these lengths.
    pub(crate) fn new(
        residue: &ResidueField<F>,
        series: &[F::Element],
        terms: usize,
        lengths: Lengths,
    ) -> Self {
        let (field, Lengths { longest, total }) = (residue.field(), lengths);
        let (is_long, p) = (terms.min(longest) > TABLE_CUTOFF, field.characteristic());
        let method =
            if is_long && residue.trimmed(series) == residue.lift(&[series[0], field.one()]) {
                Method::Shift(series[0])
            } else if is_long && p <= MAX_SPLIT_CHARACTERISTIC {
                let (p, mut root) = (p as usize, Vec::new());
                for coefficient in
                    residue.pow(series, p as u64, terms).chunks(residue.degree()).step_by(p)
                {
                    root.extend_from_slice(coefficient);
                }
                let lengths = Lengths { longest: longest.div_ceil(p), total };
                let power = Box::new(Self::new(residue, &root, terms.div_ceil(p), lengths));
                Method::Split { series: series.to_vec(), power }
            } else {
                let mut powers = vec![residue.monomial(0, terms)];
                for k in 0..longest.min(total.isqrt()).max(1) {
                    powers.push(residue.multiply(&powers[k], series, terms));
                }
                Method::Table(powers)
            };
        Self { residue: residue.clone(), terms, method }
    }

    /// The value of the polynomial with these coefficients.
    pub(crate) fn apply(&self, coefficients: &[F::Element]) -> Flat<F> {
        let (residue, field, terms) = (&self.residue, self.residue.field(), self.terms);
        let mut sum = residue.zeros(terms);
        match &self.method {
            Method::Shift(shift) => {
                let shifted = Poly::new(field, coefficients.to_vec()).taylor_shift(*shift);
                sum = residue.resized(residue.lift(shifted.coefficients()), terms);
            }
            Method::Split { series, power } => {
                let (p, d) = (field.characteristic() as usize, residue.degree());
                for r in (0..p.min(coefficients.len())).rev() {
                    sum = residue.multiply(&sum, series, terms);
                    let part: Flat<F> = coefficients[r..].iter().step_by(p).copied().collect();
                    if residue.order(&part).is_some() {
                        for (i, &c) in power.apply(&part).iter().enumerate() {
                            let slot = &mut sum[i / d * p * d + i % d];
                            *slot = field.add(*slot, c);
                        }
                    }
                }
            }
            Method::Table(powers) => {
                let (step, powers) = powers.split_last().expect("there are at least two powers");
                for block in coefficients.chunks(powers.len()).rev() {
                    sum = residue.multiply(&sum, step, terms);
                    for (&c, power) in block.iter().zip(powers) {
                        if !field.is_zero(c) {
                            field.add_scaled(&mut sum, c, power);
                        }
                    }
                }
            }
        }
        sum
    }

    /// The value of a polynomial over a subfield of degree `degree`, whose generator is `generator`.
    pub(crate) fn apply_over(
        &self,
        coefficients: &[F::Element],
        degree: usize,
        generator: &[F::Element],
    ) -> Flat<F> {
        let mut sum = Vec::new();
        for r in (0..degree).rev() {
            let part: Flat<F> = coefficients.iter().skip(r).step_by(degree).copied().collect();
            sum = self.residue.multiply(&sum, generator, self.terms);
            self.residue.field().add_assign(&mut sum, &self.apply(&part));
        }
        sum
    }
}

/// The numbers of coefficients of the polynomials that a series will be substituted into.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lengths {
    longest: usize,
    total: usize,
}

impl Lengths {
    /// Those of `count` polynomials of one length.
    pub(crate) fn equal(count: usize, length: usize) -> Self {
        Self { longest: length, total: count * length }
    }

    pub(crate) fn longest(self) -> usize {
        self.longest
    }

    /// With those of `polys`.
    pub(crate) fn and<F: Field>(mut self, polys: &[Poly<F>]) -> Self {
        for poly in polys {
            let length = poly.coefficients().len();
            (self.longest, self.total) = (self.longest.max(length), self.total + length);
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use agcodes_field::{Field8, Random};

    use super::*;

    #[test]
    fn every_method_agrees_with_horner() {
        let mut random = Random::new(1);
        for (order, modulus) in [(2, &[1, 1, 1][..]), (9, &[0, 1]), (5, &[2, 0, 1]), (17, &[0, 1])]
        {
            let field = Field8::new(order).unwrap();
            let k = ResidueField::new(Poly::from_labels(&field, modulus).unwrap());
            for (terms, length) in [(1, 5), (7, 3), (300, 701), (611, 290)] {
                let linear = k.lift(&[random.element(&field), field.one()]);
                for series in [random.elements(&field, terms * k.degree()), linear] {
                    let coefficients = random.elements(&field, length);
                    let mut plain = k.zeros(terms);
                    for &c in coefficients.iter().rev() {
                        plain = k.multiply(&plain, &series, terms);
                        plain[0] = field.add(plain[0], c);
                    }
                    let fast = Substitution::new(&k, &series, terms, Lengths::equal(1, length));
                    assert_eq!(fast.apply(&coefficients), plain, "GF({order}), {terms} terms");
                }
            }
        }
    }
}
