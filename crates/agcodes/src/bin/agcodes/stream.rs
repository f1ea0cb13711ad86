//! Answering a file of words on all threads, in order and in constant memory.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use agcodes::dynamic::erased::AnyCode;
use agcodes::simulate::MAX_THREADS;
use agcodes::{ParsedWord, WordError};
use clap::Args;
use rayon::prelude::*;

use crate::arguments::CodeArgument;
use crate::output::{message_line, print, remark, report};
use crate::{Result, Status};

/// Answers are printed about this often, or as often as slow words allow.
const SLICE_TIME: Duration = Duration::from_millis(100);
/// A slice has at least this many words a thread, so that threads seldom wait for the slowest.
const LEAST_PER_THREAD: usize = 4;
/// Below this much work, waking other threads costs more than it saves.
const PARALLEL_TIME: Duration = Duration::from_micros(100);
/// The batches read ahead for each thread. A batch is at most a buffer of text, or one word.
const BATCHES_PER_THREAD: usize = 4;

#[derive(Args)]
pub(crate) struct Input {
    #[command(flatten)]
    pub(crate) code: CodeArgument,
    /// A file with one word a line [default: standard input]
    pub(crate) file: Option<PathBuf>,
}

/// What one word gives.
#[derive(Default)]
pub(crate) struct Answer {
    pub(crate) output: String,
    pub(crate) remarks: String,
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

/// The named file, or standard input for `-` or no name; and what messages call it.
pub(crate) fn open(file: Option<&Path>) -> Result<(String, Box<dyn Read + Send>)> {
    match file.filter(|&path| path != Path::new("-")) {
        None => Ok(("standard input".to_owned(), Box::new(io::stdin()))),
        Some(path) => {
            let file = File::open(path).map_err(|error| format!("{}: {error}", path.display()))?;
            Ok((path.display().to_string(), Box::new(file)))
        }
    }
}

/// Prints `answer(index, word)` for each word. In place of a faulty word it reports the fault and
/// prints `placeholder(line, message)`, so that the output stays in step with the input.
pub(crate) fn answer_words(
    code: &AnyCode,
    file: Option<&Path>,
    length: usize,
    answer: &(dyn Fn(u64, &ParsedWord) -> Result<Answer> + Sync),
    placeholder: &(dyn Fn(usize, &str) -> String + Sync),
) -> Result<Status> {
    let (origin, input) = open(file)?;
    let mut reader = code.reader(input, length);
    let threads = rayon::current_num_threads();
    let (sender, batches) = mpsc::sync_channel(BATCHES_PER_THREAD * threads);
    let name = origin.clone();
    // Nobody joins this thread: it may be waiting for input when the output is closed.
    std::thread::spawn(move || {
        let mut batch = reader.next_batch();
        if batch.is_empty() {
            report("note", &format!("{name} holds no words"));
        }
        for line in reader.headings() {
            report("note", &format!("{name}, line {line}: skipped as a heading"));
        }
        while !batch.is_empty() && sender.send(batch).is_ok() {
            batch = reader.next_batch();
        }
    });

    let fault = |line: usize, message: String| Answer {
        output: placeholder(line, &message),
        remarks: message_line("error", &format!("{origin}, {message}")),
        status: Status::BadInput,
    };
    let respond = |index: u64, item: &std::result::Result<ParsedWord, WordError>| match item {
        Ok(word) => answer(index, word)
            .unwrap_or_else(|error| fault(word.line(), format!("line {}: {error}", word.line()))),
        Err(error @ WordError::Faulty { line, .. }) => fault(*line, error.to_string()),
        Err(error) => Answer {
            remarks: message_line("error", &format!("{origin}: {error}")),
            status: Status::BadInput,
            ..Answer::default()
        },
    };
    let (mut status, mut index, mut word_time) = (Status::Done, 0, SLICE_TIME);
    while let Ok(mut words) = batches.recv() {
        words.extend(batches.try_iter().take(BATCHES_PER_THREAD * threads).flatten());
        let mut rest = &words[..];
        while !rest.is_empty() {
            let size =
                (SLICE_TIME.div_duration_f64(word_time) as usize).max(LEAST_PER_THREAD * threads);
            let slice = rest.split_off(..size.min(rest.len())).unwrap_or_default();
            let start = Instant::now();
            let one = |(offset, item): (usize, _)| respond(index + offset as u64, item);
            // A lone word stays on this thread, from which a decoder can use all the others.
            let answers: Vec<Answer> = if threads.min(slice.len()) == 1
                || word_time * (slice.len() as u32) < PARALLEL_TIME
            {
                slice.iter().enumerate().map(one).collect()
            } else {
                slice.par_iter().enumerate().map(one).collect()
            };
            word_time = start.elapsed() / slice.len() as u32;
            index += slice.len() as u64;
            status = status.max(emit(&answers)?);
        }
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
