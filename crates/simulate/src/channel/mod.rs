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
    }
    Ok(())
}
