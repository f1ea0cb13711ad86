//! From equations to integral generators, and the primes above which those are singular.

use std::sync::Arc;

use agcodes_field::Field;
use agcodes_polymat::{Poly, TermOrder};

use super::equation::Equation;
use super::function::Function;
use super::level::{Level, partial_derivative};
use super::names::Names;
use super::polynomial::{ByLabel, Polynomial};
use super::reading::unfit;
use super::{Algebra, Parts, reduce_rows};
use crate::error::{CurveError, check_limit};
use crate::limits::{
    MAX_GENERAL_DEGREE_PRODUCT, MAX_GENERAL_MODEL_SIZE, MAX_SMOOTH_TOWER_SIZE, MAX_TOWER_DEGREE,
};
use crate::support::{common_factor, degree, insert_sorted, nonzero, prime_factors, quotient};

impl<F: Field> Algebra<F> {
    /// The algebra of `equation`. Whether it is a field is decided by [`Curve::new`](crate::Curve::new).
    ///
    /// Finding the singular points costs one reduction of a `2N × N` polynomial matrix.
    ///
    /// # Errors
    /// The equation has a repeated factor, a factor in one variable or an inseparable factor, or
    /// is past [`MAX_GENERAL_DEGREE_PRODUCT`] or [`MAX_GENERAL_MODEL_SIZE`].
    pub fn new(equation: Equation<F>) -> Result<Self, CurveError> {
        let field = equation.field().clone();
        let by_y = |f: &Equation<F>| f.polynomial().derivative(1, &ByLabel(&field));
        let swapped = by_y(&equation).is_zero();
        let model = if swapped { equation.transposed() } else { equation.clone() };
        let (coefficients, n) = (model.coefficients(), model.y_degree());
        let is_plainly_smooth = match by_y(&model).as_constant() {
            Some(0) => return Err(CurveError::NotSquarefree(equation.to_string())),
            constant => constant.is_some(),
        };
        if !has_cab_shape(&model) || !(is_plainly_smooth || n <= 2) {
            check_plane_size(&model)?;
        }
        if degree(&common_factor(&coefficients[n], coefficients)) > 0 {
            return Err(CurveError::Reducible {
                equation: equation.to_string(),
                order: field.order(),
            });
        }
        let (mut minimal, mut power) = (vec![Poly::one(&field); n + 1], Poly::one(&field));
        for j in (0..n).rev() {
            minimal[j] = &coefficients[j] * &power;
            power = &power * &coefficients[n];
        }
        Parts {
            names: equation.names().clone(),
            relations: vec![model.polynomial()],
            levels: vec![Level::new(&[], coefficients[n].clone(), minimal)],
            tangent: vec![vec![Poly::one(&field)]],
            singular_primes: Vec::new(),
            special_primes: prime_factors(&coefficients[n]),
            first: equation,
            model,
            swapped,
        }
        .finish()
    }

    /// The algebra with one more equation, in the last of `names`. This one must be a field.
    pub(crate) fn extended(&self, relation: &Polynomial, names: Names) -> Result<Self, CurveError> {
        let (field, variable) = (self.field(), self.levels().len() + 1);
        let relation = relation.monic(&ByLabel(field));
        let name = &names.variables[variable];
        let refusal = |fault: String| {
            unfit(&relation.format_equation(&names.variables, &ByLabel(field)), fault)
        };
        let mut coefficients = Vec::new();
        for coefficient in relation.coefficients_of(variable) {
            coefficients.push(Function::of_polynomial(self, &coefficient));
        }
        let top = coefficients.len() - 1;
        if top == 0 {
            return Err(refusal(format!("does not depend on {name}")));
        }
        let Some(inverse) = coefficients[top].inverse() else {
            return Err(refusal(format!(
                "has a leading coefficient in {name} that is zero by the equations before it"
            )));
        };
        let is_killed = |j: usize| (j as u64).is_multiple_of(field.characteristic());
        if (0..=top).all(|j| is_killed(j) || coefficients[j].is_zero()) {
            return Err(refusal(format!("is inseparable in {name}")));
        }

        // The least scale whose power `top - j` clears the denominator of coefficient `j`.
        let mut scale = Poly::one(field);
        for (j, coefficient) in coefficients.iter_mut().enumerate() {
            *coefficient = &*coefficient * &inverse;
            for (prime, multiplicity) in coefficient.denominator().factor() {
                let needed = prime.pow(multiplicity.div_ceil(top - j) as u64);
                scale = &scale * &quotient(&needed, &needed.gcd(&scale));
            }
        }
        let mut minimal = Vec::new();
        for (j, coefficient) in coefficients.iter().enumerate() {
            let power = if coefficient.is_zero() { 0 } else { top - j };
            let factor = quotient(&scale.pow(power as u64), coefficient.denominator());
            minimal.extend(coefficient.numerator_times(&factor));
        }
        let (old, mut special_primes) = (&*self.0, self.special_primes().to_vec());
        for prime in prime_factors(&(&scale * inverse.denominator())) {
            insert_sorted(&mut special_primes, prime);
        }
        let (mut levels, mut relations) = (old.levels.clone(), old.relations.clone());
        levels.push(Level::new(&old.levels, scale, minimal));
        relations.push(relation);
        Parts {
            names,
            first: old.first.clone(),
            model: old.model.clone(),
            swapped: false,
            relations,
            levels,
            tangent: old.tangent.clone(),
            singular_primes: Vec::new(),
            special_primes,
        }
        .finish()
    }

