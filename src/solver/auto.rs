//! The one loop: it takes the first engine of the ranking that applies, fits and prepares.

use super::ranking::candidates;
use crate::engines::{Method, Problem, Work};
use crate::runtime::{Context, Threads};
use crate::types::{Algorithm, Error, Job, Scope};

/// All engines as one. A forced algorithm is a ranking of one.
pub(super) struct Auto;

/// Each candidate with the problem that it is given, or else the reason for which it refuses.
fn offers<'a>(
    problem: &Problem<'a>,
) -> impl Iterator<Item = Result<(&'static dyn Method, Problem<'a>), &'static str>> {
    candidates(problem).map(|(engine, method)| {
        let by_charpoly = problem.job == Job::Det && engine.scope() == Scope::Charpoly;
        let job = if by_charpoly { Job::Charpoly } else { problem.job };
        let problem = Problem { engine, job, ..*problem };
        method.refusal(&problem).or(engine.refusal(job)).map_or(Ok((method, problem)), Err)
    })
}

impl Method for Auto {
    fn cycles(&self, problem: &Problem) -> f64 {
        let times = offers(problem).flatten().map(|(method, problem)| method.cycles(&problem));
        times.fold(f64::INFINITY, f64::min)
    }

    /// The most that the job takes if it has to give up nothing.
    fn peak_bytes(&self, problem: &Problem) -> f64 {
        let mut most: f64 = 0.0;
        for (method, problem) in offers(problem).flatten() {
            most = most.max(problem.peak_bytes(method));
            if method.is_fallback() {
                break;
            }
        }
        most
    }

    fn prepare<'a>(&self, whole: &Problem<'a>) -> Result<Work<'a>, Error> {
        let (mut reason, mut needed) = ("", f64::INFINITY);
        for offer in offers(whole) {
            let Ok((method, problem)) = offer.inspect_err(|refusal| reason = refusal) else {
                continue;
            };
            let all = problem.context.threads;
            let threads =
                if problem.is_negligible() { Some(all) } else { method.threads(&problem) };
            let Some(threads) = threads else {
                let is_named = problem.is_forced() || problem.options.direct;
                if method.is_fallback() || method.takes_sparse() || is_named {
                    needed = needed.min(problem.on(1).peak_bytes(method));
                }
                continue;
            };
            let fewer = || Threads::beside(threads, method.peak_bytes(&problem.on(threads)));
            match prepare(method, &problem, (threads < all).then(fewer))? {
                Work::Declined(why) => reason = why,
                work if problem.job == whole.job => return Ok(work),
                charpoly => return det(whole.context, whole.a.n, charpoly),
            }
        }
        Err(match needed.is_finite() {
            true => whole.context.control.refusal(needed),
            false => whole.options.algorithm.not_applicable(reason, Algorithm::Auto),
        })
    }
}

/// Prepares an engine, on `fewer` threads than the problem has if only those fit.
fn prepare<'a>(
    method: &dyn Method,
    problem: &Problem<'a>,
    fewer: Option<Threads>,
) -> Result<Work<'a>, Error> {
    let mut work = match &fewer {
        Some(fewer) => fewer.install(|threads| method.prepare(&problem.on(threads)))?,
        None => method.prepare(problem)?,
    };
    if let Work::Primes(prepared) = &mut work {
        // An engine may know its time and its threads better once it has prepared.
        if prepared.cycles == 0.0 {
            prepared.cycles = method.cycles(problem);
        }
        (prepared.algorithm, prepared.threads) =
            (problem.engine, prepared.threads.take().or(fewer));
    }
    Ok(work)
}

/// The determinant from the work for the polynomial.
fn det(context: Context, n: usize, charpoly: Work) -> Result<Work<'static>, Error> {
    let mut found = charpoly.finish(context)?;
    found.values.truncate(1);
    if n % 2 == 1 {
        found.values[0] = -&found.values[0];
    }
    Ok(Work::Done(found))
}
