//! Encoding, sending and decoding arrays of words, on all threads and in the vector lanes.

use std::sync::atomic::{AtomicBool, Ordering};

use agcodes_codes::{Code, CodeError};
use agcodes_decoders::{Candidate, ListDecoder, Received, Step, Trace};
use agcodes_field::{Field, Matrix, Random};
use agcodes_simulate::{Channel, Gaussian};
use rayon::prelude::*;

use super::labels::LabelsMut;
use super::words::Side;
use super::{Labels, Soft, Words, invalid, require};
use crate::erased::decoder::LEAST_BATCH;
use crate::erased::{AnyChannel, AnyCode, AnyDecoder, AnyError};

/// The symbols of the words that are transposed together. They stay in the second-level cache.
const BLOCK_SYMBOLS: usize = 1 << 16;

/// Each thread gets about this many shares, so that they finish together.
const SHARES: usize = 16;

/// Noise for word i is drawn from this stream plus i, as the command draws it.
const NOISE_STREAMS: u64 = 1 << 63;

/// A linear map that belongs to a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordMap {
    /// From a message to its codeword.
    Encode,
    /// From a message to the codeword that holds it at the information set.
    EncodeSystematic,
    /// From a codeword to its message.
    Message,
    /// From a word to its parity checks.
    Syndrome,
}

impl WordMap {
    /// The lengths of an argument and of its image.
    pub fn lengths(self, code: &AnyCode) -> (usize, usize) {
        let (n, k) = (code.length(), code.dimension());
        match self {
            Self::Encode | Self::EncodeSystematic => (k, n),
            Self::Message => (n, k),
            Self::Syndrome => (n, n - k),
        }
    }

    fn apply<F: Field>(
        self,
        code: &dyn Code<F>,
        word: &[F::Element],
    ) -> Result<Vec<F::Element>, CodeError> {
        match self {
            Self::Encode => code.encode(word),
            Self::EncodeSystematic => code.encode_systematic(word),
            Self::Message => code.message(word),
            Self::Syndrome => code.syndrome(word),
        }
    }

    fn apply_to_columns<F: Field>(
        self,
        code: &dyn Code<F>,
        words: &Matrix<F>,
    ) -> Result<Matrix<F>, CodeError> {
        match self {
            Self::Encode => code.encode_batch(words),
            Self::EncodeSystematic => code.encode_systematic_batch(words),
            Self::Message => code.message_batch(words),
            Self::Syndrome => code.syndrome_batch(words),
        }
    }
}

/// Consecutive words that one thread takes.
struct Share<'a> {
    /// The index of the first.
    first: usize,
    labels: LabelsMut<'a>,
    /// A number for each word, where the job has one.
    numbers: &'a mut [i64],
}

type Job<'a> = dyn Fn(Share<'_>) -> Result<(), AnyError> + Sync + 'a;

/// Gives `job` the words of `size` labels, `block` at a time.
fn share_out(
    labels: &mut Labels,
    numbers: &mut [i64],
    (size, block): (usize, usize),
    job: &Job<'_>,
) -> Result<(), AnyError> {
    if labels.len() <= size * block {
        return job(Share { first: 0, labels: labels.as_mut(), numbers });
    }
    let (mut shares, mut numbers) = (Vec::new(), numbers.chunks_mut(block));
    for (index, labels) in labels.chunks_mut(size * block).into_iter().enumerate() {
        let numbers = numbers.next().unwrap_or_default();
        shares.push(Share { first: index * block, labels, numbers });
    }
    // A call from inside a simulation finds the other threads busy.
    if rayon::current_thread_index().is_some() {
        return shares.into_iter().try_for_each(job);
    }
    shares.into_par_iter().find_map_first(|share| job(share).err()).map_or(Ok(()), Err)
}

fn check_running(stop: &AtomicBool) -> Result<(), AnyError> {
    require(!stop.load(Ordering::Relaxed), || "the call was stopped".to_owned())
}

/// Names the word in an error, if there are several.
fn in_word(index: usize, count: usize, error: AnyError) -> AnyError {
    if count > 1 { invalid(format_args!("word {index}: {error}")) } else { error }
}

impl AnyCode {
    /// The images of the `count` words in `words`. Setting `stop` ends the call early, with an error.
    ///
    /// # Errors
    /// The labels are not that many words, or those of the map.
    pub fn map_words(
        &self,
        map: WordMap,
        words: &Labels,
        count: usize,
        stop: &AtomicBool,
    ) -> Result<Labels, AnyError> {
        let (from, to) = map.lengths(self);
        require(count.checked_mul(from) == Some(words.len()), || {
            format!("{} symbols are not {count} words of {from}", words.len())
        })?;
        let mut images = Labels::zeros(self.field().order(), count * to);
        let block = (BLOCK_SYMBOLS / self.length().max(1)).next_power_of_two();
        share_out(&mut images, &mut [], (to, block), &|share| {
            check_running(stop)?;
            let own = share.labels.len().checked_div(to).unwrap_or(count);
            with_width!(&self.named, named => {
                let code = named.code();
                let start = share.first * from;
                let symbols = words.elements_at(code.field(), start..start + own * from)?;
                map_share(code, map, symbols, share, [own, count, from, to])
            })
        })?;
        Ok(images)
    }

