//! Channels on words over any field.

use agcodes_field::Random;
use agcodes_simulate::{Channel, Noise};

use super::width::elements;
use super::{AnyCode, AnyError, AnyWord};

impl AnyCode {
    /// What arrives when `word` is sent through `noise`, which also says how many rows it has.
    ///
    /// # Errors
    /// A label lies outside the field, or the noise does not fit the word.
    pub fn transmit(
        &self,
        word: &[u64],
        noise: Noise,
        random: &mut Random,
    ) -> Result<AnyWord, AnyError> {
        with_width!(&self.named, named => {
            let field = named.code().field();
            Ok(AnyWord::of(field, &noise.transmit(field, &elements(field, word)?, random)?))
        })
    }
}
