//! The group law of an elliptic curve in general Weierstrass form.

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::divisor::place::Place;
use crate::error::CurveError;
use crate::groups::giant_steps::{Group, Point, Weierstrass};
use crate::groups::jacobian::Jacobian;
use crate::model::curve::Curve;
use crate::support::degree;

/// The group of rational points on `y² + a₁xy + a₃y = x³ + a₂x² + a₄x + a₆`, in any characteristic.
///
/// Points are the rational [`Place`]s of the curve, and `inf` is neutral.
///
/// ```
/// use agcodes_curve::{Curve, EllipticCurve};
/// use agcodes_field::Field8;
///
/// let curve = Curve::from_equation(&Field8::new(13)?, "y^2 = x^3 + 9x + 4")?;
/// let group = EllipticCurve::from_curve(&curve)?;
/// let sum = group.add(&curve.parse_place("(1,1)")?, &curve.parse_place("(6,12)")?)?;
/// assert_eq!((sum.to_string().as_str(), group.order()), ("(2,2)", 14));
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EllipticCurve<F: Field> {
    jacobian: Jacobian<F>,
}

impl<F: Field> EllipticCurve<F> {
    /// The curve with the coefficients `[a₁, a₂, a₃, a₄, a₆]`.
    ///
    /// # Errors
    /// The curve is singular.
    pub fn new(field: &F, [a1, a2, a3, a4, a6]: [F::Element; 5]) -> Result<Self, CurveError> {
        let (h, f) =
            (Poly::new(field, vec![a3, a1]), Poly::new(field, vec![a6, a4, a2, field.one()]));
        Self::from_curve(&Curve::hyperelliptic(&h, &f)?)
    }

    /// The group of a curve whose equation is in Weierstrass form.
    ///
    /// # Errors
    /// The equation has another form, or is singular.
    pub fn from_curve(curve: &Curve<F>) -> Result<Self, CurveError> {
        let is_monic_cubic = |f: Poly<F>| degree(&f) == 3 && f == f.monic();
        let jacobian =
            Jacobian::new(curve).ok().filter(|jacobian| is_monic_cubic(-jacobian.minus_f()));
        jacobian.map(|jacobian| Self { jacobian }).ok_or_else(|| CurveError::NotInFamily {
            family: "elliptic",
            reason: format!("`{curve}` is not a nonsingular Weierstrass equation"),
        })
    }

    /// The curve.
    pub fn curve(&self) -> &Curve<F> {
        self.jacobian.curve()
    }

    /// The coefficients `[a₁, a₂, a₃, a₄, a₆]`.
    pub fn coefficients(&self) -> [F::Element; 5] {
        let h = |k| self.jacobian.h().coefficient(k);
        let f = |k| self.curve().field().neg(self.jacobian.minus_f().coefficient(k));
        [h(1), f(2), h(0), f(1), f(0)]
    }

    /// The sum of `integer * factors[0] * factors[1] * …` over the terms.
    fn sum(&self, terms: &[(i64, &[F::Element])]) -> F::Element {
        let field = self.curve().field();
        let product = |&(n, factors): &(i64, &[F::Element])| {
            factors.iter().fold(field.integer(n), |a, &b| field.mul(a, b))
        };
        terms.iter().map(product).fold(field.zero(), |a, b| field.add(a, b))
    }

    /// The invariants `c₄` and `Δ`.
    fn invariants(&self) -> (F::Element, F::Element) {
        let [a1, a2, a3, a4, a6] = self.coefficients();
        let b2 = self.sum(&[(1, &[a1, a1]), (4, &[a2])]);
        let b4 = self.sum(&[(1, &[a1, a3]), (2, &[a4])]);
        let b6 = self.sum(&[(1, &[a3, a3]), (4, &[a6])]);
        let b8 =
            self.sum(&[(1, &[b2, a6]), (-1, &[a1, a3, a4]), (1, &[a2, a3, a3]), (-1, &[a4, a4])]);
        let discriminant = self.sum(&[
            (-1, &[b2, b2, b8]),
            (-8, &[b4, b4, b4]),
            (-27, &[b6, b6]),
            (9, &[b2, b4, b6]),
        ]);
        (self.sum(&[(1, &[b2, b2]), (-24, &[b4])]), discriminant)
    }

    /// The discriminant, which is `-16 (4a³ + 27b²)` for `y² = x³ + ax + b`.
    pub fn discriminant(&self) -> F::Element {
        self.invariants().1
    }

    /// The `j`-invariant.
    pub fn j_invariant(&self) -> F::Element {
        let (field, (c4, discriminant)) = (self.curve().field(), self.invariants());
        field.div(field.pow(c4, 3), discriminant).expect("the curve is nonsingular")
    }

    /// The number of rational points, `inf` included. It takes about `q^(1/4)` group operations.
    ///
    /// # Panics
    /// If it is 2^64 or more, as it can be when q is within 2^33 of that. [`Curve::zeta_function`]
    /// gives it in every case.
    pub fn order(&self) -> u64 {
        self.jacobian.order().expect("the order fits in 64 bits")
    }

    /// The neutral element `inf`.
    pub fn zero(&self) -> Place<F> {
        self.place(None)
    }

    /// The sum of two points.
    ///
    /// # Errors
    /// A place is not rational, or belongs to another curve.
    pub fn add(&self, left: &Place<F>, right: &Place<F>) -> Result<Place<F>, CurveError> {
        Ok(self.place(self.law().add(&self.point(left)?, &self.point(right)?)))
    }

    /// The opposite of a point.
    ///
    /// # Errors
    /// As for [`EllipticCurve::add`].
    pub fn neg(&self, point: &Place<F>) -> Result<Place<F>, CurveError> {
        self.mul(point, -1)
    }

    /// The multiple of a point by an integer.
    ///
    /// # Errors
    /// As for [`EllipticCurve::add`].
    pub fn mul(&self, point: &Place<F>, factor: i64) -> Result<Place<F>, CurveError> {
        Ok(self.place(self.law().mul(&self.point(point)?, factor.into())))
    }

    fn point(&self, place: &Place<F>) -> Result<Point<F>, CurveError> {
        self.curve().check_rational(place).map(|()| place.point())
    }

    fn place(&self, point: Point<F>) -> Place<F> {
        let curve = self.curve();
        point
            .map_or_else(|| curve.infinity(), |(x, y)| curve.place_at(x, y))
            .expect("the point is on the curve")
    }

    fn law(&self) -> Weierstrass<F> {
        Weierstrass::with_coefficients(self.curve().field(), self.coefficients())
    }
}
