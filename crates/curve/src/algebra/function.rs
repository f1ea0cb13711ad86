//! Elements of a function field.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg};

use agcodes_field::Field;
use agcodes_polymat::{PointSet, Poly, TermOrder};

use super::equation::format_in;
use super::polynomial::{ByLabel, Polynomial, bracketed, format_sum, power_of, push_terms};
use super::{Algebra, matrix};
use crate::error::CurveError;
use crate::support::{
    additive_group, common_factor, debug_as_display, degree, forward_operator, power, quotient,
};

/// A rational function on a curve: coordinates over `F[x]` and a monic denominator, in lowest terms.
///
/// The coordinates refer to the monomial basis of its [`Algebra`]. A product costs about
/// `2N²` polynomial products, and skips zero coordinates.
///
/// ```
/// use agcodes_curve::Curve;
/// use agcodes_field::Field8;
///
/// let curve = Curve::from_equation(&Field8::new(13)?, "y^2 = x^3 + x")?;
/// let slope = curve.y() * curve.x().inverse().unwrap();
/// assert_eq!(slope.to_string(), "y/x");
/// assert_eq!(&slope * &slope, curve.parse_function("x + 1/x")?);
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
///
/// # Panics
/// The operators panic on functions of two different curves.
#[derive(Clone, PartialEq, Eq)]
pub struct Function<F: Field> {
    algebra: Algebra<F>,
    coordinates: Vec<Poly<F>>,
    denominator: Poly<F>,
}

impl<F: Field> Function<F> {
    /// The function with the coordinates `numerator / denominator`. Coordinates past the `N`-th
    /// belong to higher powers of the last `θ`.
    ///
    /// # Errors
    /// The denominator is zero, or a polynomial lies over another field.
    pub fn new(
        algebra: &Algebra<F>,
        numerator: Vec<Poly<F>>,
        denominator: Poly<F>,
    ) -> Result<Self, CurveError> {
        if let Some(other) =
            numerator.iter().chain([&denominator]).find(|c| c.field() != algebra.field())
        {
            return Err(CurveError::Foreign(format!("the polynomial {other}")));
        }
        if denominator.is_zero() {
            return Err(CurveError::Malformed("the denominator of a function is zero".to_owned()));
        }
        Ok(Self::fraction(algebra, numerator, denominator))
    }

    /// [`Function::new`] for valid parts.
    pub(crate) fn fraction(
        algebra: &Algebra<F>,
        numerator: Vec<Poly<F>>,
        mut denominator: Poly<F>,
    ) -> Self {
        let mut coordinates = algebra.reduce(numerator);
        if !denominator.is_one() {
            let leading = denominator.leading_coefficient().expect("a denominator is nonzero");
            let common = common_factor(&denominator, &coordinates).scaled(leading);
            if !common.is_one() {
                coordinates.iter_mut().for_each(|c| *c = quotient(c, &common));
                denominator = quotient(&denominator, &common);
            }
        }
        Self { algebra: algebra.clone(), coordinates, denominator }
    }

    /// The function `Σ numerator[j] θ^j`.
    pub(crate) fn integral(algebra: &Algebra<F>, numerator: Vec<Poly<F>>) -> Self {
        Self::fraction(algebra, numerator, Poly::one(algebra.field()))
    }

    /// The function zero.
    pub fn zero(algebra: &Algebra<F>) -> Self {
        Self::integral(algebra, Vec::new())
    }

    /// The function one.
    pub fn one(algebra: &Algebra<F>) -> Self {
        Self::monomial(algebra, 0)
    }

    /// The monomial of the algebra's basis with this index.
    pub(crate) fn monomial(algebra: &Algebra<F>, index: usize) -> Self {
        Self::integral(algebra, algebra.unit_vector(index))
    }

    /// The variable at this position in the equations.
    pub(crate) fn variable(algebra: &Algebra<F>, index: usize) -> Self {
        match algebra.oriented(index).checked_sub(1) {
            None => Self::integral(algebra, vec![Poly::x(algebra.field())]),
            Some(level) => {
                Self::fraction(algebra, algebra.theta(level), algebra.levels()[level].scale.clone())
            }
        }
    }

