//! The characteristic polynomial of a small matrix, by Berkowitz's algorithm in lanes.

use leverrier_kernels::lanes::{BERKOWITZ_LIMIT, LANES, Lanes};

use super::group;
use crate::multimodular::reduce::Source;
use crate::multimodular::{Engine, Input, Prepared, Residues};
use crate::types::{Context, Error, Job};

struct InLanes {
    n: usize,
}

/// Whether this engine does a job on n rows.
pub(crate) fn applies(job: Job, n: usize) -> bool {
    job == Job::Charpoly && n <= BERKOWITZ_LIMIT
}

/// Prepares [`Job::Charpoly`] where it [`applies`], for results within 2^`bound`.
pub(crate) fn prepare(a: &Input, bound: f64) -> Prepared<'_> {
    Prepared::new(a, Job::Charpoly, Box::new(InLanes { n: a.n }), group::primes(a.n, bound), bound)
}

impl Engine for InLanes {
    fn width(&self) -> usize {
        LANES
    }

    fn solve(
        &self,
        context: Context,
        source: &Source,
        primes: &[u64],
    ) -> Result<Vec<Residues>, Error> {
        context.control.check()?;
        let (n, moduli) = (self.n, group::moduli(context, primes));
        let coefficients = &mut [Lanes::ZERO; BERKOWITZ_LIMIT][..n];
        moduli.berkowitz(&source.lanes(&moduli)[..n * n], coefficients);
        Ok(group::separate(primes, u8::MAX, coefficients))
    }
}
