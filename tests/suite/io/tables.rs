use leverrier::io::{DecimalMark, Labels, Numbers};

use super::{SAMPLE, reads, reads_with, refuses, whole};

/// The sample with this separator, and these labels before its rows.
fn table(labels: [&str; 3], separator: &str) -> String {
    let rows = labels.iter().zip(["5 -2 8", "-1 0 13", "4 7 -6"]);
    rows.map(|(label, row)| format!("{label}{}\n", row.replace(' ', separator))).collect()
}

#[test]
fn any_separator_under_any_title_gives_the_same_matrix() {
    let titles = ["", "# note\n\n", "Table 2: T(11), level 37\n", "Level 11\n", "A =\n\n"];
    for separator in [" ", "   ", "\t", ",", ", ", ",\t", ";", " ; ", "\u{a0}", " | ", ",,"] {
        for end in ["\n", "\r\n", "\r", ";\n", " \n\n", ",\n,,\n", " # row\n"] {
            let rows = table([""; 3], separator).replace('\n', end);
            titles.iter().for_each(|title| reads(format!("{title}{rows}"), SAMPLE));
        }
    }
}

#[test]
fn tables_of_other_systems_are_read() {
    for input in [
        "3\n5 -2 8\n-1 0 13\n4 7 -6",
        "3,3\n5,-2,8\n-1,0,13\n4,7,-6",
        "3 3  5 -2 8 -1 0 13 4 7 -6",
        "3 3\n5 -2\n8\t -1 0 13\n\n4\n7\n-6",
        "+5 \u{2212}2 8.0\n-1 0e0 1.3e+01\n4 14/2 -6.",
        "3×3 Matrix{Rational{Int64}}:\n  5//1  -2//1  8//1\n -1//1  0//1  13//1\n 4//1  7//1  -6//1",
        "sep=;\n5,0;-2,0;8\n-1;0;13,00\n4;7;-6",
        "\"5\",\"-2\",\"8\"\n\"-1\",\"0\",\"13\"\n\"4\",\"7\",\"-6\"",
        "     [,1] [,2] [,3]\n[1,]    5   -2    8\n[2,]   -1    0   13\n[3,]    4    7   -6",
        "```\n| a | b | c |\n|---|---|---|\n| 5 | -2 | 8 |\n| -1 | 0 | 13 |\n| 4 | 7 | -6 |\n```",
        "5 -2 8\n-1 0 1\\\n3\n4 7 -6",
        "Matrix (weights)\n5 -2 8\n-1 0 13\n4 7 -6",
        "Singular?\n5 -2 8\n-1 0 13\n4 7 -6",
        "Graphs\n5 -2 8\n-1 0 13\n4 7 -6",
    ] {
        let found = super::items(whole(input.as_bytes()));
        assert_eq!(found, [Ok(SAMPLE.to_string())], "{input}");
    }
    reads("order 3\n+-0\n-++\n0--\n", "[1, -1, 0; -1, 1, 1; 0, -1, -1]");
    reads("2\n+ +\n- +\n", "[1, 1; -1, 1]");
    reads("+0 -0\n0 0\n", "[0, 0; 0, 0]");
}

#[test]
fn a_matrix_that_starts_like_a_size_is_a_matrix() {
    reads("2 2\n3 4\n", "[2, 2; 3, 4]");
    reads("0\n", "Mat(0)");
    reads("a 1 2\nb 3 4", "[1, 2; 3, 4]");
    reads("1 1 7", "Mat(7)");
    reads("0 0", "[;]");
    refuses("2 2 1\n2 3 4\n", "not square");
    refuses("1 2\n3 4\n5 6\n", "3 x 2");
    refuses("3 3\n1 2 3\n4 5 6\n", "6 entries follow, not 9");
    refuses("2 3\n1 2 3\n4 5 6\n", "2 x 3");
    refuses("1000000000 1000000000  1 2", "limit");
}

#[test]
fn labels_are_not_entries() {
    for (header, labels, separator) in [
        ("a,b,c\n", [""; 3], ","),
        ("", ["a ", "b ", "c "], " "),
        (",a b,c,d\n", ["a b,", "c,", "d,"], ","),
        ("\ta b\tc\td\n", ["a b\t", "c\t", "d\t"], "\t"),
        (",0,1,2\n", ["0,", "1,", "2,"], ","),
        (",0,1,2\n", ["u,", "v,", "w,"], ","),
        ("from;2;3;5\n", ["2;", "3;", "5;"], ";"),
        (",1,2,X\n", ["1,", "2,", "X,"], ","),
        ("   0  1  2\n", ["0 ", "1 ", "2 "], " "),
        ("\"\",\"V1\",\"V2\",\"V3\"\n", ["\"1\",", "\"2\",", "\"3\","], ","),
        ("\"V1\" \"V2\" \"V3\"\n", ["\"1\" ", "\"2\" ", "\"3\" "], " "),
        ("id,a,b,c\n", ["17,", "4,", "9,"], ","),
        (",\"x, y\",b(,it's\n", ["\"x, \"\"y\"\"\",", "b(,", "it's,"], ","),
    ] {
        reads(format!("{header}{}", table(labels, separator)), SAMPLE);
    }
}

