//! Reports as CSV.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::slice;

use super::json::MEASURES;
use super::table::{largest_list, outcome_cells, parameter_cells};
use super::tally::Measure;
use super::{Report, Results, Row, parameter_names};

impl Report {
    /// The rows as CSV under a header, with numbers in full precision. A figure that does not
    /// exist, such as a rate without trials, is an empty cell.
    ///
    /// A name that a spreadsheet would take for a formula is preceded by an apostrophe.
    pub fn to_csv(&self) -> String {
        to_csv(slice::from_ref(self))
    }
}

impl Results {
    /// The rows of all reports under one header; see [`Report::to_csv`].
    pub fn to_csv(&self) -> String {
        to_csv(&self.reports)
    }
}

/// The columns that depend on the run.
struct Columns<'a> {
    parameters: Vec<&'a str>,
    decoders: Vec<&'a String>,
    events: BTreeSet<&'a str>,
}

fn to_csv(reports: &[Report]) -> String {
    let parameters = parameter_names(reports);
    let mut columns = Columns { parameters, decoders: Vec::new(), events: BTreeSet::new() };
    for row in reports.iter().flat_map(Report::rows) {
        if !columns.decoders.contains(&&row.decoder) {
            columns.decoders.push(&row.decoder);
        }
        for (name, _) in row.tally().events() {
            columns.events.insert(name);
        }
    }
    let mut csv = Vec::new();
    write_record(&mut csv, &columns.header());
    for report in reports {
        let stages = report.definition.stages();
        for rows in report.by_setting() {
            let is_complete = !report.is_partial() && report.next_goal(rows, &stages).is_none();
            for row in rows {
                write_record(&mut csv, &columns.record(report, row, is_complete));
            }
        }
    }
    String::from_utf8(csv).expect("quoting keeps text valid")
}

impl Columns<'_> {
    fn header(&self) -> Vec<String> {
        let mut header = vec!["decoder".to_owned()];
        header.extend(self.parameters.iter().map(|name| text(name)));
        let fixed = "trials successes failures miscorrections failure_rate interval_low interval_high \
                     mean_list_size largest_list guaranteed_radius setup_seconds decode_seconds";
        header.extend(fixed.split(' ').map(str::to_owned));
        header.extend(self.decoders.iter().map(|name| format!("wins over {name}")));
        for name in &self.events {
            header.extend([text(name), text(&format!("{name} unsuccessful"))]);
        }
        header.extend(["code", "n", "k"].map(str::to_owned));
        for (name, _) in MEASURES {
            let ends = ["errors", "error_rate", "interval_low", "interval_high"];
            header.extend(ends.map(|end| format!("{name}_{end}")));
        }
        header.extend(["shard", "complete", "note"].map(str::to_owned));
        header
    }

    fn record(&self, report: &Report, row: &Row, is_complete: bool) -> Vec<String> {
        let (definition, tally) = (&report.definition, row.tally());
        let estimate = |measure| match tally.estimate(measure) {
            Some(estimate) => [estimate.rate, estimate.low, estimate.high].map(|x| x.to_string()),
            None => Default::default(),
        };
        let mean = |total: f64| cell((tally.trials() > 0).then(|| total / tally.trials() as f64));
        let sizes = tally.list_sizes().iter().enumerate();
        let mut record = vec![text(row.decoder())];
        record.extend(parameter_cells(row, &self.parameters));
        record.extend(outcome_cells(row));
        record.extend(estimate(Measure::Failure));
        record.extend([
            mean(sizes.map(|(size, &count)| size as f64 * count as f64).sum()),
            largest_list(row).to_string(),
            cell(row.guaranteed_radius()),
            row.setup_seconds().to_string(),
            mean(row.counts.seconds),
        ]);
        for &name in &self.decoders {
            let index = definition.decoders.iter().position(|own| own == name);
            record.push(cell(index.map(|index| tally.wins()[index])));
        }
        for &name in &self.events {
            let count = tally.events.get(name).copied().unwrap_or_default();
            record.extend([count.trials.to_string(), count.unsuccessful.to_string()]);
        }
        record.extend([text(&definition.code), definition.n.to_string(), definition.k.to_string()]);
        for (_, measure) in MEASURES {
            record.push(cell(tally.count(measure)));
            record.extend(estimate(measure));
        }
        record.extend([report.shard.to_string(), is_complete.to_string(), text(&definition.note)]);
        record
    }
}

fn cell(value: Option<impl Display>) -> String {
    value.map_or_else(String::new, |value| value.to_string())
}

fn text(name: &str) -> String {
    let is_formula = name.starts_with(['=', '+', '-', '@', '\t', '\r']);
    format!("{}{name}", if is_formula { "'" } else { "" })
}

fn write_record(csv: &mut Vec<u8>, cells: &[String]) {
    let (mut writer, mut end) = (csv_core::Writer::new(), csv.len());
    // At worst each byte is doubled, between two quotes and before a separator.
    csv.resize(end + cells.iter().map(|cell| 2 * cell.len() + 3).sum::<usize>(), 0);
    for (index, cell) in cells.iter().enumerate() {
        if index > 0 {
            end += writer.delimiter(&mut csv[end..]).1;
        }
        end += writer.field(cell.as_bytes(), &mut csv[end..]).2;
    }
    end += writer.terminator(&mut csv[end..]).1;
    csv.truncate(end);
}
