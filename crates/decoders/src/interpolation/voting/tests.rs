use std::sync::Arc;

use agcodes_codes::{AgCode, Code};
use agcodes_curve::{Curve, Divisor};
use agcodes_field::{Field, Field8, Random};
use agcodes_polymat::{MuldersStorjohann, Poly};

use super::Bounds;
use crate::module::has_exact_degrees;
use crate::testing::{corruptions, curves, decoded, gf, random_code, random_codeword, transmit};
use crate::{Decoder, Power, Received, Sakata, Step, Trace, Value, Voting, check_decoder};

fn code(order: u64, equation: &str, divisor: &str) -> AgCode<Field8> {
    let curve = Curve::from_equation(&gf(order), equation).unwrap();
    AgCode::new(&curve, &curve.parse_divisor(divisor).unwrap()).unwrap()
}

/// Hermitian, Suzuki, Klein, hyperelliptic and tower codes, with one point or two, and their duals.
fn named_codes() -> Vec<AgCode<Field8>> {
    let codes = [
        code(16, "y^4 + y = x^5", "15*inf"),
        code(16, "y^4 + y = x^5", "30*inf + 6*(0,0)"),
        code(25, "y^5 + y = x^6", "60*inf"),
        code(8, "y^8 + y = x^10 + x^3", "41*inf"),
        code(8, "x^3*y + y^3 + x", "10*(0,0)"),
        code(16, "y^2 + y = x^5", "13*inf"),
        code(31, "y^2 = x^9 + x + 3", "12*inf"),
        code(29, "y^2 = x^8 + x + 1", "11*(0,1)"),
    ];
    let tower = Curve::tower(&gf(9), 3).unwrap();
    let divisor = Divisor::from(tower.infinity().unwrap()) * 36;
    let mut codes = codes.to_vec();
    codes.push(AgCode::at_places(&tower, &divisor, tower.tower_places().unwrap()).unwrap());
    codes.iter().flat_map(|code| [code.clone(), code.dual().unwrap()]).collect()
}

/// The answer if every word had to be voted on, and the steps.
fn by_votes(decoder: &Voting<Field8>, word: &Received<Field8>) -> (Option<Vec<u64>>, Vec<Step>) {
    let (code, mut steps) = (decoder.module.code(), Vec::new());
    let bounds = Bounds::new(code, word.erasures().len());
    let solution = decoder.vote(word, bounds, &mut Trace::to(&mut steps)).unwrap();
    let found = solution.and_then(|s| decoder.divide(&s, word, bounds, &mut Trace::off()).unwrap());
    (found.map(|found| labels(code, found.codeword())), steps)
}

fn labels(code: &AgCode<Field8>, word: &[crate::testing::Symbol]) -> Vec<u64> {
    word.iter().map(|&symbol| code.field().label(symbol)).collect()
}

#[test]
fn votes_alone_reach_half_the_distance_on_any_curve_divisor_and_error() {
    let (mut random, mut codes) = (Random::new(1), named_codes());
    for curve in curves() {
        codes.extend((0..8).map(|_| random_code(&curve, 30, &mut random)));
    }
    // For each kind of voting place, the rounds, and those in which the votes were split.
    let mut rounds = [[0; 2]; 2];
    for code in codes.iter().filter(|code| code.dimension() > 0) {
        let (decoder, budget) = (Voting::new(code).unwrap(), code.designed_distance() as usize - 1);
        let sent = random_codeword(code, &mut random);
        for erasures in [0, 1.min(budget), random.below(budget as u64 + 1) as usize, budget] {
            let most = (budget - erasures) / 2;
            for errors in [most, most.saturating_sub(1), most / 2] {
                for word in corruptions(code, &sent, (errors, erasures), &mut random) {
                    assert_eq!(decoded(&decoder, &word), Some(sent.clone()), "{code:?}");
                    let (found, steps) = by_votes(&decoder, &word);
                    assert_eq!(found, Some(labels(code, &sent)), "{code:?}");
                    for step in steps {
                        let Some(Value::Integers(votes)) = step.get("votes") else { continue };
                        let count = &mut rounds[usize::from(has_exact_degrees(code))];
                        *count = [count[0] + 1, count[1] + usize::from(votes.len() > 1)];
                    }
                }
            }
        }
    }
    assert!(rounds.iter().all(|count| count[0] > 1000 && count[1] > 10), "{rounds:?}");
}

#[test]
fn words_that_the_key_equation_misses_are_decoded_as_sakata_does() {
    let (mut random, mut missed) = (Random::new(2), 0);
    for code in named_codes() {
        let (decoder, power) = (Voting::new(&code).unwrap(), Power::new(&code, 1).unwrap());
        let plain = Voting::new(&code).unwrap().with_reducer(Arc::new(MuldersStorjohann)).unwrap();
        let (sakata, radius) =
            (Sakata::new(&code).unwrap(), decoder.radius().guaranteed().unwrap());
        for round in 0..120 {
            let (sent, word) = transmit(&code, radius + usize::from(round < 20), 0, &mut random);
            let mut events = Vec::new();
            let found = decoder.decode_traced(&word, &mut Trace::events(&mut events)).unwrap();
            assert_eq!(found, sakata.decode(&word).unwrap().filter(|c| c.distance() <= radius));
            if round >= 20 && decoded(&power, &word) != Some(sent) {
                missed += 1;
                assert_eq!(events, ["votes"]);
                assert_eq!(plain.decode(&word).unwrap(), found);
            }
        }
        check_decoder(&code, &decoder, 3).unwrap();
    }
    assert!(missed > 40, "the key equation missed only {missed} words");
}

