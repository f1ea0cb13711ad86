//! Examples 3 to 9 of *Decoding of Algebraic Geometry Codes* (NTNU, 2011), with their misprints corrected.

use agcodes_field::{Field, Field8};

use super::curve;
use crate::{Curve, EllipticCurve, Function, Jacobian};

fn example() -> Curve<Field8> {
    curve(13, "y^2 = x^3 + 9x + 4")
}

#[test]
fn examples_3_and_7_points_and_genus() {
    let points = "[(0,2), (0,11), (1,1), (1,12), (2,2), (2,11), (4,0), (6,1), (6,12), (8,4), (8,9), (11,2), (11,11), inf]";
    assert_eq!(format!("{:?}", example().rational_places().unwrap()), points);
    assert_eq!(example().genus(), 1);
}

#[test]
fn examples_4_and_6_principal_divisors() {
    let curve = example();
    for (function, divisor) in [
        ("x", "(0,2) + (0,11) - 2*inf"),
        ("1/x", "2*inf - (0,2) - (0,11)"),
        ("y", "(4,0) + place(x^2 + 4x + 12, y) - 3*inf"),
        ("x^2*y", "2*(0,2) + 2*(0,11) + (4,0) + place(x^2 + 4x + 12) - 7*inf"),
        ("x*y^2", "(0,2) + (0,11) + 2*(4,0) + 2*place(x^2 + 4x + 12, 1) - 8*inf"),
        ("1/(x - 4)", "2*inf - 2*(4,0)"),
    ] {
        assert_eq!(
            curve.principal_divisor(&curve.parse_function(function).unwrap()),
            curve.parse_divisor(divisor)
        );
    }
}

#[test]
fn example_5_the_group_law() {
    let curve = example();
    let (group, point) =
        (EllipticCurve::from_curve(&curve).unwrap(), |name| curve.parse_place(name).unwrap());
    assert_eq!(group.neg(&point("(2,2)")), Ok(point("(2,11)")));
    assert_eq!(group.add(&point("(1,1)"), &point("(6,12)")), Ok(point("(2,2)")));
    let chord = curve.parse_function("y - 10x - 4").unwrap();
    assert_eq!(
        curve.principal_divisor(&chord),
        curve.parse_divisor("(1,1) + (6,12) + (2,11) - 3*inf")
    );
    assert_eq!(group.discriminant(), curve.field().integer(-16 * (4 * 9 * 9 * 9 + 27 * 4 * 4)));
}

#[test]
fn example_8_hyperelliptic_curves() {
    for genus in 1..5 {
        let curve = curve(2, &format!("y^2 + y = x^{}", 2 * genus + 1));
        assert_eq!(Jacobian::new(&curve).unwrap().curve().genus(), genus);
    }
}

#[test]
fn example_9_riemann_roch_spaces() {
    let curve = example();
    for (divisor, functions) in [
        ("8*inf", &["1", "x", "y", "x^2", "x*y", "y^2", "x^2*y", "x^4"][..]),
        ("3*(4,0)", &["1", "1/(x-4)", "y/(x-4)^2"]),
        ("8*inf - 3*(4,0)", &["(x-4)^2", "(x-4)*y", "(x-4)^3", "(x-4)^2*y", "(x-4)^4"]),
    ] {
        let divisor = curve.parse_divisor(divisor).unwrap();
        let printed: Vec<_> =
            functions.iter().map(|text| curve.parse_function(text).unwrap()).collect();
        let ours = curve.riemann_roch_basis(&divisor).unwrap();
        // Functions with distinct pole orders are independent.
        let pole_orders = |basis: &[Function<Field8>]| {
            assert!(
                basis
                    .iter()
                    .all(|f| (curve.principal_divisor(f).unwrap() + &divisor).is_effective())
            );
            let (pole, _) = divisor.iter().find(|&(_, coefficient)| coefficient > 0).unwrap();
            basis
                .iter()
                .map(|f| curve.valuation(f, pole).unwrap())
                .collect::<std::collections::BTreeSet<_>>()
                .len()
        };
        assert_eq!((pole_orders(&printed), ours.len()), (functions.len(), functions.len()));
        assert!(pole_orders(&ours) > 1);
    }
}
