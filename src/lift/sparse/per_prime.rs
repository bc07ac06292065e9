//! The polynomial of an integer matrix modulo a few given primes, whatever it is over Z.

use crate::engines::hessenberg::{self, Hessenberg};
use crate::engines::lanczos::{self, Lanczos};
use crate::engines::{Method, Options, Problem};
use crate::multimodular::bound::Bounds;
use crate::multimodular::{Input, Residues};
use crate::runtime::Context;
use crate::types::{Algorithm, Error, Job};

/// So many bits take one group of primes.
const GROUP_BITS: f64 = 180.0;

/// The job with bounds that make the engines' estimates those of one group. They bound nothing, so
/// only residues may be taken from it.
fn one_group<'a>(context: Context<'a>, options: Options, a: &'a Input) -> Problem<'a> {
    let bounds = Bounds { charpoly: GROUP_BITS, det: GROUP_BITS, adjugate: GROUP_BITS };
    Problem { context, options, engine: options.algorithm, job: Job::Charpoly, a, bounds }
}

pub(super) fn lanczos_cycles(context: Context, options: Options, a: &Input) -> f64 {
    Lanczos.cycles(&one_group(context, options, a))
}

/// The best engine for the polynomial modulo one group of primes, and its memory.
pub(super) fn best(context: Context, options: Options, a: &Input) -> (Algorithm, f64) {
    let problem = one_group(context, options, a);
    let dense = problem.peak_bytes(&Hessenberg);
    match Hessenberg.cycles(&problem) < Lanczos.cycles(&problem) {
        true if context.control.admit(dense).is_ok() => (Algorithm::Hessenberg, dense),
        _ => (Algorithm::Lanczos, problem.peak_bytes(&Lanczos)),
    }
}

/// The polynomial modulo one group of primes, less those that the [`best`] engine declines. The
/// Hessenberg process takes over a group that the other can do nothing with.
pub(super) fn charpoly(
    context: Context,
    (options, best): (Options, Algorithm),
    a: &Input,
    primes: &[u64],
) -> Result<Vec<Residues>, Error> {
    if best == Algorithm::Lanczos {
        let solved = lanczos::residues(context, a.sparse(), primes)?;
        if !solved.is_empty() {
            return Ok(solved);
        }
        context.control.admit(one_group(context, options, a).peak_bytes(&Hessenberg))?;
    }
    hessenberg::prepare(a, GROUP_BITS).residues(context, primes)
}
