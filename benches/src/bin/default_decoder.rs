//! The default decoder beside the methods that it chooses from, in CPU time on one thread.
//!
//! Arguments name the parts to run: `lanes`, `binary`, `soft`, `long`. With none, all run.

use std::hint::black_box;
use std::sync::Arc;

use agcodes::codes::{AgCode, BchCode, Code, Conventions, GoppaCode, ReedSolomonCode};
use agcodes::decoders::{
    Chase, Decoder, DefaultDecoder, Gmd, ListDecoder, Power, Received, Sakata,
};
use agcodes::field::{Field, Field8, Field16, Matrix, Random};
use cpu_time::ThreadTime;

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// The least time of a call, in microseconds, over some rounds of at least 10 ms.
fn time(work: &mut dyn FnMut()) -> f64 {
    let mut best = f64::INFINITY;
    for _ in 0..5 {
        let (start, mut calls) = (ThreadTime::now(), 0);
        while start.elapsed().as_millis() < 10 {
            work();
            calls += 1;
        }
        best = best.min(start.elapsed().as_secs_f64() * 1e6 / f64::from(calls));
        if best > 1e6 {
            break;
        }
    }
    best
}

fn noisy_words<F: Field>(code: &dyn Code<F>, errors: usize, count: usize) -> Vec<Received<F>> {
    let (field, mut random) = (code.field(), Random::new(1));
    let word = |_| {
        let mut word = code.encode(&random.elements(field, code.dimension())).unwrap();
        for position in random.positions(word.len(), errors) {
            word[position] = field.add(word[position], random.nonzero_element(field));
        }
        Received::new(word)
    };
    (0..count).map(word).collect()
}

fn time_of_a_word<F: Field>(decoder: &dyn Decoder<F>, words: &[Received<F>]) -> f64 {
    let decode = |word| drop(black_box(decoder.decode(word).unwrap().expect("within the radius")));
    time(&mut || words.iter().for_each(decode)) / words.len() as f64
}

fn batch_row(name: &str, code: &dyn Code<Field8>, decoder: &DefaultDecoder<Field8>) {
    let errors = decoder.radius().guaranteed().unwrap();
    let words = noisy_words(code, errors, 1024);
    let batch = Matrix::from_fn(code.field(), code.length(), 1024, |i, j| words[j].symbols()[i]);
    let single = time_of_a_word(decoder, &words[..128]);
    let mut decode =
        || assert!(!decoder.decode_batch(&mut batch.clone()).unwrap().contains(&false));
    let in_lanes = time(&mut decode) / 1024.0;
    println!("| {name} | {errors} | {single:.2} | {in_lanes:.3} | {:.1} |", single / in_lanes);
}

fn lanes() -> Outcome {
    println!("| Code | Errors | One word, µs | In a batch, µs | Ratio |\n|---|--:|--:|--:|--:|");
    for (q, m) in
        [(3, 12), (4, 15), (4, 37), (4, 49), (5, 60), (7, 170), (8, 283), (8, 450), (9, 400)]
    {
        let code = AgCode::hermitian(&Field8::new(q * q)?, m)?;
        batch_row(&format!("hermitian:q={q},m={m}"), &code, &DefaultDecoder::new(&code)?);
    }
    let conventions = Conventions::default();
    for (q, k) in [(16, 9), (64, 55), (243, 210), (251, 218), (256, 223), (256, 127)] {
        let code = ReedSolomonCode::new(&Field8::new(q)?, q as usize - 1, k, &conventions)?;
        let name = format!("rs:q={q},n={},k={k}", q - 1);
        batch_row(&name, &code, &DefaultDecoder::new(code.as_ag_code())?);
    }
    let code = Arc::new(BchCode::new(&Field8::new(2)?, &Field8::new(256)?, 255, 17, &conventions)?);
    batch_row("bch:q=2,n=255,t=8", &*code, &DefaultDecoder::for_subcode(code.clone())?);
    Ok(())
}

