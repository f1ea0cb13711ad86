//! Runs of `agcodes simulate`, by this release or an earlier one.

use std::path::Path;
use std::process::Command;

use serde::Deserialize;

use crate::Result;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Simulate {
    /// One code, decoder and channel, separated by spaces. Nine trials in ten must succeed.
    pub(crate) arguments: String,
    pub(crate) trials: u64,
    pub(crate) threads: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Metric {
    /// The CPU time of the whole process, for each trial.
    Trial,
    /// The wall time of the decoder, for each word.
    Word,
    /// The peak of resident memory.
    Memory,
}

#[derive(Clone, Copy)]
pub(crate) struct Usage {
    /// The CPU time of the whole process.
    pub(crate) seconds: f64,
    bytes: f64,
    counts: Counts,
}

#[derive(Clone, Copy, Deserialize)]
struct Counts {
    trials: f64,
    successes: f64,
    decode_seconds: f64,
}

impl Usage {
    pub(crate) fn of(self, metric: Metric) -> f64 {
        match metric {
            Metric::Trial => self.seconds / self.counts.trials,
            Metric::Word => self.counts.decode_seconds,
            Metric::Memory => self.bytes,
        }
    }
}

impl Simulate {
    pub(crate) fn measure(&self, program: &Path) -> Result<Usage> {
        let Self { arguments, trials, threads } = self;
        let arguments =
            format!("simulate {arguments} --trials {trials} --threads {threads} --json");
        // A child of this process would count our own peak of memory too.
        let mut time = Command::new("time");
        time.args(["-f", "%U %S %M"]).arg(program).args(arguments.split(' '));
        let output = time.output().map_err(|error| format!("GNU time: {error}"))?;
        let complaints = String::from_utf8(output.stderr)?;
        let usage: Vec<_> = complaints.split_whitespace().collect();
        let (true, [.., user, system, kilobytes]) = (output.status.success(), &usage[..]) else {
            return Err(format!("{} {arguments}: {complaints}", program.display()).into());
        };
        let counts: Counts = serde_json::from_slice(&output.stdout)?;
        if counts.successes < 0.9 * counts.trials {
            return Err(format!("{arguments}: only {} words were decoded", counts.successes).into());
        }
        let seconds = user.parse::<f64>()? + system.parse::<f64>()?;
        Ok(Usage { seconds, bytes: 1024.0 * kilobytes.parse::<f64>()?, counts })
    }
}
