//! Files that have one reading.

use super::*;

#[test]
fn every_way_of_saving_gives_the_same_words() {
    all_give(
        &BOTH,
        &[
            "5 0 2 1\n8 6 0 15",
            "\u{feff}5,0,2,1,\r\n\r\n8,6,0,15,\r\n",
            "5\t0\t2\t1\r8\t6\t0\t15\r",
            "5,\t0,\t2,\t1\n8, 6 0, 15;",
            "5 0 | 2 1\n8 6 | 0 15",
            "sep=;\n\"5\";\"0\";\"2\";\"1\"\n;;;\n\"8\";\"6\";\"0\";\"15\" # last\n",
            "\"5 0 2 1\"\n'8, 6, 0, 15'",
            "\"5 0 2 1\",,\n\"8,6,0,15\",,",
            "5,0;0,0;2,0;1,0\n8,0;6,0;0,0;15,0",
            "5,0\t0,0\t2,0\t1,0\n8,0\t6,0\t0,0\t15,0",
            ",5,0,,2,1\n,8,6,,0,15",
            "\t5 0 2 1\n\t8 6 0 15",
            "５，0，2，1\n8\u{a0}6\u{a0}0\u{a0}0X0F",
            "05 00 02 01\n08 06 00 15",
            "5.0 0. 2.00 1\n8.000000000000000000e+00 6 0 1.500000000000000000e+01",
            "word 1: 5 0 2 1\nword 2: 8 6 0 15",
            "1: 5 0 2 1\n2: 8 6 0 15",
            "% From MATLAB\n5 0 2 1 % first\n%{\n1 1 1 1\n%}\n/* Magma\n2 2 2 2 */\n8 6 0 15 // last",
            "### Words\n5 0 2 1\n-----\n#1 1 1 1\n8 6 0 15\n=====\n\x1a",
        ],
    );
}

#[test]
fn titles_and_headers_are_skipped() {
    all_give(
        &BOTH,
        &[
            "Words of the [4, 2] code, run 3\nExported 2024-03-01\nc0,c1,c2,c3\n5,0,2,1\nc0,c1,c2,c3\n8,6,0,15",
            "Received on a Tuesday morning\n2024-03-01\nn = 4\n\n5 0 2 1\n8 6 0 15",
            "[4, 2] Reed-Solomon code\n*** Report ***\n[Data]\n5 0 2 1\n8 6 0 15",
            "Report,,,\n,,,\nA,B,C,D\n5,0,2,1\n8,6,0,15",
            "north,south,east,west\n5 0 2 1\n8 6 0 15",
            "x^0,x^1,x^2,x^3\n5,0,2,1\n8,6,0,15",
            "c[0],c[1],c[2],c[3]\n5,0,2,1\n8,6,0,15",
            "m1,m2,p1,p2\n5,0,2,1,\n8,6,0,15,",
            "c0,c1,,c2,c3\n5,0,,2,1\n8,6,,0,15",
            "trial,seed,Symbol 1,Symbol 2,Symbol 3,Symbol 4,note\n1,7,5,0,2,1,\n2,7,8,6,0,15,\"seen, twice\"",
            "```text\n| 5 | 0 | 2 | 1 |\n|---|---|\n| 8 | 6 | 0 | 15 |\n```",
            "  c0    c1    c2    c3\n----  ----  ----  ----\n   5     0     2     1\n   8     6     0    15",
        ],
    );
    // These numbers cannot be a word over GF(2).
    check(
        2,
        4,
        ReadOptions::default(),
        &[("0,1,2,3\n1,0,1,1", &["1 0 1 1"]), ("1 2 3 4\n1 0 1 1", &["1 0 1 1"])],
    );
    let notes = read_with(16, 4, ReadOptions::default(), b"Title\nid,a,b,c,d\n1,5,0,2,1\n,,,,\n").1;
    let expected = [
        "line 1: skipped as a heading",
        "line 2: skipped as a heading",
        "line 3: these columns are not read as symbols: `id`",
        "line 4: skipped as an empty row",
    ];
    assert_eq!(notes, expected);
}

