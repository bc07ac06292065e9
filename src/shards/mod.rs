//! A job over Z in pieces that can be stored, and solved anywhere. `docs/shards.md` has the format.

mod digest;
mod format;
mod residues;
mod worker;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use dashu_int::UBig;
use format::{Contents, Subject};
use leverrier_kernels::lanes::LANES;
pub use worker::Worker;

use crate::engines::{Options, Problem, is_large};
use crate::multimodular::bound::Bounds;
use crate::multimodular::primes::{self, Primes};
use crate::multimodular::{Input, Residues, crt};
use crate::runtime::Context;
use crate::solver::{Solver, sparse_input};
use crate::types::{Algorithm, AsMatrix, Entry, Error, Form, Integer, Job, Outcome, Stats};

/// The primes exceed the proof's needs by this many bits, so that a wrong residue under a right
/// checksum throws its result past the bound.
const SPARE_BITS: f64 = 32.0;

/// A job on an integer matrix that is put together from *shards*: its results modulo some primes.
///
/// A shard is a string of bytes that names its matrix, job and primes, and has a checksum. Shards
/// combine whichever machine, options or release made them, in any order.
///
/// ```
/// use leverrier::{Job, Matrix, Solver};
/// let a = Matrix::from_rows(vec![vec![2, 1], vec![7, 3]])?;
/// let mut plan = Solver::new().plan(Job::Det, &a)?;
/// // Another machine would make its own plan of the same job, and a worker from that.
/// let worker = plan.worker()?;
/// while !plan.missing().is_empty() {
///     for primes in plan.missing().chunks(8) {
///         plan.add(&worker.solve(primes)?)?;
///     }
/// }
/// assert_eq!(plan.combine()?.det, Some((-1).into()));
/// # Ok::<(), leverrier::Error>(())
/// ```
pub struct Plan {
    solver: Solver,
    a: Input,
    bounds: Bounds,
    subject: Subject,
    /// In the order of their arrival, and the place there of each prime.
    solved: Vec<Residues>,
    places: BTreeMap<u64, usize>,
    declined: BTreeSet<u64>,
}

impl Solver {
    /// Plans a job that is to be done in shards. This takes one pass over the matrix.
    ///
    /// # Errors
    /// [`Error::Option`] if the solver is [`direct`](Self::direct), and [`Error::NotApplicable`] if
    /// it forces another algorithm than [`Algorithm::PreparataSarwate`].
    pub fn plan<'a, T: Entry + 'a>(
        &self,
        job: Job,
        a: impl AsMatrix<'a, T>,
    ) -> Result<Plan, Error> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        let Options { algorithm, direct, .. } = self.options();
        if direct {
            return Err(Error::Option("--direct uses no primes, so it makes no shards".into()));
        }
        if !matches!(algorithm, Algorithm::Auto | Algorithm::PreparataSarwate) {
            return Err(
                algorithm.not_applicable("cannot be forced on a job in shards", Algorithm::Auto)
            );
        }
        let a = match a.form() {
            Form::Dense(a) => self.input(job, a)?,
            Form::Sparse(a) => sparse_input(a),
        };
        let (bounds, subject) = (Bounds::new(&a), Subject::new(job, &a));
        let (solved, places, declined) = Default::default();
        Ok(Plan { solver: self.clone(), a, bounds, subject, solved, places, declined })
    }
}

/// No engine fails on a prime above this for its size alone: some pad the matrix by up to 255 rows.
fn least_prime(n: usize) -> u64 {
    (n as u64 + 256).max(1 << 13)
}

/// The bound for which primes leave just [`SPARE_BITS`] over results within 2^`bound`.
fn with_spare(bound: f64) -> f64 {
    bound.max(0.0) + SPARE_BITS - crt::MARGIN
}

/// The first residues whose primes suffice.
fn enough(solved: &[Residues], bound: f64) -> Option<&[Residues]> {
    Some(&solved[..primes::enough(with_spare(bound), [], solved.iter(), |r| r.prime, 1)?.len()])
}

/// Refuses what [`enough`] residues gave, if one of them must have been wrong.
fn check_within(values: &[Integer], bound: f64) -> Result<(), Error> {
    if values.iter().any(|x| x.bits() as f64 > bound.max(0.0) + 2.0) {
        let cause = "the shards do not fit together: a machine that made one is faulty";
        return Err(Error::Verification(cause.into()));
    }
    Ok(())
}

