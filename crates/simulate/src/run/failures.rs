//! Word files of unsuccessful trials.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use super::comparison::Comparison;
use super::file::LockedFile;
use super::trials::{Trials, Words};
use crate::error::{SimulationError, require};
use crate::report::shard::Shard;
use crate::report::{Report, Results};

const HEADING: &str = "# Unsuccessful trials of ";
/// In a file's name, this stands for the index of the code.
const CODE: &str = "{code}";
/// Above the longest comment that names a code or a trial.
const MAX_COMMENT_BYTES: u64 = 64 << 20;

/// By the index of the setting and the number of the trial, a bit for each decoder that missed it.
type Missed = BTreeMap<(usize, u64), u64>;

/// The word files for a run's [remembered](crate::Row::failed_trials) unsuccessful trials, one for
/// each code. Comments say what was sent, and which decoders missed it.
///
/// No word is ever lost from such a file. It is taken only if this shard of this run could have
/// written all that it holds, those words are kept, and it is replaced atomically.
pub struct FailureFiles<'a> {
    files: Vec<(&'a dyn Trials, Destination, Missed)>,
}

enum Destination {
    File(LockedFile),
    /// A pipe or a device, which holds nothing to lose.
    Stream(PathBuf),
}

impl std::fmt::Debug for FailureFiles<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("FailureFiles").finish_non_exhaustive()
    }
}

impl<'a> FailureFiles<'a> {
    /// Takes the files before the run begins. `{code}` in `path` stands for the index of each code,
    /// from 0.
    ///
    /// # Errors
    /// A file holds anything else or is in use, or several codes would share one.
    pub fn open(
        path: &Path,
        comparison: &'a Comparison<'_>,
        shard: Shard,
    ) -> Result<Self, SimulationError> {
        let pattern = path.to_str().filter(|text| text.contains(CODE));
        require(pattern.is_some() || comparison.runs.len() == 1, || {
            format!("each code needs its own file of failures: put {CODE} in {}", path.display())
        })?;
        let mut files = Vec::new();
        for (index, trials) in comparison.runs.iter().enumerate() {
            let trials: &dyn Trials = &**trials;
            trials.plan().definition.validate()?;
            let path =
                pattern.map_or(path.into(), |text| text.replace(CODE, &index.to_string()).into());
            if fs::metadata(&path).is_ok_and(|kind| !kind.is_file() && !kind.is_dir()) {
                files.push((trials, Destination::Stream(path), Missed::new()));
                continue;
            }
            let file = LockedFile::take(&path)?;
            let missed = match file.contents()? {
                None => Missed::new(),
                Some(mut text) => {
                    read(&mut text, trials, shard).map_err(|why| file.occupied(why))?
                }
            };
            files.push((trials, Destination::File(file), missed));
        }
        Ok(Self { files })
    }

    /// Writes the files, given what the run returned.
    ///
    /// # Errors
    /// A file cannot be written, and stays as it was.
    ///
    /// # Panics
    /// If the results are those of other decoders or channels.
    pub fn save(self, results: &Results) -> Result<(), SimulationError> {
        let mut outcome = Ok(());
        for ((trials, destination, mut missed), report) in
            self.files.into_iter().zip(results.reports())
        {
            add_failures(&mut missed, report, trials);
            let write = |file: &mut dyn Write| write(file, trials, &missed);
            outcome = outcome.and(match destination {
                Destination::File(file) => file.replace(&write),
                Destination::Stream(path) => File::create(&path)
                    .map(BufWriter::new)
                    .and_then(|mut stream| write(&mut stream).and(stream.flush()))
                    .map_err(|error| SimulationError::Io { path, error }),
            });
        }
        outcome
    }
}

