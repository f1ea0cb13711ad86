//! `agcodes decode`.

use std::io::IsTerminal;

use crate::decoders::{Step, Trace, Value};
use crate::dynamic::erased::{AnyCandidate, AnyCode, AnyDecoder, AnyField, Messages};
use crate::{DecoderSpec, ReducerSpec};
use clap::Args;
use serde_json::json;

use crate::command::arguments::{DECODER_HELP, Tuning};
use crate::command::output::{push_labels, report, word_lines};
use crate::command::progress::with_clock;
use crate::command::stream::{
    Answer, Input, Row, Word, answer_groups, answer_words, comment, use_threads,
};
use crate::command::{Result, Status};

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
    /// A line holds log(P(0)/P(1)) for each bit, each label's lowest bit first
    #[arg(long, conflicts_with_all = ["hex", "notation"])]
    llr: bool,
    /// Print only the best candidate of each word
    #[arg(long)]
    best: bool,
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
                "--reducer {reducer} has no effect here: only gs, sudan, power, voting and kv have a reducer"
            ),
        );
    }
}

pub(crate) fn run(arguments: &Decode) -> Result<Status> {
    let (reducer, depth) = (tune(&arguments.tuning)?, arguments.input.depth()?);
    let named = arguments.decoder.as_deref().map(str::parse::<DecoderSpec>).transpose()?;
    let code = arguments.input.code.build()?;
    let order = code.field().order();
    if arguments.llr && !order.is_power_of_two() {
        return Err(format!(
            "--llr reads bits, so it needs a field of characteristic 2, not GF({order})"
        )
        .into());
    }
    if let Some(soft) = named.as_ref().filter(|spec| spec.is_soft() && !arguments.llr) {
        return Err(format!(
            "{soft} needs soft words, not symbols; give it log-likelihood ratios with --llr"
        )
        .into());
    }
    let named = named.map(|spec| spec.with_depth(depth));
    let spec = with_clock("choosing the decoder", || {
        code.choose_decoder(named.as_ref(), arguments.radius)
    })?;
    let decoder = build(&code, &spec.with_reducer(reducer).with_depth(depth), arguments)?;
    note_unused(reducer, [decoder.spec()].into_iter());
    let messages = match (arguments.json || arguments.messages, arguments.systematic) {
        (false, _) => Messages::None,
        (true, false) => Messages::Encoded,
        (true, true) => Messages::At(code.information_set()?),
    };
    let placeholder = |line, message: &str| match arguments.json {
        true => format!("{}\n", json!({ "line": line, "candidates": [], "error": message })),
        false => comment(line, message),
    };
    let row = if arguments.llr { Row::Ratios } else { Row::Symbols(code.length()) };
    let traced = |received: &Word| {
        let mut steps = Vec::new();
        let list = decoder.decode(&received.word, &messages, &mut Trace::to(&mut steps))?;
        let heading = format!("line {}, {}", received.line, decoder.spec());
        let remarks = trace(&code.curve().field(), &heading, &steps);
        Ok(Answer { remarks, ..answer(&decoder, arguments, received, list) })
    };
    if arguments.trace {
        return answer_words(&code, &arguments.input, row, &traced, &placeholder);
    }
    let answers = |group: &[&Word]| {
        let words: Vec<_> = group.iter().map(|received| &received.word).collect();
        let lists = decoder.decode_many(&words, &messages).into_iter().zip(group);
        lists.map(|(list, received)| Ok(answer(&decoder, arguments, received, list?))).collect()
    };
    answer_groups(&code, &arguments.input, row, (decoder.lanes(), &answers), &placeholder)
}

/// Builds the decoder, and says where it falls short of what was asked.
fn build(code: &AnyCode, spec: &DecoderSpec, arguments: &Decode) -> Result<AnyDecoder> {
    let half = usize::try_from(code.designed_distance() - 1).unwrap_or(0) / 2;
    if let Some(radius) =
        arguments.radius.filter(|&radius| arguments.decoder.is_none() && radius > half)
    {
        // Near the largest radius the parameters grow steeply, and with them time and memory.
        if spec.has_reducer() && std::io::stderr().is_terminal() {
            report("note", &format!("radius {radius} takes {spec}"));
        }
    }
    let decoder = with_clock("building the decoder", || code.decoder(spec))?;
    let radius = decoder.radius();
    if let Some(wanted) = arguments.radius.filter(|&wanted| Some(wanted) > radius.guaranteed()) {
        let reach =
            radius.guaranteed().map_or("no radius".to_owned(), |radius| format!("radius {radius}"));
        report(
            "note",
            &format!("{spec} guarantees {reach}, so codewords within {wanted} may be missed"),
        );
    }
    if !spec.is_soft() && radius.guaranteed().max(radius.probable()).unwrap_or(0) == 0 {
        report(
            "note",
            &format!(
                "{spec} corrects no errors here: the designed distance is {}",
                code.designed_distance()
            ),
        );
    }
    Ok(decoder)
}

