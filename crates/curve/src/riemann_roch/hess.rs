//! Maximal orders and the reduced basis of any divisor, by Hess's method.
//!
//! Both start from a module that is too large by a polynomial factor, and cut it down by
//! valuations. Above each place of `F(x)` that is a small linear problem. The finite solutions are
//! then glued into generators of one ideal, which is reduced under the weights from infinity.

use std::collections::BTreeMap;

use agcodes_field::Field;
use agcodes_polymat::{Poly, TermOrder};

use crate::algebra::function::Function;
use crate::algebra::{check_general_size, reduce_rows};
use crate::divisor::Divisor;
use crate::divisor::basis::ReducedBasis;
use crate::divisor::place::{BasePlace, Place};
use crate::error::{CurveError, check_limit};
use crate::limits::{MAX_DIVISOR_DEGREE, MAX_LOCAL_CONDITIONS};
use crate::local::residue::ResidueField;
use crate::model::curve::Curve;
use crate::model::expansion::{regular_variable, windows};
use crate::riemann_roch::conditions::{Conditions, solve};
use crate::support::{ceil_div, degree, fold_balanced};

/// What is asked above one place of `F(x)` with local parameter `π`: multiply by `π^-exponent`
/// those functions that vanish to the given orders.
struct Fibre<F: Field> {
    base: BasePlace<F>,
    exponent: i64,
    orders: Vec<(Place<F>, usize)>,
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
        Ok(Self { base, exponent, orders })
    }

    /// Passes from an order to the maximal one, given the valuations of its conductor.
    fn maximal(
        base: BasePlace<F>,
        places: Vec<Place<F>>,
        conductor: impl Fn(&Place<F>) -> i64,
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
        }
    }

    /// The least power of `π` that meets all the conditions.
    fn annihilator(&self) -> usize {
        self.orders
            .iter()
            .map(|(place, order)| order.div_ceil(place.ramification()))
            .max()
            .unwrap_or(0)
    }
}

/// The reduced basis of the zero divisor, from the powers of `θ`.
pub(crate) fn integral_basis<F: Field>(curve: &Curve<F>) -> Result<ReducedBasis<F>, CurveError> {
    let (algebra, n) = (curve.algebra(), curve.degree());
    check_general_size(algebra.model())?;
    let slope = algebra.slope() as i64;
    let powers = (0..n).map(|j| Function::theta_power(algebra, j)).collect();
    let start = ReducedBasis::new(
        Divisor::zero(),
        powers,
        (0..n as i64).map(|j| j * slope * n as i64).collect(),
    )?;
    // The conductor of F[x][θ] is the finite part of -adjoint. That of F[1/x][θ/x^slope] follows
    // by changing the variables in the differential.
    let adjoint = curve.try_adjoint_divisor()?;
    let rescaling = slope * (n as i64 - 1) - 2;
    let conductor =
        |place: &Place<F>| rescaling * place.ramification() as i64 - adjoint.coefficient(place);
    let infinity = Fibre::maximal(BasePlace::Infinity, curve.infinite_places(), conductor);
    let finite = algebra.singular_primes().iter().map(|prime| {
        let base = BasePlace::Finite(prime.clone());
        let places = curve.implementation().places_above(&base)?;
        Ok(Fibre::maximal(base, places, |place| -adjoint.coefficient(place)))
    });
    let finite = finite.collect::<Result<Vec<_>, CurveError>>()?;
    impose_finite(curve, &impose_infinite(curve, &start, infinity)?, &finite, Divisor::zero())
}

/// The reduced basis of `divisor`, from that of the zero divisor.
pub(crate) fn reduced_basis<F: Field>(
    curve: &Curve<F>,
    divisor: &Divisor<F>,
) -> Result<ReducedBasis<F>, CurveError> {
    let mut by_base = BTreeMap::<_, Vec<_>>::new();
    for (place, coefficient) in divisor.iter() {
        by_base.entry(place.base()).or_default().push((place.clone(), coefficient));
    }
    let infinite = by_base.remove(&BasePlace::Infinity).unwrap_or_default();
    let finite = by_base.into_iter().map(|(base, bounds)| Fibre::allowing(curve, base, bounds));
    let finite = finite.collect::<Result<Vec<_>, _>>()?;
    let size = |fibre: &Fibre<F>| {
        fibre.base.degree() * fibre.annihilator().max(fibre.exponent.unsigned_abs() as usize)
    };
    let total = finite.iter().map(size).fold(0, usize::saturating_add);
    check_limit("the degree in x of the finite part of the divisor", total, MAX_DIVISOR_DEGREE)?;
    let integral = curve.integral_basis();
    let start = if infinite.is_empty() || has_single_pole(curve) {
        integral.reweighted(
            Divisor::zero(),
            -infinite.first().map_or(0, |&(_, coefficient)| coefficient),
        )
    } else {
        impose_infinite(curve, integral, Fibre::allowing(curve, BasePlace::Infinity, infinite)?)?
    };
    impose_finite(curve, &start, &finite, divisor.clone())
}

