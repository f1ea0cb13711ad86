//! Places of a function field, and of `F(x)` below it.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use agcodes_field::{Field, Matrix};
use agcodes_polymat::Poly;

use crate::algebra::Algebra;
use crate::algebra::equation::format_in;
use crate::algebra::polynomial::ByLabel;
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
/// | `(3,5)` | The nonsingular affine rational point with these labels; `(3)` on the line, `(3,5,1)` with two equations |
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
        coordinates: [F::Element; 2],
        ramification: u32,
    },
    /// The same with more coordinates.
    Tuple(Arc<(Vec<F::Element>, u32)>),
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
    /// The place at the point `(x, y)` of a plane equation, or `None` if that point is singular.
    ///
    /// # Errors
    /// The point is not on the curve, or the curve has several equations.
    pub fn at_point(
        algebra: &Algebra<F>,
        x: F::Element,
        y: F::Element,
    ) -> Result<Option<Self>, CurveError> {
        let mut point = [x, y];
        check_point(algebra, &point)?;
        point.swap(0, algebra.oriented(0));
        Ok(Self::on_model(algebra, point))
    }

    /// The place at a point of a plane model, unless it is singular.
    pub(crate) fn on_model(algebra: &Algebra<F>, [x, y]: [F::Element; 2]) -> Option<Self> {
        let (field, model) = (algebra.field(), algebra.model());
        let around = model.fibre(x).taylor_shift(y);
        let ramification = around.coefficients().iter().position(|&c| !field.is_zero(c))?;
        let is_smooth = ramification == 1 || is_smooth(algebra, &[x, y]);
        is_smooth.then(|| Self::smooth(algebra, &[x, y], ramification))
    }

    /// The place at a point of the model that is known to be nonsingular.
    pub(crate) fn smooth(algebra: &Algebra<F>, point: &[F::Element], ramification: usize) -> Self {
        let ramification = ramification as u32;
        let kind = match *point {
            [x, y] => Kind::Point { coordinates: [x, y], ramification },
            _ => Kind::Tuple(Arc::new((point.to_vec(), ramification))),
        };
        Self { algebra: algebra.clone(), kind }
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
            Kind::Numbered(numbered) => Some(numbered),
            _ => None,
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
            Kind::Tuple(tuple) => tuple.1 as usize,
            Kind::Numbered(place) => place.ramification,
        }
    }

    /// The place of `F(x)` below it.
    pub fn base(&self) -> BasePlace<F> {
        match self.as_numbered() {
            None => BasePlace::at(self.algebra.field(), self.model_point()[0]),
            Some(place) => place.base.clone(),
        }
    }

    /// Its position among the places above its base, unless it has [`coordinates`](Self::coordinates).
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
        match self.as_numbered() {
            None => Some(self.model_point()[0]),
            Some(place) => place.base.value().filter(|_| place.degree == 1),
        }
    }

    /// Its coordinates in a plane equation, if it is a nonsingular affine rational point. On the
    /// line, the second is zero. On a curve with several equations, use [`Place::coordinates`].
    pub fn point(&self) -> Option<(F::Element, F::Element)> {
        let Kind::Point { coordinates, .. } = self.kind else { return None };
        Some((coordinates[self.algebra.oriented(0)], coordinates[self.algebra.oriented(1)]))
    }

    /// Its coordinates as its name shows them, if it is a nonsingular affine rational point: one
    /// for each variable, and so only `x` on the line.
    pub fn coordinates(&self) -> Option<Vec<F::Element>> {
        let count = self.algebra.variable_names().len();
        let coordinate = |i| self.model_point()[self.algebra.oriented(i)];
        self.is_point().then(|| (0..count).map(coordinate).collect())
    }

    /// Whether it is a nonsingular affine rational point.
    pub(crate) fn is_point(&self) -> bool {
        self.as_numbered().is_none()
    }

    /// Its coordinates with the separating variable first. Only a point has any.
    pub(crate) fn model_point(&self) -> &[F::Element] {
        match &self.kind {
            Kind::Point { coordinates, .. } => coordinates,
            Kind::Tuple(tuple) => &tuple.0,
            Kind::Numbered(_) => &[],
        }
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
        let (field, own, others) = (self.algebra.field(), self.model_point(), other.model_point());
        for i in (0..own.len().min(others.len())).map(|i| self.algebra.oriented(i)) {
            if own[i] != others[i] {
                return field.label(own[i]).cmp(&field.label(others[i]));
            }
        }
        self.number().cmp(&other.number())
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
            let point = self.coordinates().expect("a place without a number is a point");
            return formatter.write_str(&format_point(self.algebra.field(), &point, ","));
        };
        let (number, x) = (place.index + 1, self.algebra.separating_name());
        match (place.pole, place.base.prime()) {
            (Some(Pole::Only), _) => formatter.write_str("inf"),
            (Some(Pole::Among(index)), _) => write!(formatter, "inf_{}", index + 1),
            (None, None) => write!(formatter, "place(1/{x}, {number})"),
            (None, Some(prime)) => write!(formatter, "place({}, {number})", format_in(prime, x)),
        }
    }
}
debug_as_display!(Place);

/// The labels of the coordinates, in brackets.
pub(crate) fn format_point<F: Field>(field: &F, point: &[F::Element], separator: &str) -> String {
    let labels: Vec<_> = point.iter().map(|&c| field.label(c).to_string()).collect();
    format!("({})", labels.join(separator))
}

/// Refuses a point, in the order of the equations, that does not satisfy them.
pub(crate) fn check_point<F: Field>(
    algebra: &Algebra<F>,
    point: &[F::Element],
) -> Result<(), CurveError> {
    let (field, relations) = (algebra.field(), algebra.relations());
    let name = || format_point(field, point, ",");
    if point.len() != relations.len() + 1 {
        let names = algebra.variable_names().join(",");
        return Err(CurveError::Malformed(format!(
            "the point {} is not of the form ({names})",
            name()
        )));
    }
    let is_on_curve = field.is_zero(algebra.first_equation().evaluate(point[0], point[1]))
        && relations[1..].iter().all(|relation| field.is_zero(relation.value(field, point)));
    if is_on_curve { Ok(()) } else { Err(CurveError::NotOnCurve(name())) }
}

/// Whether the Jacobian matrix of the equations has full rank at a point of the model.
pub(crate) fn is_smooth<F: Field>(algebra: &Algebra<F>, point: &[F::Element]) -> bool {
    let (field, relations) = (algebra.field(), algebra.relations());
    let entry = |i: usize, j| relations[i].derivative(j, &ByLabel(field)).value(field, point);
    Matrix::from_fn(field, relations.len(), point.len(), entry).rank() == relations.len()
}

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
