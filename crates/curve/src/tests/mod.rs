//! Theorems on random curves, and the fast families against the general algorithms.

mod notation;
mod refusals;
mod thesis;
mod towers;

use agcodes_field::{Field, Field8, Random};
use agcodes_polymat::Poly;

use crate::{Curve, CurveError, Divisor, Equation, check_function_field};

pub(crate) fn curve(order: u64, equation: &str) -> Curve<Field8> {
    Curve::from_equation(&Field8::new(order).unwrap(), equation).unwrap()
}

fn check(curve: &Curve<Field8>, seed: u64) {
    check_function_field(curve, seed).unwrap_or_else(|error| panic!("{curve}: {error}"));
}

#[test]
fn awkward_curves_obey_the_laws() {
    for (order, equation, genus, rational) in [
        (7, "line", 0, 8),
        (9, "y^3 + y = x^4", 3, 28),
        (8, "x^3*y + y^3 + x", 3, 24),
        (8, "y^8 + y = x^10 + x^3", 14, 65),
        (8, "x^8 + x = y^10 + y^3", 14, 65),
        (7, "y^2 = x^7 + 2*x^3 + x^2", 2, 10),
        (16, "y^2 + y = x^3 + 1/x", 2, 24),
        (13, "x^2 + y^2 = 1 + 2*x^2*y^2", 1, 8),
        (5, "x*y^3 + (1-x)*y^2 - y + x^3 + x^2", 3, 8),
        (4, "y^2 = x^3 + x + a", 0, 5),
        (4, "y^2*x = x^2 + 1 + x^3*y^4 + x", 0, 0),
        (2, "x*y = 1", 0, 3),
        (3, "y = x^2", 0, 4),
    ] {
        let curve = curve(order, equation);
        if rational > 0 {
            assert_eq!(
                (curve.genus(), curve.rational_places().unwrap().len()),
                (genus, rational),
                "{curve}"
            );
        }
        check(&curve, 1);
    }
}

/// Sparse equations, half of them built to have a deep singularity above a prime of degree one or two.
pub(crate) fn random_equation(
    field: &Field8,
    random: &mut Random,
) -> Result<Equation<Field8>, CurveError> {
    let (y_degree, x_degree) = (1 + random.below(5) as usize, 1 + random.below(4) as usize);
    let centre = match random.below(4) {
        0 => Poly::new(field, vec![random.element(field), field.one()]),
        1 => Poly::new(field, vec![random.element(field), field.one(), field.one()]),
        _ => Poly::one(field),
    };
    let coefficient = |j: usize| {
        let mut entry = |_| if random.below(5) < 2 { random.element(field) } else { field.zero() };
        let poly = Poly::new(field, (0..=x_degree).map(&mut entry).collect());
        poly * centre.pow(random.below((y_degree - j) as u64 + 2))
    };
    let equation = Equation::new((0..=y_degree).map(coefficient).collect())?;
    let is_line = equation.x_degree() * equation.y_degree() == 0;
    if is_line { Err(CurveError::ConstantEquation) } else { Ok(equation) }
}

#[test]
fn random_curves_obey_the_laws_and_their_values_parse_back() {
    let mut random = Random::new(5);
    for order in [2, 3, 4, 5, 9, 251] {
        let field = Field8::new(order).unwrap();
        let mut curves = 0;
        while curves < 20 {
            let Ok(curve) = random_equation(&field, &mut random).and_then(Curve::plane) else {
                continue;
            };
            curves += 1;
            check(&curve, curves);
            assert_eq!(
                Equation::parse(&field, &curve.plane_equation().unwrap().to_string()).as_ref(),
                Ok(curve.plane_equation().unwrap())
            );
            let exchanged = Curve::plane(curve.plane_equation().unwrap().transposed()).unwrap();
            assert_eq!(exchanged.genus(), curve.genus(), "{curve}");
            assert_eq!(
                exchanged.rational_places().unwrap().len(),
                curve.rational_places().unwrap().len(),
                "{curve}"
            );
            let divisor =
                curve.principal_divisor(&curve.y()).unwrap() * 2 + curve.adjoint_divisor().0;
            assert_eq!(curve.parse_divisor(&divisor.to_string()).as_ref(), Ok(&divisor), "{curve}");
            for function in curve.reduced_basis(&divisor).unwrap().functions() {
                assert_eq!(
                    curve.parse_function(&function.to_string()).as_ref(),
                    Ok(function),
                    "{curve}"
                );
            }
        }
    }
}

#[test]
fn fast_families_agree_with_the_general_algorithms() {
    let mut random = Random::new(2);
    for (order, equation) in [
        (5, "line"),
        (16, "y^4 + y = x^5"),
        (8, "y^4 + y^2 + y = x^7"),
        (23, "y^2 = x^3 + x + 1"),
        (8, "y^2 + x*y = x^7 + a*x^2 + 1"),
        (7, "y^3 + x*y = x^2 + 3"),
    ] {
        let fast = curve(order, equation);
        let general = Curve::general(fast.field(), equation).unwrap();
        assert_eq!(fast.adjoint_divisor(), general.adjoint_divisor());
        assert_eq!(fast.integral_basis().weights(), general.integral_basis().weights());
        let places = fast.rational_places().unwrap();
        assert_eq!(format!("{places:?}"), format!("{:?}", general.rational_places().unwrap()));
        for place in &places {
            assert_eq!(fast.expand(&fast.y(), place, 9), general.expand(&general.y(), place, 9));
        }
        let divisor: Divisor<_> =
            places.iter().map(|place| (place.clone(), random.below(4) as i64 - 1)).collect();
        let (basis, other) =
            (fast.reduced_basis(&divisor).unwrap(), general.reduced_basis(&divisor).unwrap());
        assert_eq!(basis.weights(), other.weights());
        assert!(basis.functions().iter().all(|function| other.coordinates(function).is_some()));
    }
}