/// Whether `x` has only one pole, which is rational.
pub(crate) fn has_single_pole<F: Field>(curve: &Curve<F>) -> bool {
    curve.infinite_places()[0].ramification() == curve.degree()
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
    let (n, is_single) = (curve.degree() as i64, has_single_pole(curve));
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

/// The basis of `divisor` that `fibres` cut out of `start`, a module without finite poles.
fn impose_finite<F: Field>(
    curve: &Curve<F>,
    start: &ReducedBasis<F>,
    fibres: &[Fibre<F>],
    divisor: Divisor<F>,
) -> Result<ReducedBasis<F>, CurveError> {
    if fibres.is_empty() {
        return Ok(start.reweighted(divisor, 0));
    }
    let (field, n) = (curve.field(), curve.degree());
    let [numerator, denominator] = [-1, 1].map(|sign| {
        let fibres = fibres.iter().filter(|fibre| fibre.exponent * sign > 0);
        let factors =
            fibres.map(|fibre| prime_power(fibre, fibre.exponent.unsigned_abs() as usize));
        fold_balanced(factors.collect(), |a, b| a * b).unwrap_or_else(|| Poly::one(field))
    });
    let change = n as i64 * (degree(&numerator) as i64 - degree(&denominator) as i64);
    let scale = |weight: i64, function: &Function<F>| {
        let coordinates = function.numerator_times(&numerator);
        (
            weight + change,
            Function::fraction(curve.algebra(), coordinates, function.denominator() * &denominator),
        )
    };
    let rows = match ideal_generators(curve, start, fibres)? {
        None => start.weights().iter().zip(start.functions()).map(|(&w, b)| scale(w, b)).collect(),
        Some(generators) => {
            let reduced =
                reduce_rows(field, generators, &TermOrder::weighted(n as u32, start.weights()));
            let rows = reduced.leading_terms().iter().enumerate();
            rows.map(|(i, term)| scale(term.weight, &start.function(reduced.matrix().row(i))))
                .collect()
        }
    };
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
    let fibres: Vec<_> = fibres.iter().filter(|fibre| !fibre.orders.is_empty()).collect();
    let mut conditions =
        finite_conditions(curve, start, fibres.iter().flat_map(|fibre| &fibre.orders))?.into_iter();
    let local = fibres.iter().map(|fibre| {
        let places: Vec<_> = conditions.by_ref().take(fibre.orders.len()).collect();
        let rows: Vec<_> = solve(field, &places, start.weights(), n as i64)
            .into_iter()
            .map(|row| row.coordinates)
            .collect();
        (rows, prime_power(fibre, fibre.annihilator()))
    });
    // Modulo each annihilator, the sum is a unit times the local basis.
    let glued = fold_balanced(local.collect(), |(mut rows, a), (other_rows, b)| {
        for (entry, other) in rows.iter_mut().flatten().zip(other_rows.iter().flatten()) {
            *entry = &*entry * &b + other * &a;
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
fn finite_conditions<'a, F: Field>(
    curve: &Curve<F>,
    start: &ReducedBasis<F>,
    orders: impl Iterator<Item = &'a (Place<F>, usize)> + Clone,
) -> Result<Vec<Conditions<F>>, CurveError> {
    let is_bulk = |(place, order): &&(Place<F>, usize)| {
        place.point().is_some()
            && place.ramification() == 1
            && *order <= crate::riemann_roch::table::MAX_VECTOR_TERMS
    };
    let points: Vec<_> = orders.clone().filter(is_bulk).map(|(place, _)| place.clone()).collect();
    let terms = orders.clone().filter(is_bulk).map(|&(_, order)| order).max().unwrap_or(0);
    let table = curve.implementation().expand_basis(curve, start, &points, terms)?;
    let (rational, mut columns) = (ResidueField::rational(curve.field()), 0..);
    let conditions =
        orders.map(|entry @ (place, order)| match place.base_value().filter(|_| is_bulk(&entry)) {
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
        });
    conditions.collect()
}

/// The basis of the weighted functions, lightest first and with monic numerators.
fn sorted_basis<F: Field>(
    divisor: Divisor<F>,
    mut rows: Vec<(i64, Function<F>)>,
) -> Result<ReducedBasis<F>, CurveError> {
    rows.sort_by_key(|&(weight, _)| weight);
    let (weights, functions) =
        rows.into_iter().map(|(weight, function)| (weight, function.monic())).unzip();
    ReducedBasis::new(divisor, functions, weights)
}
