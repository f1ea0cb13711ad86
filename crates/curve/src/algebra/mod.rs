//! A function field as an algebra over `F(x)`.

pub(crate) mod equation;
mod fraction;
pub(crate) mod function;
mod interpret;
pub(crate) mod level;
pub(crate) mod names;
pub(crate) mod polynomial;
pub(crate) mod reading;
mod setup;

use std::fmt;
use std::sync::Arc;

use agcodes_field::Field;
use agcodes_polymat::{
    Alekhnovich, MuldersStorjohann, Poly, PolyMatrix, Reducer, TermOrder, WeakPopov,
};

use self::equation::Equation;
use self::level::Level;
use self::names::Names;
use self::polynomial::{ByLabel, Polynomial};
pub(crate) use self::setup::has_cab_shape;
use crate::error::CurveError;
use crate::support::{debug_as_display, max_degree};

/// Rows of up to this many coefficients, or entries of up to [`SHORT_ENTRY`], are reduced by Mulders
/// and Storjohann's steps, and longer ones by Alekhnovich's recursion on the same steps. No other
/// reducer may serve: a reduced basis is not unique, and is the encoder of stored codes.
const SHORT_ROW: usize = 3000;
const SHORT_ENTRY: usize = 256;

/// The algebra `F(x)[y_1, …, y_k] / (f_1, …, f_k)` of a triangular set of equations, or of one plane
/// equation: a cheap handle that functions and places share.
///
/// Here `x` is the *separating variable*: the first variable, unless a plane equation is
/// inseparable in `y`, in which case the two are exchanged. Each `θ_i` is `y_i` times a polynomial
/// in `x` that makes it integral over `F[x]`. Functions have coordinates in the `N` monomials
/// `θ_1^(e_1) ⋯ θ_k^(e_k)`, where `e_i` is below the degree of `f_i` in `y_i` and `e_1` varies
/// fastest. On a plane curve, `θ` is `y` times the leading coefficient of the equation.
#[derive(Clone)]
pub struct Algebra<F: Field>(Arc<Parts<F>>);

struct Parts<F: Field> {
    names: Names,
    /// The first equation as it was given, and with the separating variable first.
    first: Equation<F>,
    model: Equation<F>,
    swapped: bool,
    /// All equations, with the separating variable first.
    relations: Vec<Polynomial>,
    levels: Vec<Level<F>>,
    /// The maximal minors of the Jacobian matrix of the minimal polynomials: a multiple of
    /// `(dx, dθ_1, …, dθ_k)` that vanishes at the singular points alone.
    tangent: Vec<Vec<Poly<F>>>,
    singular_primes: Vec<Poly<F>>,
    special_primes: Vec<Poly<F>>,
}

impl<F: Field> Algebra<F> {
    /// The field of constants.
    pub fn field(&self) -> &F {
        self.0.model.field()
    }

    /// The equation, in the variables in which it was given, unless there are several.
    pub fn plane_equation(&self) -> Option<&Equation<F>> {
        (self.levels().len() == 1).then_some(&self.0.first)
    }

    /// The equations as text that reads back, or the word `line`.
    pub fn equations(&self) -> Vec<String> {
        let mut equations = vec![self.0.first.to_string()];
        for relation in &self.0.relations[1..] {
            equations
                .push(relation.format_equation(&self.0.names.variables, &ByLabel(self.field())));
        }
        equations
    }

    /// The names of the variables, in the order of a point's coordinates. The line has only one.
    pub fn variable_names(&self) -> &[String] {
        let names = &self.0.names.variables;
        if self.is_line() { &names[..1] } else { names }
    }

    /// The dimension `N` over `F(x)`.
    pub fn degree(&self) -> usize {
        level::rank(self.levels())
    }

    /// Whether the separating variable is the `y` of the equation.
    pub fn is_swapped(&self) -> bool {
        self.0.swapped
    }

    pub(crate) fn is_line(&self) -> bool {
        self.plane_equation().is_some_and(Equation::is_line)
    }

    pub(crate) fn first_equation(&self) -> &Equation<F> {
        &self.0.first
    }

    /// The first equation with the separating variable first.
    pub(crate) fn model(&self) -> &Equation<F> {
        &self.0.model
    }

    /// The equations with the separating variable first.
    pub(crate) fn relations(&self) -> &[Polynomial] {
        &self.0.relations
    }

    pub(crate) fn levels(&self) -> &[Level<F>] {
        &self.0.levels
    }

    pub(crate) fn separating_name(&self) -> &str {
        &self.0.names.variables[self.oriented(0)]
    }

    /// Primes that include all those above which the ring of the `θ` is not integrally closed. On a
    /// plane curve there are no others.
    pub(crate) fn singular_primes(&self) -> &[Poly<F>] {
        &self.0.singular_primes
    }

