//! Inputs that are close to a matrix other than the one meant.

use leverrier::io::{InputFormat, Labels};

use super::{items, reads, reads_with, refuses, whole};

const SMALL: &str = "[2, 1; 7, 3]";

/// The input is refused, and the labels that the message names give the matrix.
#[track_caller]
fn needs(input: &str, labels: Labels, matrix: &str) {
    refuses(input, &format!("--labels {labels}"));
    reads_with(input, |reader| reader.labels(labels), &[matrix]);
}

#[test]
fn a_symbolic_border_is_not_taken_for_labels() {
    for input in [
        "t+1,t,t\nt,2,1\nt,7,3",
        "x,y,z\ny,2,1\ny,7,3",
        "1+2i,2+1i,3i\n1i,2,1\n4+1i,7,3",
        "0,x,y\nx,2,1\ny,7,3",
        "(5),(2),(3)\n(1),2,1\n(4),7,3",
    ] {
        refuses(input, "--ring");
        needs(input, Labels::Both, SMALL);
    }
    let roots = "1,sqrt(2),sqrt(3)\nsqrt(2),2,1\nsqrt(3),7,3";
    refuses(roots, "\"sqrt(2)\" is a call");
    needs(roots, Labels::Both, SMALL);
    reads("name,x,y\nx,2,1\ny,7,3", SMALL);
    reads(",1a,2a\n1a,2,1\n2a,7,3", SMALL);
    reads("age,18-25,26-35\n18-25,2,1\n26-35,7,3", SMALL);
}

#[test]
fn bad_entries_are_not_taken_for_labels() {
    for row in ["#DIV/0!,1", "50%,10%", "1+2i,3+1i"] {
        needs(&format!("{row}\n2,1\n7,3"), Labels::Columns, SMALL);
    }
    needs("1+2i,2,1\n3i,7,3", Labels::Rows, SMALL);
    reads("Hecke T(11)\n2 1\n7 3", SMALL);
}

#[test]
fn the_numbers_that_r_writes_as_labels_are_not_entries() {
    needs("\"1\",\"2\",\"3\"\n2,1,4\n7,3,5", Labels::None, "[1, 2, 3; 2, 1, 4; 7, 3, 5]");
    let square = "[1, 2, 1; 2, 7, 3; 3, 4, 5]";
    needs("\"1\" 2 1\n\"2\" 7 3\n\"3\" 4 5", Labels::None, square);
    needs("V1 V2\n1 2 1\n2 7 3\n3 4 5", Labels::Columns, square);
    reads("A =\n1 2 1\n2 7 3\n3 4 5", square);
    reads("V1 V2\n1 2 1\n2 7 3", SMALL);
}

#[test]
fn only_the_plain_types_of_octave_are_read() {
    let saved = |kind, rest| format!("# Created by Octave\n# name: A\n# type: {kind}\n{rest}");
    for kind in ["int32 matrix", "bool matrix", "sparse matrix", "diagonal matrix"] {
        refuses(saved(kind, "2 2\n2\n7\n1\n3\n"), &format!("line 3: \"# type: {kind}\""));
    }
    refuses(saved("matrix", "# ndims: 2\n2 2\n2\n7\n1\n3\n"), "Octave");
    reads(saved("float matrix", "# rows: 2\n# columns: 2\n 2 1\n 7 3\n"), SMALL);
    reads("# type: adjacency\n2 1\n7 3", SMALL);
}

#[test]
fn brackets_that_mean_another_matrix_are_refused() {
    refuses("[1 2\n 3 4]\n[5 6\n 7 8]\n[1 1\n 1 2]\n[1 0\n 0 1]", "wrapped row");
    reads_with("[2 1\n 7 3]\n\n[2 1\n 7 3]", |reader| reader, &[SMALL; 2]);
    refuses("{{2,1},{7,3}} // MatrixForm // Transpose", "Transpose");
    refuses("{{2,1},{7,3}} (* m *) // Transpose", "Transpose");
    refuses("{\"n\":3,\"edges\":[[0,1],[1,2]]}", "edges");
    for kind in ["dtype=int", "dtype=bool", "dtype=np.uint8", "dtype='<i4'", "int"] {
        refuses(format!("np.array([[2.5,1],[7,3]],{kind})"), "dtype");
    }
    refuses("[[np.int64(2.5),1],[7,3]]", "not a number");
    refuses("[[2,7] [1,3]]", "Julia");
}

