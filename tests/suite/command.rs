//! The command, run as its users run it.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

const MATRIX: &str = "[2, 1; 6, 4]";

pub fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_leverrier"));
    command.args(arguments.split(' '));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The status, the output and the messages.
fn finish(mut child: Child, input: &str) -> (i32, String, String) {
    // The command may refuse its arguments without reading.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

pub fn run(arguments: &str, input: &str) -> (i32, String, String) {
    finish(command(arguments).spawn().unwrap(), input)
}

pub fn empty_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

#[test]
fn the_examples_in_the_manual_print_what_they_show() {
    let mut count = 0;
    for page in ["README.md", "docs/command.md", "docs/rings.md"] {
        let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(page)).unwrap();
        let blocks = text.split("```console").skip(1).filter_map(|rest| rest.split("```").next());
        for example in blocks.flat_map(|block| block.split("$ echo '").skip(1)) {
            let (input, rest) = example.split_once("' | leverrier ").unwrap();
            let (arguments, shown) = rest.split_once('\n').unwrap();
            assert_eq!(run(&arguments.replace('\'', ""), input).1, shown, "{page}: {arguments}");
            count += 1;
        }
    }
    assert!(count >= 7);
}

#[test]
fn each_job_prints_its_result() {
    for (arguments, input, expected) in [
        ("charpoly", MATRIX, "x^2 - 6*x + 2\n"),
        ("det -", MATRIX, "2\n"),
        (
            "adj --threads 1 --algorithm preparata-sarwate --baby-steps 1",
            MATRIX,
            "[4, -1; -6, 2]\n",
        ),
        ("all --to plain", MATRIX, "2 -6 1\n2\n4 -1\n-6 2\n"),
        ("inv", MATRIX, "[2, -1/2; -3, 1]\n"),
        ("det --to json", "0.1 2\n3 1/2", "{\"n\":2,\"ring\":\"Q\",\"det\":\"-119/20\"}\n"),
        ("inv --ring Z/7", MATRIX, "[2, 3; 4, 1]\n"),
        ("det --direct --algorithm bareiss", MATRIX, "2\n"),
        ("charpoly --ring Z[x]", "[x, 1; 2x, 3]", "y^2 + (-x-3)*y + x\n"),
        ("charpoly --ring Z[y,x]", "x", "w - x\n"),
        ("adjugate", MATRIX, "[4, -1; -6, 2]\n"),
        ("inv --to json", "-3", "{\"n\":1,\"ring\":\"Q\",\"inverse\":[[\"-1/3\"]]}\n"),
        ("det --from csv --labels columns", "0,1\n2,1\n6,4", "2\n"),
        ("det --decimal-mark point", "1,234\t0\n0\t1", "1234\n"),
        ("charpoly --graph-matrix laplacian", "A_\nBw\n", "x^2 - 2*x\nx^3 - 6*x^2 + 9*x\n"),
    ] {
        assert_eq!(run(arguments, input), (0, expected.into(), String::new()), "{arguments}");
    }
}

/// The values are PARI's.
#[test]
fn the_sample_matrix_has_its_polynomial() {
    let (_, output, _) = run("charpoly examples/matrix.txt", "");
    assert_eq!(output, "x^4 - 10*x^3 + 25*x^2 + 107*x - 826\n");
}

#[test]
fn a_refusal_has_status_1_and_comes_after_the_results_before_it() {
    let message = "error: standard input, line 2: the matrix is singular, so it has no inverse\n";
    assert_eq!(run("inv", "[[2]]\n[[0]]\n[[3]]"), (1, "Mat(1/2)\n".into(), message.into()));
    let message = "error: standard input, line 2: \"x\" is not a number\n";
    assert_eq!(run("det", "1 2\n3 x"), (1, String::new(), message.into()));
    let (status, _, message) = run("det absent.txt", "");
    assert!(status == 1 && message.starts_with("error: absent.txt: "), "{message}");
}

#[test]
fn wrong_usage_has_status_2() {
    for arguments in
        ["trace", "det --to xml", "det --threads 0", "det --algorithm guess", "det a b"]
    {
        assert_eq!(run(arguments, MATRIX).0, 2, "{arguments}");
    }
}

