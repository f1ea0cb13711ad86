use agcodes_curve::{Curve, Divisor};
use agcodes_field::{Field8, Field32, Random, parse_element};
use itertools::Itertools;

use super::*;
use crate::testing::Symbol;

pub(crate) fn hermitian(q: u64, m: i64) -> AgCode<Field8> {
    let curve = Curve::hermitian(&Field8::new(q * q).unwrap()).unwrap();
    AgCode::new(&curve, &(Divisor::from(curve.infinity().unwrap()) * m)).unwrap()
}

/// Elements written as in the papers, separated by spaces.
pub(crate) fn elements(field: &Field8, text: &str) -> Vec<Symbol> {
    text.split(' ').map(|element| parse_element(field, element).unwrap()).collect()
}

pub(crate) fn labels(field: &Field8, text: &str) -> Vec<u64> {
    elements(field, text).into_iter().map(|element| field.label(element)).collect()
}

/// The zero codeword with errors written as "x y value".
pub(crate) fn word_with_errors(code: &AgCode<Field8>, errors: &[&str]) -> Received<Field8> {
    let field = code.field();
    let mut symbols = vec![field.zero(); code.length()];
    for error in errors {
        let (x, y, value) = elements(field, error).into_iter().collect_tuple().unwrap();
        symbols[code.places().iter().position(|place| place.point() == Some((x, y))).unwrap()] =
            value;
    }
    Received::new(symbols)
}

/// The seven errors of the example in the paper of Sakata et al.
pub(crate) const SEVEN_ERRORS: [&str; 7] = [
    "1 a a^6",
    "a^8 a^3 a^8",
    "a a^7 a^7",
    "a^2 a^3 a",
    "a^11 a^3 1",
    "a^5 a^3 a^6",
    "a^14 a^3 a^10",
];

/// Sends a random codeword with errors, all of one value half of the time, and erasures, and
/// expects it back.
pub(crate) fn assert_corrects<F: Field>(
    decoder: &dyn Decoder<F>,
    code: &AgCode<F>,
    errors: &[usize],
    erasures: &[usize],
    random: &mut Random,
) {
    let field = code.field();
    let sent = code.encode(&random.elements(field, code.dimension())).unwrap();
    let mut symbols = sent.clone();
    let constant = (random.below(2) == 0).then(|| random.nonzero_element(field));
    for &position in errors {
        symbols[position] =
            field.add(symbols[position], constant.unwrap_or_else(|| random.nonzero_element(field)));
    }
    erasures.iter().for_each(|&position| symbols[position] = random.element(field));
    let found = decoder
        .decode(&Received::with_erasures(symbols, erasures.iter().copied()).unwrap())
        .unwrap();
    assert!(
        found.is_some_and(|found| found.codeword() == sent && found.distance() == errors.len()),
        "divisor {} on {}: errors at {errors:?}, erasures at {erasures:?}",
        code.divisor(),
        code.curve()
    );
}

/// All positions in an order that makes its prefixes hard to decode: at random, or the zeros of one
/// function of low order after another, which may be vertical or horizontal lines, from the origin
/// on or not.
pub(crate) fn ordered_positions(code: &AgCode<Field8>, random: &mut Random) -> Vec<usize> {
    let field = code.field();
    let points = code
        .places()
        .iter()
        .map(|place| place.point().unwrap_or((field.zero(), field.zero())))
        .collect_vec();
    let kind = random.below(6);
    let mut keys = (0..points.len()).map(|_| (u64::MAX, random.below(1 << 32))).collect_vec();
    for round in 0..if kind == 0 { 0 } else { 1 + random.below(2 * field.order()) } {
        let (a, b) =
            points[if round + kind == 1 { 0 } else { random.below(points.len() as u64) as usize }];
        let c = random.elements(field, 3);
        let vanishes = |(x, y): (Symbol, Symbol)| {
            let (u, v) = (field.sub(x, a), field.sub(y, b));
            let terms = [u, field.mul(u, u), field.mul(u, v)];
            let degree = [0, 0, 0, 1, 2, 3][kind as usize];
            field.is_zero(if kind <= 1 {
                u
            } else {
                field.add(v, field.dot(&c[..degree], &terms[..degree]))
            })
        };
        keys.iter_mut()
            .zip(&points)
            .filter(|(_, point)| vanishes(**point))
            .for_each(|(key, _)| key.0 = key.0.min(round));
    }
    (0..points.len()).sorted_by_key(|&position| keys[position]).collect()
}

