//! Input that brings its ring.

use std::io::BufReader;
use std::iter::from_fn;

use leverrier::Solver;
use leverrier::io::{Entries, Labels, Reader, Stored};
use leverrier::ring::AnyRing;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::{items, whole};

/// Each matrix, and the error if there is one.
fn read(input: &str, ring: Option<&AnyRing>, chunk: usize) -> Vec<Result<Entries, String>> {
    let mut reader = Reader::new(BufReader::with_capacity(chunk, input.as_bytes()));
    let items = from_fn(|| reader.next_with_ring(ring));
    items.map(|item| item.map(|item| item.matrix).map_err(|error| error.to_string())).collect()
}

/// The ring and the adjugate, in which a transposed read shows; or the plain numbers.
fn shown(entries: Entries) -> String {
    match entries {
        Entries::Numbers(numbers) => numbers.into_rationals().to_string(),
        Entries::InRing(ring, a) => {
            let adjugate = Solver::new().over(&ring).adjugate(&a).unwrap();
            format!("{ring}: {}", adjugate.map(|x| ring.format(x).unwrap()))
        }
        _ => unreachable!(),
    }
}

#[track_caller]
fn reads(input: &str, ring: Option<&str>, wanted: &[&str]) {
    let ring = ring.map(|name| name.parse().unwrap());
    for chunk in [4096, 1] {
        let found = read(input, ring.as_ref(), chunk).into_iter().map(|a| shown(a.unwrap()));
        assert_eq!(Vec::from_iter(found), wanted, "{input}");
    }
}

#[track_caller]
fn refuses(input: &str, words: &str) {
    let found = read(input, None, 4096);
    assert!(matches!(&found[..], [Err(message)] if message.contains(words)), "{input}: {found:?}");
}

const ELEVEN: &str = "Z/11: [3, 10; 4, 2]";

const SAMPLES: [(&str, &str); 16] = [
    ("[Mod(2, 11), Mod(1, 11); Mod(7, 11), Mod(3, 11)]", ELEVEN),
    ("[13, 1e0; 3/2, Mod(3, -11)]", ELEVEN),
    ("%1 = \n[Mod(2, 11) Mod(1, 11)]\n\n[Mod(7, 11) Mod(3, 11)]\n", ELEVEN),
    ("[2 Mod(1, 11); 7 3]", ELEVEN),
    ("Mod(2,11) 1\n7 Mod(3,11)", ELEVEN),
    ("[[ZmodnZObj( 2, 11 ), 1], [7, 3]]", ELEVEN),
    ("%%MatrixMarket matrix array real general\n2 2\n2\nMod(7,11)\n1\n3\n", ELEVEN),
    ("matrix(GF(11), [[2, 1], [7, 3]])", "GF(11): [3, 10; 4, 2]"),
    ("Matrix(Integers(11), 2, 2, [2, 1, 7, 3]);", "Integers(11): [3, 10; 4, 2]"),
    ("matrix(ZZ/11, {{2, 1}, {7, 3}})", "ZZ/11: [3, 10; 4, 2]"),
    ("[ [ Z(11), Z(11)^0 ],\n  [ Z(11)^7, Z(11)^8 ] ]", "GF(11): [3, 10; 4, 2]"),
    ("[[Z(2^2), 0*Z(2)], [Z(2^4)^4, Z(2)^0]]", "GF(2^4): [1, 0; a+1, a^2+a]"),
    ("matrix(GF(9, modulus=x^2+1), [[w^2, w], [1, 0]])", "GF(9,modulus=x^2+1): [0, 2*w; 2, 2]"),
    (
        "[t^2, Mod(t, t^2 - t + 1); 1/2, Mod(0, 2 - 2t + 2t^2)]",
        "Q[t]/(t^2-t+1): [0, -t; -1/2, t-1]",
    ),
    ("[t^2 + 1  -s]\n\n[2 Mod(1, 7)*t + Mod(9, 7)]", "Z/7[s,t]: [t+2, s; 5, t^2+1]"),
    (
        "[Mod(Mod(y, y^2 - 2)*x, x^2 + Mod(-y, y^2 - 2)), x^4; 2, 3]",
        "Q[y,x]/(y^2-2,-y+x^2): [3, -2; -2, y*x]",
    ),
];

#[test]
fn each_system_brings_its_ring() {
    for (input, wanted) in SAMPLES {
        reads(input, None, &[wanted]);
    }
}

#[test]
fn each_matrix_of_a_stream_has_its_own_ring_and_generator() {
    let stream = "matrix(GF(5), [[9]])\nmatrix(ZZ, [[9]])\nMat(Mod(1, 3))\n[9, 1; 2, 3]";
    reads(stream, None, &["GF(5): Mat(1)", "Mat(9)", "Z/3: Mat(1)", "[9, 1; 2, 3]"]);
    let wanted = ["GF(4): [0, 1; v, v+1]", "GF(4): [w+1, 0; 1, 1]"];
    reads("[v^2, 1; v, 0]\n[1, 0; 1, w^2]", Some("GF(4)"), &wanted);
}

#[test]
fn a_named_ring_overrides_the_argument_and_reads_gps_printed_rows() {
    reads("matrix(GF(7), [[2, 1], [7, 3]])", Some("Z/11"), &[ELEVEN]);
    reads(SAMPLES[2].0, Some("Z/11"), &[ELEVEN]);
}

