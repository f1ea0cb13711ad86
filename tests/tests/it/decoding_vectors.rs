//! Codes, decoded words and complete lists, against answers computed with SageMath.

use agcodes::prelude::*;
use serde_json::Value;

/// One type holds every field of the vectors.
type Symbols = Vec<Option<<Field32 as Field>::Element>>;

fn symbols(field: &Field32, labels: &Value) -> Symbols {
    let symbol = |label: &Value| label.as_u64().map(|label| field.element(label).unwrap());
    labels.as_array().unwrap().iter().map(symbol).collect()
}

fn check_case(case: &Value) {
    let name = &case["name"];
    let keys = case["code"].as_object().unwrap();
    let file: String = keys.iter().map(|(key, value)| format!("{key} = {value}\n")).collect();
    let named = CodeSpec::from_toml(&file).unwrap().build::<u32>().unwrap();
    let (code, field) = (named.ag_code(), named.code().field());
    let found = [
        code.length() as i64,
        code.dimension() as i64,
        code.genus() as i64,
        code.designed_distance(),
    ];
    let expected =
        ["n", "k", "genus", "designed_distance"].map(|key| case["info"][key].as_i64().unwrap());
    assert_eq!(found, expected, "{name}");

    let radius = case["radius"].as_u64().map_or(usize::MAX, |radius| radius as usize);
    for spelling in case["decoders"].as_array().unwrap() {
        let decoder =
            spelling.as_str().unwrap().parse::<DecoderSpec>().unwrap().build(&named).unwrap();
        for word in case["words"].as_array().unwrap() {
            let received = Received::from_options(field, &symbols(field, &word["received"]));
            let list = decoder.list_decode(&received).unwrap();
            let near = list.iter().filter(|candidate| candidate.distance() <= radius);
            let found: Vec<Symbols> =
                near.map(|c| c.codeword().iter().copied().map(Some).collect()).collect();
            let expected = word["codewords"].as_array().unwrap();
            assert_eq!(found.len(), expected.len(), "{name} {spelling}");
            assert!(
                expected.iter().all(|c| found.contains(&symbols(field, c))),
                "{name} {spelling}"
            );
        }
    }
}

fn check_file(text: &str) {
    let file: Value = serde_json::from_str(text).unwrap();
    let cases = file["cases"].as_array().unwrap();
    assert!(!cases.is_empty());
    cases.iter().for_each(check_case);
}

#[test]
fn unique_decoders_give_the_sent_word() {
    check_file(include_str!("../../vectors/codes.json"));
}

#[test]
fn list_decoders_give_every_near_codeword() {
    check_file(include_str!("../../vectors/lists.json"));
}

#[test]
fn the_papers_examples_decode() {
    check_file(include_str!("../../vectors/papers.json"));
}
