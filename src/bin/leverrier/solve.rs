//! Where a matrix is handed to the solver.

use std::io::{self, Write};

use leverrier::io::{Numbers, OutputFormat, Report};
use leverrier::{Error, Job, Matrix, Outcome, Rational, Solver, Stats};

use crate::args::Options;
use crate::rings;

pub fn solver(options: &Options) -> Solver {
    let mut solver = Solver::new().algorithm(options.algorithm).direct(options.direct);
    if let Some(threads) = options.threads {
        solver = solver.threads(threads.get());
    }
    if let Some(m) = options.baby_steps {
        solver = solver.baby_steps(m.get());
    }
    solver
}

/// The results of a job, as they are to be written.
pub enum Answer {
    Integers(Outcome),
    Inverse(Matrix<Rational>, Stats),
    Ring(rings::Answer),
}

pub fn solve(solver: &Solver, job: Job, matrix: &Numbers) -> Result<Answer, Error> {
    let outcome = match matrix {
        Numbers::Words(matrix) => solver.solve(job, matrix)?,
        Numbers::Integers(matrix) => solver.solve(job, matrix)?,
        other => {
            let fractions = other.clone().into_rationals();
            return rings::solve_fractions(solver, job, fractions).map(Answer::Ring);
        }
    };
    match (job, &outcome.det, &outcome.adjugate) {
        (Job::Inverse, Some(det), Some(adjugate)) => {
            let quotients =
                adjugate.entries().iter().map(|a| Rational::new(a.clone(), det.clone()));
            let inverse = Matrix::from_vec(outcome.n, quotients.collect::<Result<_, _>>()?)?;
            Ok(Answer::Inverse(inverse, outcome.stats))
        }
        _ => Ok(Answer::Integers(outcome)),
    }
}

impl Answer {
    pub fn stats(&self) -> Stats {
        match self {
            Self::Integers(Outcome { stats, .. }) | Self::Inverse(_, stats) => *stats,
            Self::Ring(answer) => answer.stats(),
        }
    }

    pub fn write(&self, format: OutputFormat, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Integers(outcome) => Report::from(outcome).write(format, out),
            Self::Ring(answer) => answer.write(format, out),
            Self::Inverse(inverse, _) => {
                Report::new(inverse.n()).ring("Q").inverse(inverse.entries()).write(format, out)
            }
        }
    }
}
