//! What every linear code offers.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use agcodes_field::{Field, Matrix};

use crate::batch::{BatchTables, Map, apply};
use crate::error::{check_length, check_matrix};
use crate::{AgCode, CodeError};

/// The greatest length of a code.
pub const MAX_LENGTH: usize = 1 << 20;

/// The greatest number of entries in a dense generator or parity-check matrix.
pub const MAX_MATRIX_ENTRIES: usize = 1 << 28;

/// A linear code of length n and dimension k, with a fixed encoder.
///
/// An implementation supplies [`field`](Self::field), [`dimension`](Self::dimension) and
/// [`encode`](Self::encode). The other methods follow by linear algebra, which their defaults do
/// anew at each call: override those that you use often, or let
/// [`LinearCode::from_code`](crate::LinearCode::from_code) keep the matrices.
///
/// A *batch* is a matrix with a row for each position and a column for each word, so that a vector
/// instruction works on many words at once.
///
/// ```
/// use agcodes_codes::{Code, CodeError, check_code};
/// use agcodes_field::{Field, Field8};
///
/// #[derive(Debug)]
/// struct Repetition(Field8);
/// type Symbol = <Field8 as Field>::Element;
///
/// impl Code<Field8> for Repetition {
///     fn field(&self) -> &Field8 {
///         &self.0
///     }
///     fn dimension(&self) -> usize {
///         1
///     }
///     fn encode(&self, message: &[Symbol]) -> Result<Vec<Symbol>, CodeError> {
///         match *message {
///             [symbol] => Ok(vec![symbol; 5]),
///             _ => Err(CodeError::Length { what: "message", expected: 1, found: message.len() }),
///         }
///     }
/// }
///
/// check_code(&Repetition(Field8::new(7)?), 1)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Laws
/// [`encode`](Self::encode) multiplies by the generator matrix and [`message`](Self::message)
/// undoes it. [`syndrome`](Self::syndrome) multiplies by the parity-check matrix, which has
/// n − k rows and whose kernel is the code. A batch call does to each column what the plain call
/// does to a word.
pub trait Code<F: Field>: Debug + Send + Sync {
    /// The field of the symbols.
    fn field(&self) -> &F;

    /// The dimension k.
    fn dimension(&self) -> usize;

