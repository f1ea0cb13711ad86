//! The arguments of `simulate`, `merge` and `plot`.

use std::path::PathBuf;

use crate::simulate::Measure;
use clap::{ArgGroup, Args, Subcommand, ValueHint};

use crate::command::arguments::{CODE_HELP, DECODER_HELP, Tuning};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Estimate failure rates on random words
    #[command(after_help = "Examples:\n  \
        agcodes simulate hermitian:q=4,m=15 --decoder power:l=2 gs:s=1,l=2 --errors 25..28 --trials 1000\n  \
        agcodes simulate hermitian:q=4,m=44 rs:q=16,n=15,k=9 --decoder sakata gmd --ebn0 3..6:0.5 --plot figure.svg")]
    Simulate(Box<Simulate>),
    /// Join the shards of a simulation, or show saved results
    #[command(after_help = "Example:\n  agcodes merge run-*.jsonl --plot run.svg")]
    Merge(Merge),
    /// Draw one figure from the results of any simulations
    #[command(
        after_help = "Example:\n  agcodes plot hermitian.jsonl rs-*.jsonl --rate bit --output figure.png"
    )]
    Plot(Plot),
}

#[derive(Args)]
#[command(allow_negative_numbers = true, group = ArgGroup::new("noise").required(true).multiple(true))]
pub(crate) struct Simulate {
    /// Families such as hermitian:q=4,m=15, sweeps such as hermitian:q=4,m=10..20, or TOML files
    #[arg(value_name = "CODE", required = true, long_help = CODE_HELP, value_hint = ValueHint::FilePath)]
    pub(super) codes: Vec<PathBuf>,
    /// The decoders, which all get the same words; CODE must come before them
    #[arg(long, value_name = "D", num_args = 1.., long_help = DECODER_HELP)]
    pub(super) decoder: Vec<String>,
    /// Exact error weights: 24, 22..25 (both ends included), 2,3,5 or 0..40:10
    #[arg(long, value_name = "SWEEP", group = "noise", allow_hyphen_values = true)]
    pub(super) errors: Option<String>,
    /// Symbol error probabilities of the q-ary symmetric channel: 0.1,0.2 or 0.1..0.4:0.05
    #[arg(long, value_name = "SWEEP", group = "noise", conflicts_with = "errors")]
    pub(super) error_probability: Option<String>,
    /// Exact numbers of erasures
    #[arg(long, value_name = "SWEEP", group = "noise")]
    pub(super) erasures: Option<String>,
    /// Symbol erasure probabilities
    #[arg(long, value_name = "SWEEP", group = "noise", conflicts_with = "erasures")]
    pub(super) erasure_probability: Option<String>,
    /// Eb/N0 in dB, of BPSK over a Gaussian channel in characteristic 2: 5 or 3..7:0.5
    #[arg(long, value_name = "SWEEP", group = "noise", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["errors", "error_probability", "erasures", "erasure_probability"])]
    pub(super) ebn0: Option<String>,
    /// Send H words as one, whose errors and erasures are whole columns
    #[arg(long, value_name = "H", default_value_t = 1)]
    pub(super) interleave: usize,
    /// The trials for each setting of the channel, such as 1000 or 1e7
    #[arg(long, value_name = "N", default_value = "1000", value_parser = crate::command::sweep::count)]
    pub(super) trials: u64,
    /// End a setting early, once every decoder has at least F unsuccessful trials
    #[arg(long, value_name = "F", value_parser = crate::command::sweep::count)]
    pub(super) max_failures: Option<u64>,
    /// The seed, which alone decides the counts
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(super) seed: u64,
    #[command(flatten)]
    pub(super) tuning: Tuning,
    /// Run share I of N, counting from 0; auto takes it from Slurm or mpirun
    #[arg(long, value_name = "I/N")]
    pub(super) shard: Option<String>,
    /// Save results to FILE as the run goes on, and resume from it; {shard} stands for I
    #[arg(long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Write the words of unsuccessful trials to FILE, for decode to replay; {code} stands for the index of the code
    #[arg(long, value_name = "FILE")]
    pub(super) save_failures: Option<PathBuf>,
    /// How many unsuccessful trials to remember, for each decoder and setting [default: 20]
    #[arg(long, value_name = "N")]
    pub(super) keep_failures: Option<usize>,
    #[command(flatten)]
    pub(super) presentation: Presentation,
}

#[derive(Args)]
pub(crate) struct Presentation {
    /// Draw the rates in FILE, as SVG or PNG by its name
    #[arg(long, value_name = "FILE")]
    pub(super) plot: Option<PathBuf>,
    /// The rate to draw: failure, frame, symbol or bit [default: frame with --ebn0, else failure]
    #[arg(long, value_name = "RATE", requires = "plot")]
    pub(super) rate: Option<Measure>,
    /// Print JSON lines, which merge reads
    #[arg(long)]
    pub(super) json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    pub(super) csv: bool,
}

#[derive(Args)]
pub(crate) struct Merge {
    /// What simulate --json or --output wrote [default: standard input]
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// Add up what there is, even if shards are missing or unfinished
    #[arg(long)]
    pub(super) partial: bool,
    #[command(flatten)]
    pub(super) presentation: Presentation,
}

#[derive(Args)]
pub(crate) struct Plot {
    /// What simulate or merge wrote with --json or --output [default: standard input]
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// The figure, as SVG or PNG by its name
    #[arg(long, short, value_name = "F")]
    pub(super) output: PathBuf,
    /// The rate to draw: failure, frame, symbol or bit [default: frame against Eb/N0, else failure]
    #[arg(long, value_name = "RATE")]
    pub(super) rate: Option<Measure>,
    /// The title; an empty one leaves it out [default: the code, if there is only one]
    #[arg(long, value_name = "TEXT")]
    pub(super) title: Option<String>,
}
