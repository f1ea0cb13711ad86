//! The modified key equation Λ·S̃ ≡ R (mod y^(b_m + 1)), and its solution by division.
//!
//! A polynomial is a combination of the monomials x^a y^b with a ≤ q, and is stored by their pole
//! orders ρ = qa + (q + 1)b. Multiplying by y is then a shift.

use agcodes_field::Field;

use crate::syndrome::layout::{BLOCK, refill};

/// The constants of the key equation of one code.
#[derive(Clone, Copy, Debug)]
pub(super) struct KeyEquation {
    pub(super) q: usize,
    /// m⊥: the parity checks are the monomials up to this order.
    pub(super) checks: usize,
    /// b_m: the highest power of y among them.
    pub(super) height: usize,
}

impl KeyEquation {
    pub(super) fn new(q: usize, checks: usize) -> Self {
        Self { q, checks, height: checks / (q + 1) }
    }

    pub(super) fn order(self, a: usize, b: usize) -> usize {
        self.q * a + (self.q + 1) * b
    }

    /// The exponents (a, b) of the monomial of this order, if it is not a gap.
    pub(super) fn exponents(self, order: usize) -> Option<(usize, usize)> {
        let a = (self.q + 1 - order % (self.q + 1)) % (self.q + 1);
        Some((a, order.checked_sub(self.q * a)? / (self.q + 1)))
    }

    /// The orders of φ₀, φ₁, …
    pub(super) fn orders(self) -> impl Iterator<Item = usize> {
        (0..).filter(move |&order| self.exponents(order).is_some())
    }

    /// ρ_S, the order of x^q y^(b_m), which is the highest that a remainder can have.
    pub(super) fn top(self) -> usize {
        self.order(self.q, self.height)
    }

    /// Whether a remainder of order `remainder` (`None` if zero) is small enough for a locator of
    /// order `locator`: ρ(R) − ρ(Λ) ≤ ℓ.
    pub(super) fn admits(self, locator: usize, remainder: Option<usize>) -> bool {
        remainder.is_none_or(|remainder| remainder + self.checks < locator + self.top())
    }

    /// Whether R/Λ has the error values as its residues for every error locator of this order: ρ(Λ)
    /// < d*.
    pub(super) fn has_true_residues(self, locator: usize) -> bool {
        locator + self.q * (self.q - 1) < self.checks + 2
    }

    /// The length of a pair whose locator has order up to `highest`.
    pub(super) fn pair_len(self, highest: usize) -> usize {
        (highest + self.top() + 2).next_multiple_of(BLOCK)
    }
}

/// The pairs (Δᵢ, Rᵢ) with Δᵢ·S̃ ≡ Rᵢ, in which Δᵢ is monic of order ρ(φᵢ) and Rᵢ is as small as it
/// can be.
pub(super) struct Pairs<E> {
    /// Each pair is one row: Δᵢ in the first `split` entries, and then Rᵢ.
    rows: Vec<E>,
    split: usize,
    stride: usize,
    leads: Vec<Lead<E>>,
    /// For each order, the pair whose remainder has it.
    by_remainder: Vec<Option<u32>>,
    /// For each a, the last pair whose locator is led by some x^a y^b.
    latest: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Lead<E> {
    locator: usize,
    remainder: Option<usize>,
    /// −1 over the remainder's leading coefficient.
    factor: E,
}

impl<E> Default for Pairs<E> {
    fn default() -> Self {
        Self {
            rows: Vec::new(),
            split: 0,
            stride: 0,
            leads: Vec::new(),
            by_remainder: Vec::new(),
            latest: Vec::new(),
        }
    }
}

impl<E: Copy> Pairs<E> {
    /// Starts with (1, S̃), leaving room for locators up to order `highest`. `syndrome` gives that
    /// of x^a y^b.
    pub(super) fn reset<F: Field<Element = E>>(
        &mut self,
        field: &F,
        equation: KeyEquation,
        highest: usize,
        syndrome: impl Fn(usize, usize) -> E,
    ) {
        (self.split, self.stride) = (highest + 1, equation.pair_len(highest));
        refill(&mut self.rows, self.stride, field.zero());
        refill(&mut self.by_remainder, equation.top() + 1, None);
        refill(&mut self.latest, equation.q + 1, 0);
        self.leads.clear();
        self.rows[0] = field.one();
        for a in 0..=equation.q {
            for (b, order) in
                (equation.order(a, 0)..equation.checks + 1).step_by(equation.q + 1).enumerate()
            {
                self.rows[self.split + equation.top() - order] = syndrome(a, b);
            }
        }
        self.divide(field, 0, equation.top() + 1);
    }

