//! Reading and writing. Every input is read twice: whole, and as it arrives byte by byte.

mod brackets;
mod coordinate;
mod doubts;
mod expressions;
mod graphs;
mod limits;
#[cfg(all(unix, feature = "cli"))]
mod links;
mod npy;
mod own_ring;
mod sparse;
mod streams;
mod tables;
mod writing;

use std::io::BufReader;

use leverrier::io::Reader;

/// Not symmetric, so that a transposed read shows.
const SAMPLE: &str = "[5, -2, 8; -1, 0, 13; 4, 7, -6]";

type Plain<'a> = Reader<BufReader<&'a [u8]>>;

/// Each matrix in PARI's notation, and the error if there is one.
fn items(reader: Plain) -> Vec<Result<String, String>> {
    let text = reader.map(|item| item.map(|item| item.matrix.into_rationals().to_string()));
    text.map(|item| item.map_err(|error| error.to_string())).collect()
}

fn whole(input: &[u8]) -> Plain<'_> {
    Reader::new(BufReader::new(input))
}

#[track_caller]
fn reads_with(input: impl AsRef<[u8]>, options: impl Fn(Plain) -> Plain, expected: &[&str]) {
    let input = input.as_ref();
    let expected: Vec<_> = expected.iter().map(|matrix| Ok(matrix.to_string())).collect();
    for reader in [whole(input), Reader::new(BufReader::with_capacity(1, input))] {
        assert_eq!(items(options(reader)), expected, "{}", input.escape_ascii());
    }
}

#[track_caller]
fn reads(input: impl AsRef<[u8]>, expected: &str) {
    reads_with(input, |reader| reader, &[expected]);
}

/// No matrix comes out, and the message has these words.
#[track_caller]
fn refuses(input: impl AsRef<[u8]>, words: &str) {
    let found = items(whole(input.as_ref()));
    let refused = matches!(&found[..], [Err(message)] if message.contains(words));
    assert!(refused, "{} gave {found:?}", input.as_ref().escape_ascii());
    let bytewise = items(Reader::new(BufReader::with_capacity(1, input.as_ref())));
    assert!(matches!(bytewise[..], [Err(_)]), "{} by bytes", input.as_ref().escape_ascii());
}
