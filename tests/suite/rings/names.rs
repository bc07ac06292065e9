//! Rings by the names that other systems have for them, and finite fields by their order.

use leverrier::io::{OutputFormat, Report};
use leverrier::ring::{AnyRing, Ring};

use super::ring;

fn value(ring: &AnyRing, entry: &str) -> String {
    ring.format(&ring.parse(entry).unwrap()).unwrap()
}

fn refusal(name: &str) -> String {
    name.parse::<AnyRing>().unwrap_err().to_string()
}

#[test]
fn each_name_means_its_ring_also_as_it_is_displayed() {
    for (names, entry, wanted) in [
        ("ZZ; Integers; Integers(); IntegerRing()", "-28", "-28"),
        ("QQ; Rationals; RationalField()", "2/-4", "-1/2"),
        ("ZZ/26; Z/26Z; ZZ/(26); Zmod(26); Zmod(2*13); Integers(26); ZmodnZ(26)", "-1", "25"),
        ("IntegerModRing(26); Integers mod 26", "-1", "25"),
        ("GF(7); GF(7^1); GF(7, 'a'); F_7; F7; FiniteField(7)", "100/3", "3"),
        ("GF(2^127-1)", "2^128", "2"),
        ("GF(2^8); GF(256); GF(2, 8); GF(2**8); GF(16^2); F_256", "a^8", "a^4+a^3+a^2+1"),
        ("GF(9,w); GF(9, 'w'); GF(3^2, name=\"w\"); GF(9, Variable => w)", "w^2", "w+1"),
        ("GF(9, 'i', modulus=x^2+1); GF(3)[i]/(i^2+1)", "i^2", "2"),
        (
            "QQ['s,t']; QQ[s,t]; PolynomialRing(QQ, 's,t'); PolynomialRing(QQ['s'], 't')",
            "t/2*s",
            "1/2*s*t",
        ),
        ("GF(4)[t]/(t^2+t+w)", "t^4", "t+1"),
        ("GF(4)[a]", "(a+a0)^2", "a0+a^2+1"),
    ] {
        for name in names.split("; ") {
            assert_eq!(value(&ring(name), entry), wanted, "{name}");
            assert_eq!(value(&ring(&ring(name).to_string()), entry), wanted, "{name}");
        }
    }
}

#[test]
fn a_name_that_is_no_field_is_refused_with_the_reason() {
    for (name, reason) in [
        ("GF(12)", "12 elements"),
        ("GF(1)", "prime power"),
        ("GF(0)", "prime power"),
        ("GF(-7)", "prime power"),
        ("GF(6^2)", "6^2 elements"),
        ("GF(7^0)", "prime power"),
        ("GF(2^128+1)", "prime power"),
        ("GF(3825123056546413051)", "prime power"),
        ("GF(2^42)", "write GF(2)[a]/(f), with f of degree 42"),
        ("GF(65537^2)", "needs its polynomial"),
        ("GF(4295098369)", "write GF(65537)[a]/(f), with f of degree 2"),
        ("GF(2^4000000000)", "needs its polynomial"),
        ("GF(3^9999+2)", "limit"),
        ("GF(9, modulus=x^3+2*x+1)", "degree 3, not 2"),
        ("GF(2^571, modulus=x^571+x^10+x^5+x^2+1)", "too large to be tested"),
        ("GF(9, modulus='random')", "not understood"),
        ("GF(3, x^2+1)", "not understood"),
        ("GF(9, v, w)", "not understood"),
        ("GF(9, t)[t]", "twice"),
        ("GF()", "not understood"),
    ] {
        assert!(refusal(name).contains(reason), "{}", refusal(name));
    }
}

#[test]
fn as_many_moduli_are_taken_as_gauss_counts_irreducible_polynomials() {
    for (p, degree, wanted) in [(2u32, 6, 9), (2, 8, 30), (3, 4, 18), (5, 3, 40)] {
        let is_taken = |digits: &u32| {
            let terms = (0..degree).map(|k| format!("+{}*x^{k}", digits / p.pow(k) % p));
            let name = format!("GF({p}^{degree}, modulus=x^{degree}{})", String::from_iter(terms));
            name.parse::<AnyRing>().is_ok()
        };
        assert_eq!((0..p.pow(degree)).filter(is_taken).count(), wanted);
    }
}

