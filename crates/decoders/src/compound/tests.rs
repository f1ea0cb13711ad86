use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use agcodes_codes::{AgCode, BchCode, Code, Conventions, Subcode};
use agcodes_field::{Field, Field8, Random};

use super::*;
use crate::testing::{Symbol, gf, symbols, transmit};
use crate::{
    BerlekampMassey, Candidate, DecoderError, ListDecoder, Radius, Received, Sakata, Trace,
    check_decoder, check_list_decoder,
};

fn reed_solomon(q: u64, n: usize, k: usize) -> AgCode<Field8> {
    let field = gf(q);
    AgCode::reed_solomon(&field, &field.elements().take(n).collect::<Vec<_>>(), k).unwrap()
}

fn codewords(code: &AgCode<Field8>) -> Vec<Vec<Symbol>> {
    let (q, k) = (code.field().order(), code.dimension() as u32);
    let digits = |i: u64| (0..k).map(|j| i / q.pow(j) % q).collect::<Vec<_>>();
    (0..q.pow(k)).map(|i| code.encode(&symbols(code.field(), &digits(i))).unwrap()).collect()
}

/// A decoder that counts its calls, and states no bound on erasures.
struct Counted<'a>(&'a dyn Decoder<Field8>, AtomicUsize);

impl Decoder<Field8> for Counted<'_> {
    fn radius(&self) -> Radius {
        self.0.radius()
    }

    fn decode_traced(
        &self,
        word: &Received<Field8>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<Field8>>, DecoderError> {
        self.1.fetch_add(1, Relaxed);
        self.0.decode_traced(word, trace)
    }
}

#[test]
fn covering_lists_what_a_search_of_the_code_finds() {
    let mut random = Random::new(1);
    let mut long_lists = 0;
    for code in
        [reed_solomon(8, 8, 3), reed_solomon(7, 7, 3), AgCode::hermitian(&gf(4), 3).unwrap()]
    {
        let (all, unique) = (codewords(&code), Sakata::new(&code).unwrap());
        for radius in 0..code.designed_distance() as usize {
            let decoder = Covering::new(&code, &unique as &dyn Decoder<_>, radius).unwrap();
            check_list_decoder(&code, &decoder, 1).unwrap();
            for trial in 0..24 {
                let (_, word) = transmit(&code, trial % (radius + 1), trial % 3, &mut random);
                let reach = decoder.radius_with_erasures(trial % 3).unwrap();
                assert_eq!(reach, radius.min(code.designed_distance() as usize - 1 - trial % 3));
                let list = decoder.list_decode(&word).unwrap();
                let within = list.iter().filter(|found| found.distance() <= reach).count();
                assert_eq!(within, all.iter().filter(|c| word.distance(c) <= reach).count());
                assert!(unique.decode(&word).unwrap().is_none_or(|found| list.contains(&found)));
                long_lists += usize::from(within > 1);
            }
        }
    }
    assert!(long_lists > 50, "{long_lists}");
}

#[test]
fn covering_costs_what_it_says() {
    let code = reed_solomon(256, 255, 223);
    let unique = BerlekampMassey::new(&code).unwrap();
    let counted = Counted(&unique, AtomicUsize::new(0));
    let covering = |radius| Covering::new(&code, &counted as &dyn Decoder<_>, radius);
    for (errors, calls) in [(17, 1906), (15, 1)] {
        let (sent, word) = transmit(&code, errors, 0, &mut Random::new(2));
        assert_eq!(covering(17).unwrap().list_decode(&word).unwrap()[0].codeword(), sent);
        assert_eq!(counted.1.swap(0, Relaxed), calls);
    }
    assert_eq!(covering_decodings(255, 33, 17), 1906.0);
    assert!(covering(25).err().unwrap().to_string().ends_with("allows radius 18"));
    let refusal = DecoderError::RadiusOutOfReach { wanted: usize::MAX, largest: Some(18) };
    assert_eq!(covering(usize::MAX).err(), Some(refusal));
}

