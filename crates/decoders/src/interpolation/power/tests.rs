use std::sync::Arc;

use agcodes_codes::{AgCode, Code};
use agcodes_field::{Field, Field8, Field16, Random};
use agcodes_polymat::MuldersStorjohann;

use crate::module::Solver;
use crate::testing::{Symbol, corruptions, curves, gf, random_code, random_codeword};
use crate::{Decoder, DecoderError, Power, Received, check_decoder};

#[test]
fn the_radii_are_those_of_the_papers_table() {
    for (order, m, l, probable) in
        [(16, 15, 1, 24), (16, 15, 2, 27), (25, 20, 2, 62), (25, 20, 3, 63), (25, 20, 99, 63)]
    {
        let code = AgCode::hermitian(&Field8::new(order).unwrap(), m).unwrap();
        assert_eq!(Power::radius_of(&code, l).unwrap().probable(), Some(probable));
    }
}

#[test]
fn the_guarantee_holds_at_its_limit_and_every_route_agrees_beyond() {
    let (mut random, mut cases) = (Random::new(11), 0);
    for curve in curves() {
        for round in 0..16 {
            let code = random_code(&curve, [7, 30][round % 2], &mut random);
            let Ok(budget) = usize::try_from(code.designed_distance() - 1 - code.genus() as i64)
            else {
                continue;
            };
            cases += 1;
            let l = 1 + random.below(3) as usize;
            let s = 1 + random.below(l as u64) as usize;
            let build = |solver| Power::with_multiplicity(&code, s, l).unwrap().with_solver(solver);
            let decoder = build(Solver::Interpolants).unwrap();
            let plain = build(Solver::Reduce(Arc::new(MuldersStorjohann))).unwrap();
            let sent = random_codeword(&code, &mut random);
            for erasures in [0, random.below(budget as u64 + 1) as usize, budget] {
                let errors = (budget - erasures) / 2;
                for word in corruptions(&code, &sent, (errors, erasures), &mut random) {
                    let found = decoder.decode(&word).unwrap();
                    assert_eq!(
                        found.as_ref().map(|c| c.codeword()),
                        Some(&sent[..]),
                        "{decoder:?}"
                    );
                    assert_eq!(plain.decode(&word).unwrap(), found);
                }
            }
            let beyond =
                (decoder.radius().probable().unwrap_or(budget / 2) + round % 3).min(code.length());
            for word in corruptions(&code, &sent, (beyond, 0), &mut random) {
                let found = decoder.decode(&word).unwrap();
                assert!(found.iter().all(|candidate| code.contains(candidate.codeword())));
                assert_eq!(plain.decode(&word).unwrap(), found, "{decoder:?}");
                assert_eq!(
                    plain.solve_key_equations(&word).unwrap(),
                    decoder.solve_key_equations(&word).unwrap()
                );
            }
        }
    }
    assert!(cases > 100, "only {cases} codes had a guarantee");
}

#[test]
fn a_word_with_seven_nearest_codewords_fails() {
    let field = Field8::new(11).unwrap();
    let points: Vec<_> = (0..10).map(|i| field.pow(field.generator(), i)).collect();
    let decoder = Power::new(&AgCode::reed_solomon(&field, &points, 6).unwrap(), 1).unwrap();
    let word = [4, 0, 0, 6, 5, 0, 0, 0, 0, 0].map(|a| field.integer(a));
    assert_eq!(decoder.decode(&Received::new(word.to_vec())), Ok(None));
    let short = Received::new(word[..9].to_vec());
    assert_eq!(decoder.decode(&short), Err(DecoderError::WordLength { expected: 10, found: 9 }));
}

