//! Checks that an implementation of [`FunctionField`](crate::FunctionField) obeys its laws.

use agcodes_field::{Field, Random};
use agcodes_polymat::Poly;

use crate::algebra::function::Function;
use crate::divisor::Divisor;
use crate::divisor::basis::ReducedBasis;
use crate::divisor::place::{BasePlace, Place, is_smooth, with_infinity};
use crate::error::CurveError;
use crate::local::series::LaurentSeries;
use crate::local::substitution::{Lengths, Substitution};
use crate::model::adjoint::divisor_of_dx;
use crate::model::curve::Curve;
use crate::model::points::affine_points;
use crate::riemann_roch::differential::Differential;
use crate::support::{degree, insert_sorted, prime_factors};

const RANDOM_FIBRES: usize = 4;
const RANDOM_DIVISORS: usize = 4;
const LISTED_FIELD_ORDER: u64 = 1 << 12;

macro_rules! require {
    ($holds:expr, $($message:tt)+) => {
        if !$holds {
            return Err(CurveError::BrokenLaw(format!($($message)+)));
        }
    };
}

/// Tests the laws of [`FunctionField`](crate::FunctionField), and the theorems that follow from
/// them, on the special places of `curve` and on random ones.
///
/// The theorems are those of Riemann and Roch, of Hurwitz and of the residues, and that principal
/// divisors have degree zero. Each seed draws other places, divisors and functions.
///
/// ```
/// use agcodes_curve::{Curve, check_function_field};
/// use agcodes_field::Field8;
///
/// check_function_field(&Curve::klein(&Field8::new(8)?)?, 1)?;
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
///
/// # Errors
/// [`CurveError::BrokenLaw`], naming the first law that fails and where.
pub fn check_function_field<F: Field>(curve: &Curve<F>, seed: u64) -> Result<(), CurveError> {
    let (field, mut random) = (curve.field(), Random::new(seed));
    let (canonical, genus) = (curve.canonical_divisor(), curve.genus() as i64);
    let mut candidates = curve.algebra().special_primes().to_vec();
    candidates.extend(canonical.iter().filter_map(|(place, _)| place.base().prime().cloned()));
    for _ in 0..RANDOM_FIBRES {
        let quadratic = Poly::new(field, [random.elements(field, 2), vec![field.one()]].concat());
        candidates.extend(prime_factors(&quadratic));
        candidates.extend(BasePlace::at(field, random.element(field)).prime().cloned());
    }
    let mut primes = Vec::new();
    for prime in candidates.into_iter().filter(|prime| degree(prime) <= 3) {
        insert_sorted(&mut primes, prime);
    }
    let mut places = Vec::new();
    for base in with_infinity(primes) {
        places.extend(check_fibre(curve, &base)?);
    }
    if field.order() <= LISTED_FIELD_ORDER {
        let points = affine_points(curve.algebra(), &|base| curve.places_above(base))?;
        require!(
            curve.affine_points()? == points,
            "the affine points are not those of the equation, in order"
        );
    }
    require!(canonical == divisor_of_dx(curve)?, "{canonical} is not the divisor of dx");
    require!(
        canonical.degree() == 2 * genus - 2,
        "dx has degree {} in genus {genus}",
        canonical.degree()
    );
    check_basis(curve, curve.try_integral_basis()?, &places)?;
    for _ in 0..RANDOM_DIVISORS {
        let term = |_| {
            (places[random.below(places.len() as u64) as usize].clone(), random.below(6) as i64 - 2)
        };
        let divisor: Divisor<F> = (0..4).map(term).collect();
        let (basis, dual) = (curve.reduced_basis(&divisor)?, curve.adjoint_divisor().0 - &divisor);
        require!(
            *basis.divisor() == divisor,
            "the basis of {divisor} claims to be that of {}",
            basis.divisor()
        );
        check_basis(curve, &basis, &places)?;
        let difference = basis.dimension() as i64 - curve.reduced_basis(&dual)?.dimension() as i64;
        require!(
            difference == divisor.degree() + 1 - genus,
            "the Riemann-Roch theorem fails for {divisor}"
        );
    }
    check_function(curve, &mut random)
}

