//! What can go wrong in a simulation.

use std::io;
use std::path::PathBuf;

use agcodes_codes::CodeError;
use agcodes_decoders::DecoderError;

/// Why a simulation could not be run, resumed or merged.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SimulationError {
    /// A parameter is missing, repeated or out of range.
    #[error("{0}")]
    Parameter(String),
    /// An implementation of [`Channel`](crate::Channel) breaks one of its laws.
    #[error("a law of channels is broken: {0}")]
    BrokenLaw(String),
    /// The code could not encode a message.
    #[error(transparent)]
    Code(#[from] CodeError),
    /// A channel could not put its word together.
    #[error(transparent)]
    Word(#[from] DecoderError),
    /// A decoder returned an error, as distinct from failing to decode.
    #[error("{decoder} stopped on trial {trial} at {setting}: {error}")]
    #[non_exhaustive]
    Decoder {
        /// The decoder's name.
        decoder: String,
        /// The channel's setting.
        setting: String,
        /// The number of the trial.
        trial: u64,
        /// What the decoder reported.
        error: Box<DecoderError>,
    },
    /// A file could not be read or written. What it held is intact.
    #[error("{}: {error}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system reported.
        error: io::Error,
    },
    /// A file to be written holds something other than this run, and was left alone.
    #[error("{} is left as it is: {reason}", path.display())]
    #[non_exhaustive]
    Occupied {
        /// The file.
        path: PathBuf,
        /// What is there.
        reason: String,
    },
    /// A line is not one that a simulation wrote.
    #[error("{origin}, line {line}: {reason}")]
    #[non_exhaustive]
    Format {
        /// The name of the file.
        origin: String,
        /// The line, counting from 1.
        line: usize,
        /// What is wrong with it.
        reason: String,
    },
    /// Shards are missing, repeated, unfinished or from another run.
    #[error("{0}")]
    Shards(String),
}

/// `Ok` if `holds`, and otherwise a parameter error.
pub(crate) fn require(
    holds: bool,
    message: impl FnOnce() -> String,
) -> Result<(), SimulationError> {
    if holds { Ok(()) } else { Err(SimulationError::Parameter(message())) }
}
