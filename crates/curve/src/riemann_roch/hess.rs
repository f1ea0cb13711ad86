//! Maximal orders and the reduced basis of any divisor, by Hess's method.
//!
//! Both start from a module that is too large by a polynomial factor, and cut it down by
//! valuations. Above each place of `F(x)` that is a small linear problem. The finite solutions are
//! then glued into generators of one ideal, which is reduced under the weights from infinity.

use agcodes_field::{Field, sort_by, sort_by_key};
use agcodes_polymat::{PointSet, Poly, TermOrder};

use super::simple::{SimpleFibre, impose_simple, vanishing_at};
use crate::algebra::function::Function;
use crate::algebra::reduce_rows;
use crate::divisor::Divisor;
use crate::divisor::basis::ReducedBasis;
use crate::divisor::place::{BasePlace, Place};
use crate::error::{CurveError, check_limit};
use crate::limits::{MAX_DIVISOR_DEGREE, MAX_LOCAL_CONDITIONS};
use crate::local::residue::ResidueField;
use crate::model::curve::Curve;
use crate::model::expansion::{regular_variable, windows};
use crate::riemann_roch::conditions::{Conditions, eliminate, solve};
use crate::support::{ceil_div, degree, fold_balanced};

const MANY_POINTS: usize = if cfg!(test) { 3 } else { 256 };

/// What is asked above one place of `F(x)` with local parameter `π`: multiply by `π^-exponent`
/// those functions that vanish to the given orders.
struct Fibre<F: Field> {
    base: BasePlace<F>,
    exponent: i64,
    orders: Vec<(Place<F>, usize)>,
    /// In place of `orders`: simple zeros at the roots of these primes in `y`.
    cofactors: Vec<Poly<F>>,
}

impl<F: Field> Fibre<F> {
    /// Allows the poles `bounds`, which name some of the places above `base`.
    fn allowing(
        curve: &Curve<F>,
        base: BasePlace<F>,
        mut bounds: Vec<(Place<F>, i64)>,
    ) -> Result<Self, CurveError> {
        let size = |place: &Place<F>| place.degree() * place.ramification();
        let is_full = bounds.iter().map(|(place, _)| size(place)).sum::<usize>()
            == curve.degree() * base.degree();
        let mut exponent =
            bounds.iter().map(|(place, c)| ceil_div(*c, place.ramification())).max().unwrap_or(0);
        if !is_full && exponent > 0 {
            let others = curve.implementation().places_above(&base)?.into_iter();
            let others: Vec<_> =
                others.filter(|place| bounds.iter().all(|(known, _)| known != place)).collect();
            bounds.extend(others.into_iter().map(|place| (place, 0)));
        } else if !is_full {
            exponent = 0;
        }
        let order = |(place, c): (Place<F>, i64)| {
            let order = exponent * place.ramification() as i64 - c;
            (order > 0).then_some((place, order as usize))
        };
        let orders: Vec<_> = bounds.into_iter().filter_map(order).collect();
        let count: usize = orders.iter().map(|(place, order)| place.degree() * order).sum();
        check_limit(
            "the number of conditions that the divisor imposes above one x",
            count,
            MAX_LOCAL_CONDITIONS,
        )?;
        Ok(Self { base, exponent, orders, cofactors: Vec::new() })
    }

    /// Passes from an order to the maximal one, given the valuations of its conductor.
    fn maximal(
        base: BasePlace<F>,
        places: Vec<Place<F>>,
        conductor: &dyn Fn(&Place<F>) -> i64,
    ) -> Self {
        let exponent = places
            .iter()
            .map(|place| ceil_div(conductor(place), place.ramification()))
            .max()
            .unwrap_or(0);
        let order = |place: Place<F>| (place.clone(), exponent as usize * place.ramification());
        Self {
            base,
            exponent,
            orders: places.into_iter().map(order).filter(|&(_, order)| order > 0).collect(),
            cofactors: Vec::new(),
        }
    }

    /// The least power of `π` that meets all the conditions.
    fn annihilator(&self) -> usize {
        self.orders
            .iter()
            .map(|(place, order)| order.div_ceil(place.ramification()))
            .max()
            .unwrap_or((!self.cofactors.is_empty()).into())
    }
}

