//! A name before a parenthesis: a product, or a call that is refused.

use leverrier::io::Reader;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::ring;

const CALL: &str = "a call or a subscript";

#[test]
fn a_call_is_refused_whether_or_not_the_ring_has_its_name() {
    for (entry, named) in [
        ("E(3)", "E(3)"),
        ("2 - E(3)^2", "E(3)"),
        ("2x(1)", "x(1)"),
        ("x (1)", "x (1)"),
        ("E(2^2)", "E(2^2)"),
        ("m(t)", "m(t)"),
        ("m(-t)", "m(-t)"),
        ("m(2*-t/3)", "m(2*-t/3)"),
        ("m(t^-1)", "m(t^-1)"),
        ("m(1e-3)", "m(1e-3)"),
        ("m(1*^-3)", "m(1*^-3)"),
        ("m((t))", "m((t))"),
        ("m()", "m()"),
        ("x(1, 2)", "x(1, 2)"),
        ("x(t+1, 2)", "x(t+1, 2)"),
        ("t(1 + m(t))", "m(t)"),
        ("(t+1)x(1)", "x(1)"),
        ("i([1+/-2])", "i([1+/-2])"),
        ("sqrt(t+1)", "sqrt("),
    ] {
        for name in ["Q[E,x,Z,m,t]", "Q[t]", "Z/7", "complex:9"] {
            let message = ring(name).parse(entry).unwrap_err().to_string();
            assert!(message.contains(CALL) && message.contains(named), "{message}");
            assert!(!message.contains("lacks"), "{message}");
        }
    }
    let message = "Q[E]/(E(3)+1)".parse::<leverrier::ring::AnyRing>().unwrap_err().to_string();
    assert!(message.contains(CALL), "{message}");
}

#[test]
fn a_name_before_a_sum_is_a_factor() {
    let ring = ring("Q[e,t]");
    for (entry, wanted) in [
        ("t(t+1)", "t^2+t"),
        ("t (−1 + t)", "t^2-t"),
        ("2t(e−3)", "2*e*t-6*t"),
        ("t((t+1)(t-1))", "t^3-t"),
        ("t*(3)", "3*t"),
        ("2(t)(t)", "2*t^2"),
        ("t^(2)(t+1)", "t^3+t^2"),
    ] {
        assert_eq!(ring.format(&ring.parse(entry).unwrap()).unwrap(), wanted, "{entry}");
    }
}

#[test]
fn calls_in_a_table_are_not_dropped_as_labels() {
    let ring = ring("Z[x]");
    for table in [
        "x(1) x(2)\nx(3) x(4)",
        "x(1) x(2)\nx(3) 4",
        "0 x(1) x(2)\nx(1) 1 2\nx(2) 3 4",
        "1 2\nx(1) 4",
        "x(1)",
    ] {
        let first = Reader::new(table.as_bytes()).over(&ring).next().unwrap();
        let message = first.unwrap_err().to_string();
        assert!(message.contains("\"x(") && !message.contains("--ring"), "{message}");
    }
}

#[test]
fn a_residue_is_read_where_its_modulus_is_zero() {
    for (name, entry, wanted) in [
        ("Z/7", "Mod(9, 7)", Some("2")),
        ("Z/7", "-Mod(3, 14)^2", Some("5")),
        ("Z/7[t]/(t^2+1)", "Mod(Mod(1, 7)*t + 8, Mod(t^2+1, 7))", Some("t+1")),
        ("Z/14", "Mod(3, 7)", None),
        ("Z", "Mod(3, 7)", None),
        ("Q[t]", "Mod(t, t^2+1)", None),
        ("Z/7", "Mod(3)", None),
        ("real:9", "Mod(3, 7)", None),
    ] {
        let ring = ring(name);
        let found = ring.parse(entry).ok().map(|x| ring.format(&x).unwrap());
        assert_eq!(found.as_deref(), wanted, "{entry} in {name}");
    }
    assert!(ring("Z/7").parse(&"Mod(".repeat(100_000)).unwrap_err().to_string().contains("limit"));
}

/// A text, the same with every `*` written, whether it holds a sum, and whether it holds a call.
fn expressions() -> impl Strategy<Value = (String, String, bool, bool)> {
    let leaf = "-?(s|t|[1-9]|2e-1)".prop_map(|text| (text.clone(), text, false, false));
    leaf.prop_recursive(5, 20, 2, |inner| {
        let joined = (inner.clone(), "[-+*]", inner.clone()).prop_map(|(a, sign, b)| {
            let join = |a, b| format!("{a}{sign}{b}");
            (join(a.0, b.0), join(a.1, b.1), a.2 || b.2 || sign != "*", a.3 || b.3)
        });
        let enclosed = ("[st2] ?", inner).prop_map(|(before, (text, full, sum, call))| {
            let is_call = !before.starts_with('2') && !sum;
            (format!("{before}({text})"), format!("{before}*({full})"), sum, call || is_call)
        });
        prop_oneof![joined, enclosed]
    })
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn exactly_the_calls_are_refused((text, full, _, has_call) in expressions()) {
        let ring = ring("Q[s,t]");
        match ring.parse(&text) {
            Ok(value) => prop_assert!(!has_call && value == ring.parse(&full).unwrap()),
            Err(error) => prop_assert!(has_call && error.to_string().contains(CALL), "{}", error),
        }
    }

    #[test]
    fn any_text_is_refused_or_reads_back(
        text in r"(Mod\(|t\(|\+/-|\*\^|[tα()()27eE.,^*/+−\[\] -]){1,16}",
    ) {
        let ring = ring("Z/7[t,α]");
        if let Ok(value) = ring.parse(&text) {
            prop_assert_eq!(ring.parse(&ring.format(&value).unwrap()), Ok(value));
        }
    }
}
