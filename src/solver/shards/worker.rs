//! What turns primes into shards.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::format::{Contents, PRIMES, Subject};
use super::least_prime;
use super::shortcuts::{self, Way};
use crate::modular::scalar::is_prime;
use crate::multimodular::{Residues, Values};
use crate::solver::engines::Task;
use crate::solver::{Algorithm, Solver, select};
use crate::types::{Error, Integer, Job};

/// A job after the work that all its primes share, made by [`Plan::worker`](super::Plan::worker).
///
/// Any number of threads may use it at once.
pub struct Worker {
    solver: Solver,
    subject: Subject,
    is_large: bool,
    /// Their values, one after another, are those of the job.
    ways: Vec<Way>,
}

impl Worker {
    /// `earlier` are the residues that the plan has.
    pub(super) fn new<'r>(
        task: Task,
        subject: Subject,
        earlier: impl Iterator<Item = &'r Residues>,
    ) -> Result<Self, Error> {
        let (Task { solver, a, bounds, .. }, job) = (task, subject.job);
        let bound = bounds.of_job(job);
        task.admit_shards(job)?;
        let ways = match job {
            _ if a.n == 0 => vec![Way::Known(vec![Integer::ONE; job.values(0)])],
            _ if solver.algorithm == Algorithm::PreparataSarwate => {
                vec![task.recurrence(solver.algorithm, job)?.into()]
            }
            Job::Charpoly => vec![shortcuts::charpoly(task)?],
            Job::Det => vec![shortcuts::det(task, earlier)?],
            Job::Adjugate | Job::Inverse => vec![task.prepare(job)?.1.into()],
            Job::All => vec![shortcuts::charpoly(task)?, task.prepare(Job::Adjugate)?.1.into()],
        };
        let mut solver = solver.clone();
        solver.watchers.callback = None;
        Ok(Self { solver, subject, is_large: select::is_large(a.n, bound), ways })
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
        let mut solved = self.solver.enter(self.is_large, |context| {
            let mut solved = self.ways[0].residues(context, primes)?;
            for way in &self.ways[1..] {
                let primes: Vec<u64> = solved.iter().map(|residues| residues.prime).collect();
                solved = join(solved, way.residues(context, &primes)?);
            }
            Ok(solved)
        })?;
        solved.sort_unstable_by_key(|residues| residues.prime);
        solved.iter().for_each(|residues| _ = open.remove(&residues.prime));
        Ok(self.subject.write(&Contents { solved, declined: open.into_iter().collect() }))
    }
}

/// The values of both in turn, for the primes that both have.
fn join(first: Vec<Residues>, second: Vec<Residues>) -> Vec<Residues> {
    let mut second: BTreeMap<_, _> = second.into_iter().map(|r| (r.prime, r.values)).collect();
    let both = |mut residues: Residues| {
        match (&mut residues.values, second.remove(&residues.prime)?) {
            (Values::Narrow(values), Values::Narrow(more)) => values.extend(more),
            (Values::Wide(values), Values::Wide(more)) => values.extend(more),
            _ => unreachable!("the prime decides the type"),
        }
        Some(residues)
    };
    first.into_iter().filter_map(both).collect()
}

impl fmt::Debug for Worker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Worker({})", self.subject.name())
    }
}
