//! Rings and entries as people write them.

use leverrier::Solver;
use leverrier::ring::AnyRing;

use super::{matrix, ring};

fn printed(name: &str, entry: &str) -> Result<String, String> {
    let ring = ring(name);
    ring.parse(entry).map(|x| ring.format(&x).unwrap()).map_err(|error| error.to_string())
}

#[test]
fn entries_are_read_as_people_write_them_and_read_back() {
    for (name, entry, wanted) in [
        ("Z", "4/2 - 2^70 + 3.0e0", "-1180591620717411303419"),
        ("Q", "−1/2/3 + 2^-1", "1/3"),
        ("Z/26", "-1/3", "17"),
        ("Z/7Z", "0.5", "4"),
        ("Z/10^30", "-1", "999999999999999999999999999999"),
        ("Q[a]", "1/2*a^2 - 3", "1/2*a^2-3"),
        ("Z[t]", "-t**2 + 2t - (t + 1)(t - 1) + 3 t", "-2*t^2+5*t+1"),
        ("Z[t]", "(t - t)^0 - -t^(+1)", "t+1"),
        ("Z[s,t]", "t^2 + s*t - 1 + s^2 + s t^3", "s^2+s*t^3+s*t+t^2-1"),
        ("Z[t][s]", "s^2 + t", "t+s^2"),
        ("Z[x_1, α]", "2x_1*α", "2*x_1*α"),
        ("(Z/4)[t]/(t^2 + 1)", "t^3 - 2", "3*t+2"),
        ("Q[a]/(2a^2 - 1)", "a^2 + 1/a", "2*a+1/2"),
        ("Z/5[a]/(2a^2 - 1)", "a^2", "3"),
        ("Z[a]/(a - 3)", "a", "3"),
        ("Q[a,b]/(b^2 - a, a^2 - 2)", "b^5 + b^3", "a*b+2*b"),
        ("Z[s,t]/(s^2 + 1)", "(s t)^3", "-s*t^3"),
        ("Z[e]/(e^2)", "(1 + 2e)^3 + 2*e-3", "8*e-2"),
        ("Q(zeta20)", "z^-1 + z^1000000", "-z^7+z^5-z^3+z+1"),
        ("Q(zeta3)[t]", "(z t)^2", "-z*t^2-t^2"),
        ("real:5", "-12.50", "-12.5"),
        ("real:5", "1e-200", "1e-200"),
        ("real:5", "[1.25 ± 3e-101]", "[1.25+/-3e-101]"),
        ("real:5", "[+/- 1]", "[0+/-1]"),
        ("complex:5", "1.5-2i", "[1.5+/-0]+[-2+/-0]*i"),
        ("complex:5", "(1+[2+/-0.5]j)*I", "[-2+/-0.5]+[1+/-0]*i"),
    ] {
        assert_eq!(printed(name, entry).as_deref(), Ok(wanted), "{entry} in {name}");
        assert_eq!(printed(name, wanted).as_deref(), Ok(wanted));
    }
    assert_eq!(printed("real:5", "2/3").unwrap(), "[0.6666667+/-4e-8]");
}

