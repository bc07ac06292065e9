//! Other rings brought down to primes. `docs/lifts.md` has the methods and their proofs.

use crate::multimodular::Input;
use crate::ring::description::{Description, Neutral};
use crate::types::{Context, Error, Job, Matrix, Outcome};

/// What the caller forces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Auto,
    PreparataSarwate,
    /// Another algorithm, which [`Options::integers`] runs: only the ways through Z apply.
    Other,
}

/// Does a whole job over Z in this context, by the caller's algorithm.
pub(crate) type IntegerJob<'a> = dyn Fn(Context, Job, &Input) -> Result<Outcome, Error> + Sync + 'a;

#[derive(Clone, Copy)]
pub(crate) struct Options<'a> {
    pub method: Method,
    pub baby_steps: Option<usize>,
    pub integers: &'a IntegerJob<'a>,
}

/// The results of a job over a described ring, or `None` if no fast way applies.
///
/// [`Job::Inverse`] gives the determinant and the adjugate, whether or not the former is a unit.
pub(crate) fn solve(
    _context: Context,
    _ring: &Description,
    _options: Options,
    _job: Job,
    _a: &Matrix<Neutral>,
) -> Result<Option<Outcome<Neutral>>, Error> {
    Ok(None)
}
