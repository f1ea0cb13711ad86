//! Reading shards back, and adding them up.

use std::collections::BTreeMap;
use std::io::{BufRead, Read};

use crate::definition::Definition;
use crate::error::SimulationError;
use crate::json::Line;
use crate::report::{Counts, Report, Row};
use crate::shard::Shard;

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
    definition: Option<Definition>,
    shards: BTreeMap<Shard, Vec<Entry>>,
}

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
        let shard = entry.line.shard.parse::<Shard>().map_err(|error| error.to_string())?;
        let id = &entry.line.run;
        let index = self.runs.iter().position(|run| run.id == *id).unwrap_or_else(|| {
            self.runs.push(Run { id: id.clone(), definition: None, shards: BTreeMap::new() });
            self.runs.len() - 1
        });
        if let Some(definition) = entry.line.definition.take() {
            if definition.id() != *id {
                return Err("the definition of the run has been altered".to_owned());
            }
            definition.validate().map_err(|error| error.to_string())?;
            self.runs[index].definition = Some(definition);
        }
        self.runs[index].shards.entry(shard).or_default().push(entry);
        Ok(())
    }

    /// The counts of the undivided run.
    ///
    /// # Errors
    /// Shards that are missing, repeated, unfinished or of another run, each one named.
    pub fn finish(self) -> Result<Report, SimulationError> {
        let shards = self.into_shards()?;
        let count = shards[0].1.shard.count();
        let is_missing =
            |index: &u64| shards.binary_search_by_key(index, |(_, own)| own.shard.index()).is_err();
        let missing = (0..count).filter(is_missing).map(|index| format!("{index}/{count}"));
        let unfinished = shards
            .iter()
            .filter(|(_, report)| !report.is_complete())
            .map(|(origin, report)| format!("{} ({origin})", report.shard));
        let faults: Vec<_> = [list("missing", missing), list("unfinished", unfinished)]
            .into_iter()
            .flatten()
            .collect();
        if !faults.is_empty() {
            return Err(SimulationError::Shards(faults.join("; ")));
        }
        Ok(sum(&shards, true))
    }

    /// The counts so far, of whichever shards were read. Such a report is for looking at: its
    /// trials are not the run's first ones, so it must not serve as a checkpoint.
    ///
    /// # Errors
    /// Shards that are repeated or of another run.
    pub fn finish_partial(self) -> Result<Report, SimulationError> {
        let shards = self.into_shards()?;
        let is_whole = shards.len() as u64 == shards[0].1.shard.count()
            && shards.iter().all(|(_, report)| report.is_complete());
        let mut report = sum(&shards, is_whole);
        if !is_whole {
            // Another definition keeps the run itself from ever resuming from these counts.
            report.definition.note =
                format!("{} (partial merge)", report.definition.note).trim().to_owned();
        }
        Ok(report)
    }

    pub(crate) fn into_only_shard(self) -> Result<Report, SimulationError> {
        match <[_; 1]>::try_from(self.into_shards()?) {
            Ok([(_, report)]) => Ok(report),
            Err(shards) => {
                Err(SimulationError::Shards(format!("it holds {} shards", shards.len())))
            }
        }
    }

    /// The shards of the one run that was read, by index, each with its origin. There is at least one.
    fn into_shards(mut self) -> Result<Vec<(String, Report)>, SimulationError> {
        let fault = SimulationError::Shards;
        // The run with the most shards is the one meant, and among equals the first.
        self.runs.sort_by_key(|run| std::cmp::Reverse(run.shards.len()));
        let mut runs = self.runs.into_iter();
        let run = runs.next().ok_or_else(|| fault("there are no results to merge".to_owned()))?;
        let label =
            |(shard, entries): (&Shard, &Vec<Entry>)| format!("{shard} ({})", entries[0].origin);
        let Some(definition) = run.definition else {
            let shard: String = run.shards.iter().take(1).map(label).collect();
            return Err(fault(format!(
                "shard {shard} lacks its first line, which defines the run"
            )));
        };
        let mut foreign = Vec::new();
        for other in runs {
            let difference = other
                .definition
                .map_or("no definition".to_owned(), |own| own.difference(&definition));
            foreign.extend(
                other.shards.iter().map(|shard| format!("{} has {difference}", label(shard))),
            );
        }
        let mut splits = BTreeMap::<u64, usize>::new();
        run.shards.keys().for_each(|shard| *splits.entry(shard.count()).or_default() += 1);
        let count =
            splits.into_iter().max_by_key(|&(_, shards)| shards).map_or(1, |(count, _)| count);
        let other_splits = run.shards.iter().filter(|(shard, _)| shard.count() != count);
        foreign.extend(
            other_splits.map(|shard| format!("{} is not one of {count} shards", label(shard))),
        );
        let repeated = run.shards.iter().filter_map(|(shard, entries)| {
            let mut seen = BTreeMap::new();
            entries.iter().find_map(|entry| {
                let earlier =
                    seen.insert((&entry.line.channel, &entry.line.decoder), &entry.origin)?;
                Some(format!("{shard} ({earlier} and {})", entry.origin))
            })
        });
        let faults: Vec<_> = [list("foreign", foreign.into_iter()), list("repeated", repeated)]
            .into_iter()
            .flatten()
            .collect();
        if !faults.is_empty() {
            return Err(fault(faults.join("; ")));
        }
        let assemble = |(shard, entries): (Shard, Vec<Entry>)| {
            Ok((entries[0].origin.clone(), assemble(&definition, shard, entries)?))
        };
        run.shards.into_iter().map(assemble).collect()
    }
}

