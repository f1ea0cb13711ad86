use agcodes_curve::Curve;
use agcodes_field::{Field8, Random};
use itertools::Itertools;

use super::*;
use crate::syndrome::sakata::tests::{
    assert_corrects, assert_corrects_up_to_the_radius, assert_fails_cleanly, elements, hermitian,
    labels, ordered_positions, word_with_errors,
};

const EXAMPLE_A: [&str; 6] = ["1 a 1", "1 a^2 1", "a^8 a^14 1", "1 a^8 1", "a a^6 1", "0 0 1"];
const EXAMPLE_B: [&str; 6] = ["1 a 1", "1 a^2 1", "1 a^4 1", "1 a^8 1", "a a^6 1", "a^2 a^3 1"];

fn traced(
    decoder: &Division<Field8>,
    word: &Received<Field8>,
) -> (DivisionOutcome<Field8>, Vec<Step>) {
    let mut steps = Vec::new();
    (decoder.outcome(word, &mut Trace::to(&mut steps)).unwrap(), steps)
}

/// The values under `key` in all steps of that name.
fn column(steps: &[Step], name: &str, key: &str) -> Vec<Value> {
    steps
        .iter()
        .filter(|step| step.name() == name)
        .filter_map(|step| step.get(key).cloned())
        .collect()
}

fn function(code: &AgCode<Field8>, text: &str) -> Function<Field8> {
    code.curve().parse_function(text).unwrap()
}

fn random_error(
    code: &AgCode<Field8>,
    positions: &[usize],
    random: &mut Random,
) -> Received<Field8> {
    let mut symbols = vec![code.field().zero(); code.length()];
    positions.iter().for_each(|&position| symbols[position] = random.nonzero_element(code.field()));
    Received::new(symbols)
}

#[test]
fn example_4_7_a_has_an_error_at_the_origin() {
    let code = hermitian(4, 51);
    let (decoder, word) = (Division::new(&code).unwrap(), word_with_errors(&code, &EXAMPLE_A));
    let syndromes = "a^5*x^3*y^4 + a^5*x^4*y^3 + a^10*x^2*y^4 + a^4*x^3*y^3 + a^10*x^4*y^2 + \
        a^4*x*y^4 + a^10*x^2*y^3 + a^2*x^3*y^2 + a^14*x^4*y + a^5*y^4 + \
        a^6*x*y^3 + a^8*x^2*y^2 + a^7*x^3*y + a^5*x^4 + a^5*y^3 + a^12*x*y^2 + \
        a^8*x^2*y";
    assert_eq!(decoder.syndrome_polynomial(&word).unwrap(), function(&code, syndromes));
    let (outcome, steps) = traced(&decoder, &word);
    assert_eq!((outcome.candidate().unwrap().distance(), outcome.fallback()), (6, None));
    let locator = function(&code, "x^3 + a*x*y + a^12*x^2 + a*y + a^11*x");
    assert_eq!(column(&steps, "candidate", "locator"), [Value::text(locator)]);
    assert_eq!(column(&steps, "candidate", "zeros"), [Value::Integer(7)]);
    assert_eq!(column(&steps, "residues", "values"), [Value::Elements(vec![1; 6])]);
}

