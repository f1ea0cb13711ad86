//! Reading shards back, and finding what is missing or foreign among them.

use std::collections::{BTreeMap, HashMap};
use std::io::{BufRead, Read};

use super::definition::Definition;
use super::json::Line;
use super::shard::Shard;
use super::sum::sum;
use super::{Part, Report, Results, Row};
use crate::error::SimulationError;

/// Above the longest line that a run within the limits writes.
const MAX_LINE_BYTES: u64 = 64 << 20;
/// A message lists this many faults of a kind, and counts the rest.
const LISTED: usize = 8;

/// Joins the shards of a run into the report that the undivided run would have given.
///
/// Lines may come in any order and from any number of files, as when `mpirun` interleaves them.
/// A single unsharded report passes through unchanged, so this is also how a report is read.
#[derive(Debug, Default)]
pub struct Merger {
    /// In order of first appearance.
    runs: Vec<Run>,
}

#[derive(Debug)]
struct Run {
    id: String,
    part: Option<Part>,
    definition: Option<Definition>,
    shards: BTreeMap<Shard, Vec<Entry>>,
}

/// The shards of one code by index, each with its origin. There is at least one.
type Shards = Vec<(String, Report)>;

#[derive(Debug)]
struct Entry {
    origin: String,
    number: usize,
    line: Line,
}

impl Merger {
    /// A merger that has read nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the output of [`Report::to_json_lines`]. Messages call it `origin`.
    ///
    /// # Errors
    /// An unreadable line, a newer format, or no line at all.
    pub fn read(&mut self, origin: &str, input: &mut dyn BufRead) -> Result<(), SimulationError> {
        let mut is_empty = true;
        for number in 1.. {
            let fault = |reason| SimulationError::Format {
                origin: origin.to_owned(),
                line: number,
                reason,
            };
            let mut text = String::new();
            if input
                .take(MAX_LINE_BYTES)
                .read_line(&mut text)
                .map_err(|error| fault(error.to_string()))?
                == 0
            {
                break;
            }
            let text = text.trim_start_matches('\u{feff}').trim();
            if !text.is_empty() && !text.starts_with('#') {
                let line = Line::parse(text).map_err(fault)?;
                self.insert(Entry { origin: origin.to_owned(), number, line }).map_err(fault)?;
                is_empty = false;
            }
        }
        if is_empty {
            Err(SimulationError::Shards(format!("{origin} holds no results")))
        } else {
            Ok(())
        }
    }

    fn insert(&mut self, mut entry: Entry) -> Result<(), String> {
        let (id, part) = (entry.line.run.clone(), entry.line.part.take());
        let known = self.runs.iter().rposition(|run| run.id == id && run.part == part);
        let index = known.unwrap_or_else(|| {
            self.runs.push(Run { id, part, definition: None, shards: BTreeMap::new() });
            self.runs.len() - 1
        });
        let run = &mut self.runs[index];
        if let Some(definition) = entry.line.definition.take() {
            if definition.id() != run.id {
                return Err("the definition of the run has been altered".to_owned());
            }
            definition.validate().map_err(|error| error.to_string())?;
            run.definition = Some(definition);
        }
        run.shards.entry(entry.line.shard).or_default().push(entry);
        Ok(())
    }

    /// The counts of the undivided run of one code.
    ///
    /// # Errors
    /// Those of [`finish_all`](Self::finish_all), and a run of several codes.
    pub fn finish(self) -> Result<Report, SimulationError> {
        only_report(self.finish_all()?)
    }

    /// Like [`finish_all_partial`](Self::finish_all_partial), for a run of one code.
    ///
    /// # Errors
    /// Shards that are repeated or of another run, and a run of several codes.
    pub fn finish_partial(self) -> Result<Report, SimulationError> {
        only_report(self.finish_all_partial()?)
    }

    /// The counts of the undivided run, of any number of codes.
    ///
    /// # Errors
    /// Shards that are missing, repeated, unfinished or of another run, each one named.
    pub fn finish_all(self) -> Result<Results, SimulationError> {
        let codes = self.into_codes()?;
        check_all_codes(&codes)?;
        for shards in &codes {
            let count = shards[0].1.shard.count();
            let is_missing = |index: &u64| {
                shards.binary_search_by_key(index, |(_, own)| own.shard.index()).is_err()
            };
            let mut missing = (0..count).filter(is_missing).map(|index| format!("{index}/{count}"));
            let mut unfinished = shards
                .iter()
                .filter(|(_, report)| !report.is_complete())
                .map(|(origin, report)| format!("{} ({origin})", report.shard));
            refuse([list("missing", &mut missing), list("unfinished", &mut unfinished)])?;
        }
        Ok(Results { reports: codes.iter().map(|shards| sum(shards)).collect() })
    }

