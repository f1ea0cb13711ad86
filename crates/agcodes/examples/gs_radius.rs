//! Does Guruswami–Sudan usually correct g/s more errors than it guarantees?
//!
//! Simulates several Hermitian codes and multiplicities around τ = τ_GS + ⌊g/s⌋, and writes one
//! figure to standard output. The argument is the number of trials for each point.

use agcodes::prelude::*;
use agcodes::simulate::Plot;

/// q, m, s and l.
const CASES: [(u64, i64, usize, usize); 7] = [
    (3, 5, 2, 4),
    (4, 15, 1, 2),
    (4, 15, 2, 4),
    (4, 15, 3, 6),
    (5, 20, 1, 2),
    (5, 20, 2, 5),
    (7, 55, 1, 2),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let trials = std::env::args().nth(1).map_or(Ok(2000), |text| text.parse())?;
    let mut plot = Plot::new(
        "Guruswami–Sudan on Hermitian codes",
        "errors beyond the guaranteed radius + ⌊g/s⌋",
    );
    for (q, m, s, l) in CASES {
        let code = AgCode::hermitian(&Field8::new(q * q)?, m)?;
        let decoder = GuruswamiSudan::new(&code, s, l)?;
        let guaranteed =
            ListDecoder::radius(&decoder).guaranteed().ok_or("no radius is guaranteed")?;
        let tau = guaranteed + code.genus() / s;
        let name = format!("q = {q}, m = {m}, s = {s}, l = {l}");
        let sweep = (tau - 2..=tau + 2).map(Noise::errors);
        let report = Simulation::new(&code)
            .list_decoder("gs", &decoder)
            .channels(sweep)
            .trials(trials)
            .run()?;
        let tallies = || report.rows().iter().map(|row| row.tally());
        let rates: Vec<_> = tallies().map(|tally| tally.failure_rate()).collect();
        eprintln!("{name}: guaranteed {guaranteed}, tau {tau}, failure rates {rates:?}");
        plot = plot.series(
            name,
            (-2..)
                .zip(tallies())
                .map(|(x, tally)| (x.into(), tally.unsuccessful(), tally.trials())),
        );
    }
    print!("{}", plot.to_svg());
    Ok(())
}
