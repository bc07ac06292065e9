//! The determinant and the adjugate of a sparse matrix, by elimination in a fill-reducing order.
//! `docs/sparse.md` has the method and its proof.

mod adjugate;
mod choice;
mod det;
mod fronts;
mod primes;
#[cfg(test)]
mod tests;

use super::{Method, Problem, Work, lu};
use crate::modular::sparse_lu::Diagonal;
use crate::multimodular::group::groups;
use crate::types::{Error, Job};

pub(crate) struct SparseElimination;

impl Method for SparseElimination {
    /// With little fill. The true figure is known once the pivots are.
    fn cycles(&self, problem: &Problem) -> f64 {
        let (n, count) = (problem.a.n as f64, problem.a.count() as f64);
        let solves = if problem.job.has_adjugate() { n * (4.0 * count + 30.0 * n) } else { 0.0 };
        let each = 200.0 * n + (100.0 + problem.reduction_cycles()) * count + solves;
        planning_cycles(problem) + groups(problem.bound()) * each
    }

    /// Up to the choice of the pivots. From there on it keeps to the limit by itself.
    fn peak_bytes(&self, problem: &Problem) -> f64 {
        let a = problem.a;
        a.sparse_bytes() + Diagonal::bytes(a.n, a.count()).max(problem.on(1).size().results(23.9))
    }

    fn takes_sparse(&self) -> bool {
        true
    }

    fn is_fallback(&self) -> bool {
        true
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        let work = match problem.job {
            Job::Det => det::prepare(problem),
            _ => adjugate::prepare(problem),
        };
        let dense = problem.on(1).peak_bytes(&lu::Elimination);
        match work {
            Err(Error::Memory { .. })
                if !problem.is_forced() && problem.context.control.admit(dense).is_ok() =>
            {
                Ok(Work::Declined("fills in past the memory limit"))
            }
            work => work,
        }
    }
}

/// About the time up to the first prime.
pub(crate) fn planning_cycles(problem: &Problem) -> f64 {
    2e4 + 1500.0 * problem.a.n as f64 + 400.0 * problem.a.count() as f64
}
