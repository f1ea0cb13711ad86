//! Agreement with words recorded from libfec, with erasures and shortening.

use agcodes::codes::{Code, Conventions, ReedSolomonCode, SymbolOrder};
use agcodes::decoders::{BerlekampMassey, Decoder, Euclid, Received};
use agcodes::field::{Field, Field8};
use serde_json::Value;

fn symbols(field: &Field8, hexadecimal: &Value) -> Vec<<Field8 as Field>::Element> {
    let text = hexadecimal.as_str().unwrap();
    let byte = |i| u64::from_str_radix(&text[i..i + 2], 16).unwrap();
    (0..text.len()).step_by(2).map(|i| field.element(byte(i)).unwrap()).collect()
}

#[test]
fn encoder_and_decoders_agree_with_libfec() {
    let file: Value = serde_json::from_str(include_str!("../../vectors/libfec.json")).unwrap();
    let mut count = 0;
    for case in file["cases"].as_array().unwrap() {
        let number = |key: &str| case[key].as_u64().unwrap();
        let modulus: Vec<_> =
            (0..=number("q").ilog2()).map(|i| number("modulus") >> i & 1).collect();
        let field = Field8::with_modulus(number("q"), &modulus).unwrap();
        let conventions = Conventions::default()
            .with_first_root(number("first_root") as i64)
            .with_step(number("step"))
            .with_order(SymbolOrder::High);
        let (n, k) = (number("n") as usize, number("k") as usize);
        let code = ReedSolomonCode::new(&field, n, k, &conventions).unwrap();
        let decoders: [&dyn Decoder<Field8>; 2] = [
            &BerlekampMassey::new(code.as_ag_code()).unwrap(),
            &Euclid::new(code.as_ag_code()).unwrap(),
        ];
        for word in case["words"].as_array().unwrap() {
            let codeword = symbols(&field, &word["codeword"]);
            assert_eq!(code.encode_systematic(&codeword[..k]).unwrap(), codeword);
            let erased = word["erased"].as_array().unwrap().iter();
            let erased = erased.map(|position| position.as_u64().unwrap() as usize);
            let received =
                Received::with_erasures(symbols(&field, &word["received"]), erased).unwrap();
            let expected = word["decoded"].as_bool().unwrap().then_some(codeword);
            for decoder in decoders {
                let found = decoder.decode(&received).unwrap();
                assert_eq!(found.map(|found| found.into_codeword()), expected);
            }
            count += 1;
        }
    }
    assert_eq!(count, 24);
}
