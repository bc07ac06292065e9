//! The polynomial of an integer matrix modulo a few given primes, whatever it is over Z.

use crate::engines::{Method, Options, Problem, hessenberg};
use crate::multimodular::bound::Bounds;
use crate::multimodular::{Input, Residues};
use crate::runtime::Context;
use crate::types::{Algorithm, Error, Job};

/// So many bits take one group of primes.
const GROUP_BITS: f64 = 180.0;

/// The job with bounds that make the engines' estimates those of one group. They bound nothing, so
/// only residues may be taken from it.
fn one_group<'a>(context: Context<'a>, options: Options, job: Job, a: &'a Input) -> Problem<'a> {
    let bounds = Bounds { charpoly: GROUP_BITS, det: GROUP_BITS, adjugate: GROUP_BITS };
    Problem { context, options, engine: options.algorithm, job, a, bounds }
}

/// The best engine for the polynomial modulo one group of primes, and its memory.
pub(super) fn best(context: Context, options: Options, a: &Input) -> (Algorithm, f64) {
    let problem = one_group(context, options, Job::Charpoly, a);
    (Algorithm::Hessenberg, problem.peak_bytes(&hessenberg::Hessenberg as &dyn Method))
}

/// The polynomial modulo these primes, less those that the engine declines.
pub(super) fn charpoly(
    context: Context,
    a: &Input,
    primes: &[u64],
) -> Result<Vec<Residues>, Error> {
    hessenberg::prepare(a, GROUP_BITS).residues(context, primes)
}
