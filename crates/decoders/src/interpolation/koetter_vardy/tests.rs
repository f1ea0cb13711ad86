use std::sync::Arc;

use agcodes_codes::{AgCode, Code};
use agcodes_field::{Field, Field8, Random};
use agcodes_polymat::{DemandDriven, MuldersStorjohann};

use crate::testing::{Symbol, curves, gf, random_code, random_codeword};
use crate::{
    Decoder, DecoderError, KoetterVardy, ListDecoder, Received, Trace, Voting, check_list_decoder,
};

fn decoder(code: &AgCode<Field8>, l: usize) -> KoetterVardy<Field8> {
    KoetterVardy::new(code, l, Arc::new(Voting::new(code).unwrap())).unwrap()
}

fn all_codewords(code: &AgCode<Field8>) -> Vec<Vec<Symbol>> {
    let (field, k) = (code.field(), code.dimension() as u32);
    let digit =
        |index: u64, i| field.element(index / field.order().pow(i) % field.order()).unwrap();
    let message = |index| (0..k).map(|i| digit(index, i)).collect::<Vec<_>>();
    (0..field.order().pow(k)).map(|index| code.encode(&message(index)).unwrap()).collect()
}

/// Likelihoods that favour the symbols of two codewords at random, with some noise, one position
/// that is certain and one that is blank.
fn between(code: &AgCode<Field8>, random: &mut Random) -> Received<Field8> {
    let (field, q) = (code.field(), code.field().order() as usize);
    let mut likelihoods: Vec<_> = (0..code.length() * q).map(|_| random.unit().powi(40)).collect();
    for weight in [4.0, 4.0 * random.unit()] {
        for (p, symbol) in random_codeword(code, random).into_iter().enumerate() {
            likelihoods[p * q + field.label(symbol) as usize] += weight * random.unit();
        }
    }
    likelihoods[..q].fill(1.0);
    let best = likelihoods[q..2 * q].iter().copied().fold(0.0, f64::max);
    for value in likelihoods[q..2 * q].iter_mut().filter(|value| **value < best) {
        *value = 0.0;
    }
    Received::from_likelihoods(field, likelihoods).unwrap()
}

#[test]
fn every_codeword_that_its_score_guarantees_is_listed_likeliest_first() {
    let (mut random, mut guaranteed, mut beyond_hard) = (Random::new(1), 0, 0);
    for curve in curves() {
        for l in [1, 2, 4, 6] {
            let (code, field) =
                (random_code(&curve, curve.genus() + 2, &mut random), curve.field());
            if field.order().pow(code.dimension() as u32) > 13_000 {
                continue;
            }
            let (codewords, hard) = (all_codewords(&code), Voting::new(&code).unwrap());
            let (quick, whole) = (decoder(&code, l), decoder(&code, l).with_early_exit(false));
            let mut plain = decoder(&code, l).with_early_exit(false).with_reencoding(false);
            if l == 2 {
                plain = plain.with_reducer(Arc::new(MuldersStorjohann)).unwrap();
            }
            for _ in 0..6 {
                let word = between(&code, &mut random);
                let (list, zeros) =
                    (whole.list_decode(&word).unwrap(), whole.multiplicities(&word).unwrap());
                assert_eq!(plain.list_decode(&word).unwrap(), list, "{whole:?}");
                assert!(list.is_sorted_by_key(|found| word.cost(field, found.codeword())));
                assert!(list.iter().all(|found| code.contains(found.codeword())));
                let least_cost = |list: &[crate::Candidate<_>]| {
                    list.first().map(|found| word.cost(field, found.codeword()))
                };
                assert_eq!(least_cost(&quick.list_decode(&word).unwrap()), least_cost(&list));
                let answer = hard.decode(&word).unwrap().map(|found| found.into_codeword());
                for codeword in codewords.iter().filter(|c| word.cost(field, c).is_finite()) {
                    let labels: Vec<_> = codeword.iter().map(|&a| field.label(a)).collect();
                    let is_guaranteed = zeros.score(&labels) as i64 > zeros.degree();
                    let is_hard = answer.as_ref() == Some(codeword);
                    if is_guaranteed || is_hard {
                        assert!(list.iter().any(|found| found.codeword() == codeword), "{whole:?}");
                        guaranteed += usize::from(is_guaranteed);
                        beyond_hard += usize::from(!is_hard);
                    }
                }
            }
        }
    }
    assert!(guaranteed > 80 && beyond_hard > 10, "{guaranteed} and {beyond_hard} codewords");
}

#[test]
fn multiplicities_are_those_of_the_plain_greedy_choice() {
    let (field, mut random) = (gf(16), Random::new(2));
    let code = AgCode::hermitian(&field, 44).unwrap();
    let decoder = decoder(&code, 5);
    for _ in 0..4 {
        let ratios = (0..256).map(|_| 12.0 * random.unit() - 2.0).collect();
        let word = Received::from_bit_ratios(&field, ratios).unwrap();
        let likelihoods = word.likelihoods().unwrap();
        let posterior = |i: usize| {
            likelihoods.confidence(i / 16) * (-likelihoods.cost(i / 16, i as u64 % 16)).exp()
        };
        let posteriors: Vec<_> = (0..64 * 16).map(posterior).collect();
        let (mut plain, mut conditions) = (vec![0; 64 * 16], 0);
        loop {
            let gain = |i: usize| posteriors[i] / (plain[i] + 1) as f64;
            let best = (0..64 * 16).max_by(|&a, &b| gain(a).total_cmp(&gain(b))).unwrap();
            conditions += (plain[best] + 1).min(6);
            // From this degree on, z^6 is as light as the other terms.
            if decoder.module.least_degree(conditions) >= 6 * 44 {
                break;
            }
            plain[best] += 1;
        }
        let (zeros, mut found) = (decoder.multiplicities(&word).unwrap(), vec![0; 64 * 16]);
        for p in 0..64 {
            for &(label, multiplicity) in zeros.at(p) {
                found[16 * p + label as usize] = multiplicity;
            }
        }
        assert_eq!(found, plain);
    }
}

#[test]
fn a_provably_likeliest_hard_answer_ends_the_search() {
    let field = gf(16);
    let code = AgCode::hermitian(&field, 44).unwrap();
    let decoder = decoder(&code, 5);
    for (wrong, expected) in [(1, &[][..]), (12, &["interpolations"])] {
        let ratio = |bit| if bit % 20 == 0 && bit < 20 * wrong { -0.3 } else { f64::INFINITY };
        let word = Received::from_bit_ratios(&field, (0..256).map(ratio).collect()).unwrap();
        let mut events = Vec::new();
        let list = decoder.list_decode_traced(&word, &mut Trace::events(&mut events)).unwrap();
        assert_eq!((list.len(), list[0].codeword()), (1, &[field.zero(); 64][..]));
        assert_eq!(events, expected);
    }
    check_list_decoder(&code, &decoder, 3).unwrap();
    let hard = Received::new(vec![field.zero(); 64]);
    assert_eq!(decoder.list_decode(&hard), Err(DecoderError::NeedsLikelihoods { decoder: "kv" }));
    let refusal = decoder.with_reducer(Arc::new(DemandDriven)).unwrap_err();
    assert!(refusal.to_string().contains("use a general reducer"));
    assert!(KoetterVardy::size_of(&code, 1024).unwrap().check("kv").is_err());
}
