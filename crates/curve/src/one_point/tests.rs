use agcodes_field::Field8;
use itertools::iproduct;

use super::*;

fn curve(order: u64, equation: &str) -> Curve<Field8> {
    Curve::from_equation(&Field8::new(order).unwrap(), equation).unwrap()
}

#[test]
fn known_gaps_at_infinity() {
    let cases: [(u64, &str, &[usize]); 6] = [
        (7, "line", &[]),
        (9, "y^3 + y = x^4", &[1, 2, 5]),
        (8, "y^4 + y^2 + y = x^7", &[1, 2, 3, 5, 6, 9, 10, 13, 17]),
        (8, "y^8 + y = x^10 + x^3", &[1, 2, 3, 4, 5, 6, 7, 9, 11, 14, 15, 17, 19, 27]),
        (7, "y^2 = x^7 + 2*x^3 + x^2", &[1, 3]),
        (11, "y^7 + y = x^2 + 3", &[1, 3, 5]),
    ];
    for (order, equation, gaps) in cases {
        let curve = curve(order, equation);
        let semigroup = curve.weierstrass_semigroup(&curve.infinity().unwrap()).unwrap();
        assert_eq!(semigroup.gaps().collect::<Vec<_>>(), gaps, "{equation}");
    }
}

/// Degrees, values and products against the curve's own dimensions, expansions and arithmetic.
#[test]
fn bases_agree_with_the_function_field() {
    for (order, equation) in [
        (7, "line"),
        (9, "y^3 + y = x^4"),
        (8, "x^3*y + y^3 + x"),
        (13, "x^4 + y^4 + 1"),
        (5, "x^3 + y^3 = 3*x*y"),
    ] {
        let curve = curve(order, equation);
        let places = curve.rational_places().unwrap();
        let infinite = places.iter().find(|place| place.is_infinite());
        for place in [&places[1], &places[places.len() / 2]].into_iter().chain(infinite) {
            let model = curve.one_point_model(place).unwrap();
            assert_eq!(model.semigroup().genus(), curve.genus());
            let others: Vec<_> = places.iter().filter(|&other| other != place).cloned().collect();
            let divisor = Divisor::from_iter([
                (others[0].clone(), 5),
                (others[2].clone(), -2),
                (place.clone(), 4),
            ]);
            let basis = model.basis(&divisor).unwrap();
            let value = |function: &Function<Field8>, place: &Place<Field8>, order: i64| {
                curve.expand(function, place, 1).unwrap().coefficient(-order)
            };

            let up_to = |degree: i64| {
                &divisor + &Divisor::from_iter([(place.clone(), degree - divisor.degree())])
            };
            for degree in 0..2 * curve.genus() + 2 {
                let dimensions =
                    [-1, 0].map(|step| curve.dimension(&up_to(degree as i64 + step)).unwrap());
                assert_eq!(
                    basis.has_degree(degree),
                    dimensions[0] < dimensions[1],
                    "{equation} at {place}"
                );
            }
            let top = basis.function(7).unwrap();
            assert_eq!(
                basis.value_at_pole().unwrap(),
                Some(value(&top, place, 4)),
                "{equation} at {place}"
            );

            let functions = |basis: &OnePointBasis<Field8>| -> Vec<_> {
                basis.degrees().iter().map(|&degree| basis.function(degree).unwrap()).collect()
            };
            let (module, ring) = (functions(&basis), functions(&model.ring()));
            let (values, parameter) =
                (basis.values(&others).unwrap(), model.parameter_values(&others).unwrap());
            for (p, other) in others.iter().enumerate() {
                assert_eq!(parameter[p], value(&model.parameter(), other, 0));
                for (i, psi) in module.iter().enumerate() {
                    assert_eq!(
                        values[(i, p)],
                        value(psi, other, divisor.coefficient(other)),
                        "{equation} at {other}"
                    );
                }
            }
            for ((psi, phi), terms) in iproduct!(&module, &ring).zip(basis.products().unwrap()) {
                assert_eq!(basis.combination(&terms), Some(psi * phi), "{equation} at {place}");
            }
        }
    }
}

#[test]
fn clifford_defect_of_the_multiples_of_infinity() {
    let curve = curve(16, "y^4 + y = x^5");
    let infinity = curve.infinity().unwrap();
    let multiples: Vec<_> = (0..=10).map(|m| Divisor::from_iter([(infinity.clone(), m)])).collect();
    assert_eq!(curve.clifford_defect(&multiples).unwrap(), 1.5);
}

#[test]
fn a_function_too_large_to_write_is_none() {
    let curve = curve(8, "x^3*y + y^3 + x");
    for place in ["(0,0)", "inf_1"] {
        let ring = curve.one_point_model(&curve.parse_place(place).unwrap()).unwrap().ring();
        assert_eq!((ring.function(usize::MAX), ring.function(1 << 40)), (None, None));
    }
    let curve = Curve::hermitian(&Field8::new(4).unwrap()).unwrap();
    let ring = curve.one_point_model(&curve.infinity().unwrap()).unwrap().ring();
    assert_eq!(ring.function(usize::MAX), None);
    assert_eq!(ring.function(100_003), curve.parse_function("x^50000*y").ok());
    assert_eq!(ring.product_terms(), 2);
}

#[test]
fn unfit_places_are_refused() {
    let curve = curve(7, "y^2 = 3*x^6 + x^2 + x + 3");
    let message = curve.one_point_model(&curve.infinite_places()[0]).unwrap_err().to_string();
    assert!(message.contains("degree 2"), "{message}");
    let points = curve.affine_points().unwrap();
    assert!(curve.one_point_model(&points[0]).unwrap().ring().values(&points).is_err());
}
