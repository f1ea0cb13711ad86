//! Families of codes: their parameters, bounds and true distances, and decoding up to those.

use serde_json::{Value, json};

use crate::shell::{Shell, json_lines};

fn info(shell: &Shell, arguments: &str) -> Value {
    shell.json(&format!("agcodes info {arguments} --json")).remove(0)
}

/// Checks n and k, and that the default decoder corrects `errors` and claims as many.
#[track_caller]
fn check(code: &str, n: usize, k: usize, errors: usize) {
    let shell = Shell::new();
    let facts = info(&shell, &format!("'{code}'"));
    assert_eq!(json!([facts["n"], facts["k"]]), json!([n, k]), "{code}");
    assert_eq!(facts["decoders"][0]["decoder"], facts["default_decoder"]);
    assert_eq!(facts["decoders"][0]["radius"], errors, "{code}");
    let sent = shell.output(&format!("agcodes encode '{code}' --random 12 | tee sent.txt"));
    let corrupt = format!("agcodes corrupt '{code}' sent.txt --errors {errors}");
    assert_eq!(shell.output(&format!("{corrupt} | agcodes decode '{code}'")), sent, "{code}");
}

#[test]
fn bch_codes_are_named_by_dimension_or_radius_and_shortened() {
    check("bch:q=2,n=255,k=207", 255, 207, 6);
    check("bch:q=2,n=255,t=6", 255, 207, 6);
    check("bch:q=2,n=255,t=6,length=250", 250, 202, 6);
    let shell = Shell::new();
    assert_eq!(info(&shell, "bch:q=2,n=255,k=207,length=250")["designed_distance"], 13);
    shell.refuses("agcodes info bch:q=2,n=255,k=208", &["208", "207", "215"]);
    shell.refuses("agcodes info bch:q=2,n=255,k=207,t=6", &["k or t, not both"]);
}

#[test]
fn codes_on_the_named_curves_decode_to_half_their_bound() {
    check("norm-trace:q=2,r=3,m=20", 32, 12, 5);
    check("suzuki:q=8,m=26,dual=true", 64, 50, 2);
    check("gk:q=2,m=100", 224, 91, 61);
    check("hermitian:q=4,improved=5", 64, 56, 2);
    check(r#"{field=9,curve="y^3+y=x^4",divisor="7*inf+(0,0)",dual=true}"#, 26, 20, 2);
    let shell = Shell::new();
    assert_eq!(info(&shell, "tower:q=2,level=4,m=12")["n"], 16);
    assert_eq!(info(&shell, "ree:q=3,m=20")["n"], 27);
    let suzuki = info(&shell, "suzuki:q=8,m=26,dual=true");
    assert_eq!(json!([suzuki["designed_distance"], suzuki["order_bound"]]), json!([0, 6]));
}

#[test]
fn a_code_file_takes_several_equations_a_family_and_a_subfield() {
    let shell = Shell::new();
    let matrix = |code: &str| info(&shell, &format!("'{code}' --generator"))["generator"].take();
    let named = matrix("gk:q=2,m=20");
    assert_eq!(matrix(r#"{curve="gk:q=2",divisor="20*inf"}"#), named);
    let typed = r#"{field=64,curve=["y^3=x^2+x","z^3=y^4+y"],divisor="20*inf",points="all"}"#;
    assert_eq!(matrix(typed), named);
    let name = info(&shell, &format!("'{typed}'"))["code"].take();
    assert_eq!(matrix(name.as_str().unwrap()), named);
    // The extended binary BCH code.
    check(r#"{field=16,curve="line",divisor="4*inf",dual=true,subfield=2}"#, 16, 7, 2);
    let wrong = r#"{field=16,curve="line",divisor="4*inf",subfield=8}"#;
    shell.refuses(&format!("agcodes info '{wrong}'"), &["GF(8) is not a subfield of GF(16)"]);
}

#[test]
fn binary_goppa_codes_correct_as_many_errors_as_their_degree() {
    check("goppa:q=2,m=8,t=10", 256, 176, 10);
    check("goppa:q=2,m=6,t=3,n=50,seed=7", 50, 32, 3);
    check("goppa:q=2,m=3,g=x^2+x+1", 8, 2, 2);
    let shell = Shell::new();
    let drawn =
        |seed| info(&shell, &format!("goppa:q=2,m=8,t=10,seed={seed}"))["goppa_polynomial"].take();
    assert!(drawn(1) == drawn(1) && drawn(1) != drawn(2));
    shell.refuses("agcodes info goppa:q=2,m=3,g=1/x", &["not a polynomial"]);
}

#[test]
fn a_sweep_has_a_row_for_each_code() {
    let shell = Shell::new();
    let rows = shell.json("agcodes info hermitian:q=2,m=0..6 --distance --json");
    let distances = Vec::from_iter(rows.iter().map(|row| &row["minimum_distance"]));
    assert_eq!(json!(distances), json!([8, 8, 6, 5, 4, 3, 2]));
    let table = shell.output("agcodes info hermitian:q=4,m=10..40:10");
    let row = Vec::from_iter(table.lines().nth(2).unwrap().split_whitespace().take(6));
    assert_eq!(row, ["hermitian:q=4,m=20", "64", "15", "44", "44", "21"]);

    let ran = shell.run("agcodes info bch:q=2,n=15,k=5..7 --json");
    assert_eq!((ran.status, json_lines(&ran.stdout).len()), (2, 2));
    assert!(ran.stderr.starts_with("error: bch:q=2,n=15,k=6: "), "{ran:?}");
    shell.refuses("agcodes decode hermitian:q=4,m=10..20", &["sweep"]);
    shell.refuses("agcodes info hermitian:q=4,m=20..10", &["20..10", "empty"]);
}

#[test]
fn weights_are_exact_and_a_long_search_names_its_bounds() {
    let shell = Shell::new();
    let golay = info(&shell, "bch:q=2,n=23,d=5 --distance --weights");
    assert_eq!(json!([golay["minimum_distance"], golay["weights"][7]]), json!([7, "253"]));
    assert_eq!(golay["weights"].as_array().unwrap().len(), 24);
    let ran = shell.run("ulimit -t 20; agcodes info goppa:q=2,m=10,t=30 --distance --json");
    let facts = &json_lines(&ran.stdout)[0];
    assert!(ran.status == 2 && ran.stderr.contains("61"), "{ran:?}");
    assert_eq!(json!([facts["minimum_distance"], facts["distance_bounds"][0]]), json!([null, 61]));
}
