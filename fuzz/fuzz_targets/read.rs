//! No input makes a reader panic or hang, what it yields does not depend on the size of its buffer
//! or on whether it may stay sparse, and any such matrix survives being written.
#![no_main]

use std::io::BufReader;

use leverrier::io::{DecimalMark, Entries, GraphMatrix, InputFormat, Item, Labels};
use leverrier::io::{OutputFormat, Reader, Report};
use leverrier::ring::AnyRing;
use leverrier::{Error, Matrix, Rational};

/// Keeps sparse headers from filling the memory, but lets a matrix stay sparse.
const MAX_DIMENSION: usize = 80;

/// Printing an entry such as `1e99999` would take up all the time.
const MAX_BITS: usize = 1000;

/// The options come from the length, so that any sample file can be a seed.
fn reader(data: &[u8], chunk: usize) -> Reader<BufReader<&[u8]>> {
    fn pick<T: Copy>(choices: &[T], k: usize) -> T {
        choices[k % choices.len()]
    }
    let reader = Reader::new(BufReader::with_capacity(chunk, data)).max_dimension(MAX_DIMENSION);
    match (data.len() % 4, data.len() / 4) {
        (0, k) => reader.format(pick(InputFormat::ALL, k)),
        (1, k) => reader.labels(pick(Labels::ALL, k)).decimal_mark(pick(DecimalMark::ALL, k)),
        (2, k) => reader.graph_matrix(pick(GraphMatrix::ALL, k)),
        _ => reader,
    }
}

fn check_round_trip(matrix: &Matrix<Rational>, format: OutputFormat) {
    let mut text = Vec::new();
    Report::new(matrix.n()).ring("Q").inverse(matrix.entries()).write(format, &mut text).unwrap();
    let read = Reader::new(&text[..]).map(|item| item.unwrap().matrix.into_rationals());
    assert_eq!(read.collect::<Vec<_>>(), std::slice::from_ref(matrix));
}

/// The first line is a ring, if it reads as one. A printed entry of an exact ring reads back.
fn check_ring_syntax(text: &str) {
    const RINGS: [&str; 7] =
        ["Z/26", "Z[s,t]", "Q(zeta12)", "Z/4[t]/(t^2+1)", "complex:9", "GF(7)", "GF(2^4)[t]"];
    let fallback = || RINGS[text.len() % RINGS.len()].parse().unwrap();
    let ring: AnyRing =
        text.lines().next().and_then(|line| line.parse().ok()).unwrap_or_else(fallback);
    let ring = ring.for_entries(text.lines().skip(1).take(2));
    for element in text.lines().take(3).filter_map(|line| ring.parse(line).ok()) {
        let printed = ring.format(&element).unwrap();
        if printed.len() < MAX_BITS && !ring.to_string().contains(':') {
            assert_eq!(ring.parse(&printed), Ok(element));
        }
    }
}

/// A reader that lets the input bring a ring yields all that the plain one does, and its rings'
/// names read back.
fn check_own_ring(data: &[u8], plain: &[Item]) {
    let mut reader = reader(data, 5);
    let mut plain = plain.iter();
    for item in std::iter::from_fn(|| reader.next_with_ring(None)).flatten().take(3) {
        match (item.matrix, plain.next()) {
            (Entries::Numbers(found), Some(wanted)) => assert_eq!(found, wanted.matrix),
            (Entries::InRing(ring, _), None) => _ = ring.to_string().parse::<AnyRing>().unwrap(),
            (found, wanted) => assert!(wanted.is_none(), "{found:?}"),
        }
    }
    assert_eq!(plain.next(), None);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    check_ring_syntax(&String::from_utf8_lossy(data));
    let items = |chunk| Vec::from_iter(reader(data, chunk).flatten().take(3));
    let whole = items(4096);
    assert_eq!(whole, items(1 + data.len() % 7));
    let listed = reader(data, 4096).sparse(true).flatten().take(3);
    let dense = whole.iter().map(|item| item.matrix.clone().into_rationals());
    assert!(listed.map(|item| item.matrix.into_rationals()).eq(dense));
    // At the full limit on rows, where only a list fits the memory.
    Reader::new(data).sparse(true).max_memory(1 << 20).take(3).for_each(drop);
    check_own_ring(data, &whole);
    for (k, item) in whole.into_iter().enumerate() {
        let matrix = item.matrix.into_rationals();
        let is_short = |x: &Rational| x.numerator().bits() + x.denominator().bits() < MAX_BITS;
        if matrix.n() > 0 && matrix.entries().iter().all(is_short) {
            check_round_trip(
                &matrix,
                OutputFormat::ALL[(data.len() + k) % OutputFormat::ALL.len()],
            );
        }
    }
    // Input in small pieces, and cells that only a ring could read.
    let cell = |cell: &str| if cell.contains('x') { Err(Error::parse("x")) } else { Ok(()) };
    reader(data, 3).interactive(true).parse_with(cell).for_each(drop);
});
