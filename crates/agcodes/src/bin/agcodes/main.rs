//! The `agcodes` command.

mod arguments;
mod curve;
mod decode;
mod facts;
mod info;
mod output;
mod progress;
mod simulate;
mod stream;
mod sweep;
mod transmit;

use std::process::ExitCode;

use agcodes::curve::{Progress, watch_progress};
use clap::{CommandFactory, Parser};

use crate::arguments::{Arguments, Command};
use crate::output::{ClosedPipe, print, report};
use crate::progress::PatientBar;

/// Every fault ends as one line for the user, so only its message matters.
type Fault = Box<dyn std::error::Error + Send + Sync>;
type Result<T> = std::result::Result<T, Fault>;

/// How the command ended. Where several apply, the last of them wins.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    #[default]
    Done = 0,
    NoCandidate = 1,
    BadInput = 2,
    Interrupted = 130,
}

fn main() -> ExitCode {
    let (command, bar) = (Arguments::parse().command, PatientBar::new());
    let show = move |progress: Progress| {
        bar.show(progress.task, (progress.done + 1) as f64 / (progress.total + 1) as f64);
    };
    let status = watch_progress(show, || run(command)).unwrap_or_else(|fault| {
        if fault.is::<ClosedPipe>() {
            return Status::Done;
        }
        report("error", &fault);
        Status::BadInput
    });
    ExitCode::from(status as u8)
}

fn run(command: Command) -> Result<Status> {
    match command {
        Command::Info(arguments) => info::run(&arguments),
        Command::Encode(arguments) => transmit::encode(&arguments),
        Command::Corrupt(arguments) => transmit::corrupt(&arguments),
        Command::Decode(arguments) => decode::run(&arguments),
        Command::Simulation(command) => simulate::run(&command),
        Command::Curve(arguments) => curve::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "agcodes", &mut script);
            print(&String::from_utf8(script)?).map(|()| Status::Done)
        }
    }
}
