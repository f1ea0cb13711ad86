//! Lines of text, however the file was saved.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

/// What to say of input that [`is_binary`].
pub(crate) const NOT_TEXT: &str =
    "this is not a text file, or is UTF-16 without a byte-order mark; save it as UTF-8 text or CSV";
/// What to say of a value that holds [`char::REPLACEMENT_CHARACTER`].
pub(crate) const NOT_UTF8: &str = "this character is not UTF-8; save the file as UTF-8";

/// `input` as UTF-8. A byte-order mark may announce UTF-16, and invalid bytes become U+FFFD.
pub(crate) fn decoded<R: Read>(input: R) -> DecodeReaderBytes<R, Vec<u8>> {
    DecodeReaderBytesBuilder::new()
        .encoding(Some(encoding_rs::UTF_8))
        .bom_override(true)
        .build_with_buffer(input, vec![0; BUFFER_BYTES])
        .expect("the buffer holds a character")
}

/// Whether `bytes` hold a control character that no text file has.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    bytes.iter().any(|byte| matches!(byte, 0..=8 | 0x0e..=0x19 | 0x1c..=0x1f))
}

/// All of `input` as [`plain`] text with LF line ends, or `None` if it has more than `limit` bytes.
pub(crate) fn read_text(input: &mut dyn Read, limit: usize) -> io::Result<Option<String>> {
    let mut bytes = Vec::new();
    decoded(input).take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if is_binary(&bytes) {
        return Err(io::Error::other(NOT_TEXT));
    }
    let text = || plain(&String::from_utf8_lossy(&bytes)).replace("\r\n", "\n").replace('\r', "\n");
    Ok((bytes.len() <= limit).then(text))
}

const BUFFER_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    /// UTF-8, or Latin-1 on a line that is not valid UTF-8.
    Bytes,
    Utf16(bool),
}

pub(crate) enum Line {
    Text(String),
    /// The line is past the limit. Its rest is skipped when the next line is asked for.
    TooLong,
}

/// Splits UTF-8, UTF-16 or Latin-1 text at LF, CRLF or CR, and reads no further than it must.
pub(crate) struct Lines<R> {
    /// The bytes that told the encoding, and then the rest.
    input: BufReader<Chain<Cursor<Vec<u8>>, R>>,
    encoding: Option<Encoding>,
    limit: usize,
    bytes: Vec<u8>,
    after_return: bool,
    skipping: bool,
}

impl<R: Read> Lines<R> {
    pub(crate) fn new(input: R, limit: usize) -> Self {
        let input = BufReader::with_capacity(BUFFER_BYTES, Cursor::new(Vec::new()).chain(input));
        Self {
            input,
            encoding: None,
            limit,
            bytes: Vec::new(),
            after_return: false,
            skipping: false,
        }
    }

    /// Whether a whole line has arrived, so that [`next`](Self::next) will not wait.
    pub(crate) fn is_ready(&self) -> bool {
        let width = self.width();
        let mut units = self.input.buffer().chunks_exact(width).map(|unit| self.line_end(unit));
        match units.next() {
            _ if self.skipping => false,
            Some(Some(b'\n')) if self.after_return => units.any(|end| end.is_some()),
            Some(Some(_)) => true,
            _ => units.any(|end| end.is_some()),
        }
    }

    fn width(&self) -> usize {
        if let Some(Encoding::Utf16(_)) = self.encoding { 2 } else { 1 }
    }

    fn line_end(&self, unit: &[u8]) -> Option<u8> {
        match (self.encoding, unit) {
            (_, &[end @ (b'\n' | b'\r')])
            | (Some(Encoding::Utf16(false)), &[end @ (b'\n' | b'\r'), 0])
            | (Some(Encoding::Utf16(true)), &[0, end @ (b'\n' | b'\r')]) => Some(end),
            _ => None,
        }
    }

    /// Tells the encoding from the first two bytes, and puts them back.
    fn detect_encoding(&mut self) -> io::Result<()> {
        let (start, rest) = self.input.get_mut().get_mut();
        let start = start.get_mut();
        rest.by_ref().take(2).read_to_end(start)?;
        self.encoding = Some(match start[..] {
            [0, 0] | [b'P', b'K'] | [0x93, b'N'] | [0x1f, 0x8b] | [0xd0, 0xcf] => {
                rest.by_ref().take(6).read_to_end(start)?;
                if start.iter().any(|byte| !(b'\t'..0x80).contains(byte)) {
                    return Err(io::Error::other(
                        "this is not a text file; save it as CSV or plain text",
                    ));
                }
                Encoding::Bytes
            }
            [0xff, 0xfe] | [_, 0] => Encoding::Utf16(false),
            [0xfe, 0xff] | [0, _] => Encoding::Utf16(true),
            _ => Encoding::Bytes,
        });
        Ok(())
    }

