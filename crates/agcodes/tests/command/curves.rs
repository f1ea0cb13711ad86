//! `agcodes curve`: equations as people paste them, towers, families and invariants.

use serde_json::{Value, json};

use crate::shell::Shell;

fn curve(shell: &Shell, arguments: &str) -> Value {
    shell.json(&format!("agcodes curve {arguments} --json")).remove(0)
}

#[test]
fn equations_are_read_as_other_systems_print_them() {
    let shell = Shell::new();
    for (arguments, genus, places) in [
        ("--field 16 'x^3+x^2*z+y^3+y^2*z+z^3'", 1, 25),
        ("--field 5 'y^2*z^7-x^9-x*z^8'", 4, 6),
        ("--field 8 'x3y+y3+x'", 3, 24),
        ("--field 8 'X^3*Y + Y^3*Z + Z^3*X'", 3, 24),
        ("--field 8 'u^3*v + v^3 + u'", 3, 24),
        ("--field 8 'H := x^3*y + y^3 + x;'", 3, 24),
        ("--field 8 --modulus 'x_1^3+x_1^2+Z(2)^0' 'x^3*y + y^3 + x'", 3, 24),
        ("--field 4 'y^2 + y = x^3 + w'", 1, 1),
        ("--field 4 'y^2 + y = x^3 + _a'", 1, 1),
        ("--field 2 'y^2 + y = x + 1//x'", 1, 4),
        ("--field 13 '-y^2 + x^3 + x'", 1, 20),
        ("--field 7 'y - 1'", 0, 8),
    ] {
        let facts = curve(&shell, arguments);
        let found = json!([facts["genus"], facts["rational_places"]]);
        assert_eq!(found, json!([genus, places]), "{arguments}");
    }
    let facts = curve(&shell, "--field 13 'y^2*z = x^3 + x*z^2' --divisor '3*(0:1:0) + (0:0:1)'");
    assert_eq!(facts["dimension"], 4);
}

#[test]
fn printed_points_read_back_as_the_same_code() {
    let shell = Shell::new();
    let info = |keys: &str| {
        shell.json(&format!("agcodes info '{{{keys}}}' --points --generator --json")).remove(0)
    };
    let square = info(r#"field=4,curve="y^4+y^2=x",divisor="1*inf""#);
    assert_eq!(square["points"], json!([[0, 0], [0, 1], [1, 2], [1, 3]]));
    for (field, curve, divisor) in [
        (4, json!("y^4+y^2=x"), "1*inf"),
        (4, json!("y^2=x"), "2*inf"),
        (5, json!("y^2=x"), "2*inf"),
        (5, json!("line"), "2*(0)"),
        (8, json!("x^3*y+y^3+x"), "5*(0,0)"),
        (4, json!(["y^2+y=x^3", "z^2+z=y"]), "7*inf"),
    ] {
        let keys = |curve: &Value, points: &Value| {
            format!(r#"field={field},curve={curve},divisor="{divisor}",points={points}"#)
        };
        let first = info(&keys(&curve, &json!("all")));
        let again = info(&keys(&first["curve"], &first["points"]));
        assert_eq!(again["points"], first["points"], "{curve}");
        assert_eq!(again["generator"], first["generator"], "{curve}");
    }
}

#[test]
fn families_and_their_equations_have_the_known_invariants() {
    let shell = Shell::new();
    for (name, typed, genus, places, semigroup) in [
        ("norm-trace:q=2,r=3", "--field 8 'y^4+y^2+y=x^7'", 9, 33, json!([4, 7])),
        ("suzuki:q=8", "--field 8 'y^8+y=x^2*(x^8+x)'", 14, 65, json!([8, 10, 12, 13])),
        ("gk:q=2", "--field 64 'y^3=x^2+x' 'z^3=y^4+y'", 10, 225, json!([6, 8, 9])),
    ] {
        for arguments in [name, typed] {
            let facts = curve(&shell, &format!("{arguments} --semigroup inf"));
            let found = json!([facts["genus"], facts["rational_places"], facts["semigroup"]]);
            assert_eq!(found, json!([genus, places, semigroup]), "{arguments}");
            assert_eq!(facts["gaps"].as_array().unwrap().len(), genus);
        }
    }
    for (arguments, genus, places) in [
        ("ree:q=3", 15, 28),
        ("--field 3 'y^3-y=x*(x^3-x)' 'z^3-z=x^2*(x^3-x)'", 15, 28),
        ("ree:q=27", 3627, 19684),
    ] {
        let facts = curve(&shell, arguments);
        assert_eq!(json!([facts["genus"], facts["rational_places"]]), json!([genus, places]));
    }
    assert_eq!(curve(&shell, "tower:q=2,level=4")["genus"], 9);
}

#[test]
fn zeta_functions_have_exact_integers() {
    let shell = Shell::new();
    let suzuki = curve(&shell, "suzuki:q=8 --zeta");
    // (1 + 4t + 8t²)^14, whose value at 1 is 13^14.
    assert_eq!(suzuki["l_polynomial"][1], "56");
    assert_eq!(suzuki["l_polynomial"][28], 8u64.pow(14).to_string());
    assert_eq!(suzuki["class_number"], 13u64.pow(14).to_string());
    assert_eq!(json!([suzuki["maximal"], suzuki["places_by_degree"][0]]), json!([false, "65"]));
    assert_eq!(curve(&shell, "hermitian:q=3 --zeta")["maximal"], true);
    assert_eq!(curve(&shell, "--field 1031 'y^2=x^5+x+3' --zeta")["class_number"], "1089344");
}

#[test]
fn a_faulty_curve_gets_one_line_that_names_the_cause() {
    let shell = Shell::new();
    for (arguments, parts) in [
        ("'y^2 = x^3 + 1'", &["--field"][..]),
        ("suzuki:q=16", &["Suzuki", "16"]),
        ("suzuky:q=8", &["did you mean `suzuki`"]),
        ("gk:q=2 --field 16", &["GF(64)", "GF(16)"]),
        ("tower:q=2,level=0", &["level = 0"]),
        ("--field 5 'y^2 = x' 'z^2 = x'", &["z^2 = x"]),
        ("--field 4 'y^2 + y = x^3' 'z*u = y'", &["z*u = y"]),
        ("hermitian:q=2 --semigroup '(1,1)'", &["--semigroup"]),
    ] {
        shell.refuses(&format!("agcodes curve {arguments}"), parts);
    }
}
