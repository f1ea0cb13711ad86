use super::*;
use crate::{Field, Field8, Field64};

/// Integer arithmetic at x = 5, y = 7.
struct AtPoint;

impl Interpreter for AtPoint {
    type Value = i64;

    fn integer(&self, n: u64) -> Result<i64, String> {
        Ok(n as i64)
    }
    fn symbol(&self, name: &str) -> Result<i64, String> {
        match name {
            "x" => Ok(5),
            "y" => Ok(7),
            _ => Err(format!("no {name}")),
        }
    }
    fn add(&self, a: i64, b: i64) -> Result<i64, String> {
        Ok(a + b)
    }
    fn sub(&self, a: i64, b: i64) -> Result<i64, String> {
        Ok(a - b)
    }
    fn mul(&self, a: i64, b: i64) -> Result<i64, String> {
        Ok(a * b)
    }
    fn div(&self, a: i64, b: i64) -> Result<i64, String> {
        Ok(a / b)
    }
    fn neg(&self, a: i64) -> Result<i64, String> {
        Ok(-a)
    }
    fn pow(&self, a: i64, exponent: i64) -> Result<i64, String> {
        Ok(a.pow(exponent as u32))
    }
}

fn value(text: &str) -> Result<i64, ParseError> {
    Expression::parse(text)?.evaluate(&AtPoint)
}

#[test]
fn every_spelling_has_its_usual_value() {
    for (text, expected) in [
        ("y² + y = x³", -69),
        ("y**2 + y == x**3", -69),
        ("9x − 2·y", 31),
        ("2xy^2", 490),
        ("x^2y", 175),
        ("x y", 35),
        ("-x^2", -25),
        ("x - -y", 12),
        ("x - y - 1", -3),
        ("70/x/y", 2),
        ("70/xy", 2),
        ("(x+1)(y-1)²", 216),
        ("x^{2} + x^(2+1)", 150),
        ("x¹⁰", 9_765_625),
        ("x3y+y3+x", 1223),
        ("2x2y2-(x+1)*y", 2408),
        ("y^2 = x3", -76),
        ("70//x", 14),
        ("H := y^2 - x;", 44),
        ("poly f = y2-x;", 44),
        ("x \\cdot y;;", 35),
    ] {
        assert_eq!(value(text), Ok(expected), "{text}");
    }
}

#[test]
fn errors_name_the_column_and_the_cause() {
    for (text, column, cause) in [
        ("", 1, "found the end"),
        ("y² + * x", 6, "found `*`"),
        ("(x + 1", 7, "expected `)`"),
        ("x = y = 1", 7, "found `=`"),
        ("x 2", 3, "found `2`"),
        ("1/2x", 4, "ambiguous"),
        ("x^2^3", 4, "ambiguous"),
        ("x^y", 3, "integer exponent"),
        ("x^(1/2)", 5, "not 1/2"),
        ("x^9999999999999999999", 3, "too large"),
        ("99999999999999999999", 1, "too large"),
        ("1 + xz", 5, "no xz"),
        ("x3^2", 1, "no x3"),
        ("x1 + x2", 1, "no x1"),
        ("x(1)^2", 1, "no x(1)"),
        ("x; y", 4, "found `y`"),
        ("1.5", 2, "found `.`"),
    ] {
        let error = value(text).unwrap_err();
        assert!(error.column() == column && error.message().contains(cause), "{text}: {error}");
    }
}

#[test]
fn depth_and_size_are_limited_but_long_sums_are_fine() {
    assert!(value(&"(".repeat(100_000)).unwrap_err().message().contains("nested"));
    assert!(value(&"2^(".repeat(100_000)).unwrap_err().message().contains("nested"));
    assert!(value(&"x+".repeat(MAX_EXPRESSION_BYTES)).unwrap_err().message().contains("limit"));
    assert_eq!(value(&("x+".repeat(100_000) + "1")), Ok(500_001));
}

#[test]
fn elements_are_read_as_other_systems_print_them() {
    let label = |order, text| {
        let field = Field64::new(order).unwrap();
        parse_element(&field, text).map(|element| field.label(element))
    };
    for (order, text, expected) in [
        (16, " 0x0F ", 15),
        (16, "A^2 + 1", 5),
        (16, "a^-1", 9),
        (16, "α⁴", 3),
        (16, "z4^3 + z4", 10),
        (16, "z2", 6),
        (16, "F.1^4", 3),
        (16, "Z(2^4)^3", 8),
        (16, "0*Z(2)", 0),
        (16, "Z(2)^0", 1),
        (9, "2*z2 + 1", 7),
        (49, "Z(7)^2", 2),
        (7, "Z(7)", 3),
        (13, "-1", 12),
        (16, "w^2 + w", 6),
        (16, "_a^4", 3),
        (16, "b^3 + b", 10),
        (16, "\\omega^4", 3),
        (16, "(a2+a+1)", 7),
        (9, "2a", 6),
        (7, "Mod(3, 7)", 3),
        (65537, "ZmodpZObj( 3, 65537 )", 3),
        (1 << 20, "z20^2 + z20", 6),
        (1 << 20, "1+z+z2", 7),
        (1 << 20, "z0", 1),
        (1 << 20, "0z", 0),
        (177_147, "1+2z2", 19),
    ] {
        assert_eq!(label(order, text), Ok(expected), "{text}");
    }
    for text in ["16", "Z(2^3)", "Z(3)", "z0", "2*a", "1/0", "a = 1", "b", "x", "w*t", "Mod(1, 3)"]
    {
        assert!(label(16, text).is_err(), "{text}");
    }
}

