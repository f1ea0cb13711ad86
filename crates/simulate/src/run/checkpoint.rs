//! A run's file, which at every moment holds its whole results so far.

use std::io::BufRead;
use std::path::Path;
use std::time::{Duration, Instant};

use super::file::LockedFile;
use crate::error::SimulationError;
use crate::report::Results;
use crate::report::merge::Merger;

/// Saves come after a fiftieth of the time so far, within these bounds, which spares a cluster's
/// file system and still costs a killed run little. The trials under way must end first, so with
/// half a minute here, saves are at most a minute or one trial apart.
const SHORTEST_WAIT: Duration = Duration::from_millis(500);
pub(super) const LONGEST_WAIT: Duration = Duration::from_secs(30);

pub(super) struct Checkpoint {
    file: LockedFile,
    is_new: bool,
    opened: Instant,
    saved: Instant,
}

impl Checkpoint {
    /// Takes `path` for the run of `results`, and moves any saved counts into them.
    pub(super) fn open(path: &Path, results: &mut Results) -> Result<Self, SimulationError> {
        let (file, now) = (LockedFile::take(path)?, Instant::now());
        let contents = file.contents()?;
        let mut checkpoint = Self { file, is_new: contents.is_none(), opened: now, saved: now };
        match contents {
            None => checkpoint.save(results)?,
            Some(mut contents) => {
                let saved = resume(&mut contents, results);
                *results = saved.map_err(|reason| checkpoint.file.occupied(reason))?;
            }
        }
        Ok(checkpoint)
    }

    pub(super) fn since_save(&self) -> Duration {
        self.saved.elapsed()
    }

    pub(super) fn save_if_due(&mut self, results: &Results) -> Result<(), SimulationError> {
        if is_due(self.opened.elapsed(), self.since_save()) { self.save(results) } else { Ok(()) }
    }

    pub(super) fn save(&mut self, results: &Results) -> Result<(), SimulationError> {
        self.file.replace(&|file| file.write_all(results.to_json_lines().as_bytes()))?;
        self.saved = Instant::now();
        Ok(())
    }

    /// Keeps the trials of a run that a decoder's error ends. Without any, it leaves no new file in
    /// the way of the corrected command.
    pub(super) fn abandon(mut self, results: &Results) {
        let mut rows = results.reports().iter().flat_map(|report| report.rows());
        if self.is_new && rows.all(|row| row.tally().trials() == 0) {
            self.file.remove();
        } else {
            // The decoder's error is the one to report.
            let _ = self.save(results);
        }
    }
}

pub(super) fn is_due(since_start: Duration, since_save: Duration) -> bool {
    since_save >= (since_start / 50).clamp(SHORTEST_WAIT, LONGEST_WAIT)
}

/// The saved results, if they are those of the `wanted` run, or else what the file holds.
fn resume(file: &mut dyn BufRead, wanted: &Results) -> Result<Results, String> {
    let mut merger = Merger::new();
    let saved = merger.read("the file", file).and_then(|()| merger.into_shard());
    let saved = saved.map_err(|error| match error {
        SimulationError::Format { line, reason, .. } => format!("line {line}: {reason}"),
        other => other.to_string(),
    })?;
    let (found, expected) = (saved.reports.len(), wanted.reports.len());
    if found != expected {
        let noun = if found == 1 { "code" } else { "codes" };
        return Err(format!("it holds another run, with {found} {noun} instead of {expected}"));
    }
    for (saved, wanted) in saved.reports.iter().zip(&wanted.reports) {
        if saved.definition != wanted.definition {
            let difference = saved.definition.difference(&wanted.definition);
            return Err(format!("it holds another run, with {difference}"));
        }
        if saved.shard != wanted.shard {
            return Err(format!(
                "it holds shard {}, not {}; each shard needs its own file",
                saved.shard, wanted.shard
            ));
        }
    }
    Ok(saved)
}
