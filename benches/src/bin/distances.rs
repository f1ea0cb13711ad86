//! True minimum distances and weight distributions beside GUAVA, on the same generator matrices.
//!
//! `cargo run --release -p agcodes-benches --bin distances` needs `gap` with GUAVA (Debian's
//! `gap-guava`). Both sides run on one thread, know no bound beforehand, and must agree.

use std::error::Error;
use std::io::Write;
use std::process::{Command, Stdio};

use agcodes::codes::{DistanceSearch, GoppaCode, LinearCode};
use agcodes::prelude::*;
use cpu_time::ProcessTime;

/// The CPU seconds that GAP gets for one job.
const PEER_SECONDS: u32 = 30;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Clone, Copy, PartialEq)]
enum Job {
    Distance,
    Weights,
}

fn main() -> Result<()> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    let gf = Field8::new;
    let hermitian = |order, m| -> Result<_> { Ok(AgCode::hermitian(&gf(order)?, m)?) };
    let bch = BchCode::new(&gf(2)?, &gf(128)?, 127, 29, &Conventions::default())?;
    let goppa = GoppaCode::random(&gf(2)?, &gf(128)?, 7, Some(100), 0)?;
    let cases = [
        ("Random", random(2, 100, 50)?, Job::Distance),
        ("BCH", bch.generator_matrix()?, Job::Distance),
        ("Goppa", goppa.generator_matrix()?, Job::Distance),
        ("Random", random(3, 60, 30)?, Job::Distance),
        ("Random", random(4, 30, 13)?, Job::Distance),
        ("Hermitian", hermitian(9, 10)?.generator_matrix()?, Job::Distance),
        ("Hermitian", hermitian(9, 24)?.generator_matrix()?, Job::Distance),
        ("Hermitian", hermitian(16, 11)?.generator_matrix()?, Job::Distance),
        ("Random", random(2, 64, 28)?, Job::Weights),
        ("Hermitian", hermitian(9, 10)?.generator_matrix()?, Job::Weights),
    ];
    println!(
        "| Code | Job | d | agcodes | GUAVA | Our time / GUAVA's |\n|---|---|--:|--:|--:|--:|"
    );
    for (name, generator, job) in cases {
        let start = ProcessTime::now();
        let code = LinearCode::new(&generator);
        let (distance, answer) = solve(&code, job)?;
        let ours = start.elapsed().as_secs_f64();
        let (theirs, ratio) = match guava(&generator, job)? {
            Some((other, _)) if other != answer => return Err(format!("{answer} ≠ {other}").into()),
            Some((_, seconds)) => (format!("{seconds:.3} s"), format!("{:.1e}", ours / seconds)),
            None => {
                (format!("> {PEER_SECONDS} s"), format!("< {:.1e}", ours / f64::from(PEER_SECONDS)))
            }
        };
        let (n, k, q) = (code.length(), code.dimension(), code.field().order());
        let job = if job == Job::Distance { "Distance" } else { "Weights" };
        println!(
            "| {name} [{n}, {k}], GF({q}) | {job} | {distance} | {ours:.4} s | {theirs} | {ratio} |"
        );
    }

    let start = ProcessTime::now();
    let code = GoppaCode::random(&Field16::new(2)?, &Field16::new(4096)?, 64, Some(3488), 0)?;
    let seconds = start.elapsed().as_secs_f64();
    println!(
        "\nBuilding the binary Goppa code [3488, {}] with t = 64: {seconds:.3} s",
        code.dimension()
    );
    Ok(())
}

fn random(q: u64, n: usize, k: usize) -> Result<Matrix<Field8>> {
    let field = Field8::new(q)?;
    Ok(Matrix::new(&field, k, n, Random::new(1).elements(&field, k * n))?)
}

/// The minimum distance, and the answer as GAP writes it.
fn solve(code: &LinearCode<Field8>, job: Job) -> Result<(usize, String)> {
    let search = DistanceSearch::new(code);
    if job == Job::Distance {
        let distance = search.minimum_distance()?.ok_or("the zero code")?;
        return Ok((distance, distance.to_string()));
    }
    let weights = search.weight_distribution()?;
    let distance = (1..weights.len()).find(|&w| weights[w].bits() > 0).ok_or("the zero code")?;
    Ok((distance, format!("{weights:?}").replace(' ', "")))
}

/// GUAVA's answer and its CPU seconds, its child processes' included; `None` if it ran out of time.
fn guava(generator: &Matrix<Field8>, job: Job) -> Result<Option<(String, f64)>> {
    let (field, q) = (generator.field(), generator.field().order());
    // Both sides use Conway's moduli, so a logarithm names the same element.
    let symbol = |&a: &_| field.log(a).map_or(format!("0*Z({q})"), |log| format!("Z({q})^{log}"));
    let row = |row: &[_]| format!("[{}]", row.iter().map(symbol).collect::<Vec<_>>().join(","));
    let rows = generator.rows().map(row).collect::<Vec<_>>().join(",\n");
    // `MinimumWeight` is GUAVA's Brouwer–Zimmermann in C, for two fields.
    let call = match job {
        Job::Distance if q <= 3 => "MinimumWeight",
        Job::Distance => "MinimumDistance",
        Job::Weights => "WeightDistribution",
    };
    let script = format!(
        "LoadPackage(\"guava\");; SetPrintFormattingStatus(\"*stdout*\", false);;
         code := GeneratorMatCode([{rows}], GF({q}));;
         now := function() local t; t := Runtimes(); return t.user_time + t.user_time_children; end;;
         start := now();; answer := {call}(code);;
         Print(\"\\nresult;\", answer, \";\", now() - start, \"\\n\");; QUIT;"
    );
    let mut gap = Command::new("sh")
        .args([
            "-c",
            &format!("ulimit -c 0; ulimit -t {PEER_SECONDS}; exec gap -q -A --quitonbreak"),
        ])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    gap.stdin.take().ok_or("no pipe")?.write_all(script.as_bytes())?;
    let output = gap.wait_with_output()?;
    let text = String::from_utf8_lossy(&output.stdout).replace(' ', "");
    match text.lines().find_map(|line| line.strip_prefix("result;")?.split_once(';')) {
        Some((answer, time)) => Ok(Some((answer.to_owned(), time.parse::<f64>()? / 1000.0))),
        None if output.status.code().is_none() => Ok(None),
        None => Err(format!("GAP with GUAVA gave no answer: {text}").into()),
    }
}
