//! Jacobians of hyperelliptic curves, in Mumford's form.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg};

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::algebra::equation::{Equation, format_in};
use crate::algebra::function::Function;
use crate::algebra::has_cab_shape;
use crate::divisor::Divisor;
use crate::divisor::place::{BasePlace, Place};
use crate::error::CurveError;
use crate::model::curve::Curve;
use crate::support::{additive_group, debug_as_display, degree, power, quotient};

/// The group of divisor classes of degree zero on a nonsingular curve `y² + h(x) y = f(x)` with
/// `deg f = 2g + 1` and `deg h ≤ g`, in any characteristic.
///
/// ```
/// use agcodes_curve::{Curve, Jacobian};
/// use agcodes_field::Field8;
///
/// let curve = Curve::from_equation(&Field8::new(11)?, "y^2 = x^5 + 3*x^2 + 7*x")?;
/// let jacobian = Jacobian::new(&curve)?;
/// let class = jacobian.class_of(&curve.parse_divisor("(1,0) + (3,4) - 2*inf")?)?;
/// assert_eq!(class.to_string(), "[x^2 + 7*x + 3, 2*x + 9]");
/// assert_eq!(jacobian.order()?, 120);
/// assert!((class * 120).is_zero());
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jacobian<F: Field> {
    curve: Curve<F>,
}

/// An element of a [`Jacobian`]: the reduced pair `[u, v]` with `u` monic, `deg v < deg u ≤ g` and
/// `u` dividing `v² + h v - f`.
///
/// It stands for the points `(x, v(x))` at the roots of `u`, less as many times `∞`. A sum is
/// Cantor's algorithm, and costs `O(g²)` field operations.
///
/// # Panics
/// The operators panic on classes of two different curves.
#[derive(Clone, PartialEq, Eq)]
pub struct DivisorClass<F: Field> {
    jacobian: Jacobian<F>,
    u: Poly<F>,
    v: Poly<F>,
}

impl<F: Field> Curve<F> {
    /// The curve `y² + h y = f`, where `deg f = 2g + 1` and `deg h ≤ g`.
    ///
    /// # Errors
    /// The degrees do not fit, or the curve is singular.
    pub fn hyperelliptic(h: &Poly<F>, f: &Poly<F>) -> Result<Self, CurveError> {
        let curve = Self::plane(Equation::new(vec![-f, h.clone(), Poly::one(f.field())])?)?;
        Ok(Jacobian::new(&curve)?.curve)
    }
}

impl<F: Field> Jacobian<F> {
    /// The Jacobian of `curve`.
    ///
    /// # Errors
    /// The equation does not have the form above, or is singular.
    pub fn new(curve: &Curve<F>) -> Result<Self, CurveError> {
        let reason =
            if !curve.plane_equation().is_some_and(|e| e.y_degree() == 2 && has_cab_shape(e)) {
                "is not y^2 + h(x)*y = f(x) with deg f = 2g + 1 and deg h <= g"
            } else if curve.algebra().is_swapped() || !curve.algebra().singular_primes().is_empty()
            {
                "is singular"
            } else {
                return Ok(Self { curve: curve.clone() });
            };
        Err(CurveError::NotInFamily {
            family: "hyperelliptic",
            reason: format!("`{curve}` {reason}"),
        })
    }

    /// The curve.
    pub fn curve(&self) -> &Curve<F> {
        &self.curve
    }

    pub(crate) fn h(&self) -> &Poly<F> {
        &self.curve.algebra().model().coefficients()[1]
    }

    pub(crate) fn minus_f(&self) -> &Poly<F> {
        &self.curve.algebra().model().coefficients()[0]
    }

    /// `v² + h v - f`.
    fn norm(&self, v: &Poly<F>) -> Poly<F> {
        (v + self.h()) * v + self.minus_f()
    }

    /// The number of classes. [`Curve::zeta_function`] gives it past 64 bits.
    ///
    /// # Errors
    /// As for [`Curve::class_number`].
    pub fn order(&self) -> Result<u64, CurveError> {
        self.curve.class_number()
    }

    /// The neutral element `[1, 0]`.
    pub fn zero(&self) -> DivisorClass<F> {
        self.reduce(Poly::one(self.curve.field()), Poly::zero(self.curve.field()))
    }

    /// The class of a pair of any degree, which is then reduced.
    ///
    /// # Errors
    /// `u` is zero or does not divide `v² + h v - f`.
    pub fn class(&self, u: &Poly<F>, v: &Poly<F>) -> Result<DivisorClass<F>, CurveError> {
        if u.field() != self.curve.field() || v.field() != self.curve.field() {
            return Err(CurveError::Foreign(format!("the pair [{u}, {v}]")));
        }
        if !self.norm(v).rem(u).is_ok_and(|remainder| remainder.is_zero()) {
            return Err(CurveError::Malformed(format!(
                "{u} does not divide v^2 + h*v - f for v = {v}"
            )));
        }
        Ok(self.reduce(u.clone(), v.clone()))
    }

