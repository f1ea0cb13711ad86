//! Sakata's algorithm and the division algorithm, on words with as many errors as they correct.

#![allow(missing_docs, reason = "criterion generates an undocumented function")]

use std::hint::black_box;

use agcodes::codes::{AgCode, Code};
use agcodes::curve::Curve;
use agcodes::decoders::{Decoder, Division, Received, Sakata};
use agcodes::field::{Field, Field8, Random};
use criterion::{Criterion, criterion_group, criterion_main};

/// Hermitian codes by q and m. The last is the code of length 4096 of Sakata et al.
const HERMITIAN: [(u64, i64); 5] = [(4, 15), (4, 47), (5, 20), (7, 55), (16, 3365)];

/// Other one-point codes: a name, the field's order, the curve and the divisor.
const GENERAL: [(&str, u64, &str, &str); 2] =
    [("klein", 8, "x^3*y + y^3 + x", "12*(0,0)"), ("suzuki", 8, "y^8 + y = x^10 + x^3", "40*inf")];

/// Enough words that the processor cannot learn their branches.
const WORDS: usize = 64;

fn words(code: &AgCode<Field8>, decoder: &dyn Decoder<Field8>) -> Vec<Received<Field8>> {
    let (field, mut random) = (code.field(), Random::new(1));
    let errors = decoder.radius().guaranteed().expect("both decoders guarantee a radius");
    let word = |_| {
        let sent = code.encode(&random.elements(field, code.dimension())).unwrap();
        let mut symbols = sent.clone();
        for position in random.positions(code.length(), errors) {
            symbols[position] = field.add(symbols[position], random.nonzero_element(field));
        }
        let word = Received::new(symbols);
        assert_eq!(decoder.decode(&word).unwrap().unwrap().codeword(), sent);
        word
    };
    (0..WORDS).map(word).collect()
}

/// Times one word, and the way from nothing to the first decoded word.
fn measure<D: Decoder<Field8>>(
    criterion: &mut Criterion,
    name: &str,
    code: impl Fn() -> AgCode<Field8>,
    decoder: impl Fn(&AgCode<Field8>) -> D,
) {
    let built = code();
    let ready = decoder(&built);
    let words = words(&built, &ready);
    let mut group =
        criterion.benchmark_group(format!("{name}-{}-{}", built.length(), built.dimension()));
    let mut cycle = words.iter().cycle();
    group.bench_function("word", |bencher| {
        bencher.iter(|| ready.decode(black_box(cycle.next().unwrap())))
    });
    group.bench_function("first-word", |bencher| {
        bencher.iter(|| decoder(&code()).decode(black_box(&words[0])))
    });
    group.finish();
}

fn half_distance(criterion: &mut Criterion) {
    for (q, m) in HERMITIAN {
        let code = || AgCode::hermitian(&Field8::new(q * q).unwrap(), m).unwrap();
        measure(criterion, "sakata/hermitian", code, |code| Sakata::new(code).unwrap());
        measure(criterion, "division/hermitian", code, |code| Division::new(code).unwrap());
    }
    for (name, order, equation, divisor) in GENERAL {
        let code = || {
            let curve = Curve::from_equation(&Field8::new(order).unwrap(), equation).unwrap();
            AgCode::new(&curve, &curve.parse_divisor(divisor).unwrap()).unwrap()
        };
        measure(criterion, &format!("sakata/{name}"), code, |code| Sakata::new(code).unwrap());
    }
}

criterion_group!(benches, half_distance);
criterion_main!(benches);