/// "missing shards 1/4, 2/4", or `None` if there are none.
fn list(kind: &str, mut shards: impl Iterator<Item = String>) -> Option<String> {
    let listed: Vec<_> = shards.by_ref().take(LISTED).collect();
    let rest = match shards.count() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    let noun = if listed.len() == 1 { "shard" } else { "shards" };
    (!listed.is_empty()).then(|| format!("{kind} {noun} {}{rest}", listed.join(", ")))
}

/// One shard's report from its lines, checked so that later sums and indices are safe.
fn assemble(
    definition: &Definition,
    shard: Shard,
    entries: Vec<Entry>,
) -> Result<Report, SimulationError> {
    let origin = entries[0].origin.clone();
    let mut entries: BTreeMap<_, _> = entries
        .into_iter()
        .map(|entry| ((entry.line.channel.clone(), entry.line.decoder.clone()), entry))
        .collect();
    let mut report = Report { definition: definition.clone(), shard, rows: Vec::new() };
    let (stages, decoders) = (definition.stages(), definition.decoders.len());
    for setting in &definition.channels {
        let mut trials = None;
        for decoder in &definition.decoders {
            let Some(Entry { origin, number, line }) =
                entries.remove(&(setting.to_string(), decoder.clone()))
            else {
                let message =
                    format!("shard {shard} ({origin}) lacks the line of {decoder} at {setting}");
                return Err(SimulationError::Shards(message));
            };
            let row = line.into_row(setting.clone());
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
            report.rows.push(row);
        }
    }
    match entries.into_values().next() {
        None => Ok(report),
        Some(Entry { origin, number, line }) => {
            let reason = format!("the run has no {} at {}", line.decoder, line.channel);
            Err(SimulationError::Format { origin, line: number, reason })
        }
    }
}

/// The total of `shards`; if they are the whole run, cut back to where it would have stopped.
fn sum(shards: &[(String, Report)], is_whole: bool) -> Report {
    let first = &shards[0].1;
    let (decoders, kept) = (first.definition.decoders.len(), first.definition.kept_failures);
    let stages = first.definition.stages();
    let total = |index: usize, stage: Option<usize>| {
        let mut total = Counts::new(decoders);
        for row in shards.iter().map(|(_, report)| &report.rows[index]) {
            let Some(stage) = stage else {
                total.add(&row.counts, kept);
                continue;
            };
            let tally = row.stages[stage].clone();
            let failed_trials = row
                .failed_trials()
                .iter()
                .copied()
                .filter(|&trial| trial < stages[stage])
                .collect();
            let seconds = row.decode_seconds() * tally.trials() as f64;
            total.add(&Counts { tally, seconds, failed_trials }, kept);
        }
        total
    };
    let mut rows = Vec::new();
    for start in (0..first.rows.len()).step_by(decoders) {
        let totals =
            |stage| (start..start + decoders).map(|index| total(index, stage)).collect::<Vec<_>>();
        let common_stages =
            shards.iter().map(|(_, report)| report.rows[start].stages.len()).min().unwrap_or(0);
        let counts = (0..if is_whole { common_stages } else { 0 })
            .map(|stage| totals(Some(stage)))
            .find(|counts| first.has_enough_failures(counts.iter().map(|counts| &counts.tally)))
            .unwrap_or_else(|| totals(None));
        rows.extend(counts.into_iter().zip(start..).map(|(counts, index)| {
            let setup_seconds: f64 =
                shards.iter().map(|(_, report)| report.rows[index].setup_seconds).sum();
            let setup_seconds = setup_seconds / shards.len() as f64;
            Row { counts, setup_seconds, stages: Vec::new(), ..first.rows[index].clone() }
        }));
    }
    Report { definition: first.definition.clone(), shard: Shard::WHOLE, rows }
}
