//! `agcodes decode`.

use std::io::IsTerminal;

use agcodes::decoders::{Step, Trace, Value};
use agcodes::dynamic::erased::{AnyCandidate, AnyField, Messages};
use agcodes::{DecoderSpec, ParsedWord, ReducerSpec};
use clap::Args;
use serde_json::json;

use crate::arguments::{DECODER_HELP, Tuning};
use crate::output::{push_labels, report, word_line};
use crate::stream::{Answer, Input, answer_words, comment, use_threads};
use crate::{Result, Status};

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Decode {
    #[command(flatten)]
    input: Input,
    /// The decoder, such as sakata, power:l=2 or gs:s=2,l=4
    #[arg(long, value_name = "D", long_help = DECODER_HELP)]
    decoder: Option<String>,
    /// Keep only candidates within R of the word; without --decoder, use one that guarantees R
    #[arg(long, value_name = "R")]
    radius: Option<usize>,
    #[command(flatten)]
    tuning: Tuning,
    /// Print messages instead of codewords
    #[arg(long)]
    messages: bool,
    /// Read messages off the information set, which undoes encode --systematic
    #[arg(long)]
    systematic: bool,
    /// Show the decoder's steps on standard error
    #[arg(long)]
    trace: bool,
    /// Print one JSON object for each word
    #[arg(long)]
    json: bool,
}

/// Applies `--threads`, and reads `--reducer`.
pub(crate) fn tune(tuning: &Tuning) -> Result<ReducerSpec> {
    use_threads(tuning.threads)?;
    Ok(tuning.reducer.as_deref().map(str::parse).transpose()?.unwrap_or_default())
}

/// Says so if a reducer was named that none of these decoders will use.
pub(crate) fn note_unused<'a>(
    reducer: ReducerSpec,
    mut decoders: impl Iterator<Item = &'a DecoderSpec>,
) {
    if reducer != ReducerSpec::Auto && !decoders.any(|decoder| decoder.has_reducer()) {
        report(
            "note",
            &format!(
                "--reducer {reducer} has no effect here: only gs, sudan and power have a reducer"
            ),
        );
    }
}

pub(crate) fn run(arguments: &Decode) -> Result<Status> {
    let reducer = tune(&arguments.tuning)?;
    let named = arguments.decoder.as_deref().map(str::parse).transpose()?;
    let code = arguments.input.code.build()?;
    let spec = code.choose_decoder(named.as_ref(), arguments.radius)?.with_reducer(reducer);
    let half = usize::try_from(code.designed_distance() - 1).unwrap_or(0) / 2;
    if let Some(radius) = arguments.radius.filter(|&radius| named.is_none() && radius > half) {
        // Near the largest radius the parameters grow steeply, and with them time and memory.
        if spec.has_reducer() && std::io::stderr().is_terminal() {
            report("note", &format!("radius {radius} takes {spec}"));
        }
    }
    let decoder = code.decoder(&spec)?;
    let radius = decoder.radius();
    note_unused(reducer, [&spec].into_iter());
    if let Some(wanted) = arguments.radius.filter(|&wanted| Some(wanted) > radius.guaranteed()) {
        let reach =
            radius.guaranteed().map_or("no radius".to_owned(), |radius| format!("radius {radius}"));
        report(
            "note",
            &format!("{spec} guarantees {reach}, so codewords within {wanted} may be missed"),
        );
    }
    if radius.guaranteed().max(radius.probable()).unwrap_or(0) == 0 {
        report(
            "note",
            &format!(
                "{spec} corrects no errors here: the designed distance is {}",
                code.designed_distance()
            ),
        );
    }
    let messages = match (arguments.json || arguments.messages, arguments.systematic) {
        (false, _) => Messages::None,
        (true, false) => Messages::Encoded,
        (true, true) => Messages::At(code.information_set()?),
    };
    let answer = |_, word: &ParsedWord| {
        let mut steps = Vec::new();
        let mut list = decoder.decode(
            &word.into(),
            &messages,
            &mut if arguments.trace { Trace::to(&mut steps) } else { Trace::off() },
        )?;
        list.retain(|found| arguments.radius.is_none_or(|radius| found.distance <= radius));
        Ok(Answer {
            output: if arguments.json {
                json_line(word.line(), &list)
            } else {
                text(word.line(), &list, arguments.messages)
            },
            remarks: if arguments.trace {
                trace(&code.curve().field(), &format!("line {}, {spec}", word.line()), &steps)
            } else {
                String::new()
            },
            status: if list.is_empty() { Status::NoCandidate } else { Status::Done },
        })
    };
    let placeholder = |line, message: &str| match arguments.json {
        true => format!("{}\n", json!({ "line": line, "candidates": [], "error": message })),
        false => comment(line, message),
    };
    answer_words(&code, arguments.input.file.as_deref(), code.length(), &answer, &placeholder)
}

/// A word file again: a lone candidate is a bare line, and comments explain anything else.
fn text(line: usize, list: &[AnyCandidate], messages: bool) -> String {
    let symbols = |found: &AnyCandidate| {
        word_line(if messages { &found.message } else { &found.codeword }, &[])
    };
    match list {
        [] => format!("# line {line}: no candidate\n"),
        [only] => symbols(only),
        _ => {
            let distances: Vec<_> = list.iter().map(|found| found.distance.to_string()).collect();
            let heading = format!(
                "# line {line}: {} candidates, at distances {}\n",
                list.len(),
                distances.join(", ")
            );
            heading + &list.iter().map(symbols).collect::<String>()
        }
    }
}

/// Written by hand because it holds only numbers, and is most of the time with a fast decoder.
fn json_line(line: usize, list: &[AnyCandidate]) -> String {
    let mut text = format!("{{\"line\":{line},\"candidates\":[");
    for (index, found) in list.iter().enumerate() {
        text += if index == 0 { "{\"codeword\":[" } else { ",{\"codeword\":[" };
        push_labels(&mut text, &found.codeword, &[], b',');
        text += "],\"message\":[";
        push_labels(&mut text, &found.message, &[], b',');
        text += &format!("],\"distance\":{}}}", found.distance);
    }
    text + "]}\n"
}

/// One line for each step, with elements as the powers of `a` that the literature prints.
fn trace(field: &AnyField, heading: &str, steps: &[Step]) -> String {
    let list = |items: Vec<String>| format!("[{}]", items.join(", "));
    let show = |(key, value): &(&str, Value)| {
        let value = match value {
            Value::Integer(integer) => integer.to_string(),
            Value::Integers(integers) => list(integers.iter().map(i64::to_string).collect()),
            Value::Element(label) => field.element_name(*label),
            Value::Elements(labels) => {
                list(labels.iter().map(|&label| field.element_name(label)).collect())
            }
            Value::Text(text) => text.clone(),
            other => format!("{other:?}"),
        };
        format!("{key} = {value}")
    };
    let line = |step: &Step| match step.values().iter().map(show).collect::<Vec<_>>().join("; ") {
        values if values.is_empty() => format!("  {}\n", step.name()),
        values => format!("  {}: {values}\n", step.name()),
    };
    format!("{heading}\n{}", steps.iter().map(line).collect::<String>())
}