#[test]
fn rows_are_decoded_apart_and_their_lists_combined() {
    let (code, mut random) = (reed_solomon(7, 7, 2), Random::new(4));
    let (unique, all) = (BerlekampMassey::new(&code).unwrap(), codewords(&code));
    let by_rows = RowByRow::new(&unique);
    check_decoder(&code, &by_rows, 1).unwrap();
    // Each row has its own erasures, which together cover all columns but one.
    let row = |erased: [usize; 3]| Received::with_erasures(all[9].clone(), erased).unwrap();
    let word = Received::from_rows(&[row([0, 1, 2]), row([3, 4, 5])]).unwrap();
    assert_eq!(by_rows.decode(&word).unwrap().unwrap().codeword(), all[9].repeat(2));

    let lists = RowByRow::new(Covering::new(&code, &unique as &dyn Decoder<_>, 4).unwrap());
    let mut found = 0;
    for _ in 0..20 {
        let word = Received::new(random.elements(code.field(), 14)).with_depth(2).unwrap();
        let list = lists.list_decode(&word).unwrap();
        assert!(list.is_sorted_by_key(Candidate::distance));
        let pairs = all.iter().flat_map(|a| all.iter().map(move |b| [&a[..], b].concat()));
        for pair in pairs.filter(|pair| word.distance(pair) <= 4) {
            assert!(list.iter().any(|candidate| candidate.codeword() == pair));
            found += 1;
        }
    }
    assert!(found > 5, "{found}");
}

/// The zero word through a channel of bell-shaped noise.
fn noisy_zero(code: &dyn Code<Field8>, spread: f64, random: &mut Random) -> Received<Field8> {
    let bits = code.length() * code.field().degree() as usize;
    let mut ratio = |_| 1.0 + spread * (random.unit() + random.unit() + random.unit() - 1.5);
    Received::from_bit_ratios(code.field(), (0..bits).map(&mut ratio).collect()).unwrap()
}

#[test]
fn soft_decoders_find_the_likeliest_of_all_their_variants() {
    let (code, mut random) = (reed_solomon(8, 8, 3), Random::new(5));
    let (field, unique) = (code.field(), BerlekampMassey::new(&code).unwrap());
    let hard: &dyn Decoder<_> = &unique;
    let soft: [&dyn ListDecoder<_>; 2] =
        [&Gmd::new(&code, hard).unwrap(), &Chase::new(&code, hard, 3).unwrap()];
    let mut failures = [0; 3];
    for _ in 0..400 {
        let word = noisy_zero(&code, 1.6, &mut random);
        let likelihoods = word.likelihoods().unwrap();
        let (ratios, mut positions) = (likelihoods.bit_ratios().unwrap(), Vec::from_iter(0..8));
        let mut bits = Vec::from_iter(0..24);
        positions
            .sort_by(|&a, &b| likelihoods.reliability(a).total_cmp(&likelihoods.reliability(b)));
        bits.sort_by(|&a: &usize, &b| ratios[a].abs().total_cmp(&ratios[b].abs()));
        let erased = |e| Received::with_erasures(word.symbols().to_vec(), positions[..e].to_vec());
        let flipped = |pattern: usize| {
            let mut ratios = ratios.to_vec();
            (0..3).filter(|i| pattern >> i & 1 == 1).for_each(|i| ratios[bits[i]] *= -1.0);
            Received::from_bit_ratios(field, ratios)
        };
        let variants: [Vec<_>; 2] = [(0..6).map(erased).collect(), (0..8).map(flipped).collect()];
        let plain = hard.decode(&word).unwrap();
        let is_wrong =
            |found: Option<&Candidate<_>>| found.is_none_or(|c| c.codeword() != [field.zero(); 8]);
        failures[2] += usize::from(is_wrong(plain.as_ref()));
        for (i, variants) in variants.into_iter().enumerate() {
            let list = soft[i].list_decode(&word).unwrap();
            let answers = variants.into_iter().filter_map(|v| hard.decode(&v.unwrap()).unwrap());
            let least = answers.map(|c| word.cost(field, c.codeword())).reduce(f64::min);
            assert_eq!(list.first().map(|c| word.cost(field, c.codeword())), least);
            assert!(plain.iter().all(|found| list.contains(found)));
            failures[i] += usize::from(is_wrong(list.first()));
        }
    }
    assert!(failures[0].max(failures[1]) < failures[2] * 2 / 3, "{failures:?}");
}