    /// Appends the line's bytes that have arrived, and says whether it ended; `None` at the end of input.
    fn advance(&mut self) -> io::Result<Option<u8>> {
        let width = self.width();
        let available = loop {
            match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                other => break other?.len(),
            }
        };
        if available == 0 {
            return Ok(None);
        }
        let buffer = self.input.buffer();
        let taken = if width == 1 {
            buffer
                .iter()
                .position(|&byte| byte == b'\n' || byte == b'\r')
                .map_or(available, |end| end + 1)
        } else {
            // A code unit can straddle two reads.
            (2 - self.bytes.len() % 2).min(available)
        };
        self.bytes.extend_from_slice(&buffer[..taken]);
        self.input.consume(taken);
        let last =
            self.bytes.len().is_multiple_of(width).then(|| &self.bytes[self.bytes.len() - width..]);
        Ok(Some(last.and_then(|unit| self.line_end(unit)).unwrap_or(0)))
    }

    pub(crate) fn next(&mut self) -> io::Result<Option<Line>> {
        if self.encoding.is_none() {
            self.detect_encoding()?;
        }
        let width = self.width();
        self.bytes.clear();
        loop {
            match self.advance()? {
                None if self.bytes.is_empty() || self.skipping => return Ok(None),
                None => break,
                Some(0)
                    if self.bytes.len() > self.limit * width
                        && self.bytes.len().is_multiple_of(width) =>
                {
                    self.after_return = false;
                    if !std::mem::replace(&mut self.skipping, true) {
                        return Ok(Some(Line::TooLong));
                    }
                    self.bytes.clear();
                }
                Some(0) => {}
                Some(end) => {
                    self.bytes.truncate(self.bytes.len() - width);
                    let after_return = std::mem::replace(&mut self.after_return, end == b'\r');
                    let completes_crlf = after_return && end == b'\n' && self.bytes.is_empty();
                    if !std::mem::take(&mut self.skipping) && !completes_crlf {
                        break;
                    }
                    self.bytes.clear();
                }
            }
        }
        let text = match self.encoding {
            Some(Encoding::Utf16(big_endian)) => {
                let unit = |pair: &[u8]| match *pair {
                    [high, low] if big_endian => u16::from_be_bytes([high, low]),
                    [low, high] => u16::from_le_bytes([low, high]),
                    _ => 0xfffd,
                };
                String::from_utf16_lossy(&self.bytes.chunks(2).map(unit).collect::<Vec<_>>())
            }
            _ => match std::str::from_utf8(&self.bytes) {
                Ok(text) => text.to_owned(),
                Err(_) => self.bytes.iter().map(|&byte| char::from(byte)).collect(),
            },
        };
        Ok(Some(Line::Text(if text.is_ascii() { text } else { plain(&text) })))
    }
}

/// `text` without the look-alikes that word processors and input methods put for ASCII. Apart from
/// a byte-order mark, every character keeps its column.
pub(crate) fn plain(text: &str) -> String {
    let ascii = |c: char| match c {
        '“' | '”' | '„' => '"',
        '‘' | '’' => '\'',
        '−' | '–' | '‐' | '‑' => '-',
        '、' => ',',
        '！'..='～' => char::from((u32::from(c) - u32::from('！')) as u8 + b'!'),
        '\u{200b}' | '\u{feff}' => ' ',
        _ if c.is_whitespace() && !c.is_ascii() => ' ',
        _ => c,
    };
    text.trim_start_matches('\u{feff}').chars().map(ascii).collect()
}

/// `text` in backquotes, on one line and cut short, for a message.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    let escape =
        |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() };
    let start: String = text.chars().take(SHOWN).map(escape).collect();
    format!("`{start}{}`", if text.chars().nth(SHOWN).is_some() { "…" } else { "" })
}

/// The column, counting characters from 1, that starts `offset` bytes into `line`.
pub(crate) fn column(line: &str, offset: usize) -> usize {
    agcodes_field::ParseError::at(line, offset, "").column()
}
