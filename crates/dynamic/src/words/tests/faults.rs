//! Files that have no reading, or two.

use super::*;

const NONE: ReadOptions = ReadOptions { header: None, index: None, notation: None };

#[test]
fn a_bad_line_is_named_and_costs_no_other() {
    let long = "1".repeat(2 * MAX_LINE_BYTES);
    let texts = [
        ("1 2 3", "!line 2: 3 symbols, but 4 are needed"),
        ("1 2 3 4 5", "!line 2: 5 symbols, but 4 are needed"),
        ("1 2 16 4", "!line 2, column 5: 16 is not in GF(16)"),
        ("1 2 99999999999999999999999 4", "!line 2, column 5: the number"),
        ("1 a^2+x7 3 4", "!line 2, column 7: unknown name"),
        ("1 o 3 4", "!line 2, column 3: unknown name `o`"),
        ("1 I2 3 4", "!line 2, column 3: unknown name `I2`"),
        ("1 t3 3 4", "!unknown name `t3`"),
        ("1 1w 3 4", "!unknown name `1w`"),
        ("1 oo 3 4", "!unknown name `oo`"),
        ("1 -2.5 3 4", "!--llr"),
        ("[1, 2, 3, 4][::-1]", "!`[::-1]` is not evaluated"),
        ("<a GF2 vector of length 4>", "!line 2: GAP has left out"),
        ("1,,3,4", "!line 2, column 3: a cell is empty"),
        ("1,,2,3,4", "!line 2, column 3: a cell is empty"),
        ("1\t\t3\t4", "!line 2, column 3: a cell is empty"),
        (",2,3,4", "!line 2, column 1: a cell is empty"),
        ("1,2,3,", "!line 2, column 7: a cell is empty"),
        ("[1,,2,3,4]", "!line 2, column 4: a cell is empty"),
        ("#N/A,2,3,4", "!line 2, column 1: `#N/A` is not a symbol"),
        ("#WERT!;2;3;4", "!`#WERT!` is not a symbol"),
        ("####,2,3,4", "!`####` is not a symbol"),
        ("1,2,3,4,checked", "!line 2: 5 symbols"),
        ("1 -1 3 4", "!line 2, column 3: `-1` is negative"),
        ("1,-,3,4", "!line 2, column 3: `-` is not a symbol"),
        ("1 - 3 4", "!line 2, column 3: `-` is not a symbol"),
        ("- - - -", "!line 2, column 1: `-` is not a symbol"),
        ("- - -", "!`-` is not a symbol"),
        ("--,--,--,--", "!`--` is not a symbol"),
        ("* * * *", "!line 2, column 1"),
        ("_ _ _ _", "!is not a symbol"),
        ("1 2.5 3 4", "!line 2, column 3: `2.5` is not a whole number"),
        ("1 1-1 3 4", "!line 2, column 3: `1-1` is not a number"),
        ("1 2 3 4%", "!line 2, column 8"),
        ("1 0010 3 4", "!`0010` could be binary or decimal"),
        ("\"1,2\",3,4", "!`1,2` is not a whole number"),
        ("[1 2 ... 4]", "!line 2, column 6: `...` stands for"),
        ("...", "!`...` stands for"),
        ("[1, 2, 3,", "!line 2: the bracket is never closed"),
        ("[]", "!0 symbols"),
        ("[1 2 3 4] 5", "!`5` follows the bracket"),
        ("[1, 2, 3, 4]*Z(16)", "!`*Z(16)` is not evaluated"),
        ("fliplr([1 2 3 4])", "!`fliplr` is not evaluated"),
        ("vector(F, v)", "!holds no list"),
        ("Codeword([1, 2, 3, 4], GF(11))", "!in GF(11), but the code is over GF(16)"),
        ("gf([1 2 3 4], 3)", "!in GF(8)"),
        ("gf([1 2 3 4], 4, 25)", "!modulus=0x19"),
        ("GF([1, 2, 3, 0], order=2^2)", "!in GF(4)"),
        ("{\"sent\": [1, 2, 3, 4], \"got\": [1, 2, 3, 5]}", "!holds no list or several"),
        ("some text", "!line 2, column 1: unknown name `some`"),
        (&long, "!line 2: the line has more than"),
    ]
    .map(|(bad, message)| {
        (format!("5 0 2 1\r\n{bad}\r\n8 6 0 15\r\n"), [BOTH[0], message, BOTH[1]])
    });
    let cases: Vec<_> = texts.iter().map(|(text, items)| (text.as_str(), &items[..])).collect();
    check(16, 4, NONE, &cases);
}

