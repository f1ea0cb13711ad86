//! What every linear code offers.

use std::fmt::Debug;

use agcodes_field::{Field, Matrix};

use crate::CodeError;

/// The greatest length of a code.
pub const MAX_LENGTH: usize = 1 << 20;

/// The greatest number of entries in a dense generator or parity-check matrix.
pub const MAX_MATRIX_ENTRIES: usize = 1 << 28;

/// A linear code of length n and dimension k, with a fixed encoder.
///
/// # Laws
/// [`encode`](Self::encode) multiplies by the generator matrix and [`message`](Self::message)
/// undoes it. [`syndrome`](Self::syndrome) multiplies by the parity-check matrix, which has
/// n − k rows and whose kernel is the code.
pub trait Code<F: Field>: Debug + Send + Sync {
    /// The field of the symbols.
    fn field(&self) -> &F;

    /// The length n.
    fn length(&self) -> usize;

    /// The dimension k.
    fn dimension(&self) -> usize;

    /// The lower bound on the minimum distance that the construction gives. It can be zero or
    /// negative, and then says nothing.
    fn designed_distance(&self) -> i64;

    /// The codeword of a message of k symbols.
    ///
    /// # Errors
    /// [`CodeError::Length`] if the message has another length.
    fn encode(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError>;

    /// The message that [`encode`](Self::encode) takes to `codeword`.
    ///
    /// # Errors
    /// [`CodeError::Length`] or [`CodeError::NotACodeword`] if it is no codeword.
    fn message(&self, codeword: &[F::Element]) -> Result<Vec<F::Element>, CodeError>;

    /// The codeword that holds `message` at the positions of the
    /// [`information_set`](Self::information_set).
    ///
    /// # Errors
    /// [`CodeError::Length`] if the message does not have k symbols, and the errors of
    /// [`information_set`](Self::information_set).
    fn encode_systematic(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError>;

    /// The k positions of a systematic message, in the message's order.
    ///
    /// # Errors
    /// [`CodeError::TooLarge`] if finding them needs a matrix past [`MAX_MATRIX_ENTRIES`].
    fn information_set(&self) -> Result<Vec<usize>, CodeError>;

    /// The n − k parity checks of `word`, all zero just for codewords.
    ///
    /// # Errors
    /// [`CodeError::Length`] if the word does not have n symbols.
    fn syndrome(&self, word: &[F::Element]) -> Result<Vec<F::Element>, CodeError>;

    /// Whether `word` is a codeword.
    fn contains(&self, word: &[F::Element]) -> bool {
        self.syndrome(word).is_ok_and(|checks| checks.iter().all(|&s| self.field().is_zero(s)))
    }

    /// The k × n matrix of [`encode`](Self::encode).
    ///
    /// # Errors
    /// [`CodeError::TooLarge`] past [`MAX_MATRIX_ENTRIES`].
    fn generator_matrix(&self) -> Result<Matrix<F>, CodeError>;

    /// The (n − k) × n matrix of [`syndrome`](Self::syndrome).
    ///
    /// # Errors
    /// [`CodeError::TooLarge`] past [`MAX_MATRIX_ENTRIES`].
    fn parity_check_matrix(&self) -> Result<Matrix<F>, CodeError>;
}
