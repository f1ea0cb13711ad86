use agcodes_codes::{AgCode, Code, LinearCode};
use agcodes_curve::{Curve, Divisor};
use agcodes_field::{Field, Field8, Field16, Matrix, Random};
use itertools::Itertools;

use crate::testing::{
    corruptions, curves, decoded, gf, random_code, random_codeword, symbols, transmit,
};
use crate::{Basic, Decoder, DecoderError, Extended, Modified, Received, Step, Trace, Value};

fn all_three(code: &AgCode<Field8>) -> [Box<dyn Decoder<Field8>>; 3] {
    let (basic, modified) = (Basic::new(code).unwrap(), Modified::new(code).unwrap());
    [Box::new(basic), Box::new(modified), Box::new(Extended::new(code).unwrap())]
}

fn radius(decoder: &dyn Decoder<Field8>) -> usize {
    decoder.radius().guaranteed().unwrap()
}

fn radii(code: &AgCode<Field8>) -> [usize; 3] {
    let radii = [Basic::radius_of(code), Modified::radius_of(code), Extended::radius_of(code)];
    radii.map(|radius| radius.unwrap().guaranteed().unwrap())
}

fn dual_code(q: u64, equation: &str, divisor: &str) -> AgCode<Field8> {
    let curve = Curve::from_equation(&gf(q), equation).unwrap();
    AgCode::new(&curve, &curve.parse_divisor(divisor).unwrap()).unwrap().dual().unwrap()
}

fn check(code: &AgCode<Field8>, decoder: &dyn Decoder<Field8>, errors: usize, erasures: usize) {
    let mut random = Random::new((errors * code.length() + erasures) as u64);
    let structured = random_codeword(code, &mut random);
    let words = corruptions(code, &structured, (errors, erasures), &mut random).into_iter();
    let others = (0..4).map(|_| transmit(code, errors, erasures, &mut random));
    for (sent, word) in words.map(|word| (structured.clone(), word)).chain(others) {
        assert_eq!(decoded(decoder, &word), Some(sent), "{errors} + {erasures} in {code:?}");
    }
}

#[test]
fn the_radii_are_those_of_the_theorems() {
    // e − S and e − σ0 for odd distances, ⌊(d − 1)/2 − σ1⌋ for even ones.
    for (q, d, expected) in [
        (3, 11, [3, 4, 4]),
        (3, 12, [4, 5, 5]),
        (4, 21, [7, 9, 9]),
        (4, 22, [7, 9, 9]),
        (5, 41, [15, 18, 18]),
        (5, 42, [15, 18, 18]),
    ] {
        let code = AgCode::hermitian(&gf(q * q), q.pow(3) as i64 - d).unwrap();
        assert_eq!(radii(&code), expected, "q = {q}, d = {d}");
    }
    assert_eq!(radii(&dual_code(16, "y^2 + y = x^5", "13*inf")), [4, 5, 5]);
    assert_eq!(radii(&dual_code(13, "y^2 = x^3 + x", "7*inf")), [2, 3, 3]);
    assert_eq!(radii(&dual_code(13, "line", "5*inf")), [3, 3, 3]);
}

#[test]
fn every_decoder_reaches_its_radius_on_primal_and_dual_codes() {
    for (q, equation, divisor) in [
        (13, "line", "5*inf"),
        (9, "y^3 + y = x^4", "15*inf"),
        (9, "y^3 + y = x^4", "14*(0,0)"),
        (16, "y^4 + y = x^5", "32*inf"),
        (16, "y^2 + y = x^5", "18*inf - 5*(0,0)"),
        (8, "x^3*y + y^3 + x", "7*(0,0) + 5*(6,2)"),
        (8, "y^8 + y = x^10 + x^3", "47*inf"),
        (29, "x^2 + y^2 = 1 + 2*x^2*y^2", "6*(9,18) + 5*(25,15)"),
    ] {
        let dual = dual_code(q, equation, divisor);
        for code in [dual.dual().unwrap().punctured(&[1, 6]).unwrap(), dual] {
            check_all_three(&code);
        }
    }
}

