//! Input that stays sparse, held against the dense reading of the same text.

use leverrier::io::{Entries, GraphMatrix, Numbers, Stored};
use leverrier::ring::AnyRing;

use super::{Plain, items, whole};
use crate::oracle::Seeded;

/// Up to 64 rows nothing stays sparse.
const N: usize = 70;

fn is_sparse(reader: Plain) -> bool {
    let matrix = reader.sparse(true).next().unwrap().unwrap().matrix;
    matches!(matrix, Numbers::SparseIntegers(_) | Numbers::SparseRationals(_))
}

/// Lines `i j value` below the diagonal, some in the same place.
fn triples(random: &mut Seeded, count: usize, values: &[&str]) -> String {
    let line = |_| {
        let i = 2 + random.below(N - 1);
        format!("{i} {} {}\n", 1 + random.below(i - 1), values[random.below(values.len())])
    };
    (0..count).map(line).collect()
}

fn market(kind: &str, count: usize, triples: &str) -> String {
    format!("%%MatrixMarket matrix coordinate {kind}\n{N} {N} {count}\n{triples}")
}

/// A line of nauty's with this mark and order, and digits that are mostly 0.
fn graph(random: &mut Seeded, mark: &str, digits: usize, rarity: usize) -> String {
    let mut digit = |_| if random.below(rarity) == 0 { random.below(64) } else { 0 };
    let body = [63, 0, N / 64, N % 64].into_iter().chain((0..digits).map(&mut digit));
    format!("{mark}{}\n", String::from_iter(body.map(|digit| char::from(63 + digit as u8))))
}

fn samples(random: &mut Seeded) -> Vec<String> {
    let (words, long) = (["1", "-7", "0"], ["3", "-123456789012345678901234567890"]);
    vec![
        market("integer general", 90, &triples(random, 90, &words)),
        market("integer skew-symmetric", 40, &triples(random, 40, &long)),
        market("real symmetric", 40, &triples(random, 40, &["0.5", "2", "1e80", "-1/3"])),
        market("pattern symmetric", 40, &triples(random, 40, &[""])),
        market("integer general", 0, ""),
        format!("{N} {N} M\n{}0 0 0\n", triples(random, 60, &long)),
        graph(random, "", (N * (N - 1) / 2).div_ceil(6), 10),
        graph(random, "&", (N * N).div_ceil(6), 10),
        graph(random, ":", 40, 2),
        ":~?@E_?A?c@OA\n".into(),
    ]
}

#[test]
fn each_listing_format_stays_sparse_and_gives_the_same_matrix() {
    for text in samples(&mut Seeded(1)) {
        let is_graph = !text.contains(' ');
        for &kind in GraphMatrix::ALL.iter().take(if is_graph { usize::MAX } else { 1 }) {
            let reader = || whole(text.as_bytes()).graph_matrix(kind);
            assert_eq!(items(reader().sparse(true)), items(reader()), "{kind} {text}");
            if !matches!(kind, GraphMatrix::Seidel | GraphMatrix::Distance) {
                assert!(is_sparse(reader()), "{kind} {text}");
            }
        }
    }
}

#[test]
fn a_small_or_well_filled_matrix_comes_dense() {
    assert!(!is_sparse(whole(b"64 64 M\n1 2 3\n0 0 0")));
    let full = market("integer general", 700, &triples(&mut Seeded(2), 700, &["1"]));
    assert!(!is_sparse(whole(full.as_bytes())));
}

#[test]
fn entries_of_a_ring_stay_sparse_only_on_request() {
    let (ring, text): (AnyRing, _) = ("Z/7".parse().unwrap(), b"99 99 M\n1 2 6\n1 2 4\n0 0 0");
    let item = whole(text).sparse(true).next_with_ring(Some(&ring)).unwrap().unwrap();
    let Entries::InRing(_, Stored::Sparse(a)) = item.matrix else { panic!("it is dense") };
    assert!(a.triplets().eq([(0, 1, &ring.parse("3").unwrap())]));
    let dense = whole(text).sparse(true).over(&ring).next().unwrap().unwrap();
    assert_eq!(dense.matrix.entries().len(), 99 * 99);
}

#[test]
fn the_limit_on_rows_is_that_of_the_form() {
    let first = |reader: Plain| reader.map(|item| item.map(drop).map_err(|e| e.to_string())).next();
    let past = |n, limit| Some(Err(format!("{n} rows or columns are past the limit of {limit}")));
    let market = "%%MatrixMarket matrix coordinate pattern general\nN N 1\n1 1\n";
    for (line, pattern) in [(1, "N N M\n0 0 0"), (2, market)] {
        let past = |n, limit| past(n, limit).map(|e| e.map_err(|e| format!("line {line}: {e}")));
        let text = |n: usize| pattern.replace('N', &n.to_string()).into_bytes();
        assert_eq!(first(whole(&text(1 << 20)).sparse(true)), Some(Ok(())));
        assert_eq!(first(whole(&text(1_048_577)).sparse(true)), past(1_048_577, 1 << 20));
        assert_eq!(first(whole(&text(20_001))), past(20_001, 20_000));
        assert_eq!(first(whole(&text(100)).sparse(true).max_dimension(99)), past(100, 99));
    }
    // 2^20 vertices, and one more.
    assert_eq!(first(whole(b":~~??C???\n").sparse(true)), Some(Ok(())));
    for (graph, kind, limit) in [
        (b":~~??C??@\n", GraphMatrix::Laplacian, "limit of 1048576"),
        (b":~~??C???\n", GraphMatrix::Seidel, "limit of 20000"),
    ] {
        let refusal = first(whole(graph).sparse(true).graph_matrix(kind));
        assert!(refusal.unwrap().unwrap_err().contains(limit));
    }
}

#[test]
fn a_mutated_file_gives_the_same_matrix_or_a_refusal_in_both_forms() {
    let (random, mut read) = (&mut Seeded(3), 0);
    for text in samples(random) {
        for _ in 0..150 {
            let mut bytes = text.clone().into_bytes();
            for _ in 0..=random.below(3) {
                const SYMBOLS: &[u8] = b"0123456789 \n-./e%?@~_:&\xff";
                let (at, symbol) =
                    (random.below(bytes.len()), SYMBOLS[random.below(SYMBOLS.len())]);
                match random.below(4) {
                    0 => bytes.insert(at, symbol),
                    1 => _ = bytes.remove(at),
                    _ => bytes[at] = symbol,
                }
            }
            let [dense, sparse] = [false, true].map(|sparse| {
                let reader = whole(&bytes).max_dimension(100).sparse(sparse);
                Vec::from_iter(reader.map(|item| item.map(|item| item.matrix.into_rationals())))
            });
            assert!(dense == sparse, "{}", bytes.escape_ascii());
            read += usize::from(dense[0].is_ok());
        }
    }
    assert!((200..1300).contains(&read), "{read} of 1500 were read");
}
