//! What `--stats` prints. It is gathered in every run, so the flag cannot change one.

use std::io::{self, Write};
use std::time::Duration;

use leverrier::{Job, MatrixRef, Solver, Stats};

use crate::failure::Failure;

/// The time and the primes of some jobs, and how the longest one ran.
#[derive(Default)]
pub struct Totals {
    time: Duration,
    primes: usize,
    longest: Option<(Duration, Method)>,
}

enum Method {
    Known(Stats),
    /// The first matrices of a batch in machine integers. Such a batch has no `Stats`, so they are
    /// solved again for theirs.
    Sample {
        n: usize,
        count: usize,
        entries: Vec<i64>,
    },
}

impl Totals {
    /// One call of the solver. Of a batch, the matrix with the most primes tells the method.
    pub fn of(time: Duration, stats: impl IntoIterator<Item = Stats>) -> Self {
        let mut primes = 0;
        let stats = stats.into_iter().inspect(|stats| primes += stats.primes);
        let hardest = stats.max_by_key(|stats| stats.primes);
        Self { time, primes, longest: hardest.map(|stats| (time, Method::Known(stats))) }
    }

    /// A batch of n x n matrices that was solved in machine integers.
    pub fn of_words(time: Duration, n: usize, count: usize, entries: &[i64]) -> Self {
        // Sixteen matrices fill the solver's lanes, which take none larger than 32 x 32.
        let count = count.min(if n <= 32 { 16 } else { 1 });
        let sample = Method::Sample { n, count, entries: entries[..count * n * n].to_vec() };
        Self { time, primes: 0, longest: Some((time, sample)) }
    }

    pub fn add(&mut self, other: Self) {
        let longest = |totals: &Self| totals.longest.as_ref().map(|(time, _)| *time);
        self.time += other.time;
        self.primes += other.primes;
        if longest(&other) > longest(self) {
            self.longest = other.longest;
        }
    }

    pub fn print(self, solver: &Solver, job: Job) -> Result<(), Failure> {
        let Stats { algorithm, isa, threads, .. } = match self.longest {
            None => return Ok(()),
            Some((_, Method::Known(stats))) => stats,
            Some((_, Method::Sample { n, count, entries })) => {
                let matrix = |i| {
                    MatrixRef::row_major(n, &entries[i * n * n..][..n * n]).expect("n² entries")
                };
                let first = solver.solve_each(job, (0..count).map(matrix)).swap_remove(0);
                first.map_err(|error| Failure::at("--stats", error))?.stats
            }
        };
        let (seconds, primes) = (self.time.as_secs_f64(), self.primes);
        writeln!(
            io::stderr(),
            r#"{{"seconds":{seconds:.9},"algorithm":"{algorithm}","isa":"{isa}","primes":{primes},"threads":{threads}}}"#
        )
        .map_err(|error| Failure::at("cannot write standard error", error))
    }
}
