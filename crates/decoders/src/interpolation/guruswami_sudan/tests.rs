use std::sync::Arc;

use agcodes_codes::{AgCode, Code};
use agcodes_field::{Field, Field8, Random};
use agcodes_polymat::MuldersStorjohann;

use crate::module::Solver;
use crate::testing::{Symbol, corruptions, curves, random_code, random_codeword};
use crate::{DecoderError, GuruswamiSudan, ListDecoder, Received, RootFinder};

fn hermitian(order: u64, m: i64) -> AgCode<Field8> {
    AgCode::hermitian(&Field8::new(order).unwrap(), m).unwrap()
}

fn reed_solomon(order: u64, n: usize, k: usize) -> AgCode<Field8> {
    let field = Field8::new(order).unwrap();
    AgCode::reed_solomon(&field, &field.elements().take(n).collect::<Vec<_>>(), k).unwrap()
}

fn all_codewords(code: &AgCode<Field8>) -> Vec<Vec<Symbol>> {
    let (field, k) = (code.field(), code.dimension() as u32);
    let digit =
        |index: u64, i| field.element(index / field.order().pow(i) % field.order()).unwrap();
    let codeword =
        |index| code.encode(&(0..k).map(|i| digit(index, i)).collect::<Vec<_>>()).unwrap();
    (0..field.order().pow(k)).map(codeword).collect()
}

#[test]
fn the_radii_are_those_of_the_papers_table() {
    let rows = [
        (16, 15, 1, 1, 18, 24),
        (16, 15, 1, 2, 21, 27),
        (16, 15, 2, 4, 26, 29),
        (25, 20, 1, 2, 53, 63),
        (25, 20, 1, 3, 54, 64),
    ];
    for (order, m, s, l, guaranteed, probable) in rows {
        let radius = GuruswamiSudan::radius_of(&hermitian(order, m), s, l).unwrap();
        assert_eq!((radius.guaranteed(), radius.probable()), (Some(guaranteed), Some(probable)));
    }
}

#[test]
fn parameters_are_the_least_that_reach_the_radius() {
    assert_eq!(GuruswamiSudan::parameters_for(&hermitian(4, 4), 2), Ok((6, 8)));
    assert_eq!(GuruswamiSudan::parameters_for(&reed_solomon(251, 250, 70), 97), Ok((1, 2)));
    assert_eq!(GuruswamiSudan::parameters_for(&reed_solomon(251, 250, 70), 110), Ok((4, 7)));
    // The Johnson radius of the [16, 5] code is exactly 8, and is never reached.
    for (code, wanted) in [(reed_solomon(17, 16, 5), 8), (reed_solomon(7, 7, 2), 5)] {
        let refusal = DecoderError::RadiusOutOfReach { wanted, largest: Some(wanted - 1) };
        assert_eq!(GuruswamiSudan::parameters_for(&code, wanted), Err(refusal));
    }
    let code = hermitian(16, 15);
    assert!(GuruswamiSudan::parameters_for(&code, usize::MAX).is_err());
    assert!(
        GuruswamiSudan::new(&code, 1000, 100_000).unwrap_err().to_string().contains("s = 1000")
    );
    assert!(matches!(GuruswamiSudan::new(&code, 128, 1024), Err(DecoderError::TooLarge { .. })));
}

#[test]
fn the_largest_radius_of_a_small_code_lists_four_lines() {
    let code = reed_solomon(7, 7, 2);
    let word = Received::new([0, 0, 0, 3, 4, 5, 1].map(|a| code.field().integer(a)).to_vec());
    let messages = |radius| {
        let list = GuruswamiSudan::for_radius(&code, radius).unwrap().list_decode(&word).unwrap();
        let labels =
            |c: &[_]| code.message(c).unwrap().iter().map(|&a| code.field().label(a)).collect();
        list.iter().map(|c| labels(c.codeword())).collect::<Vec<Vec<_>>>()
    };
    assert_eq!(messages(4), [[0, 1], [0, 0], [3, 2], [4, 3]]);
    assert_eq!(messages(3), [[0, 1]]);
}

