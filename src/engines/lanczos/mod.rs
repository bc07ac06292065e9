//! The characteristic polynomial from products with vectors alone, by Lanczos's process with
//! restarts, at any multiplicity of eigenvalues. `docs/sparse.md` has the proofs.

mod annihilator;
mod bound;
mod estimate;
mod groups;
mod pattern;
mod product;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use groups::{Groups, Rivals};
use pattern::Pattern;
pub(crate) use pattern::deficiency;
use product::Product;

use super::hessenberg::Hessenberg;
use super::preparata_sarwate::PreparataSarwate;
use super::{Method, Problem, Work};
use crate::multimodular::primes::{Primes, WIDE};
use crate::multimodular::reduce::Source;
use crate::multimodular::{PerPrime, Prepared, Residues, Sparse, Values, group};
use crate::runtime::Context;
use crate::types::{Error, Integer, Job};

pub(crate) struct Lanczos;

impl Method for Lanczos {
    fn refusal(&self, problem: &Problem) -> Option<&'static str> {
        u32::try_from(problem.a.count()).is_err().then_some("takes fewer than 2^32 entries")
    }

    fn cycles(&self, problem: &Problem) -> f64 {
        estimate::cycles(problem)
    }

    fn peak_bytes(&self, problem: &Problem) -> f64 {
        estimate::peak_bytes(problem)
    }

    fn takes_sparse(&self) -> bool {
        true
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        let Problem { context, a, .. } = *problem;
        let sparse = a.sparse();
        let pattern = Pattern::new(sparse);
        let Some(product) = Product::new(&pattern) else {
            return Ok(problem.done(vec![Integer::ZERO; a.n], 0));
        };
        let bound = problem.bound().min(bound::coefficients(context.control, &pattern)?);
        drop(pattern);

        let (size, count) = (problem.size(), group::groups(bound));
        let shared = estimate::shared_bytes(problem);
        let room = problem.room(|| shared + size.groups() * 256.0 * size.square());
        let groups = Groups::new(context.control, (sparse, product), count, (room, shared))?;
        let groups = Arc::new(groups);
        let prepared = || {
            let engine = Box::new(Arc::clone(&groups));
            Prepared::new(a, Job::Charpoly, engine, Primes::new(25, a.n), bound)
        };
        let fits =
            |method: &dyn Method| !problem.is_forced() && problem.on(1).peak_bytes(method) <= room;
        // Zeros and repeated eigenvalues make the Hessenberg process cheaper too.
        let dense =
            if fits(&Hessenberg) { 0.6 * Hessenberg.cycles(problem) } else { f64::INFINITY };

        // The first round of primes shows the chains, and so whether a rival is faster.
        let mut rivals = Rivals { dense, annihilator: true };
        loop {
            groups.compete(Some(rivals));
            let (plan, degree) = match (prepared().if_solvable(context)?, groups.compete(None)) {
                (Some(prepared), _) => return Ok(Work::Primes(prepared)),
                // These primes were bad, as only finitely many are.
                (None, None) => return Ok(Work::Primes(prepared())),
                (None, Some(declined)) => declined,
            };
            let (product, refusal) = (&groups.product, groups.refusal(context.control, plan));
            // For lack of memory the annihilator may take longer than the plan, but not for ever.
            let limit = dense.min(plan.cycles * count.max(16.0) * 10.0);
            if !rivals.annihilator || annihilator::cycles(product, degree) > limit {
                return match refusal {
                    Some(error) if dense.is_infinite() && !fits(&PreparataSarwate) => Err(error),
                    _ => Ok(Work::Declined("is slower here than a dense engine")),
                };
            }
            if let Some((g, primes)) = annihilator::solve(context, product, degree)? {
                return Ok(problem.done(product.spread(a.n, g.into_iter()), primes));
            }
            rivals.annihilator = false;
        }
    }
}

/// The polynomial of a matrix with at least one row, modulo at most one group of primes. Those
/// outside 5..2^25 are declined, and so are those at which all attempts break down.
pub(crate) fn residues(
    context: Context,
    a: &Sparse,
    primes: &[u64],
) -> Result<Vec<Residues>, Error> {
    if !primes.iter().all(|p| (5..WIDE).contains(p)) || u32::try_from(a.columns.len()).is_err() {
        return Ok(Vec::new());
    }
    let Some(product) = Product::new(&Pattern::new(a)) else {
        let zeros = |&prime| Residues { prime, values: Values::Narrow(vec![0; a.n]) };
        return Ok(primes.iter().map(zeros).collect());
    };
    let room = context.control.room(256.0 * (a.n as f64).powi(2));
    let groups =
        Arc::new(Groups::new(context.control, (a, product), 1.0, (room, 2.0 * a.bytes()))?);
    let source = Source::new(&groups.product.listed, groups.product.listed.bits());
    groups.solve(context, &source, primes)
}

/// The coefficients c_0..c_(n-1) in `0..p`, unless [`residues`] declines p, as is likely below n/3.
pub(crate) fn modulo(context: Context, a: &Sparse, p: u64) -> Result<Option<Vec<u64>>, Error> {
    let (solved, least) = (residues(context, a, &[p])?, |x: i64| x.rem_euclid(p as i64) as u64);
    Ok(solved.first().map(|residues| residues.values.to_words().into_iter().map(least).collect()))
}
