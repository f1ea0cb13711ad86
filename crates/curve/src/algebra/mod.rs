//! A function field as an algebra over `F(x)`.

pub(crate) mod equation;
pub(crate) mod function;

use std::fmt;
use std::sync::Arc;

use agcodes_field::Field;
use agcodes_polymat::{Auto, Poly, PolyMatrix, Reducer, TermOrder, WeakPopov};

use crate::algebra::equation::{Equation, y_derivative};
use crate::error::{CurveError, check_limit};
use crate::limits::{MAX_GENERAL_DEGREE_PRODUCT, MAX_GENERAL_MODEL_SIZE};
use crate::support::{
    common_factor, convolve, debug_as_display, degree, gcd, nonzero, prime_factors,
};

/// The algebra `F(x)[y] / (f)` of a plane equation: a cheap handle that functions and places share.
///
/// Here `x` is the *separating variable*: the first variable of the equation, unless the equation
/// is inseparable in `y`, in which case the two are exchanged. Functions have coordinates in
/// `1, θ, …, θ^(N-1)`, where `θ` is `y` times the leading coefficient of `f`, and so is integral
/// over `F[x]`.
#[derive(Clone)]
pub struct Algebra<F: Field>(Arc<Parts<F>>);

struct Parts<F: Field> {
    equation: Equation<F>,
    swapped: bool,
    model: Equation<F>,
    minimal_polynomial: Vec<Poly<F>>,
    singular_primes: Vec<Poly<F>>,
}

impl<F: Field> Algebra<F> {
    /// The algebra of `equation`. Whether it is a field is decided by [`Curve::new`](crate::Curve::new).
    ///
    /// Finding the singular points costs one reduction of a `2N × N` polynomial matrix.
    ///
    /// # Errors
    /// The equation has a repeated factor, a factor in one variable or an inseparable factor, or
    /// is past [`MAX_GENERAL_DEGREE_PRODUCT`] or [`MAX_GENERAL_MODEL_SIZE`].
    pub fn new(equation: Equation<F>) -> Result<Self, CurveError> {
        let is_inseparable =
            |f: &Equation<F>| y_derivative(f.coefficients()).iter().all(Poly::is_zero);
        let swapped = is_inseparable(&equation);
        let model = if swapped { equation.transposed() } else { equation.clone() };
        if swapped && is_inseparable(&model) {
            return Err(CurveError::NotSquarefree(equation.to_string()));
        }
        let (field, coefficients) = (model.field(), model.coefficients());
        let n = model.y_degree();
        let is_plainly_smooth =
            nonzero(&y_derivative(coefficients)).all(|(j, c)| j + degree(c) == 0);
        if !has_cab_shape(&model) || !(is_plainly_smooth || n <= 2) {
            check_general_size(&model)?;
        }
        let mut minimal_polynomial = vec![Poly::one(field); n + 1];
        let mut scale = Poly::one(field);
        for j in (0..n).rev() {
            minimal_polynomial[j] = &coefficients[j] * &scale;
            scale = &scale * &coefficients[n];
        }
        let content = common_factor(&coefficients[n], coefficients);
        let mut parts =
            Parts { equation, swapped, model, minimal_polynomial, singular_primes: Vec::new() };
        if degree(&content) > 0 {
            return Err(parts.reducible());
        }
        if !is_plainly_smooth || degree(&scale) > 0 {
            parts.singular_primes = parts.find_singular_primes()?;
        }
        Ok(Self(Arc::new(parts)))
    }

    /// The field of constants.
    pub fn field(&self) -> &F {
        self.0.model.field()
    }

    /// The equation, in the variables in which it was given.
    pub fn equation(&self) -> &Equation<F> {
        &self.0.equation
    }

    /// The dimension `N` over `F(x)`.
    pub fn degree(&self) -> usize {
        self.0.model.y_degree()
    }

    /// Whether the separating variable is the `y` of the equation.
    pub fn is_swapped(&self) -> bool {
        self.0.swapped
    }

    /// The coefficients of the monic minimal polynomial of `θ`, lowest first.
    pub fn minimal_polynomial(&self) -> &[Poly<F>] {
        &self.0.minimal_polynomial
    }

    /// The equation with the separating variable first.
    pub(crate) fn model(&self) -> &Equation<F> {
        &self.0.model
    }

    /// `θ / y`.
    pub(crate) fn leading_coefficient(&self) -> &Poly<F> {
        &self.0.model.coefficients()[self.degree()]
    }

    /// The primes above which `F[x][θ]` is not integrally closed.
    pub(crate) fn singular_primes(&self) -> &[Poly<F>] {
        &self.0.singular_primes
    }

    /// Converts a pair between the order of the equation and that of the model.
    pub(crate) fn orient<T>(&self, first: T, second: T) -> (T, T) {
        if self.0.swapped { (second, first) } else { (first, second) }
    }

    /// The least `c` for which `θ / x^c` is integral at infinity.
    pub(crate) fn slope(&self) -> usize {
        slope(self.model())
    }

    pub(crate) fn reducible(&self) -> CurveError {
        self.0.reducible()
    }

