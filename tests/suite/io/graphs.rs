use leverrier::Matrix;
use leverrier::io::GraphMatrix;

use super::{items, reads, reads_with, refuses, whole};

fn adjacency(n: usize, arcs: &[(usize, usize)], directed: bool) -> String {
    let has = |i, j| arcs.contains(&(i, j)) || !directed && arcs.contains(&(j, i));
    Matrix::from_fn(n, |i, j| u8::from(has(i, j))).to_string()
}

/// The examples in nauty's description of the formats.
#[test]
fn the_three_formats_are_read_with_or_without_headers() {
    let graph = adjacency(5, &[(0, 2), (0, 4), (1, 3), (3, 4)], false);
    let sparse = adjacency(7, &[(0, 1), (0, 2), (1, 2), (5, 6)], false);
    let digraph = adjacency(5, &[(0, 2), (0, 4), (3, 1), (3, 4)], true);
    let expected = [&*graph, &sparse, &digraph];
    reads_with("DQc\n:Fa@x^\r\n\n&DI?AO?", |reader| reader, &expected);
    reads_with(
        ">>graph6<<DQc\n>>sparse6<<:Fa@x^\n>>digraph6<<&DI?AO?\n",
        |reader| reader,
        &expected,
    );
    reads("?", "[;]");
    reads(":A_\n", "[0, 3; 3, 0]");
}

#[test]
fn a_graph_that_starts_with_a_bracket_is_a_graph() {
    for (order, n) in [("[", 28usize), ("{", 60), ("~?@?", 64)] {
        let line = format!("{order}_{}", "?".repeat((n * (n - 1) / 2).div_ceil(6) - 1));
        reads(line, &adjacency(n, &[(0, 1)], false));
    }
}

#[test]
fn each_matrix_of_a_path_is_right() {
    for (kind, expected) in [
        (GraphMatrix::Laplacian, "[1, -1, 0, 0; -1, 2, -1, 0; 0, -1, 2, -1; 0, 0, -1, 1]"),
        (GraphMatrix::Signless, "[1, 1, 0, 0; 1, 2, 1, 0; 0, 1, 2, 1; 0, 0, 1, 1]"),
        (GraphMatrix::Seidel, "[0, -1, 1, 1; -1, 0, -1, 1; 1, -1, 0, -1; 1, 1, -1, 0]"),
        (GraphMatrix::Distance, "[0, 1, 2, 3; 1, 0, 1, 2; 2, 1, 0, 1; 3, 2, 1, 0]"),
    ] {
        reads_with("Ch", |reader| reader.graph_matrix(kind), &[expected]);
        assert!(items(whole(b"1 2\n3 4").graph_matrix(kind))[0].is_err());
    }
    let cycle = "[0, 1, 2; 2, 0, 1; 1, 2, 0]";
    reads_with("&BP_", |reader| reader.graph_matrix(GraphMatrix::Distance), &[cycle]);
}

#[test]
fn a_refused_graph_leaves_the_buffer_as_it_was() {
    let mut entries = vec![7];
    let error = GraphMatrix::Distance.decode(b"B_", &mut entries).unwrap_err();
    assert!(error.to_string().contains("not connected"));
    assert_eq!(entries, [7]);
}

#[test]
fn a_bad_line_ends_the_stream_with_its_number() {
    let bad = "line 2: a graph on 5 vertices takes 3 characters, not 2";
    assert_eq!(items(whole(b"@\nD?\n@\n")), [Ok("Mat(0)".into()), Err(bad.into())]);
    refuses("D?\n", "takes 3 characters");
    refuses(":~~~~~~~~\n", "limit");
    refuses(">>graph6<<A!\n", "\"!\"");
}
