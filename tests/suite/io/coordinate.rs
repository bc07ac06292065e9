use super::{SAMPLE, items, reads, reads_with, refuses, whole};

const TRIPLES: &str = "3 3 -6\n1 1 5\n1 2 -2\n1 3 8\n2 1 -1\n2 3 10\n3 1 4\n3 2 7\n2 3 3\n";

fn market(kind: &str, rest: &str) -> String {
    format!("%%MatrixMarket matrix {kind}\n% a comment\n\n{rest}")
}

#[test]
fn repeated_coordinates_add() {
    reads(market("Coordinate INTEGER general", &format!("3 3 9\n{TRIPLES}")), SAMPLE);
    reads(format!("3 3 M\n{TRIPLES}0 0 0\n"), SAMPLE);
}

#[test]
fn arrays_go_column_by_column() {
    let array = market("array real general", "3 3\n5\n-1\n4\n-2\n0\n7\n8\n1.3e1\n-6\n");
    reads_with(array.repeat(2), |reader| reader, &[SAMPLE, SAMPLE]);
}

#[test]
fn a_symmetry_completes_the_matrix() {
    let array = |symmetry, entries: &str| {
        market(
            &format!("array integer {symmetry}"),
            &format!("3 3\n{}", entries.replace(' ', "\n")),
        )
    };
    reads(array("symmetric", "1 2 3 4 5 6"), "[1, 2, 3; 2, 4, 5; 3, 5, 6]");
    reads(array("skew-symmetric", "1 -2 +3"), "[0, -1, 2; 1, 0, -3; -2, 3, 0]");
    reads(market("coordinate pattern symmetric", "2 2 2\n1 1\n2 1"), "[1, 1; 1, 0]");
    refuses(market("coordinate pattern symmetric", "2 2 2\n1 2\n2 1"), "both given");
    refuses(market("coordinate real skew-symmetric", "2 2 1\n1 1 3"), "diagonal");
}

#[test]
fn maple_options_are_honoured_or_refused() {
    let maple = |options| format!("M := Matrix(2, 2, {{(1, 2) = -3,\n (2,2)=\n0}}{options});");
    reads(maple(", datatype = anything, storage = sparse, shape = []"), "[0, -3; 0, 0]");
    reads(maple(", fill = 9"), "[9, -3; 9, 0]");
    reads(maple(", shape = [symmetric]"), "[0, -3; -3, 0]");
    reads(maple(", shape = antisymmetric"), "[0, -3; 3, 0]");
    refuses(maple(", shape = triangular[lower]"), "shape");
    refuses("Matrix(2, {(1, 2) = 3, (1, 2) = 4})", "two values");
}

#[test]
fn a_file_that_breaks_its_header_is_refused() {
    let coordinate = |rest| market("coordinate integer general", rest);
    refuses(coordinate("2 2 3\n1 1 5"), "line 4: the file has 1 entry, but this line declares 3");
    refuses(coordinate("2 2 1\n1 1 5\n2 2 5"), "line 6: more entries");
    refuses(coordinate("2 2 1\n0 1 5"), "\"0\" is not in 1..2");
    refuses(coordinate("2 2 1\n1 3 5"), "\"3\" is not in 1..2");
    refuses(coordinate("2 2 1\n1 1 5 6"), "3 fields");
    refuses(coordinate("2 2 2\n2 2 nan\n1 1 5"), "line 5: \"nan\"");
    refuses(coordinate("2 3 0"), "not square");
    refuses(coordinate("1000000000 1000000000 0"), "limit");
    refuses(market("coordinate complex general", "1 1 1\n1 1 2 3"), "\"2 + 3*i\"");
    refuses("2 2 M\n1 1 5\n", "cut short");
}

#[test]
fn the_limit_on_the_dimension_can_be_lowered() {
    let found = items(whole(b"3 3 M\n0 0 0").max_dimension(2));
    assert_eq!(found, [Err("line 1: 3 rows or columns are past the limit of 2".into())]);
}
