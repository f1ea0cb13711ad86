mod faults;
mod layouts;
mod random;

use std::cell::RefCell;
use std::collections::VecDeque;

use agcodes_field::Field32;

use super::*;

/// Each word as its labels and each fault as its message, and then the notes.
fn read_with(
    order: u64,
    length: usize,
    options: ReadOptions,
    bytes: &[u8],
) -> (Vec<String>, Vec<String>) {
    let field = Field32::new(order).unwrap();
    let mut reader = WordReader::new(bytes, &field, length).with_options(options);
    let words = reader.by_ref().map(shown).collect();
    (words, reader.take_notes().iter().map(Note::to_string).collect())
}

fn shown(item: Item) -> String {
    let word = match item {
        Ok(word) => word,
        Err(error) => return error.to_string(),
    };
    let mut symbols: Vec<_> = word.labels().iter().map(u64::to_string).collect();
    for &position in word.erasures() {
        symbols[position] = "?".to_owned();
    }
    symbols.join(" ")
}

fn read_in(order: u64, length: usize, text: &str) -> Vec<String> {
    read_with(order, length, ReadOptions::default(), text.as_bytes()).0
}

fn read(text: &str) -> Vec<String> {
    read_in(16, 4, text)
}

fn header(header: bool) -> ReadOptions {
    ReadOptions { header: Some(header), ..ReadOptions::default() }
}

fn index(index: bool) -> ReadOptions {
    ReadOptions { index: Some(index), ..ReadOptions::default() }
}

fn notation(notation: Notation) -> ReadOptions {
    ReadOptions { notation: Some(notation), ..ReadOptions::default() }
}

const BOTH: [&str; 2] = ["5 0 2 1", "8 6 0 15"];

/// Checks every case before it fails. An expected item that starts with `!` is part of a message.
#[track_caller]
fn check(order: u64, length: usize, options: ReadOptions, cases: &[(&str, &[&str])]) {
    let mut failures = String::new();
    for (text, expected) in cases {
        let found = read_with(order, length, options, text.as_bytes()).0;
        let agrees = |(found, expected): (&String, &&str)| match expected.strip_prefix('!') {
            Some(part) => found.contains(part) && found.contains(": "),
            None => found == expected,
        };
        if found.len() != expected.len() || !found.iter().zip(*expected).all(agrees) {
            failures += &format!("{text:?}\n  gave {found:?}\n  for  {expected:?}\n");
        }
    }
    assert!(failures.is_empty(), "\n{failures}");
}

#[track_caller]
fn all_give(words: &[&str], texts: &[&str]) {
    let cases: Vec<_> = texts.iter().map(|&text| (text, words)).collect();
    check(16, 4, ReadOptions::default(), &cases);
}

#[test]
fn a_byte_order_mark_announces_utf16() {
    let text = "\u{feff}Wörter\r\n5 0 2 1\r\n8 a² + a 0 15\r\n";
    let read = |bytes: Vec<u8>| read_with(16, 4, ReadOptions::default(), &bytes).0;
    assert_eq!(read(text.into()), BOTH);
    assert_eq!(read(text.encode_utf16().flat_map(u16::to_le_bytes).collect()), BOTH);
    assert_eq!(read(text.encode_utf16().flat_map(u16::to_be_bytes).collect()), BOTH);
    let unmarked = read(text.encode_utf16().skip(1).flat_map(u16::to_le_bytes).collect());
    assert!(unmarked.len() == 1 && unmarked[0].contains("UTF-16 without a byte-order mark"));
}

#[test]
fn other_encodings_do_no_harm_in_titles_and_are_named_in_symbols() {
    let bytes = b"W\xf6rter\n5 0 2 1 # gepr\xfcft\n8 a\xb2 0 15\n";
    let words = read_with(16, 4, ReadOptions::default(), bytes).0;
    assert_eq!(
        words,
        [BOTH[0], "line 3, column 4: this character is not UTF-8; save the file as UTF-8"]
    );
}

#[test]
fn a_binary_file_is_one_fault() {
    let mut random = agcodes_field::Random::new(1);
    let starts: [&[u8]; 6] = [
        b"",
        b"PK\x03\x04",
        b"\x93NUMPY\x01\0",
        b"\x89PNG\r\n\x1a\n",
        b"%PDF-1.4\n1 0 obj\n",
        b"\n",
    ];
    for start in starts.repeat(20) {
        let bytes: Vec<_> =
            start.iter().copied().chain((0..9000).map(|_| random.below(256) as u8)).collect();
        let words = read_with(16, 4, ReadOptions::default(), &bytes).0;
        assert!(words.len() == 1 && words[0].contains("not a text file"), "{words:?}");
    }
    let mut endless = WordReader::new(io::repeat(0), &Field32::new(16).unwrap(), 4);
    assert!(endless.next().unwrap().is_err() && endless.next().is_none());
    assert_eq!(read("5 0 2 1\n\0\0\0\n8 6 0 15").len(), 3);
}

/// Gives what a program has written so far, and fails where a pipe would wait.
struct Written<'a>(&'a RefCell<VecDeque<u8>>);

impl Read for Written<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        assert!(!self.0.borrow().is_empty(), "the reader waits for more");
        self.0.borrow_mut().read(buffer)
    }
}

#[test]
fn a_batch_does_not_wait_for_more_input() {
    for first in
        ["5 0 2 1", "0 1 2 3", "5,0,2,1,", "1 2", "1,,3,4", "[5, 0, 2, 1]", "c0,c1,c2,c3\n5,0,2,1"]
    {
        let pipe = RefCell::default();
        let mut words = WordReader::new(Written(&pipe), &Field32::new(16).unwrap(), 4);
        for (text, count) in [
            (&*format!("{first}\r\n"), 1),
            ("5 0 2 1\r", 1),
            ("5 0 2 1\r8 6 0 15\r\n# more\r\n1 2", 2),
        ] {
            pipe.borrow_mut().extend(text.bytes());
            assert_eq!(words.next_batch().len(), count, "{first}");
        }
    }
}

#[test]
fn ratios_are_read_as_numpy_and_matlab_save_them() {
    let read = |text: &str| -> Vec<String> {
        let shown = |word: ParsedRatios| format!("{:?}", word.ratios());
        RatioReader::new(text.as_bytes(), 3)
            .map(|item| item.map_or_else(|e| e.to_string(), shown))
            .collect()
    };
    for text in [
        "1.500000000000000000e+00 -2.5e-01 -inf",
        "   1.5000000e+00  -2.5000000e-01            -Inf\n",
        "1.5,-0.25,-Inf",
        "1,5;-0,25;-Inf",
        "1.5\n-0.25\n-inf\n",
        "0,1,2\n1.5,-0.25,-inf",
        ",0,1,2\n0,1.5,-0.25,-inf",
        "llr =\n\n    1.5000   -0.2500      -Inf\n",
        "array([ 1.5 , -0.25,  -inf])",
        "[np.float64(1.5), np.float64(-0.25), np.float64(-inf)]",
        "[[1.5, -.25, -Infinity]]",
    ] {
        assert_eq!(read(text), ["[1.5, -0.25, -inf]"], "{text}");
    }
    assert!(read("1 nan 2")[0].starts_with("line 1, column 3: `nan` is not a ratio"));
    assert_eq!(read("1 2"), ["line 1: 2 ratios, but 3 are needed"]);
    assert!(read("1 0 1")[0].contains("bits, not ratios"));
}
