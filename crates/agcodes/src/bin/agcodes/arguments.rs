//! The command line.

use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, Subcommand, ValueHint};

const CODE_HELP: &str = "A family with parameters, or the path of a TOML file

  hermitian:q=4,m=15        L(m*inf) on y^q + y = x^(q+1); also dual=true
  rs:q=256,n=255,k=223      polynomials of degree below k at 1, a, a^2, ...
  rs:q=256,n=26,k=16,b=0    the cyclic code with first root b, shortened to n
  bch:q=2,n=255,d=17        the BCH code of designed distance d

Every family takes modulus=; rs and bch take primitive=, step= and order=low|high.";

const DECODER_HELP: &str = "The decoder, as NAME or NAME:key=value,...

  berlekamp-massey, euclid   Reed-Solomon and BCH syndrome decoding
  sakata                     Berlekamp-Massey-Sakata with majority voting
  division                   the Hermitian key equation; also test=quick
  basic, modified, extended  the error-locator algorithms
  power:l=2                  Power decoding
  sudan:l=2                  list decoding with multiplicity one
  gs:s=2,l=4                 Guruswami-Sudan, with multiplicity s and list size l

The default is the fastest that guarantees half the designed distance.";

/// Encode, decode and simulate algebraic-geometry codes
#[derive(Parser)]
#[command(name = "agcodes", version, propagate_version = true)]
#[command(after_help = "Example:
  C=hermitian:q=4,m=15
  agcodes encode $C --random 3 | agcodes corrupt $C --errors 24 | agcodes decode $C

Exit status: 0 done, 1 some word has no candidate, 2 bad input or an unsupported request.")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Show a code's parameters, and the decoders that apply to it
    #[command(after_help = "Example:\n  agcodes info hermitian:q=4,m=15")]
    Info(Info),
    /// Turn messages into codewords
    #[command(
        after_help = "Example:\n  echo 1 2 3 | agcodes encode rs:q=256,n=7,k=3,b=0,order=high --systematic"
    )]
    Encode(Encode),
    /// Add random errors and erasures to words
    #[command(
        after_help = "Example:\n  echo 1 6 3 6 1 2 2 | agcodes corrupt rs:q=7,n=7,k=3 --errors 1 --erasures 2"
    )]
    Corrupt(Corrupt),
    /// Find the codewords near each received word
    #[command(
        after_help = "Example:\n  echo 1 2 0 0 0 0 0 | agcodes decode rs:q=8,n=7,k=5,b=1 --json"
    )]
    Decode(Decode),
    /// Estimate failure rates on random words
    #[command(after_help = "Example:\n  \
        agcodes simulate hermitian:q=4,m=15 --decoder power:l=2 gs:s=1,l=2 --errors 25..28 --trials 1000")]
    Simulate(Box<Simulate>),
    /// Join the shards of a simulation, or show saved results
    #[command(after_help = "Example:\n  agcodes merge run-*.jsonl --plot run.svg")]
    Merge(Merge),
    /// Show a curve's genus, places and Riemann-Roch spaces
    #[command(
        after_help = "Example:\n  agcodes curve --field 13 'y^2 = x^3 + x' --divisor '3*inf + (0,0)'"
    )]
    Curve(Curve),
    /// Print a script that completes commands in a shell
    #[command(after_help = "Example:\n  source <(agcodes completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(crate) struct CodeArgument {
    /// A family such as hermitian:q=4,m=15, or the path of a TOML file
    #[arg(long_help = CODE_HELP, value_hint = ValueHint::FilePath)]
    pub(crate) code: PathBuf,
}