/// Examples 4.7(b), 5.1 and 5.5 follow one word, whose first solution is no error locator.
#[test]
fn examples_4_7_b_5_1_and_5_5() {
    let code = hermitian(4, 51);
    let (decoder, word) = (Division::new(&code).unwrap(), word_with_errors(&code, &EXAMPLE_B));
    let syndromes = "a^5*x^3*y^4 + a^2*x^4*y^3 + a^10*x^2*y^4 + a^13*x^3*y^3 + a^4*x^4*y^2 + \
        a^2*x*y^4 + a^11*x^2*y^3 + a^3*x^3*y^2 + a^4*x^4*y + a^5*y^4 + \
        a^11*x^2*y^2 + a^6*x^3*y + a^8*x^4 + a^14*y^3 + a^11*x*y^2 + a^9*x^2*y";
    assert_eq!(decoder.syndrome_polynomial(&word).unwrap(), function(&code, syndromes));

    let (outcome, steps) = traced(&decoder, &word);
    assert_eq!(
        (outcome.candidate().unwrap().codeword(), outcome.fallback()),
        (&[code.field().zero(); 64][..], None)
    );
    let table =
        ["1", "x", "y + a^12*x + 1", "x^2 + a^5*x + a^3", "x*y + a^5*x^2 + y + a^13*x + a^8"];
    assert_eq!(
        column(&steps, "pair", "locator"),
        table.map(|text| Value::text(function(&code, text)))
    );
    assert_eq!(column(&steps, "pair", "locator order"), [0, 4, 5, 8, 9].map(Value::Integer));
    assert_eq!(column(&steps, "pair", "remainder order"), [32, 36, 26, 21, 20].map(Value::Integer));

    // Δ₄ has three zeros. Of the Δ₄ + c·Δ₃, thirteen have enough, and five tie with six poles.
    assert_eq!(column(&steps, "candidate", "zeros")[0], Value::Integer(3));
    let zeros = column(&steps, "candidate", "zeros");
    assert_eq!(zeros.iter().filter(|&zeros| matches!(zeros, Value::Integer(4..))).count(), 13);
    let ties = steps
        .iter()
        .filter(|step| step.get("poles") == Some(&Value::Integer(6)))
        .cloned()
        .collect_vec();
    let multiples =
        labels(code.field(), "a^6 a^7 a^9 a^13 a^14").into_iter().sorted().map(Value::Element);
    assert_eq!(column(&ties, "candidate", "multiple"), multiples.collect_vec());
    assert!(
        column(&ties, "candidate", "locator")
            .contains(&Value::text(function(&code, "(x - 1)*(y + a^12*x + 1)")))
    );
    assert_eq!(column(&steps, "residues", "values").last(), Some(&Value::Elements(vec![1; 6])));
    assert_eq!(steps.iter().filter(|step| step.name() == "second-basis").count(), 1);
}

/// The residues of Example 4.8, and the false and the further locator of Example 5.5.
#[test]
fn the_pairs_of_example_5_5_have_the_papers_residues() {
    let code = hermitian(4, 51);
    let (field, curve) = (code.field(), code.curve());
    let basis = Division::new(&code)
        .unwrap()
        .solution_basis(&word_with_errors(&code, &EXAMPLE_B), 6)
        .unwrap();
    let pair = |order: usize| basis.iter().find(|pair| pair.order() == order).unwrap();
    // Δ + c·Δ′, and the coefficient of 1/(x − α) in R/(Λ·y^k) at points written as "α β residue".
    let assert_residues = |c: &str, k: u64, points: &[&str]| {
        let c = function(&code, c);
        let locator = pair(9).locator() + &(&c * pair(8).locator());
        let remainder = pair(9).remainder() + &(&c * pair(8).remainder());
        let quotient = &remainder * &(&locator * &curve.y().pow(k)).inverse().unwrap();
        for point in points {
            let (x, y, residue) = elements(field, point).into_iter().collect_tuple().unwrap();
            let series = curve.expand(&quotient, &curve.place_at(x, y).unwrap(), 1).unwrap();
            assert_eq!(series.coefficient(-1), residue, "{point}");
        }
    };
    assert_residues("0", 0, &["a a^6 a^10", "a^5 a^11 a^10", "a^2 a^3 a^2"]);
    assert_residues(
        "a^6",
        5,
        &["a a^6 a^9", "a^2 a^3 a^6", "a^6 a^4 1", "a^10 a^7 a", "a^13 a^7 a^6", "a^14 a^3 a"],
    );
    // Δ₆ is fixed only up to the earlier solutions, and the paper's differs from ours by them.
    let summand = |c: &str, order: usize| &function(&code, c) * pair(order).locator();
    let further = pair(12).locator() + &(&summand("a^10", 9) + &summand("a^7", 8));
    assert_eq!(further, function(&code, "(x - 1)*(x^2 + a^10*y + a^13*x + a^12)"));
}

