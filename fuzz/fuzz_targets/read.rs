//! No input makes a reader panic or hang, and whatever matrix it yields survives being written.
#![no_main]

use std::io::BufReader;

use leverrier::io::{DecimalMark, GraphMatrix, InputFormat, Labels, OutputFormat, Reader, Report};
use leverrier::{Matrix, Rational};

/// Keeps sparse headers from filling the memory, and lets graphs start with `[` and `{`.
const MAX_DIMENSION: usize = 64;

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

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for (k, item) in reader(data, 4096).flatten().take(3).enumerate() {
        let matrix = item.matrix.into_rationals();
        let is_short = |x: &Rational| x.numerator().bits() + x.denominator().bits() < MAX_BITS;
        if matrix.n() > 0 && matrix.entries().iter().all(is_short) {
            check_round_trip(&matrix, OutputFormat::ALL[(data.len() + k) % OutputFormat::ALL.len()]);
        }
    }
    // Input in small pieces, and cells that only a ring could read.
    let cell = |cell: &str| if cell.contains('x') { cell.parse::<Rational>().map(drop) } else { Ok(()) };
    reader(data, 3).parse_with(cell).for_each(drop);
});