impl Plan {
    /// The job and the SHA-256 hash of the matrix, as in `det-3f…`: the same everywhere, and fit
    /// for a file name.
    pub fn name(&self) -> String {
        self.subject.name()
    }

    /// Primes whose shards would complete the job; none once it can be combined.
    ///
    /// A worker may decline a prime, so ask again after adding their shards. Eight primes take as
    /// long as one.
    pub fn missing(&self) -> Vec<u64> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        let bits = if self.solver.options().algorithm == Algorithm::Auto { 24 } else { 23 };
        let is_new = |p: &u64| !self.places.contains_key(p) && !self.declined.contains(p);
        let fresh = Primes { bits, above: least_prime(self.a.n) }.iter().filter(is_new);
        primes::enough(with_spare(self.bound()), self.places.keys().copied(), fresh, |&p| p, LANES)
            .expect("the primes do not end")
    }

    /// Does the work that all primes share, which for some jobs is most of it.
    ///
    /// # Errors
    /// Those of [`Solver::solve`].
    pub fn worker(&self) -> Result<Worker, Error> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        self.enter(|context| Worker::new(self, self.problem(context)))
    }

    /// Takes in a shard. A prime that is there already does no harm.
    ///
    /// # Errors
    /// [`Error::Shard`] if it is damaged or belongs to another job, [`Error::Verification`] if it
    /// contradicts an earlier one, and [`Error::Memory`] if all shards and the results will not fit
    /// here. The plan then stays as it was.
    pub fn add(&mut self, shard: &[u8]) -> Result<(), Error> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        if self.solved.is_empty() {
            let admit = |context: Context| {
                context
                    .control
                    .admit(2.0 * self.a.bytes + self.problem(context).size().results(23.9))
            };
            self.solver.enter(false, admit)?;
        }
        let Contents { solved, declined } = self.subject.read(shard)?;
        let differs = |new: &&Residues| {
            self.places.get(&new.prime).is_some_and(|&at| self.solved[at] != **new)
        };
        if let Some(Residues { prime, .. }) = solved.iter().find(differs) {
            return Err(Error::Verification(format!(
                "two shards disagree modulo {prime}: the machine that made one of them is faulty"
            )));
        }
        for residues in solved {
            if *self.places.entry(residues.prime).or_insert(self.solved.len()) == self.solved.len()
            {
                self.solved.push(residues);
            }
        }
        self.declined.extend(declined);
        Ok(())
    }

    /// The results. Their [`Stats`](crate::Stats) give the algorithm as `shards`.
    ///
    /// # Errors
    /// [`Error::Shard`] while primes are [`missing`](Self::missing), [`Error::Verification`] if a
    /// shard was wrong before it got its checksum, and those of [`Solver::solve`].
    pub fn combine(&self) -> Result<Outcome, Error> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        let missing = self.missing().len();
        if missing > 0 {
            let cause = format!("the shards for {missing} more primes are missing");
            return Err(Error::Shard { cause });
        }
        let solved = enough(&self.solved, self.bound()).unwrap_or(&self.solved);
        let Subject { job, n, .. } = self.subject;
        let combine = |context: Context| {
            let values = crt::reconstruct(context, solved, job.values(n), &UBig::ONE)?;
            check_within(&values, self.bound())?;
            let (isa, threads) = (context.kernels.name(), context.threads);
            let stats = Stats { algorithm: "shards", isa, primes: solved.len(), threads };
            Outcome::from_values(job, n, values, stats)
        };
        self.enter(|context| self.solver.verified(context, job, &self.a, combine))
    }

    fn bound(&self) -> f64 {
        self.bounds.of_job(self.subject.job).max(0.0)
    }

    fn problem<'a>(&'a self, context: Context<'a>) -> Problem<'a> {
        let options = Options { in_shards: true, ..self.solver.options() };
        let (engine, job) = (options.algorithm, self.subject.job);
        Problem { context, options, engine, job, a: &self.a, bounds: self.bounds }
    }

    fn enter<T: Send>(
        &self,
        work: impl FnOnce(Context) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        self.solver.enter(is_large(self.a.n, self.bound()), work)
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Plan({}, {} primes solved)", self.name(), self.solved.len())
    }
}