/// The two decoders share no step but the transform, and give the same on every word, past the
/// radius too. The quick test gives the same or nothing.
#[test]
fn the_exact_test_agrees_with_voting_and_the_quick_one_nearly() {
    let (mut random, mut quick_failures) = (Random::new(9), 0);
    for (q, m, words) in [(2, 3, 500), (3, 18, 8000), (4, 51, 4000)] {
        let code = hermitian(q, m);
        let (voting, exact) = (Sakata::new(&code).unwrap(), Division::new(&code).unwrap());
        let quick = Division::new(&code).unwrap().with_test(LocatorTest::Quick);
        for round in 0..words {
            let radius = voting.radius().guaranteed().unwrap();
            let positions = match round % 8 {
                excess @ 0..3 => ordered_positions(&code, &mut random)[..radius + excess].to_vec(),
                _ => random.positions(code.length(), radius),
            };
            let word = random_error(&code, &positions, &mut random);
            let expected = voting.decode(&word).unwrap();
            assert_eq!(exact.decode(&word).unwrap(), expected);
            match quick.decode(&word).unwrap() {
                None => quick_failures += usize::from(expected.is_some()),
                found => assert_eq!(found, expected),
            }
        }
    }
    assert!((1..100).contains(&quick_failures), "{quick_failures}");
}

/// The minimum distance by the footprint bound, which products of lines attain: the fewest monomials
/// of the q³ that one of order at most m divides, in the sense of pole orders.
fn true_distance(q: usize, m: usize) -> usize {
    let orders: Vec<_> =
        (0..q * q).flat_map(|i| (0..q).map(move |j| i * q + j * (q + 1))).collect();
    let is_order = |order: usize| order >= order % q * (q + 1);
    let multiples =
        |&low: &usize| orders.iter().filter(|&&o| o >= low && is_order(o - low)).count();
    orders.iter().filter(|&&order| order <= m).map(multiples).min().unwrap()
}

#[test]
fn every_small_hermitian_code_to_half_its_true_distance() {
    for (q, samples) in [(2, 20), (3, 100), (4, 40)] {
        for m in -1..=(q * q * q + q * q - q) as i64 {
            let code = hermitian(q, m);
            let decoder = Division::new(&code).unwrap();
            let (n, k) = (code.length(), code.dimension());
            let expected = if k == 0 { n } else { (true_distance(q as usize, m as usize) - 1) / 2 };
            assert_eq!(decoder.radius().guaranteed(), Some(expected), "q = {q}, m = {m}");
            assert_eq!(Ok(decoder.radius()), Division::radius_of(&code));
            assert_corrects_up_to_the_radius(&decoder, &code, samples);
            assert_fails_cleanly(&decoder, &code, samples);
            let quick = decoder.with_test(LocatorTest::Quick);
            assert_corrects_up_to_the_radius(&quick, &code, samples / 4);
            assert_fails_cleanly(&quick, &code, samples / 4);
        }
    }
}

#[test]
fn duals_multipliers_other_point_orders_and_erasures() {
    let mut random = Random::new(2);
    for (order, equation, m) in
        [(25, "y^5 + y = x^6", 64), (49, "x^8 = y + y^7", 300), (64, "y^8 + y + x^9", 95)]
    {
        let field = Field8::new(order).unwrap();
        let curve = Curve::from_equation(&field, equation).unwrap();
        let places = curve.affine_points().unwrap().into_iter().rev().collect_vec();
        let multipliers = places.iter().map(|_| random.nonzero_element(&field)).collect();
        let code =
            AgCode::at_places(&curve, &curve.parse_divisor(&format!("{m}*inf")).unwrap(), places)
                .unwrap();
        let code = code.with_multipliers(multipliers).unwrap();
        for code in [code.dual().unwrap(), code] {
            let decoder = Division::new(&code).unwrap();
            assert_corrects_up_to_the_radius(&decoder, &code, 12);
            assert_corrects(&decoder, &code, &[0, 9], &[1, 2, 3], &mut random);
            let erased = Received::with_erasures(vec![field.zero(); code.length()], [4]).unwrap();
            assert_eq!(traced(&decoder, &erased).0.fallback(), Some(Fallback::Erasures));
        }
    }
}

#[test]
fn voting_finishes_the_words_whose_residues_are_wrong() {
    let mut random = Random::new(4);
    for m in 55..=57 {
        let code = hermitian(4, m);
        let decoder = Division::new(&code).unwrap();
        let reasons = (0..40).filter_map(|_| {
            let positions = random.positions(64, decoder.radius().guaranteed().unwrap());
            let (outcome, steps) = traced(&decoder, &random_error(&code, &positions, &mut random));
            assert_eq!(outcome.candidate().unwrap().codeword(), [code.field().zero(); 64]);
            assert_eq!(
                outcome.fallback().is_some(),
                steps.iter().any(|step| step.name() == "fallback")
            );
            outcome.fallback()
        });
        assert!(reasons.collect_vec().contains(&Fallback::LargeLocator), "m = {m}");
    }
}

