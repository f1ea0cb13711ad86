//! `agcodes encode` and `agcodes corrupt`.

use agcodes::ParsedWord;
use agcodes::field::Random;
use agcodes::simulate::{Amount, Noise};

use crate::arguments::{Corrupt, Encode};
use crate::output::{print, word_line};
use crate::stream::{answer_words, comment};
use crate::{Result, Status, engine};

/// Noise has streams apart from the messages', so that one seed can serve both ends of a pipe.
const NOISE_STREAMS: u64 = 1 << 63;
const PRINTED_BYTES: usize = 1 << 16;

pub(crate) fn encode(arguments: &Encode) -> Result<Status> {
    let (_, code) = engine::load(&arguments.input.code.code)?;
    let facts = code.facts();
    let encode = |message: &[u64]| {
        code.encode(message, arguments.systematic).map(|word| word_line(&word, &[]))
    };
    let Some(count) = arguments.random else {
        let answer = |_, message: &ParsedWord| match message.erasures().first() {
            Some(position) => {
                Err(format!("symbol {} is erased, which a message cannot be", position + 1).into())
            }
            None => Ok(encode(message.labels())?.into()),
        };
        return answer_words(&*code, arguments.input.file.as_deref(), facts.k, &answer, &comment);
    };
    let mut text = String::new();
    for index in 0..count {
        let mut random = Random::with_stream(arguments.seed, index);
        text += &encode(&(0..facts.k).map(|_| random.below(facts.field.0)).collect::<Vec<_>>())?;
        if text.len() >= PRINTED_BYTES {
            print(&std::mem::take(&mut text))?;
        }
    }
    print(&text).map(|()| Status::Done)
}

pub(crate) fn corrupt(arguments: &Corrupt) -> Result<Status> {
    let (_, code) = engine::load(&arguments.input.code.code)?;
    let length = code.facts().n;
    let noise = Noise::errors(arguments.errors.unwrap_or(0))
        .with_erasures(Amount::Exactly(arguments.erasures.unwrap_or(0)));
    noise.check_length(length)?;
    let answer = |index, word: &ParsedWord| {
        // What is erased already stays so, and the noise falls on the rest.
        let intact: Vec<_> = (0..length)
            .filter(|position| word.erasures().binary_search(position).is_err())
            .collect();
        let sent: Vec<_> = intact.iter().map(|&position| word.labels()[position]).collect();
        let (received, erased) = code.transmit(
            &sent,
            noise,
            &mut Random::with_stream(arguments.seed, NOISE_STREAMS | index),
        )?;
        let mut labels = word.labels().to_vec();
        intact.iter().zip(received).for_each(|(&position, label)| labels[position] = label);
        let mut erasures: Vec<_> = erased
            .iter()
            .map(|&rank| intact[rank])
            .chain(word.erasures().iter().copied())
            .collect();
        erasures.sort_unstable();
        Ok(word_line(&labels, &erasures).into())
    };
    answer_words(&*code, arguments.input.file.as_deref(), length, &answer, &comment)
}
