//! One table for the codes of a sweep.

use super::survey::Survey;

/// The decoders whose radii get a column.
const DECODERS: [&str; 4] = ["auto", "power:l=2", "gs:s=1,l=2", "gs:s=2,l=4"];

#[derive(Default)]
pub(super) struct Table {
    /// The heading, and then a row for each code.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(super) fn add(&mut self, survey: &Survey) {
        let (code, or_dash) =
            (&survey.code, |own: Option<usize>| own.map_or("-".to_owned(), |own| own.to_string()));
        let mut cells = vec![
            ("code", code.spec().to_string()),
            ("n", code.length().to_string()),
            ("k", code.dimension().to_string()),
            ("designed distance", code.designed_distance().to_string()),
            ("order bound", or_dash(code.order_bound())),
        ];
        cells.extend(survey.distance_text().map(|text| ("minimum distance", text)));
        for name in DECODERS {
            let found = survey.decoders.iter().find(|(spec, _)| spec.to_string() == name);
            let mut reach = or_dash(found.and_then(|(_, radius)| radius.guaranteed()));
            reach.extend(
                found.and_then(|(_, radius)| radius.probable()).map(|own| format!(" ({own})")),
            );
            cells.push((name, reach));
        }
        if self.rows.is_empty() {
            self.rows.push(cells.iter().map(|(name, _)| (*name).to_owned()).collect());
        }
        self.rows.push(cells.into_iter().map(|(_, value)| value).collect());
    }

    pub(super) fn text(&self) -> String {
        let Some(heading) = self.rows.first() else { return String::new() };
        let width = |column: usize| self.rows.iter().map(|row| row[column].chars().count()).max();
        let widths: Vec<_> = (0..heading.len()).filter_map(width).collect();
        let mut text = String::new();
        for row in &self.rows {
            text += &format!("{:1$}", row[0], widths[0]);
            for (cell, width) in row.iter().zip(&widths).skip(1) {
                text += &format!("  {cell:>width$}");
            }
            text.push('\n');
        }
        text + "\nUnder a decoder: the errors that it corrects for certain, and in brackets usually.\n"
    }
}