/// Whole vertical lines with one value each hide from many checks, and leave a large space of
/// solutions.
#[test]
fn voting_finishes_the_words_whose_search_is_too_large() {
    let mut random = Random::new(5);
    let mut reasons = Vec::new();
    for (m, lines, errors) in [(472, 1, 14), (467, 1, 22), (467, 2, 22)] {
        let code = hermitian(8, m);
        let decoder = Division::new(&code).unwrap();
        for _ in 0..10 {
            let mut symbols = vec![code.field().zero(); 512];
            symbols[8..8 + 8 * lines].fill(code.field().one());
            random
                .positions(480, errors - 8 * lines)
                .iter()
                .for_each(|p| symbols[32 + p] = code.field().one());
            let outcome = decoder.outcome(&Received::new(symbols), &mut Trace::off()).unwrap();
            assert_eq!(outcome.candidate().unwrap().codeword(), [code.field().zero(); 512]);
            reasons.push(outcome.fallback());
        }
    }
    assert!(reasons.contains(&Some(Fallback::LargeSearch)));
}

/// The paper's Table 1 needs a second basis polynomial for 2 to 4 words in 10,000.
#[test]
fn random_words_rarely_need_more_than_the_first_solution() {
    let (mut events, mut random) = (Vec::new(), Random::new(6));
    for m in [27, 33, 37, 43, 47] {
        let code = hermitian(4, m);
        let decoder = Division::new(&code).unwrap();
        for _ in 0..10_000 {
            let positions = random.positions(64, decoder.radius().guaranteed().unwrap());
            let word = random_error(&code, &positions, &mut random);
            let found = decoder.decode_traced(&word, &mut Trace::events(&mut events)).unwrap();
            assert_eq!(found.unwrap().codeword(), [code.field().zero(); 64]);
        }
    }
    let counts = events.into_iter().counts();
    assert!(
        (2..=30).contains(&counts["second-basis"])
            && counts.get("fallback").is_none_or(|&n| n <= 3),
        "{counts:?}"
    );
}

#[test]
fn the_basis_beyond_half_the_distance_spans_the_error_locator() {
    let (code, mut random) = (hermitian(4, 27), Random::new(8));
    let (field, curve, decoder) = (code.field(), code.curve(), Division::new(&code).unwrap());
    let modulus = function(&code, "y^10").inverse().unwrap();
    for errors in [18, 19, 21] {
        let positions = random.positions(64, errors);
        let word = random_error(&code, &positions, &mut random);
        let basis = decoder.solution_basis(&word, errors).unwrap();
        assert_eq!(basis.len(), 2 * errors + 2 - 37);
        let syndromes = decoder.syndrome_polynomial(&word).unwrap();
        let pole_order = |f: &Function<Field8>| {
            -curve.valuation(f, &curve.infinity().unwrap()).unwrap().unwrap()
        };
        for pair in &basis {
            assert_eq!(pole_order(pair.locator()), pair.order() as i64);
            assert!(pole_order(pair.remainder()) <= errors as i64 + 6 + 13);
            assert!(
                (&(&(pair.locator() * &syndromes) - pair.remainder()) * &modulus)
                    .denominator()
                    .is_one()
            );
        }
        let value = |i: usize, j: usize| {
            curve
                .expand(basis[i].locator(), &code.places()[positions[j]], 1)
                .unwrap()
                .coefficient(0)
        };
        assert!(
            agcodes_field::Matrix::from_fn(field, basis.len(), errors, value).rank() < basis.len()
        );
    }
    assert!(decoder.solution_basis(&random_error(&code, &[1], &mut random), usize::MAX).is_err());
}

#[test]
fn other_codes_are_refused_with_the_reason() {
    let code = hermitian(3, 10);
    let two_point =
        AgCode::new(code.curve(), &code.curve().parse_divisor("9*inf + (0,0)").unwrap()).unwrap();
    let line =
        AgCode::reed_solomon(code.field(), &code.field().elements().collect_vec(), 3).unwrap();
    for (code, reason) in
        [(code.punctured(&[0]).unwrap(), "27 affine points"), (two_point, "m*inf"), (line, "curve")]
    {
        let message = Division::new(&code).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
}