    /// The value of a polynomial in the variables.
    pub(crate) fn of_polynomial(algebra: &Algebra<F>, polynomial: &Polynomial) -> Self {
        let Some(last) = polynomial.degrees().iter().rposition(|&degree| degree > 0) else {
            let constant = polynomial.value(algebra.field(), &[]);
            return Self::one(algebra).scaled(constant);
        };
        let variable = Self::variable(algebra, last);
        let coefficients = polynomial.coefficients_of(last);
        let (mut sum, mut exponent) = (Self::zero(algebra), coefficients.len() - 1);
        for (j, coefficient) in coefficients.iter().enumerate().rev() {
            if j == 0 || !coefficient.is_zero() {
                let shifted = &sum * &variable.pow((exponent - j) as u64);
                (sum, exponent) = (&shifted + &Self::of_polynomial(algebra, coefficient), j);
            }
        }
        sum
    }

    /// The product of the derivatives of the minimal polynomials of the `θ`.
    pub(crate) fn different(algebra: &Algebra<F>) -> Self {
        Self::integral(algebra, algebra.different().to_vec())
    }

    /// The algebra in which it lies.
    pub fn algebra(&self) -> &Algebra<F> {
        &self.algebra
    }

    /// The `N` coordinates of the numerator.
    pub fn coordinates(&self) -> &[Poly<F>] {
        &self.coordinates
    }

    /// The monic denominator, a polynomial in the separating variable.
    pub fn denominator(&self) -> &Poly<F> {
        &self.denominator
    }

    /// Whether this is the function zero.
    pub fn is_zero(&self) -> bool {
        self.coordinates.iter().all(Poly::is_zero)
    }

    /// The multiple by a constant.
    pub fn scaled(&self, factor: F::Element) -> Self {
        let numerator = self.coordinates.iter().map(|c| c.scaled(factor)).collect();
        Self::fraction(&self.algebra, numerator, self.denominator.clone())
    }

    /// The multiple whose first printed term has coefficient one.
    pub(crate) fn monic(mut self) -> Self {
        let field = self.algebra.field();
        let leading = self.coordinates.iter().rev().find_map(Poly::leading_coefficient);
        if let Some(scale) = leading.filter(|&c| c != field.one()).and_then(|c| field.inv(c)) {
            self.coordinates.iter_mut().for_each(|c| *c = c.scaled(scale));
        }
        self
    }

    /// The multiple by a polynomial in the separating variable.
    ///
    /// # Panics
    /// The polynomial lies over another field.
    pub fn times(&self, factor: &Poly<F>) -> Self {
        Self::fraction(&self.algebra, self.numerator_times(factor), self.denominator.clone())
    }

    /// The quotient by a nonzero polynomial in the separating variable.
    pub(crate) fn over(&self, divisor: &Poly<F>) -> Self {
        Self::fraction(&self.algebra, self.coordinates.clone(), &self.denominator * divisor)
    }

    /// The quotient by the polynomial of `roots`, at which the denominator does not vanish. Values
    /// there show the common factor, far sooner than a gcd.
    pub(crate) fn over_roots(mut self, roots: &PointSet<F>) -> Self {
        let (field, mut is_common) = (self.algebra.field(), vec![true; roots.points().len()]);
        for coordinate in &self.coordinates {
            if is_common.contains(&true) {
                for (is_common, value) in is_common.iter_mut().zip(roots.evaluate(coordinate)) {
                    *is_common &= field.is_zero(value);
                }
            }
        }
        let common = roots.points().iter().zip(is_common).filter(|pair| pair.1);
        let common = Poly::from_roots(field, &common.map(|pair| *pair.0).collect::<Vec<_>>());
        for coordinate in &mut self.coordinates {
            *coordinate = quotient(coordinate, &common);
        }
        self.denominator = &self.denominator * &quotient(roots.vanishing_polynomial(), &common);
        self
    }

    pub(crate) fn numerator_times(&self, factor: &Poly<F>) -> Vec<Poly<F>> {
        self.coordinates.iter().map(|c| c * factor).collect()
    }

    /// The reciprocal, or `None` for zero. It costs the kernel of `N + 1` polynomial rows.
    pub fn inverse(&self) -> Option<Self> {
        let (algebra, n) = (&self.algebra, self.algebra.degree());
        if self.coordinates[1..].iter().all(Poly::is_zero) {
            let flip = || {
                Self::fraction(algebra, vec![self.denominator.clone()], self.coordinates[0].clone())
            };
            return (!self.is_zero()).then(flip);
        }
        // A relation `g * numerator + d * 1 = 0` gives `1 / numerator = -g / d`.
        let mut rows = algebra.multiples(&self.coordinates);
        rows.push(Self::one(algebra).coordinates);
        let kernel = matrix(algebra.field(), rows).kernel_basis(&TermOrder::unshifted(n + 1));
        let kernel = kernel.expect("the order has one weight for each row");
        let relation = kernel.matrix().row(0);
        let numerator = relation[..n].iter().map(|c| c * &self.denominator).collect();
        (!relation[n].is_zero()).then(|| Self::fraction(algebra, numerator, -&relation[n]))
    }