/// From Frank Lübeck's table, as the Python package galois has it.
#[test]
fn the_generator_is_a_root_of_conways_polynomial() {
    for (order, polynomial) in [
        ("2^6", "a^6+a^4+a^3+a+1"),
        ("2^16", "a^16+a^5+a^3+a^2+1"),
        ("2^18", "a^18+a^12+a^10+a+1"),
        ("2^24", "a^24+a^16+a^15+a^14+a^13+a^10+a^9+a^7+a^5+a^3+1"),
        ("2^61", "a^61+a^5+a^2+a+1"),
        ("3^6", "a^6+2a^4+a^2+2a+2"),
        ("3^12", "a^12+a^6+a^5+a^4+a^2+2"),
        ("3^20", "a^20+2a^13+a^11+a^10+a^9+a^8+2a^5+2a^4+2a^3+a+2"),
        ("5^8", "a^8+a^4+3a^2+4a+2"),
        ("7^10", "a^10+a^6+a^5+4a^4+a^3+2a^2+3a+3"),
        ("101^2", "a^2+97a+2"),
        ("101^4", "a^4+a^2+78a+2"),
        ("251^3", "a^3+3a+245"),
        ("65521^4", "a^4+20a^2+42121a+17"),
        ("65521^2", "a^2+65518a+17"),
    ] {
        assert_eq!(value(&ring(&format!("GF({order})")), polynomial), "0", "{order}");
    }
}

#[test]
fn gaps_generators_of_subfields_are_roots_of_their_own_polynomials() {
    let field = ring("GF(2^12)");
    for zero in ["Z(4)^2+Z(4)+1", "Z(2^3)^3+Z(8)+Z(2)", "Z(2,4)^4+Z(16)+1", "Z(2^12)-a"] {
        assert_eq!(value(&field, zero), "0", "{zero}");
    }
    assert_eq!(value(&ring("GF(49)"), "Z(7^2)^8"), "3");
    assert_eq!(value(&ring("Z/41"), "Z(41)"), "6");
    for (name, entry) in [("GF(8)", "Z(4)"), ("Z/25", "Z(5)"), ("GF(9,modulus=x^2+1)", "Z(9)")] {
        assert!(ring(name).parse(entry).unwrap_err().to_string().contains("lacks"), "{name}");
    }
}

#[test]
fn the_entries_name_an_unnamed_generator_once() {
    let field = ring("GF(4)[t]").for_entries(["1", "t^2", "t*z2 + 1", "w"]);
    assert_eq!(field.variables(), ["z2", "t"]);
    assert_eq!(field.for_entries(["w"]).variables(), ["z2", "t"]);
    assert!(field.parse("w").unwrap_err().to_string().contains("the generator is \"z2\""));
    assert_eq!(ring("GF(4,v)").for_entries(["w"]).variables(), ["v"]);
    assert_eq!(ring("GF(4)").for_entries(["1e0", "NaN", "Z(4)"]).variables(), ["a"]);
    assert!(ring("GF(7)").for_entries(["w"]).variables().is_empty());

    let mut text = Vec::new();
    Report::new(1).ring("GF(4)").det(&"w").write(OutputFormat::Mathematica, &mut text).unwrap();
    assert_eq!(text, b"w (* modulo 2, w^2+w+1 *)\n");
}

#[test]
fn an_integer_that_may_be_a_bit_pattern_is_refused_with_both_ways_out() {
    let field = ring("GF(27)");
    for (entry, wanted) in [("2", "2"), ("-3", "0"), ("-1", "2"), ("1/2", "2"), ("5a+4", "2*a+1")] {
        assert_eq!(value(&field, entry), wanted);
    }
    for entry in ["3", "-4", "+11", "(11)", "11.0", "1.1e1", "−11", "-0x1b", "0B11", "1e30"] {
        assert!(field.parse(entry).unwrap_err().to_string().contains("bit pattern"), "{entry}");
    }
    let message = field.rational(&11.into()).unwrap_err().to_string();
    assert!(message.contains("write a^2+2;"), "{message}");
    assert_eq!(value(&ring(message.rsplit(' ').next().unwrap()), "11 + a^3"), "a+1");
    assert_eq!(field.integer(&11.into()), field.parse("2").unwrap());
}
