//! The command on many matrices.

use std::io::Write;

use leverrier::io::{GraphMatrix, Numbers, Reader};
use leverrier::{Job, Solver};

use crate::command::command;
use crate::oracle::{self, Seeded};

/// The status, the output and the messages, for input and output of any length.
fn run(arguments: &str, input: &str) -> (i32, String, String) {
    let mut child = command(arguments).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command stops reading at a bad line.
        scope.spawn(move || _ = pipe.write_all(input.as_bytes()));
        child.wait_with_output().unwrap()
    });
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

/// Lines of graph6 with random edges.
fn graphs(random: &mut Seeded, n: usize, count: usize) -> String {
    let digits = (n * (n - 1) / 2).div_ceil(6);
    let line = |_| {
        let digit = |k| char::from(63 + if k == 0 { n } else { random.below(64) } as u8);
        (0..=digits).map(digit).chain(['\n']).collect::<String>()
    };
    (0..count).map(line).collect()
}

#[test]
fn a_stream_of_graphs_has_the_polynomials_of_the_oracle_in_order() {
    let mut random = Seeded(1);
    let runs = [(7, 1500), (3, 40), (9, 1), (8, 30), (10, 9), (11, 9), (26, 9), (7, 20)];
    let input = runs.map(|(n, count)| graphs(&mut random, n, count)).join("# next\r\n\n");
    let line = |item: Result<leverrier::io::Item, _>| {
        let Numbers::Words(a) = item.unwrap().matrix else { panic!("a graph has small entries") };
        let coefficients = oracle::charpoly(&a.map(|&x| x.into()));
        coefficients.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ") + "\n"
    };
    let reader = Reader::new(input.as_bytes()).graph_matrix(GraphMatrix::Laplacian);
    let expected: String = reader.map(line).collect();
    for threads in [1, 2] {
        let arguments = format!("charpoly --to plain --graph-matrix laplacian --threads {threads}");
        assert!(run(&arguments, &input) == (0, expected.clone(), String::new()));
    }
}

#[test]
fn batches_print_what_single_calls_print() {
    let (mut random, mut input) = (Seeded(2), String::new());
    for k in 0..90 {
        let bits = if k % 13 == 5 { 60 + k / 4 } else { 1 + k % 9 };
        input += &format!("{}\n", random.matrix([3, 5, 1, 0, 2][k / 20], bits));
    }
    input += "[1/2, 1; 0, 3]\n[1, 2; 3, 4]\n";
    for job in ["charpoly", "det", "adj", "all"] {
        for format in ["pari", "plain", "json"] {
            let (status, expected, _) = run(&format!("{job} --to {format} --verify"), &input);
            let found = run(&format!("{job} --to {format}"), &input);
            assert_eq!((status, found), (0, (0, expected, String::new())), "{job} {format}");
        }
    }
}

#[test]
fn a_bad_line_deep_in_a_stream_comes_after_all_results_before_it() {
    let good = graphs(&mut Seeded(3), 6, 20_000);
    for threads in [1, 2] {
        let (status, output, message) =
            run(&format!("det --threads {threads}"), &format!("{good}E?\n{good}"));
        assert_eq!((status, output.lines().count()), (1, 20_000));
        assert!(message.starts_with("error: standard input, line 20001: "), "{message}");
    }
}

#[test]
fn a_closed_pipe_ends_the_command_while_its_input_stays_open() {
    for threads in [1, 2] {
        let mut child = command(&format!("det --threads {threads}")).spawn().unwrap();
        drop(child.stdout.take());
        let mut pipe = child.stdin.take().unwrap();
        pipe.write_all(b"A_\nA_\n").unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
    }
}

#[test]
fn graph6_is_the_upper_triangle_column_by_column_at_every_size() {
    for n in 2..=13 {
        let (line, mut a) = (graphs(&mut Seeded(n as u64), n, 1).into_bytes(), Vec::new());
        assert_eq!(GraphMatrix::Adjacency.decode(&line, &mut a), Ok(n));
        let bit = |k: usize| i64::from((line[1 + k / 6] - 63) >> (5 - k % 6) & 1);
        let edge = |i: usize, j: usize| if i < j { bit(j * (j - 1) / 2 + i) } else { 0 };
        assert!((0..n * n).all(|k| a[k] == edge(k / n, k % n) + edge(k % n, k / n)), "{n}");
    }
}

/// The value of a key in the line of `--stats`.
fn stat<'a>(line: &'a str, key: &str) -> &'a str {
    let (_, rest) = line.split_once(&format!("\"{key}\":")).unwrap();
    rest.split([',', '}']).next().unwrap().trim_matches('"')
}

#[test]
fn stats_describe_the_run_that_takes_place_without_them() {
    let mut random = Seeded(4);
    let long: String = (0..20).map(|_| format!("{}\n", random.matrix(20, 30))).collect();
    for input in [graphs(&mut random, 9, 5000), graphs(&mut random, 16, 64), long] {
        let words = |item: Result<leverrier::io::Item, _>| match item.unwrap().matrix {
            Numbers::Words(a) => a,
            _ => panic!("the entries are short"),
        };
        let matrices: Vec<_> = Reader::new(input.as_bytes()).map(words).collect();
        let batch = Solver::new().threads(1).solve_each(Job::Charpoly, &matrices);
        let batch: Vec<_> = batch.into_iter().map(|outcome| outcome.unwrap().stats).collect();
        for threads in [1, 2] {
            let (_, expected, _) = run(&format!("charpoly --threads {threads}"), &input);
            let (status, output, line) =
                run(&format!("charpoly --threads {threads} --stats"), &input);
            assert!(status == 0 && output == expected && line.lines().count() == 1, "{line}");
            assert!(stat(&line, "seconds").parse::<f64>().unwrap() > 0.0);
            assert!(
                batch.iter().any(|stats| stats.algorithm == stat(&line, "algorithm")),
                "{line}"
            );
            assert_eq!(stat(&line, "isa"), batch[0].isa);
            if matrices[0].n() == 20 {
                let primes: usize = batch.iter().map(|stats| stats.primes).sum();
                assert!(primes > 0 && stat(&line, "primes") == primes.to_string(), "{line}");
            }
        }
    }
}
