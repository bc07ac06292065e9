//! The memory of the whole process, and its interruption.

use std::fs;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use leverrier::Integer;

use crate::command::{command, empty_folder, run};
use crate::long_jobs::noise;

#[test]
fn the_process_stays_below_the_figure_that_it_asks_for() {
    assert_peak_is_below_the_figure("adj", noise(170).to_string());
    assert_peak_is_below_the_figure("inv --ring Q", noise(130).to_string());
    // Over a thousand groups of primes, none of which may leave memory behind.
    let long = noise(12).map(|&x| Integer::from_sign_and_bytes(x < 0, &[(x + 200) as u8; 2500]));
    assert_peak_is_below_the_figure("charpoly --threads 1", long.to_string());
}

fn assert_peak_is_below_the_figure(job: &str, input: String) {
    let file = empty_folder("peak").join("matrix");
    fs::write(&file, &input).unwrap();
    let (status, _, message) = run(&format!("{job} --max-memory 12M"), &input);
    let figure = message.split_once("the job needs ").unwrap().1.split_once('M').unwrap().0;
    assert_eq!(status, 1);

    let mut job = command(&format!("{job} --max-memory {figure}M -o /dev/null"));
    let mut child = job.arg(&file).spawn().unwrap();
    let (status, mut peak) = (format!("/proc/{}/status", child.id()), 0);
    while child.try_wait().unwrap().is_none() {
        let status = fs::read_to_string(&status).unwrap_or_default();
        let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        peak = kilobytes
            .map_or(peak, |text| text.trim_matches(['\t', ' ', 'k', 'B']).parse().unwrap());
        sleep(Duration::from_millis(1));
    }
    assert!(child.wait().unwrap().success());
    assert!(0 < peak && peak < figure.parse::<u64>().unwrap() << 10, "{peak} of {figure}M");
}

#[test]
fn sizes_are_read_as_people_write_them() {
    let status = |size| run(&format!("det --verify --max-memory={size}"), "[1, 2; 3, 4]").0;
    assert_eq!(["200M", "1.5g", "4GiB", "900000000"].map(status), [0; 4]);
    assert_eq!(["", "0", "-1G", "4X", "nan", "M"].map(status), [2; 6]);
}

#[test]
fn a_signal_leaves_the_old_file_and_no_draft() {
    let folder = empty_folder("signal");
    let (target, files) = (folder.join("result"), || fs::read_dir(&folder).unwrap().count());
    fs::write(&target, "old").unwrap();
    let mut child = command("adj -o").arg(&target).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    // More than a pipe holds, so that the command has begun to read.
    input.write_all(format!("{}\n", noise(9)).repeat(1000).as_bytes()).unwrap();
    while files() < 2 {
        input.write_all(b"[1, 2; 3, 4]\n").unwrap();
    }
    Command::new("sh").arg("-c").arg(format!("kill {}", child.id())).status().unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert_eq!((files(), fs::read_to_string(&target).unwrap()), (1, "old".into()));
}

#[test]
fn a_limit_on_the_size_of_files_is_a_failed_write() {
    let folder = empty_folder("file-size");
    fs::write(folder.join("matrix"), noise(40).to_string()).unwrap();
    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        "ulimit -f 8; exec \"$0\" adj matrix -o result",
        env!("CARGO_BIN_EXE_leverrier"),
    ]);
    let output = shell.current_dir(&folder).output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("cannot write result"));
    assert_eq!((output.status.code(), fs::read_dir(&folder).unwrap().count()), (Some(1), 1));
}
