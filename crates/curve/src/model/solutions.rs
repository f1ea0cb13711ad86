//! The rational solutions of a triangular set, for many values of `x` at a time.

use agcodes_field::{Field, Matrix};
use agcodes_polymat::Poly;

use crate::algebra::Algebra;
use crate::algebra::polynomial::{ByLabel, Labels, Polynomial, power_of};
use crate::error::CurveError;
use crate::local::residue::Flat;
use crate::progress::Task;

/// Up to this order, trying every value on the vector kernels is quicker than finding roots.
const EXHAUSTIVE_SEARCH_ORDER: u64 = 4096;

/// Up to this degree, the Frobenius map is taken for a whole batch on the vector kernels.
const MAX_VECTOR_DEGREE: usize = 16;

/// The most values of `x` in a batch, and about the most points.
const BATCH_FIBRES: usize = 1 << 10;
const BATCH_POINTS: usize = 1 << 18;

/// The solutions above some values of `x`.
pub(super) struct Batch<F: Field> {
    /// A column of values for each variable, sorted by their labels. The points are unramified.
    pub(super) columns: Vec<Flat<F>>,
    /// The number of points.
    pub(super) count: usize,
    /// The values of `x` that are left out, since they may have other kinds of rational places.
    pub(super) special: Flat<F>,
}

/// One equation, as `factor · A(y) + rest` with `y` its new variable.
struct Separated {
    in_y: Polynomial,
    factor: Polynomial,
    rest: Polynomial,
}

impl Separated {
    fn new(coefficients: &[Polynomial], field: &dyn Labels) -> Option<Self> {
        let (factor, mut in_y) = (coefficients.last()?, Polynomial::default());
        for (j, coefficient) in coefficients.iter().enumerate().skip(1) {
            in_y.insert(power_of(0, j), coefficient.ratio(factor, field)?);
        }
        Some(Self { in_y, factor: factor.clone(), rest: coefficients[0].clone() })
    }
}

/// A way to find the new variable of one equation.
enum Solver<F: Field> {
    /// The elements, grouped by the label of `A`.
    Table {
        equation: Separated,
        ys: Flat<F>,
        starts: Vec<u32>,
    },
    /// The powers of every element.
    Exhaustive(Matrix<F>),
    Roots,
}

/// Takes the index of a point, and the values above it.
type Found<'a, F> = &'a mut dyn FnMut(usize, Option<&[<F as Field>::Element]>);

struct Stage<F: Field> {
    coefficients: Vec<Polynomial>,
    /// The derivative by the new variable, unless it is constant.
    derivative: Option<Polynomial>,
    solver: Solver<F>,
}

/// Whether every equation is solved by a table, with no search.
pub(super) fn is_separated<F: Field>(algebra: &Algebra<F>) -> bool {
    let mut relations = algebra.relations().iter().zip(1..);
    relations
        .all(|(f, y)| Separated::new(&f.coefficients_of(y), &ByLabel(algebra.field())).is_some())
}

impl<F: Field> Stage<F> {
    fn new(field: &F, elements: &[Flat<F>; 1], relation: &Polynomial, variable: usize) -> Self {
        let (coefficients, order) = (relation.coefficients_of(variable), elements[0].len());
        let solver = if let Some(equation) = Separated::new(&coefficients, &ByLabel(field)) {
            let keys = equation.in_y.values(field, elements, order);
            let mut starts = vec![0; order + 2];
            for &key in &keys {
                starts[field.label(key) as usize + 2] += 1;
            }
            for key in 2..starts.len() {
                starts[key] += starts[key - 1];
            }
            let mut ys = elements[0].clone();
            for (&key, &y) in keys.iter().zip(&elements[0]) {
                let next = &mut starts[field.label(key) as usize + 1];
                ys[*next as usize] = y;
                *next += 1;
            }
            Solver::Table { equation, ys, starts }
        } else if field.order() <= EXHAUSTIVE_SEARCH_ORDER {
            let power = |j: usize, y: usize| field.pow(elements[0][y], j as u64);
            Solver::Exhaustive(Matrix::from_fn(field, coefficients.len(), order, power))
        } else {
            Solver::Roots
        };
        let derivative = relation.derivative(variable, &ByLabel(field));
        Self {
            coefficients,
            derivative: derivative.as_constant().is_none().then_some(derivative),
            solver,
        }
    }

    /// Passes to `found` the index of each point with the values above it, sorted by label, or with
    /// `None` if the equation's degree drops there.
    fn solve(&self, field: &F, batch: &Batch<F>, found: Found<'_, F>) {
        let values =
            |polynomial: &Polynomial| polynomial.values(field, &batch.columns, batch.count);
        if let Solver::Table { equation, ys, starts } = &self.solver {
            let is_monic = equation.factor.as_constant() == Some(1);
            let pairs = values(&equation.rest).into_iter().zip(values(&equation.factor));
            for (p, (rest, factor)) in pairs.enumerate() {
                let quotient = if is_monic { Some(rest) } else { field.div(rest, factor) };
                let key = quotient.map(|c| field.label(field.neg(c)) as usize);
                found(p, key.map(|key| &ys[starts[key] as usize..starts[key + 1] as usize]));
            }
            return;
        }
        let (coefficients, mut ys): (Vec<_>, _) =
            (self.coefficients.iter().map(values).collect(), vec![]);
        let is_vector =
            matches!(self.solver, Solver::Roots) && coefficients.len() <= MAX_VECTOR_DEGREE + 1;
        let frobenius = is_vector.then(|| frobenius_less_y(field, &coefficients));
        for p in 0..batch.count {
            let mut fibre = Poly::new(field, coefficients.iter().map(|c| c[p]).collect());
            if fibre.coefficients().len() < coefficients.len() {
                found(p, None);
                continue;
            }
            ys.clear();
            if let Solver::Exhaustive(powers) = &self.solver {
                for (y, &value) in
                    powers.row(1).iter().zip(&powers.left_apply(fibre.coefficients()))
                {
                    if field.is_zero(value) {
                        ys.push(*y);
                    }
                }
            } else {
                if let Some(frobenius) = &frobenius {
                    fibre = fibre.gcd(&Poly::new(field, frobenius.iter().map(|c| c[p]).collect()));
                }
                ys.extend(fibre.roots().into_iter().map(|(y, _)| y));
            }
            found(p, Some(&ys));
        }
    }

