//! Places of a function field, and of `F(x)` below it.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use agcodes_field::Field;
use agcodes_polymat::Poly;

use crate::algebra::Algebra;
use crate::algebra::equation::format_polynomial;
use crate::error::CurveError;
use crate::support::{debug_as_display, degree};

/// A place of the rational function field `F(x)`. There are no other kinds, so it can be matched in full.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BasePlace<F: Field> {
    /// The zero of a monic irreducible polynomial.
    Finite(Poly<F>),
    /// The pole of `x`.
    Infinity,
}

impl<F: Field> BasePlace<F> {
    /// The zero of `x - value`.
    pub fn at(field: &F, value: F::Element) -> Self {
        Self::Finite(Poly::new(field, vec![field.neg(value), field.one()]))
    }

    /// The degree of its residue field over `F`.
    pub fn degree(&self) -> usize {
        self.prime().map_or(1, degree)
    }

    /// Its polynomial, unless it is infinite.
    pub fn prime(&self) -> Option<&Poly<F>> {
        match self {
            Self::Finite(prime) => Some(prime),
            Self::Infinity => None,
        }
    }

    /// The value of `x`, if its polynomial is `x` minus a constant.
    pub fn value(&self) -> Option<F::Element> {
        self.prime()
            .filter(|prime| degree(prime) == 1 && prime.coefficient(1) == prime.field().one())
            .map(|prime| prime.field().neg(prime.coefficient(0)))
    }
}

impl<F: Field> Ord for BasePlace<F> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.prime().is_none(), self.prime()).cmp(&(other.prime().is_none(), other.prime()))
    }
}

impl<F: Field> PartialOrd for BasePlace<F> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<F: Field> Hash for BasePlace<F> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.prime().hash(state);
    }
}

/// The places of `primes`, and then infinity.
pub(crate) fn with_infinity<F: Field>(
    primes: impl IntoIterator<Item = Poly<F>>,
) -> impl Iterator<Item = BasePlace<F>> {
    primes.into_iter().map(BasePlace::Finite).chain([BasePlace::Infinity])
}

/// A place of a curve: a point of its nonsingular model, together with its conjugates.
///
/// Every place has a name, which it prints and [`Curve::parse_place`](crate::Curve::parse_place) reads:
///
/// | Name | Place |
/// |---|---|
/// | `(3,5)` | The nonsingular affine rational point with these labels; `(3)` on the line |
/// | `inf` | The pole of `x`, if there is only one and it is rational |
/// | `inf_2` | Otherwise, the second pole of `x` |
/// | `place(x^2 + 1, 2)` | The second place above a prime of `F[x]` |
///
/// Points sort first, by their labels, and poles of the separating variable last.
#[derive(Clone)]
pub struct Place<F: Field> {
    algebra: Algebra<F>,
    kind: Kind<F>,
}

#[derive(Clone)]
enum Kind<F: Field> {
    /// A nonsingular affine rational point, with the separating variable first.
    Point {
        x: F::Element,
        y: F::Element,
        ramification: u32,
    },
    Numbered(Arc<Numbered<F>>),
}

#[derive(Clone)]
struct Numbered<F: Field> {
    base: BasePlace<F>,
    index: usize,
    degree: usize,
    ramification: usize,
    pole: Option<Pole>,
}

/// How a pole of the equation's `x` is named.
#[derive(Clone, Copy)]
pub(crate) enum Pole {
    Only,
    Among(usize),
}

impl<F: Field> Place<F> {
    /// The place at the point `(x, y)` of the equation, or `None` if that point is singular.
    ///
    /// # Errors
    /// The point is not on the curve.
    pub fn at_point(
        algebra: &Algebra<F>,
        x: F::Element,
        y: F::Element,
    ) -> Result<Option<Self>, CurveError> {
        let field = algebra.field();
        if !field.is_zero(algebra.equation().evaluate(x, y)) {
            return Err(CurveError::NotOnCurve { x: field.label(x), y: field.label(y) });
        }
        let (x, y) = algebra.orient(x, y);
        Ok(Self::on_model(algebra, x, y))
    }