#[test]
fn pandas_and_r_tables_are_read_without_their_index() {
    all_give(
        &BOTH,
        &[
            ",0,1,2,3\n0,5,0,2,1\n1,8,6,0,15",
            ",0,1,2,3\n17,5,0,2,1\n,0,1,2,3\n3,8,6,0,15",
            "\t0\t1\t2\t3\n0\t5\t0\t2\t1\n1\t8\t6\t0\t15",
            ";0;1;2;3\n0;5,0;0,0;2,0;1,0\n1;8,0;6,0;0,0;15,0",
            " 0 1 2 3\n0 5 0 2 1\n1 8 6 0 15",
            "id,0,1,2,3\n0,5,0,2,1\n1,8,6,0,15",
            ",1,2,4,3\n0,5,0,2,1\n1,8,6,0,15",
            "shot,0,1,2,3\n7,5,0,2,1\n9,8,6,0,15",
            "which,0,1,2,3\nw0,5,0,2,1\nw1,8,6,0,15",
            "shot,A,B,C,D\n0,5,0,2,1\n1,8,6,0,15",
            ",0.0,1.0,2.0,3.0\n0.0,5.0,0.0,2.0,1.0\n1.0,8.0,6.0,0.0,15.0",
            ",index,A,B,C,D\n0,0,5,0,2,1\n1,1,8,6,0,15",
            "    0  1  2   3\nid\n0   5  0  2   1\n1   8  6  0  15",
            "word\t0\t1\t2\t3\nfirst one\t5\t0\t2\t1\nsecond\t8\t6\t0\t15",
            "0,1,2,3,label\n5,0,2,1,good\n8,6,0,15,bad",
            "0,1,2,3\n0,5,0,2,1\n1,8,6,0,15",
            ",Unnamed: 0,0,1,2,3\n0,0,5,0,2,1\n1,1,8,6,0,15",
            ",,0,1,2,3\n0,0,5,0,2,1\n0,1,8,6,0,15",
            "time,m1,m2,p1,p2\n2024-01-01 10:00:00,5,0,2,1\n2024-01-01 10:00:01,8,6,0,15",
            "   0  1  2   3\n0  5  0  2   1\n1  8  6  0  15",
            "   0  1  2   3\n0  5  0  2   1\n1  8  6  0  15\n\n[2 rows x 4 columns]",
            "|    |   0 |   1 |   2 |   3 |\n|---:|----:|----:|----:|----:|\n|  0 |   5 |   0 |   2 |   1 |\n|  1 |   8 |   6 |   0 |  15 |",
            "|   0 |   1 |   2 |   3 |\n|----:|----:|----:|----:|\n|   5 |   0 |   2 |   1 |\n|   8 |   6 |   0 |  15 |",
            ",word\n0,\"[5, 0, 2, 1]\"\n1,[ 8  6  0 15]",
            "id,received\n0,5 0 2 1\n1,\"8,6,0,15\"",
            "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",5,0,2,1\n\"2\",8,6,0,15",
            "\"V1\" \"V2\" \"V3\" \"V4\"\n\"1\" 5 0 2 1\n\"2\" 8 6 0 15",
            "  V1 V2 V3 V4\n1  5  0  2  1\n2  8  6  0 15",
        ],
    );
    check(
        16,
        4,
        index(true),
        &[
            ("0,5,0,2,1\n1,8,6,0,15", &BOTH),
            ("w1 5 0 2 1\nw2 8 6 0 15", &BOTH),
            ("run,m,n,p,q\n4,5,0,2,1\n2,8,6,0,15", &BOTH),
        ],
    );
}