/// Every support within the radius where there are few, and else a sample of structured and random
/// ones.
pub(crate) fn assert_corrects_up_to_the_radius(
    decoder: &dyn Decoder<Field8>,
    code: &AgCode<Field8>,
    samples: usize,
) {
    let (n, mut random) = (code.length(), Random::new(code.divisor().degree() as u64));
    let radius = decoder.radius().guaranteed().unwrap();
    for weight in (0..=radius).take_while(|&weight| n <= 8 || (n <= 27 && weight <= 2)) {
        (0..n)
            .combinations(weight)
            .for_each(|errors| assert_corrects(decoder, code, &errors, &[], &mut random));
    }
    for sample in 0..samples {
        let weight =
            if sample % 4 == 0 { random.below(radius as u64 + 1) as usize } else { radius };
        assert_corrects(
            decoder,
            code,
            &ordered_positions(code, &mut random)[..weight],
            &[],
            &mut random,
        );
    }
}

/// Past the radius, whatever is returned is a codeword within it.
pub(crate) fn assert_fails_cleanly(
    decoder: &dyn Decoder<Field8>,
    code: &AgCode<Field8>,
    samples: usize,
) {
    let (field, n, mut random) = (code.field(), code.length(), Random::new(7));
    let radius = decoder.radius().probable().or(decoder.radius().guaranteed()).unwrap();
    for sample in 0..samples {
        let mut symbols = vec![field.zero(); n];
        let weight = if sample % 4 == 0 { n } else { n.min(radius + sample % 4) };
        ordered_positions(code, &mut random)[..weight]
            .iter()
            .for_each(|&p| symbols[p] = random.nonzero_element(field));
        if let Some(found) = decoder.decode(&Received::new(symbols)).unwrap() {
            assert!(
                code.contains(found.codeword()) && found.distance() <= radius,
                "{}",
                code.divisor()
            );
        }
    }
}

/// Errors and erasures with 2t + e at the bound, or one below it.
fn assert_corrects_mixtures(
    decoder: &Sakata<Field8>,
    code: &AgCode<Field8>,
    distance: usize,
    samples: usize,
) {
    let mut random = Random::new(distance as u64);
    assert!(distance as i64 >= code.designed_distance().min(code.length() as i64 + 1));
    for sample in 0..samples {
        let errors = (distance - 1) / 2;
        let errors =
            if sample % 2 == 0 { errors } else { random.below(errors as u64 + 1) as usize };
        let erasures = (distance - 1 - 2 * errors).saturating_sub(usize::from(sample % 3 == 0));
        let mut positions = ordered_positions(code, &mut random);
        positions[..errors + erasures].rotate_left(if sample % 4 == 1 { erasures } else { 0 });
        assert_corrects(
            decoder,
            code,
            &positions[..errors],
            &positions[errors..][..erasures],
            &mut random,
        );
    }
}

