use agcodes_codes::{AgCode, Code};
use agcodes_field::{Field, Field8, Random};

use super::*;
use crate::testing::{Symbol, gf, symbols};
use crate::{BerlekampMassey, GuruswamiSudan, Sakata};

fn reed_solomon(q: u64, k: usize) -> AgCode<Field8> {
    let field = gf(q);
    AgCode::reed_solomon(&field, &field.elements().collect::<Vec<_>>(), k).unwrap()
}

#[test]
fn bit_ratios_and_symbol_likelihoods_agree() {
    let (field, mut random) = (gf(8), Random::new(1));
    let ratios: Vec<f64> = (0..15).map(|_| 6.0 * random.unit() - 3.0).collect();
    let probability = |i: usize| -> f64 {
        let of_bit = |bit: usize| {
            let zero = 1.0 / (1.0 + (-ratios[i / 8 * 3 + bit]).exp());
            if i >> bit & 1 == 0 { zero } else { 1.0 - zero }
        };
        (0..3).map(of_bit).product()
    };
    let by_bits = Received::from_bit_ratios(&field, ratios.clone()).unwrap();
    let by_symbols =
        Received::from_likelihoods(&field, (0..40).map(probability).collect()).unwrap();
    assert_eq!(by_bits.symbols(), by_symbols.symbols());
    let (a, b) = (by_bits.likelihoods().unwrap(), by_symbols.likelihoods().unwrap());
    for i in 0..5 {
        for likelihoods in [a, b] {
            let list = likelihoods.likeliest(i, 8);
            assert_eq!(likelihoods.likeliest(i, 3), list[..3]);
            assert_eq!(list.len(), 8);
            assert_eq!(list[1].1, likelihoods.reliability(i));
            for (label, cost) in list {
                assert!((likelihoods.cost(i, label) - cost).abs() < 1e-12);
                let posterior = likelihoods.confidence(i) * (-cost).exp();
                assert!((posterior - probability(8 * i + label as usize)).abs() < 1e-12);
            }
        }
    }
}

#[test]
fn certainty_blanks_and_bad_numbers() {
    let (field, inf) = (gf(4), f64::INFINITY);
    let word = Received::from_bit_ratios(&field, vec![-inf, 1.0, 0.0, -0.0, 0.0, -2.0]).unwrap();
    assert_eq!((word.symbols(), word.erasures()), (&symbols(&field, &[1, 0, 2])[..], &[1][..]));
    assert_eq!(word.likelihoods().unwrap().likeliest(0, 4), [(1, 0.0), (3, 1.0)]);
    let candidate = |labels: [u64; 3]| Candidate::new(symbols(&field, &labels), &word);
    let mut list = [[0, 0, 2], [1, 0, 0], [3, 3, 3], [1, 0, 0]].map(candidate).to_vec();
    word.rank(&field, &mut list);
    assert_eq!(list, [[3, 3, 3], [1, 0, 0]].map(candidate));

    let refusals = [
        (Received::from_bit_ratios(&field, vec![1.0, 1.0, 1.0, f64::NAN]), "bit 1 at position 1"),
        (Received::from_bit_ratios(&field, vec![1.0]), "2 bits"),
        (Received::from_bit_ratios(&gf(9), vec![1.0, 1.0]), "not GF(9)"),
        (Received::from_likelihoods(&gf(3), vec![1.0, -1.0, 0.0]), "symbol 1 at position 0"),
        (Received::from_likelihoods(&gf(3), vec![0.0; 3]), "ruled out"),
        (Received::from_likelihoods(&gf(3), vec![1.0; 4]), "3 symbols"),
    ];
    for (result, cause) in refusals {
        assert!(result.unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn a_provably_likeliest_codeword_is_the_likeliest() {
    let (code, mut random) = (reed_solomon(8, 2), Random::new(2));
    let field = code.field();
    let all: Vec<_> =
        (0..64).map(|i| code.encode(&symbols(field, &[i / 8, i % 8])).unwrap()).collect();
    let mut proofs = 0;
    for _ in 0..200 {
        let ratios = (0..24).map(|_| 6.0 * random.unit() - 1.0).collect();
        let word = Received::from_bit_ratios(field, ratios).unwrap();
        let least = all.iter().map(|c| word.cost(field, c)).fold(f64::INFINITY, f64::min);
        for codeword in all.iter().filter(|c| word.is_provably_likeliest(field, c, 7)) {
            assert_eq!(word.cost(field, codeword), least);
            proofs += usize::from(least > 0.0);
        }
    }
    assert!(proofs > 50, "{proofs}");
}

#[test]
fn interleaved_words_count_columns() {
    let field = gf(5);
    let row = |labels: &[u64], erased: &[usize]| {
        Received::<Field8>::with_erasures(symbols(&field, labels), erased.to_vec()).unwrap()
    };
    let rows = [row(&[1, 1, 0, 0, 4], &[3]), row(&[2, 0, 3, 1, 0], &[4])];
    let word = Received::from_rows(&rows).unwrap();
    assert_eq!((word.depth(), word.columns(), word.erasures()), (2, 5, &[3, 4][..]));
    assert_eq!([word.row(0), word.row(1)], rows);
    assert_eq!(word.distance(&[field.zero(); 10]), 3);
    assert_eq!(word.clone().with_depth(1).unwrap().erasures(), [3, 9]);
    for depth in [0, 3] {
        assert_eq!(word.clone().with_depth(depth), Err(DecoderError::Rows { symbols: 10, depth }));
    }
    let decoder = BerlekampMassey::new(&reed_solomon(5, 2)).unwrap();
    assert_eq!(decoder.decode(&word), Err(DecoderError::Depth { expected: 1, found: 2 }));
    assert_eq!(word.check_erasures(&reed_solomon(5, 4)), Ok(()));
    let refusal = row(&[0; 5], &[0, 1]).check_erasures(&reed_solomon(5, 4)).unwrap_err();
    assert_eq!(refusal.to_string(), "the word has 2 erasures, and the code can fill at most 1");
}

/// A decoder that claims this radius, and passes its answers through a function.
struct Faulty(BerlekampMassey<Field8>, usize, fn(&mut Vec<Symbol>));

impl Decoder<Field8> for Faulty {
    fn radius(&self) -> Radius {
        Radius::new(Some(self.1))
    }

    fn decode_traced(
        &self,
        word: &Received<Field8>,
        _: &mut Trace<'_>,
    ) -> Result<Option<Candidate<Field8>>, DecoderError> {
        let Some(found) = self.0.decode(word)? else { return Ok(None) };
        let mut codeword = found.into_codeword();
        self.2(&mut codeword);
        Ok(Some(Candidate::new(codeword, word)))
    }
}

#[test]
fn the_laws_pass_our_decoders_and_catch_faulty_ones() {
    let code = AgCode::hermitian(&gf(9), 8).unwrap();
    check_decoder(&code, &Sakata::new(&code).unwrap(), 1).unwrap();
    check_list_decoder(&code, &GuruswamiSudan::new(&code, 2, 3).unwrap(), 1).unwrap();

    let code = reed_solomon(13, 5);
    let check = |radius, fault| {
        check_decoder(&code, &Faulty(BerlekampMassey::new(&code).unwrap(), radius, fault), 1)
    };
    assert_eq!(check(4, |_| ()), Ok(()));
    assert!(check(5, |_| ()).unwrap_err().to_string().contains("distance 5"));
    assert!(check(4, |word| word.swap(0, 1)).unwrap_err().to_string().contains("is a codeword"));
}
