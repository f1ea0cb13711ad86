//! `encode`, `corrupt` and `decode`.

mod files;
mod interleaved;
mod soft;

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::shell::{Shell, json_lines};

const LINE_7: &str = "field = 7\ncurve = 'line'\npoints = [0, 1, 2, 3, 4, 5, 6]\n";

fn column(answer: &Value, key: &str) -> Vec<Value> {
    answer["candidates"]
        .as_array()
        .unwrap()
        .iter()
        .map(|candidate| candidate[key].clone())
        .collect()
}

#[test]
fn the_pipe_returns_what_was_sent_in_order_on_every_width_of_field() {
    let shell = Shell::new();
    for (code, noise) in [
        ("hermitian:q=4,m=15", "--errors 24"),
        ("hermitian:q=3,m=12,dual=true", "--errors 2 --erasures 3"),
        ("rs:q=1024,n=40,k=20,b=0,order=high", "--errors 10"),
        ("rs:q=65537,n=30,k=10", "--errors 5 --erasures 10"),
        ("rs:q=2305843009213693951,n=12,k=4", "--errors 4"),
        ("bch:q=2,n=511,d=9", "--errors 4"),
        ("samples/klein.toml", "--errors 5"),
    ] {
        let sent = shell.output(&format!("agcodes encode {code} --random 300 --seed 5 | tee sent"));
        let received = shell.output(&format!("agcodes corrupt {code} sent {noise} | tee received"));
        assert!(sent.lines().zip(received.lines()).all(|(sent, received)| sent != received));
        assert_eq!(
            shell.output(&format!("agcodes decode {code} - --threads 3 < received")),
            sent,
            "{code}"
        );
        for form in ["", "--systematic"] {
            let again = format!(
                "agcodes decode {code} received --messages {form} | agcodes encode {code} {form}"
            );
            assert_eq!(shell.output(&again), sent, "{code} {form}");
        }
    }
}

#[test]
fn the_first_root_sets_the_parity() {
    let encode = |b| {
        Shell::new().output(&format!(
            "echo 1 2 3 | agcodes encode rs:q=256,n=7,k=3,b={b},order=high --systematic"
        ))
    };
    assert_eq!(encode(0), "1 2 3 139 243 142 246\n");
    assert_eq!(encode(1), "1 2 3 199 28 21 28\n");
}

#[test]
fn every_decoder_copes_with_zero_among_the_points_and_with_erased_redundancy() {
    let shell = Shell::new();
    shell.write("code.toml", format!("{LINE_7}divisor = '2*inf'"));
    shell.write("words", "5 6 3 0 1 2 2\n? ? ? ? 1 2 2\n");
    for decoder in [
        "berlekamp-massey",
        "euclid",
        "sakata",
        "basic",
        "modified",
        "extended",
        "power:l=1",
        "sudan:l=1",
        "gs",
    ] {
        let decode = format!("agcodes decode code.toml --decoder {decoder}");
        assert_eq!(
            shell.output(&format!("{decode} words")),
            "1 6 3 6 1 2 2\n".repeat(2),
            "{decoder}"
        );
        assert_eq!(shell.run(&format!("echo '? ? ? ? ? 2 2' | {decode}")).status, 1, "{decoder}");
    }
}

#[test]
fn words_beyond_the_radius_fail_or_give_true_codewords() {
    let shell = Shell::new();
    let far = "echo 4 0 0 6 5 0 0 0 0 0 | agcodes decode rs:q=11,n=10,k=6,b=1";
    let failed = shell.run(far);
    assert_eq!((failed.status, failed.stdout.as_str()), (1, "# line 1: no candidate\n"));

    assert_eq!(
        shell.output("echo 1 2 0 0 0 0 0 | agcodes decode rs:q=8,n=7,k=5,b=1"),
        "1 2 6 0 0 0 0\n"
    );
    assert_eq!(shell.run("echo 1 3 0 0 | agcodes decode rs:q=8,n=4,k=2,b=1").status, 1);
}

#[test]
fn a_radius_chooses_the_decoder_or_names_the_largest_possible() {
    let shell = Shell::new();
    shell.write("code.toml", format!("{LINE_7}divisor = '1*inf'"));
    let decode =
        |radius| format!("echo 0 0 0 3 4 5 1 | agcodes decode code.toml --json --radius {radius}");
    let mut messages = column(&shell.json(&decode(4))[0], "message");
    messages.sort_by_key(Value::to_string);
    assert_eq!(json!(messages), json!([[0, 0], [0, 1], [3, 2], [4, 3]]));
    assert_eq!(column(&shell.json(&decode(3))[0], "message"), [json!([0, 1])]);
    shell.refuses(&decode(5), &["radius 5", "largest radius possible is 4"]);
    shell.output(
        "agcodes encode rs:q=17,n=16,k=5 --random 1 | agcodes decode rs:q=17,n=16,k=5 --radius 7",
    );
    shell.refuses("agcodes decode rs:q=17,n=16,k=5 --radius 8", &["possible is 7"]);
}

