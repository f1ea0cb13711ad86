//! The `agcodes` command as a function, which the binary and the Python package both call.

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

use std::ffi::OsString;

use crate::curve::{Progress, watch_progress};
use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use self::output::{ClosedPipe, print, report};
use self::progress::PatientBar;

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

/// Runs the command on this process's standard streams, and returns its exit status. The first
/// argument is the program's name.
pub fn run(arguments: Vec<OsString>) -> u8 {
    let command = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments.command,
        Err(usage) => {
            // A reader that has gone away needs no help.
            usage.print().ok();
            return usage.exit_code() as u8;
        }
    };
    let bar = PatientBar::new();
    let show = move |progress: Progress| {
        bar.show(progress.task, (progress.done + 1) as f64 / (progress.total + 1) as f64);
    };
    let status = watch_progress(show, || dispatch(command)).unwrap_or_else(|fault| {
        if fault.is::<ClosedPipe>() {
            return Status::Done;
        }
        report("error", &fault);
        Status::BadInput
    });
    status as u8
}

fn dispatch(command: Command) -> Result<Status> {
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
