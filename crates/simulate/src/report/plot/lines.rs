//! Which lines a figure of reports has.

use std::collections::HashSet;

use super::layout::MARKS;
use super::{Kind, Plot};
use crate::channel::Gaussian;
use crate::channel::setting::{
    EBN0, ERASURE_PROBABILITY, ERASURES, ERROR_PROBABILITY, ERRORS, INTERLEAVE,
};
use crate::error::{SimulationError, require};
use crate::report::definition::Definition;
use crate::report::estimate::Estimate;
use crate::report::tally::{Measure, Tally};
use crate::report::{PARTIAL, Report, Row, parameter_names};

/// A code with a longer name is shown by its parameters.
const LONGEST_NAME: usize = 40;
/// An uncoded curve is drawn through this many points.
const SAMPLES: u32 = 100;
/// Up to this many codes are told apart by their dashes.
const FAMILIES: usize = 4;

/// The rows of one code and decoder that differ along the axis alone.
struct Line<'a> {
    code: usize,
    /// The decoder, and the parameters that are not on the axis.
    variant: String,
    seed: u64,
    note: &'a str,
    radius: Option<f64>,
    points: Vec<(f64, &'a Tally)>,
}

pub(super) fn axis(reports: &[Report]) -> &str {
    let distinct = |name: &&str| {
        let settings = reports.iter().flat_map(|report| &report.definition.channels);
        settings.map(|setting| setting.value(name).to_bits()).collect::<HashSet<_>>().len()
    };
    parameter_names(reports).into_iter().rev().max_by_key(distinct).unwrap_or(ERRORS)
}

pub(super) fn default_measure(reports: &[Report]) -> Measure {
    let is_soft = |row: &Row| row.tally().count(Measure::MaximumLikelihood).is_some();
    let rows = || reports.iter().flat_map(Report::rows);
    if axis(reports) == EBN0 || rows().any(is_soft) { Measure::Frame } else { Measure::Failure }
}

pub(super) fn check(
    reports: &[Report],
    axis: &str,
    measure: Measure,
) -> Result<(), SimulationError> {
    for report in reports {
        let (code, channels) = (report.code_name(), &report.definition.channels);
        let is_on_axis = matches!(axis, ERASURES | ERASURE_PROBABILITY | INTERLEAVE)
            || channels.iter().any(|setting| setting.get(axis).is_some());
        require(is_on_axis, || {
            format!("a figure against {axis} has no place for {code} at {}", channels[0])
        })?;
        require(measure != Measure::Bit || report.definition.bits().is_some(), || {
            format!("{code} has no bit error rate: its field is not of characteristic 2")
        })?;
        let is_counted =
            |row: &Row| row.tally().trials() == 0 || row.tally().count(measure).is_some();
        require(report.rows.iter().all(is_counted), || {
            format!(
                "these results of {code} have no {measure}; those of format 1 count failures alone"
            )
        })?;
    }
    Ok(())
}

pub(super) fn plot(reports: &[Report], axis: &str, measure: Measure) -> Plot {
    let (mut codes, mut lines) = (Vec::<&Definition>::new(), Vec::new());
    for report in reports {
        let own = &report.definition;
        let code = codes.iter().position(|other| other.code == own.code).unwrap_or_else(|| {
            codes.push(own);
            codes.len() - 1
        });
        for row in report.rows.iter().filter(|row| row.tally().trials() > 0) {
            add_row(&mut lines, code, own, row, axis);
        }
    }
    let x_label = if axis == EBN0 { "Eb/N0 (dB)".to_owned() } else { axis.replace('_', " ") };
    let mut plot = Plot { measure, ..Plot::new(title(reports, &codes), x_label) };
    let mut variants = Vec::new();
    let names: Vec<_> = lines.iter().map(|line| variant_name(line, &lines)).collect();
    for name in &names {
        if !variants.contains(&name) {
            variants.push(name);
        }
    }
    let is_grid = codes.len() <= FAMILIES && (2..=MARKS).contains(&variants.len());
    let (mut count, mut uncoded) = (0, Vec::new());
    for (code, definition) in codes.iter().enumerate() {
        let named = |name: &str| match codes.len() {
            1 => name.to_owned(),
            _ => format!("{}, {name}", code_name(code, &codes)),
        };
        let first = plot.series.len();
        let own = || lines.iter().zip(&names).filter(|(line, _)| line.code == code);
        for (line, name) in own() {
            let kind = match variants.iter().position(|&variant| variant == name) {
                Some(mark) if is_grid => Kind::Measured { mark, family: code },
                _ => Kind::numbered(count),
            };
            let estimate = |&(x, tally): &(f64, &Tally)| Some((x, tally.estimate(measure)?));
            plot.add(
                named(name),
                kind,
                line.points.iter().filter_map(estimate).collect(),
                line.radius,
            );
            count += 1;
        }
        // The bound and the uncoded curve are those of single words on one kind of channel.
        let mut settings = reports.iter().flat_map(|report| &report.definition.channels);
        if axis == EBN0 && settings.all(|setting| setting.parameters().count() == 1) {
            let bound =
                ml_bound(&own().flat_map(|(line, _)| line.points.clone()).collect::<Vec<_>>());
            if measure == Measure::Frame && bound.len() > 1 && codes.len() <= FAMILIES {
                plot.add(named("ML bound"), Kind::Bound { family: code }, bound, None);
            }
            let symbol = definition.bits().unwrap_or(1) as usize;
            let bits = match measure {
                Measure::Bit => 1,
                Measure::Symbol => symbol,
                _ => symbol.saturating_mul(definition.k),
            };
            if !uncoded.contains(&bits) && uncoded.len() < FAMILIES {
                let name =
                    if bits == 1 { "uncoded".to_owned() } else { format!("uncoded, {bits} bits") };
                plot.add(
                    name,
                    Kind::Uncoded { family: uncoded.len() },
                    uncoded_curve(&lines, bits),
                    None,
                );
                uncoded.push(bits);
            }
        }
        for series in &mut plot.series[first..] {
            series.code = code;
        }
    }
    // A curve that stands for all codes comes last in the legend.
    let is_uncoded = |series: &super::Series| matches!(series.kind, Kind::Uncoded { .. });
    if let ([_], Some(at)) = (&uncoded[..], plot.series.iter().position(is_uncoded)) {
        let code = codes.len() - 1;
        let series = plot.series.remove(at);
        plot.series.push(super::Series { code, ..series });
    }
    plot
}

