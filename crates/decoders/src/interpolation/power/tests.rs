use std::sync::Arc;

use agcodes_codes::{AgCode, Code};
use agcodes_field::{Field, Field8, Field16, Random};
use agcodes_polymat::{Auto, MuldersStorjohann};

use crate::testing::{corruptions, curves, random_code, random_codeword};
use crate::{Decoder, DecoderError, Power, Received};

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
    let mut random = Random::new(11);
    for curve in curves() {
        for round in 0..16 {
            let code = random_code(&curve, [7, 30][round % 2], &mut random);
            let Ok(budget) = usize::try_from(code.designed_distance() - 1 - code.genus() as i64)
            else {
                continue;
            };
            let l = 1 + random.below(3) as usize;
            let decoder = Power::new(&code, l).unwrap();
            let plain =
                Power::new(&code, l).unwrap().with_reducer(Arc::new(MuldersStorjohann)).unwrap();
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

#[test]
fn auto_reduces_the_matrix_at_a_high_rate_unless_a_symbol_is_erased() {
    let (field, mut random) = (Field8::new(49).unwrap(), Random::new(12));
    for (m, erasures, by_conditions) in [(55, 0, true), (290, 0, false), (290, 2, true)] {
        let code = AgCode::hermitian(&field, m).unwrap();
        let decoder = Power::new(&code, 1).unwrap();
        let sent = random_codeword(&code, &mut random);
        let errors = decoder.radius().guaranteed().unwrap() - erasures / 2;
        for word in corruptions(&code, &sent, (errors, erasures), &mut random) {
            let module = &decoder.setting(0).unwrap().module;
            let conditions = module.finite_conditions(&Auto, word.erasures()).unwrap();
            assert_eq!(conditions.is_some(), by_conditions, "m = {m}");
            assert_eq!(decoder.decode(&word).unwrap().unwrap().codeword(), sent);
        }
    }
}