#[test]
fn what_systems_print_around_a_matrix_is_passed_over() {
    for input in [
        "[2.000 10.00 E-1]\n\n[0.7 E1 3]",
        "? A\n%1 = \n[2 1]\n\n[7 3]\n",
        "> A;\n[2 1]\n[7 3]\n",
        "> A\n  a b\n[1,] 2 1\n[2,] 7 3",
        "return [ [ 2, 1 ], [ 7, 3 ] ];",
        "Matrix(IntegerRing(), 2, 2, \\[ 2, 1, 7, 3 ])",
        "[[np.int64(2), np.float64(1.0)], [np.uint8(7), 3]]",
        "np.array([[2.0, 1.], [7, 3]], dtype=int)",
        "A = [ % it's A\n2 1 % 1st row\n7 3 % row 2\n];",
        "A = [2, 1; % 1st row\n% more\n7, 3]; % done",
        "A = [2, 1 % first\n7, 3 % second\n];",
        "{{2,1},{7,3}} // MatrixForm\n",
        "   0  1\n0  2  1\n1  7  3\n\n[2 rows x 2 columns]",
        "   a  b\nx  2  1\ny  7  3\n\n[2 rows x 2 columns]\n",
    ] {
        reads(input, SMALL);
    }
    refuses("[2 1 % 2\n7 3]", "line");
}

#[test]
fn an_octave_file_holds_one_variable_of_its_declared_size() {
    let saved = |kind: &str, rows: u8, columns: u8, entries: &str| {
        format!("# name: A\n# type: {kind}\n# rows: {rows}\n# columns: {columns}\n{entries}\n\n\n")
    };
    let scalar = "# name: n\n# type: scalar\n2\n\n\n".to_string();
    reads(&scalar, "Mat(2)");
    for (input, words) in [
        (saved("matrix", 2, 3, " 2 1 4\n 7 3 1") + &saved("matrix", 1, 3, " 1 5 9"), "second"),
        (scalar.clone() + &saved("matrix", 1, 4, " 2 1 7 3"), "line 6: \"# name: A\""),
        (scalar + &saved("diagonal matrix", 4, 4, "2\n1\n7\n3"), "second"),
        (saved("matrix", 5, 1, " 2\n 2\n 1\n 7\n 3"), "5 x 1"),
        (saved("matrix", 1, 6, " 2 2 2 1 7 3"), "1 x 6"),
        (saved("matrix", 3, 3, " 2"), "declared 3 x 3"),
        (saved("diagonal matrix", 5, 5, "2\n2\n1\n7\n3"), "row by row"),
    ] {
        refuses(&input, words);
        let as_table = whole(input.as_bytes()).format(InputFormat::Table);
        assert_eq!(items(as_table), items(whole(input.as_bytes())));
    }
    reads_with("# name: A\n[2,1;7,3]\n# name: B\n[2,1;7,3]", |reader| reader, &[SMALL; 2]);
}

#[test]
fn the_index_of_a_printed_frame_is_not_a_column() {
    for (heading, [i, j, k]) in [
        ("   a  b", [1, 3, 4]),
        ("   a  b", [2, 0, 1]),
        ("   col 1  col 2", [0, 1, 2]),
        ("   a  b\nk      ", [0, 1, 2]),
        ("c  a  b\nk      ", [0, 1, 2]),
        ("Frame\n   a  b", [1, 3, 4]),
    ] {
        let input = format!("{heading}\n{i}  2  1\n{j}  7  3\n{k}  4  5");
        needs(&input, Labels::Columns, &format!("[{i}, 2, 1; {j}, 7, 3; {k}, 4, 5]"));
    }
    for heading in [" a  b  c", "   Weights", "   A ="] {
        reads(format!("{heading}\n10  2  1\n30  7  3\n40  4  5"), "[10, 2, 1; 30, 7, 3; 40, 4, 5]");
    }
}

