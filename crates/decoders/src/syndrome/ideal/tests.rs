use agcodes_curve::{Curve, Divisor};
use agcodes_field::{Field8, Random};
use itertools::Itertools;

use super::*;
use crate::Sakata;
use crate::syndrome::sakata::tests::{SEVEN_ERRORS, elements, hermitian, word_with_errors};

fn texts(basis: &GroebnerBasis<Field8>) -> Vec<String> {
    basis.polynomials().iter().map(MultiPoly::to_string).collect()
}

fn ideal_of(code: &AgCode<Field8>, errors: &[&str]) -> LocatorIdeal<Field8> {
    let word = word_with_errors(code, errors);
    let ideal = Sakata::new(code).unwrap().locator_ideal(&word).unwrap().unwrap();
    assert_eq!(
        ideal.variety(),
        word.symbols().iter().positions(|&e| !code.field().is_zero(e)).collect_vec()
    );
    ideal
}

#[test]
fn the_tutorials_seven_errors() {
    let ideal = ideal_of(&hermitian(4, 25).dual().unwrap(), &SEVEN_ERRORS);
    let weighted = [
        "y^2 + a^10*x*y + a^13*y + a^13*x + a^11",
        "x^2*y + a^4*x*y + a^3*x^2 + a*y + a^7*x + a^4",
        "x^5 + a^11*y + a^11",
    ];
    assert_eq!(texts(ideal.weighted_basis()), weighted);
    assert_eq!(ideal.footprint(), [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [3, 0], [4, 0]]);
    let lexicographic = ideal.lexicographic_basis();
    assert_eq!(lexicographic.polynomials()[0].leading_monomial(), [7, 0]);
    assert_eq!(texts(&lexicographic)[1..], ["y + a^4*x^5 + 1"]);
}

#[test]
fn the_tutorials_six_errors_of_feng_and_rao() {
    let errors =
        ["0 0 a^9", "1 a a^9", "a^7 a^7 a^8", "a^14 a^14 a^12", "a^13 a^13 a^4", "a^11 a^11 a^7"];
    let ideal = ideal_of(&hermitian(4, 23).dual().unwrap(), &errors);
    // The tutorial's second member has a·xy and a⁴·x², before the first one reduces it.
    let weighted =
        ["x*y + x^2 + y + x", "y^2 + x^2 + a^4*y + a^4*x", "x^5 + x^4 + a^11*y + a^12*x"];
    assert_eq!(texts(ideal.weighted_basis()), weighted);
    // x (x + 1) (x⁴ + x³ + 1).
    assert_eq!(texts(&ideal.lexicographic_basis())[0], "x^6 + x^4 + x^2 + x");
}

#[test]
fn ideals_on_other_curves_have_the_errors_as_their_variety() {
    let mut random = Random::new(1);
    for (equation, place, names) in [
        ("line", "inf", &["x"][..]),
        ("y^8 + y = x^10 + x^3", "inf", &["x", "y", "f12", "f13"]),
        ("x^3*y + y^3 + x", "(0,0)", &["f3", "f5", "f7"]),
    ] {
        let curve = Curve::from_equation(&Field8::new(8).unwrap(), equation).unwrap();
        let code =
            AgCode::new(&curve, &(Divisor::from(curve.parse_place(place).unwrap()) * 4)).unwrap();
        for count in [0, 1, 7] {
            let positions = random.positions(code.length(), count);
            let ideal = LocatorIdeal::new(&code, &positions).unwrap();
            assert_eq!(ideal.weighted_basis().variables(), names);
            assert_eq!(
                (ideal.footprint().len(), ideal.lexicographic_basis().footprint().len()),
                (count, count)
            );
            assert_eq!(ideal.variety(), positions);
            for &position in &positions {
                let value =
                    |f| curve.expand(f, &code.places()[position], 1).unwrap().coefficient(0);
                let point = ideal.variables().iter().map(value).collect_vec();
                assert!(
                    ideal
                        .lexicographic_basis()
                        .polynomials()
                        .iter()
                        .all(|f| curve.field().is_zero(f.evaluate(&point)))
                );
            }
        }
        assert!(
            LocatorIdeal::new(&code, &[code.length()]).unwrap_err().to_string().contains("outside")
        );
    }
}