#[test]
fn long_codes_decode_through_the_recursion_and_the_half_gcd() {
    let mut random = Random::new(12);
    let [odd, even] = [121, 4096].map(|order| Field16::new(order).unwrap());
    let codes = [
        AgCode::hermitian(&odd, 166).unwrap(),
        AgCode::hermitian(&Field16::new(256).unwrap(), 512).unwrap(),
        AgCode::reed_solomon(&even, &even.elements().skip(1).collect::<Vec<_>>(), 2048).unwrap(),
    ];
    for code in codes {
        let (field, decoder) = (code.field(), Power::new(&code, 2).unwrap());
        let sent = code.encode(&random.elements(field, code.dimension())).unwrap();
        let errors = decoder.radius().probable().map_or(1023, |errors| errors - 2);
        let mut word = sent.clone();
        for p in random.positions(code.length(), errors) {
            word[p] = field.add(word[p], random.nonzero_element(field));
        }
        assert_eq!(decoder.decode(&Received::new(word)).unwrap().unwrap().codeword(), sent);
    }
}

#[test]
fn erasures_that_reach_the_designed_distance_fail() {
    let field = Field8::new(4).unwrap();
    let decoder = Power::new(&AgCode::hermitian(&field, 4).unwrap(), 1).unwrap();
    for erased in 4..=8 {
        let word = Received::with_erasures(vec![field.one(); 8], 0..erased).unwrap();
        assert_eq!(decoder.decode(&word), Ok(None));
    }
}

fn reed_solomon(order: u64, n: usize, k: usize) -> AgCode<Field8> {
    AgCode::reed_solomon(&gf(order), &gf(order).elements().take(n).collect::<Vec<_>>(), k).unwrap()
}

/// Random rows, and the word in which this many columns have a random nonzero error.
fn column_errors(
    code: &AgCode<Field8>,
    depth: usize,
    errors: usize,
    random: &mut Random,
) -> (Vec<Symbol>, Received<Field8>) {
    let (field, n) = (code.field(), code.length());
    let sent: Vec<_> = (0..depth).flat_map(|_| random_codeword(code, random)).collect();
    let mut symbols = sent.clone();
    for p in random.positions(n, errors) {
        while (0..depth).all(|row| symbols[row * n + p] == sent[row * n + p]) {
            for row in 0..depth {
                symbols[row * n + p] = random.element(field);
            }
        }
    }
    (sent, Received::new(symbols).with_depth(depth).unwrap())
}

#[test]
fn the_probable_radius_is_where_success_turns_to_failure() {
    let (hermitian, mut random) = (AgCode::hermitian(&gf(16), 15).unwrap(), Random::new(13));
    let klein = curves().nth(3).unwrap();
    let klein = AgCode::new(&klein, &klein.parse_divisor("4*(0,0)").unwrap()).unwrap();
    let rows = [
        (reed_solomon(25, 24, 7), (1, 2, 3), 10),
        (reed_solomon(37, 32, 10), (1, 2, 4), 13),
        (hermitian.clone(), (1, 2, 4), 29),
        (hermitian.clone(), (2, 1, 1), 32),
        (hermitian.clone(), (3, 1, 1), 36),
        (hermitian.clone(), (2, 2, 3), 35),
        (hermitian, (2, 1, 4), 34),
        (reed_solomon(256, 255, 223), (2, 1, 1), 21),
        (klein, (2, 1, 1), 10),
        // The squares' blocks are special here, and a general count would stop at 12.
        (AgCode::hermitian(&gf(9), 7).unwrap(), (2, 1, 2), 13),
    ];
    for (code, (depth, s, l), probable) in rows {
        let decoder = Power::interleaved(&code, depth, s, l).unwrap();
        assert_eq!(decoder.radius().probable(), Some(probable), "{decoder:?}");
        let [at, past] = [probable, probable + 1].map(|errors| {
            let succeeds = |_: &usize| {
                let (sent, word) = column_errors(&code, depth, errors, &mut random);
                decoder.decode(&word).unwrap().is_some_and(|found| found.codeword() == sent)
            };
            (0..20).filter(succeeds).count()
        });
        assert!(at >= 15 && past <= 9, "{decoder:?} decoded {at} and {past} of 20");
    }
}