fn check_fibre<F: Field>(
    curve: &Curve<F>,
    base: &BasePlace<F>,
) -> Result<Vec<Place<F>>, CurveError> {
    let places = curve.places_above(base)?;
    require!(places == curve.places_above(base)?, "the places {places:?} change from call to call");
    let total: usize = places.iter().map(|place| place.degree() * place.ramification()).sum();
    require!(
        total == curve.degree() * base.degree(),
        "the places {places:?} make up degree {total}"
    );
    for (index, place) in places.iter().enumerate() {
        let is_listed =
            place.index().is_none_or(|own| own == index) && !places[..index].contains(place);
        require!(place.base() == *base && is_listed, "{place} is misplaced in {places:?}");
        check_parametrization(curve, place)?;
    }
    // Two branches part at the latest at the order of the discriminant, which is below this.
    let bound = 2 * curve.degree() * curve.algebra().growth(curve.degree() - 1) + 1;
    let mut alike: Vec<_> = places.iter().filter(|p| !p.is_point() && p.degree() == 1).collect();
    let mut terms = bound.min(4);
    while alike.len() > 1 {
        let mut expansions = Vec::new();
        for place in &alike {
            expansions.push(curve.implementation().parametrize(place, terms)?.truncated(terms));
        }
        let mut own = expansions.iter();
        alike.retain(|_| {
            let own = own.next();
            expansions.iter().filter(|&other| Some(other) == own).count() > 1
        });
        require!(alike.is_empty() || terms < bound, "two of {places:?} have the same expansion");
        terms = bound.min(2 * terms);
    }
    Ok(places)
}

fn check_parametrization<F: Field>(curve: &Curve<F>, place: &Place<F>) -> Result<(), CurveError> {
    let (field, terms) = (curve.field(), 2 * curve.degree() + 8);
    let short = curve.implementation().parametrize(place, terms)?;
    let long = curve.implementation().parametrize(place, 2 * terms)?;
    let (algebra, x, residue) = (curve.algebra(), long.x(), long.x().residue());
    let count = algebra.relations().len() + 1;
    require!(
        long.variables().len() == count,
        "the expansion at {place} lacks its {count} variables"
    );
    for (short, long) in short.variables().iter().zip(long.variables()) {
        let known = long.precision() - long.valuation().min(0);
        require!(known >= 2 * terms as i64, "the expansion at {place} has only {known} terms");
        require!(
            long.residue().degree() == place.degree(),
            "the residue field at {place} has the wrong degree"
        );
        require!(
            (long - short).coefficients().is_empty(),
            "the expansion at {place} depends on the precision"
        );
    }
    for relation in algebra.relations() {
        let holds = long.value(relation, 2 * terms).coefficients().is_empty();
        require!(holds, "the expansion at {place} does not satisfy the equation");
    }
    let in_x = |prime: &Poly<F>| {
        let substitution =
            Substitution::new(residue, &x.window(0, terms), terms, Lengths::default());
        LaurentSeries::over(residue, 0, substitution.apply(prime.coefficients()))
    };
    let vanishing =
        place.base().prime().filter(|_| x.valuation() >= 0).map(in_x).or_else(|| x.inverse());
    let e = place.ramification() as i64;
    require!(
        vanishing.is_some_and(|v| v.valuation() == e),
        "the ramification index of {place} is not {e}"
    );
    if e == 1 {
        let slope =
            if place.is_infinite() { x.inverse() } else { Some(x.clone()) }.map(|v| v.derivative());
        let variable = crate::model::expansion::regular_variable(&long, terms)?;
        let is_linear = residue.terms(residue.trimmed(&variable)) == 2;
        let is_monic = slope.is_some_and(|slope| slope.residue_coefficient(0) == Poly::one(field));
        require!(is_linear && is_monic, "the local parameter at {place} is not x - x(P) or 1/x");
    }
    let is_affine = place.degree() == 1 && long.variables().iter().all(|v| v.valuation() >= 0);
    let centre = is_affine.then(|| long.variables().iter().map(|v| v.coefficient(0)).collect());
    let point: Vec<_> =
        centre.filter(|centre: &Vec<_>| is_smooth(algebra, centre)).unwrap_or_default();
    require!(point == place.model_point(), "the expansion at {place} has another centre");
    Ok(())
}

