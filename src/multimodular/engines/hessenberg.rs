//! The characteristic polynomial of any matrix, by the Hessenberg process in lanes.

use leverrier_kernels::lanes::{LANES, Moduli, Panels};

use super::group;
use crate::modular::hessenberg::Hessenberg;
use crate::modular::operator::Operator;
use crate::multimodular::pool::Pool;
use crate::multimodular::reduce::Source;
use crate::multimodular::{Engine, Input, Prepared, Residues};
use crate::types::{Context, Error, Job};

struct InLanes {
    n: usize,
    spaces: Pool<Hessenberg>,
}

/// Prepares [`Job::Charpoly`], whose results are within 2^`bound`.
pub(crate) fn prepare(a: &Input, bound: f64) -> Prepared<'_> {
    let engine = InLanes { n: a.n, spaces: Pool::default() };
    Prepared::new(a, Job::Charpoly, Box::new(engine), group::primes(a.n, bound), bound)
}

pub(crate) fn operator(moduli: &Moduli, source: &Source, n: usize) -> Operator {
    if let Some((words, size)) = source.shared() {
        return Operator::of_words(moduli, n, words, size);
    }
    let residues = source.lanes(moduli);
    Operator::Lanes(Panels::from_rows((n, n), |i| &residues[i * n..], |&x| x.into()))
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
        let moduli = group::moduli(context, primes);
        let a = operator(&moduli, source, self.n);
        self.spaces.with(
            || Hessenberg::new(self.n),
            |space| {
                let (alive, coefficients) = space.charpoly(&moduli, context.control, a)?;
                Ok(group::separate(primes, alive, coefficients))
            },
        )
    }
}