#[test]
fn every_decoder_reaches_its_radius_on_every_kind_of_curve() {
    let mut random = Random::new(3);
    for curve in curves() {
        (0..4).for_each(|_| check_all_three(&random_code(&curve, 20, &mut random)));
    }
}

fn check_all_three(code: &AgCode<Field8>) {
    let (d, g) = (code.designed_distance() as usize, code.genus());
    let decoders = all_three(code);
    assert_eq!(decoders.each_ref().map(|decoder| radius(decoder)), radii(code));
    assert_eq!(radius(&decoders[0]), (d - 1).saturating_sub(g) / 2);
    for decoder in &decoders {
        assert!(radius(decoder) + g.div_ceil(2) >= (d - 1) / 2);
        (0..=radius(decoder)).rev().take(2).for_each(|errors| check(code, decoder, errors, 0));
        for erasures in (1..d.saturating_sub(g)).step_by(3) {
            check(code, decoder, (d - 1 - g - erasures) / 2, erasures);
        }
        check(code, decoder, 0, d - 1);
        let mut random = Random::new(1);
        for errors in radius(decoder)..d {
            let word = transmit(code, errors, 0, &mut random).1;
            let found = decoder.decode(&word).unwrap();
            assert!(found.is_none_or(|c| code.contains(c.codeword()) && 2 * c.distance() < d));
        }
    }
}

#[test]
fn the_code_may_use_every_rational_place() {
    for (q, equation, degree) in
        [(7, "line", 2), (9, "y^3 + y = x^4", 15), (8, "x^3*y + y^3 + x", 11)]
    {
        let curve = Curve::from_equation(&gf(q), equation).unwrap();
        let places = curve.rational_places().unwrap();
        let multipliers = places.iter().map(|_| gf(q).generator()).collect_vec();
        for pole in [&places[0], &places[places.len() - 1]] {
            let divisor = Divisor::from(pole.clone()) * degree;
            let code = AgCode::at_places(&curve, &divisor, places.clone()).unwrap();
            let code = code.with_multipliers(multipliers.clone()).unwrap();
            check_all_three(&code.dual().unwrap());
            check_all_three(&code);
        }
    }
}

#[test]
fn every_support_decodes_to_half_the_distance_on_an_elliptic_curve() {
    let curve = Curve::hermitian(&gf(4)).unwrap();
    let (places, mut random) = (curve.rational_places().unwrap(), Random::new(2));
    for m in 1..=7 {
        let divisor = Divisor::from(curve.infinity().unwrap()) * m;
        let code = AgCode::at_places(&curve, &divisor, places.clone()).unwrap().dual().unwrap();
        let (sent, half) = (random_codeword(&code, &mut random), (m as usize - 1) / 2);
        let [_, modified, extended] = all_three(&code);
        for positions in (0..=half).flat_map(|count| (0..9).combinations(count)) {
            let (field, mut word) = (code.field(), sent.clone());
            positions
                .iter()
                .for_each(|&i| word[i] = field.add(word[i], random.nonzero_element(field)));
            let word = Received::new(word);
            assert_eq!(decoded(&modified, &word).as_ref(), Some(&sent));
            assert_eq!(decoded(&extended, &word).as_ref(), Some(&sent));
        }
    }
}

#[test]
fn the_extended_algorithm_keeps_its_defect_with_erasures() {
    let code = dual_code(16, "y^2 + y = x^5", "15*inf");
    let decoder = Extended::new(&code).unwrap();
    (0..=6).for_each(|errors| check(&code, &decoder, errors, 12 - 2 * errors));
}

