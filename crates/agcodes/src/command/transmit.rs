//! `agcodes encode` and `agcodes corrupt`.

use crate::dynamic::erased::{AnyCode, AnyWord};
use crate::field::Random;
use crate::simulate::{Amount, Gaussian, Noise};
use clap::{ArgGroup, Args};

use crate::command::output::{print, ratio_lines, word_line, word_lines};
use crate::command::stream::{Input, Row, Word, answer_words, comment};
use crate::command::{Result, Status};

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
    /// Change exactly T symbols of each word, or T columns of an interleaved one
    #[arg(long, value_name = "T", group = "noise")]
    errors: Option<usize>,
    /// Erase exactly E other symbols
    #[arg(long, value_name = "E", group = "noise")]
    erasures: Option<usize>,
    /// Send the bits over a Gaussian channel at this Eb/N0, and print what decode --llr reads
    #[arg(long, value_name = "DB", group = "noise", allow_hyphen_values = true)]
    ebn0: Option<String>,
    /// The seed of the positions and values
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

pub(crate) fn encode(arguments: &Encode) -> Result<Status> {
    let depth = arguments.input.depth()?;
    let code = arguments.input.code.build()?;
    let (k, order) = (code.dimension(), code.field().order());
    let encode = |message: &[u64]| {
        if arguments.systematic { code.encode_systematic(message) } else { code.encode(message) }
            .map(|word| word_line(&word, &[]))
    };
    let Some(count) = arguments.random else {
        let answer = |Word { word, .. }: &Word| {
            if let Some(symbol) = word.erasures().first() {
                let position = symbol % k + 1;
                return Err(
                    format!("symbol {position} is erased, which a message cannot be").into()
                );
            }
            let mut lines = encode(&word.labels()[..k])?;
            for row in 1..depth {
                lines += &encode(&word.labels()[row * k..][..k])?;
            }
            Ok(lines.into())
        };
        return answer_words(&code, &arguments.input, Row::Symbols(k), &answer, &comment);
    };
    let mut text = String::new();
    for index in 0..count.saturating_mul(depth as u64) {
        let mut random = Random::with_stream(arguments.seed, index);
        text += &encode(&(0..k).map(|_| random.below(order)).collect::<Vec<_>>())?;
        if text.len() >= PRINTED_BYTES {
            print(&std::mem::take(&mut text))?;
        }
    }
    print(&text).map(|()| Status::Done)
}

pub(crate) fn corrupt(arguments: &Corrupt) -> Result<Status> {
    let (input, depth) = (&arguments.input, arguments.input.depth()?);
    let code = input.code.build()?;
    let (length, order) = (code.length(), code.field().order());
    let random = |word: &Word| Random::with_stream(arguments.seed, NOISE_STREAMS | word.index);
    if let Some(ebn0) = &arguments.ebn0 {
        if arguments.errors.or(arguments.erasures).is_some() {
            return Err("--ebn0 is a channel of its own; leave out --errors and --erasures".into());
        }
        let channel = Gaussian::new(decibels(ebn0)?, length, code.dimension());
        channel.check(order)?;
        let bits = order.ilog2();
        let answer = |sent: &Word| {
            let mut ratios = channel.ratios(sent.word.labels(), bits, &mut random(sent));
            // Nothing is known of a symbol that was erased already.
            for symbol in sent.word.erasures() {
                ratios[symbol * bits as usize..][..bits as usize].fill(0.0);
            }
            Ok(ratio_lines(&ratios, depth).into())
        };
        return answer_words(&code, input, Row::Symbols(length), &answer, &comment);
    }
    let noise = Noise::errors(arguments.errors.unwrap_or(0))
        .with_erasures(Amount::Exactly(arguments.erasures.unwrap_or(0)))
        .interleaved(depth);
    noise.check_length(length)?;
    let answer = |sent: &Word| Ok(hit(&code, &sent.word, noise, &mut random(sent))?.into());
    answer_words(&code, input, Row::Symbols(length), &answer, &comment)
}

fn decibels(text: &str) -> Result<f64> {
    let number = text.to_lowercase().replace('−', "-");
    number.trim().trim_end_matches("db").trim_end().parse().map_err(|_| {
        format!("corrupt takes one Eb/N0 in dB, such as --ebn0 4.5, not `{text}`").into()
    })
}

/// The lines of `word` after `noise`. What is erased already stays so, and the noise falls on the
/// other columns.
fn hit(code: &AnyCode, word: &AnyWord, noise: Noise, random: &mut Random) -> Result<String> {
    let (length, erased) = (code.length(), word.erased_columns());
    if erased.is_empty() {
        let received = code.transmit(word.labels(), noise, random)?;
        return Ok(word_lines(received.labels(), received.erasures(), word.depth()));
    }
    let is_intact = |symbol: &usize| erased.binary_search(&(symbol % length)).is_err();
    let intact: Vec<_> = (0..word.labels().len()).filter(is_intact).collect();
    let sent: Vec<_> = intact.iter().map(|&symbol| word.labels()[symbol]).collect();
    let received = code.transmit(&sent, noise, random)?;
    let (mut labels, mut erasures) = (word.labels().to_vec(), word.erasures().to_vec());
    for (&symbol, &label) in intact.iter().zip(received.labels()) {
        labels[symbol] = label;
    }
    erasures.extend(received.erasures().iter().map(|&rank| intact[rank]));
    erasures.sort_unstable();
    Ok(word_lines(&labels, &erasures, word.depth()))
}
