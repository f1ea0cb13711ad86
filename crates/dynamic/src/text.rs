//! Text, however the file was saved.

use std::io::{self, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

const BUFFER_BYTES: usize = 1 << 16;
/// What to say of input that [`is_binary`].
pub(crate) const NOT_TEXT: &str =
    "this is not a text file, or is UTF-16 without a byte-order mark; save it as UTF-8 text or CSV";
/// What to say of a value that holds [`char::REPLACEMENT_CHARACTER`].
pub(crate) const NOT_UTF8: &str = "this character is not UTF-8; save the file as UTF-8";

/// `input` as UTF-8. A byte-order mark may announce UTF-16, and invalid bytes become U+FFFD.
pub fn decoded<R: Read>(input: R) -> DecodeReaderBytes<R, Vec<u8>> {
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

/// `text` without the look-alikes that word processors and input methods put for ASCII. Apart from
/// a byte-order mark, every character keeps its column.
pub(crate) fn plain(text: &str) -> String {
    let ascii = |c: char| match c {
        '“' | '”' | '„' => '"',
        '‘' | '’' => '\'',
        '−' | '–' | '‐' | '‑' | '─' | '┼' => '-',
        '│' => '|',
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
