//! The command under limits on its address space, its data and its threads.

use std::fs;
use std::process::{Command, Output};

use crate::command::empty_folder;
use crate::oracle::Seeded;

/// Runs the command after these words of a shell.
fn run(before: &str, arguments: &str) -> Output {
    let line = format!("{before} timeout 300 \"$0\" {arguments}");
    Command::new("sh").args(["-c", &line, env!("CARGO_BIN_EXE_leverrier")]).output().unwrap()
}

/// A job, and its output without limits.
fn job(name: &str, n: usize) -> (String, Vec<u8>) {
    let file = empty_folder(name).join("matrix");
    fs::write(&file, Seeded(1).matrix(n, 4).to_string()).unwrap();
    let job = format!("adj '{}'", file.display());
    let output = run("", &job);
    assert!(output.status.success() && output.stdout.len() > n * n * n);
    (job, output.stdout)
}

#[test]
fn under_ulimit_a_job_is_done_on_fewer_threads_or_refused() {
    let (job, wanted) = job("ulimit", 150);
    for (limit, options, must_solve) in [
        ("-v 32000", "", false),
        ("-v 45000", "--max-memory 1G", false),
        ("-v 100000", "", true),
        ("-v 260000", "--threads 64", true),
        ("-v 700000", "", true),
        ("-d 8000", "", false),
        ("-d 60000", "--threads 64", true),
        ("-d 200000", "", true),
    ] {
        let before = format!("ulimit {limit}; RAYON_NUM_THREADS=64");
        let output = run(&before, &format!("{job} {options}"));
        let message = String::from_utf8_lossy(&output.stderr);
        match output.status.code() {
            Some(0) => assert!(output.stdout == wanted, "{limit}"),
            Some(1) if !must_solve => {
                let names_the_flag = message.contains("1024M");
                assert!(message.contains("of memory") && !names_the_flag, "{limit}: {message}");
            }
            _ => panic!("ulimit {limit}: {}: {message}", output.status),
        }
    }
}

/// Stacks that no address space holds make the system refuse threads, as `ulimit -u` does for any
/// user but root: all of them, or all but a few.
#[test]
fn a_job_is_done_on_the_threads_that_the_system_grants() {
    let (job, wanted) = job("refused-threads", 60);
    for before in
        ["RUST_MIN_STACK=4000000000000000000", "ulimit -v 8000000; RUST_MIN_STACK=2000000000"]
    {
        for options in ["", "--threads 16"] {
            let output =
                run(&format!("{before} RAYON_NUM_THREADS=16"), &format!("{job} {options}"));
            assert!(output.stdout == wanted, "{}", String::from_utf8_lossy(&output.stderr));
        }
    }
}