#[test]
fn interleaved_words_keep_the_guarantee_with_erasures_in_single_rows() {
    let (mut random, mut cases) = (Random::new(14), 0);
    for curve in curves() {
        for (depth, s, l) in [(2, 1, 1), (3, 1, 2), (2, 2, 2), (2, 3, 3)] {
            let code = random_code(&curve, 7, &mut random);
            let Ok(budget) = usize::try_from(code.designed_distance() - 1 - code.genus() as i64)
            else {
                continue;
            };
            let build =
                |solver| Power::interleaved(&code, depth, s, l).unwrap().with_solver(solver);
            let decoder = build(Solver::Interpolants).unwrap();
            let plain = build(Solver::Reduce(Arc::new(MuldersStorjohann))).unwrap();
            for (erasures, rows) in [(0, 1), (budget / 2, 1), (budget / 2, depth)] {
                let (sent, word) =
                    column_errors(&code, depth, (budget - erasures) / 2, &mut random);
                let mut erased = Vec::new();
                for p in random.positions(code.length(), erasures) {
                    erased.extend((p..p + rows).map(|row| row % depth * code.length() + p));
                }
                let word = Received::with_erasures(word.symbols().to_vec(), erased).unwrap();
                let word = word.with_depth(depth).unwrap();
                let found = decoder.decode(&word).unwrap();
                assert_eq!(found.as_ref().map(|c| c.codeword()), Some(&sent[..]), "{decoder:?}");
                assert_eq!(plain.solve_key_equations(&word), decoder.solve_key_equations(&word));
                cases += 1;
            }
        }
    }
    assert!(cases > 80, "only {cases} words were tried");
}

#[test]
fn rows_lose_no_symbol_to_the_erasures_of_other_rows() {
    let code = reed_solomon(31, 30, 10);
    let (sent, _) = column_errors(&code, 2, 0, &mut Random::new(15));
    let word = Received::with_erasures(sent.clone(), (0..15).chain(45..60)).unwrap();
    let found = Power::interleaved(&code, 2, 1, 1).unwrap().decode(&word.with_depth(2).unwrap());
    assert_eq!(found.unwrap().unwrap().codeword(), sent);
}

#[test]
fn parameters_are_the_cheapest_that_reach_the_radius() {
    let code = AgCode::hermitian(&gf(16), 15).unwrap();
    for (depth, radius) in [(1, 24), (1, 27), (1, 29), (1, 31), (2, 33), (2, 36), (3, 36)] {
        let operations = |(s, l)| Power::size_of(&code, depth, s, l).unwrap().operations();
        let reaches = |&(s, l): &(usize, usize)| {
            Power::radius_for(&code, depth, s, l).unwrap().probable() >= Some(radius)
        };
        let chosen = Power::parameters_for(&code, depth, radius).unwrap();
        let all = (1..12).flat_map(|s| (s..30).map(move |l| (s, l)));
        assert!(reaches(&chosen));
        assert!(all.filter(reaches).all(|other| operations(other) >= operations(chosen)));
    }
    let refusal = Power::parameters_for(&code, 1, usize::MAX).unwrap_err().to_string();
    assert!(refusal.ends_with("the most is 32"), "{refusal}");
}

#[test]
fn senseless_parameters_are_refused_at_once() {
    let code = AgCode::hermitian(&gf(16), 15).unwrap();
    let cases = [
        ((1, 3, 2), "s = 3 is more than l = 2"),
        ((0, 1, 1), "depth = 0"),
        ((1, 0, 1), "s = 0"),
        ((1_000_000, 128, 1024), "GiB"),
        ((40, 2, 4), "GiB"),
    ];
    for ((depth, s, l), cause) in cases {
        let refusal = Power::interleaved(&code, depth, s, l).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
    let decoder = Power::interleaved(&code, 2, 2, 2).unwrap();
    let single = Received::new(vec![code.field().zero(); 64]);
    assert_eq!(decoder.decode(&single), Err(DecoderError::Depth { expected: 2, found: 1 }));
    check_decoder(&code, &decoder, 16).unwrap();
}
