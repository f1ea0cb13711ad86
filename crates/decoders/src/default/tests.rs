use agcodes_codes::{BchCode, Conventions, CyclicCode, GoppaCode, SubfieldSubcode};
use agcodes_curve::Curve;
use agcodes_field::{Field8, KernelPath, Random};

use super::*;
use crate::testing::{corruptions, curves, decoded, gf, random_code, random_codeword, transmit};
use crate::{Step, check_decoder};

/// Words with any number of errors up to two past the radius, most of them near it.
fn words(
    code: &dyn Code<Field8>,
    radius: usize,
    count: usize,
    random: &mut Random,
) -> Vec<Received<Field8>> {
    let word = |i: usize| {
        let errors = if i.is_multiple_of(2) {
            radius + i % 3
        } else {
            random.below(radius as u64 + 1) as usize
        };
        transmit(code, errors.min(code.length()), 0, random).1
    };
    (0..count).map(word).collect()
}

/// Compares a batch with the single words of `plain`, and counts those that were decoded.
fn assert_batch(
    field: &Field8,
    decoder: &dyn Decoder<Field8>,
    plain: &dyn Decoder<Field8>,
    words: &[Received<Field8>],
) -> usize {
    let mut batch =
        Matrix::from_fn(field, words[0].len(), words.len(), |i, j| words[j].symbols()[i]);
    let found = decoder.decode_batch(&mut batch).unwrap();
    for (j, (word, column)) in words.iter().zip(batch.transpose().rows()).enumerate() {
        let expected = decoded(plain, word);
        assert_eq!(
            found[j],
            expected.is_some(),
            "word {j} over {field} on {}",
            field.kernel_path()
        );
        assert_eq!(column, expected.as_deref().unwrap_or(word.symbols()));
    }
    found.iter().filter(|&&found| found).count()
}

fn vector_fields(order: u64) -> Vec<Field8> {
    let paths = KernelPath::supported().into_iter().skip(1);
    paths.map(|path| gf(order).with_kernel_path(path).unwrap()).collect()
}

#[test]
fn lanes_agree_with_single_words_on_the_line() {
    let mut random = Random::new(1);
    for order in [3, 4, 7, 8, 9, 16, 25, 32, 64, 81, 127, 128, 169, 243, 251, 256] {
        for (field, round) in vector_fields(order).iter().flat_map(|f| (0..3).map(move |r| (f, r)))
        {
            // With the point 0 and without, and once with all the checks that the lanes take.
            let points: Vec<_> = field.elements().skip(round % 2).collect();
            let n = points.len().max(3);
            let checks =
                if round == 2 { n - 1 } else { 2 + random.below(n.min(40) as u64 - 2) as usize };
            let Ok(code) = AgCode::reed_solomon(field, &points, n - checks.min(254)) else {
                continue;
            };
            let multipliers = points.iter().map(|_| random.nonzero_element(field)).collect();
            let code = code.with_multipliers(multipliers).unwrap();
            let decoder = DefaultDecoder::new(&code).unwrap();
            assert_eq!(decoder.lanes() > 1, code.length() - code.dimension() > 1);
            let words = words(
                &code,
                decoder.radius().guaranteed().unwrap(),
                [70, 300, 20][round],
                &mut random,
            );
            assert!(
                assert_batch(field, &decoder, &Euclid::new(&code).unwrap(), &words)
                    >= words.len() / 2
            );
        }
    }
}

#[test]
fn lanes_agree_with_single_words_on_curves() {
    let (mut random, mut in_lanes) = (Random::new(2), 0);
    let mut codes = Vec::new();
    for (order, degrees) in [(4, 0..=9), (9, 0..=32), (16, 0..=74), (25, 99..=102), (64, 400..=400)]
    {
        for field in vector_fields(order) {
            codes.extend(degrees.clone().map(|m| AgCode::hermitian(&field, m).unwrap()));
        }
    }
    for field in vector_fields(64) {
        // More errors than a signed byte counts.
        codes.push(AgCode::hermitian(&field, 20).unwrap());
    }
    for curve in curves().chain([3, 4].map(|level| Curve::tower(&gf(4), level).unwrap())) {
        codes.extend((0..4).map(|_| random_code(&curve, 30, &mut random)));
    }
    for code in &codes {
        let decoder = DefaultDecoder::new(code).unwrap();
        let radius = decoder.radius().guaranteed().unwrap().min(code.length() - 1);
        let mut words = words(code, radius, if code.length() > 100 { 8 } else { 60 }, &mut random);
        for errors in [radius, radius + 1] {
            words.extend(corruptions(
                code,
                &random_codeword(code, &mut random),
                (errors, 0),
                &mut random,
            ));
        }
        assert!(assert_batch(code.field(), &decoder, &decoder, &words) >= words.len() / 2);
        in_lanes += usize::from(decoder.lanes() > 1);
    }
    assert!(vector_fields(4).is_empty() || in_lanes > codes.len() * 3 / 4, "{in_lanes}");
}

