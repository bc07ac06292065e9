//! The determinant and the adjugate of any matrix, by elimination in lanes.

use leverrier_kernels::lanes::{LANES, Lanes};

use super::group;
use crate::modular::lu::{Lu, SMALL, small_det};
use crate::multimodular::pool::Pool;
use crate::multimodular::reduce::Source;
use crate::multimodular::{Engine, Input, Prepared, Residues};
use crate::types::{Context, Error, Job};

struct InLanes {
    n: usize,
    job: Job,
    spaces: Pool<Lu>,
}

/// Prepares a job without the polynomial, whose results are within 2^`bound`.
pub(crate) fn prepare(a: &Input, job: Job, bound: f64) -> Prepared<'_> {
    debug_assert!(!job.has_charpoly());
    let engine = InLanes { n: a.n, job, spaces: Pool::default() };
    Prepared::new(a, job, Box::new(engine), group::primes(a.n, bound), bound)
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
        let Self { n, job, .. } = *self;
        let moduli = group::moduli(context, primes);
        if job == Job::Det
            && n <= SMALL
            && let Some(det) = small_det(&moduli, &mut source.lanes(&moduli)[..n * n], n)
        {
            return Ok(group::separate(primes, u8::MAX, &[det]));
        }
        let entries = source.for_elimination(&moduli);
        // Elimination goes by columns. On the transpose it reads and writes rows.
        let transposed = |i: usize, j: usize| entries.get(j * n + i);
        let det = |lu: &mut Lu| {
            let det = lu.factor(&moduli, context.control, transposed)?;
            Ok(group::separate(primes, lu.alive, &[det]))
        };
        let adjugate = |lu: &mut Lu| {
            let mut values: [Vec<i32>; LANES] = std::array::from_fn(|_| vec![0; job.values(n)]);
            let mut put = |at: usize, x: &Lanes| {
                values.iter_mut().zip(x.0.map(group::word)).for_each(|(to, x)| to[at] = x);
            };
            let first = usize::from(job.has_det());
            let entry = |i: usize, j: usize, x: &Lanes| put(first + i * n + j, x);
            let det = lu.adjugate(&moduli, context.control, transposed, entry)?;
            if job.has_det() {
                put(0, &det);
            }
            Ok(group::keep(primes, lu.alive, |lane| std::mem::take(&mut values[lane])))
        };
        if job.has_adjugate() {
            return self.spaces.with(|| Lu::new(n), adjugate);
        }
        self.spaces.with(|| Lu::for_det(n), det)
    }
}