    /// The power, with `0^0 = 1`. For a negative power, take the [`inverse`](Self::inverse) first.
    pub fn pow(&self, exponent: u64) -> Self {
        if exponent == 0 { Self::one(&self.algebra) } else { power(self, exponent, |a, b| a * b) }
    }

    /// The derivative by the separating variable.
    pub fn derivative(&self) -> Self {
        let algebra = &self.algebra;
        let by_x = self.coordinates.iter().map(Poly::derivative).collect();
        let (mut of_numerator, mut along) = (Self::integral(algebra, by_x), Self::zero(algebra));
        for (level, direction) in algebra.tangent()[1..].iter().enumerate() {
            let partial = algebra.partial_derivative(&self.coordinates, level);
            along = along + Self::integral(algebra, algebra.multiply(&partial, direction));
        }
        if !along.is_zero() {
            let scale = Self::different(algebra).inverse().expect("the algebra is separable");
            of_numerator = of_numerator + along * scale;
        }
        (of_numerator - self.times(&self.denominator.derivative())).over(&self.denominator)
    }

    fn assert_same_curve(&self, other: &Self) {
        assert!(
            self.algebra == other.algebra,
            "functions of two curves: {} and {}",
            self.algebra,
            other.algebra
        );
    }
}

impl<F: Field> Add for &Function<F> {
    type Output = Function<F>;

    fn add(self, other: Self) -> Function<F> {
        self.assert_same_curve(other);
        let sum = |a: &[Poly<F>], b: &[Poly<F>]| a.iter().zip(b).map(|(a, b)| a + b).collect();
        if self.denominator == other.denominator {
            let numerator = sum(&self.coordinates, &other.coordinates);
            return Function::fraction(&self.algebra, numerator, self.denominator.clone());
        }
        let numerator = sum(
            &self.numerator_times(&other.denominator),
            &other.numerator_times(&self.denominator),
        );
        Function::fraction(&self.algebra, numerator, &self.denominator * &other.denominator)
    }
}

impl<F: Field> Neg for &Function<F> {
    type Output = Function<F>;

    fn neg(self) -> Function<F> {
        let coordinates = self.coordinates.iter().map(|c| -c).collect();
        Function {
            algebra: self.algebra.clone(),
            coordinates,
            denominator: self.denominator.clone(),
        }
    }
}

impl<F: Field> Mul for &Function<F> {
    type Output = Function<F>;

    fn mul(self, other: Self) -> Function<F> {
        self.assert_same_curve(other);
        let numerator = self.algebra.multiply(&self.coordinates, &other.coordinates);
        Function::fraction(&self.algebra, numerator, &self.denominator * &other.denominator)
    }
}

additive_group!(Function);
forward_operator!(Function, Mul, mul);

impl<F: Field> Hash for Function<F> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.coordinates, &self.denominator).hash(state);
    }
}

impl<F: Field> fmt::Display for Function<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let algebra = &self.algebra;
        let (field, names) = (ByLabel(algebra.field()), algebra.variable_names());
        // The coordinates in the monomials of the variables themselves.
        let mut plain = self.coordinates.clone();
        for level in algebra.levels().iter().filter(|level| !level.scale.is_one()) {
            for (index, coordinate) in plain.iter_mut().enumerate() {
                if !coordinate.is_zero() {
                    *coordinate = &*coordinate * &level.scale.pow(level.exponent(index) as u64);
                }
            }
        }
        let (common, mut terms) = (common_factor(&self.denominator, &plain), Vec::new());
        for (index, coordinate) in plain.iter().enumerate().rev() {
            let mut monomial = power_of(0, 0);
            for (i, level) in algebra.levels().iter().enumerate() {
                monomial[algebra.oriented(i + 1)] = level.exponent(index) as u32;
            }
            let labels = quotient(coordinate, &common).labels();
            push_terms(&mut terms, &labels, monomial, algebra.oriented(0));
        }
        let numerator = format_sum(&terms, names, &field);
        let denominator = quotient(&self.denominator, &common);
        if degree(&denominator) == 0 {
            return formatter.write_str(&numerator);
        }
        let denominator = format_in(&denominator, algebra.separating_name());
        write!(formatter, "{}/{}", bracketed(numerator), bracketed(denominator))
    }
}
debug_as_display!(Function);
