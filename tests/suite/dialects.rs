//! The text that a named system gets. `bindings/python/tests/test_targets.py` gives it to gp and Sage.

use leverrier::io::{OutputFormat, Report};

use crate::command::run;

fn check(arguments: &str, input: &str, expected: &str) {
    let wanted = (0, format!("{expected}\n"), String::new());
    assert_eq!(run(arguments, input), wanted, "{arguments} of {input}");
}

#[test]
fn without_a_named_system_entries_are_in_plain_notation() {
    check("det --ring real:3", "1/3", "[0.33333+/-5e-6]");
    check("det --ring complex:3", "1.5-2i", "[1.5+/-0]+[-2+/-0]*i");
    check("charpoly --ring Z/7[I]/(I^2+1)", "[I, 1; 2, 3]", "x^2 + (6*I+4)*x + (3*I+5)");
}

#[test]
fn the_table_in_the_manual_holds() {
    let manual = include_str!("../../docs/formats.md");
    for (ring, entry, targets) in [
        ("Z/7", "2", &["gp", "sage", "mathematica"][..]),
        ("GF(7)", "2", &["gp", "sage", "mathematica"]),
        ("GF(4)", "a", &["gp", "mathematica"]),
        ("Z[t]", "t+1", &["gp", "sage", "mathematica"]),
        ("Q[a]/(a^2-2)", "a+1", &["pari", "mathematica"]),
        ("real:3", "1/3", &["gp", "sage", "mathematica"]),
        ("complex:3", "1.5-2i", &["sage", "mathematica"]),
    ] {
        let row = manual.lines().find(|row| row.starts_with(&format!("| `{ring}` |"))).unwrap();
        for target in targets {
            let (_, output, _) = run(&format!("det --ring {ring} --to {target}"), entry);
            assert!(row.contains(&format!("`{}`", output.trim_end())), "{target}: {output}");
        }
    }
}

#[test]
fn mathematica_gets_exact_powers_of_ten_and_intervals() {
    for (ring, entry, expected) in [
        ("real:10", "1e-25", "1*^-25"),
        ("real:10", "-1.2e30", "-12*^29"),
        ("real:10", "-0.0125", "-125*^-4"),
        ("real:10", "1200", "1200"),
        ("real:10", "0", "0"),
        ("real:10", "[+/-1e-9]", "CenteredInterval[0, 11*^-10]"),
        ("complex:10", "[1+/-0.5]-2i", "CenteredInterval[1-2*I, 51*^-2+51*^-2*I]"),
        ("complex:10", "[1+/-2]*i", "CenteredInterval[0+1*I, 21*^-1+21*^-1*I]"),
    ] {
        check(&format!("det --to mathematica --ring {ring}"), &format!("[[{entry}]]"), expected);
    }
    let arguments = "charpoly --to mathematica --ring complex:5";
    check(arguments, "[1e-9, 1; 0, i]", "x^2 + (-1*^-9-1*I)*x + (0+1*^-9*I)");
}

#[test]
fn mathematica_gets_no_variable_that_it_has_a_meaning_for() {
    let arguments = "det --to mathematica --ring Z[E,I,x_1,det,Gamma,R1,α]/(I^2-E)";
    let expected = "E$*I$+x$1+det$+Global`Gamma^2+R1+α (* modulo -E$+I$^2 *)";
    check(arguments, "I^3+x_1+det+Gamma^2+R1+α", expected);
}

#[test]
fn residues_are_read_back_from_every_named_system() {
    for target in ["gp", "sage", "mathematica"] {
        let (_, inverse, _) = run(&format!("inv --ring Z/7 --to {target}"), "[2, 1; 6, 4]");
        check("inv --ring Z/7", &inverse, "[2, 1; 6, 4]");
    }
}

#[test]
fn a_ball_written_for_gp_is_read_back_with_its_radius() {
    for (ring, matrix) in [
        ("real:10", "[[0+/-1e-5], 2; -1e30/7, 0]"),
        ("real:50", "[1e70/3, 2; 5, 1/8]"),
        ("complex:10", "[i/3, 2; 1/7-i/3, 0]"),
        ("real:10", "Mat(1/3)"),
    ] {
        let written = |to| run(&format!("inv --ring {ring} --to {to}"), matrix).1;
        let (status, wanted, _) = run(&format!("adj --ring {ring}"), &written("plain"));
        assert!(status == 0 && written("gp").contains("radius"), "{matrix}");
        check(&format!("adj --ring {ring}"), &written("gp"), wanted.trim_end());
        assert_eq!(run("det", &written("gp")).0, 1, "a ball is no fraction");
    }
}

#[test]
fn a_report_finds_the_ring_from_its_name() {
    let mut text = Vec::new();
    Report::new(1).ring("Z/7").inverse(&[3]).write(OutputFormat::Sage, &mut text).unwrap();
    Report::new(1).ring("dual").inverse(&[3]).write(OutputFormat::Sage, &mut text).unwrap();
    assert_eq!(text, b"matrix(Zmod(7), [[3]])\nmatrix([[3]])\n");
}
