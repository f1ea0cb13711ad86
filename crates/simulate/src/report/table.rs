//! Reports as aligned tables.

use std::{fmt, slice};

use super::estimate::Estimate;
use super::shard::Shard;
use super::tally::Measure;
use super::{Report, Results, Row, parameter_names};

/// Stands for a figure that does not exist, such as a rate without trials.
const ABSENT: &str = "-";

pub(super) fn parameter_cells(row: &Row, names: &[&str]) -> Vec<String> {
    names.iter().map(|name| row.setting().value(name).to_string()).collect()
}

pub(super) fn outcome_cells(row: &Row) -> [String; 4] {
    let tally = row.tally();
    [tally.trials(), tally.successes(), tally.failures(), tally.miscorrections()]
        .map(|count| count.to_string())
}

pub(super) fn largest_list(row: &Row) -> usize {
    row.tally().list_sizes().len().saturating_sub(1)
}

/// A probability with three significant digits.
fn rate(value: f64) -> String {
    match value {
        0.0 => "0".to_owned(),
        ..0.001 => format!("{value:.2e}"),
        _ => format!("{value:.*}", (2.0 - value.log10().floor()) as usize),
    }
}

/// A rate and its interval.
fn estimate_cells(row: &Row, measure: Measure) -> [String; 2] {
    match row.tally().estimate(measure) {
        None => [ABSENT.to_owned(), ABSENT.to_owned()],
        Some(Estimate { rate: value, low, high }) => {
            [rate(value), format!("{} - {}", rate(low), rate(high))]
        }
    }
}

/// The measures of a row of soft words.
fn measure_cells(row: &Row) -> Vec<String> {
    let frames = row.tally().count(Measure::Frame);
    let mut cells = vec![frames.map_or(ABSENT.to_owned(), |count| count.to_string())];
    cells.extend(estimate_cells(row, Measure::Frame));
    cells.extend(estimate_cells(row, Measure::Symbol).into_iter().take(1));
    cells.extend(estimate_cells(row, Measure::Bit));
    cells.extend(estimate_cells(row, Measure::MaximumLikelihood).into_iter().take(1));
    cells
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-6 => format!("{:.2} µs", seconds * 1e6),
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        ..1.0 => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{seconds:.1} s"),
    }
}

/// Writes `lines` under a header, the first `names` columns flush left and the rest flush right.
fn write_table(
    out: &mut fmt::Formatter<'_>,
    names: usize,
    header: &[&str],
    lines: &[Vec<String>],
) -> fmt::Result {
    if lines.is_empty() {
        return Ok(());
    }
    let header: Vec<_> = header.iter().map(|&name| name.to_owned()).collect();
    let all = || std::iter::once(&header).chain(lines);
    let width = |column: usize| all().map(|line| line[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..header.len()).map(width).collect();
    writeln!(out)?;
    for line in all() {
        let cell = |(column, (cell, &width)): (usize, (&String, &usize))| {
            if column < names { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        };
        writeln!(
            out,
            "{}",
            line.iter().zip(&widths).enumerate().map(cell).collect::<Vec<_>>().join("  ")
        )?;
    }
    Ok(())
}

/// The outcomes; for soft words the error rates; then the decoders pair by pair, where they differ;
/// then the decoders' events.
impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}, seed {}", self.code_name(), self.definition.seed)?;
        if !self.definition.note.is_empty() {
            write!(out, ", {}", self.definition.note)?;
        }
        if self.shard != Shard::WHOLE {
            write!(out, ", shard {}", self.shard)?;
        }
        writeln!(out, "{}", if self.is_complete() { "" } else { ", unfinished" })?;

        let parameters = parameter_names(slice::from_ref(self));
        let mut measures = Vec::new();
        let (mut outcomes, mut pairs, mut events) = (Vec::new(), Vec::new(), Vec::new());
        for rows in self.by_setting() {
            for (index, row) in rows.iter().enumerate() {
                let line = |names: &[&str], numbers: &[String]| {
                    let names = names.iter().map(|&name| name.to_owned());
                    names
                        .chain(parameter_cells(row, &parameters))
                        .chain(numbers.to_vec())
                        .collect::<Vec<_>>()
                };
                let (tally, [rate, interval]) =
                    (row.tally(), estimate_cells(row, Measure::Failure));
                let time = match tally.trials() {
                    0 => ABSENT.to_owned(),
                    _ => duration(row.decode_seconds()),
                };
                let statistics = [rate, interval, largest_list(row).to_string(), time];
                if tally.count(Measure::MaximumLikelihood).is_some() {
                    measures.push(line(&[row.decoder()], &measure_cells(row)));
                }
                outcomes.push(line(&[row.decoder()], &[outcome_cells(row), statistics].concat()));
                for (other_index, other) in rows.iter().enumerate().skip(index + 1) {
                    let (first, second) = (tally.wins()[other_index], other.tally().wins()[index]);
                    if first + second > 0 {
                        let neither = tally.unsuccessful().saturating_sub(second);
                        let counts = [tally.successes() - first, first, second, neither];
                        pairs.push(line(
                            &[row.decoder(), other.decoder()],
                            &counts.map(|n| n.to_string()),
                        ));
                    }
                }
                for (name, count) in tally.events() {
                    let counts = [count.trials, count.unsuccessful];
                    events.push(line(&[row.decoder(), name], &counts.map(|n| n.to_string())));
                }
            }
        }
        let mut table = |names: &[&str], numbers: &[&str], lines: &[Vec<String>]| {
            write_table(out, names.len(), &[names, &parameters, numbers].concat(), lines)
        };
        let counts = ["trials", "successes", "failures", "miscorrections"];
        table(
            &["decoder"],
            &[counts, ["failure rate", "95% interval", "list", "per word"]].concat(),
            &outcomes,
        )?;
        table(
            &["decoder"],
            &["frame errors", "FER", "95% interval", "SER", "BER", "95% interval", "ML bound"],
            &measures,
        )?;
        table(
            &["first", "second"],
            &["both succeed", "first only", "second only", "neither"],
            &pairs,
        )?;
        table(&["decoder", "event"], &["trials", "unsuccessful"], &events)
    }
}

/// The reports, one after another.
impl fmt::Display for Results {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, report) in self.reports.iter().enumerate() {
            write!(out, "{}{report}", if index == 0 { "" } else { "\n" })?;
        }
        Ok(())
    }
}
