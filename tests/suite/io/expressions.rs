//! Entries that are left to the caller's parser.

use leverrier::Error;

use super::whole;

/// The cells of the first matrix, from a parser that knows the letters t and i.
fn cells(input: &str) -> Result<String, String> {
    let parse = |cell: &str| match cell.contains(|c: char| c.is_alphabetic() && !"tie".contains(c))
    {
        true => Err(Error::parse(format!("{cell:?} is not a number"))),
        false => Ok(cell.to_string()),
    };
    let item = whole(input.as_bytes()).parse_with(parse).next().unwrap();
    item.map(|item| item.matrix.entries().join("|")).map_err(|error| error.to_string())
}

#[test]
fn a_cell_is_kept_whole_in_every_layout() {
    let layouts = [
        "[[A, B], [C, D]]",
        "[A, B; C, D]",
        "[A B; C D]",
        "[A  B]\n[C  D]",
        "A B\nC D",
        "A,B\nC,D",
    ];
    for entries in [
        ["1/2*t^2 - 3", "-(t + 1)", "2t", "t**2"],
        ["t", "1", "t", "-t"],
        ["(t+1)", "(t)", "(t+1)*(t-1)", "(2)"],
        ["[2+/-1]", "1.5-2i", "[-2.5e-3 +/- 1e-9]", "[+/-1]+[3+/-1]*i"],
        ["[+/- 1]", "t", "t", "t"],
    ] {
        for layout in layouts {
            let fill = |text: String, (name, entry)| text.replace(name, entry);
            let input = ["A", "B", "C", "D"].into_iter().zip(entries).fold(layout.into(), fill);
            assert_eq!(cells(&input), Ok(entries.join("|")), "{input}");
        }
    }
    for input in ["[2+/-1]", "[[2+/-1]]", "[[[2+/-1]]]", "Mat([2+/-1])"] {
        assert_eq!(cells(input).unwrap(), "[2+/-1]");
    }
}

#[test]
fn words_that_the_parser_refuses_are_labels_or_errors() {
    assert_eq!(cells("An operator\n,a,b\na,t,1\nb,2,t").unwrap(), "t|1|2|t");
    assert_eq!(cells("[t, 1;\ny, 2]").unwrap_err(), "line 2: \"y\" is not a number");
    assert_eq!(cells("y 1\nt 2").unwrap_err(), "line 1: \"y\" is not a number");
}

#[test]
fn formats_without_cells_are_spelled_out() {
    assert_eq!(cells("A_").unwrap(), "0|1|1|0");
    assert_eq!(cells("Matrix(2, {(1,2) = t+1}, shape=antisymmetric)").unwrap(), "0|t+1|-(t+1)|0");
    let hermitian = "%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 -3\n4 0";
    assert_eq!(cells(hermitian).unwrap(), "1|2 + 3*i|2 - 3*i|4");
}
