use super::{SAMPLE, reads, reads_with, refuses};

const ROWS: &str = "[[5, -2, 8], [-1, 0, 13], [4, 7, -6]]";

#[test]
fn every_notation_gives_the_same_matrix() {
    for input in [
        SAMPLE,
        "[5 -2 8;-1 0 13;4 7 -6;]",
        "A = [5 -2 8 % first\n  -1 0 13\n  4 7 -6];",
        "A =\n\n[5, -2, 8;\n -1, 0,\n 13;\\\n 4, 7, -6]",
        "%1 = \n\x1b[0;35m[ 5 -2  8]\n\n[-1  0 13]\n\n[ 4  7 -6]\n\x1b[0m",
        "[ 5 -2  8]\n[-1  0 13]\n[ 4  7 -6]\n",
        "[[5 -2 8]\n[-1 0 13]\n[4 7 -6]\n]",
        "[[ 5. -2.\n  8.]\n [-1.  0. 13.]\n [ 4.  7. -6.]]",
        "[[\"5\", \"-2\", \"8\"],\n # note ]\n [-1, 0, 1\\\n  3,], [4, 7, -6],]",
        "(* m *) Out[3]= {{5, -2, 8}, {-1, 0, 13}, {4, 7, -6}}",
        "[(5, -2, 8), (-1, 0, 13), (4, 7, -6)]",
        "matrix(ZZ, [(5,-2,8),\n (-1,0,13), [4,7,-6]])",
        "[5  -2  8]\n[        ]\n[-1  0 13]\n[        ]\n[4   7 -6]\n",
        "[10//2 -2 8; -1 0//1 13; 4 7 6//-1]",
        "[5 -2 ...\n 8; -1 0 13; 4 7 -6]",
        "A = [ ...\n5, -2, ... % more\n 8; ...\n-1 0 13;...\n4 7 -6 ...\n];",
        "Mat([5,-2,8;-1,0,13;4,7,-6])",
        "matrix([5, -2, 8], [-1, 0, 13], [4, 7, -6]);",
        "M := Matrix(Integers(), 3, 3, [5, -2, 8, -1, 0, 13, 4, 7, -6]);",
    ] {
        reads(input, SAMPLE);
    }
    for (before, after) in [
        ("", ""),
        ("The operator\nm := ", ";;\n"),
        ("sage: A = matrix(ZZ, 3, ", ", sparse=True)"),
        (">>> np.array(", ", dtype=np.int64)  # done"),
        ("```json\n{\"name\": \"a \\\"[\", \"size\": [3, 3],\n \"rows\": ", ", \"z\": {}}\n```"),
    ] {
        reads(format!("{before}{ROWS}{after}"), SAMPLE);
    }
}

#[test]
fn the_smallest_matrices_are_read() {
    ["[]", "[;]", "{}", "matrix(ZZ, [])"].iter().for_each(|input| reads(input, "[;]"));
    ["[-5]", "[[-5]]", "{{-5}}", "Mat(-5)"].iter().for_each(|input| reads(input, "Mat(-5)"));
}

#[test]
fn matrices_may_follow_one_another() {
    let both = ["[1, 2; 3, 4]", "Mat(5)"];
    for input in ["[[1,2],[3,4]][[5]]", "a = [1,2;3,4];\nb = Mat(5);", "[1 2]\n[3 4]\n\n[5]\n"] {
        reads_with(input, |reader| reader, &both);
    }
}

#[test]
fn what_would_change_the_matrix_is_refused() {
    for after in ["'", "~", "^2", " * 2", " % 7", ".T", " mod 7"] {
        refuses(format!("{ROWS}{after}"), "expected the end of the matrix");
    }
    for before in
        ["-", "2*", "A = -", "A = B*", "A = B.", "B.Matrix(", "A *= ", "A += ", "transpose("]
    {
        refuses(format!("{before}{ROWS}"), "line 1");
    }
    for before in ["A = -\n", "A = 2*[1,2;3,4]\n"] {
        refuses(format!("{before}{ROWS}"), "line");
    }
    refuses(format!("matrix(GF(7), {ROWS})"), "--ring");
    refuses(format!("matrix(ZZ, 4, {ROWS})"), "declared 4 x 4");
    refuses(format!("Matrix({ROWS}, shape=symmetric)"), "shape");
    refuses(format!("Matrix({ROWS}, scan=columns)"), "scan");
}

#[test]
fn a_fault_is_named_with_its_line() {
    refuses("[[1, 2],\n [3,\n x]]", "line 3: \"x\" is not a number");
    refuses("[[1, 2],\n [3]]", "line 2: this row has 1 entry");
    refuses("[1,,2;3,4,5]", "empty");
    refuses("\n[[1, 2],\n [3, 4]", "line 2: the input ends");
    refuses("[[1, 2}, [3, 4]]", "expected \"]\"");
    refuses("[1, 2, 3, 4]", "1 x 4");
    refuses("[1 2]\n[3 4]\n[5 6]\n[7 8]\n", "4 x 2");
    refuses("[[1 ... 2]\n [3 ... 4]]", "missing");
    refuses("[[1 2]\n ...\n [3 4]]", "missing");
    refuses("[[[1]], [[2]]]", "one after another");
    refuses("[".repeat(100_000), "limit");
}

#[test]
fn what_only_resembles_a_notation_is_refused() {
    refuses("[[1//2, 1], [7, 3]]", "\"1//2\" is not a number");
    refuses("matrix(2, [1//2, 1, 7, 3])", "\"1//2\" is not a number");
    refuses("{(2, 1), (7, 3)}", "not a number");
    refuses("[(2, 1), (7, 3) * 2]", "expected \"]\"");
    refuses("[2 1]\n[   ]\n[7 3]\n[   ]\n[4 5]", "3 x 2");
    refuses("[ 2  2]\n[3  5 ]\n[     ]\n[7  3 ]", "empty brackets");
    refuses("[2 1;\n ...\n 7 3]", "missing");
    refuses("[[2 1 ...\n 5]\n [7 3 ...\n 1]\n [1 1 ...\n 1]]", "join the lines");
}
