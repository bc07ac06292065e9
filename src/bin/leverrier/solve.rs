//! Where a matrix is handed to the solver.

use std::io::{self, Write};
use std::sync::LazyLock;

use leverrier::io::{Entries, Numbers, Report};
use leverrier::ring::AnyRing;
use leverrier::{Error, Integer, Job, Matrix, Outcome, Rational, Solver, Stats};

use crate::args::Options;
use crate::page::Page;
use crate::progress::{self, Even};
use crate::rings;

pub fn solver(options: &Options) -> Solver {
    let mut solver = Solver::new().algorithm(options.algorithm).direct(options.direct);
    if let Some(threads) = options.threads {
        solver = solver.threads(threads.get());
    }
    if let Some(m) = options.baby_steps {
        solver = solver.baby_steps(m.get());
    }
    if let Some(limit) = options.max_memory {
        solver = solver.max_memory(limit.for_job());
    }
    progress::attach(solver.verify(options.verify))
}

/// The results of a job, as they are to be written.
#[allow(clippy::large_enum_variant)] // There is one at a time.
pub enum Answer {
    Integers(Outcome),
    Inverse(Matrix<Rational>, Stats),
    Ring(rings::Answer),
}

pub fn entries(solver: &Solver, job: Job, entries: &mut Entries) -> Result<Answer, Error> {
    match entries {
        Entries::Numbers(numbers) => solve(solver, job, numbers),
        Entries::InRing(ring, a) => rings::solve_reusing(solver, job, ring, a).map(Answer::Ring),
        _ => unreachable!("the library has no other entries"),
    }
}

fn solve(solver: &Solver, job: Job, matrix: &Numbers) -> Result<Answer, Error> {
    let outcome = match matrix {
        Numbers::Words(matrix) => solver.solve(job, matrix)?,
        Numbers::Integers(matrix) => solver.solve(job, matrix)?,
        Numbers::SparseIntegers(matrix) => solver.solve(job, matrix)?,
        Numbers::SparseRationals(matrix) => {
            return rings::solve_sparse_fractions(solver, job, matrix).map(Answer::Ring);
        }
        Numbers::Rationals(a) => return rings::solve_fractions(solver, job, a).map(Answer::Ring),
        other => {
            let fractions = other.clone().into_rationals();
            return rings::solve_fractions(solver, job, &fractions).map(Answer::Ring);
        }
    };
    of_integers(job, outcome)
}

pub fn of_integers(job: Job, outcome: Outcome) -> Result<Answer, Error> {
    match outcome {
        Outcome { det: Some(det), adjugate: Some(adjugate), stats, .. } if job == Job::Inverse => {
            Ok(Answer::Inverse(quotient(adjugate, &det)?, stats))
        }
        _ => Ok(Answer::Integers(outcome)),
    }
}

/// Each fraction takes the place of its numerator, and costs a gcd.
fn quotient(adjugate: Matrix<Integer>, det: &Integer) -> Result<Matrix<Rational>, Error> {
    let (n, entries) = (adjugate.n(), adjugate.into_entries());
    let is_long = entries.len().saturating_mul(det.bits()) > 1 << 20;
    let bar = is_long.then(|| Even::new("reducing", entries.len() as u64)).flatten();
    let quotients = entries.into_iter().zip(1..).map(|(a, done)| {
        bar.iter().for_each(|bar| bar.reach(done));
        Rational::new(a, det.clone())
    });
    Matrix::from_vec(n, quotients.collect::<Result<_, _>>()?)
}

impl Answer {
    pub fn stats(&self) -> Stats {
        match self {
            Self::Integers(Outcome { stats, .. }) | Self::Inverse(_, stats) => *stats,
            Self::Ring(answer) => answer.stats(),
        }
    }

    pub fn write(&self, page: Page<impl Write>) -> io::Result<()> {
        match self {
            Self::Integers(outcome) => {
                static INTEGERS: LazyLock<AnyRing> = LazyLock::new(|| "Z".parse().expect("a ring"));
                let report = page.over(&INTEGERS, outcome.into());
                page.write(&report, outcome.adjugate.as_ref().map_or(&[], Matrix::entries))
            }
            Self::Ring(answer) => answer.write(page),
            Self::Inverse(inverse, _) => {
                let report = Report::new(inverse.n()).ring("Q").inverse(inverse.entries());
                page.write(&report, inverse.entries())
            }
        }
    }
}
