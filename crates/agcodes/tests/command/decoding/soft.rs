//! Words of log-likelihood ratios.

use crate::shell::{Shell, json_lines};

const CODE: &str = "rs:q=16,n=15,k=9";

/// The ratios of a word of 3-bit labels, with this strength for each symbol.
fn ratios(labels: [u8; 7], strengths: [&str; 7]) -> Vec<String> {
    let bit = |at: usize| {
        format!("{}{}", ["", "-"][usize::from(labels[at / 3] >> (at % 3) & 1)], strengths[at / 3])
    };
    (0..21).map(bit).collect()
}

#[test]
fn soft_decoders_find_more_words_than_the_hard_one() {
    let shell = Shell::new();
    let sent = shell.output(&format!("agcodes encode {CODE} --random 200 | tee sent"));
    let soft = shell.output(&format!("agcodes corrupt {CODE} sent --ebn0 4 | tee soft"));
    assert!(soft.lines().all(|line| line.split(' ').count() == 60));
    assert_eq!(shell.output(&format!("agcodes corrupt {CODE} sent --ebn0 4dB")), soft);
    let right = |decoder: &str| {
        let found = shell.run(&format!("agcodes decode {CODE} soft --llr --best {decoder}")).stdout;
        assert_eq!(found.lines().count(), 200);
        found.lines().zip(sent.lines()).filter(|(found, sent)| found == sent).count()
    };
    // The binomial tail gives about 160 for hard decisions.
    let hard = right("");
    assert!((140..180).contains(&hard), "{hard}");
    assert!(right("--decoder gmd") > hard && right("--decoder chase:bits=4") > hard);

    let lists =
        shell.run(&format!("agcodes decode {CODE} soft --llr --decoder chase:bits=6 --json"));
    let mut longest = 0;
    for answer in json_lines(&lists.stdout) {
        let costs = super::column(&answer, "cost");
        assert!(costs.iter().map(|cost| cost.as_f64().unwrap()).is_sorted());
        longest = longest.max(costs.len());
    }
    assert!(longest > 1);
}

#[test]
fn ratios_come_lowest_bit_first_in_any_layout() {
    let shell = Shell::new();
    // Three weak errors, which are one too many for hard decisions.
    let word = ratios([1, 1, 1, 6, 5, 7, 5], ["0.1", "1e-1", "0.1", "Inf", "inf", "8", "8.5"]);
    for text in
        [word.join(" "), word.join(","), word.join("\n"), format!("llr = [{}];", word.join(" "))]
    {
        shell.write("soft", text);
        let found = shell.output("agcodes decode rs:q=8,n=7,k=3,b=1 soft --llr --decoder gmd");
        assert_eq!(found, "4 4 7 6 5 7 5\n");
    }
}

#[test]
fn no_candidate_contradicts_a_certain_bit() {
    let shell = Shell::new();
    for (strength, status) in [("9", 0), ("inf", 1)] {
        shell.write(
            "soft",
            ratios([0, 4, 7, 6, 5, 7, 5], [strength, "2", "2", "2", "2", "2", "2"]).join(" "),
        );
        assert_eq!(shell.run("agcodes decode rs:q=8,n=7,k=3,b=1 soft --llr").status, status);
    }
}

#[test]
fn erased_and_interleaved_words_pass_the_gaussian_channel() {
    let (shell, code) = (Shell::new(), format!("{CODE} --interleave 2"));
    let sent = shell.output(&format!("agcodes encode {code} --random 5 | tee sent"));
    let pipe =
        format!("agcodes corrupt {code} sent --erasures 6 | agcodes corrupt {code} --ebn0 20");
    assert_eq!(shell.output(&format!("{pipe} | agcodes decode {code} --llr")), sent);
}

#[test]
fn each_misuse_gets_one_line() {
    let (shell, decode) = (Shell::new(), "agcodes decode rs:q=4,n=2,k=1");
    for (script, parts) in [
        (format!("echo 1 nan 2 3 | {decode} --llr"), &["line 1, column 3", "`nan`"][..]),
        (format!("echo 1 2 3 | {decode} --llr"), &["3 ratios, but 4 are needed"]),
        (format!("echo 1 0 0 1 | {decode} --llr"), &["bits, not ratios"]),
        (format!("printf '1 1\\n2 2\\n' | {decode} --decoder gmd"), &["gmd", "--llr"]),
        ("agcodes decode rs:q=7,n=6,k=2 --llr".to_owned(), &["characteristic 2", "GF(7)"]),
        ("agcodes corrupt rs:q=7,n=6,k=2 --ebn0 3".to_owned(), &["characteristic 2", "GF(7)"]),
        (format!("agcodes corrupt {CODE} --ebn0 nan"), &["Eb/N0", "NaN"]),
        (format!("agcodes corrupt {CODE} --ebn0 3..7:0.5"), &["one Eb/N0", "3..7:0.5"]),
        (format!("agcodes corrupt {CODE} --ebn0 -1 --errors 1"), &["--ebn0", "--errors"]),
    ] {
        let ran = shell.run(&script);
        let errors: Vec<_> = ran.stderr.lines().filter(|line| !line.starts_with("note")).collect();
        let is_clear = matches!(errors[..], [line] if parts.iter().all(|part| line.contains(part)));
        assert!(ran.status == 2 && is_clear, "{script}: {ran:?}");
    }
}
