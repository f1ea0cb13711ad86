//! Reed–Solomon and BCH coding, shortest recurrences, and the error-locator decoders.

use agcodes::codes::{AgCode, BchCode, Code, Conventions, ReedSolomonCode, Subcode};
use agcodes::decoders::{
    Basic, BerlekampMassey, Decoder, DefaultDecoder, Euclid, Extended, Modified, Received,
    SubfieldDecoder, shortest_recurrence,
};
use agcodes::field::{Field, Field8, Field16, Field32, Random};
use criterion::Criterion;

fn noisy_word<F: Field>(code: &dyn Code<F>, errors: usize) -> Received<F> {
    let (field, mut random) = (code.field(), Random::new(1));
    let mut word = code.encode(&random.elements(field, code.dimension())).unwrap();
    for position in random.positions(word.len(), errors) {
        word[position] = field.add(word[position], random.nonzero_element(field));
    }
    Received::new(word)
}

fn at_radius<F: Field>(
    c: &mut Criterion,
    name: &str,
    code: &dyn Code<F>,
    decoder: &dyn Decoder<F>,
) {
    let word = noisy_word(code, decoder.radius().guaranteed().unwrap());
    c.bench_function(name, |b| {
        b.iter(|| decoder.decode(&word).unwrap().expect("within the radius"))
    });
}

fn short_codes(c: &mut Criterion) {
    let (field, conventions) =
        (Field8::new(256).unwrap(), Conventions::default().with_first_root(1));
    let code = ReedSolomonCode::new(&field, 255, 223, &conventions).unwrap();
    let message = Random::new(1).elements(&field, 223);
    c.bench_function("rs-255-223/encode", |b| b.iter(|| code.encode_systematic(&message)));
    let decoder = BerlekampMassey::new(code.as_ag_code()).unwrap();
    at_radius(c, "rs-255-223/berlekamp-massey", &code, &decoder);
    at_radius(c, "rs-255-223/euclid", &code, &Euclid::new(code.as_ag_code()).unwrap());

    let code = BchCode::new(&Field8::new(2).unwrap(), &field, 255, 17, &conventions).unwrap();
    let decoder = SubfieldDecoder::new(&code, BerlekampMassey::new(code.supercode()).unwrap());
    at_radius(c, "bch-255-191", &code, &decoder);

    let code = AgCode::hermitian(&Field8::new(64).unwrap(), 283).unwrap();
    at_radius(c, "hermitian-512-256/basic", &code, &Basic::new(&code).unwrap());
    at_radius(c, "hermitian-512-256/modified", &code, &Modified::new(&code).unwrap());
    at_radius(c, "hermitian-512-256/extended", &code, &Extended::new(&code).unwrap());
}

/// Rate 1/2 for the growth with the length, and then both sides of each cutoff.
fn long_codes<F: Field>(c: &mut Criterion, field: &F) {
    let (q, rate_one_half) = (field.order(), [4096, 16384, 65536].map(|n| (n, n / 2)));
    for (n, redundancy) in rate_one_half.into_iter().chain([(4096, 512), (4096, 514), (65536, 32)])
    {
        let set_up = || {
            let code =
                ReedSolomonCode::new(field, n, n - redundancy, &Conventions::default()).unwrap();
            (DefaultDecoder::new(code.as_ag_code()).unwrap(), code)
        };
        let (name, (decoder, code)) = (format!("rs/gf{q}/{n}-{}", n - redundancy), set_up());
        c.bench_function(&format!("{name}/set-up"), |b| b.iter(set_up));
        at_radius(c, &format!("{name}/word"), &code, &decoder);
    }
    for terms in [1022, 1024, 8190, 8192] {
        let sequence = Random::new(1).elements(field, terms);
        let name = format!("recurrence/gf{q}/{terms}");
        c.bench_function(&name, |b| b.iter(|| shortest_recurrence(field, &sequence)));
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    short_codes(&mut criterion);
    long_codes(&mut criterion, &Field16::new(65536).unwrap());
    long_codes(&mut criterion, &Field32::new(65537).unwrap());
    criterion.final_summary();
}