    /// The singular primes, and those above which a leading coefficient may vanish. Every rational
    /// place above another prime is a nonsingular affine point.
    pub(crate) fn special_primes(&self) -> &[Poly<F>] {
        &self.0.special_primes
    }

    /// Converts the position of a variable between the order of the equations and that of the model.
    pub(crate) fn oriented(&self, index: usize) -> usize {
        index ^ usize::from(self.0.swapped)
    }

    /// The power of `x` by which the monomial with this index is integral at infinity.
    pub(crate) fn growth(&self, index: usize) -> usize {
        level::growth(self.levels(), index)
    }

    pub(crate) fn tangent(&self) -> &[Vec<Poly<F>>] {
        &self.0.tangent
    }

    /// The product of the derivatives of the minimal polynomials of the `θ`.
    pub(crate) fn different(&self) -> &[Poly<F>] {
        &self.0.tangent[0]
    }

    /// The last equation, which is to blame if the levels below it make a curve.
    pub(crate) fn last_equation(&self) -> String {
        self.equations().pop().expect("there is an equation")
    }

    pub(crate) fn reducible(&self) -> CurveError {
        CurveError::Reducible { equation: self.last_equation(), order: self.field().order() }
    }

    /// Coordinates that end with a one at `index`.
    pub(crate) fn unit_vector(&self, index: usize) -> Vec<Poly<F>> {
        let mut coordinates = vec![Poly::zero(self.field()); index];
        coordinates.push(Poly::one(self.field()));
        coordinates
    }

    /// The coordinates of the `θ` of one level.
    pub(crate) fn theta(&self, level: usize) -> Vec<Poly<F>> {
        let mut theta = self.unit_vector(self.levels()[level].stride);
        level::reduce(&self.levels()[..=level], &mut theta);
        self.reduce(theta)
    }

    /// The `N` coordinates of a polynomial in the last `θ`.
    pub(crate) fn reduce(&self, mut polynomial: Vec<Poly<F>>) -> Vec<Poly<F>> {
        level::reduce(self.levels(), &mut polynomial);
        polynomial
    }

    pub(crate) fn multiply(&self, a: &[Poly<F>], b: &[Poly<F>]) -> Vec<Poly<F>> {
        let mut product = vec![Poly::zero(self.field()); self.degree()];
        level::add_product(self.levels(), &mut product, a, b);
        product
    }

    pub(crate) fn partial_derivative(&self, a: &[Poly<F>], level: usize) -> Vec<Poly<F>> {
        level::partial_derivative(self.levels(), a, level)
    }

    /// The coordinates of `a` times each monomial.
    pub(crate) fn multiples(&self, a: &[Poly<F>]) -> Vec<Vec<Poly<F>>> {
        let mut rows = vec![a.to_vec()];
        for level in self.levels() {
            let theta = self.unit_vector(level.stride);
            for index in 0..level.stride * (level.degree - 1) {
                rows.push(self.multiply(&rows[index], &theta));
            }
        }
        rows
    }

    /// The norm to `F[x]` of the function with coordinates `a`.
    pub(crate) fn norm(&self, a: &[Poly<F>]) -> Poly<F> {
        if a[1..].iter().all(Poly::is_zero) {
            return a[0].pow(self.degree() as _);
        }
        matrix(self.field(), self.multiples(a)).determinant().expect("the matrix is square")
    }
}

/// The matrix with the given rows, which are equally long.
pub(crate) fn matrix<F: Field>(field: &F, rows: Vec<Vec<Poly<F>>>) -> PolyMatrix<F> {
    PolyMatrix::from_rows(field, rows).expect("the rows are equally long")
}

/// A weak Popov basis of the module that `rows` generate.
pub(crate) fn reduce_rows<F: Field>(
    field: &F,
    rows: Vec<Vec<Poly<F>>>,
    order: &TermOrder,
) -> WeakPopov<F> {
    let entry = rows.iter().map(|row| max_degree(row)).max().unwrap_or(0) + 1;
    let rows = matrix(field, rows);
    let reduced = if entry <= SHORT_ENTRY || entry * rows.column_count() <= SHORT_ROW {
        MuldersStorjohann.reduce(&rows, order)
    } else {
        Alekhnovich.reduce(&rows, order)
    };
    reduced.expect("the order has one weight for each column")
}

impl<F: Field> PartialEq for Algebra<F> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.field() == other.field()
                && self.0.first == other.0.first
                && self.0.relations[1..] == other.0.relations[1..])
    }
}

impl<F: Field> Eq for Algebra<F> {}

impl<F: Field> fmt::Display for Algebra<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} over GF({})", self.equations().join(", "), self.field().order())
    }
}
debug_as_display!(Algebra);