    /// What arrives when `codewords` of this `depth` are sent through a built-in `channel`. The noise
    /// of a word depends on the `seed` and its index alone. Setting `stop` ends the call early, with
    /// an error.
    ///
    /// # Errors
    /// The labels are not words of that depth, or the channel does not suit the code.
    pub fn transmit_words(
        &self,
        codewords: Labels,
        (channel, depth): (&AnyChannel, usize),
        seed: u64,
        stop: &AtomicBool,
    ) -> Result<Words, AnyError> {
        with_width!(&self.named, named => match *channel {
            AnyChannel::Noise(noise) => {
                transmit(named.code(), &noise.interleaved(depth), codewords, seed, stop)
            }
            AnyChannel::Gaussian(ebn0) => {
                let channel = Gaussian::new(ebn0, self.length(), self.dimension());
                transmit(named.code(), &channel.interleaved(depth), codewords, seed, stop)
            }
            AnyChannel::Own(_) => Err(invalid("only a built-in channel sends arrays of words")),
        })
    }
}

fn map_share<F: Field>(
    code: &dyn Code<F>,
    map: WordMap,
    mut symbols: Vec<F::Element>,
    mut share: Share<'_>,
    [own, count, from, to]: [usize; 4],
) -> Result<(), AnyError> {
    let field = code.field();
    if own >= LEAST_BATCH {
        let rows = Matrix::new(field, own, from, symbols)?;
        if let Ok(images) = map.apply_to_columns(code, &rows.transpose()) {
            share.labels.write(field, 0, images.transpose().as_slice());
            return Ok(());
        }
        // One by one, the error can name its word.
        symbols = rows.as_slice().to_vec();
    }
    for i in 0..own {
        let image = map.apply(code, &symbols[i * from..][..from]);
        let image = image.map_err(|error| in_word(share.first + i, count, error.into()))?;
        share.labels.write(field, i * to, &image);
    }
    Ok(())
}

fn transmit<F: Field>(
    code: &dyn Code<F>,
    channel: &dyn Channel<F>,
    labels: Labels,
    seed: u64,
    stop: &AtomicBool,
) -> Result<Words, AnyError> {
    let (field, size) = (code.field(), code.length() * channel.depth());
    let mut words = Words { labels, depth: channel.depth(), erased: None, soft: None };
    let (count, mut ratios) = (words.count(field.order(), code.length())?, None);
    for index in 0..count {
        check_running(stop)?;
        let sent = words.labels.elements_at(field, index * size..(index + 1) * size)?;
        let mut random = Random::with_stream(seed, NOISE_STREAMS | index as u64);
        let word = channel.transmit(field, &sent, &mut random)?;
        word.check_shape(words.depth, code.length())?;
        words.labels.as_mut().write(field, index * size, word.symbols());
        for &position in word.erased_symbols() {
            words.erased.get_or_insert_with(|| vec![false; count * size])
                [index * size + position] = true;
        }
        if let Some(own) = word.likelihoods().and_then(|likelihoods| likelihoods.bit_ratios()) {
            ratios.get_or_insert_with(Vec::new).extend_from_slice(own);
        }
    }
    Ok(Words { soft: ratios.map(Soft::BitRatios), ..words })
}

impl AnyDecoder {
    /// Replaces the labels of each word by its best candidate within `radius`, and returns its
    /// distance, or −1 where there is none. Setting `stop` ends the call early, with an error.
    ///
    /// # Errors
    /// The arrays are not words of this code, or of a kind that this decoder takes.
    pub fn decode_words(
        &self,
        words: &mut Words,
        radius: Option<usize>,
        stop: &AtomicBool,
    ) -> Result<Vec<i64>, AnyError> {
        with_width!(zip_width!(&self.code().named, &self.named)?, (code, decoder) => {
            let (field, length) = (code.code().field(), code.code().length());
            let count = words.count(field.order(), length)?;
            let side = Side {
                depth: words.depth,
                erased: words.erased.as_deref(),
                soft: words.soft.as_ref(),
            };
            let (size, radius) = (length * side.depth, radius.unwrap_or(usize::MAX));
            let lanes = if count < LEAST_BATCH { 1 } else { lanes(side, decoder.lanes()) };
            let batch = Batch { field, decoder, side, size, count, lanes, radius, stop };
            let mut distances = vec![-1; count];
            let shape = (size, block(count, size, lanes));
            share_out(&mut words.labels, &mut distances, shape, &|share| batch.decode(share))?;
            Ok(distances)
        })
    }

