//! The lines of the Markdown table.

use crate::command::Metric;
use crate::row::{Figure, Row, Side};

pub(crate) const HEADER: &str = "| Work | Ours | Peer | Theirs | Ours over theirs | Target | Met |\n|---|--:|---|--:|--:|--:|---|";

pub(crate) fn line(row: &Row, ours: &Figure, theirs: Option<&Figure>) -> String {
    let amount = |figure: &Figure| match row.ours {
        Side::Command(_, Metric::Memory, _) => format!("{} MB", three_digits(figure.value / 1e6)),
        _ => duration(figure.value),
    };
    let start = format!("| `{}` | {}", row.name, amount(ours));
    let target = row.target.map(target).unwrap_or_default();
    let Some(theirs) = theirs else {
        return format!("{start} | not run | | | {target} | |");
    };
    let value = ours.value / theirs.value;
    let (above, below) = if theirs.at_least { ("> ", "< ") } else { ("", "") };
    let met = match row.target {
        None => "",
        Some(target) if value <= target => "yes",
        Some(_) if theirs.at_least => "unknown",
        Some(_) => "**no**",
    };
    let (peer, amount, ratio) = (&theirs.by, amount(theirs), ratio(value));
    format!("{start} | {peer} | {above}{amount} | {below}{ratio} | {target} | {met} |")
}

fn ratio(value: f64) -> String {
    if value < 0.5 { format!("1/{}", three_digits(1.0 / value)) } else { three_digits(value) }
}

fn target(value: f64) -> String {
    let short = |value: f64| (value * 100.0).round() / 100.0;
    if value <= 0.5 { format!("1/{}", short(1.0 / value)) } else { short(value).to_string() }
}

fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", three_digits(seconds / scale))
}

fn three_digits(value: f64) -> String {
    let exponent = value.log10().floor() as i32 - 2;
    let rounded = (value / 10f64.powi(exponent)).round() * 10f64.powi(exponent);
    format!("{rounded:.*}", (-exponent).max(0) as usize)
}
