//! A file that one process at a time replaces, always as a whole.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::error::SimulationError;

#[derive(Debug)]
pub(super) struct LockedFile {
    /// As the user gave it.
    name: PathBuf,
    /// Renaming onto a symbolic link would replace the link, so this is what it points to.
    target: PathBuf,
    /// The system releases it however the process ends.
    _lock: File,
}

impl LockedFile {
    pub(super) fn take(name: &Path) -> Result<Self, SimulationError> {
        let occupied = |reason: &str| occupied(name, reason.to_owned());
        let io_error = |error| SimulationError::Io { path: name.to_owned(), error };
        if fs::metadata(name).is_ok_and(|metadata| !metadata.is_file()) {
            return Err(occupied("it is not a regular file"));
        }
        let target =
            if name.is_symlink() { fs::canonicalize(name).map_err(io_error)? } else { name.into() };
        let lock = File::create(beside(&target, "lock")).map_err(io_error)?;
        // Some cluster file systems have no locks, and that is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(occupied("another process is writing it; each shard needs its own file"));
        }
        Ok(Self { name: name.to_owned(), target, _lock: lock })
    }

    /// What the file holds, unless it is empty or absent.
    pub(super) fn contents(&self) -> Result<Option<BufReader<File>>, SimulationError> {
        match File::open(&self.target).and_then(|file| Ok((file.metadata()?.len(), file))) {
            Ok((length, file)) => Ok((length > 0).then(|| BufReader::new(file))),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(self.io_error(error)),
        }
    }

    /// Writes a draft and renames it, so that a fault leaves the file as it was.
    pub(super) fn replace(
        &self,
        write: &dyn Fn(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), SimulationError> {
        let draft = beside(&self.target, "draft");
        let replace = || {
            let mut file = BufWriter::new(File::create(&draft)?);
            write(&mut file)?;
            file.into_inner()?.sync_all()?;
            fs::rename(&draft, &self.target)
        };
        replace().map_err(|error| {
            let _ = fs::remove_file(&draft);
            self.io_error(error)
        })
    }

    pub(super) fn remove(&self) {
        let _ = fs::remove_file(&self.target);
    }

    pub(super) fn occupied(&self, reason: String) -> SimulationError {
        occupied(&self.name, reason)
    }

    fn io_error(&self, error: io::Error) -> SimulationError {
        SimulationError::Io { path: self.name.clone(), error }
    }
}

impl Drop for LockedFile {
    fn drop(&mut self) {
        let _ = fs::remove_file(beside(&self.target, "lock"));
    }
}

fn occupied(path: &Path, reason: String) -> SimulationError {
    SimulationError::Occupied { path: path.to_owned(), reason }
}

/// A hidden file next to `path`, which a pattern such as `run-*` does not match.
fn beside(path: &Path, purpose: &str) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    path.with_file_name(format!(".{name}.agcodes-{purpose}"))
}