#[test]
fn conway_roots_are_refused_under_another_modulus() {
    let field = Field8::with_modulus(256, &parse_modulus(256, "0x11b").unwrap()).unwrap();
    assert!(parse_element(&field, "Z(2^8)").unwrap_err().message().contains("another modulus"));
    assert!(parse_element(&field, "alpha").unwrap_err().message().contains("not primitive"));
}

#[test]
fn formatted_elements_parse_back() {
    let not_primitive = Field8::with_modulus(9, &[1, 0, 1]);
    for field in
        [Field8::new(7), Field8::new(16), Field8::new(125), not_primitive].map(Result::unwrap)
    {
        for element in field.elements() {
            assert_eq!(parse_element(&field, &format_element(&field, element)), Ok(element));
        }
    }
}

#[test]
fn moduli_are_polynomials_or_labels() {
    for text in [
        "a^4 + a + 1",
        "x**4 - x + 3",
        "$.1^4 + $.1 + 1",
        "19",
        "0x13",
        "x_1^4+x_1+Z(2)^0",
        "a4+a+1",
        "Mod(1, 2)*t^4 + t + Mod(1, 2)",
    ] {
        assert_eq!(parse_modulus(16, text), Ok(vec![1, 1, 0, 0, 1]), "{text}");
    }
    assert_eq!(parse_modulus(9, "x² - x - 1"), Ok(vec![2, 2, 1]));
    assert_eq!(parse_modulus(101 * 101, "x_1^2+Z(101)^100*x_1+Z(101)"), Ok(vec![2, 1, 1]));
    for text in ["x^4+x+Z(4)", "0x3", "0", "x^4 + y", "x^99999999999", "(x^64)^64", "1/x"] {
        assert!(parse_modulus(16, text).is_err(), "{text}");
    }
}

#[test]
fn names_are_handed_over_as_the_text_means_them() {
    for (text, expected) in [
        ("x3y+y3z+z3x", &["x", "y", "z"][..]),
        ("y^2 + y = x^3 + z2", &["y", "x", "z2"]),
        ("x1^3*x2 + x2^3 + x1", &["x1", "x2"]),
        ("x_1*x[2] + x₃ + x_{4} + _a", &["x_1", "x[2]", "x₃", "x_{4}", "_a"]),
        ("u^3 + uv + alpha", &["u", "v", "alpha"]),
        ("H := foo^2 - bar^3;", &["foo", "bar"]),
        ("xy - 1", &["x", "y"]),
    ] {
        assert_eq!(Expression::parse(text).unwrap().names(), expected, "{text}");
    }
    let assigned = |text| {
        let expression = Expression::parse(text).unwrap();
        expression.as_assignment().map(|(name, right)| (name.to_owned(), right.evaluate(&AtPoint)))
    };
    assert_eq!(assigned("f = y^2 - x"), Some(("f".to_owned(), Ok(44))));
    assert_eq!([assigned("y = xy + 1"), assigned("y2 = x3"), assigned("f")], [None, None, None]);
}

#[test]
fn hexadecimal_digits_are_never_products() {
    for (order, text) in [
        (256, "1a"),
        (256, "0a"),
        (256, "AA"),
        (256, "a2"),
        (256, "DE"),
        (16, "1a"),
        (16, "c"),
        (49, "2a"),
    ] {
        let error = parse_element(&Field8::new(order).unwrap(), text).unwrap_err();
        assert_eq!(error.doubt(), Some(Doubt::Hexadecimal), "{text}: {error}");
    }
}

#[test]
fn a_file_has_one_name_for_the_generator() {
    let mut reader = ElementReader::new(&Field8::new(16).unwrap());
    reader.observe("b^3");
    assert_eq!(reader.read("b"), Ok(2));
    assert!(reader.read("w").unwrap_err().message().contains("is `b`"));
}

#[test]
fn numbered_names_of_large_fields_are_never_guessed() {
    let field = Field64::new(1 << 20).unwrap();
    let read =
        |mut reader: ElementReader| ["z2", "z4", "1+z5", "z10"].map(|text| reader.read(text));
    for outcome in read(ElementReader::new(&field)) {
        let error = outcome.unwrap_err();
        assert_eq!(error.doubt(), Some(Doubt::Notation));
        assert!(error.message().contains("GAP") && error.message().contains("SageMath"));
    }
    let reader = |notation| ElementReader::new(&field).with_notation(notation);
    assert_eq!(read(reader(Notation::Gap)), [4, 16, 33, 1024].map(Ok));
    let of_order_three = field.pow(field.generator(), (field.order() - 1) / 3);
    assert_eq!(read(reader(Notation::Sage))[0], Ok(field.label(of_order_three)));
}

#[test]
fn past_its_conway_table_sage_needs_its_modulus() {
    let generator = |field: &Field64| parse_element(field, "z2").map(|a| field.label(a));
    assert_eq!(generator(&Field64::new(109_987u64.pow(2)).unwrap()), Ok(109_987));
    let order = 110_017u64.pow(2);
    assert!(
        generator(&Field64::new(order).unwrap()).unwrap_err().message().contains("its modulus")
    );
    let given = (2..).find_map(|c| Field64::with_modulus(order, &[c, 0, 1]).ok()).unwrap();
    assert_eq!(generator(&given), Ok(110_017));
}
