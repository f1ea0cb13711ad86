//! The group law of an elliptic curve, on the coordinates of its points.

use agcodes_field::{Field, Random};
use agcodes_polymat::Poly;

use super::models::Quadratic;
use super::search::Group;

/// An affine point, or `None` for the point at infinity.
pub(in crate::groups) type Point<F> = Option<(<F as Field>::Element, <F as Field>::Element)>;

/// The curve y² + a₁xy + a₃y = x³ + a₂x² + a₄x + a₆.
pub(in crate::groups) struct Weierstrass<F: Field> {
    model: Quadratic<F>,
    a1: F::Element,
    a2: F::Element,
    a3: F::Element,
    a4: F::Element,
}

impl<F: Field> Weierstrass<F> {
    pub(in crate::groups) fn with_coefficients(
        field: &F,
        [a1, a2, a3, a4, a6]: [F::Element; 5],
    ) -> Self {
        let (h, f) = (vec![a3, a1], vec![a6, a4, a2, field.one()]);
        Self { model: Quadratic { h: Poly::new(field, h), f: Poly::new(field, f) }, a1, a2, a3, a4 }
    }

    /// Scales x and y by the leading coefficient c of the cubic, which makes that monic.
    pub(super) fn new(model: &Quadratic<F>) -> Self {
        let (field, h, f) = (model.field(), &model.h, &model.f);
        let times_c = |a| field.mul(f.coefficient(3), a);
        let [a3, a4] = [h.coefficient(0), f.coefficient(1)].map(times_c);
        let a6 = times_c(times_c(f.coefficient(0)));
        Self::with_coefficients(field, [h.coefficient(1), f.coefficient(2), a3, a4, a6])
    }

    /// The sum of (x₁, y₁) and the point with `x2` on the line of this slope through it.
    #[inline]
    fn third(
        &self,
        (x1, y1): (F::Element, F::Element),
        x2: F::Element,
        slope: F::Element,
    ) -> Point<F> {
        let field = self.model.field();
        let others = field.add(field.add(x1, x2), self.a2);
        let x3 = field.sub(field.mul(slope, field.add(slope, self.a1)), others);
        self.neg(&Some((x3, field.add(y1, field.mul(slope, field.sub(x3, x1))))))
    }
}

impl<F: Field> Group for Weierstrass<F> {
    type Point = Point<F>;

    const IS_SYMMETRIC: bool = true;

    fn rank(&self) -> usize {
        2
    }

    fn zero(&self) -> Point<F> {
        None
    }

    fn add(&self, a: &Point<F>, b: &Point<F>) -> Point<F> {
        let (&Some((x1, y1)), &Some((x2, y2))) = (a, b) else { return a.or(*b) };
        let field = self.model.field();
        let slope = if a == b {
            let inner = field.add(field.mul(field.integer(3), x1), field.add(self.a2, self.a2));
            let rise = field.add(field.mul(inner, x1), field.sub(self.a4, field.mul(self.a1, y1)));
            field.div(rise, field.sub(y1, self.neg(a)?.1))?
        } else {
            field.div(field.sub(y2, y1), field.sub(x2, x1))?
        };
        self.third((x1, y1), x2, slope)
    }

    #[inline]
    fn neg(&self, a: &Point<F>) -> Point<F> {
        let (field, (x, y)) = (self.model.field(), (*a)?);
        let y = if field.is_zero(self.a1) { y } else { field.add(y, field.mul(self.a1, x)) };
        Some((x, field.neg(field.add(y, self.a3))))
    }

    fn random(&self, random: &mut Random) -> Point<F> {
        Some(self.model.random_point(random))
    }

    #[inline]
    fn key(&self, a: &Point<F>) -> u64 {
        a.map_or(u64::MAX, |(x, _)| self.model.field().label(x))
    }

    /// All chords share one inversion, of the product of their runs.
    fn add_to_all(&self, points: &mut [Point<F>], step: &Point<F>) {
        let (field, &Some((x2, y2))) = (self.model.field(), step) else { return };
        let (mut product, mut before) = (field.one(), Vec::with_capacity(points.len()));
        for point in points.iter() {
            before.push(product);
            if let Some((x1, _)) = point.filter(|&(x1, _)| x1 != x2) {
                product = field.mul(product, field.sub(x2, x1));
            }
        }
        let mut inverse = field.inv(product).expect("no run is zero");
        for (point, &before) in points.iter_mut().zip(&before).rev() {
            *point = match *point {
                Some((x1, y1)) if x1 != x2 => {
                    let slope = field.mul(field.mul(before, field.sub(y2, y1)), inverse);
                    inverse = field.mul(inverse, field.sub(x2, x1));
                    self.third((x1, y1), x2, slope)
                }
                _ => self.add(point, step),
            };
        }
    }
}
