//! The speed table of Nielsen and Beelen: the Hermitian [343, 35] code, on every kernel path.

use std::hint::black_box;

use agcodes::field::KernelPath;
use agcodes::prelude::*;
use criterion::{BenchmarkId, Criterion};

/// The multiplicity (none for Power decoding), the list size or power, and the errors.
const COLUMNS: [(Option<usize>, usize, usize); 4] =
    [(None, 1, 143), (None, 2, 173), (Some(1), 2, 173), (Some(2), 4, 185)];

type Decodes = Box<dyn Fn(&Received<Field8>) -> bool>;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    let mut group = criterion.benchmark_group("hermitian-343-35");
    for path in KernelPath::supported() {
        let field = Field8::new(49)?.with_kernel_path(path)?;
        let code = AgCode::hermitian(&field, 55)?;
        for (s, l, errors) in COLUMNS {
            let (name, decode): (_, Decodes) = if let Some(s) = s {
                let decoder = GuruswamiSudan::new(&code, s, l)?;
                let decode =
                    move |word: &_| decoder.list_decode(word).is_ok_and(|list| !list.is_empty());
                (format!("gs:s={s},l={l}"), Box::new(decode))
            } else {
                let decoder = Power::new(&code, l)?;
                let decode =
                    move |word: &_| decoder.decode(word).is_ok_and(|found| found.is_some());
                (format!("power:l={l}"), Box::new(decode))
            };
            let mut random = Random::new(1);
            let mut words = Vec::new();
            for _ in 0..32 {
                let sent = code.encode(&random.elements(&field, code.dimension()))?;
                words.push(Noise::errors(errors).transmit(&field, &sent, &mut random)?);
            }
            // Like the paper, time only the words that decode.
            words.retain(|word| decode(word));
            assert!(words.len() > 24, "{name} decoded only {} of 32 words", words.len());
            let mut words = words.iter().cycle();
            group.bench_function(BenchmarkId::new(name, path.name()), |bencher| {
                bencher.iter(|| words.next().map(|word| decode(black_box(word))));
            });
        }
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}
