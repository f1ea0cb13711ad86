//! `agcodes encode` and `agcodes corrupt`.

use agcodes::ParsedWord;
use agcodes::field::Random;
use agcodes::simulate::{Amount, Noise};
use clap::{ArgGroup, Args};

use crate::output::{print, word_line};
use crate::stream::{Input, answer_words, comment};
use crate::{Result, Status};

/// Noise has streams apart from the messages', so that one seed can serve both ends of a pipe.
const NOISE_STREAMS: u64 = 1 << 63;
const PRINTED_BYTES: usize = 1 << 16;

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Encode {
    #[command(flatten)]
    input: Input,
    /// Encode N random messages, and read none
    #[arg(long, value_name = "N", conflicts_with = "file")]
    random: Option<u64>,
    /// The seed of the random messages
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Keep the message's symbols as they are, at the code's information set
    #[arg(long)]
    systematic: bool,
}

#[derive(Args)]
#[command(allow_negative_numbers = true, group = ArgGroup::new("noise").required(true).multiple(true))]
pub(crate) struct Corrupt {
    #[command(flatten)]
    input: Input,
    /// Change exactly T symbols of each word
    #[arg(long, value_name = "T", group = "noise")]
    errors: Option<usize>,
    /// Erase exactly E other symbols
    #[arg(long, value_name = "E", group = "noise")]
    erasures: Option<usize>,
    /// The seed of the positions and values
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

pub(crate) fn encode(arguments: &Encode) -> Result<Status> {
    let code = arguments.input.code.build()?;
    let (k, order) = (code.dimension(), code.field().order());
    let encode = |message: &[u64]| {
        if arguments.systematic { code.encode_systematic(message) } else { code.encode(message) }
            .map(|word| word_line(&word, &[]))
    };
    let Some(count) = arguments.random else {
        let answer = |_, message: &ParsedWord| match message.erasures().first() {
            Some(position) => {
                Err(format!("symbol {} is erased, which a message cannot be", position + 1).into())
            }
            None => Ok(encode(message.labels())?.into()),
        };
        return answer_words(&code, arguments.input.file.as_deref(), k, &answer, &comment);
    };
    let mut text = String::new();
    for index in 0..count {
        let mut random = Random::with_stream(arguments.seed, index);
        text += &encode(&(0..k).map(|_| random.below(order)).collect::<Vec<_>>())?;
        if text.len() >= PRINTED_BYTES {
            print(&std::mem::take(&mut text))?;
        }
    }
    print(&text).map(|()| Status::Done)
}

pub(crate) fn corrupt(arguments: &Corrupt) -> Result<Status> {
    let code = arguments.input.code.build()?;
    let length = code.length();
    let noise = Noise::errors(arguments.errors.unwrap_or(0))
        .with_erasures(Amount::Exactly(arguments.erasures.unwrap_or(0)));
    noise.check_length(length)?;
    let answer = |index, word: &ParsedWord| {
        // What is erased already stays so, and the noise falls on the rest.
        let intact: Vec<_> = (0..length)
            .filter(|position| word.erasures().binary_search(position).is_err())
            .collect();
        let sent: Vec<_> = intact.iter().map(|&position| word.labels()[position]).collect();
        let received = code.transmit(
            &sent,
            noise,
            &mut Random::with_stream(arguments.seed, NOISE_STREAMS | index),
        )?;
        let mut labels = word.labels().to_vec();
        intact
            .iter()
            .zip(received.labels())
            .for_each(|(&position, &label)| labels[position] = label);
        let mut erasures: Vec<_> = received
            .erasures()
            .iter()
            .map(|&rank| intact[rank])
            .chain(word.erasures().iter().copied())
            .collect();
        erasures.sort_unstable();
        Ok(word_line(&labels, &erasures).into())
    };
    answer_words(&code, arguments.input.file.as_deref(), length, &answer, &comment)
}
