use agcodes_codes::{
    AgCode, BchCode, Code, Conventions, CyclicCode, ReedSolomonCode, Subcode, SubfieldSubcode,
};
use agcodes_curve::{Curve, Divisor};
use agcodes_field::{Field, Field8, Field16, Random};
use agcodes_polymat::Poly;
use itertools::Itertools;

use super::recurrence::berlekamp_massey;
use crate::testing::{Symbol, decoded, gf, symbols, transmit};
use crate::{
    BerlekampMassey, Decoder, DecoderError, Euclid, Received, Step, SubfieldDecoder, Trace, Value,
    shortest_recurrence,
};

fn both(code: &AgCode<Field8>) -> [Box<dyn Decoder<Field8>>; 2] {
    [Box::new(BerlekampMassey::new(code).unwrap()), Box::new(Euclid::new(code).unwrap())]
}

fn is_recurrence(field: &Field8, recurrence: &Poly<Field8>, sequence: &[Symbol]) -> bool {
    let taps = recurrence.coefficients();
    sequence.windows(taps.len()).all(|window| field.is_zero(field.dot(window, taps)))
}

#[test]
fn no_recurrence_is_shorter_than_the_one_found() {
    let field = gf(3);
    let tuples = |length| (0..length).map(|_| 0..3u64).multi_cartesian_product();
    for sequence in (0..=6).flat_map(tuples) {
        let sequence = symbols(&field, &sequence);
        let found = shortest_recurrence(&field, &sequence);
        assert!(is_recurrence(&field, &found, &sequence));
        assert_eq!(found.leading_coefficient(), Some(field.one()));
        let Some(shorter) = found.degree().unwrap().checked_sub(1) else { continue };
        for taps in tuples(shorter) {
            let other = Poly::from_labels(&field, &[taps, vec![1]].concat()).unwrap();
            assert!(!is_recurrence(&field, &other, &sequence));
        }
    }
}

#[test]
fn the_half_gcd_finds_recurrences_as_short_as_the_iteration_does() {
    let (field, mut random) = (gf(3), Random::new(1));
    let length = super::recurrence::HALF_GCD_TERMS;
    for (zeros, terms) in [(0, length), (0, length + 1), (length - 9, 12), (length, 0), (length, 1)]
    {
        let mut sequence = [vec![field.zero(); zeros], random.elements(&field, terms)].concat();
        sequence[zeros..].iter_mut().take(1).for_each(|first| *first = field.one());
        let found = shortest_recurrence(&field, &sequence);
        let plain = berlekamp_massey(&field, &sequence, &mut Trace::off());
        assert_eq!(found.coefficients().len(), plain.len());
        assert!(is_recurrence(&field, &found, &sequence));
    }
}

/// Every word of GF(4)^5, with every erasure of up to two positions, against a search of the code.
#[test]
fn on_the_whole_projective_line_exactly_the_near_words_decode() {
    let field = gf(4);
    let line = Curve::line(&field);
    let mut places = line.rational_places().unwrap();
    places.swap(2, 4);
    let tuples =
        |length| (0..length).map(|_| field.elements().collect_vec()).multi_cartesian_product();
    for degree in -1..=4 {
        let code =
            AgCode::at_places(&line, &(Divisor::from(places[1].clone()) * degree), places.clone());
        let code = code.unwrap().with_multipliers(symbols(&field, &[1, 2, 3, 2, 1])).unwrap();
        let codewords = tuples(code.dimension()).map(|m| code.encode(&m).unwrap()).collect_vec();
        let decoders = both(&code);
        let patterns = (0..=2).flat_map(|count| (0..5).combinations(count)).collect_vec();
        for (word, erased) in
            tuples(5).cartesian_product(&patterns).step_by(1 + degree.max(2) as usize * 2)
        {
            let word = Received::with_erasures(word, erased.iter().copied()).unwrap();
            let is_near =
                |c: &&Vec<Symbol>| 2 * word.distance(c) + erased.len() <= 5 - code.dimension();
            let near = codewords.iter().find(is_near).cloned();
            for decoder in &decoders {
                assert_eq!(decoded(decoder, &word), near, "degree {degree}, {word:?}");
            }
        }
    }
}

