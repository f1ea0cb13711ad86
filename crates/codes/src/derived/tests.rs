use agcodes_curve::Curve;
use agcodes_field::{Field, Field16, Random};
use agcodes_polymat::Poly;

use crate::*;

fn gf(order: u64) -> Field16 {
    Field16::new(order).unwrap()
}

fn true_distance(code: &dyn Code<Field16>) -> usize {
    LinearCode::new(&code.generator_matrix().unwrap()).minimum_distance().unwrap().unwrap()
}

fn check_goppa(code: &GoppaCode<Field16>, designed: i64) {
    check_subcode(code, 1).unwrap();
    assert_eq!(code.designed_distance(), designed);
    let restricted = SubfieldSubcode::new(code.supercode(), code.field()).unwrap();
    assert_eq!(LinearCode::from_code(code), LinearCode::from_code(&restricted));

    let (g, large) = (code.polynomial(), code.polynomial().field());
    let word = code.encode(&Random::new(1).elements(code.field(), code.dimension())).unwrap();
    let mut sum = Poly::zero(large);
    for (&symbol, &a) in word.iter().zip(code.support()) {
        let inverse = Poly::from_roots(large, &[a]).inverse_mod(g).unwrap();
        sum += &inverse.scaled(code.embedding().apply(symbol));
    }
    assert!(sum.is_zero());
}

#[test]
fn goppa_codes_meet_their_definition_and_their_distance() {
    for (q, order, t, n, designed) in
        [(2, 32, 3, None, 7), (2, 16, 1, None, 3), (3, 27, 4, Some(25), 5), (4, 64, 3, Some(20), 4)]
    {
        let code = GoppaCode::random(&gf(q), &gf(order), t, n, 5).unwrap();
        assert!(code.polynomial().is_irreducible() && code.polynomial().degree() == Some(t));
        assert_eq!(code.length(), n.unwrap_or(order as usize - usize::from(t == 1)));
        check_goppa(&code, designed);
        assert!(true_distance(&code) as i64 >= designed);
    }
}

#[test]
fn factors_of_multiplicity_minus_one_are_raised() {
    for (q, order, multiplicities, designed) in
        [(2, 64, [1, 2, 3], 9), (3, 81, [2, 1, 3], 8), (4, 64, [3, 1, 1], 7)]
    {
        let large = gf(order);
        let mut g = Poly::one(&large);
        for (root, multiplicity) in large.elements().zip(multiplicities) {
            g = &g * &Poly::from_roots(&large, &[root]).pow(multiplicity);
        }
        let code = GoppaCode::new(&gf(q), &g, None).unwrap();
        assert_eq!(code.length(), order as usize - 3);
        check_goppa(&code, designed);
    }
}

/// A code's name must keep its meaning in later releases.
#[test]
fn a_seed_fixes_the_polynomial() {
    let draw = |seed| GoppaCode::random(&gf(2), &gf(256), 4, None, seed).unwrap();
    assert_eq!(draw(0).polynomial().labels(), [181, 119, 178, 15, 1]);
    assert_ne!(draw(0).polynomial(), draw(1).polynomial());
}

#[test]
fn the_smallest_mceliece_code_has_its_parameters() {
    let code = GoppaCode::random(&gf(2), &gf(4096), 64, Some(3488), 0).unwrap();
    assert_eq!((code.length(), code.dimension(), code.designed_distance()), (3488, 2720, 129));
    let word = code.encode(&Random::new(1).elements(code.field(), 2720)).unwrap();
    let lifted: Vec<_> = word.iter().map(|&bit| code.embedding().apply(bit)).collect();
    assert!(code.contains(&word) && code.supercode().contains(&lifted));
}

#[test]
fn impossible_goppa_codes_are_named() {
    let (bits, large) = (gf(2), gf(16));
    let x = Poly::x(&large);
    let random = |t, n| GoppaCode::random(&bits, &large, t, n, 0);
    let elements: Vec<_> = large.elements().collect();
    for (result, cause) in [
        (random(0, None), "t ≥ 1"),
        (random(usize::MAX, None), "limit is 1024"),
        (random(2, Some(17)), "above 16"),
        (random(2, Some(0)), "n = 0"),
        (random(8, None), "distance 17"),
        (random(3, Some(8)), "no message"),
        (GoppaCode::random(&gf(3), &large, 2, None, 0), "GF(3)"),
        (GoppaCode::new(&bits, &Poly::zero(&large), None), "t ≥ 1"),
        (GoppaCode::with_support(&bits, &x, &elements), "vanishes at 0"),
        (GoppaCode::with_support(&bits, &x, &[elements[1]; 9]), "1"),
    ] {
        let error = result.unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn improved_hermitian_codes_beat_the_one_point_codes() {
    let code = |m| AgCode::hermitian(&gf(16), m).unwrap();
    let improved = ImprovedCode::new(&code(0), 5).unwrap();
    assert_eq!((improved.length(), improved.dimension(), true_distance(&improved)), (64, 56, 5));
    let bound = improved.order_bound().unwrap();
    assert_eq!((bound.known_degree(), bound.later_checks()), (12, &[15][..]));
    let plain = (0..75).map(code).filter(|code| *code.distance_bounds().start() >= 5);
    assert_eq!(plain.map(|code| code.dimension()).max(), Some(54));
}

#[test]
fn improved_codes_reach_their_distance_at_any_place() {
    for (order, equation) in [(9, "y^3 + y = x^4"), (8, "x^3*y + y^3 + x"), (11, "line")] {
        let curve = Curve::from_equation(&gf(order), equation).unwrap();
        let mut places = curve.rational_places().unwrap();
        let place = places.remove(1);
        let base = AgCode::at_places(&curve, &agcodes_curve::Divisor::zero(), places).unwrap();
        for distance in 1..=8 {
            let code = ImprovedCode::at_place(&base, &place, distance).unwrap();
            check_subcode(&code, 1).unwrap();
            let designed = code.designed_distance() as usize;
            assert!(distance <= designed && designed <= true_distance(&code), "{equation}");
            let later = code.order_bound().map_or(0, |bound| bound.later_checks().len());
            assert_eq!(code.dimension() + later, code.supercode().dimension());
        }
        for distance in [0, base.length() + 1] {
            assert!(ImprovedCode::at_place(&base, &place, distance).is_err());
        }
        assert!(ImprovedCode::at_place(&base, &base.places()[0], 3).is_err());
    }
}
