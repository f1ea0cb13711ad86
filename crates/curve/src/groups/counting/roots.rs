//! The number of distinct roots of a polynomial in y, in every lane at once.

use super::digits::Digits;
use super::lanes::{Extension, Lanes};

/// Coefficients, lowest first.
type Polynomial<D> = Vec<Lanes<D>>;

/// The number of roots of `f` in the lanes that are `wanted`, where its leading coefficient is not
/// zero, and 0 in the others. It is `None` in a lane whose remainders drop in degree by more than
/// the others' do, but never in all lanes.
pub(super) fn count<D: Digits>(
    field: &Extension<'_, D>,
    f: Polynomial<D>,
    wanted: &[bool],
) -> Vec<Option<usize>> {
    let ring = Quotient::new(field, f, wanted.len());
    let mut b = ring.frobenius_of_y();
    b.resize(b.len().max(2), Vec::new());
    field.subtract(&mut b[1], &ring.one);
    let mut a: Polynomial<D> = ring.tail.iter().map(|c| field.negated(c)).collect();
    a.push(ring.one.clone());
    gcd_degrees(field, a, b, wanted)
}

/// Polynomials modulo a monic one.
struct Quotient<'a, D: Digits> {
    field: &'a Extension<'a, D>,
    /// y^N, in terms of the lower powers.
    tail: Polynomial<D>,
    one: Lanes<D>,
}

impl<'a, D: Digits> Quotient<'a, D> {
    /// Scales y by the leading coefficient of `f`, which makes it monic and keeps its roots apart.
    fn new(field: &'a Extension<'a, D>, mut f: Polynomial<D>, lanes: usize) -> Self {
        let (lead, one) = (f.pop().expect("a leading coefficient"), field.one(lanes));
        let mut scale = one.clone();
        for coefficient in f.iter_mut().rev() {
            *coefficient = field.negated(coefficient);
            if lead != one {
                *coefficient = field.mul(&scale, coefficient);
                scale = field.mul(&scale, &lead);
            }
        }
        Self { field, tail: f, one }
    }

    /// The remainder of a polynomial whose coefficients are unreduced sums of products.
    fn remainder(&self, mut sums: Polynomial<D>) -> Polynomial<D> {
        let (field, n) = (self.field, self.tail.len());
        while sums.len() > n {
            let top = field.reduce(sums.pop().expect("more than N coefficients"));
            if !top.is_empty() {
                let offset = sums.len() - n;
                for (sum, c) in sums[offset..].iter_mut().zip(&self.tail) {
                    field.add_product(sum, c, &top);
                }
            }
        }
        sums.into_iter().map(|sum| field.reduce(sum)).collect()
    }

    /// a·b·y^shift.
    fn mul(&self, a: &Polynomial<D>, b: &Polynomial<D>, shift: usize) -> Polynomial<D> {
        let mut sums = vec![Vec::new(); a.len() + b.len() + shift - 1];
        for (i, left) in a.iter().enumerate().filter(|(_, left)| !left.is_empty()) {
            for (sum, right) in sums[i + shift..].iter_mut().zip(b) {
                self.field.add_product(sum, left, right);
            }
        }
        self.remainder(sums)
    }

    /// y^Q, for the order Q of the field. The p-th power of Σ cⱼ·y^j is Σ cⱼ^p·(y^p)^j.
    fn frobenius_of_y(&self) -> Polynomial<D> {
        let (field, p) = (self.field, self.field.prime());
        let mut table = vec![vec![self.one.clone()]];
        let mut power = table[0].clone();
        for bit in (0..=p.ilog2()).rev() {
            power = self.mul(&power, &power, (p >> bit & 1) as usize);
        }
        table.push(power.clone());
        for _ in 1..field.degree() {
            let mut sums = vec![Vec::new(); self.tail.len()];
            for (j, c) in power.iter().enumerate().filter(|(_, c)| !c.is_empty()) {
                while table.len() <= j {
                    table.push(self.mul(&table[1], &table[table.len() - 1], 0));
                }
                let c = field.frobenius(c);
                for (sum, entry) in sums.iter_mut().zip(&table[j]) {
                    field.add_product(sum, entry, &c);
                }
            }
            power = self.remainder(sums);
        }
        power
    }
}

/// Euclid's algorithm without divisions, for monic `a`.
fn gcd_degrees<D: Digits>(
    field: &Extension<'_, D>,
    mut a: Polynomial<D>,
    mut b: Polynomial<D>,
    wanted: &[bool],
) -> Vec<Option<usize>> {
    let (lanes, mut is_live) = (wanted.len(), wanted.to_vec());
    let mut degrees = vec![Some(0); lanes];
    loop {
        // Whether b has its common degree in a lane, and whether it has a lower one.
        let (mut leads, mut has_lower) = (Vec::new(), vec![false; lanes]);
        for j in (0..b.len()).rev() {
            let nonzero = if b[j].is_empty() { vec![] } else { field.nonzero_lanes(&b[j], lanes) };
            if !leads.is_empty() {
                has_lower.iter_mut().zip(nonzero).for_each(|(any, nonzero)| *any |= nonzero);
            } else if nonzero.iter().zip(&is_live).any(|(&nonzero, &live)| nonzero && live) {
                leads = nonzero;
            } else {
                b.pop();
            }
        }
        leads.resize(lanes, false);
        for lane in 0..lanes {
            if is_live[lane] && !leads[lane] {
                is_live[lane] = false;
                degrees[lane] = (!has_lower[lane]).then_some(a.len() - 1);
            }
        }
        if b.len() <= 1 {
            return degrees;
        }
        let (lead, lower) = b.split_last().expect("b is not constant");
        while a.len() >= b.len() {
            let top = field.negated(&a.pop().expect("a is not constant"));
            if top.is_empty() {
                continue;
            }
            let offset = a.len() - lower.len();
            for (j, coefficient) in a.iter_mut().enumerate() {
                let mut sum = Vec::new();
                field.add_product(&mut sum, coefficient, lead);
                if let Some(j) = j.checked_sub(offset) {
                    field.add_product(&mut sum, &lower[j], &top);
                }
                *coefficient = field.reduce(sum);
            }
        }
        (a, b) = (b, a);
    }
}