/// The reduced basis of the zero divisor, from the monomials of the algebra.
pub(crate) fn integral_basis<F: Field>(curve: &Curve<F>) -> Result<ReducedBasis<F>, CurveError> {
    let (algebra, n) = (curve.algebra(), curve.degree());
    algebra.check_size()?;
    let monomials = (0..n).map(|index| Function::monomial(algebra, index)).collect();
    let weights = (0..n).map(|index| (n * algebra.growth(index)) as i64).collect();
    let start = ReducedBasis::new(Divisor::zero(), monomials, weights)?;
    // The ring of the θ is a complete intersection, so its conductor is the finite part of -adjoint.
    // That at infinity follows by changing the variables in the differential.
    let adjoint = curve.try_adjoint_divisor()?;
    let rescaling = algebra.growth(n - 1) as i64 - 2;
    let conductor =
        |place: &Place<F>| rescaling * place.ramification() as i64 - adjoint.coefficient(place);
    let infinity = Fibre::maximal(BasePlace::Infinity, curve.infinite_places(), &conductor);
    let mut finite = Vec::new();
    for prime in algebra.singular_primes() {
        let base = BasePlace::Finite(prime.clone());
        let places = curve.implementation().places_above(&base)?;
        finite.push(Fibre::maximal(base, places, &|place| -adjoint.coefficient(place)));
    }
    impose_finite(curve, &impose_infinite(curve, &start, infinity)?, &finite, &[], Divisor::zero())
}

/// Whether `divisor` has so many simple zeros or poles that they are best imposed together.
pub(super) fn has_many_points<F: Field>(divisor: &Divisor<F>) -> bool {
    divisor.iter().filter(|(place, c)| c.abs() == 1 && place.is_point()).count() >= MANY_POINTS
}

/// The reduced basis of `divisor`, from that of the zero divisor. With `together`, its simple zeros
/// and poles are imposed at once, which gives another basis.
pub(crate) fn reduced_basis<F: Field>(
    curve: &Curve<F>,
    divisor: &Divisor<F>,
    together: bool,
) -> Result<ReducedBasis<F>, CurveError> {
    let mut by_base: Vec<_> = divisor.iter().map(|(place, c)| (place.base(), place, c)).collect();
    sort_by(&mut by_base, |a, b| a.0.cmp(&b.0));
    let mut groups = Vec::new();
    for group in by_base.chunk_by(|a, b| a.0 == b.0) {
        let bounds: Vec<_> = group.iter().map(|&(_, place, c)| (place.clone(), c)).collect();
        groups.push((&group[0].0, bounds));
    }
    let infinite = groups.pop_if(|(base, _)| **base == BasePlace::Infinity);
    let (mut finite, mut simple, mut total) = (Vec::new(), Vec::new(), 0usize);
    for (base, bounds) in &groups {
        let cofactors = match SimpleFibre::recognize(base, bounds) {
            Some(fibre) if together => {
                simple.push(fibre);
                continue;
            }
            fibre => fibre.and_then(|fibre| fibre.cofactors()),
        };
        let base = (*base).clone();
        let fibre = match cofactors {
            Some(cofactors) => Fibre { base, exponent: 1, orders: Vec::new(), cofactors },
            None => Fibre::allowing(curve, base, bounds.clone())?,
        };
        let power = fibre.annihilator().max(fibre.exponent.unsigned_abs() as usize);
        total = total.saturating_add(fibre.base.degree() * power);
        finite.push(fibre);
    }
    let what = "the degree in x of the finite part of the divisor";
    check_limit(what, total.saturating_add(simple.len()), MAX_DIVISOR_DEGREE)?;
    let integral = curve.try_integral_basis()?;
    let start = match infinite {
        None => integral.clone(),
        Some((_, bounds)) if curve.has_single_pole() => {
            integral.reweighted(Divisor::zero(), -bounds[0].1)
        }
        Some((_, bounds)) => {
            impose_infinite(curve, integral, Fibre::allowing(curve, BasePlace::Infinity, bounds)?)?
        }
    };
    impose_finite(curve, &start, &finite, &simple, divisor.clone())
}