fn binary() -> Outcome {
    let bits = Field16::new(2)?;
    for (m, length, t) in [(13, 4200, 8), (14, 8752, 40)] {
        let (field, n) = (Field16::new(1 << m)?, (1 << m) - 1);
        let code = BchCode::with_radius(&bits, &field, n, t, &Conventions::default())?;
        let code = Arc::new(code.shortened_to(length)?);
        let decoder = DefaultDecoder::for_subcode(code.clone())?;
        for errors in [0, t] {
            let each = time_of_a_word(&decoder, &noisy_words(&*code, errors, 64));
            println!("BCH, m = {m}, t = {t}, {length} bits, {errors} errors: {each:.2} µs");
        }
    }
    let start = ThreadTime::now();
    let code = Arc::new(GoppaCode::random(&bits, &Field16::new(4096)?, 64, Some(3488), 0)?);
    let (decoder, words) = (DefaultDecoder::for_subcode(code.clone())?, noisy_words(&*code, 64, 1));
    decoder.decode(&words[0])?.expect("within the radius");
    let (first, each) = (start.elapsed().as_secs_f64(), time_of_a_word(&decoder, &words));
    println!("Goppa, n = 3488, t = 64: {first:.3} s to the first word, then {each:.1} µs");
    Ok(())
}

/// Words with one doubtful bit in error, or none, as at high Eb/N0.
fn soft() -> Outcome {
    let (field, mut random) = (Field8::new(16)?, Random::new(1));
    let rs = ReedSolomonCode::new(&field, 15, 9, &Conventions::default())?;
    for code in [&AgCode::hermitian(&field, 44)?, rs.as_ag_code()] {
        let (hard, bits) = (DefaultDecoder::new(code)?, 4 * code.length());
        let hard: &dyn Decoder<_> = &hard;
        for errors in [0, 1] {
            let mut words = Vec::new();
            for _ in 0..256 {
                let mut ratios: Vec<_> = (0..bits).map(|_| 4.0 + 16.0 * random.unit()).collect();
                random.positions(bits, errors).into_iter().for_each(|bit| ratios[bit] = -1.0);
                words.push(Received::from_bit_ratios(&field, ratios)?);
            }
            let base = time_of_a_word(hard, &words);
            let ratio = |decoder: &dyn ListDecoder<_>| {
                let decode = |word| drop(black_box(decoder.list_decode(word)));
                time(&mut || words.iter().for_each(decode)) / 256.0 / base
            };
            let (gmd, chase) = (ratio(&Gmd::new(code, hard)?), ratio(&Chase::new(code, hard, 4)?));
            let n = code.length();
            println!(
                "n = {n}, {errors} errors: hard {base:.2} µs; gmd {gmd:.2} and chase {chase:.2} times that"
            );
        }
    }
    Ok(())
}

fn long() -> Outcome {
    println!("| Code | Errors | Default, ms | `sakata` | `power:l=1` |\n|---|--:|--:|--:|--:|");
    for (q, m) in [(16, 512), (16, 2048), (32, 4096), (32, 24576)] {
        let code = AgCode::hermitian(&Field16::new(q * q)?, m)?;
        let default = DefaultDecoder::new(&code)?;
        let decoders: [&dyn Decoder<_>; 3] =
            [&default, &Sakata::new(&code)?, &Power::new(&code, 1)?];
        let radius = default.radius().guaranteed().unwrap();
        for errors in [0, 10, radius / 32, radius / 8, radius / 2, radius] {
            let word = &noisy_words(&code, errors, 1)[0];
            let [a, b, c] = decoders.map(|d| time(&mut || drop(black_box(d.decode(word)))) / 1e3);
            println!("| hermitian:q={q},m={m} | {errors} | {a:.2} | {b:.2} | {c:.2} |");
        }
    }
    Ok(())
}

fn main() -> Outcome {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let parts =
        [("lanes", lanes as fn() -> Outcome), ("binary", binary), ("soft", soft), ("long", long)];
    for (name, run) in parts {
        if wanted.is_empty() || wanted.iter().any(|part| part == name) {
            run()?;
            println!();
        }
    }
    Ok(())
}