/// The candidates of one word, and what else there is to say of them.
struct Outcome<'a> {
    received: &'a Word,
    list: Vec<AnyCandidate>,
    /// Why there is no candidate, if that is known.
    reason: Option<String>,
    /// False if erasures put the radius out of the decoder's reach.
    is_complete: bool,
}

fn answer(
    decoder: &AnyDecoder,
    arguments: &Decode,
    received: &Word,
    mut list: Vec<AnyCandidate>,
) -> Answer {
    let (code, word) = (decoder.code(), &received.word);
    list.retain(|found| arguments.radius.is_none_or(|radius| found.distance <= radius));
    if arguments.llr {
        // A hard decoder knows only distances.
        let cost = |found: &AnyCandidate| word.cost(&found.codeword).unwrap_or(0.0);
        list.retain(|found| cost(found).is_finite());
        list.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
    }
    if arguments.best {
        list.truncate(1);
    }
    let erased = word.erased_columns().len();
    let reason = (list.is_empty() && erased > 0).then(|| code.check_erasures(word).err()).flatten();
    let is_complete = erased == 0 || decoder.is_complete_within_radius(erased);
    let outcome =
        Outcome { received, list, reason: reason.map(|error| error.to_string()), is_complete };

    let mut answer = Answer::from(if arguments.json {
        outcome.json()
    } else {
        outcome.text(arguments.messages)
    });
    match (outcome.reason, arguments.radius) {
        (Some(reason), _) => answer.notes.push(reason),
        (None, Some(radius)) if !is_complete => answer.notes.push(format!(
            "with {erased} of its positions erased, codewords within {radius} may be missed"
        )),
        _ => {}
    }
    answer.status = if outcome.list.is_empty() { Status::NoCandidate } else { Status::Done };
    answer
}

impl Outcome<'_> {
    /// A word file again: a lone candidate is bare, and comments explain anything else.
    fn text(&self, messages: bool) -> String {
        let Word { line, word, .. } = self.received;
        let symbols = |found: &AnyCandidate| {
            word_lines(if messages { &found.message } else { &found.codeword }, &[], word.depth())
        };
        match &self.list[..] {
            [] => format!("# line {line}: no candidate\n"),
            [only] => symbols(only),
            list => {
                let distances: Vec<_> =
                    list.iter().map(|found| found.distance.to_string()).collect();
                let heading = format!(
                    "# line {line}: {} candidates, {}at distances {}\n",
                    list.len(),
                    if word.bit_ratios().is_some() { "likeliest first, " } else { "" },
                    distances.join(", ")
                );
                heading + &list.iter().map(symbols).collect::<String>()
            }
        }
    }

    /// Written by hand because it is mostly labels, and most of the time with a fast decoder.
    fn json(&self) -> String {
        let Word { line, word, .. } = self.received;
        let mut text = format!("{{\"line\":{line},\"candidates\":[");
        for (index, found) in self.list.iter().enumerate() {
            text += if index == 0 { "{\"codeword\":" } else { ",{\"codeword\":" };
            push_array(&mut text, &found.codeword, word.depth());
            text += ",\"message\":";
            push_array(&mut text, &found.message, word.depth());
            text += &format!(",\"distance\":{}", found.distance);
            if let Some(cost) = word.cost(&found.codeword) {
                text += &format!(",\"cost\":{}", json!(cost));
            }
            text += "}";
        }
        text += "]";
        if let Some(reason) = &self.reason {
            text += &format!(",\"reason\":{}", json!(reason));
        }
        text + if self.is_complete { "}\n" } else { ",\"complete\":false}\n" }
    }
}

/// Appends labels as a JSON array, or as an array of `depth` such rows.
fn push_array(text: &mut String, labels: &[u64], depth: usize) {
    text.push('[');
    if depth == 1 {
        push_labels(text, labels, &[], b',');
    } else {
        let length = labels.len() / depth;
        for row in 0..depth {
            *text += if row == 0 { "" } else { "," };
            push_array(text, &labels[row * length..][..length], 1);
        }
    }
    text.push(']');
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
