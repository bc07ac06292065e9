//! What turns primes into shards.

use std::collections::BTreeSet;
use std::fmt;

use super::format::{Contents, PRIMES, Subject};
use super::residues::{self, Early};
use super::{Plan, least_prime};
use crate::engines::{Problem, Work, is_large};
use crate::solver::Solver;
use crate::types::Error;
use crate::types::word::is_prime;

/// A job after the work that all its primes share, made by [`Plan::worker`](super::Plan::worker).
///
/// Any number of threads may use it at once.
pub struct Worker {
    solver: Solver,
    subject: Subject,
    is_large: bool,
    work: Work<'static>,
    early: Option<Early>,
}

impl Worker {
    pub(super) fn new(plan: &Plan, problem: Problem) -> Result<Self, Error> {
        let (Problem { context, job, a, .. }, size) = (problem, problem.size());
        // Only under a limit of the caller's is the job taken to keep all its shards here.
        let elsewhere = if problem.options.is_limited { 0.0 } else { size.results(23.9) };
        // A shard is a copy of its residues, made and read once more.
        let shards = 3.0 * 32.0 * size.threads as f64 * size.values();
        let control = context.control.holding(2.0 * size.input + shards - elsewhere);
        let work = Problem { context: context.with(&control), ..problem }.prepare()?.into_owned();
        let early = match &work {
            Work::Primes(prepared) if prepared.bound < problem.bound() && !job.has_adjugate() => {
                Some(Early::new(job.values(a.n), plan.solved.iter().chain(&prepared.solved)))
            }
            _ => None,
        };
        let (solver, is_large) = (plan.solver.without_progress(), is_large(a.n, problem.bound()));
        Ok(Self { solver, subject: plan.subject, is_large, work, early })
    }

    /// The shard for these primes, which are usually some of [`Plan::missing`](super::Plan::missing).
    ///
    /// It marks as declined any prime that does not suit the algorithm and the matrix. It
    /// reports no progress: the count of shards is a better measure.
    ///
    /// # Errors
    /// [`Error::Option`] unless all are distinct primes below 2^62, above 2^13 and above n + 256;
    /// and those of [`Solver::solve`].
    pub fn solve(&self, primes: &[u64]) -> Result<Vec<u8>, Error> {
        let (least, mut open) = (least_prime(self.subject.n), BTreeSet::new());
        for &p in primes {
            if p <= least || p >= PRIMES.end || !is_prime(p) {
                return Err(Error::Option(format!("{p} is not a prime between {least} and 2^62")));
            }
            if !open.insert(p) {
                return Err(Error::Option(format!("the prime {p} is asked for twice")));
            }
        }
        let mut solved =
            self.solver.enter(self.is_large, |context| match (&self.work, &self.early) {
                (Work::Primes(prepared), Some(early)) => early.residues(prepared, context, primes),
                (work, _) => residues::of(work, context, primes),
            })?;
        solved.sort_unstable_by_key(|residues| residues.prime);
        solved.iter().for_each(|residues| _ = open.remove(&residues.prime));
        Ok(self.subject.write(&Contents { solved, declined: open.into_iter().collect() }))
    }
}

impl fmt::Debug for Worker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Worker({})", self.subject.name())
    }
}