#[test]
fn the_tutorials_reed_solomon_interpolation() {
    let field = Field8::new(16).unwrap();
    let points =
        (0..15).map(|i| field.pow(field.generator(), i)).chain([field.zero()]).collect_vec();
    let word = elements(&field, "a^14 0 a^6 a^11 0 a a^3 a^6 a^10 a^6 a^10 a^2 a^11 1 a^3 a^2");
    let basis = interpolation_ideal(
        &AgCode::reed_solomon(&field, &points, 4).unwrap(),
        &Received::new(word),
        1,
    )
    .unwrap();
    let printed = [
        "r^2 + a*x^3*r + a^6*x^6 + a^10*x^2*r + a^12*x^5 + a^3*x*r + a^12*x^4 + \
        a^6*r + a^7*x^3 + a^11*x^2 + a^7*x + a^5",
        "x^4*r + a^14*x^7 + a^13*x^3*r + a^2*x^6 + a^2*x^2*r + a^10*x^5 + \
        a^12*x*r + a^3*x^4 + a^13*x^3 + a^2*x^2 + x",
    ];
    assert_eq!(texts(&basis)[..2], printed);
    assert_eq!(
        basis.polynomials()[2..].iter().map(MultiPoly::leading_monomial).collect_vec(),
        [[12, 0]]
    );
}

#[test]
fn the_tutorials_hermitian_interpolation_to_depth_six() {
    let code = hermitian(2, 4);
    let field = code.field();
    let word = Received::new(elements(field, "a^2 0 0 a^2 0 0 0 0"));
    let basis = interpolation_ideal(&code, &word, 6).unwrap();
    assert_eq!((basis.weights(), basis.footprint().len()), (&[2, 3, 4][..], 168));
    assert_eq!(texts(&basis)[0], "y^2 + x^3 + y");
    // Of the 171 monomials of weight below 36, all but five are in the footprint.
    let is_light = |monomial: &[u32]| 2 * monomial[0] + 3 * monomial[1] + 4 * monomial[2] < 36;
    assert_eq!(basis.footprint().iter().filter(|monomial| is_light(monomial)).count(), 171 - 5);

    // The light members have both messages as roots, which shows at the points of the curve over
    // GF(256) too.
    let large = Field8::new(256).unwrap();
    let embedding = agcodes_field::Embedding::new(field, &large).unwrap();
    let points = Curve::from_equation(&large, "y^2 + y = x^3").unwrap().affine_points().unwrap();
    for f in basis.polynomials().iter().filter(|f| is_light(f.leading_monomial())) {
        let terms =
            f.terms().iter().map(|(monomial, c)| (monomial.clone(), embedding.apply(*c))).collect();
        let f = MultiPoly { field: large.clone(), variables: basis.variables().into(), terms };
        for (x, y) in points.iter().filter_map(|place| place.point()) {
            let second = large.mul(
                embedding.apply(word.symbols()[0]),
                large.add(large.one(), large.add(x, large.mul(x, x))),
            );
            assert_eq!([large.zero(), second].map(|r| f.evaluate(&[x, y, r])), [large.zero(); 2]);
        }
    }
}

#[test]
fn unfit_requests_are_refused() {
    let code = hermitian(2, 4);
    let word = Received::new(vec![code.field().zero(); 8]);
    for (depth, reason) in [(0, "at least 1"), (46, "8648 conditions"), (usize::MAX, "limit")] {
        let message = interpolation_ideal(&code, &word, depth).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
    let two_point = code.shortened(&[0]).unwrap();
    let refusal = interpolation_ideal(&two_point, &Received::new(word.symbols()[1..].to_vec()), 1);
    assert!(matches!(refusal, Err(DecoderError::NotApplicable { .. })));
}
