use agcodes_field::{Field, Field16, Random};
use agcodes_polymat::Poly;

use super::*;
use crate::{
    AgCode, Code, CodeError, LinearCode, Subcode, SubfieldSubcode, check_code, check_subcode,
};

type Symbols = Vec<<Field16 as Field>::Element>;

fn gf(order: u64) -> Field16 {
    Field16::new(order).unwrap()
}

fn symbols(field: &Field16, labels: &[u64]) -> Symbols {
    labels.iter().map(|&label| field.element(label).unwrap()).collect()
}

fn high(first_root: i64) -> Conventions {
    Conventions::default().with_first_root(first_root).with_order(SymbolOrder::High)
}

fn bch(
    q: u64,
    n: usize,
    d: usize,
    conventions: &Conventions,
) -> Result<BchCode<Field16>, CodeError> {
    BchCode::new(&gf(q), &gf(splitting_order(q, n)?), n, d, conventions)
}

fn words(code: &dyn Code<Field16>) -> LinearCode<Field16> {
    LinearCode::from_code(code).unwrap()
}

fn parity(n: usize, conventions: &Conventions, message: &[u64]) -> Vec<u64> {
    let field = gf(256);
    let code = ReedSolomonCode::new(&field, n, message.len(), conventions).unwrap();
    let word = code.encode_systematic(&symbols(&field, message)).unwrap();
    assert_eq!(word[..message.len()], symbols(&field, message));
    word[message.len()..].iter().map(|&symbol| field.label(symbol)).collect()
}

#[test]
fn the_first_root_decides_the_parity() {
    assert_eq!(parity(7, &high(0), &[1, 2, 3]), [139, 243, 142, 246]);
    assert_eq!(parity(7, &high(1), &[1, 2, 3]), [199, 28, 21, 28]);
    assert_eq!(parity(7, &high(-254), &[1, 2, 3]), [199, 28, 21, 28]);
}

/// The symbols of version 1-M for "01234567", the example of ISO/IEC 18004, and for "HELLO WORLD".
#[test]
fn qr_codes_have_their_published_parity() {
    let digits = [16, 32, 12, 86, 97, 128, 236, 17, 236, 17, 236, 17, 236, 17, 236, 17];
    assert_eq!(parity(26, &high(0), &digits), [165, 36, 212, 193, 237, 54, 199, 135, 44, 85]);
    let hello = [32, 91, 11, 120, 209, 114, 220, 77, 67, 64, 236, 17, 236, 17, 236, 17];
    assert_eq!(parity(26, &high(0), &hello), [196, 35, 39, 119, 235, 215, 231, 226, 93, 23]);
}

#[test]
fn the_step_is_an_exponent_and_not_a_label() {
    let field = Field16::with_modulus(256, &[1, 1, 1, 0, 0, 0, 0, 1, 1]).unwrap();
    let code = ReedSolomonCode::new(&field, 255, 223, &high(112).with_step(11)).unwrap();
    assert_eq!(field.label(code.alpha()), 173);
    let generator = code.generator_polynomial().unwrap().reversed(33).labels();
    assert_eq!(generator[..6], [1, 91, 127, 86, 16, 30]);
}

#[test]
fn a_modulus_whose_root_is_not_primitive_needs_an_element_that_is() {
    let field = Field16::with_modulus(256, &[1, 1, 0, 1, 1, 0, 0, 0, 1]).unwrap();
    for conventions in [Conventions::default(), high(0), high(0).with_primitive(0)] {
        let error = ReedSolomonCode::new(&field, 20, 10, &conventions).unwrap_err();
        assert!(error.to_string().contains("primitive=3"), "{error}");
        assert!(BchCode::new(&gf(2), &field, 51, 5, &conventions).is_err());
    }
    let code = ReedSolomonCode::new(&field, 255, 10, &high(0).with_primitive(3)).unwrap();
    assert_eq!(field.label(code.alpha()), 3);
}

#[test]
fn reed_solomon_codes_obey_the_laws_in_every_convention() {
    for (q, n, k) in [(16, 15, 9), (16, 7, 7), (13, 12, 1), (9, 5, 2), (2, 1, 1)] {
        for order in [SymbolOrder::Low, SymbolOrder::High] {
            let plain = Conventions::default().with_order(order);
            let stepped = plain.clone().with_step(7);
            for conventions in [plain.clone(), plain.with_first_root(0), stepped.with_first_root(4)]
            {
                let code = ReedSolomonCode::new(&gf(q), n, k, &conventions).unwrap();
                check_code(&code, 1).unwrap();
                assert_eq!(words(&code), words(code.as_ag_code()));
                assert_eq!(code.designed_distance(), (n - k + 1) as i64);
                let first = if order == SymbolOrder::Low { n - k } else { 0 };
                assert_eq!(code.information_set().unwrap(), (first..first + k).collect::<Vec<_>>());
            }
        }
    }
}

