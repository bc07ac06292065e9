//! Input that arrives bit by bit.

use std::io::{self, BufReader, Read};

use leverrier::Error;
use leverrier::io::Reader;

/// Stands for a pipe on which nothing more has been written.
struct Stalled;

impl Read for Stalled {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("stalled"))
    }
}

#[test]
fn a_complete_matrix_is_yielded_without_reading_on() {
    let complete = ["[[1,2],[3,4]]", "[1,2;3,4]", "[1 2]\n[3 4]", "Mat(5)", "{{5}}", "[;]", "[5]"];
    for input in complete.into_iter().chain(["@\n", "A_\r", ":A\n", "[]\n", "1 1 M\n0 0 0\n"]) {
        for copies in 1..3 {
            let input = vec![input; copies].join("\n\n");
            let items: Vec<_> = Reader::new(BufReader::new(input.as_bytes().chain(Stalled)))
                .interactive(true)
                .collect();
            assert!(items[..copies].iter().all(Result::is_ok), "{input}: {items:?}");
            assert_eq!(items[copies..], [Err(Error::from(io::Error::other("stalled")))]);
        }
    }
}

#[test]
fn a_passing_failure_of_the_input_comes_after_the_matrices_before_it() {
    struct Once(bool);
    impl Read for Once {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            if std::mem::take(&mut self.0) { Stalled.read(buffer) } else { Ok(0) }
        }
    }
    let items = Reader::new(BufReader::new(b"[[1]]\n\n[[2]]\n".chain(Once(true))));
    assert_eq!(Vec::from_iter(items.map(|item| item.is_ok())), [true, true, false]);
}

#[test]
fn what_follows_a_matrix_is_seen_wherever_a_buffer_ends() {
    for input in
        ["[1,2;3,4] '", "[1,2;3,4]^2", "[1 2]\n[3 4]\n[5 6]\n[7 8]", "[1 2\n3 4]\n[5 6\n7 8]"]
    {
        for capacity in 1..input.len() {
            let first = Reader::new(BufReader::with_capacity(capacity, input.as_bytes())).next();
            assert!(first.unwrap().is_err(), "{input} by {capacity}");
        }
    }
}

#[test]
fn each_matrix_comes_with_its_line() {
    let lines = |input: &str| -> Vec<_> {
        Reader::new(input.as_bytes()).map(|item| item.unwrap().line.unwrap()).collect()
    };
    assert_eq!(lines("# two\n[1,2;\n3,4]\r\n\r\nMat(5) [[6]]"), [2, 5, 5]);
    assert_eq!(lines("\n@\n\nA_\n"), [2, 4]);
    assert_eq!(lines("Title\n\n1 2\n3 4\n"), [3]);
}