#[test]
fn users_may_choose_the_auxiliary_divisors() {
    let code = dual_code(9, "y^3 + y = x^4", "16*inf");
    let divisor = |text: &str| code.curve().parse_divisor(text).unwrap();
    let basic = Basic::with_divisor(&code, &divisor("9*inf - 2*(0,0)")).unwrap();
    assert_eq!(radius(&basic), 4);
    (0..=4).for_each(|erasures| check(&code, &basic, 4 - erasures, erasures));

    let sequence = ["5*(0,0)", "16*inf - 10*(0,0)", "7*(0,0)", "16*inf - 8*(0,0)"].map(divisor);
    let decoders: [(Box<dyn Decoder<Field8>>, usize); 3] = [
        (Box::new(Extended::with_divisors(&code, &sequence).unwrap()), 5),
        (Box::new(Modified::with_divisor(&code, &divisor("2*inf")).unwrap()), 4),
        (Box::new(Modified::with_divisor(&code, &divisor("(0,0)")).unwrap()), 5),
    ];
    for (decoder, expected) in decoders {
        assert_eq!(radius(&decoder), expected);
        check(&code, &decoder, expected, 0);
    }
    assert!(Extended::with_divisors(&code, &[]).is_err());
    let foreign = Divisor::from(Curve::line(code.field()).infinity().unwrap());
    for wrong in [&foreign * 7, &foreign * 2, foreign, &divisor("inf") * (1 << 40)] {
        assert!(Basic::with_divisor(&code, &wrong).is_err(), "{wrong}");
        assert!(Modified::with_divisor(&code, &wrong).is_err(), "{wrong}");
    }
    assert!(Modified::with_divisor(&code, &divisor("inf - (0,0)")).is_err());
}

/// `S(H) = 0` for a hyperelliptic divisor, although this curve has no rational Weierstrass point.
#[test]
fn the_modified_algorithm_finds_the_divisor_of_which_g_is_a_multiple() {
    let curve = Curve::from_equation(&gf(23), "y^2 = x^8 + x + 7").unwrap();
    let fibre: Divisor<_> = curve.infinite_places().into_iter().map(|place| (place, 1)).collect();
    let code = AgCode::new(&curve, &(fibre * 8)).unwrap().dual().unwrap();
    let decoder = Modified::new(&code).unwrap();
    assert_eq!((code.genus(), code.designed_distance(), radius(&decoder)), (3, 12, 5));
    check(&code, &decoder, 5, 0);
    check(&code, &decoder, 2, 4);
}

#[test]
fn unsuitable_codes_are_refused() {
    let error = Basic::new(&AgCode::hermitian(&gf(4), 8).unwrap()).unwrap_err();
    assert!(error.to_string().contains("designed distance is 0"), "{error}");
    let field = Field16::new(65536).unwrap();
    let long = AgCode::reed_solomon(&field, &field.elements().collect_vec(), 10).unwrap();
    assert!(matches!(Extended::new(&long), Err(DecoderError::TooLarge { .. })));
}

/// The evaluation code of the thesis's Example 11, in its order of the points.
fn example_11() -> AgCode<Field8> {
    let field = gf(13);
    let curve = Curve::from_equation(&field, "y^2 = x^3 + 9*x + 4").unwrap();
    let xs = symbols(&field, &[0, 0, 1, 1, 2, 2, 6, 8, 6, 8, 11, 11]);
    let ys = symbols(&field, &[2, 11, 1, 12, 2, 11, 1, 4, 12, 9, 2, 11]);
    let places = xs.into_iter().zip(ys).map(|(x, y)| curve.place_at(x, y).unwrap()).collect();
    AgCode::at_places(&curve, &curve.parse_divisor("8*inf").unwrap(), places).unwrap()
}

const EXAMPLE_11_CHECKS: [[u64; 12]; 4] = [
    [5, 8, 2, 11, 1, 12, 12, 0, 1, 0, 0, 0],
    [3, 10, 3, 10, 4, 9, 0, 12, 0, 1, 0, 0],
    [2, 1, 11, 11, 1, 2, 1, 9, 0, 0, 1, 0],
    [8, 8, 8, 1, 4, 12, 1, 9, 0, 0, 0, 1],
];

