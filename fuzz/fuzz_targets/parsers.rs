//! Every reader of users' text. The first byte picks one, so that the library is compiled once.
//!
//!     cargo +nightly fuzz run parsers fuzz/corpus/parsers fuzz/seeds -- -timeout=10

#![no_main]

use std::sync::LazyLock;

use agcodes::dynamic::words::{Notation, RatioReader, ReadOptions};
use agcodes::field::{format_element, parse_element, parse_modulus};
use agcodes::prelude::*;
use agcodes::simulate::Merger;
use agcodes::{ReducerSpec, WordReader};

static FIELD: LazyLock<Field8> = LazyLock::new(|| Field8::new(9).unwrap());
static CURVE: LazyLock<Curve<Field8>> = LazyLock::new(|| Curve::hermitian(&*FIELD).unwrap());

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&kind, bytes)) = data.split_first() else { return };
    let (field, text) = (&*FIELD, &*String::from_utf8_lossy(bytes));
    match kind {
        b'w' => {
            for word in WordReader::new(bytes, field, 4).flatten() {
                assert_eq!(word.to_received(field).unwrap().len(), 4);
            }
        }
        b'W' => words_with_options(bytes),
        b'r' => {
            for word in RatioReader::new(bytes, 4).flatten() {
                assert!(word.ratios().len() == 4 && !word.ratios().iter().any(|it| it.is_nan()));
            }
        }
        b'e' => {
            if let Ok(element) = parse_element(field, text) {
                assert_eq!(parse_element(field, &format_element(field, element)), Ok(element));
            }
            let _ = parse_modulus(81, text);
        }
        b'c' => {
            for spec in [text.parse(), CodeSpec::from_toml(text)].into_iter().flatten() {
                assert_eq!(
                    spec.to_string().parse::<CodeSpec>().unwrap().to_string(),
                    spec.to_string()
                );
            }
            let _ = (text.parse::<DecoderSpec>(), text.parse::<ReducerSpec>());
        }
        b'd' => {
            if let Ok(divisor) = CURVE.parse_divisor(text) {
                assert_eq!(CURVE.parse_divisor(&divisor.to_string()), Ok(divisor));
            }
        }
        b'f' => drop(CURVE.parse_function(text)),
        // Longer equations are mostly slow, and rightly so.
        b'q' if text.len() <= 24 => drop(Curve::from_equation(field, text)),
        b'm' => {
            let mut merger = Merger::new();
            if let Ok(report) =
                merger.read("input", &mut &*bytes).and_then(|()| merger.finish_partial())
            {
                let _ = (report.to_string(), report.to_csv(), report.to_json_lines());
            }
        }
        _ => {}
    }
});

/// The first two bytes pick the field, the length and the options.
fn words_with_options(bytes: &[u8]) {
    static FIELDS: LazyLock<[Field8; 4]> =
        LazyLock::new(|| [2, 7, 16, 256].map(|order| Field8::new(order).unwrap()));
    let [code, choice, text @ ..] = bytes else { return };
    let (code, choice) = (usize::from(*code), usize::from(*choice));
    let (field, length) = (&FIELDS[code % 4], code / 4 % 8);
    let mut options = ReadOptions::default();
    options.header = [None, Some(true), Some(false)][choice % 3];
    options.index = [None, Some(true), Some(false)][choice / 3 % 3];
    options.notation = [None, Some(Notation::Hexadecimal), Some(Notation::Decimal)][choice / 9 % 3];
    for word in WordReader::new(text, field, length).with_options(options).flatten() {
        assert_eq!(word.to_received(field).unwrap().len(), length);
    }
}
