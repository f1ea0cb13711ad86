//! Invariants of plane curves against `vectors/curves.json`, which SageMath computed.

use agcodes::codes::{AgCode, Code, LinearCode};
use agcodes::curve::{Curve, CurveError, EllipticCurve, Jacobian, check_function_field};
use agcodes::field::{Field, Field8, Field16};
use agcodes::polymat::Poly;
use serde_json::{Value, json};

fn cases() -> Vec<(Curve<Field8>, Value)> {
    let vectors: Value = serde_json::from_str(include_str!("../../vectors/curves.json")).unwrap();
    let with_curve = |case: &Value| {
        let field = Field8::new(case["field"].as_u64().unwrap()).unwrap();
        (Curve::from_equation(&field, case["curve"].as_str().unwrap()).unwrap(), case.clone())
    };
    vectors["cases"].as_array().unwrap().iter().map(with_curve).collect()
}

#[test]
fn invariants_and_dimensions_by_both_implementations() {
    for (detected, case) in cases() {
        assert_eq!(detected.extremal_extension() == Some(1), case["class"] == "hermitian");
        let general = Curve::general(detected.field(), case["curve"].as_str().unwrap()).unwrap();
        for curve in [detected, general] {
            assert_eq!(case["genus"], curve.genus(), "{curve}");
            assert_eq!(case["rational_places"], curve.rational_places().unwrap().len(), "{curve}");
            assert_eq!(case["degree2_places"], curve.places_of_degree(2).unwrap().len(), "{curve}");
            for entry in case["dimensions"].as_array().unwrap() {
                let divisor = curve.parse_divisor(entry["divisor"].as_str().unwrap()).unwrap();
                assert_eq!(entry["degree"], divisor.degree(), "{curve}: {divisor}");
                assert_eq!(entry["dim"], curve.dimension(&divisor).unwrap(), "{curve}: {divisor}");
                assert_eq!(
                    entry["dim"],
                    curve.reduced_basis(&divisor).unwrap().dimension(),
                    "{curve}: {divisor}"
                );
            }
            let gaps =
                |place| curve.weierstrass_semigroup(&place).unwrap().gaps().collect::<Vec<_>>();
            assert_eq!(case["gaps"], json!(curve.infinity().ok().map(gaps)), "{curve}");
        }
    }
}

#[test]
fn group_orders_and_sums() {
    let groups: Vec<_> = cases().into_iter().filter(|(_, case)| case["sums"].is_array()).collect();
    assert_eq!(groups.len(), 4);
    for (curve, case) in groups {
        let jacobian = Jacobian::new(&curve).unwrap();
        assert_eq!(case["group_order"], jacobian.order().unwrap(), "{curve}");
        assert_eq!(case["group_order"], curve.class_number().unwrap(), "{curve}");
        for sum in case["sums"].as_array().unwrap() {
            let operands = ["left", "right", "sum"].map(|key| &sum[key]);
            if let Ok(group) = EllipticCurve::from_curve(&curve) {
                let point =
                    |value: &Value| curve.parse_place(value.to_string().trim_matches('"')).unwrap();
                let [left, right, sum] = operands.map(point);
                assert_eq!(group.add(&left, &right), Ok(sum));
            } else {
                let [left, right, sum] = operands.map(|pair| {
                    let labels: [Vec<u64>; 2] = serde_json::from_value(pair.clone()).unwrap();
                    let [u, v] =
                        labels.map(|labels| Poly::from_labels(curve.field(), &labels).unwrap());
                    jacobian.class(&u, &v).unwrap()
                });
                assert_eq!(left + right, sum);
            }
        }
    }
}

#[test]
fn named_families_have_their_known_invariants() {
    let field = |order| Field8::new(order).unwrap();
    for (curve, genus, rational_places) in [
        (Curve::hermitian(&field(49)), 21, 344),
        (Curve::norm_trace(&field(8), 3), 9, 33),
        (Curve::klein(&field(8)), 3, 24),
        (Curve::suzuki(&field(8)), 14, 65),
        (Curve::fermat(&field(13), 4), 3, 32),
    ] {
        let curve = curve.unwrap();
        assert_eq!(
            (curve.genus(), curve.rational_places().unwrap().len()),
            (genus, rational_places)
        );
    }
}

