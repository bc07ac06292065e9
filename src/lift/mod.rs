//! Other rings brought down to primes. `docs/lifts.md` has the methods and their proofs.

mod balls;
mod cleared;
mod evaluation;
mod exact;
pub(crate) mod finite;
mod fractions;
mod kronecker;
mod magnitude;
pub(crate) mod memory;
pub(crate) mod segments;
mod short;
pub(crate) mod sparse;
#[cfg(test)]
mod tests;
mod tower;
mod word;

use exact::Exact;
use tower::Tower;

use crate::engines::Options;
use crate::ring::description::{Base, Description, Neutral};
use crate::runtime::Context;
use crate::types::{Algorithm, Error, Job, Matrix, Outcome, Stats};

/// The results of a job over a described ring, or `None` if no fast way applies. A forced
/// algorithm other than Preparata-Sarwate takes only the ways through Z.
///
/// [`Job::Inverse`] gives the determinant and the adjugate, whether or not the former is a unit.
pub(crate) fn solve(
    context: Context,
    ring: &Description,
    options: Options,
    job: Job,
    a: &Matrix<Neutral>,
) -> Result<Option<Outcome<Neutral>>, Error> {
    let (modulus, variables) = match ring {
        _ if a.n() == 0 => return Ok(None),
        Description::Balls { digits, .. } => {
            return balls::solve(context, *digits, options, job, a);
        }
        Description::Exact { base: Base::Modulo(m), variables } => (Some(&m.0), variables),
        Description::Exact { variables, .. } => (None, variables),
    };
    let mut fractions = match modulus.and_then(|m| u64::try_from(m).ok()) {
        Some(m) if variables.is_empty() => word::solve(context, m, options, job, a)?,
        _ => None,
    };
    // A forced algorithm must not divide in Z by what the ring itself cannot divide by.
    if fractions.is_none() && (modulus.is_none() || options.algorithm == Algorithm::Auto) {
        fractions =
            Exact { context, options, job, modulus, variables, may_decline: true }.solve(a)?;
    }
    let Some(fractions) = fractions else { return Ok(None) };
    let tower = Tower::new(modulus, variables);
    fractions.outcome(context, |place| tower.element(context, &fractions, place)).map(Some)
}

/// The record of a job that ran modulo primes here, and not as a job over Z.
fn stats(context: Context, options: Options, job: Job, primes: usize) -> Stats {
    let algorithm = match options.algorithm {
        Algorithm::Auto if job.has_charpoly() => Algorithm::Hessenberg,
        Algorithm::Auto => Algorithm::Lu,
        forced => forced,
    };
    let algorithm = algorithm.name();
    Stats { algorithm, isa: context.kernels.name(), primes, threads: context.threads }
}