    /// The counts so far, of whichever shards were read. Unless they are all, a report is marked
    /// as [partial](Report::is_partial). It is for looking at: its trials are not the run's first
    /// ones, so it cannot serve as a checkpoint.
    ///
    /// # Errors
    /// Shards that are repeated or of another run.
    pub fn finish_all_partial(self) -> Result<Results, SimulationError> {
        Ok(Results { reports: self.into_codes()?.iter().map(|shards| sum(shards)).collect() })
    }

    /// The counts so far of every run that was read, however the runs differ, as for a figure.
    ///
    /// # Errors
    /// Lines that are missing or repeated within a shard.
    pub fn finish_each(self) -> Result<Vec<Report>, SimulationError> {
        let mut reports = Vec::new();
        for run in self.runs {
            let shards = run.assemble()?;
            for split in shards.chunk_by(|a, b| a.1.shard.count() == b.1.shard.count()) {
                reports.push(sum(split));
            }
        }
        Ok(reports)
    }

    /// The one shard that was read, as it was written.
    ///
    /// # Errors
    /// Lines that are missing, or of several runs or shards.
    pub fn into_shard(self) -> Result<Results, SimulationError> {
        let (codes, mut reports) = (self.into_codes()?, Vec::new());
        check_all_codes(&codes)?;
        for mut shards in codes {
            if shards.len() > 1 {
                return Err(SimulationError::Shards(format!("it holds {} shards", shards.len())));
            }
            reports.push(shards.remove(0).1);
        }
        Ok(Results { reports })
    }

    /// The shards of each code of the one run that was read. There is at least one code.
    fn into_codes(self) -> Result<Vec<Shards>, SimulationError> {
        // The run with the most shards is the one meant, and among equals the first.
        let Some(meant) = self.runs.iter().rev().max_by_key(|run| run.shards.len()) else {
            return Err(SimulationError::Shards("there are no results to merge".to_owned()));
        };
        let mut splits = BTreeMap::<u64, usize>::new();
        for shard in meant.shards.keys() {
            *splits.entry(shard.count()).or_default() += 1;
        }
        let count =
            splits.into_iter().max_by_key(|&(_, shards)| shards).map_or(1, |(count, _)| count);
        let (id, part) = (meant.id.clone(), meant.part.clone());
        let mut members: Vec<Option<Run>> = Vec::new();
        members.resize_with(part.as_ref().map_or(1, |part| part.codes), || None);
        let mut others = Vec::new();
        for run in self.runs {
            let index = match (&part, &run.part) {
                (None, None) if run.id == id => Some(0),
                (Some(a), Some(b)) if (&a.id, a.codes) == (&b.id, b.codes) => Some(b.index),
                _ => None,
            };
            match index.filter(|&index| members[index].is_none()) {
                Some(index) => members[index] = Some(run),
                None => others.push(run),
            }
        }
        let members: Vec<Run> = members.into_iter().flatten().collect();
        let definitions = members.iter().map(Run::definition).collect::<Result<Vec<_>, _>>()?;
        let mut foreign = Vec::new();
        let mut note = |fault: String| {
            if !foreign.contains(&fault) || foreign.len() > LISTED {
                foreign.push(fault);
            }
        };
        for other in &others {
            let difference = match &other.definition {
                None => "no definition".to_owned(),
                Some(own) => match definitions.iter().find(|meant| meant.code == own.code) {
                    Some(&meant) if meant == own => "another list of codes".to_owned(),
                    namesake => own.difference(namesake.unwrap_or(&definitions[0])),
                },
            };
            for shard in &other.shards {
                note(format!("{} has {difference}", label(shard)));
            }
        }
        for shard in members.iter().flat_map(|run| &run.shards) {
            if shard.0.count() != count {
                note(format!("{} is not one of {count} shards", label(shard)));
            }
        }
        refuse([list("foreign", &mut foreign.into_iter()), members[0].repeated()])?;
        members.into_iter().map(Run::assemble).collect()
    }
}

impl Run {
    fn definition(&self) -> Result<&Definition, SimulationError> {
        self.definition.as_ref().ok_or_else(|| {
            let shard: String = self.shards.iter().take(1).map(label).collect();
            SimulationError::Shards(format!(
                "shard {shard} lacks its first line, which defines the run"
            ))
        })
    }

