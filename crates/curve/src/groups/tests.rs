//! The group laws against each other, and against Riemann-Roch spaces.

use agcodes_field::{Field, Field8, Field64, Random};
use agcodes_polymat::Poly;

use crate::{Curve, Divisor, EllipticCurve, Jacobian};

#[test]
fn chords_and_tangents_agree_with_cantor() {
    let mut random = Random::new(3);
    for order in [2, 3, 4, 5, 8, 9] {
        let field = Field8::new(order).unwrap();
        for _ in 0..8 {
            let Ok(group) = EllipticCurve::new(&field, [(); 5].map(|()| random.element(&field)))
            else {
                continue;
            };
            assert!(!field.is_zero(group.discriminant()));
            let (jacobian, points) =
                (Jacobian::new(group.curve()).unwrap(), group.curve().rational_places().unwrap());
            let class =
                |point: &crate::Place<Field8>| jacobian.class_of(&point.clone().into()).unwrap();
            for left in &points {
                assert_eq!(class(&group.mul(left, -5).unwrap()), class(left) * -5);
                assert_eq!(group.mul(left, group.order() as i64), Ok(group.zero()));
                for right in &points {
                    assert_eq!(class(&group.add(left, right).unwrap()), class(left) + class(right));
                }
            }
        }
    }
}

#[test]
fn a_reduced_divisor_is_equivalent_to_the_original() {
    let mut random = Random::new(4);
    for (order, genus) in [(2, 2), (2, 4), (3, 3), (4, 2), (7, 2), (9, 2)] {
        let field = Field8::new(order).unwrap();
        let mut poly = |len| Poly::new(&field, random.elements(&field, len));
        let mut curves =
            std::iter::repeat_with(|| Curve::hyperelliptic(&poly(genus + 1), &poly(2 * genus + 2)));
        let curve =
            curves.find_map(|curve| curve.ok().filter(|curve| curve.genus() == genus)).unwrap();
        let jacobian = Jacobian::new(&curve).unwrap();
        let places = [1, 2, 3].map(|degree| curve.places_of_degree(degree).unwrap()).concat();
        for _ in 0..10 {
            let term = |_| {
                (
                    places[random.below(places.len() as u64) as usize].clone(),
                    random.below(7) as i64 - 3,
                )
            };
            let divisor: Divisor<_> = (0..4).map(term).collect();
            let class = jacobian.class_of(&divisor).unwrap();
            let balanced = &divisor - Divisor::from(curve.infinity().unwrap()) * divisor.degree();
            assert_eq!(
                curve.dimension(&(balanced - class.divisor().unwrap())),
                Ok(1),
                "{curve}: {divisor}"
            );
            assert!((class * jacobian.order().unwrap() as i64).is_zero());
        }
    }
}

#[test]
fn giant_steps_agree_with_counting() {
    let mut random = Random::new(5);
    for order in [257, 289, 512, 729, 1024, 2029] {
        let field = Field64::new(order).unwrap();
        for case in 0..12 {
            // Zero and small coefficients give supersingular curves, whose groups are far from cyclic.
            let small = |_| field.element(random.below(if case < 8 { 2 } else { order })).unwrap();
            let Ok(group) = EllipticCurve::new(&field, [0; 5].map(small)) else { continue };
            assert_eq!(
                group.order(),
                group.curve().rational_places().unwrap().len() as u64,
                "{group:?}"
            );
        }
    }
    // It is supersingular, since p = 3 modulo 4.
    let field = Field64::new((1 << 31) - 1).unwrap();
    let group =
        EllipticCurve::from_curve(&Curve::from_equation(&field, "y^2 = x^3 + x").unwrap()).unwrap();
    assert_eq!((group.order(), group.j_invariant()), (1 << 31, field.integer(1728)));
}

/// The value is that of PARI's `ellcard`.
#[test]
fn a_curve_over_a_word_size_prime_has_its_order() {
    let field = Field64::new((1 << 61) - 1).unwrap();
    let group = EllipticCurve::new(&field, [0, 0, 0, 1, 3].map(|a| field.integer(a))).unwrap();
    assert_eq!(group.order(), 2_305_843_010_437_103_300);
}

#[test]
fn large_prime_fields_obey_the_laws() {
    let field = Field64::new((1 << 61) - 1).unwrap();
    let curve = Curve::from_equation(&field, "x*y^3 + (x^2 + 1)^2*y + x^2*(x^2 + 1)^3").unwrap();
    crate::check_function_field(&curve, 1).unwrap();
    assert!(curve.affine_points().unwrap_err().to_string().contains("the limit is"));
}