#[test]
fn the_papers_seven_errors() {
    let code = hermitian(4, 25).dual().unwrap();
    let (field, mut steps) = (code.field(), Vec::new());
    let word = word_with_errors(&code, &SEVEN_ERRORS);
    let found = Sakata::new(&code)
        .unwrap()
        .decode_traced(&word, &mut Trace::to(&mut steps))
        .unwrap()
        .unwrap();
    assert_eq!((found.codeword(), found.distance()), (&[field.zero(); 64][..], 7));
    let named = |name: &'static str| steps.iter().filter(move |step: &&Step| step.name() == name);
    let listed = |text: &str| Value::Elements(labels(field, text));

    // The paper's Fig. 3, in the order 1, x, y, x², xy, … with y⁴ replaced by x⁵ + y.
    let known = "a^9 a^14 0 a^5 a^9 a^9 a^7 a^14 a^11 a^6 a^2 a^12 0 a^4 a^5 a^5 a^12 a^7 1 a^5";
    assert_eq!(named("syndromes").next().unwrap().get("values"), Some(&listed(known)));
    // The known syndromes leave a footprint of 6, and locators led by x⁴, x²y, y² and y³.
    let first = named("locators").next().unwrap();
    assert_eq!(
        (first.get("footprint"), first.get("degrees")),
        (Some(&Value::Integer(6)), Some(&Value::counts([16, 13, 10, 15])))
    );

    // S(4,2), S(3,3), S(7,0), S(6,1), S(5,2) and S(4,3) are unanimous.
    let votes = named("vote").collect_vec();
    for (vote, syndrome) in votes.iter().zip(["a^6", "a^3", "a^8", "a^13", "a", "a^10"]) {
        assert_eq!(vote.get("values"), Some(&listed(syndrome)));
    }
    // S(3,4) = a beats a¹⁴ by 8 to 1. Our monomial of order 32 is x⁸ = x³y⁴ + x³y, and S(3,1) =
    // a¹².
    assert_eq!(votes[6].get("level"), Some(&Value::Integer(32)));
    assert_eq!(votes[6].get("values"), Some(&listed("a+a^12 a^14+a^12")));
    assert_eq!(votes[6].get("votes"), Some(&Value::counts([8, 1])));
    let last = named("locators").next_back().unwrap();
    assert_eq!(
        (last.get("footprint"), last.get("degrees")),
        (Some(&Value::Integer(7)), Some(&Value::counts([20, 13, 10, 15])))
    );
}

#[test]
fn the_tutorials_reed_solomon_syndromes() {
    let field = Field8::new(16).unwrap();
    let points = (0..15).map(|i| field.pow(field.generator(), i)).collect_vec();
    let code = AgCode::reed_solomon(&field, &points, 6).unwrap().dual().unwrap();
    let (word, mut steps) =
        (word_with_errors(&code, &["1 0 a^5", "a 0 a^6", "a^3 0 a^9"]), Vec::new());
    Sakata::new(&code).unwrap().decode_traced(&word, &mut Trace::to(&mut steps)).unwrap().unwrap();
    let value = |name: &str, key: &str| {
        steps.iter().find(|step: &&Step| step.name() == name).unwrap().get(key).unwrap()
    };
    assert_eq!(value("syndromes", "values"), &Value::Elements(labels(&field, "0 a a a^2 a^13 a")));
    assert_eq!(value("locators", "locator"), &Value::text("x^3 + a^7*x^2 + a^14*x + a^4"));
    assert_eq!(value("errors", "positions"), &Value::counts([0, 1, 3]));
}

#[test]
fn every_small_hermitian_code_to_half_its_true_distance() {
    for (q, samples) in [(2, 20), (3, 60), (4, 16)] {
        for m in -1..=(q * q * q + q * q - q) as i64 {
            let code = hermitian(q, m);
            let decoder = Sakata::new(&code).unwrap();
            let distance = code.hermitian_minimum_distance();
            assert_eq!(
                decoder.radius().guaranteed(),
                Some(distance.map_or(code.length(), |d| (d - 1) / 2))
            );
            assert_eq!(Sakata::radius_of(&code).unwrap(), decoder.radius());
            assert_corrects_up_to_the_radius(&decoder, &code, samples);
            assert_corrects_mixtures(&decoder, &code, code.feng_rao_bound().unwrap(), samples);
            assert_fails_cleanly(&decoder, &code, samples);
        }
    }
}