fn add_row<'a>(
    lines: &mut Vec<Line<'a>>,
    code: usize,
    definition: &'a Definition,
    row: &'a Row,
    axis: &str,
) {
    let mut variant = row.decoder.clone();
    for (name, value) in row.setting.parameters().filter(|&(name, _)| name != axis) {
        variant += &format!(", {} {value}", name.replace('_', " "));
    }
    // A radius counts errors, in a word without erasures.
    let is_plain = row.setting.parameters().all(|(name, _)| name == axis || name == INTERLEAVE);
    let radius = row.radius.filter(|_| is_plain).and_then(|radius| match axis {
        ERRORS => Some(radius as f64),
        ERROR_PROBABILITY => Some(radius as f64 / definition.n as f64),
        _ => None,
    });
    let (seed, note) = (definition.seed, definition.note.trim_end_matches(PARTIAL).trim());
    let is_same = |line: &Line<'_>| {
        (line.code, &line.variant, line.seed, line.note) == (code, &variant, seed, note)
    };
    let index = lines.iter().rposition(is_same).unwrap_or_else(|| {
        lines.push(Line { code, variant, seed, note, radius, points: Vec::new() });
        lines.len() - 1
    });
    // Runs of one seed have the same words, so the longer one holds the shorter.
    let (x, points) = (row.setting.value(axis), &mut lines[index].points);
    match points.iter_mut().find(|point| point.0 == x) {
        Some((_, tally)) if tally.trials() < row.tally().trials() => *tally = row.tally(),
        Some(_) => {}
        None => points.push((x, row.tally())),
    }
}

/// A line's name, with whatever else tells it from its namesakes.
fn variant_name(line: &Line<'_>, lines: &[Line<'_>]) -> String {
    let namesakes =
        || lines.iter().filter(|other| other.code == line.code && other.variant == line.variant);
    let mut name = line.variant.clone();
    if namesakes().any(|other| other.seed != line.seed) {
        name += &format!(", seed {}", line.seed);
    }
    if namesakes().any(|other| other.note != line.note) && !line.note.is_empty() {
        name += &format!(", {}", line.note);
    }
    name
}

fn title(reports: &[Report], codes: &[&Definition]) -> String {
    let mut parts = Vec::new();
    if let [code] = codes {
        parts.push(code.parameters());
        if code.code.chars().count() <= LONGEST_NAME && code.code != parts[0] {
            parts.push(code.code.clone());
        }
    }
    if !reports.iter().all(|report| report.is_complete() && report.shard.count() == 1) {
        parts.push("partial results".to_owned());
    }
    parts.join(", ")
}

fn code_name(index: usize, codes: &[&Definition]) -> String {
    let (code, parameters) = (&codes[index].code, codes[index].parameters());
    if code.chars().count() <= LONGEST_NAME {
        code.clone()
    } else if codes.iter().filter(|other| other.parameters() == parameters).count() > 1 {
        format!("{parameters}, no. {}", index + 1)
    } else {
        parameters
    }
}

/// At each abscissa, the highest bound that any decoder has found.
fn ml_bound(points: &[(f64, &Tally)]) -> Vec<(f64, Estimate)> {
    let mut bound: Vec<(f64, Estimate)> = Vec::new();
    for &(x, tally) in points {
        let estimate = tally.estimate(Measure::MaximumLikelihood);
        let Some(estimate) = estimate.filter(|estimate| estimate.rate > 0.0) else { continue };
        match bound.iter_mut().find(|point| point.0 == x) {
            Some((_, best)) if best.rate < estimate.rate => *best = estimate,
            Some(_) => {}
            None => bound.push((x, estimate)),
        }
    }
    bound
}

/// The probability that some of so many bits is wrong, over the range of the lines.
fn uncoded_curve(lines: &[Line<'_>], bits: usize) -> Vec<(f64, Estimate)> {
    let abscissas = || lines.iter().flat_map(|line| &line.points).map(|point| point.0);
    let (Some(low), Some(high)) = (abscissas().reduce(f64::min), abscissas().reduce(f64::max))
    else {
        return Vec::new();
    };
    let margin = if low == high { 0.25 } else { 0.0 };
    let point = |sample: u32| {
        let x = low - margin + (high - low + 2.0 * margin) * f64::from(sample) / f64::from(SAMPLES);
        let wrong = Gaussian::new(x, 1, 1).bit_error_probability();
        let rate = -(bits as f64 * (-wrong).ln_1p()).exp_m1();
        (x, Estimate { rate, low: rate, high: rate })
    };
    (0..=SAMPLES).map(point).collect()
}
