//! `--checkpoint`, run as its users run it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use leverrier::Matrix;
use leverrier_kernels::Kernels;

use crate::command::empty_folder;
use crate::oracle::Seeded;

/// A folder with an input, and its checkpoint.
struct Job(PathBuf);

impl Job {
    fn new(name: &str, input: impl ToString) -> Self {
        let folder = empty_folder(name);
        fs::write(folder.join("input"), input.to_string()).unwrap();
        fs::create_dir(folder.join("kept")).unwrap();
        Self(folder)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_leverrier"));
        command.current_dir(&self.0).args(arguments.split(' ')).arg("input");
        command
    }

    fn resumed(&self, arguments: &str) -> Command {
        self.command(&format!("{arguments} --checkpoint kept"))
    }

    /// Checks the results against a run without a checkpoint, and returns the warnings.
    fn assert_resumes(&self, arguments: &str) -> String {
        let plain = self.command(arguments).output().unwrap();
        let resumed = self.resumed(arguments).output().unwrap();
        let warnings = String::from_utf8(resumed.stderr).unwrap();
        assert!(plain.status.success() && resumed.status.success(), "{arguments}: {warnings}");
        assert!(plain.stdout == resumed.stdout, "{arguments}");
        warnings
    }

    fn files(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        let paths = fs::read_dir(self.0.join("kept")).unwrap().map(|entry| entry.unwrap().path());
        paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect()
    }
}

#[test]
fn every_job_on_several_matrices_is_kept_and_not_computed_twice() {
    let random = &mut Seeded(1);
    let (a, b) = (random.matrix(5, 200), random.matrix(2, 9));
    let job = Job::new("checkpoint-jobs", format!("{a}\n{b}\n{a}\n"));
    let jobs = ["charpoly", "det --ring Z", "adj --threads 1", "inv", "all --verify"];
    let run = || jobs.iter().for_each(|arguments| assert_eq!(job.assert_resumes(arguments), ""));
    run();
    let files = job.files();
    assert!(files.len() >= 10);
    run();
    assert!(job.files() == files);
}

#[test]
fn a_job_that_is_killed_again_and_again_ends_with_the_same_result() {
    let job = Job::new("checkpoint-kill", Seeded(2).matrix(40, 1500));
    let mut unfinished = 0;
    for delay in [0, 1, 3, 9] {
        let before = job.files().len();
        let mut child = job.resumed("charpoly --threads 1").stdout(Stdio::null()).spawn().unwrap();
        while job.files().len() == before && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        std::thread::sleep(Duration::from_millis(delay));
        child.kill().unwrap();
        unfinished += usize::from(!child.wait().unwrap().success());
    }
    assert!(unfinished > 0);
    job.assert_resumes("charpoly");
}

#[test]
fn a_damaged_file_is_computed_again_and_no_file_is_touched() {
    let job = Job::new("checkpoint-damage", Seeded(3).matrix(4, 2000));
    job.assert_resumes("det");
    let foreign = job.files();
    job.assert_resumes("adj --threads 1");
    let own = job.files().into_iter().filter(|(path, _)| !foreign.contains_key(path));
    let own: Vec<_> = own.collect();
    let mut flipped = own[0].1.clone();
    flipped[200] ^= 1;
    let damaged = [&flipped[..], &own[1].1[..99], b"", foreign.values().next().unwrap()];
    assert!(own.len() >= damaged.len());
    own.iter().zip(damaged).for_each(|((path, _), bytes)| fs::write(path, bytes).unwrap());
    fs::write(job.0.join("kept/notes.1.shard"), "mine").unwrap();

    let before = job.files();
    assert_eq!(job.assert_resumes("adj").matches("computed again").count(), damaged.len());
    let after = job.files();
    assert!(before.iter().all(|(path, bytes)| after[path] == *bytes));
    assert_eq!(job.assert_resumes("adj"), "");
}

#[test]
fn shards_from_every_instruction_set_and_engine_are_the_same_bytes_and_combine() {
    let job = Job::new("checkpoint-isa", Seeded(4).matrix(12, 150));
    let mut firsts = Vec::new();
    for kernels in Kernels::available() {
        let mut command = job.resumed("all --threads 1");
        assert!(command.env("LEVERRIER_ISA", kernels.name()).output().unwrap().status.success());
        let files = job.files();
        files.keys().for_each(|path| fs::remove_file(path).unwrap());
        firsts.push(files.into_iter().next().unwrap());
    }
    assert!(firsts.iter().all(|first| *first == firsts[0]));
    fs::write(&firsts[0].0, &firsts[0].1).unwrap();
    assert_eq!(job.assert_resumes("all --algorithm preparata-sarwate"), "");
}

/// The sample was written from the documentation by other means, with primes of every width. It
/// must never change.
#[test]
fn the_stored_sample_of_version_1_gives_its_results() {
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples/version-1.shard");
    let a = Matrix::from_vec(2, vec![2, -1i128 << 70, 7, 0]).unwrap();
    let name = leverrier::Solver::new().plan(leverrier::Job::All, &a).unwrap().name();
    let job = Job::new("checkpoint-sample", a);
    fs::copy(sample, job.0.join(format!("kept/{name}.0.shard"))).unwrap();
    assert_eq!(job.assert_resumes("all"), "");
    assert_eq!(job.files().len(), 1, "nothing is computed");
}

#[test]
fn a_stream_of_small_matrices_leaves_few_files() {
    let input: String = (0..2000).map(|k| format!("[{k}, 1; 2, 3]\n")).collect();
    let job = Job::new("checkpoint-stream", input);
    job.assert_resumes("det");
    assert!((256..1000).contains(&job.files().len()));
}

#[test]
fn what_cannot_be_kept_is_refused() {
    let job = Job::new("checkpoint-refusals", "[1, 2; 3, 4]\n[1, 2; 3, 1/2]");
    for (arguments, cause) in [
        ("det --checkpoint kept", "line 2: --checkpoint works only over Z"),
        ("det --checkpoint kept --ring Z/7", "the ring is Z/7"),
        ("det --checkpoint kept --direct", "makes no shards"),
        ("det --checkpoint kept --algorithm bareiss", "bareiss cannot be forced"),
        ("det --checkpoint input", "cannot open the checkpoint input"),
    ] {
        let output = job.command(arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(1) && message.contains(cause), "{message}");
    }
}

#[test]
fn a_named_ring_reads_the_same_entries_with_a_checkpoint() {
    Job::new("checkpoint-ring", "[2, -2^70; 7, 0]").assert_resumes("all --ring (Z)");
}