#[test]
fn example_11_has_its_printed_matrices() {
    let printed = [
        [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1],
        [0, 0, 1, 1, 2, 2, 6, 8, 6, 8, 11, 11],
        [0, 0, 1, 1, 4, 4, 10, 12, 10, 12, 4, 4],
        [0, 0, 1, 1, 3, 3, 9, 1, 9, 1, 3, 3],
        [2, 11, 1, 12, 2, 11, 1, 4, 12, 9, 2, 11],
        [4, 4, 1, 1, 4, 4, 1, 3, 1, 3, 4, 4],
        [0, 0, 1, 12, 4, 9, 6, 6, 7, 7, 9, 4],
        [0, 0, 1, 12, 8, 5, 10, 9, 3, 4, 8, 5],
    ];
    let code = LinearCode::from_code(&example_11()).unwrap();
    assert_eq!(code, LinearCode::new(&Matrix::from_labels(&gf(13), &printed).unwrap()));
    assert_eq!(code.parity_check_matrix().unwrap().labels(), EXAMPLE_11_CHECKS);
    assert_eq!(code.dual().unwrap().minimum_distance(), Ok(Some(8)));
}

/// Decodes the word of Examples 12 and 13, and gives a way to look up the values in the trace.
fn example_trace(decoder: &dyn Decoder<Field8>) -> impl Fn(&str, &str) -> Vec<Value> + use<> {
    let (field, mut steps) = (gf(13), Vec::<Step>::new());
    let sent = symbols(&field, &EXAMPLE_11_CHECKS[0]);
    let word = Received::new(symbols(&field, &[5, 8, 2, 11, 1, 12, 0, 0, 1, 0, 0, 0]));
    let found = decoder.decode_traced(&word, &mut Trace::to(&mut steps)).unwrap();
    assert_eq!(found.unwrap().codeword(), sent);
    move |name, key| {
        steps
            .iter()
            .filter(|step| step.name() == name)
            .map(|step| step.get(key).unwrap().clone())
            .collect()
    }
}

#[test]
fn example_12_decodes_with_three_times_the_last_point() {
    let code = example_11().dual().unwrap();
    let divisor = code.curve().parse_divisor("3*(4,0)").unwrap();
    let decoder = Basic::with_divisor(&code, &divisor).unwrap();
    assert_eq!(radius(&decoder), 2);
    let values = example_trace(&decoder);
    // 1, x, y, x², xy, x³, x²y, x⁴ at P7 = (6, 1).
    assert_eq!(values("syndromes", "values"), [Value::Elements(vec![1, 6, 1, 10, 6, 8, 10, 9])]);
    assert_eq!(values("divisor", "dimension"), [Value::Integer(3)]);
    let [Value::Text(locator)] = &values("locator", "function")[..] else { panic!("one locator") };
    let zeros = code.curve().principal_divisor(&code.curve().parse_function(locator).unwrap());
    let allowed = &(&zeros.unwrap() + &divisor) - &Divisor::from(code.places()[6].clone());
    assert!(allowed.iter().all(|(_, coefficient)| coefficient > 0), "{locator}");
}

#[test]
fn example_13_stops_at_the_second_multiple() {
    let code = example_11().dual().unwrap();
    let values = example_trace(&Modified::new(&code).unwrap());
    assert_eq!(values("divisor", "degree"), [1, 2].map(Value::Integer));
    let rows = [vec![1, 6, 1, 10, 6, 8, 10], vec![6, 10, 6, 8, 10, 9]];
    assert_eq!(values("syndrome row", "values"), rows.map(Value::Elements));
    let locator = code.curve().parse_function("x - 6").unwrap();
    assert_eq!(values("locator", "function"), [Value::text(locator)]);
    assert_eq!(values("locator", "zeros"), [Value::counts([6, 8])]);
    assert_eq!(values("errors", "values"), [Value::Elements(vec![1, 0])]);
}