/// Any divisor, places and multipliers, voting at the default place and at places of the code.
#[test]
fn random_codes_on_many_curves() {
    let curves = [
        (7, "line"),
        (9, "y^3 + y = x^4"),
        (13, "y^2 = x^3 + x"),
        (16, "y^2 + y = x^5"),
        (16, "y^7 + y = x^2 + x"),
        (8, "y^4 + y^2 + y = x^7"),
        (8, "x^3*y + y^3 + x"),
        (13, "x^4 + y^4 + 1"),
        (13, "x^2 + y^2 = 1 + 2*x^2*y^2"),
        (7, "y^3 = x^5 + x^3 + 6*x^2"),
        (7, "y^2 = 3*x^6 + x^2 + x + 3"),
        (5, "x^3 + y^3 = 3*x*y"),
    ];
    let mut random = Random::new(3);
    for (order, equation) in curves {
        let field = Field8::new(order).unwrap();
        let curve = Curve::from_equation(&field, equation).unwrap();
        let all = curve.rational_places().unwrap();
        let any = |random: &mut Random| all[random.below(all.len() as u64) as usize].clone();
        for round in 0..12 {
            let n = all.len()
                - if round % 2 == 0 { 0 } else { random.below(all.len() as u64 / 2) as usize };
            let places =
                random.positions(all.len(), n).into_iter().rev().map(|p| all[p].clone()).collect();
            let degree = random.below((n + 2 * curve.genus()) as u64) as i64;
            let divisor = Divisor::from_iter(
                [degree - 1, 3, -2].map(|coefficient| (any(&mut random), coefficient)),
            );
            let multipliers = (0..n).map(|_| random.nonzero_element(&field)).collect();
            let code = AgCode::at_places(&curve, &divisor, places)
                .unwrap()
                .with_multipliers(multipliers)
                .unwrap();
            let code = if round % 3 == 0 { code.dual().unwrap() } else { code };
            for place in [code.voting_place().unwrap(), any(&mut random)] {
                let decoder = Sakata::at_place(&code, &place).unwrap();
                let bound = code.order_bound_at(&place).unwrap();
                let distance =
                    bound.map_or_else(|| code.feng_rao_bound().unwrap(), |bound| bound.distance());
                assert_corrects_mixtures(&decoder, &code, distance, 36);
                assert_fails_cleanly(&decoder, &code, 12);
            }
        }
    }
}

#[test]
fn one_point_codes_reach_the_feng_rao_distance_of_their_semigroup() {
    for (equation, place) in [("y^8 + y = x^10 + x^3", "inf"), ("x^3*y + y^3 + x", "(0,0)")] {
        let curve = Curve::from_equation(&Field8::new(8).unwrap(), equation).unwrap();
        let place = curve.parse_place(place).unwrap();
        let semigroup = curve.weierstrass_semigroup(&place).unwrap();
        for m in (3..=3 * curve.genus()).step_by(3) {
            let code = AgCode::new(&curve, &(Divisor::from(place.clone()) * m as i64))
                .unwrap()
                .dual()
                .unwrap();
            assert_eq!(
                code.feng_rao_bound().unwrap(),
                semigroup.feng_rao_distance(m),
                "{equation}, m = {m}"
            );
            assert_corrects_mixtures(
                &Sakata::new(&code).unwrap(),
                &code,
                semigroup.feng_rao_distance(m),
                24,
            );
        }
    }
}

#[test]
fn the_papers_code_of_length_4096_corrects_365_errors() {
    let code = hermitian(16, 969).dual().unwrap();
    assert_eq!((code.dimension(), code.designed_distance()), (3246, 731));
    let decoder = Sakata::new(&code).unwrap();
    assert_eq!(decoder.radius().guaranteed(), Some(365));
    assert_corrects_up_to_the_radius(&decoder, &code, 8);
}

#[test]
fn a_long_code_over_a_large_field() {
    let curve = Curve::from_equation(&Field32::new(65537).unwrap(), "y^2 = x^3 + 7").unwrap();
    let fibre = |x| curve.places_above(&agcodes_curve::BasePlace::at(curve.field(), x)).unwrap();
    let places = curve
        .field()
        .elements()
        .flat_map(fibre)
        .filter(|place| place.degree() == 1)
        .take(2301)
        .collect();
    let code = AgCode::at_places(&curve, &curve.parse_divisor("41*inf").unwrap(), places)
        .unwrap()
        .dual()
        .unwrap();
    let mut random = Random::new(5);
    let positions = random.positions(2301, 25);
    assert_corrects(
        &Sakata::new(&code).unwrap(),
        &code,
        &positions[..15],
        &positions[15..],
        &mut random,
    );
}

#[test]
fn too_many_erasures_fail_and_a_wrong_length_is_an_error() {
    for m in [4, 9] {
        let code = hermitian(2, m);
        let decoder = Sakata::new(&code).unwrap();
        let zeros = vec![code.field().zero(); 8];
        let word =
            Received::with_erasures(zeros.clone(), 0..code.feng_rao_bound().unwrap()).unwrap();
        assert_eq!(decoder.decode(&word), Ok(None));
        let short = decoder.decode(&Received::new(zeros[1..].to_vec()));
        assert_eq!(short, Err(DecoderError::WordLength { expected: 8, found: 7 }));
    }
}
