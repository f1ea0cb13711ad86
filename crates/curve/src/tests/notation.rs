//! What people type is read, and what is printed reads back.

use agcodes_field::{Field, Field8, Random};

use super::{curve, random_equation};
use crate::{Curve, Divisor, Equation};

#[test]
fn other_notations_give_the_same_curve() {
    for (order, usual, others) in [
        (
            8,
            "x^3*y + y^3 + x",
            &[
                "x3y+y3+x",
                "x3y+y3z+z3x",
                "X^3*Y + Y^3*Z + Z^3*X",
                "H := x^3*y + y^3 + x;",
                "poly f = x3y+y3+x;",
                "f = x^3*y + y^3 + x",
                "u^3*v + v^3 + u",
                "u^3*v + v^3*w + w^3*u",
                "t^3*y + y^3 + t",
                "x0^3*x1 + x1^3*x2 + x2^3*x0",
                "x_9^3*x_10 + x_10^3 + x_9",
                "x^2 + y^2/x + 1/y",
            ][..],
        ),
        (16, "y^2 + y = x^3 + 1/x", &["y^2 + y = x^3 + 1//x", "y^2 + y = (x^5 + x)/x^2"]),
        (
            16,
            "y^2 + y = x^3 + a^3",
            &[
                "y^2 + y = x^3 + w^3",
                "y^2 + y = x^3 + _a^3",
                "y^2 + y = x^3 + t^18",
                "v^2 + v = u^3 + w^3",
                "y^2*z + y*z^2 = x^3 + w^3*z^3",
                "y^2 + y = x^3 + z4^3",
            ],
        ),
        (7, "y^2*(x^2 - 1) = x + 2", &["y^2 = 1/(x^2 - 1) + 1/(x - 1)"]),
        (7, "x*(y + 1)^2 = y + 2", &["x = 1/(y + 1) + 1/(y + 1)^2"]),
        (7, "y = 1", &["y - 1", "y - z"]),
    ] {
        for other in others {
            assert_eq!(curve(order, other), curve(order, usual), "{other}");
        }
    }
    let named = curve(13, "v^2 = u^3 + u");
    assert_eq!(named.to_string(), "v^2 = u^3 + u over GF(13)");
    assert_eq!(named.parse_function("v/u").unwrap().to_string(), "v/u");
}

#[test]
fn homogeneous_equations_and_lines_have_their_invariants() {
    for (order, equation, genus, count) in [
        (16, "x^3+x^2*z+y^3+y^2*z+z^3", 1, 25),
        (5, "y^2*z^7-x^9-x*z^8", 4, 6),
        (7, "y - 1", 0, 8),
        (7, "x = 3", 0, 8),
        (7, "x + y + z", 0, 8),
    ] {
        let curve = curve(order, equation);
        assert_eq!((curve.genus(), curve.count_rational_places()), (genus, Ok(count)), "{curve}");
        super::check(&curve, 1);
        assert_reads_back(&curve, &mut Random::new(1));
    }
    assert_eq!(curve(7, "y - 1").affine_points().unwrap()[3].to_string(), "(3,1)");
}

#[test]
fn projective_points_name_their_places() {
    for (order, equation, point, name) in [
        (5, "y^2*z^7-x^9-x*z^8", "(0:1:0)", "inf"),
        (13, "y^2 = x^3 + 9x + 4", "( 2 : 2 : 2 )", "(1,1)"),
        (8, "x^3*y + y^3 + x", "(1:0:0)", "inf_1"),
        (8, "x^3*y + y^3 + x", "[0:a:0]", "inf_2"),
        (5, "x*y = 1", "(0:1:0)", "place(x, 1)"),
        (2, "x*y^2 = 1", "(1:0:0)", "inf"),
        (7, "line", "(1:0)", "inf"),
        (7, "line", "(6:2)", "(3)"),
        (64, "y^3 = x^2 + x, z^3 = y^4 + y", "(1:0:0:0)", "inf"),
    ] {
        assert_eq!(curve(order, equation).parse_place(point).unwrap().to_string(), name);
    }
    let curve = curve(13, "y^2*z = x^3 + x*z^2");
    assert_eq!(curve.parse_divisor("3*(0:1:0) - (0:0:1)"), curve.parse_divisor("3*inf - (0,0)"));
    assert_eq!(curve.parse_function("y/z"), Ok(curve.y()));
}