#[test]
fn labels_that_look_like_residues_stay_labels() {
    reads(",Z(2),Z(3)\nZ(2),1,2\nZ(3),3,4", None, &["[1, 2; 3, 4]"]);
    reads("Z(5)\n1 2\n3 4", None, &["[1, 2; 3, 4]"]);

    let (table, field) = (b",u,v\nu,1,w\nv,0,1", "GF(4)".parse().unwrap());
    let first = |labels| whole(table).labels(labels).next_with_ring(Some(&field)).unwrap();
    assert!(first(Labels::Auto).unwrap_err().to_string().contains("--labels both"));
    assert_eq!(shown(first(Labels::Both).unwrap().matrix), "GF(4): [1, w; 0, 1]");
}

#[test]
fn a_ring_in_doubt_is_refused_with_its_place() {
    for (input, words) in [
        ("[Mod(1, 7), 1;\n1, Mod(2, 5)]", "line 2: \"Mod(2, 5)\" gives the matrix two different"),
        ("[Mod(1, 7), Mod(2, 14); 1, 1]", "moduli, \"7\" and \"14\""),
        ("[[Z(4), Z(3)], [1, 1]]", "moduli, \"2\" and \"3\""),
        ("[Mod(t, t^2 - 1), Mod(t, t - 1); 1, 1]", "two different moduli"),
        ("[Mod(t, t - 1), Mod(t, t^2 - 1); 1, 1]", "two different moduli"),
        ("[Mod(a, a^2 - 2), Mod(b, b^2 - 3); 1, 1]", "--ring 'Q[a,b]/(a^2-2,b^2-3)'"),
        ("matrix(GF(7), [[Mod(1, 5)]])", "not 0 in GF(7)"),
        ("matrix(GF(7), GF(5), [[1]])", "second ring"),
        ("matrix(GF(4), [[1, v], [w, 1]])", "row 2, column 1"),
        ("matrix(GF(4), [[1, 2], [1, 1]])", "row 1, column 2: \"2\" may be a bit pattern"),
        ("matrix(GF(256), [[1b, 1], [0, 1b]])", "is a bit pattern"),
        ("matrix(GF(16), [[z2, 1], [1, z2]])", "write GF(2^4,z2)"),
        ("[Mod(1, 7), 1/7; 1, 1]", "row 1, column 2"),
        ("Mat(Mod(1, 0))", "modulus \"0\""),
        ("[Mod(1, 7), nan; 1, 1]", "nan"),
        ("[[Z(2^7), Z(2^6)], [1, 1]]", "needs its polynomial"),
        ("[1, 2;\nt, 1]", "line 2: \"t\" is not a number"),
    ] {
        refuses(input, words);
    }
}

#[test]
fn listed_entries_bring_their_ring_and_stay_sparse() {
    let first = |text: &str| whole(text.as_bytes()).sparse(true).next_with_ring(None).unwrap();
    let matrix = first("99 99 M\n5 2 9\n1 3 Mod(6,7)\n0 0 0").unwrap().matrix;
    let Entries::InRing(ring, Stored::Sparse(a)) = matrix else { panic!("{matrix:?}") };
    let (six, two) = (ring.parse("-1").unwrap(), ring.parse("2").unwrap());
    assert!(a.triplets().eq([(0, 2, &six), (4, 1, &two)]));
    let error = first("99 99 M\n5 2 1/7\n1 3 Mod(6,7)\n0 0 0").unwrap_err();
    assert!(error.to_string().contains("row 5, column 2"), "{error}");
}

#[test]
fn the_tables_in_the_manual_hold() {
    let manual = include_str!("../../../docs/formats.md");
    let section = manual.split("\n### ").find(|text| text.starts_with("Rings that come")).unwrap();
    let mut count = 0;
    for row in section.lines().filter(|row| row.starts_with('|') && row.contains('`')) {
        let cells: Vec<_> = row.split('|').map(|cell| cell.trim().trim_matches('`')).collect();
        match cells[..] {
            [_, inputs, _, _] => inputs.split("`, `").for_each(|input| refuses(input, "")),
            [_, _, input, ring, _] => {
                let found = shown(read(input, None, 4096).remove(0).unwrap());
                assert!(found.starts_with(&format!("{ring}: ")) || ring.contains(' '), "{found}");
            }
            _ => unreachable!("{row}"),
        }
        count += 1;
    }
    assert_eq!(count, 12);
}

/// A sample in which some stretches are replaced by pieces of the grammar.
fn mutants() -> impl Strategy<Value = String> {
    let piece =
        r"(Mod\(|Z\(|GF\(|Zmod\(|PolynomialRing\(|modulus=|[-+*/^(),;'\[\]0-9txéZ \n]){0,2}";
    let edits = prop::collection::vec((any::<Index>(), 0..4usize, piece), 1..3);
    let samples =
        SAMPLES.iter().map(|sample| sample.0).chain(["Z(2),Z(3)\n1,2\n3,4", "[1 2; 3 4]"]);
    (select(Vec::from_iter(samples)), edits).prop_map(|(sample, edits)| {
        let mut text = Vec::from_iter(sample.chars());
        for (at, length, piece) in edits {
            let at = at.index(text.len());
            text.splice(at..text.len().min(at + length), piece.chars());
        }
        String::from_iter(text)
    })
}

proptest! {
    #![proptest_config(Config { cases: 5000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_mutant_is_refused_or_reads_the_same_in_its_ring_by_name(input in mutants()) {
        let plain = items(whole(input.as_bytes())).remove(0);
        match read(&input, None, 7).remove(0) {
            Err(_) => prop_assert!(plain.is_err()),
            Ok(Entries::InRing(ring, a)) => {
                prop_assert!(plain.is_err());
                let named = ring.to_string().parse().unwrap();
                // The named ring may take more of a table's words for entries.
                if let Ok(Entries::InRing(_, b)) = read(&input, Some(&named), 4096).remove(0) {
                    prop_assert_eq!(a, b);
                }
            }
            Ok(numbers) => prop_assert_eq!(plain, Ok(shown(numbers))),
        }
    }
}
