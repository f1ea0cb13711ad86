use agcodes_decoders::{ListDecoder, Received};
use agcodes_field::{Field, Field8, Random};
use agcodes_simulate::{Amount, Channel, Noise};

use crate::spec::{CodeSpec, DecoderSpec, NamedCode};

type Word = Vec<<Field8 as Field>::Element>;

fn code(name: &str) -> NamedCode<Field8> {
    name.parse::<CodeSpec>().unwrap().build().unwrap()
}

fn within(decoder: &dyn ListDecoder<Field8>, word: &Received<Field8>, radius: usize) -> Vec<Word> {
    let list = decoder.list_decode(word).unwrap();
    assert!(list.is_sorted_by_key(|found| found.distance()));
    let near = list.into_iter().filter(|found| found.distance() <= radius);
    near.map(|found| found.into_codeword()).collect()
}

fn noisy(
    code: &NamedCode<Field8>,
    errors: usize,
    erasures: usize,
    random: &mut Random,
) -> Received<Field8> {
    let (code, field) = (code.code(), code.code().field());
    let sent = code.encode(&random.elements(field, code.dimension())).unwrap();
    let noise = Noise::errors(errors).with_erasures(Amount::Exactly(erasures));
    noise.transmit(field, &sent, random).unwrap()
}

#[test]
fn a_radius_finds_whatever_is_found_without_it() {
    let (mut random, mut found) = (Random::new(12), 0);
    for (name, radii) in [
        ("hermitian:q=3,m=8", [3, 9, 10]),
        ("hermitian:q=4,m=15", [24, 25, 27]),
        ("hermitian:q=3,m=20,dual=true", [0, 7, 8]),
        ("rs:q=16,n=15,k=3", [2, 7, 8]),
        ("bch:q=2,n=31,d=11", [1, 5, 6]),
    ] {
        let code = code(name);
        let distance = code.code().designed_distance() as usize;
        for named in ["auto", "gs"].map(|name| name.parse::<DecoderSpec>().unwrap()) {
            let plain = named.build(&code).unwrap();
            for radius in radii {
                let asked = named.completed(&code, Some(radius)).unwrap().build(&code).unwrap();
                for erasures in [0, 1, distance / 2, distance - 3, distance - 1] {
                    let errors = (distance - 1 - erasures) / 2;
                    let word = noisy(&code, errors.min(radius), erasures, &mut random);
                    let list = within(&asked, &word, radius);
                    for codeword in within(&plain, &word, radius) {
                        assert!(list.contains(&codeword), "{name}, {named}, {radius}, {erasures}");
                        found += 1;
                    }
                }
            }
        }
    }
    assert!(found > 100, "only {found} codewords were compared");
}

#[test]
fn a_list_that_is_called_complete_is_so() {
    let (mut random, mut complete, mut incomplete) = (Random::new(13), 0, 0);
    for (name, radius) in
        [("rs:q=8,n=8,k=2", 4), ("rs:q=11,n=11,k=3", 4), ("hermitian:q=3,m=3", 13)]
    {
        let named = code(name);
        let (code, field) = (named.code(), named.code().field());
        let (q, k) = (field.order(), code.dimension() as u32);
        let message = |index: u64| -> Word {
            (0..k).map(|digit| field.element(index / q.pow(digit) % q).unwrap()).collect()
        };
        let all: Vec<_> =
            (0..q.pow(k)).map(|index| code.encode(&message(index)).unwrap()).collect();
        let decoder =
            DecoderSpec::default_for(&named, Some(radius)).unwrap().build(&named).unwrap();
        for erasures in 0..=code.length() - radius {
            if !decoder.is_complete_within_radius(erasures) {
                incomplete += 1;
                continue;
            }
            complete += usize::from(erasures > 0);
            for _ in 0..4 {
                let word = noisy(&named, radius, erasures, &mut random);
                let near = all.iter().filter(|codeword| word.distance(codeword) <= radius);
                assert_eq!(
                    within(&decoder, &word, radius).len(),
                    near.count(),
                    "{name}, {erasures}"
                );
            }
        }
    }
    assert!(complete >= 5 && incomplete >= 3, "{complete} and {incomplete}");
}

#[test]
fn the_largest_radius_that_a_refusal_names_is_accepted() {
    for name in ["hermitian:q=8,m=100", "rs:q=256,n=255,k=223", "rs:q=256,n=255,k=100"] {
        let code = code(name);
        for named in ["auto", "gs"].map(|name| name.parse::<DecoderSpec>().unwrap()) {
            let refusal = named.completed(&code, Some(1000)).unwrap_err().to_string();
            let largest: usize = refusal.rsplit(' ').next().unwrap().parse().unwrap();
            let spec = named.completed(&code, Some(largest)).unwrap();
            assert!(spec.radius(&code).unwrap().guaranteed() >= Some(largest), "{name}: {spec}");
            assert!(named.completed(&code, Some(largest + 1)).is_err(), "{name}: {refusal}");
        }
    }
}