#[test]
fn points_over_a_large_field_agree_with_roots() {
    let field = agcodes_field::Field64::new(4099).unwrap();
    let curve = Curve::from_equation(&field, "(x + 1)*y^4 + x*y^3 + y = x^3 + 2*x").unwrap();
    let mut points = Vec::new();
    for x in field.elements() {
        let roots = curve.plane_equation().unwrap().fibre(x).roots();
        points.extend(roots.into_iter().filter_map(|(y, _)| curve.place_at(x, y).ok()));
    }
    assert_eq!(curve.affine_points(), Ok(points));
    assert_eq!(curve.count_rational_places(), Ok(curve.rational_places().unwrap().len() as u64));
}

#[test]
fn a_working_basis_spans_the_same_module() {
    let mut random = Random::new(6);
    for (order, equation) in [
        (32, "x^3*y + y^3 + x"),
        (17, "x*y^3 + (1-x)*y^2 - y + x^3 + x^2"),
        (25, "y^5 + y = x^6"),
        (9, "y^3 + y = x^3/(x^2 + 1), z^3 + z = y^3/(y^2 + 1)"),
    ] {
        let curve = curve(order, equation);
        for signs in [[0, 1], [0, -1], [1, -1]] {
            let term = |place| (place, signs[usize::from(random.below(3) == 0)]);
            let divisor: Divisor<_> =
                curve.rational_places().unwrap().into_iter().map(term).collect();
            let (plain, quick) =
                (curve.reduced_basis(&divisor).unwrap(), curve.working_basis(&divisor).unwrap());
            assert_eq!(quick.degrees(), plain.degrees(), "{curve}: {divisor}");
            assert!(quick.functions().iter().all(|function| plain.coordinates(function).is_some()));
        }
    }
}

#[test]
fn large_coefficients_obey_riemann_and_roch() {
    for (order, equation, divisor) in [
        (4, "y^2 + y = x^3", "2500*(1,2) - 2499*(2,2)"),
        (8, "x^3*y + y^3 + x", "400*(0,0) - 300*inf_1 - 97*inf_2"),
    ] {
        let curve = curve(order, equation);
        let divisor = curve.parse_divisor(divisor).unwrap();
        let space = curve.riemann_roch_basis(&divisor).unwrap();
        let speciality = curve.differential_basis(&divisor).unwrap().len();
        assert_eq!((space.len() + curve.genus() - speciality) as i64, divisor.degree() + 1);
        for (place, coefficient) in divisor.iter() {
            assert!(curve.valuation(&space[0], place).unwrap() >= Some(-coefficient));
        }
    }
}

#[test]
fn bulk_expansion_agrees_with_single_places_on_a_long_line() {
    let line = Curve::line(&agcodes_field::Field64::new(16411).unwrap());
    let points = line.affine_points().unwrap();
    let divisor: Divisor<_> = points
        .iter()
        .zip([2, -1, 0, 1, -1].into_iter().cycle())
        .map(|(p, c)| (p.clone(), c))
        .collect();
    let basis = line.reduced_basis(&divisor).unwrap();
    let table = line.expand_basis(&basis, &points, 3).unwrap();
    for (column, point) in points.iter().enumerate().step_by(2003) {
        let series = line.expand(&basis.functions()[0], point, 3).unwrap();
        assert_eq!(series.valuation(), -divisor.coefficient(point));
        assert!(table.iter().map(|values| &values[(0, column)]).eq(series.coefficients()));
    }
}

#[test]
fn differentials_have_the_divisors_and_expansions_of_derivatives() {
    for (order, equation) in [
        (5, "x*y^3 + (1-x)*y^2 - y + x^3 + x^2"),
        (2, "y^4 + x*y^2 + x^5 + x^2*y + 1"),
        (3, "x^2 + x*y^3 = 1"),
    ] {
        let curve = curve(order, equation);
        let function = curve.parse_function("(x*y + 1)/(y + x^2)").unwrap();
        let form = crate::Differential::exact(&function);
        let divisor = curve.differential_divisor(&form).unwrap();
        assert_eq!(divisor.degree(), 2 * curve.genus() as i64 - 2);
        for place in [1, 2].map(|degree| curve.places_of_degree(degree).unwrap()).concat() {
            let series = curve.expand_differential(&form, &place, 6).unwrap();
            assert_eq!(series.valuation(), divisor.coefficient(&place));
            assert!(
                (curve.expand(&function, &place, 30).unwrap().derivative() - series)
                    .coefficients()
                    .is_empty()
            );
        }
        let regular = curve.differential_basis(&Divisor::zero()).unwrap();
        assert_eq!(regular.len(), curve.genus());
        assert!(
            regular.iter().all(|form| curve.differential_divisor(form).unwrap().is_effective())
        );
    }
}
