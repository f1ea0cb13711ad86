//! Runs agcodes and its peers in turn on the same work, and prints a Markdown table.
//!
//! ```text
//! cargo build --release -p agcodes -p agcodes-benches --bin agcodes --bin peers
//! target/release/peers [FILTER]...
//! ```

mod algebra;
mod batches;
mod command;
mod peer;
mod row;
mod table;
mod timing;
mod words;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use peer::Peer;
use row::{Bench, Row, Side};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Runs agcodes and its peers in turn on the same work, on one thread unless a row says otherwise.
///
/// The drivers are compiled with $CC and $CXX, or cc and c++. A peer that is not found is left out.
/// The rows that run the agcodes command need GNU time.
#[derive(Parser)]
struct Options {
    /// Run only the rows whose name contains one of these.
    filters: Vec<String>,
    /// Leave out the rows whose name contains this.
    #[arg(long, value_name = "TEXT")]
    skip: Vec<String>,
    /// Print the names of the rows, and run nothing.
    #[arg(long)]
    list: bool,
    /// Measure agcodes alone.
    #[arg(long)]
    ours: bool,
    /// The most turns that each side takes. A row stops early once it has run for some seconds.
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// A folder with include/ and lib/ of FLINT, NTL, PML, M4RI, ISA-L or libfec.
    #[arg(long, value_name = "FOLDER", env = "AGCODES_PEERS_PREFIX")]
    prefix: Option<PathBuf>,
    /// A folder with bch.h and bch.o, from Linux's lib/bch.c compiled for user space.
    #[arg(long, value_name = "FOLDER")]
    linux_bch: Option<PathBuf>,
    /// The C prototype of Hermitian decoding in lanes.
    #[arg(long, value_name = "FILE")]
    prototype: Option<PathBuf>,
    /// The agcodes command of the first release, commit 436547e.
    #[arg(long, value_name = "PROGRAM")]
    release: Option<PathBuf>,
    /// The agcodes command to measure. By default the one beside this program.
    #[arg(long, value_name = "PROGRAM")]
    command: Option<PathBuf>,
    /// What a peer's headers do not tell of its version and build, such as "pml=0.5, -O3".
    #[arg(long, value_name = "PEER=TEXT", value_parser = peer::parse_note)]
    built: Vec<(Peer, String)>,
    /// A Python that can import SageMath. It adds SageMath's rows, which take 20 minutes.
    #[arg(long, value_name = "PROGRAM", env = "AGCODES_SAGE_PYTHON")]
    sage_python: Option<PathBuf>,
    /// Wall seconds after which a SageMath job is stopped, and its time given as a lower bound.
    #[arg(long, value_name = "SECONDS", default_value_t = 220)]
    sage_limit: u32,
    /// Measure one row once in this fresh process, and print the seconds.
    #[arg(long, value_name = "ROW", hide = true)]
    fresh: Option<String>,
}

impl Options {
    fn selects(&self, row: &Row) -> bool {
        let named = |texts: &[String]| texts.iter().any(|text| row.name.contains(text));
        let is_sage = matches!(row.theirs, Side::Peers([Peer::Sage]));
        (self.filters.is_empty() || named(&self.filters))
            && !named(&self.skip)
            && (!is_sage || self.ours || self.sage_python.is_some())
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
    let mut rows: Vec<_> =
        [batches::rows(), algebra::rows(), words::rows()].into_iter().flatten().collect();
    if let Some(name) = &options.fresh {
        let row = rows.iter().find(|row| row.name == *name);
        let Some(Row { ours: Side::Fresh(work), .. }) = row else {
            return Err(format!("no row {name} starts from nothing").into());
        };
        println!("{}", work()?);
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

    let mut bench = Bench::new(options);
    println!("{}", table::HEADER);
    for row in &rows {
        let (ours, theirs) = bench.race(row).map_err(|error| format!("{}: {error}", row.name))?;
        println!("{}", table::line(row, &ours, theirs.as_ref()));
    }
    println!("\n| Program | Version and build |\n|---|---|");
    let path = agcodes::field::KernelPath::active()?;
    println!("| agcodes | {}, on the `{path}` path |", env!("CARGO_PKG_VERSION"));
    for (peer, build) in bench.builds() {
        println!("| {peer} | {build} |");
    }
    Ok(())
}
