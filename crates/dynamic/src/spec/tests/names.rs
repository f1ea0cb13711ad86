use crate::spec::*;

const FILE: &str = "field = 16\ncurve = \"y^4 + y = x^5\"\ndivisor = \"3*inf\"\npoints = [[0, 1], [1, 2]]\ndual = true\n";

fn spelling(text: &str) -> String {
    CodeSpec::from_toml(text).map_or_else(|error| error.to_string(), |spec| spec.to_string())
}

#[test]
fn a_code_file_means_the_same_however_it_is_saved() {
    let expected = r#"{field = 16, curve = "y^4 + y = x^5", divisor = "3*inf", points = [[0,1],[1,2]], dual = true}"#;
    for text in [
        FILE.to_owned(),
        FILE.to_uppercase(),
        format!("\u{feff}{}", FILE.replace('\n', ";\r\n\r\n")),
        format!("Curve for my paper, q = 4\n[code]\ntitle = \"it's #1\"\n{FILE}"),
        format!("```toml\n{}```", FILE.replace("\"3*inf\"", "“3*inf” # G").replace("true", "True")),
        FILE.replace("16", "'GF(2^4)'")
            .replace("true", "'yes'")
            .replace("], ", "],\n  ")
            .replace("2]]", "'2'],\n],"),
    ] {
        assert_eq!(spelling(&text), expected, "{text}");
    }
    assert_eq!(expected.parse::<CodeSpec>().unwrap().to_string(), expected);
}

#[test]
fn faults_in_a_code_file_are_placed() {
    for (text, message) in [
        (format!("dual: true\n{FILE}"), "line 1, column"),
        (format!("Dual true\n{FILE}"), "line 1, column"),
        (format!("{FILE}Field = 4"), "`field` is given twice"),
        (
            format!("{FILE}modulos = 19"),
            "line 6, column 1: unknown key `modulos`; did you mean `modulus`?",
        ),
        (
            format!("{FILE}modulus = 'a^3 + a + 1'"),
            "line 6, modulus: the modulus `a^3 + a + 1` has degree 3",
        ),
        (FILE.replace("16", "6"), "line 1, field: no field has order 6"),
        (FILE.replace("true", "2"), "line 5, dual: `2` is neither"),
        (FILE.replace("divisor", "#"), "the key `divisor` is missing"),
    ] {
        assert!(spelling(&text).contains(message), "{message}: {}", spelling(&text));
    }
}

#[test]
fn decoder_names_parse_back() {
    for text in [
        "gs",
        "gs:s=2",
        "gs:l=3",
        "gs:s=2,l=4",
        "power:l=2",
        "power:s=2,l=3",
        "power:radius=30",
        "kv:l=5",
        "chase:bits=3",
        "covering:radius=17",
        "voting",
        "division",
        "division:test=quick",
        "euclid",
    ] {
        assert_eq!(text.parse::<DecoderSpec>().unwrap().to_string(), text);
    }
    assert_eq!(
        " Guruswami–Sudan: L = 4; S = 2, ".parse::<DecoderSpec>().unwrap().to_string(),
        "gs:s=2,l=4"
    );
    for text in [
        "gs:s=1,s=2",
        "gs:2,4",
        "sakata:l=2",
        "power:l=-1",
        "power:s=3,l=2",
        "gs:s=2,radius=9",
        "division:test=fast",
        "",
    ] {
        assert!(text.parse::<DecoderSpec>().is_err(), "{text}");
    }
}

#[test]
fn an_order_may_be_a_sum_of_powers() {
    let order = |text: &str| text.parse::<FieldSpec>().map(|field| field.order());
    assert_eq!(order("2^61-1").unwrap(), (1 << 61) - 1);
    assert_eq!(order("GF(2**64 - 2^32 + 1)").unwrap(), 0xffff_ffff_0000_0001);
    for (text, why) in [("2^64", "too large"), ("2^2-5", "negative"), ("20-3", "whole number")] {
        assert!(order(text).unwrap_err().to_string().contains(why), "{text}");
    }
}
