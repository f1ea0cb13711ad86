//! Codes, words, and the time that decoders take on them.

use agcodes::prelude::*;
use cpu_time::ProcessTime;

use crate::Outcome;

/// Each contestant runs for at least this many seconds in each round, and its best round counts.
const ROUND: f64 = 0.01;
const ROUNDS: usize = 7;

/// After this many seconds, two rounds are enough.
const PATIENCE: f64 = 3.0;

pub(crate) fn hermitian(q: u64, m: i64) -> Outcome<AgCode<Field8>> {
    Ok(AgCode::hermitian(&Field8::new(q * q)?, m)?)
}

pub(crate) fn reed_solomon<F: Field>(field: &F, n: usize, k: usize) -> Outcome<AgCode<F>> {
    Ok(AgCode::reed_solomon(field, &field.elements().take(n).collect::<Vec<_>>(), k)?)
}

pub(crate) fn name<F: Field>(code: &AgCode<F>) -> String {
    let (n, k, q) = (code.length(), code.dimension(), code.field().order());
    format!("[{n}, {k}] over GF({q}), g = {}", code.genus())
}

/// Random words of `depth` rows with this many bad columns: enough of them that the processor cannot
/// learn their branches.
pub(crate) fn words<F: Field>(
    code: &AgCode<F>,
    depth: usize,
    errors: usize,
    seed: u64,
) -> Outcome<Vec<Received<F>>> {
    let (field, mut random, mut words) = (code.field(), Random::new(seed), Vec::new());
    for _ in 0..(4096 / code.length()).max(1) {
        let (positions, mut symbols) = (random.positions(code.length(), errors), Vec::new());
        for _ in 0..depth {
            let mut row = code.encode(&random.elements(field, code.dimension()))?;
            for &p in &positions {
                row[p] = field.add(row[p], random.nonzero_element(field));
            }
            symbols.extend(row);
        }
        words.push(Received::new(symbols).with_depth(depth)?);
    }
    Ok(words)
}

/// A decoder with its words.
pub(crate) struct Job<'a> {
    count: usize,
    run: Box<dyn Fn(usize) -> Outcome + 'a>,
}

impl<'a> Job<'a> {
    pub(crate) fn new(count: usize, run: impl Fn(usize) -> Outcome + 'a) -> Self {
        Self { count, run: Box::new(run) }
    }

    pub(crate) fn unique<F: Field>(decoder: &'a dyn Decoder<F>, words: &'a [Received<F>]) -> Self {
        Self::new(words.len(), move |i| Ok(decoder.decode(&words[i]).map(drop)?))
    }

    pub(crate) fn list<F: Field>(
        decoder: &'a dyn ListDecoder<F>,
        words: &'a [Received<F>],
    ) -> Self {
        Self::new(words.len(), move |i| Ok(decoder.list_decode(&words[i]).map(drop)?))
    }
}

/// The seconds for a word of each job. They take turns, so that they meet the same conditions.
pub(crate) fn race<const N: usize>(jobs: [Job<'_>; N]) -> Outcome<[f64; N]> {
    let mut best = [f64::INFINITY; N];
    let begun = ProcessTime::now();
    for round in 0..ROUNDS {
        if round >= 2 && begun.elapsed().as_secs_f64() > PATIENCE {
            break;
        }
        for (job, best) in jobs.iter().zip(&mut best) {
            let (start, mut count) = (ProcessTime::now(), 0);
            while start.elapsed().as_secs_f64() < ROUND {
                (0..job.count).try_for_each(&job.run)?;
                count += job.count;
            }
            *best = best.min(start.elapsed().as_secs_f64() / count as f64);
        }
    }
    Ok(best)
}

pub(crate) fn time(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        ..1.0 => format!("{:.2} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

pub(crate) fn heading(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// Prints two times and their ratio.
pub(crate) fn compare(code: &str, work: &str, [time_of, beside]: [f64; 2]) {
    println!(
        "| {code} | {work} | {} | {} | {:.2} |",
        time(time_of),
        time(beside),
        time_of / beside
    );
}
