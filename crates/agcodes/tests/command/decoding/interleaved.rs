//! Words of several lines.

use crate::shell::Shell;

const CODE: &str = "rs:q=256,n=30,k=10 --interleave 3";

fn rows(text: &str) -> Vec<Vec<&str>> {
    text.lines().map(|line| line.split(' ').collect()).collect()
}

#[test]
fn errors_and_erasures_fall_on_whole_columns() {
    let shell = Shell::new();
    let sent = shell.output(&format!("agcodes encode {CODE} --random 20 | tee sent"));
    let corrupt = format!(
        "agcodes corrupt {CODE} sent --erasures 2 --errors 0 | agcodes corrupt {CODE} --errors 8 --erasures 2"
    );
    let received = shell.output(&format!("{corrupt} | tee received"));
    assert_eq!(sent.lines().count(), 60);
    for (sent, received) in rows(&sent).chunks(3).zip(rows(&received).chunks(3)) {
        let erased = (0..30).filter(|&at| received.iter().all(|row| row[at] == "?")).count();
        let changed = (0..30).filter(|&at| (0..3).any(|row| sent[row][at] != received[row][at]));
        assert_eq!((erased, changed.count()), (4, 12));
    }
    assert_eq!(shell.output(&format!("agcodes decode {CODE} received")), sent);
    for form in ["", "--systematic"] {
        let again = format!(
            "agcodes decode {CODE} received --messages {form} | agcodes encode {CODE} {form}"
        );
        assert_eq!(shell.output(&again), sent);
    }
    let answers = shell.json(&format!("agcodes decode {CODE} received --json"));
    let found = &answers[1]["candidates"][0];
    assert_eq!(
        (answers.len(), &answers[1]["line"], &found["distance"]),
        (20, &4.into(), &8.into())
    );
    assert_eq!(found["codeword"][2].to_string(), format!("[{}]", rows(&sent)[5].join(",")));
    assert_eq!(found["message"][2].as_array().map(Vec::len), Some(10));
}

#[test]
fn a_faulty_or_unfinished_word_costs_no_other() {
    let shell = Shell::new();
    let sent = shell.output(&format!("agcodes encode {CODE} --random 3 | tee sent"));
    let word = |index: usize| sent.lines().skip(3 * index).take(3).collect::<Vec<_>>().join("\n");
    let short = format!("head -8 sent | agcodes decode {CODE}");
    shell.refuses(&short, &["line 7", "only 2 of the 3 lines"]);
    assert_eq!(
        shell.run(&short).stdout,
        format!("{}\n{}\n# line 7: bad input\n", word(0), word(1))
    );
    let damaged = format!("sed '5s/^/1 /' sent | agcodes decode {CODE}");
    shell.refuses(&damaged, &["line 5", "31 symbols"]);
    assert_eq!(
        shell.run(&damaged).stdout,
        format!("{}\n# line 4: bad input\n{}\n", word(0), word(2))
    );
}

#[test]
fn a_depth_that_makes_no_sense_is_refused() {
    let shell = Shell::new();
    for command in ["encode --random 1", "corrupt --errors 1", "decode"] {
        for depth in ["0", "-1", "99999"] {
            let script = format!("agcodes {command} rs:q=8,n=7,k=3 --interleave {depth}");
            shell.refuses(&script, &["--interleave runs from 1", depth]);
        }
    }
}