/// Checks the poles of the basis at `places`, which include those at infinity, and its index.
fn check_basis<F: Field>(
    curve: &Curve<F>,
    basis: &ReducedBasis<F>,
    places: &[Place<F>],
) -> Result<(), CurveError> {
    const TERMS: usize = 3;
    let divisor = basis.divisor();
    let index: i64 = basis.degrees().iter().map(|d| 1 - d).sum();
    require!(
        index == divisor.degree() + 1 - curve.genus() as i64,
        "the weights for {divisor} have the wrong sum"
    );
    let rational: Vec<_> = places.iter().filter(|place| place.degree() == 1).cloned().collect();
    let table = curve.expand_basis(basis, &rational, TERMS)?;
    let normalized = basis.normalized_at_infinity();
    for (i, (function, &weight)) in basis.functions().iter().zip(basis.weights()).enumerate() {
        for place in places {
            let function = if place.is_infinite() { &normalized[i] } else { function };
            let (series, bound) =
                (curve.expand(function, place, TERMS)?, -divisor.coefficient(place));
            require!(
                series.valuation() >= bound,
                "{function} has a pole at {place} that {divisor} forbids"
            );
            if place.is_infinite() && curve.has_single_pole() {
                let is_exact =
                    series.valuation() - bound == (-weight).rem_euclid(curve.degree() as i64);
                require!(is_exact, "the weight {weight} for {divisor} is not a pole order");
            }
            if let Some(column) = rational.iter().position(|other| other == place) {
                let agrees =
                    table.iter().map(|values| values[(i, column)]).eq(series.window(bound, TERMS));
                require!(
                    agrees,
                    "the bulk expansion of {function} at {place} is not its expansion"
                );
            }
        }
    }
    let unit = |i| {
        (0..curve.degree())
            .map(move |j| Poly::constant(curve.field(), curve.field().integer((i == j).into())))
    };
    let is_free = |(i, b)| {
        basis.coordinates(b).is_some_and(|coordinates| coordinates.into_iter().eq(unit(i)))
    };
    require!(
        basis.functions().iter().enumerate().all(is_free),
        "the basis for {divisor} is dependent"
    );
    Ok(())
}

/// Checks the degree of a random principal divisor, and the residues of a differential.
fn check_function<F: Field>(curve: &Curve<F>, random: &mut Random) -> Result<(), CurveError> {
    let field = curve.field();
    let mut monic =
        |len| Poly::new(field, [random.elements(field, len), vec![field.one()]].concat());
    let mut function = Function::new(curve.algebra(), vec![monic(2), monic(0)], monic(2))?;
    for variable in curve.variables().iter().skip(2) {
        function = &function + variable;
    }
    if function.is_zero() {
        return Ok(());
    }
    let divisor = curve.principal_divisor(&function)?;
    require!(
        divisor.degree() == 0,
        "the divisor {divisor} of {function} has degree {}",
        divisor.degree()
    );
    let (form, mut sum) = (Differential::new(function), field.zero());
    for (place, _) in (divisor + curve.canonical_divisor()).iter().filter(|&(_, order)| order < 0) {
        sum = field.add(sum, curve.residue(&form, place)?);
    }
    require!(field.is_zero(sum), "the residues of {form} do not add up to zero");
    Ok(())
}
