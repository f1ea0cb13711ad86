//! The Jacobian of a hyperelliptic curve of genus 2 or 3, in arithmetic that allocates nothing.
//!
//! A curve need not have a rational branch point, but over a large field some fibre splits. We move
//! that to infinity, where it is the places ∞₊ and ∞₋. Each class is then E − ⌈g/2⌉·∞₊ − ⌊g/2⌋·∞₋
//! for exactly one effective E of degree g whose finite part has no whole fibre: the balanced
//! divisors of Galbraith, Harrison and Mireles Morales.

use agcodes_field::{Field, Random};
use agcodes_polymat::Poly;

use super::models::Quadratic;
use super::search::Group;

/// The coefficients of the largest product that occurs in genus 3, and some to spare.
const CAPACITY: usize = 12;

/// A polynomial, with zeros from `len` on.
#[derive(Clone, Copy, PartialEq)]
struct Short<E> {
    len: usize,
    c: [E; CAPACITY],
}

/// The divisor of Mumford's pair \[u, v\], plus `plus`·∞₊, less as much of ∞₋ as gives degree 0.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Class<E> {
    u: Short<E>,
    v: Short<E>,
    plus: isize,
}

pub(super) struct Hyperelliptic<F: Field> {
    model: Quadratic<F>,
    genus: usize,
    h: Short<F::Element>,
    f: Short<F::Element>,
    /// The polynomial parts of y at ∞₊ and at ∞₋.
    asymptotes: [Short<F::Element>; 2],
    zero: Short<F::Element>,
    one: Short<F::Element>,
}

impl<F: Field> Hyperelliptic<F> {
    pub(super) fn new(model: &Quadratic<F>, genus: usize) -> Self {
        let (field, mut random) = (model.field(), Random::new(0));
        let (x, y) = loop {
            let x = random.element(field);
            if let [y, _] = model.fibre(x)[..] {
                break (x, y);
            }
        };
        let (h, f) = (model.h.taylor_shift(x), model.f.taylor_shift(x));
        // The expansion of y there, term by term.
        let slope = field.inv(field.add(field.add(y, y), h.coefficient(0))).expect("a simple root");
        let mut series = Poly::constant(field, y);
        for k in 1..=genus + 1 {
            let excess = (&(&(&series + &h) * &series) - &f).coefficient(k);
            series = &series - &Poly::monomial(field, field.mul(excess, slope), k);
        }
        let model = Quadratic { h: h.reversed(genus + 2), f: f.reversed(2 * genus + 3) };
        let asymptote = series.reversed(genus + 2);
        let short = |poly: &Poly<F>| Short {
            len: poly.coefficients().len(),
            c: std::array::from_fn(|k| poly.coefficient(k)),
        };
        Self {
            genus,
            h: short(&model.h),
            f: short(&model.f),
            asymptotes: [short(&asymptote), short(&-(&asymptote + &model.h))],
            zero: short(&Poly::zero(field)),
            one: short(&Poly::one(field)),
            model,
        }
    }

    fn trimmed(&self, mut a: Short<F::Element>) -> Short<F::Element> {
        while a.len > 0 && a.c[a.len - 1] == self.zero.c[0] {
            a.len -= 1;
        }
        a
    }

    fn sum(&self, a: &Short<F::Element>, b: &Short<F::Element>) -> Short<F::Element> {
        let mut sum = Short { len: a.len.max(b.len), c: a.c };
        for k in 0..b.len {
            sum.c[k] = self.model.field().add(a.c[k], b.c[k]);
        }
        self.trimmed(sum)
    }

    fn difference(&self, a: &Short<F::Element>, b: &Short<F::Element>) -> Short<F::Element> {
        let mut difference = Short { len: a.len.max(b.len), c: a.c };
        for k in 0..b.len {
            difference.c[k] = self.model.field().sub(a.c[k], b.c[k]);
        }
        self.trimmed(difference)
    }

    fn product(&self, a: &Short<F::Element>, b: &Short<F::Element>) -> Short<F::Element> {
        let (field, mut product) = (self.model.field(), self.zero);
        if a.len > 0 && b.len > 0 {
            product.len = a.len + b.len - 1;
            for i in 0..a.len {
                for j in 0..b.len {
                    product.c[i + j] = field.add(product.c[i + j], field.mul(a.c[i], b.c[j]));
                }
            }
        }
        product
    }

    fn scaled(&self, mut a: Short<F::Element>, factor: F::Element) -> Short<F::Element> {
        for c in &mut a.c[..a.len] {
            *c = self.model.field().mul(*c, factor);
        }
        a
    }

    fn lead_inverse(&self, a: &Short<F::Element>) -> F::Element {
        self.model.field().inv(a.c[a.len - 1]).expect("a leading coefficient is not zero")
    }

    /// The quotient and the remainder by a monic polynomial.
    fn divide(&self, mut a: Short<F::Element>, b: &Short<F::Element>) -> [Short<F::Element>; 2] {
        let (field, mut quotient) = (self.model.field(), self.zero);
        quotient.len = (a.len + 1).saturating_sub(b.len);
        for k in (0..quotient.len).rev() {
            quotient.c[k] = std::mem::replace(&mut a.c[k + b.len - 1], self.zero.c[0]);
            for j in 0..b.len - 1 {
                a.c[k + j] = field.sub(a.c[k + j], field.mul(quotient.c[k], b.c[j]));
            }
        }
        [quotient, self.trimmed(a)]
    }