    /// The place at a point of the model, unless it is singular.
    pub(crate) fn on_model(algebra: &Algebra<F>, x: F::Element, y: F::Element) -> Option<Self> {
        let (field, model) = (algebra.field(), algebra.model());
        let around = model.fibre(x).taylor_shift(y);
        let ramification = around.coefficients().iter().position(|&c| !field.is_zero(c))?;
        let by_x = || {
            Poly::new(
                field,
                model.coefficients().iter().map(|c| c.derivative().evaluate(x)).collect(),
            )
        };
        let is_singular = ramification > 1 && field.is_zero(by_x().evaluate(y));
        (!is_singular).then(|| Self::smooth(algebra, x, y, ramification))
    }

    /// The place at a point of the model that is known to be nonsingular.
    pub(crate) fn smooth(
        algebra: &Algebra<F>,
        x: F::Element,
        y: F::Element,
        ramification: usize,
    ) -> Self {
        Self {
            algebra: algebra.clone(),
            kind: Kind::Point { x, y, ramification: ramification as u32 },
        }
    }

    /// The place at position `index`, counted from 0, in the list of the places above `base`.
    ///
    /// This is for implementers of [`FunctionField`](crate::FunctionField), for every place that
    /// [`Place::at_point`] does not give. The arguments are taken on trust, and
    /// [`check_function_field`](crate::check_function_field) tests them.
    pub fn numbered(
        algebra: &Algebra<F>,
        base: BasePlace<F>,
        index: usize,
        degree: usize,
        ramification: usize,
    ) -> Self {
        let pole = (base == BasePlace::Infinity && !algebra.is_swapped()).then(|| {
            if ramification == algebra.degree() { Pole::Only } else { Pole::Among(index) }
        });
        let numbered = Numbered { base, index, degree, ramification, pole };
        Self { algebra: algebra.clone(), kind: Kind::Numbered(Arc::new(numbered)) }
    }

    pub(crate) fn name_as_pole(&mut self, pole: Pole) {
        if let Kind::Numbered(numbered) = &mut self.kind {
            Arc::make_mut(numbered).pole = Some(pole);
        }
    }

    fn as_numbered(&self) -> Option<&Numbered<F>> {
        match &self.kind {
            Kind::Point { .. } => None,
            Kind::Numbered(numbered) => Some(numbered),
        }
    }

    /// The algebra of its curve.
    pub fn algebra(&self) -> &Algebra<F> {
        &self.algebra
    }

    /// The degree of its residue field over `F`.
    pub fn degree(&self) -> usize {
        self.as_numbered().map_or(1, |place| place.degree)
    }

    /// Its ramification index over `F(x)`.
    pub fn ramification(&self) -> usize {
        match &self.kind {
            Kind::Point { ramification, .. } => *ramification as usize,
            Kind::Numbered(place) => place.ramification,
        }
    }

    /// The place of `F(x)` below it.
    pub fn base(&self) -> BasePlace<F> {
        match &self.kind {
            Kind::Point { x, .. } => BasePlace::at(self.algebra.field(), *x),
            Kind::Numbered(place) => place.base.clone(),
        }
    }

    /// Its position among the places above its base, unless it is a [`point`](Self::point).
    pub fn index(&self) -> Option<usize> {
        self.as_numbered().map(|place| place.index)
    }

    /// Whether it is a pole of the separating variable.
    pub fn is_infinite(&self) -> bool {
        self.as_numbered().is_some_and(|place| place.base == BasePlace::Infinity)
    }