    /// All candidates within `radius` of each word, best first, one after another. Setting `stop`
    /// ends the call early, with an error.
    ///
    /// # Errors
    /// As for [`decode_words`](Self::decode_words).
    pub fn list_decode_words(
        &self,
        words: &Words,
        radius: Option<usize>,
        stop: &AtomicBool,
    ) -> Result<Vec<Labels>, AnyError> {
        let count = words.count(self.code().field().order(), self.code().length())?;
        let list = |index| {
            check_running(stop)?;
            self.list(words, index, radius, &mut Trace::off())
                .map_err(|error| in_word(index, count, error))
        };
        if count == 1 || rayon::current_thread_index().is_some() {
            return (0..count).map(list).collect();
        }
        (0..count).into_par_iter().map(list).collect()
    }

    /// The steps of decoding one word.
    ///
    /// # Errors
    /// As for [`decode_words`](Self::decode_words), and unless there is one word.
    pub fn trace_word(&self, word: &Words) -> Result<Vec<Step>, AnyError> {
        let count = word.count(self.code().field().order(), self.code().length())?;
        require(count == 1, || format!("one word is needed, not {count}"))?;
        let mut steps = Vec::new();
        self.list(word, 0, None, &mut Trace::to(&mut steps))?;
        Ok(steps)
    }

    fn list(
        &self,
        words: &Words,
        index: usize,
        radius: Option<usize>,
        trace: &mut Trace<'_>,
    ) -> Result<Labels, AnyError> {
        let size = self.code().length() * words.depth;
        with_width!(zip_width!(&self.code().named, &self.named)?, (code, decoder) => {
            let field = code.code().field();
            let symbols = words.labels.elements_at(field, index * size..(index + 1) * size)?;
            let word = words.side().received(field, symbols, index * size)?;
            let mut list = decoder.list_decode_traced(&word, trace)?;
            list.retain(|candidate| candidate.distance() <= radius.unwrap_or(usize::MAX));
            Ok(codewords(field, &list))
        })
    }
}

pub(super) fn codewords<F: Field>(field: &F, list: &[Candidate<F>]) -> Labels {
    let mut symbols = Vec::new();
    for candidate in list {
        symbols.extend_from_slice(candidate.codeword());
    }
    Labels::of(field, &symbols)
}

/// The lanes take plain words only.
fn lanes(side: Side<'_>, lanes: usize) -> usize {
    if side.depth == 1 && side.erased.is_none() && side.soft.is_none() { lanes } else { 1 }
}

/// The words of a share.
fn block(count: usize, size: usize, lanes: usize) -> usize {
    if count == 1 {
        return 1;
    }
    let even = count / (SHARES * rayon::current_num_threads());
    even.min(BLOCK_SYMBOLS / size).max(1).next_multiple_of(lanes)
}

struct Batch<'a, F: Field> {
    field: &'a F,
    decoder: &'a dyn ListDecoder<F>,
    side: Side<'a>,
    /// The symbols of a word.
    size: usize,
    count: usize,
    lanes: usize,
    radius: usize,
    stop: &'a AtomicBool,
}

impl<F: Field> Batch<'_, F> {
    fn decode(&self, mut share: Share<'_>) -> Result<(), AnyError> {
        if self.lanes > 1 {
            return self.decode_in_lanes(share);
        }
        for (i, distance) in share.numbers.iter_mut().enumerate() {
            check_running(self.stop)?;
            let symbols =
                share.labels.elements_at(self.field, i * self.size..(i + 1) * self.size)?;
            let index = share.first + i;
            let list = self
                .side
                .received(self.field, symbols, index * self.size)
                .and_then(|word: Received<F>| Ok(self.decoder.list_decode(&word)?))
                .map_err(|error| in_word(index, self.count, error))?;
            if let Some(best) = list.iter().find(|found| found.distance() <= self.radius) {
                share.labels.write(self.field, i * self.size, best.codeword());
                *distance = best.distance() as i64;
            }
        }
        Ok(())
    }

    fn decode_in_lanes(&self, mut share: Share<'_>) -> Result<(), AnyError> {
        check_running(self.stop)?;
        let symbols = share.labels.elements_at(self.field, 0..share.labels.len())?;
        let received = Matrix::new(self.field, share.numbers.len(), self.size, symbols)?;
        let mut columns = received.transpose();
        let found = self.decoder.list_decode_batch(&mut columns)?;
        let decoded = columns.transpose();
        share.labels.write(self.field, 0, decoded.as_slice());
        for (i, number) in share.numbers.iter_mut().enumerate().filter(|&(i, _)| found[i]) {
            let distance = distance(received.row(i), decoded.row(i));
            if distance <= self.radius {
                *number = distance as i64;
            } else {
                share.labels.write(self.field, i * self.size, received.row(i));
            }
        }
        Ok(())
    }
}

fn distance<E: Eq>(left: &[E], right: &[E]) -> usize {
    // Counting in bytes fills a vector register with as many symbols as it can hold.
    let mut total = 0;
    for (left, right) in left.chunks(128).zip(right.chunks(128)) {
        total +=
            usize::from(left.iter().zip(right).fold(0_u8, |sum, (a, b)| sum + u8::from(a != b)));
    }
    total
}
