use std::io::Cursor;

use agcodes_field::Field32;

use super::*;

/// Each word as its labels and each fault as its message.
fn read_in(order: u64, bytes: impl Into<Vec<u8>>) -> Vec<String> {
    let show = |word: ParsedWord| {
        let symbol = |(i, label): (usize, &u64)| {
            if word.erasures().contains(&i) { "?".into() } else { label.to_string() }
        };
        word.labels().iter().enumerate().map(symbol).collect::<Vec<_>>().join(" ")
    };
    let words = WordReader::new(Cursor::new(bytes.into()), &Field32::new(order).unwrap(), 4);
    words.map(|word| word.map_or_else(|error| error.to_string(), show)).collect()
}

fn read(bytes: impl Into<Vec<u8>>) -> Vec<String> {
    read_in(16, bytes)
}

const BOTH: [&str; 2] = ["5 0 2 1", "8 6 0 15"];

#[test]
fn every_way_of_saving_gives_the_same_words() {
    for text in [
        "5 0 2 1\n8 6 0 15",
        "\u{feff}5,0,2,1,\r\n\r\n8,6,0,15,\r\n",
        "5\t0\t2\t1\r8\t6\t0\t15\r",
        "sep=;\n\"5\";\"0\";\"2\";\"1\"\n;;;\n\"8\";\"6\";\"0\";\"15\" # last\n",
        "\"5 0 2 1\"\n'8, 6, 0, 15'",
        "Words of the [4, 2] code, run 3\nExported 2024-03-01\nc0,c1,c2,c3\n5,0,2,1\nc0,c1,c2,c3\n8,6,0,15",
        "A,B,C,D\n5,0,2,1\n8,6,0,15",
        ",0,1,2,3\n0,5,0,2,1\n1,8,6,0,15",
        ",5,0,,2,1\n,8,6,,0,15",
        "```text\n| 5 | 0 | 2 | 1 |\n|---|---|\n| 8 | 6 | 0 | 15 |\n```",
        "５，0，2，1\n8\u{a0}6\u{a0}0\u{a0}0X0F",
        "5.0 0. 2.00 1\n8.000000000000000000e+00 6 0 1.500000000000000000e+01",
    ] {
        assert_eq!(read(text), BOTH, "{text}");
    }
}

#[test]
fn vectors_are_read_as_other_systems_print_them() {
    for text in [
        "(a^2 + 1, 0, z4, 1)\n(z4^3, z4^2 + z4, 0, A^3 + a^2 + a + 1)",
        "[a^2 + 1       0     a   1]\n[    a^3 a^2 + a     0 a^12]",
        "[(a^2 + 1, 0, a, 1), ((a + 1)^12, (a^2 + a), 0, a*(a^2 + a + 1) + 1)]",
        "( $.1^8     0   $.1\n     1)\n( F.1^3 F.1^5 0 F.1^12)",
        "[ [ Z(2^4)^8, 0*Z(2), Z(2^4),\n      Z(2)^0 ], \n  [ Z(2^4)^3, Z(2^2), 0*Z(2), Z(16)^12 ] ];",
        "[[ 5  0  2  1]\n [ 8  6  0 15]]",
        "array([[ 5,  0,  2,  1],\n       [ 8,  6,  0, 15]],\n      dtype=uint8)",
        "GF([5, 0, 2, 1], order=2^4)\n[np.int64(8), np.int64(6), np.uint8(0), np.int64(15)]",
        "r = vector(GF(16), [5, 0, 2, 1])\ns := [8, 6, 0, 15];",
        "[\n [\n  5,\n  0,\n  2,\n  1\n ],\n [8, 6, 0, 15]\n]",
    ] {
        assert_eq!(read(text), BOTH, "{text}");
    }
}

#[test]
fn other_encodings_give_the_same_words() {
    let text = "Wörter\r\n5 0 2 1\r\n8 a² + a 0 15\r\n";
    for mark in ["", "\u{feff}"] {
        let units = || mark.encode_utf16().chain(text.encode_utf16());
        assert_eq!(read(units().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), BOTH);
        assert_eq!(read(units().flat_map(u16::to_be_bytes).collect::<Vec<_>>()), BOTH);
    }
    assert_eq!(read(text.chars().map(|c| c as u8).collect::<Vec<_>>()), BOTH);
    assert!(read(b"PK\x03\x04\x14\0\0\0")[0].contains("not a text file"));
}

#[test]
fn erasures_have_several_marks() {
    assert_eq!(read("? NULL None 1"), ["? ? ? 1"]);
}

#[test]
fn a_bad_line_is_named_and_costs_no_other() {
    for (bad, message) in [
        ("1 2 3", "line 2: 3 symbols, but 4 are needed"),
        ("1 2 3 4 5", "line 2: 5 symbols, but 4 are needed"),
        ("1 2 16 4", "line 2, column 5: 16 is not in GF(16)"),
        ("1 2 99999999999999999999999 4", "line 2, column 5: the number"),
        ("1 a^2+b 3 4", "line 2, column 7: unknown name `b`"),
        ("1,,3,4", "line 2, column 3: a cell is empty"),
        (",2,3,4", "line 2, column 1: a cell is empty"),
        ("#N/A,2,3,4", "line 2, column 1: `#N/A` is not a symbol"),
        ("1,2,3,4,checked", "line 2: 5 symbols"),
        ("1 -1 3 4", "line 2, column 3: `-1` is negative"),
        ("1,-,3,4", "line 2, column 3: `-` is not a symbol"),
        ("1 2.5 3 4", "line 2, column 3: `2.5` is not a whole number"),
        ("1 1-1 3 4", "line 2, column 3: `1-1` is not a number"),
        ("[1 2 ... 4]", "line 2, column 6: `...` stands for"),
        ("[1 2 3 4", "line 2: the bracket is never closed"),
        ("some text", "line 2, column 1: unknown name `some`"),
        (&"1".repeat(2 * MAX_LINE_BYTES), "line 2: the line has more than"),
    ] {
        let words = read(format!("5 0 2 1\r\n{bad}\r\n8 6 0 15\r\n"));
        assert!(words.len() == 3 && words[1].starts_with(message), "{message}: {words:?}");
        assert_eq!([&words[0], &words[2]], BOTH);
    }
}

#[test]
fn a_bad_first_word_is_not_taken_for_a_heading() {
    for bad in
        ["w^3 w w^2 w", "x 2 3 4", "1 2 3 x 5", "1f a0 10 ff", "c1,c0,c2,c3", "#REF!,2,3,4", "1 2"]
    {
        assert!(read(format!("{bad}\n5 0 2 1"))[0].starts_with("line 1"), "{bad}");
    }
    assert!(read("just text")[0].contains("no word of 4 symbols"));
}

#[test]
fn numbers_that_a_spreadsheet_may_have_changed_are_refused() {
    assert!(read_in(65537, "1.000 2 3 4")[0].contains("thousands"));
    assert!(read_in(65537, "1.23E+04 2 3 4")[0].contains("rounded"));
}

#[test]
fn a_batch_does_not_wait_for_more_input() {
    let (input, mut writer) = io::pipe().unwrap();
    io::Write::write_all(&mut writer, b"5 0 2 1\r\n8 6 0 15\r\n# more to come\r\n1 2").unwrap();
    let mut words = WordReader::new(input, &Field32::new(16).unwrap(), 4);
    assert_eq!(words.next_batch().len(), 2);
}