#[test]
fn stats_are_one_line_for_the_whole_input() {
    let (_, output, stats) = run("det --stats --threads 1", "[[2]] [[3]]");
    assert_eq!((output.as_str(), stats.lines().count()), ("2\n3\n", 1));
    for key in ["seconds", "algorithm", "isa", "primes", "threads"] {
        assert!(stats.contains(&format!("\"{key}\":")), "{stats}");
    }
}

#[test]
fn a_program_that_writes_one_matrix_and_waits_gets_its_answer() {
    for (input, expected) in [(MATRIX, "2"), ("A_\n", "-1")] {
        let mut child = command("det").spawn().unwrap();
        let (sender, answers) = mpsc::channel();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        std::thread::spawn(move || lines.try_for_each(|line| sender.send(line.unwrap())));
        for _ in 0..2 {
            child.stdin.as_ref().unwrap().write_all(input.as_bytes()).unwrap();
            assert_eq!(answers.recv_timeout(Duration::from_secs(60)).unwrap(), expected);
        }
        assert_eq!(finish(child, "").0, 0);
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = command("det").spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(finish(child, MATRIX), (0, String::new(), String::new()));
}

#[test]
fn a_file_is_replaced_only_by_a_whole_result() {
    let folder = empty_folder("replace");
    let run = |arguments, input| {
        finish(command(arguments).current_dir(&folder).spawn().unwrap(), input).0
    };
    let content = || fs::read_to_string(folder.join("a")).unwrap();
    assert_eq!((run("adj -o a", MATRIX), content().as_str()), (0, "[4, -1; -6, 2]\n"));
    // Enough results to reach the disk before the bad line.
    let stream = format!("{}[", "[[1e999]]".repeat(200));
    assert_eq!((run("det -o a", &stream), content().as_str()), (1, "[4, -1; -6, 2]\n"));
    assert_eq!((run("det a -o a", ""), content().as_str()), (0, "2\n"));
    assert_eq!(run("det -o absent/a", MATRIX), 1);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_result_that_cannot_take_the_name_of_the_file_is_kept() {
    let folder = empty_folder("kept");
    let child = command("adj -o a").current_dir(&folder).spawn().unwrap();
    // More than a pipe holds: once it is taken, the command has checked its output.
    child.stdin.as_ref().unwrap().write_all("# remark\n".repeat(1 << 18).as_bytes()).unwrap();
    fs::create_dir(folder.join("a")).unwrap();
    let (status, _, message) = finish(child, MATRIX);
    assert!(status == 1 && message.starts_with("error: cannot replace a: "), "{message}");
    let (_, kept) = message.trim_end().split_once("the whole result is kept in ").unwrap();
    assert_eq!(fs::read_to_string(folder.join(kept)).unwrap(), "[4, -1; -6, 2]\n");
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_link_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = empty_folder("link");
    let file = folder.join("private");
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o600)).unwrap();
    symlink("private", folder.join("link")).unwrap();
    finish(command("det -o link").current_dir(&folder).spawn().unwrap(), MATRIX);
    assert_eq!(fs::read_to_string(&file).unwrap(), "2\n");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o600);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    let (status, _, message) = finish(command("det").stdout(full).spawn().unwrap(), MATRIX);
    assert!(status == 1 && message.contains("cannot write standard output"), "{message}");
}

#[test]
fn help_has_examples_and_completions_have_the_choices() {
    assert!(run("det --help", "").1.contains("Examples:"));
    assert!(run("completions bash", "").1.contains("laplacian"));
}

#[test]
fn a_long_denominator_beside_a_long_column_keeps_the_adjugate_right() {
    for zeros in [5, 40, 90].map(|count| "0".repeat(count)) {
        let (large, small) = (format!("1{zeros}"), format!("1/1{zeros}"));
        for (ring, corner) in [("Q", "1"), ("Q[t]", "t"), ("Q(zeta4)", "z")] {
            for (above, below) in [(&large, &small), (&small, &large)] {
                let input = format!("[{corner}, {above}; {below}, 3*{small}]");
                let wanted = format!("3/{large} -{above}\n-{below} {corner}\n");
                for job in ["all", "adj", "adj --algorithm bareiss"] {
                    let (_, output, _) = run(&format!("{job} --ring {ring} --to plain"), &input);
                    assert!(output.ends_with(&wanted), "{job} of {input} over {ring}: {output}");
                }
            }
        }
    }
}