#[test]
fn every_split_of_the_redundancy_decodes_on_any_divisor_of_genus_zero() {
    let mut random = Random::new(2);
    for (q, equation) in
        [(13, "line"), (16, "line"), (27, "line"), (11, "x^2 + y^2 = 1"), (8, "x*y = 1")]
    {
        let field = gf(q);
        let curve = Curve::from_equation(&field, equation).unwrap();
        let places = curve.rational_places().unwrap();
        let divisor: Divisor<_> = places.iter().cloned().zip([4, -2, 0, 3]).collect();
        let multipliers = (0..places.len()).map(|_| random.nonzero_element(&field)).collect();
        let code = AgCode::at_places(&curve, &divisor, places).unwrap();
        let code = code.with_multipliers(multipliers).unwrap();
        for code in [code.dual().unwrap(), code.punctured(&[0]).unwrap(), code] {
            let redundancy = code.length() - code.dimension();
            for decoder in both(&code) {
                assert_eq!(decoder.radius().guaranteed(), Some(redundancy / 2));
                for erasures in (0..=redundancy).cycle().take(60) {
                    let errors = (redundancy - erasures) / 2;
                    let (sent, word) = transmit(&code, errors, erasures, &mut random);
                    assert_eq!(decoded(&decoder, &word), Some(sent.clone()), "{code:?}");
                    let traced =
                        decoder.decode_traced(&word, &mut Trace::to(&mut Vec::<Step>::new()));
                    assert_eq!(traced.unwrap().unwrap().codeword(), sent);
                }
            }
        }
    }
}

#[test]
fn long_codes_decode_through_transforms_and_through_tables_in_blocks() {
    let mut random = Random::new(3);
    for (q, n, redundancy) in [(2048, 1324, 1124), (7681, 1324, 1124), (8192, 8000, 300)] {
        let conventions = Conventions::default().with_first_root(1);
        let code = ReedSolomonCode::new(&Field16::new(q).unwrap(), n, n - redundancy, &conventions)
            .unwrap();
        let decoder = BerlekampMassey::new(code.as_ag_code()).unwrap();
        for (errors, erasures) in
            [(redundancy / 2, 0), (redundancy / 2 - 40, 80), (3, 0), (0, redundancy), (131, 0)]
        {
            let (sent, word) = transmit(&code, errors, erasures, &mut random);
            assert_eq!(decoded(&decoder, &word), Some(sent));
        }
        assert_eq!(decoded(&decoder, &transmit(&code, redundancy / 2 + 1, 0, &mut random).1), None);
    }
}

#[test]
fn bursts_and_constant_errors_decode() {
    let field = gf(64);
    let code = ReedSolomonCode::new(&field, 63, 45, &Conventions::default()).unwrap();
    // Equal errors on a coset of the ninth roots of unity leave most syndromes zero.
    for (decoder, gap) in both(code.as_ag_code()).iter().cartesian_product([1, 7]) {
        for start in 0..63 {
            let mut word = vec![field.zero(); 63];
            (0..9).for_each(|i| word[(start + i * gap) % 63] = field.one());
            assert_eq!(decoded(decoder, &Received::new(word)), Some(vec![field.zero(); 63]));
        }
    }
}

#[test]
fn zero_is_a_point_and_all_redundancy_may_be_erased() {
    let field = gf(7);
    let code = AgCode::reed_solomon(&field, &field.elements().collect_vec(), 3).unwrap();
    let (sent, word) =
        (symbols(&field, &[1, 6, 3, 6, 1, 2, 2]), symbols(&field, &[5, 6, 3, 0, 1, 2, 2]));
    let erased = |word: &[Symbol], count| Received::with_erasures(word.to_vec(), 0..count).unwrap();
    for decoder in both(&code) {
        assert_eq!(decoded(&decoder, &erased(&word, 0)), Some(sent.clone()));
        assert_eq!(decoded(&decoder, &erased(&word, 4)), Some(sent.clone()));
        assert_eq!(decoded(&decoder, &erased(&sent, 5)), None);
        let short = decoder.decode(&Received::new(word[1..].to_vec()));
        assert_eq!(short, Err(DecoderError::WordLength { expected: 7, found: 6 }));
    }
}