/// The conditions that `functions`, which are regular at `place`, vanish there to `order`.
fn conditions_at<F: Field>(
    curve: &Curve<F>,
    functions: &[Function<F>],
    (place, order): &(Place<F>, usize),
) -> Result<Conditions<F>, CurveError> {
    let at = curve.implementation().parametrize(place, *order)?;
    let (variable, generators) =
        (regular_variable(&at, *order)?, windows(curve, functions, place, 0, *order)?);
    Ok(Conditions { residue: at.x().residue().clone(), variable, generators })
}

/// Another basis of the same `F[x]`-module, reduced for the lattice that `fibre` cuts out at infinity.
fn impose_infinite<F: Field>(
    curve: &Curve<F>,
    start: &ReducedBasis<F>,
    mut fibre: Fibre<F>,
) -> Result<ReducedBasis<F>, CurveError> {
    let (n, is_single) = (curve.degree() as i64, curve.has_single_pole());
    if is_single {
        // One more power of 1/x stops each row exactly once, which reveals its valuation.
        fibre.exponent += 1;
        fibre.orders = vec![(curve.infinite_places().remove(0), (fibre.exponent * n) as usize)];
    }
    let (normalized, degrees) = (start.normalized_at_infinity(), start.degrees());
    let places = fibre.orders.iter().map(|entry| conditions_at(curve, &normalized, entry));
    let places = places.collect::<Result<Vec<_>, _>>()?;
    let rows = solve(curve.field(), &places, &degrees, 1).into_iter().map(|row| {
        let in_x = |(c, d): (&Poly<F>, &i64)| c.reversed((row.weight - d + 1).max(0) as usize);
        let coordinates: Vec<_> = row.coordinates.iter().zip(&degrees).map(in_x).collect();
        let slack = if is_single { row.last_obstacle as i64 % n } else { 0 };
        (n * (row.weight - fibre.exponent) - slack, start.function(&coordinates))
    });
    sorted_basis(Divisor::zero(), rows.collect())
}

