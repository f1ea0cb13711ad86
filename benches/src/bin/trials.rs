//! The CPU time of the channels and of whole trials, on one thread.
//!
//! Usage: `cargo run --release -p agcodes-benches --bin trials`

use std::error::Error;
use std::hint::black_box;

use agcodes::prelude::*;
use agcodes::simulate::{Gaussian, RunOptions};
use cpu_time::ProcessTime;

const WORDS: u64 = 100_000;
const REPEATS: usize = 5;

/// The least time over some repeats, in nanoseconds for each of `WORDS` words.
fn time(work: &mut dyn FnMut()) -> f64 {
    let once = |_| {
        let start = ProcessTime::now();
        work();
        start.elapsed().as_secs_f64() * 1e9 / WORDS as f64
    };
    (0..REPEATS).map(once).fold(f64::INFINITY, f64::min)
}

fn main() -> Result<(), Box<dyn Error>> {
    let field = Field8::new(16)?;
    let code = AgCode::hermitian(&field, 15)?;
    let sent = Random::new(1).elements(&field, code.length());
    let gaussian = Gaussian::new(5.0, code.length(), code.dimension());
    let channels: [(&str, &dyn Channel<Field8>); 3] = [
        ("Gaussian, 256 bits", &gaussian),
        ("24 errors in 64 symbols", &Noise::errors(24)),
        ("symmetric, 64 symbols", &Noise::symmetric(0.2)),
    ];
    println!("| Work | ns a word |\n|---|--:|");
    for (name, channel) in channels {
        let nanoseconds = time(&mut || {
            for trial in 0..WORDS {
                black_box(channel.transmit(&field, &sent, &mut Random::with_stream(1, trial))).ok();
            }
        });
        println!("| Channel: {name} | {nanoseconds:.0} |");
    }

    let decoder = Sakata::new(&code)?;
    let start = || Simulation::new(&code).decoder("sakata", &decoder).trials(WORDS);
    for (name, simulation) in [
        ("24 errors", start().channel(Noise::errors(24))),
        ("25 errors, which fail", start().channel(Noise::errors(25))),
        ("Gaussian", start().channel(gaussian)),
    ] {
        let mut decoding = f64::INFINITY;
        let nanoseconds = time(&mut || {
            let report = simulation.run_with(RunOptions::new().threads(1)).expect("a valid run");
            decoding = decoding.min(report.rows()[0].decode_seconds() * 1e9);
        });
        println!("| Trial of `hermitian:q=4,m=15`: {name} | {nanoseconds:.0} |");
        println!("| Of that in the decoder, by the wall clock | {decoding:.0} |");
    }
    Ok(())
}