    /// The `N` coordinates of a polynomial in `θ`.
    pub(crate) fn reduce(&self, polynomial: Vec<Poly<F>>) -> Vec<Poly<F>> {
        self.0.reduce(polynomial)
    }

    pub(crate) fn multiply(&self, a: &[Poly<F>], b: &[Poly<F>]) -> Vec<Poly<F>> {
        self.reduce(convolve(self.field(), a, b))
    }

    /// The coordinates of `a, a θ, …, a θ^(N-1)`.
    pub(crate) fn multiples(&self, a: &[Poly<F>]) -> Vec<Vec<Poly<F>>> {
        self.0.multiples(a)
    }

    /// The norm to `F[x]` of the function with coordinates `a`.
    pub(crate) fn norm(&self, a: &[Poly<F>]) -> Poly<F> {
        if a[1..].iter().all(Poly::is_zero) {
            return a[0].pow(self.degree() as _);
        }
        matrix(self.field(), self.multiples(a)).determinant().expect("the matrix is square")
    }
}

impl<F: Field> Parts<F> {
    fn reducible(&self) -> CurveError {
        CurveError::Reducible {
            equation: self.equation.to_string(),
            order: self.model.field().order(),
        }
    }

    fn reduce(&self, mut polynomial: Vec<Poly<F>>) -> Vec<Poly<F>> {
        let n = self.model.y_degree();
        while polynomial.len() > n {
            let top = polynomial.pop().expect("it is longer than N");
            if !top.is_zero() {
                let offset = polynomial.len() - n;
                for (j, c) in nonzero(&self.minimal_polynomial[..n]) {
                    polynomial[offset + j] -= &(&top * c);
                }
            }
        }
        polynomial.resize(n, Poly::zero(self.model.field()));
        polynomial
    }

    fn multiples(&self, a: &[Poly<F>]) -> Vec<Vec<Poly<F>>> {
        let times_theta = |row: &Vec<Poly<F>>| {
            let shifted =
                std::iter::once(Poly::zero(self.model.field())).chain(row.iter().cloned());
            Some(self.reduce(shifted.collect()))
        };
        std::iter::successors(Some(self.reduce(a.to_vec())), times_theta)
            .take(self.model.y_degree())
            .collect()
    }

    /// The primes of the norm of the ideal that the two partial derivatives generate.
    fn find_singular_primes(&self) -> Result<Vec<Poly<F>>, CurveError> {
        let (field, n) = (self.model.field(), self.model.y_degree());
        let shift: Vec<i64> = (0..n).map(|j| (j * slope(&self.model)) as i64).collect();
        let order = TermOrder::shifted(&shift);
        let different =
            reduce_rows(field, self.multiples(&y_derivative(&self.minimal_polynomial)), &order);
        let by_x: Vec<_> = self.minimal_polynomial.iter().map(Poly::derivative).collect();
        let rows = (0..different.rank()).map(|i| different.matrix().row(i).to_vec());
        let jacobian = reduce_rows(field, rows.chain(self.multiples(&by_x)).collect(), &order);
        if jacobian.rank() < n {
            return Err(CurveError::NotSquarefree(self.equation.to_string()));
        }
        if different.rank() < n {
            return Err(self.reducible());
        }
        Ok(prime_factors(&jacobian.matrix().determinant()?))
    }
}

/// Whether `y^a` and `x^b`, with `a` and `b` coprime, outweigh every other term.
pub(crate) fn has_cab_shape<F: Field>(equation: &Equation<F>) -> bool {
    let (a, b) = (equation.y_degree(), degree(&equation.coefficients()[0]));
    gcd(a, b) == 1 && nonzero(equation.coefficients()).all(|(j, c)| a * degree(c) + b * j <= a * b)
}

fn slope<F: Field>(equation: &Equation<F>) -> usize {
    let (n, coefficients) = (equation.y_degree(), equation.coefficients());
    let scaled_degree = |j: usize, c| degree(c) + (n - 1 - j) * degree(&coefficients[n]);
    nonzero(&coefficients[..n]).map(|(j, c)| scaled_degree(j, c).div_ceil(n - j)).max().unwrap_or(0)
}

pub(crate) fn check_general_size<F: Field>(equation: &Equation<F>) -> Result<(), CurveError> {
    let (n, what) = (equation.y_degree(), "the product of the equation's degrees in x and y");
    check_limit(what, equation.x_degree() * n, MAX_GENERAL_DEGREE_PRODUCT)?;
    let what = "the size of the equation's integral model (try exchanging x and y)";
    check_limit(what, n * n * slope(equation), MAX_GENERAL_MODEL_SIZE)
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
    Auto.reduce(&matrix(field, rows), order).expect("the order has one weight for each column")
}

impl<F: Field> PartialEq for Algebra<F> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.field() == other.field() && self.equation() == other.equation())
    }
}

impl<F: Field> Eq for Algebra<F> {}

impl<F: Field> fmt::Display for Algebra<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} over GF({})", self.equation(), self.field().order())
    }
}
debug_as_display!(Algebra);
