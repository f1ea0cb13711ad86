//! Reduced bases, from which Riemann-Roch spaces are read.

use std::sync::{Arc, OnceLock};

use agcodes_field::Field;
use agcodes_polymat::{Poly, TermOrder, WeakPopov};

use crate::algebra::function::Function;
use crate::algebra::{Algebra, reduce_rows};
use crate::divisor::Divisor;
use crate::error::CurveError;
use crate::support::{ceil_div, degree, max_degree, nonzero, quotient};

/// A reduced basis of a divisor `D`: functions `b_0, …, b_(N-1)` with weights `w_i`.
///
/// The functions are an `F[x]`-basis of those whose poles at the finite places are bounded by `D`.
/// The products `x^k b_i` with `N k + w_i ≤ N r` are a basis of `L(D + r (x)_∞)`, for every `r`.
/// If `x` has one pole and it is rational, then `w_i = -v_∞(b_i) - v_∞(D)`, the weights are
/// distinct modulo `N`, and the products with `N k + w_i ≤ j` are a basis of `L(D + j ∞)`.
///
/// ```
/// use agcodes_curve::Curve;
/// use agcodes_field::Field8;
///
/// let curve = Curve::hermitian(&Field8::new(9)?)?;
/// let basis = curve.reduced_basis(&curve.parse_divisor("5*inf")?)?;
/// assert_eq!(basis.functions()[2].to_string(), "y^2");
/// assert_eq!((basis.weights(), basis.dimension()), (&[-5, -1, 3][..], 3));
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ReducedBasis<F: Field> {
    divisor: Divisor<F>,
    weights: Vec<i64>,
    module: Arc<Module<F>>,
}

/// What does not depend on the infinite part of the divisor.
#[derive(Debug)]
struct Module<F: Field> {
    functions: Vec<Function<F>>,
    /// The coordinates of each function over the common denominator.
    numerators: Vec<Vec<Poly<F>>>,
    denominator: Poly<F>,
    is_power_basis: bool,
    solver: OnceLock<WeakPopov<F>>,
}

impl<F: Field> ReducedBasis<F> {
    /// A basis from its parts, for implementers of [`FunctionField`](crate::FunctionField).
    ///
    /// # Errors
    /// There are not `N` functions of the divisor's curve and `N` weights. That they are a reduced
    /// basis is tested by [`check_function_field`](crate::check_function_field).
    pub fn new(
        divisor: Divisor<F>,
        functions: Vec<Function<F>>,
        weights: Vec<i64>,
    ) -> Result<Self, CurveError> {
        let (count, algebra) = (functions.len(), functions.first().map(Function::algebra));
        let fits = |algebra: &&Algebra<F>| {
            algebra.degree() == count
                && weights.len() == count
                && functions.iter().all(|b| b.algebra() == *algebra)
        };
        let Some(algebra) = algebra.filter(fits) else {
            return Err(CurveError::Malformed(format!(
                "{count} functions and {} weights are not one of each for every degree of one curve",
                weights.len()
            )));
        };
        if let Some((place, _)) = divisor.iter().find(|(place, _)| place.algebra() != algebra) {
            return Err(CurveError::Foreign(format!("the place {place}")));
        }
        let mut denominator = Poly::one(algebra.field());
        for b in functions.iter().filter(|b| degree(b.denominator()) > 0) {
            denominator =
                &denominator * &quotient(b.denominator(), &denominator.gcd(b.denominator()));
        }
        let numerator = |b: &Function<F>| match *b.denominator() == denominator {
            true => b.coordinates().to_vec(),
            false => b.numerator_times(&quotient(&denominator, b.denominator())),
        };
        let numerators: Vec<_> = functions.iter().map(numerator).collect();
        let is_unit_row = |(i, row): (usize, &Vec<Poly<F>>)| nonzero(row).eq([(i, &denominator)]);
        let is_power_basis =
            degree(&denominator) == 0 && numerators.iter().enumerate().all(is_unit_row);
        let module =
            Module { functions, numerators, denominator, is_power_basis, solver: OnceLock::new() };
        Ok(Self { divisor, weights, module: Arc::new(module) })
    }

    /// The same functions as a basis of `divisor`, with `change` added to each weight.
    pub(crate) fn reweighted(&self, divisor: Divisor<F>, change: i64) -> Self {
        Self {
            divisor,
            weights: self.weights.iter().map(|w| w + change).collect(),
            module: self.module.clone(),
        }
    }

    /// The divisor `D`.
    pub fn divisor(&self) -> &Divisor<F> {
        &self.divisor
    }

    /// The functions `b_i`.
    pub fn functions(&self) -> &[Function<F>] {
        &self.module.functions
    }

    /// The weights `w_i`.
    pub fn weights(&self) -> &[i64] {
        &self.weights
    }

    /// The dimension of `L(D)`.
    pub fn dimension(&self) -> usize {
        (0..self.weights.len()).map(|i| self.length(i)).sum()
    }

    /// The number of powers `k` with `x^k b_i` in `L(D)`.
    pub(crate) fn length(&self, i: usize) -> usize {
        (1 - ceil_div(self.weights[i], self.weights.len())).max(0) as usize
    }