#[test]
fn numbers_that_may_be_labels_need_the_option() {
    for (header, labels, choice) in [
        ("0,1,2\n", [""; 3], Labels::Columns),
        ("", ["1,", "2,", "3,"], Labels::Rows),
        (",9,4,6\n", ["1,", "8,", "3,"], Labels::Both),
    ] {
        let input = format!("{header}{}", table(labels, ","));
        refuses(&input, &format!("--labels {choice}"));
        reads_with(&input, |reader| reader.labels(choice), &[SAMPLE]);
    }
    refuses(",a,b\n1,5,6\n2,7,8\n3,9,0\n", "3 x 2");
    refuses(",0,1\n0,5,6\n1,7,8\n2,9,0\n", "3 x 2");
    refuses(",a,Total\na,5,5\nTotal,5,5\n", "totals");
}

#[test]
fn marks_that_read_both_ways_need_the_option() {
    reads("1,234;2\n3;4", "[617/500, 2; 3, 4]");
    reads("1.234;2,5\n3;4", "[1234, 5/2; 3, 4]");
    reads("1,5 2\n3,5 4,5", "[3/2, 2; 7/2, 9/2]");
    reads("\"1,234,567\",2\n\"3,000\",4", "[1234567, 2; 3000, 4]");
    reads("1.234\t2\n3\t0.125", "[617/500, 2; 3, 1/8]");
    reads("1.234 2\n3 4", "[617/500, 2; 3, 4]");
    refuses("1.234\t2\n3\t4", "--decimal-mark");
    for input in ["1,234\t2\n3\t4", "\"1,234\",2\n3,4"] {
        refuses(input, "--decimal-mark");
        reads_with(input, |reader| reader.decimal_mark(DecimalMark::Point), &["[1234, 2; 3, 4]"]);
        reads_with(
            input,
            |reader| reader.decimal_mark(DecimalMark::Comma),
            &["[617/500, 2; 3, 4]"],
        );
    }
    refuses("1.234;2\n3;4", "--decimal-mark");
    refuses("1,5;2.5\n3;4", "decimal mark");
}

#[test]
fn text_is_decoded_whatever_its_encoding() {
    let text = format!(",été,b,c\r\n{}", table(["été,", "b,", "c,"], ","));
    reads(text.chars().map(|c| c as u8).collect::<Vec<_>>(), SAMPLE);
    for mark in ["", "\u{feff}"] {
        let text = format!("{mark}{}", text.replace('-', "\u{2212}"));
        reads(&text, SAMPLE);
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            reads(text.encode_utf16().flat_map(bytes).collect::<Vec<_>>(), SAMPLE);
        }
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    refuses(" \n# nothing\n", "no matrix");
    refuses("1 2 3\r\n\r\n4 5\r\n6 7 8", "line 3: this row has 2 entries, the row above has 3");
    refuses("1 2\n3 four", "line 2: \"four\" is not a number");
    refuses("one 2\n3 4", "line 1: \"one\" is not a number");
    refuses("1,2\n#N/A,3\n4,5", "line 2: \"#N/A\"");
    refuses("A =\n\n  1.0e+03 *\n\n1.0 2.0\n3.0 4.0", "line 3: \"1.0e+03 *\" scales");
    refuses("Common factor 1000\n1.0 2.0\n3.0 4.0", "scales");
    refuses("nan 2\nnan 4", "line 1: \"nan\"");
    refuses("1,2,3\n4,,6\n7,8,9", "line 2: a cell is empty");
    refuses(",2,3\n4,5,6\n7,8,9", "line 1: a cell is empty");
    refuses("1 2\n3 4+2i", "line 2");
    refuses("1 2\n3 \x07", "\\u{7}");
    refuses("1e999999999 0\n0 1", "limit");
    refuses("1 2\n".repeat(30_000), "limit");
    refuses(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary");
    refuses(b"\x1f\x8b\x08\0", "gzip");
}

#[test]
fn entries_are_held_in_the_narrowest_type() {
    let read = |input: &str| whole(input.as_bytes()).next().unwrap().unwrap().matrix;
    assert!(matches!(read("-9223372036854775808 4/2\n1.0 1e18"), Numbers::Words(_)));
    assert!(matches!(read("1 9223372036854775808\n3 4"), Numbers::Integers(_)));
    reads("1 9223372036854775808\n0.5 4", "[1, 9223372036854775808; 1/2, 4]");
    reads(
        "-999999999999999999 1000000000000000000\n007 -0",
        "[-999999999999999999, 1000000000000000000; 7, 0]",
    );
    let digits = "1234567890".repeat(5000);
    reads(&digits, &format!("Mat({digits})"));
}