    /// The monic gcd d of the monic `a` and `b`, and an s with s·b ≡ d modulo `a`. It cross-multiplies,
    /// and so needs one inversion only.
    fn gcd(&self, a: &Short<F::Element>, b: &Short<F::Element>) -> [Short<F::Element>; 2] {
        let field = self.model.field();
        let (mut old, mut new) = ([*a, self.zero], [self.divide(*b, a)[1], self.one]);
        while new[0].len > 1 {
            while old[0].len >= new[0].len {
                let (shift, top) = (old[0].len - new[0].len, old[0].c[old[0].len - 1]);
                for i in 0..2 {
                    let mut next = self.scaled(old[i], new[0].c[new[0].len - 1]);
                    next.len = next.len.max(new[i].len + shift);
                    for k in 0..new[i].len {
                        next.c[k + shift] =
                            field.sub(next.c[k + shift], field.mul(top, new[i].c[k]));
                    }
                    old[i] = self.trimmed(next);
                }
            }
            (old, new) = (new, old);
        }
        let [d, s] = if new[0].len == 0 { old } else { new };
        let scale = self.lead_inverse(&d);
        [self.scaled(d, scale), self.scaled(s, scale)]
    }

    /// w² + h·w − f.
    fn norm(&self, w: &Short<F::Element>) -> Short<F::Element> {
        self.difference(&self.product(&self.sum(w, &self.h), w), &self.f)
    }

    /// −h − v modulo `u`: the other points of the same fibres.
    fn conjugate(&self, v: &Short<F::Element>, u: &Short<F::Element>) -> Short<F::Element> {
        self.divide(self.difference(&self.zero, &self.sum(v, &self.h)), u)[1]
    }

    /// The sum of the finite parts without its whole fibres, and the number of those.
    fn compose(&self, a: &Class<F::Element>, b: &Class<F::Element>) -> Class<F::Element> {
        // e₁·u₁ + e₂·u₂ = common, and c₁·common + c₂·(v₁ + v₂ + h) = d.
        let [common, e2] = self.gcd(&a.u, &b.u);
        let (gap, plus) = (self.difference(&a.v, &b.v), a.plus + b.plus);
        if common.len == 1 {
            let k = self.divide(self.product(&e2, &gap), &a.u)[1];
            return Class {
                u: self.product(&a.u, &b.u),
                v: self.sum(&b.v, &self.product(&k, &b.u)),
                plus,
            };
        }
        let total = self.sum(&self.sum(&a.v, &b.v), &self.h);
        let [d, c2] = self.gcd(&common, &total);
        let c1 = self.divide(self.difference(&d, &self.product(&c2, &total)), &common)[0];
        let [left, right] = [a, b].map(|class| self.divide(class.u, &d)[0]);
        let cofactor = self.divide(self.norm(&b.v), &b.u)[0];
        let k = self.difference(
            &self.product(&self.product(&c1, &e2), &gap),
            &self.product(&c2, &cofactor),
        );
        let u = self.product(&left, &right);
        let v = self.sum(&b.v, &self.product(&self.divide(k, &left)[1], &right));
        Class { u, v: self.divide(v, &u)[1], plus: plus + d.len as isize - 1 }
    }

    /// Subtracts divisors of functions y − w until the class has its balanced form.
    fn balanced(&self, mut class: Class<F::Element>) -> Class<F::Element> {
        let genus = self.genus as isize;
        loop {
            let (degree, at_plus) = (class.u.len as isize - 1, class.plus + (genus + 1) / 2);
            if at_plus >= 0 && at_plus + degree <= genus {
                return class;
            }
            let mut w = class.v;
            if degree <= genus + 1 {
                // Close to y at the place that has too much, so that its pole lies at the other.
                let asymptote = &self.asymptotes[usize::from(at_plus < 0)];
                w = self.sum(asymptote, &self.divide(self.difference(&w, asymptote), &class.u)[1]);
            }
            let other = self.divide(self.norm(&w), &class.u)[0];
            let u = self.scaled(other, self.lead_inverse(&other));
            let pole = match self.difference(&w, &self.asymptotes[0]).len {
                0 => degree + u.len as isize - 1 - (genus + 1),
                len => len as isize - 1,
            };
            class = Class {
                u,
                v: self.conjugate(&w, &u),
                plus: class.plus + pole - (u.len as isize - 1),
            };
        }
    }
}

impl<F: Field> Group for Hyperelliptic<F> {
    type Point = Class<F::Element>;

    const IS_SYMMETRIC: bool = false;

    fn rank(&self) -> usize {
        2 * self.genus
    }

    fn zero(&self) -> Self::Point {
        Class { u: self.one, v: self.zero, plus: 0 }
    }

    fn add(&self, a: &Self::Point, b: &Self::Point) -> Self::Point {
        self.balanced(self.compose(a, b))
    }

    fn neg(&self, a: &Self::Point) -> Self::Point {
        let plus = -a.plus - (a.u.len as isize - 1);
        self.balanced(Class { u: a.u, v: self.conjugate(&a.v, &a.u), plus })
    }

    fn random(&self, random: &mut Random) -> Self::Point {
        let ((x, y), mut class) = (self.model.random_point(random), self.zero());
        (class.u.len, class.u.c[0], class.u.c[1]) = (2, self.model.field().neg(x), self.one.c[0]);
        (class.v.len, class.v.c[0]) = (1, y);
        class.v = self.trimmed(class.v);
        self.balanced(class)
    }

    fn key(&self, a: &Self::Point) -> u64 {
        let mix = |key: u64, &c| {
            (key.rotate_left(26) ^ self.model.field().label(c)).wrapping_mul(0x2545_f491_4f6c_dd1d)
        };
        a.u.c[..a.u.len].iter().chain(&a.v.c[..a.v.len]).fold(a.plus as u64, mix)
    }
}
