use leverrier::io::{OutputFormat, Reader, Report};
use leverrier::{Matrix, Rational};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn written<T: std::fmt::Display>(report: &Report<T>, format: OutputFormat) -> String {
    let mut text = Vec::new();
    report.write(format, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn each_format_has_its_fixed_form() {
    let report = Report::new(2).charpoly(&[-1, -5, 1]).det(&-1).adjugate(&[3, -1, -7, 2]);
    let assigned = |adj| format!("charpol = x^2 - 5*x - 1;\ndet = -1;\nadj = {adj};\n");
    let json = r#"{"n":2,"ring":"Z","charpoly":["-1","-5","1"],"det":"-1","adjugate":[["3","-1"],["-7","2"]]}"#;
    let banner = "%%MatrixMarket matrix array integer general";
    for (format, expected) in [
        (OutputFormat::Pari, assigned("[3, -1; -7, 2]")),
        (OutputFormat::Sage, assigned("matrix(ZZ, [[3, -1], [-7, 2]])")),
        (OutputFormat::Mathematica, assigned("{{3, -1}, {-7, 2}}")),
        (OutputFormat::Plain, "-1 -5 1\n-1\n3 -1\n-7 2\n".into()),
        (OutputFormat::Csv, "-1,-5,1\n-1\n3,-1\n-7,2\n".into()),
        (OutputFormat::Json, format!("{json}\n")),
        (OutputFormat::Mtx, format!("{banner}\n% charpoly -1 -5 1\n% det -1\n2 2\n3\n-7\n-1\n2\n")),
    ] {
        assert_eq!(written(&report, format), expected);
    }
}

#[test]
fn coefficients_with_several_terms_get_parentheses() {
    let report =
        Report::new(5).charpoly(&["-t+1", "-1", "0", "[2+/-1]", "-1/2*t", "1"]).variable("y");
    assert_eq!(
        written(&report, OutputFormat::Pari),
        "y^5 - 1/2*t*y^4 + [2+/-1]*y^3 - y + (-t+1)\n"
    );
    assert_eq!(written(&Report::new(1).charpoly(&[0, 0]), OutputFormat::Pari), "0\n");
    assert!(report.ring("Q[t]").write(OutputFormat::Mtx, &mut Vec::new()).is_err());
}

#[test]
fn json_strings_are_escaped() {
    let text = written(&Report::new(1).ring("\"\n").det(&"a\\b"), OutputFormat::Json);
    assert_eq!(text, "{\"n\":1,\"ring\":\"\\u0022\\u000a\",\"det\":\"a\\u005cb\"}\n");
}

/// Mostly tiny entries, which look most like sizes and labels.
fn matrices() -> impl Strategy<Value = Matrix<Rational>> {
    let entry = prop_oneof![12 => "[0-3]", 2 => "-?[0-9]{1,40}", 1 => "-?[0-9]{1,3}/[1-9]{1,3}"];
    let entry = entry.prop_map(|text| text.parse().unwrap()).boxed();
    (1..5usize).prop_flat_map(move |n| {
        prop::collection::vec(entry.clone(), n * n)
            .prop_map(move |a| Matrix::from_vec(n, a).unwrap())
    })
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn whatever_matrix_is_written_is_read_back(a in matrices()) {
        for &format in OutputFormat::ALL {
            let text = written(&Report::new(a.n()).ring("Q").inverse(a.entries()), format);
            let read: Result<Vec<_>, _> =
                Reader::new(text.as_bytes()).map(|item| Ok(item?.matrix.into_rationals())).collect();
            prop_assert_eq!(read, Ok::<_, leverrier::Error>(vec![a.clone()]), "{}", text);
        }
    }
}

#[test]
fn a_result_of_the_wrong_length_is_refused_before_anything_is_written() {
    for report in [Report::new(2).adjugate(&[1, 2, 3]), Report::new(2).charpoly(&[1, 1])] {
        let mut text = Vec::new();
        let error = report.write(OutputFormat::Json, &mut text).unwrap_err();
        assert_eq!((error.kind(), text.len()), (std::io::ErrorKind::InvalidInput, 0));
    }
}