fn add_failures(missed: &mut Missed, report: &Report, trials: &dyn Trials) {
    let (own, run) = (&report.definition, &trials.plan().definition);
    assert!(own.decoders == run.decoders && own.channels == run.channels, "results of another run");
    for (setting, rows) in report.by_setting().enumerate() {
        for (decoder, row) in rows.iter().enumerate() {
            for &trial in row.failed_trials() {
                *missed.entry((setting, trial)).or_default() |= 1 << decoder;
            }
        }
    }
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn write(file: &mut dyn Write, trials: &dyn Trials, missed: &Missed) -> io::Result<()> {
    let definition = &trials.plan().definition;
    writeln!(file, "{HEADING}{}", one_line(&definition.code))?;
    for (&(setting, trial), &decoders) in missed {
        let names =
            definition.decoders.iter().enumerate().filter(|(bit, _)| decoders >> bit & 1 == 1);
        let names: Vec<_> = names.map(|(_, name)| name.as_str()).collect();
        let (channel, names) = (&definition.channels[setting], names.join(" and "));
        writeln!(
            file,
            "\n{}",
            one_line(&format!("# {channel}, trial {trial}, missed by {names}"))
        )?;
        let words = trials.words(setting, trial).map_err(io::Error::other)?;
        file.write_all(lines(&words, definition.n).as_bytes())?;
    }
    Ok(())
}

/// The sent rows as comments, and then the received ones: as ratios if they have them.
fn lines(words: &Words, length: usize) -> String {
    let mut cells: Vec<_> = words.sent.iter().map(u64::to_string).collect();
    let mut text = String::new();
    for row in cells.chunks(length.max(1)) {
        text += &format!("# sent {}\n", row.join(" "));
    }
    if let Some(ratios) = &words.ratios {
        cells = ratios.iter().map(f64::to_string).collect();
    } else {
        cells = words.received.iter().map(u64::to_string).collect();
        for &index in &words.erased {
            cells[index] = "?".to_owned();
        }
    }
    for row in cells.chunks((cells.len() / words.depth).max(1)) {
        text += &row.join(" ");
        text.push('\n');
    }
    text
}

/// The trials in a file, if writing them again gives the same words.
fn read(file: &mut dyn BufRead, trials: &dyn Trials, shard: Shard) -> Result<Missed, String> {
    let definition = &trials.plan().definition;
    let next_line = |file: &mut dyn BufRead| {
        let mut line = Vec::new();
        file.take(MAX_COMMENT_BYTES).read_until(b'\n', &mut line).map_err(|why| why.to_string())?;
        Ok::<_, String>(String::from_utf8_lossy(&line).into_owned())
    };
    let something_else = || "it holds something else, which would be lost".to_owned();
    let another_run = |why: String| format!("it holds the failures of another run, with {why}");
    let heading = next_line(file)?;
    let code = heading.strip_prefix(HEADING).ok_or_else(something_else)?.trim_end_matches('\n');
    let settings: Vec<_> =
        definition.channels.iter().map(|own| one_line(&own.to_string())).collect();
    let mut missed = Missed::new();
    loop {
        let line = next_line(file)?;
        match line.as_str() {
            "" => return Ok(missed),
            "\n" => continue,
            _ if code != one_line(&definition.code) => {
                return Err(another_run(format!("the code {code:.100}")));
            }
            _ => {}
        }
        let (setting, trial, names) = parse_comment(&line).ok_or_else(something_else)?;
        let setting = (settings.iter().position(|own| own == setting))
            .ok_or_else(|| another_run(format!("the channel {setting:.100}")))?;
        let decoders = decoder_bits(names, &definition.decoders)
            .ok_or_else(|| another_run(format!("the decoder {names:.100}")))?;
        if trial % shard.count() != shard.index() {
            return Err(format!(
                "it holds trial {trial}, which is not of shard {shard}; each shard needs its own file"
            ));
        }
        let expected =
            lines(&trials.words(setting, trial).map_err(|why| why.to_string())?, definition.n);
        let mut found = vec![0; expected.len()];
        if file.read_exact(&mut found).is_err() || found != expected.as_bytes() {
            return Err(another_run(format!("other words in trial {trial}, as from another seed")));
        }
        *missed.entry((setting, trial)).or_default() |= decoders;
    }
}

/// The setting, the trial and the decoders of the comment that heads a word.
fn parse_comment(line: &str) -> Option<(&str, u64, &str)> {
    let (setting, rest) = line.strip_prefix("# ")?.strip_suffix('\n')?.split_once(", trial ")?;
    let (trial, names) = rest.split_once(", missed by ")?;
    Some((setting, trial.parse().ok()?, names))
}

/// The bits of the decoders in "a and b", whose names may hold "and" themselves.
fn decoder_bits(names: &str, decoders: &[String]) -> Option<u64> {
    let (names, mut bits) = (format!("{names} and "), 0);
    let mut rest = names.as_str();
    while !rest.is_empty() {
        let after = |(bit, name): (usize, &String)| {
            Some((bit, rest.strip_prefix(&one_line(name))?.strip_prefix(" and ")?))
        };
        let (bit, after) =
            decoders.iter().enumerate().filter_map(after).min_by_key(|at| at.1.len())?;
        (bits, rest) = (bits | 1 << bit, after);
    }
    Some(bits)
}
