//! Files of words, as people and other systems write them.
//!
//! A file's layout is decided once, from its first lines: what is a title or a header, which
//! columns hold the symbols, and how these are spelled. Every later line either fits that layout or
//! is reported. Where two readings remain, the error names both and the [option](ReadOptions) that
//! settles it. The book's chapter on formats lists what is read.

mod cells;
mod draft;
mod header;
mod layout;
mod lines;
mod pieces;
mod ratios;
mod reader;
mod shape;
mod symbols;
#[cfg(test)]
mod tests;
mod vectors;

use std::fmt;
use std::io::{self, Read};

use agcodes_decoders::Received;
use agcodes_field::{Field, FieldError};
use encoding_rs_io::DecodeReaderBytes;

use self::draft::Size;
pub use self::ratios::{ParsedRatios, RatioReader};
use self::reader::Reader;
use self::symbols::{Elements, Symbols};
pub use crate::text::decoded;

/// A line of a word file may have this many bytes, and 256 more for each symbol of a word.
pub const MAX_LINE_BYTES: usize = 4 << 20;

type Item = Result<ParsedWord, WordError>;

/// A word or a message, by the labels of its symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParsedWord {
    line: usize,
    labels: Vec<u64>,
    erasures: Vec<usize>,
}

impl ParsedWord {
    /// The line on which the word starts, counting from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The labels of the symbols, with 0 at erased positions.
    pub fn labels(&self) -> &[u64] {
        &self.labels
    }

    /// The erased positions, counting from 0, in increasing order.
    pub fn erasures(&self) -> &[usize] {
        &self.erasures
    }

    /// The labels and the erased positions.
    pub fn into_parts(self) -> (Vec<u64>, Vec<usize>) {
        (self.labels, self.erasures)
    }

    /// The word as decoders take it.
    ///
    /// # Errors
    /// A label outside `field`, which cannot happen with the field that the word was read for.
    pub fn to_received<F: Field>(&self, field: &F) -> Result<Received<F>, FieldError> {
        let mut symbols = Vec::with_capacity(self.labels.len());
        for &label in &self.labels {
            symbols.push(field.element(label)?);
        }
        Ok(Received::with_erasures(symbols, self.erasures.clone())
            .expect("erasures are positions of the word"))
    }
}

/// Why a word could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WordError {
    /// One word is faulty. Reading goes on with the next.
    #[error("line {line}{}: {message}", column.map_or(String::new(), |column| format!(", column {column}")))]
    #[non_exhaustive]
    Faulty {
        /// The line, counting from 1.
        line: usize,
        /// The column, counting characters from 1, unless the fault is the whole word's.
        column: Option<usize>,
        /// The cause.
        message: String,
    },
    /// The file's layout has two readings or does not fit the code, so reading ends here.
    #[error("line {line}: {message}")]
    #[non_exhaustive]
    Layout {
        /// The line that shows it, counting from 1.
        line: usize,
        /// The cause, and the option that settles it.
        message: String,
    },
    /// The input cannot be read any further.
    #[error(transparent)]
    Io(#[from] io::Error),
}

fn faulty(line: usize, column: Option<usize>, message: impl Into<String>) -> WordError {
    WordError::Faulty { line, column, message: message.into() }
}

fn undecided(line: usize, message: String) -> WordError {
    WordError::Layout { line, message }
}

/// Something that a reader passed over, such as a title.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// The line, counting from 1.
    pub line: usize,
    /// What was passed over.
    pub message: String,
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}: {}", self.line, self.message)
    }
}

/// How a file spells its symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Bare digits are decimal labels, however they are padded.
    Decimal,
    /// Every symbol is a hexadecimal label, with or without `0x`.
    Hexadecimal,
    /// `z2` is the square of the generator, as GAP prints it in large fields.
    Gap,
    /// `z2` generates the subfield of degree 2, as in SageMath.
    Sage,
}

/// What the user says of a file's layout. Whatever is `None`, the file itself must show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Whether the first row after any titles names the columns: `--header` or `--no-header`.
    pub header: Option<bool>,
    /// Whether the first column numbers or names the rows: `--index` or `--no-index`.
    pub index: Option<bool>,
    /// How symbols are spelled: `--hex` or `--notation`.
    pub notation: Option<Notation>,
}

/// Reads words of one length over one field, one after another and in constant memory.
///
/// A word is a line of symbols, or a vector in brackets, which may run over several lines or share
/// one with others. Symbols are what [`parse_element`](agcodes_field::parse_element) reads, and
/// `?` is an erasure. A faulty word is one `Err` among the items, and costs no other word.
///
/// ```
/// use agcodes_dynamic::words::WordReader;
/// use agcodes_field::Field8;
///
/// let text = "# From SageMath and GAP\n(a^2 + 1, 0, z4)\n[ Z(2^4)^3, 0*Z(2),\n  Z(2)^0 ]\n1 ? 16\n";
/// let mut words = WordReader::new(text.as_bytes(), &Field8::new(16)?, 3);
/// assert_eq!(words.next().unwrap()?.labels(), [5, 0, 2]);
/// assert_eq!(words.next().unwrap()?.labels(), [8, 0, 1]);
/// assert!(words.next().unwrap().unwrap_err().to_string().starts_with("line 5, column 5: 16 is not in GF(16)"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct WordReader<R> {
    input: DecodeReaderBytes<R, Vec<u8>>,
    reader: Reader,
}

impl<R: Read> WordReader<R> {
    /// A reader of words that have `length` symbols from `field`. It does its own buffering.
    pub fn new<F: Field>(input: R, field: &F, length: usize) -> Self {
        let symbols = Symbols::Elements(Box::new(Elements::new(field)));
        Self {
            input: decoded(input),
            reader: Reader::new(symbols, Size { length, noun: "symbol" }),
        }
    }

    /// The same reader, told what the file does not show.
    ///
    /// ```
    /// use agcodes_dynamic::words::{Notation, ReadOptions, WordReader};
    /// use agcodes_field::Field8;
    ///
    /// let mut options = ReadOptions::default();
    /// (options.header, options.notation) = (Some(true), Some(Notation::Hexadecimal));
    /// let text = "0,1,2\n1a,00,ff\n";
    /// let mut words = WordReader::new(text.as_bytes(), &Field8::new(256)?, 3).with_options(options);
    /// assert_eq!(words.next().unwrap()?.labels(), [26, 0, 255]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_options(self, options: ReadOptions) -> Self {
        Self { reader: self.reader.with_options(options), ..self }
    }

    /// What has been passed over since the last call, for showing to the user.
    pub fn take_notes(&mut self) -> Vec<Note> {
        self.reader.take_notes()
    }

    /// The next word and all others that have arrived with it; nothing at the end of the input.
    ///
    /// It waits for the first word only, so a program that answers each batch is prompt in a pipe.
    pub fn next_batch(&mut self) -> Vec<Result<ParsedWord, WordError>> {
        self.reader.next_batch(&mut self.input)
    }
}

impl<R> fmt::Debug for WordReader<R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let length = self.reader.length();
        formatter.debug_struct("WordReader").field("length", &length).finish_non_exhaustive()
    }
}

impl<R: Read> Iterator for WordReader<R> {
    type Item = Result<ParsedWord, WordError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.reader.next(&mut self.input)
    }
}
