//! Word files as users write them, and as the first release did.

use crate::shell::Shell;

const RS: &str = "rs:q=8,n=7,k=3,b=1";

#[test]
fn a_missing_value_in_a_pandas_table_is_reported() {
    let shell = Shell::new();
    let decode =
        |last| format!("printf ',0,1,2,3,4,5,6\\n0,4,4,7,6,5,7,{last}\\n' | agcodes decode {RS}");
    let ran = shell.run(&decode(""));
    assert_eq!((ran.status, ran.stdout.as_str()), (2, "# line 2: bad input\n"));
    assert!(ran.stderr.ends_with("line 2, column 15: a cell is empty; write `?` for an erasure\n"));
    let ran = shell.run(&decode("?"));
    assert_eq!((ran.status, ran.stdout.as_str()), (0, "4 4 7 6 5 7 5\n"));
    shell.refuses(&format!("echo 1,1,,1,1,1,1,2 | agcodes decode {RS}"), &["a cell is empty"]);

    shell.write("rows.csv", "0,4,4,7,6,5,7,5\n1,4,4,7,6,5,7,?\n");
    shell.refuses(&format!("agcodes decode {RS} rows.csv"), &["--index", "--no-index"]);
    assert_eq!(
        shell.output(&format!("agcodes decode {RS} rows.csv --index")),
        "4 4 7 6 5 7 5\n".repeat(2)
    );
}

#[test]
fn options_settle_whether_the_first_row_is_a_header() {
    let shell = Shell::new();
    for (command, text) in [
        ("decode rs:q=8,n=7,k=5", "0,1,2,3,4,5,6\n1,1,1,1,1,1,1\n"),
        ("corrupt rs:q=8,n=7,k=5 --errors 0", "1;2;3;4;5;6;7\n1;1;1;1;1;1;1\n"),
        ("encode rs:q=8,n=7,k=3", "0,1,2\n1,0,0\n"),
    ] {
        shell.write("words", text);
        let run = |option| shell.run(&format!("agcodes {command} words {option}"));
        shell.refuses(&format!("agcodes {command} words"), &["line 1", "--header", "--no-header"]);
        assert_eq!(run("").stdout, "# line 1: bad input\n1 1 1 1 1 1 1\n");
        assert_eq!(
            (run("--header").status, run("--header").stdout.as_str()),
            (0, "1 1 1 1 1 1 1\n")
        );
        let both = run("--no-header");
        assert!(both.stderr.is_empty() && both.stdout.lines().count() == 2, "{both:?}");
    }
}

#[test]
fn hexadecimal_needs_its_option() {
    let (shell, encode) =
        (Shell::new(), "agcodes encode rs:q=256,n=8,k=4,b=0,order=high --systematic");
    for text in ["00 1a 0a 01", "DE AD BE EF\\n10 20 30 40"] {
        let script = format!("printf '{text}\\n' | {encode}");
        shell.refuses(&script, &["--hex"]);
        assert_eq!(shell.run(&script).stdout, "");
    }
    assert_eq!(
        shell.output(&format!("echo 00 1a 0a 01 | {encode} --hex")),
        "0 26 10 1 61 92 210 162\n"
    );
}

#[test]
fn what_other_systems_print_is_read() {
    let shell = Shell::new();
    let gap = "echo '[ z2, z4, 1+z5, z10 ]' | agcodes corrupt rs:q=1048576,n=4,k=4 --errors 0";
    shell.refuses(gap, &["GAP", "SageMath", "--notation gap"]);
    let line = r#"'{field=11,curve="line",divisor="2*inf",points=[2,8,5,10,7]}'"#;
    let bits = "1100111010010111101011101110101";
    for (script, words) in [
        (format!("{gap} --notation gap"), "4 16 33 1024\n"),
        (
            format!("echo 'v:=Codeword([5, 2, 6, 10, 9], GF(11));' | agcodes decode {line}"),
            "5 2 6 10 10\n",
        ),
        (format!("echo 'gf([4 4 7 6 5 7 0], 3) % sent' | agcodes decode {RS}"), "4 4 7 6 5 7 5\n"),
        (format!("printf '%e\\n' 4 4 7 6 5 7 0 | agcodes decode {RS}"), "4 4 7 6 5 7 5\n"),
        (
            format!(
                "echo {bits} | agcodes decode bch:q=2,n=31,d=5,order=high --messages | tr -d ' '"
            ),
            "101101110111101111101\n",
        ),
    ] {
        assert_eq!(shell.output(&script), words, "{script}");
    }
}

#[test]
fn a_row_of_dashes_keeps_its_place() {
    let ran = Shell::new().run("printf '1 0 0\\n- - -\\n2 0 0\\n' | agcodes encode rs:q=8,n=4,k=3");
    assert_eq!((ran.status, ran.stdout.as_str()), (2, "1 1 1 1\n# line 2: bad input\n2 2 2 2\n"));
}

