//! The `agcodes` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(agcodes::command::run(std::env::args_os().collect()))
}
