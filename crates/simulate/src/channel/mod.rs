//! Channels: what happens to a codeword on its way.

mod gaussian;
mod noise;
pub(crate) mod setting;

use std::sync::Arc;

use agcodes_decoders::Received;
use agcodes_field::{Field, Random};

pub use gaussian::Gaussian;
pub use noise::{Amount, Noise};
pub use setting::Setting;

use crate::error::{SimulationError, require};

/// The most rows of an interleaved word.
pub const MAX_DEPTH: usize = 1024;

/// A source of errors and erasures. [`check_channel`] tests an implementation's laws.
pub trait Channel<F: Field>: Send + Sync {
    /// The parameters that identify this channel.
    fn setting(&self) -> Setting;

    /// The number of codewords that are sent together, as the rows of one interleaved word.
    fn depth(&self) -> usize {
        1
    }

    /// What arrives when `codeword` is sent: a word of the same length and of the channel's
    /// [`depth`](Self::depth), which depends on nothing but the arguments. The rows of an
    /// interleaved codeword follow one another.
    ///
    /// # Errors
    /// The channel's parameters do not suit this field, or a word of this length.
    fn transmit(
        &self,
        field: &F,
        codeword: &[F::Element],
        random: &mut Random,
    ) -> Result<Received<F>, SimulationError>;

    /// A shortcut for a channel that only adds errors to single words, whatever is sent: it
    /// appends the positions and the labels of what [`transmit`](Self::transmit) would add to a
    /// word of this length, and returns true. Trials in vector lanes then skip building each word.
    ///
    /// The default returns false and draws nothing.
    fn draw_errors(
        &self,
        _field: &F,
        _length: usize,
        _random: &mut Random,
        _errors: &mut Vec<(usize, u64)>,
    ) -> bool {
        false
    }
}

impl<F: Field, C: Channel<F> + ?Sized> Channel<F> for Arc<C> {
    fn setting(&self) -> Setting {
        C::setting(self)
    }

    fn depth(&self) -> usize {
        C::depth(self)
    }

    fn transmit(
        &self,
        field: &F,
        codeword: &[F::Element],
        random: &mut Random,
    ) -> Result<Received<F>, SimulationError> {
        C::transmit(self, field, codeword, random)
    }

    fn draw_errors(
        &self,
        field: &F,
        length: usize,
        random: &mut Random,
        errors: &mut Vec<(usize, u64)>,
    ) -> bool {
        C::draw_errors(self, field, length, random, errors)
    }
}

/// The element of a label that a channel drew.
pub(crate) fn element<F: Field>(field: &F, label: u64) -> F::Element {
    field.element(label).expect("a channel draws labels below the field's order")
}

pub(crate) fn check_depth(depth: usize) -> Result<(), SimulationError> {
    require((1..=MAX_DEPTH).contains(&depth), || {
        format!("the depth of interleaving runs from 1 to {MAX_DEPTH}, not {depth}")
    })
}

/// The length of each of the `depth` rows that `symbols` symbols make.
fn row_length(symbols: usize, depth: usize) -> Result<usize, SimulationError> {
    check_depth(depth)?;
    require(symbols.is_multiple_of(depth), || {
        format!("{symbols} symbols do not make {depth} rows of one length")
    })?;
    Ok(symbols / depth)
}

/// Checks the laws of [`Channel`] on random words drawn from `seed`, for a code of this length.
///
/// # Errors
/// If the setting is not finite, if a word changes shape or does not follow from the random
/// source, or if the channel refuses the length.
pub fn check_channel<F: Field>(
    channel: &dyn Channel<F>,
    field: &F,
    length: usize,
    seed: u64,
) -> Result<(), SimulationError> {
    let law = |holds, law: &str| {
        if holds { Ok(()) } else { Err(SimulationError::BrokenLaw(law.to_owned())) }
    };
    law(
        channel.setting().parameters().all(|(_, value)| value.is_finite()),
        "the setting is finite",
    )?;
    let (depth, mut random) = (channel.depth(), Random::new(seed));
    check_depth(depth)?;
    for stream in 1..=32 {
        let sent = random.elements(field, depth * length);
        let send = || channel.transmit(field, &sent, &mut Random::with_stream(seed, stream));
        let (first, second) = (send()?, send()?);
        law([first.len(), second.len()] == [sent.len(); 2], "a word keeps its length")?;
        law(first.depth() == depth, "a word has the channel's depth")?;
        let is_same = first.erasures() == second.erasures()
            && first.distance(second.symbols()) == 0
            && first.likelihoods() == second.likelihoods();
        law(is_same, "the random source determines the word")?;
        let (mut errors, mut word) = (Vec::new(), sent.clone());
        if channel.draw_errors(field, length, &mut Random::with_stream(seed, stream), &mut errors) {
            for (position, label) in errors {
                law(position < length && label < field.order(), "drawn errors fit the word")?;
                word[position] = field.add(word[position], element(field, label));
            }
            law(Received::new(word) == first, "the drawn errors are those of the word")?;
        }
    }
    Ok(())
}
