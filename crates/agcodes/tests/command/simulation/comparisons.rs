//! Soft and interleaved words, several codes, and figures.

use serde_json::{Value, json};

use super::counts;
use crate::shell::Shell;

const SOFT: &str =
    "agcodes simulate hermitian:q=2,m=4 rs:q=8,n=7,k=3 --decoder sakata gmd --ebn0 2..4";

fn number(row: &Value, key: &str) -> f64 {
    row[key].as_f64().unwrap()
}

#[test]
fn several_codes_have_the_counts_of_each_alone() {
    let (shell, run) = (Shell::new(), format!("{SOFT} --trials 200 --max-failures 20"));
    let whole = counts(shell.json(&format!("{run} --json --threads 1")));
    let keys = ["code", "n", "k", "ebn0", "decoder"];
    assert_eq!(json!(keys.map(|key| &whole[11][key])), json!(["rs:q=8,n=7,k=3", 7, 3, 4.0, "gmd"]));
    let shards =
        format!("for i in 2 0 1; do {run} --json --shard $i/3; done | sort | agcodes merge --json");
    assert_eq!(counts(shell.json(&shards)), whole);
    let alone = shell.json(&format!("{} --json", run.replace("hermitian:q=2,m=4", "")));
    for key in ["trials", "frame_errors", "bit_errors", "ml_errors"] {
        assert!(alone.iter().zip(&whole[6..]).all(|(a, b)| a[key] == b[key] && a[key].is_u64()));
    }
    for pair in whole.chunks(2) {
        assert!(number(&pair[1], "frame_errors") < number(&pair[0], "frame_errors"));
    }
    let csv = shell.output(&format!("{run} --csv"));
    assert!(csv.contains(",code,n,k,frame_errors,") && csv.contains(",\"rs:q=8,n=7,k=3\",7,3,"));
    let swept = shell.json("agcodes simulate hermitian:q=2,m=2..4 --errors 1 --trials 1 --json");
    assert_eq!(swept.iter().map(|row| &row["k"]).collect::<Vec<_>>(), [2, 3, 4]);
}

#[test]
fn a_code_without_checks_has_the_gaussian_tail() {
    let run = "agcodes simulate rs:q=16,n=15,k=15 --ebn0 -0.3..0:0.1 --trials 500 --json";
    let row = &Shell::new().json(run)[3];
    assert_eq!(row["channel"], "ebn0=0");
    assert!((number(row, "bit_error_rate") / 0.078_650 - 1.0).abs() < 0.06, "{row}");
}

#[test]
fn saved_soft_and_interleaved_failures_fail_again() {
    let shell = Shell::new();
    for (channel, options) in
        [("--ebn0 2", "--decoder gmd --llr"), ("--errors 3", "--decoder power:l=1 --interleave 2")]
    {
        let own = options.replace("--llr", "");
        let run = format!(
            "agcodes simulate rs:q=8,n=7,k=3 {channel} {own} --trials 60 --keep-failures 60"
        );
        let row = &shell.json(&format!("rm -f failed; {run} --save-failures failed --json"))[0];
        let replayed =
            shell.run(&format!("agcodes decode rs:q=8,n=7,k=3 failed {options} --json")).stdout;
        assert!(row["successes"].as_u64() < Some(55), "{row}");
        assert_eq!(row["failures"], replayed.matches("\"candidates\":[]").count());
        assert_eq!(number(row, "successes"), 60.0 - replayed.lines().count() as f64);
    }
    shell.refuses(&format!("{SOFT} --save-failures failed"), &["{code}"]);
    shell.output(&format!("{SOFT} --trials 9 --save-failures 'failed-{{code}}'"));
    assert!(shell.read("failed-1").starts_with("# Unsuccessful trials of rs:q=8"));
}

#[test]
fn rows_decoded_together_survive_more_columns() {
    let run =
        "agcodes simulate hermitian:q=4,m=15 --interleave 3 --decoder power:l=1 sakata --errors 34";
    let rows = Shell::new().json(&format!("{run} --trials 10 --json"));
    assert_eq!(
        json!([rows[0]["interleave"], rows[0]["successes"], rows[1]["successes"]]),
        json!([3, 10, 0])
    );
}

#[test]
fn one_figure_holds_the_results_of_any_runs() {
    let shell = Shell::new();
    shell.output(&format!(
        "{SOFT} --trials 100 --output a; {} --trials 50 --output b",
        SOFT.replace("2..4", "4..5")
    ));
    shell.output("agcodes plot a b --output f.svg --title '<script>&'; agcodes plot a --rate bit -o bits.svg");
    let svg = shell.read("f.svg");
    for text in [
        "hermitian:q=2,m=4, gmd",
        "rs:q=8,n=7,k=3, sakata",
        "uncoded, 9 bits",
        "frame error rate",
        "&lt;script&gt;&amp;",
    ] {
        assert_eq!(svg.matches(&format!(">{text}<")).count(), 1, "{text}");
    }
    assert!(shell.read("bits.svg").contains(">uncoded<"));
    shell
        .refuses("agcodes plot a fixtures/finished-v1.jsonl --output f.svg", &["has no place for"]);
    shell.refuses("agcodes plot a --output b", &["would be lost"]);
}

#[test]
fn what_makes_no_sense_gets_one_line() {
    for (arguments, cause) in [
        ("hermitian:q=3,m=8 --ebn0 3", "characteristic 2, not GF(9)"),
        ("rs:q=8,n=7,k=3 --ebn0 nan", "`nan` is not a number of decibels"),
        ("rs:q=8,n=7,k=3 --errors 1 --decoder gmd", "gmd is a soft decoder"),
        ("rs:q=8,n=7,k=3 --errors 1 --interleave 0", "not 0"),
        ("rs:q=8,n=7,k=3 rs:q=8,n=7,k=3 --errors 1", "given twice"),
        ("rs:q=16,n=15,k=3 rs:q=8,n=7,k=3 --errors 8", "rs:q=8,n=7,k=3: 8 errors"),
        ("rs:q=7,n=7,k=3 --errors 1 --plot f.svg --rate bit", "no bit error rate"),
    ] {
        Shell::new().refuses(&format!("agcodes simulate {arguments}"), &[cause]);
    }
}