    /// The pairs `(i, k)` with `x^k b_i` in `L(D)`, by increasing weight.
    pub(crate) fn monomials(&self) -> Vec<(usize, usize)> {
        let lengths: Vec<_> = (0..self.weights.len()).map(|i| self.length(i)).collect();
        monomials_by_weight(&self.weights, &lengths)
    }

    /// For each function, the least `r` such that it lies in `L(D + r (x)_∞)`.
    pub(crate) fn degrees(&self) -> Vec<i64> {
        self.weights.iter().map(|&w| ceil_div(w, self.weights.len())).collect()
    }

    /// The products `x^k b_i` that are a basis of `L(D)`, by increasing weight.
    pub(crate) fn space(&self) -> Vec<Function<F>> {
        let field = self.algebra().field();
        let product = |(i, k): (usize, usize)| {
            self.functions()[i].times(&Poly::monomial(field, field.one(), k))
        };
        self.monomials().into_iter().map(product).collect()
    }

    /// The functions `b_i x^floor(-w_i / N)`, whose poles at infinity are as large as `D` allows.
    pub(crate) fn normalized_at_infinity(&self) -> Vec<Function<F>> {
        let field = self.algebra().field();
        let normalize = |(b, d): (&Function<F>, i64)| {
            let power = Poly::monomial(field, field.one(), d.unsigned_abs() as usize);
            if d > 0 { b.over(&power) } else { b.times(&power) }
        };
        self.functions().iter().zip(self.degrees()).map(normalize).collect()
    }

    pub(crate) fn algebra(&self) -> &Algebra<F> {
        self.functions()[0].algebra()
    }

    /// The coordinates of the functions over their common denominator, and that denominator.
    pub(crate) fn fractions(&self) -> (&[Vec<Poly<F>>], &Poly<F>) {
        (&self.module.numerators, &self.module.denominator)
    }

    /// Whether the functions are the monomials of the algebra, in order.
    pub(crate) fn is_power_basis(&self) -> bool {
        self.module.is_power_basis
    }

    pub(crate) fn assert_coordinates(&self, coordinates: &[Poly<F>]) {
        let (n, field) = (self.weights.len(), self.algebra().field());
        assert_eq!(coordinates.len(), n, "one coordinate for each function of the basis");
        assert!(
            coordinates.iter().all(|f| f.field() == field),
            "a coordinate is not over {field:?}"
        );
    }

    /// The function `Σ coordinates[i] b_i`.
    ///
    /// # Panics
    /// There are not `N` coordinates over the field of the curve.
    pub fn function(&self, coordinates: &[Poly<F>]) -> Function<F> {
        self.assert_coordinates(coordinates);
        let mut numerator = vec![Poly::zero(self.algebra().field()); coordinates.len()];
        for (i, coordinate) in nonzero(coordinates) {
            for (j, entry) in nonzero(&self.module.numerators[i]) {
                numerator[j] += &(coordinate * entry);
            }
        }
        Function::fraction(self.algebra(), numerator, self.module.denominator.clone())
    }

    /// The coordinates of `function` in this basis, or `None` if it is not an `F[x]`-combination
    /// of it. The first call reduces an `N × 2N` matrix, unless the basis is the monomials in the `θ`.
    pub fn coordinates(&self, function: &Function<F>) -> Option<Vec<Poly<F>>> {
        let (module, field, n) = (&*self.module, self.algebra().field(), self.weights.len());
        if function.algebra() != self.algebra() {
            return None;
        }
        if module.is_power_basis {
            return (degree(function.denominator()) == 0).then(|| function.coordinates().to_vec());
        }
        let mut row =
            function.numerator_times(&module.denominator.div_exact(function.denominator())?);
        row.resize(2 * n, Poly::zero(field));
        let solver =
            module.solver.get_or_init(|| reduce_with_record(field, module.numerators.clone()));
        let remainder = solver.normal_form(&row);
        remainder[..n]
            .iter()
            .all(Poly::is_zero)
            .then(|| remainder[n..].iter().map(|c| -c).collect())
    }
}

fn monomials_by_weight(weights: &[i64], lengths: &[usize]) -> Vec<(usize, usize)> {
    let mut monomials = Vec::new();
    for (i, &length) in lengths.iter().enumerate() {
        monomials.extend((0..length).map(|k| (i, k)));
    }
    monomials.sort_by_key(|&(i, k)| (weights.len() * k) as i64 + weights[i]);
    monomials
}

/// A weak Popov basis of `[rows | I]`, for independent rows, that leads in the left half. The right
/// half of a remainder then records which multiples of `rows` were subtracted.
fn reduce_with_record<F: Field>(field: &F, mut rows: Vec<Vec<Poly<F>>>) -> WeakPopov<F> {
    let n = rows.len();
    let bound = 1 + rows.iter().map(|row| max_degree(row)).sum::<usize>() as i64;
    for (i, row) in rows.iter_mut().enumerate() {
        row.resize(2 * n, Poly::zero(field));
        row[n + i] = Poly::one(field);
    }
    reduce_rows(field, rows, &TermOrder::shifted(&[vec![bound; n], vec![0; n]].concat()))
}