#[test]
fn a_bad_first_word_is_not_taken_for_a_heading() {
    let texts = [
        "x 2 3 4",
        "1 2 3 x 5",
        "1f a0 10 ff",
        "#REF!,2,3,4",
        "1 2",
        "7",
        "- - - -",
        "NA NA NA NA",
        "x,1,2,3",
        ",1,2,3",
        "z3 z3 z3 z3",
        "r = [1, 2]",
        "<a GF2 vector of length 4>",
    ]
    .map(|bad| format!("{bad}\n5 0 2 1"));
    let cases: Vec<_> =
        texts.iter().map(|text| (text.as_str(), &["!line 1", BOTH[0]][..])).collect();
    check(16, 4, NONE, &cases);
    check(
        16,
        4,
        NONE,
        &[
            ("just text", &["!no word of 4 symbols"]),
            ("5 0 2 1\n%{\n8 6 0 15", &[BOTH[0], "!never closed"]),
        ],
    );
}

#[test]
fn an_index_never_stands_in_for_a_missing_symbol() {
    const EMPTY: &str = "!a cell is empty";
    check(
        8,
        7,
        NONE,
        &[
            (",0,1,2,3,4,5,6\n0,4,4,7,6,5,7,\n", &["!line 2, column 15: a cell is empty"]),
            (",0,1,2,3,4,5,6\n0,4,4,7,6,5,7,?\n", &["4 4 7 6 5 7 ?"]),
            ("1,1,,1,1,1,1,2", &[EMPTY]),
        ],
    );
    check(
        16,
        4,
        NONE,
        &[
            (",0,1,2,3\n0,5,,2,1\n1,8,6,0,15", &[EMPTY, BOTH[1]]),
            ("\t0\t1\t2\t3\n0\t5\t0\t2\t1\n1\t8\t6\t0\t", &[BOTH[0], EMPTY]),
            (
                "id,0,1,2,3\n0,5,0,2,1\n1,,,,\n2,8,6,0",
                &[BOTH[0], EMPTY, "!4 cells, but the table has 5"],
            ),
            (" 0 1 2 3\n0 5 0 2 1\n1 8  0 15", &[BOTH[0], "!4 cells"]),
            ("\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",5,NA,2,1", &["!`NA` is not a symbol"]),
            ("9,5,0,2,1\n3,8,6,0,", &["!pass --index", EMPTY]),
            // Without a header, nothing says what the first column is.
            (
                "0,5,0,2,\n1,8,6,0,15",
                &["!--index if the first column numbers the rows, or --no-index"],
            ),
            ("0,5,,2,1\n1,8,,0,15", &["!--index"]),
            ("0 5 0 2 1\n1 8 6 0 15\n2 1 1 1", &["!--index"]),
            ("c0,c1,c2,c3\n0,5,0,2,", &["!--index"]),
            ("0,5.0,0.0,2.0,", &["!--index"]),
            ("run,m,n,p,q\n4,5,0,2,", &["!if `run` only names the rows, pass --index"]),
            // These tables are for a shorter code.
            (",0,1,2\n0,5,0,2\n1,8,6,0", &["!the header names 3 columns of symbols"]),
            ("id,c0,c1,c2\n0,5,0,2", &["!the header names 3 columns of symbols"]),
            ("s0,s1,s2,s3,r0,r1,r2,r3\n5,0,2,1,8,6,0,15", &["!column `s0` and in column `r0`"]),
        ],
    );
    check(16, 4, index(false), &[("0,5,,2,1\n1,8,,0,15", &["0 5 2 1", "1 8 0 15"])]);
}

#[test]
fn a_first_row_that_counts_the_columns_is_ambiguous() {
    const EITHER: &str = "!line 1: this row counts the columns, so it could be a header or a word; pass --header or --no-header";
    check(
        16,
        4,
        NONE,
        &[
            ("0,1,2,3\n5,0,2,1", &[EITHER, BOTH[0]]),
            ("1;2;3;4\n\n5;0;2;1", &[EITHER, BOTH[0]]),
            ("\"0\"\t\"1\"\t\"2\"\t\"3\"\n5\t0\t2\t1", &[EITHER, BOTH[0]]),
            ("3,2,1,0\n5,0,2,1", &[EITHER, BOTH[0]]),
            ("0.0e+00,1.0e+00,2.0e+00,3.0e+00\n5,0,2,1", &[EITHER, BOTH[0]]),
            (
                "c3,c2,c1,c0\n5,0,2,1",
                &["!pass --header if a word starts at `c3`, or else reverse them"],
            ),
            (",0,1,2,3\n,5,0,2,1", &[EITHER, BOTH[0]]),
            ("Title\n0,1,2,3,\n5,0,2,1,", &["!--header", BOTH[0]]),
            ("0,1,2,3\n# nothing else\n", &["0 1 2 3"]),
            ("0 1 2 3\n5 0 2 1", &["0 1 2 3", BOTH[0]]),
            ("[0, 1, 2, 3]\n5 0 2 1", &["0 1 2 3", BOTH[0]]),
            ("5,0,2,1\n0,1,2,3\n8,6,0,15", &[BOTH[0], "0 1 2 3", BOTH[1]]),
            ("c0,c1,c2,c3\n0,1,2,3\n5,0,2,1", &["0 1 2 3", BOTH[0]]),
        ],
    );
    check(
        16,
        4,
        header(true),
        &[
            ("0,1,2,3\n5,0,2,1", &BOTH[..1]),
            ("Received on a Tuesday\n1 2 4 8\n5 0 2 1", &BOTH[..1]),
            ("c3,c2,c1,c0\n5,0,2,1", &BOTH[..1]),
            ("0,1,2,3\n5,0,2,1\n0,1,2,3\n8,6,0,15", &[BOTH[0], "!repeats the header", BOTH[1]]),
        ],
    );
    check(
        16,
        4,
        header(false),
        &[
            ("0,1,2,3\n5,0,2,1", &["0 1 2 3", BOTH[0]]),
            ("c0,c1,c2,c3\n5,0,2,1", &["!line 1", BOTH[0]]),
        ],
    );
}

#[test]
fn hexadecimal_is_never_read_as_decimal() {
    const HEX: &[&str] = &["!--hex"];
    check(
        256,
        4,
        NONE,
        &[
            ("00 1a 0a 01", HEX),
            ("DE AD BE EF\n10 20 30 40", HEX),
            ("10 20 30 40\n11 21 31 41\nde,ad,be,ef", HEX),
            ("00 10 20 01", HEX),
            ("deadbeef", HEX),
            ("[00, 1e0, 0a, 01]", HEX),
            ("100 1a 3 4\n200 1 2 3", &["!--hex", "200 1 2 3"]),
            ("10 20 30 40\n000 010 200 001", &["10 20 30 40", "0 10 200 1"]),
        ],
    );
    check(16, 4, NONE, &[("1 b 3 f\n1 a 3 4", HEX), ("1 a 3 4", &["1 2 3 4"])]);
    check(256, 4, notation(Notation::Decimal), &[("00 10 20 01", &["0 10 20 1"])]);
}

#[test]
fn gap_and_sagemath_mean_different_things_by_z2() {
    let (both, labels) = ("[ z2, z4, 1+z5, z10 ]", &["4 16 33 1024"][..]);
    check(
        1 << 20,
        4,
        NONE,
        &[
            (both, &["!--notation gap or --notation sage"]),
            ("[ z2, z4, 1+z3, z10 ]", &["4 16 9 1024"]),
            ("[ z2, z, 0z, z0 ]", &["4 2 0 1"]),
            ("(z20^2, z20, 0, 1)", &["4 2 0 1"]),
        ],
    );
    check(1 << 20, 4, notation(Notation::Gap), &[(both, labels)]);
}

#[test]
fn matlab_takes_another_modulus_for_some_fields() {
    const OTHER: &[&str] = &["!give the code modulus=0x43"];
    check(
        64,
        2,
        NONE,
        &[
            ("gf([1 2], 6)", OTHER),
            ("gf([1 2\n3 4\n5 6], 6)", &[OTHER[0]; 3]),
            (
                "x = GF(2^6) array. Primitive polynomial = D^6+D+1 (67 decimal)\nArray elements =\n1 2",
                OTHER,
            ),
            ("gf([1 2], 6, 91)", &["1 2"]),
        ],
    );
}

#[test]
fn pieces_of_the_wrong_size_make_no_word() {
    check(
        16,
        4,
        NONE,
        &[
            ("[5 0; 2 1]", &["!2 symbols", "!2 symbols"]),
            ("[5 0 2; 8 6 0 15]", &["!3 symbols", BOTH[1]]),
            ("[5 0 2 1\n 8 6]", &["!6 symbols"]),
            ("[5 0 2 1\n 8 6\n 8 6 0 15]", &[BOTH[0], "!2 symbols", BOTH[1]]),
            ("[5, 0, 2, 1,\n 8, 6, 0, 15]", &["!8 symbols"]),
            ("[5 0 2 1; 8 6 0 15]'", &["!transposed", "!transposed"]),
            ("[[5 0 2 1]\n ...\n [8 6 0 15]]", &[BOTH[0], "!line 2", BOTH[1]]),
            ("[5 0 2 1\n8 6 0 15", &[BOTH[0], BOTH[1], "!line 1: the bracket is never closed"]),
            ("[[5, 0, 2, 1],\n", &[BOTH[0], "!never closed"]),
            ("5\n0\n2\n1\n8\n6\n0\n15", &["!8 symbols, but 4 are needed in this column"]),
            ("5\n\"\"\n2\n1\n8", &["!a cell is empty"]),
            ("0\n5\n0\n\n1", &["!line 1: this could be a symbol, or the column's name"]),
            ("5\n0\n2\n\n8\n6\n0\n15", &["!line 1: 3 symbols", BOTH[1]]),
            ("r =\n  1.0e+01 *\n 0.5000 0 0.2000 0.1000", &["!line 2: the numbers below"]),
            ("[1] 5 0\n[4] 2 1", &["!starts at symbol 4"]),
            ("Columns 1 and 2\n5 0\n8 6\nColumns 3 and 4\n0 15", &["!blocks", "!blocks"]),
        ],
    );
}

#[test]
fn numbers_that_a_spreadsheet_may_have_changed_are_refused() {
    check(
        65537,
        4,
        NONE,
        &[
            ("1.000 2 3 4", &["!thousands"]),
            ("\"1,234\",2,3,4", &["!thousands"]),
            ("1,234;2;3;4", &["!thousands"]),
            ("1.23E+04 2 3 4", &["!rounded"]),
        ],
    );
}

#[test]
fn a_row_of_totals_is_no_word() {
    let text = "id,c0,c1,c2,c3\n1,5,0,2,1\n2,8,6,0,15\nTotal,13,6,2,15\n";
    check(16, 4, NONE, &[(text, &[BOTH[0], BOTH[1], "!line 4: a row named `Total` sums up"])]);
}

#[test]
fn shuffled_columns_go_by_their_names_unless_the_header_is_declared() {
    let text = "c2,c0,c3,c1\n2,5,1,0\n";
    check(16, 4, NONE, &[(text, &[BOTH[0]])]);
    check(16, 4, ReadOptions { header: Some(true), ..NONE }, &[(text, &["2 5 1 0"])]);
}
