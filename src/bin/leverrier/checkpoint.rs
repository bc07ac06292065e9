//! `--checkpoint`: a job in shards, each kept in a file. `docs/shards.md` describes the folder.
//!
//! Files are only ever created, never changed or removed. One that a kill or a power cut leaves
//! unfinished fails its checksum like any damaged one.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant};

use leverrier::io::{Entries, Numbers};
use leverrier::ring::RingKind;
use leverrier::{Error, Job, Plan, Solver};

use crate::args::Options;
use crate::disk;
use crate::failure::{Failure, shown};
use crate::progress::{self, Even};
use crate::rings;
use crate::solve::{self, Answer};

/// The primes that a thread solves at once, in the time of one.
const GROUP: usize = 8;
/// A shard takes about a sixteenth of the time so far, within these limits.
const SHORTEST: Duration = Duration::from_millis(50);
const LONGEST: Duration = Duration::from_secs(30);
/// A shard this large grows no more, so that its copies stay within `--max-memory`.
const AMPLE_BYTES: usize = 1 << 18;
/// After this many files, a brief job gets none: a million graphs would fill the disk.
const FEW_FILES: usize = 256;
const BRIEF: Duration = Duration::from_millis(10);

pub struct Checkpoint {
    folder: PathBuf,
    threads: usize,
    /// The files by the name of their plan.
    files: RefCell<HashMap<String, Vec<PathBuf>>>,
    count: Cell<usize>,
}

fn cannot(verb: &str, path: &Path, error: &io::Error) -> Error {
    let cause = format!("cannot {verb} the checkpoint {}: {error}", shown(path));
    io::Error::new(error.kind(), cause).into()
}

fn only_integers(but: &str) -> Error {
    Error::NotDivisible(format!("--checkpoint works only over Z, and {but}"))
}

/// The name of the plan, if a file is called `NAME.NUMBER.shard`.
fn plan_of(file: &Path) -> Option<&str> {
    let (name, number) = file.file_name()?.to_str()?.strip_suffix(".shard")?.split_once('.')?;
    number.parse::<u64>().is_ok().then_some(name)
}

impl Checkpoint {
    /// `None` without the flag.
    pub fn open(job: Job, options: &Options) -> Result<Option<Self>, Failure> {
        let Some(folder) = options.checkpoint.as_deref() else { return Ok(None) };
        let refuse = |error: Error| Failure::Message(error.to_string());
        match &options.ring {
            Some(ring) if ring.kind() != RingKind::Integers => {
                return Err(refuse(only_integers(&format!("the ring is {ring}"))));
            }
            Some(_) if job == Job::Inverse => {
                return Err(refuse(only_integers("its inverse is in fractions; leave out --ring")));
            }
            _ => {}
        }
        let list = || {
            disk::create_folder(folder)?;
            fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()
        };
        let (mut files, mut count) = (HashMap::<_, Vec<_>>::new(), 0);
        for path in list().map_err(|error| refuse(cannot("open", folder, &error)))? {
            // Reading a named pipe would wait for ever.
            if let Some(name) = plan_of(&path).filter(|_| path.is_file()) {
                files.entry(name.to_owned()).or_default().push(path);
                count += 1;
            }
        }
        let threads = options.threads.or(thread::available_parallelism().ok());
        let threads = threads.map_or(1, NonZeroUsize::get);
        Ok(Some(Self { folder: folder.into(), threads, files: files.into(), count: count.into() }))
    }

    pub fn solve_entries(
        &self,
        solver: &Solver,
        job: Job,
        entries: &Entries,
    ) -> Result<Answer, Error> {
        match entries {
            Entries::Numbers(numbers) => self.solve(solver, job, numbers),
            Entries::InRing(ring, a) if ring.kind() == RingKind::Integers => {
                self.solve(solver, job, &rings::integers(ring, a))
            }
            Entries::InRing(ring, _) => Err(only_integers(&format!("this matrix is over {ring}"))),
            _ => unreachable!("the library has no other entries"),
        }
    }

    fn solve(&self, solver: &Solver, job: Job, matrix: &Numbers) -> Result<Answer, Error> {
        let mut plan = match matrix {
            Numbers::Words(matrix) => solver.plan(job, matrix)?,
            Numbers::Integers(matrix) => solver.plan(job, matrix)?,
            Numbers::SparseIntegers(matrix) => solver.plan(job, matrix)?,
            _ => return Err(only_integers("this matrix has a fraction")),
        };
        let name = plan.name();
        let mut finish = || {
            let skipped = self.resume(&mut plan)?;
            if !plan.missing().is_empty() {
                for cause in skipped {
                    _ = writeln!(io::stderr(), "warning: {cause}; its primes are computed again");
                }
                self.compute(&mut plan)?;
            }
            Ok(())
        };
        let outcome = finish().and_then(|()| plan.combine()).map_err(|error| match error {
            Error::Verification(cause) => {
                let files = shown(&self.folder.join(format!("{name}.*")));
                Error::Verification(format!("{cause}; remove {files} and run again"))
            }
            other => other,
        });
        solve::of_integers(job, outcome?)
    }

    /// Adds the stored shards, and tells why any were of no use.
    fn resume(&self, plan: &mut Plan) -> Result<Vec<String>, Error> {
        let mut skipped = Vec::new();
        for path in self.files.borrow().get(&plan.name()).into_iter().flatten() {
            match fs::read(path).map(|shard| plan.add(&shard)) {
                Ok(Err(Error::Shard { cause, .. })) => {
                    skipped.push(format!("{}: {cause}", shown(path)))
                }
                Ok(added) => added?,
                Err(error) => skipped.push(format!("{}: {error}", shown(path))),
            }
        }
        Ok(skipped)
    }

    fn compute(&self, plan: &mut Plan) -> Result<(), Error> {
        let (start, worker) = (Instant::now(), plan.worker()?);
        let (mut size, mut missing) = (GROUP.saturating_mul(self.threads), plan.missing());
        while !missing.is_empty() {
            let (bar, mut done) = (Even::new("solving", missing.len() as u64), 0);
            while done < missing.len() {
                let (begun, count) = (Instant::now(), size.min(missing.len() - done));
                let shard = progress::in_pieces(|| worker.solve(&missing[done..][..count]))?;
                let is_brief = start.elapsed() <= BRIEF;
                if self.count.get() < FEW_FILES || !is_brief {
                    self.keep(plan.name(), &shard, is_brief)?;
                }
                plan.add(&shard)?;
                let wanted = (start.elapsed() / 16).clamp(SHORTEST, LONGEST);
                if 2 * begun.elapsed() < wanted && shard.len() < AMPLE_BYTES {
                    size = size.saturating_mul(2);
                }
                done += count;
                bar.iter().for_each(|bar| bar.reach(done as u64));
            }
            missing = plan.missing();
        }
        Ok(())
    }

    /// A brief job's shard is sooner computed again than waited for, so it is not synced.
    fn keep(&self, name: String, shard: &[u8], is_brief: bool) -> Result<(), Error> {
        let mut files = self.files.borrow_mut();
        let files = files.entry(name.clone()).or_default();
        for number in files.len().. {
            let path = self.folder.join(format!("{name}.{number}.shard"));
            let write = |mut file: File| {
                file.write_all(shard)?;
                if is_brief {
                    Ok(())
                } else {
                    disk::sync(&file).and_then(|()| disk::sync_name(&path))
                }
            };
            match File::create_new(&path).and_then(write) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => continue,
                written => written.map_err(|error| cannot("write", &path, &error))?,
            }
            files.push(path);
            break;
        }
        self.count.set(self.count.get() + 1);
        Ok(())
    }
}