#[derive(Args)]
pub(crate) struct Input {
    #[command(flatten)]
    pub(crate) code: CodeArgument,
    /// A file with one word a line [default: standard input]
    pub(crate) file: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Tuning {
    /// For gs, sudan and power: auto, mulders-storjohann, demand-driven, alekhnovich, gjv or zhou-labahn
    #[arg(long, value_name = "NAME")]
    pub(crate) reducer: Option<String>,
    /// The number of threads [default: all that are available]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    pub(crate) threads: Option<usize>,
}

#[derive(Args)]
pub(crate) struct Info {
    #[command(flatten)]
    pub(crate) code: CodeArgument,
    /// List the evaluation points, in the order of a word's symbols
    #[arg(long)]
    pub(crate) points: bool,
    /// Print a generator matrix
    #[arg(long)]
    pub(crate) generator: bool,
    /// Print a parity-check matrix
    #[arg(long)]
    pub(crate) parity_check: bool,
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Encode {
    #[command(flatten)]
    pub(crate) input: Input,
    /// Encode N random messages, and read none
    #[arg(long, value_name = "N", conflicts_with = "file")]
    pub(crate) random: Option<u64>,
    /// The seed of the random messages
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(crate) seed: u64,
    /// Keep the message's symbols as they are, at the code's information set
    #[arg(long)]
    pub(crate) systematic: bool,
}

#[derive(Args)]
#[command(allow_negative_numbers = true, group = ArgGroup::new("noise").required(true).multiple(true))]
pub(crate) struct Corrupt {
    #[command(flatten)]
    pub(crate) input: Input,
    /// Change exactly T symbols of each word
    #[arg(long, value_name = "T", group = "noise")]
    pub(crate) errors: Option<usize>,
    /// Erase exactly E other symbols
    #[arg(long, value_name = "E", group = "noise")]
    pub(crate) erasures: Option<usize>,
    /// The seed of the positions and values
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(crate) seed: u64,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Decode {
    #[command(flatten)]
    pub(crate) input: Input,
    /// The decoder, such as sakata, power:l=2 or gs:s=2,l=4
    #[arg(long, value_name = "D", long_help = DECODER_HELP)]
    pub(crate) decoder: Option<String>,
    /// Keep only candidates within R of the word; without --decoder, use one that guarantees R
    #[arg(long, value_name = "R")]
    pub(crate) radius: Option<usize>,
    #[command(flatten)]
    pub(crate) tuning: Tuning,
    /// Print messages instead of codewords
    #[arg(long)]
    pub(crate) messages: bool,
    /// Read messages off the information set, which undoes encode --systematic
    #[arg(long)]
    pub(crate) systematic: bool,
    /// Show the decoder's steps on standard error
    #[arg(long)]
    pub(crate) trace: bool,
    /// Print one JSON object for each word
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
#[command(allow_negative_numbers = true, group = ArgGroup::new("noise").required(true).multiple(true))]
pub(crate) struct Simulate {
    #[command(flatten)]
    pub(crate) code: CodeArgument,
    /// The decoders, which all get the same words; CODE must come before them
    #[arg(long, value_name = "D", num_args = 1.., long_help = DECODER_HELP)]
    pub(crate) decoder: Vec<String>,
    /// Exact error weights: 24, 22..25 (both ends included), 2,3,5 or 0..40:10
    #[arg(long, value_name = "SWEEP", group = "noise", allow_hyphen_values = true)]
    pub(crate) errors: Option<String>,
    /// Symbol error probabilities of the q-ary symmetric channel: 0.1,0.2 or 0.1..0.4:0.05
    #[arg(long, value_name = "SWEEP", group = "noise", conflicts_with = "errors")]
    pub(crate) error_probability: Option<String>,
    /// Exact numbers of erasures
    #[arg(long, value_name = "SWEEP", group = "noise")]
    pub(crate) erasures: Option<String>,
    /// Symbol erasure probabilities
    #[arg(long, value_name = "SWEEP", group = "noise", conflicts_with = "erasures")]
    pub(crate) erasure_probability: Option<String>,
    /// The trials for each setting of the channel, such as 1000 or 1e7
    #[arg(long, value_name = "N", default_value = "1000", value_parser = crate::sweep::count)]
    pub(crate) trials: u64,
    /// End a setting early, once every decoder has at least F unsuccessful trials
    #[arg(long, value_name = "F", value_parser = crate::sweep::count)]
    pub(crate) max_failures: Option<u64>,
    /// The seed, which alone decides the counts
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(crate) seed: u64,
    #[command(flatten)]
    pub(crate) tuning: Tuning,
    /// Run share I of N, counting from 0; auto takes it from Slurm or mpirun
    #[arg(long, value_name = "I/N")]
    pub(crate) shard: Option<String>,
    /// Save results to FILE as the run goes on, and resume from it; {shard} stands for I
    #[arg(long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Write the words of unsuccessful trials to FILE, for decode to replay
    #[arg(long, value_name = "FILE")]
    pub(crate) save_failures: Option<PathBuf>,
    /// How many unsuccessful trials to remember, for each decoder and setting [default: 20]
    #[arg(long, value_name = "N")]
    pub(crate) keep_failures: Option<usize>,
    #[command(flatten)]
    pub(crate) presentation: Presentation,
}

#[derive(Args)]
pub(crate) struct Presentation {
    /// Draw the failure rates in FILE.svg
    #[arg(long, value_name = "FILE.svg")]
    pub(crate) plot: Option<PathBuf>,
    /// Print JSON lines, which merge reads
    #[arg(long)]
    pub(crate) json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    pub(crate) csv: bool,
}

#[derive(Args)]
pub(crate) struct Merge {
    /// What simulate --json or --output wrote [default: standard input]
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Add up what there is, even if shards are missing or unfinished
    #[arg(long)]
    pub(crate) partial: bool,
    #[command(flatten)]
    pub(crate) presentation: Presentation,
}

#[derive(Args)]
pub(crate) struct Curve {
    /// The order of the field
    #[arg(long, value_name = "Q", allow_negative_numbers = true)]
    pub(crate) field: String,
    /// The field's modulus, as a polynomial or a label [default: the Conway polynomial]
    #[arg(long, value_name = "M")]
    pub(crate) modulus: Option<String>,
    /// A plane equation in x and y, or line
    #[arg(allow_hyphen_values = true)]
    pub(crate) equation: String,
    /// Give the dimension and a basis of L(D), for D such as '5*inf - (0,0)'
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    pub(crate) divisor: Option<String>,
    /// List the rational places
    #[arg(long)]
    pub(crate) places: bool,
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}