    /// The class of `D - deg(D) ∞`. It is zero exactly if that divisor is principal.
    ///
    /// # Errors
    /// The divisor belongs to another curve.
    pub fn class_of(&self, divisor: &Divisor<F>) -> Result<DivisorClass<F>, CurveError> {
        divisor
            .iter()
            .try_fold(self.zero(), |sum, (place, c)| Ok(sum + self.class_of_place(place)? * c))
    }

    fn class_of_place(&self, place: &Place<F>) -> Result<DivisorClass<F>, CurveError> {
        self.curve.check_place(place)?;
        match place.base() {
            BasePlace::Finite(prime) if degree(&prime) == place.degree() => {
                // The residue field is then F[x] / (prime) itself.
                let v = self.curve.expand(&self.curve.y(), place, 1)?.residue_coefficient(0);
                self.class(&prime, &v)
            }
            _ => Ok(self.zero()),
        }
    }

    fn reduce(&self, mut u: Poly<F>, mut v: Poly<F>) -> DivisorClass<F> {
        let genus = degree(self.minus_f()) / 2;
        loop {
            v = v.rem(&u).expect("u is nonzero");
            if degree(&u) <= genus {
                return DivisorClass { jacobian: self.clone(), u: u.monic(), v };
            }
            u = quotient(&self.norm(&v), &u);
            v = -(v + self.h());
        }
    }
}

impl<F: Field> DivisorClass<F> {
    /// The group in which it lies.
    pub fn jacobian(&self) -> &Jacobian<F> {
        &self.jacobian
    }

    /// The polynomial whose roots are the `x` of the points.
    pub fn u(&self) -> &Poly<F> {
        &self.u
    }

    /// The polynomial that interpolates their `y`.
    pub fn v(&self) -> &Poly<F> {
        &self.v
    }

    /// Whether this is the neutral element.
    pub fn is_zero(&self) -> bool {
        degree(&self.u) == 0
    }

    /// The reduced divisor of degree zero in the class.
    ///
    /// # Errors
    /// An implementation of [`FunctionField`](crate::FunctionField) fails.
    pub fn divisor(&self) -> Result<Divisor<F>, CurveError> {
        let curve = &self.jacobian.curve;
        let graph = curve.y() - Function::integral(curve.algebra(), vec![self.v.clone()]);
        let mut terms = vec![(curve.infinity()?, -(degree(&self.u) as i64))];
        for (prime, multiplicity) in self.u.factor() {
            let places = curve.zeros_above(&BasePlace::Finite(prime), &graph)?;
            terms.extend(places.into_iter().map(|place| (place, multiplicity as i64)));
        }
        Ok(terms.into_iter().collect())
    }
}

impl<F: Field> Add for &DivisorClass<F> {
    type Output = DivisorClass<F>;

    fn add(self, other: Self) -> DivisorClass<F> {
        let jacobian = &self.jacobian;
        assert!(
            *jacobian == other.jacobian,
            "classes of two curves: {} and {}",
            jacobian.curve,
            other.jacobian.curve
        );
        let (u1, v1, u2, v2) = (&self.u, &self.v, &other.u, &other.v);
        let (common, e1, e2) = u1.xgcd(u2);
        let (d, c1, c2) = common.xgcd(&(v1 + v2 + jacobian.h()));
        let v = c1 * (e1 * u1 * v2 + e2 * u2 * v1) + c2 * (v1 * v2 - jacobian.minus_f());
        jacobian.reduce(quotient(&(u1 * u2), &(&d * &d)), quotient(&v, &d))
    }
}

impl<F: Field> Neg for &DivisorClass<F> {
    type Output = DivisorClass<F>;

    fn neg(self) -> DivisorClass<F> {
        self.jacobian.reduce(self.u.clone(), -(&self.v + self.jacobian.h()))
    }
}

impl<F: Field> Mul<i64> for &DivisorClass<F> {
    type Output = DivisorClass<F>;

    fn mul(self, factor: i64) -> DivisorClass<F> {
        match factor {
            0 => self.jacobian.zero(),
            1.. => power(self, factor.unsigned_abs(), |a, b| a.add(b)),
            _ => power(&-self, factor.unsigned_abs(), |a, b| a.add(b)),
        }
    }
}

impl<F: Field> Mul<i64> for DivisorClass<F> {
    type Output = Self;

    fn mul(self, factor: i64) -> Self {
        &self * factor
    }
}

additive_group!(DivisorClass);

impl<F: Field> Hash for DivisorClass<F> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.u, &self.v).hash(state);
    }
}

impl<F: Field> fmt::Display for DivisorClass<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [u, v] = [&self.u, &self.v].map(|poly| format_in(poly, "x"));
        write!(formatter, "[{u}, {v}]")
    }
}
debug_as_display!(DivisorClass);
