//! Answering a file of words on all threads, in order and in constant memory.

mod entries;
mod input;

use std::fmt::Display;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use crate::WordError;
use crate::dynamic::erased::AnyCode;
use crate::simulate::MAX_THREADS;
use rayon::prelude::*;

use self::entries::{Entries, Entry};
pub(crate) use self::entries::{Row, Word};
pub(crate) use self::input::{Input, open};
use crate::command::output::{message_line, print, remark, report};
use crate::command::{Result, Status};

/// Answers are printed about this often, or as often as slow words allow.
const SLICE_TIME: Duration = Duration::from_millis(100);
/// A slice has at least this many words a thread, so that threads seldom wait for the slowest.
const LEAST_PER_THREAD: usize = 4;
/// Below this much work, waking other threads costs more than it saves.
const PARALLEL_TIME: Duration = Duration::from_micros(100);
/// The batches read ahead for each thread. A batch is at most a buffer of text, or one word.
const BATCHES_PER_THREAD: usize = 4;

/// What one word gives.
#[derive(Default)]
pub(crate) struct Answer {
    pub(crate) output: String,
    pub(crate) remarks: String,
    /// Each becomes a line of the remarks, with the word's place in the input.
    pub(crate) notes: Vec<String>,
    pub(crate) status: Status,
}

impl From<String> for Answer {
    fn from(output: String) -> Self {
        Self { output, ..Self::default() }
    }
}

/// Sets the number of threads, for the words and within the decoders.
pub(crate) fn use_threads(threads: Option<usize>) -> Result<()> {
    match threads {
        None => Ok(()),
        Some(count @ 1..=MAX_THREADS) => {
            Ok(rayon::ThreadPoolBuilder::new().num_threads(count).build_global()?)
        }
        Some(count) => Err(format!("--threads runs from 1 to {MAX_THREADS}, not {count}").into()),
    }
}

/// Prints `answer(word)` for each word. In place of a faulty word it reports the fault and prints
/// `placeholder(line, message)`, so that the output stays in step with the input.
pub(crate) fn answer_words(
    code: &AnyCode,
    input: &Input,
    row: Row,
    answer: &(dyn Fn(&Word) -> Result<Answer> + Sync),
    placeholder: &(dyn Fn(usize, &str) -> String + Sync),
) -> Result<Status> {
    let answers = |words: &[&Word]| words.iter().map(|word| answer(word)).collect();
    answer_groups(code, input, row, (1, &answers), placeholder)
}

/// One answer for each word of a group.
type GroupAnswers<'a> = dyn Fn(&[&Word]) -> Vec<Result<Answer>> + Sync + 'a;

/// As [`answer_words`], for up to `group_size` of the words that have arrived at a time.
pub(crate) fn answer_groups(
    code: &AnyCode,
    input: &Input,
    row: Row,
    (group_size, answers): (usize, &GroupAnswers<'_>),
    placeholder: &(dyn Fn(usize, &str) -> String + Sync),
) -> Result<Status> {
    let (origin, bytes) = open(input.file.as_deref())?;
    let mut entries = Entries::new(code, input, bytes, row)?;
    let threads = rayon::current_num_threads();
    let (sender, batches) = mpsc::sync_channel(BATCHES_PER_THREAD * threads);
    // This thread is joined only once it has ended: it may be waiting when the output is closed.
    let reading = std::thread::spawn(move || {
        while entries.next_batch().is_some_and(|batch| sender.send(batch).is_ok()) {}
    });

    let located = |heading: &str, message: &dyn Display| {
        message_line(heading, &format_args!("{origin}, {message}"))
    };
    let fault = |line: usize, messages: &[String]| Answer {
        output: placeholder(line, &messages.join("; ")),
        remarks: messages.iter().map(|message| located("error", message)).collect(),
        status: Status::BadInput,
        notes: Vec::new(),
    };
    let ended = |remarks| Answer { remarks, status: Status::BadInput, ..Answer::default() };
    let respond = |entry: &Entry, answers: &mut dyn Iterator<Item = Result<Answer>>| match entry {
        Entry::Word(Word { line, .. }) => match answers.next().expect("each word has an answer") {
            Ok(mut answer) => {
                for note in &answer.notes {
                    answer.remarks += &located("note", &format_args!("line {line}: {note}"));
                }
                answer
            }
            Err(error) => fault(*line, &[format!("line {line}: {error}")]),
        },
        Entry::Faulty(line, messages) => fault(*line, messages),
        Entry::Note(note) => Answer { remarks: located("note", note), ..Answer::default() },
        Entry::End(WordError::Io(error)) => {
            ended(message_line("error", &format!("{origin}: {error}")))
        }
        Entry::End(error) => ended(located("error", error)),
    };
    let respond_to_group = |group: &[Entry]| -> Vec<Answer> {
        let words: Vec<_> = group.iter().filter_map(Entry::word).collect();
        let mut answers = answers(&words).into_iter();
        group.iter().map(|entry| respond(entry, &mut answers)).collect()
    };
    let (mut status, mut is_empty, mut word_time) = (Status::Done, true, SLICE_TIME);
    while let Ok(mut words) = batches.recv() {
        words.extend(batches.try_iter().take(BATCHES_PER_THREAD * threads).flatten());
        is_empty &= words.iter().all(|entry| matches!(entry, Entry::Note(_)));
        let mut rest = &words[..];
        while !rest.is_empty() {
            let size = (SLICE_TIME.div_duration_f64(word_time) as usize)
                .max(LEAST_PER_THREAD * threads * group_size);
            let slice = rest.split_off(..size.min(rest.len())).unwrap_or_default();
            let start = Instant::now();
            // A lone word stays on this thread, from which a decoder can use all the others.
            let answers: Vec<Answer> = if threads == 1
                || slice.len() <= group_size
                || word_time * (slice.len() as u32) < PARALLEL_TIME
            {
                slice.chunks(group_size).flat_map(respond_to_group).collect()
            } else {
                slice.par_chunks(group_size).flat_map_iter(respond_to_group).collect()
            };
            word_time = start.elapsed() / slice.len() as u32;
            status = status.max(emit(&answers)?);
        }
    }
    reading.join().map_err(|_| format!("{origin} could not be read to its end"))?;
    if is_empty {
        report("note", &format!("{origin} holds no words"));
    }
    Ok(status)
}

/// Prints the answers, each word's remarks before its output.
fn emit(answers: &[Answer]) -> Result<Status> {
    for group in answers.chunk_by(|_, next| next.remarks.is_empty()) {
        remark(&group[0].remarks);
        print(&group.iter().map(|answer| answer.output.as_str()).collect::<String>())?;
    }
    Ok(answers.iter().map(|answer| answer.status).max().unwrap_or_default())
}

/// The comment that stands for a faulty word in a file of words.
pub(crate) fn comment(line: usize, _: &str) -> String {
    format!("# line {line}: bad input\n")
}