    /// Adds a column for the new variable.
    fn extend(&self, field: &F, batch: &mut Batch<F>) {
        let (mut columns, mut special) = (vec![Vec::new(); batch.columns.len() + 1], Vec::new());
        self.solve(field, batch, &mut |p, ys| match ys {
            None => special.push(batch.columns[0][p]),
            Some(ys) => {
                for (new, old) in columns.iter_mut().zip(&batch.columns) {
                    new.resize(new.len() + ys.len(), old[p]);
                }
                columns[batch.columns.len()].extend_from_slice(ys);
            }
        });
        (batch.count, batch.columns) = (columns[0].len(), columns);
        if let Some(derivative) = &self.derivative {
            for (p, slope) in
                derivative.values(field, &batch.columns, batch.count).iter().enumerate()
            {
                if field.is_zero(*slope) {
                    special.push(batch.columns[0][p]);
                }
            }
        }
        batch.leave_out(field, &special);
    }
}

/// `y^q - y` modulo many polynomials of one degree, at least 2, with a column for each coefficient.
fn frobenius_less_y<F: Field>(field: &F, coefficients: &[Flat<F>]) -> Vec<Flat<F>> {
    let (leading, lower) = coefficients.split_last().expect("there is a coefficient");
    let (degree, count, mut reduction) = (lower.len(), leading.len(), lower.to_vec());
    let scales: Flat<F> = leading.iter().map(|&c| field.inv(field.neg(c)).unwrap_or(c)).collect();
    for column in &mut reduction {
        field.mul_assign(column, &scales);
    }
    let ones = vec![field.one(); count];
    let mut power = vec![ones.clone()];
    for bit in (0..=field.order().ilog2()).rev() {
        let shift = (field.order() >> bit & 1) as usize;
        let mut next = vec![vec![field.zero(); count]; 2 * degree];
        for (i, a) in power.iter().enumerate() {
            for (j, b) in power.iter().enumerate() {
                field.add_products(&mut next[i + j + shift], a, b);
            }
        }
        for start in (0..degree).rev() {
            let top = next.pop().expect("it is longer than the degree");
            for (column, factor) in next[start..].iter_mut().zip(&reduction) {
                field.add_products(column, &top, factor);
            }
        }
        power = next;
    }
    field.sub_assign(&mut power[1], &ones);
    power
}

impl<F: Field> Batch<F> {
    /// Drops the points above these values of `x`, which are new.
    fn leave_out(&mut self, field: &F, values: &[F::Element]) {
        if values.is_empty() {
            return;
        }
        let mut labels: Vec<u64> = values.iter().map(|&x| field.label(x)).collect();
        labels.sort_unstable();
        labels.dedup();
        self.special.extend(labels.iter().map(|&label| ByLabel(field).element(label)));
        let mut kept = 0;
        for p in 0..self.count {
            if labels.binary_search(&field.label(self.columns[0][p])).is_err() {
                for column in &mut self.columns {
                    column[kept] = column[p];
                }
                kept += 1;
            }
        }
        self.count = kept;
        for column in &mut self.columns {
            column.truncate(kept);
        }
    }
}

/// Passes all values of `x` to `visit`, in batches and by label. With `only_count`, the columns of a
/// batch may be incomplete.
pub(super) fn for_each_batch<F: Field>(
    algebra: &Algebra<F>,
    only_count: bool,
    visit: &mut dyn FnMut(Batch<F>) -> Result<(), CurveError>,
) -> Result<(), CurveError> {
    let field = algebra.field();
    let task =
        Task::new(if only_count { "counting points" } else { "finding points" }, field.order());
    let (elements, mut stages) = ([field.elements().collect::<Flat<F>>()], Vec::new());
    for (index, relation) in algebra.relations().iter().enumerate() {
        stages.push(Stage::new(field, &elements, relation, index + 1));
    }
    for xs in elements[0].chunks((BATCH_POINTS / algebra.degree()).clamp(1, BATCH_FIBRES)) {
        let mut batch = Batch { columns: vec![xs.to_vec()], count: xs.len(), special: Vec::new() };
        for (index, stage) in stages.iter().enumerate() {
            // A constant derivative leaves no ramified point, and a monic equation no pole.
            let is_plain = stage.derivative.is_none()
                && stage.coefficients.last().is_some_and(|c| c.as_constant().is_some());
            if only_count && is_plain && index + 1 == stages.len() {
                let mut count = 0;
                stage.solve(field, &batch, &mut |_, ys| count += ys.map_or(0, <[_]>::len));
                batch.count = count;
            } else {
                stage.extend(field, &mut batch);
            }
        }
        visit(batch)?;
        task.advance(xs.len() as u64);
    }
    Ok(())
}