#[test]
fn errors_on_whole_fibres_and_a_few_more_points_split_the_votes() {
    let (mut random, mut split) = (Random::new(5), 0);
    for (order, m) in [(16, 15), (16, 28), (25, 41), (64, 200), (64, 431)] {
        let code = AgCode::hermitian(&gf(order), m).unwrap();
        let (field, n, decoder) = (code.field(), code.length(), Voting::new(&code).unwrap());
        let radius = decoder.radius().guaranteed().unwrap();
        for scattered in 1..=radius.min(2 * code.genus()) {
            let (sent, whole) = (random_codeword(&code, &mut random), radius - scattered);
            let others = random.positions(n - whole, scattered).into_iter().map(|p| p + whole);
            let mut symbols = sent.clone();
            for p in (0..whole).chain(others) {
                symbols[p] = field.add(symbols[p], random.nonzero_element(field));
            }
            let word = Received::new(symbols);
            assert_eq!(decoded(&decoder, &word), Some(sent.clone()));
            let (found, steps) = by_votes(&decoder, &word);
            assert_eq!(found, Some(labels(&code, &sent)));
            let is_split =
                |step: &&Step| matches!(step.get("votes"), Some(Value::Integers(v)) if v.len() > 1);
            split += steps.iter().filter(is_split).count();
        }
    }
    assert!(split > 10, "the votes were split only {split} times");
}

#[test]
fn a_neighbour_with_a_smaller_locator_is_outvoted() {
    let mut random = Random::new(6);
    for (q, m) in [(7, 35), (8, 64), (9, 360)] {
        let code = AgCode::hermitian(&gf(q * q), m).unwrap();
        let (field, decoder, q) = (code.field(), Voting::new(&code).unwrap(), q as usize);
        let (distance, radius) = (code.length() - m as usize, (code.length() - m as usize - 1) / 2);
        let xs: Vec<_> = code.places().iter().filter_map(|place| place.base_value()).collect();
        let lightest =
            Poly::from_roots(field, &Vec::from_iter(xs[distance..].iter().copied().step_by(q)));
        // The word plus that codeword has errors in whole fibres alone.
        let (sent, whole) = (random_codeword(&code, &mut random), radius / q * q);
        let mut symbols = sent.clone();
        for p in 0..whole {
            symbols[p] = field.add(symbols[p], lightest.evaluate(xs[p]));
        }
        for p in random.positions(distance - whole, radius - whole) {
            symbols[whole + p] = field.add(symbols[whole + p], random.nonzero_element(field));
        }
        let mut events = Vec::new();
        let found = decoder.decode_traced(&Received::new(symbols), &mut Trace::events(&mut events));
        assert_eq!(
            (found.unwrap().unwrap().codeword(), events),
            (&sent[..], vec!["votes"]),
            "{code:?}"
        );
    }
}

/// Calls `visit` on each word that adds at most `errors` errors from position `from` on.
fn each_error(
    field: &Field8,
    word: &mut [crate::testing::Symbol],
    (from, errors): (usize, usize),
    visit: &mut dyn FnMut(&[crate::testing::Symbol]),
) {
    visit(word);
    for p in (from..word.len()).filter(|_| errors > 0) {
        let right = word[p];
        for wrong in field.elements().filter(|&symbol| symbol != right) {
            word[p] = wrong;
            each_error(field, word, (p + 1, errors - 1), visit);
        }
        word[p] = right;
    }
}

#[test]
fn every_error_within_the_radius_of_small_codes_is_corrected() {
    let (mut random, mut words) = (Random::new(4), 0);
    let elliptic = Curve::from_equation(&gf(4), "y^2 + y = x^3").unwrap();
    let divisor = elliptic.parse_divisor("2*inf").unwrap();
    let codes = [
        AgCode::hermitian(&gf(4), 3).unwrap(),
        AgCode::at_places(&elliptic, &divisor, elliptic.rational_places().unwrap()).unwrap(),
        code(4, "y^2 + y = x^5 + x^4 + x^3 + x^2", "1*inf"),
        code(9, "y^3 + y = x^4", "24*inf"),
        code(8, "x^3*y + y^3 + x", "18*(0,0)"),
        code(8, "y^8 + y = x^10 + x^3", "60*inf"),
    ];
    for code in codes {
        let decoder = Voting::new(&code).unwrap();
        let sent = random_codeword(&code, &mut random);
        let errors = (0, decoder.radius().guaranteed().unwrap());
        each_error(code.field(), &mut sent.clone(), errors, &mut |word| {
            assert_eq!(decoded(&decoder, &Received::new(word.to_vec())), Some(sent.clone()));
            words += 1;
        });
    }
    assert!(words > 3000, "only {words} words were tried");
}

#[test]
fn erasures_that_reach_the_designed_distance_fail() {
    let field = gf(4);
    let decoder = Voting::new(&AgCode::hermitian(&field, 4).unwrap()).unwrap();
    for erased in 3..=8 {
        let word = Received::with_erasures(vec![field.one(); 8], 0..erased).unwrap();
        assert_eq!(decoder.decode(&word).unwrap().is_some(), erased == 3);
    }
    let refusal = Voting::new(&AgCode::hermitian(&field, 8).unwrap()).unwrap_err();
    assert!(refusal.to_string().contains("designed distance is 0"));
}
