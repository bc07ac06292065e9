//! Every way against the oracle, for every job and on every back end.

mod balls;
mod exact;
mod oracle;

use crate::ring::description::{Description, Neutral};
use crate::runtime::Context;
use crate::types::{Algorithm, Job, Matrix, Outcome, Rational};

const JOBS: [Job; 5] = [Job::Charpoly, Job::Det, Job::Adjugate, Job::Inverse, Job::All];

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn solve(
    context: Context,
    ring: &Description,
    algorithm: Algorithm,
    job: Job,
    a: &Matrix<Neutral>,
) -> Option<Outcome<Neutral>> {
    let options = crate::Solver::new().algorithm(algorithm).options();
    super::solve(context, ring, options, job, a).unwrap()
}

/// The results in the order of [`oracle::all`], of which the job must have just its own.
fn results(job: Job, outcome: Outcome<Neutral>) -> [Option<Vec<Neutral>>; 3] {
    let results = [
        outcome.charpoly.map(|p| p.into_coefficients()),
        outcome.det.map(|det| vec![det]),
        outcome.adjugate.map(Matrix::into_entries),
    ];
    let wanted = [job.has_charpoly(), job.has_det(), job.has_adjugate()];
    assert_eq!(results.each_ref().map(Option::is_some), wanted);
    results
}
