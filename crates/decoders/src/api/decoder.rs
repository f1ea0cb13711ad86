//! What every decoder promises.

use agcodes_field::{Field, Matrix};

use super::{Candidate, DecoderError, Received, Trace};

/// How many errors a decoder corrects in a word without erasures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Radius {
    guaranteed: Option<usize>,
    probable: Option<usize>,
}

impl Radius {
    /// The radius of a decoder that corrects every pattern of up to `guaranteed` errors, or of one
    /// that promises nothing.
    pub fn new(guaranteed: Option<usize>) -> Self {
        Self { guaranteed, probable: None }
    }

    /// Adds a radius reached on most random errors. It is dropped unless it exceeds the guarantee.
    #[must_use]
    pub fn with_probable(self, probable: usize) -> Self {
        Self { probable: Some(probable).filter(|&p| Some(p) > self.guaranteed), ..self }
    }

    /// The weight up to which every error is corrected; `None` if the theory covers no word.
    pub fn guaranteed(self) -> Option<usize> {
        self.guaranteed
    }

    /// A larger weight up to which most random errors are corrected, if there is one.
    pub fn probable(self) -> Option<usize> {
        self.probable
    }
}

/// A decoder that gives at most one codeword.
///
/// # Laws
/// Whatever is returned is a codeword, and a word within the guaranteed radius of a codeword
/// gives that codeword. [`check_decoder`](crate::check_decoder) checks an implementation.
pub trait Decoder<F: Field>: Send + Sync {
    /// The number of errors corrected.
    fn radius(&self) -> Radius;

    /// The bound up to which t errors and e erasures are corrected whenever 2t + e is at most it,
    /// if the decoder promises one.
    fn errata_radius(&self) -> Option<usize> {
        None
    }

    /// Like [`decode`](Self::decode), and reports each step to `trace`.
    ///
    /// # Errors
    /// As for [`decode`](Self::decode).
    fn decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError>;

    /// The codeword near `word`, or `None` if decoding fails.
    ///
    /// # Errors
    /// [`DecoderError::WordLength`] if the word does not have the code's length,
    /// [`DecoderError::Depth`] if it is interleaved otherwise than the decoder expects, and
    /// [`DecoderError::NeedsLikelihoods`] if a soft decoder is given a hard word.
    fn decode(&self, word: &Received<F>) -> Result<Option<Candidate<F>>, DecoderError> {
        self.decode_traced(word, &mut Trace::off())
    }

    /// The number of words that [`decode_batch`](Self::decode_batch) takes at once, or 1 if it is no
    /// faster than single words. A decoder with more lanes reports no [events](Trace::event).
    fn lanes(&self) -> usize {
        1
    }

    /// Decodes the columns of `words` in place, and tells for each whether a codeword was found.
    /// The others stay as they were. The outcomes are those of [`decode`](Self::decode).
    ///
    /// # Errors
    /// As for [`decode`](Self::decode).
    fn decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
        decode_columns(words, &|word| self.decode(word))
    }
}

/// A decoder that gives a list of codewords.
///
/// # Laws
/// The list holds distinct codewords, nearest first, and among them every codeword within the
/// guaranteed radius. A soft decoder puts the likeliest first instead.
/// [`check_list_decoder`](crate::check_list_decoder) checks an implementation.
pub trait ListDecoder<F: Field>: Send + Sync {
    /// The distance up to which the list is complete.
    fn radius(&self) -> Radius;

    /// Like [`list_decode`](Self::list_decode), and reports each step to `trace`.
    ///
    /// # Errors
    /// As for [`list_decode`](Self::list_decode).
    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError>;

    /// The codewords near `word`, nearest first; none if decoding fails.
    ///
    /// # Errors
    /// [`DecoderError::WordLength`] if the word does not have the code's length,
    /// [`DecoderError::Depth`] if it is interleaved otherwise than the decoder expects, and
    /// [`DecoderError::NeedsLikelihoods`] if a soft decoder is given a hard word.
    fn list_decode(&self, word: &Received<F>) -> Result<Vec<Candidate<F>>, DecoderError> {
        self.list_decode_traced(word, &mut Trace::off())
    }

    /// As [`Decoder::lanes`]. A decoder with more than one lane lists at most one codeword.
    fn lanes(&self) -> usize {
        1
    }

    /// As [`Decoder::decode_batch`], with the first codeword of each list.
    ///
    /// # Errors
    /// As for [`list_decode`](Self::list_decode).
    fn list_decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
        decode_columns(words, &|word| Ok(self.list_decode(word)?.into_iter().next()))
    }
}

type DecodeOne<'a, F> = dyn Fn(&Received<F>) -> Result<Option<Candidate<F>>, DecoderError> + 'a;

/// Decodes a batch word by word.
pub(crate) fn decode_columns<F: Field>(
    words: &mut Matrix<F>,
    decode: &DecodeOne<'_, F>,
) -> Result<Vec<bool>, DecoderError> {
    let mut found = vec![false; words.column_count()];
    for (column, found) in found.iter_mut().enumerate() {
        let word = Received::new((0..words.row_count()).map(|i| words[(i, column)]).collect());
        if let Some(candidate) = decode(&word)? {
            *found = true;
            for (i, &symbol) in candidate.codeword().iter().enumerate() {
                words[(i, column)] = symbol;
            }
        }
    }
    Ok(found)
}

/// Lets a pointer to a decoder serve as that decoder.
macro_rules! forward_through {
    ($($pointer:ty),*) => {$(
        impl<F: Field, D: Decoder<F> + ?Sized> Decoder<F> for $pointer {
            fn radius(&self) -> Radius {
                D::radius(self)
            }

            fn decode_traced(
                &self,
                word: &Received<F>,
                trace: &mut Trace<'_>,
            ) -> Result<Option<Candidate<F>>, DecoderError> {
                D::decode_traced(self, word, trace)
            }

            fn errata_radius(&self) -> Option<usize> {
                D::errata_radius(self)
            }

            fn lanes(&self) -> usize {
                D::lanes(self)
            }

            fn decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
                D::decode_batch(self, words)
            }
        }

        impl<F: Field, D: ListDecoder<F> + ?Sized> ListDecoder<F> for $pointer {
            fn radius(&self) -> Radius {
                D::radius(self)
            }

            fn list_decode_traced(
                &self,
                word: &Received<F>,
                trace: &mut Trace<'_>,
            ) -> Result<Vec<Candidate<F>>, DecoderError> {
                D::list_decode_traced(self, word, trace)
            }

            fn lanes(&self) -> usize {
                D::lanes(self)
            }

            fn list_decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
                D::list_decode_batch(self, words)
            }
        }
    )*};
}

forward_through!(&D, Box<D>, std::sync::Arc<D>);