#[test]
fn vectors_are_read_as_other_systems_print_them() {
    all_give(
        &BOTH,
        &[
            // SageMath.
            "(a^2 + 1, 0, z4, 1)\n(z4^3, z4^2 + z4, 0, A^3 + a^2 + a + 1)",
            "[a^2 + 1       0     a   1]\n[    a^3 a^2 + a     0 a^12]",
            "[(a^2 + 1, 0, a, 1), ((a + 1)^12, (a^2 + a), 0, a*(a^2 + a + 1) + 1)]",
            "sage: r = vector(GF(16), [5, 0, 2, 1])\ns = vector(GF(2^4, 'a'), (F.from_integer(8), a^5, F(0), 15))",
            "matrix(F, 2, 4, [[5, 0, 2, 1], [8, 6, 0, 15]])",
            "(w^2 + 1, 0, w, 1)\n(w^3, w^2 + w, 0, w^12)",
            "sage: r\n(5, 0, 2, 1)\n>>> print(s)\n[8 6 0 15]",
            "(w2+1, 0, w, 1)\n(w3, w2+w, 0, w12)",
            // Magma.
            "( $.1^8     0   $.1\n     1)\n( F.1^3 F.1^5 0 F.1^12)",
            "> v := V![F.1^8, 0, F.1, 1];\nw := VectorSpace(GF(16), 4) ! [ GF(16) | a^3, a^5, 0, a^12 ];",
            // GAP.
            "[ [ Z(2^4)^8, 0*Z(2), Z(2^4),\n      Z(2)^0 ], \n  [ Z(2^4)^3, Z(2^2), 0*Z(2), Z(16)^12 ] ];",
            "gap> v:=Codeword([5, 0, 2, 1], GF(16));;\n[ Z(2^4)^3, Z(2^2), 0*Z(2), Z(2^\\\n4)^12 ] * Z(2)^0",
            // Python.
            "[[ 5  0  2  1]\n [ 8  6  0 15]]",
            "[[ 5  0\n   2  1]\n [ 8  6\n   0 15]]",
            "Out[3]: array([[ 5,  0,  2,  1],\n       [ 8,  6,  0, 15]],\n      shape=(2, 4), dtype=uint8)",
            "GF([5, 0, 2, 1], order=2^4)\n[np.int64(8), np.int64(6), np.uint8(0), GF(15, order=2^4)]",
            ">>> galois.GF(2**4)([5, 0, 2, 1])\nnp.array(['8', '6', '0', '15'], dtype='<U2')",
            "[\n [\n  5,\n  0,\n  2,\n  1\n ],\n [8, 6, 0, 15]\n]",
            "\"[5, 0, 2, 1]\"\n'(8, 6, 0, 15)'",
            // MATLAB and Octave.
            "[5 0 2 1; 8 6 0 15]",
            ">> R = [5, 0, 2, 1;  % first\n        8, 6, 0, 15];",
            "R = [\n5 0 2 1\n8 6 0 15\n]",
            "R = uint8([5 0 ...\n 2 1\n 8 6 0 15]);",
            "r(1, :) = [5; 0; 2; 1]'; s = [8 6 0 15].';",
            "gf([5 0 2 1;\n8 6 0 15], 4)",
            "gf([5 0 2 1], 4, 19)\ngf([8 6 0 15], m)",
            "x = GF(2^4) array. Primitive polynomial = D^4+D+1 (19 decimal)\n\nArray elements =\n\n   5   0   2   1\n   8   6   0  15",
            "R =\n\n  2×4 uint8 matrix\n\n  Columns 1 through 3\n\n 5 0 2\n 8 6 0\n\n  Column 4\n\n 1\n 15",
            "r =\n\n Columns 1 and 2:\n\n 5 0\n\n Columns 3 and 4:\n\n 2 1\n\ns =\n\n 8 6 0 15",
            // Julia, R, PARI and Mathematica.
            "2×4 Matrix{Int64}:\n 5  0  2   1\n 8  6  0  15",
            "4-element Vector{Int64}:\n 5\n 0\n 2\n 1\njulia> UInt8[0x08, 0x06, 0x00, 0x0f]",
            "FqFieldElem[o^2 + 1, 0, o, 1]\n[o^3, o^2 + o, 0, o^12]",
            "r <- c(5L, 0L, 2L, 1L)\nrbind(c(8, 6, 0, 15))",
            "[1] 5 0\n[3] 2 1\n[1]  8  6  0 15",
            "     [,1] [,2] [,3]\n[1,]    5    0    2\n[2,]    8    6    0\n     [,4]\n[1,]    1\n[2,]   15",
            "%1 = [5, 0, 2, 1]~\n%2 = [8, 6, 0, 15]",
            "{{5, 0, 2, 1}, {a^{3}, 6, 0, 15}}",
        ],
    );
    check(
        7,
        2,
        ReadOptions::default(),
        &[("[Mod(1, 7), Mod(5, 7)]\n[3, 4]*One(GF(7))\n(F(9), 1//2)", &["1 5", "3 4", "2 4"])],
    );
    check(7, 1, ReadOptions::default(), &[("m\n5\n(3)\n[1; 2]\n(4,)", &["5", "3", "1", "2", "4"])]);
}

