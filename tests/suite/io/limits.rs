//! Short inputs that describe more than memory holds.

use super::{reads, refuses, whole};

#[test]
fn large_exponents_are_expanded_last() {
    let zeros = "0".repeat(1000);
    reads("1 -2.5e1001\n0e5000 4", &format!("[1, -25{zeros}; 0, 4]"));
    reads("[1, 1e1000; 3e-1000, 4]", &format!("[1, 1{zeros}; 3/1{zeros}, 4]"));
    reads("Matrix(2, {(1,2)=5}, fill=1e1000)", &format!("[1{zeros}, 5; 1{zeros}, 1{zeros}]"));
    refuses("1 2\n3 1.2.3e5000", "line 2");
    refuses("1e100001", "limit");
    for entry in ["1e100000 ", "1e-100000 "] {
        let rows = (entry.repeat(100) + "\n").repeat(100);
        refuses(format!("[{rows}]"), "exponents expand");
        refuses(rows, "exponents expand");
    }
}

#[test]
fn empty_columns_are_bounded() {
    refuses(",".repeat(200_000) + "1", "empty");
}

#[test]
fn a_refusal_names_a_size_that_will_do() {
    // The command passes on its limit less 8M.
    let read = |text: &str, megabytes: u64| {
        whole(text.as_bytes()).max_memory((megabytes - 8) << 20).next().unwrap()
    };
    for entry in ["7 ", "1/3 ", "123456789012345 "] {
        let rows = (entry.repeat(500) + "\n").repeat(500);
        for text in [format!("[{rows}]"), rows] {
            let message = read(&text, 10).unwrap_err().to_string();
            let figure = message.split_once("at least ").and_then(|(_, rest)| rest.split_once('M'));
            let needed = figure.unwrap().0.parse().unwrap();
            assert!(read(&text, needed).is_ok(), "{entry}: {message}");
            assert!(read(&text, needed * 3 / 4).is_err(), "{entry}: {message}");
        }
    }
}
