//! A run's file, which at every moment holds a whole report.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufReader, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::error::SimulationError;
use crate::merge::Merger;
use crate::report::Report;

/// Saves come after a fiftieth of the time so far, within these bounds, which spares a cluster's
/// file system and still costs a killed run little.
const SHORTEST_WAIT: Duration = Duration::from_millis(500);
const LONGEST_WAIT: Duration = Duration::from_secs(60);

pub(crate) struct Checkpoint {
    path: PathBuf,
    /// Held while the run lasts. The system releases it however the process ends.
    _lock: File,
    opened: Instant,
    saved: Instant,
}

impl Checkpoint {
    /// Takes `path` for the run of `report`, and moves any saved counts into it.
    pub(crate) fn open(path: PathBuf, report: &mut Report) -> Result<Self, SimulationError> {
        let occupied = |reason: String| SimulationError::Occupied { path: path.clone(), reason };
        let io_error = |error| SimulationError::Io { path: path.clone(), error };
        if fs::metadata(&path).is_ok_and(|metadata| !metadata.is_file()) {
            return Err(occupied("it is not a regular file".to_owned()));
        }
        // Renaming onto a symbolic link would replace the link and not its target.
        let target = if path.is_symlink() {
            fs::canonicalize(&path).map_err(io_error)?
        } else {
            path.clone()
        };
        let lock = File::create(beside(&target, "lock")).map_err(io_error)?;
        // Some cluster file systems have no locks, and that is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(occupied(
                "another process is writing it; each shard needs its own file".to_owned(),
            ));
        }
        let mut checkpoint =
            Self { path: target, _lock: lock, opened: Instant::now(), saved: Instant::now() };
        match File::open(&checkpoint.path) {
            Ok(file) if file.metadata().map_err(io_error)?.len() > 0 => {
                *report = resume(file, report).map_err(occupied)?;
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(io_error(error)),
            _ => checkpoint.save(report)?,
        }
        Ok(checkpoint)
    }

    pub(crate) fn save_if_due(&mut self, report: &Report) -> Result<(), SimulationError> {
        let wait = (self.opened.elapsed() / 50).clamp(SHORTEST_WAIT, LONGEST_WAIT);
        if self.saved.elapsed() < wait { Ok(()) } else { self.save(report) }
    }

    pub(crate) fn save(&mut self, report: &Report) -> Result<(), SimulationError> {
        let draft = beside(&self.path, "draft");
        let replace = || {
            let mut file = File::create(&draft)?;
            file.write_all(report.to_json_lines().as_bytes())?;
            file.sync_all()?;
            fs::rename(&draft, &self.path)
        };
        replace().map_err(|error| {
            let _ = fs::remove_file(&draft);
            SimulationError::Io { path: self.path.clone(), error }
        })?;
        self.saved = Instant::now();
        Ok(())
    }
}

impl Drop for Checkpoint {
    fn drop(&mut self) {
        let _ = fs::remove_file(beside(&self.path, "lock"));
    }
}

/// A hidden file next to `path`, which a pattern such as `run-*` does not match.
fn beside(path: &Path, purpose: &str) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    path.with_file_name(format!(".{name}.agcodes-{purpose}"))
}

/// The saved report, if it is that of the `wanted` run, or else what the file holds.
fn resume(file: File, wanted: &Report) -> Result<Report, String> {
    let mut merger = Merger::new();
    let saved = merger
        .read("the file", &mut BufReader::new(file))
        .and_then(|()| merger.into_only_shard())
        .map_err(|error| match error {
            SimulationError::Format { line, reason, .. } => format!("line {line}: {reason}"),
            other => other.to_string(),
        })?;
    if saved.definition != wanted.definition {
        return Err(format!(
            "it holds another run, with {}",
            saved.definition.difference(&wanted.definition)
        ));
    }
    if saved.shard != wanted.shard {
        return Err(format!(
            "it holds shard {}, not {}; each shard needs its own file",
            saved.shard, wanted.shard
        ));
    }
    Ok(saved)
}