    fn repeated(&self) -> Option<String> {
        let mut repeated = self.shards.iter().filter_map(|(shard, entries)| {
            let mut seen = HashMap::new();
            entries.iter().find_map(|entry| {
                let earlier =
                    seen.insert((&entry.line.channel, &entry.line.row.decoder), &entry.origin)?;
                Some(format!("{shard} ({earlier} and {})", entry.origin))
            })
        });
        list("repeated", &mut repeated)
    }

    fn assemble(self) -> Result<Shards, SimulationError> {
        refuse([self.repeated(), None])?;
        let (definition, mut shards) = (self.definition()?.clone(), Vec::new());
        for (shard, entries) in self.shards {
            let (definition, part) = (definition.clone(), self.part.clone());
            let report = Report { definition, shard, rows: Vec::new(), part };
            shards.push((entries[0].origin.clone(), assemble(report, entries)?));
        }
        Ok(shards)
    }
}

fn label((shard, entries): (&Shard, &Vec<Entry>)) -> String {
    format!("{shard} ({})", entries[0].origin)
}

fn only_report(mut results: Results) -> Result<Report, SimulationError> {
    match results.reports.len() {
        1 => Ok(results.reports.remove(0)),
        codes => Err(SimulationError::Shards(format!("the run has {codes} codes, not one"))),
    }
}

fn check_all_codes(codes: &[Shards]) -> Result<(), SimulationError> {
    match &codes[0][0].1.part {
        Some(part) if part.codes > codes.len() => Err(SimulationError::Shards(format!(
            "the run has {} codes, and there are lines of only {}",
            part.codes,
            codes.len()
        ))),
        _ => Ok(()),
    }
}

fn refuse(faults: [Option<String>; 2]) -> Result<(), SimulationError> {
    let faults: Vec<_> = faults.into_iter().flatten().collect();
    if faults.is_empty() { Ok(()) } else { Err(SimulationError::Shards(faults.join("; "))) }
}

/// "missing shards 1/4, 2/4", or `None` if there are none.
fn list(kind: &str, shards: &mut dyn Iterator<Item = String>) -> Option<String> {
    let listed: Vec<_> = shards.take(LISTED).collect();
    let rest = match shards.count() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    let noun = if listed.len() == 1 { "shard" } else { "shards" };
    (!listed.is_empty()).then(|| format!("{kind} {noun} {}{rest}", listed.join(", ")))
}

/// Fills an empty report with one shard's lines, checked so that later sums and indices are safe.
fn assemble(mut report: Report, entries: Vec<Entry>) -> Result<Report, SimulationError> {
    let (origin, shard) = (entries[0].origin.clone(), report.shard);
    let mut lines = HashMap::new();
    for entry in entries {
        lines.insert((entry.line.channel.clone(), entry.line.row.decoder.clone()), entry);
    }
    let definition = report.definition.clone();
    let (stages, decoders) = (definition.stages(), definition.decoders.len());
    for setting in &definition.channels {
        let mut trials = None;
        for decoder in &definition.decoders {
            let Some(Entry { origin, number, line }) =
                lines.remove(&(setting.to_string(), decoder.clone()))
            else {
                let message =
                    format!("shard {shard} ({origin}) lacks the line of {decoder} at {setting}");
                return Err(SimulationError::Shards(message));
            };
            let mut row = Row { setting: setting.clone(), ..line.row };
            let trials = *trials.get_or_insert(row.tally().trials());
            let is_consistent = trials <= shard.share(definition.trials)
                && row.tally().is_consistent(trials, decoders)
                && row.stages.len() == report.stages_passed(trials, &stages)
                && row
                    .stages
                    .iter()
                    .zip(&stages)
                    .all(|(at, &stage)| at.is_consistent(shard.share(stage), decoders));
            if !is_consistent {
                let reason = "the counts do not add up".to_owned();
                return Err(SimulationError::Format { origin, line: number, reason });
            }
            // Bits are counted in characteristic 2 alone, and elsewhere their count stays 0.
            if definition.bits().is_none() {
                for tally in row.stages.iter_mut().chain([&mut row.counts.tally]) {
                    tally.bit_errors = Some(Default::default());
                }
            }
            report.rows.push(row);
        }
    }
    if let Some(Entry { origin, number, line }) = lines.into_values().min_by_key(|at| at.number) {
        let reason = format!("the run has no {} at {}", line.row.decoder, line.channel);
        return Err(SimulationError::Format { origin, line: number, reason });
    }
    report.settle_all();
    Ok(report)
}