#[test]
fn subcodes_agree_with_their_supercodes() {
    let (bits, conventions, mut random) = (gf(2), Conventions::default(), Random::new(3));
    let hermitian = AgCode::hermitian(&gf(16), 60).unwrap();
    let codes: [(Arc<dyn Subcode<Field8>>, usize); 7] = [
        (Arc::new(BchCode::new(&bits, &gf(256), 255, 13, &conventions).unwrap()), 6),
        (Arc::new(BchCode::new(&bits, &gf(16), 15, 5, &conventions).unwrap()), 2),
        (Arc::new(BchCode::new(&gf(3), &gf(27), 26, 5, &conventions).unwrap()), 2),
        (Arc::new(BchCode::new(&gf(4), &gf(16), 15, 5, &conventions).unwrap()), 2),
        (Arc::new(CyclicCode::from_roots(&bits, &gf(32), 31, &[1, 11], &conventions).unwrap()), 1),
        (Arc::new(GoppaCode::random(&bits, &gf(64), 5, None, 1).unwrap()), 5),
        (Arc::new(SubfieldSubcode::new(&hermitian, &gf(4)).unwrap()), 1),
    ];
    for (code, radius) in codes {
        let decoder = DefaultDecoder::for_subcode(Arc::clone(&code)).unwrap();
        assert_eq!(decoder.radius().guaranteed(), Some(radius), "{code:?}");
        check_decoder(&*code, &decoder, 1).unwrap();
        let plain =
            SubfieldDecoder::shared(Arc::clone(&code), Sakata::new(code.supercode()).unwrap());
        let words = words(&*code, radius, 300, &mut random);
        assert_batch(code.field(), &decoder, &plain, &words);
        assert!(words.iter().all(|word| decoder.decode(word) == plain.decode(word)));
    }
}

#[test]
fn improved_codes_are_decoded_to_their_distance() {
    let (mut random, mut gains) = (Random::new(4), 0);
    for (order, distances) in [(4, 2..=8), (9, 2..=20), (16, 2..=16)] {
        let one_point = AgCode::hermitian(&gf(order), 0).unwrap();
        for distance in distances {
            let code = ImprovedCode::new(&one_point, distance).unwrap();
            let decoder = DefaultDecoder::improved(&code).unwrap();
            assert!(decoder.errata_radius() >= Some(distance - 1));
            (0..3).for_each(|seed| check_decoder(&code, &decoder, seed).unwrap());
            let words = words(&code, decoder.radius().guaranteed().unwrap(), 200, &mut random);
            assert_batch(code.field(), &decoder, &decoder, &words);
            gains += usize::from(code.dimension() < code.supercode().dimension());
        }
    }
    assert!(gains >= 5, "{gains}");
}

#[test]
fn it_votes_at_the_best_place() {
    let curve = Curve::hermitian(&gf(9)).unwrap();
    let divisor = curve.parse_divisor("7*inf + (0,0)").unwrap();
    let code = AgCode::new(&curve, &divisor).unwrap().dual().unwrap();
    let decoder = DefaultDecoder::new(&code).unwrap();
    assert_eq!(Sakata::radius_of(&code).unwrap().guaranteed(), Some(1));
    assert_eq!((decoder.radius().guaranteed(), decoder.errata_radius()), (Some(2), Some(4)));
    assert_eq!(DefaultDecoder::radius_of(&code), Ok(decoder.radius()));
    check_decoder(&code, &decoder, 1).unwrap();
}

#[test]
fn the_stages_give_the_outcomes_of_sakata() {
    let (mut random, mut routes) = (Random::new(5), [0; 2]);
    let mut codes = Vec::from([1, 3, 7, 15, 30].map(|m| AgCode::hermitian(&gf(16), m).unwrap()));
    codes.extend(curves().map(|curve| random_code(&curve, 8, &mut random)));
    for code in codes.iter().filter(|code| code.dimension() > 0) {
        let (plain, staged) =
            (Sakata::new(code).unwrap(), Staged::new(code, Sakata::new(code).unwrap()));
        let (errata, sent) = (plain.errata_radius().unwrap(), random_codeword(code, &mut random));
        for errors in 0..=errata / 2 + 1 {
            for erasures in [0, errata.saturating_sub(2 * errors)] {
                for word in corruptions(code, &sent, (errors, erasures), &mut random) {
                    let expected = plain.decode(&word).unwrap();
                    assert_eq!(staged.decode(&word).unwrap(), expected);
                    for most in [errors.saturating_sub(1), errors] {
                        let within = plain.decode_within(&word, most, &mut Trace::off()).unwrap();
                        assert_eq!(
                            within,
                            expected.clone().filter(|found| found.distance() <= most)
                        );
                    }
                }
            }
        }
    }
    let staged = Staged::new(&codes[3], Sakata::new(&codes[3]).unwrap());
    for (errors, last) in [8, 9].into_iter().zip(&mut routes) {
        let mut steps: Vec<Step> = Vec::new();
        let word = transmit(&codes[3], errors, 0, &mut random).1;
        staged.decode_traced(&word, &mut Trace::to(&mut steps)).unwrap().unwrap();
        *last = steps.iter().filter(|step| step.name() == "ideal").count();
    }
    assert_eq!(routes, [1, 0], "Sakata's algorithm finishes up to √(4·64)/2 errors");
}
