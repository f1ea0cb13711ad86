//! The sets of conditions whose module has a basis in closed form.

use agcodes_codes::Code;
use agcodes_field::Field;

use super::blocks::Family;
use super::factor::{Factor, Rule, difference};

#[derive(Debug)]
pub(super) enum Pattern {
    /// Σ f_t·z^t has a zero of this multiplicity at each position and its symbol.
    Zeros { multiplicity: usize },
    /// The blocks meet the conditions of Λ·f^e for these exponents e, where Λ has zeros of this
    /// multiplicity at the errors.
    Powers { multiplicity: usize, exponents: Vec<Vec<usize>> },
}

impl Pattern {
    pub(super) fn of<F: Field>(family: &Family<F>, rules: &[Rule<F>]) -> Option<Self> {
        zeros(family, rules).or_else(|| powers(family, rules))
    }
}

fn zeros<F: Field>(family: &Family<F>, rules: &[Rule<F>]) -> Option<Pattern> {
    let (field, l, s) = (family.code.field(), family.twists.len() - 1, rules.first()?.order);
    let mut fits = rules.len() == s.min(l + 1);
    for t in 0..l {
        fits &= family.differ_by_divisor(t, t + 1);
    }
    for (b, rule) in rules.iter().enumerate() {
        fits = fits && *rule == Rule::new(field, s - b, Factor::of_zero(field, l, b));
    }
    fits.then_some(Pattern::Zeros { multiplicity: s })
}

fn powers<F: Field>(family: &Family<F>, rules: &[Rule<F>]) -> Option<Pattern> {
    let field = family.code.field();
    if rules.len() + 1 != family.twists.len() {
        return None;
    }
    let (mut s, mut depth) = (0, 1);
    for rule in rules {
        (s, depth) = (s.max(rule.order), depth.max(rule.factors.first()?.depth()));
    }
    // The rule of each block has that block's power of the word beside block 0.
    let (mut exponents, mut totals) = (vec![vec![0; depth]], vec![0]);
    for (block, rule) in (1..).zip(rules) {
        let b: Vec<_> = (0..depth).map(|row| rule.factors[0].exponent(row)).collect();
        let total: usize = b.iter().sum();
        let lower = totals.iter().position(|&lower| lower + 1 == total)?;
        if exponents.contains(&b) || !family.differ_by_divisor(block, lower) {
            return None;
        }
        exponents.push(b.clone());
        totals.push(total);
        let c = rule.factors[0].coefficient;
        let is_key_equation = s == 1
            && rule.factors == [Factor::interleaved(0, c, &b), Factor::new(block, field.neg(c), 0)];
        let is_expansion = || {
            has_all_below(&exponents, &b)
                && *rule == Rule::new(field, total.min(s), Factor::of_power(field, &exponents, &b))
        };
        if !is_key_equation && !is_expansion() {
            return None;
        }
    }
    (s > 0).then_some(Pattern::Powers { multiplicity: s, exponents })
}

/// Whether the distinct `exponents` include every one that is at most `b` in each entry.
fn has_all_below(exponents: &[Vec<usize>], b: &[usize]) -> bool {
    let wanted = b.iter().fold(1usize, |count, e| count.saturating_mul(e + 1));
    exponents.iter().filter(|e| difference(b, e).is_some()).count() == wanted
}