#[test]
fn lists_are_complete_at_the_exact_radius_by_every_route() {
    let (mut random, mut cases) = (Random::new(9), 0);
    for curve in curves() {
        for round in 0..10 {
            let code = random_code(&curve, curve.genus() + 3, &mut random);
            let s = 1 + random.below(3) as usize;
            let l = s + random.below(4) as usize - usize::from(s > 1);
            let erased = random.positions(code.length(), round % 3);
            let punctured = code.punctured(&erased).unwrap();
            let Ok(Some(radius)) =
                GuruswamiSudan::radius_of(&punctured, s, l).map(|r| r.guaranteed())
            else {
                continue;
            };
            cases += 1;
            let stated = GuruswamiSudan::radius_with_erasures(&code, s, l, erased.len()).unwrap();
            assert!(stated.guaranteed() <= Some(radius));
            let decoder = GuruswamiSudan::new(&code, s, l).unwrap();
            let decoder = decoder.with_solver(Solver::Interpolants).unwrap();
            let plain = GuruswamiSudan::new(&code, s, l)
                .unwrap()
                .with_reducer(Arc::new(MuldersStorjohann))
                .unwrap();
            let plain = plain.with_root_finder(
                [RootFinder::RothRuckenstein, RootFinder::Alekhnovich][round % 2],
            );
            let sent = random_codeword(&code, &mut random);
            let is_small = code.field().order().pow(code.dimension() as u32) < 3000;
            let codewords = if is_small { all_codewords(&code) } else { vec![sent.clone()] };
            let beyond = (radius + 1).min(code.length() - erased.len());
            for errors in [0, radius, beyond] {
                for word in corruptions(&code, &sent, (errors, erased.len()), &mut random) {
                    let list = decoder.list_decode(&word).unwrap();
                    assert_eq!(plain.list_decode(&word).unwrap(), list, "{decoder:?}");
                    assert_eq!(
                        plain.interpolate(&word).unwrap(),
                        decoder.interpolate(&word).unwrap()
                    );
                    assert!(list.iter().all(|candidate| code.contains(candidate.codeword())));
                    for near in codewords.iter().filter(|c| word.distance(c) <= radius) {
                        assert!(
                            list.iter().any(|candidate| candidate.codeword() == near),
                            "{decoder:?}"
                        );
                    }
                }
            }
        }
    }
    assert!(cases > 60, "only {cases} codes had a radius");
}

#[test]
fn the_exposed_steps_give_the_list() {
    let (mut random, mut count) = (Random::new(10), 0);
    for curve in curves() {
        let code = random_code(&curve, curve.genus() + 3, &mut random);
        let decoder = GuruswamiSudan::new(&code, 2, 3).unwrap();
        let errors = decoder.radius().guaranteed().unwrap_or(0);
        let sent = random_codeword(&code, &mut random);
        for word in corruptions(&code, &sent, (errors, 0), &mut random)
            .into_iter()
            .filter(|_| code.dimension() > 0)
        {
            let evaluator = code.evaluator();
            let roots = decoder.roots(&decoder.interpolate(&word).unwrap()).unwrap();
            let list = decoder.list_decode(&word).unwrap();
            assert_eq!(roots.len(), list.len());
            for f in roots {
                count += 1;
                let message =
                    evaluator.coefficients(&evaluator.basis().coordinates(&f).unwrap()).unwrap();
                assert!(list.iter().any(|c| c.codeword() == code.encode(&message).unwrap()));
            }
        }
    }
    assert!(count >= 20, "only {count} roots were found");
}

#[test]
fn the_largest_radius_that_a_refusal_names_fits_in_memory() {
    let code = hermitian(64, 100);
    let Err(DecoderError::RadiusOutOfReach { largest: Some(largest), .. }) =
        GuruswamiSudan::parameters_for(&code, 1000)
    else {
        panic!("radius 1000 is past the length");
    };
    let fits = |radius| {
        let (s, l) = GuruswamiSudan::parameters_for(&code, radius).unwrap();
        GuruswamiSudan::size_of(&code, s, l).unwrap().check("gs").is_ok()
    };
    assert!(fits(largest) && !fits(largest + 1));
}