#[test]
fn a_bad_entry_is_refused_with_its_cause() {
    for (name, entry, cause) in [
        ("Z[t]", "t + y", "the variable \"y\", which Z[t] lacks"),
        ("Z[s,t]", "st", "the variable \"st\""),
        ("Z", "0.5", "\"0.5\" has a fraction, which Z lacks"),
        ("Z[t]", "t/2", "has a fraction"),
        ("Z/26", "1/2", "divides by 2, which has no inverse in Z/26"),
        ("Z/26", "2/2", "no inverse"),
        ("Q", "1/(1-1)", "divides by zero"),
        ("Q[t]", "t^-1", "divides by a polynomial"),
        ("Q[a]/(a^2-1)", "1/(a+1)", "no inverse"),
        ("Q[e]", "2e-3", "is ambiguous"),
        ("Q[t]", "t^0.5", "cannot be read from \".5\" on"),
        ("Q[t]", "t^t", "not an integer"),
        ("Q[t]", "t^2^3", "cannot be read"),
        ("Q[t]", "t 2", "cannot be read"),
        ("Q[t]", "(t", "ends too early"),
        ("Q", "", "ends too early"),
        ("Q", "1.2.3", "not a number"),
        ("Q", "[1+/-1]", "is a ball"),
        ("real:9", "1+i", "\"i\""),
        ("real:9", "nan", "\"nan\""),
        ("real:9", "[1+/--1]", "negative radius"),
        ("real:9", "1/[1+/-2]", "divides by zero"),
    ] {
        let message = printed(name, entry).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_short_entry_that_stands_for_a_huge_one_meets_a_limit() {
    for (name, entry) in [
        ("Z[t]", "t^999999999"),
        ("Z[t]", "t^10001"),
        ("Z[t]", "(t^101)^101"),
        ("Z[s,t]", "(1+s+t)^5000"),
        ("Z", "(9^999999)^999999"),
        ("Q", "1e999999999"),
        ("Q[a]/(a^2-1e99999)", "a^999999"),
        ("Z[a]/(a^999+1)", "1/(2a+1)"),
        ("complex:9", "(1/3+i/7)^999999"),
        ("Z", &"(".repeat(100_000)),
    ] {
        let message = printed(name, entry).unwrap_err();
        assert!(message.contains("limit") && message.len() < 200, "{message}");
    }
    let fraction = format!("1{0}/3{0}*t+1", "7".repeat(30_000));
    assert!(printed("Q[t]", &fraction).unwrap().ends_with("*t+1"));
    let written_out: Vec<_> = (0..=10_000).rev().map(|k| format!("7*t^{k}")).collect();
    assert_eq!(printed("Z[t]", &written_out.join("+")).unwrap().matches('+').count(), 10_000);
}

#[test]
fn a_bad_ring_is_refused_with_its_cause() {
    let many = format!("Z[{}]", Vec::from_iter((0..65).map(|k| format!("t{k}"))).join(","));
    for (name, cause) in [
        ("R", "rings are written"),
        ("Z[t", "rings are written"),
        ("Z[t]/t", "rings are written"),
        ("real:", "rings are written"),
        ("Z/0", "at least 1"),
        ("Z/-3", "at least 1"),
        ("Z[]", "no name"),
        ("Z[t,2s]", "no name"),
        ("Z[t][t]", "twice"),
        ("Q(zeta5)[z]", "twice"),
        ("Z[t]/(2t^2+1)", "not monic"),
        ("Z/4[t]/(2t^2+1)", "not monic"),
        ("Q[s,t]/(s*t-1)", "not monic"),
        ("Z[t]/(t-t+1)", "constant"),
        ("Z[t]/(5)", "none of its variables"),
        ("Z[t]/(t^2-y)", "\"y\""),
        ("Z[t]/(t^2,t^3)", "two relations"),
        ("real:9[t]", "balls"),
        ("real:0", "limit"),
        ("complex:99999999999999999999999", "limit"),
        ("Q(zeta0)", "limit"),
        ("Q(zeta999999999)", "limit"),
        ("Z[t]/(t^999999999)", "limit"),
        (&many, "limit"),
    ] {
        let message = name.parse::<AnyRing>().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_variable_of_the_polynomial_is_not_one_of_the_ring() {
    use leverrier::ring::RingKind::*;
    for (name, kind, value) in [
        ("(Z)", Integers, Some(-3)),
        ("QQ", Rationals, Some(-3)),
        ("Z/5", IntegersMod, Some(2)),
        ("Z[t]", Polynomials, None),
        ("Q(zeta3)", Quotient, None),
        ("real:5", Balls, None),
    ] {
        let ring = ring(name);
        let found = ring.to_rational(&ring.parse("-3").unwrap());
        assert_eq!((ring.kind(), found), (kind, value.map(Into::into)), "{name}");
    }
}

#[test]
fn a_vandermonde_determinant_is_the_product_of_the_differences() {
    let ring = ring("Z[a,b,c]");
    let a = matrix(&ring, &["1", "a", "a^2", "1", "b", "b^2", "1", "c", "c^2"]);
    assert_eq!(Solver::new().over(&ring).det(&a), ring.parse("(b-a)(c-a)(c-b)"));
}