#[test]
fn a_two_point_divisor() {
    let curve = Curve::from_equation(&Field8::new(13).unwrap(), "y^2 = x^3 + x").unwrap();
    let divisor = curve.parse_divisor("3*inf + (0,0)").unwrap();
    assert_eq!(format!("{:?}", curve.riemann_roch_basis(&divisor).unwrap()), "[1, y/x, x, y]");
    let code = AgCode::new(&curve, &divisor).unwrap();
    let distance = LinearCode::new(&code.generator_matrix().unwrap()).minimum_distance().unwrap();
    assert_eq!((code.length(), code.dimension(), distance), (18, 4, Some(14)));
}

#[test]
fn an_equation_that_is_not_monic_in_y() {
    let field = Field8::new(5).unwrap();
    let curve = Curve::from_equation(&field, "x*y^3 + (1-x)*y^2 - y + x^3 + x^2").unwrap();
    assert_eq!((curve.genus(), curve.rational_places().unwrap().len()), (3, 8));
    // Two points lie over the zero of the leading coefficient, and y has a pole there too.
    let above_zero =
        curve.places_above(&agcodes::curve::BasePlace::at(&field, field.zero())).unwrap();
    assert_eq!(format!("{above_zero:?}"), "[(0,0), (0,1), place(x, 3)]");
    check_function_field(&curve, 1).unwrap();
}

#[test]
fn an_equation_that_splits_over_an_extension() {
    let error = Curve::from_equation(&Field8::new(3).unwrap(), "x^2 + y^2").unwrap_err();
    assert!(matches!(error, CurveError::ExtendsConstants { degree: 2, .. }));
    assert!(error.to_string().contains("not absolutely irreducible"));
}

/// The digests come from the first release. A reduced basis is not unique, so these show that stored
/// words still give their messages.
#[test]
fn encoders_do_not_change() {
    for (order, equation, divisor, is_dual, dimension, digest) in [
        (4096, "x^3*y + y^3 + x", "10*(0,0)", false, 8, 3_062_373_318),
        (4096, "x^3*y + y^3 + x", "10*(0,0)", true, 4227, 2_834_393_684),
        (2039, "x^3*y + y^3 + x", "7*inf_2 + 3*(0,0)", true, 2029, 705_414_303),
        (512, "x^4 + y^4 + x*y + 1", "10*(0,1)", true, 496, 1_468_777_782),
        (251, "x*y^3 + (1-x)*y^2 - y + x^3 + x^2", "9*(0,0)", true, 248, 3_460_861_208),
        (1031, "y^2 = x^3 + x + 1", "700*(0,1) - 200*(0,1030)", false, 500, 2_960_465_600),
        (1024, "y^2 + y = x^5", "300*(0,0) + 20*inf", true, 704, 3_851_539_596),
        (64, "y^8 + y = x^10 + x^3", "200*(0,0) - 160*(0,1)", false, 27, 3_524_661_069),
        (64, "x^3*y + y^3 + x", "300*inf_2 - 270*inf_1", false, 28, 2_167_918_070),
    ] {
        let field = Field16::new(order).unwrap();
        let curve = Curve::from_equation(&field, equation).unwrap();
        let code = AgCode::new(&curve, &curve.parse_divisor(divisor).unwrap()).unwrap();
        let code = if is_dual { code.dual().unwrap() } else { code };
        let message: Vec<_> =
            (0..dimension).map(|i| field.element((i * i + 1) % order).unwrap()).collect();
        let fold =
            |sum: u32, &symbol| sum.wrapping_mul(31).wrapping_add(field.label(symbol) as u32);
        assert_eq!(
            code.encode(&message).unwrap().iter().fold(0, fold),
            digest,
            "{curve}: {divisor}"
        );
    }
}
