//! Fractions, against arithmetic in machine words.

use leverrier::{Integer, Rational};

fn fraction(numerator: i64, denominator: i64) -> Rational {
    Rational::new(numerator.into(), denominator.into()).unwrap()
}

#[test]
fn fractions_are_in_lowest_terms_with_a_positive_denominator() {
    for (a, b, text) in [(6, -4, "-3/2"), (-6, -4, "3/2"), (0, -7, "0"), (8, 2, "4"), (5, -1, "-5")]
    {
        assert_eq!(fraction(a, b).to_string(), text);
    }
    assert!(Rational::new(Integer::ONE, Integer::ZERO).is_err());
}

#[test]
fn operators_agree_with_cross_multiplication() {
    let pairs = || (-4..=4).flat_map(|a| (1..=6).map(move |b| (a, b)));
    for ((a, b), (c, d)) in pairs().flat_map(|x| pairs().map(move |y| (x, y))) {
        let (x, y) = (fraction(a, b), fraction(c, d));
        assert_eq!(&x + &y, fraction(a * d + c * b, b * d));
        assert_eq!(&x - &y, fraction(a * d - c * b, b * d));
        assert_eq!(-&x * &y, fraction(-a * c, b * d));
        assert_eq!(x.cmp(&y), (a * d).cmp(&(c * b)));
        if c != 0 {
            assert_eq!(x / y, fraction(a * d, b * c));
        }
    }
}

#[test]
fn decimals_are_exact() {
    for digits in -1300..1300 {
        for places in 0..5 {
            let value: Rational = format!("{digits}e-{places}").parse().unwrap();
            assert_eq!(value, fraction(digits, 10i64.pow(places)));
        }
    }
    let spellings = [
        ("0.1", "1/10"),
        ("-.250", "-1/4"),
        ("+12.", "12"),
        ("1.25E+1", "25/2"),
        ("1.5*^3", "1500"),
        ("-0.0", "0"),
        ("3 / -6", "-1/2"),
        ("9007199254740993.0", "9007199254740993"),
    ];
    for (text, value) in spellings {
        assert_eq!(text.parse::<Rational>().unwrap().to_string(), value);
    }
}

#[test]
fn what_is_no_number_is_refused() {
    let malformed = ["", ".", "-", "e5", "1e", "1e+", "1.2.3", "--1", "1_0", "1 2", "1/2/3", "nan"];
    for text in malformed.into_iter().chain(["1/0", "0x10", "1e100001", "1e-99999999999999999999"])
    {
        assert!(text.parse::<Rational>().is_err(), "{text}");
    }
}
