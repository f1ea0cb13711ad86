//! `--radius`: the cheapest way to it, and never less for asking.

use crate::shell::Shell;

#[test]
fn a_radius_keeps_what_the_default_finds_among_erasures() {
    let word = format!("{}1 1{}", "? ".repeat(100), " 0".repeat(23));
    let ran =
        Shell::new().run(&format!("echo '{word}' | agcodes decode hermitian:q=5,m=20 --radius 53"));
    let zero = ["0"; 125].join(" ");
    assert!(ran.status == 0 && ran.stdout.lines().any(|line| line == zero), "{ran:?}");
}

#[test]
fn one_error_past_half_the_distance_takes_unique_decodings() {
    let shell = Shell::new();
    let code = "rs:q=256,n=255,k=223";
    let sent = shell.output(&format!("agcodes encode {code} --random 1 | tee sent.txt"));
    let decode = format!("agcodes decode {code} --radius 17");
    let script = format!("ulimit -t 60; agcodes corrupt {code} sent.txt --errors 17 | {decode}");
    assert!(shell.output(&script).contains(&sent));
    shell.refuses(&format!("{decode} --decoder gs"), &["radius 17", "16"]);
}

#[test]
fn a_costly_radius_is_refused_with_its_cost() {
    let script = "agcodes decode hermitian:q=8,m=100 --radius";
    let shell = Shell::new();
    shell.refuses(
        &format!("{script} 283"),
        &["radius 283 takes about", "gs:s=", "ask for radius 281"],
    );
    // No decoder that could be named reaches this one.
    shell.refuses(&format!("{script} 285"), &["out of reach", "281"]);
}
