//! Decoders and channels that a function on labels implements.

use std::sync::Arc;

use agcodes_decoders::{Candidate, DecoderError, ListDecoder, Radius, Received, Trace};
use agcodes_field::{Field, Random};
use agcodes_simulate::{Channel, Setting, SimulationError};

use super::{Labels, Words};
use crate::erased::{AnyError, AnyField, OwnChannel, OwnDecoder};

/// Takes one word to its candidates, best first and one after another.
pub type DecoderCallback = dyn Fn(Words) -> Result<Labels, AnyError> + Send + Sync;

/// Takes a codeword and a seed, from which alone the noise must follow, to the word that arrives.
pub type ChannelCallback = dyn Fn(Labels, u64) -> Result<Words, AnyError> + Send + Sync;

impl OwnDecoder {
    /// The decoder over `field` that asks `callback`. It guarantees no radius.
    pub fn calling(field: &AnyField, callback: Arc<DecoderCallback>) -> Self {
        Self(map_width!(&field.0, field => {
            Arc::new(CallingDecoder { field: field.clone(), callback }) as _
        }))
    }
}

impl OwnChannel {
    /// The channel over `field` that asks `callback` about words of this `depth`.
    pub fn calling(
        field: &AnyField,
        setting: Setting,
        depth: usize,
        callback: Arc<ChannelCallback>,
    ) -> Self {
        let channel = Arc::new(CallingChannel { setting, depth, callback });
        Self(map_width!(&field.0, _ => channel as _))
    }
}

struct CallingDecoder<F> {
    field: F,
    callback: Arc<DecoderCallback>,
}

impl<F: Field> ListDecoder<F> for CallingDecoder<F> {
    fn radius(&self) -> Radius {
        Radius::new(None)
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        _: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        let symbols = (self.callback)(Words::of(&self.field, word))
            .and_then(|labels| labels.elements(&self.field))
            .map_err(|error| DecoderError::Module { reason: error.to_string() })?;
        let mut list = Vec::new();
        for codeword in symbols.chunks(word.len()) {
            word.check_shape(word.depth(), codeword.len() / word.depth())?;
            list.push(Candidate::new(codeword.to_vec(), word));
        }
        Ok(list)
    }
}

struct CallingChannel {
    setting: Setting,
    depth: usize,
    callback: Arc<ChannelCallback>,
}

impl<F: Field> Channel<F> for CallingChannel {
    fn setting(&self) -> Setting {
        self.setting.clone()
    }

    fn depth(&self) -> usize {
        self.depth
    }

    fn transmit(
        &self,
        field: &F,
        codeword: &[F::Element],
        random: &mut Random,
    ) -> Result<Received<F>, SimulationError> {
        (self.callback)(Labels::of(field, codeword), random.below(u64::MAX))
            .and_then(|word| word.single(field, codeword.len() / self.depth))
            .map_err(|error| SimulationError::Parameter(error.to_string()))
    }
}