#[test]
fn too_many_erasures_are_named_as_the_cause() {
    let (shell, decode) = (Shell::new(), format!("echo '? ? ? ? ? 7 5' | agcodes decode {RS}"));
    let ran = shell.run(&decode);
    assert_eq!((ran.status, ran.stdout.as_str()), (1, "# line 1: no candidate\n"));
    assert!(ran.stderr.lines().count() == 1 && ran.stderr.contains("5 erasures"), "{ran:?}");
    assert!(shell.run(&format!("{decode} --json")).stdout.contains(r#""reason":"#));
}

#[test]
fn a_binary_file_gets_one_line() {
    let shell = Shell::new();
    shell.refuses(&format!("agcodes encode {RS} \"$(type -p agcodes)\""), &["not a text file"]);
    shell.refuses(&format!("seq 5000 | gzip | agcodes encode {RS}"), &["not a text file"]);
}

#[test]
fn a_command_does_not_read_its_own_output() {
    let shell = Shell::new();
    shell.write("w.txt", "4 4 7 6 5 7 5\n");
    for tail in ["w.txt >> w.txt", "< w.txt >> w.txt", "./w.txt >> w.txt"] {
        for command in ["decode", "corrupt --errors 1"] {
            let script = format!("ulimit -f 100; agcodes {command} {RS} {tail}");
            shell.refuses(&script, &["both the input and the output"]);
        }
    }
    assert_eq!(shell.read("w.txt"), "4 4 7 6 5 7 5\n");
    shell.output(&format!("agcodes decode {RS} /dev/null > /dev/null 2>&1"));
}

#[test]
fn what_the_first_release_wrote_is_read_and_written_alike() {
    let (shell, code) = (Shell::new(), "hermitian:q=3,m=12");
    let (sent, received) =
        (shell.read("fixtures/sent-v1.txt"), shell.read("fixtures/received-v1.txt"));
    assert_eq!(shell.output(&format!("agcodes encode {code} --random 4 --seed 3")), sent);
    let corrupt =
        format!("agcodes corrupt {code} fixtures/sent-v1.txt --errors 5 --erasures 4 --seed 3");
    assert_eq!(shell.output(&corrupt), received);
    assert_eq!(shell.output(&format!("agcodes decode {code} fixtures/received-v1.txt")), sent);
    assert_eq!(
        shell.output("agcodes decode rs:q=7,n=7,k=2 fixtures/lists-v1.txt"),
        shell.output("grep -v '#' fixtures/lists-v1.txt")
    );
}

#[test]
fn what_the_first_release_read_gives_the_same_words() {
    let shell = Shell::new();
    let read = |file| format!("agcodes corrupt rs:q=8,n=7,k=3 --errors 0 fixtures/{file} 2> notes");
    let words = shell.output(&format!("{}; {}", read("table-v1.csv"), read("pasted-v1.txt")));
    assert_eq!(words, shell.read("fixtures/read-v1.txt"));
}

#[test]
fn iconv_brings_the_encodings_that_are_not_announced() {
    let (shell, decode) = (Shell::new(), format!("agcodes decode {RS}"));
    shell.write("latin1", b"a\xb2 4 7 6 5 7 5\n");
    shell.write(
        "utf-16le",
        "4 4 7 6 5 7 5\n".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    for encoding in ["latin1", "utf-16le"] {
        shell.refuses(&format!("{decode} {encoding}"), &["as UTF-8"]);
        let converted =
            shell.output(&format!("iconv -f {encoding} -t utf-8 {encoding} | {decode}"));
        assert_eq!(converted, "4 4 7 6 5 7 5\n");
    }
}

#[test]
fn printed_words_messages_and_matrices_read_back() {
    let shell = Shell::new();
    for code in [
        "rs:q=2,n=2,k=1",
        "rs:q=256,n=6,k=2",
        "rs:q=1024,n=3,k=3",
        "rs:q=2305843009213693951,n=5,k=1",
    ] {
        shell.output(&format!(
            "agcodes encode {code} --random 200 | agcodes corrupt {code} --erasures 1 > words"
        ));
        assert_eq!(
            shell.output(&format!("agcodes corrupt {code} words --errors 0")),
            shell.read("words")
        );
        let sent = shell.output(&format!("agcodes encode {code} --random 200 | tee sent"));
        let again =
            format!("agcodes decode {code} sent --messages 2> notes | agcodes encode {code}");
        assert_eq!(shell.output(&again), sent, "{code}");
        let rows = &shell.json(&format!("agcodes info {code} --generator --json"))[0]["generator"];
        shell.write("rows", rows.to_string());
        let read = shell.output(&format!("agcodes corrupt {code} rows --errors 0"));
        assert_eq!(
            format!("[[{}]]", read.trim().replace(' ', ",").replace('\n', "],[")),
            rows.to_string()
        );
    }
}
