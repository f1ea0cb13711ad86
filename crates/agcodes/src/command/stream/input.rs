//! Where words come from, and what the user says of their layout.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::dynamic::words::{Notation, ReadOptions};
use crate::simulate::MAX_DEPTH;
use clap::{Args, ValueEnum};

use crate::command::Result;
use crate::command::arguments::CodeArgument;

const LAYOUT: &str = "Layout of the input, where the file does not show it";

#[derive(Args)]
pub(crate) struct Input {
    #[command(flatten)]
    pub(crate) code: CodeArgument,
    /// A file with one word a line [default: standard input]
    pub(crate) file: Option<PathBuf>,
    /// A word is H consecutive lines, whose symbols are hit in whole columns
    #[arg(long, value_name = "H", default_value_t = 1)]
    interleave: i64,
    /// Labels are hexadecimal, with or without 0x
    #[arg(long, help_heading = LAYOUT, conflicts_with = "notation")]
    hex: bool,
    /// How symbols are spelled
    #[arg(long, value_name = "NAME", help_heading = LAYOUT)]
    notation: Option<NotationName>,
    /// The first row names the columns
    #[arg(long, help_heading = LAYOUT, overrides_with = "no_header")]
    header: bool,
    /// The first row is a word
    #[arg(long, help_heading = LAYOUT)]
    no_header: bool,
    /// The first column numbers or names the rows
    #[arg(long, help_heading = LAYOUT, overrides_with = "no_index")]
    index: bool,
    /// The first column holds symbols
    #[arg(long, help_heading = LAYOUT)]
    no_index: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum NotationName {
    /// Digits are decimal labels, however they are padded
    Decimal,
    /// The same as --hex
    Hex,
    /// z2 is the square of the generator
    Gap,
    /// z2 generates the subfield of degree 2
    Sage,
}

impl Input {
    /// The number of lines in a word.
    pub(crate) fn depth(&self) -> Result<usize> {
        match usize::try_from(self.interleave) {
            Ok(depth @ 1..=MAX_DEPTH) => Ok(depth),
            _ => {
                Err(format!("--interleave runs from 1 to {MAX_DEPTH}, not {}", self.interleave)
                    .into())
            }
        }
    }

    pub(super) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.header = (self.header || self.no_header).then_some(self.header);
        options.index = (self.index || self.no_index).then_some(self.index);
        options.notation = match self.notation {
            None => self.hex.then_some(Notation::Hexadecimal),
            Some(NotationName::Decimal) => Some(Notation::Decimal),
            Some(NotationName::Hex) => Some(Notation::Hexadecimal),
            Some(NotationName::Gap) => Some(Notation::Gap),
            Some(NotationName::Sage) => Some(Notation::Sage),
        };
        options
    }
}

/// The named file, or standard input for `-` or no name; and what messages call it.
pub(crate) fn open(file: Option<&Path>) -> Result<(String, Box<dyn Read + Send>)> {
    let (origin, input, is_written): (_, Box<dyn Read + Send>, _) =
        match file.filter(|&path| path != Path::new("-")) {
            None => ("standard input".to_owned(), Box::new(io::stdin()), is_output(&io::stdin())),
            Some(path) => {
                let origin = path.display().to_string();
                let file = File::open(path).map_err(|error| format!("{origin}: {error}"))?;
                let is_written = is_output(&file);
                (origin, Box::new(file), is_written)
            }
        };
    if is_written {
        return Err(
            format!("{origin} is both the input and the output; write to another file").into()
        );
    }
    Ok((origin, input))
}

/// Whether results or messages go to this file, so that the command would read what it writes.
#[cfg(unix)]
fn is_output(input: &dyn std::os::fd::AsFd) -> bool {
    use std::os::unix::fs::MetadataExt;

    let identity = |stream: &dyn std::os::fd::AsFd| {
        let metadata = File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()?;
        metadata.is_file().then(|| (metadata.dev(), metadata.ino()))
    };
    identity(input).is_some_and(|input| {
        [identity(&io::stdout()), identity(&io::stderr())].contains(&Some(input))
    })
}

#[cfg(not(unix))]
fn is_output<T>(_: &T) -> bool {
    false
}