#[test]
fn a_bch_code_is_decoded_to_its_true_designed_distance() {
    let (shell, code) = (Shell::new(), "bch:q=2,n=31,d=9");
    let sent = shell.output(&format!("agcodes encode {code} --random 50 | tee sent"));
    assert_eq!(
        shell.output(&format!("agcodes corrupt {code} sent --errors 5 | agcodes decode {code}")),
        sent
    );
}

#[test]
fn a_bad_line_keeps_its_place_and_costs_no_other() {
    let ran = Shell::new().run("printf '1 2 0 0 0 0 0\\n1 2 8 0 0 0 0\\n0 0 0 0 0 0 1\\n' | agcodes decode rs:q=8,n=7,k=5,b=1 --json");
    let answers = json_lines(&ran.stdout);
    assert_eq!(
        answers.iter().map(|answer| column(answer, "distance").len()).collect::<Vec<_>>(),
        [1, 0, 1]
    );
    assert!(
        ran.status == 2
            && ran.stderr.starts_with("error: standard input, line 2, column 5: 8 is not in GF(8)"),
        "{ran:?}"
    );
}

#[test]
fn each_word_is_answered_before_the_next_is_typed() {
    let shell = Shell::new();
    let mut command = shell.command("timeout 60 agcodes decode rs:q=8,n=7,k=5,b=1");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for _ in 0..3 {
        child.stdin.as_mut().unwrap().write_all(b"1 2 0 0 0 0 0\r\n").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), "1 2 6 0 0 0 0");
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let script = "C=rs:q=8,n=7,k=5; agcodes encode $C --random 99999999999 | agcodes corrupt $C --errors 1 | agcodes decode $C | head -1";
    assert_eq!(Shell::new().output(script).lines().count(), 1);
}

#[test]
fn a_trace_goes_to_standard_error_alone() {
    let ran = Shell::new().run("echo 1 2 0 0 0 0 0 | agcodes decode rs:q=8,n=7,k=5,b=1 --trace");
    assert!(ran.stdout == "1 2 6 0 0 0 0\n" && ran.stderr.contains("syndromes"), "{ran:?}");
}

#[test]
fn every_reducer_gives_the_same_lists() {
    let shell = Shell::new();
    shell.output("C=hermitian:q=3,m=5; agcodes encode $C --random 8 | agcodes corrupt $C --errors 12 > words");
    for decoder in ["gs:s=1,l=2", "power:l=2"] {
        let decode = |reducer| {
            shell
                .run(&format!(
                    "agcodes decode hermitian:q=3,m=5 words --decoder {decoder} --reducer {reducer}"
                ))
                .stdout
        };
        let expected = decode("auto");
        assert!(expected.lines().any(|line| !line.starts_with('#')));
        for reducer in ["mulders-storjohann", "alekhnovich", "gjv", "zhou-labahn"] {
            assert_eq!(decode(reducer), expected, "{decoder} {reducer}");
        }
    }
}

#[test]
fn a_decoder_that_does_not_apply_names_those_that_do() {
    let shell = Shell::new();
    shell.refuses(
        "agcodes decode hermitian:q=4,m=15 --decoder euclid",
        &["does not apply", "sakata, division"],
    );
    shell.refuses(
        "agcodes decode rs:q=8,n=7,k=3 --decoder division",
        &["does not apply", "berlekamp-massey"],
    );
}

#[test]
fn words_that_share_the_lanes_get_the_answers_of_single_words() {
    let shell = Shell::new();
    for (code, radius) in
        [("hermitian:q=3,m=10", 8), ("rs:q=16,n=15,k=9", 3), ("bch:q=2,n=31,t=3", 3)]
    {
        let part = |noise: &str| {
            format!("agcodes encode {code} --random 37 | agcodes corrupt {code} {noise}")
        };
        let noises = [
            format!("--errors {radius}"),
            "--erasures 2".into(),
            format!("--errors {}", radius + 1),
        ];
        let parts = noises.map(|noise| part(&noise)).join("; echo 1 0; ");
        shell.output(&format!("({parts}) > words"));
        // A trace takes each word alone.
        let [batch, single] = ["", "--trace"]
            .map(|trace| shell.run(&format!("agcodes decode {code} words --json {trace}")));
        assert_eq!(batch.stdout, single.stdout, "{code}");
        assert_eq!(batch.stdout.lines().count(), 3 * 37 + 2);
        assert!(batch.stdout.matches("codeword").count() >= 2 * 37, "{code}");
    }
}
