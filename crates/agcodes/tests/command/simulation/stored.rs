//! Results that the first release wrote. Later ones must read them, and draw the same words.

use serde_json::{Value, json};

use super::RUN;
use crate::shell::{Shell, json_lines};

/// What the first release counted.
fn counts(rows: &[Value]) -> Vec<Vec<&Value>> {
    let keys = "decoder channel trials successes failures miscorrections list_sizes wins \
                guaranteed_radius failed_trials complete run";
    rows.iter().map(|row| keys.split(' ').map(|key| &row[key]).collect()).collect()
}

fn stored(shell: &Shell, name: &str) -> Vec<Value> {
    json_lines(&shell.read(&format!("fixtures/{name}-v1.jsonl")))
}

#[test]
fn finished_runs_open_and_repeat() {
    let shell = Shell::new();
    let klein = "samples/klein.toml --error-probability 0.1,0.3 --erasure-probability 0.05 \
                 --trials 100 --max-failures 10";
    let hermitian = "hermitian:q=3,m=8 --errors 9..10 --erasures 0,2 --trials 60 --seed 3";
    for (name, run) in [("finished", hermitian), ("finished-klein", klein)] {
        let (rows, file) = (stored(&shell, name), format!("fixtures/{name}-v1.jsonl"));
        for command in [
            format!("agcodes merge {file}"),
            format!("agcodes merge {file} --json | agcodes merge"),
            format!("iconv -t UTF-16 {file} | agcodes merge"),
            format!("agcodes simulate {run} --decoder sakata"),
            format!("agcodes simulate {run} --output {file}"),
        ] {
            assert_eq!(
                counts(&shell.json(&format!("{command} --json"))),
                counts(&rows),
                "{command}"
            );
        }
    }
}

#[test]
fn what_format_1_did_not_count_is_not_made_up() {
    let shell = Shell::new();
    let (old, new) =
        (stored(&shell, "finished"), shell.json("agcodes merge fixtures/finished-v1.jsonl --json"));
    for (old, new) in old.iter().zip(&new) {
        let unsuccessful = 60 - old["successes"].as_u64().unwrap();
        assert_eq!(json!([new["frame_errors"], new["n"], new["k"]]), json!([unsuccessful, 27, 6]));
        assert_eq!(new["symbol_errors"].is_null(), unsuccessful > 0);
        assert_eq!(
            [&new["failure_rate"], &new["interval"]],
            [&old["failure_rate"], &old["interval"]]
        );
    }
    shell.output("agcodes plot fixtures/finished-v1.jsonl fixtures/shard-v1-* --output f.svg");
    shell.refuses(
        "agcodes plot fixtures/finished-v1.jsonl --output f.svg --rate symbol",
        &["format 1"],
    );
}

#[test]
fn shards_merge_with_each_other_and_with_new_ones() {
    let shell = Shell::new();
    let run = format!("{RUN} --trials 100 --max-failures 5 --json");
    let whole = shell.json(&run);
    for second in [
        "cat fixtures/shard-v1-1.jsonl".to_owned(),
        format!("{run} --shard 1/2"),
        format!("{run} --shard 1/2 --output fixtures/shard-v1-1.jsonl"),
    ] {
        let merged =
            shell.json(&format!("{second} | agcodes merge fixtures/shard-v1-0.jsonl - --json"));
        assert_eq!(counts(&merged), counts(&whole), "{second}");
        assert!(merged.iter().zip(&whole).all(|(a, b)| a["interval"] == b["interval"]));
    }
    shell.refuses(
        "sed 's/\"format\":1/\"format\":99/' fixtures/shard-v1-0.jsonl | agcodes merge",
        &["version 99"],
    );
}

/// The default decoder of the second code corrects two errors, where the first release's did one.
#[test]
fn interrupted_runs_that_named_no_decoder_resume_with_theirs() {
    let shell = Shell::new();
    let hermitian = "hermitian:q=3,m=8 --error-probability 0.3,0.4 --trials 2000 --keep-failures 2 \
                     --save-failures fixtures/interrupted-v1.txt";
    let dual =
        r#"'{field=9,curve="y^3+y=x^4",divisor="7*inf+(0,0)",dual=true}' --errors 2 --trials 6000"#;
    let failures = shell.read("fixtures/interrupted-v1.txt");
    for (name, run) in [("", hermitian), ("-dual", dual)] {
        let rows = shell.json(&format!(
            "agcodes simulate {run} --output fixtures/interrupted{name}-v1.jsonl --json"
        ));
        assert_eq!(counts(&rows), counts(&stored(&shell, &format!("resumed{name}"))));
    }
    let more = shell.read("fixtures/interrupted-v1.txt");
    assert!(more.starts_with(&failures) && more.contains("error_probability=0.4"));

    let other = "agcodes simulate hermitian:q=3,m=8 --errors 9 --trials 9 --output other.jsonl";
    shell.output(&format!("{other} --decoder power:l=2"));
    shell.refuses(other, &["decoders power:l=2 instead of"]);
}