#[test]
fn soft_decoders_keep_the_laws_and_stop_early() {
    let bch = BchCode::new(&gf(2), &gf(16), 15, 5, &Conventions::default()).unwrap();
    let (odd, even) =
        (AgCode::hermitian(&gf(9), 12).unwrap(), AgCode::hermitian(&gf(16), 44).unwrap());
    let pairs: [(&dyn Code<_>, &dyn Decoder<_>); 3] = [
        (&odd, &Sakata::new(&odd).unwrap()),
        (&even, &Sakata::new(&even).unwrap()),
        (&bch, &SubfieldDecoder::new(&bch, BerlekampMassey::new(bch.supercode()).unwrap())),
    ];
    for (code, hard) in pairs {
        let counted = Counted(hard, AtomicUsize::new(0));
        let hard: &dyn Decoder<_> = &counted;
        let soft: [&dyn ListDecoder<_>; 2] =
            [&Gmd::new(code, hard).unwrap(), &Chase::new(code, hard, 4).unwrap()];
        for decoder in soft {
            check_list_decoder(code, decoder, 1).unwrap();
            let zero = Received::new(vec![code.field().zero(); code.length()]);
            assert!(matches!(
                decoder.list_decode(&zero),
                Err(DecoderError::NeedsLikelihoods { .. })
            ));
            if code.field().characteristic() == 2 {
                let mut ratios = vec![5.0; code.length() * code.field().degree() as usize];
                for (first, found) in [(-1.0, 1), (f64::NEG_INFINITY, 0)] {
                    ratios[0] = first;
                    counted.1.store(0, Relaxed);
                    let word = Received::from_bit_ratios(code.field(), ratios.clone()).unwrap();
                    let list = decoder.list_decode(&word).unwrap();
                    assert_eq!(
                        list.iter().filter(|c| c.codeword() == zero.symbols()).count(),
                        found
                    );
                    assert!(found == 0 || counted.1.load(Relaxed) == 1);
                }
            }
        }
    }
    assert!(Chase::new(&odd, pairs[0].1, 21).is_err());
}

#[test]
fn a_subcode_passes_likelihoods_and_rows_to_its_supercode() {
    let bch = BchCode::new(&gf(2), &gf(16), 15, 5, &Conventions::default()).unwrap();
    let unique = BerlekampMassey::new(bch.supercode()).unwrap();
    let soft = Gmd::new(bch.supercode(), &unique as &dyn Decoder<_>).unwrap();
    let decoder = SubfieldDecoder::new(&bch, soft);
    check_list_decoder(&bch, &decoder, 1).unwrap();
    let ratios = (0..15).map(|i| if i < 4 { -0.5 } else { 3.0 }).collect();
    let list = decoder.list_decode(&Received::from_bit_ratios(bch.field(), ratios).unwrap());
    assert_eq!(list.unwrap()[0].codeword(), [bch.field().zero(); 15]);

    let word = Received::new(symbols(bch.field(), &[[0; 14].as_slice(), &[1; 16]].concat()));
    let decoder = SubfieldDecoder::new(&bch, RowByRow::new(&unique));
    assert_eq!(decoder.decode(&word.with_depth(2).unwrap()).unwrap().unwrap().distance(), 1);
}