#[test]
fn coordinates_are_those_of_the_equation() {
    let curve = curve(4, "y^4 + y^2 = x");
    let labels = |place: &crate::Place<Field8>| -> Vec<u64> {
        place.coordinates().unwrap().iter().map(|&c| curve.field().label(c)).collect()
    };
    let points: Vec<_> = curve.affine_points().unwrap().iter().map(labels).collect();
    assert_eq!(points, [[0, 0], [0, 1], [1, 2], [1, 3]]);
}

/// Reads the equations back, and then everything else on the curve that they give.
pub(super) fn assert_reads_back(curve: &Curve<Field8>, random: &mut Random) {
    let read = Curve::from_equations(curve.field(), &curve.equations()).unwrap();
    assert_eq!((&read, read.variable_names()), (curve, curve.variable_names()));
    let mut places = curve.rational_places().unwrap();
    assert_eq!(curve.count_rational_places(), Ok(places.len() as u64), "{curve}");
    assert!(places.is_sorted(), "{curve}");
    places.extend(curve.infinite_places());
    if curve.field().order() <= 5 {
        places.extend(curve.places_of_degree(2).unwrap());
    }
    for place in &places {
        assert_eq!(read.parse_place(&place.to_string()).as_ref(), Ok(place), "{curve}");
        if let Some(coordinates) = place.coordinates() {
            assert_eq!(read.place_with(&coordinates).as_ref(), Ok(place), "{curve}");
        }
    }
    let term = |_| {
        (places[random.below(places.len() as u64) as usize].clone(), random.below(7) as i64 - 3)
    };
    let divisor: Divisor<_> = (0..3).map(term).collect();
    assert_eq!(read.parse_divisor(&divisor.to_string()).as_ref(), Ok(&divisor), "{curve}");
    let basis = curve.reduced_basis(&divisor).unwrap();
    for function in basis.functions().iter().chain(&curve.variables()) {
        assert_eq!(read.parse_function(&function.to_string()).as_ref(), Ok(function), "{curve}");
    }
}

#[test]
fn all_that_is_printed_reads_back() {
    let mut random = Random::new(8);
    for (order, equation) in [
        (4, "y^4 + y^2 = x"),
        (4, "y^2 = x"),
        (9, "x*y^3 = x^2 + a"),
        (2, "v^2*u + u^3 + v^4 + 1"),
        (7, "line"),
        (5, "y^2 = z^3 + 1"),
        (4, "x2^2 + x2 = x1^3"),
        (9, "z2^3 + z2 = z1^4"),
    ] {
        assert_reads_back(&curve(order, equation), &mut random);
    }
    // Under this modulus the generator is not primitive, and elements print as sums.
    let mut fields = vec![Field8::with_modulus(9, &[1, 0, 1]).unwrap()];
    fields.extend([2, 4, 5].map(|order| Field8::new(order).unwrap()));
    for field in fields {
        let (p, mut counts) = (field.characteristic() as usize, [0, 0]);
        while counts[0] < 8 || counts[1] < 4 {
            let Ok(equation) = random_equation(&field, &mut random) else { continue };
            // Half of the equations become inseparable, by y ↦ y^p.
            let step = [1, p][random.below(2) as usize];
            let mut spread =
                vec![agcodes_polymat::Poly::zero(&field); equation.y_degree() * step + 1];
            for (j, coefficient) in equation.coefficients().iter().enumerate() {
                spread[j * step] = coefficient.clone();
            }
            if let Ok(curve) = Equation::new(spread).and_then(Curve::plane) {
                counts[usize::from(curve.algebra().is_swapped())] += 1;
                assert_reads_back(&curve, &mut random);
            }
        }
    }
}