#[test]
fn beyond_the_radius_there_is_a_failure_or_a_true_codeword() {
    let cases: [(_, _, &[u64], Option<&[u64]>); 3] = [
        (11, 6, &[4, 0, 0, 6, 5, 0, 0, 0, 0, 0], None),
        (8, 5, &[1, 2, 0, 0, 0, 0, 0], Some(&[1, 2, 6, 0, 0, 0, 0])),
        // The nearest word of the full code differs in a shortened position.
        (8, 2, &[1, 3, 0, 0], None),
    ];
    for (q, k, word, answer) in cases {
        let (field, conventions) = (gf(q), Conventions::default().with_first_root(1));
        let code = ReedSolomonCode::new(&field, word.len(), k, &conventions).unwrap();
        for decoder in both(code.as_ag_code()) {
            let found = decoded(&decoder, &Received::new(symbols(&field, word)));
            assert_eq!(found, answer.map(|labels| symbols(&field, labels)));
        }
    }
}

#[test]
fn the_trace_shows_the_key_equation() {
    // Errors a^5, a^6, a^9 at the points 1, a, a³, as in Leonard's tutorial.
    let field = gf(16);
    let code = ReedSolomonCode::new(&field, 15, 9, &Conventions::default().with_first_root(0));
    let word = Received::new(symbols(&field, &[6, 12, 0, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]));
    let locator = Poly::from_roots(&field, &symbols(&field, &[1, 2, 8]));
    let iterations = [("register", 6), ("division", 2)];
    for (decoder, (name, count)) in both(code.unwrap().as_ag_code()).iter().zip(iterations) {
        let mut steps: Vec<Step> = Vec::new();
        decoder.decode_traced(&word, &mut Trace::to(&mut steps)).unwrap();
        let value = |name, key| steps.iter().find(|step| step.name() == name).unwrap().get(key);
        assert_eq!(steps.iter().filter(|step| step.name() == name).count(), count);
        assert_eq!(value("key equation", "locator"), Some(&Value::text(&locator)));
        assert_eq!(value("chien search", "positions"), Some(&Value::counts([0, 1, 3])));
        assert_eq!(value("forney", "values"), Some(&Value::Elements(vec![6, 12, 10])));
    }
}

#[test]
fn a_curve_of_positive_genus_is_refused() {
    let error = Euclid::new(&AgCode::hermitian(&gf(4), 3).unwrap()).unwrap_err();
    assert!(error.to_string().contains("genus 0"), "{error}");
}

/// Decodes at the radius, and gives only words of the subcode beyond it.
fn check_decoding(code: &(impl Subcode<Field8> + Clone + 'static), radius: usize) {
    let decoder = SubfieldDecoder::new(code, BerlekampMassey::new(code.supercode()).unwrap());
    assert_eq!(decoder.radius().guaranteed(), Some(radius));
    let mut random = Random::new(4);
    for errors in (0..=radius).cycle().take(100) {
        let (sent, word) = transmit(code, errors, 2 * (radius - errors), &mut random);
        assert_eq!(decoded(&decoder, &word), Some(sent));
        let (_, word) = transmit(code, errors + 2, 2 * (radius - errors), &mut random);
        assert!(decoded(&decoder, &word).is_none_or(|found| code.contains(&found)));
    }
}

#[test]
fn subcodes_decode_to_their_longest_run_and_stay_in_the_subcode() {
    let plain = Conventions::default();
    let bch = |q, large, n, d| BchCode::new(&gf(q), &gf(large), n, d, &plain).unwrap();
    check_decoding(&bch(2, 32, 31, 9), 5);
    check_decoding(&bch(4, 64, 63, 7).shortened_to(40).unwrap(), 3);
    check_decoding(&bch(3, 27, 26, 5), 2);
    check_decoding(&bch(16, 16, 15, 7), 3);
    // The roots α^7 and its conjugates are not among those of the supercode.
    check_decoding(&CyclicCode::from_roots(&gf(2), &gf(32), 31, &[1, 7], &plain).unwrap(), 1);

    // The binary Goppa code of g, which is also that of g².
    let field = gf(32);
    let (points, g) =
        (field.elements().collect_vec(), Poly::from_labels(&field, &[1, 1, 0, 1]).unwrap());
    let weights = points.iter().map(|&x| field.inv(g.pow(2).evaluate(x)).unwrap()).collect();
    let checks =
        AgCode::reed_solomon(&field, &points, 6).unwrap().with_multipliers(weights).unwrap();
    let goppa = SubfieldSubcode::new(&checks.dual().unwrap(), &gf(2)).unwrap();
    assert_eq!(goppa.dimension(), 17);
    check_decoding(&goppa, 3);
}