    /// Adds the pair whose locator is led by x^a y^b, which must be the next monomial.
    pub(super) fn push<F: Field<Element = E>>(
        &mut self,
        field: &F,
        equation: KeyEquation,
        (a, b): (usize, usize),
    ) {
        let (q, top, start) = (equation.q, equation.top(), self.rows.len());
        let (parent, shift) =
            if b == 0 { (self.latest[a - 1], q) } else { (self.latest[a], q + 1) };
        let lead = self.leads[parent];
        self.latest[a] = self.leads.len();
        self.rows.resize(start + self.stride, field.zero());
        let (earlier, row) = self.rows.split_at_mut(start);
        let (old_locator, old_remainder) = earlier[parent * self.stride..].split_at(self.split);
        let (locator, remainder) = row.split_at_mut(self.split);
        let end = lead.remainder.map_or(0, |order| (order + 1 + shift).min(top + 1));
        locator[shift..=lead.locator + shift].copy_from_slice(&old_locator[..=lead.locator]);
        if end > shift {
            remainder[shift..end].copy_from_slice(&old_remainder[..end - shift]);
        }
        if b == 0 {
            // x · x^q y^c = y^(c + q) + y^(c + 1). The shift made the first term. The locator, of
            // order below q², has no x^q.
            for c in 0..equation.height {
                let entry = &mut remainder[equation.order(0, c + 1)];
                *entry = field.add(*entry, old_remainder[equation.order(q, c)]);
            }
        }
        // The multiples of y^(b_m + 1) that lie below the top.
        for c in (equation.height + 1..).take(if b == 0 { q } else { 1 }) {
            remainder[..=top]
                .iter_mut()
                .skip(equation.order(0, c))
                .step_by(q)
                .for_each(|entry| *entry = field.zero());
        }
        self.divide(field, lead.locator + shift, if b == 0 { top + 1 } else { end });
    }

    /// Cancels the leading term of the last remainder, which is zero from `end` on, for as long as
    /// an earlier remainder has the same order. Their multiples by monomials would cancel no more:
    /// they span nothing new.
    fn divide<F: Field<Element = E>>(&mut self, field: &F, locator: usize, mut end: usize) {
        let (earlier, row) = self.rows.split_at_mut(self.leads.len() * self.stride);
        let mut lead = Lead { locator, remainder: None, factor: field.zero() };
        while let Some(order) =
            row[self.split..][..end].iter().rposition(|&entry| !field.is_zero(entry))
        {
            let coefficient = row[self.split + order];
            let Some(divisor) = self.by_remainder[order].map(|index| index as usize) else {
                self.by_remainder[order] = Some(self.leads.len() as u32);
                lead.remainder = Some(order);
                lead.factor =
                    field.inv(field.neg(coefficient)).expect("the coefficient is not zero");
                break;
            };
            let len = (self.split + order + 1).next_multiple_of(BLOCK);
            let quotient = field.mul(coefficient, self.leads[divisor].factor);
            field.add_scaled(&mut row[..len], quotient, &earlier[divisor * self.stride..][..len]);
            end = order;
        }
        self.leads.push(lead);
    }

    /// ρ(Δᵢ) and ρ(Rᵢ).
    pub(super) fn orders(&self, i: usize) -> (usize, Option<usize>) {
        (self.leads[i].locator, self.leads[i].remainder)
    }

    /// The whole row of pair `i`.
    pub(super) fn row(&self, i: usize) -> &[E] {
        &self.rows[i * self.stride..][..self.stride]
    }

    /// The locator and the remainder in `row`, a combination of pair `i` and earlier ones that
    /// solves the equation.
    pub(super) fn parts<'a>(
        &self,
        equation: KeyEquation,
        i: usize,
        row: &'a [E],
    ) -> (&'a [E], &'a [E]) {
        let order = self.leads[i].locator;
        let len = (order + equation.top() - equation.checks)
            .max(self.leads[i].remainder.map_or(0, |order| order + 1));
        (&row[..=order], &row[self.split..][..len.min(equation.top() + 1)])
    }
}
