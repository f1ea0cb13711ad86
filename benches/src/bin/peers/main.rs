//! Runs agcodes and each installed peer on the same work, and prints a Markdown table.
//!
//! ```text
//! cargo run --release -p agcodes-benches --bin peers -- [FILTER]...
//! ```

mod ours;
mod peer;
mod rows;
mod timing;

use std::collections::HashMap;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use peer::{Figure, Peer};
use rows::Row;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Runs agcodes and each installed peer on the same work, in CPU time on one thread.
///
/// The drivers are compiled with $CC and $CXX, or cc and c++. A peer that is not found is left out.
#[derive(Parser)]
struct Options {
    /// Run only the rows whose name contains one of these.
    filters: Vec<String>,
    /// Leave out the rows whose name contains this.
    #[arg(long, value_name = "TEXT")]
    skip: Vec<String>,
    /// Run only the rows of these peers.
    #[arg(long = "peer", value_name = "PEER", value_delimiter = ',')]
    peers: Vec<Peer>,
    /// Print the names of the rows, and run nothing.
    #[arg(long)]
    list: bool,
    /// Measure agcodes alone.
    #[arg(long)]
    ours: bool,
    /// A folder with include/ and lib/ of FLINT, NTL, ISA-L or libfec, such as a conda environment.
    #[arg(long, value_name = "FOLDER", env = "AGCODES_PEERS_PREFIX")]
    prefix: Option<PathBuf>,
    /// A Python that can import SageMath.
    #[arg(long, value_name = "PROGRAM", env = "AGCODES_SAGE_PYTHON", default_value = "python3")]
    sage_python: PathBuf,
    /// Wall seconds after which a SageMath job is stopped, and its time given as a lower bound.
    #[arg(long, value_name = "SECONDS", default_value_t = 220)]
    sage_limit: u32,
    /// Measure one row once in this fresh process, and print the seconds.
    #[arg(long, value_name = "ROW", hide = true)]
    cold: Option<String>,
}

impl Options {
    fn selects(&self, row: &Row) -> bool {
        let named = |texts: &[String]| texts.iter().any(|text| row.name.contains(text));
        (self.filters.is_empty() || named(&self.filters))
            && !named(&self.skip)
            && (self.peers.is_empty() || row.peers.iter().any(|peer| self.peers.contains(peer)))
    }
}

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> Result<()> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let mut rows = rows::all();
    if let Some(name) = &options.cold {
        let row = rows.iter().find(|row| row.name == *name).ok_or("no such row")?;
        println!("{}", (row.work)()?);
        return Ok(());
    }
    rows.retain(|row| options.selects(row));
    if rows.is_empty() {
        return Err("no row is selected; --list without filters names them all".into());
    }
    if options.list {
        rows.iter().for_each(|row| println!("{}", row.name));
        return Ok(());
    }

    let mut ours = Vec::new();
    for row in &rows {
        eprintln!("agcodes: {}", row.name);
        ours.push(row.measure().map_err(|error| format!("{}: {error}", row.name))?);
    }
    let mut theirs = HashMap::new();
    for peer in Peer::ALL.into_iter().filter(|_| !options.ours) {
        let cases: Vec<_> =
            rows.iter().filter(|row| row.peers.contains(&peer)).map(Row::case).collect();
        if !cases.is_empty() {
            eprintln!("{peer}: {} cases", cases.len());
            match peer.measure(&cases, options) {
                Ok(figures) => {
                    theirs.extend(figures.into_iter().map(|f| ((peer, f.case.clone()), f)))
                }
                Err(error) => eprintln!("{peer} is left out: {error}"),
            }
        }
    }

    println!("| Work | Ours | Peer | Theirs | Ratio | Goal | Met |");
    println!("|---|--:|---|--:|--:|--:|---|");
    for (row, seconds) in rows.iter().zip(ours) {
        let figure = |&peer: &Peer| Some((peer, theirs.get(&(peer, row.case().to_owned()))?));
        let fastest =
            row.peers.iter().filter_map(figure).min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds));
        println!("{}", table_line(&row.name, seconds, fastest, row.goal));
    }
    Ok(())
}

fn table_line(name: &str, ours: f64, theirs: Option<(Peer, &Figure)>, goal: f64) -> String {
    let start = format!("| `{name}` | {}", duration(ours));
    let Some((peer, figure)) = theirs else {
        return format!("{start} | not run | | | {goal}× | |");
    };
    let (ratio, bound) = (figure.seconds / ours, if figure.at_least { "> " } else { "" });
    let met = match (ratio >= goal, figure.at_least) {
        (true, _) => "yes",
        (false, true) => "unknown",
        (false, false) => "**no**",
    };
    let (time, ratio) = (duration(figure.seconds), three_digits(ratio));
    format!("{start} | {peer} | {bound}{time} | {bound}{ratio}× | {goal}× | {met} |")
}

fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", three_digits(seconds / scale))
}

fn three_digits(value: f64) -> String {
    let exponent = value.log10().floor() as i32 - 2;
    let rounded = (value / 10f64.powi(exponent)).round() * 10f64.powi(exponent);
    format!("{rounded:.*}", (-exponent).max(0) as usize)
}
