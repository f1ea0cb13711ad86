//! Every reader of users' text. The first byte picks one, so that the library is compiled once.
//!
//!     cargo +nightly fuzz run parsers fuzz/corpus/parsers fuzz/seeds -- -timeout=10

#![no_main]

use std::io::Cursor;
use std::sync::LazyLock;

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
            for word in WordReader::new(Cursor::new(bytes.to_vec()), field, 4).flatten() {
                assert_eq!(word.to_received(field).unwrap().len(), 4);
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