    /// The value of the separating variable, if the place is finite and rational. That is the
    /// `x` of the equation unless its algebra [is swapped](Algebra::is_swapped).
    pub fn base_value(&self) -> Option<F::Element> {
        match &self.kind {
            Kind::Point { x, .. } => Some(*x),
            Kind::Numbered(place) => place.base.value().filter(|_| place.degree == 1),
        }
    }

    /// Its coordinates in the equation, if it is a nonsingular affine rational point. On the line,
    /// the second is zero.
    pub fn point(&self) -> Option<(F::Element, F::Element)> {
        self.model_point().map(|(x, y)| self.algebra.orient(x, y))
    }

    /// Its coordinates as its name shows them, if it is a nonsingular affine rational point: one
    /// for each variable, and so only `x` on the line.
    pub fn coordinates(&self) -> Option<Vec<F::Element>> {
        let (x, y) = self.point()?;
        Some(if self.algebra.equation().is_line() { vec![x] } else { vec![x, y] })
    }

    /// [`Place::point`] with the separating variable first.
    pub(crate) fn model_point(&self) -> Option<(F::Element, F::Element)> {
        match self.kind {
            Kind::Point { x, y, .. } => Some((x, y)),
            Kind::Numbered(_) => None,
        }
    }

    fn labels(&self) -> Option<(u64, u64)> {
        let field = self.algebra.field();
        self.point().map(|(x, y)| (field.label(x), field.label(y)))
    }

    fn number(&self) -> Option<(&BasePlace<F>, usize)> {
        self.as_numbered().map(|place| (&place.base, place.index))
    }
}

impl<F: Field> PartialEq for Place<F> {
    fn eq(&self, other: &Self) -> bool {
        self.model_point() == other.model_point()
            && self.algebra == other.algebra
            && self.number() == other.number()
    }
}

impl<F: Field> Eq for Place<F> {}

impl<F: Field> Ord for Place<F> {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.algebra != other.algebra {
            // Places of two curves must stay apart in a divisor, so that the mistake is caught.
            let key = |place: &Self| {
                (place.algebra.to_string(), place.algebra.field().modulus().to_vec())
            };
            return key(self).cmp(&key(other));
        }
        (self.number(), self.labels()).cmp(&(other.number(), other.labels()))
    }
}

impl<F: Field> PartialOrd for Place<F> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<F: Field> Hash for Place<F> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.model_point(), self.number()).hash(state);
    }
}

impl<F: Field> fmt::Display for Place<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(place) = self.as_numbered() else {
            let (x, y) = self.labels().expect("a place without a number is a point");
            let is_line = self.algebra.equation().is_line();
            return if is_line {
                write!(formatter, "({x})")
            } else {
                write!(formatter, "({x},{y})")
            };
        };
        let (number, swapped) = (place.index + 1, self.algebra.is_swapped());
        match (place.pole, place.base.prime()) {
            (Some(Pole::Only), _) => formatter.write_str("inf"),
            (Some(Pole::Among(index)), _) => write!(formatter, "inf_{}", index + 1),
            (None, None) => write!(formatter, "place(1/y, {number})"),
            (None, Some(prime)) => {
                write!(
                    formatter,
                    "place({}, {number})",
                    format_polynomial(std::slice::from_ref(prime), swapped)
                )
            }
        }
    }
}
debug_as_display!(Place);

/// The only one of `places` if it is rational, or else an error that names them all.
pub(crate) fn only_rational<F: Field>(
    description: impl FnOnce() -> String,
    mut places: Vec<Place<F>>,
) -> Result<Place<F>, CurveError> {
    if matches!(&places[..], [place] if place.degree() == 1) {
        return Ok(places.remove(0));
    }
    Err(CurveError::AmbiguousPlace { description: description(), places: list(&places) })
}

/// The names of `places` with their degrees.
pub(crate) fn list<F: Field>(places: &[Place<F>]) -> String {
    let names: Vec<_> =
        places.iter().map(|place| format!("{place} of degree {}", place.degree())).collect();
    names.join("; ")
}