#[test]
fn without_a_first_root_the_message_is_evaluated_at_the_powers_and_then_zero() {
    let field = gf(9);
    let code = ReedSolomonCode::new(&field, 9, 2, &Conventions::default()).unwrap();
    let values = code.encode(&symbols(&field, &[0, 1])).unwrap();
    assert_eq!(values, symbols(&field, &[1, 3, 4, 7, 2, 6, 8, 5, 0]));
    check_code(&code, 1).unwrap();
}

#[test]
fn long_codes_encode_systematically_without_a_table() {
    let (field, mut random) = (gf(2048), Random::new(1));
    for conventions in [Conventions::default(), Conventions::default().with_first_root(1), high(3)]
    {
        let code = ReedSolomonCode::new(&field, 1100, 600, &conventions).unwrap();
        let message = random.elements(&field, 600);
        let word = code.encode_systematic(&message).unwrap();
        assert!(code.as_ag_code().contains(&word) && code.contains(&word));
        assert!(code.information_set().unwrap().iter().map(|&i| word[i]).eq(message));
    }
}

#[test]
fn impossible_parameters_are_named() {
    let plain = Conventions::default();
    let refusal = |n, k, conventions| ReedSolomonCode::new(&gf(16), n, k, conventions).unwrap_err();
    let (cyclic, short) = (high(1), high(1).with_step(3));
    let cases = [
        (refusal(17, 3, &plain), "n = 17"),
        (refusal(16, 3, &cyclic), "n = 16"),
        (refusal(6, 3, &short), "order 5"),
        (refusal(5, 6, &plain), "k = 6"),
        (refusal(5, 0, &plain), "k = 0"),
        (refusal(usize::MAX, 1, &plain), "length"),
        (bch(2, 30, 3, &plain).unwrap_err(), "not coprime"),
        (bch(2, 15, 16, &plain).unwrap_err(), "d = 16"),
        (bch(2, 15, 15, &high(0)).unwrap_err(), "no message"),
        (bch(2, 15, 3, &short).unwrap_err(), "step 3"),
        (bch(2, 67, 3, &plain).unwrap_err(), "GF(2^66)"),
        (BchCode::new(&gf(2), &gf(16), 7, 3, &plain).unwrap_err(), "GF(8)"),
        (bch(2, 15, 5, &plain).unwrap().shortened_to(8).unwrap_err(), "no message"),
    ];
    for (error, cause) in cases {
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn bch_codes_have_their_known_parameters() {
    let plain = Conventions::default();
    let parameters = |q, n, d, conventions: &Conventions| {
        let code = bch(q, n, d, conventions).unwrap();
        (code.dimension(), code.designed_distance())
    };
    assert_eq!(parameters(2, 31, 9, &plain), (11, 11));
    assert_eq!(parameters(2, 255, 17, &plain), (191, 17));
    assert_eq!(parameters(2, 15, 2, &plain), (11, 3));
    assert_eq!(parameters(2, 15, 1, &plain), (15, 1));
    // The run −2, …, 2 wraps around.
    assert_eq!(parameters(2, 17, 3, &high(0)), (8, 6));
    assert_eq!(parameters(3, 11, 2, &plain), (6, 4));
    let generator = bch(2, 15, 7, &plain).unwrap().generator_polynomial().labels();
    assert_eq!(generator, [1, 1, 1, 0, 1, 1, 0, 0, 1, 0, 1]);
    assert_eq!(words(&bch(2, 31, 9, &plain).unwrap()).minimum_distance(), Ok(Some(11)));
}

#[test]
fn bch_codes_are_found_by_dimension_and_by_radius() {
    let (bits, large, plain) = (gf(2), gf(256), Conventions::default());
    let by_k = BchCode::with_dimension(&bits, &large, 255, 207, &plain).unwrap();
    let by_t = BchCode::with_radius(&bits, &large, 255, 6, &plain).unwrap();
    let short = by_k.shortened_to(250).unwrap();
    let parameters =
        [by_k, by_t, short].map(|code| (code.length(), code.dimension(), code.designed_distance()));
    assert_eq!(parameters, [(255, 207, 13), (255, 207, 13), (250, 202, 13)]);

    let refusal = |k| BchCode::with_dimension(&bits, &large, 255, k, &plain).unwrap_err();
    for (error, nearest) in [
        (refusal(208), "are k = 207 (d = 13) and k = 215 (d = 11)"),
        (refusal(0), "is k = 1 (d = 255)"),
        (refusal(usize::MAX), "is k = 255 (d = 1)"),
        (BchCode::with_radius(&bits, &large, 255, usize::MAX, &plain).unwrap_err(), "t = 127"),
    ] {
        assert!(error.to_string().contains(nearest), "{error}");
    }
}

#[test]
fn a_dimension_exists_just_if_some_distance_gives_it() {
    for (q, n, b) in [(2, 31, 1), (2, 21, 0), (3, 26, 5), (4, 17, -1), (2, 1, 1)] {
        let (field, large) = (gf(q), gf(splitting_order(q, n).unwrap()));
        let by_distance: Vec<_> = (1..=n).filter_map(|d| bch(q, n, d, &high(b)).ok()).collect();
        for k in 0..=n + 1 {
            let found = BchCode::with_dimension(&field, &large, n, k, &high(b)).ok();
            assert_eq!(
                found.as_ref().map(BchCode::generator_polynomial),
                by_distance.iter().find(|c| c.dimension() == k).map(BchCode::generator_polynomial)
            );
            let by_radius = BchCode::with_radius(&field, &large, n, k, &high(b));
            assert_eq!(by_radius.is_ok(), 2 * k < by_distance.len());
        }
    }
}

#[test]
fn a_bch_code_is_the_subfield_subcode_of_the_code_with_its_roots() {
    for (q, n, d, length) in [(2, 31, 7, 31), (4, 21, 5, 18), (3, 26, 6, 20), (8, 7, 3, 7)] {
        for conventions in [Conventions::default(), high(0)] {
            let code = bch(q, n, d, &conventions).unwrap().shortened_to(length).unwrap();
            check_subcode(&code, 1).unwrap();
            let subcode = SubfieldSubcode::new(code.supercode(), code.field()).unwrap();
            check_subcode(&subcode, 1).unwrap();
            assert_eq!(words(&code), words(&subcode), "q = {q}, n = {n}");
        }
    }
}

/// The laws compare the packed methods with matrices that a shift register makes.
#[test]
fn binary_codes_of_many_words_obey_the_laws() {
    for (d, length) in [(2, 64), (17, 255), (19, 193), (45, 250), (1, 70)] {
        for conventions in [Conventions::default(), high(1), high(0)] {
            let code = bch(2, 255, d, &conventions).unwrap().shortened_to(length).unwrap();
            check_subcode(&code, 1).unwrap();
        }
    }
}

#[test]
fn a_cyclic_code_is_found_from_its_generator_and_closed_under_shifts() {
    let (bits, large, plain) = (gf(2), gf(2048), Conventions::default());
    let generator = Poly::from_labels(&bits, &[1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1]).unwrap();
    let golay = CyclicCode::new(&generator, &large, 23, &plain).unwrap();
    check_subcode(&golay, 1).unwrap();
    assert_eq!(golay.generator_polynomial(), &generator);
    assert_eq!((golay.defining_set().len(), golay.designed_distance()), (11, 5));
    assert_eq!(words(&golay).minimum_distance(), Ok(Some(7)));
    let mut word = golay.encode(&Random::new(1).elements(&bits, 12)).unwrap();
    word.rotate_right(5);
    assert!(golay.contains(&word));
    for wrong in [&generator * &generator, generator.shifted(1), Poly::zero(&bits)] {
        assert!(CyclicCode::new(&wrong, &large, 23, &plain).is_err());
    }
}

#[test]
fn cosets_give_the_irreducible_factors() {
    let (field, large) = (gf(4), gf(64));
    let mut product = Poly::one(&field);
    for coset in cyclotomic_cosets(4, 21).unwrap() {
        let code = CyclicCode::from_roots(&field, &large, 21, &coset[..1], &high(0)).unwrap();
        assert!(code.generator_polynomial().is_irreducible());
        assert_eq!(code.defining_set().len(), coset.len());
        product = &product * code.generator_polynomial();
    }
    assert_eq!(product, &Poly::one(&field).shifted(21) - &Poly::one(&field));
}

#[test]
fn a_subfield_subcode_has_exactly_the_words_over_the_subfield() {
    let supercode = AgCode::hermitian(&gf(4), 6).unwrap();
    let code = SubfieldSubcode::new(&supercode, &gf(2)).unwrap();
    for bits in 0..256 {
        let labels: Vec<u64> = (0..8).map(|i| bits >> i & 1).collect();
        let (small, large) = (symbols(&gf(2), &labels), symbols(&gf(4), &labels));
        assert_eq!(code.contains(&small), supercode.contains(&large));
    }
    assert!(code.dimension() > 1);
    assert!(SubfieldSubcode::new(&supercode, &gf(3)).is_err());
}