#[test]
fn a_word_may_stand_in_a_column() {
    all_give(
        &BOTH[..1],
        &[
            "5.000000000000000000e+00\n0.000000000000000000e+00\n2.000000000000000000e+00\n1.000000000000000000e+00\n",
            "symbol\n5\n0\n\n2\n1",
            "a^2 + 1\n0\na\n1",
            ",0\n0,5\n1,0\n2,2\n3,1",
            "\"\",\"x\"\n\"1\",5\n\"2\",0\n\"3\",2\n\"4\",1",
        ],
    );
    all_give(&BOTH, &["5\n0\n2\n1\n\n8\n6\n0\n15", "# first\n5\n0\n2\n1\n# second\n8\n6\n0\n15"]);
    all_give(&["0 5 2 1"], &["0\n\n5\n\n2\n\n1\n\n", "0\n5\n2\n1\n\n"]);
    check(16, 4, header(true), &[("0\n5\n0\n2\n1", &BOTH[..1])]);
}

#[test]
fn digits_need_no_separators_where_each_is_a_symbol() {
    let both: &[&str] = &["0 1 1 0 1 0 ?", "1 1 0 0 1 0 1"];
    check(
        2,
        7,
        ReadOptions::default(),
        &[
            ("011010?\n1100101", both),
            ("0110 10?\n1100 101", both),
            ("bits\n\"011010?\"\n0b1100101", both),
            (",bits\n0,011010?\n1,1100101", both),
            ("['011010?', '1100101']", both),
            ("r = 011010?\nCodeword(\"1100101\", GF(2))", both),
            ("False True True False True False None\n1 1 0 0 1 0 1", both),
            (
                "011010\n1100101\n1100201",
                &["!6 symbols, but 7", both[1], "!column 5: 2 is not in GF(2)"],
            ),
        ],
    );
    check(8, 7, ReadOptions::default(), &[("4476575", &["4 4 7 6 5 7 5"])]);
}

#[test]
fn hexadecimal_labels_are_read_on_request() {
    let word: &[&str] = &["0 26 10 1"];
    check(
        256,
        4,
        notation(Notation::Hexadecimal),
        &[
            ("00 1a 0a 01", word),
            ("0,1A,a,0x1", word),
            ("001a0a01", word),
            ("001a 0a01", word),
            ("Dump of sector 7\n[00, 1a, 0a, 01]", word),
            ("DE AD BE EF\n10 1e 0b ?\n001a??01", &["222 173 190 239", "16 30 11 ?", "0 26 ? 1"]),
            ("c0,c1,c2,c3\n00,1a,0a,01", &["!--header or --no-header", word[0]]),
            ("00 1a 100 01\n001a0a0", &["!`100` is no hexadecimal label", "!7 digits"]),
        ],
    );
    check(65536, 2, notation(Notation::Hexadecimal), &[("0b10 1e01", &["2832 7681"])]);
}
