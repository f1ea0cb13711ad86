//! The command line.

use std::path::PathBuf;

use crate::CodeSpec;
use crate::dynamic::erased::AnyCode;
use clap::{Args, Parser, Subcommand, ValueHint};

use crate::command::curve::Curve;
use crate::command::decode::Decode;
use crate::command::info::Info;
use crate::command::progress::with_clock;
use crate::command::transmit::{Corrupt, Encode};
use crate::command::{Result, simulate};

pub(crate) const CODE_HELP: &str = "A family with parameters, or the path of a TOML file

  hermitian:q=4,m=15        L(m*inf) on y^q + y = x^(q+1)
  norm-trace:q=2,r=3,m=20   the same on other curves
  suzuki:q=8,m=26  ree:q=3,m=20  gk:q=2,m=100  tower:q=2,level=4,m=12
  rs:q=256,n=255,k=223      polynomials of degree below k at 1, a, a^2, ...
  rs:q=256,n=26,k=16,b=0    the cyclic code with first root b, shortened to n
  bch:q=2,n=255,d=17        the BCH code of designed distance d; or k=, or t=; length= shortens
  goppa:q=2,m=8,t=10        a Goppa code with support in GF(q^m); also n=, seed=, or g= for t

Every family takes modulus=. The curves take dual=true, or improved=D in place of m;
rs and bch take primitive=, step= and order=low|high.
In info and simulate, a range such as m=10..20 names one code for each value.";

pub(crate) const DECODER_HELP: &str = "The decoder, as NAME or NAME:key=value,...

  auto                       the default: the fastest way to half the distance, for each word
  berlekamp-massey, euclid   Reed-Solomon and BCH syndrome decoding
  sakata                     Berlekamp-Massey-Sakata with majority voting
  voting                     module minimisation, then majority voting
  division                   the Hermitian key equation; also test=quick
  basic, modified, extended  the error-locator algorithms
  power:s=2,l=3              Power decoding, with multiplicity s (1 by default) and l powers
  sudan:l=2                  list decoding with multiplicity one
  gs:s=2,l=4                 Guruswami-Sudan, with multiplicity s and list size l
  covering:radius=17         list decoding by unique decodings with positions erased
  kv:l=5                     Koetter-Vardy, on soft words
  gmd, chase:bits=4          Forney's and Chase's decoders, on soft words";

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
    #[command(flatten)]
    Simulation(simulate::Command),
    /// Show a curve's genus, places, invariants and Riemann-Roch spaces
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

impl CodeArgument {
    pub(crate) fn build(&self) -> Result<AnyCode> {
        let spec = CodeSpec::load(&self.code)?;
        Ok(with_clock("building the code", || AnyCode::new(&spec))?)
    }
}

#[derive(Args)]
pub(crate) struct Tuning {
    /// For gs, sudan, power, voting and kv: auto, mulders-storjohann, demand-driven, alekhnovich, gjv or zhou-labahn
    #[arg(long, value_name = "NAME")]
    pub(crate) reducer: Option<String>,
    /// The number of threads [default: all that are available]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    pub(crate) threads: Option<usize>,
}
