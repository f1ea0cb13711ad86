//! Naming codes and curves: `info`, `curve`, code files and help.

use serde_json::json;

use crate::shell::Shell;

#[test]
fn small_and_large_divisors_have_the_right_dimensions() {
    let infos =
        Shell::new().json("for m in $(seq 0 10); do agcodes info hermitian:q=2,m=$m --json; done");
    assert_eq!(
        json!(infos.iter().map(|info| &info["k"]).collect::<Vec<_>>()),
        json!([1, 1, 2, 3, 4, 5, 6, 7, 7, 8, 8])
    );
}

#[test]
fn an_exponent_is_not_taken_for_a_label() {
    let info = &Shell::new()
        .json("agcodes info rs:q=256,n=255,k=223,modulus=0x187,b=112,step=11 --json")[0];
    let coefficients = info["generator_polynomial"].as_array().unwrap();
    assert_eq!(
        json!(coefficients.iter().rev().take(6).collect::<Vec<_>>()),
        json!([1, 91, 127, 86, 16, 30])
    );
}

#[test]
fn a_root_that_is_not_primitive_needs_a_stand_in() {
    let shell = Shell::new();
    shell.refuses("agcodes info rs:q=256,n=255,k=223,modulus=0x11b", &["primitive"]);
    assert_eq!(
        shell.output("echo 'a^7*a' | agcodes encode rs:q=256,n=2,k=1,modulus=0x11b,primitive=3"),
        "27 27\n"
    );
    assert_eq!(shell.output("echo 'a^7*a' | agcodes encode rs:q=256,n=2,k=1"), "29 29\n");
}

#[test]
fn info_lists_points_and_matrices() {
    let info = &Shell::new()
        .json("agcodes info rs:q=9,n=9,k=2 --points --generator --parity-check --json")[0];
    assert_eq!(info["points"], json!([1, 3, 4, 7, 2, 6, 8, 5, 0]));
    assert_eq!(info["generator"][1], info["points"]);
    assert_eq!(info["parity_check"].as_array().unwrap().len(), 7);
}

#[test]
fn a_bch_code_states_its_true_designed_distance() {
    let info = &Shell::new().json("agcodes info bch:q=2,n=31,d=9 --json")[0];
    assert_eq!(
        json!([info["k"], info["designed_distance"], info["decoders"][0]["radius"]]),
        json!([11, 11, 5])
    );
}

#[test]
fn curves_need_not_be_monic_but_must_be_absolutely_irreducible() {
    let shell = Shell::new();
    let curve = &shell.json("agcodes curve --field 5 'x·y³ + (1−x)·y² − y + x³ + x²' --json")[0];
    assert_eq!(json!([curve["genus"], curve["rational_places"]]), json!([3, 8]));
    let curve = &shell
        .json("agcodes curve --field 13 'Y**2 = X**3 + X' --divisor '3*inf + (0,0)' --json")[0];
    assert_eq!(
        json!([curve["dimension"], curve["basis"].as_array().unwrap().len()]),
        json!([4, 4])
    );
    shell.refuses("agcodes curve --field 3 'x^2 + y^2'", &["irreducible"]);
}

#[test]
fn a_field_too_large_to_list_still_gives_the_genus() {
    // Cubing permutes this field, so that each y has one x.
    let script = "for f in x x^3+7 x^5+7; do agcodes curve --field 1000000007 y^2=$f --json; done";
    let facts: Vec<_> = Shell::new()
        .json(script)
        .iter()
        .map(|curve| json!([curve["genus"], curve["rational_places"]]))
        .collect();
    assert_eq!(json!(facts), json!([[0, 1_000_000_008], [1, 1_000_000_008], [2, null]]));
}

#[test]
fn a_stored_code_file_and_word_file_still_decode() {
    let decoded = Shell::new()
        .output("agcodes decode fixtures/code-v1.toml fixtures/words-v1.txt 2> /dev/null");
    assert_eq!(decoded, include_str!("fixtures/decoded-v1.txt"));
}

#[test]
fn a_code_file_may_be_utf16() {
    let shell = Shell::new();
    let text = format!("\u{feff}{}", shell.read("samples/klein.toml").replace('\n', "\r\n"));
    shell.write("wide.toml", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(
        shell.output("agcodes info wide.toml --points"),
        shell.output("agcodes info samples/klein.toml --points")
    );
}

#[test]
fn mistakes_get_one_line_that_names_them() {
    let shell = Shell::new();
    shell.write("typo.toml", "field = 16\ncurve = 'y^4 + y = x^5'\ndivsor = '15*inf'\n");
    shell.write(
        "point.toml",
        "field = 16\ncurve = 'y^4 + y = x^5'\ndivisor = '1*inf'\npoints = [[0, 0], [1, 1]]\n",
    );
    shell.write("syntax.toml", "field = 16\ncurve = 'y^4 + * y'\ndivisor = '1*inf'\n");
    for (arguments, parts) in [
        ("info hermitian:q=6,m=15", &["q = 6", "prime power"][..]),
        ("info hermitian:q=4,m=-1", &["m", "-1"]),
        ("info hermitian:q=4", &["m is missing"]),
        ("info hermitean:q=4,m=15", &["did you mean `hermitian`"]),
        ("info hermitian:q=4,m=15,duel=true", &["did you mean `dual`"]),
        ("info rs:q=16,n=17,k=3", &["17"]),
        ("info syntax.toml", &["syntax.toml, line 2, column 16", "found `*`"]),
        ("info absent.toml", &["absent.toml"]),
        ("info typo.toml", &["typo.toml, line 3, column 1", "did you mean `divisor`"]),
        (
            r#"info '{field=16,curve="y^4+y=x^5",divisor="3*inf",points=[[0,1],[1,2,1]]}'"#,
            &["points: entry 2", "not of the form (x,y)"],
        ),
        ("info point.toml", &["point.toml, line 4", "entry 2"]),
        ("decode hermitian:q=4,m=15 --decoder sakatta", &["did you mean `sakata`"]),
        ("decode hermitian:q=4,m=15 --reducer mulders", &["did you mean `mulders-storjohann`"]),
        ("decode hermitian:q=4,m=15 absent.txt", &["absent.txt"]),
        (
            "corrupt hermitian:q=4,m=15 --errors 60 --erasures 5",
            &["60 errors and 5 erasures", "64"],
        ),
    ] {
        shell.refuses(&format!("agcodes {arguments}"), parts);
    }
}

#[test]
fn the_example_in_each_help_runs() {
    let shell = Shell::new();
    shell.output("agcodes simulate rs:q=8,n=7,k=3 --errors 2 --output run-0.jsonl");
    shell.output("agcodes simulate hermitian:q=2,m=4 --ebn0 3,4 --output hermitian.jsonl");
    shell.output("agcodes simulate rs:q=8,n=7,k=3 --ebn0 3,4 --output rs-7.jsonl");
    for command in [
        "",
        "info",
        "encode",
        "corrupt",
        "decode",
        "simulate",
        "merge",
        "plot",
        "curve",
        "completions",
    ] {
        let help = shell.output(&format!("agcodes {command} --help"));
        let example = help.split_once("\nExample").unwrap().1.split_once('\n').unwrap().1;
        let example = example.split("\n\n").next().unwrap();
        assert!(example.contains("agcodes"));
        shell.output(example);
    }
    assert_eq!(
        shell.output("agcodes --version"),
        format!("agcodes {}\n", env!("CARGO_PKG_VERSION"))
    );
}