    /// The codeword of a message of k symbols.
    ///
    /// # Errors
    /// [`CodeError::Length`] if the message has another length.
    fn encode(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError>;

    /// The length n.
    fn length(&self) -> usize {
        let zeros = vec![self.field().zero(); self.dimension()];
        self.encode(&zeros).expect("`encode` takes every message of k symbols").len()
    }

    /// The lower bound on the minimum distance that the construction gives. It can be zero or
    /// negative, and then says nothing. By default 1.
    fn designed_distance(&self) -> i64 {
        1
    }

    /// The best bounds on the minimum distance that are known without a search: by default the
    /// designed distance and Singleton's bound. The zero code has n + 1 for both.
    fn distance_bounds(&self) -> RangeInclusive<usize> {
        bounds_from(self.designed_distance(), self.length(), self.dimension())
    }

    /// The message that [`encode`](Self::encode) takes to `codeword`.
    ///
    /// # Errors
    /// [`CodeError::Length`] or [`CodeError::NotACodeword`] if it is no codeword.
    fn message(&self, codeword: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("word", self.length(), codeword.len())?;
        self.generator_matrix()?.solve_left(codeword).ok_or(CodeError::NotACodeword)
    }

    /// The codeword that holds `message` at the positions of the
    /// [`information_set`](Self::information_set).
    ///
    /// # Errors
    /// [`CodeError::Length`] if the message does not have k symbols, and the errors of
    /// [`information_set`](Self::information_set).
    fn encode_systematic(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("message", self.dimension(), message.len())?;
        let square = self.generator_matrix()?.select_columns(&self.information_set()?);
        let broken = || CodeError::BrokenLaw("the information set is independent".to_owned());
        self.encode(&square.solve_left(message).ok_or_else(broken)?)
    }

    /// The k positions of a systematic message, in the message's order. By default the first
    /// independent ones.
    ///
    /// # Errors
    /// [`CodeError::TooLarge`] if finding them needs a matrix past [`MAX_MATRIX_ENTRIES`].
    fn information_set(&self) -> Result<Vec<usize>, CodeError> {
        Ok(self.generator_matrix()?.echelonize())
    }

    /// The n − k parity checks of `word`, all zero just for codewords.
    ///
    /// # Errors
    /// [`CodeError::Length`] if the word does not have n symbols.
    fn syndrome(&self, word: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
        check_length("word", self.length(), word.len())?;
        Ok(self.parity_check_matrix()?.right_apply(word))
    }

    /// Whether `word` is a codeword.
    fn contains(&self, word: &[F::Element]) -> bool {
        let zero = self.field().zero();
        self.syndrome(word).is_ok_and(|checks| checks.iter().all(|&check| check == zero))
    }

    /// The k × n matrix of [`encode`](Self::encode).
    ///
    /// # Errors
    /// [`CodeError::TooLarge`] past [`MAX_MATRIX_ENTRIES`].
    fn generator_matrix(&self) -> Result<Matrix<F>, CodeError> {
        let (k, n) = (self.dimension(), self.length());
        check_matrix(k, n)?;
        Map::new(self.field(), "message", k, n, &|message| self.encode(message)).matrix()
    }

    /// The (n − k) × n matrix of [`syndrome`](Self::syndrome).
    ///
    /// # Errors
    /// [`CodeError::TooLarge`] past [`MAX_MATRIX_ENTRIES`].
    fn parity_check_matrix(&self) -> Result<Matrix<F>, CodeError> {
        check_matrix(self.length().saturating_sub(self.dimension()), self.length())?;
        Ok(self.generator_matrix()?.right_kernel())
    }

    /// The same words as an evaluation code, if the code is known to be one. The messages may differ.
    fn evaluation_code(&self) -> Option<&AgCode<F>> {
        None
    }

    /// Where this code keeps the matrices of its batch calls. With them a batch of a short code is
    /// one matrix product, and without them it goes word by word.
    fn batch_tables(&self) -> Option<&BatchTables<F>> {
        None
    }

    /// [`encode`](Self::encode) on each column: k rows give n.
    ///
    /// # Errors
    /// If the batch has another number of rows, or another field.
    fn encode_batch(&self, messages: &Matrix<F>) -> Result<Matrix<F>, CodeError> {
        let call = |message: &[F::Element]| self.encode(message);
        let map = Map::new(self.field(), "message", self.dimension(), self.length(), &call);
        apply(&map, self.batch_tables().map(|tables| &tables.encoder), messages)
    }

    /// [`encode_systematic`](Self::encode_systematic) on each column: k rows give n.
    ///
    /// # Errors
    /// As for [`encode_batch`](Self::encode_batch) and [`information_set`](Self::information_set).
    fn encode_systematic_batch(&self, messages: &Matrix<F>) -> Result<Matrix<F>, CodeError> {
        let call = |message: &[F::Element]| self.encode_systematic(message);
        let map = Map::new(self.field(), "message", self.dimension(), self.length(), &call);
        apply(&map, self.batch_tables().map(|tables| &tables.systematic), messages)
    }

    /// [`syndrome`](Self::syndrome) on each column: n rows give n − k.
    ///
    /// # Errors
    /// As for [`encode_batch`](Self::encode_batch).
    fn syndrome_batch(&self, words: &Matrix<F>) -> Result<Matrix<F>, CodeError> {
        let (n, call) = (self.length(), |word: &[F::Element]| self.syndrome(word));
        let map = Map::new(self.field(), "word", n, n - self.dimension(), &call);
        apply(&map, self.batch_tables().map(|tables| &tables.checks), words)
    }

    /// [`message`](Self::message) on each column: n rows give k.
    ///
    /// # Errors
    /// As for [`encode_batch`](Self::encode_batch), and [`CodeError::NotACodeword`] if any column
    /// is not one.
    fn message_batch(&self, codewords: &Matrix<F>) -> Result<Matrix<F>, CodeError> {
        let (field, k, n) = (self.field(), self.dimension(), self.length());
        let Some(tables) = self.batch_tables().filter(|_| BatchTables::<F>::fit(n, n)) else {
            let call = |codeword: &[F::Element]| self.message(codeword);
            return apply(&Map::new(field, "word", n, k, &call), None, codewords);
        };
        if !self.syndrome_batch(codewords)?.is_zero() {
            return Err(CodeError::NotACodeword);
        }
        let call = |symbols: &[F::Element]| self.message(&self.encode_systematic(symbols)?);
        let information = codewords.select_rows(&self.information_set()?);
        apply(&Map::new(field, "message", k, k, &call), Some(&tables.recovery), &information)
    }
}

/// From a lower bound to Singleton's.
pub(crate) fn bounds_from(lower: i64, n: usize, k: usize) -> RangeInclusive<usize> {
    let singleton = n.saturating_sub(k) + 1;
    let lower = if k == 0 { singleton } else { (lower.max(1) as usize).min(singleton) };
    lower..=singleton
}