#[test]
fn fractions_that_became_dates_are_not_labels() {
    for corner in ["01-Feb", "Jan-13", "2024-01-02", "1"] {
        let input = format!("{corner},01-Mar,01-Apr\n03-Apr,2,1\n01-May,7,3");
        refuses(&input, "is a date");
        needs(&input, Labels::Both, SMALL);
    }
    refuses("2,1\n7,03-Apr", "line 2: \"03-Apr\" is a date");
    reads("day,01-Mar,01-Apr\n01-Mar,2,1\n01-Apr,7,3", SMALL);
    reads("\"1/2\",\"1/3\"\n\"1/7\",3", "[1/2, 1/3; 1/7, 3]");
}

#[test]
fn a_column_with_a_name_is_not_passed_over() {
    for separator in [",", ";", "\t", " | "] {
        let input = "a,b,c\n2.0,1.0,\n7.0,3.0,\n,,\n".replace(',', separator);
        refuses(&input, "line 1: the column \"c\" is empty");
        needs(&input, Labels::Columns, SMALL);
    }
    reads("a,b,\n2,1,\n7,3,\n,,\n", SMALL);
    reads("Hecke, new, odd\n2,1\n7,3", SMALL);
}

#[test]
fn an_operation_after_the_matrix_is_not_dropped() {
    for matrix in ["A = np.array([[20,1],[7,3]])", "A = [20,1;7,3]", "{{20,1},{7,3}}"] {
        for after in [" % p", " % p;", "%p", " % p + 1", " % p  # small", "[0]", "[1,]", "{[1]}"] {
            refuses(format!("{matrix}{after}"), "expected the end of the matrix");
        }
    }
    refuses("np.array([[2,1],[7,3]]) % p if p else 0", "the end of the matrix");
    refuses("np.array([[2,1],[7,3]])[[1]]", "the end of the matrix");
    refuses("{{2,1},{7,3}}[[1]]", "the end of the matrix");
    refuses("[2, 20 % p;\n7, 3]", "20 % p");
    reads("A = [2 1; 7 3] % the first example", SMALL);
    reads_with("{\"A\":[[2,1],[7,3]]}".repeat(2), |reader| reader, &[SMALL; 2]);
}

#[test]
fn a_factor_above_the_matrix_is_not_a_title() {
    for rows in ["2 1\n7 3", "[2 1]\n[7 3]"] {
        for factor in
            ["A = 1/2 ×", "A = k ·", "A = k *", "A = 1/2", "H = (1/sqrt(2))", "A = 3", "U = ½"]
        {
            refuses(format!("# note\n{factor}\n{rows}"), &format!("line 2: \"{factor}\" scales"));
        }
        for title in ["n = 2", "N = 11, t = 1/2", "T = 0.5", "date = 1/2/2020"] {
            reads(format!("{title}\n{rows}"), SMALL);
        }
    }
    refuses("A = -\n2 1\n7 3", "scales");
    refuses("H = 1/2\n++\n+-", "scales");
    reads("p = 1/2\nA = [[2,1],[7,3]]", SMALL);
}

#[test]
fn a_notation_that_is_not_read_is_named() {
    let complex = " (2.0e+00+0.0e+00j)  (1.0e+00-1.0e+00j)\n".repeat(2);
    refuses(complex, "is complex; name a ring");
    refuses("matrix(c(2,7,1,3),2,2)", "vector of R");
    refuses("matrix(ZZ, 2, 2, {(0,1):5,(1,0):3})", "Sage's dictionary");
    let wrapped = " [,1] [,2]\n[1,] 2 1\n[2,] 7 3\n[3,] 4 5\n [,3]\n[1,] 1\n[2,] 1\n[3,] 1";
    refuses(wrapped, "line 5: a second block");
    let residues = "[Mod(2, 11), Mod(1, 11); Mod(7, 11), Mod(3, 11)]";
    refuses(residues, "lift(A)");
    let ring = "Z/13".parse().unwrap();
    let error = whole(residues.as_bytes()).over(&ring).next().unwrap().unwrap_err();
    assert!(error.to_string().contains("a modulus that is not 0 in Z/13"), "{error}");
}