    /// Refuses an algebra whose maximal order is too large to compute.
    pub(crate) fn check_size(&self) -> Result<(), CurveError> {
        match self.plane_equation() {
            Some(_) => check_plane_size(self.model()),
            None => self.check_tower_size(MAX_TOWER_DEGREE, MAX_GENERAL_MODEL_SIZE),
        }
    }

    fn check_tower_size(&self, max_degree: usize, max_size: usize) -> Result<(), CurveError> {
        let (n, size) = (self.degree(), self.degree() * self.growth(self.degree() - 1));
        let fault = if n > max_degree {
            format!(
                "brings the degree over F({}) to {n}; the limit is {max_degree}",
                self.separating_name()
            )
        } else if size > max_size {
            format!("brings the size of the integral model to {size}; the limit is {max_size}")
        } else {
            return Ok(());
        };
        Err(unfit(&self.last_equation(), fault))
    }

    /// The primes of the norm of the ideal that the tangent vector generates.
    fn find_singular_primes(&self) -> Result<Vec<Poly<F>>, CurveError> {
        let (field, n, different) = (self.field(), self.degree(), self.different());
        let is_plane = self.plane_equation().is_some();
        let is_in_x = !different[0].is_zero() && different[1..].iter().all(Poly::is_zero);
        let is_plainly_smooth = is_in_x && degree(&different[0]) == 0;
        if !is_plane && is_plainly_smooth {
            self.check_tower_size(usize::MAX, MAX_SMOOTH_TOWER_SIZE)?;
        } else if !is_plane {
            self.check_size()?;
        }
        if is_plainly_smooth || (is_in_x && !is_plane) {
            return Ok(prime_factors(&different[0]));
        }
        let shift: Vec<i64> = (0..n).map(|index| self.growth(index) as i64).collect();
        let order = TermOrder::shifted(&shift);
        let mut ideal = reduce_rows(field, self.multiples(different), &order);
        let is_separable = ideal.rank() == n;
        for minor in &self.tangent()[1..] {
            let mut rows: Vec<_> =
                (0..ideal.rank()).map(|i| ideal.matrix().row(i).to_vec()).collect();
            rows.extend(self.multiples(minor));
            ideal = reduce_rows(field, rows, &order);
        }
        if ideal.rank() < n {
            return Err(CurveError::NotSquarefree(self.last_equation()));
        }
        if !is_separable {
            return Err(self.reducible());
        }
        Ok(prime_factors(&ideal.matrix().determinant()?))
    }
}

impl<F: Field> Parts<F> {
    /// Carries the tangent vector up to the last level, and finds the singular primes.
    fn finish(mut self) -> Result<Algebra<F>, CurveError> {
        let (levels, field) = (&self.levels, self.model.field());
        let (top, size) = (levels.len() - 1, super::level::rank(levels));
        let minimal = &levels[top].minimal;
        let (own, mut last) =
            (partial_derivative(levels, minimal, top), vec![Poly::zero(field); size]);
        for (i, entry) in self.tangent.iter_mut().enumerate() {
            let partial = match i.checked_sub(1) {
                None => minimal[..size].iter().map(Poly::derivative).collect(),
                Some(level) => partial_derivative(levels, minimal, level),
            };
            super::level::add_product(levels, &mut last, &partial, entry);
            let lower = std::mem::replace(entry, vec![Poly::zero(field); size]);
            super::level::add_product(levels, entry, &own, &lower);
        }
        self.tangent.push(last.iter().map(|c| -c).collect());
        let mut algebra = Algebra(Arc::new(self));
        let primes = algebra.find_singular_primes()?;
        let parts = Arc::get_mut(&mut algebra.0).expect("no one else has it yet");
        for prime in &primes {
            insert_sorted(&mut parts.special_primes, prime.clone());
        }
        parts.singular_primes = primes;
        Ok(algebra)
    }
}

/// Whether `y^a` and `x^b`, with `a` and `b` coprime, outweigh every other term.
pub(crate) fn has_cab_shape<F: Field>(equation: &Equation<F>) -> bool {
    let (a, b) = (equation.y_degree(), degree(&equation.coefficients()[0]));
    num_integer::gcd(a, b) == 1
        && nonzero(equation.coefficients()).all(|(j, c)| a * degree(c) + b * j <= a * b)
}

fn check_plane_size<F: Field>(equation: &Equation<F>) -> Result<(), CurveError> {
    let (n, coefficients) = (equation.y_degree(), equation.coefficients());
    let what = "the product of the equation's degrees in x and y";
    check_limit(what, equation.x_degree() * n, MAX_GENERAL_DEGREE_PRODUCT)?;
    let mut slope = 0;
    for (j, c) in nonzero(&coefficients[..n]) {
        slope = slope.max((degree(c) + (n - 1 - j) * degree(&coefficients[n])).div_ceil(n - j));
    }
    let what = "the size of the equation's integral model (try exchanging x and y)";
    check_limit(what, n * n * slope, MAX_GENERAL_MODEL_SIZE)
}