/// The basis of `divisor` that `fibres` and `simple` cut out of `start`, a module without finite
/// poles.
fn impose_finite<F: Field>(
    curve: &Curve<F>,
    start: &ReducedBasis<F>,
    fibres: &[Fibre<F>],
    simple: &[SimpleFibre<'_, F>],
    divisor: Divisor<F>,
) -> Result<ReducedBasis<F>, CurveError> {
    if fibres.is_empty() && simple.is_empty() {
        return Ok(start.reweighted(divisor, 0));
    }
    let (field, n) = (curve.field(), curve.degree());
    let mut rows: Vec<_> = match ideal_generators(curve, start, fibres)? {
        None => start.weights().iter().copied().zip(start.functions().to_vec()).collect(),
        Some(generators) => {
            let reduced =
                reduce_rows(field, generators, &TermOrder::weighted(n as u32, start.weights()));
            let rows = reduced.leading_terms().iter().enumerate();
            rows.map(|(i, term)| (term.weight, start.function(reduced.matrix().row(i)))).collect()
        }
    };
    if !simple.is_empty() {
        rows = impose_simple(&sorted_basis(Divisor::zero(), rows)?, simple)?;
    }
    let mut poles: Vec<_> = simple.iter().filter_map(SimpleFibre::pole).collect();
    let mut factors = [vec![Poly::one(field)], vec![Poly::one(field)]];
    for fibre in fibres.iter().filter(|fibre| fibre.exponent != 0) {
        match fibre.base.value().filter(|_| !fibre.cofactors.is_empty()) {
            Some(x) => poles.push(x),
            None => factors[usize::from(fibre.exponent > 0)]
                .push(prime_power(fibre, fibre.exponent.unsigned_abs() as usize)),
        }
    }
    let poles = PointSet::new(field, &poles)?;
    let [numerator, denominator] =
        factors.map(|factors| fold_balanced(factors, |a, b| a * b).expect("there is a factor"));
    for (weight, function) in &mut rows {
        *weight += n as i64
            * (degree(&numerator) as i64 - (degree(&denominator) + poles.points().len()) as i64);
        let below = function.denominator() * &denominator;
        *function =
            Function::fraction(curve.algebra(), function.numerator_times(&numerator), below);
        if !poles.points().is_empty() {
            *function = function.clone().over_roots(&poles);
        }
    }
    sorted_basis(divisor, rows)
}

fn prime_power<F: Field>(fibre: &Fibre<F>, exponent: usize) -> Poly<F> {
    fibre.base.prime().expect("the fibre is finite").pow(exponent as _)
}

/// Generators of the functions of `start` that meet the conditions, or `None` if there are none.
fn ideal_generators<F: Field>(
    curve: &Curve<F>,
    start: &ReducedBasis<F>,
    fibres: &[Fibre<F>],
) -> Result<Option<Vec<Vec<Poly<F>>>>, CurveError> {
    let (field, n) = (curve.field(), curve.degree());
    let fibres: Vec<_> = fibres.iter().filter(|fibre| fibre.annihilator() > 0).collect();
    let mut orders = Vec::new();
    for fibre in &fibres {
        orders.extend_from_slice(&fibre.orders);
    }
    let mut conditions = finite_conditions(curve, start, &orders)?.into_iter();
    let local = fibres.iter().map(|fibre| {
        let mut places: Vec<_> = conditions.by_ref().take(fibre.orders.len()).collect();
        if let Some(x) = fibre.base.value() {
            places.extend(fibre.cofactors.iter().map(|prime| vanishing_at(start, x, prime)));
        }
        // Towers have large ranks, at which halving is slow.
        let is_plain = curve.plane_equation().is_none()
            && fibre.orders.iter().all(|(_, order)| *order <= 2 * n * n);
        let method = if is_plain { eliminate } else { solve };
        let rows = method(field, &places, start.weights(), n as i64);
        let rows: Vec<_> = rows.into_iter().map(|row| row.coordinates).collect();
        (rows, prime_power(fibre, fibre.annihilator()))
    });
    // Modulo each annihilator, the sum is a unit times the local basis.
    let glued = fold_balanced(local.collect(), |(mut rows, a), (other_rows, b)| {
        for (row, other_row) in rows.iter_mut().zip(&other_rows) {
            for (entry, other) in row.iter_mut().zip(other_row) {
                *entry = &*entry * &b + other * &a;
            }
        }
        (rows, a * b)
    });
    Ok(glued.map(|(mut rows, annihilator)| {
        if fibres.len() > 1 {
            let entry = |i, j| if i == j { annihilator.clone() } else { Poly::zero(field) };
            rows.extend((0..n).map(|i| (0..n).map(|j| entry(i, j)).collect::<Vec<_>>()));
        }
        rows
    }))
}

/// The conditions at finite places. Low orders at unramified points are expanded in bulk.
fn finite_conditions<F: Field>(
    curve: &Curve<F>,
    start: &ReducedBasis<F>,
    orders: &[(Place<F>, usize)],
) -> Result<Vec<Conditions<F>>, CurveError> {
    let is_bulk = |(place, order): &&(Place<F>, usize)| {
        place.is_point()
            && place.ramification() == 1
            && *order <= crate::riemann_roch::table::MAX_VECTOR_TERMS
    };
    let points: Vec<_> = orders.iter().filter(is_bulk).map(|(place, _)| place.clone()).collect();
    let terms = orders.iter().filter(is_bulk).map(|&(_, order)| order).max().unwrap_or(0);
    let table = curve.implementation().expand_basis(curve, start, &points, terms)?;
    let (rational, mut columns) = (ResidueField::rational(curve.field()), 0..);
    let conditions = orders.iter().map(|entry @ (place, order)| {
        match place.base_value().filter(|_| is_bulk(&entry)) {
            None => conditions_at(curve, start.functions(), entry),
            Some(x) => {
                let column = columns.next().expect("the range has no end");
                let series = |i| table[..*order].iter().map(|values| values[(i, column)]).collect();
                let variable = rational.resized(vec![x, curve.field().one()], *order);
                Ok(Conditions {
                    residue: rational.clone(),
                    variable,
                    generators: (0..curve.degree()).map(series).collect(),
                })
            }
        }
    });
    conditions.collect()
}

/// The basis of the weighted functions, lightest first and with monic numerators.
fn sorted_basis<F: Field>(
    divisor: Divisor<F>,
    mut rows: Vec<(i64, Function<F>)>,
) -> Result<ReducedBasis<F>, CurveError> {
    sort_by_key(&mut rows, |row| row.0);
    let (weights, functions) =
        rows.into_iter().map(|(weight, function)| (weight, function.monic())).unzip();
    ReducedBasis::new(divisor, functions, weights)
}
